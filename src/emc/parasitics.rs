//! Real parts in place of ideal ones, to see whether a verdict survives them.
//!
//! The values are engineering judgement of the poor end of usual parts.

use super::{Circuit, Converter, DmPath, Pair, SourceImpedance, Stage};
use crate::network::Impedance::{self, Capacitor, Inductor, Parallel, Resistor, Series};
use std::f64::consts::TAU;

/// Film and ceramic capacitors stop about here. A larger one may be an electrolytic.
pub const BULK_ABOVE_F: f64 = 4.7e-6;
/// An electrolytic's resistance follows from its loss factor, which datasheets give at 120 Hz.
const ELECTROLYTIC_LOSS_FACTOR: f64 = 0.2;
const ELECTROLYTIC_MOST_OHM: f64 = 5.0;
const FILM_OHM: f64 = 0.3;
/// Long leads, and a little track.
const CAPACITOR_HENRY: f64 = 30e-9;
/// A typed zero is no resistance.
const LEAST_REAL_OHM: f64 = 1e-6;
const CORE_LOSS_OHM: f64 = 5e3;
const WINDING_FARAD: f64 = 30e-12;

/// Which of a part's two parasitics are given.
#[derive(Clone, Copy, Default)]
struct Given {
    resistance: bool,
    /// A capacitor's inductance, or an inductor's capacitance.
    reactance: bool,
}

type Kind = fn(&Impedance) -> bool;

fn is_resistor(part: &Impedance) -> bool {
    matches!(part, Resistor(ohm) if *ohm > LEAST_REAL_OHM)
}

fn is_inductor(part: &Impedance) -> bool {
    matches!(part, Inductor(_))
}

fn is_capacitor(part: &Impedance) -> bool {
    matches!(part, Capacitor(_))
}

fn holds(part: &Impedance, kind: Kind) -> bool {
    match part {
        Series(elements) | Parallel(elements) => elements.iter().any(|element| holds(element, kind)),
        _ => kind(part),
    }
}

impl Given {
    /// With those of `elements` that are not themselves parts of the `main` kind.
    fn and_among(self, elements: &[Impedance], main: Kind, reactance: Kind) -> Self {
        let any = |kind: Kind| elements.iter().any(|element| !holds(element, main) && holds(element, kind));
        Self { resistance: self.resistance || any(is_resistor), reactance: self.reactance || any(reactance) }
    }

    /// `None` where nothing lacks.
    fn completed(self, main: &Impedance, resistance: Impedance, reactance: Impedance) -> Option<Vec<Impedance>> {
        let mut elements = vec![main.clone()];
        elements.extend((!self.resistance).then_some(resistance));
        elements.extend((!self.reactance).then_some(reactance));
        (elements.len() > 1).then_some(elements)
    }
}

/// Gives each capacitor the resistance or inductance that it lacks in series. Returns whether any lacked one.
fn complete_capacitors(part: &mut Impedance, given: Given) -> bool {
    let (elements, given) = match part {
        Capacitor(farad) => {
            let electrolytic_ohm = (ELECTROLYTIC_LOSS_FACTOR / (TAU * 120.0 * *farad)).min(ELECTROLYTIC_MOST_OHM);
            let ohm = if *farad >= BULK_ABOVE_F { electrolytic_ohm } else { FILM_OHM };
            let Some(real) = given.completed(part, Resistor(ohm), Inductor(CAPACITOR_HENRY)) else { return false };
            *part = Series(real);
            return true;
        }
        Series(elements) => {
            let given = given.and_among(elements, is_capacitor, is_inductor);
            (elements, given)
        }
        Parallel(elements) => (elements, given),
        _ => return false,
    };
    complete_each(elements, given, complete_capacitors)
}

/// Gives each inductor the core loss or capacitance that it lacks across it. Returns whether any lacked one.
fn complete_inductors(part: &mut Impedance, given: Given) -> bool {
    let (elements, given) = match part {
        Inductor(_) => {
            let Some(real) = given.completed(part, Resistor(CORE_LOSS_OHM), Capacitor(WINDING_FARAD)) else {
                return false;
            };
            *part = Parallel(real);
            return true;
        }
        Parallel(elements) => {
            let given = given.and_among(elements, is_inductor, is_capacitor);
            (elements, given)
        }
        Series(elements) => (elements, given),
        _ => return false,
    };
    complete_each(elements, given, complete_inductors)
}

fn complete_each(elements: &mut [Impedance], given: Given, complete: fn(&mut Impedance, Given) -> bool) -> bool {
    let mut any_lacked = false;
    for element in elements {
        any_lacked |= complete(element, given);
    }
    any_lacked
}

fn make_capacitors_real(part: &mut Impedance) -> bool {
    complete_capacitors(part, Given::default())
}

fn make_inductor_real(part: &mut Impedance) -> bool {
    complete_inductors(part, Given::default())
}

fn make_pair_real(pair: &mut Pair, make_real: fn(&mut Impedance) -> bool) -> bool {
    make_real(&mut pair.line) | pair.neutral.as_mut().is_some_and(make_real)
}

/// `None` where no part is ideal.
pub fn circuit_with_real_parts(circuit: &Circuit) -> Option<Circuit> {
    let mut real = circuit.clone();
    let mut was_ideal = false;
    for stage in &mut real.0 {
        was_ideal |= match stage {
            Stage::X(part) => make_capacitors_real(part),
            Stage::Y(pair) => make_pair_real(pair, make_capacitors_real),
            Stage::Series(pair) => make_pair_real(pair, make_inductor_real),
            Stage::Choke(choke) => make_inductor_real(&mut choke.dm) | make_inductor_real(&mut choke.cm),
            Stage::Measured(_) => false,
        };
    }
    was_ideal.then_some(real)
}

/// `None` where no part is ideal. The heat sink's capacitance is a stray itself, and stays as it is.
pub fn converter_with_real_parts(converter: &Converter) -> Option<Converter> {
    let mut real = converter.clone();
    let mut was_ideal = false;
    match &mut real {
        Converter::Modelled(model) => {
            for point in &mut model.operating_points {
                was_ideal |= make_capacitors_real(&mut point.capacitor) | make_capacitors_real(&mut point.earth);
                if let DmPath::Inductor(inductor) = &mut point.path {
                    was_ideal |= make_inductor_real(inductor);
                }
            }
        }
        Converter::Measured(measured) => {
            for source in [&mut measured.impedance.dm, &mut measured.impedance.cm] {
                if let SourceImpedance::Measured(impedance) = source {
                    was_ideal |= make_capacitors_real(impedance);
                }
            }
        }
    }
    was_ideal.then_some(real)
}
