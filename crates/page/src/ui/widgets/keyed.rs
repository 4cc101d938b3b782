use leptos::either::Either;
use leptos::prelude::*;

/// Builds its children anew whenever `by` gives another value, and only then, so that controls keep their focus
/// through other edits. A plain closure would patch the old elements, and leave their state on the new controls.
#[component(transparent)]
pub fn Keyed<Key, By, Build, Built>(by: By, children: Build) -> impl IntoView
where
    Key: Clone + PartialEq + Send + Sync + 'static,
    By: Fn() -> Key + Send + Sync + 'static,
    Build: Fn(Key) -> Built + Send + 'static,
    Built: IntoView + 'static,
{
    keyed_by(Box::new(by), Box::new(move |key| children(key).into_any()))
}

/// Boxed, so that the page carries this once for each type of key, and not for each use.
fn keyed_by<Key>(by: Box<dyn Fn() -> Key + Send + Sync>, build: Box<dyn Fn(Key) -> AnyView + Send>) -> AnyView
where
    Key: Clone + PartialEq + Send + Sync + 'static,
{
    let key = Memo::new(move |_| by());
    never_patched(Box::new(move || {
        let key = key.get();
        untrack(|| build(key))
    }))
}

/// Leptos replaces a view, rather than patch it, when it moves to the other side of an `Either`.
fn never_patched(build: Box<dyn Fn() -> AnyView + Send>) -> AnyView {
    let mut is_left = false;
    let alternating = move || {
        is_left = !is_left;
        if is_left { Either::Left(build()) } else { Either::Right(build()) }
    };
    alternating.into_any()
}
