//! What to buy for the selected filter.

use super::modal::{Actions, Modal};
use crate::ui::commands::export::download_as;
use crate::ui::state::{Shared, use_app};
use crate::ui::widgets::{Button, Hint, TextTable};
use filterfit::export::PartsTable;
use leptos::prelude::*;

#[component]
pub fn PartsTableDialog(table: Shared<PartsTable>) -> impl IntoView {
    let app = use_app();
    let project = app.project();
    let title = format!("Parts of {}", project.filter_name(project.selected));
    let headings = table.headings.iter().map(|&heading| heading.to_owned()).collect();
    let (rows, notes) = (table.unbroken_rows(), table.notes.join(" "));
    let download = move || download_as(app, "-parts.csv", Ok(table.csv()));
    view! {
        <Modal title>
            <div class="parts-table">
                <TextTable name="Parts" headings rows />
            </div>
            <Hint text=notes />
            <Actions slot>
                <Button class="primary" text="Download as CSV" on_click=download />
            </Actions>
        </Modal>
    }
}
