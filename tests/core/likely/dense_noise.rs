//! The few frequencies that the trials look at must not miss the one that decides.

use crate::support::*;
use filterfit::analysis::likely::Conflict;
use filterfit::analysis::{Analysis, Outcome};
use serde_json::{Value, json};
use std::sync::Arc;

fn scan(dbuv: impl Fn(f64) -> f64) -> String {
    let rows = (0..=6633).map(|step| 150e3 + FINE_STEP_HZ * f64::from(step)).map(|hz| format!("{hz},{}\n", dbuv(hz)));
    format!("Frequency (Hz),Average (dBuV)\n{}", rows.collect::<String>())
}

fn x(farad: &str) -> Value {
    json!({ "x": format!("{farad} + 20mohm + 5nH") })
}

fn steep() -> Value {
    let choke = json!({ "choke": { "cm": "10mH || 30kohm || 10pF", "dm": "100uH || 10kohm || 5pF" } });
    json!({ "circuit": [choke, x("220nF"), choke, x("220nF")], "stray_h": 0 })
}

/// DM and CM scans of a converter with known impedances, and whatever `more` adds to it.
fn analysis(dm: &str, more: Value, filter: Value, further: &str) -> Arc<Analysis> {
    let mut measured = json!({
        "kind": "pfc",
        "dm": { "impedance": "1uF + 0.1ohm + 20nH", "noise": { "file": "dm.csv" } },
        "cm": { "impedance": "200pF + 10ohm + 100nH", "noise": { "file": "cm.csv" } },
    });
    measured.as_object_mut().unwrap().extend(more.as_object().unwrap().clone());
    let document = json!({ "format": 2, "setup": {}, "converter": { "measured": measured }, "filters": [filter] });
    analysed(&project(document, &[("dm.csv", dm), ("cm.csv", &scan(|_| -60.0)), ("further.csv", further)]), &[])
}

#[track_caller]
fn holds(analysis: &Analysis, truth_db: f64) {
    let range = analysis.findings.margins.unwrap().likely.unwrap().db;
    assert!((range.low..=range.high).contains(&truth_db), "{truth_db} dB against {range:?}");
}

#[test]
fn with_everything_known_the_range_holds_the_margin_over_every_point() {
    let broadband = scan(|hz| if hz < 2e6 { 107.5 } else { 20.0 });
    let resonant = json!({ "circuit": [{ "series": "12uH || 100kohm || 1pF" }, x("4.7nF")], "stray_h": 0 });
    for filter in [steep(), resonant] {
        let analysis = analysis(&broadband, json!({}), filter, "");
        holds(&analysis, margin_db(&analysis.evaluation));
    }
}

#[test]
fn a_line_that_only_the_filters_own_scan_shows_is_judged() {
    let noise = |hz: f64| if (hz / 65e3).fract() < 0.1 { 35.0 } else { 10.0 };
    let filter = |farad: &str| json!({ "circuit": [x(farad)] });
    let own = json!({ "fitted": filter("230nF"), "dm": { "noise": { "file": "further.csv" } } });
    let more = json!({ "fitted": filter("220nF"), "more_scans": [own] });
    for line_hz in [2.2e6, 5.38e6, 6.2e6] {
        let further = scan(|hz| if (hz - line_hz).abs() < 3e3 { 65.0 } else { noise(hz) });
        let limit_dbuv = if line_hz < 5e6 { 46.0 } else { 50.0 };
        holds(&analysis(&scan(noise), more.clone(), filter("230nF"), &further), limit_dbuv - 65.0);
    }
}

#[test]
fn a_scan_that_is_too_loud_for_its_filter_is_questioned_with_everything_typed() {
    let analysis = analysis(&scan(|_| 100.0), json!({ "fitted": steep() }), json!({ "circuit": [x("1uF")] }), "");
    assert!(matches!(analysis.findings.conflict, Some(Conflict::TooLoud { .. })));
    assert_eq!(analysis.findings.outcome, Outcome::ProbablyFails);
}

/// The one unknown changes nothing that can be seen, so every trial must find the margin over all of the harmonics.
#[test]
fn a_model_with_close_harmonics_is_judged_at_the_one_that_decides() {
    let flat = |from_hz: f64, to_hz: f64, dbuv: f64| json!({ "from_hz": from_hz, "to_hz": to_hz, "from_dbuv": dbuv, "to_dbuv": dbuv });
    let limits = [json!([flat(150e3, 1e6, 56.0)]), json!([flat(100e3, 150e3, 110.0), flat(150e3, 1e6, 56.0)])];
    let mut filter = steep();
    filter["circuit"].as_array_mut().unwrap().insert(2, json!({ "y": "22nF + 0.1ohm + 5nH" }));
    let mut missed = Vec::new();
    for (steps, segments) in limits.iter().enumerate() {
        for switching_hz in [7.3e3, 11e3, 14.6e3, 18.5e3, 21e3] {
            for duty in [0.12, 0.31, 0.45] {
                let model = json!({
                    "voltage_v": 400, "current_a": 5, "switching_hz": switching_hz, "duty": duty, "edge_s": 50e-9,
                    "capacitor": "1uF ±0.01% + 0.1ohm + 20nH", "heatsink": "20pF", "earth": "1nF + 1ohm + 10nH",
                });
                let document = json!({
                    "format": 2, "setup": { "limit": { "name": "own", "segments": segments } },
                    "converter": { "switching": model }, "filters": [filter],
                });
                let evaluation = evaluate(&project(document, &[]), &[1e6]);
                let missed_db = evaluation.likely.as_ref().unwrap().margin.db.middle - margin_db(&evaluation);
                if missed_db.abs() > 0.3 {
                    missed.push((steps, switching_hz, duty, missed_db));
                }
            }
        }
    }
    assert!(missed.is_empty(), "{missed:?}");
}

/// Its odd harmonics are the louder with no filter, and the first even one is the louder behind this filter.
#[test]
fn an_active_rectifiers_range_is_no_better_than_that_of_any_one_harmonic() {
    let choke = |cm: &str, dm: &str| json!({ "choke": { "cm": cm, "dm": dm } });
    let circuit =
        json!([x("1uF"), choke("1.5mH", "10uH"), { "y": "68nF" }, x("1uF"), choke("2.2mH", "15uH"), x("680nF")]);
    for switching_hz in [16e3, 20e3, 22e3] {
        let model = json!({ "faces": "mains", "input_v": 400, "power_w": 22e3, "switching_hz": switching_hz });
        let document = json!({
            "format": 2, "setup": { "limit": "un-r10-ac" }, "converter": { "inverter": model },
            "filters": [{ "circuit": circuit }],
        });
        let evaluation = evaluate(&project(document, &[]), &[1e6]);
        let (likely, emission) = (evaluation.likely.as_ref().unwrap(), &evaluation.bench.emission);
        let bare_dbuv: Vec<f64> = emission.bare_v().iter().map(|&volts| db(volts) + 120.0).collect();
        let noise = likely.noise_dbuv(&emission.frequency_hz, &bare_dbuv);
        let least_db = |dbuv: &[f64]| {
            emission.limit_dbuv.iter().zip(dbuv).map(|(limit, level)| limit - level).fold(f64::INFINITY, f64::min)
        };
        let (range, plotted) = (likely.margin.db, [least_db(&noise.high), least_db(&noise.middle)]);
        assert!(range.low < plotted[0] + 0.3 && range.middle < plotted[1] + 0.3, "{range:?} against {plotted:?}");
    }
}

/// One complex spectrum on every line is pure CM: its DM is exactly zero, or what rounding leaves.
#[test]
fn a_mode_with_no_noise_at_all_does_not_hide_the_other() {
    let rows = (0..200).map(|step| 150e3 * 200_f64.powf(f64::from(step) / 199.0));
    let rows: String = rows.map(|hz| format!("{hz},{},0\n", 118.0 - db(hz / 150e3))).collect();
    let text = format!("Frequency (Hz),Level (dBuV),Phase (deg)\n{rows}");
    for (wiring, lines) in [("three-phase", &["line", "line_2", "line_3"][..]), ("single-phase", &["line", "neutral"])]
    {
        let mut measured =
            json!({ "detector": "average", "dm": { "impedance": "20uH" }, "cm": { "impedance": "2nF" } });
        for &line in lines {
            measured[line] = json!({ "file": "a.csv" });
        }
        let choke = json!({ "choke": { "cm": "2mH || 8kohm || 30pF", "dm": "30uH || 5kohm || 5pF" } });
        let document = json!({
            "format": 2, "setup": { "wiring": wiring, "limit": "cispr11-a" }, "converter": { "measured": measured },
            "filters": [{ "circuit": [{ "y": "47nF + 0.1ohm + 5nH" }, choke, x("1uF")] }],
        });
        let analysis = analysed(&project(document, &[("a.csv", &text)]), &[]);
        holds(&analysis, margin_db(&analysis.evaluation));
    }
}
