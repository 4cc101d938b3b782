//! Draws of all that is open about the converter, but for its noise.

use super::dice::{Dice, Key, Subject, Unknown, triangular};
use super::values::{Owner, UncertainValues, draw_lack, shown};
use crate::emc::{
    Converter, Equipment, EquipmentKind, Lack, MeasuredConverter, PartUse, SourceImpedance, TypicalRange,
    TypicalSource, converter_with_real_parts, make_real,
};
use crate::network::{Complex, Conductors, Impedance, Mode, NO_DATA, PerMode};
use crate::spec::{EquipmentSpec, Parameter, Place, Values};
use crate::units::Unit;
use std::sync::Arc;

/// This share of converters lies beyond each end of a kind's range, by up to `OUTLIER_FACTOR`.
const OUTLIER_SHARE: f64 = 0.03;
const OUTLIER_FACTOR: f64 = 5.0;
/// A real input has more than one resonance: half of the draws have a second branch, with this share of the first's
/// capacitance. It stands for a film capacitor across a bulk one, or a second path to earth.
const SECOND_BRANCH: PerMode<TypicalRange> =
    PerMode { dm: TypicalRange::new(0.002, 0.3), cm: TypicalRange::new(0.03, 1.0) };
/// Bode's rule is about this good near a resonance.
const PHASE_ERROR_DEG: f64 = 30.0;

const CORRECTION: &str = "/converter/measured/correction_db";

/// One mode of a converter that is known by its scans.
#[derive(Clone)]
pub struct DrawnSide {
    given: Option<Impedance>,
    /// For where nothing is given, or its data has ended.
    typical: Option<Impedance>,
}

/// The converter's impedance, in one draw.
#[derive(Clone)]
pub enum DrawnImpedance {
    Of(Converter),
    Sides(PerMode<DrawnSide>),
}

impl DrawnImpedance {
    pub fn at(&self, operating_point: usize, hz: f64) -> PerMode<Complex> {
        match self {
            Self::Of(converter) => {
                let impedance = converter.impedance(operating_point, hz);
                PerMode::new(|mode| impedance[mode].phasor())
            }
            Self::Sides(sides) => PerMode::new(|mode| {
                let DrawnSide { given, typical } = &sides[mode];
                let mut values = given.iter().chain(typical).map(|impedance| impedance.at(hz));
                let found = values.find(|value| !value.is_nan()).unwrap_or(NO_DATA);
                Complex::new(found.re.abs(), found.im)
            }),
        }
    }
}

pub struct UncertainConverter {
    spec: Arc<EquipmentSpec>,
    nominal: Equipment,
    values: UncertainValues,
    /// The modes whose impedance is typical, over some or all of the limit's range.
    is_typical: PerMode<bool>,
    pub is_on_dc: bool,
}

impl UncertainConverter {
    pub fn new(spec: &Arc<EquipmentSpec>, equipment: &Equipment) -> Self {
        let is_measured = equipment.converter.measured().is_some();
        let matters = |Parameter { place, .. }: &Parameter| match is_measured {
            true => place.last_key() == "impedance" && place.is_within("/converter") || place.is_within(CORRECTION),
            false => ["/converter", "/setup/lisn", "/setup/mains", "/setup/bond_h"]
                .iter()
                .any(|pointer| place.is_within(pointer)),
        };
        let limited = equipment.setup.limit.span();
        let is_typical = PerMode::new(|mode| match equipment.converter.measured() {
            Some(measured) => measured.given_impedance(mode).is_none_or(|given| {
                measured.kind.is_some() && (given.at(limited.low_hz).is_nan() || given.at(limited.high_hz).is_nan())
            }),
            None => false,
        });
        Self {
            spec: spec.clone(),
            nominal: equipment.clone(),
            values: UncertainValues::new(&spec.parameters, Owner::Converter, matters),
            is_typical,
            is_on_dc: equipment.has_dc_parts(),
        }
    }

    pub fn unknowns(&self) -> Vec<Unknown> {
        Dice::list(|dice| match self.nominal.converter {
            Converter::Modelled(_) => drop(self.draw_model(dice)),
            Converter::Measured(_) => drop(self.draw_impedance(dice)),
        })
    }

    /// `None` where the drawn values together make no converter.
    pub fn draw_model(&self, dice: &mut Dice) -> Option<Equipment> {
        let mut equipment = self.spec.build(Values(&self.values.draw(&self.spec.parameters, dice))).ok()?;
        let real = converter_with_real_parts(&equipment.converter, &mut |lack| {
            draw_lack(lack, Key::of("converter"), || self.model_place(lack), self.is_on_dc, dice)
        });
        equipment.converter = real.unwrap_or(equipment.converter);
        // The spec has the chosen line, and this may be the standard's other.
        equipment.setup.limit.clone_from(&self.nominal.setup.limit);
        Some(equipment)
    }

    pub fn conductors(&self) -> Conductors {
        self.nominal.conductors()
    }

    fn model_place(&self, lack: Lack) -> Place {
        Place::new("/converter").child(self.spec.converter.key()).child(match lack.part_use {
            PartUse::AcrossLines | PartUse::BetweenPhases => "capacitor",
            PartUse::ToEarth | PartUse::EarthPath => "earth",
            PartUse::Inductor | PartUse::ChokeCore => "inductor",
        })
    }

    pub fn draw_impedance(&self, dice: &mut Dice) -> DrawnImpedance {
        let (Some(spec), Some(nominal)) = (self.spec.converter.measured(), self.nominal.converter.measured()) else {
            return DrawnImpedance::Of(self.nominal.converter.clone());
        };
        let values = self.values.draw(&self.spec.parameters, dice);
        DrawnImpedance::Sides(PerMode::new(|mode| {
            let given =
                spec.impedance[mode].as_ref().map(|given| self.completed(given.build(Values(&values)), mode, dice));
            let typical = self.is_typical[mode].then(|| typical_source(nominal, mode, dice));
            DrawnSide { given, typical }
        }))
    }

    /// How far the attenuator is from its nominal value.
    pub fn draw_correction_db(&self, dice: &mut Dice) -> f64 {
        let Some(row) = self.spec.converter.measured().map(|measured| measured.keys.correction_db) else { return 0.0 };
        Values(&self.values.draw(&self.spec.parameters, dice)).of(row) - self.spec.parameters[row].range.nominal
    }

    fn completed(&self, mut impedance: Impedance, mode: Mode, dice: &mut Dice) -> Impedance {
        let key = Key::of("converter").and(mode as u64);
        make_real(&mut impedance, mode.pick(PartUse::AcrossLines, PartUse::EarthPath), &mut |lack| {
            draw_lack(lack, key, || impedance_place(mode), self.is_on_dc, dice)
        });
        if let Impedance::Measured { has_phase: false, factor, .. } = &mut impedance {
            let range = TypicalRange::new(-PHASE_ERROR_DEG, PHASE_ERROR_DEG);
            let roll = dice.roll_shown(key, || shown(impedance_place(mode), Subject::Phase, Unit::Degree, range));
            *factor *= Complex::cis((PHASE_ERROR_DEG * triangular(roll)).to_radians());
        }
        impedance
    }

    pub fn is_of_any_kind(&self) -> bool {
        self.nominal.converter.measured().is_some_and(|measured| {
            let is_unknown = |mode: &Mode| matches!(measured.impedance[*mode], SourceImpedance::Unknown);
            measured.kind.is_none() && Mode::BOTH.iter().any(is_unknown)
        })
    }
}

fn impedance_place(mode: Mode) -> Place {
    Place::new("/converter/measured").child(mode.key()).child("impedance")
}

fn typical_source(converter: &MeasuredConverter, mode: Mode, dice: &mut Dice) -> Impedance {
    let typical: TypicalSource = EquipmentKind::typical_of(converter.kind, converter.conductors)[mode];
    let key = Key::of("typical source").and(mode as u64);
    let [farad, ohm, henry] = typical.elements().map(|(unit, range)| {
        let roll =
            dice.roll_shown(key.and(unit as u64), || shown(impedance_place(mode), Subject::TypicalSource, unit, range));
        with_outliers(range, roll)
    });
    let branch = |farad: f64, ohm: f64, henry: f64| {
        Impedance::Series(vec![Impedance::Capacitor(farad), Impedance::Resistor(ohm), Impedance::Inductor(henry)])
    };
    let [size, resistance, inductance] = [100, 101, 102].map(|number| dice.roll(key.and(number)));
    if size < 0.5 {
        return branch(farad, ohm, henry);
    }
    let second_farad = farad * SECOND_BRANCH[mode].at(2.0 * size - 1.0);
    let second = branch(second_farad, typical.ohm.at(resistance), typical.henry.at(inductance));
    Impedance::Parallel(vec![branch(farad, ohm, henry), second])
}

fn with_outliers(range: TypicalRange, roll: f64) -> f64 {
    let inside = roll.clamp(OUTLIER_SHARE, 1.0 - OUTLIER_SHARE);
    range.at((inside - OUTLIER_SHARE) / (1.0 - 2.0 * OUTLIER_SHARE))
        * OUTLIER_FACTOR.powf((roll - inside) / OUTLIER_SHARE)
}
