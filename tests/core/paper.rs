//! The paper's equations, on values simple enough to work by hand.

use crate::support::*;
use filterfit::analysis::{Analysis, Evaluation};
use serde_json::{Value, json};
use std::f64::consts::{PI, SQRT_2, TAU};
use std::sync::Arc;

fn harmonic_rms(mains_peak: f64, order: f64) -> f64 {
    (4.0 / PI * mains_peak * 400.0 - mains_peak * mains_peak).sqrt() / order / SQRT_2
}

fn with_boost(change: &dyn Fn(&mut Value)) -> Arc<Evaluation> {
    boost_analysis(change).evaluation.clone()
}

fn boost_analysis(change: &dyn Fn(&mut Value)) -> Arc<Analysis> {
    let mut converter = boost();
    change(&mut converter["boost_pfc"]);
    analysed(&project(json!({ "converter": converter }), &[]), &[500e3])
}

#[test]
fn a_line_carries_half_of_the_dm_loop_and_all_of_cm() {
    let evaluation = with_boost(&|model| {
        for (key, value) in
            [("inductor", "50ohm"), ("capacitor", "100ohm"), ("heatsink", "990ohm"), ("earth", "1e15ohm")]
        {
            model[key] = value.into();
        }
    });
    let levels = evaluation.bench.unfiltered_dbuv();
    near(levels.dm[2], db(harmonic_rms(325.0, 3.0) * 0.5 / 2.0) + 120.0, 1e-9);
    near(levels.cm[2], db(harmonic_rms(325.0, 3.0) * 25.0 / 1015.0) + 120.0, 1e-9);
    near(evaluation.bench.emission.required_db(&levels.dm)[2], levels.dm[2] - 46.0 + db(2.0), 1e-9);
    assert_eq!(levels.dm.len(), 60);
}

#[test]
fn the_earth_capacitance_is_the_total_less_the_heat_sinks() {
    let evaluation = with_boost(&|model| {
        (model["earth"], model["earth_total"], model["heatsink"]) = (Value::Null, "3nF".into(), "1nF".into());
    });
    let omega = TAU * 500e3;
    let expected = harmonic_rms(325.0, 1.0) * omega * 1e-9 / (omega * 3e-9).hypot(1.0 / 25.0);
    near(evaluation.bench.unfiltered_dbuv().cm[0], db(expected) + 120.0, 1e-9);
}

#[test]
fn the_worst_operating_point_decides_and_its_load_is_reflected_by_the_duty_squared() {
    let analysis = boost_analysis(&|model| {
        (model["inductor"], model["capacitor"], model["output_capacitor"]) =
            ("20ohm".into(), "1e15ohm".into(), "1e15ohm".into());
        model["operating_points"] = json!([{ "mains_peak_v": 100, "power_w": 50, "diode_duty": 0.5 }, { "name": "loud", "mains_peak_v": 200, "power_w": 500 }]);
    });
    let evaluation = &analysis.evaluation;
    let source_ohm = 20.0 + 0.25 * 400.0 * 400.0 / 500.0;
    assert_eq!(evaluation.operating_point(), 1);
    near(evaluation.curves().dm.source[0].magnitude(), source_ohm, 1e-6);
    near(
        evaluation.levels().modes.dm[0],
        db(harmonic_rms(200.0, 1.0) * 100.0 / (100.0 + source_ohm) / 2.0) + 120.0,
        1e-6,
    );
    says(&words(&analysis), "worst operating point is loud");
}

fn with_filter(dm: Value, cm: Value) -> Arc<Evaluation> {
    let converter = json!({ "measured": { "dm": { "impedance": "2ohm" }, "cm": { "impedance": "75ohm" } } });
    let files = [("60.csv", &flat("Loss (dB)", "60")[..]), ("45.csv", &flat("Loss (dB)", "45"))];
    evaluate(&project(json!({ "converter": converter, "filters": [{ "dm": dm, "cm": cm }] }), &files), &[1e6])
}

#[test]
fn the_multipliers_follow_equations_36_to_39() {
    let sheet = |side: Value| json!({ "datasheet": { "loss_50": { "file": "60.csv" }, "input_impedance": "10ohm", "mains_side": side } });
    for (side, c_dm, c_cm) in [(json!("capacitor"), 1.0, 1.0), (json!("inductor"), 2.0, 0.5), (json!(1.5), 1.5, 1.5)] {
        let evaluation = with_filter(sheet(side.clone()), sheet(side));
        let curves = evaluation.curves();
        near(curves.dm.filter_multiplier[0], db(2.0 / c_dm * 10.0 / 60.0), 1e-9);
        near(curves.dm.interface_multiplier[0], db(100.0 / 102.0 * 12.0 / 10.0), 1e-9);
        near(curves.cm.loss[0], 60.0 + db(2.0 / c_cm * 10.0 / 60.0 * 25.0 / 100.0 * 85.0 / 10.0), 1e-9);
        near(curves.dm.high[0] - curves.dm.low[0], db(2.0), 0.01);
    }
}

#[test]
fn an_output_impedance_replaces_the_guess_and_closes_the_band() {
    let sheet = json!({ "datasheet": { "loss_50": { "file": "60.csv" }, "input_impedance": "10ohm", "output_impedance": "50ohm", "mains_side": "capacitor" } });
    let evaluation = with_filter(sheet, Value::Null);
    let curves = &evaluation.curves().dm;
    near(curves.filter_multiplier[0], db(2.0 / ((100.0 / 150.0) / 0.5) * 10.0 / 60.0), 1e-9);
    near(curves.high[0], curves.low[0], 0.001);
}

#[test]
fn the_fixtures_own_loss_depends_on_what_was_recorded() {
    for (recorded, dm_db, cm_db) in
        [("generator", 11.0, 17.0), ("s21", 17.02, 23.02), ("through", 15.0, 15.0), ("attenuation", 60.0, 60.0)]
    {
        let fixture = json!({ "fixture": { "attenuation": { "file": "60.csv" }, "recorded": recorded, "through": { "file": "45.csv" }, "input_impedance": "10ohm" } });
        let evaluation = with_filter(fixture.clone(), fixture);
        near(evaluation.curves().dm.loss[0], dm_db + db(100.0 / 102.0 * 12.0 / 10.0), 0.001);
        near(evaluation.curves().cm.attenuation[0], cm_db, 0.001);
    }
}

#[test]
fn complex_spectra_separate_into_half_their_difference_and_half_their_sum() {
    let converter =
        json!({ "measured": { "line": { "file": "l.csv" }, "neutral": { "file": "n.csv" }, "correction_db": 10 } });
    let files =
        [("l.csv", &flat("Level (mV),Phase (deg)", "3,30")[..]), ("n.csv", &flat("Level (mV),Phase (deg)", "1,-150"))];
    let evaluation = evaluate(&project(json!({ "converter": converter }), &files), &[]);
    near(evaluation.bench.unfiltered_dbuv().dm[3], db(2000.0) + 10.0, 1e-9);
    near(evaluation.bench.unfiltered_dbuv().cm[3], db(1000.0) + 10.0, 1e-9);
}

#[test]
fn a_measured_lisn_is_doubled_for_dm_and_halved_for_cm() {
    let document = json!({ "setup": { "lisn": { "impedance": { "file": "lisn.csv" } } }, "converter": boost() });
    let evaluation = evaluate(&project(document, &[("lisn.csv", &flat("R (ohm),X (ohm)", "30,40"))]), &[1e6]);
    near(evaluation.curves().dm.load[0].im, 80.0, 1e-9);
    near(evaluation.curves().cm.load[0].re, 15.0, 1e-9);
}

#[test]
fn harmonics_within_a_receiver_bandwidth_add() {
    let evaluation = with_boost(&|model| {
        (model["switching_hz"], model["heatsink"], model["earth"]) = (4e3.into(), "975ohm".into(), "1e15ohm".into())
    });
    let index = evaluation.bench.emission.frequency_hz.iter().position(|&hz| hz == 400e3).unwrap();
    let expected: f64 = [99.0, 100.0, 101.0].map(|order| harmonic_rms(325.0, order) / 40.0).iter().sum();
    near(evaluation.bench.unfiltered_dbuv().cm[index], db(expected) + 120.0, 1e-6);
}

#[test]
fn the_manual_names_the_function_under_each_equation() {
    let manual = include_str!("../../docs/method.md");
    let rows: Vec<Vec<&str>> = (manual.lines().filter(|line| line.starts_with("| (")))
        .map(|line| line.split('|').map(|cell| cell.trim_matches([' ', '`'])).collect())
        .collect();
    assert!(rows.len() > 10);
    for row in rows {
        let [_, equations, _, file, function, _] = row[..] else { panic!("{row:?}") };
        let source = std::fs::read_to_string(format!("{}/src/emc/{file}", env!("CARGO_MANIFEST_DIR"))).unwrap();
        let name = function.rsplit("::").next().unwrap();
        let is_documented = source.match_indices(&format!("fn {name}(")).any(|(at, _)| {
            let above = source[..at].rsplit("\n\n").next().unwrap();
            equations.split(", ").all(|equation| above.contains(equation))
        });
        assert!(is_documented, "{equations} does not stand above {function} in {file}");
    }
}
