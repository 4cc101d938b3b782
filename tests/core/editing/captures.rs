//! Captures that are in a project, and what keeps long ones cheap.

use crate::intake_captures::{NOISE, OTHER_NOISE, capture};
use crate::support::*;
use filterfit::editing::captures::{ScanSources, same_trigger, set_channel, set_crop, set_same_trigger, shared_crop};
use filterfit::editing::history::{Gesture, History};
use filterfit::intake::Crop;
use filterfit::project::{FilesJson, LARGE_FILE_BYTES, Project, StoredFile};
use serde_json::{Value, json};

const LINE: &str = "/converter/measured/line";
const NEUTRAL: &str = "/converter/measured/neutral";
const CROP: Crop = Crop { start_s: Some(2e-4), stop_s: Some(1.8e-3) };

fn captured(line: Value, neutral: Value) -> Project {
    let one = capture(&[("CH1 (V)", NOISE)]);
    let files = [
        ("both.csv", &*capture(&[("CH1 (V)", NOISE), ("CH2 (V)", OTHER_NOISE)])),
        ("a.csv", &one),
        ("b.csv", &one),
        ("short.csv", &one.lines().take(3000).collect::<Vec<_>>().join("\n")),
        ("scan.csv", &flat("Level (dBuV)", "60")),
    ];
    project(json!({ "converter": { "measured": { "line": line, "neutral": neutral } } }), &files)
}

fn of_files(line: &str, neutral: &str) -> Project {
    captured(json!({ "file": line }), json!({ "file": neutral }))
}

#[test]
fn one_crop_and_a_change_of_channel_reach_both_channels() {
    let mut project =
        captured(json!({ "file": "both.csv" }), json!({ "file": "both.csv", "trace": 2, "stop_s": "1 ms" }));
    assert_eq!(shared_crop(&project, LINE), Crop { start_s: None, stop_s: Some(1e-3) });
    set_crop(&mut project, NEUTRAL, CROP);
    assert_eq!([LINE, NEUTRAL].map(|path| Crop::of(project.get(path))), [CROP; 2]);
    set_crop(&mut project, LINE, Crop::default());
    set_channel(&mut project, LINE, 1);
    let expected = ["CH2", "CH1"].map(|name| json!({ "file": "both.csv", "trace": name }));
    assert_eq!([LINE, NEUTRAL].map(|path| project.get(path).clone()), expected);
}

#[test]
fn two_files_share_a_crop_once_they_share_a_trigger() {
    let mut project = of_files("a.csv", "b.csv");
    assert_eq!(same_trigger(&project, NEUTRAL), Some(false));
    set_crop(&mut project, LINE, CROP);
    assert_eq!(Crop::of(project.get(NEUTRAL)), Crop::default());
    set_same_trigger(&mut project, NEUTRAL, true);
    assert_eq!((same_trigger(&project, NEUTRAL), Crop::of(project.get(NEUTRAL))), (Some(true), CROP));
    for other in ["a.csv", "short.csv", "scan.csv"] {
        assert_eq!(same_trigger(&of_files("a.csv", other), NEUTRAL), None, "{other}");
    }
}

#[test]
fn the_receiver_s_settings_go_only_when_no_scan_needs_them() {
    let sources = |line, neutral| ScanSources::of(&of_files(line, neutral));
    assert_eq!(sources("a.csv", "b.csv"), ScanSources::Captures);
    assert_eq!(sources("a.csv", "scan.csv"), ScanSources::Both);
    assert_eq!(sources("scan.csv", "scan.csv"), ScanSources::Receiver);
}

#[test]
fn the_files_in_pieces_read_back_byte_for_byte() {
    let mut project = project(json!({}), &[("</script>.csv", &"aµΩ€<\"\r\n".repeat(200_000)), ("empty", "")]);
    project.add_file(&StoredFile::new("binary.raw", (0..2_000_003u32).map(|number| (number % 251) as u8).collect()));
    let pieces: Vec<String> = FilesJson::new(&project.files).collect();
    assert!(pieces.iter().all(|piece| piece.len() < 2 << 20 && !piece.contains('<')));
    for json in [format!(r#"{{"format":1,"files":{}}}"#, pieces.concat()), project.to_pretty_json()] {
        let read_back = Project::parse(&json).unwrap();
        assert!(read_back.files.keys().eq(project.files.keys()));
        assert!(project.files.iter().all(|(name, file)| read_back.files[name].bytes == file.bytes));
    }
    assert_eq!(FilesJson::new(&Default::default()).collect::<String>(), "{}");
}

#[test]
fn a_replaced_large_file_leaves_the_project_unless_it_was_opened_unused() {
    let large = "0".repeat(LARGE_FILE_BYTES + 1);
    let document =
        json!({ "converter": { "measured": { "line": { "file": "used" }, "neutral": { "file": "small" } } } });
    let opened = project(document, &[("used", &large), ("notes", &large), ("small", "0")]);
    let mut edited = opened.clone();
    edited.set("/converter", Value::Null);
    assert!(edited.without_large_leftovers(&opened).files.keys().eq(["notes", "small"]));
}

#[test]
fn undo_forgets_its_oldest_steps_but_never_the_latest() {
    let steps_left = |oldest_kept: u32| {
        let mut history = History::default();
        (1..=4).for_each(|step| _ = history.record(step, Gesture::Click, 0.0));
        history.forget_before(&mut |&step| step < oldest_kept);
        std::iter::from_fn(|| history.undo(0)).collect::<Vec<u32>>()
    };
    assert_eq!([steps_left(0), steps_left(3), steps_left(9)], [vec![4, 3, 2, 1], vec![4, 3], vec![4]]);
}
