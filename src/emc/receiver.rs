//! The measuring receiver of CISPR 16-1-1, and what it reads of steady harmonics.

use filterfit_receiver::{Band, Readings};
use serde::Serialize;

/// Each is a point of every curve, and a term of every trial.
pub const MAX_HARMONICS: usize = 200_000;
/// A null in a spectrum stands at −180 dBµV rather than at minus infinity.
pub(super) const FLOOR_V: f64 = 1e-15;
/// Where harmonics sweep, the receiver is tuned in steps of this ratio. A steep filter changes by 0.5 dB over it.
pub(super) const SWEEP_STEP: f64 = 1.015;
const ROUNDING: f64 = 1e-12;

/// In the order of their readings: no signal reads higher on an earlier one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "kebab-case")]
pub enum Detector {
    Average,
    QuasiPeak,
    Peak,
}

impl Detector {
    pub const ALL: [Self; 3] = [Self::Average, Self::QuasiPeak, Self::Peak];

    pub fn key(self) -> &'static str {
        match self {
            Self::Average => "average",
            Self::QuasiPeak => "quasi-peak",
            Self::Peak => "peak",
        }
    }

    pub fn reading(self, readings: Readings) -> f64 {
        match self {
            Self::Average => readings.average,
            Self::QuasiPeak => readings.quasi_peak,
            Self::Peak => readings.peak,
        }
    }
}

/// The width at 6 dB, in bands A, B and C/D.
pub fn receiver_bandwidth_hz(hz: f64) -> f64 {
    Band::of(hz).bandwidth_hz()
}

/// The IF filter's response to a signal that is off tune: a Gaussian, 6 dB down at half the bandwidth.
pub fn skirt_gain(detuning_hz: f64, bandwidth_hz: f64) -> f64 {
    (-(2.0 * detuning_hz / bandwidth_hz).powi(2)).exp2()
}

/// How far off tune a signal is still heard. The skirt is 60 dB down there, and a real one falls no further.
pub fn skirt_reach_hz(bandwidth_hz: f64) -> f64 {
    1.58 * bandwidth_hz
}

/// One that rounding puts a hair above `top_hz` still counts.
pub fn harmonic_count(switching_hz: f64, top_hz: f64) -> usize {
    (top_hz / switching_hz * (1.0 + ROUNDING)).floor() as usize
}

/// From the first, up to those that a receiver tuned to `top_hz` still hears.
pub fn harmonics(switching_hz: f64, top_hz: f64) -> Vec<f64> {
    let count = harmonic_count(switching_hz, top_hz + skirt_reach_hz(receiver_bandwidth_hz(top_hz)));
    let snapped = |hz: f64| if (hz / top_hz - 1.0).abs() <= ROUNDING { top_hz } else { hz };
    (1..=count).map(|order| snapped(order as f64 * switching_hz)).collect()
}

/// What the receiver reads when tuned to each of `harmonics`: its neighbours within one bandwidth add as voltages.
pub fn harmonic_readings(frequency_hz: &[f64], volts: &[f64]) -> Vec<f64> {
    let mut readings = Vec::with_capacity(volts.len());
    for (index, &hz) in frequency_hz.iter().enumerate() {
        let heard = (receiver_bandwidth_hz(hz) / frequency_hz[0]).ceil() as usize;
        let neighbours = index.saturating_sub((heard - 1) / 2)..(index + heard / 2 + 1).min(volts.len());
        readings.push(volts[neighbours].iter().map(|level| level + FLOOR_V).sum());
    }
    readings
}
