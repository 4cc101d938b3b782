//! A mutual inductance from a circuit's input to its output.

use crate::support::*;
use filterfit::export::{circuit_touchstone, spice};
use filterfit::network::Complex;
use filterfit::project::Project;
use serde_json::{Value, json};
use std::f64::consts::TAU;

fn with_filter(filter: Value) -> Project {
    project(json!({ "format": 2, "converter": boost(), "filters": [filter] }), &[])
}

#[test]
fn it_is_the_coupling_of_two_capacitors_leads_in_ngspice() {
    // Behind the series part's megohm nearly all of each port's current is in its capacitor, as the model has it.
    let circuit = json!([{ "x": "1uF + 20mohm + 10nH" }, { "series": "500kohm" }, { "x": "470nF + 20mohm + 10nH" }]);
    for stray_nh in [2.0, -2.0] {
        let deck = format!(
            "coupled leads\nV1 s 0 ac 2\nRs s in 50\nC1 in a 1u\nR1 a b 20m\nL1 b 0 10n\nRx in out 1meg\n\
             C2 out c 470n\nR2 c d 20m\nL2 d 0 10n\nK1 L1 L2 {}\nRl out 0 50\n\
             .control\nset nobreak\nac dec 3 100k 30meg\nprint db(v(out))\nquit\n.endc\n.end\n",
            stray_nh / 10.0
        );
        let project = with_filter(json!({ "circuit": circuit, "stray_h": stray_nh * 1e-9 }));
        for row in ngspice(&deck) {
            near(evaluate(&project, &row[..1]).curves().dm.loss_50[0], -row[1], 0.01);
        }
    }
}

#[test]
fn it_adds_to_the_transfer_impedance_of_each_mode() {
    // A shunt R has R for every Z, and between 50 Ω ports S21 = 100·Z21 / ((Z11 + 50)² − Z21²).
    let filter = json!({ "circuit": [{ "y": "2ohm" }], "stray_h": "-300 nH" });
    let evaluation = evaluate(&with_filter(filter), &[1e6]);
    for (curves, ohm) in [(&evaluation.curves().dm, 4.0), (&evaluation.curves().cm, 1.0)] {
        let transfer = Complex::new(ohm, -TAU * 1e6 * 300e-9);
        near(
            curves.loss_50[0],
            db((((ohm + 50.0) * (ohm + 50.0) - transfer * transfer) / (transfer * 100.0)).norm()),
            1e-9,
        );
    }
}

#[test]
fn an_unbalanced_circuit_gets_it_in_its_impedance_matrix() {
    let circuit = json!([
        { "y": { "line": "10nF + 1ohm", "neutral": "2nF + 3ohm" } },
        { "series": { "line": "10uH", "neutral": "1uH + 5ohm" } },
        { "y": { "line": "1nF + 1ohm", "neutral": "22nF + 2ohm" } },
    ]);
    // Z = √R·(1 + S)·(1 − S)⁻¹·√R, and the ports' references are 100 Ω and 25 Ω.
    let impedances = |stray_h: f64| {
        let project = with_filter(json!({ "circuit": circuit, "stray_h": stray_h }));
        let s = evaluate(&project, &[1e6]).candidate.filter.four_port(1e6).unwrap().modal_scattering();
        let one_and = |sign: f64| -> Vec<Complex> {
            (0..16).map(|index| s[index / 4][index % 4] * sign + f64::from(index % 5 == 0)).collect()
        };
        let mut z = one_and(1.0);
        assert!(filterfit::network::divide_right(&mut z, &mut one_and(-1.0), 4));
        let root_ohm = [10.0, 5.0, 10.0, 5.0];
        (0..16).map(|index| z[index] * root_ohm[index / 4] * root_ohm[index % 4]).collect::<Vec<_>>()
    };
    let (without, with) = (impedances(0.0), impedances(500e-9));
    for index in 0..16_usize {
        let added_ohm = if (index / 4).abs_diff(index % 4) == 2 { TAU * 1e6 * 500e-9 } else { 0.0 };
        near((with[index] - without[index] - Complex::new(0.0, added_ohm)).norm(), 0.0, 1e-9);
    }
}

#[test]
fn the_exports_hold_it() {
    let circuit = json!([{ "y": "4.7nF + 5nH" }, { "x": "1uF + 10nH" }, { "choke": { "cm": "5mH", "dm": "50uH" } }, { "x": "1uF + 10nH" }]);
    let original = with_filter(json!({ "circuit": circuit, "stray_h": 3e-9 }));
    for row in ngspice(&spice(&original).unwrap()) {
        let evaluation = evaluate(&original, &row[..1]);
        near(evaluation.curves().dm.loss[0], row[1], 0.05);
        near(evaluation.curves().cm.loss[0], row[2], 0.05);
    }
    let evaluation = evaluate(&original, &[1e7]);
    let file = circuit_touchstone(&evaluation).unwrap();
    let filter = json!({ "four_port": { "file": "f.s4p", "converter_ports": [1, 2], "mains_ports": [3, 4] } });
    let saved = project(json!({ "converter": boost(), "filters": [filter] }), &[("f.s4p", &file)]);
    near(evaluate(&saved, &[1e7]).curves().dm.loss[0], evaluation.curves().dm.loss[0], 0.01);
}

#[test]
fn beside_measured_data_it_draws_a_warning() {
    let mut project = behind_pad(&flat("Level (dBuV)", "60"));
    project.set("/filters/0/stray_h", 1e-9.into());
    says(&warnings(&analysed(&project, &[])), "The stray inductance has no effect");
}
