//! What of a chart is in view, and where it goes on the picture.

use super::axis::{Axis, round_step};
use super::chart::WORST_CASE;
use super::polyline::Pixel;
use super::{Chart, ChartCurve, Stroke};
use crate::network::Span;

/// The user's zoom and hidden curves.
#[derive(Clone, Debug, PartialEq)]
pub struct View {
    pub zoom: Option<Span>,
    pub hidden: Vec<String>,
}

impl Default for View {
    fn default() -> Self {
        Self { zoom: None, hidden: vec![WORST_CASE.into()] }
    }
}

impl View {
    pub fn span(&self, chart: &Chart) -> Span {
        self.zoom.and_then(|zoom| zoom.overlap(chart.span)).unwrap_or(chart.span)
    }

    pub(super) fn curves<'a>(&self, chart: &'a Chart) -> impl Iterator<Item = &'a ChartCurve> {
        chart.curves.iter().filter(|curve| !self.hidden.contains(&curve.name))
    }
}

/// The plotting area.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Frame {
    pub x: Axis,
    pub y: Axis,
}

impl Frame {
    pub(super) fn new(chart: &Chart, view: &View, width: f64, top: f64, bottom: f64) -> Self {
        let span = view.span(chart);
        let (mut low, mut high) = (f64::INFINITY, f64::NEG_INFINITY);
        for curve in view.curves(chart).filter(|curve| !matches!(curve.stroke, Stroke::Shade | Stroke::Ghost)) {
            let inside = curve.within(span);
            // A line with no point in view may still cross it.
            let inside = if curve.is_discrete || inside.len() > 8 {
                inside
            } else {
                inside.start.saturating_sub(1)..curve.values.len().min(inside.end + 1)
            };
            let upper = if curve.stroke == Stroke::Band { &curve.upper[inside.clone()] } else { &[] };
            for values in [&curve.values[inside], upper] {
                for &value in values {
                    low = if value < low && value > f64::MIN { value } else { low };
                    high = if value > high && value < f64::MAX { value } else { high };
                }
            }
        }
        let (low, high) = if low <= high { (low, high) } else { (1.0, 100.0) };
        let (low, high) = if chart.is_logarithmic() {
            let decade = |ohm: f64| ohm.clamp(1e-6, 1e9).log10();
            (10f64.powf(decade(low).floor()), 10f64.powf(decade(high).floor() + 1.0))
        } else if chart.unit == "°" {
            if low < -100.0 || high > 100.0 { (-180.0, 180.0) } else { (-100.0, 100.0) }
        } else if chart.unit == "%" {
            (0.0, 100.0)
        } else {
            // The bounds give way where everything lies beyond them.
            let (low, high) = (low.max(chart.bounds.0.min(high - 20.0)), high.min(chart.bounds.1.max(low + 20.0)));
            let step = round_step(((high - low) / 14.0).max(1.0));
            (((low - step * 0.1) / step).floor() * step, ((high + step * 0.1) / step).ceil() * step)
        };
        let left = if chart.is_logarithmic() { 52.0 } else { 38.0 };
        Self {
            x: Axis {
                low: span.low_hz,
                high: span.high_hz,
                from: left,
                to: (width - 24.0).max(left + 10.0),
                is_logarithmic: true,
            },
            y: Axis {
                low,
                high,
                from: (bottom - 22.0).max(top + 18.0),
                to: top + 8.0,
                is_logarithmic: chart.is_logarithmic(),
            },
        }
    }

    pub(super) fn holds(&self, (x, y): Pixel) -> bool {
        (self.x.from - 0.01..=self.x.to + 0.01).contains(&x) && (self.y.to..=self.y.from).contains(&y)
    }
}
