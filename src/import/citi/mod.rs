//! CITI files. A whole matrix of S-parameters is a network, and any other data are traces.
//!
//! ```text
//! file    = package+
//! package = "CITIFILE" version { "NAME" name | "VAR" name format count | "DATA" name format | list | block }
//! list    = "VAR_LIST_BEGIN" value+ "VAR_LIST_END" | "SEG_LIST_BEGIN" { "SEG" start stop count } "SEG_LIST_END"
//! block   = "BEGIN" { number [ "," number ] } "END"
//! ```
//! The last variable changes fastest. `#` starts an instrument's setting, and `!` a comment.

mod package;

use super::limits::MAX_CURVES;
use super::signals::{self, Form, Meaning, Run, Signal};
use super::term::Term;
use super::{Domain, ReadError, Reading, touchstone};
use crate::network::{REFERENCE_OHM, Scattering};
use crate::sorting::Sort;
use crate::units::{excerpt, plain};
use package::{Array, Package};

/// Simulators write a reference that is constant, and real, only to their last digit.
const REFERENCE_TOLERANCE: f64 = 1e-6;

pub fn recognises(text: &str) -> bool {
    let first = package::content_lines(text).find(|(_, content)| !content.starts_with("COMMENT"));
    first.and_then(|(_, content)| content.get(..8)).is_some_and(|word| word.eq_ignore_ascii_case("CITIFILE"))
}

pub fn read(text: &str) -> Result<Reading, ReadError> {
    let packages = package::read_all(text)?;
    let has_several = packages.len() > 1;
    let mut reading = Reading::default();
    let mut refusal = None;
    for package in packages {
        match frequency_variable(&package) {
            Ok(frequency) => add_package(package, frequency, has_several, &mut reading)?,
            Err(error) => {
                reading.leave_out(format!("the package {}", excerpt(&package.name)));
                refusal = Some(error);
            }
        }
    }
    if reading.columns.is_empty() && reading.network.is_none() {
        return Err(refusal.unwrap_or_else(|| ReadError::expected(1, "data over frequency", "")));
    }
    signals::finish(&mut reading);
    Ok(reading)
}

/// Its index among the variables.
fn frequency_variable(package: &Package) -> Result<usize, ReadError> {
    let named = |stem: &str| package.variables.iter().position(|own| own.name.to_ascii_lowercase().starts_with(stem));
    if let Some(time) = named("time") {
        return Err(ReadError::over_time(package.variables[time].line, "its variable is the time"));
    }
    named("freq").ok_or_else(|| match package.variables.last() {
        Some(other) => ReadError::expected(other.line, "a sweep over FREQ", &other.name),
        None => ReadError::expected(package.line, "a VAR line", ""),
    })
}

fn add_package(
    mut package: Package,
    frequency: usize,
    is_titled: bool,
    reading: &mut Reading,
) -> Result<(), ReadError> {
    let runs = runs_of(&package, frequency, if is_titled { &package.name } else { "" })?;
    if reading.first_data_line == 0 {
        reading.first_data_line = package.arrays[0].line;
    }
    let references = take_references(&mut package)?;
    let reference_of = |port: usize| {
        let own = references.iter().find(|reference| reference.port == port);
        own.map(|reference| reference.ohm).or(package.reference_ohm).unwrap_or(REFERENCE_OHM)
    };
    let matrix = whole_matrix(&package.arrays).filter(|_| runs.len() == 1 && reading.network.is_none());
    if let Some(matrix) = matrix {
        let ports = matrix.len().isqrt();
        let mut values = Vec::new();
        for &point in &runs[0].points {
            values.extend(matrix.iter().map(|array| array.values[point]));
        }
        let scattering = Scattering { ports, frequency_hz: runs[0].frequency_hz.as_slice().into(), values };
        let port_ohms: Vec<f64> = (0..ports).map(reference_of).collect();
        touchstone::add_network(scattering, &port_ohms, &runs[0].lines, reading)?;
        package.arrays.retain(|array| place_of(array).is_none());
    } else if let Some(term) = package.arrays.iter().find(|array| Term::named_in(&array.name).is_some()) {
        let mut ohms = references.iter().map(|reference| reference.ohm).chain(package.reference_ohm);
        if let Some(ohm) = ohms.find(|&ohm| ohm != REFERENCE_OHM) {
            let found = format!("{} Ω", plain(ohm, 6));
            return Err(ReadError::expected(term.line, "one whole matrix, or terms referred to 50 Ω", &found));
        }
        reading.warn("S-parameters that are not one whole matrix are read as single curves, not as a network.".into());
    }
    let signals: Vec<Signal> = package.arrays.into_iter().map(signal_of).collect();
    signals::add_runs(&runs, &signals, reading)
}

/// One for each combination of the other variables.
fn runs_of(package: &Package, frequency: usize, title: &str) -> Result<Vec<Run>, ReadError> {
    let variables = &package.variables;
    let swept = &variables[frequency];
    if package.points() / swept.values.len() > MAX_CURVES {
        return Err(ReadError::at(swept.line, format!("there are more curves than the limit of {MAX_CURVES}")));
    }
    let stride_of = |index: usize| variables[index + 1..].iter().map(|faster| faster.values.len()).product::<usize>();
    let stride = stride_of(frequency);
    let mut runs = Vec::new();
    for first in (0..package.points()).filter(|point| (point / stride).is_multiple_of(swept.values.len())) {
        let mut title = title.to_owned();
        for (index, variable) in variables.iter().enumerate() {
            if index != frequency && variable.values.len() > 1 {
                let value = variable.values[first / stride_of(index) % variable.values.len()];
                title += &format!(" {}={}", variable.name, plain(value, 6));
            }
        }
        let points = (0..swept.values.len()).map(|step| first + step * stride).collect();
        runs.push(Run { title, points, frequency_hz: swept.values.clone(), lines: swept.lines.clone() });
    }
    Ok(runs)
}

struct Reference {
    /// Counted from zero.
    port: usize,
    ohm: f64,
}

/// Removes the arrays PORTZ[n].
fn take_references(package: &mut Package) -> Result<Vec<Reference>, ReadError> {
    let port_of = |array: &Array| {
        let name = array.name.to_ascii_uppercase();
        name.strip_prefix("PORTZ")?.trim_matches(['[', ']', '(', ')']).parse::<usize>().ok()?.checked_sub(1)
    };
    let mut references = Vec::new();
    for array in &package.arrays {
        let Some(port) = port_of(array) else { continue };
        let ohm = array.values[0].re;
        if array.values.iter().any(|value| (value - ohm).norm() > REFERENCE_TOLERANCE * ohm) {
            let expected = "a fixed resistance as the reference (export it again, renormalised to 50 Ω)";
            return Err(ReadError::expected(array.line, expected, &array.name));
        }
        references.push(Reference { port, ohm });
    }
    package.arrays.retain(|array| port_of(array).is_none());
    Ok(references)
}

/// The row and the column of a single-ended term with a phase.
fn place_of(array: &Array) -> Option<(usize, usize)> {
    let is_bare_term = array.name.starts_with(['S', 's']) && array.form() == Form::Phasor;
    Term::named_in(&array.name)?.row_and_column().filter(|_| is_bare_term)
}

/// The terms row by row, if each is there once.
fn whole_matrix(arrays: &[Array]) -> Option<Vec<&Array>> {
    let mut terms: Vec<&Array> = arrays.iter().filter(|array| place_of(array).is_some()).collect();
    terms.order_by_key(|array| place_of(array));
    let ports = terms.len().isqrt().max(1);
    let places = (0..ports * ports).map(|index| Some((index / ports, index % ports)));
    terms.iter().map(|array| place_of(array)).eq(places).then_some(terms)
}

fn signal_of(array: Array) -> Signal {
    let form = array.form();
    let is_impedance =
        ["Z", "ZIN", "ZOUT", "Z11", "Z[1,1]", "ZIN1"].contains(&array.name.to_ascii_uppercase().as_str());
    let domain = Term::named_in(&array.name).and_then(|term| term.domain());
    let meaning = match (domain.or(is_impedance.then_some(Domain::Impedance)), form) {
        (Some(domain), Form::Phasor) | (Some(domain @ Domain::Gain), Form::Decibels) => Meaning::Stated(domain),
        // MAG only says that the values are real, and they may be decibels.
        (domain, _) => Meaning::Likely(domain.unwrap_or(Domain::Gain)),
    };
    Signal { name: array.name, meaning, form, values: array.values }
}
