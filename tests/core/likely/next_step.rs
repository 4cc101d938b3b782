//! What follows a first answer: the experiment that narrows it, the smallest change, and the scan that confirms it.

use super::coverage::median;
use super::simulator::{Board, Lab, Notebook, Part, Port, benches};
use crate::support::*;
use filterfit::analysis::NextStep;
use filterfit::analysis::likely::Experiment;
use filterfit::emc::{Side, Terminal, TrialPart};
use serde_json::json;
use std::f64::consts::TAU;

/// With one line scan behind the product's own filter.
fn after_one_scan(seed: u64) -> (Lab, Notebook) {
    let mut lab = Lab::new(seed);
    let (board, mut notebook) = (lab.board.clone(), Notebook::new(&lab));
    notebook.scan(&mut lab, &board, &[Port::Line]);
    (lab, notebook)
}

/// False for an experiment that is not a further scan.
fn carry_out(experiment: &Experiment, lab: &mut Lab, notebook: &mut Notebook, candidate: &Board) -> bool {
    let own = lab.board.clone();
    let (board, ports) = match *experiment {
        Experiment::AddPart { part, side } => {
            let part = match part {
                TrialPart::X(farad) => Part::x(farad, lab.kind, &mut lab.random),
                TrialPart::Y(farad) => Part::y(farad, &mut lab.random),
                TrialPart::Choke(henry) => Part::choke(henry, &mut lab.random),
            };
            (own.with_part_at(if side == Side::Converter { 0 } else { own.parts.len() }, part), vec![Port::Line])
        }
        Experiment::RemoveFilter => (Board::default(), vec![Port::Line]),
        Experiment::OtherLine(terminal) => {
            assert_eq!(terminal, Terminal::Neutral);
            (own, vec![Port::Neutral])
        }
        Experiment::Separator => (own, vec![Port::Dm, Port::Cm]),
        Experiment::ScanThisFilter => (candidate.clone(), vec![Port::Line]),
        Experiment::FindOut { .. } => return false,
    };
    notebook.scan(lab, &board, &ports);
    true
}

#[test]
fn the_suggested_scan_narrows_the_range_by_about_what_was_promised() {
    let mut widths_db = Vec::new();
    for seed in benches(8) {
        let (mut lab, mut notebook) = after_one_scan(seed);
        let candidate = lab.changed_board();
        let Some(step) = NextStep::of(&notebook.ask(candidate.printed()).analysis.evaluation) else { continue };
        let suggestion = step.suggestion;
        if carry_out(&suggestion.experiment, &mut lab, &mut notebook, &candidate) {
            let after = notebook.ask(candidate.printed());
            widths_db.push([suggestion.width_db, suggestion.expected_width_db, after.range.width()]);
        }
    }
    let [before_db, promised_db, after_db] = [0, 1, 2].map(|index| median(widths_db.iter().map(|own| own[index])));
    let kept = median(widths_db.iter().map(|[before, promised, after]| (before - after) / (before - promised)));
    println!(
        "{} scans: median width {before_db:.1} dB, promised {promised_db:.1}, found {after_db:.1}; {kept:.2} of the gain",
        widths_db.len()
    );
    assert!(widths_db.len() * 2 >= benches(8).count());
    near(kept, 1.0, 0.5);
}

#[test]
fn y_capacitors_are_suggested_only_within_the_leakage_budget() {
    let mut suggested = [0, 0];
    let on_mains = [0, 1, 3, 4, 5, 7];
    for seed in on_mains {
        // With a CM scan and Y capacitors for the filter, only the CM impedance is missing.
        let mut lab = Lab::new(seed);
        let mut notebook = Notebook::new(&lab);
        notebook.scan(&mut lab, &Board::default(), &[Port::Cm]);
        (notebook.setup["supply_v"], notebook.setup["supply_hz"]) = (230.into(), 50.into());
        let one_capacitor_a = TAU * 50.0 * 230.0 * 4.7e-9;
        for (count, budget_a) in suggested.iter_mut().zip([0.9 * one_capacitor_a, 3.5e-3]) {
            notebook.setup["leakage_budget_a"] = budget_a.into();
            let answer = notebook.ask(json!({ "circuit": [{ "y": "2.2nF" }] }));
            let Some(step) = NextStep::of(&answer.analysis.evaluation) else { continue };
            if let Experiment::AddPart { part: TrialPart::Y(_), .. } = step.suggestion.experiment {
                near(step.leakage.unwrap().total_a / one_capacitor_a, 1.0, 0.01);
                *count += 1;
            }
        }
    }
    assert!(suggested[0] == 0 && suggested[1] > 0, "{suggested:?}");
}

#[test]
fn a_later_scan_with_the_predicted_filter_is_set_against_the_prediction() {
    let (mut lab, mut notebook) = after_one_scan(0);
    let candidate = lab.changed_board();
    let before = notebook.ask(candidate.printed());
    assert_eq!(before.analysis.findings.confirmation, None);

    notebook.scan(&mut lab, &candidate, &[Port::Line, Port::Neutral]);
    let after = notebook.ask(candidate.printed());
    let confirmation = after.analysis.findings.confirmation.unwrap();
    assert_eq!(confirmation.foreseen_db, before.range);
    near(confirmation.scanned_db, lab.margin_db(&candidate), 1.5);
    near(after.range.middle, confirmation.scanned_db, 0.5);
    assert!(after.range.width() < 4.0, "{:?}", after.range);
    says(&words(&after.analysis), "Prediction against measurement");
}

#[test]
fn the_smallest_change_allows_for_the_fitted_filter_and_the_scans_error() {
    // The scan is 6 dB over. 220 µH would leave +0.8 dB, which the scan's error could undo.
    let inductor = json!({ "circuit": [{ "series": "100uH || 1e9ohm || 1e-15F" }] });
    let dm = json!({ "impedance": "100ohm", "noise": { "file": "scan.csv" } });
    let measured = json!({ "dm": dm, "fitted": inductor, "detector": "average" });
    let document = json!({ "format": 2, "converter": { "measured": measured }, "filters": [inductor] });
    let change = smallest_change(&project(document, &[("scan.csv", "Frequency (MHz),Level (dBuV)\n1,52\n")])).unwrap();
    let loss_db = |henry: f64| db(100.0_f64.hypot(TAU * 1e6 * henry));
    says(&filterfit::wording::advice::change(&change), "from 100 µH to 330 µH");
    near(change.findings.margins.unwrap().likely.unwrap().db.middle, -6.0 + loss_db(330e-6) - loss_db(100e-6), 0.1);
    assert!(change.is_likely_low_end && change.margin_db >= 0.0);
}
