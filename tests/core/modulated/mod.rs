//! Models that read differently on each detector.

mod boost_pfc;
mod both_lines;
mod bridge;
mod doubts;
mod exact;
mod inverter;
mod saved;
mod spread_spectrum;

use crate::support::project;
use filterfit::analysis::Bench;
use filterfit::emc::Detector;
use filterfit::network::{Mode, Span};
use filterfit::project::Project;
use serde_json::{Value, json};

/// From the switch node to a line, in CM: 25 Ω of LISNs behind this heat sink.
const HEATSINK: &str = "24975ohm";
const CM_GAIN: f64 = 1e-3;

/// With no filter. `more` is laid over `model`.
fn bare(setup: Value, kind: &str, mut model: Value, more: Value) -> Project {
    model.as_object_mut().unwrap().extend(more.as_object().unwrap().clone());
    project(json!({ "format": 2, "setup": setup, "converter": { kind: model }, "filters": [{ "circuit": [] }] }), &[])
}

/// One level line over `span`.
fn listening(span: Span) -> Value {
    let segment = json!({ "from_hz": span.low_hz, "to_hz": span.high_hz, "from_dbuv": 60 });
    json!({ "lisn": "50ohm", "limit": { "segments": [segment] } })
}

/// From 325 V to 400 V. Its CM is the switch node's own spectrum.
fn pfc(setup: Value, more: Value) -> Project {
    let model = json!({
        "mains_peak_v": 325, "output_v": 400,
        "inductor": "200uH", "capacitor": "1uF", "heatsink": HEATSINK, "earth": "1000Mohm",
    });
    bare(setup, "boost_pfc", model, more)
}

/// The tunings, each with the RMS volts that `detector` reads of a mode with no filter.
fn levels_v(project: &Project, detector: Detector, mode: Mode) -> Vec<(f64, f64)> {
    let mut project = project.clone();
    project.set("/setup/detector", detector.key().into());
    let emission = &Bench::of(&project).unwrap().emission;
    emission.frequency_hz.iter().copied().zip(emission.volts[0][mode].as_ref().unwrap().iter().copied()).collect()
}

/// The highest average, quasi-peak and peak of the switch node, within the limit's range.
fn highest_v(project: &Project) -> [f64; 3] {
    Detector::ALL
        .map(|detector| levels_v(project, detector, Mode::Cm).iter().map(|level| level.1).fold(0.0, f64::max) / CM_GAIN)
}
