//! A bridge and a bulk capacitor, between the mains and a converter.

use std::f64::consts::{PI, SQRT_2};

/// The current comes in short pulses. Such inputs have 0.4 to 0.6, and the more on the low mains that decides a rating.
pub const RECTIFIER_POWER_FACTOR: f64 = 0.5;
/// Peak over RMS, of half-sine pulses at the crest of the mains that have that power factor.
pub const RECTIFIER_CREST_FACTOR: f64 = 4.0 * SQRT_2 / (PI * RECTIFIER_POWER_FACTOR);
/// The share of the time in which the capacitor alone feeds the converter.
const DISCHARGING_SHARE: f64 = 0.8;

#[derive(Clone, Copy, Debug)]
pub struct Rectifier {
    pub mains_v: f64,
    pub mains_hz: f64,
    pub watts: f64,
}

impl Rectifier {
    /// A smaller capacitor is empty before the next half cycle.
    pub fn least_farad(&self) -> f64 {
        self.watts * DISCHARGING_SHARE / (self.mains_hz * 2.0 * self.mains_v * self.mains_v)
    }

    /// Halfway from the valley to the peak, which is where the bridge conducts and the noise gets out.
    ///
    /// ```text
    /// V_valley² = V_peak² − 0.8·P / (f·C)
    /// ```
    pub fn bus_v(&self, bulk_farad: f64) -> f64 {
        let valley_share = (1.0 - self.least_farad() / bulk_farad).max(0.0).sqrt();
        SQRT_2 * self.mains_v * (1.0 + valley_share) / 2.0
    }
}
