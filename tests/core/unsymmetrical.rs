//! An "unsymmetrical" curve has the word for DM in its name, and stands for neither mode.

use crate::support::*;
use filterfit::analysis::Outcome;
use filterfit::emc::Detector;
use filterfit::import::TraceKind;
use filterfit::import::{is_unsymmetrical, mode_named};
use filterfit::intake::{
    FileRole, FileTarget, PlacedFile, ReadFile, Wanted, best_guess, column_reference, guess_columns, propose,
};
use filterfit::network::Mode::{Cm, Dm};
use filterfit::project::StoredFile;
use serde_json::json;

fn read_file(name: &str, text: &str) -> ReadFile {
    ReadFile::new(StoredFile::new(name, text.into())).unwrap()
}

fn roles(name: &str, text: &str) -> Vec<Option<FileRole>> {
    let project = project(json!({ "converter": boost() }), &[]);
    propose(&project, &[read_file(name, text)]).iter().map(|placement| placement.role).collect()
}

#[test]
fn only_the_words_for_a_mode_name_one() {
    for name in
        ["unsymmetrical", "F1_non-symmetrical", "non_sym", "Unsymmetrisch", "nicht symmetrisch", "F1Unsym", "cm unsym."]
    {
        assert!(is_unsymmetrical("f.csv", name) && mode_named(name).is_none(), "{name}");
    }
    for (name, mode) in [("Symmetrical", Dm), ("asymmetrical", Cm), ("Part No. sym", Dm), ("run sym", Dm)] {
        assert!(!is_unsymmetrical("sym_and_unsym.csv", name) && mode_named(name) == Some(mode), "{name}");
    }
}

#[test]
fn a_dropped_loss_gets_no_place_and_the_reason_is_shown() {
    let pad = "# MHz S RI R 50\n0.15 0 0 0.1 0 0.1 0 0 0\n30 0 0 0.1 0 0.1 0 0 0\n";
    for (name, text) in [
        ("F1_non-symmetrical.csv", &flat("Loss (dB)", "40")[..]),
        ("F1.csv", &flat("Unsymmetrical loss (dB)", "40")),
        ("F1.csv", &flat("Loss (dB),Mode", "40,unsymmetrical")),
        ("F1_unsym.s2p", pad),
    ] {
        assert_eq!(roles(name, text), [None], "{name}");
        says(&read_file(name, text).summary(), "mixes DM and CM");
    }
}

#[test]
fn a_lines_scan_may_be_called_unsymmetrical() {
    assert_eq!(roles("unsymmetrical voltage.csv", &flat("Level (dBuV)", "60")), [Some(FileRole::Line)]);
}

#[test]
fn the_modes_beside_it_are_still_taken() {
    let all = flat("Unsymmetrical loss (dB),Symmetrical loss (dB),Asymmetrical loss (dB)", "30,40,50");
    assert_eq!(roles("F1.csv", &all), [Some(FileRole::Loss(Dm)), Some(FileRole::Loss(Cm))]);
    let two = flat("Non-symmetrical loss (dB),Asymmetrical loss (dB)", "30,50");
    assert_eq!(roles("F1.csv", &two), [Some(FileRole::Loss(Cm))]);

    let trace_for_dm = |text: &str| {
        let target = FileTarget { path: "/filters/0/dm/datasheet/loss_50".into(), wanted: Wanted::LOSS };
        let placed = PlacedFile { file: read_file("F1.csv", text).file, target };
        best_guess(&placed, Detector::Average, Default::default(), &[])["trace"].clone()
    };
    assert_eq!(trace_for_dm(&all), "Symmetrical loss (dB)");
    assert_eq!(trace_for_dm(&flat("Non-symmetrical loss (dB),Loss (dB)", "30,40")), "Loss (dB)");

    let untold = read_file("F1.csv", &flat("unsymmetrical (dB),other (dB)", "30,40")).reading;
    let column = guess_columns(&untold, TraceKind::Loss, None)["column"].clone();
    assert_eq!(column, column_reference(&untold.columns, 1)["column"]);
}

#[test]
fn rows_that_are_labelled_so_are_a_curve_of_their_own() {
    let rows = |mhz: f64| format!("{mhz},sym,40\n{mhz},asym,50\n{mhz},unsym,30\n");
    let reading =
        read_text("F1.csv", &format!("Frequency (MHz),Mode,Loss (dB)\n{}", [0.15, 1.0, 30.0].map(rows).concat()));
    let found: Vec<_> = reading.traces.iter().map(|trace| (mode_named(&trace.name), trace.values[0])).collect();
    assert_eq!(found, [(Some(Dm), 40.0), (Some(Cm), 50.0), (None, 30.0)]);
}

#[test]
fn a_saved_project_that_uses_one_still_opens_but_cannot_surely_pass() {
    let analysis_with = |heading: &str| {
        let mut project = behind_pad(&stepped(FINE_STEP_HZ, "Peak (dBuV)", "50"));
        let name = project.add_file(&StoredFile::new("F1.csv", flat(heading, "40").into_bytes()));
        analysed_with(project, &[("/filters/0/cm/datasheet/loss_50/file", name.into())])
    };
    let (right, mixed) = (analysis_with("Asymmetrical loss (dB)"), analysis_with("Unsymmetrical loss (dB)"));
    assert_eq!((right.findings.outcome, mixed.findings.outcome), (Outcome::Passes, Outcome::ProbablyPasses));
    near(margin_db(&mixed.evaluation), 46.0 - (50.0 - 40.0 + db(2.0)), 0.01);
    says(&warnings(&mixed), "F1.csv: the curve is named “unsymmetrical”");
}
