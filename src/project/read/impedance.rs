//! IMPEDANCE values: an expression, or a measured curve.

use super::cursor::{Cursor, Object, Read};
use super::curve::{file, trace_in};
use super::scalars::group;
use crate::import::{Trace, TraceKind};
use crate::network::{Complex, ComplexCurve, Expression};
use crate::spec::keys::CurveToleranceKeys;
use crate::spec::{Doubt, ElementSpec, ImpedanceSpec, ParameterKind, ValueRange};
use crate::units::Unit;
use serde_json::Value;

/// A measured zero would divide by zero in a parallel branch.
const LEAST_OHM: f64 = 1e-12;

/// In farads or henries. A number this large with no unit was more likely read off a part, in µF or mH.
const LARGEST_BARE: f64 = 0.047;

/// `natural` is the unit of a bare number.
pub fn impedance(entry: &Cursor, natural: Option<Unit>) -> Read<ImpedanceSpec> {
    match entry.value {
        Value::Object(_) if !entry.is_absent() => entry.object(measured),
        Value::String(text) if !entry.is_absent() => typed(entry, text, natural),
        Value::Number(number) if natural.is_some() => typed(entry, &number.to_string(), natural),
        _ => Err(entry.expected("a value such as “470nF + 12nH”, or a measured file")),
    }
}

/// An impedance that combines with others, and so needs a phase.
pub fn part(entry: &Cursor, natural: Unit) -> Read<ImpedanceSpec> {
    let spec = impedance(entry, Some(natural))?;
    if let ImpedanceSpec::Measured { has_phase: false, .. } = spec {
        entry.context.doubt(Doubt::NoPhase { file: file(entry)?.name.clone() });
    }
    Ok(spec)
}

fn typed(entry: &Cursor, text: &str, natural: Option<Unit>) -> Read<ImpedanceSpec> {
    let expression = Expression::parse(text, natural).map_err(|message| entry.fault(message))?;
    let mut elements = Vec::new();
    for element in expression.elements {
        let is_bare = !text[element.text.clone()].contains(char::is_alphabetic);
        if is_bare && element.unit != Unit::Ohm && element.value >= LARGEST_BARE {
            entry.context.doubt(Doubt::BareNumber {
                place: entry.place.clone(),
                value: element.value,
                unit: element.unit,
            });
        }
        let range = ValueRange::with_tolerance(element.value, element.tolerance);
        let row = entry.add_parameter(ParameterKind::Element { text: element.text }, element.unit, range);
        if element.family.is_some() {
            entry.context.assume(entry.place.child("parasitics"));
        }
        elements.push(ElementSpec { unit: element.unit, family: element.family, row });
    }
    Ok(ImpedanceSpec::Typed { tree: expression.tree, elements })
}

fn measured(object: &Object) -> Read<ImpedanceSpec> {
    let entry = &object.cursor;
    let trace = trace_in(object, TraceKind::Impedance);
    let tolerances: CurveToleranceKeys = group(object)?;
    let trace = trace?;
    let percent = entry.context.parameter(tolerances.magnitude_tolerance_pct).range.high;
    let degrees = entry.context.parameter(tolerances.phase_tolerance_deg).range.high;
    let magnitude = ValueRange::around(1.0, percent / 100.0);
    let magnitude_factor = entry.add_parameter(ParameterKind::MagnitudeFactor, Unit::Number, magnitude);
    let phase_shift_deg =
        entry.add_parameter(ParameterKind::PhaseShift, Unit::Degree, ValueRange::around(0.0, degrees));
    // A second file could change under the same name, so only a curve of one file is kept.
    let curve = if entry.key("second").has("file") {
        phasors(&trace)
    } else {
        file(entry)?.cached(entry.value.to_string(), || phasors(&trace)).as_ref().clone()
    };
    Ok(ImpedanceSpec::Measured { curve, has_phase: trace.degrees.is_some(), magnitude_factor, phase_shift_deg })
}

fn phasors(trace: &Trace) -> ComplexCurve {
    let radians = |index: usize| trace.degrees.as_ref().map_or(0.0, |degrees| degrees[index].to_radians());
    let values =
        trace.values.iter().enumerate().map(|(index, ohm)| Complex::from_polar(ohm.max(LEAST_OHM), radians(index)));
    ComplexCurve { frequency_hz: trace.frequency_hz.clone(), values: values.collect() }
}
