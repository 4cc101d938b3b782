//! A chart on a canvas. Its title, legend and table are HTML, and its cursor an overlay, so none of them repaints it.

mod cursor;
mod figure;
mod legend;
mod surface;
mod waveform;

pub use figure::Figure;
pub use surface::{BarePlot, LiveChart, watch_size};
pub use waveform::{CropFields, Thumbnail};
