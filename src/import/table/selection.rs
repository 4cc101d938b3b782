//! Which columns of a block are read. One that has nothing to do with the measurement is left out by name, and never
//! refuses the file.

use super::blocks::Block;
use super::heading::Heading;
use super::raw::{Raw, is_blank, parse};
use super::settings::Settings;
use super::symbols::Symbol;
use crate::import::guess::median;
use crate::import::{Domain, Measure, ReadError, Reading};
use crate::units::{DBM_TO_DBUV, excerpt};

/// From none to that of a LISN, a limiter and an attenuator together.
const USUAL_CORRECTION_DB: std::ops::Range<f64> = -0.5..50.0;

pub fn label(name: &str, place: usize) -> String {
    if name.is_empty() { format!("column {}", place + 1) } else { excerpt(name) }
}

/// Whether a curve may depend on it, so that a fault in it must refuse the file.
fn is_essential(heading: &Heading) -> bool {
    let is_measured =
        heading.measure(true).is_some_and(|own| !matches!(own, Measure::QualityFactor | Measure::Dissipation));
    heading.is_frequency() || (is_measured || heading.is_phase()) && !heading.is_incidental() && !heading.is_limit()
}

pub struct DecimalMark {
    pub answered: Option<bool>,
    pub usual: bool,
}

pub fn parse_columns(
    block: &Block,
    places: &[usize],
    names: &[String],
    mark: DecimalMark,
    reading: &mut Reading,
) -> Result<Vec<Raw>, ReadError> {
    let headings: Vec<Heading> = places.iter().map(|&place| Heading::new(&names[place])).collect();
    let has_frequency = headings.iter().any(Heading::is_frequency);
    let names_a_curve = headings.iter().any(|heading| is_essential(heading) && !heading.is_frequency());
    let has_named_values = headings.iter().any(|heading| !heading.is_frequency() && !heading.text.is_empty());
    let mut columns = Vec::new();
    for (&place, heading) in places.iter().zip(headings) {
        let is_note = heading.text.is_empty() && has_named_values;
        let can_be_spared = has_frequency && (names_a_curve && !is_essential(&heading) || is_note);
        match parse(block, place, heading, mark.answered, mark.usual) {
            Ok(column) => columns.push(column),
            Err(error) if can_be_spared => {
                reading.leave_out(format!("{} ({})", label(&names[place], place), error.cause()));
            }
            Err(error) => return Err(error),
        }
    }
    Ok(columns)
}

/// Columns of text, and notes beside the table. `is_used` tells the places that are read.
pub fn name_text_columns(block: &Block, names: &[String], is_used: impl Fn(usize) -> bool, reading: &mut Reading) {
    let header = block.preamble.iter().rev().take(2).find(|row| super::heading::heads_frequencies(row));
    let width = block.rows.iter().map(|row| row.cells.len()).max().unwrap_or(0);
    for place in (0..width).filter(|&place| !is_used(place)) {
        let says_something = |cell: &str| !is_blank(cell) && Symbol::named(cell).is_none();
        if block.rows.iter().any(|row| says_something(row.cell(place))) {
            let name = names.get(place).map(String::as_str).or(header.map(|row| row.cell(place)));
            reading.leave_out(label(name.unwrap_or_default(), place));
        }
    }
}

/// Removes the columns that are `unwanted`, unless nothing else is there.
pub fn leave_out_if(columns: &mut Vec<Raw>, unwanted: impl Fn(&Raw) -> bool, reading: &mut Reading) {
    if columns.iter().all(&unwanted) {
        return;
    }
    for column in columns.extract_if(.., |column| unwanted(column)) {
        if !column.is_index() && !column.is_padding() {
            reading.leave_out(label(&column.heading.text, column.place));
        }
    }
}

/// Gives the settings' unit to columns without one, and leaves those that can be curves.
pub fn keep_curves(
    columns: &mut Vec<Raw>,
    settings: &Settings,
    line: usize,
    reading: &mut Reading,
) -> Result<(), ReadError> {
    for column in columns.iter_mut().filter(|column| column.heading.unit.is_none() && !column.heading.is_phase()) {
        if let Some((symbol, scale)) = settings.value_unit {
            column.heading.unit = Some((symbol, scale));
            column.values.iter_mut().for_each(|value| *value *= scale);
        }
    }
    let is_radiated = |column: &Raw| matches!(column.heading.unit, Some((Symbol::Radiated, _)));
    // Beside a field strength or a current, plain dBµV may be the antenna's or the probe's.
    if columns.iter().any(|column| column.heading.names_a_conducted_voltage() && !is_radiated(column)) {
        leave_out_if(columns, is_radiated, reading);
    }
    if columns.iter().any(is_radiated) {
        let message = "expected a conducted voltage (dBµV, dBm), found a field strength or a current, such as dBµV/m";
        return Err(ReadError::at(line, message));
    }
    // No level is negative in volts, so this is a bias or a monitor.
    let is_signed_voltage = |column: &Raw| {
        column.heading.measure(false) == Some(Measure::Magnitude(Domain::Voltage))
            && column.values.iter().any(|&volts| volts < 0.0)
    };
    let leads_a_curve = |column: &Raw| column.heading.measure(true).and_then(Measure::leads).is_some();
    if columns.iter().any(|column| leads_a_curve(column) && !is_signed_voltage(column) && !column.heading.is_limit()) {
        leave_out_if(columns, is_signed_voltage, reading);
    }
    find_unit_of_corrected_levels(columns, reading);
    Ok(())
}

/// "Corrected" beside "Raw (dBm)" needs no unit: dBm and dBµV are 107 dB apart, which no correction is.
fn find_unit_of_corrected_levels(columns: &mut [Raw], reading: &mut Reading) {
    let level_of = |column: &Raw| match column.heading.unit {
        Some((Symbol::Dbuv, _)) => Some(median(&column.values)),
        Some((Symbol::Dbm, _)) => Some(median(&column.values) + DBM_TO_DBUV),
        _ => None,
    };
    let Some(raw_dbuv) = columns.iter().filter(|column| !column.heading.is_limit()).find_map(level_of) else { return };
    for column in columns.iter_mut().filter(|column| column.heading.names_a_corrected_level()) {
        if !matches!(column.heading.unit, None | Some((Symbol::Db, _))) {
            continue;
        }
        for (symbol, name, to_dbuv) in [(Symbol::Dbuv, "dBµV", 0.0), (Symbol::Dbm, "dBm", DBM_TO_DBUV)] {
            if USUAL_CORRECTION_DB.contains(&(median(&column.values) + to_dbuv - raw_dbuv)) {
                column.heading.unit = Some((symbol, 1.0));
                reading
                    .warn(format!("{} has no unit. By its size it is read in {name}.", excerpt(&column.heading.text)));
            }
        }
    }
}
