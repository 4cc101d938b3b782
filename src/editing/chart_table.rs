//! A chart as a table of numbers, for those who cannot see it or want its figures.

use crate::plot::{Chart, ChartCurve, Stroke, View};
use crate::units::hertz;

/// A scan may have a million points, and the table is built again at each edit.
const MAX_ROWS: usize = 250;

pub struct ChartTable {
    pub title: String,
    pub headings: Vec<String>,
    pub rows: Vec<Vec<String>>,
    pub points_per_row: usize,
}

impl ChartTable {
    pub fn new(chart: &Chart, view: &View) -> Self {
        let curves: Vec<&ChartCurve> =
            chart.curves.iter().rev().filter(|curve| curve.stroke != Stroke::Shade).collect();
        let mut headings = vec!["Frequency".to_owned()];
        headings.extend(curves.iter().map(|curve| format!("{} ({})", curve.name, chart.unit)));

        let frequencies = chart.table_frequencies(view.span(chart));
        let points_per_row = frequencies.len().div_ceil(MAX_ROWS).max(1);
        let mut rows = Vec::new();
        for stretch in frequencies.chunks(points_per_row) {
            // A row stands for its stretch by the most critical point in it.
            let hz = if points_per_row == 1 { stretch[0] } else { chart.snap_to_point(stretch) };
            let mut cells = vec![hertz(hz)];
            cells.extend(curves.iter().map(|curve| chart.reading(curve, hz)));
            rows.push(cells);
        }
        Self { title: chart.title.clone(), headings, rows, points_per_row }
    }
}
