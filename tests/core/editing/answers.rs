//! Saying how to read a file.

use crate::support::{boost, flat, near, project};
use filterfit::editing::answers::{Answers, SecondSource};
use filterfit::emc::Detector;
use filterfit::import::TraceKind;
use filterfit::intake::{Answering, FileTarget, PlacedFile, Staging, Wanted};
use filterfit::project::StoredFile;
use serde_json::json;

fn staging(text: String) -> Staging {
    let target = FileTarget { path: "/converter/boost_pfc/inductor".into(), wanted: Wanted::IMPEDANCE };
    let placed = PlacedFile { file: StoredFile::new("z.csv", text.into_bytes()), target };
    Staging::new(project(json!({ "converter": boost() }), &[]), vec![placed], Vec::new())
}

fn answers(headings: &str, cells: &str) -> Answers {
    Answers::for_next(&staging(flat(headings, cells)), Detector::Average).unwrap()
}

#[test]
fn columns_can_be_named_against_their_headings() {
    let mut answers = answers("R (ohm),X (ohm)", "300,400");
    near(answers.trace().unwrap().values[0], 500.0, 1e-9);
    answers.name_columns();
    assert_eq!((answers.column(), answers.second_source()), (0, SecondSource::Column(1)));

    // A reactance does not complete a magnitude.
    answers.choose_measure("ohm".into());
    answers.choose_column(1);
    assert_eq!(answers.curve, json!({ "file": "z.csv", "unit": "ohm", "column": 3 }));
    answers.choose_second(SecondSource::Column(0));
    let trace = answers.trace().unwrap();
    assert_eq!((trace.values[0], trace.degrees.unwrap()[0]), (400.0, 300.0));

    answers.trust_headings();
    assert_eq!(answers.curve, json!({ "file": "z.csv" }));
}

#[test]
fn a_phase_may_come_from_another_file() {
    let mut answers = answers("|Z| (ohm)", "10");
    answers.name_columns();
    answers.add_phase_file(StoredFile::new("p.csv", flat("A", "1.5").into_bytes()));
    assert_eq!(answers.second_source(), SecondSource::File("p.csv".into()));
    assert_eq!(answers.other_file_names(), ["p.csv"]);
    // Nothing in it is beyond π, so it is taken for radians.
    near(answers.trace().unwrap().degrees.unwrap()[0], 1.5 * 180.0 / std::f64::consts::PI, 1e-9);
    answers.choose_second(SecondSource::None);
    assert!(answers.second_file().is_none());
}

#[test]
fn a_part_between_the_ports_is_recorded_as_a_loss() {
    let mut answers = answers("R (ohm),X (ohm)", "3,4");
    answers.set("trace", "R".into());
    answers.choose_fixture("series".into());
    assert_eq!(answers.recorded(), TraceKind::Loss);
    assert!(answers.curve["trace"].is_null());
}

#[test]
fn a_tolerance_stays_as_it_is_typed() {
    let mut answers = answers("R (ohm),X (ohm)", "3,4");
    for (text, stored) in [("2", json!(2)), ("2.", json!("2.")), ("", json!(null))] {
        answers.type_into("phase_tolerance_deg", text);
        assert_eq!(answers.curve["phase_tolerance_deg"], stored);
        assert_eq!(answers.typed("phase_tolerance_deg"), text);
    }
}

#[test]
fn a_review_starts_from_the_answers_in_the_project() {
    let mut staging = staging(flat("A,B", "3,4"));
    let earlier = json!({ "file": "z.csv", "column": 3, "unit": "dBohm" });
    staging.answering = Answering::Review(earlier.clone());
    assert_eq!(Answers::for_next(&staging, Detector::Average).unwrap().curve, earlier);
}
