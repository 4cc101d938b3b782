//! A block's cells to named columns of numbers.

use super::blocks::Block;
use super::cells::Row;
use super::heading::{Heading, detector_in};
use super::numbers::{Number, demanded_mark};
use super::settings::Settings;
use super::symbols::Symbol;
use super::{dialects, order};
use crate::import::guess::{largest, median};
use crate::import::{Column, Domain, Hints, Measure, Quantity, Question, ReadError, Reading};
use crate::network::Series;
use crate::units::excerpt;
use std::sync::Arc;

const MAX_CURVES: usize = 1024;

/// A column as it stands in the file, with prefixes applied.
struct Raw {
    place: usize,
    heading: Heading,
    values: Vec<f64>,
}

pub fn add(
    block: &Block,
    separator: char,
    settings: &Settings,
    hints: Hints,
    reading: &mut Reading,
) -> Result<(), ReadError> {
    let places = numeric_places(block)?;
    let mut names = super::names::of(block, separator, places[places.len() - 1] + 1)?;
    dialects::rename(&mut names, block, settings);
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
    let (frequencies, values) = take_frequencies(raw, hints, lines[0])?;
    let is_bode_plot = settings.is_bode_plot || values.iter().any(|column| column.heading.is_phase());
    let mut groups: Vec<Vec<Raw>> = frequencies.iter().map(|_| Vec::new()).collect();
    for column in values {
        groups[frequencies.iter().rposition(|frequency| frequency.place < column.place).unwrap_or(0)].push(column);
    }
    for (mut frequency, mut group) in frequencies.into_iter().zip(groups) {
        scale_frequency(&mut frequency, settings, hints, reading);
        group.iter_mut().try_for_each(|column| inherit_unit(column, settings, lines[0]))?;
        drop_padding(&mut group);
        check_gaps(&frequency, &group, &lines, &mut reading.warnings)?;
        let sweeps = order::sweeps(&frequency.values, &lines, &mut reading.warnings)?;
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
                let is_level = measure.and_then(Measure::leads) == Some(Quantity::Level);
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

/// The columns that are mostly numbers. A row that is cut short, or has numbers beyond them, is refused.
fn numeric_places(block: &Block) -> Result<Vec<usize>, ReadError> {
    let width = block.rows.iter().map(|row| row.cells.len()).max().unwrap_or(0);
    let count = |holds: &dyn Fn(&Row) -> bool| block.rows.iter().filter(|row| holds(row)).count();
    let places: Vec<usize> = (0..width)
        .filter(|&place| {
            let numbers = count(&|row| row.is_numeric(place));
            numbers > 0
                && numbers * 2 >= count(&|row| !row.cell(place).is_empty())
                && count(&|row| place < row.cells.len()) * 2 >= block.rows.len()
        })
        .collect();
    let first = block.rows[0];
    if places.len() < 2 {
        return Err(ReadError::expected(first.line, "a frequency and a value in each row", first.text.trim()));
    }
    let needed = places[places.len() - 1] + 1;
    let is_rare = |place: usize| count(&|row| place < row.cells.len()) * 2 < block.rows.len();
    let overflow = (needed..width).find(|&place| is_rare(place)).unwrap_or(width);
    match block
        .rows
        .iter()
        .find(|row| row.cells.len() < needed || (overflow..row.cells.len()).any(|place| row.is_numeric(place)))
    {
        Some(row) => Err(ReadError::at(
            row.line,
            format!("expected {needed} cells, found {}: {}", row.cells.len(), excerpt(row.text.trim())),
        )),
        None => Ok(places),
    }
}

/// The mark for columns whose own cells fit either. Asks where nothing in the block tells.
fn decimal_mark(block: &Block, places: &[usize], separator: char, hints: Hints, reading: &mut Reading) -> bool {
    let cells = || block.rows.iter().flat_map(|row| places.iter().map(|&place| (row.line, row.cell(place))));
    hints.decimal_comma.or_else(|| demanded_mark(cells().map(|cell| cell.1))).unwrap_or_else(|| {
        let is_doubtful = |number: Number| number.has_mark(',') || separator == ';' && number.has_mark('.');
        let Some((line, cell)) = cells().find(|cell| Number::scan(cell.1).is_some_and(is_doubtful)) else {
            return false;
        };
        ask(reading, Question::DecimalMark { line, cell: cell.into() });
        cell.contains(',') && separator != ','
    })
}

fn ask(reading: &mut Reading, question: Question) {
    if !reading.questions.iter().any(|asked| std::mem::discriminant(asked) == std::mem::discriminant(&question)) {
        reading.questions.push(question);
    }
}

fn parse(
    block: &Block,
    place: usize,
    mut heading: Heading,
    answered: Option<bool>,
    usual: bool,
) -> Result<Raw, ReadError> {
    let decimal_comma =
        answered.or_else(|| demanded_mark(block.rows.iter().map(|row| row.cell(place)))).unwrap_or(usual);
    let (stated, sign) = (heading.unit, if heading.is_negated() { -1.0 } else { 1.0 });
    let mut values = Vec::with_capacity(block.rows.len());
    for row in &block.rows {
        let cell = row.cell(place);
        let Some((number, value)) = Number::scan(cell).and_then(|number| Some((number, number.value(decimal_comma)?)))
        else {
            if !cell.is_empty() && !heading.is_incidental() {
                return Err(ReadError::expected(row.line, &format!("a number in column {}", place + 1), cell));
            }
            values.push(f64::NAN);
            continue;
        };
        // Rigol writes each unit in the next cell.
        let beside =
            if row.is_numeric(place + 1) || stated.is_some() { None } else { Symbol::named(row.cell(place + 1)) };
        let own = number.symbol.map(|symbol| (symbol, 1.0)).or(beside);
        if own.zip(heading.unit).is_some_and(|(own, column)| own.0 != column.0) {
            return Err(ReadError::expected(
                row.line,
                &format!("one unit throughout column {}", place + 1),
                row.text.trim(),
            ));
        }
        heading.unit = heading.unit.or(own);
        values.push(sign * value * if number.has_suffix() { 1.0 } else { own.or(stated).map_or(1.0, |unit| unit.1) });
    }
    Ok(Raw { place, heading, values })
}

/// The frequency columns, and the others. Without names, frequency is the first column that sweeps and is no index.
fn take_frequencies(raw: Vec<Raw>, hints: Hints, line: usize) -> Result<(Vec<Raw>, Vec<Raw>), ReadError> {
    let is_index = |column: &Raw| {
        column.values.iter().enumerate().all(|(row, &value)| value == row as f64 + column.values[0])
            && column.values[0] <= 1.0
    };
    let sweeps = |column: &&Raw| {
        let steps = || column.values.windows(2);
        column.values.iter().all(|&value| value >= 0.0)
            && (steps().all(|pair| pair[1] > pair[0]) || steps().all(|pair| pair[1] < pair[0]))
    };
    let chosen = match hints.frequency_column {
        Some(place) => Some(raw.iter().find(|column| column.place == place).ok_or_else(|| {
            ReadError::at(line, format!("expected frequencies in column {}, found no numbers there", place + 1))
        })?),
        None if raw.iter().any(|column| column.heading.is_frequency()) => None,
        None => {
            let unnamed = || raw.iter().filter(|column| column.heading.unit.is_none());
            let usable = || unnamed().filter(|column| raw.len() == 2 || !is_index(column));
            // Nothing but a frequency in hertz is this large.
            let in_hertz = usable().filter(sweeps).find(|column| largest(&column.values) > 1e5);
            let first_is_small = usable().next().is_some_and(|first| largest(&first.values) < 500.0 && !sweeps(&first));
            let found = in_hertz.filter(|_| first_is_small).or(usable().next()).or(unnamed().next());
            Some(found.ok_or_else(|| ReadError::at(line, "expected a column of frequencies, found none"))?)
        }
    };
    let chosen = chosen.map(|column| column.values.clone());
    // ngspice repeats the frequency before every vector.
    let is_frequency = |column: &Raw| match &chosen {
        Some(values) => {
            column.values.iter().map(|value| value.to_bits()).eq(values.iter().map(|value| value.to_bits()))
        }
        None => column.heading.is_frequency(),
    };
    let (frequencies, mut values): (Vec<Raw>, Vec<Raw>) = raw.into_iter().partition(is_frequency);
    if values.iter().any(|column| !column.heading.is_incidental()) {
        values.retain(|column| !column.heading.is_incidental());
    }
    if values.len() > 1
        && values[0].place < frequencies[0].place
        && values[0].heading.unit.is_none()
        && is_index(&values[0])
    {
        values.remove(0);
    }
    Ok((frequencies, values))
}

fn scale_frequency(frequency: &mut Raw, settings: &Settings, hints: Hints, reading: &mut Reading) {
    if frequency.heading.unit.is_some() {
        return;
    }
    match settings.hz_per_unit.or(hints.hz_per_unit) {
        Some(scale) => frequency.values.iter_mut().for_each(|value| *value *= scale),
        None => ask(reading, Question::FrequencyUnit),
    }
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
        column.heading.text == "Minimum"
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
                "Column {place} has {count} empty cell(s), the first in line {}; those points are left out.",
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
