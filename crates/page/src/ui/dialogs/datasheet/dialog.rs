//! The dialog's frame, its ways in, and the way from one step to the next.

use super::candidates::Candidates;
use super::circuit_step::{CircuitPanel, PageViewer};
use super::curves_step::CurvePictures;
use super::open_sheets::OpenSheets;
use super::page_list::PageList;
use crate::ui::commands::intake::offer;
use crate::ui::dialogs::modal::{Actions, CancelButton, Modal};
use crate::ui::state::{TaskStatus, use_app};
use crate::ui::status::TaskBar;
use crate::ui::widgets::{Button, Fault, FilePicker, Hint, Keyed};
use crate::web::{Listener, files, focus};
use filterfit::editing::datasheet::{CircuitUse, Destination, Step};
use filterfit::editing::history::Gesture;
use filterfit::intake::Batch;
use filterfit::project::StoredFile;
use leptos::html::Div;
use leptos::prelude::*;
use std::sync::Arc;
use wasm_bindgen::JsCast;
use web_sys::{ClipboardEvent, DataTransfer, Event};

/// The filter's form, unless the button that opened the dialog is still there to take the focus back.
const AFTER_ADDING: &str = ":scope:not(:focus-within) .step + .step :is(select, summary)";

#[component]
pub fn DatasheetDialog(destination: Destination, files: Vec<Arc<StoredFile>>, others: Batch) -> impl IntoView {
    let app = use_app();
    let sheets = OpenSheets::new(destination);
    if !files.is_empty() {
        sheets.read_files(files, Vec::new());
    }
    on_cleanup(move || {
        wasm_bindgen_futures::spawn_local(async move {
            if app.is_alive() {
                offer(app, others);
            }
        });
    });
    let step = RwSignal::new(Step::Curves);
    let take = move |event: &Event, transfer: Option<DataTransfer>| {
        let given = files::listed(transfer.and_then(|transfer| transfer.files()));
        if !given.is_empty() {
            event.prevent_default();
            sheets.load(given);
        }
    };
    // On the window, as a paste may come while nothing in the dialog has the focus.
    StoredValue::new_local(Listener::on_window("paste", move |event| {
        take(&event, event.unchecked_ref::<ClipboardEvent>().clipboard_data());
    }));
    let has_pages = Memo::new(move |_| sheets.read(|editor| !editor.shown.is_empty()));
    view! {
        <div on:dragover=|event| event.prevent_default() on:drop=move |event| take(&event, event.data_transfer())>
            <Modal title="Read a datasheet" holds_work=has_pages>
                <TaskBar task=sheets.reading />
                <Show when=move || has_pages.get() fallback=move || view! { <Invitation sheets /> }>
                    <Workspace sheets step />
                </Show>
                <Actions slot>
                    // At the foot, where it does not move the picture between two clicks.
                    <Fault message=move || sheets.read(|editor| editor.refusal.clone()) />
                    <StepButtons sheets step />
                </Actions>
            </Modal>
        </div>
    }
}

#[component]
fn Invitation(sheets: OpenSheets) -> impl IntoView {
    let is_reading = move || matches!(sheets.reading.status.try_get(), Some(TaskStatus::Running { .. }));
    let node = NodeRef::<Div>::new();
    Effect::new(move || focus::soon(node.get().map(Into::into), "input"));
    view! {
        <div class="invitation stack" node_ref=node hidden=is_reading>
            <p>"Drop the datasheet’s PDF here, or paste a screenshot of its loss plot (Ctrl+V)."</p>
            <FilePicker
                text="Choose a PDF or a picture"
                name="Choose a PDF or a picture"
                multiple=true
                on_pick=move |chosen| sheets.load(chosen)
            />
            <Hint text="The file stays on your computer." />
        </div>
    }
}

#[component]
fn Workspace(sheets: OpenSheets, step: RwSignal<Step>) -> impl IntoView {
    let is_at_curves = Memo::new(move |_| step.try_get() == Some(Step::Curves));
    let shown_page = Memo::new(move |_| sheets.read(|editor| editor.shown.first().map_or(0, |scene| scene.page)));
    // The circuit may be printed on another page than the curves.
    let read_page = RwSignal::new(shown_page.get_untracked());
    Effect::new(move || read_page.set(shown_page.get()));
    let current = move || if is_at_curves.try_get()? { shown_page.try_get() } else { read_page.try_get() };
    let on_pick =
        move |page| if is_at_curves.get_untracked() { sheets.turn_to_page(page) } else { read_page.set(page) };
    let content = move |step: Option<Step>| match step {
        Some(Step::Circuit { candidate }) => view! {
            <PageViewer sheets page=read_page />
            <CircuitPanel sheets candidate />
        }
        .into_any(),
        _ => view! {
            <CurvePictures sheets />
            <Candidates sheets />
        }
        .into_any(),
    };
    view! {
        <div class="datasheet">
            <div class="pages">
                <PageList sheets current on_pick has_outlines=is_at_curves />
                <FilePicker
                    text="Add a file"
                    name="Add a PDF or a picture"
                    multiple=true
                    on_pick=move |chosen| sheets.load(chosen)
                />
            </div>
            <Keyed by=move || step.try_get() children=content />
        </div>
    }
}

#[component]
fn StepButtons(sheets: OpenSheets, step: RwSignal<Step>) -> impl IntoView {
    let app = use_app();
    let current = move || step.try_get().unwrap_or(Step::Curves);
    let lack = Memo::new(move |_| sheets.read(|editor| current().lack(editor)));
    let is_unfinished = Signal::derive(move || lack.read().is_some());
    let node = NodeRef::<Div>::new();
    let finish =
        move |circuit_use: CircuitUse| match sheets.peek(|editor| Some(editor.added_to(app.project(), circuit_use))) {
            Some(Ok(project)) => {
                focus::soon(node.get_untracked().and_then(|foot| foot.closest(".filterfit").ok()?), AFTER_ADDING);
                app.commit(project, Gesture::Click);
                app.dialog.close();
            }
            Some(Err(refusal)) => sheets.refuse(refusal),
            None => {}
        };
    let go_on = move || match sheets.peek(|editor| current().next(editor)) {
        Some(next) => step.set(next),
        None => finish(untrack(current).circuit_use()),
    };
    let go_back = move || step.set(sheets.peek(|editor| current().previous(editor)));
    let has_pages = move || sheets.read(|editor| !editor.shown.is_empty());
    let can_skip = move || sheets.read(|editor| current() == Step::Curves && editor.destination.takes_filters());
    let warning = move || sheets.read(|editor| editor.warning(&app.project(), current().circuit_use()));
    view! {
        <div class="warning effect" node_ref=node>{warning}</div>
        <div class="hint" aria-live="polite">{move || lack.try_get().flatten().filter(|_| has_pages())}</div>
        <span class="cancel"><CancelButton /></span>
        <Show when=move || current() != Step::Curves>
            <Button text="Back" on_click=go_back />
        </Show>
        <Show when=move || has_pages() && can_skip()>
            <Button text="Skip the circuit" disabled=is_unfinished on_click=move || finish(CircuitUse::Skipped) />
        </Show>
        <Show when=has_pages>
            <Button class="primary" disabled=is_unfinished on_click=go_on>
                {move || sheets.read(|editor| current().action(editor))}
            </Button>
        </Show>
    }
}
