//! The harmonics, their nulls, and the likely range.

use super::{bare, bench, boost, buck, cycles, flyback, with};
use crate::support::{analysed, db, evaluate, near, ngspice};
use filterfit::export::spice;
use filterfit::network::{Complex, Mode};
use filterfit::project::Project;
use serde_json::json;
use std::f64::consts::{PI, TAU};

#[test]
fn the_ramp_and_its_ringing_match_the_fourier_integral() {
    let more = json!({ "inductor": "3uH", "efficiency_pct": 100, "edge_s": 1e-12,
                       "ringing_hz": 20e6, "overshoot_pct": 30, "ringing_cycles": 3 });
    let current = cycles(&buck(more))[0].switch_current(400e3);
    let (duty, ripple_a) = (5.0 / 12.0, 7.0 * (5.0 / 12.0) / (3e-6 * 400e3));
    let amperes = |periods: f64| {
        let ramp = if periods < duty { 3.0 + ripple_a * (periods / duty - 0.5) } else { 0.0 };
        let rings = 50.0 * periods;
        ramp + 0.3 * (3.0 + ripple_a / 2.0) * 0.1_f64.powf((rings - 0.25) / 3.0) * (TAU * rings).sin()
    };
    for order in [1.0, 2.0, 3.0, 12.0, 45.0, 50.0, 77.0] {
        let times = (0..120_000).map(|step| (f64::from(step) + 0.5) / 120e3);
        let integral: Complex = times.map(|t| Complex::cis(-TAU * order * t) * amperes(t) / 120e3).sum();
        near(db(current.harmonic(order) / (2.0 * integral.norm())), 0.0, 0.01);
        assert!(current.envelope(order) >= current.harmonic(order));
    }
}

#[test]
fn no_level_rests_on_a_null() {
    let more = json!({ "input_v": 10, "efficiency_pct": 100, "edge_s": 1e-12, "overshoot_pct": 0 });
    let cycle = cycles(&buck(more))[0];
    assert!(cycle.switch_node(400e3).harmonic(2.0) < 1e-9, "a square wave has no even harmonics");
    let envelope = |order: f64| 2.0 * 10.0 / (PI * order);
    near(cycle.harmonic(1.0, 400e3).cm, envelope(1.0), 1e-6);
    near(cycle.harmonic(2.0, 400e3).cm, envelope(2.0) * (PI * 0.15).sin(), 1e-6);
    near(cycle.harmonic(4.0, 400e3).cm, envelope(4.0), 1e-6);
}

#[test]
fn no_input_within_a_range_is_much_louder_than_those_that_are_judged() {
    let known = |inductor: &str, capacitor: &str| json!({ "inductor": inductor, "capacitor": capacitor, "edge_s": 1e-8, "ringing_hz": 5e7 });
    let mut excess_db = 0.0_f64;
    for (whole, kind, low, high) in [
        (buck(known("6uH", "10uF + 5mohm + 1nH")), "buck", 9.0, 16.0),
        (buck(known("6uH", "10uF + 5mohm + 1nH")), "buck", 6.0, 36.0),
        (boost(known("15uH", "10uF + 5mohm + 1nH")), "boost", 6.0, 28.0),
        (flyback(known("400uH", "150uF + 0.3ohm + 15nH")), "flyback", 90.0, 264.0),
    ] {
        let whole = with(whole, "/setup/limit", json!("cispr32-b"));
        let emission_at = |input| bench(&with(whole.clone(), &format!("/converter/{kind}/input_v"), input));
        let judged = emission_at(json!(format!("{low}..{high}")));
        for step in 0..=20 {
            let single = emission_at(json!(low + (high - low) * f64::from(step) / 20.0));
            for mode in Mode::BOTH {
                let (own, covering) = (single.emission.dbuv(mode), judged.emission.dbuv(mode));
                excess_db =
                    own.iter().zip(covering.iter()).map(|(own, covering)| own - covering).fold(excess_db, f64::max);
            }
        }
    }
    assert!(excess_db < 0.5, "{excess_db}");
}

fn likely_db(project: &Project) -> (f64, f64) {
    let range = analysed(project, &[]).findings.margins.unwrap().likely.unwrap().db;
    (range.low, range.high)
}

/// Texas Instruments AN-2162, Fig. 8: 78.4 dBµV at 800 kHz, where the average limit is 46.
#[test]
fn the_likely_range_holds_a_measured_buck() {
    let nameplate =
        json!({ "input_v": 30, "output_v": 3.3, "output_a": 3, "switching_hz": 800e3, "capacitor": "20uF" });
    let (low, high) = likely_db(&bare(json!({ "limit": "cispr32-b" }), "buck", nameplate, json!({})));
    assert!((low..high).contains(&(46.0 - 78.4)) && high - low < 25.0, "{low} to {high}");
}

#[test]
fn a_bare_converter_s_range_is_narrow_enough_to_act_on_and_known_values_narrow_it() {
    for project in [buck(json!({})), boost(json!({})), flyback(json!({}))] {
        let (low, high) = likely_db(&project);
        assert!((10.0..25.0).contains(&(high - low)), "{low} to {high}");
    }
    let known = json!({ "transformer_f": "10pF", "switch_node_f": "1pF", "capacitor": "150uF + 0.3ohm + 15nH" });
    let (low, high) = likely_db(&flyback(known));
    assert!(high - low < 5.0, "{low} to {high}");
}

/// The board's ground is the − line, so an inductor in + alone leaves it quiet, and one in − makes it an aerial.
#[test]
fn a_dc_buck_s_capacitance_to_earth_hangs_on_its_minus_line() {
    let known = json!({ "capacitor": "10uF + 5mohm + 1nH", "switch_node_f": 1e-16, "earth_f": "10pF" });
    let (x, coil) = (json!({ "x": "10uF + 5mohm + 1nH" }), "2uH || 1kohm");
    for (series, minus_coil) in
        [(json!({ "line": coil }), ""), (json!({ "neutral": coil }), "m"), (json!(coil), "both")]
    {
        let project = with(buck(known.clone()), "/filters/0/circuit", json!([{ "series": series }, x]));
        let wire = |name: &str, from: &str, to: &str, has_coil: bool| match has_coil {
            true => format!("L{name} {from} {to} 2u\nR{name} {from} {to} 1k"),
            false => format!("V{name} {from} {to} 0"),
        };
        let deck = format!(
            "1 A at the input capacitor\nI1 p n ac 1\nC1 p a 10u\nR1 a b 5m\nL1 b n 1n\nCe n 0 10p\n{}\n{}\n\
             C2 lp c 10u\nR2 c d 5m\nL2 d ln 1n\nRa lp 0 50\nLa lp 0 5u\nRb ln 0 50\nLb ln 0 5u\n\
             .control\nac lin 1 40meg 40meg\nprint col mag(v(lp)) mag(v(ln))\nquit\n.endc\n.end\n",
            wire("p", "p", "lp", minus_coil != "m"),
            wire("n", "n", "ln", !minus_coil.is_empty()),
        );
        let row = ngspice(&deck).remove(0);
        let per_ampere = row[1].max(row[2]);
        let amperes = cycles(&project)[0].harmonic(100.0, 400e3).dm / 2f64.sqrt();

        let evaluation = evaluate(&project, &[]);
        let point = evaluation.bench.emission.frequency_hz.iter().position(|&hz| hz == 40e6).unwrap();
        // Behind the coil in + alone, so little is left that the switch node's own CM counts.
        let cm_v = 1e-6 * 10f64.powf(evaluation.levels().modes.cm[point] / 20.0);
        near(evaluation.levels().total[point], db((per_ampere * amperes + cm_v) * 1e6), 0.1);

        for row in ngspice(&spice(&project).unwrap()).iter().step_by(9) {
            let curves = evaluate_nominal(&project, row[0]);
            near(curves[0], row[1], 0.05);
            near(curves[1], row[2], 0.05);
        }
    }
}

fn evaluate_nominal(project: &Project, hz: f64) -> [f64; 2] {
    let bench = bench(project);
    let filter = filterfit::project::read_filter(project, 0).unwrap().nominal().filter;
    let losses = filter.losses(hz, &bench.equipment.terminations(0, hz));
    Mode::BOTH.map(|mode| db(losses[mode].estimate))
}
