//! Cuts what is painted in a frame into pieces that run from left to right.

use super::outline::{Bends, centre_line};
use crate::find::drawing::{Colour, Dashes, Ink, Shape};
use crate::find::frames::Frame;
use crate::find::geometry::{is_level, is_rectilinear, is_upright, length_of};
use crate::find::warning::{Warning, Warnings};
use hayro::kurbo::{Point, Rect};

/// A curve that runs along the frame is still inside it.
pub const FRAME_MARGIN: f64 = 0.3;
/// A curve drawn by hand may run back this far in a notch, as a share of the frame's width.
const MAX_BACKTRACK: f64 = 0.02;

/// In points, around all the filled shapes in a frame. Twenty outlined curves across a whole page have less.
const MAX_OUTLINE_LENGTH: f64 = 50_000.0;

/// What a line looks like.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Pen {
    pub colour: Colour,
    pub width: f64,
    pub dashes: Option<Dashes>,
    pub is_outline: bool,
}

impl Pen {
    pub fn is_same(&self, other: &Self) -> bool {
        // The width of an outline is only an estimate.
        let tolerance = if self.is_outline { 0.4 } else { 0.05 };
        let same_dashes = match (self.dashes, other.dashes) {
            (Some(a), Some(b)) => (a.longest - b.longest).abs() + (a.shortest - b.shortest).abs() < 0.2,
            (a, b) => a.is_none() && b.is_none(),
        };
        self.colour == other.colour
            && self.is_outline == other.is_outline
            && same_dashes
            && (self.width - other.width).abs() <= tolerance * self.width.max(other.width)
    }
}

#[derive(Clone, Debug)]
pub struct Piece {
    /// At least two.
    pub points: Vec<Point>,
    pub pen: Pen,
}

/// A stroke, or a filled bar, as the line that it shows.
pub fn line_of(shape: &Shape) -> Option<Piece> {
    piece_of(shape, Bends::Refused)
}

fn piece_of(shape: &Shape, bends: Bends) -> Option<Piece> {
    let colour = shape.colour;
    match shape.ink {
        _ if colour.is_white() => None,
        Ink::Stroke { width, dashes } => {
            Some(Piece { points: shape.points.clone(), pen: Pen { colour, width, dashes, is_outline: false } })
        }
        Ink::Fill => centre_line(&shape.points, bends).map(|line| Piece {
            points: line.points,
            pen: Pen { colour, width: line.width, dashes: None, is_outline: true },
        }),
    }
}

/// In the order of painting. The pieces of one line, which its clip has cut, stay together.
pub fn pieces(shapes: &[Shape], frame: &Frame, warnings: &mut Warnings) -> Vec<Vec<Piece>> {
    let area = frame.area.inflate(FRAME_MARGIN, FRAME_MARGIN);
    let mut lines: Vec<(Piece, Rect)> = Vec::new();
    let mut outline_length = 0.0;
    for shape in shapes.iter().filter(|shape| area.overlaps(shape.bounds) && !is_box_or_marker(shape)) {
        let may_bend = shape.ink == Ink::Fill && !is_rectilinear(&shape.points);
        if may_bend {
            outline_length += length_of(&shape.points).min(MAX_OUTLINE_LENGTH / 20.0);
        }
        let bends = if may_bend && outline_length <= MAX_OUTLINE_LENGTH { Bends::Followed } else { Bends::Refused };
        lines.extend(piece_of(shape, bends).map(|line| (line, shape.clip.inflate(0.01, 0.01).intersect(area))));
    }
    if outline_length > MAX_OUTLINE_LENGTH {
        warnings.insert(Warning::TooManyLines);
    }
    let grid_pens = grid_pens(&lines, frame);
    let is_grid = |line: &Piece| {
        let is_long = length_of(&line.points) > 0.5 * area.size().min_side();
        (is_long && is_rectilinear(&line.points) && line.points.len() <= 5)
            || (lies_on_grid(line, frame) && grid_pens.iter().any(|pen| pen.is_same(&line.pen)))
    };
    let mut strokes: Vec<(Piece, Rect)> = Vec::new();
    for (line, clip) in lines.into_iter().filter(|(line, _)| !is_grid(line)) {
        match strokes.last_mut() {
            Some((last, last_clip)) if *last_clip == clip && is_continued(last, &line) => {
                last.points.extend(&line.points[1..]);
            }
            _ => strokes.push((line, clip)),
        }
    }
    let mut pieces = Vec::new();
    for (stroke, clip) in strokes {
        for run in rightward_runs(&stroke.points, MAX_BACKTRACK * area.width()) {
            let parts = visible_parts(&run, clip);
            if !parts.is_empty() {
                pieces.push(parts.into_iter().map(|points| Piece { points, pen: stroke.pen }).collect());
            }
        }
    }
    pieces
}

/// A closed stroke is one, unless it is a curve that returns along the axis.
fn is_box_or_marker(shape: &Shape) -> bool {
    let is_base =
        |pair: &[Point]| is_level(pair[0], pair[1]) && pair[0].distance(pair[1]) > 0.99 * shape.bounds.width();
    let is_area_under_curve = shape.points.len() > 8 && shape.points.windows(2).any(is_base);
    shape.ink != Ink::Fill && shape.is_closed() && !is_area_under_curve
}

fn lies_on_grid(line: &Piece, frame: &Frame) -> bool {
    let is_among = |lines: &[f64], at: f64| {
        lines.get(lines.partition_point(|&line| line < at - 0.5)).is_some_and(|&line| line <= at + 0.5)
    };
    line.points.windows(2).all(|pair| {
        (is_level(pair[0], pair[1]) && is_among(&frame.level_lines, pair[0].y))
            || (is_upright(pair[0], pair[1]) && is_among(&frame.upright_lines, pair[0].x))
    })
}

/// A curve may lie flat on a grid line, but only the grid stands upright on one.
fn grid_pens(lines: &[(Piece, Rect)], frame: &Frame) -> Vec<Pen> {
    const MAX_PENS: usize = 16;
    let mut pens: Vec<Pen> = Vec::new();
    for (line, _) in lines {
        let is_new = pens.len() < MAX_PENS && !pens.iter().any(|pen| pen.is_same(&line.pen));
        if is_new && is_upright(line.points[0], line.points[1]) && lies_on_grid(line, frame) {
            pens.push(line.pen);
        }
    }
    pens
}

fn is_continued(last: &Piece, next: &Piece) -> bool {
    last.pen.is_same(&next.pen) && last.points[last.points.len() - 1].distance(next.points[0]) < 0.02
}

/// Splits a polyline where it turns back by more than `slack`, and turns each part to run rightwards.
fn rightward_runs(points: &[Point], slack: f64) -> Vec<Vec<Point>> {
    let mut turns = vec![0];
    let mut heading = 0.0;
    let mut furthest = 0;
    for (index, point) in points.iter().enumerate() {
        let step = point.x - points[furthest].x;
        if heading == 0.0 {
            if step.abs() > slack {
                (heading, furthest) = (step.signum(), index);
            }
        } else if step * heading > 0.0 {
            furthest = index;
        } else if step * heading < -slack {
            turns.push(furthest);
            (heading, furthest) = (-heading, index);
        }
    }
    turns.push(points.len() - 1);
    let run = |ends: &[usize]| {
        let mut run = points[ends[0]..=ends[1]].to_vec();
        if run[0].x > run[run.len() - 1].x {
            run.reverse();
        }
        run
    };
    turns.windows(2).map(run).collect()
}

fn visible_parts(points: &[Point], clip: Rect) -> Vec<Vec<Point>> {
    let mut parts: Vec<Vec<Point>> = Vec::new();
    for pair in points.windows(2) {
        let Some([from, to]) = clipped(pair[0], pair[1], clip) else { continue };
        match parts.last_mut() {
            Some(part) if part.last() == Some(&from) => part.push(to),
            _ => parts.push(vec![from, to]),
        }
    }
    parts
}

/// By the method of Liang and Barsky.
fn clipped(from: Point, to: Point, clip: Rect) -> Option<[Point; 2]> {
    let (mut enters, mut leaves) = (0.0_f64, 1.0_f64);
    for (start, step, low, high) in
        [(from.x, to.x - from.x, clip.x0, clip.x1), (from.y, to.y - from.y, clip.y0, clip.y1)]
    {
        if step != 0.0 {
            let (a, b) = ((low - start) / step, (high - start) / step);
            (enters, leaves) = (enters.max(a.min(b)), leaves.min(a.max(b)));
        } else if !(low..=high).contains(&start) {
            return None;
        }
    }
    (enters <= leaves).then(|| [from.lerp(to, enters), if leaves == 1.0 { to } else { from.lerp(to, leaves) }])
}
