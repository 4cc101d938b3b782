//! Which edits leave a value marked as assumed.

use crate::support::project;
use filterfit::editing::marks::enter;
use filterfit::editing::stages::{join_lines, split_lines};
use filterfit::project::{Project, read_filter};
use serde_json::json;

const PART: &str = "/filters/0/circuit/0/y";

fn with_typical_part() -> Project {
    project(json!({ "filters": [{ "circuit": [{ "y": "1nF + 0.1ohm", "assumed": ["y"] }] }] }), &[])
}

#[test]
fn a_mark_stays_while_any_typical_term_does() {
    let mut project = with_typical_part();
    enter(&mut project, PART, "2.2nF + 0.1ohm".into());
    assert!(project.is_assumed(PART));
    enter(&mut project, PART, "3".into());
    assert_eq!(project.get("/filters/0/circuit/0/assumed"), &json!([]));
    enter(&mut project, PART, "3nF".into());
    assert!(!project.is_assumed(PART));
}

#[test]
fn trying_other_values_or_unequal_lines_confirms_nothing() {
    let mut project = with_typical_part();
    project.vary(PART, "2nF".into());
    assert!(project.is_assumed(PART));
    let element = read_filter(&project, 0).unwrap().parameters.rows()[0].clone();
    project.set_element(&element, 4.7e-9);
    assert_eq!((project.get(PART), project.is_assumed(PART)), (&json!("4.7nF"), true));

    split_lines(&mut project, PART);
    enter(&mut project, &format!("{PART}/neutral"), "1nF".into());
    assert_eq!(project.get(PART)["assumed"], json!(["line"]));
    join_lines(&mut project, PART);
    assert!(project.is_assumed(PART));
}

#[test]
fn a_typed_converter_impedance_is_a_guess_until_it_is_called_measured() {
    let path = "/converter/measured/cm/impedance";
    let mut project = project(json!({ "converter": { "measured": {} } }), &[]);
    for text in ["2", "200pF + 5ohm"] {
        enter(&mut project, path, text.into());
        assert!(project.is_assumed(path));
    }
    project.set_assumed(path, false);
    enter(&mut project, path, "210pF + 5ohm".into());
    assert_eq!(project.get("/converter/measured/cm"), &json!({ "impedance": "210pF + 5ohm" }));
    enter(&mut project, path, "1nF".into());
    assert!(project.is_assumed(path));
}
