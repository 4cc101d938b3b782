//! How long the plug's pins stay live once it is pulled: t = R·C·ln(V_peak / V_safe).

use super::installation::capacitance;
use super::{Check, CheckReason, Installation};
use serde::Serialize;
use std::f64::consts::SQRT_2;

/// A part's conductance at this frequency is that of its bleeder alone.
const NEARLY_DC_HZ: f64 = 1e-6;
/// Less than this is rounding, not a resistor.
const LEAST_SIEMENS: f64 = 1e-11;

#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Discharge {
    pub capacitance_f: f64,
    pub bleeder_ohm: Option<f64>,
    /// To fall to `safe_v`; null with no bleeder.
    pub time_s: Option<f64>,
    pub safe_v: f64,
    pub allowed_s: f64,
    /// The largest bleeder that is quick enough.
    pub needed_ohm: f64,
}

impl Discharge {
    /// What a plug's pins may still hold when the time is up.
    pub const SAFE_V: f64 = 60.0;

    pub fn check(installation: &Installation) -> Check<Self> {
        let supply = installation.supply();
        let Some(volts) = installation.highest_v() else { return Check::not_judged(CheckReason::NeedsVoltage) };
        let peak_v = if supply.is_dc() { volts } else { volts * SQRT_2 };
        if peak_v <= Self::SAFE_V {
            return Check::met_because(CheckReason::SafeVoltage);
        }
        let Some(circuit) = installation.circuit else { return Check::not_judged(CheckReason::NeedsCircuit) };
        let converter_f = installation.converter_parts().map(|parts| capacitance(&parts.capacitor));
        let capacitance_f = circuit.x_parts().map(capacitance).sum::<f64>() + converter_f.unwrap_or(0.0);
        if capacitance_f <= 0.0 {
            return Check::met_because(CheckReason::NoCapacitor);
        }

        let conductances = circuit.x_parts().map(|part| part.at(NEARLY_DC_HZ).inv().re);
        let in_circuit: f64 = conductances.filter(|&siemens| siemens > LEAST_SIEMENS).sum();
        let siemens = in_circuit + installation.ratings.bleeder_ohm.map_or(0.0, f64::recip);
        let bleeder_ohm = (siemens > 0.0).then(|| siemens.recip());
        let seconds_per_ohm = capacitance_f * (peak_v / Self::SAFE_V).ln();
        let figures = Self {
            capacitance_f,
            bleeder_ohm,
            time_s: bleeder_ohm.map(|ohm| ohm * seconds_per_ohm),
            safe_v: Self::SAFE_V,
            allowed_s: supply.discharge_s,
            needed_ohm: supply.discharge_s / seconds_per_ohm,
        };
        match figures.time_s {
            None => Check::not_judged(CheckReason::NeedsBleeder).with(figures),
            Some(time_s) if time_s <= figures.allowed_s && converter_f.is_none() => {
                Check::not_judged(CheckReason::NeedsConverterCapacitance).with(figures)
            }
            Some(time_s) => Check::judged(time_s <= figures.allowed_s, figures),
        }
    }
}
