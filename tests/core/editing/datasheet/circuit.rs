use super::*;
use crate::support::{flat, says};
use filterfit::editing::datasheet::{
    FilterEnd, PrintedCircuit, PrintedField, PrintedTopology, Rating, Step, set_fit, set_topology, swap_curves,
    turn_circuit_round,
};
use filterfit::editing::entry::Content;
use filterfit::editing::filter::FilterKind;
use filterfit::editing::shape::SetAside;
use filterfit::editing::shape::Shape;
use filterfit::editing::stages::add_parasitics;
use filterfit::network::Conductors;
use filterfit::project::{StoredFile, validate};
use filterfit::spec::StageKind::{Choke, X, Y};

fn topology(name: &str) -> &'static PrintedTopology {
    PrintedTopology::all(Conductors::Two).iter().find(|topology| topology.name == name).unwrap()
}

/// The filter that results from this circuit.
fn entered(name: &str, enter: impl FnOnce(&mut PrintedCircuit)) -> Result<Value, String> {
    let mut editor = one_filter(Destination::NewFilters);
    let circuit = &mut editor.sheet.candidates[0].circuit;
    circuit.topology = Some(topology(name));
    enter(circuit);
    if let Some(lack) = (Step::Circuit { candidate: 0 }).lack(&editor) {
        return Err(lack);
    }
    let project = added(&editor, CircuitUse::Entered);
    validate(&project).unwrap();
    Ok(project.get("/filters/0").clone())
}

fn with_value(field: PrintedField, text: &str) -> Result<Value, String> {
    entered("One X", |circuit| circuit.set_typed(field, text.into()))
}

#[test]
fn a_count_is_never_a_factor() {
    for text in ["2x2,2nF", "2 × 2.2 nF", "2X2200pF", "2.2nF x 2", "2*2n2", "2,2 nF (Y2)", " 2.2n "] {
        assert_eq!(with_value(PrintedField::Kind(Y), text).unwrap()["circuit"][0], json!({ "y": "2.2nF" }), "{text}");
    }
    for (text, stored) in [("2 × 0.8 mH", "800µH"), ("0,7 mH", "700µH"), ("2x4mH +50/-30%", "4mH +50/-30%"), ("?", "?")]
    {
        assert_eq!(
            with_value(PrintedField::Kind(Choke), text).unwrap()["circuit"][1]["choke"],
            json!({ "cm": stored })
        );
    }
}

#[test]
fn a_value_that_leaves_doubt_is_refused_by_its_name() {
    for (text, message) in [
        ("220", "Cx: “220” needs its unit"),
        ("2x0,47", "needs its unit"),
        ("1e-7", "needs its unit"),
        ("4 mH", "expected a value such as 220 nF"),
        ("0.47 MF", "found 470 kF"),
        ("-1uF", "expected 100 pF to 10 mF"),
        ("2x", "expected a number"),
    ] {
        says(&with_value(PrintedField::Kind(X), text).unwrap_err(), message);
    }
    says(&with_value(PrintedField::Rating(Rating::Leakage), "0,7").unwrap_err(), "as in 0.7 mA");
    assert_eq!(with_value(PrintedField::Rating(Rating::Bleeder), "1M").unwrap()["bleeder_ohm"], 1e6);
}

#[test]
fn the_stages_run_from_the_end_that_faces_the_converter() {
    let from = |converter_end| {
        let filter = entered("Two X", |circuit| {
            circuit.converter_end = converter_end;
            circuit.set_typed(PrintedField::Kind(X), "100nF".into());
            circuit.has_own_values = true;
            circuit.set_typed(PrintedField::Part(X, 1), "470nF".into());
        });
        filter.unwrap()["circuit"].clone()
    };
    let choke = json!({ "choke": { "cm": "?" } });
    assert_eq!(from(FilterEnd::Load), json!([{ "y": "?" }, { "x": "100nF" }, choke, { "x": "470nF" }]));
    assert_eq!(from(FilterEnd::Line), json!([{ "x": "470nF" }, choke, { "x": "100nF" }, { "y": "?" }]));
}

#[test]
fn a_circuit_must_be_picked_and_a_part_or_all_of_it_can_be_absent() {
    says(&Step::Circuit { candidate: 0 }.lack(&one_filter(Destination::NewFilters)).unwrap(), "Pick the circuit");
    let without_y = with_value(PrintedField::Kind(Y), "None").unwrap();
    assert_eq!(without_y["circuit"], json!([{ "choke": { "cm": "?" } }, { "x": "?" }]));
    let unprinted = entered("Not printed", |circuit| circuit.set_typed(PrintedField::Kind(X), "wrong".into())).unwrap();
    assert_eq!((&unprinted["circuit"], &unprinted["fit"]), (&Value::Null, &json!(true)));
}

#[test]
fn the_form_keeps_values_through_another_topology_and_knows_each_again() {
    let mut project =
        with_filters(json!([{ "circuit": [{ "y": "1nF" }, { "choke": { "cm": "3mH" } }, { "x": "1uF" }] }]));
    set_topology(&mut project, "/filters/0", topology("No Y"));
    let circuit = json!([{ "x": "1uF" }, { "choke": { "cm": "3mH" } }, { "x": "?" }]);
    assert_eq!(project.get("/filters/0"), &json!({ "circuit": circuit, "fit": true }));
    turn_circuit_round(&mut project, "/filters/0");
    assert_eq!(project.get("/filters/0/circuit/2/x"), "1uF");
    for each in PrintedTopology::all(Conductors::Two) {
        set_topology(&mut project, "/filters/0", each);
        assert_eq!(
            PrintedTopology::of(project.get("/filters/0/circuit"), Conductors::Two),
            Some((each, FilterEnd::Load))
        );
    }
}

#[test]
fn a_fit_is_given_no_typical_value_and_no_typical_parasitics() {
    let mut project = with_filters(json!([{ "circuit": [{ "x": "330nF" }] }, FilterKind::Circuit.template()]));
    add_parasitics(&mut project, "/filters/0/circuit");
    set_fit(&mut project, "/filters/0", true);
    assert_eq!(project.get("/filters/0/circuit/0/x"), "330nF");
    set_fit(&mut project, "/filters/1", true);
    for value in ["0/y", "1/choke/cm", "2/x"] {
        assert_eq!(project.get(&format!("/filters/1/circuit/{value}")), "?");
    }
}

#[test]
fn another_kind_of_filter_takes_the_fit_away_and_going_back_brings_it_again() {
    let mut project = added(&one_filter(Destination::NewFilters), CircuitUse::Skipped);
    set_topology(&mut project, "/filters/0", topology("One X"));
    let fitted = project.get("/filters/0").clone();
    let mut set_aside = SetAside::default();
    for kind in [FilterKind::Circuit, FilterKind::FourPort] {
        set_aside.change_shape(&mut project, "/filters/0", kind);
        assert!(project.get("/filters/0/fit").is_null());
        validate(&project).unwrap();
    }
    set_aside.change_shape(&mut project, "/filters/0", FilterKind::Datasheet);
    assert_eq!(project.get("/filters/0"), &fitted);
    set_aside.change_shape(&mut project, "/filters/0", FilterKind::Chain);
    assert_eq!((project.get("/filters/0/fit"), project.get("/filters/0/chain/0/fit")), (&Value::Null, &json!(true)));
}

#[test]
fn a_swap_in_the_form_exchanges_the_curves_and_not_the_port_impedances() {
    let mut project = added(&one_filter(Destination::NewFilters), CircuitUse::Skipped);
    project.set("/filters/0/dm/datasheet/is_minimum", true.into());
    project.set("/filters/0/dm/datasheet/input_impedance", "1ohm".into());
    swap_curves(&mut project, "/filters/0");
    let sheet = |mode: &str| &project.get("/filters/0")[mode]["datasheet"];
    assert_eq!(sheet("dm"), &json!({ "loss_50": { "file": "F1_dm.csv" }, "input_impedance": "1ohm" }));
    assert_eq!(sheet("cm"), &json!({ "loss_50": { "file": "F1_cm.csv" }, "is_minimum": true }));
    assert_eq!(rows(&project, "/filters/0/dm/datasheet/loss_50")[0].1, 20.0);
    assert_eq!(rows(&project, "/filters/0/cm/datasheet/loss_50")[0].1, 10.0);
}

#[test]
fn a_swap_leaves_a_copy_of_the_filter_and_the_names_of_the_users_files_alone() {
    let mut project = added(&one_filter(Destination::NewFilters), CircuitUse::Skipped);
    project.add_filter(project.get("/filters/0").clone());
    let own = project.add_file(&StoredFile::new("mine_dm.csv", flat("Insertion loss (dB)", "40").into()));
    project.set("/filters/0/dm/datasheet/loss_50/file", own.into());
    swap_curves(&mut project, "/filters/0");
    assert_eq!(project.get("/filters/0/cm/datasheet/loss_50/file"), "mine_dm.csv");
    assert_eq!(project.get("/filters/0/dm/datasheet/loss_50/file"), "F1_dm (2).csv");
    for (place, low_db) in [("0/dm", 20.0), ("1/dm", 10.0), ("1/cm", 20.0)] {
        assert_eq!(rows(&project, &format!("/filters/{place}/datasheet/loss_50"))[0].1, low_db);
    }
}

#[test]
fn the_form_takes_a_part_of_each_line_with_its_count() {
    let stored = Content::PartInEachLine.store("2x4,7nF");
    assert_eq!(stored, "4,7nF");
    validate(&with_filters(json!([{ "circuit": [{ "y": stored }] }]))).unwrap();
    assert_eq!(Content::PartInEachLine.store("4.7nF + 5nH"), "4.7nF + 5nH");
}

#[test]
fn only_a_name_with_one_rating_proposes_the_rated_current() {
    let named = [("10 A types", "10 A"), ("FN-12, 6A", "6 A"), ("F (1,5 A)", "1,5 A")];
    let unclear = ["1 and 3 A types", "3A, 6A", "1-3 A", "FN2020A", "XF-10A", "10 mH"].map(|name| (name, ""));
    for (name, current) in named.into_iter().chain(unclear) {
        let editor = opened(Destination::NewFilters, vec![page(vec![plot(vec![curve(name, DM, 10.0)])])]);
        assert_eq!(editor.sheet.candidates[0].circuit.typed(PrintedField::Rating(Rating::Current)), current, "{name}");
    }
}
