//! Reads a logarithmic frequency axis from a row of labels.

use super::log_grid;
use super::scale::{Mark, Scale, in_line, is_enough, nearest_line, pairs, snapped};
use crate::find::frames::Frame;
use crate::find::geometry::least_by;
use crate::find::number::{Number, Unit};
use filterfit_datasheet::Tick;

/// Where an EMI filter's plot may start and end, as powers of ten of Hz. Outside, the unit has been misread.
const STARTS: std::ops::RangeInclusive<f64> = -0.1..=8.1;
const ENDS: std::ops::RangeInclusive<f64> = 4.9..=11.1;
/// In decades. Labels of 1, 2, 5 at even steps are 0.033 off.
const MAX_LABEL_ERROR: f64 = 0.05;
/// A label of 10^7 can only be in Hz: in kHz, it would be 10 GHz.
const SURELY_HERTZ: f64 = 6.99;

pub enum FrequencyLabels {
    Read([Tick; 2]),
    /// Logarithmic, but the unit or the places are unclear.
    Unclear,
    Linear,
}

#[derive(Clone, Copy)]
struct Label {
    /// With the logarithm of the number, its prefix included.
    mark: Mark,
    unit: Option<Unit>,
    half_width: f64,
    /// A lone digit from 2 to 9, which may stand in any decade.
    is_minor: bool,
}

/// A label that fits a scale, once it is moved by some decades.
#[derive(Clone, Copy)]
struct Placed {
    label: Label,
    decades: i32,
}

/// `row` runs from left to right. `units` are the powers of ten of the units named near it.
pub fn read(row: &[Number], units: &[i32], frame: &Frame) -> Option<FrequencyLabels> {
    if is_linear(row) {
        return Some(FrequencyLabels::Linear);
    }
    let mut readings = vec![labels(row, |number| number.reading.value)];
    if row.iter().any(|number| number.reading.as_thousands.is_some()) {
        readings.push(labels(row, |number| number.reading.as_thousands.unwrap_or(number.reading.value)));
    }
    let fits: Vec<(&Vec<Label>, Vec<Placed>)> =
        readings.iter().filter_map(|labels| Some((labels, placed(labels)?))).collect();
    // "100 1,000" could also be 100 kHz and 1 MHz, but the reading that moves fewer labels is the plain one.
    let unmoved = |placed: &[Placed]| placed.iter().filter(|each| each.decades == 0).count();
    let most = fits.iter().map(|(_, placed)| unmoved(placed)).max()?;
    let best = fits.iter().filter(|(_, placed)| unmoved(placed) == most);
    let axes: Vec<[Tick; 2]> = best.filter_map(|(labels, placed)| axis(labels, placed, units, frame)).collect();
    Some(match axes[..] {
        [only] => FrequencyLabels::Read(only),
        [one, other] if one == other => FrequencyLabels::Read(one),
        _ => FrequencyLabels::Unclear,
    })
}

fn prefix(number: &Number) -> i32 {
    match number.reading.unit {
        Some(Unit::Prefix(power) | Unit::Hertz(power)) => power,
        _ => 0,
    }
}

fn is_linear(row: &[Number]) -> bool {
    let mark = |number: &Number| Mark { at: number.x, value: number.reading.value * 10f64.powi(prefix(number)) };
    let marks: Vec<Mark> = row.iter().map(mark).collect();
    let [first, _, .., last] = marks[..] else { return false };
    in_line(&marks, 0.015 * (last.at - first.at)).is_some_and(|fitting| fitting.len() + 1 >= marks.len().max(4))
}

fn labels(row: &[Number], value_of: impl Fn(&Number) -> f64) -> Vec<Label> {
    let label = |number: &Number| Label {
        mark: Mark { at: number.x, value: value_of(number).log10() + f64::from(prefix(number)) },
        unit: number.reading.unit,
        half_width: number.bounds.width() / 2.0,
        is_minor: number.reading.unit.is_none() && (1.5..=9.0).contains(&value_of(number)),
    };
    row.iter().filter(|number| number.reading.value > 0.0).map(label).collect()
}

/// The labels that fit the best scale through two of them.
fn placed(labels: &[Label]) -> Option<Vec<Placed>> {
    let fitting = |scale: Scale| -> Vec<Placed> { labels.iter().filter_map(|&label| place(label, scale)).collect() };
    let scales = pairs(labels).filter_map(|(a, b)| Scale::through(a.mark, b.mark));
    let best = least_by(scales.filter(|scale| scale.per_point > 0.0), |&scale| {
        let merit = |each: &Placed| {
            let miss = scale.miss(each.mark()) * scale.per_point;
            (if each.decades == 0 && !each.label.is_minor { 1.1 } else { 1.0 }) - miss
        };
        -fitting(scale).iter().map(merit).sum::<f64>()
    })?;
    Some(fitting(best)).filter(|placed| is_enough(placed.len(), labels.len()))
}

fn place(label: Label, scale: Scale) -> Option<Placed> {
    let offset = scale.value_at(label.mark.at) - label.mark.value;
    let decades = offset.round().clamp(-30.0, 30.0) as i32;
    // A label at the end of an axis is often pushed inwards by half its width.
    let tolerance = (1.2 * label.half_width * scale.per_point).clamp(0.08, 0.3);
    // A step of three decades is a change of unit, as from kHz to MHz.
    let may_move = label.is_minor || decades % 3 == 0;
    (may_move && (offset - f64::from(decades)).abs() <= tolerance).then_some(Placed { label, decades })
}

impl Placed {
    fn mark(&self) -> Mark {
        Mark { value: self.label.mark.value + f64::from(self.decades), ..self.label.mark }
    }
}

fn axis(labels: &[Label], placed: &[Placed], units: &[i32], frame: &Frame) -> Option<[Tick; 2]> {
    let marks: Vec<Mark> = placed.iter().map(Placed::mark).collect();
    let rough = Scale::fitted(&marks)?;
    let widest = placed.iter().map(|each| each.label.half_width).fold(0.0, f64::max);
    let reach = (widest + 3.0).min(0.4 / rough.per_point);
    let lines = &frame.upright_lines;
    let scale = snapped(&marks, lines, reach, |scale| log_grid::agreement(lines, scale))
        .or((marks.len() > 2 && rough.worst_miss(&marks) < 0.5).then_some(rough))?;
    // Any scale goes through two labels, and labels such as 0.15, 0.5, 1, 5 may stand at even steps.
    let has_other_line = |&Label { mark, .. }: &Label| {
        let offset = scale.value_at(mark.at) - mark.value;
        nearest_line(lines, mark.at).is_some_and(|line| (line - mark.at).abs() < 0.6)
            && (offset - offset.round()).abs() > MAX_LABEL_ERROR
    };
    let has_log_grid = lines.len() > labels.len() + 2 && log_grid::lies_on(lines, scale);
    if (marks.len() == 2 || labels.iter().any(has_other_line)) && !has_log_grid {
        return None;
    }
    let to_hertz = f64::from(decades_to_hertz(placed, units)?);
    let logarithm_at = |x: f64| scale.value_at(x) + to_hertz;
    let is_plausible = STARTS.contains(&logarithm_at(frame.area.x0)) && ENDS.contains(&logarithm_at(frame.area.x1));
    let tick = |mark: &Mark| Tick { at: scale.place_of(mark.value), value: power_of_ten(mark.value + to_hertz) };
    (is_plausible && scale.per_point > 0.0).then_some([tick(marks.first()?), tick(marks.last()?)])
}

/// Rounded, so that a label of 0.15 MHz gives exactly 150000.
fn power_of_ten(logarithm: f64) -> f64 {
    (10f64.powf(logarithm) * 1e3).round() / 1e3
}

/// What to add to the scale's logarithms to have them in Hz.
fn decades_to_hertz(placed: &[Placed], units: &[i32]) -> Option<i32> {
    let moves = |is_wanted: &dyn Fn(&Label) -> bool| {
        let mut moves: Vec<i32> =
            placed.iter().filter(|each| is_wanted(&each.label)).map(|each| each.decades).collect();
        moves.dedup();
        moves
    };
    let with_unit = moves(&|label| label.unit.is_some());
    let bare = moves(&|label| label.unit.is_none() && !label.is_minor);
    let names_hertz = placed.iter().any(|each| matches!(each.label.unit, Some(Unit::Hertz(_))));
    match (&with_unit[..], &bare[..], units) {
        // "10 100 1k 10k" over "kHz".
        (&[moved], &[also_moved], &[unit]) if moved == also_moved && !names_hertz => Some(unit - moved),
        (&[moved], _, _) => Some(-moved),
        ([], &[moved], &[unit]) => Some(unit - moved),
        ([], &[moved], []) if placed.iter().any(|each| each.label.mark.value > SURELY_HERTZ) => Some(-moved),
        // "10 100 1 10" over "kHz" and "MHz".
        ([], &[first, second], &[low, high]) if second - first == high - low => Some(low - first),
        _ => None,
    }
}
