//! A capture in the place of a scan.

mod flaws;
mod lines;
mod transient;

use crate::support::project;
use filterfit::analysis::Evaluation;
use filterfit::project::Project;
use serde_json::{Value, json};
use std::f64::consts::{SQRT_2, TAU};
use std::fmt::Write;

/// It shows up to 800 kHz.
const SAMPLE_HZ: f64 = 2e6;

fn tone(rms_v: f64, hz: f64, radians: f64, time_s: f64) -> f64 {
    SQRT_2 * rms_v * (TAU * hz * time_s + radians).sin()
}

/// `lines` gives the line's and the neutral's volts.
fn recorded(seconds: f64, mut lines: impl FnMut(f64) -> [f64; 2]) -> String {
    let mut text = String::from("Time (s),CH1 (V),CH2 (V)\n");
    for index in 0..(seconds * SAMPLE_HZ) as usize {
        let time_s = index as f64 / SAMPLE_HZ;
        let [line, neutral] = lines(time_s);
        writeln!(text, "{time_s:e},{line:.7e},{neutral:.7e}").unwrap();
    }
    text
}

/// `modes` gives DM and CM.
fn of_modes(seconds: f64, mut modes: impl FnMut(f64) -> [f64; 2]) -> String {
    recorded(seconds, |time_s| {
        let [dm, cm] = modes(time_s);
        [cm + dm, cm - dm]
    })
}

/// 60 dBµV from 150 to 700 kHz.
fn own_limit(detector: &str, wiring: &str) -> Value {
    let limit = json!({ "name": "Flat", "segments": [{ "from_hz": 150e3, "to_hz": 700e3, "from_dbuv": 60 }] });
    json!({ "lisn": "50ohm", "limit": limit, "detector": detector, "wiring": wiring, "design_margin_db": 0 })
}

/// Each mode's source is matched to its load: 100 Ω for DM, and 25 Ω for CM.
fn captured(text: &str, setup: Value, filter: Value) -> Project {
    let measured = json!({
        "dm": { "impedance": "100ohm" }, "cm": { "impedance": "25ohm" },
        "line": { "file": "scope.csv", "trace": 1 }, "neutral": { "file": "scope.csv", "trace": 2 },
    });
    let document = json!({ "format": 2, "setup": setup, "converter": { "measured": measured }, "filters": [filter] });
    project(document, &[("scope.csv", text)])
}

fn no_filter() -> Value {
    json!({ "chain": [] })
}

/// The highest of the total within 5 kHz.
fn level_near(evaluation: &Evaluation, hz: f64) -> f64 {
    let points = evaluation.bench.emission.frequency_hz.iter().zip(evaluation.levels().total.iter());
    points.filter(|(own_hz, _)| (*own_hz - hz).abs() < 5e3).map(|(_, &dbuv)| dbuv).fold(f64::NAN, f64::max)
}
