//! Moves samples onto a grid of another rate, as a non-uniform FFT does: each is spread over the nearest points by a
//! Gaussian, whose known droop is taken out of the spectrum afterwards.

use std::array;
use std::f64::consts::{PI, TAU};

/// The points that a sample reaches on each side.
pub(crate) const REACH: usize = 8;

/// The Gaussian's variance, in points squared. Up to a quarter of the grid's rate, it puts both the aliases and the
/// error from the cut tails 145 dB down.
const VARIANCE: f64 = 1.7;

/// Adds samples to `points`. The first lies at the index `first`, and the others follow at `spacing`.
pub(crate) fn spread(samples: &[f64], first: f64, spacing: f64, points: &mut [f64]) {
    let area = (TAU * VARIANCE).sqrt();
    let offset = |tap: usize| tap as f64 + 1.0 - REACH as f64;
    let bell: [f64; 2 * REACH] = array::from_fn(|tap| (-offset(tap).powi(2) / (2.0 * VARIANCE)).exp() * spacing / area);
    for (index, sample) in samples.iter().enumerate() {
        let place = first + index as f64 * spacing;
        let past = place - place.floor();
        // exp(−(offset − past)²/2v) is the bell times a geometric series.
        let ratio = (past / VARIANCE).exp();
        let mut term = sample * (past * (offset(0) - past / 2.0) / VARIANCE).exp();
        let lowest = (place.floor() + offset(0)) as isize;
        for (tap, height) in bell.iter().enumerate() {
            if let Some(point) = points.get_mut((lowest + tap as isize) as usize) {
                *point += term * height;
            }
            term *= ratio;
        }
    }
}

/// What undoes the spreading, at a frequency in cycles for each point.
pub(crate) fn correction(cycles_per_point: f64) -> f64 {
    (2.0 * VARIANCE * (PI * cycles_per_point).powi(2)).exp()
}
