//! The boxes of labels and legends inside a plot. A curve may pass behind one, and its edges are not curves.

use super::colour::Ink;
use std::ops::Range;

/// In cells. Smaller boxes are letters.
const NARROWEST: usize = 18;
const LOWEST: usize = 8;
/// An edge is this much bolder than the grid, where black on white is 442.
const FAINTEST_EDGE: f32 = 90.0;

const MOST_LABELS: usize = 30;

#[derive(Clone, Copy)]
pub struct Label {
    left: usize,
    top: usize,
    right: usize,
    bottom: usize,
}

impl Label {
    /// The rows that it covers in column `x`, with its edges.
    pub fn rows_at(self, x: usize) -> Option<Range<usize>> {
        let columns = self.left.saturating_sub(1)..=self.right + 1;
        columns.contains(&x).then_some(self.top.saturating_sub(1)..self.bottom + 2)
    }

    /// The rows of its edges in column `x`, which is one of its own.
    pub fn edges_at(self, x: usize) -> Vec<Range<usize>> {
        if x <= self.left + 1 || x + 1 >= self.right {
            return self.rows_at(x).into_iter().collect();
        }
        vec![self.top.saturating_sub(1)..self.top + 2, self.bottom - 1..self.bottom + 2]
    }
}

/// The inside of a frame, by column and row.
pub struct Cells<'a> {
    pub width: usize,
    pub height: usize,
    pub ink: &'a dyn Fn(usize, usize) -> Ink,
    /// What the grid alone would put there.
    pub grid: &'a dyn Fn(usize, usize) -> Ink,
}

impl Cells<'_> {
    pub fn find_labels(&self) -> Vec<Label> {
        let mut labels: Vec<Label> = Vec::new();
        for top in 0..self.height {
            let inked: Vec<usize> =
                (0..self.width).filter(|&x| (self.ink)(x, top).strength() > FAINTEST_EDGE).collect();
            for line in inked.chunk_by(|a, b| b - a == 1) {
                let own = line.iter().filter(|&&x| self.is_own_ink(x, top)).count();
                if own < NARROWEST || line.len() > self.width / 2 || labels.len() >= MOST_LABELS {
                    continue;
                }
                let is_known =
                    |label: &Label| label.rows_at(line[line.len() / 2]).is_some_and(|rows| rows.contains(&top));
                if !labels.iter().any(is_known) {
                    labels.extend(self.label_under(line, top));
                }
            }
        }
        labels
    }

    fn is_own_ink(&self, x: usize, y: usize) -> bool {
        (self.ink)(x, y).strength() > (self.grid)(x, y).strength() + FAINTEST_EDGE
    }

    /// The box whose top edge is in `line`. A curve that touches the edge may make the line a little longer.
    fn label_under(&self, line: &[usize], top: usize) -> Option<Label> {
        let is_inked = |x: usize, y: usize| (self.ink)(x, y).strength() > FAINTEST_EDGE;
        let depth = |x: usize| (top..self.height).take_while(|&y| is_inked(x, y)).count();
        let is_side = |&x: &usize| depth(x) >= LOWEST;
        let ends = line.len() / 4;
        let (left, right) =
            (line.iter().copied().take(ends).find(is_side)?, line.iter().copied().rev().take(ends).find(is_side)?);
        let lowest = top + depth(left).min(depth(right)).min(self.height / 2);
        // The lowest line across that is not the grid's, which the box would hide.
        let is_bottom = |&y: &usize| {
            (left..=right).all(|x| is_inked(x, y))
                && 2 * (left..=right).filter(|&x| self.is_own_ink(x, y)).count() > right - left
        };
        let bottom = (top + LOWEST - 1..lowest).rfind(is_bottom)?;
        // Two level stretches of curves between two grid lines are no box.
        let is_own_side = |x: usize| (top..=bottom).filter(|&y| self.is_own_ink(x, y)).count() * 4 > 3 * (bottom - top);
        let is_thin = (left..=right).filter(|&x| self.is_own_ink(x, top + 3)).count() * 4 < right - left;
        (is_thin && (is_own_side(left) || is_own_side(right))).then_some(Label { left, top, right, bottom })
    }
}
