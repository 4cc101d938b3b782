//! The current that flows to earth at mains frequency: I = 2π·f·V·C. Of three phases, that in normal use is held
//! against the budget, and that with two phases open is given beside it.

use super::earth_paths::{EarthPaths, Toleranced, ZERO_SEQUENCE, converter_share};
use super::installation::capacitance;
use super::{Check, CheckReason, Extremes, Installation};
use crate::emc::{Circuit, Member};
use crate::network::Conductors;
use serde::Serialize;
use std::f64::consts::TAU;

/// The touch current allowed for stationary class I equipment, the most lenient of the usual budgets.
pub const USUAL_MOST_A: f64 = 3.5e-3;
const HIGHEST_MAINS_HZ: f64 = 60.0;

#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Leakage {
    /// With any tolerances at their worst. Of three phases, in normal use.
    pub total_a: f64,
    /// The same at nominal values. Of three phases, that is from the supply's unbalance alone.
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
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(test, ts(optional))]
    pub three_phase: Option<ThreePhaseLeakage>,
    /// Some Y capacitor has no tolerance, and so counts at its nominal value even in `total_a`.
    #[serde(skip)]
    #[cfg_attr(test, ts(skip))]
    pub has_nominal_y: bool,
    #[serde(skip)]
    #[cfg_attr(test, ts(skip))]
    pub conductors: Conductors,
}

/// The currents are null where some of the filter's capacitors to earth are not known. No budget applies to them.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct ThreePhaseLeakage {
    /// With two phases open: the filter's and the converter's, at the top of the tolerances.
    pub open_phases_a: Option<f64>,
    /// The same of the filter with no load, at nominal values.
    pub open_phases_filter_alone_a: Option<f64>,
    /// Some capacitor has no tolerance, and is given a typical one.
    pub has_typical_tolerance: bool,
}

impl Leakage {
    pub fn check(nominal: &Installation, extremes: Option<&Extremes>) -> Check<Self> {
        if nominal.equipment.is_on_dc() {
            return Check::not_judged(CheckReason::DcSupply);
        }
        let exact = Extremes { at_most: Installation { ..*nominal }, at_least: nominal.members };
        let extremes = extremes.unwrap_or(&exact);
        let figures = match nominal.equipment.conductors() {
            Conductors::Two => Self::of_one_phase(nominal, &extremes.at_most),
            Conductors::Three => Self::of_three_phases(nominal, extremes),
        };
        let Some(figures) = figures else { return Check::not_judged(CheckReason::NeedsCircuitOrLeakage) };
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

    /// For capacitance from a live line to earth.
    pub fn amperes_per_farad(&self) -> f64 {
        self.conductors.phase_v(self.supply_v) * TAU * self.supply_hz
    }

    pub fn is_too_much(&self) -> bool {
        self.total_a > self.allowed_a
    }

    /// With two phases open, where that is over what is allowed in normal use, or could be.
    pub fn is_large_with_open_phases(&self) -> bool {
        let most_a = |figures: ThreePhaseLeakage| figures.open_phases_a.unwrap_or(self.total_a / ZERO_SEQUENCE);
        self.three_phase.is_some_and(|figures| most_a(figures) > self.allowed_a)
    }

    /// The supply and the budget, with no current yet.
    fn of_supply(installation: &Installation) -> Self {
        let supply = installation.supply();
        let known_v = installation.highest_v();
        let conductors = installation.equipment.conductors();
        let is_for_any_mains =
            known_v.is_none() || supply.is_dc() || !supply.is_hz_given && installation.has_universal_input();
        Self {
            total_a: 0.0,
            nominal_a: 0.0,
            filter_a: 0.0,
            converter_a: None,
            budget_a: supply.leakage_budget_a,
            allowed_a: supply.leakage_budget_a.unwrap_or(USUAL_MOST_A),
            supply_v: known_v.unwrap_or(highest_usual_mains_v(conductors)),
            supply_hz: if is_for_any_mains { supply.hz.max(HIGHEST_MAINS_HZ) } else { supply.hz },
            is_supply_assumed: known_v.is_none(),
            three_phase: None,
            has_nominal_y: false,
            conductors,
        }
    }

    /// `of_circuit` is the capacitance by which the circuit of the member at an index leaks, and `converter_share`
    /// the share of its own by which the converter does. `None` where nothing is known of the filter.
    fn of(
        installation: &Installation,
        of_circuit: &dyn Fn(usize, &Circuit) -> f64,
        converter_share: f64,
    ) -> Option<Self> {
        let supply = Self::of_supply(installation);
        let amperes_per_farad = supply.amperes_per_farad();
        let mut filter_a = installation.members.is_empty().then_some(0.0);
        for (index, member) in installation.members.iter().enumerate() {
            let calculated = circuit_to_earth(member).map(|circuit| of_circuit(index, circuit) * amperes_per_farad);
            if let Some(larger) = calculated.into_iter().chain(member.ratings.leakage_a).reduce(f64::max) {
                *filter_a.get_or_insert(0.0) += larger;
            }
        }
        let converter_a = installation.converter_earth_f().map(|farad| farad * converter_share * amperes_per_farad);
        let total_a = filter_a? + converter_a.unwrap_or(0.0);
        Some(Self { total_a, nominal_a: total_a, filter_a: filter_a?, converter_a, ..supply })
    }

    fn of_one_phase(nominal: &Installation, at_most: &Installation) -> Option<Self> {
        // Half of the converter's capacitance to earth is taken to be on each line.
        let on_live_line = |installation| Self::of(installation, &|_, circuit| y_capacitance(circuit), 0.5);
        let at_nominal = on_live_line(nominal)?;
        let mut each_y = y_farads(nominal).into_iter().zip(y_farads(at_most));
        let has_nominal_y = each_y.any(|(farad, at_most_f)| farad > 0.0 && at_most_f <= farad);
        Some(Self { nominal_a: at_nominal.total_a, has_nominal_y, ..on_live_line(at_most).unwrap_or(at_nominal) })
    }

    fn of_three_phases(nominal: &Installation, Extremes { at_most, at_least }: &Extremes) -> Option<Self> {
        let hz = Self::of_supply(nominal).supply_hz;
        let mut each = vec![EarthPaths::default(); nominal.members.len()];
        let mut whole = EarthPaths::default();
        for (index, member) in nominal.members.iter().enumerate() {
            let Some(circuit) = member.circuit.as_deref() else { continue };
            let [low, high] =
                [at_least, at_most.members].map(|members| members[index].circuit.as_deref().unwrap_or(circuit));
            for paths in [&mut each[index], &mut whole] {
                paths.add(Toleranced { low, nominal: circuit, high }, hz);
            }
        }
        let balanced = Self::of(nominal, &|index, _| ZERO_SEQUENCE * each[index].nominal_joined_f(), ZERO_SEQUENCE)?;
        let normal = Self::of(at_most, &|index, _| each[index].normal_f, converter_share())?;
        // The converter joins the open lines to the live one, so the capacitors of all three conduct.
        let open = Self::of(at_most, &|index, _| each[index].joined_f, 1.0)?;
        let is_known = nominal.members.iter().all(Member::has_known_y);
        let three_phase = ThreePhaseLeakage {
            open_phases_a: is_known.then_some(open.total_a),
            open_phases_filter_alone_a: is_known.then(|| whole.one_line_live_f() * balanced.amperes_per_farad()),
            has_typical_tolerance: whole.has_typical_tolerance,
        };
        Some(Self { nominal_a: balanced.total_a, three_phase: Some(three_phase), ..normal })
    }
}

/// What an unknown supply is taken for: the usual mains that leaks most, and asks most of a part.
pub fn highest_usual_mains_v(conductors: Conductors) -> f64 {
    match conductors {
        Conductors::Two => 250.0,
        Conductors::Three => 480.0,
    }
}

/// With no value at all of a capacitor to earth, zero would be no figure.
fn circuit_to_earth(member: &Member) -> Option<&Circuit> {
    let has_some =
        |circuit: &Circuit| circuit.y_parts().next().is_some() || circuit.stars().any(|star| star.earth.is_some());
    member.circuit.as_deref().filter(|circuit| !member.open.lacks_y || has_some(circuit))
}

/// The capacitance from a live line to earth that leaks as much as the circuit does in normal use.
pub fn leaking_farad(circuit: Toleranced<&Circuit>, hz: f64) -> f64 {
    if circuit.nominal.conductors == Conductors::Two {
        return y_capacitance(circuit.high);
    }
    let mut paths = EarthPaths::default();
    paths.add(circuit, hz);
    paths.normal_f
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
fn y_capacitance(circuit: &Circuit) -> f64 {
    let on_line: f64 = circuit.y_parts().map(|pair| capacitance(pair.wires().line)).sum();
    let on_neutral: f64 = circuit.y_parts().map(|pair| capacitance(pair.wires().neutral)).sum();
    on_line.max(on_neutral)
}
