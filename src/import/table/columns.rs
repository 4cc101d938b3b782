//! A block's cells to named columns of numbers.

use super::blocks::Block;
use super::dialects;
use super::frequency::{scale_frequency, take_frequencies};
use super::heading::detector_in;
use super::labels::{Labels, Part, parts_of};
use super::limit_columns::{LimitSource, add_ranges, mark_limits};
use super::meaning::{Surroundings, likely_measure};
use super::raw::{Raw, decimal_mark, numeric_places};
use super::selection::{DecimalMark, keep_curves, label, leave_out_if, name_text_columns, parse_columns};
use super::settings::Settings;
use crate::import::limits::MAX_CURVES;
use crate::import::{Column, Hints, Measure, Purpose, Question, ReadError, Reading, TraceKind, order};
use crate::network::Series;
use std::sync::Arc;

/// What all the columns of a block share.
struct Table<'a> {
    settings: &'a Settings,
    lines: Vec<usize>,
    labels: Option<Labels<'a>>,
    surroundings: Surroundings,
    bandwidth_hz: Option<f64>,
}

pub fn add(
    block: &Block,
    separator: char,
    settings: &mut Settings,
    hints: Hints,
    reading: &mut Reading,
) -> Result<(), ReadError> {
    let places = numeric_places(block)?;
    let names = names_of(block, separator, places[places.len() - 1] + 1, settings)?;
    let lines: Vec<usize> = block.rows.iter().map(|row| row.line).collect();
    warn_of_bounds_and_count(block, &places, settings, reading);
    let mark =
        DecimalMark { answered: hints.decimal_comma, usual: decimal_mark(block, &places, separator, hints, reading) };
    let raw = parse_columns(block, &places, &names, mark, reading)?;
    let labels = Labels::find(block);
    let is_used = |place: usize| places.contains(&place) || labels.as_ref().is_some_and(|own| own.place == place);
    name_text_columns(block, &names, is_used, reading);

    let (frequencies, mut values) = take_frequencies(raw, settings, hints, lines[0], reading)?;
    if values.iter().any(|column| column.heading.is_open_signal()) {
        reading.ask(Question::Meaning);
    }
    let table = Table {
        settings,
        lines,
        labels,
        surroundings: Surroundings {
            is_bode_plot: settings.is_bode_plot || values.iter().any(|column| column.heading.is_phase()),
            is_vnaj_transmission: dialects::is_vnaj_transmission(&names),
        },
        bandwidth_hz: take_bandwidth(&mut values).or(settings.bandwidth_hz),
    };
    let mut groups: Vec<Vec<Raw>> = frequencies.iter().map(|_| Vec::new()).collect();
    for column in values {
        groups[frequencies.iter().rposition(|frequency| frequency.place < column.place).unwrap_or(0)].push(column);
    }
    // A column of frequencies with no values of its own may start the ranges that the next one ends.
    let mut range_starts: Option<Raw> = None;
    for (mut frequency, group) in frequencies.into_iter().zip(groups) {
        scale_frequency(&mut frequency, settings, hints, reading);
        if group.is_empty() {
            leave_out_frequencies(range_starts.replace(frequency), reading);
        } else {
            table.add_group(&frequency, range_starts.take(), group, reading)?;
        }
    }
    leave_out_frequencies(range_starts, reading);
    Ok(())
}

fn leave_out_frequencies(unused: Option<Raw>, reading: &mut Reading) {
    if let Some(column) = unused {
        reading.leave_out(label(&column.heading.text, column.place));
    }
}

fn names_of(block: &Block, separator: char, width: usize, settings: &mut Settings) -> Result<Vec<String>, ReadError> {
    let mut names = super::names::of(block, separator, width)?;
    // Stepped runs and stacked traces are headed once.
    if names.iter().all(String::is_empty) && settings.names.len() == names.len() {
        names.clone_from(&settings.names);
    }
    settings.names.clone_from(&names);
    dialects::rename(&mut names, block, settings);
    Ok(names)
}

fn warn_of_bounds_and_count(block: &Block, places: &[usize], settings: &Settings, reading: &mut Reading) {
    if let Some(row) = block.rows.iter().find(|row| places.iter().any(|&place| row.cell(place).starts_with(['>', '≥'])))
    {
        reading.warn(format!("A value marked “more than”, first in line {}, is taken at its bound.", row.line));
    }
    let (line, count) = (block.rows[0].line, block.rows.len());
    if let Some(stated) = settings.stated_points.filter(|&stated| stated != count) {
        reading.warn(format!("The file states {stated} points, but the table at line {line} has {count}."));
    }
}

/// A report gives the bandwidth in each row. It is taken where all rows agree.
fn take_bandwidth(values: &mut Vec<Raw>) -> Option<f64> {
    let is_constant = |column: &Raw| column.values.iter().all(|&hz| hz > 0.0 && hz == column.values[0]);
    let index = values.iter().position(|column| column.heading.is_bandwidth() && is_constant(column))?;
    Some(values.remove(index).values[0])
}

impl Table<'_> {
    /// The columns that share one column of frequencies.
    fn add_group(
        &self,
        frequency: &Raw,
        mut range_starts: Option<Raw>,
        mut group: Vec<Raw>,
        reading: &mut Reading,
    ) -> Result<(), ReadError> {
        let settings = self.settings;
        keep_curves(&mut group, settings, self.lines[0], reading)?;
        mark_limits(&mut group, settings);
        let (limits, mut measured): (Vec<Raw>, Vec<Raw>) = group.into_iter().partition(|column| column.is_limit);
        leave_out_if(&mut measured, |column| column.heading.is_unwanted_trace() || column.is_padding(), reading);
        check_gaps(frequency, &measured, &self.lines, reading)?;

        let mut order_warnings = Vec::new();
        let sweeps = order::sweeps(&frequency.values, &self.lines, &mut order_warnings)?;
        // Labelled curves may follow each other in any order.
        if !self.labels.as_ref().is_some_and(Labels::has_several) {
            order_warnings.into_iter().for_each(|warning| reading.warn(warning));
        }
        if !measured.is_empty() {
            leave_out_frequencies(range_starts.take(), reading);
        }
        if settings.limit.is_unusable {
            reading.warn("This is a lower or a relative limit, which cannot serve as a limit on emissions.".into());
        } else if let Some(starts) = &range_starts {
            add_ranges(starts, frequency, &limits, reading);
        }
        for (index, rows) in sweeps.iter().enumerate() {
            let number = if sweeps.len() > 1 { format!(" sweep {}", index + 1) } else { String::new() };
            let title = format!("{}{number}", settings.title);
            for part in parts_of(rows, self.labels.as_ref()) {
                if !settings.limit.is_unusable && range_starts.is_none() {
                    self.add_limits(frequency, &limits, &measured, &part, reading);
                }
                self.add_curves(
                    frequency,
                    if measured.is_empty() { &limits } else { &measured },
                    &title,
                    &part,
                    reading,
                );
                if reading.columns.len().max(reading.limit_lines.len()) > MAX_CURVES {
                    let message = format!("there are more curves than the limit of {MAX_CURVES}");
                    return Err(ReadError::at(self.lines[0], message));
                }
            }
        }
        Ok(())
    }

    fn add_limits(&self, frequency: &Raw, limits: &[Raw], measured: &[Raw], part: &Part, reading: &mut Reading) {
        let (settings, detector) = (self.settings, part.detector);
        let source = LimitSource { frequency, rows: &part.rows, lines: &self.lines, measured, detector, settings };
        let has_own_name = limits.len() == 1 && measured.is_empty() && !settings.limit.name.is_empty();
        for column in limits {
            let name = if has_own_name { settings.limit.name.clone() } else { name_of(column, &settings.title) };
            source.add_lines(column, &name, reading);
        }
    }

    fn add_curves(&self, frequency: &Raw, group: &[Raw], title: &str, part: &Part, reading: &mut Reading) {
        let points: Vec<&[usize]> = part.rows.chunk_by(|&a, &b| frequency.values[a] == frequency.values[b]).collect();
        let frequency_hz: Series = points.iter().map(|rows| frequency.values[rows[0]]).collect();
        let point_lines: Arc<[usize]> = points.iter().map(|rows| self.lines[rows[0]]).collect();
        let detectors = &self.settings.detectors;
        let mut columns = Vec::new();
        for (index, column) in group.iter().enumerate() {
            if part.rows.iter().all(|&row| column.values[row].is_nan()) && group.len() > 1 {
                continue;
            }
            let measure = self.surroundings.measure_of(column);
            let is_level = measure.and_then(Measure::leads) == Some(TraceKind::Level);
            let listed = detectors.get(index).or(detectors.first()).copied().flatten();
            columns.push(Column {
                name: name_of(column, title) + &part.suffix,
                place: column.place,
                measure,
                likely: if measure.is_none() { likely_measure(column, &frequency_hz) } else { None },
                purpose: self.purpose_of(column),
                frequency_hz: frequency_hz.clone(),
                values: one_value_each(&points, &column.values, is_level, &self.lines, reading),
                lines: point_lines.clone(),
                detector: detector_in(&column.heading.text).or(part.detector).or(listed),
                bandwidth_hz: self.bandwidth_hz,
            });
        }
        dialects::divide_by_stimulus(&mut columns, self.settings);
        reading.columns.append(&mut columns);
    }

    fn purpose_of(&self, column: &Raw) -> Purpose {
        if column.is_limit {
            Purpose::Limit
        } else if column.heading.is_secondary(self.surroundings.is_bode_plot) {
            Purpose::SecondaryMeasurement
        } else {
            Purpose::Measurement
        }
    }
}

fn check_gaps(frequency: &Raw, group: &[Raw], lines: &[usize], reading: &mut Reading) -> Result<(), ReadError> {
    let is_empty = |column: &Raw, row: usize| column.values[row].is_nan();
    let with_detectors: Vec<&Raw> = group.iter().filter(|column| detector_in(&column.heading.text).is_some()).collect();
    // A report that gives each detector a row of its own has lost nothing.
    let has_row_for_each_detector = with_detectors.len() > 1
        && (0..lines.len()).all(|row| with_detectors.iter().filter(|column| !is_empty(column, row)).count() == 1);
    for column in group {
        if let Some(row) = (0..lines.len()).find(|&row| is_empty(frequency, row) && !is_empty(column, row)) {
            return Err(ReadError::expected(lines[row], &format!("a frequency in column {}", frequency.place + 1), ""));
        }
        if has_row_for_each_detector && detector_in(&column.heading.text).is_some() {
            continue;
        }
        let gaps: Vec<usize> =
            (0..lines.len()).filter(|&row| is_empty(column, row) && !is_empty(frequency, row)).collect();
        if let Some(&first) = gaps.first() {
            let (place, count, line) = (column.place + 1, gaps.len(), lines[first]);
            reading.warn(format!(
                "Column {place} is empty in {count} of its rows, first in line {line}; those points are left out."
            ));
        }
    }
    Ok(())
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
    reading: &mut Reading,
) -> Series {
    let differs = |rows: &&&[usize]| rows[1..].iter().any(|&row| values[row].to_bits() != values[rows[0]].to_bits());
    if let Some(rows) = points.iter().find(differs).filter(|_| !is_level) {
        let warning = format!(
            "Lines {} and {} give one frequency two values; the first is used.",
            lines[rows[0]], lines[rows[1]]
        );
        reading.warn(warning);
    }
    let value = |rows: &&[usize]| {
        if is_level { rows.iter().map(|&row| values[row]).fold(f64::NAN, f64::max) } else { values[rows[0]] }
    };
    points.iter().map(value).collect()
}
