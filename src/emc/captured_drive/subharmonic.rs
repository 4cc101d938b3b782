//! Finds periods that differ in a pattern, as an unstable current loop gives. It has lines between the harmonics.

use super::period::{mean, mismatch};
use super::windows::{sampling_up_to, windows};
use crate::network::Stretch;

const LONGEST_PATTERN: usize = 4;
const WINDOW_PERIODS: f64 = 2.0 * LONGEST_PATTERN as f64;
const MOST_WINDOWS: usize = 16;
/// An edge that moves by less than one such step gives lines that are some 55 dB under the first harmonic.
const MOST_STEPS_A_PERIOD: f64 = 1024.0;
/// Means over this share of a period lose noise and ringing, and give all edges the same slope.
const SMOOTHED_SHARE: f64 = 1.0 / 16.0;
/// A shift is searched for within so many such shares to each side, which is just under half of a period.
const SEARCHED_SHARES: usize = 7;
/// As an RMS, in steps. Sampling alone moves up to half of the edges by one step, which gives 0.71.
const LEAST_MOVE: f64 = 0.8;
/// Noise and jitter match no better after several periods than after one. A pattern matches this many times better,
const CLEARLY_BETTER: f64 = 2.0;
/// and more by this over the number of periods, as a few may match by chance.
const BY_CHANCE: f64 = 40.0;

/// After how many periods the capture repeats, where that is clearly more than one.
pub fn pattern_periods(stretch: Stretch, switching_hz: f64) -> Option<usize> {
    let sampling = sampling_up_to(stretch, MOST_STEPS_A_PERIOD * switching_hz);
    let length = sampling.sample_hz / switching_hz;
    let width = (SMOOTHED_SHARE * length).ceil() as usize;
    let periods = sampling.count as f64 / length;
    // A whole period must be left to compare.
    let longest = LONGEST_PATTERN.min((periods as usize).saturating_sub(1));
    if longest < 2 {
        return None;
    }
    // The first is for a shift by one step, and each other for one by that many periods.
    let mut mismatches = [0.0; LONGEST_PATTERN + 1];
    for window in windows(stretch, sampling, switching_hz, WINDOW_PERIODS, MOST_WINDOWS) {
        let smooth: Vec<f64> = window.windows(width).map(mean).collect();
        mismatches[0] += mismatch(&smooth, 1);
        for (count, sum) in mismatches.iter_mut().enumerate().take(longest + 1).skip(1) {
            *sum += least_mismatch(&smooth, count as f64 * length, SMOOTHED_SHARE * length);
        }
    }
    let is_moving = mismatches[1] > LEAST_MOVE * LEAST_MOVE * mismatches[0];
    let ratio = CLEARLY_BETTER + BY_CHANCE / periods;
    (2..=longest).find(|&count| is_moving && ratio * mismatches[count] < mismatches[1])
}

/// Near `centre`: first in strides, then by halves of a stride.
fn least_mismatch(values: &[f64], centre: f64, mut stride: f64) -> f64 {
    let (mut best, mut least, mut reach) = (centre, f64::INFINITY, SEARCHED_SHARES);
    while stride > 0.25 {
        let first = best - reach as f64 * stride;
        for shift in (0..=2 * reach).map(|index| first + index as f64 * stride) {
            let own = mismatch(values, (shift.round() as usize).min(values.len() - 1));
            if own < least {
                (best, least) = (shift, own);
            }
        }
        (stride, reach) = (stride / 2.0, 1);
    }
    least
}
