//! Tolerances, resonances, the smallest change, and the choice among filters.

use crate::support::*;
use filterfit::analysis::{Comparison, Job, Recommendation};
use filterfit::project::read_filter;
use filterfit::wording::{advice, compare};
use serde_json::json;
use std::f64::consts::TAU;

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
    for (design_margin_db, value, farad) in [(0, "220nF", 220e-9), (6, "330nF", 330e-9)] {
        let mut project = one_line("100ohm".into(), json!([{ "x": "47nF" }]));
        project.set("/setup/design_margin_db", design_margin_db.into());
        let change = smallest_change(&project).unwrap();
        change.apply(&mut project);
        assert_eq!(project.get("/filters/0/circuit/0/x"), value);
        near(change.margin_db, db((TAU * 1e6 * farad * 50.0).hypot(1.0)) - 34.0, 1e-9);
    }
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
fn the_number_of_tolerances_has_a_limit() {
    let project = project(json!({ "filters": [{ "circuit": vec![json!({ "x": "1nF±5%" }); 65] }] }), &[]);
    says(&read_filter(&project, 0).err().unwrap().to_string(), "the limit is 64");
}

#[test]
fn the_smallest_change_meets_the_average_line_whatever_the_detector() {
    let found = ["average", "quasi-peak"].map(|detector| {
        let circuit = json!([{ "y": "100nF" }, { "choke": { "cm": "10mH", "dm": "100uH" } }, { "x": 22e-9 }]);
        let project = project(
            json!({ "converter": boost(), "setup": { "detector": detector, "leakage_budget_a": 0.01 }, "filters": [{ "circuit": circuit }] }),
            &[],
        );
        let change = smallest_change(&project).unwrap();
        (format!("{:?}", change.edit), change.margin_db)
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
    // Between 100 Ω and 100 Ω, the two inductors at their low end must give 34 dB: 797 µH / 0.9 = 886 µH each.
    let mut project = one_line("100ohm".into(), json!([{ "series": "470uH±10% || 1e9ohm || 1e-15F" }]));
    project.set("/setup/current_a", 1.into());
    project.set("/converter/measured/cm/impedance", "25ohm".into());
    let change = smallest_change(&project).unwrap();
    change.apply(&mut project);
    assert_eq!(project.get("/filters/0/circuit/0/series"), "1mH±10% || 1e9ohm || 1e-15F");
    near(worst_db(&evaluate(&project, &[])), change.margin_db, 1e-9);
}
