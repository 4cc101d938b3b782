//! Finds one period in a few periods' worth of even samples.

use std::ops::RangeInclusive;

/// The first search is on this many means of the samples, each of `SMOOTHING` such steps. Ringing then counts little,
/// and a narrow pulse still meets itself.
const COARSE_STEPS: usize = 512;
const SMOOTHING: usize = 6;
/// Each further search is this many times finer, down to single samples.
const REFINEMENT: usize = 8;
/// A mismatch is 0 for a shift by a true period, and about 1 for any other.
const MATCHES_BELOW: f64 = 0.3;
const DIFFERS_ABOVE: f64 = 0.6;
/// Two stretches with less of the window's variation than this hold no edge, and match at any shift.
const LEAST_VARIATION: f64 = 0.02;
/// A period's ends are levelled, and judged for quiet, over this share of it to each side.
const END_SHARE: f64 = 0.01;

/// The shortest shift after which the samples repeat, in samples.
pub fn find_length(samples: &[f64]) -> Option<f64> {
    let mut step = samples.len().div_ceil(COARSE_STEPS);
    let coarse = means(samples, step);
    let width = SMOOTHING.min(1 + coarse.len() / 32);
    let smooth: Vec<f64> = coarse.windows(width).map(mean).collect();
    let least_variation = LEAST_VARIATION * variation(&smooth, mean(&smooth));
    let mut shift = first_match(&smooth, least_variation)?;
    let mut reach = width;
    loop {
        let means = means(samples, step);
        let centre = shift.round() as usize;
        let shifts = centre.saturating_sub(reach).max(1)..=(centre + reach).min(means.len() - 2);
        shift = best_shift(&means, shifts).unwrap_or(shift);
        if step == 1 {
            return Some(shift);
        }
        let finer = step.div_ceil(REFINEMENT);
        (shift, reach, step) = (shift * step as f64 / finer as f64, step / finer + 1, finer);
    }
}

fn first_match(values: &[f64], least_variation: f64) -> Option<f64> {
    let mut has_differed = false;
    let mut best: Option<(usize, f64)> = None;
    for shift in 1..values.len().saturating_sub(2) {
        let (early, late) = (&values[..values.len() - shift], &values[shift..]);
        let level = (mean(early) + mean(late)) / 2.0;
        let both = variation(early, level) + variation(late, level);
        let mismatch = if both > least_variation { distance(early, late) / both } else { 1.0 };
        if mismatch > DIFFERS_ABOVE && best.is_some() {
            break;
        }
        has_differed |= mismatch > DIFFERS_ABOVE;
        if has_differed && mismatch < best.map_or(MATCHES_BELOW, |best| best.1) {
            best = Some((shift, mismatch));
        }
    }
    best.map(|(shift, _)| shift as f64)
}

/// Between whole shifts, by a parabola.
fn best_shift(values: &[f64], shifts: RangeInclusive<usize>) -> Option<f64> {
    let (mut best, mut least) = (None, f64::INFINITY);
    for shift in shifts {
        let own = mismatch(values, shift);
        if own < least {
            (best, least) = (Some(shift), own);
        }
    }
    let best = best?;
    let (before, after) = (mismatch(values, best - 1), mismatch(values, best + 1));
    let curvature = before + after - 2.0 * least;
    Some(best as f64 + if curvature > 0.0 { ((before - after) / (2.0 * curvature)).clamp(-0.5, 0.5) } else { 0.0 })
}

/// One period that starts and ends where the waveform is quiet, less the straight line between its ends. No edge is
/// then cut, and an error in `length` adds no false one.
pub fn cut_out(samples: &[f64], length: f64) -> Vec<f64> {
    let count = (length.round() as usize).min(samples.len() - 1);
    let spare = samples.len() - 1 - count;
    let reach = ((END_SHARE * length).ceil() as usize).min(spare / 2);
    let mut travelled = vec![0.0];
    for pair in samples.windows(2) {
        travelled.push(travelled[travelled.len() - 1] + (pair[1] - pair[0]).abs());
    }
    let unrest =
        |at: usize| travelled[(at + 2 * reach).min(samples.len() - 1)] - travelled[at.saturating_sub(2 * reach)];
    let (mut start, mut least) = (reach, f64::INFINITY);
    for candidate in reach..=spare - reach {
        let own = unrest(candidate) + unrest(candidate + count);
        if own < least {
            (start, least) = (candidate, own);
        }
    }
    let [first, last] = [start, start + count].map(|at| mean(&samples[at - reach..=at + reach]));
    (0..count).map(|index| samples[start + index] - first - (last - first) * index as f64 / count as f64).collect()
}

pub fn means(samples: &[f64], step: usize) -> Vec<f64> {
    samples.chunks_exact(step).map(mean).collect()
}

pub fn mean(values: &[f64]) -> f64 {
    values.iter().sum::<f64>() / values.len() as f64
}

/// The mean square of what a shift changes.
pub fn mismatch(values: &[f64], shift: usize) -> f64 {
    distance(values, &values[shift..]) / (values.len() - shift) as f64
}

pub fn variation(values: &[f64], level: f64) -> f64 {
    values.iter().map(|value| (value - level) * (value - level)).sum()
}

fn distance(one: &[f64], other: &[f64]) -> f64 {
    one.iter().zip(other).map(|(one, other)| (one - other) * (one - other)).sum()
}
