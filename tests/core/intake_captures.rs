//! Dropped waveform files: which channel goes where.

use crate::support::*;
use filterfit::editing::scans::add_scan;
use filterfit::intake::{
    Crop, FieldCapture, FileRole, FileTarget, MEASURED, Placement, Progress, ReadFile, ScanOwner, Staging, Wanted,
    choose_channel, crop_acquisition, propose, trigger_partner,
};
use filterfit::network::Mode;
use filterfit::project::{Project, StoredFile, validate};
use filterfit::spec::Drive;
use serde_json::{Value, json};
use std::sync::Arc;

type Signal = fn(f64) -> f64;

pub const NOISE: Signal = |time_s| 0.1 * (1.3e6 * time_s).sin();
pub const OTHER_NOISE: Signal = |time_s| 0.05 * (2.1e6 * time_s).sin();
const SWITCH_NODE: Signal = |time_s| if (time_s * 2e5).fract() < 0.3 { 48.0 } else { 0.0 };
const LINE: Option<FileRole> = Some(FileRole::Line);
const NEUTRAL: Option<FileRole> = Some(FileRole::Neutral);

/// 2 ms at 2 MS/s.
pub fn capture(channels: &[(&str, Signal)]) -> String {
    let headings: String = channels.iter().map(|(name, _)| format!(",{name}")).collect();
    let row = |number: u32| {
        let time_s = f64::from(number) * 5e-7;
        let cells: String = channels.iter().map(|(_, signal)| format!(",{:.5}", signal(time_s))).collect();
        format!("{time_s:.7}{cells}\n")
    };
    format!("Time (s){headings}\n{}", (0..=4000).map(row).collect::<String>())
}

fn read(name: &str, channels: &[(&str, Signal)]) -> ReadFile {
    ReadFile::new(StoredFile::new(name, capture(channels).into())).unwrap()
}

fn pair(name: &str) -> ReadFile {
    read(name, &[("CH1 (V)", NOISE), ("CH2 (V)", OTHER_NOISE)])
}

fn empty() -> Project {
    project(json!({ "converter": { "measured": {} } }), &[])
}

fn places(placements: &[Placement]) -> Vec<(usize, Option<FileRole>)> {
    placements.iter().map(|placement| (placement.channel.unwrap().index, placement.role)).collect()
}

fn added(project: &Project, placements: &[Placement]) -> Project {
    let mut staging = Staging::of_placements(project.clone(), placements);
    while staging.advance() == Progress::Advanced {}
    assert_eq!(staging.refusals, Vec::<String>::new());
    staging.project().clone()
}

fn for_field(project: &Project, key: &str, read: &ReadFile) -> FieldCapture {
    FieldCapture::new(project, &FileTarget { path: format!("{MEASURED}/{key}"), wanted: Wanted::LEVEL }, read).unwrap()
}

#[test]
fn two_unnamed_channels_are_line_and_neutral_as_a_guess() {
    let read = pair("scope.csv");
    says(&read.summary(), "waveform");
    let placements = propose(&empty(), &[read]);
    assert!(placements.iter().all(|placement| placement.is_guess));
    let channel = |name| json!({ "file": "scope.csv", "trace": name });
    assert_eq!(
        added(&empty(), &placements).get(MEASURED),
        &json!({ "line": channel("CH1"), "neutral": channel("CH2") })
    );
}

#[test]
fn names_decide_against_the_order() {
    let modes = Mode::BOTH.map(|mode| Some(FileRole::Noise(mode)));
    for (first, second, roles) in [
        ("N (V)", "L (V)", [LINE, NEUTRAL]),
        ("Vneutral (V)", "Vline (V)", [LINE, NEUTRAL]),
        ("V(lisn_n)", "V(lisn_p)", [LINE, NEUTRAL]),
        ("V(lisn-)", "V(lisn+)", [LINE, NEUTRAL]),
        ("V(cm)", "V(dm)", modes),
    ] {
        let placements = propose(&empty(), &[read("a.csv", &[(first, NOISE), (second, OTHER_NOISE)])]);
        assert_eq!(places(&placements), [(1, roles[0]), (0, roles[1])], "{first}");
        assert!(!placements[0].is_guess);
    }
}

#[test]
fn a_lisn_is_found_among_a_simulator_s_vectors_and_never_guessed() {
    let vectors = |line, neutral| {
        let channels: [(&str, Signal); 5] =
            [("V(sw)", SWITCH_NODE), ("V(n001)", NOISE), ("I(L1)", NOISE), (neutral, NOISE), (line, OTHER_NOISE)];
        propose(&empty(), &[read("buck.txt", &channels)])
    };
    assert_eq!(places(&vectors("V(lisn_l)", "V(lisn_n)")), [(4, LINE), (3, NEUTRAL)]);
    assert!(vectors("V(n002)", "V(n003)").iter().all(|placement| placement.role.is_none()));
}

#[test]
fn what_is_plainly_no_lisn_signal_gets_no_place_and_a_reason() {
    let cases: [(&str, Signal, &str); 5] = [
        ("CH1 (A)", NOISE, "is a current"),
        ("CH1 (V)", SWITCH_NODE, "swings by 48 V"),
        ("CH1 (V)", |time_s| SWITCH_NODE(time_s) * 5.0 / 48.0, "swings by 5 V"),
        ("CH1 (V)", |time_s| 12.0 + NOISE(time_s), "stands at 12 V"),
        ("CH1 (V)", |_| 0.0, "never changes"),
    ];
    for (name, signal, reason) in cases {
        let read = read("line.csv", &[(name, signal)]);
        assert!(for_field(&empty(), "line", &read).needs_review);
        let placements = propose(&empty(), &[read]);
        assert_eq!(places(&placements), [(0, None)]);
        says(&placements[0].channel_doubt().unwrap(), reason);
    }
    let start_up: Signal = |time_s| 48.0 * (-time_s / 5e-5).exp() + NOISE(time_s);
    assert_eq!(places(&propose(&empty(), &[read("a.csv", &[("CH1 (V)", start_up)])])), [(0, LINE)]);
}

#[test]
fn both_channels_go_to_the_entry_that_waits_with_one_crop() {
    let mut project = added(&empty(), &propose(&empty(), &[pair("first.csv")]));
    add_scan(&mut project, Some(json!({ "circuit": [{ "x": "1uF" }] })));
    let mut placements = propose(&project, &[pair("second.csv")]);
    assert!(placements.iter().all(|placement| placement.scan_owner == ScanOwner::Entry(0)));
    choose_channel(&mut placements, 0, 1);
    crop_acquisition(&mut placements, 0, Crop { start_s: Some(2e-4), stop_s: None });
    let entry = added(&project, &placements).get(MEASURED)["more_scans"][0].clone();
    let channel = |name| json!({ "file": "second.csv", "trace": name, "start_s": 2e-4 });
    assert_eq!([&entry["line"], &entry["neutral"]], [&channel("CH2"), &channel("CH1")]);
}

#[test]
fn a_field_fills_its_partner_only_if_that_is_free() {
    let capture = for_field(&empty(), "line", &pair("a.csv"));
    assert!(!capture.needs_review);
    says(&capture.news().unwrap(), "CH1 is taken as the line scan, and CH2 is taken as the neutral scan");

    let single = read("n.csv", &[("CH1 (V)", NOISE)]);
    let with_neutral = added(&empty(), &for_field(&empty(), "neutral", &single).placements);
    let both = added(&with_neutral, &for_field(&with_neutral, "line", &pair("a.csv")).placements);
    assert_eq!(
        both.get(MEASURED),
        &json!({ "neutral": { "file": "n.csv" }, "line": { "file": "a.csv", "trace": "CH1" } })
    );
}

#[test]
fn a_new_version_under_the_old_name_stays_one_acquisition() {
    let first = added(&empty(), &propose(&empty(), &[pair("a.csv")]));
    let again = read("a.csv", &[("CH1 (V)", OTHER_NOISE), ("CH2 (V)", NOISE)]);
    let second = added(&first, &for_field(&first, "line", &again).placements);
    let [line, neutral] = ["line", "neutral"].map(|key| second.get(MEASURED)[key]["file"].as_str().unwrap());
    assert_eq!(line, neutral);
    assert_eq!(second.files[line].bytes, again.file.bytes);
    let reading = second.files[line].reading(Default::default()).unwrap();
    assert!(Arc::ptr_eq(&reading, &again.reading), "it is not read again");
}

#[test]
fn two_files_share_a_trigger_only_while_the_user_says_so() {
    let files = [read("ch1.csv", &[("CH1 (V)", NOISE)]), read("ch2.csv", &[("CH2 (V)", OTHER_NOISE)])];
    let mut placements = propose(&empty(), &files);
    assert_eq!([0, 1].map(|index| trigger_partner(&placements, index)), [None, Some(0)]);
    let tick = |project: &Project| project.get(MEASURED)["neutral"]["same_trigger"].clone();
    assert_eq!(tick(&added(&empty(), &placements)), Value::Null);

    placements[1].channel.as_mut().unwrap().has_same_trigger = true;
    placements.reverse();
    let ticked = added(&empty(), &placements);
    assert_eq!(tick(&ticked), true);
    let other_line = read("later.csv", &[("CH1 (V)", OTHER_NOISE)]);
    assert_eq!(tick(&added(&ticked, &for_field(&ticked, "line", &other_line).placements)), Value::Null);

    placements[1].role = None;
    assert_eq!(tick(&added(&empty(), &placements)), Value::Null);
}

#[test]
fn a_switch_node_goes_to_a_model_and_its_shunt_waits_for_a_scale() {
    let read = read("bench.csv", &[("CH1 (V)", |time_s| SWITCH_NODE(time_s) / 480.0), ("CH2 (V)", SWITCH_NODE)]);
    assert!(propose(&empty(), std::slice::from_ref(&read)).iter().all(|placement| placement.role.is_none()));

    let buck = json!({ "input_v": 48, "output_v": 14.4, "output_a": 1, "switching_hz": 2e5 });
    let model = project(json!({ "format": 2, "converter": { "buck": buck } }), &[]);
    let mut placements = propose(&model, &[read]);
    assert_eq!(places(&placements), [(1, Some(FileRole::Captured(Drive::SwitchNode))), (0, None)]);
    placements[1].role = Some(FileRole::Captured(Drive::InputCurrent));
    let placed = added(&model, &placements);
    assert_eq!(placed.get("/converter/buck/switch_node/trace"), "CH2");
    says(&validate(&placed).unwrap_err().to_string(), "give the amperes for each volt");
}
