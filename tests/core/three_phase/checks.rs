//! Leakage, discharge, stability and ratings, against closed forms and ngspice.

use super::on_three_phases;
use crate::support::*;
use filterfit::emc::checks::{CheckName, CheckResult, Checks, Leakage};
use filterfit::project::Project;
use filterfit::wording::checks::detail;
use serde_json::{Value, json};
use std::f64::consts::{SQRT_2, TAU};

const PHASE_V: f64 = 230.0;
const AMPERES_PER_FARAD: f64 = TAU * 50.0 * PHASE_V;

fn between_lines_v() -> f64 {
    PHASE_V * 3_f64.sqrt()
}

fn behind(filter: Value) -> Project {
    let setup = json!({ "lisn": "50ohm", "supply_v": between_lines_v(), "leakage_budget_a": 5e-3 });
    on_three_phases(json!({ "setup": setup, "converter": { "measured": {} }, "filters": [filter] }), &[])
}

fn checks_of(project: &Project) -> Checks {
    analysed(project, &[]).findings.checks.clone()
}

fn leakage_of(circuit: Value) -> Leakage {
    checks_of(&behind(json!({ "circuit": circuit }))).leakage.figures.unwrap()
}

/// The current into node `pe` at 50 Hz. The first `live` of the lines a, b and c are fed, on top of `zero_sequence`.
fn simulated_a(parts: &str, live: usize, zero_sequence: f64, degrees: f64) -> f64 {
    let mut deck = format!("leakage\nVzero n 0 AC {} {degrees}\nVpe pe 0 0\n", zero_sequence * PHASE_V);
    for (index, line) in ["a", "b", "c"].into_iter().enumerate().take(live) {
        deck += &format!("V{line} {line} n AC {PHASE_V} {}\n", 120 * index);
    }
    deck += &format!("{parts}\n.option rshunt=1e13\n.ac lin 1 50 50\n.print ac mag(i(Vpe))\n.end\n");
    ngspice(&deck)[0][1]
}

#[test]
fn a_star_leaks_as_the_method_says() {
    let leakage = leakage_of(json!([{ "star": { "x": "1uF", "earth": "47nF" } }]));
    near(leakage.nominal_a, 0.07e-3, 0.005e-3);
    let three_phase = leakage.three_phase.unwrap();
    near(three_phase.open_phases_filter_alone_a.unwrap(), 3.24e-3, 0.005e-3);
    assert!(three_phase.has_typical_tolerance);
    // Arms of 1.1, 0.9 and 0.9 µF, and 20 % more to earth.
    near(leakage.total_a, AMPERES_PER_FARAD * 56.4e-9 * (0.2 + 0.02 * 2.9) / 2.9564, 1e-10);
}

#[test]
fn normal_use_is_the_worst_that_ngspice_finds_over_the_tolerances() {
    let star = |[a, b, c]: [f64; 3]| format!("Ca a s {a}u\nCb b s {b}u\nCc c s {c}u\nCe s pe 517n");
    let y = |[a, b, c]: [f64; 3]| format!("Ca a pe {a}n\nCb b pe {b}n\nCc c pe {c}n");
    let holds = |stage: Value, [low, high]: [f64; 2], parts: &dyn Fn([f64; 3]) -> String| {
        let mut worst_a: f64 = 0.0;
        for values in [[high; 3], [high, low, low], [low, high, high], [high, (low + high) / 2.0, low]] {
            for degrees in [0.0, 90.0, 180.0] {
                worst_a = worst_a.max(simulated_a(&parts(values), 3, 0.02, degrees));
            }
        }
        let leakage = leakage_of(json!([stage]));
        near(leakage.total_a, worst_a, worst_a * 1e-4);
        assert!(!leakage.three_phase.unwrap().has_typical_tolerance);
    };
    holds(json!({ "star": { "x": "2uF±5%", "earth": "470nF±10%" } }), [1.9, 2.1], &star);
    holds(json!({ "y": "20nF+10/-30%" }), [14.0, 22.0], &y);
}

#[test]
fn with_two_phases_open_the_filter_leaks_what_ngspice_finds() {
    let circuit = json!([
        { "star": { "x": "220nF±10%", "earth": "100nF±10%" } }, { "y": "47nF±10%" }, { "x": "33nF" }, { "star": { "x": "68nF" } },
    ]);
    let parts = |scale: f64| {
        let mut parts = format!("Ce s pe {}n\n", 100.0 * scale);
        for (line, next) in [("a", "b"), ("b", "c"), ("c", "a")] {
            parts += &format!("Cs{line} {line} s {}n\nCy{line} {line} pe {}n\n", 220.0 * scale, 47.0 * scale);
            parts += &format!("Cx{line} {line} {next} 33n\nCf{line} {line} f 68n\n");
        }
        parts
    };
    let figures = leakage_of(circuit).three_phase.unwrap();
    near(figures.open_phases_filter_alone_a.unwrap(), simulated_a(&parts(1.0), 1, 0.0, 0.0), 1e-7);
    let with_load = parts(1.1) + "Rab a b 10\nRbc b c 10\nRca c a 10";
    near(figures.open_phases_a.unwrap(), simulated_a(&with_load, 1, 0.0, 0.0), 1e-7);
}

#[test]
fn a_star_point_on_earth_leaks_as_y_capacitors_and_a_floating_one_not_at_all() {
    let on_earth = leakage_of(json!([{ "star": { "x": "1uF±10%", "earth": "1mohm" } }]));
    near(on_earth.total_a, AMPERES_PER_FARAD * (0.2e-6 + 0.02 * 3.1e-6), 1e-7);
    let floating = leakage_of(json!([{ "star": { "x": "1uF" } }, { "x": "1uF" }]));
    assert_eq!((floating.total_a, floating.three_phase.unwrap().open_phases_a), (0.0, Some(0.0)));
}

#[test]
fn the_budget_is_for_normal_use_and_a_large_fault_current_is_under_the_verdict() {
    let mut project = behind(json!({ "circuit": [{ "y": "100nF" }] }));
    project.set("/converter/measured/cm", json!({ "impedance": "30nF + 5ohm" }));
    let checks = checks_of(&project);
    assert_eq!(checks.leakage.result, CheckResult::Met);
    // 120, 120 and 80 nF; the converter's as 12, 8 and 10 nF at the most.
    let figures = checks.leakage.figures.unwrap();
    near(figures.filter_a, AMPERES_PER_FARAD * (40e-9 + 0.02 * 320e-9), 1e-9);
    near(figures.converter_a.unwrap(), AMPERES_PER_FARAD * (4e-9 + 0.02 * 30e-9), 1e-9);
    says(&detail(&checks, CheckName::Leakage), "typical ±10 % in a star and ±20 % to earth");
    // 3 × 120 nF and 30 nF.
    says(&words(&analysed(&project, &[])), "With two phases open, the leakage is 28.2 mA.");
    let json = serde_json::to_value(&checks).unwrap();
    near(json["leakage"]["three_phase"]["open_phases_a"].as_f64().unwrap(), AMPERES_PER_FARAD * 390e-9, 1e-8);

    project.set("/filters/0/circuit/0/y", "1nF".into());
    assert!(!words(&analysed(&project, &[])).contains("two phases open"));
}

#[test]
fn a_printed_leakage_counts_as_normal_use_and_leaves_the_fault_open() {
    let sheet = json!({ "datasheet": { "loss_50": { "file": "loss.csv" } } });
    let document = json!({
        "setup": { "supply_v": 400, "leakage_budget_a": 3.5e-3 },
        "converter": { "measured": {} },
        "filters": [{ "dm": sheet, "cm": sheet, "leakage_a": 3e-3 }],
    });
    let project = on_three_phases(document, &[("loss.csv", &flat("Loss (dB)", "40"))]);
    let figures = checks_of(&project).leakage.figures.unwrap();
    assert_eq!((figures.total_a, figures.three_phase.unwrap().open_phases_a), (3e-3, None));
    says(&words(&analysed(&project, &[])), "may be up to 50 times");
}

#[test]
fn the_supply_is_between_lines_and_is_not_a_single_phases_where_unknown() {
    let with_supply =
        |volts: Value| analysed_with(behind(json!({ "circuit": [{ "y": "10nF" }] })), &[("/setup/supply_v", volts)]);
    says(&warnings(&with_supply(230.into())), "If it is from a line to neutral, enter 398 V");
    assert!(!warnings(&with_supply(400.into())).contains("line to neutral"));
    let check = with_supply(Value::Null).findings.checks.leakage.clone();
    assert_eq!(check.result, CheckResult::NotJudged);
    near(check.figures.unwrap().nominal_a, TAU * 60.0 * 277.13 * 0.02 * 30e-9, 1e-9);
}

#[test]
fn the_ratings_are_of_one_line_and_between_lines() {
    let filter = json!({ "rated_current_a": 16, "rated_voltage_v": 250, "circuit": [{ "series": "10uH" }] });
    let mut project = behind(filter);
    project.set("/setup/power_w", 6900.into());
    let figures = checks_of(&project).ratings.figures.unwrap();
    near(figures.current_a.unwrap().needed, 10.0, 1e-9);
    says(&detail(&checks_of(&project), CheckName::Ratings), "rated 250 V, needs 398 V");
    project.set("/converter/measured/kind", "drive".into());
    says(
        &detail(&checks_of(&project), CheckName::Ratings),
        "14.3 A is from the power, at a rectifier’s typical power factor of 0.7",
    );
}

#[test]
fn two_pins_discharge_in_the_time_that_ngspice_finds() {
    let circuit =
        json!([{ "x": "470nF || 2Mohm" }, { "star": { "x": "2.2uF || 1Mohm", "earth": "470nF" } }, { "y": "100nF" }]);
    let figures = checks_of(&behind(json!({ "circuit": circuit, "bleeder_ohm": 470e3 }))).discharge.figures.unwrap();
    // Unplugged at the crest between a and b.
    let crest_v = between_lines_v() * SQRT_2;
    let mut deck = format!("discharge\nCe s 0 470n\n.ic v(a)={} v(b)={}\n", crest_v / 2.0, -crest_v / 2.0);
    for (line, next) in [("a", "b"), ("b", "c"), ("c", "a")] {
        deck += &format!("Cx{line} {line} {next} 470n\nRx{line} {line} {next} 2meg\nCy{line} {line} 0 100n\n");
        deck += &format!("Cs{line} {line} s 2.2u\nRs{line} {line} s 1meg\nRb{line} {line} p 470k\n");
    }
    deck += &format!(".tran 2m {} uic\n.print tran v(a,b)\n.end\n", figures.time_s.unwrap());
    near(ngspice(&deck).last().unwrap()[1], figures.safe_v, 0.05);
    near(figures.needed_w, PHASE_V * PHASE_V / figures.needed_ohm, 1e-9);
}

#[test]
fn stability_sets_one_phases_impedance_against_one_phases_resistance() {
    let mut project = behind(json!({ "circuit": [{ "star": { "x": "10uF" } }, { "series": "100uH + 0.5ohm" }] }));
    project.set("/converter/measured/dm", json!({ "impedance": "1Gohm" }));
    project.set("/setup/power_w", 6900.into());
    let check = checks_of(&project).stability;
    // A phase is 230 V over 10 A, and its filter peaks at L/(R·C)·√(1 + R²·C/L).
    near(check.figures.unwrap().clearance_db, db(23.0 / (20.0 * 1.025_f64.sqrt())), 0.01);
    assert_eq!(check.result, CheckResult::NotMet);
}
