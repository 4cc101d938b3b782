//! Keeps the work in the browser's storage, and says so whenever it cannot.

use super::commands::export::save_project;
use super::state::{App, Notice, NoticeAction, NoticeKind, NoticeSlot};
use crate::web::storage::{Found, Refusal, Store, Urgency, Writing, Written};
use crate::web::{Listener, files, pause};
use filterfit::editing::stored_work::document_json;
use filterfit::project::Project;
use leptos::prelude::*;
use std::sync::Arc;
use wasm_bindgen_futures::spawn_local;
use web_sys::Event;

/// An edit is written only once typing pauses.
const DELAY_MS: i32 = 300;

/// Whether closing the tab now would lose anything.
#[derive(Clone, Copy, PartialEq)]
enum Work {
    Safe,
    AtRisk,
}

#[derive(Clone, Copy)]
pub struct Autosave {
    app: App,
    store: StoredValue<Store, LocalStorage>,
    /// What is in storage, or the untouched first project. `None` while a write is under way, or has failed.
    stored: StoredValue<Option<Project>>,
    /// Storage holds something that the user must decide about, before anything is written.
    question: StoredValue<Option<Notice>>,
    pub notice: NoticeSlot,
}

impl Autosave {
    /// Restores earlier work. `None` where the host wants no storage.
    pub fn start(app: App) -> Option<Self> {
        let store = app.host.with_value(|host| host.store.clone())?;
        let found = store.take_found();
        let autosave = Self {
            app,
            store: StoredValue::new_local(store),
            stored: StoredValue::new(Some(app.project())),
            question: StoredValue::new(None),
            notice: NoticeSlot::default(),
        };
        let was_restored = autosave.restore(&found);
        if was_restored && !app.host.with_value(|host| host.is_example) {
            autosave.offer_original();
        }
        autosave.follow_edits();
        autosave.follow_window();
        on_cleanup(move || autosave.flush());
        Some(autosave)
    }

    /// Writes an edit that is still waiting for a pause.
    pub fn flush(self) {
        self.save(Urgency::Usual);
    }

    fn store(self) -> Store {
        self.store.get_value()
    }

    fn follow_edits(self) {
        Effect::new(move |before: Option<Project>| {
            let edited = self.app.document.project.get();
            // New files may take a while to store, so they set out at once.
            let has_new_files = before.is_some_and(|before| !Arc::ptr_eq(&before.files, &edited.files));
            let awaited = edited.clone();
            spawn_local(async move {
                pause(if has_new_files { 0 } else { DELAY_MS }).await;
                let is_latest = || self.app.is_alive() && self.app.project() == awaited;
                if is_latest() && self.stored.get_value().as_ref() != Some(&awaited) {
                    self.app.files_text.prepare(&self.app.document.pruned(&awaited).files).await;
                }
                if is_latest() {
                    self.flush();
                }
            });
            edited
        });
    }

    fn follow_window(self) {
        let on_storage = move |event: Event| {
            if self.store().is_changed_by(&event) {
                self.explain(Refusal::Changed);
            }
        };
        let on_leaving = move |event: Event| {
            if self.save(Urgency::Leaving) == Work::AtRisk && self.app.is_page {
                event.prevent_default();
            }
        };
        StoredValue::new_local([
            Listener::on_window("storage", on_storage),
            Listener::on_window("beforeunload", on_leaving),
            Listener::on_window("pagehide", move |_| _ = self.save(Urgency::Leaving)),
            // A phone may end a hidden page without another word.
            Listener::on_window("visibilitychange", move |_| self.flush()),
        ]);
    }

    fn shown_notice_is(self, test: impl FnOnce(&Notice) -> bool) -> bool {
        untrack(|| self.notice.current()).is_some_and(|notice| test(&notice))
    }

    /// The same words are not announced twice.
    fn say(self, notice: Notice) {
        if !self.shown_notice_is(|shown| shown.text == notice.text) {
            self.notice.show(notice);
        }
    }

    fn ask(self, text: String, actions: Vec<NoticeAction>) {
        let question = Notice { kind: NoticeKind::Fault, text, actions };
        self.question.set_value(Some(question.clone()));
        self.say(question);
    }

    fn offer_original(self) {
        let mut text = String::from("Your earlier edits to this project were restored.");
        if self.app.is_page {
            text += " This browser keeps them for 180 days after each visit.";
        }
        let actions = vec![NoticeAction::new("Show the original", move || self.app.undo())];
        self.say(Notice { kind: NoticeKind::News, text, actions });
    }

    /// Returns whether a whole project was restored.
    fn restore(self, found: &Found) -> bool {
        self.question.set_value(None);
        let text = found.text();
        if found.is_behind() {
            self.warn_of_lost_edits(text.is_some());
        }
        if let Some(text) = &text {
            match Project::parse(text) {
                Ok(project) => {
                    self.stored.set_value(Some(project.clone()));
                    self.app.open(project);
                }
                Err(problems) => {
                    self.ask_about_unreadable(text.clone(), &problems.to_string());
                    return false;
                }
            }
        }
        if found.is_incomplete() {
            let missing = if text.is_some() { "The files of your stored work" } else { "Your stored work" };
            let message = format!(
                "{missing} could not be read from this browser. Reload to try again; until then, edits are not stored."
            );
            self.ask(message, vec![NoticeAction::new("Go on, and store new edits", move || self.overwrite())]);
            return false;
        }
        text.is_some()
    }

    /// Among the general notices, which every view shows and the next write does not take away.
    fn warn_of_lost_edits(self, has_earlier_state: bool) {
        let mut text = String::from("Your last changes could not be stored in this browser.");
        if has_earlier_state {
            text += " This is an earlier state of your work.";
        }
        if let Some(other) = untrack(|| self.app.notice.current()) {
            text = format!("{}\n{text}", other.text);
        }
        self.app.notice.complain(text);
    }

    fn ask_about_unreadable(self, stored_text: String, reason: &str) {
        let download = NoticeAction::new("Download it, and store new edits", move || {
            files::download("stored-project.json", stored_text.as_bytes());
            self.overwrite();
        });
        let message = format!(
            "The work stored in this browser could not be opened, and is left as it is; new edits are not stored. \
             {reason}"
        );
        self.ask(message, vec![download]);
    }

    fn load_theirs(self) {
        let store = self.store();
        spawn_local(async move {
            if let Some(found) = store.read().await
                && self.app.is_alive()
            {
                self.restore(&found);
            }
        });
    }

    fn overwrite(self) {
        self.store().claim();
        self.question.set_value(None);
        self.write(Urgency::Usual);
    }

    fn save(self, urgency: Urgency) -> Work {
        if !self.app.is_alive() {
            return Work::Safe;
        }
        let is_stored = self.stored.get_value() == Some(self.app.project());
        if is_stored {
            return Work::Safe;
        }
        if let Some(question) = self.question.get_value() {
            // Dismissing the question does not settle it.
            self.say(question);
            return Work::AtRisk;
        }
        self.write(urgency)
    }

    fn write(self, urgency: Urgency) -> Work {
        let project = self.app.project();
        self.stored.set_value(None);
        let pruned = self.app.document.pruned(&project);
        match self.store().write(&document_json(&pruned), &self.app.files_text.of(&pruned.files), urgency) {
            Writing::Done(written) => self.settle(written, project),
            Writing::UnderWay(slow_write) => {
                spawn_local(async move {
                    let written = slow_write.result().await;
                    if self.app.is_alive() {
                        self.settle(written, project);
                    }
                });
                Work::AtRisk
            }
        }
    }

    fn settle(self, written: Written, project: Project) -> Work {
        match written {
            Written::Stored => {
                self.stored.set_value(Some(project));
                if self.shown_notice_is(|notice| notice.kind == NoticeKind::Fault) {
                    self.notice.dismiss();
                }
                return Work::Safe;
            }
            Written::Refused(refusal) => self.explain(refusal),
            Written::Overtaken => {}
        }
        Work::AtRisk
    }

    fn explain(self, refusal: Refusal) {
        let text = match refusal {
            Refusal::Forbidden => "This browser does not allow storage, so your work will not survive a reload.",
            Refusal::Full => "The browser’s storage is full, so your latest work will not survive a reload.",
            Refusal::Changed => "Another tab has changed this project. Edits here are not stored until you choose.",
        };
        if refusal == Refusal::Changed {
            // What this tab stored is there no longer, so its edits are at risk again.
            if untrack(|| self.app.document.can_undo()) {
                self.stored.set_value(None);
            }
            let load = NoticeAction::new("Load theirs", move || self.load_theirs());
            self.ask(text.into(), vec![load, NoticeAction::new("Keep mine", move || self.overwrite())]);
        } else {
            let actions = vec![NoticeAction::new("Save to a file", move || save_project(self.app))];
            self.say(Notice { kind: NoticeKind::Fault, text: text.into(), actions });
        }
    }
}
