//! Tells which curve a label in a plot belongs to: by its colour, by a leader line, or by nearness.

use super::key::letter_of;
use crate::find::curves::{Piece, line_of};
use crate::find::drawing::Shape;
use crate::find::geometry::{gap_to_point, is_straight, least_by, resampled};
use crate::find::text::Phrase;
use hayro::kurbo::{Point, Rect};

/// In font sizes.
const MAX_GAP: f64 = 2.5;
const MAX_LEADER_GAP: f64 = 1.3;
/// From a leader's end to its curve, in points. An arrowhead may lie between.
const MAX_POINTER_GAP: f64 = 5.0;
const MAX_LEADERS: usize = 5000;
const SAMPLES_PER_CURVE: usize = 600;

#[derive(Clone, Copy)]
pub struct Owner {
    pub curve: usize,
    distance: f64,
    /// Another curve is about as near.
    pub is_doubtful: bool,
}

pub struct Neighbours<'a> {
    curves: &'a [Piece],
    samples: Vec<Vec<Point>>,
    leaders: Vec<[Point; 2]>,
}

impl<'a> Neighbours<'a> {
    pub fn new(curves: &'a [Piece], shapes: &[Shape], frame: Rect, grid: [&[f64]; 2]) -> Self {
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

    /// One for each label. Two letters do not share a curve while another near them has none.
    pub fn owners(&self, labels: &[&Phrase]) -> Vec<Option<Owner>> {
        let mut owners: Vec<Option<Owner>> = labels.iter().map(|label| self.owner(label)).collect();
        let letters = (0..labels.len()).filter(|&index| letter_of(&labels[index].text).is_some());
        let mut claims: Vec<(usize, Owner)> = letters.filter_map(|index| Some((index, owners[index]?))).collect();
        claims.sort_by(|(_, a), (_, b)| a.is_doubtful.cmp(&b.is_doubtful).then(a.distance.total_cmp(&b.distance)));
        let mut holders: Vec<Option<&str>> = vec![None; self.curves.len()];
        let mut has_conflict = false;
        for &(index, owner) in &claims {
            let label = labels[index];
            if *holders[owner.curve].get_or_insert(&label.text) == label.text {
                continue;
            }
            has_conflict = true;
            let mut free = self.by_distance(label.bounds, |_| true);
            free.retain(|&(curve, _)| owners.iter().flatten().all(|owner| owner.curve != curve));
            if let Some(next) = nearest(&free, MAX_GAP * label.size) {
                owners[index] = Some(next);
            }
        }
        // Where nearness has misled once, it may have for the others.
        for (index, _) in claims.into_iter().filter(|_| has_conflict) {
            owners[index] = owners[index].map(|owner| Owner { is_doubtful: true, ..owner });
        }
        owners
    }

    fn owner(&self, label: &Phrase) -> Option<Owner> {
        let has_its_colour = |curve: &Piece| !label.colour().is_grey() && curve.pen.colour.is_like(label.colour());
        let coloured = self.by_distance(label.bounds, has_its_colour);
        if !coloured.is_empty() && coloured.len() < self.curves.len() {
            return nearest(&coloured, f64::MAX);
        }
        self.pointed_at(label).or_else(|| nearest(&self.by_distance(label.bounds, |_| true), MAX_GAP * label.size))
    }

    fn pointed_at(&self, label: &Phrase) -> Option<Owner> {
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
            .filter_map(|&[tail, tip]| Some((gap(tail), nearest(&distances(tip), MAX_POINTER_GAP)?)));
        least_by(pointing, |&(gap, _)| gap).map(|(_, owner)| owner)
    }
}

fn nearest(distances: &[(usize, f64)], reach: f64) -> Option<Owner> {
    let &(curve, distance) = distances.first()?;
    let is_doubtful = distances.get(1).is_some_and(|&(_, next)| next < 1.5 * distance + 1.0);
    (distance <= reach).then_some(Owner { curve, distance, is_doubtful })
}
