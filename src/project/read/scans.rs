//! A measured converter's scans.

use super::cursor::{Cursor, Object, Read};
use super::curve::{file, reading, select_trace, trace};
use crate::emc::{Detector, Scan, Scans};
use crate::import::{Trace, TraceKind, companion};
use crate::network::{Curve, PerMode, Series};
use crate::project::files::StoredFile;
use crate::spec::Warning;
use crate::units::Dbuv;

/// What the document says of every scan.
pub struct Receiver {
    pub detector: Option<Detector>,
    pub limit_detector: Detector,
    pub offset_db: f64,
    pub correction: Option<Curve>,
}

pub fn scans(converter: &Object, receiver: &Receiver) -> Read<Option<Scans>> {
    let read = |entry: Cursor| entry.optional(|entry| scan(entry, receiver));
    let modes = PerMode::new(|mode| read(converter.key(mode.key()).key("noise")));
    let line = read(converter.key("line"));
    let neutral = read(converter.key("neutral"));
    let modes = modes.transpose()?;
    let lines = match (line?, neutral?) {
        (Some(line), neutral) => Some(Scans::Lines(line, neutral)),
        (None, neutral) => neutral.map(|only| Scans::Lines(only, None)),
    };
    if modes.dm.is_none() && modes.cm.is_none() {
        return Ok(lines);
    }
    if lines.is_some() {
        return Err(converter.cursor.fault("give either DM and CM scans or line and neutral scans, not both"));
    }
    Ok(Some(Scans::Separated(modes)))
}

fn scan(entry: &Cursor, receiver: &Receiver) -> Read<Scan> {
    let trace = chosen_trace(entry, receiver.detector.unwrap_or(receiver.limit_detector))?;
    let file = file(entry)?;
    let mut scan = corrected_scan(file, &trace, receiver);
    scan.detector = receiver.detector.or(trace.detector);
    let reading = reading(entry, file)?;
    let own_detectors = [scan.detector, trace.detector];
    for detector in Detector::ALL.into_iter().filter(|&detector| !own_detectors.contains(&Some(detector))) {
        if let Some(other) = companion(&reading, &trace, detector) {
            scan.companions.push(corrected_scan(file, other, receiver));
        }
    }
    Ok(scan)
}

/// The one that the document names; else, of a file with several detectors, the one with the `wanted` detector.
fn chosen_trace(entry: &Cursor, wanted: Detector) -> Read<Trace> {
    if !entry.has("trace")
        && !entry.has("unit")
        && let Ok(first) = select_trace(entry.context.files, entry.value, TraceKind::Level)
    {
        let file = file(entry)?;
        let reading = reading(entry, file)?;
        if let Some(suited) = companion(&reading, &first, wanted) {
            if reading.traces_of(TraceKind::Level).filter(|trace| trace.detector == Some(wanted)).count() > 1 {
                entry.context.warn(Warning::FirstTraceUsed { file: file.name.clone(), trace: suited.name.clone() });
            }
            let number = reading.traces.iter().position(|trace| std::ptr::eq(trace, suited)).map(|index| index + 1);
            let mut named = entry.value.clone();
            named["trace"] = number.into();
            return trace(&entry.context.cursor(&named, entry.place.clone()), TraceKind::Level);
        }
    }
    trace(entry, TraceKind::Level)
}

fn corrected_scan(file: &StoredFile, trace: &Trace, receiver: &Receiver) -> Scan {
    let levels = corrected_levels(file, trace, receiver);
    Scan {
        dbuv: Curve { frequency_hz: trace.frequency_hz.clone(), values: levels.dbuv },
        volts: levels.volts,
        degrees: trace.degrees.clone(),
        detector: trace.detector,
        bandwidth_hz: trace.bandwidth_hz,
        companions: Vec::new(),
    }
}

#[derive(Clone)]
struct CorrectedLevels {
    dbuv: Series,
    volts: Series,
    /// Holding these keeps their addresses, which are the key in the cache, from being reused.
    _sources: (Series, Option<Series>),
}

/// They are kept with the file, as a long scan takes a frame's time to convert.
fn corrected_levels(file: &StoredFile, trace: &Trace, receiver: &Receiver) -> CorrectedLevels {
    let correction_db = receiver.correction.as_ref().map(|curve| curve.values.clone());
    let correction_address = correction_db.as_ref().map(|values| values.as_ptr());
    let key = format!("{:?} {} {correction_address:?}", trace.values.as_ptr(), receiver.offset_db);
    let kept = file.cached(key, || {
        let added_db = |hz: f64| receiver.offset_db + receiver.correction.as_ref().map_or(0.0, |curve| curve.at(hz));
        let points = trace.frequency_hz.iter().zip(trace.values.iter());
        let dbuv: Series = points.map(|(&hz, level)| level + added_db(hz)).collect();
        let volts = dbuv.iter().map(|&level| Dbuv(level).volts()).collect();
        CorrectedLevels { dbuv, volts, _sources: (trace.values.clone(), correction_db) }
    });
    kept.as_ref().clone()
}
