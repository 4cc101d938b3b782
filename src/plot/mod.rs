//! Results to charts, on any plotters backend, and the drawings that explain the inputs.

mod axis;
mod chart;
mod charts;
pub mod diagrams;
mod draw;
mod fit_chart;
mod frame;
mod loss_charts;
mod markup;
mod noise_charts;
mod outline;
mod polyline;
mod range_bar;
mod scene;
mod schematic;
mod theme;
mod waveform;

pub use chart::{Chart, ChartCurve, Ink, Stroke};
pub use charts::{Group, SINGLE_PLOTS, preview};
pub use draw::{Canvas, UNITS_PER_PIXEL, svg};
pub use fit_chart::fit_charts;
pub use frame::{Frame, View};
pub use loss_charts::SPECIALIST_CURVES;
pub use markup::escape;
pub use outline::{Extremes, Outline, TimeSpan};
pub use range_bar::RangeBar;
pub use scene::Scene;
pub use schematic::{LabelledStage, labelled_schematic, printed_schematic, schematic};
pub use theme::Theme;
pub use waveform::{Lane, WaveformPicture};
