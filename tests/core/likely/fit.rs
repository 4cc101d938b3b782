//! The fit of a printed circuit, to curves that the simulator's own equations give.

use super::simulator::{Board, Capacitor, Inductor, Mode, Part};
use crate::support::*;
use filterfit::analysis::{FitJob, Job, Outcome};
use filterfit::emc::fit::{FitOutcome, TestCircuit};
use filterfit::network::{self, Span};
use filterfit::project::{Project, StoredFile, read_filter, validate};
use filterfit::wording::fit::{found_rows, summary};
use serde_json::{Value, json};
use std::sync::Arc;

const LEAKAGE_H: f64 = 18e-6;
const STRAY_H: f64 = 0.8e-9;
const TABLE_HZ: [f64; 6] = [150e3, 500e3, 1.2e6, 5e6, 12e6, 30e6];

fn board() -> Board {
    let x = |farad, henry| Part::X { printed: 220e-9, real: Capacitor { farad, ohm: 0.05, henry } };
    let y = Part::Y { printed: 3.3e-9, real: Capacitor { farad: 3.1e-9, ohm: 0.3, henry: 9e-9 } };
    let choke = Part::Choke {
        printed: 2e-3,
        core: Inductor { henry: 2.3e-3, ohm: 9e3, farad: 15e-12 },
        leakage: Inductor { henry: LEAKAGE_H, ohm: 5e3, farad: 8e-12 },
    };
    Board { parts: vec![y, x(205e-9, 14e-9), choke, x(230e-9, 20e-9)], stray_h: STRAY_H }
}

/// `ohms` are those on the converter's side and on the mains side.
fn loss_db(mode: Mode, (source, load): (f64, f64), hz: f64) -> f64 {
    db(load / (source + load) / board().transfer(mode, hz, source.into(), load.into()).norm())
}

fn csv(frequency_hz: &[f64], loss_db: impl Fn(f64) -> f64) -> String {
    let rows: String = frequency_hz.iter().map(|&hz| format!("{hz},{}\n", loss_db(hz))).collect();
    format!("Frequency (Hz),Loss (dB)\n{rows}")
}

/// The board's printed circuit and its 50 Ω curves, in front of a boost PFC, with `changes` made to the filter.
fn bought(changes: &[(&str, Value)]) -> Project {
    let sweep = Span::new(10e3, 30e6).log_grid(40.0);
    let files = [
        ("dm.csv", csv(&sweep, |hz| loss_db(Mode::Dm, (50.0, 50.0), hz))),
        ("cm.csv", csv(&sweep, |hz| loss_db(Mode::Cm, (50.0, 50.0), hz))),
        ("low.csv", csv(&sweep, |hz| loss_db(Mode::Dm, (0.1, 100.0), hz))),
        ("high.csv", csv(&sweep, |hz| loss_db(Mode::Dm, (100.0, 0.1), hz))),
        ("table.csv", csv(&TABLE_HZ, |hz| loss_db(Mode::Cm, (50.0, 50.0), hz).round())),
        ("least.csv", csv(&TABLE_HZ, |hz| loss_db(Mode::Cm, (50.0, 50.0), hz).round() - 6.0)),
        ("far.csv", csv(&[100e6, 150e6, 200e6], |_| 40.0)),
    ];
    let sheet = |file: &str| json!({ "datasheet": { "loss_50": { "file": file } } });
    let filter =
        json!({ "fit": true, "circuit": board().printed()["circuit"], "dm": sheet("dm.csv"), "cm": sheet("cm.csv") });
    let setup = json!({ "lisn": "50uH", "supply_v": 230, "leakage_budget_a": 3.5e-3 });
    let files: Vec<_> = files.iter().map(|(name, text)| (*name, text.as_str())).collect();
    let mut project =
        project(json!({ "format": 2, "setup": setup, "converter": boost(), "filters": [filter] }), &files);
    for (path, value) in changes {
        project.set(&format!("/filters/0{path}"), value.clone());
    }
    project
}

fn outcome(project: &Project) -> Arc<FitOutcome> {
    read_filter(project, 0).unwrap().nominal().filter.fit().unwrap().clone()
}

fn file(name: &str) -> Value {
    json!({ "file": name })
}

#[test]
fn it_finds_the_leakage_and_the_stray_coupling() {
    let project = bought(&[]);
    let fit = outcome(&project);
    assert!(fit.misfits.iter().all(|misfit| misfit.median_db < 0.5), "{:?}", fit.misfits);
    near(fit.trusted().unwrap().stray_h.dm.abs() / STRAY_H, 1.0, 0.1);
    let circuit = read_filter(&project, 0).unwrap().nominal().circuit.unwrap();
    let filterfit::emc::Stage::Choke(choke) = &circuit.stages[2] else { panic!() };
    near(choke.dm.at(1e3).im / (std::f64::consts::TAU * 1e3) / LEAKAGE_H, 1.0, 0.1);
    says(&summary(&fit), "The circuit fits");
    assert!(found_rows(&fit).iter().any(|row| row[1] == "Leakage inductance"));
}

#[test]
fn it_predicts_the_loss_between_other_resistors() {
    let fit = outcome(&bought(&[]));
    for hz in [150e3, 400e3, 1e6] {
        let network = fit.trusted().unwrap().two_port(network::Mode::Dm, hz);
        near(
            db(network.drive(100.0.into()).insertion_loss(0.1.into(), 100.0.into())),
            loss_db(Mode::Dm, (0.1, 100.0), hz),
            1.5,
        );
    }
}

#[test]
fn the_curves_between_unequal_resistors_fit_whichever_end_the_maker_drove() {
    for (first, second) in [("low.csv", "high.csv"), ("high.csv", "low.csv")] {
        let curves = [("/dm/datasheet/loss_0r1_100", file(first)), ("/dm/datasheet/loss_100_0r1", file(second))];
        let fit = outcome(&bought(&curves));
        let unequal: Vec<_> = fit.misfits.iter().filter(|misfit| misfit.test != TestCircuit::From50Into50).collect();
        assert!(unequal.len() == 4 && unequal.iter().all(|misfit| misfit.median_db < 1.0), "{unequal:?}");
    }
    let unfitted = bought(&[("/fit", Value::Null), ("/dm/datasheet/loss_0r1_100", file("low.csv"))]);
    says(&warnings(&analysed(&unfitted, &[])), "have no effect");
}

#[test]
fn a_table_is_joined_by_the_circuit_and_not_by_straight_lines() {
    let project = bought(&[("/cm/datasheet/loss_50", file("table.csv"))]);
    let between_hz = [250e3, 800e3, 2.5e6];
    let analysis = analysed(&project, &[&between_hz[..], &[5e6]].concat());
    let filled_db = &analysis.evaluation.curves().cm.loss_50;
    for (hz, filled_db) in between_hz.into_iter().zip(filled_db.iter()) {
        near(*filled_db, loss_db(Mode::Cm, (50.0, 50.0), hz), 1.5);
    }
    near(filled_db[3], loss_db(Mode::Cm, (50.0, 50.0), 5e6).round(), 1e-6);
    says(&warnings(&analysis), "table.csv has few points");
    assert!(!matches!(analysis.findings.outcome, Outcome::Passes | Outcome::Fails));
}

#[test]
fn a_guaranteed_minimum_fits_and_is_never_a_sure_fail() {
    let project = bought(&[("/cm/datasheet/loss_50", file("least.csv")), ("/cm/datasheet/is_minimum", true.into())]);
    assert!(outcome(&project).objection().is_none());
    let analysis = analysed(&project, &[]);
    says(&warnings(&analysis), "guaranteed minimum");
    assert_ne!(analysis.findings.outcome, Outcome::Fails);
}

#[test]
fn a_circuit_that_cannot_fit_says_so_and_widens_the_range() {
    let width_db = |project: &Project| analysed(project, &[]).findings.margins.unwrap().likely.unwrap().db.width();
    let wrong = bought(&[("/circuit/1/x", "2.2uF".into()), ("/circuit/3/x", "2.2uF".into())]);
    let analysis = analysed(&wrong, &[]);
    says(&warnings(&analysis), "The circuit does not fit: it misses the DM curve");
    assert!(!matches!(analysis.findings.outcome, Outcome::Passes | Outcome::Fails));
    assert!(width_db(&wrong) > width_db(&bought(&[])));
}

#[test]
fn exchanged_curves_are_named() {
    let exchanged = bought(&[("/dm/datasheet/loss_50", file("cm.csv")), ("/cm/datasheet/loss_50", file("dm.csv"))]);
    says(&warnings(&analysed(&exchanged, &[])), "DM and CM curves exchanged");
    assert!(!warnings(&analysed(&bought(&[]), &[])).contains("exchanged"));
}

fn leakage(project: &Project) -> Value {
    serde_json::to_value(&analysed(project, &[]).findings.checks).unwrap()["leakage"]["result"].take()
}

#[test]
fn values_that_are_not_printed_are_fitted_and_never_checked_for_safety() {
    let open = json!([{ "y": "?" }, { "x": "?" }, { "choke": { "cm": "?" } }, { "x": "" }]);
    let project = bought(&[("/circuit", open)]);
    let fit = outcome(&project);
    assert!(fit.objection().is_none() && fit.trusted().is_none());
    assert_eq!(leakage(&project), "not-judged");
    assert!(filterfit::interface::analyse(&project, Some([1e6].into())).unwrap().filters[0].margin_db.is_some());
}

/// At 230 V and 50 Hz each nanofarad leaks 0.072 mA, and the converter has 15 nF on a line. The budget is 3.5 mA.
#[test]
fn leakage_goes_by_the_y_capacitors_unless_the_curves_speak_against_them() {
    let no_choke = ("/circuit/2/choke/cm", Value::from("?"));
    assert_eq!(leakage(&bought(std::slice::from_ref(&no_choke))), "met");
    assert_eq!(leakage(&bought(&[no_choke, ("/circuit/0/y", "100nF".into())])), "not-met");
    assert_eq!(leakage(&bought(&[("/circuit/0/y", "47pF".into())])), "not-judged");
}

#[test]
fn a_wrong_capacitor_is_not_hidden_behind_an_odd_leakage() {
    let sweep = Span::new(150e3, 30e6).log_grid(40.0);
    let mut board = board();
    board.parts.remove(1);
    board.parts[2] = Part::X { printed: 2.2e-6, real: Capacitor { farad: 2.2e-6, ohm: 0.03, henry: 20e-9 } };
    let text = csv(&sweep, |hz| -db(2.0 * board.transfer(Mode::Dm, hz, 50.0.into(), 50.0.into()).norm()));
    let mut project = bought(&[("/circuit", board.printed()["circuit"].take()), ("/cm", Value::Null)]);
    Arc::make_mut(&mut project.files).insert("dm.csv".into(), StoredFile::new("dm.csv", text.into()));
    assert!(outcome(&project).objection().is_none());
    project.set("/filters/0/circuit/2/x", "470nF".into());
    assert!(outcome(&project).objection().is_some());
}

#[test]
fn what_cannot_be_fitted_is_refused_or_warned_of() {
    let refusal = |changes: &[(&str, Value)]| validate(&bought(changes)).unwrap_err().to_string();
    says(&refusal(&[("/fit", Value::Null), ("/circuit/0/y", "?".into())]), "type this value");
    says(&refusal(&[("/dm", Value::Null), ("/cm", Value::Null)]), "needs the datasheet’s curves");
    says(&refusal(&[("/fit", "yes".into())]), "true or false");
    says(&refusal(&[("/circuit", vec![json!({ "x": "1uF" }); 13].into())]), "at most 12 stages");
    let beyond = bought(&[("/dm/datasheet/loss_50", file("far.csv")), ("/cm", Value::Null)]);
    says(&warnings(&analysed(&beyond, &[])), "Nothing is fitted");
}

#[test]
fn an_edit_of_anything_else_does_not_fit_again() {
    let mut project = bought(&[]);
    FitJob::of(&read_filter(&project, 0).unwrap()).unwrap().run();
    project.set("/filters/0/name", "Another name".into());
    assert!(FitJob::of(&read_filter(&project, 0).unwrap()).is_none());
    project.set("/filters/0/circuit/0/y", "4.7nF".into());
    assert!(FitJob::of(&read_filter(&project, 0).unwrap()).is_some());
}

#[test]
fn absurd_curves_and_values_give_an_answer_and_no_sure_verdict() {
    let mut random = fastrand::Rng::with_seed(13);
    for value in ["1e-30F", "1e6F", "0ohm", "1uF || 1Mohm", "10nF…10uF"] {
        let mut project = bought(&[("/circuit/1/x", value.into())]);
        let sweep = Span::new(1e3, 40e6).log_grid(5.0);
        let losses: Vec<f64> = sweep.iter().map(|_| 300.0 * random.f64()).collect();
        let text = csv(&sweep, |hz| losses[sweep.iter().position(|&each| each == hz).unwrap()]);
        Arc::make_mut(&mut project.files).insert("dm.csv".into(), StoredFile::new("dm.csv", text.into()));
        if validate(&project).is_ok() {
            let analysis = analysed(&project, &[]);
            says(&warnings(&analysis), "does not fit");
            assert!(!matches!(analysis.findings.outcome, Outcome::Passes | Outcome::Fails));
        }
    }
}
