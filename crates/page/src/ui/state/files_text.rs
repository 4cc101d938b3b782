//! The project's files as JSON, made once for all the edits that follow: for the storage, the page and an offline copy.

use crate::web::{give_way, now_ms};
use filterfit::editing::stored_work::are_same_files;
use filterfit::project::{Files, FilesJson};
use js_sys::JsString;
use leptos::prelude::*;
use std::sync::Arc;

const SLICE_MS: f64 = 10.0;

struct Growing {
    files: Arc<Files>,
    pieces: FilesJson,
    /// On the browser's side, where it takes none of the module's memory.
    json: JsString,
}

impl Growing {
    fn new(files: &Arc<Files>) -> Self {
        Self { files: files.clone(), pieces: FilesJson::new(files), json: "".into() }
    }

    /// Returns false once nothing is left.
    fn step(&mut self) -> bool {
        self.pieces.next().map(|piece| self.json = self.json.concat(&piece.into())).is_some()
    }
}

#[derive(Clone, Copy)]
pub struct FilesText(StoredValue<Growing, LocalStorage>);

impl FilesText {
    pub(super) fn new() -> Self {
        Self(StoredValue::new_local(Growing::new(&Arc::default())))
    }

    fn turn_to(self, files: &Arc<Files>) {
        self.0.try_update_value(|growing| {
            if !are_same_files(&growing.files, files) {
                *growing = Growing::new(files);
            }
        });
    }

    /// Makes it in slices, ahead of `of`. It gives up if other files are asked for meanwhile.
    pub async fn prepare(self, files: &Arc<Files>) {
        self.turn_to(files);
        loop {
            let deadline_ms = now_ms() + SLICE_MS;
            let is_unfinished = self.0.try_update_value(|growing| {
                let mut goes_on = are_same_files(&growing.files, files);
                while goes_on && now_ms() < deadline_ms {
                    goes_on = growing.step();
                }
                goes_on
            });
            if is_unfinished != Some(true) {
                return;
            }
            give_way().await;
        }
    }

    /// The value of the key "files". No "<" stands in it.
    pub fn of(self, files: &Arc<Files>) -> JsString {
        self.turn_to(files);
        let mut growing = self.0.write_value();
        while growing.step() {}
        growing.json.clone()
    }
}
