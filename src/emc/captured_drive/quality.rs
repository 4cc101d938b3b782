//! What an oscilloscope does to a switching waveform: it cuts off its peaks, and adds its own noise.

use super::period::means;
use crate::emc::capture::{extremes, is_clipped, quantisation_step};

/// Means over this share of a window keep a pulse's height, and lose its ringing.
const SMOOTHED_STEPS: usize = 256;
/// A flat top that lasts for less of the time than this is no plateau, but a peak that was cut off.
const LONGEST_PEAK: f64 = 0.03;
/// Where this share of one plateau's samples differ from the one before, the other cannot be quite flat by itself.
const NOISY_SHARE: f64 = 0.3;
/// The median size of the second differences of white noise, over its RMS: 0.6745·√6.
const MEDIAN_SECOND_DIFFERENCE: f64 = 1.652;
const MOST_DIFFERENCES: usize = 20_000;
/// At twice the floor, the noise adds 1.2 dB to a harmonic.
const CLEAR_OF_THE_FLOOR: f64 = 2.0;

pub fn smoothed_swing(window: &[f64]) -> f64 {
    let [low, high] = extremes(&means(window, window.len().div_ceil(SMOOTHED_STEPS)));
    high - low
}

/// Samples pile up on a plateau too, so each half of the swing is judged beside the other.
pub fn has_clipped_peak(samples: &[f64]) -> bool {
    let [low, high] = extremes(samples);
    let step = quantisation_step(samples);
    let (upper, lower): (Vec<f64>, Vec<f64>) = samples.iter().partition(|&&sample| sample > (low + high) / 2.0);
    [(&upper, high, &lower), (&lower, low, &upper)].into_iter().any(|(own, rail, other)| {
        let at_rail = own.iter().filter(|&&sample| sample == rail).count() as f64;
        let changes = other.windows(2).filter(|pair| pair[0] != pair[1]).count() as f64;
        let is_peak = at_rail < LONGEST_PEAK * samples.len() as f64 && at_rail < own.len() as f64 / 2.0;
        let is_too_quiet = step.is_some() && changes > NOISY_SHARE * other.len() as f64;
        let lasts = samples.windows(3).any(|three| three == [rail; 3]);
        // Only this end of the samples is to be a rail.
        let mut one_sided = own.clone();
        one_sided.push(low + high - rail);
        (is_peak || is_too_quiet) && lasts && is_clipped(&one_sided, step)
    })
}

/// The order from which no harmonic stands clear of the noise. A period has `length` samples.
pub fn floor_order(peaks: &[f64], samples: &[f64], length: f64) -> Option<usize> {
    let every = samples.len().div_ceil(MOST_DIFFERENCES);
    let second_difference = |three: &[f64]| (three[0] - 2.0 * three[1] + three[2]).abs();
    let mut differences: Vec<f64> = samples.windows(3).step_by(every).map(second_difference).collect();
    differences.sort_by(f64::total_cmp);
    let noise = differences.get(differences.len() / 2)? / MEDIAN_SECOND_DIFFERENCE;
    // Computed edges have evenly spaced values too, but nothing between them moves.
    let rounding = quantisation_step(samples).filter(|_| noise > 0.0).map_or(0.0, |step| step / 12_f64.sqrt());
    let floor = 2.0 * noise.max(rounding) / length.sqrt();
    let clear = peaks.iter().rposition(|&peak| peak > CLEAR_OF_THE_FLOOR * floor).map_or(0, |index| index + 1);
    // The last few may only lie in a null.
    (10 * clear < 9 * peaks.len()).then_some(clear + 1)
}
