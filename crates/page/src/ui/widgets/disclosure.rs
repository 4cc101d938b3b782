//! Content that is out of sight until it is asked for.

use crate::web::focus;
use leptos::prelude::*;
use wasm_bindgen::JsCast;
use web_sys::{FocusEvent, KeyboardEvent};

/// Its children are built when it is first opened.
#[component]
pub fn Fold(
    #[prop(into)] summary: Signal<String>,
    #[prop(optional)] starts_open: bool,
    /// It opens by itself whenever this turns true, but only the user closes it.
    #[prop(optional)]
    opens_when: Option<Memo<bool>>,
    children: ChildrenFn,
) -> impl IntoView {
    let starts_open = starts_open || opens_when.is_some_and(|condition| condition.get_untracked());
    let was_opened = RwSignal::new(starts_open);
    let node = NodeRef::<leptos::html::Details>::new();
    if let Some(condition) = opens_when {
        Effect::new(move || {
            if condition.try_get() == Some(true)
                && let Some(details) = node.try_get_untracked().flatten()
            {
                details.set_open(true);
            }
        });
    }
    view! {
        <details class="fold" node_ref=node open=starts_open on:toggle=move |_| was_opened.set(true)>
            <summary on:click=move |_| was_opened.set(true)>{move || summary.try_get()}</summary>
            <Show when=move || was_opened.try_get().unwrap_or_default()>
                <div class="stack">{children()}</div>
            </Show>
        </details>
    }
}

/// A list of buttons that drops down, and closes on a choice, on Escape, or when the focus leaves it.
#[component]
pub fn Menu(title: &'static str, children: Children) -> impl IntoView {
    let node = NodeRef::<leptos::html::Details>::new();
    let element = move || node.try_get_untracked().flatten();
    let close_and_refocus = move || {
        if let Some(details) = element() {
            details.set_open(false);
            focus::first(&details, "summary");
        }
    };
    let on_key = move |event: KeyboardEvent| {
        let direction = match event.key().as_str() {
            "Escape" => return close_and_refocus(),
            "ArrowDown" => focus::Direction::Next,
            "ArrowUp" => focus::Direction::Previous,
            _ => return,
        };
        if let Some(details) = element() {
            event.prevent_default();
            details.set_open(true);
            focus::step(&details, direction);
        }
    };
    let on_focus_out = move |event: FocusEvent| {
        let focused = event.related_target().map(JsCast::unchecked_into::<web_sys::Node>);
        if let Some(details) = element()
            && !details.contains(focused.as_ref())
        {
            details.set_open(false);
        }
    };
    view! {
        <details class="menu" node_ref=node on:focusout=on_focus_out on:keydown=on_key>
            <summary>{title}</summary>
            <div class="menu-items" tabindex="-1" on:click=move |_| close_and_refocus()>
                {children()}
            </div>
        </details>
    }
}
