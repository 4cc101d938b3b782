//! Results to charts, on any plotters backend, and the drawings that explain the inputs.

mod axis;
mod chart;
mod charts;
pub mod diagrams;
mod draw;
mod markup;
mod polyline;
mod schematic;
mod theme;

pub use chart::{Chart, ChartCurve, Ink, Stroke};
pub use charts::{Group, SINGLE_PLOTS, SPECIALIST_CURVES, Scene, preview};
pub use draw::{Canvas, Frame, UNITS_PER_PIXEL, View, svg};
pub use markup::escape;
pub use schematic::schematic;
pub use theme::Theme;
