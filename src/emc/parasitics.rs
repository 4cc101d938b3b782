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
const CORE_LOSS_OHM: f64 = 5e3;
const WINDING_FARAD: f64 = 30e-12;

/// Gives each capacitor that has nothing in series with it a resistance and an inductance. Returns whether any had.
fn make_capacitors_real(part: &mut Impedance) -> bool {
    match part {
        Capacitor(farad) => {
            let farad = *farad;
            let electrolytic_ohm = (ELECTROLYTIC_LOSS_FACTOR / (TAU * 120.0 * farad)).min(ELECTROLYTIC_MOST_OHM);
            let ohm = if farad >= BULK_ABOVE_F { electrolytic_ohm } else { FILM_OHM };
            *part = Series(vec![Capacitor(farad), Resistor(ohm), Inductor(CAPACITOR_HENRY)]);
            true
        }
        Parallel(branches) => {
            let mut was_ideal = false;
            for branch in branches {
                was_ideal |= make_capacitors_real(branch);
            }
            was_ideal
        }
        _ => false,
    }
}

/// Gives an inductor that has nothing across it a core loss and a capacitance. Returns whether it had nothing.
fn make_inductor_real(part: &mut Impedance) -> bool {
    let is_ideal = match &*part {
        Inductor(_) => true,
        Series(elements) => elements.iter().any(|element| matches!(element, Inductor(_))),
        _ => false,
    };
    if is_ideal {
        *part = Parallel(vec![part.clone(), Resistor(CORE_LOSS_OHM), Capacitor(WINDING_FARAD)]);
    }
    is_ideal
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
