//! A field's tie to one place in the project.

use crate::ui::state::{App, use_app};
use crate::ui::widgets::{Button, Fault, Label};
use filterfit::editing::entry::{self, as_sentence};
use filterfit::editing::history::Gesture;
use filterfit::editing::marks;
use filterfit::project::Project;
use filterfit::spec::Problem;
use leptos::prelude::*;
use serde_json::Value;
use std::fmt::Display;

struct Bound {
    app: App,
    /// A JSON pointer.
    path: String,
}

/// A closure may run once more after its form is gone. Its binding then reads as null, and writes nothing.
#[derive(Clone, Copy)]
pub struct Binding(StoredValue<Bound>);

impl Binding {
    pub fn new(path: impl Into<String>) -> Self {
        Self(StoredValue::new(Bound { app: use_app(), path: path.into() }))
    }

    /// The binding of a key, or of a list's item, within this one.
    pub fn at(self, key: impl Display) -> Self {
        Self::new(format!("{}/{key}", self.path()))
    }

    pub fn path(self) -> String {
        self.0.with_value(|bound| bound.path.clone())
    }

    pub fn get(self) -> Value {
        self.with(Value::clone)
    }

    pub fn get_untracked(self) -> Value {
        untrack(|| self.get())
    }

    pub fn with<T>(self, read: impl FnOnce(&Value) -> T) -> T {
        match self.0.try_read_value() {
            Some(bound) => read(bound.app.document.project.read().get(&bound.path)),
            None => read(&Value::Null),
        }
    }

    /// A condition for `Show`. As a memo it goes with its form, and so cannot show anything after that.
    pub fn holds(self, test: fn(&Value) -> bool) -> Memo<bool> {
        Memo::new(move |_| self.with(test))
    }

    /// The same, but it stays true, so that a tick that is taken away can be put back.
    pub fn has_held(self, test: fn(&Value) -> bool) -> Memo<bool> {
        Memo::new(move |earlier| earlier == Some(&true) || self.with(test))
    }

    pub fn has(self, key: &str) -> bool {
        self.with(|value| !value[key].is_null())
    }

    /// Of a list's items.
    pub fn count(self) -> usize {
        self.with(|value| value.as_array().map_or(0, Vec::len))
    }

    fn commit(self, gesture: fn(&str) -> Gesture, change: &dyn Fn(&mut Project, &str)) {
        let Some(bound) = self.0.try_read_value() else { return };
        let mut project = bound.app.project();
        change(&mut project, &bound.path);
        bound.app.commit(project, gesture(&bound.path));
    }

    /// One step to undo. `change` is given the binding's path.
    pub fn edit(self, change: impl Fn(&mut Project, &str)) {
        self.commit(|_| Gesture::Click, &change);
    }

    fn store(self, gesture: fn(&str) -> Gesture, value: Value) {
        self.commit(gesture, &|project, path| marks::enter(project, path, value.clone()));
    }

    /// Null removes the key or the item.
    pub fn set(self, value: Value) {
        self.store(|_| Gesture::Click, value);
    }

    pub fn set_by_typing(self, value: Value) {
        self.store(|path| Gesture::Typing(path), value);
    }

    pub fn set_by_dragging(self, value: Value) {
        self.commit(|path| Gesture::Dragging(path), &|project, path| project.vary(path, value.clone()));
    }

    pub fn end_gesture(self) {
        self.0.try_with_value(|bound| bound.app.document.end_gesture());
    }

    pub fn update(self, change: impl FnOnce(&mut Value)) {
        let mut value = self.get_untracked();
        change(&mut value);
        self.set(value);
    }

    pub fn push(self, item: Value) {
        self.update(|list| entry::push(list, item));
    }

    pub fn is_assumed(self) -> bool {
        self.0.try_with_value(|bound| bound.app.document.project.read().is_assumed(&bound.path)).unwrap_or(false)
    }

    pub fn set_assumed(self, is_assumed: bool) {
        self.edit(|project, path| project.set_assumed(path, is_assumed));
    }

    fn first_problem(self, counts: fn(&Problem, &str) -> bool) -> Option<String> {
        let bound = self.0.try_read_value()?;
        let problems = bound.app.results.problems.get();
        problems.iter().find(|problem| counts(problem, &bound.path)).map(|problem| as_sentence(&problem.message))
    }

    /// For a field: the fault anywhere within its value.
    pub fn problem_within(self) -> Option<String> {
        self.first_problem(|problem, path| problem.place.is_within(path))
    }
}

/// The fault of a group of fields as a whole. Those of its fields are shown at each.
#[component]
pub fn GroupFault(binding: Binding) -> impl IntoView {
    view! { <Fault message=move || binding.first_problem(|problem, path| problem.place.pointer() == path) /> }
}

/// Marks a value that the user has neither replaced nor vouched for. A click vouches for it.
#[component]
pub fn AssumedTag(binding: Binding, label: Label) -> impl IntoView {
    let name = move || format!("Confirm the assumed value of {}", label.spoken());
    let path = binding.path();
    let is_fixed = Memo::new(move |_| binding.with(|value| !marks::can_be_confirmed(&path, value)));
    view! {
        <Show when=move || binding.is_assumed()>
            <Button
                class="tag"
                text="assumed"
                name=name()
                disabled=is_fixed
                on_click=move || binding.set_assumed(false)
            />
        </Show>
    }
}
