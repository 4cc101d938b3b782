//! How often the likely range holds the truth, on converters of another structure than its ranges assume.
//!
//! `LIKELY_BENCHES=100 cargo test --test core likely::coverage -- --nocapture` prints the figures for more benches.

use super::simulator::{Answer, Board, Kind, Lab, Mode, Notebook, Part, Port, benches};
use serde_json::{Value, json};

pub fn median(values: impl Iterator<Item = f64>) -> f64 {
    let mut sorted: Vec<f64> = values.collect();
    sorted.sort_by(f64::total_cmp);
    (sorted[(sorted.len() - 1) / 2] + sorted[sorted.len() / 2]) / 2.0
}

/// A range that holds 9 times in 10 falls short of this in few samples of `count`.
pub fn least_held(count: usize) -> usize {
    let count = count as f64;
    (0.9 * count - 2.0 * (0.09 * count).sqrt()).min(0.8 * count) as usize
}

pub struct Case {
    pub kind: Kind,
    pub truth_db: f64,
    pub answer: Answer,
}

pub struct Figures {
    pub count: usize,
    pub held: usize,
    pub width_db: f64,
    pub error_db: f64,
}

pub fn report(name: &str, cases: &[&Case]) -> Figures {
    let count = |holds: fn(&Case) -> bool| cases.iter().filter(|case| holds(case)).count();
    let figures = Figures {
        count: cases.len(),
        held: count(|case| case.answer.holds(case.truth_db)),
        width_db: median(cases.iter().map(|case| case.answer.range.width())),
        error_db: median(cases.iter().map(|case| (case.answer.range.middle - case.truth_db).abs())),
    };
    println!(
        "{name}: {} of {} inside, {} under; median width {:.1} dB, error {:.1} dB; {} sure; {} conflicts",
        figures.held,
        figures.count,
        count(|case| case.truth_db < case.answer.range.low),
        figures.width_db,
        figures.error_db,
        count(|case| case.answer.is_sure()),
        count(|case| case.answer.analysis.findings.conflict.is_some()),
    );
    figures
}

/// `situation` gives the filter that is asked about, and the answer.
fn measure(name: &str, usual_count: u64, widest_db: f64, situation: fn(&mut Lab, &mut Notebook) -> (Board, Answer)) {
    let case = |seed: u64| {
        let mut lab = Lab::new(seed);
        let mut notebook = Notebook::new(&lab);
        let (board, answer) = situation(&mut lab, &mut notebook);
        let truth_db = lab.margin_db(&board);
        assert!(!answer.is_sure_and_wrong(truth_db), "seed {seed}: {:?} at {truth_db} dB", answer.outcome());
        Case { kind: lab.kind, truth_db, answer }
    };
    let cases: Vec<Case> = benches(usual_count).map(case).collect();
    for kind in Kind::ALL {
        report(&format!("{name}, {}", kind.key()), &cases.iter().filter(|case| case.kind == kind).collect::<Vec<_>>());
    }
    let all = report(name, &cases.iter().collect::<Vec<_>>());
    assert!(all.held >= least_held(all.count));
    assert!(all.width_db <= widest_db && all.error_db <= widest_db / 4.0);
}

fn ask_printed(notebook: &Notebook, board: Board) -> (Board, Answer) {
    let answer = notebook.ask(board.printed());
    (board, answer)
}

#[test]
fn one_bare_line_scan() {
    measure("bare", 20, 28.0, |lab, notebook| {
        notebook.scan(lab, &Board::default(), &[Port::Line]);
        ask_printed(notebook, lab.changed_board())
    });
}

#[test]
fn one_line_scan_behind_a_filter_of_which_a_part_is_changed() {
    measure("swap", 20, 18.0, |lab, notebook| {
        notebook.scan(lab, &lab.board.clone(), &[Port::Line]);
        ask_printed(notebook, lab.changed_board())
    });
}

#[test]
fn three_line_scans_with_known_changes() {
    measure("trials", 24, 12.0, |lab, notebook| {
        for board in [lab.board.clone()].into_iter().chain(lab.trial_boards()) {
            notebook.scan(lab, &board, &[Port::Line]);
        }
        ask_printed(notebook, lab.changed_board())
    });
}

/// Every filter is typed exactly, so that the width is what the scans leave open of the converter.
#[test]
fn dm_and_cm_scans_behind_three_networks() {
    measure("modes", 12, 5.0, |lab, notebook| {
        let (x, y, choke) = if lab.kind == Kind::DcDc { (10e-6, 1e-9, 50e-6) } else { (1e-6, 4.7e-9, 1e-3) };
        let across = Board::of(&[Part::x(x, lab.kind, &mut lab.random), Part::y(y, &mut lab.random)]);
        let in_series = Board::of(&[Part::choke(choke, &mut lab.random)]);
        notebook.scan(lab, &Board::default(), &[Port::Dm, Port::Cm]);
        for board in [across, in_series] {
            notebook.enter(board.exact(), &[Port::Dm, Port::Cm].map(|port| (port, lab.scan(&board, port))));
        }
        let board = lab.changed_board();
        let answer = notebook.ask(board.exact());
        (board, answer)
    });
}

/// The converter is known in full. `describe` adds to the filter's two 50 Ω curves.
fn bought(lab: &mut Lab, notebook: &mut Notebook, describe: fn(&Board) -> Value) -> (Board, Answer) {
    notebook.scan(lab, &Board::default(), &[Port::Dm, Port::Cm]);
    let board = lab.changed_board();
    let mut filter = describe(&board);
    for (mode, key) in [(Mode::Dm, "dm"), (Mode::Cm, "cm")] {
        let impedance = notebook.file(&format!("z-{key}.csv"), lab.impedance_csv(mode, 120e6));
        notebook.measured[key]["impedance"] = impedance;
        let curve = notebook.file(&format!("loss-{key}.csv"), Lab::loss_csv(&board, mode));
        filter[key] = json!({ "datasheet": { "loss_50": curve } });
    }
    let answer = notebook.ask(filter);
    (board, answer)
}

#[test]
fn a_filter_that_is_known_only_by_its_50_ohm_curves() {
    measure("curves", 12, 40.0, |lab, notebook| bought(lab, notebook, |_| json!({})));
}

#[test]
fn a_printed_circuit_that_is_fitted_to_its_curves() {
    measure("fit", 12, 6.0, |lab, notebook| {
        bought(lab, notebook, |board| json!({ "fit": true, "circuit": board.printed()["circuit"] }))
    });
}

#[test]
fn usual_circuits_that_are_fitted_to_the_curves() {
    measure("fit, no circuit", 12, 20.0, |lab, notebook| bought(lab, notebook, |_| json!({ "fit": true })));
}
