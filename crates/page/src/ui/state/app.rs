//! The parts of the state together, and the actions that touch more than one of them.

use super::comparison::Comparer;
use super::dialog::DialogSlot;
use super::document::{Document, Step};
use super::files_text::FilesText;
use super::host::Host;
use super::notice::NoticeSlot;
use super::results::Results;
use super::task::Task;
use super::view::{Tab, ViewState};
use filterfit::editing::defaults::keep_new_circuits_in_step;
use filterfit::editing::filter_table::Overlaid;
use filterfit::editing::fitted::keep_candidate_in_step;
use filterfit::editing::history::{Gesture, UndoEffect};
use filterfit::editing::layout::Layout;
use filterfit::editing::scans::keep_scans_in_step;
use filterfit::project::{Project, validate};
use leptos::prelude::*;
use std::sync::Arc;

/// Handles only. What they stand for is freed with the calculator.
#[derive(Clone, Copy)]
pub struct App {
    pub layout: Layout,
    pub is_page: bool,
    pub host: StoredValue<Host, LocalStorage>,
    pub document: Document,
    pub files_text: FilesText,
    pub results: Results,
    pub comparer: Comparer,
    pub view: ViewState,
    pub notice: NoticeSlot,
    pub dialog: DialogSlot,
    pub loading: Task,
    pub exporting: Task,
}

/// The state of the calculator that a component is in.
pub fn use_app() -> App {
    expect_context()
}

impl App {
    pub fn new(first: Project, host: Host) -> Self {
        let layout = host.layout;
        let document = Document::new(first);
        let results = Results::new(document);
        let view = ViewState::default();
        view.is_verdict_painted.set(host.first_paint.is_none());
        // The workbench compares ahead of time, so that its tab and its report are ready.
        let wants_comparison = Memo::new(move |_| {
            view.tab.get() == Tab::Compare
                || layout == Layout::Workbench && document.project.with(|project| project.filters.len() > 1)
        });
        let notice = NoticeSlot::default();
        if let Some(text) = &host.notice {
            notice.complain(text.clone());
        }
        Self {
            layout,
            is_page: host.is_page,
            host: StoredValue::new_local(host),
            document,
            files_text: FilesText::new(),
            results,
            comparer: Comparer::new(document, results, wants_comparison),
            view,
            notice,
            dialog: DialogSlot::default(),
            loading: Task::new("Reading files"),
            exporting: Task::new("Exporting"),
        }
    }

    pub fn is_workbench(&self) -> bool {
        self.layout == Layout::Workbench
    }

    /// False once the calculator has been taken off the page.
    pub fn is_alive(&self) -> bool {
        !self.document.project.is_disposed()
    }

    /// A copy of the project as it stands, which subscribes to nothing.
    pub fn project(&self) -> Project {
        self.document.project.get_untracked()
    }

    /// One step to undo.
    pub fn edit(&self, change: impl FnOnce(&mut Project)) {
        let mut edited = self.project();
        change(&mut edited);
        self.commit(edited, Gesture::Click);
    }

    /// The copies of the fitted filter follow it within the same step.
    pub fn commit(&self, mut edited: Project, gesture: Gesture) {
        let before = self.project();
        keep_scans_in_step(&before, &mut edited);
        // Elsewhere the filters are a vendor's, and not the reader's to change.
        if self.is_workbench() {
            keep_candidate_in_step(&before, &mut edited);
            keep_new_circuits_in_step(&before, &mut edited);
        }
        self.record(edited, gesture);
    }

    fn record(&self, edited: Project, gesture: Gesture) {
        let before = self.project();
        if edited == before {
            return;
        }
        if self.document.record(gesture) == UndoEffect::NewStep {
            let is_same_filter = edited.selected == before.selected && edited.filters.len() == before.filters.len();
            self.view.ghost.set(if is_same_filter { self.results.shown.get_untracked() } else { None });
        }
        if !Arc::ptr_eq(&edited.files, &before.files) {
            self.document.free_memory_for(&edited);
        }
        self.keep_overlays(&edited);
        self.document.project.set(edited);
    }

    pub fn select_filter(&self, index: usize) {
        self.document.end_gesture();
        self.show_without_step(Project { selected: index, ..self.project() });
    }

    /// Another project in place of this one, which Undo brings back.
    pub fn open(&self, project: Project) {
        self.record(project.clone(), Gesture::Click);
        self.turn_to(project);
    }

    /// Forgets what belonged to the project before.
    fn turn_to(&self, opened: Project) {
        self.document.opened.set_value(opened);
        self.comparer.latest.set(None);
        self.view.ghost.set(None);
        self.view.overlaid.set(Overlaid::default());
        self.view.zoom.set(None);
    }

    pub fn undo(&self) {
        if let Some(earlier) = self.document.step_back() {
            self.return_to(earlier);
        }
    }

    pub fn redo(&self) {
        if let Some(later) = self.document.step_forward() {
            self.return_to(later);
        }
    }

    fn return_to(&self, Step { project, opened }: Step) {
        if opened != self.document.as_opened() {
            self.turn_to(opened);
        }
        self.keep_overlays(&project);
        self.show_without_step(project);
    }

    /// Ahead of a change to the project, which may shift the indices of the overlaid filters.
    fn keep_overlays(&self, next: &Project) {
        let overlaid = self.view.overlaid.get_untracked();
        let followed = overlaid.followed(&self.project(), next);
        if followed != overlaid {
            self.view.overlaid.set(followed);
        }
    }

    fn show_without_step(&self, project: Project) {
        self.view.ghost.set(None);
        self.document.project.set(project);
    }

    /// The project to save or pass on. With a fault in it there is none, and the user is told why.
    pub fn for_saving(&self) -> Option<Project> {
        let project = self.document.pruned(&self.project());
        match validate(&project) {
            Ok(()) => Some(project),
            Err(problems) => {
                self.notice.complain(format!("Correct this first. {problems}"));
                None
            }
        }
    }
}
