//! A CURVE that names a waveform: which channel, and which stretch of its time.

use super::cursor::{Cursor, Read};
use super::curve::{file, hints_of, reading};
use super::scalars::number;
use crate::import::{Reading, Waveform};
use crate::project::files::StoredFile;
use crate::spec::{Doubt, Warning};
use crate::units::{Unit, excerpt, si};
use std::ops::{Range, RangeInclusive};
use std::sync::Arc;

/// Some instruments count the time from when they were switched on.
const TIMES_S: RangeInclusive<f64> = -1e10..=1e10;

pub struct ChosenWaveform<'a> {
    pub file: &'a Arc<StoredFile>,
    /// Among the file's waveforms, from zero.
    pub index: usize,
    pub waveform: Waveform,
    /// The samples that the crop keeps.
    pub kept: Range<usize>,
}

impl ChosenWaveform<'_> {
    /// The file marks one of the kept samples as beyond the instrument's range.
    pub fn is_over_range(&self) -> bool {
        self.waveform.over_range.iter().any(|sample| self.kept.contains(sample))
    }
}

/// It reports no fault, so that whatever is read next can.
pub fn names_waveform(curve: &Cursor) -> bool {
    let file = curve.value["file"].as_str().and_then(|name| curve.context.files.get(name));
    file.and_then(|file| file.reading(hints_of(curve.value)).ok()).is_some_and(|reading| !reading.waveforms.is_empty())
}

/// `further_keys` are those that the caller reads itself.
pub fn waveform<'a>(curve: &Cursor<'a>, further_keys: &[&'static str]) -> Read<ChosenWaveform<'a>> {
    let file = file(curve)?;
    curve.object(|object| {
        for key in ["file", "decimal"].iter().chain(further_keys) {
            object.ignore(key);
        }
        let [named, start, stop] = ["trace", "start_s", "stop_s"].map(|key| object.key(key));
        let reading = reading(curve, file)?;
        let index = channel(curve, &named, file, &reading)?;
        let waveform = reading.waveforms[index].clone();
        let time = |entry: &Cursor| entry.optional(|entry| Ok(number(entry, Unit::Second, &TIMES_S)?.nominal));
        let (start_s, stop_s) = (time(&start), time(&stop));
        let kept = waveform.samples.between(start_s?, stop_s?).ok_or_else(|| {
            let time_s = &waveform.samples.time_s;
            let [first, last] = [time_s[0], time_s[time_s.len() - 1]].map(|time_s| si(time_s, "s"));
            curve.fault(format!("the crop leaves nothing of {}, which runs from {first} to {last}", file.name))
        })?;
        let chosen = ChosenWaveform { file, index, waveform, kept };
        if chosen.is_over_range() {
            curve.context.doubt(Doubt::PoorData { file: file.name.clone() });
        }
        Ok(chosen)
    })
}

fn channel(curve: &Cursor, named: &Cursor, file: &StoredFile, reading: &Reading) -> Read<usize> {
    let Some(first) = reading.waveforms.first() else {
        let advice = "a table of samples needs a heading such as “Time (s),CH1 (V)”";
        return Err(curve.fault(format!("expected a waveform over time, but {} holds none; {advice}", file.name)));
    };
    if let Some(name) = named.value.as_str() {
        let found = reading.waveforms.iter().position(|waveform| waveform.name == name);
        return found.ok_or_else(|| curve.fault(format!("{} has no waveform named {}", file.name, excerpt(name))));
    }
    if !named.is_absent() {
        return named.index(reading.waveforms.len());
    }
    if reading.waveforms.len() > 1 {
        curve.context.warn(Warning::FirstTraceUsed { file: file.name.clone(), trace: first.name.clone() });
    }
    Ok(0)
}
