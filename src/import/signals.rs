//! The named vectors of a simulator or of a CITI file, to columns and traces.

use super::limits::MAX_CURVES;
use super::{Column, Domain, Measure, Purpose, Question, ReadError, Reading, Trace, TraceKind, combine, order};
use crate::network::{Complex, Series};
use crate::sorting::Sort;
use crate::units::excerpt;
use std::sync::Arc;

#[derive(Clone, Copy, PartialEq)]
pub enum Meaning {
    Stated(Domain),
    /// A bare voltage may be a gain, an impedance or a level, so the user is asked.
    Likely(Domain),
}

#[derive(Clone, Copy, PartialEq)]
pub enum Form {
    Phasor,
    /// These two have no imaginary part.
    Decibels,
    Real,
}

pub struct Signal {
    pub name: String,
    pub meaning: Meaning,
    pub form: Form,
    /// One for each point of every run.
    pub values: Vec<Complex>,
}

/// One sweep of a file that may step a parameter.
pub struct Run {
    pub title: String,
    /// Its points, as indices into each signal's values.
    pub points: Vec<usize>,
    pub frequency_hz: Vec<f64>,
    pub lines: Vec<usize>,
}

/// Only the expression tells a gain from an impedance.
pub fn domain_of_ratio(expression: &str) -> Option<Domain> {
    let letter = |term: &str| term.trim_start_matches(['(', '-', ' ']).chars().next().map(|c| c.to_ascii_uppercase());
    // A node's name may hold a slash too.
    let compact = expression.replace(' ', "");
    let (above, below) = compact.split_once(")/")?;
    match (letter(above)?, letter(below)?) {
        ('V', 'I') => Some(Domain::Impedance),
        ('V', 'V') | ('I', 'I') => Some(Domain::Gain),
        _ => None,
    }
}

/// Each signal has two places in a row: its size, and its phase.
pub fn add_runs(runs: &[Run], signals: &[Signal], reading: &mut Reading) -> Result<(), ReadError> {
    let room = MAX_CURVES.saturating_sub(reading.columns.len()) / 2 / runs.len().max(1);
    if room == 0 && !signals.is_empty() {
        return Err(ReadError::whole(format!("there are more curves than the limit of {MAX_CURVES}")));
    }
    let (signals, surplus) = signals.split_at(signals.len().min(room));
    if let Some(first) = surplus.first() {
        let (name, count) = (excerpt(&first.name), surplus.len());
        reading
            .warn(format!("The last {count} signals, from {name} on, are not read. Save fewer signals to use them."));
    }
    for run in runs {
        let mut rows = order::sweeps(&run.frequency_hz, &run.lines, &mut reading.warnings)?.concat();
        rows.order_by(|&a, &b| run.frequency_hz[a].total_cmp(&run.frequency_hz[b]));
        if let Some(pair) = rows.windows(2).find(|pair| run.frequency_hz[pair[0]] == run.frequency_hz[pair[1]]) {
            reading.warn(format!("A frequency repeats in line {}; its first value is used.", run.lines[pair[1]]));
            rows.dedup_by_key(|row| run.frequency_hz[*row]);
        }
        let frequency_hz: Series = rows.iter().map(|&row| run.frequency_hz[row]).collect();
        let lines: Arc<[usize]> = rows.iter().map(|&row| run.lines[row]).collect();
        for (index, signal) in signals.iter().enumerate() {
            let phasors = || rows.iter().map(|&row| signal.values[run.points[row]]);
            let (Meaning::Stated(domain) | Meaning::Likely(domain)) = signal.meaning;
            let measure =
                if signal.form == Form::Decibels { Measure::Decibels(domain) } else { Measure::Magnitude(domain) };
            let size = Column {
                name: format!("{} {}", run.title, signal.name).trim().into(),
                place: 2 * index + 1,
                measure: (signal.meaning == Meaning::Stated(domain)).then_some(measure),
                likely: Some(measure),
                purpose: Purpose::Measurement,
                frequency_hz: frequency_hz.clone(),
                values: phasors()
                    .map(|phasor| if signal.form == Form::Phasor { phasor.norm() } else { phasor.re })
                    .collect(),
                lines: lines.clone(),
                detector: None,
                bandwidth_hz: None,
            };
            let phase = (signal.form == Form::Phasor).then(|| Column {
                name: format!("{} phase", size.name),
                place: size.place + 1,
                measure: Some(Measure::Degrees),
                likely: None,
                values: phasors().map(|phasor| phasor.arg().to_degrees()).collect(),
                ..size.clone()
            });
            if size.measure.is_some() {
                let second = phase.as_ref().map(|phase| (phase, Measure::Degrees));
                reading.traces.push(combine((&size, measure), second)?);
            }
            reading.columns.push(size);
            reading.columns.extend(phase);
        }
    }
    Ok(())
}

/// Asks what the signals are, unless the file states what some of them are.
pub fn finish(reading: &mut Reading) {
    let is_asked = reading.traces.is_empty() && reading.network.is_none();
    let open: Vec<Column> = reading.columns.iter().filter(|column| column.measure.is_none()).cloned().collect();
    for column in open {
        if is_asked {
            reading.traces.push(Trace::new(&column.name, TraceKind::Unknown, &column.frequency_hz, column.values));
        } else {
            reading.leave_out(excerpt(&column.name));
        }
    }
    if is_asked {
        reading.ask(Question::Meaning);
    }
    reading.tell_traces_apart();
}
