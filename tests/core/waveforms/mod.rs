//! Oscilloscopes' and simulators' files.

mod faults;
pub mod layouts;
pub mod simulators;
mod size;
mod units;

use crate::support::*;
use filterfit::import::{Hints, Waveform, read};

#[track_caller]
fn waveforms(text: &str) -> Vec<Waveform> {
    read_text("a.csv", text).waveforms
}

#[track_caller]
fn refusal(text: &str) -> String {
    read("a.csv", text.as_bytes(), Hints::default()).map(|reading| reading.warnings).expect_err(text).to_string()
}
