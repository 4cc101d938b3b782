//! A project packed for a link's fragment: raw DEFLATE of its JSON, in URL-safe base64.

use super::{Problems, Project};
use base64::{Engine, engine::general_purpose::URL_SAFE_NO_PAD as BASE64};
use miniz_oxide::{deflate, inflate};

/// Browsers take more, but mail and chat programs cut such links short.
const MAX_LINK_CHARACTERS: usize = 32_000;
const MAX_UNPACKED_BYTES: usize = 16 << 20;

pub fn to_fragment(project: &Project) -> Result<String, String> {
    let json = project.to_json();
    let packed = (json.len() < 2 << 20).then(|| BASE64.encode(deflate::compress_to_vec(json.as_bytes(), 9)));
    packed.filter(|packed| packed.len() <= MAX_LINK_CHARACTERS).ok_or_else(|| {
        format!(
            "This project is too large for a link, whose limit is {MAX_LINK_CHARACTERS} characters. \
             Remove some filters or files, or send the saved project or an offline copy instead."
        )
    })
}

pub fn from_fragment(packed: &str) -> Result<Project, Problems> {
    let damaged = || Problems::at("", "the link is damaged, or was cut short");
    let bytes = BASE64.decode(packed).map_err(|_| damaged())?;
    let json =
        inflate::decompress_to_vec_with_limit(&bytes, MAX_UNPACKED_BYTES).map_err(|error| match error.status {
            inflate::TINFLStatus::HasMoreOutput => {
                Problems::at("", format!("the link unpacks to more than the limit of {} MB", MAX_UNPACKED_BYTES >> 20))
            }
            _ => damaged(),
        })?;
    Project::parse(std::str::from_utf8(&json).map_err(|_| damaged())?)
}
