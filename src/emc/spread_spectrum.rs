//! A switching frequency that a triangle sweeps, so that each harmonic becomes a band.
//!
//! All of a band is given the highest reading that any tuning within it has. The forms here are upper estimates, and
//! docs/modulation.md says how far above an exact sweep they lie.

use super::mains_envelope::{each_detector, scaled};
use super::passage::{FRESNEL_RIPPLE, IMPULSE_WIDTH, Passage, Pulses, RANDOM_CREST, overlap, read_pulses};
use super::receiver::{skirt_gain, skirt_reach_hz};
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
/// Where many passages add by chance, their strongest line is about this far above their RMS.
const RANDOM_LINE: f64 = 2.0;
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

    /// Within the band of `order`, as shares of a steady harmonic. At most `near` harmonics are heard, each as loud.
    pub(super) fn within_band(&self, order: usize, near: usize, bandwidth_hz: f64, band: Band) -> Readings {
        let rate_hz = self.rate_hz.unwrap_or(self.fastest_rate_hz());
        let reach_hz = order as f64 * self.centre_hz * self.deviation;
        let passage = Passage::new(4.0 * reach_hz * rate_hz, bandwidth_hz);
        // At its low edge a band meets those below it, which are narrower.
        let harmonics = ((2.0 * reach_hz / self.band(1).low_hz).floor() + 1.0).min(near as f64);
        let crowding = IMPULSE_WIDTH * bandwidth_hz / self.band(1).low_hz;

        // No sweep reads higher than all of the edges in phase.
        let steady = overlap(crowding);
        let together = harmonics * rate_hz * passage.width_s;
        let in_phase = passage.merged_height() * overlap(together.max(crowding));
        let by_chance = RANDOM_CREST * passage.height * overlap(SQRT_2 * together).sqrt();
        let mut height = steady.min(in_phase).min(by_chance);

        // A band that is narrower than the filter is not swept out of it: this is the error function.
        let swept_out = (1.0 - (-16.0 * LN_2 / PI * (reach_hz / bandwidth_hz).powi(2)).exp()).sqrt();
        let ripple = 1.0 + (FRESNEL_RIPPLE - 1.0) * passage.quickness / (passage.quickness + 1.0);
        let by_area = 2.0 * rate_hz * passage.area_s() * swept_out * ripple * harmonics;
        // Passages that overlap add by their powers. The fewer lines the filter holds, the more that sum scatters.
        let lines = overlap(IMPULSE_WIDTH / SQRT_2 * bandwidth_hz / rate_hz);
        let crest = (FRESNEL_RIPPLE * (2.0 * harmonics).sqrt()).min(RANDOM_LINE);
        let by_power = (1.0 + (crest - 1.0) / lines.sqrt()) * (harmonics * lines * rate_hz / (2.0 * reach_hz)).sqrt();
        let mut mean = by_area.max(crowding).min(by_power).min(height);

        if self.rate_hz.is_none() {
            // The slowest sweep has the highest peak, and the fastest the highest mean.
            height = steady;
        } else if harmonics == 1.0 && crowding < 0.5 && reach_hz <= FEW_LINES * rate_hz {
            let of_lines = line_bounds(reach_hz / rate_hz, 0.0, bandwidth_hz / rate_hz);
            (height, mean) = (height.min(of_lines.height), mean.min(of_lines.mean));
        }
        read_pulses(&[Pulses { height, mean }], band)
    }

    /// The same, this far beyond an edge of the band: the IF filter's skirt, and the sidebands of the sweep's turns.
    pub(super) fn beyond_band(&self, order: usize, distance_hz: f64, bandwidth_hz: f64, band: Band) -> Readings {
        let within = self.within_band(order, 1, bandwidth_hz, band);
        let skirt = scaled(within, skirt_gain(distance_hz, bandwidth_hz));
        let sidebands = read_pulses(&[self.sidebands(order, distance_hz, bandwidth_hz)], band);
        let estimate = each_detector(within, each_detector(skirt, sidebands, |a, b| a + b), f64::min);
        let reach_hz = order as f64 * self.centre_hz * self.deviation;
        let Some(rate_hz) = self.rate_hz.filter(|rate_hz| reach_hz + distance_hz <= FEW_LINES * rate_hz) else {
            return estimate;
        };
        let of_lines = line_bounds(reach_hz / rate_hz, (reach_hz + distance_hz) / rate_hz, bandwidth_hz / rate_hz);
        each_detector(estimate, read_pulses(&[of_lines], band), f64::min)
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

/// The most that a band's lines can sum to, and their RMS, at the worst tuning that is at least `from` off its centre.
/// All three are in lines, which lie the sweep's rate apart.
fn line_bounds(reach: f64, from: f64, bandwidth: f64) -> Pulses {
    /// The lines further out that still count.
    const SPILL: usize = 3;
    let count = reach.max(from) as usize + SPILL + 1;
    let mut lines = vec![0.0; count];
    for step in 0..INTEGRATION_STEPS {
        let time = (step as f64 + 0.5) / (2 * INTEGRATION_STEPS) as f64;
        for (number, line) in lines.iter_mut().enumerate() {
            *line += (TAU * time * (reach * (1.0 - 2.0 * time) - number as f64)).cos() / INTEGRATION_STEPS as f64;
        }
    }
    let on_and_between_lines = ((2.0 * from) as usize + 1..2 * count).map(|halves| halves as f64 / 2.0);
    let mut most = Pulses { height: 0.0, mean: 0.0 };
    for tuning in on_and_between_lines.chain([from]) {
        let (mut sum, mut power) = (0.0, 0.0);
        for number in 1 - count as isize..count as isize {
            let detuning = (number as f64 - tuning).abs();
            if detuning <= skirt_reach_hz(bandwidth) {
                let heard = lines[number.unsigned_abs()].abs() * skirt_gain(detuning, bandwidth);
                sum += heard;
                power += heard * heard;
            }
        }
        most = Pulses { height: most.height.max(sum), mean: most.mean.max(power.sqrt()) };
    }
    most
}
