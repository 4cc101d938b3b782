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
