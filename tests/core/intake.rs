//! Where dropped files go, and how they get there.

use crate::support::*;
use filterfit::emc::Detector;
use filterfit::intake::{
    Answering, FileDescription, FileRole, FileTarget, LoneFile, ModelPart, PlacedFile, Placement, Progress, ReadFile,
    Staging, Wanted, attach, best_guess, clash, filter_name, list_refusals, make_room, placement_summary, propose,
    replaced_file,
};
use filterfit::network::Mode::{Cm, Dm};
use filterfit::project::StoredFile;
use serde_json::{Value, json};
use std::sync::Arc;

fn file(name: &str, text: &str) -> Arc<StoredFile> {
    StoredFile::new(name, text.into())
}

fn placement(name: &str, text: &str, role: FileRole, new_filter: Option<&str>) -> Placement {
    Placement { file: file(name, text), role: Some(role), new_filter: new_filter.map(Into::into), is_guess: false }
}

fn placed(name: &str, text: &str, path: &str, wanted: Wanted) -> PlacedFile {
    PlacedFile { file: file(name, text), target: FileTarget { path: path.into(), wanted } }
}

#[test]
fn content_and_name_give_the_place_and_the_filter() {
    let (loss, ohms, level) = (flat("Loss (dB)", "40"), flat("R (ohm),X (ohm)", "3,4"), flat("Level (dBuV)", "80"));
    let dropped = [
        ("A-1_dm.csv", &loss, FileRole::Loss(Dm), Some("A-1")),
        ("A-1 asym loss.csv", &loss, FileRole::Loss(Cm), Some("A-1")),
        ("A-1_zin_cm.csv", &ohms, FileRole::InputImpedance(Cm), Some("A-1")),
        ("B2.csv", &loss, FileRole::Loss(Dm), Some("B2")),
        ("converter_cm.csv", &ohms, FileRole::ConverterImpedance(Cm), None),
        ("first.csv", &level, FileRole::Line, None),
        ("second.csv", &level, FileRole::Neutral, None),
    ];
    let files = dropped.map(|(name, text, ..)| ReadFile::new(file(name, text)).unwrap());
    let mut project = project(json!({ "converter": boost() }), &[]);
    let placements = propose(&project, &files);
    for (placement, (name, _, role, filter)) in placements.iter().zip(dropped) {
        assert_eq!((placement.role, placement.new_filter.as_deref()), (Some(role), filter), "{name}");
    }
    assert!(placements[3].is_guess && !placements[0].is_guess);
    for placed in make_room(&mut project, &placements) {
        attach(&mut project, &placed, &Value::Null, None).unwrap();
    }
    assert_eq!(project.get("/filters/0/cm/datasheet/input_impedance/file"), "A-1_zin_cm.csv");
    filterfit::project::validate(&project).unwrap();
    assert_eq!(project.filters.len(), 2);
}

#[test]
fn a_filter_is_named_without_the_words_for_a_role() {
    assert_eq!(filter_name("FN-12_DM_insertion_loss.csv"), "FN-12");
    assert_eq!(filter_name("cm zin.s1p"), "Unnamed");
}

#[test]
fn a_part_has_a_place_only_in_a_model() {
    let read = [ReadFile::new(file("boost_coil.csv", &flat("R (ohm),X (ohm)", "3,4"))).unwrap()];
    let role = |converter| propose(&project(json!({ "converter": converter }), &[]), &read)[0].role;
    assert_eq!(role(boost()), Some(FileRole::Part(ModelPart::Inductor)));
    assert_eq!(role(json!({ "measured": {} })), Some(FileRole::InputImpedance(Dm)));
}

#[test]
fn only_files_for_the_same_owner_clash() {
    let loss = |filter| placement("a", "", FileRole::Loss(Dm), filter);
    assert_eq!(clash(&[loss(Some("A")), loss(Some("B")), loss(None)]), None);
    assert_eq!(clash(&[loss(Some("A")), loss(None), loss(Some("A"))]), Some(FileRole::Loss(Dm)));
    let scan = |filter| placement("a", "", FileRole::Line, filter);
    assert_eq!(clash(&[scan(Some("A")), scan(Some("B"))]), Some(FileRole::Line));
}

#[test]
fn the_user_is_told_what_gives_way() {
    let filter = json!({ "dm": { "datasheet": { "loss_50": { "file": "old.csv" } } } });
    let project = project(json!({ "converter": boost(), "filters": [filter] }), &[]);
    let for_selected = placement("a", "", FileRole::Loss(Dm), None);
    let for_new = placement("b", "", FileRole::Loss(Dm), Some("B"));
    assert_eq!(replaced_file(&project, &for_selected), Some("old.csv"));
    assert_eq!(replaced_file(&project, &for_new), None);

    let left_out = Placement { role: None, ..for_new.clone() };
    assert_eq!(placement_summary(&[for_selected, for_new, left_out], &project), "Placed: 2 of 3. New filters: 1.");
    let scan = placement("c", "", FileRole::Line, Some("C"));
    says(&placement_summary(&[scan], &project), "New filters: 0. The converter’s model gives way");
}

#[test]
fn room_is_made_by_removing_what_cannot_stand_beside_a_file() {
    let measured = json!({ "line": { "file": "l" }, "cm": { "impedance": "1nF" } });
    let mut project = project(json!({ "converter": { "measured": measured }, "filters": [{ "circuit": [] }] }), &[]);
    let placements = [placement("a", "", FileRole::Noise(Dm), None), placement("b", "", FileRole::FourPort, None)];
    let paths: Vec<String> = make_room(&mut project, &placements).into_iter().map(|each| each.target.path).collect();
    assert_eq!(paths, ["/converter/measured/dm/noise", "/filters/0/four_port"]);
    assert_eq!(project.get("/converter/measured"), &json!({ "cm": { "impedance": "1nF" } }));
    assert_eq!(project.get("/filters/0"), &json!({}));
}

#[test]
fn a_refused_file_leaves_its_place_and_its_namesake_alone() {
    let path = "/converter/boost_pfc/inductor";
    let good = flat("R (ohm),X (ohm)", "3,4");
    let mut project = project(json!({ "converter": boost() }), &[]);
    attach(&mut project, &placed("z.csv", &good, path, Wanted::IMPEDANCE), &Value::Null, None).unwrap();
    let wrong = placed("z.csv", &flat("Loss (dB)", "3"), path, Wanted::IMPEDANCE);
    says(&attach(&mut project, &wrong, &Value::Null, None).unwrap_err(), "expected an impedance");
    assert_eq!(project.get(path), &json!({ "file": "z.csv" }));
    assert_eq!(project.files["z.csv"].bytes, good.as_bytes());
    let description = FileDescription::new(&project.files, project.get(path), Wanted::IMPEDANCE);
    assert_eq!(description.summary, "impedance, 17 points, 150 kHz–30 MHz");
}

#[test]
fn of_several_scans_the_limit_s_detector_is_guessed() {
    let scan = placed("s.csv", &flat("Peak (dBuV),Avg (dBuV)", "99,80"), "/converter/measured/line", Wanted::LEVEL);
    says(best_guess(&scan, Detector::Average, &[])["trace"].as_str().unwrap(), "Avg");
    // With none of that detector, the highest is the safe one.
    says(best_guess(&scan, Detector::QuasiPeak, &[])["trace"].as_str().unwrap(), "Peak");
}

#[test]
fn staging_stops_at_a_question_and_repeats_its_answer_for_the_other_mode() {
    let both = flat("CM (dB),DM (dB)", "20,50");
    let placements = [
        placement("lisn.csv", &flat("Loss (dB)", "1"), FileRole::Lisn, None),
        placement("f.csv", &both, FileRole::Loss(Dm), Some("F")),
        placement("f.csv", &both, FileRole::Loss(Cm), Some("F")),
    ];
    let mut staging = Staging::of_placements(project(json!({ "converter": boost() }), &[]), &placements);
    assert_eq!(staging.advance(), Progress::Advanced);
    assert_eq!((staging.placed_count, staging.refusals.len()), (0, 1));
    assert_eq!(staging.advance(), Progress::Question);

    assert!(staging.clone().answered(&json!({ "column": 9, "unit": "loss_db" }), None).is_err());
    let answers = json!({ "column": 3, "unit": "loss_db" });
    let mut staging = staging.answered(&answers, None).unwrap();
    assert_eq!(staging.advance(), Progress::Question);
    staging.repeat_answers(answers);
    assert_eq!([staging.advance(), staging.advance()], [Progress::Advanced, Progress::Finished]);
    assert_eq!(staging.placed_count, 2);
    assert_eq!(staging.project.get("/filters/0/cm/datasheet/loss_50/column"), 2);
}

#[test]
fn a_file_of_phases_is_not_repeated() {
    let mut staging = Staging::new(project(json!({}), &[]), Vec::new(), Vec::new());
    staging.repeat_answers(json!({ "unit": "ohm", "second": { "file": "p.csv" } }));
    assert_eq!(staging.answering, Answering::Repeat(json!({ "unit": "ohm" })));
}

#[test]
fn a_lone_file_is_known_by_its_start_or_its_name() {
    assert_eq!(LoneFile::of(&file("work.txt", "\u{feff} {")), LoneFile::Project);
    assert_eq!(LoneFile::of(&file("WORK.JSON", "")), LoneFile::Project);
    assert_eq!(LoneFile::of(&StoredFile::new("a.csv", b"\x89PNG\r\n\x1a\n".to_vec())), LoneFile::Picture);
    assert_eq!(LoneFile::of(&file("a.csv", "1,2")), LoneFile::Data);
}

#[test]
fn only_the_first_refusals_are_listed() {
    let refusals = ["a", "b", "c", "d", "e", "f", "g"].map(String::from);
    assert_eq!(list_refusals(&refusals[..2]), "a\nb");
    assert_eq!(list_refusals(&refusals), "a\nb\nc\nd\ne\n… and 2 more files were refused.");
}
