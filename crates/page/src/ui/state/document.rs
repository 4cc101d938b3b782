//! The project as typed, and its history.

use crate::web::now_ms;
use filterfit::editing::history::{Gesture, History, LargeFiles, UndoEffect};
use filterfit::project::Project;
use leptos::prelude::*;

/// What Undo and Redo bring back.
pub(super) struct Step {
    pub project: Project,
    pub opened: Project,
}

#[derive(Clone, Copy)]
pub struct Document {
    /// Faults and all. Edits go through `App`, which keeps the history and the view in step.
    pub project: RwSignal<Project>,
    /// The project as it was opened, which tells its later states from those of other projects.
    pub(super) opened: StoredValue<Project>,
    history: RwSignal<History<Step>>,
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

    pub fn as_opened(self) -> Project {
        self.opened.get_value()
    }

    fn current_step(self) -> Step {
        Step { project: self.project.get_untracked(), opened: self.as_opened() }
    }

    /// Notes the project as it is, ahead of an edit.
    pub(super) fn record(self, gesture: Gesture) -> UndoEffect {
        self.history.write().record(self.current_step(), gesture, now_ms())
    }

    /// Forgets the oldest steps, if they keep too many long captures alive.
    pub(super) fn free_memory_for(self, next: &Project) {
        let mut files = LargeFiles::default();
        files.add(next);
        self.history.write().forget_before(&mut |step| {
            files.add(&step.project);
            files.add(&step.opened);
            files.are_too_many()
        });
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

    pub(super) fn step_back(self) -> Option<Step> {
        self.history.write().undo(self.current_step())
    }

    pub(super) fn step_forward(self) -> Option<Step> {
        self.history.write().redo(self.current_step())
    }

    /// Less the files that edits have left unused.
    pub fn pruned(self, project: &Project) -> Project {
        self.opened.with_value(|opened| project.pruned(opened))
    }
}
