//! The ink of one colour, as upright runs in each column of cells.

use super::ink::{Ink, PlotInk};
use filterfit_datasheet::Point;

/// Ink that differs from the paper or the grid by less than this is noise. Black on white is 442.
const FAINTEST_INK: f32 = 60.0;
/// The sine of the largest angle between two inks of one hue. Red and orange are 0.35 apart.
const HUE_TOLERANCE: f32 = 0.27;
/// JPEG moves a colour by about this much.
const COLOUR_NOISE: f32 = 22.0;
/// A run must cover this much of at least one cell, and its fringes this much of theirs.
const CORE_COVER: f32 = 0.4;
const FRINGE_COVER: f32 = 0.15;
/// Text and noise give many runs. This bounds the time that they take.
const MOST_RUNS: usize = 60;

#[derive(Clone, Copy, PartialEq)]
enum Cell {
    Paper,
    /// The share of the cell that the colour covers.
    Inked(f32),
    /// Under another colour, or under a grid line that looks the same.
    Hidden,
}

/// Cells that are inked or hidden, one above the other.
#[derive(Clone, Copy)]
pub struct Run {
    pub top: f64,
    pub bottom: f64,
    /// How much of the height is surely inked.
    pub inked: f64,
}

impl Run {
    pub fn height(self) -> f64 {
        self.bottom - self.top
    }

    pub fn middle(self) -> f64 {
        (self.top + self.bottom) / 2.0
    }

    pub fn distance(self, y: f64) -> f64 {
        (self.top - y).max(y - self.bottom).max(0.0)
    }

    pub fn is_hidden(self) -> bool {
        self.inked == 0.0
    }
}

pub struct Column {
    pub runs: Vec<Run>,
    /// An upright grid line may hide the curve here.
    pub is_ruled: bool,
}

/// The ink that a click means.
#[derive(Clone, Copy)]
pub struct Seed {
    pub column: usize,
    pub y: f64,
    pub ink: Ink,
}

impl PlotInk {
    /// A click seldom hits a thin line's core, so this is the boldest ink close by that is not the grid's.
    pub(super) fn seed(&self, click: Point) -> Option<Seed> {
        let reach = (self.width as f64 / 70.0).max(7.0);
        let mut best: Option<(f64, Seed)> = None;
        for x in around(click.x, reach, self.width) {
            for y in around(click.y, reach, self.height) {
                let (ink, grid) = (self.ink(x, y), self.grid(x, y));
                let beyond_grid = ink.less(grid).strength();
                let is_part_of_grid = ink.strength() < grid.strength() + FAINTEST_INK && is_same_hue(ink, grid);
                if beyond_grid.min(ink.strength()) < FAINTEST_INK || is_part_of_grid {
                    continue;
                }
                let distance = (x as f64 + 0.5 - click.x).hypot(y as f64 + 0.5 - click.y);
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

    pub(super) fn columns(&self, colour: Ink) -> Vec<Column> {
        let mut cells = Vec::new();
        let mut columns = Vec::new();
        for x in 0..self.width {
            let grid = self.upright_grid(x);
            cells.clear();
            if !looks_like(grid, colour) {
                cells.extend((0..self.height).map(|y| self.cell(x, y, colour)));
            }
            columns.push(Column { runs: runs_of(&cells), is_ruled: grid.strength() > 0.25 * colour.strength() });
        }
        columns
    }

    fn cell(&self, x: usize, y: usize, colour: Ink) -> Cell {
        let ink = self.ink(x, y);
        if ink.dot(ink) < FRINGE_COVER * FRINGE_COVER * colour.dot(colour) {
            return Cell::Paper;
        }
        let grid = self.grid(x, y);
        if looks_like(grid, colour) {
            return Cell::Hidden;
        }
        let (added, full) = (ink.less(grid), colour.less(grid));
        let cover = added.dot(full) / full.dot(full);
        if cover >= FRINGE_COVER && cover < 1.7 && is_same_hue(added, full) {
            Cell::Inked(cover.min(1.0))
        } else if !is_same_hue(grid, colour) && is_same_hue(ink, colour) {
            // Between the dashes of a grid line.
            Cell::Inked((ink.strength() / colour.strength()).min(1.0))
        } else if ink.strength() > CORE_COVER * colour.strength() + self.upright_grid(x).strength() {
            Cell::Hidden
        } else {
            Cell::Paper
        }
    }
}

fn around(centre: f64, reach: f64, size: usize) -> std::ops::Range<usize> {
    (centre - reach) as usize..((centre + reach + 1.0) as usize).min(size)
}

fn looks_like(grid: Ink, colour: Ink) -> bool {
    let difference = colour.less(grid);
    difference.dot(difference) < 0.1 * colour.dot(colour)
}

fn is_same_hue(ink: Ink, hue: Ink) -> bool {
    let along = ink.dot(hue) / hue.strength().max(1.0);
    let across = (ink.dot(ink) - along * along).max(0.0).sqrt();
    across <= HUE_TOLERANCE * along + COLOUR_NOISE
}

fn runs_of(cells: &[Cell]) -> Vec<Run> {
    let cover = |y: usize| match cells.get(y) {
        Some(Cell::Inked(cover)) => *cover,
        Some(Cell::Hidden) => 1.0,
        Some(Cell::Paper) | None => 0.0,
    };
    let mut runs = Vec::new();
    let (mut fullest, mut boldest, mut inked, mut mass, mut moment) = (0.0_f32, 0.0_f32, 0.0, 0.0, 0.0);
    for (y, &cell) in cells.iter().enumerate() {
        if cell == Cell::Paper {
            continue;
        }
        let here = cover(y);
        if cell != Cell::Hidden {
            boldest = boldest.max(here);
            inked += f64::from(here);
        }
        fullest = fullest.max(here);
        mass += f64::from(here);
        moment += f64::from(here) * (y as f64 + 0.5);
        // A pale cell between two bold ones parts two lines.
        if cover(y + 1) == 0.0 || here < 0.6 * fullest.min(cover(y + 1)) {
            if fullest >= CORE_COVER && runs.len() < MOST_RUNS {
                let middle = moment / mass;
                let inked = if boldest >= CORE_COVER { inked } else { 0.0 };
                runs.push(Run { top: middle - mass / 2.0, bottom: middle + mass / 2.0, inked });
            }
            (fullest, boldest, inked, mass, moment) = (0.0, 0.0, 0.0, 0.0, 0.0);
        }
    }
    runs
}
