//! What an oscilloscope's converter has done to the samples.

/// Enough to meet each code of a 12-bit converter several times.
const MOST_LOOKED_AT: usize = 20_000;
/// Fewer values show no ladder: a computed square wave has two.
const LEAST_CODES: usize = 3;
/// With noise of under 0.43 of a step, one code holds more of the samples than this. A small signal can then stay within it.
const UNDITHERED_SHARE: f64 = 0.75;
/// A file rounds its values, so the steps between them differ by up to this share.
const STEP_SLACK: f64 = 0.3;

/// A sine spends up to 2.4 times as long at its top code as at the next. More than this is a pile at the rail.
const PILE_UP: usize = 3;
const LEAST_CLIPPED: usize = 4;
/// Without codes, this share of the swing stands for the next one.
const NEAR_THE_RAIL: f64 = 0.005;
/// A computed sine can have two equal samples at its crest.
const LEAST_FLAT_RUN: usize = 3;

/// Ascending.
fn some_of(values: &[f64]) -> Vec<f64> {
    // At random places, as a stride could fall in step with the signal.
    let mut random = fastrand::Rng::with_seed(0);
    let mut some: Vec<f64> = match values.len() as u64 {
        count if count <= MOST_LOOKED_AT as u64 => values.to_vec(),
        count => (0..MOST_LOOKED_AT).map(|_| values[random.u64(0..count) as usize]).collect(),
    };
    some.sort_by(f64::total_cmp);
    some
}

/// Ascending. `None` where few values come twice.
fn codes_of(values: &[f64]) -> Option<Vec<f64>> {
    let mut codes = some_of(values);
    let looked_at = codes.len();
    codes.dedup();
    (codes.len() <= looked_at / 2).then_some(codes)
}

/// Whether a signal could hide between two codes. `step` is the `quantisation_step`.
pub(super) fn is_flat(values: &[f64], step: Option<f64>) -> bool {
    let some = some_of(values);
    let counts: Vec<usize> = some.chunk_by(|a, b| a == b).map(<[f64]>::len).collect();
    let is_undithered = |count: &usize| *count as f64 > UNDITHERED_SHARE * some.len() as f64;
    counts.len() < LEAST_CODES || step.is_some() && counts.iter().any(is_undithered)
}

/// The step between the converter's codes. `None` where the values show none, as a simulator's do not.
pub fn quantisation_step(values: &[f64]) -> Option<f64> {
    let codes = codes_of(values).filter(|codes| codes.len() >= LEAST_CODES)?;
    let mut gaps: Vec<f64> = codes.windows(2).map(|pair| pair[1] - pair[0]).collect();
    gaps.sort_by(f64::total_cmp);
    let step = gaps[gaps.len() / 4];
    let is_on_ladder = |gap: &&f64| {
        let steps = **gap / step;
        steps.round() >= 1.0 && (steps - steps.round()).abs() <= STEP_SLACK
    };
    let single_steps = gaps.iter().filter(|gap| (*gap / step - 1.0).abs() <= STEP_SLACK).count();
    (2 * single_steps >= gaps.len() && 10 * gaps.iter().filter(is_on_ladder).count() >= 9 * gaps.len()).then_some(step)
}

/// The lowest and the highest.
pub fn extremes(values: &[f64]) -> [f64; 2] {
    let widened = |[low, high]: [f64; 2], &value: &f64| {
        [if value < low { value } else { low }, if value > high { value } else { high }]
    };
    values.iter().fold([f64::INFINITY, f64::NEG_INFINITY], widened)
}

/// Whether samples pile up at the highest or the lowest value. `step` is the `quantisation_step`.
pub fn is_clipped(values: &[f64], step: Option<f64>) -> bool {
    let [low, high] = extremes(values);
    let reach = step.map_or(NEAR_THE_RAIL * (high - low), |step| (1.0 + STEP_SLACK) * step);
    let is_a_rail = |rail: f64| {
        let (mut at_rail, mut beside_it, mut run, mut longest_run) = (0, 0, 0, 0);
        for &value in values {
            if value == rail {
                (at_rail, run) = (at_rail + 1, run + 1);
                longest_run = longest_run.max(run);
            } else {
                beside_it += usize::from((value - rail).abs() <= reach);
                run = 0;
            }
        }
        // A computed waveform may reach the same crest in each period, but then its other values come again too.
        let is_no_crest = || step.is_some() || longest_run >= LEAST_FLAT_RUN || codes_of(values).is_none();
        at_rail >= LEAST_CLIPPED && at_rail > PILE_UP * beside_it && is_no_crest()
    };
    // Computed pulses rest at exactly zero.
    low < high && [low, high].into_iter().any(|rail| rail != 0.0 && is_a_rail(rail))
}
