//! How often the likely range holds the truth on three phases.
//!
//! `LIKELY_BENCHES=60 cargo test --test core likely::three_phase -- --nocapture` prints the figures for more benches.

use super::coverage::{Case, report};
use super::simulator::{Board, Notebook, Source, ThreeLines, benches};
use filterfit::analysis::NextStep;
use filterfit::analysis::likely::Experiment;
use filterfit::emc::Terminal;
use filterfit::wording::next_step::sentences;

const ALL: &[usize] = &[0, 1, 2];
const L1: &[usize] = &[0];

/// After `scan`, it asks about the bench's filter with one part changed.
///
/// With one set of scans, these converters do better than their range more often than 1 time in 20. They must seldom
/// do worse.
fn measure(name: &str, least_held_share: f64, widest_db: f64, scan: impl Fn(&mut ThreeLines, &mut Notebook)) {
    let case = |seed: u64| {
        let mut bench = ThreeLines::new(seed);
        let mut notebook = bench.notebook();
        let board = bench.lab.changed_board();
        scan(&mut bench, &mut notebook);
        let (answer, truth_db) = (notebook.ask(board.printed()), bench.margin_db(&board));
        assert!(!answer.is_sure_and_wrong(truth_db), "seed {seed}: {:?} at {truth_db} dB", answer.outcome());
        (bench.source, Case { kind: bench.lab.kind, truth_db, answer })
    };
    let cases: Vec<(Source, Case)> = benches(18).map(case).collect();
    for source in Source::ALL {
        let own: Vec<&Case> = cases.iter().filter(|(own, _)| *own == source).map(|(_, case)| case).collect();
        report(&format!("{name}, {source:?}"), &own);
    }
    let all = report(name, &cases.iter().map(|(_, case)| case).collect::<Vec<_>>());
    let under = cases.iter().filter(|(_, case)| case.truth_db < case.answer.range.low).count();
    assert!(all.held as f64 >= least_held_share * all.count as f64 && under <= all.count / 8);
    assert!(all.width_db <= widest_db && all.error_db <= widest_db / 3.0);
}

fn with_trials(bench: &mut ThreeLines, notebook: &mut Notebook, first: &[usize], further: &[usize]) {
    bench.scan(notebook, &bench.lab.board.clone(), first);
    for board in bench.lab.trial_boards() {
        bench.scan(notebook, &board, further);
    }
}

#[test]
fn with_no_filter() {
    for (name, lines) in [("bare, L1", L1), ("bare, all", ALL)] {
        measure(name, 0.5, 35.0, |bench, notebook| bench.scan(notebook, &Board::default(), lines));
    }
}

#[test]
fn behind_a_filter_of_which_a_part_is_changed() {
    for (name, lines) in [("swap, L1", L1), ("swap, L2 and L3", &[1, 2]), ("swap, all", ALL)] {
        measure(name, 0.65, 20.0, |bench, notebook| bench.scan(notebook, &bench.lab.board.clone(), lines));
    }
}

#[test]
fn with_two_known_changes() {
    for (name, first, further) in [("trials, L1", L1, L1), ("trials, all then L1", ALL, L1), ("trials, all", ALL, ALL)]
    {
        measure(name, 0.8, 12.0, |bench, notebook| with_trials(bench, notebook, first, further));
    }
}

#[test]
fn a_drive_with_a_line_reactor_behind_a_filter() {
    measure("swap, all, reactor", 0.5, 20.0, |bench, notebook| {
        bench.fit_reactor();
        notebook.measured["kind"] = "drive".into();
        bench.scan(notebook, &bench.lab.board.clone(), ALL);
    });
}

#[test]
fn the_next_step_is_for_three_lines() {
    let mut parts_proposed = 0;
    for seed in benches(12) {
        let mut bench = ThreeLines::new(seed);
        let (mut notebook, lines) = (bench.notebook(), if seed % 2 == 0 { ALL } else { L1 });
        let fitted = if seed % 4 == 3 { Board::default() } else { bench.lab.board.clone() };
        bench.scan(&mut notebook, &fitted, lines);
        let answer = notebook.ask(bench.lab.changed_board().printed());
        let Some(step) = NextStep::of(&answer.analysis.evaluation) else { continue };
        let text = sentences(&step).join(" ");
        assert!(!text.contains("neutral"), "{text}");
        match step.suggestion.experiment {
            Experiment::AddPart { .. } => {
                assert!(text.contains("three") && text.contains("rated") && text.contains("unplug"), "{text}");
                parts_proposed += 1;
            }
            Experiment::OtherLine(terminal) => assert!(terminal == Terminal::HighestLine && lines == L1),
            _ => {}
        }
    }
    assert!(parts_proposed > 0);
}
