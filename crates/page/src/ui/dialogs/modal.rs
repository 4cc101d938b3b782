//! The frame that every dialog has.

use crate::ui::state::use_app;
use crate::ui::widgets::Button;
use crate::web::{focus, pause};
use leptos::prelude::*;
use web_sys::Event;

/// The row of buttons at a dialog's foot.
#[slot]
pub struct Actions {
    children: Children,
}

#[component]
pub fn Modal(
    #[prop(into)] title: String,
    /// While this is true, it takes a second Escape to close the dialog.
    #[prop(optional, into)]
    holds_work: Option<Signal<bool>>,
    #[prop(optional)] actions: Option<Actions>,
    children: Children,
) -> impl IntoView {
    let slot = use_app().dialog;
    let node = NodeRef::<leptos::html::Dialog>::new();
    let opener = StoredValue::new_local(None);
    Effect::new(move || {
        if let Some(dialog) = node.get() {
            opener.set_value(focus::current(&dialog).zip(dialog.parent_element()));
            dialog.show_modal().ok();
        }
    });
    // A dialog that is removed rather than closed does not give the focus back by itself.
    on_cleanup(move || {
        if let Some((opener, calculator)) = opener.try_get_value().flatten() {
            wasm_bindgen_futures::spawn_local(async move {
                opener.focus().ok();
                // What the dialog did may have removed the button that opened it.
                pause(0).await;
                if !opener.is_connected() && !slot.is_open() {
                    focus::first(&calculator, ".results button");
                }
            });
        }
    });
    let is_warned = RwSignal::new(false);
    let on_cancel = move |event: Event| {
        if holds_work.is_some_and(|holds_work| holds_work.get_untracked()) && !is_warned.get_untracked() {
            event.prevent_default();
            is_warned.set(true);
        }
    };
    let warning = move || is_warned.try_get()?.then_some("Press Escape again to close this and lose what is in it.");
    let name = title.clone();
    view! {
        <dialog
            node_ref=node
            aria-label=name
            on:cancel=on_cancel
            on:close=move |_| slot.close()
            on:click=move |_| _ = is_warned.try_set(false)
            on:keydown=move |event| if event.key() != "Escape" { is_warned.try_set(false); }
        >
            <div class="dialog-head">
                <h2>{title}</h2>
                <span class="warning" aria-live="assertive">{warning}</span>
                <Button class="icon" text="×" name="Close" on_click=move || slot.close() />
            </div>
            <div class="dialog-body stack" tabindex="0">{children()}</div>
            {actions.map(|actions| view! { <div class="dialog-actions">{(actions.children)()}</div> })}
        </dialog>
    }
}

#[component]
pub fn CancelButton() -> impl IntoView {
    let slot = use_app().dialog;
    view! { <Button text="Cancel" on_click=move || slot.close() /> }
}
