//! Scans at the analyser's floor, data that ends early, and files with two detectors.

use super::simulator::{Answer, Board, Lab, Mode, Notebook, Port};
use crate::support::*;
use filterfit::analysis::Outcome;
use filterfit::analysis::findings::PartnerLine;
use filterfit::emc::Detector;
use filterfit::project::Project;
use serde_json::{Value, json};

#[test]
fn the_floor_alone_is_never_a_sure_fail() {
    for ports in [&[Port::Line][..], &[Port::Dm, Port::Cm]] {
        let mut lab = Lab::new(0);
        lab.converter.loudness *= 1e-6;
        let (board, mut notebook) = (lab.board.clone(), Notebook::new(&lab));
        notebook.scan(&mut lab, &board, ports);
        // Without its filter, a converter that was really at the floor would be far over the limit.
        let answer = notebook.ask(json!({ "chain": [] }));
        assert!(lab.margin_db(&Board::default()) > 0.0 && answer.range.low < 0.0);
        assert_ne!(answer.outcome(), Outcome::Fails);
    }
}

#[test]
fn a_further_scan_at_the_floor_is_no_conflict() {
    let mut lab = Lab::new(1);
    let (board, mut notebook) = (lab.board.clone(), Notebook::new(&lab));
    let thrice = Board { parts: board.parts.repeat(3), stray_h: 0.0 };
    notebook.scan(&mut lab, &board, &[Port::Line]);
    // This analyser hears little or nothing of what so large a filter lets through.
    lab.receiver.floor_dbuv = 35.0;
    assert!(lab.margin_db(&thrice) > 20.0);
    notebook.enter(thrice.exact(), &[(Port::Line, lab.scan(&thrice, Port::Line))]);
    let answer = notebook.ask(board.printed());
    assert_eq!(answer.analysis.findings.conflict, None);
    assert!(answer.holds(lab.margin_db(&board)), "{:?}", answer.range);
}

#[test]
fn beyond_the_end_of_an_impedance_file_the_range_is_that_of_the_kind() {
    let mut lab = Lab::new(1);
    let mut notebook = Notebook::new(&lab);
    // Nothing but the harmonics from 3 MHz up comes near the limit.
    let scans = [Port::Dm, Port::Cm].map(|port| {
        let points = lab.scan(&Board::default(), port).into_iter();
        (port, points.map(|(hz, dbuv)| (hz, if hz < 3e6 { dbuv.min(20.0) } else { dbuv })).collect())
    });
    notebook.enter(Value::Null, &scans);
    let with_impedances_to = |stop_hz: f64| {
        let mut notebook = notebook.clone();
        for (mode, key) in [(Mode::Dm, "dm"), (Mode::Cm, "cm")] {
            notebook.measured[key]["impedance"] =
                notebook.file(&format!("{key}.csv"), lab.impedance_csv(mode, stop_hz));
        }
        notebook.ask(lab.board.exact())
    };
    let (of_kind, short, whole) = (notebook.ask(lab.board.exact()), with_impedances_to(2e6), with_impedances_to(40e6));
    assert!(short.analysis.findings.uncovered.is_empty(), "{}", words(&short.analysis));
    near(short.range.low, of_kind.range.low, 0.5);
    near(short.range.high, of_kind.range.high, 0.5);
    assert!(whole.range.width() < short.range.width() / 2.0);
}

#[test]
fn a_further_scan_that_ends_early_leaves_no_gap() {
    let mut lab = Lab::new(0);
    let (board, [with_x, _], candidate) = (lab.board.clone(), lab.trial_boards(), lab.changed_board());
    let mut notebook = Notebook::new(&lab);
    notebook.scan(&mut lab, &board, &[Port::Line]);
    lab.receiver.stop_hz = 2e6;
    notebook.scan(&mut lab, &with_x, &[Port::Line]);
    let answer = notebook.ask(candidate.printed());
    let findings = &answer.analysis.findings;
    assert!(findings.uncovered.is_empty() && findings.conflict.is_none(), "{}", words(&answer.analysis));
    assert!(answer.holds(lab.margin_db(&candidate)), "{:?}", answer.range);
}

/// From 100 Ω into 100 Ω, 900 Ω in each line takes the place of 100 Ω, and the noise falls to a fifth.
fn with_two_traces(peak_dbuv: f64, average_dbuv: f64) -> Project {
    let side = |ohm: &str, file: &str| json!({ "impedance": ohm, "noise": { "file": file } });
    let resistors = |ohm: &str| json!({ "circuit": [{ "series": ohm }] });
    let measured =
        json!({ "dm": side("100ohm", "scan.csv"), "cm": side("25ohm", "quiet.csv"), "fitted": resistors("100ohm") });
    let scan = stepped(FINE_STEP_HZ, "Peak (dBuV),Average (dBuV)", &format!("{peak_dbuv},{average_dbuv}"));
    let document = json!({ "format": 2, "converter": { "measured": measured }, "filters": [resistors("900ohm")] });
    let quiet = stepped(FINE_STEP_HZ, "Peak (dBuV),Average (dBuV)", "-40,-40");
    project(document, &[("scan.csv", &scan), ("quiet.csv", &quiet)])
}

#[test]
fn peak_and_average_traces_are_each_held_against_their_own_line() {
    let fall_db = db(5.0);
    for (peak_dbuv, is_a_pass) in [(60.0, true), (80.0, false)] {
        let answer = Answer::of(&with_two_traces(peak_dbuv, 52.0));
        near(answer.range.middle, 46.0 - 52.0 + fall_db, 0.1);
        let Some(PartnerLine::Judged { line, .. }) = answer.analysis.findings.partner_line else {
            panic!("not judged")
        };
        assert_eq!(line.detector, Detector::QuasiPeak);
        near(line.margins.likely.unwrap().db.middle, 56.0 - peak_dbuv + fall_db, 0.1);
        assert_eq!(answer.outcome().is_a_pass(), is_a_pass, "{}", words(&answer.analysis));
    }
}
