//! How one or two columns make a trace.

use super::Domain::Admittance;
use super::Measure::{self, Decibels, Magnitude};
use super::{Column, ReadError, Trace};
use crate::network::{Complex, Series};

/// Rows with an empty cell are left out. The second column may come from another file.
pub fn combine(first: (&Column, Measure), second: Option<(&Column, Measure)>) -> Result<Trace, ReadError> {
    let (column, measure) = first;
    let fits = second.map_or(measure.stands_alone(), |(_, other)| measure.is_completed_by(other));
    let Some(quantity) = measure.leads().filter(|_| fits) else {
        return Err(ReadError::whole(
            "these values need a matching second column, such as a phase or an imaginary part",
        ));
    };
    if let Some((other, _)) = second.filter(|(other, _)| !same_frequencies(&column.frequency_hz, &other.frequency_hz)) {
        let (own, theirs) = (column.frequency_hz.len(), other.frequency_hz.len());
        return Err(ReadError::whole(format!(
            "expected the second column at the same {own} frequencies as the first, found {theirs} that differ"
        )));
    }
    let is_filled =
        |row: &usize| !column.values[*row].is_nan() && second.is_none_or(|(other, _)| !other.values[*row].is_nan());
    let rows: Vec<usize> = (0..column.values.len()).filter(is_filled).collect();
    if rows.is_empty() {
        return Err(ReadError::expected(column.lines[0], "a number in every column that is used", ""));
    }
    for (source, measure) in second.into_iter().chain([first]) {
        rows.iter().try_for_each(|&row| measure.check(source.values[row], source.lines[row]))?;
    }
    let over_rows = |value: &dyn Fn(usize) -> f64| -> Series { rows.iter().map(|&row| value(row)).collect() };
    let frequency_hz = over_rows(&|row| column.frequency_hz[row]);
    let phase_sign = if matches!(measure, Magnitude(Admittance) | Decibels(Admittance)) { -1.0 } else { 1.0 };
    let trace = match second {
        Some((other, second)) if !measure.stands_alone() => {
            let phasor =
                |&row: &usize| measure.phasor(column.values[row], second, other.values[row], column.frequency_hz[row]);
            let phasors: Vec<Complex> = rows.iter().map(phasor).collect();
            if let Some(index) = phasors.iter().position(|phasor| !phasor.is_finite()) {
                return Err(ReadError::at(
                    column.lines[rows[index]],
                    "expected a finite impedance, found a division by zero",
                ));
            }
            Trace::from_complex(&column.name, quantity, &frequency_hz, &phasors)
        }
        _ => Trace {
            degrees: second.map(|(other, second)| over_rows(&|row| phase_sign * second.degrees(other.values[row]))),
            ..Trace::new(&column.name, quantity, &frequency_hz, over_rows(&|row| measure.size(column.values[row])))
        },
    };
    Ok(Trace { detector: column.detector, bandwidth_hz: column.bandwidth_hz, ..trace })
}

pub(super) fn same_frequencies(a: &[f64], b: &[f64]) -> bool {
    a.len() == b.len() && a.iter().zip(b).all(|(a, b)| (a - b).abs() <= 1e-6 * a)
}
