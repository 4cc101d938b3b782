//! Series to pixels: thinned without losing a peak, and clipped without bending a slope.

use super::ChartCurve;
use super::axis::Axis;
use crate::network::Span;

pub type Pixel = (f64, f64);

/// Harmonics that are further apart than this many pixels have room for a mark each.
const APART: f64 = 4.0;

/// The unbroken stretches of a series within the view. Of the points in one `column` of pixels,
/// only the lowest and the highest are kept. Infinite values stay, for the caller to deal with.
pub fn thinned(curve: &ChartCurve, values: &[f64], x: &Axis, column: f64) -> Vec<Vec<Pixel>> {
    let inside = curve.within(Span::new(x.low, x.high));
    let (mut index, end) = (inside.start.saturating_sub(1), (inside.end + 1).min(values.len()));
    let column_ratio = x.value(x.from + column) / x.low;
    let apart_ratio = if curve.is_harmonics { x.value(x.from + APART) / x.low } else { f64::INFINITY };
    let mut stretches = vec![Vec::new()];
    while index < end {
        if values[index].is_nan() {
            index += 1;
            if stretches.last().is_some_and(|stretch| !stretch.is_empty()) {
                stretches.push(Vec::new());
            }
            continue;
        }
        if index > 0 && curve.frequency_hz[index] > curve.frequency_hz[index - 1] * apart_ratio {
            stretches.push(Vec::new());
        }
        let edge_hz = curve.frequency_hz[index] * column_ratio;
        let in_column = curve.frequency_hz[index + 1..end].partition_point(|&hz| hz < edge_hz);
        let (mut lowest, mut highest, mut low, mut high) = (index, index, values[index], values[index]);
        index += 1;
        for &value in &values[index..index + in_column] {
            if !(value >= low && value <= high) {
                match value {
                    _ if value < low => (lowest, low) = (index, value),
                    _ if value > high => (highest, high) = (index, value),
                    _ => break,
                }
            }
            index += 1;
        }
        let kept = [lowest.min(highest), lowest.max(highest)];
        let last = stretches.len() - 1;
        stretches[last].extend(
            kept[..1 + usize::from(lowest != highest)].iter().map(|&at| (x.pixel(curve.frequency_hz[at]), values[at])),
        );
    }
    stretches.retain(|stretch| !stretch.is_empty());
    stretches
}

/// The parts of a line that lie within the frame, by Liang and Barsky's method.
pub fn clipped(line: &[Pixel], (left, top): Pixel, (right, bottom): Pixel) -> Vec<Vec<Pixel>> {
    let mut parts: Vec<Vec<Pixel>> = Vec::new();
    let mut is_joined = false;
    for pair in line.windows(2) {
        let ((x, y), (dx, dy)) = (pair[0], (pair[1].0 - pair[0].0, pair[1].1 - pair[0].1));
        let (mut enter, mut leave) = (0.0_f64, if (dx + dy).is_finite() { 1.0_f64 } else { -1.0 });
        for (outwards, room) in [(-dx, x - left), (dx, right - x), (-dy, y - top), (dy, bottom - y)] {
            match outwards {
                0.0 if room < 0.0 => leave = -1.0,
                0.0 => {}
                ..0.0 => enter = enter.max(room / outwards),
                _ => leave = leave.min(room / outwards),
            }
        }
        if enter <= leave {
            let at = |part: f64| (x + dx * part, y + dy * part);
            match parts.last_mut() {
                Some(part) if is_joined && enter == 0.0 => part.push(at(leave)),
                _ => parts.push(vec![at(enter), at(leave)]),
            }
        }
        is_joined = leave == 1.0 && enter <= leave;
    }
    parts
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::plot::{Ink, Stroke};

    #[test]
    fn a_one_point_peak_survives_thinning() {
        let frequency_hz = (0..100_000).map(|step| 150e3 + 298.5 * f64::from(step)).collect();
        let values = (0..100_000).map(|step| if step == 77_777 { 90.0 } else { f64::from(step % 7) }).collect();
        let curve = ChartCurve::new("", Ink::Dm, Stroke::Thin, &frequency_hz, &values);
        let x = Axis { low: 150e3, high: 30e6, from: 0.0, to: 500.0, is_logarithmic: true };
        let points = thinned(&curve, &values, &x, 1.0).concat();
        assert!(points.len() <= 1002 && points.iter().any(|point| point.1 == 90.0));
    }

    #[test]
    fn a_line_leaves_the_frame_where_its_slope_says() {
        let parts = clipped(&[(0.0, 0.0), (10.0, 40.0), (20.0, 0.0)], (0.0, 0.0), (20.0, 10.0));
        assert_eq!(parts, [[(0.0, 0.0), (2.5, 10.0)], [(17.5, 10.0), (20.0, 0.0)]]);
    }
}
