//! Where dropped files go, and how they get there.

use crate::support::*;
use filterfit::analysis::Bench;
use filterfit::emc::Detector;
use filterfit::intake::{
    Answering, FileDescription, FileRole, FileTarget, LoneFile, ModelPart, PlacedFile, Placement, PlacingEffect,
    Progress, ReadFile, ScanOwner, Staging, Wanted, attach, best_guess, clash, filter_name, list_refusals,
    placement_summary, placing_effects, propose,
};
use filterfit::network::Mode::{Cm, Dm};
use filterfit::project::{Project, StoredFile, validate};
use serde_json::{Value, json};
use std::sync::Arc;

fn file(name: &str, text: &str) -> Arc<StoredFile> {
    StoredFile::new(name, text.into())
}

fn placement(name: &str, text: &str, role: FileRole, new_filter: Option<&str>) -> Placement {
    let new_filter = new_filter.map(Into::into);
    Placement {
        file: file(name, text),
        role: Some(role),
        new_filter,
        scan_owner: ScanOwner::First,
        is_guess: false,
        channel: None,
    }
}

fn placed(name: &str, text: &str, path: &str, wanted: Wanted) -> PlacedFile {
    PlacedFile { file: file(name, text), target: FileTarget { path: path.into(), wanted } }
}

/// Any file that has a question is left out.
fn staged(project: &Project, placements: &[Placement]) -> Staging {
    let mut staging = Staging::of_placements(project.clone(), placements);
    loop {
        match staging.advance() {
            Progress::Advanced => {}
            Progress::Question => staging.leave_next_out(),
            Progress::Finished => return staging,
        }
    }
}

fn ohms() -> String {
    flat("R (ohm),X (ohm)", "3,4")
}

/// A matched pad of 20 dB.
const PAD: &str = "# MHz S RI R 50\n0.15 0 0 0.1 0 0.1 0 0 0\n30 0 0 0.1 0 0.1 0 0 0\n";

fn with_filter(filter: Value) -> Project {
    let files = [("old.csv", &flat("Loss (dB)", "40")[..]), ("pad.s2p", PAD)];
    project(json!({ "converter": boost(), "filters": [filter] }), &files)
}

fn warning(project: &Project, role: FileRole) -> String {
    placing_effects(project, &[placement("new", "", role, None)])[0].warning()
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
    let project = project(json!({ "converter": boost() }), &[]);
    let placements = propose(&project, &files);
    for (placement, (name, _, role, filter)) in placements.iter().zip(dropped) {
        assert_eq!((placement.role, placement.new_filter.as_deref()), (Some(role), filter), "{name}");
    }
    assert!(placements[3].is_guess && !placements[0].is_guess);
    let project = staged(&project, &placements).project().clone();
    assert_eq!(project.get("/filters/0/cm/datasheet/input_impedance/file"), "A-1_zin_cm.csv");
    validate(&project).unwrap();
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
    says(&clash(&[loss(Some("A")), loss(None), loss(Some("A"))]).unwrap(), "Two files have the place “Filter: DM loss");
    let scan = |filter| placement("a", "", FileRole::Line, filter);
    says(&clash(&[scan(Some("A")), scan(Some("B"))]).unwrap(), "“Converter: line scan”");
}

#[test]
fn files_of_one_drop_never_push_each_other_out() {
    let clashes = |a, b| clash(&[placement("a", "", a, None), placement("b", "", b, None)]).is_some();
    for (a, b) in [
        (FileRole::Line, FileRole::Noise(Cm)),
        (FileRole::TwoPort(Dm), FileRole::InputImpedance(Dm)),
        (FileRole::TwoPort(Cm), FileRole::Loss(Cm)),
        (FileRole::FourPort, FileRole::Loss(Dm)),
        (FileRole::Part(ModelPart::Inductor), FileRole::ConverterImpedance(Dm)),
    ] {
        assert!(clashes(a, b) && clashes(b, a), "{a:?} and {b:?}");
    }
    assert!(!clashes(FileRole::TwoPort(Dm), FileRole::Loss(Cm)) && !clashes(FileRole::FourPort, FileRole::Line));

    let scans = ["dm.csv", "line.csv"].map(|name| ReadFile::new(file(name, &flat("Level (dBuV)", "80"))).unwrap());
    let proposed = propose(&project(json!({}), &[]), &scans);
    assert_eq!([proposed[0].role, proposed[1].role], [Some(FileRole::Noise(Dm)), None]);
}

#[test]
fn the_user_is_told_what_gives_way() {
    let sheet = with_filter(json!({
        "dm": { "datasheet": { "loss_50": { "file": "old.csv" }, "input_impedance": "1uF" } },
        "cm": { "two_port": { "file": "pad.s2p" } },
    }));
    let circuit = with_filter(json!({ "circuit": [{ "x": "1uF" }] }));
    let scans =
        json!({ "measured": { "dm": { "noise": { "file": "d.csv" } }, "cm": { "noise": { "file": "c.csv" } } } });
    let scans = project(json!({ "converter": scans }), &[]);
    let buck = project(json!({ "converter": { "switching": { "current_a": 2 } } }), &[]);
    for (project, role, expected) in [
        (&sheet, FileRole::Loss(Dm), "This replaces old.csv."),
        (&sheet, FileRole::InputImpedance(Dm), "This replaces “1uF”."),
        (&sheet, FileRole::Loss(Cm), "This removes the CM two-port (pad.s2p)."),
        (&sheet, FileRole::TwoPort(Dm), "This removes the DM datasheet entries (old.csv)."),
        (&sheet, FileRole::Line, "This removes the converter’s model."),
        (&sheet, FileRole::Lisn, "This removes the chosen LISN (“50ohm”)."),
        (&circuit, FileRole::FourPort, "This removes the filter’s circuit."),
        (&circuit, FileRole::Loss(Dm), "circuit will no longer give the loss of either mode"),
        (&scans, FileRole::Neutral, "This removes the DM scan (d.csv) and the CM scan (c.csv)."),
        (&buck, FileRole::Part(ModelPart::Inductor), "This removes the pulsed input current"),
    ] {
        says(&warning(project, role), expected);
    }
    assert_eq!(warning(&sheet, FileRole::OutputImpedance(Dm)), "");

    let for_new = placement("b", "", FileRole::Loss(Dm), Some("B"));
    let placements =
        [placement("a", "", FileRole::Loss(Dm), None), Placement { role: None, ..for_new.clone() }, for_new];
    let effects = placing_effects(&sheet, &placements);
    assert_eq!(effects[1..], [PlacingEffect::Harmless, PlacingEffect::Harmless]);
    assert_eq!(
        placement_summary(&placements, &effects),
        "Placed: 2 of 3. New filters: 1. Undo brings back what gives way."
    );
}

#[test]
fn a_placed_file_removes_only_what_cannot_stand_beside_it() {
    let measured = json!({ "line": { "file": "l" }, "cm": { "impedance": "1nF" } });
    let project = project(json!({ "converter": { "measured": measured } }), &[]);
    let staging = staged(&project, &[placement("a", &flat("Level (dBuV)", "80"), FileRole::Noise(Dm), None)]);
    let expected = json!({ "cm": { "impedance": "1nF" }, "dm": { "noise": { "file": "a" } } });
    assert_eq!(staging.project().get("/converter/measured"), &expected);
}

#[test]
fn an_impedance_joins_a_fixture_curve() {
    let fixture = json!({ "attenuation": { "file": "old.csv" }, "recorded": "s21" });
    let project = with_filter(json!({ "dm": { "fixture": fixture } }));
    let staging = staged(&project, &[placement("z.csv", &ohms(), FileRole::InputImpedance(Dm), None)]);
    let mut expected = fixture;
    expected["input_impedance"] = json!({ "file": "z.csv" });
    assert_eq!(staging.project().get("/filters/0/dm"), &json!({ "fixture": expected }));
    assert_eq!(warning(&project, FileRole::InputImpedance(Dm)), "");
}

#[test]
fn an_impedance_never_displaces_what_gives_the_loss() {
    for (filter, role, source) in [
        (json!({ "dm": { "two_port": { "file": "pad.s2p" } } }), FileRole::InputImpedance(Dm), "a two-port"),
        (json!({ "four_port": { "file": "f.s4p" } }), FileRole::InputImpedance(Cm), "a four-port"),
        (json!({ "circuit": [{ "x": "1uF" }] }), FileRole::InputImpedance(Dm), "a circuit"),
        (
            json!({ "cm": { "fixture": { "attenuation": { "file": "old.csv" } } } }),
            FileRole::OutputImpedance(Cm),
            "fixture",
        ),
    ] {
        let project = with_filter(filter);
        says(&warning(&project, role), "This will be left out");
        let staging = staged(&project, &[placement("z.csv", &ohms(), role, None)]);
        says(&staging.refusals[0], source);
        assert!(*staging.project() == project, "{source}");
    }
}

#[test]
fn an_impedance_follows_its_loss_curve_in_or_out() {
    let project = with_filter(json!({ "dm": { "two_port": { "file": "pad.s2p" } } }));
    let impedance = placement("z.csv", &ohms(), FileRole::InputImpedance(Dm), None);
    let beside =
        |loss: &str| staged(&project, &[impedance.clone(), placement("l.csv", loss, FileRole::Loss(Dm), None)]);
    let expected = json!({ "datasheet": { "loss_50": { "file": "l.csv" }, "input_impedance": { "file": "z.csv" } } });
    assert_eq!(beside(&flat("Loss (dB)", "9")).project().get("/filters/0/dm"), &expected);
    assert!(*beside("1,2\n3,4\n").project() == project);
}

#[test]
fn a_file_that_is_refused_or_left_out_leaves_no_trace() {
    let project = with_filter(json!({ "circuit": [{ "x": "1uF" }] }));
    let (unanswered, level) = ("1,2\n3,4\n", flat("Level (dBuV)", "80"));
    let placements = [
        placement("scan.txt", unanswered, FileRole::Line, None),
        placement("a.txt", unanswered, FileRole::Loss(Dm), Some("A")),
        placement("wrong.csv", &level, FileRole::Lisn, None),
        placement("wrong.csv", &level, FileRole::FourPort, None),
        placement("wrong.csv", &level, FileRole::InputImpedance(Dm), Some("C")),
        placement("b.csv", &flat("Loss (dB)", "9"), FileRole::Loss(Dm), Some("B")),
    ];
    let staging = staged(&project, &placements);
    assert_eq!((staging.placed_count, staging.refusals.len()), (1, 3));
    let after = staging.project();
    assert_eq!((&after.head, &after.filters[0]), (&project.head, &project.filters[0]));
    assert_eq!((after.filters.len(), after.filter_name(after.selected)), (2, "B".into()));
    assert_eq!(after.files.keys().collect::<Vec<_>>(), ["b.csv", "old.csv", "pad.s2p"]);
}

#[test]
fn a_blank_filter_gives_way_only_to_one_that_is_placed() {
    let project = project(json!({ "filters": [{ "dm": { "datasheet": {} } }] }), &[]);
    let after = |text: &str| staged(&project, &[placement("a", text, FileRole::Loss(Dm), Some("A"))]).project().clone();
    assert!(after("1,2\n3,4\n") == project);
    let placed = after(&flat("Loss (dB)", "9"));
    assert_eq!((placed.filters.len(), placed.filter_name(0)), (1, "A".into()));
}

#[test]
fn staging_knows_when_it_would_overwrite_an_edit() {
    let mut project = with_filter(json!({}));
    let staging = staged(&project, &[placement("a", &flat("Loss (dB)", "9"), FileRole::Loss(Dm), None)]);
    assert!(staging.is_based_on(&project));
    project.set("/title", "Typed meanwhile".into());
    assert!(!staging.is_based_on(&project));
}

const TWO_LIMITS: &str = "Frequency (MHz),QP limit (dBuV),AV limit (dBuV)\n0.15,66,56\n0.5,56,46\n30,56,46\n";

fn dropped(project: &Project, files: &[(&str, &str)]) -> Vec<Placement> {
    let read: Vec<_> = files.iter().map(|(name, text)| ReadFile::new(file(name, text)).unwrap()).collect();
    propose(project, &read)
}

#[test]
fn a_limit_file_becomes_the_custom_limit_for_the_detector_in_use() {
    for (detector, start_dbuv) in [("average", 56.0), ("quasi-peak", 66.0)] {
        let project = project(json!({ "setup": { "detector": detector }, "converter": boost() }), &[]);
        let placements = dropped(&project, &[("mains.csv", TWO_LIMITS)]);
        says(&placing_effects(&project, &placements)[0].warning(), "This replaces the limit “CISPR 11");
        let staging = staged(&project, &placements);
        let after = staging.project();
        let flat_dbuv = start_dbuv - 10.0;
        let expected = json!([
            { "from_hz": 150e3, "to_hz": 500e3, "from_dbuv": start_dbuv, "to_dbuv": flat_dbuv },
            { "from_hz": 500e3, "to_hz": 30e6, "from_dbuv": flat_dbuv, "to_dbuv": flat_dbuv },
        ]);
        assert_eq!(after.get("/setup/limit/segments"), &expected);
        assert_eq!((after.get("/setup/detector"), after.get("/converter")), (&json!(detector), &boost()));
        assert!(after.files.is_empty());
    }
}

#[test]
fn a_limit_sets_its_detector_and_leaves_the_lisn() {
    let quasi_peak = flat("QP limit (dBuV)", "60");
    for setup in [json!({ "limit": "cispr25-5" }), json!({ "limit": "cispr11-b" }), json!({ "lisn": "50ohm" })] {
        let project = project(json!({ "setup": setup }), &[]);
        let placements = dropped(&project, &[("own.csv", &quasi_peak)]);
        says(&placing_effects(&project, &placements)[0].warning(), "The detector becomes quasi-peak.");
        let after = staged(&project, &placements).project().clone();
        assert_eq!(after.get("/setup/detector"), "quasi-peak");
        let lisn_before = Bench::of(&project).unwrap().equipment.setup.named_lisn.unwrap();
        assert_eq!(after.get("/setup/lisn"), lisn_before.key());
    }
}

#[test]
fn of_two_limit_files_the_detector_in_use_gets_the_place() {
    let (quasi_peak, average) = (flat("QP limit (dBuV)", "60"), flat("AV limit (dBuV)", "50"));
    let placements = dropped(&project(json!({}), &[]), &[("a.csv", &quasi_peak), ("b.csv", &average)]);
    let placed: Vec<_> = placements.iter().filter(|each| each.role.is_some()).map(|each| &each.file.name).collect();
    assert_eq!(placed, ["b.csv"]);
}

#[test]
fn a_scan_with_a_limit_column_is_a_scan_that_can_give_its_limit() {
    let project = project(json!({}), &[]);
    let read = ReadFile::new(file("line.csv", &flat("Level (dBuV),Limit (dBuV)", "40,60"))).unwrap();
    assert_eq!(propose(&project, std::slice::from_ref(&read))[0].role, Some(FileRole::Line));
    let role = *FileRole::open_to(&read.reading, &project).last().unwrap();
    assert_eq!(role.label_for(&read.reading), "Custom limit");
    let staging = staged(
        &project,
        &[Placement {
            file: read.file,
            role: Some(role),
            new_filter: None,
            scan_owner: ScanOwner::First,
            is_guess: false,
            channel: None,
        }],
    );
    assert_eq!(staging.project().get("/setup/limit/segments/0/from_dbuv"), 60.0);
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
    says(best_guess(&scan, Detector::Average, Default::default(), &[])["trace"].as_str().unwrap(), "Avg");
    // With none of that detector, the highest is the safe one.
    says(best_guess(&scan, Detector::QuasiPeak, Default::default(), &[])["trace"].as_str().unwrap(), "Peak");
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
    assert_eq!(staging.project().get("/filters/0/cm/datasheet/loss_50/column"), 2);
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
    assert_eq!(LoneFile::of(&StoredFile::new("a.csv", b"\x89PNG\r\n\x1a\n".to_vec())), LoneFile::Datasheet);
    assert_eq!(LoneFile::of(&file("a.csv", "1,2")), LoneFile::Data);
}

#[test]
fn only_the_first_refusals_are_listed() {
    let refusals = ["a", "b", "c", "d", "e", "f", "g"].map(String::from);
    assert_eq!(list_refusals(&refusals[..2]), "a\nb");
    assert_eq!(list_refusals(&refusals), "a\nb\nc\nd\ne\n… and 2 more files were refused.");
}
