//! Joins pieces of one pen, end to start, taking the most natural joints first.

use super::pieces::{FRAME_MARGIN, Pen, Piece};
use crate::find::geometry::{bounds_of, length_of};
use hayro::kurbo::{Point, Rect, Vec2};

/// Between two dashes, in points.
const MAX_DASH_GAP: f64 = 9.0;
/// Under a label, as a share of the frame's width.
const MAX_LABEL_GAP: f64 = 0.3;
/// A gap of this share of the frame's width could hide a notch.
const NOTABLE_GAP: f64 = 0.06;
/// Outlined segments overlap at their joints.
const MAX_OVERLAP: f64 = 1.5;
/// How many chains to the right of an end are tried.
const MAX_NEIGHBOURS: usize = 48;

/// The ends of the stretches that were filled in, from left to right.
#[derive(Clone, Debug, Default)]
pub struct Flaws {
    /// Where the curve leaves the frame and comes back.
    pub exits: Vec<[Point; 2]>,
    pub gaps: Vec<[Point; 2]>,
}

#[derive(Clone, Debug)]
pub struct Chain {
    pub points: Vec<Point>,
    pub pen: Pen,
    /// The length of each unbroken stretch.
    pub stretches: Vec<f64>,
    pub flaws: Flaws,
    /// When its left and right ends were painted.
    order: [usize; 2],
}

impl Chain {
    fn start(&self) -> Point {
        self.points[0]
    }

    fn end(&self) -> Point {
        self.points[self.points.len() - 1]
    }

    fn middle_x(&self) -> f64 {
        (self.start().x + self.end().x) / 2.0
    }

    fn append(&mut self, next: Chain, frame: Rect) {
        let step = next.start() - self.end();
        let is_outside = are_on_one_edge(self.end(), next.start(), frame);
        if is_outside && step.x > MAX_OVERLAP {
            self.flaws.exits.push([self.end(), next.start()]);
        } else if !is_outside && step.x > NOTABLE_GAP * frame.width() {
            self.flaws.gaps.push([self.end(), next.start()]);
        }
        let mut stretches = next.stretches.into_iter();
        if (is_outside || step.x <= 0.0 || step.length() < 0.25)
            && let Some(last) = self.stretches.last_mut()
        {
            *last += stretches.next().unwrap_or(0.0);
        }
        self.stretches.extend(stretches);
        self.points.extend(next.points);
        self.flaws.exits.extend(next.flaws.exits);
        self.flaws.gaps.extend(next.flaws.gaps);
        self.order[1] = next.order[1];
    }
}

pub fn chains(lines: Vec<Vec<Piece>>, frame: Rect) -> Vec<Chain> {
    let mut chains: Vec<Chain> = Vec::new();
    for line in lines {
        for (index, Piece { points, pen }) in line.into_iter().enumerate() {
            let (stretches, order) = (vec![length_of(&points)], [chains.len(); 2]);
            let next = Chain { points, pen, stretches, flaws: Flaws::default(), order };
            match chains.last_mut() {
                Some(last) if index > 0 && are_on_one_edge(last.end(), next.start(), frame) => {
                    last.append(Chain { order: last.order, ..next }, frame);
                }
                _ => chains.push(next),
            }
        }
    }
    let mut chains = joined(chains, frame, dash_joint);
    // Legend samples, ticks and stray marks are not worth a long bridge.
    chains.retain(|chain| bounds_of(&chain.points).height() > 0.5 && chain.points.len() > 2);
    joined(chains, frame, |a, b| long_joint(a, b, frame))
}

fn joined(mut chains: Vec<Chain>, frame: Rect, cost: impl Fn(&Chain, &Chain) -> Option<f64>) -> Vec<Chain> {
    chains.sort_by(|a, b| a.pen.colour.cmp(&b.pen.colour).then(a.start().x.total_cmp(&b.start().x)));
    let mut joints = Vec::new();
    for (from, chain) in chains.iter().enumerate() {
        let is_before =
            |other: &Chain| (other.pen.colour, other.start().x) < (chain.pen.colour, chain.end().x - MAX_OVERLAP);
        for (to, next) in chains.iter().enumerate().skip(chains.partition_point(is_before)).take(MAX_NEIGHBOURS) {
            // Going rightwards only, joints cannot make a circle.
            if next.middle_x() > chain.middle_x() && chain.pen.is_same(&next.pen) {
                joints.extend(cost(chain, next).map(|cost| (cost, from, to)));
            }
        }
    }
    joints.sort_by(|a, b| a.0.total_cmp(&b.0));
    let mut successors = vec![None; chains.len()];
    let mut is_first = vec![true; chains.len()];
    for (_, from, to) in joints {
        if successors[from].is_none() && is_first[to] {
            (successors[from], is_first[to]) = (Some(to), false);
        }
    }
    let mut unused: Vec<Option<Chain>> = chains.into_iter().map(Some).collect();
    let mut whole = Vec::new();
    for first in (0..unused.len()).filter(|&index| is_first[index]) {
        let mut parts = std::iter::successors(Some(first), |&at| successors[at]).filter_map(|at| unused[at].take());
        if let Some(mut chain) = parts.next() {
            parts.for_each(|part| chain.append(part, frame));
            whole.push(chain);
        }
    }
    whole
}

/// Away from the first point, over a length that rounding does not upset. A dot has none.
fn heading<'a>(mut points: impl Iterator<Item = &'a Point>) -> Option<Vec2> {
    let first = *points.next()?;
    let mut step = Vec2::ZERO;
    for &point in points.take(50) {
        step = point - first;
        if step.length() > 1.0 {
            break;
        }
    }
    (step.length() > 0.05).then(|| step.normalize())
}

/// The angle in radians by which a line turns, in all, on its way across a joint.
fn turning(from: &Chain, to: &Chain) -> f64 {
    let step = to.start() - from.end();
    let across = (step.length() > 0.5 && step.x > 0.0).then(|| step.normalize());
    let headings = [heading(from.points.iter().rev()).map(|back| -back), across, heading(to.points.iter())];
    let headings: Vec<Vec2> = headings.into_iter().flatten().collect();
    headings.windows(2).map(|pair| pair[0].dot(pair[1]).clamp(-1.0, 1.0).acos()).sum()
}

/// Producers paint the pieces of a curve one after the other, which tells two curves apart where they cross.
fn are_painted_in_turn(from: &Chain, to: &Chain) -> bool {
    from.order[1].abs_diff(to.order[0]) == 1
}

fn dash_joint(from: &Chain, to: &Chain) -> Option<f64> {
    /// In points of gap for a radian.
    const TURNING_COST: f64 = 6.0;
    const MAX_TURNING: f64 = 1.2;
    let gap = from.end().distance(to.start());
    if gap > MAX_DASH_GAP {
        return None;
    }
    let turning = turning(from, to);
    let cost = gap + TURNING_COST * turning;
    // Ends that meet exactly go before the order of painting, and that before nearness.
    if gap < 0.02 {
        return Some(cost / 1e4);
    }
    let do_touch = gap < if from.pen.is_outline { 2.0 * from.pen.width } else { 0.3 };
    match (are_painted_in_turn(from, to), turning < MAX_TURNING) {
        (true, true) => Some(0.01 + cost / 100.0),
        (false, false) if !do_touch => None,
        _ => Some(1.0 + cost),
    }
}

fn long_joint(from: &Chain, to: &Chain, frame: Rect) -> Option<f64> {
    const MAX_TURNING: f64 = 0.9;
    let gap = from.end().distance(to.start()) / frame.width();
    let is_in_turn = are_painted_in_turn(from, to);
    if are_on_one_edge(from.end(), to.start(), frame) {
        return Some(if is_in_turn { 0.0 } else { gap });
    }
    let turning = turning(from, to);
    // Under a label, the curve may have its peak.
    let max_turning = if is_in_turn { 2.0 * MAX_TURNING } else { MAX_TURNING };
    (gap <= MAX_LABEL_GAP && turning <= max_turning).then_some(gap + turning)
}

fn are_on_one_edge(a: Point, b: Point, frame: Rect) -> bool {
    let is_on = |edge: f64| (a.y - edge).abs().max((b.y - edge).abs()) <= FRAME_MARGIN + 0.5;
    is_on(frame.y0) || is_on(frame.y1)
}
