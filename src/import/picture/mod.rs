//! Plots and curves in a picture. A pixel's centre lies at a whole number plus one half.

use filterfit_datasheet::{Area, Plot, Point, Tick};
use std::ops::RangeInclusive;

#[derive(Clone, Debug, PartialEq)]
pub struct Picture {
    pub width: usize,
    pub height: usize,
    /// Opaque RGBA, row by row.
    pub pixels: Vec<u8>,
}

impl Picture {
    /// The picture turned so that its lines are level, at the same size. `None` if they are level already.
    pub fn straightened(&self) -> Option<Picture> {
        None
    }
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Trace {
    /// From left to right, within the frame.
    pub points: Vec<Point>,
    /// Stretches of x that the user should check, ascending.
    pub doubtful: Vec<RangeInclusive<f64>>,
}

/// What is drawn inside one frame, apart from its grid.
pub struct PlotInk;

impl PlotInk {
    pub fn new(_picture: &Picture, _frame: Area) -> Self {
        Self
    }

    /// The curve near `click`, if there is one. `others` are the curves of this plot that were traced before.
    pub fn follow(&self, _click: Point, _others: &[&[Point]]) -> Option<Trace> {
        None
    }

    /// `trace` with the stretch about `click` replaced by the curve that is there.
    pub fn repair(&self, _trace: &Trace, _click: Point, _others: &[&[Point]]) -> Option<Trace> {
        None
    }
}

/// In reading order, with no values on the axes and no curves.
pub fn find_plots(_picture: &Picture) -> Vec<Plot> {
    Vec::new()
}

/// Those of the upright `lines` that are powers of ten. Empty if the lines are not a logarithmic grid.
pub fn decade_lines(_lines: &[f64]) -> Vec<f64> {
    Vec::new()
}

/// Whether the frequencies typed at `ticks` fail to put the upright `lines` on a logarithmic grid.
pub fn grid_disagrees(_lines: &[f64], _ticks: [Tick; 2]) -> bool {
    false
}
