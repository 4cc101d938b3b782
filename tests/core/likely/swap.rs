//! One filter in the place of another, where the answer can be worked out exactly.

use super::simulator::{Answer, Board, Kind, Lab, Mode, Notebook, Part, Port, between, jw, within};
use crate::support::*;
use fastrand::Rng;
use filterfit::analysis::likely::Percentiles;
use filterfit::emc::{Terminal, circuit_network};
use filterfit::interface::analyse;
use filterfit::network::{Complex, PerMode};
use filterfit::project::Project;
use serde_json::{Value, json};

/// One DM line of 60 dBµV at 1 MHz, where the limit is 46 dBµV, on a LISN of 100 Ω round the loop.
const SCANNED_MARGIN_DB: f64 = -14.0;

fn swapped(source: Value, fitted: Value, candidate: Value) -> Project {
    let dm = json!({ "impedance": source, "noise": { "file": "scan.csv" } });
    let converter = json!({ "measured": { "dm": dm, "fitted": fitted, "detector": "average" } });
    let document = json!({ "format": 2, "converter": converter, "filters": [candidate] });
    project(document, &[("scan.csv", "Frequency (MHz),Level (dBuV)\n1,60\n")])
}

fn exact_margin_db(source: Complex, fitted: &Board, candidate: &Board) -> f64 {
    let transfer = |board: &Board| board.transfer(Mode::Dm, 1e6, source, 100.0.into()).norm();
    SCANNED_MARGIN_DB + db(transfer(fitted) / transfer(candidate))
}

fn two_boards(random: &mut Rng) -> [Board; 2] {
    [(); 2].map(|()| Board::draw(Kind::Pfc, random))
}

#[test]
fn with_a_known_converter_it_is_the_ratio_of_the_two_circuits() {
    let source = (jw(1e6) * 1e-6).inv() + 0.2 + jw(1e6) * 80e-9;
    for seed in 0..10 {
        let [fitted, candidate] = two_boards(&mut Rng::with_seed(seed));
        let answer = Answer::of(&swapped("1uF + 0.2ohm + 80nH".into(), fitted.exact(), candidate.exact()));
        let exact_db = exact_margin_db(source, &fitted, &candidate);
        near(margin_db(&answer.analysis.evaluation), exact_db, 1e-6);
        near(worst_db(&answer.analysis.evaluation), exact_db, 1e-6);
        // Only the scan's own error is left.
        near(answer.range.middle, exact_db, 0.1);
        near(answer.range.width(), 2.5, 0.7);
    }
}

#[test]
fn the_band_holds_every_passive_converter() {
    for seed in 0..10 {
        let mut random = Rng::with_seed(seed);
        let [fitted, candidate] = two_boards(&mut random);
        let band = evaluate(&swapped(Value::Null, fitted.exact(), candidate.exact()), &[1e6]).margins.unwrap();
        let (mut lowest_db, mut highest_db) = (f64::INFINITY, f64::NEG_INFINITY);
        for _ in 0..20_000 {
            let reactance = between(&mut random, 1e-3, 1e4).copysign(within(&mut random, 1.0));
            let source = Complex::new(between(&mut random, 1e-9, 1e3), reactance);
            let exact_db = exact_margin_db(source, &fitted, &candidate);
            (lowest_db, highest_db) = (lowest_db.min(exact_db), highest_db.max(exact_db));
        }
        assert!(band.worst.db <= lowest_db + 1e-6 && highest_db <= band.best_db + 1e-6, "seed {seed}");
    }
}

#[test]
fn the_band_is_narrow_where_both_filters_begin_with_the_same_large_capacitor() {
    let mut random = Rng::with_seed(1);
    let capacitor = Part::x(2.2e-6, Kind::Pfc, &mut random);
    let [fitted, candidate] = [(5e-3, 0.1e-6), (10e-3, 0.47e-6)].map(|(henry, farad)| {
        Board::of(&[capacitor, Part::choke(henry, &mut random), Part::x(farad, Kind::Pfc, &mut random)])
    });
    let band = evaluate(&swapped(Value::Null, fitted.exact(), candidate.exact()), &[1e6]).margins.unwrap();
    for end_db in [band.worst.db, band.best_db] {
        near(end_db, exact_margin_db(Complex::ONE, &fitted, &candidate), 0.05);
    }
}

#[test]
fn the_fitted_filter_itself_has_the_margin_of_its_scan() {
    let board = Board::draw(Kind::Pfc, &mut Rng::with_seed(2));
    let answer = Answer::of(&swapped(Value::Null, board.printed(), board.printed()));
    near(answer.range.middle, SCANNED_MARGIN_DB, 0.1);
    assert!(answer.range.width() < 3.2, "{:?}", answer.range);
}

/// S11, S21 and S22 of one mode between ports of `ohm`.
fn scattering(board: &Board, mode: Mode, hz: f64, ohm: f64) -> [Complex; 3] {
    let reversed = Board { parts: board.parts.iter().rev().copied().collect(), ..*board };
    let [s11, s22] = [board, &reversed].map(|board| {
        let input = input_impedance(board, mode, hz, ohm);
        (input - ohm) / (input + ohm)
    });
    [s11, 2.0 * board.transfer(mode, hz, ohm.into(), ohm.into()), s22]
}

/// From how far a source of 50 Ω lowers the transfer.
fn input_impedance(board: &Board, mode: Mode, hz: f64, load_ohm: f64) -> Complex {
    let transfer = |source_ohm: f64| board.transfer(mode, hz, source_ohm.into(), load_ohm.into());
    50.0 / (transfer(0.0) / transfer(50.0) - 1.0)
}

fn rows(cells: impl Fn(f64) -> Vec<Complex>, separator: &str) -> String {
    let row = |hz: f64| {
        let cells: String = cells(hz).iter().map(|z| format!("{separator}{:e}{separator}{:e}", z.re, z.im)).collect();
        format!("{hz}{cells}\n")
    };
    (0..=600).map(|step| 100e3 * 400f64.powf(f64::from(step) / 600.0)).map(row).collect()
}

fn as_two_ports(board: &Board, notebook: &mut Notebook) -> Value {
    let [dm, cm] = Mode::BOTH.map(|mode| {
        let terms = |hz: f64| [0, 1, 1, 2].map(|term| scattering(board, mode, hz, 50.0)[term]).into();
        json!({ "two_port": notebook.file(&format!("{mode:?}.s2p"), format!("# Hz S RI R 50\n{}", rows(terms, " "))) })
    });
    json!({ "dm": dm, "cm": cm })
}

fn as_four_port(board: &Board, notebook: &mut Notebook) -> Value {
    let terms = |hz: f64| {
        let (dm, cm) = (scattering(board, Mode::Dm, hz, 100.0), scattering(board, Mode::Cm, hz, 25.0));
        let term = |(row, column): (usize, usize)| {
            let which = row / 2 + column / 2;
            (cm[which] + if row % 2 == column % 2 { dm[which] } else { -dm[which] }) / 2.0
        };
        (0..16).map(|index| term((index / 4, index % 4))).collect()
    };
    notebook.file("f.s4p", format!("# Hz S RI R 50\n{}", rows(terms, " ")));
    json!({ "four_port": { "file": "f.s4p", "converter_ports": [1, 2], "mains_ports": [3, 4] } })
}

fn as_datasheet(board: &Board, notebook: &mut Notebook) -> Value {
    let reversed = Board { parts: board.parts.iter().rev().copied().collect(), ..*board };
    let [dm, cm] = Mode::BOTH.map(|mode| {
        let [input, output] = [("in", board), ("out", &reversed)].map(|(side, board)| {
            let rows = rows(|hz| vec![input_impedance(board, mode, hz, 50.0)], ",");
            notebook.file(&format!("{mode:?}-{side}.csv"), format!("Frequency (Hz),R (ohm),X (ohm)\n{rows}"))
        });
        let curve = notebook.file(&format!("{mode:?}.csv"), Lab::loss_csv(board, mode));
        json!({ "datasheet": { "loss_50": curve, "input_impedance": input, "output_impedance": output } })
    });
    json!({ "dm": dm, "cm": cm })
}

fn as_chain(board: &Board, _: &mut Notebook) -> Value {
    let (first, rest) = board.parts.split_at(2);
    json!({ "chain": [Board::of(first).exact(), { "chain": [Board::of(rest).exact()] }] })
}

/// The likely range behind a fitted circuit, and behind the same filter as `describe` gives it.
fn ranges(seed: u64, describe: fn(&Board, &mut Notebook) -> Value) -> [Percentiles; 2] {
    let mut lab = Lab::new(seed);
    (lab.board.stray_h, lab.receiver.error) = (0.0, 0.0);
    let (board, candidate) = (lab.board.clone(), lab.changed_board());
    let mut notebook = Notebook::new(&lab);
    notebook.enter(board.exact(), &[Port::Dm, Port::Cm].map(|port| (port, lab.scan(&board, port))));
    let of_circuit = notebook.ask(candidate.exact()).range;
    notebook.measured["fitted"] = describe(&board, &mut notebook);
    [of_circuit, notebook.ask(candidate.exact()).range]
}

#[test]
fn a_fitted_filter_gives_the_same_range_as_two_ports_a_datasheet_or_a_chain() {
    for describe in [as_two_ports, as_datasheet, as_chain] {
        let [of_circuit, range] = ranges(1, describe);
        near(range.low, of_circuit.low, 0.3);
        near(range.middle, of_circuit.middle, 0.3);
        near(range.high, of_circuit.high, 0.3);
    }
}

#[test]
fn a_fitted_four_port_gives_much_the_same_margin_as_its_circuit() {
    let [of_circuit, range] = ranges(1, as_four_port);
    near(range.middle, of_circuit.middle, 1.5);
}

#[test]
fn a_filter_added_to_the_fitted_one_is_their_joint_circuit() {
    let source = (jw(1e6) * 1e-6).inv() + 0.2 + jw(1e6) * 80e-9;
    let [fitted, added] = two_boards(&mut Rng::with_seed(3)).map(|board| Board::of(&board.parts));
    for [first, second] in [[&fitted, &added], [&added, &fitted]] {
        let chain = json!({ "chain": [first.exact(), second.exact()] });
        let results = analyse(&swapped("1uF + 0.2ohm + 80nH".into(), fitted.exact(), chain), None).unwrap();
        let joint = Board::of(&[&first.parts[..], &second.parts[..]].concat());
        near(results.filters[0].margin_db.unwrap(), exact_margin_db(source, &fitted, &joint), 0.1);
    }
}

#[test]
fn an_unbalanced_filter_has_the_gains_that_ngspice_finds_on_each_line() {
    let circuit = json!([
        { "y": { "line": "10nF + 1ohm", "neutral": "2nF + 3ohm" } },
        { "series": { "line": "10uH", "neutral": "1uH + 5ohm" } },
        { "x": "22nF + 1ohm" },
    ]);
    let project = project(json!({ "converter": boost(), "filters": [{ "circuit": circuit }] }), &[]);
    let circuit = evaluate(&project, &[1e6]).candidate.members[0].circuit.clone().unwrap();
    // With 20 Ω in each line and 100 pF to earth, the source has 40 Ω in DM, and 10 Ω and the capacitor in CM.
    for (half_dm_v, cm_v) in [(0.5, 0.0), (0.0, 1.0)] {
        let deck = format!(
            "unbalanced\nVc e 0 ac {cm_v}\nCe e m 100p\nVa a m ac {half_dm_v}\nVb m b ac {half_dm_v}\n\
             Ra a l 20\nRb b n 20\nC1 l y1 10n\nR1 y1 0 1\nC2 n y2 2n\nR2 y2 0 3\nL1 l lo 10u\nL2 n s 1u\nR3 s no 5\n\
             C3 lo x 22n\nR4 x no 1\nRl lo 0 50\nRn no 0 50\n.control\nset nobreak\nset width=200\nac dec 3 100k 30meg\n\
             print real(v(lo)) imag(v(lo)) real(v(no)) imag(v(no))\nquit\n.endc\n.end\n"
        );
        for row in ngspice(&deck) {
            let source = PerMode { dm: 40.0.into(), cm: 10.0 + (jw(row[0]) * 100e-12).inv() };
            let load: PerMode<Complex> = PerMode { dm: 100.0.into(), cm: 25.0.into() };
            let gains = circuit_network(&circuit, row[0]).on(load.into()).gains(source);
            let bare_dm = half_dm_v * load.dm / (source.dm + load.dm);
            let bare_cm = cm_v * load.cm / (source.cm + load.cm);
            for (terminal, column) in [(Terminal::Line, 1), (Terminal::Neutral, 3)] {
                let volts = gains.at(terminal).dm * bare_dm + gains.at(terminal).cm * bare_cm;
                near((volts / Complex::new(row[column], row[column + 1]) - 1.0).norm(), 0.0, 1e-4);
            }
        }
    }
}

#[test]
fn a_balanced_four_port_gives_the_range_of_its_circuit() {
    let [of_circuit, range] = ranges(0, as_four_port);
    near(range.width(), of_circuit.width(), 1.0);
}
