//! Chains of filters, and a four-port file as a stage, from the document to the verdict.

use crate::support::*;
use filterfit::analysis::Outcome;
use filterfit::emc::checks::{CheckResult, Checks};
use filterfit::export::{circuit_touchstone, report_body, spice};
use filterfit::project::{Project, validate};
use filterfit::spec::{Doubt, Warning};
use serde_json::{Value, json};
use std::f64::consts::{SQRT_2, TAU};

/// A resistor of 100 Ω in the line and 300 Ω in the neutral, from 1 kHz to 10 MHz.
pub fn resistors_s4p() -> String {
    let matrix = "0.5 0 0 0 0.5 0 0 0\n0 0 0.75 0 0 0 0.25 0\n0.5 0 0 0 0.5 0 0 0\n0 0 0.25 0 0 0 0.75 0\n";
    let points = (0..=80).map(|step| format!("{} {matrix}", 10f64.powf(3.0 + f64::from(step) / 20.0)));
    format!("# Hz S RI R 50\n{}", points.collect::<String>())
}

pub fn resistors() -> Value {
    json!({ "four_port": { "file": "r.s4p", "converter_ports": [1, 2], "mains_ports": [3, 4] } })
}

/// A matched pad of 40 dB.
fn pad() -> Value {
    let sheet = json!({ "datasheet": {
        "loss_50": { "file": "loss.csv" }, "input_impedance": "50ohm", "output_impedance": "50ohm",
    } });
    json!({ "dm": sheet, "cm": sheet })
}

fn with_filter(filter: Value) -> Project {
    let setup = json!({ "lisn": "50ohm", "supply_v": 230, "current_a": 2, "leakage_budget_a": 1e-3 });
    let mut converter = boost();
    converter["boost_pfc"]["earth"] = "1nF".into();
    let document = json!({ "format": 2, "setup": setup, "converter": converter, "filters": [filter] });
    project(document, &[("r.s4p", &resistors_s4p()), ("loss.csv", &flat("Loss (dB)", "40"))])
}

fn chain(members: Value) -> Project {
    with_filter(json!({ "chain": members }))
}

fn checks(members: Value) -> Checks {
    analysed(&chain(members), &[]).findings.checks.clone()
}

#[test]
fn chains_and_measured_stages_give_the_loss_of_their_parts_in_ngspice() {
    let (y, x) = (json!({ "y": "10nF + 1ohm" }), json!({ "x": "1uF + 0.1ohm" }));
    let typed = json!({ "series": { "line": "100ohm", "neutral": "300ohm" } });
    let truth = ngspice(&spice(&with_filter(json!({ "circuit": [y, typed, x] }))).unwrap());
    for project in [
        chain(json!([{ "circuit": [y] }, { "chain": [{ "circuit": [typed] }, { "chain": [] }] }, { "circuit": [x] }])),
        chain(json!([{ "circuit": [y] }, resistors(), { "circuit": [x] }])),
        with_filter(json!({ "circuit": [y, resistors(), x] })),
    ] {
        let own_deck = ngspice(&spice(&project).unwrap());
        for (row, own) in truth.iter().zip(own_deck).filter(|(row, _)| row[0] < 9e6) {
            let evaluation = evaluate(&project, &row[..1]);
            near(evaluation.curves().dm.loss[0], row[1], 0.01);
            near(evaluation.curves().cm.loss[0], row[2], 0.01);
            near(own[1], row[1], 0.05);
            near(own[2], row[2], 0.05);
        }
        assert!(circuit_touchstone(&evaluate(&project, &[])).is_ok());
        says(&report_body(&project, &analysed(&project, &[]), &[], ""), "From the converter to the mains");
    }
}

#[test]
fn an_empty_chain_is_plain_wires() {
    near(evaluate(&chain(json!([])), &[1e6]).curves().dm.loss[0], 0.0, 1e-9);
}

#[test]
fn matched_pads_add_and_cannot_be_saved_as_a_network() {
    let project = chain(json!([pad(), pad()]));
    let evaluation = evaluate(&project, &[1e6]);
    near(evaluation.curves().dm.loss_50[0], 80.0, 1e-9);
    says(&circuit_touchstone(&evaluation).unwrap_err().to_string(), "only if each of its filters");
    let row = &ngspice(&spice(&project).unwrap())[5];
    near(evaluate(&project, &row[..1]).curves().dm.loss[0], row[1], 0.05);
}

#[test]
fn a_members_ceiling_holds_for_that_member() {
    // Between 50 Ω ports, 1 mΩ across the lines gives 88 dB.
    let capped = json!({ "circuit": [{ "x": "1mohm" }], "ceiling_db": 30 });
    near(evaluate(&chain(json!([capped, pad()])), &[1e6]).curves().dm.loss_50[0], 70.0, 1e-6);
    let alone = evaluate(&with_filter(capped.clone()), &[1e6]);
    let before_wires = evaluate(&chain(json!([capped, { "circuit": [] }])), &[1e6]);
    near(before_wires.curves().dm.loss[0], alone.curves().dm.loss[0], 1e-6);
    near(before_wires.curves().dm.low[0], alone.curves().dm.low[0], 1e-6);
}

#[test]
fn conversion_into_an_unknown_network_has_no_bound() {
    let analysis =
        analysed(&chain(json!([{ "circuit": [{ "y": { "line": "1nF", "neutral": "10nF" } }] }, pad()])), &[]);
    assert!(analysis.evaluation.standing().is_none());
    assert_eq!(worst_db(&analysis.evaluation), f64::NEG_INFINITY);
    assert!(analysis.findings.filter_remarks.warnings.contains(&Warning::UnknownConversion));
    let toleranced = analysed(&chain(json!([{ "circuit": [{ "y": "1nF±20%" }] }, pad()])), &[]);
    assert!(worst_db(&toleranced.evaluation).is_finite());
}

#[test]
fn what_a_member_lacks_is_not_covered() {
    let ends_early = with_filter(json!({ "circuit": [resistors()] }));
    says(&words(&analysed(&ends_early, &[])), "10–30 MHz is not covered: r.s4p");
    let one_mode = chain(json!([pad(), pad(), pad(), { "dm": pad()["dm"] }]));
    assert_ne!(analysed(&one_mode, &[]).findings.outcome, Outcome::Passes);
}

#[test]
fn leakages_add_and_none_is_skipped() {
    let y = json!({ "circuit": [{ "y": "4.7nF" }] });
    let each_a = TAU * 50.0 * 230.0 * 4.7e-9;
    let both = checks(json!([y, y])).leakage;
    near(both.figures.unwrap().filter_a, 2.0 * each_a, 1e-9);
    assert_eq!(both.result, CheckResult::Met);
    assert_eq!(checks(json!([y, y, y])).leakage.result, CheckResult::NotMet);
    assert_eq!(checks(json!([y, pad()])).leakage.result, CheckResult::NotJudged);
    assert_eq!(checks(json!([y, { "circuit": [resistors()] }])).leakage.result, CheckResult::NotJudged);
    assert_eq!(checks(json!([y, y, y, pad()])).leakage.result, CheckResult::NotMet);
    let mut printed = pad();
    printed["leakage_a"] = 0.2e-3.into();
    near(checks(json!([y, printed])).leakage.figures.unwrap().filter_a, each_a + 0.2e-3, 1e-9);
}

#[test]
fn every_member_counts_for_the_discharge_and_the_ratings() {
    let first =
        json!({ "circuit": [{ "x": "1uF" }], "bleeder_ohm": 200e3, "rated_current_a": 6, "rated_voltage_v": 250 });
    let second = json!({ "circuit": [{ "x": "2uF || 200kohm" }], "rated_current_a": 3, "rated_voltage_v": 300 });
    let both = checks(json!([first, second]));
    // The converter has 1 µF of its own.
    near(both.discharge.figures.unwrap().time_s.unwrap(), 100e3 * 4e-6 * (230.0 * SQRT_2 / 60.0).ln(), 1e-6);
    let ratings = both.ratings.figures.unwrap();
    assert_eq!((ratings.current_a.unwrap().rated, ratings.voltage_v.unwrap().rated), (3.0, 250.0));

    for unknown in [pad(), json!({ "circuit": [resistors()] })] {
        let partial = checks(json!([first, unknown]));
        assert_eq!([partial.discharge.result, partial.ratings.result], [CheckResult::NotJudged; 2]);
    }
    let weak = json!({ "circuit": [], "rated_current_a": 1 });
    assert_eq!(checks(json!([pad(), weak])).ratings.result, CheckResult::NotMet);
}

#[test]
fn stability_is_that_of_the_whole_chain() {
    let stability = |members: Value| {
        let mut project = one_line("1Mohm".into(), json!([]));
        project.set("/setup", json!({ "lisn": "50ohm", "supply_v": 48, "power_w": 48 }));
        project.set("/filters/0", json!({ "chain": members }));
        analysed(&project, &[]).findings.checks.stability.clone()
    };
    let (capacitor, inductors) =
        (json!({ "circuit": [{ "x": "10uF || 500ohm" }] }), json!({ "circuit": [{ "series": "1mH" }] }));
    // At a parallel resonance only the resistor is left.
    near(stability(json!([capacitor, inductors])).figures.unwrap().peak_ohm, 500.0, 1.0);
    assert_eq!(stability(json!([capacitor, {}])).result, CheckResult::NotJudged);
}

#[test]
fn doubts_about_a_member_are_kept() {
    let sheet = json!({ "datasheet": { "loss_50": { "file": "loss.csv" } } });
    let printed = json!({ "dm": sheet, "cm": sheet, "circuit": [{ "y": "1nF" }] });
    let assumed = json!({ "circuit": [{ "x": "1ohm", "assumed": ["x"] }] });
    let analysis = analysed(&chain(json!([assumed, { "chain": [printed] }])), &[]);
    let remarks = &analysis.findings.filter_remarks;
    assert!(remarks.doubts.contains(&Doubt::IdealPrintedCircuit));
    assert!(remarks.doubts.iter().any(|doubt| matches!(doubt, Doubt::CircuitAgainstCurve { .. })));
    assert!(remarks.doubts.iter().any(|doubt| matches!(doubt, Doubt::AssumedValues { .. })));
    assert!(remarks.warnings.contains(&Warning::ShortsTheSupply));
}

#[test]
fn the_smallest_change_reaches_a_members_part() {
    // 80 dBµV behind 100 Ω needs 34 dB, which |1 + jω·C·50 Ω| reaches at 160 nF.
    let mut project = one_line("100ohm".into(), json!([]));
    project.set("/filters/0", json!({ "chain": [{ "circuit": [] }, { "circuit": [{ "x": "100nF" }] }] }));
    let change = smallest_change(&project).unwrap();
    change.apply(&mut project);
    assert_eq!(project.get("/filters/0/chain/1/circuit/0/x"), "220nF");
}

#[test]
fn faults_in_a_chain_are_refused_at_their_place() {
    let nested = (0..5).fold(json!({}), |inner, _| json!({ "chain": [inner] }));
    let nine = json!({ "chain": vec![json!({}); 9] });
    for (filter, message) in [
        (json!({ "chain": [{ "circuit": [{ "x": "big" }] }] }), "Filter 1, member 1, stage 1, X capacitor: expected"),
        (json!({ "chain": [], "circuit": [] }), "give it to one of its members"),
        (json!({ "chain": [], "rated_current_a": 3 }), "give it to one of its members"),
        (
            json!({ "chain": [{ "chain": [{ "circuit": [{ "x": "1uF", "star": { "x": "1uF" } }] }] }] }),
            "needs three phases",
        ),
        (nested, "limit of 4"),
        (json!({ "chain": [nine, nine] }), "the limit is 16"),
    ] {
        says(&validate(&with_filter(filter)).unwrap_err().to_string(), message);
    }
    assert_eq!(chain(json!([])).format(), 2);
    assert_eq!(with_filter(json!({ "circuit": [resistors()] })).format(), 2);
}
