//! One channel of an oscilloscope, or one vector of a simulator's transient.

use crate::network::Samples;
use crate::units::{Unit, si};
use std::sync::Arc;

#[derive(Clone, Debug, PartialEq)]
pub struct Waveform {
    /// No two of a file share one.
    pub name: String,
    /// Volts or amperes, which the values are then in. `None` where the file does not say.
    pub unit: Option<Unit>,
    /// The channels of a file share their times, where they can.
    pub samples: Samples,
    /// The samples that the file marks as beyond the instrument's range. They hold the highest or lowest of the others.
    pub over_range: Arc<[usize]>,
}

impl Waveform {
    /// As the page shows it beside a file.
    pub fn summary(&self) -> String {
        format!("waveform, {} samples in {}", self.samples.values.len(), si(self.samples.whole().seconds(), "s"))
    }
}
