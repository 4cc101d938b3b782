//! The short parts of a capture that are looked at.

use super::period::{mean, variation};
use crate::network::{Sampling, Stretch};

/// It bounds the time that a finely sampled capture takes.
const MOST_SAMPLES_LOOKED_AT: usize = 2_000_000;
/// Windows that step by this share of the capture never fall in step with a modulation.
const GOLDEN_SHARE: f64 = 0.618_033_988_749_895;
/// So many periods make a level, where one alone may be noise. A receiver takes longer than that to follow.
pub const GROUP: usize = 4;
/// The loudest place is searched for in parts of so many periods, with so many steps in each period.
const PART_PERIODS: usize = 8;
const PART_STEPS_A_PERIOD: usize = 32;

/// The capture's own, or means of its samples where those are faster.
pub fn sampling_up_to(stretch: Stretch, most_hz: f64) -> Sampling {
    let own = stretch.sampling();
    if own.sample_hz <= most_hz { own } else { stretch.resampling(most_hz) }
}

/// Up to `most` windows of so many `periods`, from all over the capture. Where a burst could hide between them, a
/// group more is from the loudest place.
pub fn windows(stretch: Stretch, sampling: Sampling, switching_hz: f64, periods: f64, most: usize) -> Vec<Vec<f64>> {
    let length = sampling.sample_hz / switching_hz;
    let width = ((periods * length).ceil() as usize).min(sampling.count);
    let spare = sampling.count - width;
    let room = 1 + (spare as f64 / length) as usize;
    let count = room.min(most).min(MOST_SAMPLES_LOOKED_AT / width).max(1);
    let mut windows = Vec::new();
    let mut add = |start: usize| windows.push(stretch.even_values(sampling, start..start + width));
    for index in 0..count {
        // The first is the capture's last, as a simulation has settled most there.
        add(spare - ((index as f64 * GOLDEN_SHARE).fract() * spare as f64) as usize);
    }
    if count < room {
        let loudest = loudest_from_s(stretch, switching_hz) * sampling.sample_hz;
        for index in 0..GROUP {
            add(((loudest + index as f64 * length) as usize).min(spare));
        }
    }
    windows
}

/// From the capture's start.
fn loudest_from_s(stretch: Stretch, switching_hz: f64) -> f64 {
    let sampling = sampling_up_to(stretch, PART_STEPS_A_PERIOD as f64 * switching_hz);
    let width = (PART_PERIODS as f64 * sampling.sample_hz / switching_hz) as usize;
    let (mut loudest, mut most) = (0, 0.0);
    for start in (0..sampling.count / width).map(|part| part * width) {
        let values = stretch.even_values(sampling, start..start + width);
        let own = variation(&values, mean(&values));
        if own > most {
            (loudest, most) = (start, own);
        }
    }
    loudest as f64 / sampling.sample_hz
}
