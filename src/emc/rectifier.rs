//! A bridge and a bulk capacitor, between the mains and a converter.

use super::mains_envelope::{MainsEnvelope, STEADY};
use crate::network::PerMode;
use filterfit_receiver::{Band, Readings};
use serde::Serialize;
use std::f64::consts::{PI, SQRT_2};

/// The current comes in short pulses. Such inputs have 0.4 to 0.6, and the more on the low mains that decides a rating.
pub const RECTIFIER_POWER_FACTOR: f64 = 0.5;
/// Peak over RMS, of half-sine pulses at the crest of the mains that have that power factor.
pub const RECTIFIER_CREST_FACTOR: f64 = 4.0 * SQRT_2 / (PI * RECTIFIER_POWER_FACTOR);
/// The share of the time in which the capacitor alone feeds the converter.
const DISCHARGING_SHARE: f64 = 0.8;
/// A bridge that is off is some 100 pF. By here that resonates with a filter's inductance, and blocks nothing.
const BRIDGE_BLOCKS_BELOW_HZ: f64 = 1e6;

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
        SQRT_2 * self.mains_v * (1.0 + self.valley_share(bulk_farad)) / 2.0
    }

    fn valley_share(&self, bulk_farad: f64) -> f64 {
        (1.0 - self.least_farad() / bulk_farad).max(0.0).sqrt()
    }

    /// On a stiff supply it conducts from the valley until just after the crest. A resistance alone would take the
    /// second angle, and the cubes of the two about add.
    ///
    /// ```text
    /// α_C = acos(V_valley/V_peak) + asin(2·P / (ω·C·V_peak²)) / 2        α_R³ = 12·π·R·P / V_peak²
    /// ```
    pub fn bridge(&self, bulk_farad: f64, series_ohm: f64) -> Bridge {
        let siemens = self.watts / (2.0 * self.mains_v * self.mains_v);
        let after_crest = (siemens / (PI * self.mains_hz * bulk_farad)).min(1.0).asin() / 2.0;
        let by_capacitor = self.valley_share(bulk_farad).acos() + after_crest;
        let angle = (by_capacitor.powi(3) + 12.0 * PI * series_ohm * siemens).cbrt();
        Bridge { mains_hz: self.mains_hz, conducting: (angle / PI).min(1.0) }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
pub struct Bridge {
    pub mains_hz: f64,
    /// As a share of the time.
    pub conducting: f64,
}

impl Bridge {
    /// Of noise that gets out only while it conducts.
    pub(super) fn read(&self, band: Band) -> Readings {
        MainsEnvelope::burst(self.mains_hz, self.conducting).read(band)
    }

    /// What the detectors read of DM, as shares of `conducting_v`. `burst` gives `read`, where that is needed.
    ///
    /// While the bridge is off, some DM passes its capacitance. The CM current then keeps one diode on, and so flows in
    /// one line alone, which makes as much DM as there is CM.
    pub(super) fn dm_shares(
        &self,
        hz: f64,
        conducting_v: PerMode<f64>,
        burst: &mut dyn FnMut() -> Readings,
    ) -> Readings {
        let while_off = (hz / BRIDGE_BLOCKS_BELOW_HZ).powi(2) + conducting_v.cm / conducting_v.dm;
        if while_off.is_nan() || while_off >= 1.0 {
            return STEADY;
        }
        let with_bursts = |share: f64| while_off + (1.0 - while_off) * share;
        let burst = burst();
        Readings { peak: 1.0, quasi_peak: with_bursts(burst.quasi_peak), average: with_bursts(burst.average) }
    }
}
