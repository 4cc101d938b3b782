//! From a click to a curve: short searches to learn how the line looks, and then a whole one that uses it.

use super::doubts::doubts;
use super::ink::PlotInk;
use super::lattice::{Evidence, Step};
use super::polyline::{Trace, add_stretch, height_at, simplified};
use super::raster::quantile;
use super::search::Search;
use super::seed::Start;
use super::style::{Pattern, Sighting, Style};
use filterfit_datasheet::Point;

/// The line's style is learnt from this share of the plot's width, nearest to the click.
const LEARNING_SHARE: f64 = 0.22;
/// A shorter path, as a share of the plot's width, is a speck or a letter.
const SHORTEST_CURVE: f64 = 0.04;
/// An end that is carried on to the frame is in doubt if that takes it more cells than this up or down.
const SAFE_EXTENSION: f64 = 5.0;

impl PlotInk {
    /// The curve near `click`, if there is one. `others` are the curves of this plot that were traced before.
    pub fn follow(&self, click: Point, others: &[&[Point]]) -> Option<Trace> {
        self.follow_along(click, others, &[])
    }

    /// Where two ways are about equally good, it takes the one along `guide`.
    pub(super) fn follow_along(&self, click: Point, others: &[&[Point]], guide: &[Point]) -> Option<Trace> {
        let seed = self.seed(self.to_cells(click), others)?;
        let columns = self.columns(seed.ink);
        let mut start = seed.start(&columns)?;
        let mut search = Search {
            columns: &columns,
            height: self.height as f64,
            style: Style::unknown(start.width),
            taken: &self.heights(others),
            guide: &self.heights(&[guide]),
        };
        let truer_columns =
            self.truer_ink(&search.both_ways(start, self.width / 8), seed.ink).map(|ink| self.columns(ink));
        if let Some(columns) = &truer_columns {
            start = seed.start(columns)?;
            search = Search { columns, style: Style::unknown(start.width), ..search };
        }
        learn_style(&mut search, start);

        let mut steps = search.both_ways(start, self.width);
        if (steps.len() as f64) < (SHORTEST_CURVE * self.width as f64).max(4.0) {
            return None;
        }
        let doubts = doubts(&steps, start.column - steps[0].column, self.width, self.height);
        bridge_gaps(&mut steps);
        Some(self.trace(&steps, doubts))
    }

    fn heights(&self, curves: &[&[Point]]) -> Vec<Vec<f64>> {
        (0..self.width).map(|column| curves.iter().filter_map(|curve| self.row_of(curve, column)).collect()).collect()
    }

    fn trace(&self, steps: &[Step], mut doubts: Vec<bool>) -> Trace {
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
            let end = extended(last, cells[cells.len() - 1 - base], width + 1.0);
            doubts[steps.len() - 1] |= (end.y - last.y).abs() > SAFE_EXTENSION;
            cells.push(end);
        }
        if first.x < reach {
            let end = extended(first, cells[base], 0.0);
            doubts[0] |= (end.y - first.y).abs() > SAFE_EXTENSION;
            cells.insert(0, end);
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

fn learn_style(search: &mut Search, start: Start) {
    let wanted = (LEARNING_SHARE * search.columns.len() as f64) as usize;
    // As near to the click as will do: far from it, a search that knows no style may be on another curve.
    let mut seen = Vec::new();
    for reach in [wanted * 2 / 3, wanted * 3 / 2, search.columns.len()] {
        seen = sightings(search, &search.both_ways(start, reach), start.column, wanted);
        if 2 * seen.len() > wanted {
            break;
        }
    }
    search.style.learn(&seen);
    // A rough pattern already keeps the path on its own line, and that path shows the pattern better.
    if matches!(search.style.pattern, Pattern::Dashed(_)) {
        search.style.learn(&sightings(search, &search.both_ways(start, 2 * wanted), start.column, wanted));
    }
}

/// Of the steps that show the line's own style, the `wanted` number that are nearest to the `clicked` column.
fn sightings(search: &Search, steps: &[Step], clicked: usize, wanted: usize) -> Vec<Sighting> {
    let width = search.style.width;
    let is_telling = |step: &Step| {
        let is_taken = search.taken[step.column].iter().any(|y| (y - step.y).abs() < width + 0.5);
        let runs = &search.columns[step.column].runs;
        let is_beside_other_ink = runs.iter().any(|run| run.is_hidden() && run.distance(step.y) < width);
        matches!(step.evidence, Evidence::Alone | Evidence::Gap) && !is_taken && !is_beside_other_ink
    };
    let distance = |step: &Step| step.column.abs_diff(clicked) as f64;
    let mut distances: Vec<f64> = steps.iter().filter(|step| is_telling(step)).map(distance).collect();
    let share = wanted as f64 / distances.len().max(1) as f64;
    let reach = quantile(&mut distances, share).max(1.0);

    let (mut sightings, mut at) = (Vec::new(), 0.0);
    for (index, step) in steps.iter().enumerate() {
        // The slope over a few columns each way, because the search's own lags.
        let (from, to) = (index.saturating_sub(4), (index + 4).min(steps.len() - 1));
        let length = ((steps[to].y - steps[from].y) / (to - from).max(1) as f64).hypot(1.0);
        at += length;
        if is_telling(step) && distance(step) <= reach {
            let run = search.columns[step.column].ink_near(step.y, 0.5);
            sightings.push(Sighting { at, length, run, weight: 1.0 - 0.9 * distance(step) / reach });
        }
    }
    sightings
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
