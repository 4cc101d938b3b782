//! A project's files as JSON: each as its text, or else as base64.

use super::files::{Files, StoredFile};
use base64::{Engine, engine::general_purpose::STANDARD as BASE64};
use serde::ser::{Serialize, Serializer};
use serde_json::Value;
use std::sync::Arc;

/// A few milliseconds' work. Base64 joins without padding only in multiples of three.
const PIECE_BYTES: usize = 3 << 18;
/// UTF-16 shows its zero bytes from the start.
const BYTES_LOOKED_AT: usize = 256;

/// UTF-16 may pass for UTF-8, but JSON would take six characters for each of its zeros.
fn text_of(file: &StoredFile) -> Option<&str> {
    let has_zeros = file.bytes.iter().take(BYTES_LOOKED_AT).any(|&byte| byte == 0);
    std::str::from_utf8(&file.bytes).ok().filter(|_| !has_zeros)
}

#[derive(serde::Serialize)]
#[serde(rename_all = "lowercase")]
enum Entry<'a> {
    Text(&'a str),
    Base64(String),
}

/// The value of the key "files", written with no copy of any text.
pub(super) struct FileEntries<'a>(pub &'a Files);

impl Serialize for FileEntries<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.0.iter().map(|(name, file)| {
            (name, text_of(file).map_or_else(|| Entry::Base64(BASE64.encode(&file.bytes)), Entry::Text))
        }))
    }
}

/// The same value in short pieces, so that a long capture does not hold up the page. No "<" stands in them.
pub struct FilesJson {
    /// The next one is the last.
    waiting: Vec<Arc<StoredFile>>,
    open: Option<OpenFile>,
    has_begun: bool,
    has_ended: bool,
}

struct OpenFile {
    file: Arc<StoredFile>,
    is_text: bool,
    bytes_written: usize,
}

fn quoted(text: &str) -> String {
    Value::from(text).to_string().replace('<', "\\u003c")
}

impl OpenFile {
    /// `None` at the file's end.
    fn next_piece(&mut self) -> Option<String> {
        let rest = Some(&self.file.bytes[self.bytes_written..]).filter(|rest| !rest.is_empty())?;
        let mut length = rest.len().min(PIECE_BYTES);
        let is_within_character = |byte: &u8| byte & 0xC0 == 0x80;
        while self.is_text && rest.get(length).is_some_and(is_within_character) {
            length += 1;
        }
        self.bytes_written += length;
        if !self.is_text {
            return Some(BASE64.encode(&rest[..length]));
        }
        let text = quoted(std::str::from_utf8(&rest[..length]).unwrap_or_default());
        Some(text[1..text.len() - 1].into())
    }
}

impl FilesJson {
    pub fn new(files: &Files) -> Self {
        Self { waiting: files.values().rev().cloned().collect(), open: None, has_begun: false, has_ended: false }
    }
}

impl Iterator for FilesJson {
    type Item = String;

    fn next(&mut self) -> Option<String> {
        if let Some(piece) = self.open.as_mut().and_then(OpenFile::next_piece) {
            return Some(piece);
        }
        if self.has_ended {
            return None;
        }
        let before = if std::mem::replace(&mut self.has_begun, true) { "\"}" } else { "{" };
        let comma = if self.open.take().is_some() { "," } else { "" };
        let Some(file) = self.waiting.pop() else {
            self.has_ended = true;
            return Some(format!("{before}}}"));
        };
        let is_text = text_of(&file).is_some();
        let start =
            format!("{before}{comma}{}:{{\"{}\":\"", quoted(&file.name), if is_text { "text" } else { "base64" });
        self.open = Some(OpenFile { file, is_text, bytes_written: 0 });
        Some(start)
    }
}
