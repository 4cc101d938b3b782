//! The best path from a click to each side of the frame: a beam search, column by column.

use super::beam::{Path, settle_old_forks, survivors};
use super::costs::ENDED;
use super::heading::Heading;
use super::lattice::{Lattice, Step};
use super::runs::Column;
use super::seed::Start;
use super::style::Style;

/// A fork is judged by this share of the plot's width beyond it, and is settled after three times as much.
const FORK_SHARE: f64 = 0.05;
/// Of the slope at the click, in square radians.
const START_VARIANCE: f64 = 0.02;

#[derive(Clone, Copy)]
pub struct Search<'a> {
    pub columns: &'a [Column],
    pub height: f64,
    pub style: Style,
    /// For each column, the heights of the curves that were traced before, and of the trace that is being repaired.
    pub taken: &'a [Vec<f64>],
    pub guide: &'a [Vec<f64>],
}

impl Search<'_> {
    /// From left to right, for up to `reach` columns each way. It has at least the step at `start`.
    pub fn both_ways(&self, start: Start, reach: usize) -> Vec<Step> {
        let heading = |slope: f64| Heading::new(start.y, slope, START_VARIANCE * (1.0 + slope * slope).powi(2));
        let leftwards: Vec<usize> = (0..=start.column).rev().take(reach.max(1)).collect();
        let rightwards: Vec<usize> = (start.column..self.columns.len()).take(reach.max(1)).collect();
        let mut steps = Self { style: self.style.reversed(), ..*self }.best_path(&leftwards, heading(-start.slope));
        steps.reverse();
        steps.extend(&self.best_path(&rightwards, heading(start.slope))[1..]);
        steps
    }

    /// `order` lists the columns from the click's on.
    fn best_path(&self, order: &[usize], start: Heading) -> Vec<Step> {
        let mut open_columns = order.iter().filter(|&&x| !self.columns[x].is_ruled).count() as f64;
        let mut lattice = Lattice::default();
        let mut first = Path::new(start);
        first.node = lattice.add(first.step(order[0]), None, 0.0, ENDED * open_columns);
        let mut paths = vec![first];
        let mut offers = Vec::new();
        let apart = 2.0 + self.style.width;
        let fork_columns = (FORK_SHARE * self.columns.len() as f64) as usize;
        for (index, &x) in order.iter().enumerate().skip(1) {
            if !self.columns[x].is_ruled {
                open_columns -= 1.0;
            }
            offers.clear();
            for path in &paths {
                self.extend(path, &order[..=index], &mut offers);
            }
            paths = survivors(&offers, x, ENDED * open_columns, &mut lattice);
            if index % 8 == 0 {
                settle_old_forks(&mut paths, &lattice, apart, 3 * fork_columns);
            }
        }
        lattice.best_path(apart, fork_columns)
    }
}
