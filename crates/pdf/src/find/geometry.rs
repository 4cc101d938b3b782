//! Measures of polylines and boxes.

use filterfit_datasheet::Area;
use hayro::kurbo::{Line, ParamCurveNearest, Point, Rect};

pub fn bounds_of(points: &[Point]) -> Rect {
    let first = points.first().copied().unwrap_or_default();
    points.iter().fold(Rect::from_points(first, first), |bounds, &point| bounds.union_pt(point))
}

pub fn length_of(points: &[Point]) -> f64 {
    points.windows(2).map(|pair| pair[0].distance(pair[1])).sum()
}

/// Lines that were placed by hand are a little askew.
fn is_along_axis(along: f64, across: f64) -> bool {
    across.abs() <= 0.005 + 0.006 * along.abs()
}

pub fn is_level(from: Point, to: Point) -> bool {
    is_along_axis(to.x - from.x, to.y - from.y)
}

pub fn is_upright(from: Point, to: Point) -> bool {
    is_along_axis(to.y - from.y, to.x - from.x)
}

pub fn is_rectilinear(points: &[Point]) -> bool {
    points.windows(2).all(|pair| is_level(pair[0], pair[1]) || is_upright(pair[0], pair[1]))
}

pub fn is_straight(points: &[Point]) -> bool {
    const MAX_BOW: f64 = 0.3;
    let [first, .., last] = *points else { return true };
    points.iter().all(|&point| nearest_on_segment(first, last, point).distance(point) <= MAX_BOW)
}

/// Zero where they touch or overlap.
pub fn gap_between(a: Rect, b: Rect) -> f64 {
    let across = (a.x0 - b.x1).max(b.x0 - a.x1).max(0.0);
    let down = (a.y0 - b.y1).max(b.y0 - a.y1).max(0.0);
    across.hypot(down)
}

pub fn gap_to_point(area: Rect, point: Point) -> f64 {
    gap_between(area, Rect::from_points(point, point))
}

pub fn nearest_on_segment(from: Point, to: Point, target: Point) -> Point {
    if from == to { from } else { from.lerp(to, Line::new(from, to).nearest(target, 0.0).t) }
}

/// The y at `x` of a polyline that runs from left to right.
pub fn height_at(points: &[Point], x: f64) -> Option<f64> {
    let next = points.partition_point(|point| point.x < x);
    let after = points.get(next)?;
    if after.x == x {
        return Some(after.y);
    }
    let before = points.get(next.checked_sub(1)?)?;
    Some(before.y + (after.y - before.y) * (x - before.x) / (after.x - before.x))
}

/// `count` + 1 points at even steps along a polyline.
pub fn resampled(points: &[Point], count: usize) -> Vec<Point> {
    let step = length_of(points) / count as f64;
    let mut samples = Vec::with_capacity(count + 1);
    let mut travelled = 0.0;
    for pair in points.windows(2) {
        let length = pair[0].distance(pair[1]);
        while samples.len() < count && samples.len() as f64 * step < travelled + length {
            samples.push(pair[0].lerp(pair[1], (samples.len() as f64 * step - travelled) / length));
        }
        travelled += length;
    }
    samples.extend(points.last());
    samples
}

pub fn area_of(rect: Rect) -> Area {
    Area { left: rect.x0, top: rect.y0, right: rect.x1, bottom: rect.y1 }
}

pub fn rect_of(area: Area) -> Rect {
    Rect::new(area.left, area.top, area.right, area.bottom)
}

/// The item whose cost is least.
pub fn least_by<T>(items: impl IntoIterator<Item = T>, cost: impl Fn(&T) -> f64) -> Option<T> {
    items.into_iter().map(|item| (cost(&item), item)).min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, item)| item)
}
