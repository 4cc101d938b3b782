//! The fitted circuit's loss, over the maker's curves.

use super::{Chart, ChartCurve, Ink, Stroke};
use crate::emc::fit::{Fit, FittedCircuit, MakerCurve, TestCircuit};
use crate::network::{Mode, Series, Span};
use crate::wording::fit::test_name;

const POINTS_PER_DECADE: f64 = 60.0;

pub(super) fn fitted_curve(
    name: &str,
    fitted: &FittedCircuit,
    mode: Mode,
    test: TestCircuit,
    grid: &Series,
) -> ChartCurve {
    let loss_db = grid.iter().map(|&hz| fitted.loss_db(mode, test, hz)).collect();
    ChartCurve::new(name, Ink::of(mode), Stroke::Dotted, grid, &loss_db)
}

/// One for each of the maker's test circuits that has a curve.
pub fn fit_charts(fit: &Fit) -> Vec<Chart> {
    let Some(best) = &fit.outcome().best else { return Vec::new() };
    let mut charts = Vec::new();
    for test in TestCircuit::ALL {
        let curves: Vec<&MakerCurve> = fit.data.curves.iter().filter(|curve| curve.test == test).collect();
        let spans = curves.iter().map(|curve| Span::of(&curve.fitted_at_hz()));
        let span = spans.reduce(|a, b| Span::new(a.low_hz.min(b.low_hz), a.high_hz.max(b.high_hz)));
        let Some(span) = span.filter(|span| span.high_hz > span.low_hz) else { continue };
        let grid = span.log_grid(POINTS_PER_DECADE).into();
        let mut chart = Chart::new(format!("Fit at {}", test_name(test)), "dB", span);
        chart.bounds = (-40.0, 160.0);
        for MakerCurve { mode, loss_db, .. } in curves {
            let (name, ink) = (format!("{} datasheet", mode.label()), Ink::of(*mode));
            chart.add(ChartCurve::new(name, ink, Stroke::Thin, &loss_db.frequency_hz, &loss_db.values));
            chart.add(fitted_curve(&format!("{} fit", mode.label()), best, *mode, test, &grid));
        }
        charts.push(chart);
    }
    charts
}
