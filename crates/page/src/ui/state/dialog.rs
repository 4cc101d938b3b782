//! Which dialog is open, and what it is about.

use super::shared::Shared;
use filterfit::editing::datasheet::Destination;
use filterfit::export::PartsTable;
use filterfit::intake::{Batch, FileTarget, Placement, Staging};
use filterfit::project::{Project, StoredFile};
use leptos::prelude::*;
use std::sync::Arc;

/// A field that takes a file.
#[derive(Clone)]
pub struct FileInput {
    pub target: FileTarget,
    /// Where the curves go of a PDF or a picture that is given to this field.
    pub traced: Destination,
    /// Why the last file was refused, shown at the field.
    pub refusal: RwSignal<Option<String>>,
}

#[derive(Clone)]
pub enum Dialog {
    Place {
        proposed: Vec<Placement>,
        refusals: Vec<String>,
    },
    /// About the first file that waits.
    Ask {
        staging: Staging,
        /// The field that the file was given to, if any.
        input: Option<FileInput>,
    },
    Paste(FileInput),
    /// Of the waveform that this key names.
    Crop {
        path: String,
    },
    Datasheet {
        destination: Destination,
        /// PDFs and pictures.
        files: Vec<Arc<StoredFile>>,
        /// Files that came with them, which are offered afterwards.
        others: Batch,
    },
    LossTable {
        filter_path: String,
    },
    Design {
        /// On a parts list that has just been read.
        notes: Vec<String>,
    },
    PartsTable(Shared<PartsTable>),
    Embed(Project),
    Share(Project),
    Help,
}

impl Dialog {
    /// With no file yet.
    pub fn datasheet(destination: Destination) -> Self {
        Self::Datasheet { destination, files: Vec::new(), others: Batch::default() }
    }
}

/// At most one dialog is open.
#[derive(Clone, Copy, Default)]
pub struct DialogSlot(RwSignal<Option<Shared<Dialog>>>);

impl DialogSlot {
    pub fn current(self) -> Option<Shared<Dialog>> {
        self.0.get()
    }

    pub fn is_open(self) -> bool {
        self.0.try_with_untracked(Option::is_some).unwrap_or(false)
    }

    pub fn open(self, dialog: Dialog) {
        self.0.set(Some(Shared::new(dialog)));
    }

    pub fn close(self) {
        self.0.set(None);
    }
}
