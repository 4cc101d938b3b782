//! Samples while they are being read: a column of times, and the channels that belong to it.

use super::Waveform;
use super::grid::{self, Print};
use super::number::OVER_RANGE_FROM;
use crate::import::limits::MAX_SAMPLES;
use crate::import::{ReadError, Reading};
use crate::network::{Samples, Series};
use crate::units::{Unit, excerpt, si};

/// Times of 16 digits are read to within this share, so two that are nearly equal may swap.
const PARSING_ERROR: f64 = 2e-15;
/// Some instruments count the time from when they were switched on, or from 1970.
const LATEST_S: f64 = 1e10;
/// No instrument or simulator resolves less, and the sample rate must stay finite.
const SHORTEST_S: f64 = 1e-15;

#[derive(Clone)]
pub struct Channel {
    pub name: String,
    unit: Option<Unit>,
    values: Vec<f64>,
    /// The rows before its first value.
    empty_at_start: usize,
    /// Where its values stop. None may follow.
    empty_from_line: Option<usize>,
    first_over_range_line: Option<usize>,
}

impl Channel {
    pub fn new(name: &str, unit: Option<Unit>) -> Self {
        let name = name.into();
        Self { name, unit, values: Vec::new(), empty_at_start: 0, empty_from_line: None, first_over_range_line: None }
    }

    /// NaN is a value that is missing.
    #[inline(always)]
    pub fn push(&mut self, value: f64, line: usize) -> Result<(), ReadError> {
        if value.abs() < OVER_RANGE_FROM && self.empty_from_line.is_none() {
            self.values.push(value);
            return Ok(());
        }
        self.push_unusual(value, line)
    }

    fn push_unusual(&mut self, value: f64, line: usize) -> Result<(), ReadError> {
        if value.is_nan() && self.values.is_empty() {
            self.empty_at_start += 1;
        } else if value.is_nan() {
            self.empty_from_line.get_or_insert(line);
        } else if let Some(line) = self.empty_from_line {
            let message =
                format!("expected a value of {}, found none; a waveform can have no gap", excerpt(&self.name));
            return Err(ReadError::at(line, message));
        } else {
            self.first_over_range_line.get_or_insert(line);
            self.values.push(f64::INFINITY.copysign(value));
        }
        Ok(())
    }

    /// `None`, with a warning, if it has too few values.
    pub fn finish(mut self, all_times_s: &Series, reading: &mut Reading) -> Option<Waveform> {
        let name = excerpt(&self.name);
        let own_times_s = &all_times_s[self.empty_at_start..][..self.values.len()];
        let spans_time = matches!(own_times_s, [first, .., last] if last - first >= SHORTEST_S);
        if !spans_time || !self.values.iter().any(|value| value.is_finite()) {
            reading.leave_out(format!("{name} (it has fewer than two samples)"));
            return None;
        }
        let empty = all_times_s.len() - own_times_s.len();
        if empty > 0 {
            let rows = if empty == 1 { "row, which is" } else { "rows, which are" };
            reading.warn(format!("At its start or end, {name} has no value in {empty} {rows} left out."));
        }
        let over_range = self.first_over_range_line.map(|line| {
            let over_range = hold_within_range(&mut self.values);
            reading.warn(format!(
                "{name} is beyond the instrument’s range in {} of its samples, from line {line} on. They are read as \
                 its highest or lowest value. Capture it again with a wider range.",
                over_range.len()
            ));
            over_range
        });
        let time_s = if empty == 0 { all_times_s.clone() } else { own_times_s.into() };
        let samples = Samples { time_s, values: self.values.into() };
        Some(Waveform { name: self.name, unit: self.unit, samples, over_range: over_range.unwrap_or_default().into() })
    }
}

/// Returns the indices of the values that were infinite.
fn hold_within_range(values: &mut [f64]) -> Vec<usize> {
    let (mut lowest, mut highest) = (f64::INFINITY, f64::NEG_INFINITY);
    for &value in values.iter().filter(|value| value.is_finite()) {
        (lowest, highest) = (lowest.min(value), highest.max(value));
    }
    let indices: Vec<usize> = (0..values.len()).filter(|&index| values[index].is_infinite()).collect();
    for &index in &indices {
        values[index] = values[index].clamp(lowest, highest);
    }
    indices
}

#[derive(Clone)]
pub struct Track {
    times_s: Vec<f64>,
    pub print: Print,
    pub channels: Vec<Channel>,
}

impl Track {
    pub fn new(channels: Vec<Channel>) -> Self {
        Self { times_s: Vec::new(), print: Print::UNSEEN, channels }
    }

    /// Growing by doubling would leave up to half of the memory unused.
    pub fn reserve(&mut self, samples: usize) {
        self.times_s.reserve_exact(samples);
        self.channels.iter_mut().for_each(|channel| channel.values.reserve_exact(samples));
    }

    pub fn times_s(&self) -> &[f64] {
        &self.times_s
    }

    /// Each channel must then be given its value.
    #[inline(always)]
    pub fn push_time(&mut self, time_s: f64, line: usize) -> Result<(), ReadError> {
        let previous_s = self.times_s.last().copied().unwrap_or(-LATEST_S);
        if time_s >= previous_s && time_s < LATEST_S && self.times_s.len() < MAX_SAMPLES {
            self.times_s.push(time_s);
            return Ok(());
        }
        self.push_unusual_time(time_s, previous_s, line)
    }

    fn push_unusual_time(&mut self, time_s: f64, previous_s: f64, line: usize) -> Result<(), ReadError> {
        let message = if self.times_s.len() == MAX_SAMPLES {
            too_many_samples()
        } else if time_s.is_nan() || time_s.abs() >= LATEST_S {
            "expected a time in seconds, found none or one that is far too large".into()
        } else if previous_s - time_s > PARSING_ERROR * time_s.abs() {
            let (from, to) = (si(previous_s, "s"), si(time_s, "s"));
            format!("the time falls from {from} to {to}; save one record in each file, in the order of time")
        } else {
            self.times_s.push(previous_s);
            return Ok(());
        };
        Err(ReadError::at(line, message))
    }

    /// For a simulator's run among several.
    pub fn entitle(&mut self, title: &str) {
        for channel in &mut self.channels {
            channel.name = format!("{title} {}", channel.name);
        }
    }

    pub fn into_parts(mut self) -> (Series, Vec<Channel>) {
        grid::restore(&mut self.times_s, self.print);
        (self.times_s.into(), self.channels)
    }
}

pub fn too_many_samples() -> String {
    format!("there are more samples than the limit of {MAX_SAMPLES} for a channel; save a shorter record")
}
