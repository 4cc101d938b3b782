//! Columns to traces: pairs magnitude with phase and real with imaginary, and asks what stays open.

use super::heading::Heading;
use crate::import::combine::same_frequencies;
use crate::import::corrected::{LevelName, mark_raw_readings};
use crate::import::guess::largest;
use crate::import::{Column, Domain, Measure, Purpose, Question, ReadError, Reading, Trace, TraceKind, combine};
use crate::units::excerpt;

pub fn traces(reading: &mut Reading) -> Result<(), ReadError> {
    reading.is_limit_file = reading.columns.iter().all(|column| column.purpose == Purpose::Limit);
    let mut columns = reading.columns.clone();
    if !reading.is_limit_file {
        for limit in columns.extract_if(.., |column| column.purpose == Purpose::Limit) {
            reading.leave_out(excerpt(&limit.name));
        }
    }
    let mut is_used = vec![false; columns.len()];
    let (mut traces, mut secondary) = (Vec::new(), Vec::new());
    let mut has_open_phase = false;
    for (index, column) in columns.iter().enumerate() {
        let Some(measure) = column.measure.filter(|measure| measure.leads().is_some()) else { continue };
        let partner = partner(&columns, index, measure);
        let second = partner.and_then(|other| Some((&columns[other], columns[other].measure?)));
        if second.is_none() && measure.leads() == Some(TraceKind::Impedance) && columns.iter().any(could_be_radians) {
            has_open_phase = true;
        } else if second.is_some() || measure.stands_alone() {
            let list = if column.purpose == Purpose::SecondaryMeasurement { &mut secondary } else { &mut traces };
            list.push(combine((column, measure), second)?);
            is_used[index] = true;
            if let Some(other) = partner {
                is_used[other] = true;
            }
        }
    }
    traces.append(&mut secondary);
    let is_all_open = traces.is_empty();
    if is_all_open {
        reading.ask(Question::Meaning);
    } else if has_open_phase {
        reading.warn("A phase column has no unit, and could be degrees or radians; it is not used.".into());
    }
    for (column, _) in columns.iter().zip(is_used).filter(|(_, is_used)| !is_used) {
        let heading = Heading::new(&column.name);
        if is_all_open {
            traces.push(Trace::new(&column.name, TraceKind::Unknown, &column.frequency_hz, column.values.clone()));
        } else if column.measure.is_none()
            && heading.measure(false) == Some(Measure::LossDb)
            && is_mainly_negative(column)
        {
            // A question would hold up the other curves, and a passive filter has no gain throughout.
            traces.push(combine((column, Measure::Decibels(Domain::Gain)), None)?);
            reading.warn(format!(
                "{} is negative, so it is read as a gain: −20 dB is a loss of 20 dB.",
                excerpt(&column.name)
            ));
        } else {
            reading.leave_out(excerpt(&column.name));
        }
    }
    if !is_all_open {
        drop_repeats(&mut traces);
    }
    mark_raw_readings(&mut traces);
    reading.traces = traces;
    reading.tell_traces_apart();
    warn_of_unused_correction(reading);
    Ok(())
}

fn warn_of_unused_correction(reading: &mut Reading) {
    let is_correction =
        |part: &String| ["corr", "factor", "transd"].iter().any(|stem| part.to_lowercase().contains(stem));
    if let Some(scan) = reading.usual_trace(TraceKind::Level)
        && LevelName::of(&scan.name) == LevelName::Raw
        && reading.left_out.iter().any(is_correction)
    {
        let name = excerpt(&scan.name);
        reading.warn(format!("{name} seems to be a raw reading. The file’s column of corrections is not added to it."));
    }
}

/// A resonance may rise above 0 dB, but not as far as the stop band falls below it.
fn is_mainly_negative(column: &Column) -> bool {
    let lowest = column.values.iter().copied().fold(0.0, f64::min);
    column.values.iter().all(|&db| db.is_nan() || db < -lowest)
}

fn could_be_radians(column: &Column) -> bool {
    column.measure.is_none()
        && Heading::new(&column.name).is_phase()
        && largest(&column.values) <= std::f64::consts::TAU
}

/// The column that completes this one. With as many candidates as leaders they pair off in order;
/// otherwise it is the one most alike in name, then the nearest.
fn partner(columns: &[Column], index: usize, measure: Measure) -> Option<usize> {
    let own = &columns[index];
    let alongside = |wanted: &dyn Fn(Measure) -> bool| -> Vec<usize> {
        let fits = |column: &Column| {
            column.measure.is_some_and(wanted) && same_frequencies(&own.frequency_hz, &column.frequency_hz)
        };
        (index.saturating_sub(16)..columns.len().min(index + 17)).filter(|&other| fits(&columns[other])).collect()
    };
    let candidates = alongside(&|other| measure.is_completed_by(other));
    let wanted = columns[*candidates.first()?].measure?;
    let leaders = alongside(&|other| other.is_completed_by(wanted));
    let likeness = |a: usize, b: usize| {
        let shared = columns[a]
            .name
            .split([' ', ':'])
            .zip(columns[b].name.split([' ', ':']))
            .take_while(|(a, b)| a == b)
            .count();
        (shared, std::cmp::Reverse((2 * b).abs_diff(2 * a + 1)))
    };
    let chosen = if leaders.len() == candidates.len() && columns.len() <= 17 {
        candidates[leaders.iter().position(|&leader| leader == index)?]
    } else {
        let best = candidates.iter().copied().max_by_key(|&candidate| likeness(index, candidate))?;
        // One phase among several magnitudes belongs to just one of them.
        let owner = leaders.iter().copied().max_by_key(|&leader| likeness(leader, best))?;
        if owner != index && matches!(wanted, Measure::Degrees | Measure::Radians) {
            return None;
        }
        best
    };
    Some(chosen)
}

/// Analysers often export one measurement in several forms. Levels that agree are still different traces.
fn drop_repeats(traces: &mut Vec<Trace>) {
    let agree = |a: &Trace, b: &Trace| {
        a.quantity == b.quantity
            && a.quantity != TraceKind::Level
            && a.frequency_hz == b.frequency_hz
            && a.values.iter().zip(b.values.iter()).all(|(x, y)| {
                (x - y).abs() <= 2e-3 * x.abs().max(if a.quantity == TraceKind::Loss { 1.0 } else { 0.0 })
            })
    };
    let mut kept: Vec<Trace> = Vec::new();
    for trace in traces.drain(..) {
        match kept.iter_mut().find(|earlier| agree(earlier, &trace)) {
            Some(earlier) if earlier.degrees.is_none() && trace.degrees.is_some() => *earlier = trace,
            Some(_) => {}
            None => kept.push(trace),
        }
    }
    *traces = kept;
}
