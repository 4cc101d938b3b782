//! A measured converter's sets of scans. Each set was taken behind one filter, or behind none.

use super::role::FileRole;
use crate::network::Mode;
use crate::project::{Project, conductors_of};
use serde_json::{Value, json};

/// It holds the first set itself.
pub const MEASURED: &str = "/converter/measured";
pub const FITTED: &str = "/converter/measured/fitted";
pub const MORE_SCANS: &str = "/converter/measured/more_scans";
/// The scans of one set, as paths within it.
pub const SCAN_KEYS: [&str; 6] = ["dm/noise", "cm/noise", "line", "neutral", "line_2", "line_3"];

/// The set that a dropped scan joins.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum ScanOwner {
    #[default]
    First,
    /// An index into `more_scans`.
    Entry(usize),
    /// A new entry, with the first set's filter until the user says what was changed.
    Another,
    /// A new entry, with a copy of the selected filter.
    WithSelectedFilter,
}

impl ScanOwner {
    /// Those that wait for a file come first.
    pub fn open_in(project: &Project) -> Vec<Self> {
        let mut sets: Vec<Self> = waiting_entries(project).into_iter().map(Self::Entry).collect();
        sets.push(Self::First);
        if is_known_by_scans(project) {
            sets.push(Self::Another);
            if project.selected < project.filters.len() {
                sets.push(Self::WithSelectedFilter);
            }
            let entries = (0..entry_count(project)).map(Self::Entry);
            let filled: Vec<Self> = entries.filter(|entry| !sets.contains(entry)).collect();
            sets.extend(filled);
        }
        sets
    }

    pub fn label(self, project: &Project) -> String {
        match self {
            Self::First => "The first scan".into(),
            Self::Entry(index) if has_scan(project.get(&entry_path(index))) => {
                format!("Part of scan {}", entry_number(index))
            }
            Self::Entry(index) => format!("The file that scan {} waits for", entry_number(index)),
            Self::Another => "Another scan of this converter".into(),
            Self::WithSelectedFilter => format!("A scan with “{}” in place", project.filter_name(project.selected)),
        }
    }

    /// The set that a scan's key is in.
    pub(super) fn of_key(path: &str) -> Self {
        let index = path.strip_prefix(MORE_SCANS).and_then(|rest| rest.split('/').nth(1)?.parse().ok());
        index.map_or(Self::First, Self::Entry)
    }

    pub(super) fn is_new(self) -> bool {
        matches!(self, Self::Another | Self::WithSelectedFilter)
    }
}

pub fn entry_path(index: usize) -> String {
    format!("{MORE_SCANS}/{index}")
}

/// As the user counts: the first set is scan 1.
pub fn entry_number(index: usize) -> usize {
    index + 2
}

pub fn entry_count(project: &Project) -> usize {
    project.get(MORE_SCANS).as_array().map_or(0, Vec::len)
}

pub fn has_scan(set: &Value) -> bool {
    SCAN_KEYS.iter().any(|key| set.pointer(&format!("/{key}/file")).is_some())
}

pub fn is_known_by_scans(project: &Project) -> bool {
    has_scan(project.get(MEASURED))
}

/// Whether the set is for DM and CM scans, with or without their files.
pub fn is_by_mode(set: &Value) -> bool {
    Mode::BOTH.iter().any(|mode| !set[mode.key()]["noise"].is_null())
}

/// None waits ahead of the first set.
pub(super) fn waiting_entries(project: &Project) -> Vec<usize> {
    let is_waiting = |&index: &usize| is_known_by_scans(project) && !has_scan(project.get(&entry_path(index)));
    (0..entry_count(project)).filter(is_waiting).collect()
}

/// What a scan whose name tells nothing is likely to be in that entry, best first.
pub(super) fn awaited_roles(project: &Project, index: usize) -> Vec<FileRole> {
    let entry = project.get(&entry_path(index));
    if is_by_mode(entry) {
        Mode::BOTH.map(FileRole::Noise).into()
    } else if entry["fitted"] == *project.get(FITTED) {
        unscanned_lines_first(project)
    } else {
        FileRole::lines(conductors_of(project)).into()
    }
}

/// Every line, from the first that the first set has no scan of. Where it has all, from the second.
pub(super) fn unscanned_lines_first(project: &Project) -> Vec<FileRole> {
    let mut lines = FileRole::lines(conductors_of(project)).to_vec();
    let is_unscanned =
        |role: &FileRole| role.line_key().is_some_and(|key| !project.get(MEASURED)[key]["file"].is_string());
    let first = lines.iter().position(is_unscanned).unwrap_or(1);
    lines.rotate_left(first);
    lines
}

/// Adds an entry with no file yet, and returns its index. A null `fitted` is no filter.
pub fn add_entry(project: &mut Project, fitted: Value) -> usize {
    let mut entries = project.get(MORE_SCANS).as_array().cloned().unwrap_or_default();
    let index = entries.len();
    entries.push(if fitted.is_null() { json!({}) } else { json!({ "fitted": fitted }) });
    project.set(MORE_SCANS, entries.into());
    index
}
