//! Oscilloscopes' tables and simulators' transients, read in one pass that can pause.
//!
//! The start of a table gives its `layout`. Then `rows`, or `transient` for a raw file, fills a `Track` for each
//! column of times, and the `job` makes waveforms of them.

mod channel;
mod grid;
mod head;
mod headings;
mod job;
mod layout;
mod number;
mod rows;
mod settings;
mod track;
mod transient;
mod units;

pub use channel::Waveform;
pub use job::WaveformJob;
