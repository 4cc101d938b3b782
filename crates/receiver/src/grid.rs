//! Moves samples onto a grid of another rate, as a non-uniform FFT does: each is spread over the nearest points by a
//! Gaussian, whose known droop is taken out of the spectrum afterwards.

use std::array;
use std::f64::consts::{PI, TAU};

/// The points that a sample reaches on each side.
pub(crate) const REACH: usize = 8;

/// The Gaussian's variance, in points squared. Up to a quarter of the grid's rate, it puts both the aliases and the
/// error from the cut tails 145 dB down.
const VARIANCE: f64 = 1.7;

/// The Gaussian is tabled for this many places between two points. Interpolating them errs by 130 dB down.
const PLACES: usize = 512;

const TAPS: usize = 2 * REACH;

pub(crate) struct Resampler {
    /// Points for each sample.
    spacing: f64,
    /// For each place from one point to the next, both included.
    taps: Vec<[f64; TAPS]>,
}

impl Resampler {
    pub fn new(spacing: f64) -> Resampler {
        let height =
            |distance: f64| (-distance * distance / (2.0 * VARIANCE)).exp() * spacing / (TAU * VARIANCE).sqrt();
        let taps_at = |past: f64| array::from_fn(|tap| height((tap + 1) as f64 - REACH as f64 - past));
        Resampler { spacing, taps: (0..=PLACES).map(|place| taps_at(place as f64 / PLACES as f64)).collect() }
    }

    /// Adds samples to `points`, the first at the index `first`. One that would reach beyond them is left out.
    pub fn spread(&self, samples: &[f64], first: f64, points: &mut [f64]) {
        for (index, sample) in samples.iter().enumerate() {
            let fine = (first + index as f64 * self.spacing) * PLACES as f64;
            let whole = fine as usize;
            let (point, place) = (whole / PLACES, whole % PLACES);
            let reached = points.get_mut((point + 1).wrapping_sub(REACH)..).and_then(<[f64]>::first_chunk_mut::<TAPS>);
            let Some(reached) = reached else { continue };
            let later = sample * (fine - whole as f64);
            let earlier = sample - later;
            let (own, next) = (&self.taps[place], &self.taps[place + 1]);
            let added: [f64; TAPS] = array::from_fn(|tap| reached[tap] + (earlier * own[tap] + later * next[tap]));
            *reached = added;
        }
    }
}

/// What undoes the spreading, at a frequency in cycles for each point.
pub(crate) fn correction(cycles_per_point: f64) -> f64 {
    (2.0 * VARIANCE * (PI * cycles_per_point).powi(2)).exp()
}
