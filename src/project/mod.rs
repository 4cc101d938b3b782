//! The saved document, and its reading into specs. docs/project-format.md describes the keys.

pub mod chain;
mod document;
mod file_text;
mod files;
mod format;
mod link;
mod read;

pub use document::{LARGE_FILE_BYTES, MAX_PROJECT_MB, Project};
pub use file_text::FilesJson;
pub use files::{Files, ReadingJob, StoredFile};
pub use format::{NEWEST_FORMAT, is_absent};
pub use link::{from_fragment, to_fragment};
pub use read::{
    conductors_of, hints_of, read_equipment, read_filter, read_filter_at, read_filter_value, read_part, read_parts,
    select_trace, validate, wiring_of,
};
