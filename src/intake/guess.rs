//! The best guess at the answers to a file's questions, for the user to confirm. Answers are the keys of a CURVE in
//! docs/project-format.md.

use super::names::{CurveOf, line_named, mode_named};
use super::target::{PlacedFile, Wanted};
use crate::emc::Detector;
use crate::import::{
    Column, Hints, Measure, Purpose, Question, Reading, Trace, TraceKind, guess_frequency_unit, guess_measures,
};
use crate::network::{Conductors, Span};
use crate::project::{StoredFile, hints_of};
use filterfit_datasheet::says_unsymmetrical;
use serde_json::{Value, json};
use std::cmp::Reverse;
use std::f64::consts::PI;
use std::sync::Arc;

/// The keys by which a CURVE names `columns[index]`.
pub fn column_reference(columns: &[Column], index: usize) -> Value {
    let place = columns[index].place;
    match columns[..index].iter().filter(|earlier| earlier.place == place).count() {
        0 => json!({ "column": place + 1 }),
        earlier_blocks => json!({ "column": place + 1, "block": earlier_blocks + 1 }),
    }
}

/// The column that `reference` names, or else the first.
pub fn column_index(columns: &[Column], reference: &Value) -> usize {
    let is_named = |own: Value| own["column"] == reference["column"] && own["block"] == reference["block"];
    (0..columns.len()).find(|&index| is_named(column_reference(columns, index))).unwrap_or(0)
}

fn with_unit(mut reference: Value, measure: Measure) -> Value {
    reference["unit"] = measure.key().into();
    reference
}

/// A line's scan is unsymmetrical too, and rightly so.
fn mixes_modes(name: &str, kind: TraceKind) -> bool {
    kind == TraceKind::Loss && says_unsymmetrical(name)
}

fn column_named(columns: &[Column], curve_of: CurveOf) -> Option<usize> {
    columns.iter().position(|column| curve_of.is_named_by(&column.name))
}

/// Of a simulator's many nodes, the one that is named as an output, or else the first that is not the constant source.
fn simulated_output(columns: &[Column]) -> Option<usize> {
    let is_signal = |column: &Column| column.likely.and_then(Measure::leads).is_some();
    let is_output = |column: &Column| ["out", "lisn"].iter().any(|word| column.name.to_lowercase().contains(word));
    let varies = |column: &Column| column.values.iter().any(|&value| value != column.values[0]);
    let named = columns.iter().position(|column| is_signal(column) && is_output(column));
    named.or_else(|| columns.iter().position(|column| is_signal(column) && varies(column)))
}

/// The neighbour whose heading says that it completes this column, as X does R, on whichever side it stands.
fn stated_partner(columns: &[Column], index: usize) -> Option<usize> {
    let measure = columns[index].measure?;
    let completes = |other: &usize| {
        columns.get(*other).and_then(|other| other.measure).is_some_and(|second| measure.is_completed_by(second))
    };
    let before = index.checked_sub(1).filter(|_| !measure.stands_alone());
    [Some(index + 1), before].into_iter().flatten().find(completes)
}

/// The answers that decide how the numbers are parsed.
fn parsing_answers(reading: &Reading) -> Value {
    let mut answers = json!({});
    for question in &reading.questions {
        match question {
            Question::DecimalMark { cell, .. } => {
                answers["decimal"] = if cell.contains(',') { "comma" } else { "point" }.into();
            }
            Question::FrequencyUnit => {
                answers["frequency_unit"] = guess_frequency_unit(Span::of(&reading.columns[0].frequency_hz)).into();
            }
            Question::Meaning | Question::WhichTrace(_) => {}
        }
    }
    answers
}

/// "column", "unit" and perhaps "second", for the column named for `curve_of`, or else the first of the `wanted` kind.
pub fn guess_columns(reading: &Reading, wanted: TraceKind, curve_of: Option<CurveOf>) -> Value {
    let columns = &reading.columns;
    let named = curve_of.and_then(|curve_of| column_named(columns, curve_of));
    let is_of_kind = |column: &Column| column.measure.and_then(Measure::leads) == Some(wanted);
    let is_usable = |column: &Column| column.purpose != Purpose::Limit && !mixes_modes(&column.name, wanted);
    let of_kind = columns.iter().position(|column| is_of_kind(column) && is_usable(column));
    let any_usable = || columns.iter().position(|column| !mixes_modes(&column.name, wanted));
    let index = named.or(of_kind).or_else(|| simulated_output(columns)).or_else(any_usable).unwrap_or(0);
    let Some(column) = columns.get(index) else { return json!({}) };
    let next_index = stated_partner(columns, index).unwrap_or(index + 1);
    // Another mode's or line's column is a curve of its own, and never this one's phase.
    let is_another = |name: &str| match curve_of {
        Some(CurveOf::Line(line)) => line_named(name).is_some_and(|own| own != line),
        _ => mode_named(name).is_some_and(|own| Some(CurveOf::Mode(own)) != curve_of),
    };
    let next = columns.get(next_index).filter(|next| !is_another(&next.name));
    let next = next.filter(|next| says_unsymmetrical(&next.name) == says_unsymmetrical(&column.name));
    let (measure, second) = guess_measures(column, next, wanted);
    let mut answers = with_unit(column_reference(columns, index), measure);
    if let Some(second) = second {
        answers["second"] = with_unit(column_reference(columns, next_index), second);
    }
    answers
}

/// The "second" of a magnitude whose phase is in a file of its own.
pub fn guess_phase_file(file: &StoredFile) -> Option<Value> {
    let reading = file.reading(Hints::default()).ok()?;
    let column = reading.columns.first()?;
    let is_radians = match column.measure {
        Some(measure) => measure == Measure::Radians,
        None => column.values.iter().all(|value| value.abs() <= PI),
    };
    let unit = if is_radians { Measure::Radians } else { Measure::Degrees };
    let mut answers = with_unit(parsing_answers(&reading), unit);
    answers["file"] = file.name.as_str().into();
    Some(answers)
}

/// From the first spare file with the same frequencies as the magnitudes.
fn phase_among(spare: &[Arc<StoredFile>], magnitudes: &Reading) -> Option<Value> {
    let sweep = &magnitudes.columns.first()?.frequency_hz;
    for file in spare {
        if let Ok(reading) = file.reading(Hints::default())
            && reading.columns.first().is_some_and(|column| column.frequency_hz == *sweep)
        {
            return guess_phase_file(file);
        }
    }
    None
}

/// How well a trace suits a place. The fields are in order of weight.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Fit {
    is_named: bool,
    may_be_a_mode: bool,
    is_corrected: bool,
    has_detector: bool,
    /// Of scans that fit equally, the highest, such as a held maximum over one sweep.
    mean_level_tenths: i64,
}

impl Fit {
    fn of(trace: &Trace, curve_of: Option<CurveOf>, detector: Detector) -> Self {
        let mean_level = match trace.quantity {
            TraceKind::Level => trace.values.iter().sum::<f64>() / trace.values.len() as f64,
            _ => 0.0,
        };
        Self {
            is_corrected: !trace.is_uncorrected,
            is_named: curve_of.is_some_and(|curve_of| curve_of.is_named_by(&trace.name)),
            may_be_a_mode: !mixes_modes(&trace.name, trace.quantity),
            has_detector: trace.detector == Some(detector),
            mean_level_tenths: (mean_level * 10.0) as i64,
        }
    }
}

/// A whole CURVE; null for a network, which has no questions. A `spare` file may be taken for a missing phase.
pub fn best_guess(
    PlacedFile { file, target }: &PlacedFile,
    detector: Detector,
    conductors: Conductors,
    spare: &[Arc<StoredFile>],
) -> Value {
    let Wanted::Curve(wanted) = target.wanted else { return Value::Null };
    let Ok(unanswered) = file.reading(Hints::default()) else { return json!({ "file": file.name }) };
    let mut curve = parsing_answers(&unanswered);
    curve["file"] = file.name.as_str().into();
    let Ok(reading) = file.reading(hints_of(&curve)) else { return curve };

    let is_impedance = wanted == TraceKind::Impedance;
    let phase = if is_impedance && reading.columns.len() == 1 { phase_among(spare, &unanswered) } else { None };
    let fitting: Vec<&Trace> = reading.traces_of(wanted).collect();
    if reading.questions.contains(&Question::Meaning) || phase.is_some() {
        if let Value::Object(columns) = guess_columns(&reading, wanted, target.curve_of(conductors)) {
            for (key, answer) in columns {
                curve[key] = answer;
            }
        }
        if let Some(phase) = phase {
            curve["second"] = phase;
        }
    } else if is_impedance && (reading.ports() == 2 || fitting.is_empty()) {
        // A filter's own two-port shows its port impedances; a single part is usually put between the ports.
        let has_transmission = reading.traces_of(TraceKind::Loss).next().is_some();
        let is_series = has_transmission && (!target.is_port_impedance() || fitting.is_empty());
        curve["fixture"] = if is_series { "series" } else { "reflection" }.into();
    } else if fitting.len() > 1 {
        // The minimum, unlike the maximum, is the first of equals.
        let best = fitting.iter().min_by_key(|trace| Reverse(Fit::of(trace, target.curve_of(conductors), detector)));
        curve["trace"] = best.map(|trace| trace.name.as_str()).into();
    }
    curve
}

/// Another file's answers for this one. Where the file names its modes or lines, the column or trace follows this one's place.
pub(super) fn carried_over(answers: &Value, PlacedFile { file, target }: &PlacedFile, conductors: Conductors) -> Value {
    let mut carried = answers.clone();
    let Some(curve_of) = target.curve_of(conductors) else { return carried };
    let Ok(reading) = file.reading(hints_of(answers)) else { return carried };
    if answers["unit"].is_null() {
        let named = || reading.traces.iter().filter(|trace| curve_of.is_named_by(&trace.name));
        let chosen = reading.traces.iter().find(|trace| answers["trace"] == trace.name);
        let has_same_detector = |trace: &&Trace| chosen.is_some_and(|chosen| chosen.detector == trace.detector);
        if let Some(trace) = named().find(has_same_detector).or_else(|| named().next()) {
            carried["trace"] = trace.name.as_str().into();
        }
    } else if let Wanted::Curve(wanted) = target.wanted
        && column_named(&reading.columns, curve_of).is_some()
    {
        let own = guess_columns(&reading, wanted, Some(curve_of));
        for key in ["column", "block"] {
            carried[key] = own[key].clone();
            if !answers["second"].is_null() {
                carried["second"][key] = own["second"][key].clone();
            }
        }
    }
    carried
}
