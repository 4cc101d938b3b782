//! A block's cells to named columns of numbers.

use super::blocks::Block;
use super::frequency::{scale_frequency, take_frequencies};
use super::heading::{Heading, detector_in};
use super::limit_columns::{LimitSource, add_ranges};
use super::raw::{Raw, decimal_mark, numeric_places, parse};
use super::settings::Settings;
use super::symbols::Symbol;
use super::{dialects, order};
use crate::import::guess::{largest, median};
use crate::import::{Column, Domain, Hints, Measure, Question, ReadError, Reading, TraceKind};
use crate::network::Series;
use std::sync::Arc;

const MAX_CURVES: usize = 1024;

pub fn add(
    block: &Block,
    separator: char,
    settings: &mut Settings,
    hints: Hints,
    reading: &mut Reading,
) -> Result<(), ReadError> {
    let places = numeric_places(block)?;
    let mut names = super::names::of(block, separator, places[places.len() - 1] + 1)?;
    // Stepped runs and stacked traces are headed once.
    if names.iter().all(String::is_empty) && settings.names.len() == names.len() {
        names.clone_from(&settings.names);
    }
    settings.names.clone_from(&names);
    let settings = &*settings;
    dialects::rename(&mut names, block, settings);
    if names.iter().any(|name| name.starts_with(dialects::OPEN_SIGNAL)) {
        reading.ask(Question::Meaning);
    }
    if let Some(row) = block.rows.iter().find(|row| places.iter().any(|&place| row.cell(place).starts_with(['>', '≥'])))
    {
        reading
            .warnings
            .push(format!("A value marked “more than”, first in line {}, is taken at its bound.", row.line));
    }
    let lines: Vec<usize> = block.rows.iter().map(|row| row.line).collect();
    let decimal_comma = decimal_mark(block, &places, separator, hints, reading);
    let mut raw = Vec::new();
    for &place in &places {
        raw.push(parse(block, place, Heading::new(&names[place]), hints.decimal_comma, decimal_comma)?);
    }
    if let Some(stated) = settings.stated_points.filter(|&stated| stated != lines.len()) {
        reading.warnings.push(format!(
            "The file states {stated} points, but the table at line {} has {}.",
            lines[0],
            lines.len()
        ));
    }
    let (frequencies, values) = take_frequencies(raw, settings, hints, lines[0])?;
    let is_bode_plot = settings.is_bode_plot || values.iter().any(|column| column.heading.is_phase());
    let mut groups: Vec<Vec<Raw>> = frequencies.iter().map(|_| Vec::new()).collect();
    for column in values {
        groups[frequencies.iter().rposition(|frequency| frequency.place < column.place).unwrap_or(0)].push(column);
    }
    let mut range_starts: Option<Raw> = None;
    for (mut frequency, mut group) in frequencies.into_iter().zip(groups) {
        scale_frequency(&mut frequency, settings, hints, reading);
        if group.is_empty() {
            range_starts = Some(frequency);
            continue;
        }
        group.iter_mut().try_for_each(|column| inherit_unit(column, settings, lines[0]))?;
        let is_limit = |column: &Raw| settings.limit.is_declared || column.heading.is_limit();
        let (limits, mut measured): (Vec<Raw>, Vec<Raw>) = group.into_iter().partition(is_limit);
        drop_padding(&mut measured);
        check_gaps(&frequency, &measured, &lines, &mut reading.warnings)?;
        let sweeps = order::sweeps(&frequency.values, &lines, &mut reading.warnings)?;
        reading.is_limit_file = measured.is_empty() && (reading.is_limit_file || reading.columns.is_empty());
        if settings.limit.is_unusable {
            reading.warn("This is a lower or a relative limit, which cannot serve as a limit on emissions.".into());
        } else if let Some(starts) = range_starts.take().filter(|_| measured.is_empty()) {
            add_ranges(&starts, &frequency, &limits, reading);
        } else {
            for rows in &sweeps {
                let source = LimitSource { frequency: &frequency, rows, lines: &lines, measured: &measured, settings };
                for column in &limits {
                    let is_named = settings.limit.is_declared && limits.len() == 1 && !settings.limit.name.is_empty();
                    let name = if is_named { settings.limit.name.clone() } else { name_of(column, &settings.title) };
                    source.add_lines(column, &name, reading);
                }
            }
        }
        let group = if measured.is_empty() { limits } else { measured };
        for (number, rows) in sweeps.iter().enumerate() {
            let title = if sweeps.len() > 1 {
                format!("{} sweep {}", settings.title, number + 1)
            } else {
                settings.title.clone()
            };
            let points: Vec<&[usize]> = rows.chunk_by(|&a, &b| frequency.values[a] == frequency.values[b]).collect();
            let frequency_hz: Series = points.iter().map(|rows| frequency.values[rows[0]]).collect();
            let point_lines: Arc<[usize]> = points.iter().map(|rows| lines[rows[0]]).collect();
            let mut columns = Vec::new();
            for (index, column) in group.iter().enumerate() {
                let measure = measure_of(column, is_bode_plot);
                let is_level = measure.and_then(Measure::leads) == Some(TraceKind::Level);
                let listed = settings.detectors.get(index).or(settings.detectors.first()).copied().flatten();
                columns.push(Column {
                    name: name_of(column, &title),
                    place: column.place,
                    measure,
                    frequency_hz: frequency_hz.clone(),
                    values: one_value_each(&points, &column.values, is_level, &lines, &mut reading.warnings),
                    lines: point_lines.clone(),
                    detector: detector_in(&column.heading.text).or(listed),
                    bandwidth_hz: settings.bandwidth_hz,
                });
            }
            dialects::divide_by_stimulus(&mut columns, settings);
            reading.columns.append(&mut columns);
            if reading.columns.len() > MAX_CURVES {
                return Err(ReadError::at(lines[0], format!("there are more curves than the limit of {MAX_CURVES}")));
            }
        }
    }
    Ok(())
}

fn inherit_unit(column: &mut Raw, settings: &Settings, line: usize) -> Result<(), ReadError> {
    if let (None, Some((symbol, scale)), false) = (column.heading.unit, settings.value_unit, column.heading.is_phase())
    {
        column.heading.unit = Some((symbol, scale));
        column.values.iter_mut().for_each(|value| *value *= scale);
    }
    match column.heading.unit {
        Some((Symbol::Radiated, _)) => Err(ReadError::at(
            line,
            "expected a conducted voltage (dBµV, dBm), found a field strength or a current, such as dBµV/m",
        )),
        _ => Ok(()),
    }
}

/// Analysers fill an unused trace with a huge constant, and pad a real one with zeros.
fn drop_padding(group: &mut Vec<Raw>) {
    let is_unused = |column: &Raw| {
        let is_constant = column.values.iter().all(|&value| value == column.values[0]);
        let is_meaningless = column.heading.measure(false).is_none() && !column.heading.is_phase();
        column.heading.is_unwanted_trace()
            || is_constant
                && (column.values[0] <= -500.0 && column.values.len() > 1
                    || column.values[0] > 1e30
                    || column.values[0] == 0.0 && is_meaningless)
    };
    if !group.iter().all(is_unused) {
        group.retain(|column| !is_unused(column));
    }
}

fn check_gaps(frequency: &Raw, group: &[Raw], lines: &[usize], warnings: &mut Vec<String>) -> Result<(), ReadError> {
    for column in group {
        let is_empty = |values: &[f64], row: usize| values[row].is_nan();
        if let Some(row) =
            (0..lines.len()).find(|&row| is_empty(&frequency.values, row) && !is_empty(&column.values, row))
        {
            return Err(ReadError::expected(lines[row], &format!("a frequency in column {}", frequency.place + 1), ""));
        }
        let gaps: Vec<usize> = (0..lines.len())
            .filter(|&row| is_empty(&column.values, row) && !is_empty(&frequency.values, row))
            .collect();
        if let Some(&first) = gaps.first() {
            let (place, count) = (column.place + 1, gaps.len());
            warnings.push(format!(
                "Column {place} is empty in {count} of its rows, first in line {}; those points are left out.",
                lines[first]
            ));
        }
    }
    Ok(())
}

/// What the heading says, unless the values cast doubt on it.
fn measure_of(column: &Raw, is_bode_plot: bool) -> Option<Measure> {
    match column.heading.measure(is_bode_plot) {
        Some(Measure::LossDb) if median(&column.values) < -1.0 => None,
        Some(Measure::Magnitude(Domain::Impedance))
            if column.heading.unit.is_none() && column.values.iter().any(|&ohm| ohm < 0.0) =>
        {
            None
        }
        None if column.heading.is_phase() && largest(&column.values) > std::f64::consts::TAU => Some(Measure::Degrees),
        measure => measure,
    }
}

fn name_of(column: &Raw, title: &str) -> String {
    match format!("{title} {}", column.heading.text).trim() {
        "" => format!("Column {}", column.place + 1),
        name => name.into(),
    }
}

/// Where a frequency repeats, a scan keeps its highest level and any other curve its first value.
fn one_value_each(
    points: &[&[usize]],
    values: &[f64],
    is_level: bool,
    lines: &[usize],
    warnings: &mut Vec<String>,
) -> Series {
    let differs = |rows: &&&[usize]| rows[1..].iter().any(|&row| values[row] != values[rows[0]]);
    if let Some(rows) = points.iter().find(differs).filter(|_| !is_level) {
        let warning = format!(
            "Lines {} and {} give one frequency two values; the first is used.",
            lines[rows[0]], lines[rows[1]]
        );
        if !warnings.contains(&warning) {
            warnings.push(warning);
        }
    }
    let value = |rows: &&[usize]| {
        if is_level { rows.iter().map(|&row| values[row]).fold(f64::NAN, f64::max) } else { values[rows[0]] }
    };
    points.iter().map(value).collect()
}
