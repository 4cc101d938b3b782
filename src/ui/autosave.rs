//! Keeps the work in the browser's storage, and says so whenever it cannot.

use super::commands::export::save_project;
use super::state::{App, Notice, NoticeAction, NoticeKind, NoticeSlot};
use crate::project::Project;
use crate::web::storage::{Refusal, StorageEntry};
use crate::web::{Listener, files, pause};
use leptos::prelude::*;
use wasm_bindgen::JsCast;
use web_sys::{Event, StorageEvent};

/// A project with its files may be megabytes, so it is written only once typing pauses.
const DELAY_MS: i32 = 300;

/// Whether closing the tab now would lose anything.
#[derive(Clone, Copy, PartialEq)]
enum Work {
    Safe,
    AtRisk,
}

#[derive(Clone, Copy)]
struct Autosave {
    app: App,
    entry: StoredValue<StorageEntry>,
    /// What is in storage, as far as this tab knows; or the untouched first project.
    stored: StoredValue<Project>,
    /// Storage holds something that the user must decide about first.
    awaits_decision: StoredValue<bool>,
    notice: NoticeSlot,
}

/// Restores earlier work, and returns the place of its notices. `None` where the host wants no storage.
pub fn start(app: App) -> Option<NoticeSlot> {
    let name = app.host.with_value(|host| host.storage.clone())?;
    let autosave = Autosave {
        app,
        entry: StoredValue::new(StorageEntry::new(&name)),
        stored: StoredValue::new(app.project()),
        awaits_decision: StoredValue::new(false),
        notice: NoticeSlot::default(),
    };
    let was_restored = autosave.restore();
    if was_restored && !app.host.with_value(|host| host.is_example) {
        let show_original = NoticeAction::new("Show the original", move || app.undo());
        autosave.say(NoticeKind::News, "Your earlier edits to this project were restored.", vec![show_original]);
    }
    autosave.follow_edits();
    autosave.follow_window();
    on_cleanup(move || _ = autosave.save());
    Some(autosave.notice)
}

impl Autosave {
    fn follow_edits(self) {
        Effect::new(move || {
            let edited = self.app.document.project.get();
            wasm_bindgen_futures::spawn_local(async move {
                pause(DELAY_MS).await;
                if self.app.is_alive() && self.app.project() == edited {
                    self.save();
                }
            });
        });
    }

    fn follow_window(self) {
        let on_storage = move |event: Event| {
            let event: StorageEvent = event.unchecked_into();
            let is_own_entry = self.entry.with_value(|entry| event.key().as_ref() == Some(&entry.key));
            if is_own_entry && event.new_value().is_some() {
                self.explain(Refusal::Changed);
            }
        };
        let on_leaving = move |event: Event| {
            if self.save() == Work::AtRisk && self.app.is_page {
                event.prevent_default();
            }
        };
        StoredValue::new_local([
            Listener::on_window("storage", on_storage),
            Listener::on_window("beforeunload", on_leaving),
            Listener::on_window("pagehide", move |_| _ = self.save()),
        ]);
    }

    fn shown_notice_is(self, test: impl FnOnce(&Notice) -> bool) -> bool {
        untrack(|| self.notice.current()).is_some_and(|notice| test(&notice))
    }

    /// The same words are not announced twice.
    fn say(self, kind: NoticeKind, text: &str, actions: Vec<NoticeAction>) {
        if !self.shown_notice_is(|notice| notice.text == text) {
            self.notice.show(Notice { kind, text: text.into(), actions });
        }
    }

    /// Returns whether there was anything to restore.
    fn restore(self) -> bool {
        let Some(text) = self.entry.write_value().read() else { return false };
        let parsed = Project::parse(&text);
        self.awaits_decision.set_value(parsed.is_err());
        match parsed {
            Ok(project) => {
                self.stored.set_value(project.clone());
                self.app.open(project);
                true
            }
            Err(problems) => {
                let download = NoticeAction::new("Download it, and store new edits", move || {
                    files::download("stored-project.json", text.as_bytes());
                    self.overwrite();
                });
                let message = format!(
                    "The work stored in this browser could not be opened, and is left as it is; new edits are not \
                     stored. {problems}"
                );
                self.say(NoticeKind::Fault, &message, vec![download]);
                false
            }
        }
    }

    fn overwrite(self) {
        self.entry.write_value().read();
        self.awaits_decision.set_value(false);
        self.write();
    }

    fn save(self) -> Work {
        if !self.app.is_alive() {
            return Work::Safe;
        }
        if self.awaits_decision.get_value() {
            // Dismissing the question does not settle it.
            if untrack(|| self.notice.current()).is_none() {
                self.explain(Refusal::Changed);
            }
            let has_edits = untrack(|| self.app.document.can_undo());
            return if has_edits { Work::AtRisk } else { Work::Safe };
        }
        if self.stored.get_value() == self.app.project() { Work::Safe } else { self.write() }
    }

    fn write(self) -> Work {
        let project = self.app.project();
        let written = self.entry.write_value().write(self.app.document.pruned(&project).to_json());
        if let Err(refusal) = written {
            self.explain(refusal);
            return Work::AtRisk;
        }
        self.stored.set_value(project);
        if self.shown_notice_is(|notice| notice.kind == NoticeKind::Fault) {
            self.notice.dismiss();
        }
        Work::Safe
    }

    fn explain(self, refusal: Refusal) {
        let text = match refusal {
            Refusal::Forbidden => "This browser does not allow storage, so your work will not survive a reload.",
            Refusal::Full => "The browser’s storage is full, so your latest work will not survive a reload.",
            Refusal::Changed => "Another tab has changed this project. Edits here are not stored until you choose.",
        };
        let actions = if refusal == Refusal::Changed {
            self.awaits_decision.set_value(true);
            vec![
                NoticeAction::new("Load theirs", move || _ = self.restore()),
                NoticeAction::new("Keep mine", move || self.overwrite()),
            ]
        } else {
            vec![NoticeAction::new("Save to a file", move || save_project(self.app))]
        };
        self.say(NoticeKind::Fault, text, actions);
    }
}
