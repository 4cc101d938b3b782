//! A DC supply whose return is bonded to the ground plane.

use crate::support::*;
use filterfit::analysis::Evaluation;
use filterfit::emc::circuit_network;
use filterfit::export::spice;
use filterfit::network::{Mode, PerMode};
use filterfit::project::{Project, validate};
use filterfit::spec::Doubt;
use serde_json::{Value, json};
use std::f64::consts::{PI, SQRT_2, TAU};

const SWITCHING_HZ: f64 = 1e6;
const DUTY: f64 = 0.37;
const EDGE_S: f64 = 5e-9;

fn setup() -> Value {
    json!({ "wiring": "dc", "return": "earthed", "bond_h": 100e-9, "lisn": "5uH", "supply_v": 12 })
}

fn buck(circuit: Value) -> Project {
    let converter = json!({ "switching": {
        "voltage_v": 12, "duty": DUTY, "edge_s": EDGE_S, "switching_hz": SWITCHING_HZ, "current_a": 3,
        "capacitor": "10uF + 5mohm + 2nH", "heatsink": "5pF", "earth": "200pF + 2ohm + 10nH",
    } });
    project(json!({ "format": 2, "setup": setup(), "converter": converter, "filters": [{ "circuit": circuit }] }), &[])
}

/// Wire by wire, with no modes in it. `filter` runs from the nodes p and m to op and om. Each row has the frequency,
/// and the + line's volts for 1 V at the switch node: through the pulsed current, and through the heat sink.
fn by_wires(filter: &str) -> Vec<Vec<f64>> {
    let bench = format!(
        ".subckt bench op current node\n\
         Gs p m current 0 0.25\nCb p b1 10u\nRb b1 b2 5m\nLb b2 m 2n\n\
         * The paths to earth start midway between the lines, at the tap of an ideal transformer.\n\
         Etap t1 m p mid 1\nVtap t1 mid 0\nFtap p mid Vtap 1\n\
         Ch node mid 5p\nCe mid e1 200p\nRe e1 e2 2\nLe e2 0 10n\n\
         {filter}\nRl op 0 50\nLl op 0 5u\nLbond om w 100n\nRbond w 0 2m\n.ends"
    );
    ngspice(&format!(
        "* earthed\n{bench}\nV1 drive 0 dc 0 ac 1\nX1 dm drive 0 bench\nX2 cm 0 drive bench\n\
         .options noopac rshunt=1e15\n.control\nset nobreak\nset numdgt=8\nac lin 30 1meg 30meg\n\
         print mag(v(dm)) mag(v(cm))\nquit\n.endc\n.end"
    ))
}

fn harmonic_rms_v(hz: f64) -> f64 {
    let sinc = |x: f64| (x.sin() / x).abs();
    2.0 * 12.0 * DUTY * sinc(PI * DUTY * hz / SWITCHING_HZ) * sinc(PI * hz * EDGE_S) / SQRT_2
}

/// Each as stages, and as wires. A choke of 100 µH with 1 µH of leakage has windings of 100.25 µH that share 99.75 µH.
fn usual_filters() -> Vec<(Value, String)> {
    let (x, y) = (json!({ "x": "4.7uF + 10mohm + 2nH" }), json!({ "y": "10nF + 0.1ohm" }));
    let x_wires = "Cx op x1 4.7u\nRx x1 x2 10m\nLx x2 om 2n";
    let y_wires = "Cy1 p y1 10n\nRy1 y1 0 0.1\nCy2 m y2 10n\nRy2 y2 0 0.1";
    let choke = json!({ "choke": { "cm": "100uH", "dm": "1uH" } });
    let choke_wires = format!("L1 p op 100.25u\nL2 m om 100.25u\nK1 L1 L2 {}", 99.75 / 100.25);
    vec![
        (json!([]), "Vp p op 0\nVm m om 0".into()),
        (json!([{ "series": "2.2uH" }]), "L1 p op 2.2u\nL2 m om 2.2u".into()),
        (json!([{ "series": "2.2uH" }, x]), format!("L1 p op 2.2u\nL2 m om 2.2u\n{x_wires}")),
        (json!([{ "series": { "line": "4.7uH" } }, x]), format!("L1 p op 4.7u\nVm m om 0\n{x_wires}")),
        (json!([{ "series": { "neutral": "4.7uH" } }, x]), format!("Vp p op 0\nL2 m om 4.7u\n{x_wires}")),
        (json!([y]), format!("{y_wires}\nVp p op 0\nVm m om 0")),
        (json!([y, choke, x]), format!("{y_wires}\n{choke_wires}\n{x_wires}")),
    ]
}

fn point_at(evaluation: &Evaluation, hz: f64) -> usize {
    evaluation.bench.emission.frequency_hz.iter().position(|own| (own / hz - 1.0).abs() < 1e-6).unwrap()
}

#[test]
fn the_plus_line_has_what_ngspice_finds_for_the_whole_circuit() {
    for (stages, wires) in usual_filters() {
        let evaluation = evaluate(&buck(stages.clone()), &[1e6]);
        let rows = by_wires(&wires);
        assert_eq!(rows.len(), 30);
        for row in rows {
            let (point, levels) = (point_at(&evaluation, row[0]), evaluation.levels());
            let dbuv = |gain: f64| db(gain * harmonic_rms_v(row[0]) * 1e6);
            near(levels.modes.dm[point], dbuv(row[1]), 0.02);
            near(levels.modes.cm[point], dbuv(row[2]), 0.02);
            near(levels.total[point], dbuv(row[1] + row[2]), 0.02);
            near(levels.worst[point], dbuv(row[1] + row[2]), 0.02);
        }
    }
}

#[test]
fn the_likely_ranges_gains_are_those_of_the_whole_circuit_too() {
    let bare = by_wires(&usual_filters()[0].1);
    for (stages, wires) in usual_filters() {
        let evaluation = evaluate(&buck(stages), &[1e6]);
        for (row, bare) in by_wires(&wires).iter().zip(&bare) {
            let around = evaluation.terminations(row[0]);
            let network = circuit_network(evaluation.candidate.circuit.as_ref().unwrap(), row[0]);
            let gains = network.on(around.load).gains(PerMode::new(|mode| around.source[mode].phasor()));
            near(db(gains.own.dm.norm()), db(row[1] / bare[1]), 0.02);
            near(db(gains.own.cm.norm()), db(row[2] / bare[2]), 0.02);
        }
    }
}

#[test]
fn the_deck_gives_the_same_loss() {
    for (stages, _) in usual_filters().split_off(1) {
        let project = buck(stages);
        deck_has_the_same_loss(&project);
    }
}

#[test]
fn the_whole_dm_voltage_stands_on_the_plus_line() {
    let level = |supply_return: &str| {
        let changes = [("/setup/return", supply_return.into()), ("/setup/bond_h", 1e-9.into())];
        analysed_with(buck(json!([])), &changes).evaluation.levels().modes[Mode::Dm][0]
    };
    near(level("earthed") - level("local"), db(2.0), 0.02);
}

#[test]
fn stability_sees_one_lisn_and_the_bond() {
    let peak_hz = |supply_return: &str| {
        let changes = [("/setup/return", supply_return.into()), ("/setup/power_w", 15.into())];
        analysed_with(buck(json!([])), &changes).findings.checks.stability.figures.unwrap().peak_hz
    };
    let resonance_hz = |henry: f64| 1.0 / (TAU * (henry * 10e-6).sqrt());
    near(peak_hz("local") / resonance_hz(10e-6), 1.0, 0.002);
    near(peak_hz("earthed") / resonance_hz(5.1e-6), 1.0, 0.002);
}

#[test]
fn a_bond_that_is_not_given_is_a_typical_range() {
    let stages = usual_filters().swap_remove(3).0;
    let typical = analysed_with(buck(stages.clone()), &[("/setup/bond_h", Value::Null)]);
    let range = typical.findings.assumed_ranges.iter().find(|range| range.place.last_key() == "bond_h").unwrap();
    assert_eq!([range.low, range.high], [30e-9, 200e-9]);
    let longest = analysed_with(buck(stages), &[("/setup/bond_h", 200e-9.into())]);
    assert!(worst_db(&typical.evaluation) <= worst_db(&longest.evaluation) + 1e-6);
}

fn scanned(scans: Value, filter: Value) -> Project {
    let document = json!({ "format": 2, "setup": setup(), "converter": { "measured": scans }, "filters": [filter] });
    let scan = stepped(FINE_STEP_HZ, "Average (dBuV)", "70");
    project(document, &[("scan.csv", &scan), ("loss.csv", &flat("Loss (dB)", "60"))])
}

#[test]
fn a_scan_of_the_plus_line_is_mostly_dm_and_the_only_scan() {
    let filter = json!({ "circuit": [{ "series": { "line": "10uH" } }, { "x": "10uF" }] });
    let project = scanned(json!({ "kind": "dc-dc", "line": { "file": "scan.csv" } }), filter.clone());
    let dm_share_pct = |supply_return: &str| {
        let analysis = analysed_with(project.clone(), &[("/setup/return", supply_return.into())]);
        let is_doubted = analysis.findings.doubts().any(|doubt| *doubt == Doubt::ScanWithEarthedReturn);
        assert_eq!(is_doubted, supply_return == "earthed");
        let share = analysis.evaluation.likely_range().unwrap().inferred_noise().unwrap().dm_share_pct;
        share.middle.iter().sum::<f64>() / share.middle.len() as f64
    };
    assert!(dm_share_pct("earthed") > dm_share_pct("local").max(90.0));

    // With no filter, the prediction is the scan.
    let bare = analysed_with(project, &[("/filters/0/circuit", json!([]))]);
    near(bare.findings.margins.unwrap().deciding().db, 46.0 - 70.0, 0.5);

    for scans in [json!({ "neutral": { "file": "scan.csv" } }), json!({ "dm": { "noise": { "file": "scan.csv" } } })] {
        says(&validate(&scanned(scans, filter.clone())).unwrap_err().to_string(), "only the + line has a LISN");
    }
}

#[test]
fn a_filter_that_is_only_curves_carries_a_doubt() {
    let sheet = json!({ "datasheet": { "loss_50": { "file": "loss.csv" }, "input_impedance": "50ohm", "output_impedance": "50ohm" } });
    for filter in [json!({ "dm": sheet, "cm": sheet }), json!({ "dm": sheet })] {
        let mut project = scanned(Value::Null, filter);
        project.set("/converter", buck(json!([])).get("/converter").clone());
        let analysis = analysed(&project, &[]);
        assert!(analysis.findings.doubts().any(|doubt| *doubt == Doubt::CurvesWithEarthedReturn));
        assert!(analysis.findings.margins.unwrap().deciding().db.is_finite());
        says(&spice(&project).unwrap_err().to_string(), "whole network");
    }
}

#[test]
fn on_mains_the_key_has_no_effect_and_says_so() {
    let on_mains = |supply_return: &str| {
        analysed_with(
            buck(json!([])),
            &[("/setup/wiring", "single-phase".into()), ("/setup/return", supply_return.into())],
        )
    };
    assert_eq!(margin_db(&on_mains("earthed").evaluation), margin_db(&on_mains("local").evaluation));
    says(&warnings(&on_mains("earthed")), "earthed return has no effect");
}
