//! The smallest change: what it may add, and what it must leave alone.

use crate::support::*;
use filterfit::analysis::{Edit, Outcome, needs_fixing};
use filterfit::editing::design::WayOut;
use filterfit::project::Project;
use filterfit::wording::advice;
use serde_json::{Value, json};
use std::f64::consts::TAU;

/// One DM line that is 34 dB over the limit at 1 MHz, from 100 Ω into 100 Ω, on 230 V mains.
fn over_the_limit(circuit: Value) -> Project {
    let mut project = one_line("100ohm".into(), circuit);
    project.set("/setup", json!({ "lisn": "50ohm", "supply_v": 230, "current_a": 0.5 }));
    project
}

/// The advice, once it has been followed.
fn fixed(project: &mut Project) -> String {
    let change = smallest_change(project).unwrap();
    change.apply(project);
    advice::change(&change)
}

#[test]
fn a_missing_kind_of_part_is_added() {
    let mut project = over_the_limit(json!([{ "y": "1nF" }]));
    assert!(needs_fixing(&analysed(&project, &[]).findings));
    let sentence = fixed(&mut project);
    says(&sentence, "across the lines, on the converter’s side.");
    says(&sentence, "needs a bleeder");
    // 34 dB from 50 Ω takes 160 nF.
    let added = project.get("/filters/0/circuit/0/x").as_str().unwrap();
    assert!(["150nF film", "220nF film"].contains(&added), "{added}");
    assert!(worst_db(&evaluate(&project, &[])) >= 0.0 && !needs_fixing(&analysed(&project, &[]).findings));
}

#[test]
fn a_chokes_leakage_changes_only_with_its_inductance() {
    // 34 dB takes 1.59 mH round the loop.
    let ideal = "|| 1e9ohm || 1e-15F";
    let choke = json!({ "cm": format!("22mH {ideal}"), "dm": format!("1.1mH {ideal}") });
    let mut project = over_the_limit(json!([{ "choke": choke }]));
    says(&fixed(&mut project), "from 22 mH to 33 mH, with a leakage of 1.");
    let leakage = project.get("/filters/0/circuit/0/choke/dm").as_str().unwrap();
    assert!(leakage.starts_with("1.6mH") || leakage.starts_with("1.7mH"), "{leakage}");
}

#[test]
fn no_value_is_offered_that_is_not_sold() {
    // 68 mH would do, and no mains choke for 16 A has that.
    let mut project = over_the_limit(json!([{ "choke": { "cm": "47mH", "dm": "1.2mH" } }]));
    project.set("/setup/current_a", 16.into());
    assert!(matches!(smallest_change(&project).unwrap().edit, Edit::Addition { .. }));
}

#[test]
fn a_parasitic_is_never_changed() {
    // Without its 100 nF of winding capacitance, the inductor would be ample.
    let typed = "2.2mH || 100nF || 1e9ohm";
    let mut project = over_the_limit(json!([{ "series": typed }]));
    fixed(&mut project);
    says(&project.get("/filters/0/circuit").to_string(), "|| 100nF || 1e9ohm");
}

#[test]
fn a_larger_capacitor_brings_a_smaller_bleeder() {
    let mut project = over_the_limit(json!([{ "x": "68nF film" }]));
    project.set("/setup/discharge_v", 60.into());
    project.set("/setup/discharge_s", 1.into());
    project.set("/filters/0/bleeder_ohm", 8e6.into());
    says(&fixed(&mut project), "Change the bleeder to");
    let figures = analysed(&project, &[]).findings.checks.discharge.figures.unwrap();
    let bleeder_ohm = project.get("/filters/0/bleeder_ohm").as_f64().unwrap();
    assert!(figures.capacitance_f > 100e-9);
    assert!(bleeder_ohm * figures.capacitance_f * (230.0 * 2f64.sqrt() / 60.0).ln() <= 1.0);
}

#[test]
fn for_a_nameplate_the_low_end_of_the_likely_range_must_meet_the_margin() {
    let flyback = json!({ "input_v": 230, "output_v": 20, "output_w": 65, "switching_hz": 65e3 });
    let choke = json!({ "choke": { "cm": "10mH", "dm": "70uH" } });
    let circuit = json!([{ "y": "2.2nF" }, choke, { "x": "100nF film" }, choke]);
    let setup = json!({ "limit": "cispr32-b" });
    let document = json!({ "format": 2, "setup": setup, "converter": { "flyback": flyback }, "filters": [{ "circuit": circuit }] });
    let mut project = project(document, &[]);
    let low_end_db = |project: &Project| analysed(project, &[]).findings.margins.unwrap().likely.unwrap().db.low;
    assert!(low_end_db(&project) < 0.0);
    let sentence = fixed(&mut project);
    assert!(low_end_db(&project) >= 0.0 && !sentence.contains("may still"), "{sentence}");
}

#[test]
fn a_bought_filter_gains_a_part_beside_it() {
    // Two wires, as two-ports: the part alone must give the 34 dB.
    let wire = "# MHz S RI R 50\n0.001 0 0 1 0 1 0 0 0\n1 0 0 1 0 1 0 0 0\n100 0 0 1 0 1 0 0 0\n";
    let mut project = over_the_limit(json!([]));
    project.add_file(&filterfit::project::StoredFile::new("wire.s2p", wire.into()));
    let mode = json!({ "two_port": { "file": "wire.s2p" } });
    project.set("/filters/0", json!({ "name": "Bought", "dm": mode, "cm": mode }));
    let change = smallest_change(&project).unwrap();
    change.apply(&mut project);
    let filter = project.get("/filters/0");
    assert_eq!((&filter["name"], &filter["chain"][1]["dm"]), (&json!("Bought"), &mode));
    let added = filter["chain"][0]["circuit"][0]["x"].as_str().unwrap();
    let ohm = filterfit::network::Expression::parse(added, None).unwrap().impedance().at(1e6);
    near(change.margin_db, db((1.0 + 50.0 / ohm).norm()) - 34.0, 0.01);
    assert!(ohm.norm() < 1.0 / (TAU * 1e6 * 150e-9));
}

fn lab_as_scanned() -> Project {
    let example = filterfit::examples::EXAMPLES.iter().find(|example| example.name == "I failed at the lab").unwrap();
    let mut project = example.project().unwrap();
    project.set("/filters/0/circuit/2/x", "100nF".into());
    project
}

#[test]
fn for_noise_that_is_probably_dm_the_x_capacitor_grows_before_a_choke_is_added() {
    says(&fixed(&mut lab_as_scanned()), "from 100 nF to");
}

#[test]
fn the_sentence_has_the_figures_of_the_verdict_that_follows() {
    for mut project in [lab_as_scanned(), over_the_limit(json!([{ "x": "47nF film" }]))] {
        let sentence = fixed(&mut project);
        let verdict = filterfit::wording::verdict::Verdict::of(&analysed(&project, &[]).findings);
        let figure_after = |words: &str| Some(sentence.split_once(words)?.1.split_once(" dB")?.0);
        says(&verdict.headline, &format!(" {} dB", figure_after("The margin is then ").unwrap()));
        assert_eq!(figure_after("and likely ").is_some(), verdict.range.is_some());
        if let Some(range) = verdict.range {
            says(&range.text, figure_after("and likely ").unwrap());
        }
    }
}

#[test]
fn a_check_that_is_not_met_leads_to_the_designer() {
    let mut project = over_the_limit(json!([{ "x": "1uF + 1mohm + 0.1nH" }]));
    assert_eq!(WayOut::of(&analysed(&project, &[])), None);
    project.set("/filters/0/rated_voltage_v", 100.into());
    assert_eq!(WayOut::of(&analysed(&project, &[])), Some(WayOut::AnotherFilter));
}

#[test]
fn an_undecided_verdict_needs_fixing_if_its_range_reaches_below_the_limit() {
    let mut findings = analysed(&lab_as_scanned(), &[]).findings.clone();
    findings.outcome = Outcome::Undecided;
    for (low_db, is_needed) in [(-1.0, true), (1.0, false)] {
        let margins = findings.margins.as_mut().unwrap();
        margins.chance = None;
        margins.likely.as_mut().unwrap().db.low = low_db;
        assert_eq!(needs_fixing(&findings), is_needed);
    }
}

#[test]
fn the_ends_of_a_wide_range_are_whole_numbers() {
    let mut range = analysed(&lab_as_scanned(), &[]).findings.margins.unwrap().likely.unwrap().db;
    (range.low, range.high) = (0.1, 19.6);
    assert_eq!(filterfit::wording::likely::ends(range), "0 to +20 dB");
}
