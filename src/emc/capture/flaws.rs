//! What keeps a capture from showing the truth.

use super::digitising::{extremes, is_clipped};
use crate::network::{Sampling, Stretch};
use serde::Serialize;

/// The record is searched for bursts in this many parts.
const PARTS: usize = 200;
/// A part belongs to a burst if it has this share of the loudest one's power.
const IN_BURST: f64 = 0.1;
/// A burst that fills more of the record reads only a few dB too high when it is repeated.
const LONGEST_BURST_PARTS: usize = 30;

#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[serde(tag = "kind", rename_all = "kebab-case")]
pub enum CaptureFlaw {
    /// The limit reaches higher than the samples can show.
    SlowSampling {
        sample_hz: f64,
        top_hz: f64,
        needed_top_hz: f64,
        is_uneven: bool,
    },
    /// It may miss the bursts of a mains converter, or hold nothing else.
    UnderAHalfCycle {
        seconds: f64,
        needed_s: f64,
    },
    Clipped,
    /// The trace has one or two values, so that noise may hide between them.
    Flat,
    /// The receiver repeats it once for each record, where it may really come seldom, or only at the start.
    LoneBurst {
        at_s: f64,
    },
}

impl CaptureFlaw {
    pub fn rules_out_a_pass(self) -> bool {
        !matches!(self, Self::LoneBurst { .. })
    }

    pub fn may_read_too_high(self) -> bool {
        !matches!(self, Self::SlowSampling { .. })
    }

    /// `step` is the quantisation's.
    pub(super) fn of_digitising(values: &[f64], sampling: Sampling, step: Option<f64>) -> Option<Self> {
        let ends = extremes(values);
        if values.iter().all(|value| ends.contains(value)) {
            return Some(Self::Flat);
        }
        // Uneven steps are a simulator's, which has no rails.
        (!sampling.is_resampled && is_clipped(values, step)).then_some(Self::Clipped)
    }

    pub(super) fn lone_burst(stretch: Stretch) -> Option<Self> {
        let part_s = stretch.seconds() / PARTS as f64;
        let mut powers = [0.0; PARTS];
        // Differences leave out the hum and the offset, which no receiver hears.
        for (time_s, pair) in stretch.time_s.iter().zip(stretch.values.windows(2)) {
            powers[(((time_s - stretch.time_s[0]) / part_s) as usize).min(PARTS - 1)] += (pair[1] - pair[0]).powi(2);
        }
        let loudest = powers.iter().copied().fold(0.0, f64::max);
        let is_in_burst = |power: &f64| *power > IN_BURST * loudest;
        let (first, last) = (powers.iter().position(is_in_burst)?, powers.iter().rposition(is_in_burst)?);
        (last - first < LONGEST_BURST_PARTS)
            .then(|| Self::LoneBurst { at_s: stretch.time_s[0] + first as f64 * part_s })
    }
}
