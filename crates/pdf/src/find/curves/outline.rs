//! Recovers the line that a filled outline was made from.

use crate::find::geometry::{bounds_of, least_by, length_of, nearest_on_segment, resampled};
use hayro::kurbo::{Point, Vec2};

/// No curve is drawn with a wider pen.
const MAX_WIDTH: f64 = 3.5;
/// In points, along a side.
const SAMPLE_STEP: f64 = 0.4;
const MAX_SAMPLES: usize = 3000;
/// How many samples one side may gain on the other in a step. The outer side of a sharp peak is the longer.
const SEARCH_STEPS: usize = 40;

/// Following a bent outline is slow, and only curves need it.
#[derive(Clone, Copy, PartialEq)]
pub enum Bends {
    Followed,
    Refused,
}

pub struct CentreLine {
    pub points: Vec<Point>,
    pub width: f64,
}

/// `ring` ends where it starts. `None` where it is no thin line: a letter, an arrow or an area.
pub fn centre_line(ring: &[Point], bends: Bends) -> Option<CentreLine> {
    let ring = &without_spikes(ring);
    let origin = *ring.first()?;
    let area = ring.windows(2).map(|pair| (pair[0] - origin).cross(pair[1] - origin)).sum::<f64>().abs() / 2.0;
    let rough_width = 2.0 * area / length_of(ring);
    if !(0.02..=MAX_WIDTH).contains(&rough_width) {
        return None;
    }
    straight_dash(ring, area).or_else(|| if bends == Bends::Followed { ribbon(ring, rough_width) } else { None })
}

/// On the inner side of each joint, some producers go in to the middle of the line and out again.
fn without_spikes(ring: &[Point]) -> Vec<Point> {
    let is_spike = |three: &[Point]| {
        let depth = three[1].distance(three[0]).min(three[1].distance(three[2]));
        depth <= MAX_WIDTH / 2.0 && three[0].distance(three[2]) < depth / 2.0
    };
    let inner = ring.windows(3).filter(|three| !is_spike(three)).map(|three| &three[1]);
    ring.first().into_iter().chain(inner).chain(ring.last()).copied().collect()
}

/// A dash or a dot nearly fills the smallest box around it, which lies along one of its edges.
fn straight_dash(ring: &[Point], area: f64) -> Option<CentreLine> {
    /// A circle fills 0.785.
    const MIN_FILL: f64 = 0.75;
    let longest = least_by(ring.windows(2), |pair| -pair[0].distance(pair[1]))?;
    let along = (longest[1] - longest[0]).normalize();
    let across = Vec2::new(-along.y, along.x);
    let turned: Vec<Point> = ring.iter().map(|p| Point::new(p.to_vec2().dot(along), p.to_vec2().dot(across))).collect();
    let bounds = bounds_of(&turned);
    if area < MIN_FILL * bounds.area() || bounds.height() > MAX_WIDTH {
        return None;
    }
    let middle = bounds.center();
    let point = |distance: f64| (along * distance + across * middle.y).to_point();
    // A dot has no direction.
    let is_dot = bounds.width() < 1.3 * bounds.height();
    let ends = if is_dot { [middle.x; 2] } else { [bounds.x0, bounds.x1] };
    Some(CentreLine { points: ends.map(point).to_vec(), width: bounds.height() })
}

/// Cuts the ring at its left and right ends, and goes midway between the two sides.
fn ribbon(ring: &[Point], width: f64) -> Option<CentreLine> {
    let corners = &ring[1..];
    let left = least_by(0..corners.len(), |&index| corners[index].x)?;
    let mut from_left: Vec<Point> = corners[left..].iter().chain(&corners[..=left]).copied().collect();
    let right = least_by(0..from_left.len(), |&index| -from_left[index].x)?;
    let sampled = |side: &[Point]| resampled(side, ((length_of(side) / SAMPLE_STEP) as usize).clamp(2, MAX_SAMPLES));
    let one_side = sampled(&from_left[..=right]);
    from_left[right..].reverse();
    let other_side = sampled(&from_left[right..]);

    let mut points = Vec::new();
    let mut matched: usize = 0;
    for pair in one_side.windows(2) {
        let point = pair[0].midpoint(pair[1]);
        let opposite = |index: usize| nearest_on_segment(other_side[index], other_side[index + 1], point);
        let tried = matched.saturating_sub(SEARCH_STEPS / 4)..(matched + SEARCH_STEPS).min(other_side.len() - 1);
        matched = least_by(tried, |&index| opposite(index).distance_squared(point))?;
        // The sides come together at the caps, and part at a sharp corner.
        let across = opposite(matched) - point;
        let is_square = across.normalize().dot((pair[1] - pair[0]).normalize()).abs() < 0.5;
        if is_square && (0.8 * width..1.6 * width).contains(&across.length()) {
            points.push(opposite(matched).midpoint(point));
        }
    }
    // Two curves that were merged into one outline have sides that part for good.
    let is_unbroken = points.windows(2).all(|pair| (pair[1].x - pair[0].x).abs() <= 5.0 * width + 1.0);
    (is_unbroken && points.len() >= 2 && 2 * points.len() >= one_side.len()).then_some(CentreLine { points, width })
}
