//! The range of frequencies that the plots show, and the cursor within it.

use crate::network::Span;
use crate::plot::{Chart, Frame};

/// A narrower range could not be labelled with four digits.
const NARROWEST_RATIO: f64 = 1.001;
/// A shorter drag is a click.
const LEAST_DRAG_PIXELS: f64 = 8.0;

/// Factors on the width of the range, in decades.
pub const ZOOM_IN: f64 = 0.5;
pub const ZOOM_OUT: f64 = 2.0;

/// Shares of the range that a key press moves the cursor by.
pub const FINE_STEP: f64 = 0.01;
pub const COARSE_STEP: f64 = 0.1;

pub fn visible_span(frame: &Frame) -> Span {
    Span::new(frame.x.low, frame.x.high)
}

fn if_wide_enough(span: Span) -> Option<Span> {
    (span.high_hz > span.low_hz * NARROWEST_RATIO).then_some(span)
}

/// The pivot keeps its place on the screen. Without one in view, the middle does.
pub fn zoomed(span: Span, pivot_hz: Option<f64>, factor: f64) -> Option<Span> {
    let pivot = match pivot_hz {
        Some(hz) if span.contains(hz) => span.fraction_of(hz),
        _ => 0.5,
    };
    if_wide_enough(Span::new(span.at(pivot - pivot * factor), span.at(pivot + (1.0 - pivot) * factor)))
}

/// Moves the cursor by a share of the range, to the left if negative. It first appears at the chart's marker.
pub fn stepped_cursor(chart: &Chart, span: Span, cursor_hz: Option<f64>, share: f64) -> f64 {
    let hz = match cursor_hz {
        Some(hz) => Some(chart.step(hz, (span.high_hz / span.low_hz).powf(share))),
        None => chart.marker.map(|(hz, _)| hz),
    };
    match hz {
        Some(hz) if !hz.is_nan() => hz.clamp(span.low_hz, span.high_hz),
        _ => span.at(0.5),
    }
}

/// A drag across a plot, in pixels.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Drag {
    pub from: f64,
    pub to: f64,
}

impl Drag {
    pub fn left(self) -> f64 {
        self.from.min(self.to)
    }

    pub fn width(self) -> f64 {
        (self.to - self.from).abs()
    }

    /// The range to zoom to.
    pub fn span(self, frame: &Frame) -> Option<Span> {
        if self.width() < LEAST_DRAG_PIXELS {
            return None;
        }
        if_wide_enough(Span::new(frame.x.value(self.left()), frame.x.value(self.from.max(self.to))))
    }
}
