//! The circuit and the typical ranges of a part that is typed with its family.
//!
//! The ranges are engineering judgement, not measurements.

use super::TypicalRange;
use crate::network::Impedance::{self, Capacitor, Inductor, Parallel, Resistor, Series};
use crate::network::{Complex, Expression, Family, PrintedPart, abs};
use crate::units::Unit;
use serde::Serialize;
use std::f64::consts::TAU;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Parasitic {
    /// The real value over the printed one.
    ValueFactor,
    SeriesResistance,
    SeriesInductance,
    CoreLoss,
    WindingCapacitance,
    /// The share of a ceramic's capacitance, or of a bead's impedance, that DC leaves.
    LeftUnderBias,
    /// Where a bead turns from an inductor into a resistor.
    Corner,
}

impl Parasitic {
    pub fn unit(self) -> Unit {
        match self {
            Self::ValueFactor | Self::LeftUnderBias => Unit::Number,
            Self::Corner => Unit::Hertz,
            Self::SeriesResistance | Self::CoreLoss => Unit::Ohm,
            Self::SeriesInductance => Unit::Henry,
            Self::WindingCapacitance => Unit::Farad,
        }
    }
}

/// A figure that falls as the capacitance grows: `at_reference · (reference_f / C)^exponent`, within `bounds`.
struct BySize {
    reference_f: f64,
    at_reference: f64,
    exponent: f64,
    bounds: TypicalRange,
}

impl BySize {
    const fn new(reference_f: f64, at_reference: f64, exponent: f64, [low, high]: [f64; 2]) -> Self {
        Self { reference_f, at_reference, exponent, bounds: TypicalRange::new(low, high) }
    }

    fn at(&self, farad: f64) -> f64 {
        (self.at_reference * (self.reference_f / farad).powf(self.exponent)).clamp(self.bounds.low, self.bounds.high)
    }
}

/// The least that DC bias leaves. A large value has thin layers, and so a strong field in them.
const CERAMIC_LEAST_LEFT: BySize = BySize::new(10e-6, 0.3, 0.16, [0.3, 0.9]);
const CERAMIC_OHM: BySize = BySize::new(10e-6, 4e-3, 0.45, [2e-3, 0.5]);
/// Surface-mounted, with its pads and vias.
const CERAMIC_HENRY: TypicalRange = TypicalRange::new(0.7e-9, 3e-9);

/// Of a wet aluminium part above 10 kHz, where it is well under the figure that the 120 Hz loss factor gives.
const ELECTROLYTIC_OHM: BySize = BySize::new(100e-6, 0.35, 0.7, [0.015, 10.0]);
/// The deepest pores of the foil take no part at these frequencies.
const ELECTROLYTIC_FACTOR: TypicalRange = TypicalRange::new(0.7, 1.1);
const ELECTROLYTIC_HENRY: TypicalRange = TypicalRange::new(3e-9, 20e-9);

const FILM_OHM: BySize = BySize::new(220e-9, 30e-3, 0.4, [3e-3, 0.5]);
const FILM_FACTOR: TypicalRange = TypicalRange::new(1.0 / 1.1, 1.1);
const FILM_HENRY: TypicalRange = TypicalRange::new(6e-9, 30e-9);

/// Between makers and series, a capacitor's resistance is this many times smaller or larger.
const RESISTANCE_SPREAD: f64 = 2.5;

/// Below its corner a bead is an inductor, and above it a resistor.
const BEAD_CORNER_HZ: TypicalRange = TypicalRange::new(15e6, 80e6);
/// A bead's rated current is a limit of heat. Its ferrite saturates well before that.
const BEAD_LEFT: TypicalRange = TypicalRange::new(0.2, 1.0);
/// Its capacitance takes over at this many times the frequency that it is sold by, taken as at least `BEAD_USUAL_HZ`.
const BEAD_UPPER_CORNER: f64 = 3.0;
const BEAD_USUAL_HZ: f64 = 100e6;
/// Its DC resistance over its printed impedance: 60 mΩ for a power bead of 600 Ω.
const BEAD_WIRE_SHARE: f64 = 1e-4;

pub(super) fn typical_range(PrintedPart { family, value }: PrintedPart, parasitic: Parasitic) -> TypicalRange {
    use {Family::*, Parasitic::*};
    let resistance = |by_size: BySize| TypicalRange::around(by_size.at(value), RESISTANCE_SPREAD);
    match (family, parasitic) {
        (Ceramic, SeriesResistance) => resistance(CERAMIC_OHM),
        (Ceramic, SeriesInductance) => CERAMIC_HENRY,
        (Ceramic, _) => TypicalRange::new(CERAMIC_LEAST_LEFT.at(value), 1.0),
        (Electrolytic, SeriesResistance) => resistance(ELECTROLYTIC_OHM),
        (Electrolytic, SeriesInductance) => ELECTROLYTIC_HENRY,
        (Electrolytic, _) => ELECTROLYTIC_FACTOR,
        (Film, SeriesResistance) => resistance(FILM_OHM),
        (Film, SeriesInductance) => FILM_HENRY,
        (Film, _) => FILM_FACTOR,
        (Bead { .. }, Corner) => BEAD_CORNER_HZ,
        (Bead { .. }, _) => BEAD_LEFT,
    }
}

/// With the values that `value_of` gives for all that its family leaves open.
pub fn named_part(printed: PrintedPart, value_of: &mut dyn FnMut(Parasitic) -> f64) -> Impedance {
    let circuit = match printed.family {
        Family::Bead { at_hz } => {
            bead(printed.value, at_hz, value_of(Parasitic::LeftUnderBias), value_of(Parasitic::Corner))
        }
        family => {
            let factor = if family == Family::Ceramic { Parasitic::LeftUnderBias } else { Parasitic::ValueFactor };
            Series(vec![
                Capacitor(printed.value * value_of(factor)),
                Resistor(value_of(Parasitic::SeriesResistance)),
                Inductor(value_of(Parasitic::SeriesInductance)),
            ])
        }
    };
    Impedance::Part { printed, circuit: Box::new(circuit) }
}

/// One term of an expression. With a family, it has the middle of each typical range.
pub fn typical_element(unit: Unit, value: f64, family: Option<Family>) -> Impedance {
    let Some(family) = family else { return Impedance::element(unit, value) };
    let printed = PrintedPart { family, value };
    named_part(printed, &mut |parasitic| typical_range(printed, parasitic).middle())
}

impl Expression {
    /// At nominal values, and the middle of each family's ranges.
    pub fn impedance(&self) -> Impedance {
        self.tree.impedance(&|index| {
            let element = &self.elements[index];
            typical_element(element.unit, element.value, element.family)
        })
    }
}

/// R ∥ L ∥ C behind the wire's resistance. With no current, its magnitude at `at_hz` is `printed_ohm`.
///
/// ```text
/// Z = R / (1 + j·(f/f_upper − f_corner/f))        L = R/(2π·f_corner),  C = 1/(2π·f_upper·R)
/// ```
fn bead(printed_ohm: f64, at_hz: f64, left: f64, corner_hz: f64) -> Impedance {
    let upper_hz = BEAD_UPPER_CORNER * at_hz.max(BEAD_USUAL_HZ);
    let ohm = left * printed_ohm * abs(Complex::new(1.0, at_hz / upper_hz - corner_hz / at_hz));
    let ferrite = vec![Inductor(ohm / (TAU * corner_hz)), Resistor(ohm), Capacitor(1.0 / (TAU * upper_hz * ohm))];
    Series(vec![Parallel(ferrite), Resistor(printed_ohm * BEAD_WIRE_SHARE)])
}
