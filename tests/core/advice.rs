//! Tolerances, resonances, the smallest change, and the checks.

use crate::support::*;
use filterfit::analysis::{Change, Comparison, Job, Recommendation, RemedySearch};
use filterfit::emc::checks::{CheckName, CheckResult};
use filterfit::project::{Project, read_filter};
use filterfit::wording::{advice, checks, compare};
use serde_json::{Value, json};
use std::f64::consts::TAU;

/// One DM line of 80 dBµV at 1 MHz, where the limit is 46 dBµV.
fn one_line(source: Value, circuit: Value) -> Project {
    let converter = json!({ "measured": { "dm": { "impedance": source, "noise": { "file": "scan.csv" } } } });
    let files = [("scan.csv", "Frequency (MHz),Level (dBuV)\n1,80\n"), ("z.csv", &flat("R (ohm),X (ohm)", "100,0"))];
    project(json!({ "converter": converter, "filters": [{ "circuit": circuit }] }), &files)
}

fn smallest_change(project: &Project) -> Change {
    let mut search = RemedySearch::new(&analysed(project, &[]).scenario);
    search.run();
    search.found.unwrap()
}

fn check_detail(project: &Project, name: CheckName) -> String {
    checks::detail(&analysed(project, &[]).findings.checks, name)
}

#[test]
fn sampling_finds_a_resonance_that_lies_between_the_corners() {
    // The series inductors cancel the converter's capacitance 7 % above their nominal value.
    let farad = 1.0 / ((TAU * 1e6).powi(2) * 2.14e-3);
    let project =
        one_line(format!("{farad:e}F").into(), json!([{ "series": { "line": "1.5mH±30%", "neutral": "0.5mH" } }]));
    let mut balanced = project.clone();
    balanced.set("/filters/0/circuit", json!([{ "choke": { "cm": "1mH", "dm": "2mH±20%" } }]));
    let evaluation = evaluate(&balanced, &[1e6]);
    let at_resonance = db(100.0 / (TAU * 1e6 * 2.14e-3).hypot(100.0));
    near(worst_db(&evaluation), 46.0 - 80.0 + at_resonance, 0.05);
    assert!(margin_db(&evaluation) > worst_db(&evaluation) + 15.0);
    near(evaluation.curves().dm.low[0], at_resonance, 0.05);
    assert_eq!(worst_db(&evaluate(&project, &[1e6])), worst_db(&evaluate(&project, &[1e6])));
}

#[test]
fn each_kind_of_tolerance_reaches_its_corner_and_is_ranked() {
    let source = json!({ "file": "z.csv", "magnitude_tolerance_pct": 50 });
    let analysis = analysed(&one_line(source, json!([{ "x": "1ohm±5%" }])), &[1e6]);
    let evaluation = analysis.evaluation.clone();
    let loss = |source: f64, shunt: f64| db(1.0 + source * 100.0 / (source + 100.0) / shunt);
    near(worst_db(&evaluation), -34.0 + loss(50.0, 1.05), 1e-9);
    let ranking = &evaluation.spread.as_ref().unwrap().ranking;
    says(&advice::tolerance_rows(&analysis.findings)[0][0], "magnitude ±50 %");
    near(ranking[1].cost_db, loss(100.0, 1.0) - loss(100.0, 1.05), 1e-9);
}

#[test]
fn derating_only_takes_inductance_away() {
    let mut project = one_line("50ohm".into(), json!([{ "choke": { "cm": "1mH", "dm": "1uH", "derating_pct": 40 } }]));
    project.set("/converter/measured/cm/impedance", "25ohm".into());
    let evaluation = evaluate(&project, &[1e6]);
    near(evaluation.curves().cm.low[0], db((TAU * 600.0).hypot(50.0) / 50.0), 1e-9);
    near(evaluation.curves().cm.high[0], db((TAU * 1000.0).hypot(50.0) / 50.0), 1e-9);
}

#[test]
fn a_resonance_is_where_the_reactances_cancel() {
    let analysis = analysed(&one_line("1uH + 0.05ohm".into(), json!([{ "x": "100nF" }])), &[]);
    near(analysis.findings.advice.resonances[0].hz * TAU * (1e-6_f64 * 100e-9).sqrt(), 1.0, 0.002);
    says(&warnings(&analysis), "the loss is negative");
    assert!(!analysis.findings.advice.below_cispr17.dm.is_empty());
}

#[test]
fn the_smallest_change_is_the_next_standard_value_that_is_enough() {
    // 34 dB from 50 Ω into a capacitor takes 159.5 nF, and 40 dB takes 318 nF.
    for (design_margin_db, value, farad) in [(0, "180nF", 180e-9), (6, "330nF", 330e-9)] {
        let mut project = one_line("100ohm".into(), json!([{ "x": "47nF" }]));
        project.set("/setup/design_margin_db", design_margin_db.into());
        let change = smallest_change(&project);
        project.set_element(&change.element, change.value);
        assert_eq!(project.get("/filters/0/circuit/0/x"), value);
        near(change.margin_db, db((TAU * 1e6 * farad * 50.0).hypot(1.0)) - 34.0, 1e-9);
    }
}

#[test]
fn leakage_discharge_and_stability_follow_their_formulas() {
    let circuit = json!([{ "x": "1uF || 1Mohm" }, { "y": { "line": "10nF", "neutral": "4.7nF" } }, { "series": "50uH + 0.1ohm" }]);
    let mut project = one_line("50ohm".into(), circuit);
    project.set("/setup", json!({ "supply_v": 230, "power_w": 100, "leakage_budget_a": 0.5e-3 }));
    // 230 V·2π·50 Hz·10 nF; 1 MΩ·1 µF·ln(325.3/60); L/(R·C) with the Y capacitors in series, against V²/P = 529 Ω.
    for (name, text) in CheckName::ALL.into_iter().zip(["723 µA", "in 1.69 s", "peaks at 49"]) {
        says(&check_detail(&project, name), text);
        assert_eq!(analysed(&project, &[]).findings.checks.result(name), CheckResult::NotMet);
    }
    says(&check_detail(&project, CheckName::Stability), "529 Ω");
}

#[test]
fn the_cheapest_must_pass_and_be_within_its_ratings() {
    let mut project = project(json!({ "converter": boost(), "setup": { "power_w": 690 } }), &[]);
    let filter = |ohm: &str, amperes: f64, price: f64| json!({ "circuit": [{ "series": ohm }], "rated_current_a": amperes, "price": price });
    for candidate in [
        filter("1ohm", 9.0, 1.0),
        filter("300kohm", 2.0, 2.0),
        filter("300kohm", 4.0, 4.0),
        filter("300kohm", 4.0, 3.0),
    ] {
        project.add_filter(candidate);
    }
    let bench = evaluate(&project, &[]).bench.clone();
    let mut comparison = Comparison::new(&project, &bench, Vec::new());
    comparison.run();
    says(
        &compare::recommendation(&Recommendation::among(&comparison.rows, &bench)),
        "is Filter 4, at 3.00. Its rating for voltage could not be checked",
    );
    says(&compare::status(&comparison.rows[1]), "rated 2 A, needs 3 A");
}

#[test]
fn low_mains_sets_the_current_and_the_input_resistance() {
    let mut converter = boost();
    converter["boost_pfc"]["operating_points"] =
        json!([{ "power_w": 500 }, { "power_w": 500, "mains_peak_v": 141.42 }]);
    let filter = json!({ "rated_current_a": 3, "rated_voltage_v": 250, "circuit": [{ "series": "50uH || 10ohm" }] });
    let project = project(json!({ "converter": converter, "filters": [filter] }), &[]);
    says(&check_detail(&project, CheckName::Stability), "the converter’s 20 Ω");
    says(&check_detail(&project, CheckName::Ratings), "rated 3 A, needs 5 A");
}

#[test]
fn the_number_of_tolerances_has_a_limit() {
    let project = project(json!({ "filters": [{ "circuit": vec![json!({ "x": "1nF±5%" }); 65] }] }), &[]);
    says(&read_filter(&project, 0).err().unwrap().to_string(), "the limit is 64");
}

#[test]
fn the_checks_take_the_highest_mains_and_the_larger_leakage() {
    let filter = json!({ "rated_voltage_v": 125, "leakage_a": 1e-5, "circuit": [{ "y": "10nF" }] });
    let project = project(json!({ "converter": boost(), "setup": { "supply_v": 120 }, "filters": [filter] }), &[]);
    // 325 V/√2·2π·50 Hz·10 nF.
    says(&check_detail(&project, CheckName::Leakage), "722 µA in the filter");
    says(&check_detail(&project, CheckName::Ratings), "rated 125 V, needs 230 V");
}

#[test]
fn a_sharp_output_resonance_is_found_and_an_unknown_capacitor_leaves_discharge_open() {
    let mut project = one_line("50ohm".into(), json!([{ "x": "(10uF + 2mohm) || 1kohm" }, { "series": "5.045uH" }]));
    project.set("/setup", json!({ "supply_v": 230, "power_w": 100 }));
    // L/(R·C) is 504.5 Ω, and the bleeder is across it.
    says(&check_detail(&project, CheckName::Stability), "peaks at 335 Ω");
    assert_eq!(analysed(&project, &[]).findings.checks.discharge.result, CheckResult::NotJudged);
}

#[test]
fn the_smallest_change_meets_the_average_line_whatever_the_detector() {
    let found = ["average", "quasi-peak"].map(|detector| {
        let circuit = json!([{ "y": "100nF" }, { "choke": { "cm": "10mH", "dm": "100uH" } }, { "x": 22e-9 }]);
        let project = project(
            json!({ "converter": boost(), "setup": { "detector": detector }, "filters": [{ "circuit": circuit }] }),
            &[],
        );
        smallest_change(&project)
    });
    assert_eq!(found[0], found[1]);
}

#[test]
fn a_price_with_a_thousands_mark_is_read_or_refused() {
    let price = |text: &str| {
        let project = project(json!({ "filters": [{ "price": text }] }), &[]);
        read_filter(&project, 0).map(|filter| filter.offer.price).ok().flatten()
    };
    assert_eq!(
        ["$1,250.00", "1.250,00 €", "1.250 €", "0.125"].map(price),
        [Some(1250.0), Some(1250.0), None, Some(0.125)]
    );
}

#[test]
fn a_change_to_a_toleranced_pair_moves_both_lines_and_is_what_applying_it_gives() {
    // From 50 Ω, the two capacitors in series at their low end must give 34 dB: 2 · 159.5 nF / 0.9 = 354 nF.
    let mut project = one_line("100ohm".into(), json!([{ "y": "100nF±10%" }]));
    project.set("/converter/measured/cm/impedance", "25ohm".into());
    let change = smallest_change(&project);
    project.set_element(&change.element, change.value);
    assert_eq!(project.get("/filters/0/circuit/0/y"), "390nF±10%");
    near(worst_db(&evaluate(&project, &[])), change.margin_db, 1e-9);
}

#[test]
fn findings_are_plain_data() {
    let mut project = one_line("50ohm".into(), json!([{ "y": "10nF" }]));
    project.set("/setup", json!({ "supply_v": 230, "leakage_budget_a": 1e-3 }));
    let findings = serde_json::to_value(&analysed(&project, &[]).findings).unwrap();
    assert_eq!(findings["checks"]["leakage"]["result"], "met");
    near(findings["checks"]["leakage"]["total_a"].as_f64().unwrap(), 230.0 * TAU * 50.0 * 10e-9, 1e-12);
    assert_eq!(findings["checks"]["stability"], json!({ "result": "not-judged", "reason": "needs-load" }));
    assert_eq!(findings["uncovered"][1], json!({ "kind": "no-scan", "mode": "cm" }));
}
