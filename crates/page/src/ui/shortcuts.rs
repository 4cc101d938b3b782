//! Keys, pastes and drops that count anywhere in the calculator.

use super::commands::intake::{receive_files, receive_pasted_cells};
use super::state::App;
use crate::web::files;
use leptos::prelude::*;
use wasm_bindgen::JsCast;
use web_sys::{ClipboardEvent, DragEvent, Event, KeyboardEvent};

pub fn on_key(app: App, event: &KeyboardEvent) {
    if !(event.ctrl_key() || event.meta_key()) || app.dialog.is_open() {
        return;
    }
    match event.key().to_lowercase().as_str() {
        "z" if !event.shift_key() => app.undo(),
        "z" | "y" => app.redo(),
        _ => return,
    }
    event.prevent_default();
}

fn is_in_text_field(event: &Event) -> bool {
    let target = event.composed_path().get(0).dyn_into::<web_sys::Element>();
    target.is_ok_and(|target| target.matches("input[type=text], textarea").unwrap_or(false))
}

pub fn on_paste(app: App, event: &ClipboardEvent) {
    if !app.is_workbench() || app.dialog.is_open() || is_in_text_field(event) {
        return;
    }
    let Some(transfer) = event.clipboard_data() else { return };
    let text = transfer.get_data("text/plain").unwrap_or_default();
    let pasted_files = files::listed(transfer.files());
    // A spreadsheet offers its cells as a picture too, so text of several rows comes first.
    if text.trim().contains('\n') {
        receive_pasted_cells(app, text);
    } else if !pasted_files.is_empty() {
        receive_files(app, pasted_files);
    }
}

/// A page takes every drop, even one that it will not use, or the browser would leave it for the file.
fn takes_drop(app: App, event: &DragEvent) -> bool {
    files::carries_files(event.data_transfer()) && (app.is_page || app.is_workbench())
}

pub fn on_drag_over(app: App, event: &DragEvent) {
    if takes_drop(app, event) {
        event.prevent_default();
    }
}

pub fn on_drop(app: App, event: &DragEvent) {
    if !takes_drop(app, event) {
        return;
    }
    event.prevent_default();
    let listing = app.host.with_value(|host| (host.dropped_files)(event));
    wasm_bindgen_futures::spawn_local(async move {
        let dropped = files::promised(listing).await;
        if app.is_alive() && app.is_workbench() && !app.dialog.is_open() {
            receive_files(app, dropped);
        }
    });
}
