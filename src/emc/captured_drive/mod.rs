//! A switch node or a switch's current that was captured or simulated, in place of a model's own.
//!
//! The capture is looked at in short windows. Each gives one `period`, and the `harmonics` come from the sizes of
//! their lines, so that neither jitter nor a sweep of the frequency can cancel them.

mod frequency;
mod harmonics;
mod period;
mod quality;
mod subharmonic;
mod windows;

pub use frequency::{are_of_one_clock, centre_hz};
pub use harmonics::{CapturedHarmonics, NotPeriodic};

use std::sync::Arc;

#[derive(Clone, Debug)]
pub struct CapturedDrive {
    pub harmonics: Arc<CapturedHarmonics>,
    /// Volts or amperes for each unit in the file.
    pub scale: f64,
}

impl CapturedDrive {
    /// The peak value, and a gap beyond what the samples show.
    pub fn harmonic(&self, order: f64) -> f64 {
        let peak = (order as usize).checked_sub(1).and_then(|index| self.harmonics.peaks.get(index));
        peak.map_or(f64::NAN, |peak| peak * self.scale)
    }
}
