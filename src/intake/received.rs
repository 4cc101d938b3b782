//! The first look at files that have just arrived.

use super::names::{Words, stem};
use crate::import::{
    Hints, ReadError, Reading, Trace, TraceKind, guess_quantity, is_parts_list, is_pdf, is_picture, is_unsymmetrical,
};
use crate::project::{LARGE_FILE_BYTES, StoredFile};
use crate::sorting::Sort;
use std::sync::Arc;

/// A folder may hold hundreds of unreadable files, and the first few show what is wrong.
const MAX_REFUSALS_LISTED: usize = 5;
const ZIP_SIGNATURE: &[u8] = b"PK";
const BYTE_ORDER_MARK: &[u8] = b"\xEF\xBB\xBF";

/// What a file that comes by itself is taken for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LoneFile {
    Project,
    /// A PDF or a picture.
    Datasheet,
    PartsList,
    Data,
}

impl LoneFile {
    pub fn of(file: &StoredFile) -> Self {
        let start = file.bytes.strip_prefix(BYTE_ORDER_MARK).unwrap_or(&file.bytes).trim_ascii_start();
        if start.starts_with(b"{") || has_project_name(&file.name) {
            Self::Project
        } else if is_picture(&file.bytes) || is_pdf(&file.bytes) {
            Self::Datasheet
        } else if may_be_parts_list(&file.bytes) && is_parts_list(&file.name, &file.bytes) {
            Self::PartsList
        } else {
            Self::Data
        }
    }
}

/// Looking for a list's headings in a long capture would hold up the page. A workbook may be large for its pictures.
fn may_be_parts_list(bytes: &[u8]) -> bool {
    bytes.len() <= LARGE_FILE_BYTES || bytes.starts_with(ZIP_SIGNATURE)
}

pub fn has_project_name(file_name: &str) -> bool {
    file_name.to_lowercase().ends_with(".json")
}

pub fn pasted_file(cells: String) -> Arc<StoredFile> {
    StoredFile::new("pasted.txt", cells.into_bytes())
}

/// Of files chosen together for one field, puts the one with the magnitudes first.
pub fn phase_files_last(files: &mut [Arc<StoredFile>]) {
    files.order_by_key(|file| file.name.to_lowercase().contains("phase"));
}

/// A file, and what it holds before any question is answered.
#[derive(Clone)]
pub struct ReadFile {
    pub file: Arc<StoredFile>,
    pub reading: Arc<Reading>,
}

impl ReadFile {
    pub fn new(file: Arc<StoredFile>) -> Result<Self, ReadError> {
        Ok(Self { reading: file.reading(Hints::default())?, file })
    }

    /// Whether it holds a filter's loss, and only the one that stands for neither mode.
    pub fn is_unsymmetrical(&self) -> bool {
        let Self { file, reading } = self;
        let is_mixed = |trace: &Trace| is_unsymmetrical(&file.name, &trace.name);
        let is_loss = match reading.ports() {
            0 => {
                matches!(guess_quantity(reading, &Words::of(stem(&file.name)).0), TraceKind::Loss | TraceKind::Unknown)
            }
            ports => ports == 2,
        };
        is_loss && !reading.traces.is_empty() && reading.traces.iter().all(is_mixed)
    }

    pub fn summary(&self) -> String {
        if self.is_unsymmetrical() {
            return "an unsymmetrical curve, which mixes DM and CM and can stand for neither".into();
        }
        match &self.reading.waveforms[..] {
            [] => {}
            [only] => return only.summary(),
            several => return format!("{}, {} channels", several[0].summary(), several.len()),
        }
        if let Some(network) = &self.reading.network
            && self.reading.ports() > 1
        {
            return network.summary();
        }
        if self.reading.is_limit_file {
            return match &self.reading.limit_lines[..] {
                [] => "a limit file, but with no upper limit in known units".into(),
                [only] => format!("a limit line: {}", only.name),
                several => format!("{} limit lines", several.len()),
            };
        }
        match self.reading.traces.first() {
            Some(trace) if self.reading.questions.is_empty() => trace.summary(),
            trace => {
                let points = trace.map_or(0, |trace| trace.frequency_hz.len());
                format!("{points} points; you will be asked how to read it")
            }
        }
    }
}

/// Files that have no place yet.
#[derive(Clone, Default)]
pub struct Batch {
    pub read: Vec<ReadFile>,
    pub refusals: Vec<String>,
}

impl Batch {
    pub fn add(&mut self, file: Arc<StoredFile>) {
        match ReadFile::new(file) {
            Ok(read) => self.read.push(read),
            Err(error) => self.refusals.push(error.to_string()),
        }
    }
}

/// One line for each refusal, up to a few.
pub fn list_refusals(refusals: &[String]) -> String {
    let (listed, others) = refusals.split_at(refusals.len().min(MAX_REFUSALS_LISTED));
    let mut text = listed.join("\n");
    if !others.is_empty() {
        text += &format!("\n… and {} more files were refused.", others.len());
    }
    text
}
