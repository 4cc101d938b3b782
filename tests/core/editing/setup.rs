//! What the choice of a limit or a detector brings with it.

use crate::support::{flat, project};
use filterfit::editing::setup::{choose_detector, choose_limit, next_segment, own_lisn};
use filterfit::emc::Detector;
use serde_json::{Value, json};

fn lisn_after(setup: Value, limit: Value) -> Value {
    let mut project = project(json!({ "setup": setup }), &[]);
    choose_limit(&mut project, limit);
    project.get("/setup/lisn").clone()
}

#[test]
fn a_limit_brings_its_lisn() {
    assert_eq!(lisn_after(json!({ "lisn": "50uH" }), "cispr25-5".into()), "5uH");
    assert_eq!(lisn_after(json!({ "lisn": "5uH", "limit": "cispr25-5" }), "cispr32-b".into()), "50uH");
    assert_eq!(lisn_after(json!({ "lisn": "full" }), "cispr25-5".into()), "5uH");
}

#[test]
fn a_lisn_that_the_user_described_stays_and_so_does_any_under_a_custom_line() {
    assert_eq!(lisn_after(json!({ "lisn": own_lisn() }), "cispr25-5".into()), own_lisn());
    assert_eq!(lisn_after(json!({ "lisn": "full" }), "cispr15".into()), "full");
    assert_eq!(lisn_after(json!({ "limit": "cispr25-5" }), json!({ "segments": [] })), "5uH");
}

#[test]
fn a_detector_brings_the_scans_trace_by_that_detector() {
    let line = json!({ "file": "scan.csv", "trace": "Average (dBuV)" });
    let scan = flat("Average (dBuV),Quasi-peak (dBuV)", "40,50");
    let mut project = project(json!({ "converter": { "measured": { "line": line } } }), &[("scan.csv", &scan)]);
    for detector in [Detector::QuasiPeak, Detector::Peak] {
        choose_detector(&mut project, detector);
        assert_eq!(project.get("/converter/measured/line/trace"), "Quasi-peak (dBuV)");
    }
}

#[test]
fn a_segment_goes_on_at_the_level_of_a_flat_one() {
    assert_eq!(next_segment(&json!([{ "from_hz": 1e5, "to_hz": 1e6, "from_dbuv": 73 }]))["from_dbuv"], 73.0);
}
