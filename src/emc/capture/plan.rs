//! What the receiver is to do with a capture: all that can be known of it without a transform.

use super::flaws::CaptureFlaw;
use crate::network::{Samples, Sampling, Series, Span, Stretch, ascending_unique};
use filterfit_receiver::{Band, Record};
use std::ops::Range;

/// A harmonic midway between two tunings then reads 0.4 dB low.
const STEPS_PER_BANDWIDTH: f64 = 4.0;
/// Of a band's envelope in one record. A longer one takes minutes, and more memory than a page has.
const MOST_BANDWIDTH_SECONDS: f64 = 100_000.0;
/// A sample rate is worked out from rounded times.
const RATE_SLACK: f64 = 1.001;

#[derive(Clone, Debug)]
pub struct Channel {
    pub samples: Samples,
    /// What the crop keeps.
    pub kept: Range<usize>,
    /// The file marks some of those as beyond the instrument's range.
    pub is_over_range: bool,
}

impl Channel {
    pub(super) fn stretch(&self) -> Stretch<'_> {
        self.samples.stretch(self.kept.clone())
    }
}

#[derive(Clone, Debug)]
pub enum Channels {
    One(Channel),
    /// At the same times.
    BothLines {
        line: Channel,
        neutral: Channel,
    },
}

impl Channels {
    pub(super) fn all(&self) -> Vec<&Channel> {
        match self {
            Self::One(only) => vec![only],
            Self::BothLines { line, neutral } => vec![line, neutral],
        }
    }
}

/// The least that can show a pass.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Needs {
    pub seconds: f64,
    pub sample_hz: f64,
}

/// Why a capture shows no part of the limit's range.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Unusable {
    /// The limit ends below the lowest band.
    NoBand {
        lowest_hz: f64,
    },
    TooSlow {
        top_hz: f64,
        needs: Needs,
    },
    TooShort {
        seconds: f64,
        needs: Needs,
    },
    TooLong {
        seconds: f64,
        most_s: f64,
    },
}

#[derive(Debug)]
pub struct CapturePlan {
    pub(super) channels: Channels,
    pub(super) sampling: Sampling,
    /// `None` on DC.
    half_cycle_s: Option<f64>,
    needed_top_hz: f64,
    /// Ascending, and never empty.
    pub frequency_hz: Series,
}

impl CapturePlan {
    /// `limited` holds the span of every segment of the limit's lines, of which there is at least one.
    pub fn new(channels: Channels, limited: &[Span], mains_hz: Option<f64>) -> Result<Self, Unusable> {
        let stretch = channels.all()[0].stretch();
        let (sampling, seconds) = (stretch.sampling(), stretch.seconds());
        let lowest_hz = limited.iter().map(|span| span.low_hz).fold(f64::INFINITY, f64::min);
        let needed_top_hz = limited.iter().map(|span| span.high_hz).fold(0.0, f64::max);
        let half_cycle_s = mains_hz.map(|hz| 0.5 / hz);
        let needs = Needs {
            seconds: needed_s(Band::of(lowest_hz), half_cycle_s),
            sample_hz: Sampling::rate_for(needed_top_hz),
        };
        let mut frequency_hz = tunings(limited, sampling.top_hz * RATE_SLACK);
        let Some(widest) = frequency_hz.last().map(|&hz| Band::of(hz)) else {
            return Err(match lowest_hz < sampling.top_hz && sampling.top_hz > Band::A.range_hz().0 {
                true => Unusable::NoBand { lowest_hz: Band::A.range_hz().0 },
                false => Unusable::TooSlow { top_hz: sampling.top_hz, needs },
            });
        };
        let most_s = MOST_BANDWIDTH_SECONDS / widest.bandwidth_hz();
        if seconds > most_s {
            return Err(Unusable::TooLong { seconds, most_s });
        }
        frequency_hz.retain(|&hz| seconds >= Band::of(hz).shortest_record_s() * RATE_SLACK);
        if frequency_hz.is_empty() {
            return Err(Unusable::TooShort { seconds, needs });
        }
        Ok(Self { channels, sampling, half_cycle_s, needed_top_hz, frequency_hz: frequency_hz.into() })
    }

    pub fn has_both_lines(&self) -> bool {
        matches!(self.channels, Channels::BothLines { .. })
    }

    pub fn seconds(&self) -> f64 {
        self.channels.all()[0].stretch().seconds()
    }

    pub fn half_cycle_s(&self) -> Option<f64> {
        self.half_cycle_s
    }

    pub(super) fn record(&self) -> Record {
        let Sampling { sample_hz, count, .. } = self.sampling;
        Record { sample_hz, count, is_periodic: false, burst_period_s: self.half_cycle_s }
    }

    /// Each band that is tuned to, with its tunings' indices.
    pub(super) fn bands(&self) -> Vec<(Band, Range<usize>)> {
        let mut bands: Vec<(Band, Range<usize>)> = Vec::new();
        for of_band in self.frequency_hz.chunk_by(|&a, &b| Band::of(a) == Band::of(b)) {
            let first = bands.last().map_or(0, |(_, indices)| indices.end);
            bands.push((Band::of(of_band[0]), first..first + of_band.len()));
        }
        bands
    }

    /// Those of the time base.
    pub(super) fn flaws(&self) -> Vec<CaptureFlaw> {
        let Sampling { sample_hz, top_hz, is_resampled: is_uneven, .. } = self.sampling;
        let (seconds, needed_top_hz) = (self.seconds(), self.needed_top_hz);
        let mut flaws = Vec::new();
        if top_hz * RATE_SLACK < needed_top_hz {
            flaws.push(CaptureFlaw::SlowSampling { sample_hz, top_hz, needed_top_hz, is_uneven });
        }
        let needed_s = needed_s(Band::of(self.frequency_hz[0]), self.half_cycle_s);
        if seconds < needed_s {
            flaws.push(CaptureFlaw::UnderAHalfCycle { seconds, needed_s });
        }
        if is_uneven {
            let highest_hz = self.frequency_hz[self.frequency_hz.len() - 1];
            flaws.extend(CaptureFlaw::long_steps(self.channels.all()[0].stretch(), highest_hz));
        }
        flaws
    }

    /// Of the narrowest band, which is the longest.
    pub(super) fn settling_s(&self) -> f64 {
        Band::of(self.frequency_hz[0]).settling_s()
    }

    /// A mains converter has a burst in each half-cycle, so a shorter record rightly has only one.
    pub(super) fn expects_several_bursts(&self) -> bool {
        self.half_cycle_s.is_none_or(|half_cycle_s| self.seconds() >= 2.2 * half_cycle_s)
    }
}

fn needed_s(band: Band, half_cycle_s: Option<f64>) -> f64 {
    band.shortest_record_s().max(half_cycle_s.unwrap_or(0.0) + 2.0 * band.settling_s())
}

/// In even steps between the limit's edges, and at each edge: there a signal just beyond is heard on the IF's steep skirt.
fn tunings(limited: &[Span], top_hz: f64) -> Vec<f64> {
    let of_bands = Band::ALL.into_iter().map(|band| band.range_hz().0);
    let edges_hz =
        ascending_unique(limited.iter().flat_map(|span| [span.low_hz, span.high_hz]).chain(of_bands).collect());
    let mut frequency_hz = Vec::new();
    for pair in edges_hz.windows(2) {
        let (low_hz, high_hz) = (pair[0], pair[1].min(top_hz));
        let middle_hz = (low_hz + high_hz) / 2.0;
        let band = Band::of(middle_hz);
        if low_hz >= high_hz
            || !(band.range_hz().0..=band.range_hz().1).contains(&middle_hz)
            || !limited.iter().any(|span| span.contains(middle_hz))
        {
            continue;
        }
        let steps = ((high_hz - low_hz) * STEPS_PER_BANDWIDTH / band.bandwidth_hz()).ceil();
        frequency_hz.extend((0..steps as usize).map(|step| low_hz + (high_hz - low_hz) * step as f64 / steps));
        frequency_hz.push(high_hz);
    }
    frequency_hz.dedup();
    frequency_hz
}
