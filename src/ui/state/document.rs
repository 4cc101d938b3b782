//! The project as typed, and its history.

use crate::editing::history::{Gesture, History, UndoEffect};
use crate::project::Project;
use crate::web::now_ms;
use leptos::prelude::*;

#[derive(Clone, Copy)]
pub struct Document {
    /// Faults and all. Edits go through `App`, which keeps the history and the view in step.
    pub project: RwSignal<Project>,
    pub(super) opened: StoredValue<Project>,
    history: RwSignal<History>,
}

impl Document {
    pub(super) fn new(first: Project) -> Self {
        Self { project: RwSignal::new(first.clone()), opened: StoredValue::new(first), history: RwSignal::default() }
    }

    /// The project, but changing only when `is_same` says that it differs.
    pub(super) fn watching(self, is_same: fn(&Project, &Project) -> bool) -> Memo<Project> {
        Memo::new(move |kept: Option<&Project>| {
            let current = self.project.get();
            match kept {
                Some(kept) if is_same(kept, &current) => kept.clone(),
                _ => current,
            }
        })
    }

    /// Notes the project as it is, ahead of an edit.
    pub(super) fn record(self, gesture: Gesture) -> UndoEffect {
        self.history.write().record(self.project.get_untracked(), gesture, now_ms())
    }

    pub fn end_gesture(self) {
        self.history.try_update_untracked(History::end_gesture);
    }

    pub fn can_undo(self) -> bool {
        self.history.with(History::can_undo)
    }

    pub fn can_redo(self) -> bool {
        self.history.with(History::can_redo)
    }

    pub(super) fn step_back(self) -> Option<Project> {
        self.history.write().undo(self.project.get_untracked())
    }

    pub(super) fn step_forward(self) -> Option<Project> {
        self.history.write().redo(self.project.get_untracked())
    }

    /// Less the files that edits have left unused.
    pub fn pruned(self, project: &Project) -> Project {
        self.opened.with_value(|opened| project.pruned(opened))
    }
}
