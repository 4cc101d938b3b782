//! What the receiver hears at the edges of a limit, and the limits' own details.

use crate::support::*;
use filterfit::analysis::{Evaluation, Outcome};
use filterfit::project::Project;
use serde_json::{Value, json};
use std::f64::consts::{PI, SQRT_2, TAU};

const FARAD: f64 = 10e-6;

/// A square wave of current into a capacitor, with no filter and next to no CM noise.
fn square_wave(switching_hz: f64, amperes: f64, limit: Value) -> Project {
    let converter = json!({ "switching": {
        "voltage_v": 0.01, "switching_hz": switching_hz, "duty": 0.5, "edge_s": 1e-9, "current_a": amperes,
        "capacitor": format!("{FARAD:e}F + 0.001mohm"), "heatsink": "0.001pF", "earth": "1uF + 1mohm",
    } });
    let setup = json!({ "lisn": "50ohm", "limit": limit });
    project(json!({ "converter": converter, "setup": setup, "filters": [{ "circuit": [] }] }), &[])
}

/// RMS, on one line, for each ampere.
fn harmonic_volts(switching_hz: f64, order: f64) -> f64 {
    SQRT_2 / (PI * order) / (TAU * order * switching_hz * FARAD) / 2.0
}

/// A Gaussian filter that is 6 dB down 4.5 kHz off tune.
fn skirt_db(detuning_hz: f64) -> f64 {
    db(2.0) * (detuning_hz / 4500.0).powi(2)
}

fn level_at(evaluation: &Evaluation, hz: f64) -> f64 {
    let index = evaluation.bench.emission.frequency_hz.iter().position(|&tuned_hz| tuned_hz == hz).unwrap();
    evaluation.levels().total[index]
}

#[test]
fn a_harmonic_just_outside_a_range_is_heard_at_its_edge() {
    for (switching_hz, limit, edge_hz, limit_dbuv) in
        [(145e3, "cispr32-b", 150e3, 56.0), (301e3, "cispr25-5", 300e3, 50.0), (528e3, "cispr25-5", 530e3, 34.0)]
    {
        let heard_dbuv = db(harmonic_volts(switching_hz, 1.0) * 1e6) - skirt_db(switching_hz - edge_hz);
        let amperes = 10f64.powf((limit_dbuv + 1.0 - heard_dbuv) / 20.0);
        let analysis = analysed(&square_wave(switching_hz, amperes, limit.into()), &[]);
        let margin = analysis.evaluation.deciding().unwrap();
        near(margin.db, -1.0, 0.02);
        assert_eq!((margin.hz, analysis.findings.outcome), (edge_hz, Outcome::Fails));
    }
}

#[test]
fn a_harmonic_just_above_a_step_up_is_heard_below_it() {
    // Class B's average line steps from 46 up to 50 dBµV at 5 MHz.
    let margin = evaluate(&square_wave(5.001e6, 1.0, "cispr32-b".into()), &[]).deciding().unwrap();
    near(margin.db, 46.0 - db(harmonic_volts(5.001e6, 1.0) * 1e6) + skirt_db(1e3), 0.02);
    assert_eq!(margin.hz, 5e6);
}

#[test]
fn the_sum_of_close_harmonics_does_not_reach_across_a_gap() {
    let segment = |from_hz: f64, to_hz: f64| json!({ "from_hz": from_hz, "to_hz": to_hz, "from_dbuv": 60 });
    let level =
        |segments: Value| level_at(&evaluate(&square_wave(2e3, 1.0, json!({ "segments": segments })), &[]), 530e3);
    let after_a_gap = level(json!([segment(150e3, 300e3), segment(530e3, 1800e3)]));
    near(after_a_gap, level(json!([segment(150e3, 1800e3)])), 1e-9);
    // Of the harmonics within 4.5 kHz, those of odd order: 526, 530 and 534 kHz.
    let volts: f64 = [263.0, 265.0, 267.0].map(|order| harmonic_volts(2e3, order)).iter().sum();
    near(after_a_gap, db(volts * 1e6), 0.05);
}

#[test]
fn the_household_average_limit_starts_at_59_dbuv() {
    let scan = behind_pad(&stepped(FINE_STEP_HZ, "Average (dBuV)", "60"));
    let analysis = analysed_with(scan, &[("/setup/limit", "cispr14-1".into())]);
    near(analysis.evaluation.bench.emission.limit_dbuv[0], 59.0, 1e-9);
}

#[test]
fn a_set_up_that_names_no_lisn_has_its_limits() {
    let mut project = square_wave(200e3, 1.0, "cispr25-5".into());
    let mut margin_with = |lisn: Value| {
        project.set("/converter/switching/capacitor", "10ohm".into());
        project.set("/setup/lisn", lisn);
        level_at(&evaluate(&project, &[]), 200e3)
    };
    assert_eq!(margin_with(Value::Null), margin_with("5uH".into()));
    assert!(margin_with(Value::Null) < margin_with("50uH".into()) - 1.0);
}
