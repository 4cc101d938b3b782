//! From samples to a frequency and harmonics.

use super::signals::*;
use crate::support::{db, near};
use filterfit::emc::captured_drive::{CapturedHarmonics, NotPeriodic};
use filterfit::network::Samples;
use std::f64::consts::{PI, TAU};

fn harmonics(samples: &Samples, typed_hz: f64) -> Result<CapturedHarmonics, NotPeriodic> {
    CapturedHarmonics::of(samples.whole(), typed_hz)
}

/// Up to 30 MHz, to within this share of the envelope.
#[track_caller]
fn are_those_of(found: &CapturedHarmonics, wave: Trapezoid, share: f64) {
    near(found.switching_hz / wave.hz, 1.0, 1e-4);
    for order in 1..=(30e6 / wave.hz) as usize {
        near(found.peaks[order - 1] / wave.envelope(order), wave.harmonic(order) / wave.envelope(order), share);
    }
}

#[test]
fn neither_the_crop_nor_an_inexact_frequency_leaks() {
    let wave = Trapezoid { hz: 263_717.0, ..NODE };
    for (from_s, periods) in [(-0.3e-6, 1.3), (0.01e-6, 2.0), (1.19e-6, 3.7), (2.5e-6, 250.4)] {
        let found =
            harmonics(&sampled(1e9, from_s, periods / wave.hz, |time_s| wave.at(time_s) + 300.0), 250e3).unwrap();
        are_those_of(&found, wave, 0.02);
        assert!(found.is_steady && !found.is_clipped && found.floor_from_hz.is_none());
        near(found.swing, wave.height, 1e-6);
    }
}

#[test]
fn exactly_one_period_is_enough() {
    let one = sampled(1e9, -1e-6, 1.0 / NODE.hz, |time_s| NODE.at(time_s));
    are_those_of(&harmonics(&one, NODE.hz).unwrap(), NODE, 0.01);
}

#[test]
fn a_narrow_pulse_a_triangle_and_a_ramp_have_their_harmonics() {
    let narrow = Trapezoid { duty: 0.008, edge_s: 5e-9, ..NODE };
    are_those_of(&harmonics(&sampled(2e9, 0.0, 41e-6, |time_s| narrow.at(time_s)), 230e3).unwrap(), narrow, 0.02);
    let phase = |time_s: f64| (time_s * 97e3).fract();
    let triangle = harmonics(&sampled(1e8, 0.0, 1e-4, |time_s| (2.0 * phase(time_s) - 1.0).abs()), 1e5).unwrap();
    let ramp = harmonics(&sampled(1e8, 0.0, 1e-4, phase), 1e5).unwrap();
    for order in [1, 3, 9, 31] {
        near(db(triangle.peaks[order - 1]), db(4.0 / (PI * order as f64).powi(2)), 0.1);
        near(db(ramp.peaks[order - 1]), db(1.0 / (PI * order as f64)), 0.1);
    }
}

#[test]
fn the_ringing_of_a_discontinuous_flyback_is_not_taken_for_its_period() {
    let node = |time_s: f64| match (time_s * 65e3).fract() {
        ..0.12 => 0.0,
        ..0.35 => 260.0,
        phase => 130.0 + 130.0 * (-2.0 * (phase - 0.35)).exp() * (TAU * 9.3 * (phase - 0.35)).cos(),
    };
    near(harmonics(&sampled(1e8, 0.0, 2e-4, node), 60e3).unwrap().switching_hz, 65e3, 20.0);
}

#[test]
fn ringing_shows_at_its_frequency() {
    let found = harmonics(&sampled(1e9, 0.0, 20e-6, ringing_node), NODE.hz).unwrap();
    let highest = (40..120).max_by(|&a, &b| found.peaks[a - 1].total_cmp(&found.peaks[b - 1])).unwrap();
    near(highest as f64 * NODE.hz, RINGING_HZ, 2.0 * NODE.hz);
    // At its own frequency, A·exp(−t/τ)·sin(ωt) has the harmonic A·τ/T.
    near(found.peaks[79], RINGING_V * RINGING_DECAY_S * NODE.hz, NODE.envelope(80));
    assert!(!found.is_clipped);
}

#[test]
fn jitter_and_a_sweep_leave_the_high_harmonics() {
    // The frequency swings by 6 %, at 2 kHz, which spreads harmonic 100 over twelve of its neighbours.
    let warped_s = |time_s: f64| time_s + 0.06 / (TAU * 2e3) * (TAU * 2e3 * time_s).sin();
    let found = harmonics(&sampled(5e8, 0.0, 2e-3, |time_s| NODE.at(warped_s(time_s))), NODE.hz).unwrap();
    near(found.switching_hz / NODE.hz, 1.0, 0.01);
    let power = |level: &dyn Fn(usize) -> f64| (90..=110).map(|order| level(order).powi(2)).sum::<f64>().sqrt();
    // The nulls move from period to period. The loudest periods fill them, but stay under the envelope.
    let lies_between = |found: &CapturedHarmonics| {
        let [steady, envelope] = [Trapezoid::harmonic, Trapezoid::envelope].map(|of| power(&|order| of(NODE, order)));
        let found_db = db(power(&|order| found.peaks[order - 1]));
        assert!((db(steady) - 0.1..db(envelope)).contains(&found_db), "{found_db}");
    };
    lies_between(&found);

    let mut random = fastrand::Rng::with_seed(1);
    let delays_s: Vec<f64> = (0..=500).map(|_| 0.5e-6 + 60e-9 * random.f64()).collect();
    let jittery = |time_s: f64| NODE.at(time_s - delays_s[(time_s * NODE.hz) as usize]);
    let found = harmonics(&sampled(5e8, 0.0, 2e-3, jittery), NODE.hz).unwrap();
    lies_between(&found);
}

#[test]
fn what_has_no_period_near_the_typed_one_is_refused() {
    let node = |seconds: f64| sampled(1e8, -0.5e-6, seconds, |time_s| NODE.at(time_s));
    assert!(matches!(harmonics(&node(2e-6), NODE.hz), Err(NotPeriodic::TooShort { .. })));
    assert!(matches!(harmonics(&node(3.8e-6), NODE.hz), Err(NotPeriodic::TooShort { .. })));
    for typed_hz in [50e3, 125e3, 400e3] {
        let Err(NotPeriodic::OtherFrequency { found_hz }) = harmonics(&node(2e-4), typed_hz) else {
            panic!("{typed_hz}")
        };
        near(found_hz, NODE.hz, 500.0);
    }
    assert!(matches!(harmonics(&node(2e-4), 25e6), Err(NotPeriodic::TooFewSamples { .. })));
    assert!(harmonics(&node(2e-2), 250.0).is_err() && harmonics(&node(2e-4), 2.5e6).is_err());

    let mut random = fastrand::Rng::with_seed(1);
    let bursts = |time_s: f64| if (time_s * 1e4).fract() < 0.5 { NODE.at(time_s) } else { 0.0 };
    for irregular in
        [sampled(1e8, 0.0, 1e-3, bursts), sampled(1e8, 0.0, 1e-4, |_| random.f64()), sampled(1e8, 0.0, 1e-4, |_| 5.0)]
    {
        assert_eq!(harmonics(&irregular, NODE.hz).err(), Some(NotPeriodic::Irregular));
    }
    let starting = sampled(1e8, 0.0, 4e-4, |time_s| NODE.at(time_s) * (0.2 + time_s / 4e-4));
    assert!(!harmonics(&starting, NODE.hz).unwrap().is_steady);
}

#[test]
fn a_clipped_peak_is_seen_but_a_plateau_is_none() {
    for noise_steps in [0.0, 0.2, 0.7] {
        let is_clipped = |rail_v: f64| {
            let mut random = fastrand::Rng::with_seed(1);
            let scope = |time_s: f64| digitised(ringing_node(time_s), noise_steps, &mut random).min(rail_v);
            harmonics(&sampled(1e9, 0.0, 40e-6, scope), NODE.hz).unwrap().is_clipped
        };
        assert!(!is_clipped(99.0) && is_clipped(53.125), "{noise_steps}");
        assert!(noise_steps < 0.5 || is_clipped(43.75));
    }
}

#[test]
fn the_floor_is_found_where_the_noise_meets_the_envelope() {
    let slow = Trapezoid { edge_s: 300e-9, ..NODE };
    let mut random = fastrand::Rng::with_seed(1);
    let found =
        harmonics(&sampled(1e8, 0.0, 4e-4, |time_s| digitised(slow.at(time_s), 1.0, &mut random)), NODE.hz).unwrap();
    // White noise of σ over N samples gives each harmonic 2σ/√N; the envelope is 2V/(π²·n²·f·t).
    let floor_v = 2.0 * (100.0 / 256.0) * 1.04 / 20.0;
    let meeting_hz = NODE.hz * (2.0 * slow.height / (PI * PI * slow.hz * slow.edge_s * floor_v)).sqrt();
    near(db(found.floor_from_hz.unwrap() / meeting_hz), -3.0, 3.0);
    near(db(found.peaks[150]), db(floor_v), 2.0);
}
