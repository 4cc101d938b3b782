//! Finds the plots of a picture: boxes with a logarithmic grid or ticks.

use super::lines::{Bands, ticks};
use super::log_grid::LogGrid;
use super::raster::{Grey, Picture};
use super::rules::{SMALLEST_PLOT, boxes};
use filterfit_datasheet::{Area, Plot};
use std::ops::Range;

/// Of the frame's width. A box drawn around a plot has a wider margin than this leaves.
const LEAST_GRID_SPAN: f64 = 0.7;
/// Ticks, and labels that touch them, stand out from a frame by up to this share of its size.
const LONGEST_TICK: f64 = 0.15;

struct Candidate {
    plot: Plot,
    score: f64,
}

/// In reading order, with no values on the axes and no curves.
pub fn find_plots(picture: &Picture) -> Vec<Plot> {
    if !picture.is_whole() {
        return Vec::new();
    }
    let mut grey = Grey::new(picture);
    let mut transposed = grey.transposed();
    let mut found: Vec<Candidate> = Vec::new();
    // Dark lines on pale paper, and then pale lines on a dark ground.
    for _ in 0..2 {
        for rough in boxes(&grey, &transposed) {
            let Some(new) = plot_in(rough, &grey, &transposed) else { continue };
            let is_rival = |old: &Candidate| overlap(old.plot.frame, new.plot.frame);
            if !found.iter().any(|old| is_rival(old) && old.score >= new.score) {
                found.retain(|old| !is_rival(old));
                found.push(new);
            }
        }
        grey.invert();
        transposed.invert();
    }
    let mut plots: Vec<Plot> = Vec::new();
    for Candidate { plot, .. } in found {
        let place = plots.iter().take_while(|other| is_read_before(other.frame, plot.frame)).count();
        plots.insert(place, plot);
    }
    plots
}

fn overlap(a: Area, b: Area) -> bool {
    let shared_width = a.right.min(b.right) - a.left.max(b.left);
    let shared_height = a.bottom.min(b.bottom) - a.top.max(b.top);
    shared_width.min(shared_height) > SMALLEST_PLOT / 4.0
}

fn is_read_before(a: Area, b: Area) -> bool {
    let is_same_row = (a.top - b.top).abs() < a.height().min(b.height()) / 2.0;
    if is_same_row { a.left < b.left } else { a.top < b.top }
}

fn plot_in(rough: Area, grey: &Grey, transposed: &Grey) -> Option<Candidate> {
    let margin = grey.line_reach() as f64 + 3.0;
    let columns = |margin: f64| pixels(rough.left - margin, rough.right + margin, grey.width);
    let rows = |margin: f64| pixels(rough.top - margin, rough.bottom + margin, grey.height);
    let upright_lines = Bands::new(transposed, rows(0.0), columns(margin), &[]).lines();
    let level = Direction::new(&Bands::new(grey, columns(0.0), rows(margin), &upright_lines), rough.top, rough.bottom);
    let upright =
        Direction::new(&Bands::new(transposed, rows(0.0), columns(margin), &level.lines), rough.left, rough.right);
    let mut frame =
        Area { left: upright.first_side, right: upright.last_side, top: level.first_side, bottom: level.last_side };
    if frame.width().min(frame.height()) < SMALLEST_PLOT {
        return None;
    }

    let mut grid: Option<LogGrid> = None;
    for lines in upright.lines_and_ticks(transposed, [frame.bottom, frame.top], columns(margin)) {
        let Some(fitted) = LogGrid::fit(&lines) else { continue };
        if grid.as_ref().is_none_or(|best| fitted.score > best.score + 2.0) {
            grid = Some(fitted);
        }
    }
    let mut grid = grid?;
    // Crowded lines in a poor picture may not look unbroken. They are inside the frame if they continue its grid.
    for &line in &upright.lines {
        if line > frame.right && grid.add_if_next(line) {
            frame.right = line;
        }
    }
    let span = (grid.lines[grid.lines.len() - 1] - grid.lines[0]) / frame.width();
    if span < LEAST_GRID_SPAN {
        return None;
    }

    let mut loss_lines = Vec::new();
    for lines in level.lines_and_ticks(grey, [frame.left, frame.right], rows(margin)) {
        let even = evenly_spaced(&lines);
        // Ticks stand in where there is no grid. Beside a grid they may be finer than the labels.
        if loss_lines.is_empty() && even.last().is_some_and(|last| last - even[0] > frame.height() / 2.0) {
            loss_lines = even;
        }
    }
    let sides_found = (level.sides_found + upright.sides_found) as f64;
    let score = grid.score + span + sides_found + loss_lines.len().min(10) as f64 / 4.0;
    let plot = Plot {
        frame,
        title: String::new(),
        frequency_hz: None,
        loss_db: None,
        frequency_lines: grid.lines,
        loss_lines,
        curves: Vec::new(),
    };
    Some(Candidate { plot, score })
}

fn pixels(from: f64, to: f64, size: usize) -> Range<usize> {
    (from as usize).min(size)..(to.max(from) as usize).min(size)
}

/// The level or the upright lines of a box, and the two sides of the frame that are parallel to them.
struct Direction {
    lines: Vec<f64>,
    first_side: f64,
    last_side: f64,
    /// A side with no line or edge is where the lines across it end.
    sides_found: usize,
}

impl Direction {
    fn new(bands: &Bands, from: f64, to: f64) -> Self {
        // A dashed line may stop a gap short of the frame.
        const SHORTFALL: f64 = 5.0;
        const FLANK: f64 = 4.5;
        let lines = bands.lines();
        let mut sides = bands.edges();
        sides.retain(|edge| lines.iter().all(|line| (line - edge).abs() > FLANK));
        sides.extend(&lines);
        sides.sort_by(f64::total_cmp);
        let tick = LONGEST_TICK * (to - from);
        let outermost = |end: f64, inwards: f64| {
            let mut near: Vec<f64> =
                sides.iter().copied().filter(|side| (-SHORTFALL..tick).contains(&((side - end) * inwards))).collect();
            if inwards < 0.0 {
                near.reverse();
            }
            let dashed = near.first().filter(|&side| (side - end).abs() <= 2.0 * SHORTFALL);
            near.iter().find(|&&side| bands.is_unbroken(side)).or(dashed).copied()
        };
        let (first, last) = (outermost(from, 1.0), outermost(to, -1.0));
        let sides_found = first.iter().chain(&last).count();
        Self { lines: sides, first_side: first.unwrap_or(from), last_side: last.unwrap_or(to), sides_found }
    }

    /// The grid's lines, and then each reading of the ticks on the two `axes`, all within the frame.
    fn lines_and_ticks(&self, grey: &Grey, axes: [f64; 2], rows: Range<usize>) -> Vec<Vec<f64>> {
        let mut lists = vec![self.lines.clone()];
        for axis in axes {
            lists.extend(ticks(grey, axis, rows.clone()));
        }
        for list in &mut lists {
            list.retain(|&at| self.first_side - 1.5 <= at && at <= self.last_side + 1.5);
        }
        lists
    }
}

/// The longest row of `lines` with equal steps. A frame's side that is half a step from the grid is left out.
fn evenly_spaced(lines: &[f64]) -> Vec<f64> {
    let mut longest = Vec::new();
    for (index, &first) in lines.iter().enumerate().take(4) {
        for &second in lines[index + 1..].iter().take(3) {
            let mut row = vec![first, second];
            for &line in lines.iter().filter(|&&line| line > second) {
                let last = row[row.len() - 1];
                let step = (last - first) / (row.len() - 1) as f64;
                if (line - last - step).abs() <= 1.5 + 0.05 * step {
                    row.push(line);
                }
            }
            if row.len() > longest.len().max(2) {
                longest = row;
            }
        }
    }
    longest
}
