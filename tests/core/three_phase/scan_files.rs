//! Dropped scans of three phases find their places.

use super::on_three_phases;
use crate::intake_captures::{NOISE, OTHER_NOISE, capture};
use crate::support::{flat, project, says};
use filterfit::analysis::Bench;
use filterfit::editing::answers::Answers;
use filterfit::editing::captures::{acquisition, same_trigger};
use filterfit::editing::scans::add_scan;
use filterfit::emc::Detector;
use filterfit::intake::{MEASURED, Progress, ReadFile, Staging, WiringDoubt, propose};
use filterfit::project::{Project, StoredFile, validate};
use serde_json::{Value, json};

fn empty() -> Project {
    on_three_phases(json!({ "converter": { "measured": {} } }), &[])
}

fn read(name: &str, text: String) -> ReadFile {
    ReadFile::new(StoredFile::new(name, text.into())).unwrap()
}

fn scans(names: &[&str]) -> Vec<ReadFile> {
    names.iter().map(|name| read(name, flat("Level (dBuV)", "60"))).collect()
}

/// Every question gets its best guess, and that answer is repeated if `repeats`.
fn dropped(project: &Project, files: &[ReadFile], repeats: bool) -> Project {
    let mut staging = Staging::of_placements(project.clone(), &propose(project, files));
    loop {
        match staging.advance() {
            Progress::Advanced => {}
            Progress::Finished => break,
            Progress::Question => {
                let curve = Answers::for_next(&staging, Detector::Average).unwrap().curve;
                staging = staging.answered(&curve, None).unwrap();
                if repeats {
                    staging.repeat_answers(curve);
                }
            }
        }
    }
    assert_eq!(staging.refusals, Vec::<String>::new());
    staging.project().clone()
}

fn of_lines<'a>(set: &'a Value, key: &str) -> [&'a str; 3] {
    ["line", "line_2", "line_3"].map(|line| set[line][key].as_str().unwrap_or(""))
}

#[test]
fn names_decide_against_the_order() {
    for [first, second, third] in [
        ["drive_L1.csv", "drive_L2.csv", "drive_L3.csv"],
        ["R.csv", "S.csv", "T.csv"],
        ["400 V phase U.csv", "400 V phase V.csv", "400 V phase W.csv"],
        ["line 1.csv", "Line2.csv", "phase_3.csv"],
    ] {
        let project = dropped(&empty(), &scans(&[third, first, second]), false);
        assert_eq!(of_lines(project.get(MEASURED), "file"), [first, second, third]);
    }
}

#[test]
fn unnamed_scans_fill_the_free_lines_and_a_further_set_takes_three() {
    let project = dropped(&dropped(&empty(), &scans(&["a.csv"]), false), &scans(&["b.csv", "c.csv"]), false);
    assert_eq!(of_lines(project.get(MEASURED), "file"), ["a.csv", "b.csv", "c.csv"]);
    let mut waiting = project.clone();
    add_scan(&mut waiting, Some(json!({ "circuit": [{ "x": "1uF" }] })));
    let filled = dropped(&waiting, &scans(&["d.csv", "e.csv", "f.csv"]), false);
    assert_eq!(of_lines(&filled.get(MEASURED)["more_scans"][0], "file"), ["d.csv", "e.csv", "f.csv"]);
}

#[test]
fn neither_a_neutral_nor_a_second_scan_of_a_line_passes_for_another_line() {
    let placements = propose(&empty(), &scans(&["L1 a.csv", "L1 b.csv", "N.csv"]));
    assert_eq!(placements.iter().map(|each| each.role.is_some()).collect::<Vec<_>>(), [true, false, false]);
    assert_eq!(WiringDoubt::of(&empty(), &placements), Some(WiringDoubt::NeutralNamed));
}

#[test]
fn a_table_gives_each_line_its_own_trace_by_one_detector() {
    let headings = ["L3", "L1", "L2"].map(|line| format!("{line} Peak (dBuV),{line} Average (dBuV)")).join(",");
    let table = [read("scan.csv", flat(&headings, "70,60,71,61,72,62"))];
    for repeats in [false, true] {
        let project = dropped(&empty(), &table, repeats);
        for (trace, line) in of_lines(project.get(MEASURED), "trace").into_iter().zip(["L1", "L2", "L3"]) {
            says(trace, &format!("{line} Average"));
        }
    }
}

#[test]
fn each_channel_of_a_capture_is_a_scan_of_its_own() {
    let file = read("scope.csv", capture(&[("W (V)", NOISE), ("U (V)", OTHER_NOISE), ("V (V)", NOISE)]));
    let mut project = dropped(&empty(), &[file], false);
    assert_eq!(of_lines(project.get(MEASURED), "trace"), ["U", "V", "W"]);
    assert!(!Bench::of(&project).unwrap().emission.tells_modes_apart());
    let second = format!("{MEASURED}/line_2");
    assert_eq!((acquisition(&project, &second).len(), same_trigger(&project, &second)), (3, None));
    project.set(&format!("{second}/trace"), "U".into());
    says(&validate(&project).unwrap_err().to_string(), "is another line already");
}

#[test]
fn three_phases_that_are_dropped_on_one_are_pointed_out() {
    let single = project(json!({ "converter": { "measured": {} } }), &[]);
    let doubt = |files: &[ReadFile]| WiringDoubt::of(&single, &propose(&single, files));
    for names in [&["L1.csv", "L2.csv", "L3.csv"][..], &["L1.csv", "L2.csv"], &["R.csv", "S.csv", "T.csv"]] {
        assert_eq!(doubt(&scans(names)), Some(WiringDoubt::ThreePhasesNamed));
    }
    assert!(doubt(&[read("scan.csv", flat("L1 (dBuV),L2 (dBuV),L3 (dBuV)", "60,61,62"))]).is_some());
    assert_eq!(doubt(&scans(&["L1 230 V 65 W.csv", "N 230 V 65 W.csv"])), None);
}
