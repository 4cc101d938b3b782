//! Tells which curve a label in a plot belongs to: by its colour, by a leader line, or by nearness.

use crate::find::curves::{Piece, line_of};
use crate::find::drawing::Shape;
use crate::find::frames::Frame;
use crate::find::geometry::{gap_to_point, is_straight, least_by, resampled};
use crate::find::text::Phrase;
use hayro::kurbo::{Point, Rect};

/// In font sizes.
const MAX_GAP: f64 = 2.5;
const MAX_LEADER_GAP: f64 = 1.3;
/// From a leader's end to its curve, in points. An arrowhead may lie between.
const MAX_POINTER_GAP: f64 = 5.0;
/// A leader's end is placed more exactly than a letter: so many points count as one font size.
const POINTER_SCALE: f64 = 3.0;
const MAX_LEADERS: usize = 5000;
const SAMPLES_PER_CURVE: usize = 600;

#[derive(Clone, Copy)]
pub struct Owner {
    pub curve: usize,
    /// Another curve is about as near.
    pub is_doubtful: bool,
}

/// The curves that a label could belong to.
struct Candidates {
    /// In points, the nearest first.
    distances: Vec<(usize, f64)>,
    reach: f64,
    /// The points that count as one font size.
    scale: f64,
}

pub struct Neighbours<'a> {
    curves: &'a [Piece],
    samples: Vec<Vec<Point>>,
    leaders: Vec<[Point; 2]>,
}

impl<'a> Neighbours<'a> {
    pub fn new(curves: &'a [Piece], shapes: &[Shape], frame: &Frame) -> Self {
        let (grid, frame) = ([&frame.upright_lines, &frame.level_lines], frame.area);
        let samples = curves.iter().map(|curve| resampled(&curve.points, SAMPLES_PER_CURVE)).collect();
        let mut neighbours = Self { curves, samples, leaders: Vec::new() };
        let is_on =
            |lines: &[f64], a: f64, b: f64| lines.iter().any(|line| (line - a).abs().max((line - b).abs()) < 0.5);
        let leaders = shapes
            .iter()
            .filter(|shape| frame.overlaps(shape.bounds) && shape.bounds.width() < frame.width() / 2.0)
            .filter_map(|shape| Some(line_of(shape)?.points))
            .filter(|points| points.len() <= 3 || is_straight(points))
            .map(|points| [points[0], points[points.len() - 1]])
            .filter(|[a, b]| a.distance(*b) > MAX_POINTER_GAP)
            .filter(|[a, b]| !is_on(grid[0], a.x, b.x) && !is_on(grid[1], a.y, b.y))
            .take(MAX_LEADERS)
            .flat_map(|[a, b]| [[a, b], [b, a]]);
        neighbours.leaders = leaders.collect();
        neighbours
    }

    /// Each curve's distance from an area, the nearest first.
    fn by_distance(&self, area: Rect, is_eligible: impl Fn(&Piece) -> bool) -> Vec<(usize, f64)> {
        let distance =
            |index: usize| self.samples[index].iter().map(|&p| gap_to_point(area, p)).fold(f64::MAX, f64::min);
        let eligible = (0..self.curves.len()).filter(|&index| is_eligible(&self.curves[index]));
        let mut distances: Vec<(usize, f64)> = eligible.map(|index| (index, distance(index))).collect();
        distances.sort_by(|a, b| a.1.total_cmp(&b.1));
        distances
    }

    pub fn owner(&self, label: &Phrase) -> Option<Owner> {
        let Candidates { distances, reach, .. } = self.candidates(label);
        let &(curve, distance) = distances.first()?;
        let is_doubtful = distances.get(1).is_some_and(|&(_, next)| next < 1.5 * distance + 1.0);
        (distance <= reach).then_some(Owner { curve, is_doubtful })
    }

    /// The curves that a letter could belong to and their distances in font sizes, the nearest first.
    pub fn choices(&self, label: &Phrase) -> Vec<(usize, f64)> {
        /// A curve just out of reach is still a rival to one just within.
        const RIVAL_REACH: f64 = 1.6;
        let Candidates { mut distances, reach, scale } = self.candidates(label);
        let is_near_any = distances.first().is_some_and(|&(_, distance)| distance <= reach);
        distances.retain(|&(_, distance)| is_near_any && distance / RIVAL_REACH <= reach);
        distances.into_iter().map(|(curve, distance)| (curve, distance / scale)).collect()
    }

    fn candidates(&self, label: &Phrase) -> Candidates {
        let has_its_colour = |curve: &Piece| !label.colour().is_grey() && curve.pen.colour.is_like(label.colour());
        let coloured = self.by_distance(label.bounds, has_its_colour);
        if let Some(&(_, nearest)) = coloured.first().filter(|_| coloured.len() < self.curves.len()) {
            return Candidates { distances: coloured, reach: f64::MAX, scale: label.size.max(nearest) };
        }
        match self.pointed_at(label) {
            Some(distances) => Candidates { distances, reach: MAX_POINTER_GAP, scale: POINTER_SCALE },
            None => {
                let distances = self.by_distance(label.bounds, |_| true);
                Candidates { distances, reach: MAX_GAP * label.size, scale: label.size }
            }
        }
    }

    /// Each curve's distance from the end of the label's leader line.
    fn pointed_at(&self, label: &Phrase) -> Option<Vec<(usize, f64)>> {
        const MAX_TRIED: usize = 8;
        let distances = |point: Point| self.by_distance(Rect::from_points(point, point), |_| true);
        let gap = |point: Point| gap_to_point(label.bounds, point);
        let from_label = self
            .leaders
            .iter()
            .filter(|[tail, tip]| gap(*tail) <= MAX_LEADER_GAP * label.size && gap(*tip) > gap(*tail) + 2.0);
        // A dash of a curve has both its ends on the curve.
        let is_off_curves = |tail: Point| distances(tail).first().is_some_and(|&(_, distance)| distance > 1.0);
        let pointing = from_label
            .take(MAX_TRIED)
            .filter(|[tail, _]| is_off_curves(*tail))
            .map(|&[tail, tip]| (gap(tail), distances(tip)))
            .filter(|(_, distances)| distances.first().is_some_and(|&(_, distance)| distance <= MAX_POINTER_GAP));
        least_by(pointing, |&(gap, _)| gap).map(|(_, distances)| distances)
    }
}
