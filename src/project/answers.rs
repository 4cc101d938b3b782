//! The best guess at the answers to a file's questions, for the user to confirm.

use super::intake::{PlacedFile, mode_named};
use super::{StoredFile, hints_of};
use crate::import::{Column, Measure, Question, Reading, Trace, TraceKind, guess_frequency_unit, guess_measures};
use crate::network::{Mode, Span};
use serde_json::{Value, json};
use std::sync::Arc;

/// The keys by which a CURVE names `columns[index]`.
pub fn column_reference(columns: &[Column], index: usize) -> Value {
    let place = columns[index].place;
    match columns[..index].iter().filter(|earlier| earlier.place == place).count() {
        0 => json!({ "column": place + 1 }),
        earlier => json!({ "column": place + 1, "block": earlier + 1 }),
    }
}

pub fn column_index(columns: &[Column], reference: &Value) -> usize {
    let is_named = |own: Value| own["column"] == reference["column"] && own["block"] == reference["block"];
    (0..columns.len()).find(|&index| is_named(column_reference(columns, index))).unwrap_or(0)
}

fn with_unit(mut reference: Value, measure: Measure) -> Value {
    reference["unit"] = measure.key().into();
    reference
}

/// The answers that decide how the numbers are parsed.
fn parsing_answers(reading: &Reading) -> Value {
    let mut answers = json!({});
    for question in &reading.questions {
        match question {
            Question::DecimalMark { cell, .. } => {
                answers["decimal"] = if cell.contains(',') { "comma" } else { "point" }.into()
            }
            Question::FrequencyUnit => {
                answers["frequency_unit"] = guess_frequency_unit(Span::of(&reading.columns[0].frequency_hz)).into()
            }
            _ => {}
        }
    }
    answers
}

/// "column", "unit" and perhaps "second", for a table's column of that `mode`, or else its first, as the `wanted` quantity.
pub fn guess_columns(reading: &Reading, wanted: TraceKind, mode: Option<Mode>) -> Value {
    let columns = &reading.columns;
    let leads = |column: &Column| column.measure.and_then(Measure::leads) == Some(wanted);
    let of_mode = mode.and_then(|_| columns.iter().position(|column| mode_named(&column.name) == mode));
    let index = of_mode.or_else(|| columns.iter().position(leads)).unwrap_or(0);
    let Some(column) = columns.get(index) else { return json!({}) };
    let (measure, second) = guess_measures(
        column,
        columns.get(index + 1).filter(|next| mode_named(&next.name).is_none_or(|own| Some(own) == mode)),
        wanted,
    );
    let mut answers = with_unit(column_reference(columns, index), measure);
    if let Some(second) = second {
        answers["second"] = with_unit(column_reference(columns, index + 1), second);
    }
    answers
}

/// The "second" of a magnitude whose phase is in a file of its own.
pub fn guess_phase_file(file: &StoredFile) -> Option<Value> {
    let reading = file.reading(Default::default()).ok()?;
    let column = reading.columns.first()?;
    let is_radians = column.measure == Some(Measure::Radians)
        || column.measure.is_none() && column.values.iter().all(|value| value.abs() <= std::f64::consts::PI);
    let mut answers =
        with_unit(parsing_answers(&reading), if is_radians { Measure::Radians } else { Measure::Degrees });
    answers["file"] = file.name.as_str().into();
    Some(answers)
}

/// A whole CURVE. Of the `spare` files, one with the same frequencies is taken for a missing phase.
pub fn best_guess(
    placed: &PlacedFile,
    wanted: TraceKind,
    detector: crate::emc::Detector,
    spare: &[Arc<StoredFile>],
) -> Value {
    let (file, is_a_part) = (&placed.file, !placed.path.ends_with("impedance"));
    let mode = mode_named(&placed.path);
    let Ok(unanswered) = file.reading(Default::default()) else { return json!({ "file": file.name }) };
    let mut curve = parsing_answers(&unanswered);
    curve["file"] = file.name.as_str().into();
    let Ok(reading) = file.reading(hints_of(&curve)) else { return curve };
    let fitting = || reading.traces_of(wanted);
    let has_same_sweep = |other: &&Arc<StoredFile>| {
        let theirs = other
            .reading(Default::default())
            .ok()
            .and_then(|theirs| theirs.columns.first().map(|column| column.frequency_hz.clone()));
        theirs.is_some_and(|theirs| unanswered.columns.first().is_some_and(|column| column.frequency_hz == theirs))
    };
    let lacks_phase = wanted == TraceKind::Impedance && reading.columns.len() == 1;
    let phase = spare.iter().filter(|_| lacks_phase).find(has_same_sweep).and_then(|other| guess_phase_file(other));
    if reading.questions.contains(&Question::Meaning) || phase.is_some() {
        for (key, answer) in guess_columns(&reading, wanted, mode).as_object().into_iter().flatten() {
            curve[key] = answer.clone();
        }
        phase.into_iter().for_each(|phase| curve["second"] = phase);
    } else if wanted == TraceKind::Impedance && (reading.ports() == 2 || fitting().next().is_none()) {
        // A filter's own two-port shows its port impedances; a single part is usually put between the ports.
        let is_series =
            reading.traces_of(TraceKind::Loss).next().is_some() && (is_a_part || fitting().next().is_none());
        curve["fixture"] = if is_series { "series" } else { "reflection" }.into();
    } else if fitting().count() > 1 {
        // Of scans that fit equally, the highest: a corrected level over a raw one, a held maximum over one sweep.
        let fit = |trace: &&Trace| {
            let level = if wanted == TraceKind::Level {
                trace.values.iter().sum::<f64>() / trace.values.len() as f64
            } else {
                0.0
            };
            (mode.is_some() && mode_named(&trace.name) == mode, trace.detector == Some(detector), (level * 10.0) as i64)
        };
        curve["trace"] =
            fitting().min_by_key(|trace| std::cmp::Reverse(fit(trace))).map(|trace| trace.name.as_str()).into();
    }
    curve
}

/// Another file's answers for this one. Where the file names its modes, the column or trace follows this one's place.
pub fn carried_over(answers: &Value, placed: &PlacedFile) -> Value {
    let mut carried = answers.clone();
    let (Ok(reading), Some(mode)) = (placed.file.reading(hints_of(answers)), mode_named(&placed.path)) else {
        return carried;
    };
    if answers["unit"].is_null() {
        let own = reading.traces.iter().find(|trace| mode_named(&trace.name) == Some(mode));
        own.into_iter().for_each(|trace| carried["trace"] = trace.name.as_str().into());
    } else if let Some(index) = reading.columns.iter().position(|column| mode_named(&column.name) == Some(mode)) {
        let own = guess_columns(&reading, placed.wanted.unwrap_or(TraceKind::Unknown), Some(mode));
        (carried["column"], carried["block"]) = (json!(reading.columns[index].place + 1), own["block"].clone());
        if !answers["second"].is_null() {
            (carried["second"]["column"], carried["second"]["block"]) =
                (own["second"]["column"].clone(), own["second"]["block"].clone());
        }
    }
    carried
}
