//! Modal dialogs. At most one is open.

mod answers;
mod ask;
mod digitiser;
mod embed;
mod help;
mod paste;
mod place;
mod tracing;

use super::intake::{Staging, Target};
use super::state::App;
use super::widgets::{Button, div, live, nothing};
use crate::project::intake::Placement;
use crate::project::{Project, StoredFile};
use leptos::prelude::*;
use std::sync::Arc;

#[derive(Clone)]
pub enum Dialog {
    /// Files with their proposed places, and the faults of those that were refused.
    Place(Vec<Placement>, Vec<String>),
    /// About the first file that waits.
    Ask(Box<Staging>),
    Paste(Target),
    /// The curve's place if it has one, and the picture if it has come.
    Digitise(Option<String>, Option<Arc<StoredFile>>),
    Embed(Project),
    Share(Project),
    Help,
}

fn frame(app: App, title: &str, body: Vec<AnyView>, actions: Vec<AnyView>) -> AnyView {
    let node = NodeRef::<leptos::html::Dialog>::new();
    let opener = StoredValue::new_local(None::<web_sys::HtmlElement>);
    Effect::new(move || {
        let Some(dialog) = node.get() else { return };
        let focused = js_sys::Reflect::get(&dialog.get_root_node(), &"activeElement".into()).ok();
        opener.set_value(focused.and_then(|element| wasm_bindgen::JsCast::dyn_into(element).ok()));
        dialog.show_modal().ok();
    });
    // A dialog that is removed rather than closed does not give the focus back by itself.
    on_cleanup(move || {
        if let Some(opener) = opener.try_get_value().flatten() {
            wasm_bindgen_futures::spawn_local(async move { drop(opener.focus()) });
        }
    });
    // A stray Escape must not throw away a picture's marks and points.
    let keep_work = move |event: web_sys::Event| {
        if node.get_untracked().is_some_and(|dialog| matches!(dialog.query_selector(".tracing"), Ok(Some(_)))) {
            event.prevent_default();
        }
    };
    let close = Button::styled("icon").named("Close").text("×", move || app.dialog.set(None));
    view! {
        <dialog node_ref=node aria-label=title.to_owned() on:cancel=keep_work on:close=move |_| app.dialog.set(None)>
            <div class="dialog-head"><h2>{title.to_owned()}</h2>{close}</div>
            <div class="dialog-body stack" tabindex="0">{body}</div>
            {if actions.is_empty() { nothing() } else { div("dialog-actions", actions) }}
        </dialog>
    }
    .into_any()
}

fn cancel(app: App) -> AnyView {
    super::widgets::button("Cancel", move || app.dialog.set(None))
}

pub fn dialog(app: App) -> AnyView {
    live(move || {
        let open = app.dialog.get();
        untrack(|| match open {
            None => nothing(),
            Some(Dialog::Place(placements, faults)) => place::dialog(app, placements, &faults),
            Some(Dialog::Ask(staging)) => ask::dialog(app, *staging),
            Some(Dialog::Paste(target)) => paste::dialog(target),
            Some(Dialog::Digitise(path, picture)) => digitiser::dialog(app, path, picture),
            Some(Dialog::Embed(project)) => embed::embed(app, project),
            Some(Dialog::Share(project)) => embed::share(app, &project),
            Some(Dialog::Help) => help::dialog(app),
        })
    })
}
