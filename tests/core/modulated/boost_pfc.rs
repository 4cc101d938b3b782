use super::exact::{Edges, Errors, WIDEST, swept_cycles, time_of};
use super::{highest_v, levels_v, listening, pfc};
use crate::support::{analysed, db, near, says};
use filterfit::analysis::Bench;
use filterfit::emc::{Detector, receiver_bandwidth_hz};
use filterfit::network::{Mode, Span};
use filterfit::wording::assumptions::all_assumptions;
use serde_json::{Value, json};
use std::f64::consts::{PI, TAU};

const HALF_CYCLE_S: f64 = 0.01;

fn around(hz: f64) -> Span {
    Span::new(hz - 2e3 - hz / 1e3, hz + 2e3 + hz / 1e3)
}

fn diode_duty(mains_peak_v: f64, time_s: f64) -> f64 {
    mains_peak_v / 400.0 * (TAU * 50.0 * time_s).sin().abs()
}

/// The diode conducts until the end of each of the clock's cycles.
fn continuous(mains_peak_v: f64, cycles: &dyn Fn(f64) -> f64, period_s: f64) -> Edges {
    let pulse = |cycle: usize| {
        let end_s = time_of(cycles, cycle as f64);
        (time_of(&|time_s| cycles(time_s) + diode_duty(mains_peak_v, time_s), cycle as f64), end_s)
    };
    Edges { volts: 400.0, pulses: (1..cycles(Edges::length_s(period_s)) as usize).map(pulse).collect(), period_s }
}

/// The current rises for the on-time, and the next cycle starts when it has fallen to zero.
fn critical(mains_peak_v: f64, on_s: f64) -> Edges {
    let (mut pulses, mut time_s) = (Vec::new(), 0.0);
    while time_s < Edges::length_s(HALF_CYCLE_S) {
        let share = diode_duty(mains_peak_v, time_s + on_s);
        pulses.push((time_s + on_s, time_s + on_s / (1.0 - share)));
        time_s += on_s / (1.0 - share);
    }
    Edges { volts: 400.0, pulses, period_s: HALF_CYCLE_S }
}

#[test]
fn the_detectors_read_as_a_reference_receiver_does_against_the_papers_envelope() {
    for (order, expected_db) in [(1.0, [-2.5, 0.0, 0.3]), (3.0, [-3.2, -0.1, 0.3]), (10.0, [-4.7, -0.5, 0.2])] {
        let level_v = |noise: &str| {
            highest_v(&pfc(listening(around(order * 200e3)), json!({ "switching_hz": 200e3, "noise_model": noise })))
        };
        let (paper, detected) = (level_v("paper"), level_v("continuous"));
        near(paper[0], (4.0 / PI * 325.0 * 400.0 - 325.0 * 325.0_f64).sqrt() / order / 2_f64.sqrt(), 1e-3);
        for detector in 0..3 {
            assert_eq!(paper[detector], paper[0]);
            near(db(detected[detector] / paper[detector]), expected_db[detector], 0.3);
        }
    }
}

#[test]
fn continuous_conduction_reads_as_its_exact_edges_do() {
    let mut errors = Errors::default();
    for mains_peak_v in [325.0, 127.0] {
        let edges = continuous(mains_peak_v, &|time_s| 200e3 * time_s, HALF_CYCLE_S);
        for order in [1, 2, 3, 5, 10, 16, 17, 30, 100, 200] {
            let span = around(f64::from(order) * 200e3);
            let project = pfc(listening(span), json!({ "switching_hz": 200e3, "mains_peak_v": mains_peak_v }));
            let allowed_db = if order <= 16 { -0.1..=0.4 } else { -0.1..=4.5 };
            errors.note(&format!("{mains_peak_v} V, harmonic {order}"), edges.errors_db(&project, span), allowed_db);
        }
    }
    errors.check();
}

#[test]
fn the_limits_edge_hears_the_mains_sidebands_of_a_harmonic_below_it() {
    let mut errors = Errors::default();
    let span = Span::new(150e3, 151e3);
    for mains_hz in [50.0, 400.0] {
        for switching_hz in [28e3, 46e3, 70e3, 73e3, 140e3, 145e3] {
            // The diode's share at a time, on mains that is so much faster.
            let duty = |time_s: f64| diode_duty(325.0, time_s * mains_hz / 50.0);
            let pulse = |cycle: usize| {
                (time_of(&|time_s| switching_hz * time_s + duty(time_s), cycle as f64), cycle as f64 / switching_hz)
            };
            let pulses = (1..(switching_hz * Edges::length_s(HALF_CYCLE_S)) as usize).map(pulse).collect();
            let edges = Edges { volts: 400.0, pulses, period_s: HALF_CYCLE_S };
            let mut project = pfc(listening(span), json!({ "switching_hz": switching_hz }));
            project.set("/setup/supply_hz", mains_hz.into());
            errors.note(&format!("{switching_hz} Hz on {mains_hz} Hz"), edges.errors_db(&project, span), -1.0..=14.5);
        }
    }
    errors.check();
}

#[test]
fn a_spread_spectrum_on_a_pfc_reads_no_lower_than_its_exact_edges() {
    let mut errors = Errors::default();
    for rate_hz in [100.0, 225.0, 1025.0, 9025.0] {
        let edges = continuous(325.0, &|time_s| swept_cycles(100e3, 0.08, rate_hz, time_s + 1e-3), 0.04);
        for order in [2.0, 5.0] {
            let span = Span::new(order * 90e3, order * 110e3);
            let model = json!({ "switching_hz": 100e3, "spread_pct": 8, "spread_rate_hz": rate_hz });
            let errors_db = edges.errors_db(&pfc(listening(span), model), span);
            errors.note(&format!("{rate_hz} Hz, harmonic {order}"), errors_db, -0.3..=4.5);
        }
    }
    errors.check();
}

#[test]
fn critical_conduction_reads_no_lower_than_its_exact_edges() {
    let mut errors = Errors::default();
    for (mains_peak_v, watts) in [(325.0, 400.0), (325.0, 100.0), (127.0, 150.0), (373.0, 300.0)] {
        let edges = critical(mains_peak_v, 4.0 * 200e-6 * watts / (mains_peak_v * mains_peak_v));
        for from_hz in [150e3, 290e3, 600e3, 1.5e6, 5e6, 20e6, 40e6] {
            let span = Span::new(from_hz, from_hz + WIDEST * receiver_bandwidth_hz(from_hz));
            let model = json!({ "noise_model": "critical", "power_w": watts, "mains_peak_v": mains_peak_v });
            let errors_db = edges.errors_db(&pfc(listening(span), model), span);
            errors.note(&format!("{mains_peak_v} V, {watts} W, from {from_hz} Hz"), errors_db, -0.6..=7.0);
        }
    }
    errors.check();
}

#[test]
fn the_critical_frequency_follows_from_the_power_or_is_typed() {
    // t_on = 2·L·P/V_rms² = 3.030 µs, and the switch conducts for 18.75 % of the period at the crest.
    let lowest_hz = 0.1875 / (2.0 * 200e-6 * 400.0 / (325.0 * 325.0 / 2.0));
    let setup = || json!({ "limit": "cispr32-b" });
    let by_power = pfc(setup(), json!({ "noise_model": "critical", "power_w": 400 }));
    let typed = pfc(setup(), json!({ "noise_model": "critical", "switching_hz": lowest_hz }));
    let by_point = pfc(setup(), json!({ "noise_model": "critical", "operating_points": [{ "power_w": 400 }] }));
    for project in [&by_power, &typed, &by_point] {
        near(Bench::of(project).unwrap().equipment.converter.model().unwrap().switching_hz, lowest_hz, 1e-6);
        near(db(highest_v(project)[0] / highest_v(&by_power)[0]), 0.0, 1e-6);
    }
    says(&all_assumptions(&analysed(&by_power, &[]).findings).join(" "), "sweeps from 61.9 kHz to 330 kHz");
    // No comb: the fundamental sweeps through the limit's edge.
    assert_eq!(levels_v(&by_power, Detector::Peak, Mode::Cm)[0].0, 150e3);
}

#[test]
fn an_edge_time_lowers_what_lies_above_its_corner() {
    let project = |edge: Value| pfc(listening(around(20e6)), json!({ "switching_hz": 200e3, "edge_s": edge }));
    let (ideal, real) = (project(Value::Null), project(json!("50 ns")));
    near(highest_v(&real)[0] / highest_v(&ideal)[0], 1.0 / (PI * 20e6 * 50e-9), 1e-9);
    let is_called_ideal = |project| all_assumptions(&analysed(project, &[]).findings).join(" ").contains("ideal step");
    assert!(is_called_ideal(&ideal) && !is_called_ideal(&real));
}

#[test]
fn figures_that_make_no_critical_converter_are_refused() {
    for (more, cause) in [
        (json!({}), "give the input power, or else the lowest frequency"),
        (json!({ "power_w": 400, "switching_hz": 5e5 }), "a lowest frequency of 61.9 kHz, not 500 kHz"),
        (json!({ "power_w": 400, "switching_hz": 45e3 }), "a lowest frequency of 61.9 kHz, not 45 kHz"),
        (json!({ "power_w": 1e5 }), "falls to 248 Hz at the mains peak"),
        (json!({ "switching_hz": 5e4, "output_v": 325 }), "must be above the mains peak"),
        (json!({ "power_w": 400, "inductor": "10ohm" }), "expected an inductance"),
        (json!({ "power_w": 400, "spread_pct": 5 }), "no clock to sweep"),
        (json!({ "power_w": 400, "edge_s": 1e-5 }), "an edge must fit"),
        (json!({ "switching_hz": 5e4, "operating_points": [{ "power_w": 400 }] }), "follows from its power"),
    ] {
        let mut project = pfc(json!({}), more);
        project.set("/converter/boost_pfc/noise_model", "critical".into());
        says(&Bench::of(&project).err().unwrap().to_string(), cause);
    }
}
