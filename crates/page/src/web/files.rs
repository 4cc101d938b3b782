//! Files in and out.

use super::browser::{pause, window};
use filterfit::import::check_size;
use filterfit::project::{MAX_PROJECT_MB, StoredFile};
use js_sys::Uint8Array;
use std::sync::Arc;
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::{JsFuture, spawn_local};
use web_sys::{Blob, BlobPropertyBag, DataTransfer, File, FileList, HtmlAnchorElement, Url};

/// It is copied within a frame.
const SLICE_BYTES: usize = 8 << 20;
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

/// A file whose bytes are being fetched, a slice at a time.
pub struct Loading {
    file: File,
    bytes: Vec<u8>,
}

impl Loading {
    pub fn new(file: &File) -> Result<Self, String> {
        check_size(&file.name(), file.size() as usize).map_err(|error| error.to_string())?;
        Self::of_project(file)
    }

    /// A project holds many files, and so may be larger than any one.
    pub fn of_project(file: &File) -> Result<Self, String> {
        if file.size() as usize > MAX_PROJECT_MB << 20 {
            return Err(format!("{}: a project’s limit is {MAX_PROJECT_MB} MB", file.name()));
        }
        let mut bytes = Vec::new();
        match bytes.try_reserve_exact(file.size() as usize) {
            Ok(()) => Ok(Self { file: file.clone(), bytes }),
            Err(_) => Err(format!("{}: the page has no memory left for it. Save your work, and reload.", file.name())),
        }
    }

    pub fn is_complete(&self) -> bool {
        self.bytes.len() as f64 >= self.file.size()
    }

    /// From 0 to 1.
    pub fn progress(&self) -> f64 {
        self.bytes.len() as f64 / self.file.size()
    }

    pub async fn fetch_more(&mut self) -> Result<(), String> {
        let unreadable = || format!("{}: the browser could not read it", self.file.name());
        let start = self.bytes.len();
        let slice =
            self.file.slice_with_f64_and_f64(start as f64, (start + SLICE_BYTES) as f64).map_err(|_| unreadable())?;
        let fetched = Uint8Array::new(&JsFuture::from(slice.array_buffer()).await.map_err(|_| unreadable())?);
        if fetched.length() == 0 {
            return Err(unreadable());
        }
        self.bytes.resize(start + fetched.length() as usize, 0);
        fetched.copy_to(&mut self.bytes[start..]);
        Ok(())
    }

    pub fn into_file(self) -> Arc<StoredFile> {
        StoredFile::new(&self.file.name(), self.bytes)
    }
}

pub async fn load(file: &File) -> Result<Arc<StoredFile>, String> {
    let mut loading = Loading::new(file)?;
    while !loading.is_complete() {
        loading.fetch_more().await?;
    }
    Ok(loading.into_file())
}

pub fn blob(bytes: &[u8], media_type: &str) -> Option<Blob> {
    let options = BlobPropertyBag::new();
    options.set_type(media_type);
    Blob::new_with_u8_array_sequence_and_options(&js_sys::Array::of1(&Uint8Array::from(bytes)), &options).ok()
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
