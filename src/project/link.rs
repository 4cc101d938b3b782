//! A project packed for a link's fragment: raw DEFLATE of its JSON, in URL-safe base64.

use super::document::Project;
use crate::spec::Problems;
use base64::{Engine, engine::general_purpose::URL_SAFE_NO_PAD as BASE64};
use flate2::Compression;
use flate2::bufread::{DeflateDecoder, DeflateEncoder};
use std::io::Read;

/// Browsers take more, but mail and chat programs cut such links short.
const MAX_LINK_CHARACTERS: usize = 32_000;
/// No project of more than this packs into a link, so none is tried.
const MAX_PACKED_BYTES: usize = 2 << 20;
const MAX_UNPACKED_BYTES: usize = 16 << 20;

pub fn to_fragment(project: &Project) -> Result<String, String> {
    let json = (project.file_bytes() < MAX_PACKED_BYTES).then(|| project.to_json());
    let mut bytes = Vec::new();
    let is_packed = json.is_some_and(|json| {
        json.len() < MAX_PACKED_BYTES
            && DeflateEncoder::new(json.as_bytes(), Compression::best()).read_to_end(&mut bytes).is_ok()
    });
    let packed = BASE64.encode(bytes);
    if is_packed && packed.len() <= MAX_LINK_CHARACTERS {
        return Ok(packed);
    }
    Err(format!(
        "This project is too large for a link, whose limit is {MAX_LINK_CHARACTERS} characters. \
             Remove some filters or files, or send the saved project or an offline copy instead."
    ))
}

pub fn from_fragment(packed: &str) -> Result<Project, Problems> {
    let damaged = || Problems::at("", "the link is damaged, or was cut short");
    let bytes = BASE64.decode(packed).map_err(|_| damaged())?;
    let mut json = Vec::new();
    DeflateDecoder::new(&bytes[..])
        .take(MAX_UNPACKED_BYTES as u64 + 1)
        .read_to_end(&mut json)
        .map_err(|_| damaged())?;
    if json.len() > MAX_UNPACKED_BYTES {
        let message = format!("the link unpacks to more than the limit of {} MB", MAX_UNPACKED_BYTES >> 20);
        return Err(Problems::at("", message));
    }
    Project::parse(std::str::from_utf8(&json).map_err(|_| damaged())?)
}
