//! Columns to traces: pairs magnitude with phase and real with imaginary, and asks what stays open.

use crate::import::combine::same_frequencies;
use crate::import::guess::largest;
use crate::import::{Column, Measure, Question, ReadError, Reading, Trace, TraceKind, combine};
use crate::units::excerpt;

pub fn traces(reading: &mut Reading) -> Result<(), ReadError> {
    let columns = &reading.columns;
    let mut traces: Vec<Trace> = Vec::new();
    let mut has_open_phase = false;
    for (index, column) in columns.iter().enumerate() {
        let Some(measure) = column.measure.filter(|measure| measure.leads().is_some()) else { continue };
        let second = partner(columns, index, measure);
        if second.is_none() && measure.leads() == Some(TraceKind::Impedance) && columns.iter().any(could_be_radians) {
            has_open_phase = true;
        } else if second.is_some() || measure.stands_alone() {
            traces.push(combine((column, measure), second)?);
        }
    }
    drop_repeats(&mut traces);
    if traces.is_empty() {
        let unknown =
            |column: &Column| Trace::new(&column.name, TraceKind::Unknown, &column.frequency_hz, column.values.clone());
        traces = columns.iter().map(unknown).collect();
        reading.ask(Question::Meaning);
    } else if has_open_phase {
        reading.warnings.push("A phase column has no unit, and could be degrees or radians; it is not used.".into());
    }
    name_apart(&mut traces);
    reading.traces = traces;
    for quantity in [TraceKind::Impedance, TraceKind::Loss, TraceKind::Level] {
        let names: Vec<String> = reading.traces_of(quantity).map(|trace| trace.name.clone()).collect();
        if names.len() > 1 {
            reading.questions.push(Question::WhichTrace(names));
        }
    }
    if let Some(lone) = reading.traces.iter().find(|trace| trace.frequency_hz.len() == 1) {
        reading.warnings.push(format!("{} has a single point.", excerpt(&lone.name)));
    }
    Ok(())
}

fn could_be_radians(column: &Column) -> bool {
    column.measure.is_none()
        && super::heading::Heading::new(&column.name).is_phase()
        && largest(&column.values) <= std::f64::consts::TAU
}

/// The column that completes this one. With as many candidates as leaders they pair off in order;
/// otherwise it is the one most alike in name, then the nearest.
fn partner(columns: &[Column], index: usize, measure: Measure) -> Option<(&Column, Measure)> {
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
    Some((&columns[chosen], columns[chosen].measure?))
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

/// A project names its trace, so no two may share a name.
fn name_apart(traces: &mut [Trace]) {
    for index in 1..traces.len() {
        if traces[..index].iter().any(|earlier| earlier.name == traces[index].name) {
            traces[index].name = format!("{} #{}", traces[index].name, index + 1);
        }
    }
}
