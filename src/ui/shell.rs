//! The calculator's outermost element: its layout, and the events that it takes anywhere within.

use super::state::App;
use super::widgets::{div, nothing, notice, when};
use super::{Layout, autosave, dialogs, exports, forms, header, intake, results};
use crate::plot::Ink;
use crate::project::StoredFile;
use crate::web::{Listener, canvas, files, focus, pause};
use leptos::prelude::*;
use wasm_bindgen::JsCast;
use wasm_bindgen_futures::{JsFuture, spawn_local};
use web_sys::{ClipboardEvent, DragEvent, Event, KeyboardEvent};

/// The host hears of a change once typing pauses.
const SETTLE_MS: i32 = 150;

fn is_typed_into(event: &Event) -> bool {
    let target = event.composed_path().get(0).dyn_into::<web_sys::Element>();
    target.is_ok_and(|target| target.matches("input[type=text], textarea").unwrap_or(false))
}

fn has_dialog(app: App) -> bool {
    app.dialog.with_untracked(Option::is_some)
}

fn on_key(app: App, event: &KeyboardEvent) {
    let key = event.key().to_lowercase();
    if (event.ctrl_key() || event.meta_key()) && (key == "z" || key == "y") && !has_dialog(app) {
        event.prevent_default();
        app.travel(key == "z" && !event.shift_key());
    }
}

fn on_paste(app: App, event: &ClipboardEvent) {
    let Some(transfer) = event.clipboard_data().filter(|_| app.layout == Layout::Workbench && !is_typed_into(event))
    else {
        return;
    };
    let (text, pictures) = (transfer.get_data("text/plain").unwrap_or_default(), files::listed(transfer.files()));
    // A spreadsheet offers its cells as a picture too.
    if text.trim().contains('\n') && !has_dialog(app) {
        intake::receive(app, Vec::new(), Some(StoredFile::new("pasted.txt", text.into_bytes())));
    } else if !pictures.is_empty() && !has_dialog(app) {
        intake::receive(app, pictures, None);
    }
}

/// Canvases cannot use the style sheet's colours, so they read them off these, again whenever one changes.
fn swatches(app: App) -> AnyView {
    let node = NodeRef::<leptos::html::Div>::new();
    let read = move || {
        if let Some(theme) =
            node.get().map(|node| canvas::theme_of(&node)).filter(|theme| app.theme.with_untracked(|own| own != theme))
        {
            app.theme.set(theme);
        }
    };
    Effect::new(move || {
        if app.has_started.get() {
            read()
        }
    });
    let inks = Ink::ALL.map(|ink| view! { <span data-ink=ink.key()></span> });
    view! { <div class="swatches" node_ref=node on:transitionend=move |_| untrack(read)>{inks.to_vec()}</div> }
        .into_any()
}

/// The results come before the inputs, with some thirty stops for the Tab key.
fn skip_link() -> AnyView {
    let skip = |event: web_sys::MouseEvent| {
        let root = event_target::<web_sys::Element>(&event).closest(".filterfit").ok().flatten();
        root.inspect(|root| focus::first(root, ".inputs select"));
    };
    view! { <button type="button" class="skip" on:click=skip>"Skip to the inputs"</button> }.into_any()
}

fn report_changes(app: App) {
    Effect::new(move |earlier: Option<()>| {
        let project = app.last_valid.get();
        spawn_local(async move {
            pause(if earlier.is_some() || app.is_page { SETTLE_MS } else { 0 }).await;
            if app.is_alive()
                && app.last_valid.with_untracked(|latest| *latest == project)
                && app.shown.with_untracked(Option::is_some)
            {
                app.host.with_value(|host| (host.changed)(app.pruned(&project)));
            }
        });
    });
}

pub fn shell(app: App) -> AnyView {
    let storage_notice = autosave::start(app);
    report_changes(app);
    if let Some(first_paint) = app.host.with_value(|host| host.first_paint.clone()) {
        spawn_local(async move {
            JsFuture::from(first_paint).await.ok();
            app.has_started.try_set(true);
        });
    }
    if app.is_page {
        StoredValue::new_local([
            Listener::on_window(
                "keydown",
                Box::new(move |event| event.dyn_ref().into_iter().for_each(|event| on_key(app, event))),
            ),
            Listener::on_window("paste", Box::new(move |event| on_paste(app, event.unchecked_ref()))),
        ]);
    }
    let content = match app.layout {
        Layout::Plot(group, index) => vec![notice(app.notice), results::single_plot(app, group, index)],
        _ => vec![
            skip_link(),
            header::header(app),
            div("notices", vec![notice(app.notice), storage_notice]),
            view! { <div class="body" role=app.is_page.then_some("main")>{results::results(app)}{when(move || app.has_started.get(), move || forms::inputs(app))}</div> }.into_any(),
            dialogs::dialog(app),
        ],
    };
    let takes_files = move |event: &DragEvent| {
        files::carries_files(event.data_transfer()) && (app.is_page || app.layout == Layout::Workbench)
    };
    let on_drop = move |event: DragEvent| {
        if !takes_files(&event) {
            return;
        }
        event.prevent_default();
        let dropped = files::promised(app.host.with_value(|host| (host.dropped_files)(&event)));
        spawn_local(async move {
            let dropped = dropped.await;
            if app.is_alive() && app.layout == Layout::Workbench && !has_dialog(app) {
                intake::receive(app, dropped, None);
            }
        });
    };
    view! {
        <div
            class=if app.is_page { "filterfit page" } else { "filterfit" }
            lang="en"
            on:dragover=move |event| if takes_files(&event) { event.prevent_default() }
            on:drop=on_drop
            on:click=|event| focus::keep_nearby(&event)
            on:keydown=move |event| if !app.is_page { on_key(app, &event) }
            on:paste=move |event| if !app.is_page { on_paste(app, event.unchecked_ref()) }
        >
            {swatches(app)}
            {content}
        </div>
        {if app.is_page { exports::print_area(app) } else { nothing() }}
    }
    .into_any()
}
