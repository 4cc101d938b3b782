//! What a click means: which ink, and where and in which direction its line runs.

use super::colour::{FAINTEST_INK, Ink, is_part_of, is_same_hue};
use super::ink::PlotInk;
use super::lattice::{Evidence, Step};
use super::raster::quantile;
use super::runs::Column;
use filterfit_datasheet::Point;
use std::ops::Range;

/// Ink of a curve that was traced before counts as this many cells farther from the click.
const TAKEN_HANDICAP: f64 = 3.0;

/// The quantile of the ink along a line that is its colour. Gaps and fringes are paler, and crossings are few.
const BOLD_SHARE: f64 = 0.7;

/// The ink that a click means.
#[derive(Clone, Copy)]
pub struct Seed {
    pub column: usize,
    pub y: f64,
    pub ink: Ink,
}

/// The middle of the line at a seed, with a first idea of its slope and width.
#[derive(Clone, Copy)]
pub struct Start {
    pub column: usize,
    pub y: f64,
    pub slope: f64,
    pub width: f64,
}

impl PlotInk {
    /// A click seldom hits a thin line's core, so this is the boldest ink close by that is not the grid's.
    /// Where curves run together, it is rather not the ink of one of the `others`.
    pub(super) fn seed(&self, click: Point, others: &[&[Point]]) -> Option<Seed> {
        let taken_inks: Vec<Ink> = others.iter().map(|curve| self.ink_along(curve)).collect();
        let is_taken = |x: usize, y: usize| {
            others.iter().zip(&taken_inks).any(|(curve, &ink)| {
                self.row_of(curve, x).is_some_and(|row| (row - 0.5 - y as f64).abs() <= 2.0)
                    && is_same_hue(self.ink(x, y), ink)
            })
        };
        let reach = (self.width as f64 / 70.0).max(7.0);
        let mut best: Option<(f64, Seed)> = None;
        for x in around(click.x, reach, self.width) {
            for y in around(click.y, reach, self.height) {
                let (ink, grid) = (self.ink(x, y), self.grid(x, y));
                let beyond_grid = ink.less(grid).strength();
                if beyond_grid.min(ink.strength()) < FAINTEST_INK || is_part_of(grid, ink) {
                    continue;
                }
                let distance = (x as f64 + 0.5 - click.x).hypot(y as f64 + 0.5 - click.y)
                    + if is_taken(x, y) { TAKEN_HANDICAP } else { 0.0 };
                let merit = f64::from((ink.strength() - 0.5 * grid.strength()).max(1.0)).ln() - 0.2 * distance;
                if best.is_none_or(|(most, _)| merit > most) {
                    best = Some((merit, Seed { column: x, y: y as f64 + 0.5, ink }));
                }
            }
        }
        let (_, mut seed) = best?;
        // The full colour shows only where the line covers a whole cell.
        let hue = seed.ink;
        for x in around(seed.column as f64 + 0.5, 4.0, self.width) {
            for y in around(seed.y, 2.0, self.height) {
                let ink = self.ink(x, y);
                let is_off_grid = self.grid(x, y).strength() < FAINTEST_INK;
                if is_off_grid && ink.strength() > seed.ink.strength() && is_same_hue(ink, hue) {
                    seed.ink = ink;
                }
            }
        }
        Some(seed)
    }

    fn ink_along(&self, curve: &[Point]) -> Ink {
        let ink_at = |x: usize| Some(self.ink(x, (self.row_of(curve, x)? as usize).min(self.height - 1)));
        Ink::quantile(&(0..self.width).filter_map(ink_at).collect::<Vec<_>>(), BOLD_SHARE)
    }

    /// The usual ink along `steps`, if the `clicked` one was mixed with a neighbour's or was a pale fringe.
    pub(super) fn truer_ink(&self, steps: &[Step], clicked: Ink) -> Option<Ink> {
        let mut inks = Vec::new();
        for step in steps.iter().filter(|step| step.evidence == Evidence::Alone) {
            let y = (step.y as usize).min(self.height - 1);
            if self.grid(step.column, y) == Ink::default() {
                inks.push(self.ink(step.column, y));
            }
        }
        let usual = Ink::quantile(&inks, BOLD_SHARE);
        let is_different = usual.less(clicked).strength() > 0.08 * clicked.strength();
        (inks.len() >= 10 && is_different && usual.strength() > 0.7 * clicked.strength()).then_some(usual)
    }
}

impl Seed {
    /// The straight line through the seed that keeps closest to the middle of the ink.
    pub fn start(self, columns: &[Column]) -> Option<Start> {
        const DIRECTIONS: i32 = 40;
        let beside = [0, 1, -1, 2, -2].map(|offset| self.column.saturating_add_signed(offset));
        let (column, run) = beside.iter().find_map(|&x| Some((x, columns.get(x)?.ink_near(self.y, 1.0)?)))?;
        let mut best: Option<(f64, Start)> = None;
        // The run may hold two lines, and then the seed tells which.
        for y in [run.middle(), self.y.max(run.top).min(run.bottom)] {
            for direction in 1 - DIRECTIONS / 2..DIRECTIONS / 2 {
                let angle = std::f64::consts::PI * f64::from(direction) / f64::from(DIRECTIONS);
                let (merit, start) = straight_through(columns, column, y, angle);
                if best.is_none_or(|(most, _)| merit > most) {
                    best = Some((merit, start));
                }
            }
        }
        best.map(|(_, start)| start)
    }
}

/// How much ink lies along a short straight line, and the start that it would give.
fn straight_through(columns: &[Column], column: usize, y: f64, angle: f64) -> (f64, Start) {
    // Long enough to reach the next dash.
    let reach = 10 + columns.len() as i32 / 80;
    let (sin, cos) = angle.sin_cos();
    let (mut merit, mut widths) = (0.0, Vec::new());
    for along in (-reach..=reach).map(f64::from) {
        let Some(here) = columns.get((column as f64 + 0.5 + along * cos) as usize) else { continue };
        let y = y + along * sin;
        if let Some(run) = here.ink_near(y, 0.3) {
            merit += 1.0 - 0.5 * (y - run.middle()).abs() / (run.height() / 2.0 + 0.3);
            widths.push(run.inked * cos);
        } else if here.is_ruled {
            merit += 0.2;
        }
    }
    let widest = 2.0 + columns.len() as f64 / 200.0;
    (merit, Start { column, y, slope: sin / cos, width: quantile(&mut widths, 0.5).clamp(1.0, widest) })
}

fn around(centre: f64, reach: f64, size: usize) -> Range<usize> {
    (centre - reach) as usize..((centre + reach + 1.0) as usize).min(size)
}
