//! Scans that no one converter could have given.

use super::coverage::{least_held, median};
use super::simulator::{Answer, Board, Lab, Notebook, Port, benches};
use filterfit::wording::verdict;
use serde_json::Value;

/// Enters the last of three line scans, which is named `3-line.csv`.
type LastScan = fn(&mut Lab, &mut Notebook, &Board);

fn as_it_should_be(lab: &mut Lab, notebook: &mut Notebook, board: &Board) {
    notebook.scan(lab, board, &[Port::Line]);
}

fn with_a_forgotten_attenuator(lab: &mut Lab, notebook: &mut Notebook, board: &Board) {
    let points = lab.scan(board, Port::Line).into_iter().map(|(hz, dbuv)| (hz, dbuv - 10.0)).collect();
    notebook.enter(board.printed(), &[(Port::Line, points)]);
}

/// The filter was in place, and is entered as absent.
fn with_the_wrong_filter_named(lab: &mut Lab, notebook: &mut Notebook, board: &Board) {
    notebook.enter(Value::Null, &[(Port::Line, lab.scan(board, Port::Line))]);
}

/// At a light load the converter switches faster, for less of the time, and is quieter.
fn at_another_load(lab: &mut Lab, notebook: &mut Notebook, board: &Board) {
    let usual = lab.converter.clone();
    lab.converter.switching_hz *= 1.17;
    lab.converter.duty *= 0.6;
    lab.converter.loudness *= 0.4;
    notebook.scan(lab, board, &[Port::Line]);
    lab.converter = usual;
}

/// With the true margin.
fn answer(seed: u64, last_scan: LastScan) -> (Answer, f64) {
    let mut lab = Lab::new(seed);
    let mut notebook = Notebook::new(&lab);
    let (own, [with_x, with_y], candidate) = (lab.board.clone(), lab.trial_boards(), lab.changed_board());
    notebook.scan(&mut lab, &own, &[Port::Line]);
    notebook.scan(&mut lab, &with_x, &[Port::Line]);
    last_scan(&mut lab, &mut notebook, &with_y);
    (notebook.ask(candidate.printed()), lab.margin_db(&candidate))
}

fn names_the_last_scan(answer: &Answer) -> bool {
    let warnings = verdict::warnings(&answer.analysis.findings);
    warnings.iter().any(|warning| warning.contains("3-line.csv") && warning.contains("range is wider"))
}

#[test]
fn a_faulty_scan_is_named_and_widens_the_range() {
    let sound: Vec<Answer> = benches(3).map(|seed| answer(seed, as_it_should_be).0).collect();
    let false_alarms = sound.iter().filter(|answer| answer.analysis.findings.conflict.is_some()).count();
    println!("no fault: {false_alarms} warnings in {}", sound.len());
    assert!(false_alarms <= sound.len() / 20);

    let faults: [(&str, LastScan); 3] = [
        ("attenuator", with_a_forgotten_attenuator),
        ("filter", with_the_wrong_filter_named),
        ("load", at_another_load),
    ];
    for (fault, last_scan) in faults {
        let cases: Vec<(Answer, f64)> = benches(3).map(|seed| answer(seed, last_scan)).collect();
        let named = cases.iter().filter(|(answer, _)| names_the_last_scan(answer)).count();
        let held = cases.iter().filter(|(answer, truth_db)| answer.holds(*truth_db)).count();
        let widening = cases.iter().zip(&sound).map(|((own, _), sound)| own.range.width() - sound.range.width());
        let wider_db = median(widening);
        println!("{fault}: {named} of {} named, {held} inside, median {wider_db:.1} dB wider", cases.len());
        assert!(named >= least_held(cases.len()).max(2) && held >= least_held(cases.len()).max(2) && wider_db > 0.0);
        assert!(cases.iter().all(|(answer, truth_db)| !answer.is_sure_and_wrong(*truth_db)));
    }
}
