//! A boost PFC of format 1 means the paper's (5), and one of format 2 goes through the detectors.

use super::{CM_GAIN, HEATSINK, levels_v};
use crate::support::{analysed, data, db, near, says, warnings};
use filterfit::analysis::Bench;
use filterfit::emc::Detector;
use filterfit::network::Mode;
use filterfit::project::Project;
use serde_json::{Value, json};

fn document(format: Value) -> Value {
    let mut document = json!({
        "format": format, "setup": { "lisn": "50ohm" },
        "converter": { "boost_pfc": {
            "mains_peak_v": 325, "output_v": 400, "switching_hz": 200e3,
            "inductor": "200uH", "capacitor": "1uF", "heatsink": HEATSINK, "earth": "1000Mohm",
        } },
        "filters": [{ "circuit": [] }], "files": {},
    });
    document.as_object_mut().unwrap().retain(|_, value| !value.is_null());
    document
}

fn saved(project: &Project) -> Value {
    serde_json::from_str(&project.to_json()).unwrap()
}

/// Of the fundamental, against (5): 244.7 V peak.
fn average_db(project: &Project) -> f64 {
    db(levels_v(project, Detector::Average, Mode::Cm)[0].1 / CM_GAIN * 2_f64.sqrt() / 244.738)
}

#[test]
fn format_1_means_the_papers_envelope_and_is_saved_as_it_was() {
    for format in [json!(1), Value::Null] {
        let project = Project::from_value(document(format)).unwrap();
        near(average_db(&project), 0.0, 1e-3);
        assert_eq!(saved(&project), document(json!(1)));
        assert!(Bench::of(&project).unwrap().partner.is_none());
    }
}

#[test]
fn format_2_goes_through_the_detectors_unless_it_names_the_paper() {
    let mut project = Project::from_value(document(json!(2))).unwrap();
    near(average_db(&project), -2.5, 0.1);
    assert_eq!(saved(&project), document(json!(2)));
    project.set("/converter/boost_pfc/noise_model", "paper".into());
    assert_eq!(saved(&project), document(json!(1)));
}

#[test]
fn an_old_project_that_gains_a_new_key_keeps_the_papers_envelope() {
    let mut project = Project::from_value(document(json!(1))).unwrap();
    project.set("/setup/wiring", "single-phase".into());
    assert_eq!(saved(&project)["format"], 2);
    near(average_db(&Project::from_value(saved(&project)).unwrap()), 0.0, 1e-3);
}

#[test]
fn the_new_keys_have_no_effect_in_format_1() {
    for (key, value) in [("noise_model", json!("critical")), ("edge_s", json!(1e-6)), ("spread_pct", json!(5))] {
        let mut old = document(json!(1));
        old["converter"]["boost_pfc"][key] = value;
        let project = Project::from_value(old).unwrap();
        near(average_db(&project), 0.0, 1e-3);
        says(&warnings(&analysed(&project, &[])), &format!("{key} (needs format 2)"));
        assert_eq!(project.format(), 1);
    }
}

#[test]
fn saved_files_with_the_new_keys_open_with_no_unknown_key() {
    for name in ["format-2-critical.json", "format-2-spread.json"] {
        let text = std::fs::read_to_string(data(name)).unwrap();
        let project = Project::parse(&text).unwrap();
        assert_eq!(saved(&project), serde_json::from_str::<Value>(&text).unwrap());
        let bench = Bench::of(&project).unwrap();
        assert!(bench.spec.provenance.remarks.warnings.is_empty(), "{name}");
        assert!(bench.equipment.converter.model().unwrap().is_swept(), "{name}");
    }
}
