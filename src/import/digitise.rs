//! A curve from a picture of a loss plot.

use crate::sort::{sort_by, sort_on};
use crate::units::plain;

/// In the picture's pixels, from its top left corner.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Point {
    pub x: f64,
    pub y: f64,
}

/// Two marks on each axis, with their values. Frequency is logarithmic; loss may run either way.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Axes {
    frequency: [(f64, f64); 2],
    loss: [(f64, f64); 2],
}

impl Axes {
    /// Marks are (x, Hz) and (y, dB). An axis that reads 0, −20, −40 dB is one of gain, and gives the same loss.
    pub fn new(frequency: [(f64, f64); 2], mut loss: [(f64, f64); 2]) -> Result<Self, &'static str> {
        if frequency.iter().any(|mark| !(1e-3..1e12).contains(&mark.1)) {
            return Err("Both frequencies must be above zero, and below 1 THz.");
        }
        let is_distinct = |[a, b]: [(f64, f64); 2]| (a.0 - b.0).abs() >= 5.0 && a.1 != b.1;
        if !is_distinct(frequency) || !is_distinct(loss) {
            return Err("The two marks of an axis must lie apart along it, and have different values.");
        }
        if loss[0].1 + loss[1].1 < 0.0 {
            loss = loss.map(|(y, decibels)| (y, -decibels));
        }
        Ok(Self { frequency, loss })
    }

    /// Hz and dB of loss.
    pub fn value(&self, point: Point) -> (f64, f64) {
        let fraction = |[a, b]: [(f64, f64); 2], pixel: f64| (pixel - a.0) / (b.0 - a.0);
        let ([low, high], [first, second]) = (self.frequency, self.loss);
        (
            low.1 * (high.1 / low.1).powf(fraction(self.frequency, point.x)),
            first.1 + (second.1 - first.1) * fraction(self.loss, point.y),
        )
    }

    pub fn csv(&self, points: &[Point]) -> String {
        let mut values: Vec<(f64, f64)> = points.iter().map(|&point| self.value(point)).collect();
        sort_on(&mut values, |value| value.0);
        values.dedup_by(|a, b| a.0 == b.0);
        // A curve drawn to the frame is traced to just short of it, which would leave a sliver not covered.
        let slack = (self.value(Point { x: 4.0, y: 0.0 }).0 / self.value(Point { x: 0.0, y: 0.0 }).0).ln().abs();
        for edge in [self.frequency[0].1, self.frequency[1].1, 150e3, 30e6] {
            if let [first, .., last] = &mut values[..] {
                first.0 = if (0.0..=slack).contains(&(first.0 / edge).ln()) { edge } else { first.0 };
                last.0 = if (0.0..=slack).contains(&(edge / last.0).ln()) { edge } else { last.0 };
            }
        }
        let rows: String = values.iter().map(|(hz, loss)| format!("{},{loss:.2}\n", plain(*hz, 6))).collect();
        format!("# Traced from a picture\nFrequency (Hz),Insertion loss (dB)\n{rows}")
    }
}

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

    /// The commonest colour of a sparse sample.
    fn background(&self) -> [u8; 3] {
        let count = self.width * self.height;
        let mut sample: Vec<[u8; 3]> =
            (0..count).step_by(count / 997 + 1).map(|at| self.colour(at % self.width, at / self.width)).collect();
        sort_by(&mut sample, Ord::cmp);
        sample.chunk_by(|a, b| a == b).max_by_key(|same| same.len()).map_or([255; 3], |same| same[0])
    }

    /// Follows the line under `start` both ways, across dashes, grid lines and other curves. Empty if no line is there.
    pub fn follow(&self, start: Point) -> Vec<Point> {
        let background = self.background();
        let reach = (self.width / 150).max(4);
        let around =
            |centre: f64, size: usize| (centre as usize).saturating_sub(reach)..(centre as usize + reach + 1).min(size);
        let near = around(start.x, self.width).flat_map(|x| around(start.y, self.height).map(move |y| (x, y)));
        // The click rarely hits a thin line's core: take the boldest pixel close by, favouring colour over a grey grid.
        let boldness = |&(x, y): &(usize, usize)| {
            let colour = self.colour(x, y);
            let saturation = colour.iter().max().zip(colour.iter().min()).map_or(0, |(most, least)| most - least);
            difference(colour, background) + 2.0 * f64::from(saturation)
                - 12.0 * (x as f64 - start.x).hypot(y as f64 - start.y)
        };
        let Some((x, y)) = near.max_by(|a, b| boldness(a).total_cmp(&boldness(b))) else { return Vec::new() };
        let ink = self.colour(x, y);
        if difference(ink, background) < 40.0 {
            return Vec::new();
        }
        let tracer = Tracer::new(self, ink, 0.4 * difference(ink, background));
        let mut points = tracer.walk((0..x).rev(), x, y as f64);
        points.reverse();
        points.extend(tracer.walk(x..self.width, x, y as f64));
        simplified(&points, (self.width / 60).max(4))
    }
}

struct Tracer<'a> {
    picture: &'a Picture,
    ink: [u8; 3],
    tolerance: f64,
    /// Rows that a grid line or the frame fills with the curve's own colour.
    is_ruled: Vec<bool>,
}

impl<'a> Tracer<'a> {
    fn new(picture: &'a Picture, ink: [u8; 3], tolerance: f64) -> Self {
        let inked = |y| (0..picture.width).filter(|&x| difference(picture.colour(x, y), ink) <= tolerance).count();
        let is_ruled = (0..picture.height).map(|y| inked(y) * 10 > picture.width * 7).collect();
        Self { picture, ink, tolerance, is_ruled }
    }

    fn runs(&self, x: usize) -> Vec<Run> {
        let rows: Vec<usize> = (0..self.picture.height)
            .filter(|&y| difference(self.picture.colour(x, y), self.ink) <= self.tolerance)
            .collect();
        rows.chunk_by(|a, b| b - a == 1)
            .filter(|rows| rows.len() * 3 < self.picture.height && !rows.iter().all(|&y| self.is_ruled[y]))
            .map(|rows| Run { top: rows[0] as f64, bottom: rows[rows.len() - 1] as f64 + 1.0 })
            .collect()
    }

    fn walk(&self, columns: impl Iterator<Item = usize>, from_x: usize, from_y: f64) -> Vec<Point> {
        let longest_gap = (self.picture.width as f64 / 30.0).max(12.0);
        let mut points = vec![Point { x: from_x as f64 + 0.5, y: from_y + 0.5 }];
        let mut previous = Run { top: from_y, bottom: from_y + 1.0 };
        for column in columns {
            let (x, last, earlier) =
                (column as f64 + 0.5, points[points.len() - 1], points[points.len().saturating_sub(8)]);
            let gap = (x - last.x).abs();
            if gap > longest_gap {
                break;
            }
            let slope = if last.x == earlier.x { 0.0 } else { (last.y - earlier.y) / (last.x - earlier.x) };
            let expected = last.y + slope * (x - last.x);
            // A run that touches the last one is the same line even where it turns sharply.
            let miss =
                |run: &Run| match gap <= 1.0 && run.top <= previous.bottom + 1.0 && run.bottom >= previous.top - 1.0 {
                    true => run.distance(expected) * 1e-3,
                    false => run.distance(expected).min(run.distance(last.y) + 2.0),
                };
            let nearest = self.runs(column).into_iter().min_by(|a, b| miss(a).total_cmp(&miss(b)));
            if let Some(run) = nearest.filter(|run| miss(run) <= 3.0 + gap * (0.6 + 0.5 * slope.abs())) {
                points.push(Point { x, y: run.centre() });
                previous = run;
            }
        }
        points.split_off(1)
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
