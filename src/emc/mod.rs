//! The physics. Numbers in brackets are equations of Kovačević et al., COMPEL 2013; docs/method.md explains the rest.

mod circuit;
mod converter;
mod datasheet;
mod exact;
mod filter;
mod limit;
mod lisn;
mod loss;
mod scan;
mod standards;
mod switching;
pub mod typical;

pub use circuit::{Circuit, Pair, Stage};
pub use converter::Converter;
pub use datasheet::{Datasheet, Fixture, MainsSide, Port, Recorded};
pub use filter::{Filter, ModeFilter};
pub use limit::{Detector, Limit, Segment, receiver_bandwidth_hz};
pub use lisn::{Lisn, NAMED_LISNS};
pub use loss::{Loss, LossDetails, Terminations};
pub use scan::{Scan, Scans};
pub use standards::{STANDARDS, Standard};
pub use switching::{DmPath, OperatingPoint, Waveform};
