//! Exact networks and the trapezoid model, against three-wire circuits written out here for ngspice.

use crate::support::*;
use filterfit::export::circuit_touchstone;
use filterfit::network::{Complex, PortOrder, Scattering};
use serde_json::{Value, json};
use std::f64::consts::SQRT_2;

/// Windings of 2 mH with k = 0.99: 1.99 mH in parallel, and 40 µH round the loop.
fn unbalanced() -> Value {
    json!([
        { "y": { "line": "4.7nF + 0.2ohm", "neutral": "2.2nF + 0.3ohm" } },
        { "choke": { "cm": "1.99mH", "dm": "40uH" } },
        { "series": { "line": "10uH || 500ohm", "neutral": "3uH || 500ohm" } },
        { "x": "220nF + 0.05ohm + 10nH" },
    ])
}

fn measured_source(filter: Value, files: &[(&str, &str)]) -> filterfit::project::Project {
    let side = |ohm: &str| json!({ "impedance": ohm, "noise": { "file": "scan.csv" } });
    let converter = json!({ "measured": { "dm": side("4ohm"), "cm": side("201ohm") } });
    let scan = "Frequency (MHz),Level (dBuV)\n0.2,100\n2,100\n20,100\n";
    project(json!({ "converter": converter, "filters": [filter] }), &[files, &[("scan.csv", scan)]].concat())
}

/// Each row: frequency, the mode's loss, and the magnitudes on line and neutral over the unfiltered level.
fn simulate(dm_volts: f64, cm_volts: f64) -> Vec<Vec<f64>> {
    let (sign, bare) = if dm_volts > 0.0 { ('-', 50.0 / 104.0) } else { ('+', 25.0 / 226.0) };
    ngspice(&format!(
        "three wires\nVcm star0 0 ac {cm_volts}\nRcm star0 star 200\nVl sl star ac {half}\nVn star sn ac {half}\nRl sl l1 2\nRn sn n1 2\n\
         Cyl l1 yl 4.7n\nRyl yl 0 0.2\nCyn n1 yn 2.2n\nRyn yn 0 0.3\nLa l1 l2 2m\nLb n1 n2 2m\nK La Lb 0.99\n\
         Ll l2 l 10u\nRdl l2 l 500\nLn n2 n 3u\nRdn n2 n 500\nCx l x1 220n\nRx x1 x2 0.05\nLx x2 n 10n\nRll l 0 50\nRln n 0 50\n\
         .control\nset width=200\nac dec 1 200k 20.00001meg\nprint db({bare}/((v(l){sign}v(n))/2)) mag(v(l)/{bare}) mag(v(n)/{bare})\nquit\n.endc\n.end\n",
        half = dm_volts / 2.0
    ))
}

#[test]
fn an_unbalanced_circuit_and_its_touchstone_file_both_match_ngspice() {
    let (dm, cm) = (simulate(1.0, 0.0), simulate(0.0, 1.0));
    let frequency_hz = [2e5, 2e6, 2e7];
    let typed = analysed(&measured_source(json!({ "circuit": unbalanced() }), &[]), &frequency_hz);
    let file = circuit_touchstone(&typed.evaluation).unwrap();
    let four_port = json!({ "four_port": { "file": "f.s4p", "converter_ports": [1, 2], "mains_ports": [3, 4] } });
    for analysis in [&typed, &analysed(&measured_source(four_port, &[("f.s4p", &file)]), &frequency_hz)] {
        let evaluation = &analysis.evaluation;
        for point in 0..3 {
            near(evaluation.curves().dm.loss[point], dm[point][1], 0.005);
            near(evaluation.curves().cm.loss[point], cm[point][1], 0.005);
            let higher_line = (dm[point][2] + cm[point][2]).max(dm[point][3] + cm[point][3]);
            near(evaluation.levels().total[point], 100.0 + db(higher_line), 0.005);
        }
        assert!(analysis.findings.advice.conversion_db.unwrap() > 0.0);
    }
}

#[test]
fn the_sides_of_a_four_port_are_found_however_its_ports_are_numbered() {
    let evaluation = evaluate(&measured_source(json!({ "circuit": unbalanced() }), &[]), &[]);
    let original = read_text("f.s4p", &circuit_touchstone(&evaluation).unwrap()).network.unwrap().scattering;
    for places in [[0, 1, 2, 3], [0, 2, 1, 3], [0, 3, 1, 2], [0, 2, 3, 1]] {
        let mut renumbered = (*original).clone();
        for (matrix, source) in renumbered.values.chunks_mut(16).zip(original.matrices()) {
            (0..16).for_each(|index| matrix[places[index / 4] * 4 + places[index % 4]] = source[index]);
        }
        assert_eq!(
            PortOrder::proposed(&renumbered),
            PortOrder { converter: [places[0], places[1]], mains: [places[2], places[3]] }
        );
    }
}

/// 100 Ω in series at port 1, then 25 Ω across port 2.
fn pad(s12_and_s22: &str) -> String {
    let rows: String =
        (0..9).map(|octave| format!("{} 0.4 0 0.2 0 {s12_and_s22}\n", 0.15 * f64::from(1 << octave))).collect();
    format!("# MHz S RI R 50\n{rows}")
}

#[test]
fn a_two_port_works_either_way_round_with_cispr_17_and_the_worst_case() {
    let loss =
        |a: f64, d: f64, source: f64, load: f64| db((a * load + 100.0 + source * (load / 25.0 + d)) / (source + load));
    for (port, a, d) in [(1, 5.0, 1.0), (2, 1.0, 5.0)] {
        let filter = json!({ "dm": { "two_port": { "file": "pad.s2p", "converter_port": port } } });
        let evaluation = evaluate(&measured_source(filter, &[("pad.s2p", &pad("0.2 0 -0.4 0"))]), &[1e6]);
        let curves = &evaluation.curves().dm;
        near(curves.loss[0], loss(a, d, 4.0, 100.0), 1e-9);
        near(curves.loss_50[0], db(5.0), 1e-9);
        near(curves.from_0r1_into_100[0], loss(a, d, 0.1, 100.0), 1e-9);
        near(curves.from_100_into_0r1[0], loss(a, d, 100.0, 0.1), 1e-9);
        near(curves.worst[0], loss(a, d, 0.0, 100.0).min(loss(a, d, 1e15, 100.0)), 1e-6);
    }
}

#[test]
fn a_one_path_file_is_a_loss_curve_with_an_input_impedance() {
    let filter = json!({ "dm": { "two_port": { "file": "pad.s2p", "mains_side": "capacitor" } } });
    let evaluation = evaluate(&measured_source(filter, &[("pad.s2p", &pad("0 0 0 0"))]), &[1e6]);
    let curves = &evaluation.curves().dm;
    near(curves.input[0].magnitude(), 100.0 + 50.0 / 3.0, 1e-9);
    let truth = db((500.0 + 100.0 + 4.0 * 5.0) / 104.0);
    assert!(curves.low[0] < truth - 0.1 && truth < curves.high[0] && curves.from_0r1_into_100[0].is_nan());
}

#[test]
fn a_part_measured_in_series_or_in_shunt_gives_its_impedance() {
    let z = Complex::new(30.0, 40.0);
    for (fixture, s21) in [("series", 100.0 / (100.0 + z)), ("shunt", z * 2.0 / (z * 2.0 + 50.0))] {
        let row = |hz: f64| format!("{hz} 0.1 0 {0} {1} {0} {1} 0.1 0\n", s21.re, s21.im);
        let file = format!("# Hz S RI R 50\n{}{}", row(1e6), row(2e6));
        let filter = json!({ "circuit": [{ "x": { "file": "part.s2p", "fixture": fixture } }] });
        let evaluation = evaluate(&measured_source(filter, &[("part.s2p", &file)]), &[1.5e6]);
        near(evaluation.curves().dm.loss_50[0], db((1.0 + 25.0 / z).norm()), 1e-9);
    }
}

#[test]
fn a_ceiling_caps_the_50_ohm_curve_and_lowers_the_real_loss_with_it() {
    let evaluation =
        evaluate(&measured_source(json!({ "circuit": [{ "x": "0.0025ohm" }], "ceiling_db": 60 }), &[]), &[1e6]);
    near(evaluation.curves().dm.loss_50[0], 60.0, 1e-9);
    near(evaluation.curves().dm.loss[0], db(1.0 + 400.0 / 104.0 / 0.0025) - (db(10_001.0) - 60.0), 1e-9);
}

#[test]
fn a_bucks_levels_match_a_transient_run_of_ngspice() {
    let converter = json!({ "switching": {
        "voltage_v": 48, "switching_hz": 500e3, "duty": 0.3, "edge_s": 50e-9, "current_a": 2,
        "capacitor": "10nF + 1ohm", "heatsink": "100pF", "earth": "1nF",
    } });
    let evaluation = evaluate(&project(json!({ "converter": converter }), &[]), &[]);
    let levels = evaluation.bench.unfiltered_dbuv();
    for (circuit, probe, expected) in [
        ("Isw l n pulse(0 2 0 50n 50n 550n 2u)\nCb l b 10n\nRb b n 1", "v(l)", &levels.dm),
        ("Vsw sw 0 pulse(0 48 0 50n 50n 550n 2u)\nCp sw l 100p\nCe l 0 1n\nVjoin l n 0", "v(n)", &levels.cm),
    ] {
        let deck = format!(
            "buck\n{circuit}\nRl l 0 50\nRn n 0 50\n.control\nset fourgridsize=8000\ntran 0.5n 24u 20u 0.5n\nfourier 500k {probe}\nquit\n.endc\n.end\n"
        );
        let harmonics = ngspice(&deck);
        for order in [1, 2, 3, 5, 8] {
            near(expected[order - 1], db(harmonics[order][1] / SQRT_2) + 120.0, 0.03);
        }
    }
}

#[test]
fn a_long_scan_keeps_a_one_point_peak_and_a_sharp_notch() {
    let hz = |step: u32| 150e3 + 500.0 * f64::from(step);
    let rows: String =
        (0..=59_700).map(|step| format!("{},{}\n", hz(step), if step == 41_234 { 130 } else { 60 })).collect();
    let converter = json!({ "measured": { "dm": { "impedance": "100ohm", "noise": { "file": "long.csv" } } } });
    let document = json!({ "converter": converter, "filters": [{ "circuit": [{ "x": "1nF + 5uH + 0.05ohm" }] }] });
    let evaluation =
        evaluate(&project(document, &[("long.csv", &format!("Frequency (Hz),Level (dBuV)\n{rows}"))]), &[]);
    assert_eq!(evaluation.standing().unwrap().hz, hz(41_234));
    for step in (0..=59_700).filter(|&step| step != 41_234) {
        let omega = std::f64::consts::TAU * hz(step);
        let trap = Complex::new(0.05, omega * 5e-6 - 1.0 / (omega * 1e-9));
        near(evaluation.levels().total[step as usize], 60.0 - db((1.0 + 50.0 / trap).norm()), 0.01);
    }
}

#[test]
fn the_sides_of_simple_and_symmetric_filters_are_found_too() {
    let (x, y) = (json!({ "x": "470nF + 30mohm + 12nH" }), json!({ "y": "4.7nF + 0.15ohm + 5nH" }));
    let choke = json!({ "choke": { "cm": "5mH || 30kohm || 10pF", "dm": "(40uH + 0.1ohm) || 4kohm || 3pF" } });
    let coil = json!({ "series": "(50uH + 50mohm) || 3kohm || 8pF" });
    for stages in [
        vec![&choke],
        vec![&y, &choke, &y],
        vec![&coil, &choke],
        vec![&x, &y],
        vec![&coil, &x, &coil],
        vec![&x, &choke, &x],
    ] {
        let evaluation = evaluate(&measured_source(json!({ "circuit": stages }), &[]), &[]);
        let whole = read_text("f.s4p", &circuit_touchstone(&evaluation).unwrap()).network.unwrap().scattering;
        for from_hz in [0.0, 150e3] {
            let skipped = whole.frequency_hz.partition_point(|&hz| hz < from_hz);
            let sweep = Scattering {
                ports: 4,
                frequency_hz: whole.frequency_hz[skipped..].into(),
                values: whole.values[skipped * 16..].into(),
            };
            assert_eq!(PortOrder::proposed(&sweep), PortOrder::SIDE_BY_SIDE, "{stages:?} from {from_hz}");
        }
    }
}

#[test]
fn an_unknown_source_in_one_mode_bounds_what_is_converted_from_the_other() {
    let mut random = fastrand::Rng::with_seed(7);
    for mode in ["dm", "cm"] {
        let path = format!("/converter/measured/{mode}/impedance");
        let mut project = measured_source(json!({ "circuit": unbalanced() }), &[]);
        // With no noise of its own, that mode matters only through conversion.
        project.set(&format!("/converter/measured/{mode}/noise"), Value::Null);
        project.set(&path, Value::Null);
        let unknown = evaluate(&project, &[200e3]);
        let (band, mut highest) = (unknown.levels(), f64::MIN);
        for _ in 0..1500 {
            let (size, unit) = if random.f64() < 0.8 {
                (10f64.powf(random.f64() * 4.0 - 1.0), "uH")
            } else {
                (10f64.powf(random.f64() * 4.0), "nF")
            };
            project.set(&path, format!("{size}{unit} + {}mohm", random.u32(1..100)).into());
            let known = evaluate(&project, &[200e3]);
            for (index, &level) in known.levels().total.iter().enumerate() {
                assert!((band.best[index] - 1e-6..=band.worst[index] + 1e-6).contains(&level), "{mode}: {size}{unit}");
            }
            highest = highest.max(known.levels().total[0]);
        }
        near(highest, band.worst[0], 6.0);
    }
}
