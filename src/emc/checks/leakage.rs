//! The current that flows to earth at mains frequency: I = 2π·f·V·C.

use super::installation::capacitance;
use super::{Check, CheckReason, Installation};
use crate::emc::{Circuit, Member};
use serde::Serialize;
use std::f64::consts::TAU;

/// The touch current allowed for stationary class I equipment, the most lenient of the usual budgets.
pub const USUAL_MOST_A: f64 = 3.5e-3;
/// An unknown supply is taken for the single-phase mains that leaks most.
const HIGHEST_MAINS_V: f64 = 250.0;
const HIGHEST_MAINS_HZ: f64 = 60.0;

#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Leakage {
    /// With any tolerances at their worst.
    pub total_a: f64,
    /// The same at nominal values.
    pub nominal_a: f64,
    pub filter_a: f64,
    /// Null for a measured converter whose CM impedance is not given.
    pub converter_a: Option<f64>,
    pub budget_a: Option<f64>,
    /// The budget, or 3.5 mA without one.
    pub allowed_a: f64,
    /// What it was worked out at: the highest mains, if the supply's voltage is not given.
    pub supply_v: f64,
    pub supply_hz: f64,
    pub is_supply_assumed: bool,
    /// Some Y capacitor has no tolerance, and so counts at its nominal value even in `total_a`.
    #[serde(skip)]
    #[cfg_attr(test, ts(skip))]
    pub has_nominal_y: bool,
}

impl Leakage {
    pub fn check(nominal: &Installation, at_most: Option<&Installation>) -> Check<Self> {
        if nominal.equipment.is_on_dc() {
            return Check::not_judged(CheckReason::DcSupply);
        }
        let Some(mut figures) = Self::of(nominal) else { return Check::not_judged(CheckReason::NeedsCircuitOrLeakage) };
        if let Some(highest) = at_most.and_then(Self::of) {
            figures = Self { nominal_a: figures.total_a, ..highest };
        }
        let mut each_y = y_farads(nominal).into_iter().zip(y_farads(at_most.unwrap_or(nominal)));
        figures.has_nominal_y = each_y.any(|(farad, at_most_f)| farad > 0.0 && at_most_f <= farad);
        if !figures.is_too_much() && !nominal.members.iter().all(is_fully_known) {
            Check::not_judged(CheckReason::NeedsEveryPart).with(figures)
        } else if figures.is_supply_assumed {
            Check::not_judged(CheckReason::NeedsVoltage).with(figures)
        } else if figures.budget_a.is_none() && !figures.is_too_much() {
            // Many products are allowed far less.
            Check::not_judged(CheckReason::NeedsBudget).with(figures)
        } else {
            Check::judged(!figures.is_too_much(), figures)
        }
    }

    /// For capacitance from one line to earth.
    pub fn amperes_per_farad(&self) -> f64 {
        TAU * self.supply_hz * self.supply_v
    }

    pub fn is_too_much(&self) -> bool {
        self.total_a > self.allowed_a
    }

    fn of(installation: &Installation) -> Option<Self> {
        let supply = installation.supply();
        let known_v = installation.highest_v();
        let supply_v = known_v.unwrap_or(HIGHEST_MAINS_V);
        let is_for_any_mains =
            known_v.is_none() || supply.is_dc() || !supply.is_hz_given && installation.has_universal_input();
        let supply_hz = if is_for_any_mains { supply.hz.max(HIGHEST_MAINS_HZ) } else { supply.hz };
        let amperes_per_farad = supply_v * TAU * supply_hz;
        let known_a: Vec<f64> =
            installation.members.iter().filter_map(|member| leakage_a(member, amperes_per_farad)).collect();
        if known_a.is_empty() && !installation.members.is_empty() {
            return None;
        }
        let filter_a = known_a.iter().fold(0.0, |sum, amperes| sum + amperes);
        // Half of the converter's capacitance to earth is taken to be on each line.
        let converter_a = installation.converter_earth_f().map(|farad| farad / 2.0 * amperes_per_farad);
        let total_a = filter_a + converter_a.unwrap_or(0.0);
        Some(Self {
            total_a,
            nominal_a: total_a,
            filter_a,
            converter_a,
            budget_a: supply.leakage_budget_a,
            allowed_a: supply.leakage_budget_a.unwrap_or(USUAL_MOST_A),
            supply_v,
            supply_hz,
            is_supply_assumed: known_v.is_none(),
            has_nominal_y: false,
        })
    }
}

/// As far as it is known.
fn leakage_a(member: &Member, amperes_per_farad: f64) -> Option<f64> {
    // With no Y capacitor's value at all, zero would be no figure.
    let circuit =
        member.circuit.as_deref().filter(|circuit| !member.open.lacks_y || circuit.y_parts().next().is_some());
    let of_circuit = circuit.map(|circuit| y_capacitance(circuit) * amperes_per_farad);
    match (of_circuit, member.ratings.leakage_a) {
        (Some(calculated), Some(printed)) => Some(calculated.max(printed)),
        (calculated, printed) => calculated.or(printed),
    }
}

/// Of every Y capacitor, in both lines.
fn y_farads(installation: &Installation) -> Vec<f64> {
    let mut farads = Vec::new();
    for circuit in installation.members.iter().flat_map(|member| &member.circuit) {
        for pair in circuit.y_parts() {
            farads.extend([capacitance(pair.wires().line), capacitance(pair.wires().neutral)]);
        }
    }
    farads
}

fn is_fully_known(member: &Member) -> bool {
    member.ratings.leakage_a.is_some() || member.has_known_y()
}

/// With neutral at earth potential only the live line's capacitors conduct, and a plug may go in either way round.
pub fn y_capacitance(circuit: &Circuit) -> f64 {
    let on_line: f64 = circuit.y_parts().map(|pair| capacitance(pair.wires().line)).sum();
    let on_neutral: f64 = circuit.y_parts().map(|pair| capacitance(pair.wires().neutral)).sum();
    on_line.max(on_neutral)
}
