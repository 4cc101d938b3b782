//! Keeps the work in the browser's storage, and says so whenever it cannot.

use super::state::{Action, App, Notice};
use super::widgets::{nothing, notice};
use crate::project::Project;
use crate::web::storage::{Refusal, StorageEntry};
use crate::web::{Listener, files, pause};
use leptos::prelude::*;
use std::sync::Arc;
use wasm_bindgen::JsCast;

const DELAY_MS: i32 = 300;

#[derive(Clone, Copy)]
struct Autosave {
    app: App,
    entry: StoredValue<StorageEntry>,
    /// What is in storage, as far as this tab knows; or the untouched first project.
    stored: StoredValue<Project>,
    /// Storage holds something that the user must decide about first.
    is_held: StoredValue<bool>,
    notice: RwSignal<Option<Notice>>,
}

/// Restores earlier work, and returns the place for its notices.
pub fn start(app: App) -> AnyView {
    let Some(name) = app.host.with_value(|host| host.storage.clone()) else { return nothing() };
    let autosave = Autosave {
        app,
        entry: StoredValue::new(StorageEntry::new(&name)),
        stored: StoredValue::new(app.project.get_untracked()),
        is_held: StoredValue::new(false),
        notice: RwSignal::new(None),
    };
    if autosave.restore() && !app.host.with_value(|host| host.is_example) {
        autosave.say(
            false,
            "Your earlier edits to this project were restored.",
            vec![("Show the original", Arc::new(move || app.travel(true)))],
        );
    }
    Effect::new(move || {
        let edited = app.project.get();
        wasm_bindgen_futures::spawn_local(async move {
            pause(DELAY_MS).await;
            if app.is_alive() && app.project.with_untracked(|project| *project == edited) {
                autosave.save();
            }
        });
    });
    let on_storage = move |event: web_sys::Event| {
        let event: web_sys::StorageEvent = event.unchecked_into();
        if event.new_value().is_some()
            && autosave.entry.with_value(|entry| event.key().is_some_and(|key| key == entry.key))
        {
            autosave.refused(Refusal::Changed);
        }
    };
    let on_leaving = move |event: web_sys::Event| {
        if !autosave.save() && app.is_page {
            event.prevent_default();
        }
    };
    StoredValue::new_local([
        Listener::on_window("storage", Box::new(on_storage)),
        Listener::on_window("beforeunload", Box::new(on_leaving)),
        Listener::on_window("pagehide", Box::new(move |_| _ = autosave.save())),
    ]);
    on_cleanup(move || _ = autosave.save());
    notice(autosave.notice)
}

impl Autosave {
    fn say(self, is_fault: bool, text: &str, actions: Vec<(&'static str, Action)>) {
        if self.notice.with_untracked(|notice| notice.as_ref().is_none_or(|notice| notice.text != text)) {
            self.notice.set(Some(Notice { text: text.into(), is_fault, actions }));
        }
    }

    /// Returns whether there was anything to restore.
    fn restore(self) -> bool {
        let Some(text) = self.entry.try_update_value(StorageEntry::read).flatten() else { return false };
        self.is_held.set_value(false);
        match Project::parse(&text) {
            Ok(project) => {
                self.stored.set_value(project.clone());
                self.app.open(project);
                true
            }
            Err(problems) => {
                self.is_held.set_value(true);
                let download = move || {
                    files::download("stored-project.json", text.as_bytes());
                    self.overwrite();
                };
                let message = format!(
                    "The work stored in this browser could not be opened, and is left as it is; new edits are not stored. {problems}"
                );
                self.say(true, &message, vec![("Download it, and store new edits", Arc::new(download))]);
                false
            }
        }
    }

    fn overwrite(self) {
        self.entry.update_value(|entry| drop(entry.read()));
        self.is_held.set_value(false);
        self.write();
    }

    /// Returns whether closing the tab now would lose nothing.
    fn save(self) -> bool {
        let is_stored =
            self.stored.try_with_value(|stored| self.app.project.try_with_untracked(|project| project == stored));
        match (is_stored.flatten(), self.is_held.try_get_value()) {
            (Some(_), Some(true)) => {
                // Dismissing the question does not settle it.
                if self.notice.with_untracked(Option::is_none) {
                    self.refused(Refusal::Changed);
                }
                !untrack(|| self.app.can_travel(true))
            }
            (Some(false), _) => self.write(),
            _ => true,
        }
    }

    fn write(self) -> bool {
        let project = self.app.project.get_untracked();
        let text = self.app.pruned(&project).to_json();
        let written = self.entry.try_update_value(|entry| entry.write(text)).unwrap_or(Err(Refusal::Forbidden));
        match written {
            Ok(()) => {
                self.stored.set_value(project);
                self.notice.maybe_update(|notice| notice.take_if(|notice| notice.is_fault).is_some());
            }
            Err(refusal) => self.refused(refusal),
        }
        written.is_ok()
    }

    fn refused(self, refusal: Refusal) {
        let save: (_, Action) = ("Save to a file", Arc::new(move || super::exports::save_project(self.app)));
        match refusal {
            Refusal::Forbidden => self.say(
                true,
                "This browser does not allow storage, so your work will not survive a reload.",
                vec![save],
            ),
            Refusal::Full => self.say(
                true,
                "The browser’s storage is full, so your latest work will not survive a reload.",
                vec![save],
            ),
            Refusal::Changed => {
                self.is_held.set_value(true);
                let actions: Vec<(_, Action)> = vec![
                    ("Load theirs", Arc::new(move || _ = self.restore())),
                    ("Keep mine", Arc::new(move || self.overwrite())),
                ];
                self.say(
                    true,
                    "Another tab has changed this project. Edits here are not stored until you choose.",
                    actions,
                );
            }
        }
    }
}
