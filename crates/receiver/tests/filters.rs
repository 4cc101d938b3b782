//! Filtering and mixing before the detectors.

mod common;

use std::f64::consts::{LN_2, PI, SQRT_2, TAU};

use common::{assert_near, dbuv, periodic, read, sine, spectrum};
use filterfit_receiver::{Band, LANES, Record};
use num_complex::Complex64;

const ONE: Complex64 = Complex64::ONE;

fn both_kinds(volts: &[f64], sample_hz: f64) -> [Record; 2] {
    [true, false].map(|is_periodic| Record { is_periodic, ..periodic(volts, sample_hz) })
}

#[test]
fn a_filter_acts_at_the_tones_frequency_and_not_at_the_tuned_one() {
    let low_pass = |hz: f64| (ONE + Complex64::new(0.0, hz / 100.0)).powi(-4);
    for count in [1000, 20_000] {
        let volts = sine(1.0, 200e3, 1e6, count);
        for record in both_kinds(&volts, 1e6) {
            let hz = [200e3, 204.5e3, 191e3, 200.7e3];
            let readings = spectrum(&volts, record, Band::B, 210e3).tune_through(hz, &low_pass).magnitudes().readings();
            for (readings, hz) in readings.into_iter().zip(hz) {
                let expected_v = low_pass(200e3).norm() * 2f64.powf(-((hz - 200e3) / 4.5e3).powi(2));
                for level in dbuv(readings) {
                    assert_near("the filtered tone", level, 20.0 * expected_v.log10() + 120.0, 0.01);
                }
            }
        }
    }
}

#[test]
fn a_second_gaussian_narrows_the_band_for_a_pulse() {
    let mut volts = vec![0.0; 10_000];
    volts[5000] = 1.0;
    let second = |hz: f64| ONE * 2f64.powf(-((hz - 200e3) / 4.5e3).powi(2));
    let impulse_width_hz = (PI / LN_2).sqrt() / 2.0 * 9e3 / SQRT_2;
    for record in both_kinds(&volts, 1e6) {
        let [peak, ..] =
            spectrum(&volts, record, Band::B, 200e3).tune_through([200e3; LANES], &second).magnitudes().peak();
        assert_near("the peak", peak / (SQRT_2 * 1e-6 * impulse_width_hz), 1.0, 0.01);
    }
}

#[test]
fn two_channels_add_with_their_phases() {
    let tone = |rms_v: f64, phase: f64| -> Vec<f64> {
        (0..20_000).map(|index| SQRT_2 * rms_v * (TAU * 0.2 * f64::from(index) + phase).cos()).collect()
    };
    let (first, second) = (tone(3.0, 0.0), tone(0.4, PI / 2.0));
    for record in both_kinds(&first, 1e6) {
        let own = spectrum(&first, record, Band::B, 200e3).tune([200e3; LANES]);
        let other = spectrum(&second, record, Band::B, 400e3).tune([200e3; LANES]);
        // The second channel is 0.4j, so these give 3 + 4j, 3 − 4, 3 + 4 and nothing of the first.
        let others = [ONE, Complex64::I, -Complex64::I, ONE].map(|factor| factor * 10.0);
        let mixed = own.mixed([ONE, ONE, ONE, Complex64::ZERO], &other, others);
        for (readings, expected_v) in mixed.readings().into_iter().zip([5.0_f64, 1.0, 7.0, 4.0]) {
            for level in dbuv(readings) {
                assert_near("the sum", level, 20.0 * expected_v.log10() + 120.0, 0.01);
            }
        }
    }
}

#[test]
fn a_delay_as_a_filter_cancels_a_delayed_channel() {
    let noise: Vec<f64> = (0..20_000_u64).map(|index| (index.pow(3) % 10_007) as f64 / 10_007.0 - 0.5).collect();
    let mut delayed = noise.clone();
    delayed.rotate_right(3);
    let delay = |hz: f64| Complex64::cis(-TAU * hz * 3e-6);
    for record in both_kinds(&noise, 1e6) {
        let own = spectrum(&noise, record, Band::B, 300e3).tune_through([300e3; LANES], &delay);
        let other = spectrum(&delayed, record, Band::B, 300e3).tune([300e3; LANES]);
        let [difference, sum, ..] = own.mixed([ONE; LANES], &other, [-ONE, ONE, ONE, ONE]).peak();
        assert_near("the sum", sum / read(&delayed, record, Band::B, 300e3).peak, 2.0, 0.001);
        assert!(difference < 1e-4 * sum, "{difference} of {sum} is left");
    }
}

#[test]
fn a_gain_that_is_not_finite_spoils_only_its_own_lane() {
    let volts = sine(1.0, 200e3, 1e6, 2000);
    let gain = |hz: f64| if hz > 300e3 { ONE * f64::NAN } else { ONE };
    let spectrum = spectrum(&volts, periodic(&volts, 1e6), Band::B, 400e3);
    let [good, bad, ..] = spectrum.tune_through([200e3, 400e3, 200e3, 200e3], &gain).magnitudes().readings().map(dbuv);
    assert!(good.iter().all(|level| (level - 120.0).abs() < 0.01) && bad.iter().all(|level| level.is_nan()));
}
