//! The ink of one colour, as upright runs in each column of cells.

use super::colour::{Ink, is_part_of, is_same_hue, looks_like, split};
use super::ink::PlotInk;
use std::ops::Range;

/// A run must cover this much of at least one cell, and its fringes this much of theirs.
const CORE_COVER: f32 = 0.4;
const FRINGE_COVER: f32 = 0.15;
/// Bolder ink of the same hue is another line: black beside grey.
const BOLDEST_COVER: f32 = 1.7;
/// Text and noise give many runs. This bounds the time that they take.
const MOST_RUNS: usize = 60;

#[derive(Clone, Copy, PartialEq)]
enum Cell {
    Paper,
    Inked {
        /// The share of the cell that the colour covers.
        cover: f32,
        /// The ink that is at right angles to the colour, as a share of the colour's strength.
        off_hue: f32,
    },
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
    /// The tangent of the angle between its purest ink and the colour.
    pub off_hue: f64,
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

    pub fn touches(self, other: Run, reach: f64) -> bool {
        self.top < other.bottom + reach && other.top < self.bottom + reach
    }

    pub fn is_partly_hidden(self) -> bool {
        self.inked < self.height() - 0.5
    }

    pub fn is_hidden(self) -> bool {
        self.inked == 0.0
    }
}

pub struct Column {
    pub runs: Vec<Run>,
    /// An upright grid line may hide the curve here.
    pub is_ruled: bool,
    /// The rows that boxes of labels cover.
    labels: Vec<Range<usize>>,
}

impl Column {
    pub fn is_behind_label(&self, y: f64) -> bool {
        self.labels.iter().any(|rows| rows.start as f64 - 1.0 <= y && y <= rows.end as f64 + 1.0)
    }

    /// The inked run that is within `reach` of `y`.
    pub fn ink_near(&self, y: f64, reach: f64) -> Option<Run> {
        self.runs.iter().copied().find(|run| !run.is_hidden() && run.distance(y) <= reach)
    }
}

impl PlotInk {
    pub(super) fn columns(&self, colour: Ink) -> Vec<Column> {
        let mut cells = Vec::new();
        let mut columns = Vec::new();
        for x in 0..self.width {
            let grid = self.upright_grid(x);
            cells.clear();
            if !looks_like(grid, colour) {
                cells.extend((0..self.height).map(|y| self.cell(x, y, colour)));
            }
            let mut labels = Vec::new();
            for label in &self.labels {
                let Some(rows) = label.rows_at(x) else { continue };
                for edge in label.edges_at(x) {
                    // Ink that goes on past an edge is a curve that touches the box.
                    let is_paper = |y: usize| cells.get(y).is_none_or(|cell| cell.cover() < CORE_COVER);
                    let is_level = edge.len() < rows.len();
                    if !is_level || (is_paper(edge.start.wrapping_sub(1)) && is_paper(edge.end)) {
                        cells.iter_mut().take(edge.end).skip(edge.start).for_each(|cell| *cell = Cell::Paper);
                    }
                }
                labels.push(rows);
            }
            columns.push(Column {
                runs: runs_of(&cells),
                labels,
                is_ruled: grid.strength() > 0.25 * colour.strength(),
            });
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
        if (FRINGE_COVER..BOLDEST_COVER).contains(&cover) && is_same_hue(added, full) {
            Cell::Inked { cover: cover.min(1.0), off_hue: split(added, full).1 / colour.strength() }
        } else if !is_same_hue(grid, colour) && is_same_hue(ink, colour) {
            // Between the dashes of a grid line.
            let (along, across) = split(ink, colour);
            Cell::Inked { cover: (along / colour.strength()).min(1.0), off_hue: across / colour.strength() }
        } else if ink.strength() > CORE_COVER * colour.strength() && !is_part_of(self.upright_grid(x), ink) {
            Cell::Hidden
        } else {
            Cell::Paper
        }
    }
}

impl Cell {
    fn cover(self) -> f32 {
        match self {
            Cell::Paper => 0.0,
            Cell::Inked { cover, .. } => cover,
            Cell::Hidden => 1.0,
        }
    }
}

fn runs_of(cells: &[Cell]) -> Vec<Run> {
    let mut runs = Vec::new();
    let (mut start, mut fullest) = (0, 0.0_f32);
    for (y, cell) in cells.iter().enumerate() {
        if *cell == Cell::Paper {
            start = y + 1;
            continue;
        }
        let next = cells.get(y + 1).map_or(0.0, |cell| cell.cover());
        fullest = fullest.max(cell.cover());
        // A pale cell between two bold ones parts two lines.
        if next == 0.0 || cell.cover() < 0.6 * fullest.min(next) {
            if fullest >= CORE_COVER && runs.len() < MOST_RUNS {
                runs.push(run_of(&cells[start..=y], start));
            }
            (start, fullest) = (y + 1, 0.0);
        }
    }
    runs
}

/// The run of full ink that has the weight and the centre of `cells`.
fn run_of(cells: &[Cell], first_row: usize) -> Run {
    let (mut weight, mut moment, mut inked, mut purest) = (0.0, 0.0, 0.0, None);
    for (index, &cell) in cells.iter().enumerate() {
        weight += f64::from(cell.cover());
        moment += f64::from(cell.cover()) * ((first_row + index) as f64 + 0.5);
        if let Cell::Inked { cover, off_hue } = cell {
            inked += f64::from(cover);
            if cover >= CORE_COVER && purest.is_none_or(|least| off_hue / cover < least) {
                purest = Some(off_hue / cover);
            }
        }
    }
    let (inked, off_hue) = purest.map_or((0.0, 0.0), |off_hue| (inked, f64::from(off_hue)));
    Run { top: moment / weight - weight / 2.0, bottom: moment / weight + weight / 2.0, inked, off_hue }
}
