//! The derived figures against the textbooks' closed forms, and what the checks make of them.

use super::{bench, boost, buck, cycles, flyback, with};
use crate::support::{analysed, near, says};
use filterfit::emc::checks::CheckResult;
use filterfit::export::report_body;
use filterfit::wording::assumptions::all_assumptions;
use serde_json::json;
use std::f64::consts::TAU;

#[test]
fn a_continuous_buck() {
    let cycle = cycles(&buck(json!({ "inductor": "10uH", "efficiency_pct": 100 })))[0];
    let ripple_a = (12.0 - 5.0) * (5.0 / 12.0) / (10e-6 * 400e3);
    assert!(cycle.state.is_continuous());
    near(cycle.state.duty, 5.0 / 12.0, 1e-9);
    near(cycle.state.swing_v(), 12.0, 1e-9);
    near(cycle.state.peak_a, 3.0 + ripple_a / 2.0, 1e-9);
    near(cycle.state.valley_a, 3.0 - ripple_a / 2.0, 1e-9);

    let lossy = cycles(&buck(json!({ "efficiency_pct": 80 })))[0];
    near(lossy.input_a, 15.0 / 0.8 / 12.0, 1e-9);
    near(lossy.state.duty * 3.0, lossy.input_a, 1e-9);
}

/// With K = 2·L·f/R and M = Vout/Vin, a buck has D = M·√(K/(1 − M)), a boost √(K·M·(M − 1)), and a flyback M·√K.
#[test]
fn the_discontinuous_duties() {
    let more = json!({ "inductor": "0.5uH", "efficiency_pct": 100 });
    let state = cycles(&buck(more.clone()))[0].state;
    let (k, m): (f64, f64) = (2.0 * 0.5e-6 * 400e3 / (5.0 / 3.0), 5.0 / 12.0);
    assert!(!state.is_continuous());
    near(state.duty, m * (k / (1.0 - m)).sqrt(), 1e-9);
    near(state.peak_a, 7.0 * state.duty / (0.5e-6 * 400e3), 1e-9);
    near(state.diode_duty, state.duty * 7.0 / 5.0, 1e-9);

    let state = cycles(&boost(more))[0].state;
    let (k, m): (f64, f64) = (2.0 * 0.5e-6 * 500e3 / (32.0 * 32.0 / 24.0), 32.0 / 12.0);
    near(state.duty, (k * m * (m - 1.0)).sqrt(), 1e-9);
    near(state.peak_a, 12.0 * state.duty / (0.5e-6 * 500e3), 1e-9);

    let more = json!({ "input_v": 300, "inductor": "200uH", "turns_ratio": 5, "efficiency_pct": 100 });
    let state = cycles(&with(flyback(more), "/setup/wiring", json!("dc")))[0].state;
    let k: f64 = 2.0 * 200e-6 * 65e3 / (20.0 * 20.0 / 65.0);
    near(state.duty, 20.0 / 300.0 * k.sqrt(), 1e-9);
    near(200e-6 * state.peak_a.powi(2) / 2.0 * 65e3, 65.0, 1e-6);
    near(state.swing_v(), 300.0 + 5.0 * 20.0, 1e-9);
}

#[test]
fn a_continuous_boost() {
    let cycle = cycles(&boost(json!({ "inductor": "15uH", "efficiency_pct": 90 })))[0];
    let duty = 1.0 - 0.9 * 12.0 / 32.0;
    near(cycle.state.duty, duty, 1e-9);
    near(cycle.state.swing_v(), 32.0, 1e-9);
    near(cycle.state.peak_a, 24.0 / 0.9 / 12.0 + 12.0 * duty / (2.0 * 15e-6 * 500e3), 1e-9);
}

#[test]
fn a_flyback_on_mains_switches_its_bulk_capacitor_s_voltage() {
    let more = json!({ "inductor": "500uH", "reflected_v": 100, "efficiency_pct": 86.667, "capacitor": "150uF" });
    let [low, high] = cycles(&flyback(more))[..] else { panic!("the two ends") };
    // 75 W for 8 ms takes 0.6 J of the 1.215 J that 150 µF holds at the peak of 90 V.
    let bus_v = (127.279 + (2.0 * 0.615 / 150e-6_f64).sqrt()) / 2.0;
    let duty = 100.0 / (100.0 + bus_v);
    near(low.state.duty, duty, 1e-4);
    near(low.state.peak_a, 75.0 / bus_v / duty + bus_v * duty / (2.0 * 500e-6 * 65e3), 1e-3);
    near(low.input_a, 75.0 / 90.0 / 0.5, 1e-3);
    assert!(low.state.is_continuous() && !high.state.is_continuous());
    near(high.state.swing_v(), 264.0 * 2f64.sqrt() + 100.0, 6.0);
}

#[test]
fn a_range_is_judged_at_its_ends_and_where_the_duty_is_a_half() {
    let inputs = |project| cycles(&project).iter().map(|cycle| cycle.input_v).collect::<Vec<_>>();
    assert_eq!(inputs(buck(json!({}))), [12.0]);
    assert_eq!(inputs(buck(json!({ "input_v": "12..24" }))), [12.0, 24.0]);
    assert_eq!(inputs(buck(json!({ "input_v": "6..36 V" }))), [6.0, 10.0, 36.0]);
    assert_eq!(inputs(boost(json!({ "input_v": "8..28" }))), [8.0, 16.0, 28.0]);
    assert_eq!(inputs(flyback(json!({ "input_v": "200 V ±25%" }))), [150.0, 250.0]);
}

#[test]
fn neither_the_input_range_nor_a_typical_range_is_a_tolerance() {
    let analysis = analysed(&flyback(json!({})), &[]);
    assert!(!analysis.scenario.has_tolerances());
    assert!(analysis.findings.assumed_ranges.iter().all(|range| range.place.last_key() != "input_v"));
    assert!(analysis.findings.assumed_ranges.iter().any(|range| range.place.last_key() == "transformer_f"));
}

#[test]
fn the_checks_need_only_the_nameplate() {
    let filter = json!({ "circuit": [{ "y": "2.2nF" }, { "choke": { "cm": "20mH" } }, { "x": "470nF" }],
                         "rated_current_a": 1.5, "rated_voltage_v": 275, "bleeder_ohm": 1e6 });
    let more = json!({ "efficiency_pct": 90, "earth_f": "90pF", "transformer_f": "9pF", "switch_node_f": "1pF" });
    let project = with(with(flyback(more), "/filters/0", filter), "/setup/leakage_budget_a", json!(0.25e-3));
    let checks = analysed(&project, &[]).findings.checks.clone();
    assert_eq!(checks.leakage.result, CheckResult::Met);
    near(checks.leakage.figures.unwrap().total_a, TAU * 60.0 * 264.0 * (2.2e-9 + 50e-12), 1e-9);
    near(checks.discharge.figures.unwrap().time_s.unwrap(), 0.47 * (264.0 * 2f64.sqrt() / 60.0).ln(), 1e-3);
    near(checks.stability.figures.unwrap().converter_ohm, 90.0 * 90.0 * 0.9 / 65.0, 1e-6);
    let ratings = checks.ratings.figures.unwrap();
    near(ratings.current_a.unwrap().needed, 65.0 / 0.9 / 90.0 / 0.5, 1e-9);
    near(ratings.voltage_v.unwrap().needed, 264.0, 1e-9);
    assert_eq!(checks.ratings.result, CheckResult::NotMet);
}

#[test]
fn a_capacitor_keeps_what_is_typed_of_it_and_gets_the_rest() {
    let at = |text: &str, hz: f64| {
        bench(&buck(json!({ "capacitor": text }))).equipment.converter.operating_points()[0].capacitor.at(hz)
    };
    let whole = at("10uF + 7mohm + 2nH", 1e6);
    near(whole.re, 7e-3, 1e-12);
    near(whole.im, TAU * 1e6 * 2e-9 - 1.0 / (TAU * 1e6 * 10e-6), 1e-12);
    // Under bias, a ceramic keeps 25 to 90 % of what is marked on it.
    near(-1.0 / (TAU * 100.0 * at("10uF", 100.0).im), 10e-6 * (0.25_f64 * 0.9).sqrt(), 1e-9);
    assert!(at("470uF", 1e5).re > 0.02, "an electrolytic");
}

#[test]
fn the_assumptions_and_the_report_state_what_is_derived_and_what_is_typical() {
    let project = buck(json!({ "inductor": "10uH", "efficiency_pct": 100, "edge_s": "4 ns" }));
    let analysis = analysed(&project, &[]);
    for text in [all_assumptions(&analysis.findings).join(" "), report_body(&project, &analysis, &[], "")] {
        says(&text, "At 12 V: duty 42 %, swing 12 V, peak current 3.4 A, continuous, input current 1.");
        says(&text, "switch node capacitance 0.01 to 0.1 pF");
        assert!(!text.contains("edge time 2 to"), "it is given");
    }
}
