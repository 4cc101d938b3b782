//! A traced curve as points and the straight lines between them.

use filterfit_datasheet::Point;
use std::ops::RangeInclusive;

/// In pixels, at right angles to the curve.
const TOLERANCE: f64 = 0.4;
/// In pixels of height, which is what counts on a steep flank.
const UPRIGHT_TOLERANCE: f64 = 0.8;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Trace {
    /// From left to right, within the frame.
    pub points: Vec<Point>,
    /// Stretches of x that the user should check, ascending.
    pub doubtful: Vec<RangeInclusive<f64>>,
}

/// `None` beyond the ends of `points`, which ascend in x.
pub fn height_at(points: &[Point], x: f64) -> Option<f64> {
    let after = points.partition_point(|point| point.x < x);
    let to = points.get(after)?;
    if to.x == x {
        return Some(to.y);
    }
    let from = points.get(after.checked_sub(1)?)?;
    Some(from.y + (to.y - from.y) * (x - from.x) / (to.x - from.x))
}

/// Few enough points to edit by hand, by the method of Ramer, Douglas and Peucker.
pub fn simplified(points: &[Point]) -> Vec<Point> {
    let mut kept: Vec<Point> = points.first().copied().into_iter().collect();
    let mut from = 0;
    let mut ends: Vec<usize> = points.len().checked_sub(1).filter(|&last| last > 0).into_iter().collect();
    while let Some(&to) = ends.last() {
        let slope = (points[to].y - points[from].y) / (points[to].x - points[from].x);
        let mut largest_miss = (TOLERANCE * slope.hypot(1.0)).min(UPRIGHT_TOLERANCE);
        let mut farthest = None;
        for (index, point) in points.iter().enumerate().take(to).skip(from + 1) {
            let miss = (points[from].y + slope * (point.x - points[from].x) - point.y).abs();
            if miss > largest_miss {
                (largest_miss, farthest) = (miss, Some(index));
            }
        }
        if let Some(index) = farthest {
            ends.push(index);
        } else {
            kept.push(points[to]);
            from = to;
            ends.pop();
        }
    }
    kept
}

/// Adds `stretch` after the others, as part of the last one if no more than `near` lies between them.
pub fn add_stretch(stretches: &mut Vec<RangeInclusive<f64>>, stretch: RangeInclusive<f64>, near: f64) {
    match stretches.last_mut() {
        Some(last) if stretch.start() - last.end() <= near => {
            *last = last.start().min(*stretch.start())..=last.end().max(*stretch.end());
        }
        _ => stretches.push(stretch),
    }
}
