//! Ranges, warnings and verdicts that the scans do not support.

use super::simulator::{Board, Lab, Notebook, Part, Port};
use crate::support::*;
use filterfit::analysis::Outcome;
use serde_json::json;

#[test]
fn a_floor_that_is_high_or_steps_with_the_bandwidth_is_no_fail() {
    let outcomes =
        [(0, 30.0, 20.0, "cispr32-b"), (2, 10.0, 0.0, "cispr25-5")].map(|(seed, floor_dbuv, pad_db, limit)| {
            let mut lab = Lab::new(seed);
            (lab.converter.loudness, lab.receiver.floor_dbuv) = (1e-9, floor_dbuv);
            let (board, mut notebook) = (lab.board.clone(), Notebook::new(&lab));
            (notebook.measured["correction_db"], notebook.setup["limit"]) = (pad_db.into(), limit.into());
            notebook.enter(board.exact(), &[Port::Dm, Port::Cm].map(|port| (port, lab.scan(&board, port))));
            let answer = notebook.ask(board.exact());
            (answer.outcome(), words(&answer.analysis).contains("floor"))
        });
    assert!(outcomes.iter().all(|&(outcome, names_floor)| outcome != Outcome::Fails && names_floor), "{outcomes:?}");
}

#[test]
fn a_floor_that_steps_with_the_bandwidth_is_no_conflict() {
    let mut lab = Lab::new(14);
    let mut notebook = Notebook::new(&lab);
    let across = Board::of(&[Part::x(10e-6, lab.kind, &mut lab.random), Part::y(1e-9, &mut lab.random)]);
    let in_series = Board::of(&[Part::choke(50e-6, &mut lab.random)]);
    notebook.scan(&mut lab, &Board::default(), &[Port::Dm, Port::Cm]);
    for board in [across, in_series] {
        notebook.enter(board.exact(), &[Port::Dm, Port::Cm].map(|port| (port, lab.scan(&board, port))));
    }
    assert_eq!(notebook.ask(lab.changed_board().exact()).analysis.findings.conflict, None);
}

#[test]
fn the_floor_alone_is_no_probable_fail() {
    let mut lab = Lab::new(0);
    lab.converter.loudness *= 1e-6;
    let (board, mut notebook) = (lab.board.clone(), Notebook::new(&lab));
    notebook.scan(&mut lab, &board, &[Port::Line]);
    let answer = notebook.ask(json!({ "chain": [] }));
    assert_eq!(answer.outcome(), Outcome::Undecided, "{}", words(&answer.analysis));
}

#[test]
fn a_filter_that_was_scanned_on_both_lines_is_known_to_the_scans_error() {
    let widths_db = [1, 2, 10, 11].map(|seed| {
        let mut lab = Lab::new(seed);
        let (board, mut notebook) = (lab.board.clone(), Notebook::new(&lab));
        notebook.scan(&mut lab, &board, &[Port::Line]);
        let candidate = lab.changed_board();
        notebook.scan(&mut lab, &candidate, &[Port::Line, Port::Neutral]);
        notebook.ask(candidate.printed()).range.width()
    });
    assert!(widths_db.iter().all(|&width_db| width_db < 4.5), "{widths_db:?}");
}

#[test]
fn curves_that_differ_only_above_10_mhz_are_two_filters() {
    let pad = |file: &str| {
        let sheet = json!({ "loss_50": { "file": file }, "input_impedance": "50ohm", "output_impedance": "50ohm" });
        json!({ "dm": { "datasheet": sheet }, "cm": { "datasheet": sheet } })
    };
    let curve = |top_db: f64| {
        format!(
            "Frequency (MHz),Loss (dB)\n0.15,40\n0.3,40\n0.6,40\n1.2,40\n2.4,40\n5,40\n10,40\n15,{top_db}\n30,{top_db}\n"
        )
    };
    let side = json!({ "impedance": "50ohm", "noise": { "file": "scan.csv" } });
    let measured = json!({ "dm": side, "cm": side, "fitted": pad("a.csv") });
    let document = json!({ "format": 2, "converter": { "measured": measured }, "filters": [pad("b.csv")] });
    let files = [("scan.csv", &flat("Level (dBuV)", "30")[..]), ("a.csv", &curve(40.0)), ("b.csv", &curve(10.0))];
    near(worst_db(&evaluate(&project(document, &files), &[1e6])), 50.0 - (60.0 + db(2.0)), 0.5);
}
