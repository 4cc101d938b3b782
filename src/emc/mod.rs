//! The physics. Numbers in brackets are equations of Kovačević et al., COMPEL 2013. Each is written out above its
//! function, and docs/method.md lists which function holds which.

mod bounds;
pub mod checks;
mod circuit;
mod converter;
mod datasheet;
mod equipment;
mod exact;
mod filter;
mod fixture;
mod level;
mod limit;
mod lisn;
mod loss;
mod mounting;
mod multipliers;
mod parasitics;
mod port;
mod receiver;
mod scan;
mod scan_quality;
mod standards;
mod switching;
mod tuning;
pub mod typical;

pub use circuit::{Circuit, Pair, SHORT_CIRCUIT_OHM, Stage};
pub use converter::{Converter, ConverterModel, MeasuredConverter, SourceImpedance};
pub use datasheet::Datasheet;
pub use equipment::{Equipment, Setup, Supply};
pub use filter::{Filter, ModeFilter, PLAUSIBLE_DB, PLAUSIBLE_FROM_HZ, Ratings};
pub use fixture::{Fixture, Recorded};
pub use level::{Cases, FilteredLevel, ModeSplit, Transfer, required_loss_db, shortfall_db};
pub use limit::{Limit, Segment};
pub use lisn::{Lisn, NamedLisn};
pub use loss::{Loss, LossDetails, Terminations};
pub use mounting::Mounting;
pub use multipliers::{MainsSide, interface_multiplier};
pub use parasitics::{circuit_with_real_parts, converter_with_real_parts};
pub use port::Port;
pub use receiver::{Detector, MAX_HARMONICS, harmonic_count, harmonic_readings, harmonics, receiver_bandwidth_hz};
pub use scan::{Scan, Scans};
pub use scan_quality::{CoarseSteps, OtherBandwidth, ScanQuality};
pub use standards::{PlugRule, STANDARDS, Standard};
pub use switching::{DmPath, OperatingPoint, Waveform, earth_from_total, loaded_boost_inductor};
pub use tuning::{Spectrum, Tuning, tunings};
