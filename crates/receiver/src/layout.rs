//! How a record is cut into overlapping blocks, each of which gives a stretch of every envelope.

use std::fmt;

use crate::band::{Band, ENVELOPE_RATE_WIDTHS, SETTLING_WIDTHS};
use crate::fft::{fast_length_from, fast_length_up_to};

/// Envelope samples in a block, and so the bins under the IF filter.
pub(crate) const BLOCK: usize = 128;

/// What is dropped at each end of a block, in 1/bandwidth. It is more than the IF filter needs, for a filter's delay.
const GUARD_WIDTHS: f64 = 2.75;

/// With more samples than this for each of the envelope, a block takes too long, so the record is resampled.
const MOST_DECIMATION: f64 = 8192.0;

/// A band can be tuned up to this many times its top frequency.
const OVERREACH: f64 = 1.2;

/// A resampled record has this many samples in a cycle of the highest frequency.
const GRID_SAMPLES_PER_CYCLE: f64 = 4.0;

/// A count that is this near to a whole number is taken as it.
const ROUNDING: f64 = 1e-6;

/// Samples at even steps.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Record {
    pub sample_hz: f64,
    pub count: usize,
    /// Whether its end joins its start. If not, 2/bandwidth is dropped at each end of the envelope.
    pub is_periodic: bool,
    /// A mains half-cycle. In a record that is not periodic, the average takes a whole number of them, if one fits.
    /// Peak and quasi-peak still see all.
    pub burst_period_s: Option<f64>,
}

/// The record is empty, has no sample rate, or is not periodic and shorter than [`Band::shortest_record_s`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TooShort;

impl fmt::Display for TooShort {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str("the record is too short for the receiver's bandwidth")
    }
}

impl std::error::Error for TooShort {}

/// What the detectors must know of an envelope.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Timing {
    pub band: Band,
    pub step_s: f64,
    pub count: usize,
    /// How many of the samples the average takes.
    pub averaged: usize,
    /// Whether the last sample is truly followed by the first.
    pub is_periodic: bool,
}

/// It depends only on the record and the band, so that two channels' envelopes can be added.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Layout {
    pub record: Record,
    pub timing: Timing,
    /// The rate of the points that are transformed, where these are not the record's own samples.
    pub grid_hz: Option<f64>,
    /// Points for each sample of the envelope.
    pub decimation: usize,
    /// Envelope samples that are dropped at each end of a block.
    pub guard: usize,
    /// The point at which the envelope starts.
    first_point: i64,
    /// The highest frequency that the blocks hold.
    pub reach_hz: f64,
}

impl Layout {
    pub fn new(record: Record, band: Band) -> Result<Layout, TooShort> {
        let Record { sample_hz, is_periodic, .. } = record;
        let length_s = record.count as f64 / sample_hz;
        let shortest_s = if is_periodic { f64::MIN_POSITIVE } else { band.shortest_record_s() * (1.0 - ROUNDING) };
        if !(length_s.is_finite() && length_s >= shortest_s) {
            return Err(TooShort);
        }
        let width_hz = band.bandwidth_hz();
        let reach_hz = (sample_hz / 2.0).min(OVERREACH * band.range_hz().1);
        let least_rate_hz = (ENVELOPE_RATE_WIDTHS * width_hz).min(sample_hz);
        let resampled = |rate_hz: f64| {
            let decimation = fast_length_from(GRID_SAMPLES_PER_CYCLE * (reach_hz / rate_hz));
            (rate_hz, decimation, Some(rate_hz * decimation as f64))
        };
        let (rate_hz, decimation, grid_hz) = if is_periodic {
            // A whole number of steps must fill the period, whatever the number of samples is.
            resampled((least_rate_hz * length_s - ROUNDING).ceil().max(BLOCK as f64) / length_s)
        } else if sample_hz / least_rate_hz > MOST_DECIMATION {
            resampled(least_rate_hz)
        } else {
            let decimation = fast_length_up_to(sample_hz / least_rate_hz);
            (sample_hz / decimation as f64, decimation, None)
        };

        let settling_s = if is_periodic { 0.0 } else { SETTLING_WIDTHS / width_hz };
        let steps = (length_s - 2.0 * settling_s) * rate_hz;
        let count = (if is_periodic { steps.round() } else { steps.ceil() } as usize).clamp(1, record.count.max(BLOCK));
        let is_one_period = is_periodic && count == BLOCK;
        let averaged = match record.burst_period_s {
            Some(period_s) if !is_periodic => whole_periods(count, period_s * rate_hz),
            _ => count,
        };
        Ok(Layout {
            record,
            timing: Timing { band, step_s: 1.0 / rate_hz, count, averaged, is_periodic },
            grid_hz,
            decimation,
            guard: if is_one_period { 0 } else { (GUARD_WIDTHS * rate_hz / width_hz).ceil() as usize },
            first_point: (settling_s * rate_hz * decimation as f64).ceil() as i64,
            reach_hz,
        })
    }

    /// The envelope samples that a block gives.
    pub fn hop(&self) -> usize {
        BLOCK - 2 * self.guard
    }

    pub fn blocks(&self) -> usize {
        self.timing.count.div_ceil(self.hop())
    }

    pub fn block_points(&self) -> usize {
        BLOCK * self.decimation
    }

    /// The first point of a block, counted from the record's start. It may lie before that.
    pub fn block_start(&self, block: usize) -> i64 {
        self.first_point + ((block * self.hop()) as i64 - self.guard as i64) * self.decimation as i64
    }

    pub fn bin_hz(&self) -> f64 {
        1.0 / (self.timing.step_s * BLOCK as f64)
    }

    /// Points for each sample of the record.
    pub fn points_per_sample(&self) -> f64 {
        self.grid_hz.map_or(1.0, |grid_hz| grid_hz / self.record.sample_hz)
    }
}

/// The most of `count` samples that make whole periods, or all if not one fits.
fn whole_periods(count: usize, period: f64) -> usize {
    let periods = ((count as f64 + 0.5) / period).floor();
    if periods >= 1.0 && period >= 1.0 { ((periods * period).round() as usize).min(count) } else { count }
}
