//! A filter between its supply and its converter, as the checks see it.

use crate::emc::{
    Converter, Equipment, EquipmentKind, Faces, Member, OperatingPoint, RECTIFIER_POWER_FACTOR, Supply, Waveform,
};
use crate::network::{Conductors, Impedance, Mode};
use std::f64::consts::{SQRT_2, TAU};

/// 127 V and 220 V, each with its 10 %.
const TOP_OF_LOW_MAINS_V: f64 = 140.0;
const BOTTOM_OF_HIGH_MAINS_V: f64 = 198.0;

/// Of a six-pulse bridge, between one with a bare capacitor (0.6) and one with a choke (0.9). Engineering judgement.
const THREE_PHASE_RECTIFIER_POWER_FACTOR: f64 = 0.7;

pub struct Installation<'a> {
    pub equipment: &'a Equipment,
    /// From the converter to the mains.
    pub members: &'a [Member],
}

/// An installation at the ends of its tolerances.
pub struct Extremes<'a> {
    /// Where it leaks most, discharges slowest and asks most of the ratings.
    pub at_most: Installation<'a>,
    /// With the smallest capacitors.
    pub at_least: &'a [Member],
}

/// What a bridge and a bulk capacitor draw for the supply's power.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Rectified {
    /// RMS, in one line.
    pub amperes: f64,
    pub power_factor: f64,
}

/// RMS, or DC: between two lines, and in one.
#[derive(Clone, Copy)]
pub(super) struct Load {
    pub volts: f64,
    pub amperes: f64,
}

fn input_v(point: &OperatingPoint) -> Option<f64> {
    match point.waveform {
        Waveform::BoostPfc(pfc) => Some(pfc.mains_peak_v / SQRT_2),
        Waveform::Nameplate(cycle) => Some(cycle.input_v),
        Waveform::Inverter(inverter) => Some(inverter.input_v),
        Waveform::Trapezoid { .. } => None,
    }
}

impl Installation<'_> {
    pub(super) fn supply(&self) -> &Supply {
        &self.equipment.setup.supply
    }

    /// The converter's capacitance to earth; `None` where its CM impedance is not given.
    pub(super) fn converter_earth_f(&self) -> Option<f64> {
        match &self.equipment.converter {
            Converter::Measured(measured) => measured.given_impedance(Mode::Cm).map(capacitance),
            Converter::Modelled(_) => {
                self.converter_parts().map(|parts| capacitance(&parts.earth) + capacitance(&parts.heatsink))
            }
        }
    }

    /// For the parts that all operating points share; `None` for a measured converter.
    pub(super) fn converter_parts(&self) -> Option<&OperatingPoint> {
        self.equipment.converter.operating_points().first()
    }

    /// RMS, or DC: the highest of the supply, a nameplate's input and a boost PFC's mains.
    pub fn highest_v(&self) -> Option<f64> {
        let points = self.equipment.converter.operating_points();
        points.iter().filter_map(input_v).chain(self.supply().volts).reduce(f64::max)
    }

    /// That of the supply as given, and of each operating point. Low mains draws the most.
    pub(super) fn loads(&self) -> Vec<Load> {
        let supply = self.supply();
        let conductors = self.equipment.conductors();
        let mut loads = Vec::new();
        if let Some(volts) = supply.volts.or_else(|| self.highest_v())
            && let Some(amperes) = supply.current_a.or(supply.power_w.map(|watts| conductors.line_a(watts, volts)))
        {
            loads.push(Load { volts, amperes });
        }
        for point in self.equipment.converter.operating_points() {
            if let (Some(volts), Some(watts)) = (input_v(point), point.power_w) {
                loads.push(Load { volts, amperes: conductors.line_a(watts, volts) });
            }
        }
        loads
    }

    /// RMS, or DC: the most that the filter carries.
    pub fn highest_a(&self) -> Option<f64> {
        // Behind a bridge, that is more than the power alone would take.
        let by_nameplate = self.equipment.converter.cycles().map(|cycle| cycle.input_a);
        let of_supply = self.supply().current_a.or(self.rectified().map(|rectified| rectified.amperes));
        self.loads().iter().map(|load| load.amperes).chain(by_nameplate).chain(of_supply).reduce(f64::max)
    }

    /// `None` where the current is given.
    pub(super) fn rectified(&self) -> Option<Rectified> {
        let supply = self.supply();
        if !self.has_rectifier() || supply.current_a.is_some() {
            return None;
        }
        let conductors = self.equipment.conductors();
        let power_factor = match conductors {
            Conductors::Two => RECTIFIER_POWER_FACTOR,
            Conductors::Three => THREE_PHASE_RECTIFIER_POWER_FACTOR,
        };
        let inverter = self.equipment.converter.inverter();
        let power_w = supply.power_w.into_iter().chain(inverter.map(|inverter| inverter.power_w)).reduce(f64::max)?;
        // Where the set-up and a nameplate differ, the lower voltage draws more.
        let lowest_v = supply.volts.into_iter().chain(inverter.map(|inverter| inverter.input_v)).reduce(f64::min);
        let resistive_a = conductors.line_a(power_w, lowest_v.or_else(|| self.highest_v())?);
        Some(Rectified { amperes: resistive_a / power_factor, power_factor })
    }

    /// A bridge and a bulk capacitor on the mains, as far as is known.
    pub fn has_rectifier(&self) -> bool {
        let converter = &self.equipment.converter;
        let by_its_kind = match converter.measured().and_then(|measured| measured.kind) {
            Some(EquipmentKind::Offline) => true,
            Some(EquipmentKind::Drive) => self.equipment.conductors() == Conductors::Three,
            _ => converter.inverter().is_some_and(|inverter| inverter.faces == Faces::Motor),
        };
        !self.equipment.is_on_dc() && (by_its_kind || converter.cycles().next().is_some())
    }

    /// A nameplate whose input spans the mains of both the 115 V and the 230 V regions.
    pub(super) fn has_universal_input(&self) -> bool {
        let inputs_v = || self.equipment.converter.cycles().map(|cycle| cycle.input_v);
        inputs_v().any(|volts| volts <= TOP_OF_LOW_MAINS_V) && inputs_v().any(|volts| volts >= BOTTOM_OF_HIGH_MAINS_V)
    }
}

/// At mains frequency, or for a measured part at the lowest frequency that it is known at.
pub fn capacitance(part: &Impedance) -> f64 {
    const STEPS: i32 = 22;
    let step = (10e6_f64 / 50.0).powf(1.0 / f64::from(STEPS));
    for hz in (0..=STEPS).map(|count| 50.0 * step.powi(count)) {
        let farad = part.at(hz).inv().im / (TAU * hz);
        if !farad.is_nan() {
            return farad.max(0.0);
        }
    }
    0.0
}
