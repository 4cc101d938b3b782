//! Noise whose level follows the mains, and what the detectors read of it.

use filterfit_receiver::{Band, Readings, read_envelope};
use std::f64::consts::PI;

/// What each detector reads of a level that never changes.
pub const STEADY: Readings = Readings { peak: 1.0, quasi_peak: 1.0, average: 1.0 };

/// Enough for an envelope with 30 lobes, to 0.1 dB.
const STEPS: usize = 128;

/// No mains is slower than a railway's, and the receiver's work grows with the period.
const SLOWEST_MAINS_HZ: f64 = 16.0;

/// The magnitude of one carrier group over half of a mains cycle, after which it repeats.
///
/// The receiver follows it while the group's sidebands fit within its bandwidth. Of a wider group it reads less.
#[derive(Clone, Debug)]
pub struct MainsEnvelope {
    mains_hz: f64,
    levels: Vec<f64>,
}

impl MainsEnvelope {
    /// `level` is given the mains angle, from 0 to π.
    pub fn new(mains_hz: f64, level: &dyn Fn(f64) -> f64) -> Self {
        let at_step = |step: usize| level(PI * (step as f64 + 0.5) / STEPS as f64).abs();
        Self { mains_hz, levels: (0..STEPS).map(at_step).collect() }
    }

    /// 1 for this share of the time, and 0 for the rest.
    pub fn burst(mains_hz: f64, share: f64) -> Self {
        let at_step = |step: usize| (share * STEPS as f64 - step as f64).clamp(0.0, 1.0);
        Self { mains_hz, levels: (0..STEPS).map(at_step).collect() }
    }

    pub fn read(&self, band: Band) -> Readings {
        read_envelope(band, &self.levels, 0.5 / self.mains_hz.max(SLOWEST_MAINS_HZ))
    }
}

/// Joins two sets of readings, detector by detector.
pub(super) fn each_detector(one: Readings, other: Readings, join: fn(f64, f64) -> f64) -> Readings {
    Readings {
        peak: join(one.peak, other.peak),
        quasi_peak: join(one.quasi_peak, other.quasi_peak),
        average: join(one.average, other.average),
    }
}

pub(super) fn scaled(readings: Readings, factor: f64) -> Readings {
    Readings {
        peak: readings.peak * factor,
        quasi_peak: readings.quasi_peak * factor,
        average: readings.average * factor,
    }
}
