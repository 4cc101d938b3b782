//! More scans, and the copies of the fitted filter in them.

use crate::support::*;
use filterfit::editing::scans::{
    AddedStage, Change, Side, add_scan, entry_summary, is_finished, keep_scans_in_step, remove_scan, with_added,
};
use filterfit::editing::setup::choose_detector;
use filterfit::emc::Detector;
use filterfit::export::report_body;
use filterfit::intake::{FITTED, MEASURED, entry_count};
use filterfit::project::{Project, from_fragment, to_fragment, validate};
use filterfit::spec::StageKind;
use serde_json::{Value, json};

fn circuit(x: &str) -> Value {
    json!({ "circuit": [{ "y": "1nF" }, { "x": x }] })
}

fn scanned(fitted: Value) -> Project {
    let scan = flat("Average (dBuV),Quasi-peak (dBuV)", "60,70");
    let converter = json!({ "measured": { "line": { "file": "a.csv" } } });
    let mut project = project(json!({ "converter": converter }), &[("a.csv", &scan), ("b.csv", &scan)]);
    project.set(FITTED, fitted);
    project
}

fn with_every_preset(fitted: Value) -> Project {
    let presets = Change::presets(!fitted.is_null());
    let mut project = scanned(fitted);
    for change in presets {
        let fitted = change.fitted(&project);
        add_scan(&mut project, fitted);
    }
    project
}

fn changes(project: &Project) -> Vec<Change> {
    (0..entry_count(project)).map(|index| Change::of(project, index)).collect()
}

fn refitted(before: &Project, fitted: Value) -> Project {
    let mut edited = before.clone();
    edited.set(FITTED, fitted);
    keep_scans_in_step(before, &mut edited);
    edited
}

#[test]
fn every_preset_is_legal_without_its_file_and_is_known_again() {
    for fitted in [Value::Null, circuit("100nF"), json!({ "chain": [circuit("100nF"), circuit("1uF")] })] {
        let project = with_every_preset(fitted.clone());
        validate(&project).unwrap();
        assert_eq!(changes(&project), Change::presets(!fitted.is_null()), "{fitted}");
    }
}

#[test]
fn a_part_is_added_on_the_side_that_is_named() {
    let stage = json!({ "x": "1uF" });
    let added = json!({ "circuit": [stage] });
    let project = scanned(circuit("100nF"));
    assert_eq!(with_added(&project, stage.clone(), Side::Mains), json!({ "chain": [circuit("100nF"), added] }));
    assert_eq!(with_added(&project, stage.clone(), Side::Converter), json!({ "chain": [added, circuit("100nF")] }));
    assert_eq!(with_added(&scanned(Value::Null), stage, Side::Converter), added);
}

#[test]
fn copies_follow_the_first_filter_even_by_way_of_none() {
    let project = with_every_preset(circuit("100nF"));
    let chain = json!({ "chain": [circuit("220nF"), circuit("1uF")] });
    for way in [vec![circuit("220nF")], vec![Value::Null, circuit("220nF")], vec![chain, circuit("220nF")]] {
        let mut edited = project.clone();
        for fitted in way {
            edited = refitted(&edited, fitted);
            validate(&edited).unwrap();
        }
        assert_eq!(changes(&edited), Change::presets(true));
        let other = format!("/converter/measured/more_scans/{}/fitted/circuit", entry_count(&edited) - 1);
        assert_eq!(edited.get(&other), &circuit("100nF")["circuit"], "another filter is no copy");
    }
}

#[test]
fn a_filter_that_is_named_later_reaches_the_entries() {
    let edited = refitted(&with_every_preset(Value::Null), circuit("100nF"));
    assert_eq!(changes(&edited), Change::presets(false));
    assert_eq!(edited.get("/converter/measured/more_scans/0/fitted/chain/0"), &circuit("100nF"));
}

#[test]
fn an_entry_is_finished_by_its_value_and_its_file() {
    let mut project = scanned(circuit("100nF"));
    let fitted = Change::Added(StageKind::X, Side::Mains).fitted(&project);
    let index = add_scan(&mut project, fitted);
    says(&entry_summary(&project, index), "no file yet");
    project.set("/converter/measured/more_scans/0/line", json!({ "file": "b.csv" }));
    assert!(!is_finished(&project, index));
    project.set(&format!("{}/x", AddedStage::of(&project, index).unwrap().path), "330n".into());
    assert!(is_finished(&project, index));
    Change::Added(StageKind::X, Side::Converter).apply(&mut project, index);
    assert_eq!(entry_summary(&project, index), "Scan 2: X capacitor added on the converter’s side, 330 nF · b.csv");
}

#[test]
fn an_entrys_file_follows_the_detector_is_shared_and_reported_and_goes_with_it() {
    let mut opened = scanned(Value::Null);
    add_scan(&mut opened, None);
    let scan = "/converter/measured/more_scans/0/line";
    opened.set(scan, json!({ "file": "b.csv", "trace": 1 }));
    let mut project = opened.clone();
    choose_detector(&mut project, Detector::QuasiPeak);
    says(project.get(scan)["trace"].as_str().unwrap(), "Quasi-peak");

    let shared = from_fragment(&to_fragment(&project.pruned(&opened)).unwrap()).unwrap();
    assert_eq!((shared.get(MEASURED), shared.files.len()), (project.get(MEASURED), 2));

    says(&report_body(&project, &analysed(&project, &[]), &[], ""), "<td>Converter, scan 2, line</td><td>b.csv");

    remove_scan(&mut project, 0);
    assert_eq!((project.format(), project.pruned(&opened).files.len()), (1, 1));
}
