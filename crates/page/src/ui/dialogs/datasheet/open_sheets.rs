//! The state that the dialog's parts share.

use crate::ui::state::Task;
use crate::web::pages::{DrawnArea, PageSource};
use filterfit::editing::datasheet::{Destination, SheetEditor};
use filterfit_datasheet::Area;
use leptos::prelude::*;

#[derive(Clone, Copy)]
pub struct OpenSheets {
    editor: RwSignal<SheetEditor>,
    /// One for each of the sheet's pages.
    pub sources: StoredValue<Vec<PageSource>, LocalStorage>,
    pub reading: Task,
}

impl OpenSheets {
    pub fn new(destination: Destination) -> Self {
        Self {
            editor: RwSignal::new(SheetEditor::new(destination)),
            sources: StoredValue::new_local(Vec::new()),
            reading: Task::new("Reading the datasheet"),
        }
    }

    /// A closure may run once more after the dialog has closed, and then reads the default.
    pub fn read<T: Default>(self, read: impl FnOnce(&SheetEditor) -> T) -> T {
        self.editor.try_read().map(|editor| read(&editor)).unwrap_or_default()
    }

    /// The same, subscribing to nothing.
    pub fn peek<T: Default>(self, read: impl FnOnce(&SheetEditor) -> T) -> T {
        untrack(|| self.read(read))
    }

    pub fn edit(self, change: impl FnOnce(&mut SheetEditor)) {
        if let Some(mut editor) = self.editor.try_write() {
            change(&mut editor);
        }
    }

    pub fn refuse(self, message: String) {
        self.edit(|editor| editor.refusal = Some(message));
    }

    /// `None` once the dialog has closed, and for a page that cannot be drawn, of which the user is told.
    pub async fn draw(self, page: usize, area: Area, longest_side: f64) -> Option<DrawnArea> {
        let source = self.sources.try_with_value(|sources| sources[page].clone())?;
        source.draw(area, longest_side).await.map_err(|refusal| self.refuse(refusal)).ok()
    }
}
