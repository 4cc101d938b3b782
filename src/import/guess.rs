//! Best guesses, to fill in the questions that the user is asked. None is used unasked.

use super::Domain::{Gain, Impedance, Voltage};
use super::{Column, FREQUENCY_UNITS, Measure, Reading, TraceKind};
use crate::network::Span;

/// The unit that puts most of the sweep in the conducted band; `as_written` has not been scaled.
pub fn guess_frequency_unit(as_written: Span) -> &'static str {
    // No conducted sweep reaches 200,000 kHz.
    if as_written.high_hz >= 2e5 {
        return "Hz";
    }
    let band = Span::new(9e3, 110e6);
    let fit = |scale: f64| {
        let span = Span::new(as_written.low_hz * scale, as_written.high_hz * scale);
        let inside = span.overlap(band).map_or(0.0, |shared| (shared.high_hz / shared.low_hz).ln());
        inside + if span.contains(10e6) { 0.5 } else { 0.0 }
    };
    FREQUENCY_UNITS.iter().rev().max_by(|a, b| fit(a.1).total_cmp(&fit(b.1))).map_or("Hz", |unit| unit.0)
}

pub(super) fn median(values: &[f64]) -> f64 {
    let mut sorted: Vec<f64> = values.iter().copied().filter(|value| !value.is_nan()).collect();
    sorted.sort_by(f64::total_cmp);
    sorted.get(sorted.len() / 2).copied().unwrap_or(f64::NAN)
}

pub(super) fn largest(values: &[f64]) -> f64 {
    values.iter().fold(0.0, |largest, value| value.abs().max(largest))
}

/// `words` are those of the file's name.
pub fn guess_quantity(reading: &Reading, words: &[String]) -> TraceKind {
    let known = reading.traces.iter().map(|trace| trace.quantity).find(|&quantity| quantity != TraceKind::Unknown);
    let named = |clues: &[&str]| words.iter().any(|word| clues.contains(&word.as_str()));
    let first = reading.columns.first();
    match known.or_else(|| first?.measure?.leads()) {
        Some(quantity) => quantity,
        // A simulator's spectrum is a scan, whatever the file is called.
        None if first.and_then(|column| column.likely?.leads()) == Some(TraceKind::Level) => TraceKind::Level,
        None if named(&["z", "zin", "zout", "zmag", "impedance", "phase", "coil", "inductor"]) => TraceKind::Impedance,
        None if named(&["noise", "scan", "emission", "emissions", "line", "neutral", "spectrum"]) => TraceKind::Level,
        None if first.is_some_and(|column| largest(&column.values) > 200.0) => TraceKind::Impedance,
        None => TraceKind::Loss,
    }
}

/// The same form of number, as the `wanted` quantity: a simulator's decibels may be of a gain, of ohms or of volts.
fn recast(measure: Measure, wanted: TraceKind) -> Option<Measure> {
    let domain = match wanted {
        _ if measure.leads() == Some(wanted) => return Some(measure),
        TraceKind::Impedance => Impedance,
        TraceKind::Loss => Gain,
        TraceKind::Level => Voltage,
        TraceKind::Unknown => return None,
    };
    match measure {
        Measure::Magnitude(_) => Some(Measure::Magnitude(domain)),
        Measure::Decibels(_) => Some(Measure::Decibels(domain)),
        Measure::Real(_) => Some(Measure::Real(domain)),
        _ => None,
    }
}

/// What a column would be if it were a phase; `None` if its heading or its size says that it is none.
fn as_phase(column: &Column) -> Option<Measure> {
    let size = largest(&column.values);
    match column.measure.or(column.likely) {
        Some(measure) => Some(measure).filter(|own| matches!(own, Measure::Degrees | Measure::Radians)),
        None if size <= std::f64::consts::PI => Some(Measure::Radians),
        None => (size <= 360.0).then_some(Measure::Degrees),
    }
}

/// What `column` and its `next` would be, if the file holds the `wanted` quantity.
pub fn guess_measures(column: &Column, next: Option<&Column>, wanted: TraceKind) -> (Measure, Option<Measure>) {
    let negative = median(&column.values) < 0.0;
    let phase = next.and_then(as_phase);
    let stated = column.measure.filter(|measure| measure.leads() == Some(wanted));
    let own = stated.or_else(|| recast(column.likely?, wanted));
    let stated_second = next.and_then(|next| next.measure);
    match (own, wanted) {
        (Some(measure), _) if stated_second.is_some_and(|second| measure.is_completed_by(second)) => {
            (measure, stated_second)
        }
        (Some(Measure::Real(domain)), _) if next.is_some() => (Measure::Real(domain), Some(Measure::Imaginary(domain))),
        (Some(measure), _) if measure.is_completed_by(Measure::Degrees) => (measure, phase),
        (_, TraceKind::Level) => (if negative { Measure::Dbm } else { Measure::Dbuv }, None),
        (_, TraceKind::Impedance) if next.is_some_and(|next| next.measure.is_none()) && phase.is_none() => {
            (Measure::Real(Impedance), Some(Measure::Imaginary(Impedance)))
        }
        (_, TraceKind::Impedance) if column.name.contains("dB") || column.values.iter().any(|&value| value < 0.0) => {
            (Measure::Decibels(Impedance), phase)
        }
        (_, TraceKind::Impedance) => (Measure::Magnitude(Impedance), phase),
        _ if largest(&column.values) < 3.0 && phase == Some(Measure::Radians) => {
            (Measure::Real(Gain), Some(Measure::Imaginary(Gain)))
        }
        _ => (if negative { Measure::Decibels(Gain) } else { Measure::LossDb }, None),
    }
}
