//! The current that flows to earth at mains frequency: I = 2π·f·V·C.

use super::installation::capacitance;
use super::{Check, CheckReason, Installation};
use crate::emc::Circuit;
use serde::Serialize;
use std::f64::consts::TAU;

#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Leakage {
    pub total_a: f64,
    pub filter_a: f64,
    /// Null for a measured converter, whose own leakage is not known.
    pub converter_a: Option<f64>,
    pub budget_a: Option<f64>,
}

impl Leakage {
    pub fn check(installation: &Installation) -> Check<Self> {
        let supply = installation.supply();
        if supply.is_dc() {
            return Check::not_judged(CheckReason::DcSupply);
        }
        let Some(volts) = installation.highest_v() else { return Check::not_judged(CheckReason::NeedsVoltage) };
        let amperes_per_farad = volts * TAU * supply.hz;
        let of_circuit = installation.circuit.map(|circuit| y_capacitance(circuit) * amperes_per_farad);
        let filter_a = match (of_circuit, installation.ratings.leakage_a) {
            (Some(calculated), Some(printed)) => calculated.max(printed),
            (Some(only), None) | (None, Some(only)) => only,
            (None, None) => return Check::not_judged(CheckReason::NeedsCircuitOrLeakage),
        };
        // Half of the converter's capacitance to earth is taken to be on each line.
        let converter_a = installation
            .converter_parts()
            .map(|parts| (capacitance(&parts.earth) + capacitance(&parts.heatsink)) / 2.0 * amperes_per_farad);
        let total_a = filter_a + converter_a.unwrap_or(0.0);
        let figures = Self { total_a, filter_a, converter_a, budget_a: supply.leakage_budget_a };
        match supply.leakage_budget_a {
            Some(budget_a) => Check::judged(total_a <= budget_a, figures),
            None => Check::not_judged(CheckReason::NeedsBudget).with(figures),
        }
    }
}

/// With neutral at earth potential only the live line's capacitors conduct, and a plug may go in either way round.
fn y_capacitance(circuit: &Circuit) -> f64 {
    let on_line: f64 = circuit.y_parts().map(|pair| capacitance(pair.wires().line)).sum();
    let on_neutral: f64 = circuit.y_parts().map(|pair| capacitance(pair.wires().neutral)).sum();
    on_line.max(on_neutral)
}
