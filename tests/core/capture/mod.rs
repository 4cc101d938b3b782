//! A capture in the place of a scan.

mod flaws;
mod lines;
mod transient;

use crate::support::{near, project, says};
use filterfit::analysis::{Evaluation, Outcome};
use filterfit::interface::analyse;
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

#[test]
fn an_own_limit_with_no_detector_gives_a_capture_no_firm_pass() {
    let text = of_modes(0.02, |time_s| [tone(1e-4, 300e3, 0.0, time_s), 0.0]);
    let mut project = captured(&text, own_limit("average", "dc"), no_filter());
    says(&analyse(&project, None).unwrap().warnings.join(" "), "the average detector’s reading, and no other line");
    project.set("/setup/detector", Value::Null);
    let results = analyse(&project, None).unwrap();
    says(&results.warnings.join(" "), "Your limit names no detector");
    assert!(results.filters[0].verdict == Outcome::ProbablyPasses && results.filters[0].other_line.is_none());
}

#[test]
fn a_capture_gives_the_margin_to_the_other_line() {
    // A steady 80 dBµV, where the quasi-peak limit of class B has fallen from 66 dBµV by 10·log 2 / log(500/150).
    let text = of_modes(0.02, |time_s| [tone(1e-2, 300e3, 0.0, time_s), 0.0]);
    let project = captured(&text, json!({ "lisn": "50ohm", "limit": "cispr32-b", "wiring": "dc" }), no_filter());
    let other = analyse(&project, None).unwrap().filters.remove(0).other_line.unwrap();
    assert_eq!(other.detector.key(), "quasi-peak");
    near(other.margin_db, 60.24 - 80.0, 0.5);
}
