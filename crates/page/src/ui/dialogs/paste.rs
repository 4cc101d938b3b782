//! Cells from a spreadsheet, for one field.

use super::modal::{Actions, CancelButton, Modal};
use crate::ui::commands::intake::{give_capture, proceed};
use crate::ui::state::{FileInput, use_app};
use crate::ui::widgets::{Button, Fault, Hint};
use filterfit::intake::{PlacedFile, ReadFile, Staging, Wanted, pasted_file};
use leptos::prelude::*;

#[component]
pub fn PasteDialog(input: FileInput) -> impl IntoView {
    let app = use_app();
    let cells = RwSignal::new(String::new());
    let refusal = RwSignal::new(None);
    let has_cells = Signal::derive(move || !cells.read().is_empty());
    let target = input.target.clone();
    let is_for_waveform = target.wanted == Wanted::Waveform;
    let staged = move |file| -> Result<Staging, String> {
        let read = ReadFile::new(file).map_err(|error| error.to_string())?;
        let placed = PlacedFile { file: read.file, target: target.clone() };
        let mut staging = Staging::new(app.project(), vec![placed], Vec::new());
        staging.advance();
        staging.refusals.pop().map_or(Ok(staging), Err)
    };
    // The dialog stays open on a fault, so that the cells are not lost.
    let read = move || {
        let file = pasted_file(cells.get_untracked());
        if give_capture(app, &input, &file) {
            return;
        }
        match staged(file) {
            Ok(staging) => proceed(app, staging, Some(input.clone())),
            Err(message) => refusal.set(Some(message)),
        }
    };
    let advice = if is_for_waveform {
        "Paste one row for each sample, under a header such as “Time (s), CH1 (V)”."
    } else {
        "Paste or type one row for each frequency. A header such as “Frequency (MHz), Insertion loss (dB)” saves \
         questions."
    };
    view! {
        <Modal title="Paste cells" holds_work=has_cells>
            <Hint text=advice />
            <textarea
                aria-label="Cells"
                rows="12"
                autofocus
                spellcheck="false"
                on:input=move |event| cells.set(event_target_value(&event))
            ></textarea>
            <Fault message=refusal />
            <Actions slot>
                <CancelButton />
                <Button class="primary" text="Read" on_click=read />
            </Actions>
        </Modal>
    }
}
