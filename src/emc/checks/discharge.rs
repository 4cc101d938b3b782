//! How long the plug's pins stay live once it is pulled: t = R·C·ln(V_peak / V_safe).
//!
//! Of three phases, R and C are those between two lines, and the bleeder is three resistors in star.

use super::installation::capacitance;
use super::{Check, CheckReason, Installation};
use crate::emc::families::BULK_ABOVE_F;
use crate::emc::{Circuit, Member, Ratings, Stage};
use crate::network::{Conductors, Impedance, Mode};
use serde::Serialize;
use std::f64::consts::SQRT_2;

/// A part's conductance at this frequency is that of its bleeder alone.
const NEARLY_DC_HZ: f64 = 1e-6;
/// Less than this is rounding, not a resistor.
const LEAST_SIEMENS: f64 = 1e-11;
const ROUNDING: f64 = 1e-3;

#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Discharge {
    /// Between two lines.
    pub capacitance_f: f64,
    /// Of three phases, each of three in star, as is `needed_ohm`.
    pub bleeder_ohm: Option<f64>,
    /// To fall to `safe_v`; null with no bleeder.
    pub time_s: Option<f64>,
    pub safe_v: f64,
    pub allowed_s: f64,
    /// The largest bleeder that is quick enough.
    pub needed_ohm: f64,
    /// What one such resistor dissipates.
    pub needed_w: f64,
    /// The converter's bulk capacitor, which its bridge keeps from the plug.
    pub behind_bridge_f: Option<f64>,
}

impl Discharge {
    pub fn check(installation: &Installation) -> Check<Self> {
        let supply = installation.supply();
        let is_dc = installation.equipment.is_on_dc();
        let rule = installation.equipment.setup.plug_rule();
        let Some(volts) = installation.highest_v() else { return Check::not_judged(CheckReason::NeedsVoltage) };
        let peak_v = if is_dc { volts } else { volts * SQRT_2 };
        if peak_v <= rule.volts {
            return Check::met_because(CheckReason::SafeVoltage);
        }
        // The usual rules are for mains plugs.
        if is_dc && supply.discharge_s.is_none() && supply.discharge_v.is_none() {
            return Check::not_judged(CheckReason::DcSupply);
        }
        if installation.members.iter().any(|member| member.circuit.is_none()) {
            return Check::not_judged(CheckReason::NeedsCircuit);
        }
        let circuits: Option<Vec<&Circuit>> = installation.members.iter().map(Member::circuit_for_x).collect();
        let Some(circuits) = circuits else { return Check::not_judged(CheckReason::NeedsEveryPart) };
        let conductors = installation.equipment.conductors();
        let stages = circuits.iter().flat_map(|circuit| &circuit.stages);
        let parts: Vec<(&Impedance, f64)> = stages.filter_map(|stage| between_pins(stage, conductors)).collect();
        let input_f = installation.converter_parts().map(|parts| capacitance(&parts.capacitor));
        // An electrolytic cannot stand on AC. A film capacitor could be on either side of the bridge, and so counts.
        let is_by_nameplate = installation.has_rectifier();
        let behind_bridge_f =
            input_f.filter(|&farad| (is_by_nameplate || farad > BULK_ABOVE_F * (1.0 + ROUNDING)) && !is_dc);
        let converter_f = if behind_bridge_f.is_some() { Some(0.0) } else { input_f };
        let capacitance_f =
            parts.iter().map(|&(part, share)| capacitance(part) * share).sum::<f64>() + converter_f.unwrap_or(0.0);
        if capacitance_f <= 0.0 {
            return match converter_f {
                Some(_) => Check::met_because(CheckReason::NoCapacitor),
                None => Check::not_judged(CheckReason::NeedsConverterCapacitance),
            };
        }

        let conductances = parts.iter().map(|&(part, share)| part.at(NEARLY_DC_HZ).inv().re * share);
        let in_circuit: f64 = conductances.filter(|&siemens| siemens > LEAST_SIEMENS).sum();
        let bleeders_in_series = conductors.per_phase_ohm();
        let siemens =
            in_circuit * bleeders_in_series + Ratings::of_all(installation.members).bleeder_ohm.map_or(0.0, f64::recip);
        let bleeder_ohm = (siemens > 0.0).then(|| siemens.recip());
        let seconds_per_ohm = bleeders_in_series * capacitance_f * (peak_v / rule.volts).ln();
        let needed_ohm = rule.seconds / seconds_per_ohm;
        let figures = Self {
            capacitance_f,
            bleeder_ohm,
            time_s: bleeder_ohm.map(|ohm| ohm * seconds_per_ohm),
            safe_v: rule.volts,
            allowed_s: rule.seconds,
            needed_ohm,
            needed_w: conductors.phase_v(volts).powi(2) / needed_ohm,
            behind_bridge_f,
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

/// A stage's part, and the share of its admittance that stands between two lines. The Y capacitors of a single phase
/// are too small to count.
fn between_pins(stage: &Stage, conductors: Conductors) -> Option<(&Impedance, f64)> {
    let in_star = conductors.per_line_ohm(Mode::Dm).recip();
    match stage {
        Stage::X(part) => Some((part, conductors.x_per_loop())),
        Stage::Star(star) => Some((&star.x, in_star)),
        Stage::Y(pair) if conductors == Conductors::Three => Some((&pair.line, in_star)),
        _ => None,
    }
}
