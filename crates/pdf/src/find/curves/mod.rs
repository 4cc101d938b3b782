//! Finds the curves in a frame.

mod chains;
mod outline;
mod pieces;

use super::drawing::{Dashes, Shape};
use super::frames::Frame;
use super::geometry::{bounds_of, height_at, is_level, is_straight, is_upright};
use super::warning::{Warning, Warnings};
use chains::Chain;
pub use chains::Flaws;
use hayro::kurbo::{Point, Rect};
pub use pieces::{Pen, Piece, line_of};

const MAX_CURVES: usize = 24;
const MAX_PIECES: usize = 40_000;
/// Of the frame's width. Leader lines and legend samples are shorter.
const MIN_SPAN: f64 = 0.25;
/// A solid curve may be broken by a few labels.
const MIN_DASHES: usize = 6;
const MARKER_RADIUS: f64 = 2.5;
/// Keeps x strictly ascending where a curve is upright.
const MIN_STEP: f64 = 1e-4;

/// Unbroken ones first, and among those the widest. Each has its flaws.
pub fn curves(shapes: &[Shape], frame: &Frame, warnings: &mut Warnings) -> (Vec<Piece>, Vec<Flaws>) {
    let area = frame.area;
    let mut pieces = pieces::pieces(shapes, frame, warnings);
    if pieces.len() > MAX_PIECES {
        pieces.truncate(MAX_PIECES);
        warnings.insert(Warning::TooManyLines);
    }
    let mut chains = chains::chains(pieces, area);
    chains.retain(|chain| is_curve(chain, area));
    // An unbroken line goes before the markers that lie on it.
    let rank = |chain: &Chain| (chain.stretches.len() >= MIN_DASHES, -span(&chain.points) as i64);
    chains.sort_by_key(rank);
    let mut curves: Vec<Piece> = Vec::new();
    let mut flaws = Vec::new();
    for chain in chains {
        let pen = Pen { dashes: chain.pen.dashes.or(dashes_of(&chain.stretches)), ..chain.pen };
        let curve = Piece { points: tidied(&chain.points, area), pen };
        // Markers in a row chain up like dashes, around the line that they mark.
        let max_offset = if chain.stretches.len() >= MIN_DASHES { MARKER_RADIUS } else { 0.2 };
        if curve.points.len() < 2 || curves.iter().any(|other| repeats(&curve, other, max_offset)) {
            continue;
        }
        if curves.len() == MAX_CURVES {
            warnings.insert(Warning::TooManyCurves);
            break;
        }
        curves.push(curve);
        flaws.push(chain.flaws);
    }
    (curves, flaws)
}

fn span(points: &[Point]) -> f64 {
    bounds_of(points).width()
}

fn is_curve(chain: &Chain, frame: Rect) -> bool {
    /// Grid lines and limit lines are level, but a curve may also be for most of its way.
    const MIN_SLOPING_SHARE: f64 = 0.05;
    /// A row of outlined letters is lower, in points.
    const MIN_HEIGHT_OF_OUTLINES: f64 = 10.0;
    let bounds = bounds_of(&chain.points);
    let sloping = chain.points.windows(2).filter(|pair| !is_level(pair[0], pair[1]));
    let sloping_span: f64 = sloping.map(|pair| pair[1].x - pair[0].x).sum();
    let may_be_letters = chain.pen.is_outline && chain.stretches.len() > 1 && bounds.height() < MIN_HEIGHT_OF_OUTLINES;
    // A leader line has one bend at most, and ends inside the frame.
    let is_inside = |end: Option<&Point>| end.is_some_and(|&end| frame.inflate(-1.0, -1.0).contains(end));
    let may_be_leader = (chain.points.len() <= 3 || is_straight(&chain.points))
        && (is_inside(chain.points.first()) || is_inside(chain.points.last()));
    let min_span = if may_be_leader { 3.0 * MIN_SPAN } else { MIN_SPAN };
    bounds.width() >= min_span * frame.width() && sloping_span >= MIN_SLOPING_SHARE * bounds.width() && !may_be_letters
}

/// The pattern of a line whose dashes are painted one by one.
fn dashes_of(stretches: &[f64]) -> Option<Dashes> {
    let mut sorted = stretches.to_vec();
    sorted.sort_by(f64::total_cmp);
    let fifth = sorted.len() / 5;
    (sorted.len() >= MIN_DASHES).then(|| Dashes { longest: sorted[sorted.len() - 1 - fifth], shortest: sorted[fifth] })
}

/// Within the frame, strictly ascending in x, and with no drop to the axis at either end.
fn tidied(mut points: &[Point], frame: Rect) -> Vec<Point> {
    while let [first, second, ..] = *points
        && is_upright(first, second)
    {
        points = &points[1..];
    }
    while let [.., before, last] = *points
        && is_upright(before, last)
    {
        points = &points[..points.len() - 1];
    }
    let mut tidy: Vec<Point> = Vec::new();
    for point in points {
        let y = point.y.max(frame.y0).min(frame.y1);
        let least_x = tidy.last().map_or(frame.x0, |last| last.x + MIN_STEP);
        let x = point.x.min(frame.x1).max(least_x);
        if x <= frame.x1 && tidy.last().is_none_or(|last| last.distance(Point::new(x, y)) > 2.0 * MIN_STEP) {
            tidy.push(Point::new(x, y));
        }
    }
    tidy
}

/// Whether `curve` is only `other` painted again, or its markers.
fn repeats(curve: &Piece, other: &Piece, max_offset: f64) -> bool {
    let is_on_other = |point: &&Point| {
        let heights =
            [-max_offset, 0.0, max_offset].into_iter().filter_map(|step| height_at(&other.points, point.x + step));
        let (top, bottom) = heights.fold((f64::MAX, f64::MIN), |(top, bottom), y| (top.min(y), bottom.max(y)));
        (top - max_offset..=bottom + max_offset).contains(&point.y)
    };
    curve.pen.colour.is_like(other.pen.colour)
        && curve.points.iter().filter(is_on_other).count() as f64 >= 0.95 * curve.points.len() as f64
}
