//! Three wires and earth.

mod checks;
mod circuits;
mod design;
mod exports;
mod fit;
mod inverter;
mod netlists;
mod parts;
mod scan_files;
mod scans;
pub mod six_ports;

use crate::support::project;
use filterfit::project::Project;
use serde_json::{Value, json};

/// Of format 2, on three phases, with a 50 µH LISN unless `document` has a set-up of its own.
pub fn on_three_phases(mut document: Value, files: &[(&str, &str)]) -> Project {
    document["format"] = 2.into();
    if document["setup"].is_null() {
        document["setup"] = json!({ "lisn": "50uH" });
    }
    document["setup"]["wiring"] = "three-phase".into();
    project(document, files)
}
