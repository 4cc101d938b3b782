//! A switching frequency that a triangle sweeps, so that each harmonic becomes a band.
//!
//! All of a band is given the highest reading that any tuning within it has. The forms here are upper estimates, and
//! docs/converters.md says how far above an exact sweep they lie.

use super::mains_envelope::{each_detector, scaled};
use super::passage::{FRESNEL_RIPPLE, IMPULSE_WIDTH, Passage, Pulses, overlap, read_pulses};
use super::receiver::skirt_gain;
use crate::network::Span;
use filterfit_receiver::{Band, Readings};
use serde::Serialize;
use std::f64::consts::{LN_2, PI, SQRT_2, TAU};
use std::ops::RangeInclusive;

/// Any slower, and the meter would follow the sweep.
pub const SLOWEST_SWEEP_HZ: f64 = 20.0;
/// Controllers sweep at up to about 30 kHz.
pub const FASTEST_SWEEP_HZ: f64 = 50e3;
/// With fewer switching periods to a sweep, the frequency is no triangle.
const FEWEST_PERIODS: f64 = 5.0;

/// Up to this many lines on each side of a band's centre, they are worked out one by one.
const FEW_LINES: f64 = 12.0;
/// Over half of the sweep's period.
const INTEGRATION_STEPS: usize = 32;
/// Where many passages add by chance, the strongest line is about this far above their RMS.
const RANDOM_CREST: f64 = 2.5;
/// The further turn of the sweep adds at most this much to the sidebands of the nearer.
const WITH_FURTHER_TURN: f64 = 1.5;
const ROUNDING: f64 = 1e-9;

#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
pub struct SpreadSpectrum {
    pub centre_hz: f64,
    /// To each side, as a share of the centre. It is above zero.
    pub deviation: f64,
    /// With `None`, each detector takes the rate at which it reads highest.
    pub rate_hz: Option<f64>,
}

impl SpreadSpectrum {
    pub fn fastest_rate_hz(&self) -> f64 {
        FASTEST_SWEEP_HZ.min(self.centre_hz / FEWEST_PERIODS)
    }

    pub fn band(&self, order: usize) -> Span {
        let middle_hz = order as f64 * self.centre_hz;
        Span::new(middle_hz * (1.0 - self.deviation), middle_hz * (1.0 + self.deviation))
    }

    /// The harmonics that sweep through `hz`. In a gap it is empty, and its ends are the two neighbours.
    pub(super) fn orders_at(&self, hz: f64) -> RangeInclusive<usize> {
        let Span { low_hz, high_hz } = self.band(1);
        (hz / high_hz * (1.0 - ROUNDING)).ceil() as usize..=(hz / low_hz * (1.0 + ROUNDING)).floor() as usize
    }

    /// Within the band of `order`, as shares of a steady harmonic. Its neighbours are taken to be as loud.
    pub(super) fn within_band(&self, order: usize, bandwidth_hz: f64, band: Band) -> Readings {
        let rate_hz = self.rate_hz.unwrap_or(self.fastest_rate_hz());
        let reach_hz = order as f64 * self.centre_hz * self.deviation;
        let passage = Passage::new(4.0 * reach_hz * rate_hz, bandwidth_hz);
        // At its low edge a band meets those below it, which are narrower.
        let harmonics = (2.0 * reach_hz / self.band(1).low_hz).floor() + 1.0;
        let crowding = IMPULSE_WIDTH * bandwidth_hz / self.band(1).low_hz;

        // No sweep reads higher than all of the edges in phase.
        let steady = overlap(crowding);
        let mut height = steady.min(passage.merged_height() * overlap(harmonics * rate_hz * passage.width_s));

        // A band that is narrower than the filter is not swept out of it: this is the error function.
        let swept_out = (1.0 - (-16.0 * LN_2 / PI * (reach_hz / bandwidth_hz).powi(2)).exp()).sqrt();
        let ripple = 1.0 + (FRESNEL_RIPPLE - 1.0) * passage.quickness / (passage.quickness + 1.0);
        let by_area = 2.0 * rate_hz * passage.area_s() * swept_out * ripple * harmonics;
        // Passages that overlap add by their powers. The fewer lines the filter holds, the more that sum scatters.
        let lines = overlap(IMPULSE_WIDTH / SQRT_2 * bandwidth_hz / rate_hz);
        let crest = (FRESNEL_RIPPLE * (2.0 * harmonics).sqrt()).min(RANDOM_CREST);
        let by_power = (1.0 + (crest - 1.0) / lines.sqrt()) * (harmonics * lines * rate_hz / (2.0 * reach_hz)).sqrt();
        let mut mean = by_area.max(crowding).min(by_power).min(height);

        if self.rate_hz.is_none() {
            // The slowest sweep has the highest peak, and the fastest the highest mean.
            height = steady;
        } else if harmonics == 1.0 && crowding < 0.5 && reach_hz <= FEW_LINES * rate_hz {
            let of_lines = line_bounds(reach_hz / rate_hz, rate_hz, bandwidth_hz);
            (height, mean) = (height.min(of_lines.height), mean.min(of_lines.mean));
        }
        read_pulses(&[Pulses { height, mean }], band)
    }

    /// The same, this far beyond an edge of the band: the IF filter's skirt, and the sidebands of the sweep's turns.
    pub(super) fn beyond_band(&self, order: usize, distance_hz: f64, bandwidth_hz: f64, band: Band) -> Readings {
        let within = self.within_band(order, bandwidth_hz, band);
        let skirt = scaled(within, skirt_gain(distance_hz, bandwidth_hz));
        let sidebands = read_pulses(&[self.sidebands(order, distance_hz, bandwidth_hz)], band);
        each_detector(within, each_detector(skirt, sidebands, |a, b| a + b), f64::min)
    }

    /// Each turn is heard as an impulse of area √(2/k)·g(x·√(2/k)), with g Fresnel's auxiliary function.
    pub(super) fn sidebands(&self, order: usize, distance_hz: f64, bandwidth_hz: f64) -> Pulses {
        let rate_hz = self.rate_hz.unwrap_or(self.fastest_rate_hz());
        let scale_s = (2.0 * order as f64 * self.centre_hz * self.deviation * rate_hz).sqrt().recip();
        // The filter hears the sidebands that lie nearer to the band, too.
        let z = (distance_hz - bandwidth_hz / 2.0).max(0.0) * scale_s;
        // Abramowitz and Stegun's rational form, 7.3.33, which is too high far out.
        let mean = WITH_FURTHER_TURN * rate_hz * scale_s / (2.0 + z * (4.142 + z * (3.492 + z * 6.67)));
        Pulses { height: mean * overlap(IMPULSE_WIDTH * bandwidth_hz / rate_hz), mean }
    }

    /// Of noise that follows the mains and is swept as well, from the readings of each alone.
    pub(super) fn with_mains(&self, swept: Readings, over_mains: Readings, mains_hz: f64) -> Readings {
        // A slow sweep may keep step with the mains, and pass by just when the noise is loud.
        let in_step = over_mains.peak * 2.0 * mains_hz / self.rate_hz.unwrap_or(SLOWEST_SWEEP_HZ);
        let while_passing = (over_mains.average + in_step).min(over_mains.peak);
        Readings {
            peak: swept.peak * over_mains.peak,
            quasi_peak: (swept.quasi_peak * over_mains.peak).min(swept.peak * over_mains.quasi_peak),
            average: (swept.average * while_passing).min(swept.peak * over_mains.average),
        }
    }
}

/// Of a band with `reach` lines to each side: the most that they can sum to, and their RMS, at the worst tuning.
fn line_bounds(reach: f64, rate_hz: f64, bandwidth_hz: f64) -> Pulses {
    /// The lines beyond the band's edge that still count.
    const SPILL: usize = 3;
    let count = reach as usize + SPILL + 1;
    let mut lines = vec![0.0; count];
    for step in 0..INTEGRATION_STEPS {
        let time = (step as f64 + 0.5) / (2 * INTEGRATION_STEPS) as f64;
        for (number, line) in lines.iter_mut().enumerate() {
            *line += (TAU * time * (reach * (1.0 - 2.0 * time) - number as f64)).cos() / INTEGRATION_STEPS as f64;
        }
    }
    // Tunings lie on the lines, and halfway between them.
    let gains: Vec<f64> = (0..4 * count).map(|halves| skirt_gain(halves as f64 * rate_hz / 2.0, bandwidth_hz)).collect();
    let mut most = Pulses { height: 0.0, mean: 0.0 };
    for tuning in 0..2 * count {
        let (mut sum, mut power) = (0.0, 0.0);
        for number in 1 - count as isize..count as isize {
            let heard = lines[number.unsigned_abs()].abs() * gains[(2 * number).abs_diff(tuning as isize)];
            sum += heard;
            power += heard * heard;
        }
        most = Pulses { height: most.height.max(sum), mean: most.mean.max(power.sqrt()) };
    }
    most
}
