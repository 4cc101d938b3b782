//! From a click to a curve: one search to learn the line's width and dashes, and a second that uses them.

use super::dashes::{Dashes, Sample};
use super::heading::Heading;
use super::ink::PlotInk;
use super::lattice::{Evidence, Step};
use super::polyline::{Trace, add_stretch, height_at, simplified};
use super::raster::quantile;
use super::runs::{Column, Seed};
use super::search::{Pattern, Search};
use filterfit_datasheet::Point;

/// The line's style is learnt from this share of the plot's width, nearest to the click.
const LEARNING_SHARE: f64 = 0.22;
/// A shorter path, as a share of the plot's width, is a speck or a letter.
const SHORTEST_CURVE: f64 = 0.04;
/// Ink whose mean misfit is above this is probably another line.
const LARGEST_MISFIT: f64 = 0.3;

impl PlotInk {
    /// The curve near `click`, if there is one. `others` are the curves of this plot that were traced before.
    pub fn follow(&self, click: Point, others: &[&[Point]]) -> Option<Trace> {
        self.follow_along(click, others, &[])
    }

    /// Where two ways are about equally good, it takes the one along `guide`.
    pub(super) fn follow_along(&self, click: Point, others: &[&[Point]], guide: &[Point]) -> Option<Trace> {
        let mut seed = self.seed(self.to_cells(click))?;
        let columns = self.columns(seed.ink);
        let line_width = centre_on_line(&mut seed, &columns)?;
        let (taken, guide) = (self.heights(others), self.heights(&[guide]));
        let mut search = Search {
            columns: &columns,
            height: self.height as f64,
            line_width,
            pattern: Pattern::Any,
            taken: &taken,
            guide: &guide,
        };
        let first_try = both_ways(&mut search, seed);
        learn_style(&mut search, &first_try, seed.column);
        let mut steps = both_ways(&mut search, seed);
        if (steps.len() as f64) < (SHORTEST_CURVE * self.width as f64).max(4.0) {
            return None;
        }
        let doubts = doubts(&steps, seed.column - steps[0].column, self.width);
        bridge_gaps(&mut steps);
        Some(self.trace(&steps, &doubts))
    }

    fn heights(&self, curves: &[&[Point]]) -> Vec<Vec<f64>> {
        let mut heights = vec![Vec::new(); self.width];
        for (column, heights) in heights.iter_mut().enumerate() {
            let x = self.to_pixels(Point { x: column as f64 + 0.5, y: 0.0 }).x;
            for curve in curves {
                heights.extend(height_at(curve, x).map(|y| self.to_cells(Point { x, y }).y));
            }
        }
        heights
    }

    fn trace(&self, steps: &[Step], doubts: &[bool]) -> Trace {
        let width = self.width as f64;
        let mut cells: Vec<Point> = steps.iter().map(|step| Point { x: step.column as f64 + 0.5, y: step.y }).collect();
        // The frame's own line, or a gap between dashes, hides the last few columns of a curve that reaches it.
        let (first, last) = (cells[0], cells[cells.len() - 1]);
        let base = (cells.len() - 1).min(8);
        let extended = |end: Point, inner: Point, x: f64| Point {
            x,
            y: end.y + (end.y - inner.y) * (x - end.x) / (end.x - inner.x),
        };
        let reach = 4.0 + width / 100.0;
        if width - last.x < reach {
            cells.push(extended(last, cells[cells.len() - 1 - base], width + 1.0));
        }
        if first.x < reach {
            cells.insert(0, extended(first, cells[base], 0.0));
        }
        let mut points: Vec<Point> = cells.iter().map(|&point| self.to_pixels(point)).collect();
        points.dedup_by(|later, earlier| later.x <= earlier.x);

        let x_of = |column: f64| self.to_pixels(Point { x: column, y: 0.0 }).x;
        let near = x_of(width / 50.0) - x_of(0.0);
        let mut doubtful = Vec::new();
        for (index, step) in steps.iter().enumerate().filter(|(index, _)| doubts[*index]) {
            let from = if index == 0 { points[0].x } else { x_of(step.column as f64) };
            let to = if index + 1 == steps.len() { points[points.len() - 1].x } else { x_of(step.column as f64 + 1.0) };
            add_stretch(&mut doubtful, from..=to, near);
        }
        Trace { points: simplified(&points), doubtful }
    }
}

/// Moves `seed` to the middle of the nearest run, and gives a first idea of the line's width.
fn centre_on_line(seed: &mut Seed, columns: &[Column]) -> Option<f64> {
    let run_near = |x: usize, y: f64, reach: f64| {
        columns.get(x)?.runs.iter().copied().find(|run| !run.is_hidden() && run.distance(y) <= reach)
    };
    let beside = [0, 1, -1, 2, -2].map(|offset| seed.column.saturating_add_signed(offset));
    let (column, run) = beside.iter().find_map(|&x| Some((x, run_near(x, seed.y, 1.0)?)))?;
    let y = seed.y;
    // A steep line is high and narrow, and a level one is low and wide.
    let reach = |side: isize| {
        (1..20).take_while(|&step| run_near(column.saturating_add_signed(side * step), y, 0.0).is_some()).count()
    };
    let across = (reach(-1) + reach(1) + 1) as f64;
    (seed.column, seed.y) = (column, run.middle());
    Some((run.inked * across / run.inked.hypot(across)).clamp(1.0, 2.0 + columns.len() as f64 / 200.0))
}

/// From left to right. The second half sets out in line with the first, so that a click on a crossing gives one curve.
fn both_ways(search: &mut Search, seed: Seed) -> Vec<Step> {
    const BASE: usize = 6;
    let any_way = Heading::new(seed.y, 0.0, 4.0);
    let rightwards: Vec<usize> = (seed.column..search.columns.len()).collect();
    let leftwards: Vec<usize> = (0..=seed.column).rev().collect();
    let right = search.best_path(&rightwards, any_way);
    let start = match right.get(BASE) {
        Some(step) => Heading::new(seed.y, -step.slope, 0.03 * (1.0 + step.slope.powi(2)).powi(2)),
        None => any_way,
    };
    let forwards = search.pattern.clone();
    if let Pattern::Dashed(dashes) = &forwards {
        search.pattern = Pattern::Dashed(dashes.reversed());
    }
    let mut steps = search.best_path(&leftwards, start);
    search.pattern = forwards;
    steps.reverse();
    steps.extend(&right[1..]);
    steps
}

fn learn_style(search: &mut Search, steps: &[Step], seed_column: usize) {
    // The slope over a few columns each way, because the search's own lags.
    let length_at = |index: usize| {
        let (from, to) = (index.saturating_sub(4), (index + 4).min(steps.len() - 1));
        ((steps[to].y - steps[from].y) / (to - from).max(1) as f64).hypot(1.0)
    };
    let is_telling = |step: &Step| {
        let is_taken = search.taken[step.column].iter().any(|y| (y - step.y).abs() < search.line_width + 0.5);
        matches!(step.evidence, Evidence::Alone(_) | Evidence::Gap) && !is_taken
    };
    let mut distances: Vec<f64> =
        steps.iter().filter(|step| is_telling(step)).map(|step| step.column.abs_diff(seed_column) as f64).collect();
    let share = (LEARNING_SHARE * search.columns.len() as f64) / distances.len().max(1) as f64;
    let reach = quantile(&mut distances, share);

    let (mut samples, mut widths, mut at) = (Vec::new(), Vec::new(), 0.0);
    for (index, step) in steps.iter().enumerate() {
        let length = length_at(index);
        at += length;
        if is_telling(step) && step.column.abs_diff(seed_column) as f64 <= reach {
            let width = if let Evidence::Alone(height) = step.evidence { height / length } else { 0.0 };
            widths.extend((width > 0.0).then_some(width));
            samples.push(Sample { at, length, cover: width });
        }
    }
    if !widths.is_empty() {
        search.line_width = quantile(&mut widths, 0.65);
    }
    for sample in &mut samples {
        sample.cover = (sample.cover / search.line_width).min(1.0);
    }
    search.pattern = Dashes::learn(&samples).map_or(Pattern::Solid, Pattern::Dashed);
}

/// Whether each step is in doubt.
fn doubts(steps: &[Step], seed: usize, width: usize) -> Vec<bool> {
    let mut doubts: Vec<bool> = steps.iter().map(|step| step.has_rival).collect();
    let window = (width / 15).max(2);
    for (start, stretch) in steps.windows(window).enumerate() {
        let misfit: f64 = stretch.iter().filter(|step| step.evidence != Evidence::Lost).map(|step| step.misfit).sum();
        let lost = stretch.windows(2).filter(|pair| pair[0].is_on_ink() && pair[1].evidence == Evidence::Lost).count();
        if misfit > LARGEST_MISFIT * window as f64 || lost >= 3 {
            doubts[start..start + window].fill(true);
        }
    }
    let mut start = 0;
    for stretch in steps.chunk_by(|a, b| a.is_on_ink() == b.is_on_ink()) {
        let end = start + stretch.len();
        let lost = stretch.iter().filter(|step| step.evidence == Evidence::Lost).count();
        if lost > width / 25 {
            // What comes out on the far side of a label may be another curve.
            let beyond = if start > seed { start..steps.len() } else { 0..end };
            doubts[beyond].fill(true);
        } else if lost > 3 + width / 200 || (!stretch[0].is_on_ink() && stretch.len() > width / 15) {
            doubts[start..end].fill(true);
        }
        start = end;
    }
    doubts
}

/// Straight lines across every stretch with no ink, and a light smoothing of the pixels' steps.
fn bridge_gaps(steps: &mut [Step]) {
    let point = |step: &Step| Point { x: step.column as f64, y: step.y };
    let seen: Vec<Point> = steps.iter().filter(|step| step.is_on_ink()).map(point).collect();
    let heights: Vec<f64> = steps.iter().map(|step| height_at(&seen, step.column as f64).unwrap_or(step.y)).collect();
    for (step, around) in steps[1..].iter_mut().zip(heights.windows(3)) {
        let mean = (around[0] + around[1] + around[2]) / 3.0;
        // The tip of a notch stays.
        step.y = mean.clamp(around[1] - 0.3, around[1] + 0.3);
    }
}
