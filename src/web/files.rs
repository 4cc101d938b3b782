//! Files in and out.

use super::browser::{pause, window};
use crate::import::check_size;
use crate::project::StoredFile;
use std::sync::Arc;
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::{JsFuture, spawn_local};
use web_sys::{Blob, BlobPropertyBag, DataTransfer, File, FileList, HtmlAnchorElement, Url};

/// Room for a few files of the largest size, well within the memory that a module can address.
const MAX_PROJECT_MB: u32 = 256;
/// No event says when a download has read its blob, so the address is kept for longer than that takes.
const KEEP_DOWNLOAD_MS: i32 = 30_000;

pub fn listed(list: Option<FileList>) -> Vec<File> {
    let Some(list) = list else { return Vec::new() };
    (0..list.length()).filter_map(|index| list.get(index)).collect()
}

/// The files that a promise of the host's settles with.
pub async fn promised(promise: js_sys::Promise) -> Vec<File> {
    let Ok(files) = JsFuture::from(promise).await else { return Vec::new() };
    js_sys::Array::from(&files).iter().map(JsCast::unchecked_into).collect()
}

pub fn has_folder(transfer: &DataTransfer) -> bool {
    let items = transfer.items();
    (0..items.length())
        .filter_map(|index| items.get(index)?.webkit_get_as_entry().ok()?)
        .any(|entry| entry.is_directory())
}

/// Also clears the picker, so that the same file can be chosen again.
pub fn picked(event: &web_sys::Event) -> Vec<File> {
    let Some(input) = event.target().and_then(|target| target.dyn_into::<web_sys::HtmlInputElement>().ok()) else {
        return Vec::new();
    };
    let files = listed(input.files());
    input.set_value("");
    files
}

pub fn carries_files(transfer: Option<DataTransfer>) -> bool {
    transfer.is_some_and(|transfer| transfer.types().includes(&"Files".into(), 0))
}

pub async fn load(file: &File) -> Result<Arc<StoredFile>, String> {
    check_size(&file.name(), file.size() as usize).map_err(|error| error.to_string())?;
    load_project(file).await
}

/// A project holds many files, and so may be larger than any one.
pub async fn load_project(file: &File) -> Result<Arc<StoredFile>, String> {
    if file.size() > f64::from(MAX_PROJECT_MB << 20) {
        return Err(format!("{}: a project’s limit is {MAX_PROJECT_MB} MB", file.name()));
    }
    let buffer = JsFuture::from(file.array_buffer())
        .await
        .map_err(|_| format!("{}: the browser could not read it", file.name()))?;
    Ok(StoredFile::new(&file.name(), js_sys::Uint8Array::new(&buffer).to_vec()))
}

pub fn blob(bytes: &[u8], media_type: &str) -> Option<Blob> {
    let options = BlobPropertyBag::new();
    options.set_type(media_type);
    Blob::new_with_u8_array_sequence_and_options(&js_sys::Array::of1(&js_sys::Uint8Array::from(bytes)), &options).ok()
}

pub fn download(name: &str, bytes: &[u8]) {
    // A specific type would make some browsers add an extension of their own.
    if let Some(blob) = blob(bytes, "application/octet-stream") {
        download_blob(name, &blob);
    }
}

pub fn download_blob(name: &str, blob: &Blob) -> Option<()> {
    let url = Url::create_object_url_with_blob(blob).ok()?;
    let link: HtmlAnchorElement = window().document()?.create_element("a").ok()?.unchecked_into();
    link.set_href(&url);
    link.set_download(name);
    link.click();
    spawn_local(async move {
        pause(KEEP_DOWNLOAD_MS).await;
        Url::revoke_object_url(&url).ok();
    });
    Some(())
}
