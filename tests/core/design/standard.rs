//! Standard values, in front of a converter that is known by its scans.

use super::*;
use filterfit::analysis::design::{Cost, Merit, Obstacle};
use filterfit::emc::checks::CheckResult;
use filterfit::examples::EXAMPLES;
use filterfit::export::spice;

#[test]
fn a_proposals_deck_has_the_same_margin_in_ngspice() {
    let project = scanned(104.0, 98.0, 0.5e-3);
    let designs = designs(&project, None);
    assert!(designs.proposals.len() >= 2);
    for proposal in &designs.proposals {
        let rows = ngspice(&spice(&adopted(&project, proposal)).unwrap());
        let margin_at = |row: &Vec<f64>| {
            let level = |dbuv: f64, loss_db: f64| 10f64.powf((scan_dbuv(dbuv, row[0]) - loss_db) / 20.0);
            limit_dbuv(row[0]) - db(level(104.0, row[1]) + level(98.0, row[2]))
        };
        let limited = rows.iter().filter(|row| (150e3..=30e6).contains(&row[0]));
        let simulated_db = limited.map(margin_at).fold(f64::INFINITY, f64::min);
        assert!(simulated_db >= 6.0 && simulated_db >= proposal.margin_db - 0.01);
        near(worst_db(&analysis_of(&project, proposal).evaluation), simulated_db, 0.01);
    }
}

#[test]
fn each_proposal_has_the_merit_that_it_claims() {
    let proposals = designs(&scanned(104.0, 98.0, 0.5e-3), None).proposals;
    let with = |merit: Merit| proposals.iter().find(|proposal| proposal.merits.contains(&merit)).unwrap();
    let leakage_a = |proposal: &Proposal| proposal.analysis.findings.checks.leakage.figures.unwrap().filter_a;
    let cm3 = |proposal: &Proposal| if let Cost::Volume { cm3 } = proposal.cost { cm3 } else { panic!() };
    for proposal in &proposals {
        assert!(cm3(with(Merit::Smallest)) <= cm3(proposal));
        assert!(with(Merit::MostMargin).margin_db >= proposal.margin_db);
        assert!(leakage_a(with(Merit::LeastLeakage)) <= leakage_a(proposal));
        // Also with Y capacitors that are 20 % over their value.
        assert!(leakage_a(proposal) * 1.2 <= 0.5e-3);
    }
}

#[test]
fn the_bleeder_is_quick_enough_and_not_wasteful() {
    let first = designs(&scanned(104.0, 98.0, 0.5e-3), None).proposals.remove(0);
    let farad = first.analysis.findings.checks.discharge.figures.unwrap().capacitance_f;
    let seconds = first.filter["bleeder_ohm"].as_f64().unwrap() * farad * (230.0 * 2f64.sqrt() / 60.0).ln();
    assert!((0.6..=0.8).contains(&seconds), "{seconds}");
}

#[test]
fn the_first_part_mismatches_the_converter() {
    let first_stage = |dm_impedance: &str| {
        let mut project = scanned(115.0, 20.0, 0.5e-3);
        project.set("/converter/measured/dm/impedance", dm_impedance.into());
        stages(&designs(&project, Some(2)).proposals[0])[0].as_object().unwrap().keys().next().unwrap().clone()
    };
    assert_ne!(first_stage("0.05ohm"), "x");
    assert_eq!(first_stage("2kohm"), "x");
}

#[test]
fn a_quiet_converter_needs_no_filter_and_a_silent_one_gets_no_design() {
    let quiet = designs(&scanned(45.0, 45.0, 0.5e-3), None);
    assert!(quiet.proposals.len() == 1 && stages(&quiet.proposals[0]).is_empty());
    assert!(matches!(designs(&project(json!({}), &[]), None).obstacle, Some(Obstacle::NoNoise)));
}

#[test]
fn every_examples_converter_gets_a_design_that_holds_as_an_ordinary_filter() {
    for example in &EXAMPLES {
        let project = example.project().unwrap();
        let designs = designs(&project, None);
        assert!(!designs.proposals.is_empty(), "{}", example.name);
        for proposal in &designs.proposals {
            let opened = adopted(&project, proposal);
            let bench = filterfit::analysis::Bench::of(&opened).unwrap();
            let analysis = settled(&Analysis::of_filter(&opened, &bench, opened.selected, [].into()).unwrap());
            let findings = &analysis.findings;
            assert!(findings.margins.unwrap().likely.unwrap().db.low >= findings.design_margin_db, "{}", example.name);
            assert_eq!(findings.checks.objections(), [], "{}", example.name);
            assert_ne!(findings.checks.ratings.result, CheckResult::NotMet);
            assert_eq!(findings.filter_remarks.warnings.iter().find(|w| format!("{w:?}").contains("UnknownKey")), None);
        }
    }
}

#[test]
fn on_dc_an_electrolytic_is_added_where_stability_cannot_be_judged() {
    let mut project = scanned(100.0, 60.0, 1e-3);
    project.set("/setup", json!({ "detector": "quasi-peak", "wiring": "dc", "supply_v": 24 }));
    for proposal in designs(&project, None).proposals {
        assert_eq!(stages(&proposal)[0], json!({ "x": "100µF electrolytic" }));
        assert!(proposal.filter["bleeder_ohm"].is_null());
    }
}

#[test]
fn the_ratings_hold_at_the_top_of_the_supplys_ranges() {
    let mut project = scanned(90.0, 90.0, 1e-3);
    project.set("/setup/supply_v", "240 V ±10%".into());
    project.set("/setup/current_a", "0.01..0.8".into());
    project.set("/converter/measured/dm/impedance", "100uF + 0.5ohm + 30nH".into());
    let first = designs(&project, None).proposals.remove(0);
    assert_eq!(first.filter["rated_voltage_v"], 275.0);
    assert_eq!(first.filter["rated_current_a"], 1.0);
}
