//! CURVE values: which part of which file, and the answers to what the file leaves open.

use super::cursor::{Context, Cursor, Object, Read};
use super::scalars::ignore_group;
use crate::emc::Mounting;
use crate::import::{Column, FREQUENCY_UNITS, Hints, MEASURES, Measure, Question, Reading, Trace, TraceKind, combine};
use crate::network::{Complex, Conductors, Curve, Series};
use crate::project::files::{Files, StoredFile};
use crate::spec::keys::CurveToleranceKeys;
use crate::spec::{Doubt, FileUse, Place, Problems, Warning};
use crate::units::{excerpt, from_db};
use serde_json::Value;
use std::sync::Arc;

/// Which of them apply depends on the file.
const ANSWER_KEYS: [&str; 10] =
    ["file", "trace", "frequency_unit", "frequency_column", "decimal", "column", "block", "unit", "second", "fixture"];
/// By reflection, the file holds the impedance itself.
const FIXTURES: [(&str, Option<Mounting>); 3] =
    [("reflection", None), ("series", Some(Mounting::Series)), ("shunt", Some(Mounting::Shunt))];
/// A simulator's file has more of them than a table may.
const MAX_COLUMNS: usize = 1025;
const MAX_BLOCKS: usize = 1024;

/// The parsing answers of a CURVE; a wrong one counts as absent.
pub fn hints_of(curve: &Value) -> Hints {
    let files = Files::new();
    let context = Context::new(&files, Conductors::default());
    hints(&context.cursor(curve, Place::default())).unwrap_or_default()
}

/// The trace that `curve` stands for, as the analysis would read it.
pub fn select_trace(files: &Files, curve: &Value, wanted: TraceKind) -> Result<Trace, Problems> {
    let context = Context::new(files, Conductors::default());
    context.checked(trace(&context.cursor(curve, Place::default()), wanted))
}

fn hints(curve: &Cursor) -> Read<Hints> {
    let hz_per_unit = curve.key("frequency_unit").optional(|unit| unit.lookup(&FREQUENCY_UNITS));
    let frequency_column = curve.key("frequency_column").optional(|column| column.index(MAX_COLUMNS));
    let decimal_comma = curve.key("decimal").optional(|mark| mark.lookup(&[("point", false), ("comma", true)]));
    Ok(Hints { hz_per_unit: hz_per_unit?, frequency_column: frequency_column?, decimal_comma: decimal_comma? })
}

pub fn file<'a>(curve: &Cursor<'a>) -> Read<&'a Arc<StoredFile>> {
    if curve.is_absent() {
        return Err(curve.fault("choose its file"));
    }
    let name = curve.value["file"].as_str().ok_or_else(|| curve.expected("a file, as {\"file\": NAME}"))?;
    let found = curve.context.files.get(name);
    found.ok_or_else(|| curve.fault(format!("the file {} is missing from the project", excerpt(name))))
}

/// Passes on the file's warnings, and refuses it while it has a question open.
pub fn reading(curve: &Cursor, file: &StoredFile) -> Read<Arc<Reading>> {
    let reading = file.reading(hints(curve)?).map_err(|error| curve.fault(error.to_string()))?;
    for text in &reading.warnings {
        curve.context.warn(Warning::File { file: file.name.clone(), text: text.clone() });
    }
    if reading.is_doubtful {
        curve.context.doubt(Doubt::PoorData { file: file.name.clone() });
    }
    for question in &reading.questions {
        let key = match question {
            Question::DecimalMark { .. } => "decimal",
            Question::FrequencyUnit => "frequency_unit",
            Question::Meaning if !curve.has("unit") => "unit",
            Question::Meaning | Question::WhichTrace(_) => continue,
        };
        let message = format!("{} leaves a question open (the key is \"{key}\"). {}", file.name, question.text());
        return Err(curve.fault(message));
    }
    Ok(reading)
}

/// Records where a file that is interpolated has data.
pub fn uses_sweep(curve: &Cursor, file: &StoredFile, frequency_hz: &Series) -> Read<()> {
    if frequency_hz.len() < 2 {
        return Err(curve.fault(format!("{} has a single point; a curve needs at least two", file.name)));
    }
    curve.context.uses_file(FileUse { file: file.name.clone(), frequency_hz: frequency_hz.clone(), is_scan: false });
    Ok(())
}

pub fn loss_curve(curve: &Cursor) -> Read<Curve> {
    let trace = trace(curve, TraceKind::Loss)?;
    Ok(Curve { frequency_hz: trace.frequency_hz, values: trace.values })
}

pub fn trace(curve: &Cursor, wanted: TraceKind) -> Read<Trace> {
    file(curve)?;
    curve.object(|object| {
        ignore_group::<CurveToleranceKeys>(object);
        trace_in(object, wanted)
    })
}

/// For an object that has further keys of its own.
pub fn trace_in(object: &Object, wanted: TraceKind) -> Read<Trace> {
    for key in ANSWER_KEYS {
        object.ignore(key);
    }
    let curve = &object.cursor;
    let file = file(curve)?;
    let reading = reading(curve, file)?;
    if !reading.waveforms.is_empty() {
        let expected = wanted.with_article();
        return Err(
            curve.fault(format!("expected {expected} over frequency, but {} holds a waveform over time", file.name))
        );
    }
    let fixture = curve.key("fixture");
    let mounting = if fixture.is_absent() { None } else { fixture.lookup(&FIXTURES)? };
    let mounting = mounting.filter(|_| wanted == TraceKind::Impedance);
    let recorded = if mounting.is_some() { TraceKind::Loss } else { wanted };

    let trace = if curve.has("unit") {
        named_columns(curve, file, &reading)?
    } else {
        listed_trace(curve, file, &reading, recorded)?
    };
    if trace.quantity != recorded {
        let (expected, found) = (recorded.with_article(), trace.quantity.with_article());
        return Err(curve.fault(format!("expected {expected}, but {} is read as {found}", file.name)));
    }
    if wanted == TraceKind::Level {
        warn_of_unfit_scan(curve, file, &reading, &trace);
        let frequency_hz = trace.frequency_hz.clone();
        curve.context.uses_file(FileUse { file: file.name.clone(), frequency_hz, is_scan: true });
    } else {
        uses_sweep(curve, file, &trace.frequency_hz)?;
    }
    match mounting {
        Some(mounting) => impedance_between_ports(&trace, mounting)
            .ok_or_else(|| curve.fault(format!("{} has no phase, which a series or shunt fixture needs", file.name))),
        None => Ok(trace),
    }
}

fn warn_of_unfit_scan(curve: &Cursor, file: &StoredFile, reading: &Reading, trace: &Trace) {
    let text = if reading.is_limit_file {
        "It holds a limit line and no measurement, but is used as a scan.".into()
    } else if trace.is_uncorrected {
        format!("{} seems to be a raw reading, and the file holds a corrected level too.", excerpt(&trace.name))
    } else {
        return;
    };
    curve.context.warn(Warning::File { file: file.name.clone(), text });
}

fn listed_trace(curve: &Cursor, file: &StoredFile, reading: &Reading, wanted: TraceKind) -> Read<Trace> {
    let named = curve.key("trace");
    if let Some(name) = named.value.as_str() {
        // A saved project may name a sweep without the mode or the detector that its rows are labelled with.
        let labelled = format!("{name}, ");
        let exact = reading.traces.iter().find(|trace| trace.name == name);
        let found = exact.or_else(|| reading.traces.iter().find(|trace| trace.name.starts_with(&labelled))).cloned();
        return found.ok_or_else(|| curve.fault(format!("{} has no trace named {}", file.name, excerpt(name))));
    }
    if !named.is_absent() {
        return Ok(reading.traces[named.index(reading.traces.len())?].clone());
    }
    let Some(usual) = reading.usual_trace(wanted) else {
        let held = match reading.traces.first() {
            Some(trace) => trace.quantity.with_article().into(),
            None => format!("a {}-port", reading.ports()),
        };
        let is_whole_part = wanted == TraceKind::Impedance && reading.ports() == 4;
        let hint =
            if is_whole_part { ". A choke’s .s4p file is a stage of its own, under “Add a stage”" } else { "" };
        return Err(curve.fault(format!("expected {}, but {} holds {held}{hint}", wanted.with_article(), file.name)));
    };
    if reading.traces_of(wanted).next().is_some_and(|first| first.is_uncorrected) {
        let text = format!("No trace is named, so the corrected level, {}, is used.", excerpt(&usual.name));
        curve.context.warn(Warning::File { file: file.name.clone(), text });
    } else if reading.traces_of(wanted).count() > 1 && !curve.has("fixture") {
        curve.context.warn(Warning::FirstTraceUsed { file: file.name.clone(), trace: usual.name.clone() });
    }
    Ok(usual.clone())
}

fn column<'r>(curve: &Cursor, file: &StoredFile, reading: &'r Reading) -> Read<(&'r Column, Measure)> {
    let (_, measure, _) = curve.key("unit").choice(&MEASURES, |(key, _, _)| key)?;
    let named = curve.key("column").optional(|column| column.index(MAX_COLUMNS))?;
    let place = named.or(reading.columns.first().map(|column| column.place));
    let block = curve.key("block").optional(|block| block.index(MAX_BLOCKS))?.unwrap_or(0);
    match reading.columns.iter().filter(|column| Some(column.place) == place).nth(block) {
        Some(column) => Ok((column, measure)),
        None => Err(curve.fault(format!("{} has no such column of values", file.name))),
    }
}

fn named_columns(curve: &Cursor, own_file: &StoredFile, own_reading: &Reading) -> Read<Trace> {
    let second = curve.key("second");
    let combined = if second.has("file") {
        let other_file = file(&second)?;
        let other_reading = reading(&second, other_file)?;
        let completing = column(&second, other_file, &other_reading)?;
        // The other file could change under the same name, so this is not kept.
        combine(column(curve, own_file, own_reading)?, Some(completing))
    } else {
        let completing = second.optional(|second| column(second, own_file, own_reading))?;
        let first = column(curve, own_file, own_reading)?;
        own_file.cached(format!("columns {}", curve.value), || combine(first, completing)).as_ref().clone()
    };
    combined.map_err(|error| curve.fault(error.in_file(&own_file.name).to_string()))
}

/// `None` without a phase.
fn impedance_between_ports(loss: &Trace, mounting: Mounting) -> Option<Trace> {
    let mut ohms = Vec::with_capacity(loss.values.len());
    for (loss_db, gain_degrees) in loss.values.iter().zip(loss.degrees.as_ref()?.iter()) {
        ohms.push(mounting.impedance(Complex::from_polar(from_db(*loss_db), -gain_degrees.to_radians())));
    }
    Some(Trace::from_complex(&loss.name, TraceKind::Impedance, &loss.frequency_hz, &ohms))
}
