//! What a file that is in the project was read as.

use super::target::Wanted;
use crate::emc::Detector;
use crate::import::{Reading, Trace, companion};
use crate::project::{Files, hints_of, select_trace};
use serde_json::Value;

#[derive(Clone, Debug, PartialEq)]
pub struct FileDescription {
    pub name: String,
    /// Empty if the file cannot serve.
    pub summary: String,
    pub warnings: Vec<String>,
}

impl FileDescription {
    /// `reference` is the value of the key that names the file.
    pub fn new(files: &Files, reference: &Value, wanted: Wanted) -> Self {
        let name = reference["file"].as_str().unwrap_or_default();
        let mut description = Self { name: name.into(), summary: String::new(), warnings: Vec::new() };
        let Some(file) = files.get(name) else { return description };
        let Ok(reading) = file.reading(hints_of(reference)) else { return description };
        let summary = match wanted {
            Wanted::Curve(kind) => {
                select_trace(files, reference, kind).ok().map(|trace| summary_of(trace, reference, &reading))
            }
            Wanted::Network => reading.network.as_ref().map(|network| network.summary()),
            Wanted::Waveform | Wanted::LimitLine(_) => None,
        };
        description.summary = summary.unwrap_or_default();
        description.warnings = reading.warnings.clone();
        description
    }
}

/// Where no trace is named, the limit's detector picks one.
fn summary_of(trace: Trace, reference: &Value, reading: &Reading) -> String {
    let has_other = |detector| Some(detector) != trace.detector && companion(reading, &trace, detector).is_some();
    if reference["trace"].is_null() && reference["unit"].is_null() && Detector::ALL.into_iter().any(has_other) {
        return format!("{}, by several detectors", Trace { detector: None, ..trace }.summary());
    }
    trace.summary()
}
