//! The three detectors' readings of an envelope that repeats.

use std::array;

use wide::f32x4;

use crate::band::{Band, ENVELOPE_RATE_WIDTHS};
use crate::lanes::{LANES, unit_for};
use crate::layout::Timing;
use crate::meter;
use crate::quasi_peak::{self, GROUP};

/// At four samples in 1/bandwidth, the sample nearest to a pulse's crest is at least this part of it.
const NEAR_CREST: f32 = 0.94;

/// A parabola has 8, and at this rate falls 0.1 dB short of a pulse's crest. This finds it to within 0.02 dB.
const CREST_DIVISOR: f32 = 6.5;

/// [`read_envelope`] divides long steps into no more than this many in all: a minute in band B.
const MOST_HELD_SAMPLES: usize = 1 << 21;

/// In RMS volts: a steady sine reads the same on all three.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Readings {
    pub peak: f64,
    pub quasi_peak: f64,
    pub average: f64,
}

/// The magnitudes of [`LANES`] envelopes. Each detector gives RMS volts.
pub struct Magnitudes {
    timing: Timing,
    samples: Vec<f32x4>,
    /// The highest sample of each [`GROUP`], and of all.
    group_tops: Vec<f32x4>,
    top: f32x4,
    unit_v: [f64; LANES],
}

impl Magnitudes {
    pub(crate) fn new(timing: Timing, samples: Vec<f32x4>, unit_v: [f64; LANES]) -> Magnitudes {
        let (groups, rest) = samples.as_chunks::<GROUP>();
        let highest = |group: &[f32x4]| group.iter().copied().fold(f32x4::ZERO, f32x4::fast_max);
        let mut group_tops = Vec::with_capacity(groups.len() + 1);
        group_tops.extend(groups.iter().map(|group| highest(group)));
        group_tops.extend((!rest.is_empty()).then(|| highest(rest)));
        Magnitudes { timing, top: highest(&group_tops), samples, group_tops, unit_v }
    }

    /// A crest between two samples is interpolated.
    pub fn peak(&self) -> [f64; LANES] {
        let (samples, near_top) = (&self.samples[..], self.top * NEAR_CREST);
        let mut peak = self.top;
        for (index, group_top) in self.group_tops.iter().enumerate() {
            if group_top.simd_gt(near_top).any() {
                let with_neighbours = (index * GROUP).saturating_sub(1)..samples.len().min((index + 1) * GROUP + 1);
                for three in samples[with_neighbours].windows(3) {
                    peak = peak.fast_max(crest(three[0], three[1], three[2]));
                }
            }
        }
        if let (true, &[first, second, .., last_but_one, last]) = (self.timing.is_periodic, samples) {
            peak = peak.fast_max(crest(last, first, second)).fast_max(crest(last_but_one, last, first));
        }
        self.in_volts(peak)
    }

    pub fn quasi_peak(&self) -> [f64; LANES] {
        self.in_volts(quasi_peak::read(&self.timing, &self.samples, &self.group_tops, self.top))
    }

    /// The CISPR average: the meter's highest swing.
    pub fn average(&self) -> [f64; LANES] {
        self.in_volts(meter::highest_swing(self.timing.band, &self.samples[..self.timing.averaged], self.timing.step_s))
    }

    pub fn readings(&self) -> [Readings; LANES] {
        let (peak, quasi_peak, average) = (self.peak(), self.quasi_peak(), self.average());
        array::from_fn(|lane| Readings { peak: peak[lane], quasi_peak: quasi_peak[lane], average: average[lane] })
    }

    fn in_volts(&self, levels: f32x4) -> [f64; LANES] {
        let levels = levels.to_array();
        array::from_fn(|lane| f64::from(levels[lane]) * self.unit_v[lane])
    }
}

/// The crest among three samples, or zero if the middle one is not the highest.
#[inline(always)]
fn crest(before: f32x4, at: f32x4, after: f32x4) -> f32x4 {
    let (rise, fall) = (at - before, at - after);
    let is_crest = rise.simd_gt(f32x4::ZERO) & fall.simd_ge(f32x4::ZERO);
    is_crest & (at + (rise - fall) * (rise - fall) / ((rise + fall) * CREST_DIVISOR))
}

/// The readings of one period of a real envelope, each of whose values holds for one even step.
pub fn read_envelope(band: Band, rms_volts: &[f64], period_s: f64) -> Readings {
    if rms_volts.iter().all(|volts| *volts == 0.0) {
        return Readings::default();
    }
    let peak = unit_for(rms_volts);
    let steps_wanted = period_s * ENVELOPE_RATE_WIDTHS * band.bandwidth_hz() / rms_volts.len() as f64;
    let repeats = (steps_wanted.ceil() as usize).min(MOST_HELD_SAMPLES / rms_volts.len()).max(1);
    let count = rms_volts.len() * repeats;
    let mut samples = Vec::with_capacity(count);
    for volts in rms_volts {
        samples.resize(samples.len() + repeats, f32x4::splat((volts.abs() / peak) as f32));
    }
    let timing = Timing { band, step_s: period_s / count as f64, count, averaged: count, is_periodic: true };
    let magnitudes = Magnitudes::new(timing, samples, [peak; LANES]);
    Readings { peak, quasi_peak: magnitudes.quasi_peak()[0], average: magnitudes.average()[0] }
}
