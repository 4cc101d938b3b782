//! The measuring receiver of CISPR 16-1-1, for sampled voltages. docs/receiver.md has the method.
//!
//! A [`SpectrumJob`] transforms a record once. The [`Spectrum`] is then tuned to [`LANES`] frequencies at a time, which
//! gives their [`Envelopes`]. The detectors read the [`Magnitudes`] of those, as if they repeated for ever.

mod band;
mod envelopes;
mod fft;
mod grid;
mod harmonics;
mod job;
mod lanes;
mod layout;
mod magnitudes;
mod meter;
mod quasi_peak;
mod spectrum;

pub use band::Band;
pub use envelopes::Envelopes;
pub use harmonics::PeriodTransform;
pub use job::SpectrumJob;
pub use lanes::LANES;
pub use layout::{Record, TooShort};
pub use magnitudes::{Magnitudes, Readings, read_envelope};
pub use spectrum::Spectrum;
