//! Dropped scans, for a converter that may have some already.

use crate::support::*;
use filterfit::editing::scans::add_scan;
use filterfit::emc::EquipmentKind;
use filterfit::intake::{
    FITTED, FileRole, MEASURED, MORE_SCANS, Placement, PlacingEffect, Progress, ReadFile, ScanOwner, Staging,
    asks_for_kind, clash, placing_effects, propose,
};
use filterfit::network::Mode;
use filterfit::project::{Project, StoredFile, validate};
use serde_json::{Value, json};

fn circuit(x: &str) -> Value {
    json!({ "circuit": [{ "x": x }] })
}

fn scanned() -> Project {
    let document =
        json!({ "converter": { "measured": { "line": { "file": "first.csv" } } }, "filters": [circuit("1uF")] });
    let mut project = project(document, &[("first.csv", &flat("Level (dBuV)", "70"))]);
    project.set(FITTED, circuit("100nF"));
    project
}

fn proposed(project: &Project, names: &[&str]) -> Vec<Placement> {
    let read = |name: &&str| ReadFile::new(StoredFile::new(name, flat("Level (dBuV)", "60").into())).unwrap();
    propose(project, &names.iter().map(read).collect::<Vec<_>>())
}

fn finished(mut staging: Staging) -> Project {
    while staging.advance() == Progress::Advanced {}
    validate(staging.project()).unwrap();
    staging.project().clone()
}

#[test]
fn entries_that_wait_are_proposed_first_and_each_gets_a_file() {
    let mut project = scanned();
    add_scan(&mut project, None);
    add_scan(&mut project, Some(circuit("100nF")));
    assert_eq!(ScanOwner::open_in(&project)[..3], [ScanOwner::Entry(0), ScanOwner::Entry(1), ScanOwner::First]);
    let placements = proposed(&project, &["a.csv", "b.csv"]);
    assert!(placements.iter().all(|placement| placement.is_guess));
    let placed = finished(Staging::of_placements(project, &placements));
    let entries =
        json!([{ "line": { "file": "a.csv" } }, { "fitted": circuit("100nF"), "neutral": { "file": "b.csv" } }]);
    assert_eq!(placed.get(MORE_SCANS), &entries);
    assert_eq!(placed.get(MEASURED)["line"]["file"], "first.csv");
}

#[test]
fn further_scans_displace_nothing_and_share_an_entry_where_they_can() {
    let project = scanned();
    let mut placements = proposed(&project, &["a.csv", "b.csv", "c.csv", "d.csv"]);
    let places = [
        (FileRole::Line, ScanOwner::Another),
        (FileRole::Neutral, ScanOwner::Another),
        (FileRole::Noise(Mode::Dm), ScanOwner::Another),
        (FileRole::Line, ScanOwner::WithSelectedFilter),
    ];
    for (placement, (role, set)) in placements.iter_mut().zip(places) {
        (placement.role, placement.scan_owner) = (Some(role), set);
    }
    assert_eq!(clash(&placements), None);
    assert_eq!(placing_effects(&project, &placements), vec![PlacingEffect::Harmless; 4]);
    let entries = json!([
        { "fitted": circuit("100nF"), "line": { "file": "a.csv" }, "neutral": { "file": "b.csv" } },
        { "fitted": circuit("100nF"), "dm": { "noise": { "file": "c.csv" } } },
        { "fitted": circuit("1uF"), "line": { "file": "d.csv" } },
    ]);
    assert_eq!(finished(Staging::of_placements(project, &placements)).get(MORE_SCANS), &entries);
}

#[test]
fn a_refused_scan_leaves_no_entry_and_no_kind() {
    let file = StoredFile::new("bad.csv", "no numbers".into());
    let placement = Placement { file, scan_owner: ScanOwner::Another, ..proposed(&scanned(), &["a.csv"]).remove(0) };
    let mut staging = Staging::of_placements(scanned(), &[placement]);
    staging.converter_kind = Some(EquipmentKind::ALL[0]);
    assert_eq!(finished(staging).get(MEASURED), scanned().get(MEASURED));
}

#[test]
fn the_kind_is_asked_once_and_comes_with_the_scan() {
    let model = project(json!({ "converter": boost() }), &[]);
    let placements = proposed(&model, &["a.csv"]);
    assert!(asks_for_kind(&model, &placements));
    assert_eq!(ScanOwner::open_in(&model), [ScanOwner::First]);
    let mut staging = Staging::of_placements(model, &placements);
    staging.converter_kind = Some(EquipmentKind::ALL[0]);
    let placed = finished(staging);
    assert_eq!(placed.get("/converter"), &json!({ "measured": { "line": { "file": "a.csv" }, "kind": "offline" } }));
    assert!(!asks_for_kind(&placed, &placements));
}

#[test]
fn a_file_for_a_chain_says_what_gives_way() {
    let mut project = scanned();
    project.set("/filters/0", json!({ "chain": [circuit("1uF"), circuit("2uF")] }));
    let warning = |role| {
        let placement = Placement { role: Some(role), ..proposed(&project, &["a.csv"]).remove(0) };
        placing_effects(&project, &[placement])[0].warning()
    };
    says(&warning(FileRole::Loss(Mode::Dm)), "This removes the filters in a row");
    says(&warning(FileRole::FourPort), "This removes the filters in a row");
    says(&warning(FileRole::InputImpedance(Mode::Dm)), "will be left out");
}
