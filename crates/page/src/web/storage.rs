//! One project's place in the browser's storage. src/embed/storage/store.ts does the work, and says how.

use js_sys::{JsString, Promise};
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::JsFuture;
use web_sys::Event;

#[wasm_bindgen]
extern "C" {
    #[derive(Clone)]
    pub type Store;

    /// What was there when the store was opened.
    #[wasm_bindgen(method, js_name = takeFound)]
    pub fn take_found(this: &Store) -> Found;

    #[wasm_bindgen(method, js_name = isChangedBy)]
    pub fn is_changed_by(this: &Store, storage_event: &Event) -> bool;

    /// After this, a write may replace whatever is stored now.
    #[wasm_bindgen(method)]
    pub fn claim(this: &Store);

    #[wasm_bindgen(method, js_name = read)]
    fn start_reading(this: &Store) -> Promise;

    #[wasm_bindgen(method, js_name = write)]
    fn write_texts(this: &Store, document: &str, files: &JsString, is_leaving: bool) -> JsValue;

    pub type Found;

    /// A project's JSON.
    #[wasm_bindgen(method, getter)]
    pub fn text(this: &Found) -> Option<String>;

    /// Later edits were made, and not stored.
    #[wasm_bindgen(method, getter, js_name = isBehind)]
    pub fn is_behind(this: &Found) -> bool;

    /// The text lacks its files, or is missing altogether.
    #[wasm_bindgen(method, getter, js_name = isIncomplete)]
    pub fn is_incomplete(this: &Found) -> bool;
}

#[derive(Clone, Copy, PartialEq)]
pub enum Refusal {
    Forbidden,
    Full,
    /// Another tab wrote since this one last looked.
    Changed,
}

pub enum Written {
    Stored,
    Refused(Refusal),
    /// A later write or read took over, and has the last word.
    Overtaken,
}

impl Written {
    fn named(name: &JsValue) -> Self {
        match name.as_string().as_deref() {
            Some("stored") => Self::Stored,
            Some("overtaken") => Self::Overtaken,
            Some("changed") => Self::Refused(Refusal::Changed),
            Some("full") => Self::Refused(Refusal::Full),
            _ => Self::Refused(Refusal::Forbidden),
        }
    }
}

pub enum Writing {
    Done(Written),
    UnderWay(SlowWrite),
}

pub struct SlowWrite(Promise);

impl SlowWrite {
    pub async fn result(self) -> Written {
        Written::named(&JsFuture::from(self.0).await.unwrap_or_default())
    }
}

#[derive(Clone, Copy, PartialEq)]
pub enum Urgency {
    Usual,
    /// The page may be gone before a slow write ends.
    Leaving,
}

impl Store {
    /// After this, a write may replace what was read.
    pub async fn read(&self) -> Option<Found> {
        Some(JsFuture::from(self.start_reading()).await.ok()?.unchecked_into())
    }

    /// The project's JSON, in its two parts.
    pub fn write(&self, document: &str, files: &JsString, urgency: Urgency) -> Writing {
        match self.write_texts(document, files, urgency == Urgency::Leaving).dyn_into() {
            Ok(promise) => Writing::UnderWay(SlowWrite(promise)),
            Err(name) => Writing::Done(Written::named(&name)),
        }
    }
}
