//! The filter under study as a copy of the fitted one.

use crate::support::*;
use filterfit::editing::converter::typical_impedance;
use filterfit::editing::fitted::keep_candidate_in_step;
use filterfit::editing::marks::{can_be_confirmed, enter, is_lone_value};
use filterfit::examples::{EXAMPLES, empty};
use filterfit::intake::FITTED;
use filterfit::network::Mode;
use filterfit::project::{Project, validate};
use serde_json::{Value, json};

fn circuit(x: &str) -> Value {
    json!({ "circuit": [{ "x": x }] })
}

fn with_fitted(before: &Project, fitted: Value) -> Project {
    let mut edited = before.clone();
    edited.set(FITTED, fitted);
    keep_candidate_in_step(before, &mut edited);
    edited
}

#[test]
fn a_blank_filter_follows_the_fitted_one_until_it_is_changed() {
    let mut project = empty().unwrap();
    project.set("/filters/0/name", "Mine".into());
    project = with_fitted(&with_fitted(&project, circuit("100nF")), circuit("220nF"));
    assert_eq!(project.get("/filters/0"), &json!({ "name": "Mine", "circuit": [{ "x": "220nF" }] }));
    assert_eq!(with_fitted(&project, Value::Null).filters, project.filters);

    project.set("/filters/0/circuit/0/x", "1uF".into());
    assert_eq!(with_fitted(&project, circuit("330nF")).filters, project.filters);
}

#[test]
fn entered_filters_are_left_alone_and_a_missing_one_is_added() {
    for filters in [json!([circuit("1uF")]), json!([{ "circuit": [] }]), json!([{}, {}])] {
        let project = project(json!({ "filters": filters }), &[]);
        assert_eq!(with_fitted(&project, circuit("100nF")).filters, project.filters, "{filters}");
    }
    let none = project(json!({ "filters": [] }), &[]);
    assert_eq!(with_fitted(&none, circuit("100nF")).get("/filters/0"), &circuit("100nF"));
}

#[test]
fn a_range_of_converter_impedances_is_never_measured() {
    let path = "/converter/measured/cm/impedance";
    let mut project = empty().unwrap();
    project.set(path, "1nF + 5ohm".into());
    enter(&mut project, path, "1nF..2nF + 5ohm".into());
    assert!(project.is_assumed(path) && !can_be_confirmed(path, project.get(path)));
    assert!(can_be_confirmed(path, &"1nF±5%".into()));
    assert_eq!(["220nF", "1nF..2nF", "1nF + 5ohm"].map(|text| is_lone_value(&text.into())), [true, false, false]);

    assert_eq!(typical_impedance(&project, Mode::Cm), None);
    project.set("/converter/measured/kind", "offline".into());
    let typical = typical_impedance(&project, Mode::Cm).unwrap();
    enter(&mut project, path, typical.into());
    assert!(project.is_assumed(path));
    validate(&project).unwrap();
}

#[test]
fn the_lab_examples_scan_fails_by_several_decibels() {
    let mut example = EXAMPLES.iter().find(|example| example.name == "I failed at the lab").unwrap().project().unwrap();
    validate(&example).unwrap();
    example.set(FITTED, Value::Null);
    near(filterfit::analysis::Bench::of(&example).unwrap().bare_margin().unwrap().db, -6.0, 2.0);
}
