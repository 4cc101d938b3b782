//! Cells from a spreadsheet, for one field.

use super::modal::{Actions, CancelButton, Modal};
use crate::intake::{ReadFile, pasted_file};
use crate::ui::commands::intake::give_to_field;
use crate::ui::state::{FileInput, use_app};
use crate::ui::widgets::{Button, Fault, Hint};
use leptos::prelude::*;

#[component]
pub fn PasteDialog(input: FileInput) -> impl IntoView {
    let app = use_app();
    let cells = StoredValue::new(String::new());
    let refusal = RwSignal::new(None);
    // The dialog stays open on a fault, so that the cells are not lost.
    let read = move || match ReadFile::new(pasted_file(cells.get_value())) {
        Ok(read) => give_to_field(app, input.clone(), vec![read.file]),
        Err(error) => refusal.set(Some(error.to_string())),
    };
    view! {
        <Modal title="Paste cells">
            <Hint text="Paste or type one row for each frequency. A header such as “Frequency (MHz), Insertion loss \
                        (dB)” saves questions." />
            <textarea
                aria-label="Cells"
                rows="12"
                autofocus
                spellcheck="false"
                on:input=move |event| cells.set_value(event_target_value(&event))
            ></textarea>
            <Fault message=refusal />
            <Actions slot>
                <CancelButton />
                <Button class="primary" text="Read" on_click=read />
            </Actions>
        </Modal>
    }
}
