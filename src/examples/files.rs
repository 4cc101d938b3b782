//! What the examples' files are computed with.

use crate::emc::Circuit;
use crate::network::Span;
use crate::project::{Project, StoredFile, read_filter};
use crate::spec::Problems;
use crate::units::plain;
use serde_json::{Value, json};
use std::sync::Arc;

pub const COMPUTED: &str = "Computed from an assumed circuit for a FilterFit example; not a measurement";

pub fn circuit_of(stages: Value) -> Result<Arc<Circuit>, Problems> {
    let project = Project::from_value(json!({ "filters": [{ "circuit": stages }] }))?;
    Ok(read_filter(&project, 0)?.nominal().circuit.unwrap_or_default())
}

pub fn sweep() -> Vec<f64> {
    Span::new(10e3, 30e6).log_grid(60.0).into_iter().map(|hz| plain(hz, 5).parse().unwrap_or(hz)).collect()
}

pub fn attach(project: &mut Project, name: &str, text: String) -> Value {
    json!({ "file": project.add_file(&StoredFile::new(name, text.into_bytes())) })
}

pub fn table(headings: &str, frequency_hz: &[f64], cells: &dyn Fn(usize, f64) -> String) -> String {
    let rows: String =
        frequency_hz.iter().enumerate().map(|(index, &hz)| format!("{hz},{}\n", cells(index, hz))).collect();
    format!("# {COMPUTED}\nFrequency (Hz),{headings}\n{rows}")
}
