//! Reads a loss axis from a column of labels.

use super::scale::{Mark, Scale, in_line, snapped};
use crate::find::frames::Frame;
use crate::find::number::Number;
use filterfit_datasheet::Tick;

/// The dB from the bottom of a loss plot to its top.
const SPANS: std::ops::RangeInclusive<f64> = 5.0..=300.0;
/// An axis with zero near its middle does not tell loss from gain.
const MIN_LOPSIDEDNESS: f64 = 0.15;

pub enum LossLabels {
    /// As loss, if the unit is dB.
    Read([Tick; 2]),
    /// Evenly spaced, but with no lines to fix their places, or of unclear sign.
    Unclear,
    /// Logarithmic, or too wide a span.
    NotLoss,
}

/// `column` runs downwards.
pub fn read(column: &[Number], frame: &Frame) -> Option<LossLabels> {
    let size = column.first()?.size;
    let mark = |number: &Number| Mark { at: number.bounds.center().y, value: number.reading.value };
    let all: Vec<Mark> = column.iter().map(mark).collect();
    let Some(marks) = in_line(&all, 0.6 * size) else {
        return is_logarithmic(&all, size).then_some(LossLabels::NotLoss);
    };
    let rough = Scale::fitted(&marks)?;
    if !SPANS.contains(&(rough.per_point.abs() * frame.area.height())) {
        return Some(LossLabels::NotLoss);
    }
    let scale = snapped(&marks, &frame.level_lines, 0.9 * size, |_| 0.0)
        .or((marks.len() > 2 && rough.worst_miss(&marks) < 0.3).then_some(rough));
    let Some(scale) = scale else { return Some(LossLabels::Unclear) };
    let (first, last) = (marks.first()?.value, marks.last()?.value);
    if (first + last).abs() < MIN_LOPSIDEDNESS * (first - last).abs() {
        return Some(LossLabels::Unclear);
    }
    // A filter loses far more than it ever gains, so an axis that is mostly negative shows gain.
    let sign = if first + last < 0.0 { -1.0 } else { 1.0 };
    // Adding zero turns -0 into 0.
    Some(LossLabels::Read([last, first].map(|value| Tick { at: scale.place_of(value), value: sign * value + 0.0 })))
}

fn is_logarithmic(marks: &[Mark], size: f64) -> bool {
    let positive = marks.iter().filter(|mark| mark.value > 0.0);
    let logarithms: Vec<Mark> = positive.map(|&mark| Mark { value: mark.value.log10(), ..mark }).collect();
    logarithms.len() == marks.len() && in_line(&logarithms, 0.6 * size).is_some()
}
