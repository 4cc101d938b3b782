//! What keeps a capture from showing the truth.

use super::digitising::{is_clipped, is_flat};
use crate::network::{Sampling, Stretch};
use serde::Serialize;

/// The record is searched for bursts in parts of this length, which is about as short as band B can tell apart.
const PART_S: f64 = 50e-6;
/// A part belongs to a burst if it has this share of the loudest one's power.
const IN_BURST: f64 = 0.1;
/// A burst that fills more of the record reads only a few dB too high when it is repeated.
const LONGEST_BURST: f64 = 0.15;
/// Straight lines lose 2.7 dB of a sine over steps of this share of its period.
const LONGEST_STEP_PERIODS: f64 = 0.3;
/// Of the record's time. A simulator takes a few long steps as it starts.
const MOST_IN_LONG_STEPS: f64 = 0.02;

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
    /// Samples are missing, or a simulator took long steps, from this time on.
    LongSteps {
        at_s: f64,
        longest_s: f64,
        needed_s: f64,
    },
    Clipped,
    /// The trace hardly leaves one code, so that noise may hide within it.
    Flat,
    /// The loudest noise lies at an end of the record, where the receiver is not settled.
    UnheardBurst {
        at_s: f64,
    },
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
        !matches!(self, Self::SlowSampling { .. } | Self::UnheardBurst { .. })
    }

    /// `step` is the quantisation's.
    pub(super) fn of_digitising(values: &[f64], sampling: Sampling, step: Option<f64>) -> Option<Self> {
        if is_flat(values, step) {
            return Some(Self::Flat);
        }
        // Uneven steps with no codes are a simulator's, which has no rails.
        ((step.is_some() || !sampling.is_resampled) && is_clipped(values, step)).then_some(Self::Clipped)
    }

    /// `top_hz` is the highest tuning.
    pub(super) fn long_steps(stretch: Stretch, top_hz: f64) -> Option<Self> {
        let needed_s = LONGEST_STEP_PERIODS / top_hz;
        let long = || {
            stretch.time_s.windows(2).map(|pair| (pair[0], pair[1] - pair[0])).filter(|&(_, step_s)| step_s > needed_s)
        };
        let (at_s, longest_s) = long().max_by(|a, b| a.1.total_cmp(&b.1))?;
        let in_long_steps_s: f64 = long().map(|(_, step_s)| step_s).sum();
        let may_hide_a_burst = longest_s > PART_S || in_long_steps_s > MOST_IN_LONG_STEPS * stretch.seconds();
        may_hide_a_burst.then_some(Self::LongSteps { at_s, longest_s, needed_s: needed_s / 2.0 })
    }

    /// `settling_s` is what the receiver drops at each end.
    pub(super) fn of_bursts(stretch: Stretch, settling_s: f64) -> Option<Self> {
        let parts = (stretch.seconds() / PART_S).ceil();
        let part_s = stretch.seconds() / parts;
        let mut powers = vec![0.0; parts as usize];
        let last_part = powers.len() - 1;
        // Differences leave out the hum and the offset, which no receiver hears.
        for (time_s, pair) in stretch.time_s.iter().zip(stretch.values.windows(2)) {
            powers[(((time_s - stretch.time_s[0]) / part_s) as usize).min(last_part)] += (pair[1] - pair[0]).powi(2);
        }
        let loudest = powers.iter().copied().fold(0.0, f64::max);
        let in_burst: Vec<usize> = (0..=last_part).filter(|&part| powers[part] > IN_BURST * loudest).collect();
        let (&first, &last) = (in_burst.first()?, in_burst.last()?);
        let at_s = stretch.time_s[0] + first as f64 * part_s;
        let is_heard = |&part: &usize| part.min(last_part - part) as f64 * part_s >= settling_s;
        if !in_burst.iter().any(is_heard) {
            return Some(Self::UnheardBurst { at_s });
        }
        (((last - first) as f64) < LONGEST_BURST * parts).then_some(Self::LoneBurst { at_s })
    }
}
