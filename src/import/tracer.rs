//! Follows a curve through a picture by its colour.

use super::digitise::Point;
use std::ops::Range;

pub struct Picture {
    pub width: usize,
    pub height: usize,
    /// Opaque RGBA, row by row.
    pub pixels: Vec<u8>,
}

/// Rows of one pixel column that have the curve's colour.
#[derive(Clone, Copy)]
struct Run {
    top: f64,
    bottom: f64,
}

impl Run {
    fn centre(self) -> f64 {
        (self.top + self.bottom) / 2.0
    }

    fn distance(self, y: f64) -> f64 {
        (self.top - y).max(y - self.bottom).max(0.0)
    }
}

fn difference(a: [u8; 3], b: [u8; 3]) -> f64 {
    a.iter().zip(b).map(|(&a, b)| f64::from(a.abs_diff(b)).powi(2)).sum::<f64>().sqrt()
}

impl Picture {
    fn colour(&self, x: usize, y: usize) -> [u8; 3] {
        let start = (y * self.width + x) * 4;
        [self.pixels[start], self.pixels[start + 1], self.pixels[start + 2]]
    }

    fn is_inked(&self, x: usize, y: usize, background: [u8; 3]) -> bool {
        difference(self.colour(x, y), background) > 25.0
    }

    /// The commonest colour of a sparse sample.
    fn background(&self) -> [u8; 3] {
        let count = self.width * self.height;
        let mut sample: Vec<[u8; 3]> =
            (0..count).step_by(count / 997 + 1).map(|at| self.colour(at % self.width, at / self.width)).collect();
        sample.sort();
        sample.chunk_by(|a, b| a == b).max_by_key(|same| same.len()).map_or([255; 3], |same| same[0])
    }

    /// The columns of the plotting area: how far the grid line under a loss mark runs, if it joins the frequency marks.
    fn frame(&self, marks: &[Point], background: [u8; 3]) -> Option<Range<usize>> {
        let [first, second, level, ..] = marks else { return None };
        let rows = (level.y as usize).saturating_sub(3)..(level.y as usize + 4).min(self.height);
        let inked: Vec<usize> =
            (0..self.width).filter(|&x| rows.clone().any(|y| self.is_inked(x, y, background))).collect();
        let (left, right) = (first.x.min(second.x) as usize + 4, (first.x.max(second.x) as usize).saturating_sub(4));
        let line = inked.chunk_by(|a, b| b - a <= 4).find(|line| line[0] <= left && line[line.len() - 1] >= right)?;
        Some(line[0]..line[line.len() - 1] + 1)
    }

    /// Follows the line under `start` both ways, across dashes, grid lines and other curves. Empty if no line is there.
    /// `marks` are where the axes were marked, and `taken` is a curve of the same picture that was traced before.
    pub fn follow(&self, start: Point, marks: &[Point], taken: &[Point]) -> Vec<Point> {
        let background = self.background();
        let reach = (self.width / 150).max(4);
        let around =
            |centre: f64, size: usize| (centre as usize).saturating_sub(reach)..(centre as usize + reach + 1).min(size);
        let is_on_grid =
            |x: usize| (0..self.height).filter(|&y| self.is_inked(x, y, background)).count() * 2 > self.height;
        let near = around(start.x, self.width).flat_map(|x| {
            let penalty = if is_on_grid(x) { 200.0 } else { 0.0 };
            around(start.y, self.height).map(move |y| (x, y, penalty))
        });
        // The click rarely hits a thin line's core: take the boldest pixel close by, favouring colour over a grey grid.
        let boldness = |&(x, y, penalty): &(usize, usize, f64)| {
            let colour = self.colour(x, y);
            let saturation = colour.iter().max().zip(colour.iter().min()).map_or(0, |(most, least)| most - least);
            difference(colour, background) + 2.0 * f64::from(saturation)
                - 12.0 * (x as f64 - start.x).hypot(y as f64 - start.y)
                - penalty
        };
        let Some((x, y, _)) = near.max_by(|a, b| boldness(a).total_cmp(&boldness(b))) else { return Vec::new() };
        let ink = self.colour(x, y);
        if difference(ink, background) < 40.0 {
            return Vec::new();
        }
        let tracer = Tracer::new(self, ink, 0.4 * difference(ink, background), taken);
        let frame = self.frame(marks, background).filter(|frame| frame.contains(&x)).unwrap_or(0..self.width);
        let mut points = tracer.walk(&(frame.start..x).rev().collect::<Vec<_>>(), x, y as f64);
        points.reverse();
        points.extend(tracer.walk(&(x..frame.end).collect::<Vec<_>>(), x, y as f64));
        simplified(&points, (self.width / 60).max(4))
    }
}

struct Tracer<'a> {
    picture: &'a Picture,
    ink: [u8; 3],
    tolerance: f64,
    /// Rows that a grid line or the frame fills with the curve's own colour.
    is_ruled: Vec<bool>,
    /// In order of x.
    taken: &'a [Point],
}

impl<'a> Tracer<'a> {
    fn new(picture: &'a Picture, ink: [u8; 3], tolerance: f64, taken: &'a [Point]) -> Self {
        let inked = |y| (0..picture.width).filter(|&x| difference(picture.colour(x, y), ink) <= tolerance).count();
        let is_ruled = (0..picture.height).map(|y| inked(y) * 10 > picture.width * 7).collect();
        Self { picture, ink, tolerance, is_ruled, taken }
    }

    fn runs(&self, x: usize) -> Vec<Run> {
        // An upright grid line hides the curve, and its blurred edge would pass for pieces of it.
        let is_near_ink = |&y: &usize| difference(self.picture.colour(x, y), self.ink) <= 1.5 * self.tolerance;
        if (0..self.picture.height).filter(is_near_ink).count() * 5 > self.picture.height * 2 {
            return Vec::new();
        }
        let rows: Vec<usize> = (0..self.picture.height)
            .filter(|&y| difference(self.picture.colour(x, y), self.ink) <= self.tolerance)
            .collect();
        rows.chunk_by(|a, b| b - a == 1)
            .filter(|rows| rows.len() * 3 < self.picture.height && !rows.iter().all(|&y| self.is_ruled[y]))
            .map(|rows| Run { top: rows[0] as f64, bottom: rows[rows.len() - 1] as f64 + 1.0 })
            .collect()
    }

    /// Where the curve that was traced before lies in this column.
    fn taken_at(&self, x: f64) -> Option<f64> {
        let after = self.taken.partition_point(|point| point.x < x);
        let (a, b) = (self.taken.get(after.checked_sub(1)?)?, self.taken.get(after)?);
        Some(a.y + (b.y - a.y) * (x - a.x) / (b.x - a.x))
    }

    fn walk(&self, columns: &[usize], from_x: usize, from_y: f64) -> Vec<Point> {
        let longest_gap = (self.picture.width / 30).max(12);
        let runs: Vec<Vec<Run>> = columns.iter().map(|&column| self.runs(column)).collect();
        let mut points = vec![Point { x: from_x as f64 + 0.5, y: from_y + 0.5 }];
        let (mut previous, mut next) = (Run { top: from_y, bottom: from_y + 1.0 }, 0);
        loop {
            let (last, earlier) = (points[points.len() - 1], points[points.len().saturating_sub(8)]);
            let slope = if last.x == earlier.x { 0.0 } else { (last.y - earlier.y) / (last.x - earlier.x) };
            let cost = |index: usize, run: &Run| {
                let x = columns[index] as f64 + 0.5;
                let (gap, miss) = ((x - last.x).abs(), run.distance(last.y + slope * (x - last.x)));
                let touches = gap <= 1.0 && run.top <= previous.bottom + 1.0 && run.bottom >= previous.top - 1.0;
                // A run that touches the last is the same line even at a sharp turn. Past a gap, it must lie ahead.
                let cost =
                    if touches { miss / (1.0 + miss) } else { 1.0 + 0.5 * gap + miss.min(run.distance(last.y) + 2.0) };
                let is_taken = self.taken_at(x).is_some_and(|y| run.distance(y) <= 1.5);
                let is_within_reach =
                    cost <= (8.0 + gap * 3.0).min(longest_gap as f64 + 4.0 * slope.abs()) && (!is_taken || miss <= 3.0);
                (touches || is_within_reach).then_some(cost + if is_taken { 25.0 } else { 0.0 })
            };
            let ahead = (next..columns.len().min(next + longest_gap))
                .flat_map(|index| runs[index].iter().map(move |run| (index, run)));
            let best = ahead
                .filter_map(|(index, run)| Some((cost(index, run)?, index, *run)))
                .min_by(|a, b| a.0.total_cmp(&b.0));
            let Some((_, index, run)) = best else { return points.split_off(1) };
            points.push(Point { x: columns[index] as f64 + 0.5, y: run.centre() });
            (previous, next) = (run, index + 1);
        }
    }
}

/// Few enough points to edit by hand: straight lines between them stay within a pixel of the trace,
/// and none is longer than `longest` columns.
fn simplified(points: &[Point], longest: usize) -> Vec<Point> {
    let mut kept: Vec<Point> = points.first().copied().into_iter().collect();
    let mut from = 0;
    while from + 1 < points.len() {
        let is_straight = |&to: &usize| {
            let (a, b) = (points[from], points[to]);
            points[from..to]
                .iter()
                .all(|point| (a.y + (b.y - a.y) * (point.x - a.x) / (b.x - a.x) - point.y).abs() <= 1.0)
        };
        from = (from + 1..points.len().min(from + longest + 1)).rev().find(is_straight).unwrap_or(from + 1);
        kept.push(points[from]);
    }
    kept
}
