//! The critically damped meter, 1/(1 + sT)², behind a signal that repeats.

use wide::f32x4;

use crate::band::Band;
use crate::lanes::{LANES, narrowed};

/// A period below this part of the meter's time constant swings it by less than 0.01 dB about the mean.
const STEADY_PERIOD: f64 = 1.0 / 6.0;

/// The signal is taken in runs of this part of the time constant, which moves the highest swing by under 0.002 dB.
const RUN: f64 = 1.0 / 32.0;

/// A longer sum would lose digits in `f32`.
const LONGEST_SUM: usize = 1024;

pub(crate) fn highest_swing(band: Band, samples: &[f32x4], step_s: f64) -> f32x4 {
    let step = step_s / band.meter_s();
    let period = step * samples.len() as f64;
    if period.is_nan() || period < STEADY_PERIOD {
        return mean(samples);
    }
    let run_length = ((RUN / step) as usize).max(1);
    let fading = |length: usize| (step * length as f64, (-step * length as f64).exp());
    let (whole_run, last_run) = (fading(run_length), fading((samples.len() - 1) % run_length + 1));
    let means: Vec<f32x4> = samples.chunks(run_length).map(mean).collect();

    // The state is the output of each of the two lags.
    let one_period = |[mut first, mut second]: [f32x4; 2]| {
        let mut highest = f32x4::ZERO;
        for (index, level) in means.iter().enumerate() {
            let (time, left) = if index + 1 == means.len() { last_run } else { whole_run };
            second = *level + (second - *level) * left as f32 + (first - *level) * (time * left) as f32;
            first = *level + (first - *level) * left as f32;
            highest = highest.fast_max(second);
        }
        ([first, second], highest)
    };
    // The meter is linear, so the state that repeats follows from one period that starts at rest.
    let ([first, second], _) = one_period([f32x4::ZERO; 2]);
    let left = (-period).exp();
    let first = first / (1.0 - left) as f32;
    let second = (second + first * (period * left) as f32) / (1.0 - left) as f32;
    one_period([first, second]).1
}

fn mean(samples: &[f32x4]) -> f32x4 {
    let mut totals = [0.0; LANES];
    for part in samples.chunks(LONGEST_SUM) {
        let (fours, rest) = part.as_chunks();
        let sum_of = |[a, b, c, d]: &[f32x4; 4]| (*a + *b) + (*c + *d);
        let sum = fours.iter().map(sum_of).chain(rest.iter().copied()).fold(f32x4::ZERO, |sum, next| sum + next);
        for (total, sum) in totals.iter_mut().zip(sum.to_array()) {
            *total += f64::from(sum);
        }
    }
    narrowed(totals) / samples.len() as f32
}
