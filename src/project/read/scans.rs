//! A measured converter's scans.

use super::captures::{check_channels_differ, one_channel, two_lines};
use super::conditions::Receiver;
use super::cursor::{Cursor, Object, Read};
use super::curve::{file, reading, select_trace, trace};
use super::filter_spec::filter_spec;
use super::scalars::group;
use super::waveform::names_waveform;
use crate::emc::{Detector, Origin, PhaseLine, Scan, Terminal};
use crate::import::{Trace, TraceKind, companion};
use crate::network::{Conductors, Curve, Mode, Series};
use crate::project::files::StoredFile;
use crate::spec::keys::MoreScanKeys;
use crate::spec::{FilterSpec, ScanSet, ScanSource, ScanSources, Warning};
use crate::units::Dbuv;
use std::sync::Arc;

/// Each adds to the time that the likely range takes, and a few are enough.
const MAX_MORE_SCANS: usize = 12;

/// The converter's own scans and its `more_scans`, without those whose files are still to come.
pub fn scan_sets(converter: &Object, receiver: &Receiver) -> Read<Vec<ScanSet>> {
    let own = scan_set(converter, receiver);
    let more = converter.key("more_scans").list(MAX_MORE_SCANS, |item| item.object(|set| further_set(set, receiver)));
    let all = [own?].into_iter().chain(more?).enumerate();
    let sets: Vec<ScanSet> = all.filter_map(|(index, set)| Some(ScanSet { number: index + 1, ..set? })).collect();
    // Only the first must cover the limit's range.
    for file in sets.first().into_iter().flat_map(|first| &first.files) {
        converter.cursor.context.uses_file(file.clone());
    }
    Ok(sets)
}

fn further_set(set: &Object, receiver: &Receiver) -> Read<Option<ScanSet>> {
    set.ignore("note");
    for mode in Mode::BOTH {
        set.key(mode.key()).object(|side| Ok(side.has("noise")))?;
    }
    let keys: MoreScanKeys = group(set)?;
    let further_db = set.cursor.context.parameter(keys.correction_db).range.nominal;
    let mut receiver = receiver.clone();
    receiver.correction.offset_db += further_db;
    scan_set(set, &receiver)
}

fn scan_set(set: &Object, receiver: &Receiver) -> Read<Option<ScanSet>> {
    let (sources, mut files) = set.cursor.context.with_files_apart(|| sources(set, receiver));
    let fitted = set.key("fitted").optional(fitted)?.filter(|filter| !filter.is_plain_wires());
    files.extend(fitted.iter().flat_map(|filter| filter.provenance.files.clone()));
    Ok(ScanSources::new(sources?, set.cursor.context.conductors).map(|sources| ScanSet {
        number: 1,
        fitted,
        sources,
        files,
    }))
}

/// It has a table of parameters of its own, as any filter has.
fn fitted(entry: &Cursor) -> Read<Arc<FilterSpec>> {
    let read = filter_spec(
        entry.context.files,
        entry.context.conductors,
        entry.value,
        entry.place.clone(),
        "The fitted filter".into(),
    );
    read.map_err(|problems| entry.context.report(problems))
}

fn sources(set: &Object, receiver: &Receiver) -> Read<Vec<ScanSource>> {
    let modes = Mode::BOTH.map(|mode| (set.key(mode.key()).key("noise"), Terminal::Separator(mode)));
    let modes = each_source(&modes, receiver);
    let (lines, lines_name) = match set.cursor.context.conductors {
        Conductors::Two => (line_and_neutral(set, receiver), "line and neutral scans"),
        Conductors::Three => (three_phases(set, receiver), "scans of L1, L2 and L3"),
    };
    let (modes, lines) = (modes?, lines?);
    if !modes.is_empty() && !lines.is_empty() {
        return Err(set.cursor.fault(format!("give either DM and CM scans or {lines_name}, not both")));
    }
    Ok(if modes.is_empty() { lines } else { modes })
}

/// Those that are given. Every one's fault is reported.
fn each_source(entries: &[(Cursor, Terminal)], receiver: &Receiver) -> Read<Vec<ScanSource>> {
    let mut sources = Ok(Vec::new());
    for (entry, terminal) in entries {
        match (entry.optional(|entry| source(entry, *terminal, receiver)), &mut sources) {
            (Ok(own), Ok(sources)) => sources.extend(own),
            (Ok(_), Err(_)) => {}
            (Err(reported), _) => sources = Err(reported),
        }
    }
    sources
}

fn refuse(entry: Cursor, reason: &str) -> Read<()> {
    if entry.is_absent() { Ok(()) } else { Err(entry.fault(reason)) }
}

fn line_and_neutral(set: &Object, receiver: &Receiver) -> Read<Vec<ScanSource>> {
    let reason = "only three-phase wiring has this line. Change the wiring in the test set-up, or remove this scan";
    let [second, third] = [PhaseLine::L2, PhaseLine::L3].map(|line| refuse(set.key(line.key()), reason));
    let (line, neutral) = (set.key("line"), set.key("neutral"));
    let lines = match names_waveform(&line) && names_waveform(&neutral) {
        true => two_lines(&line, &neutral, receiver),
        false => each_source(&[(line, Terminal::Line), (neutral, Terminal::Neutral)], receiver),
    };
    second.and(third).and(lines)
}

/// Each channel of a capture is a scan of its own.
fn three_phases(set: &Object, receiver: &Receiver) -> Read<Vec<ScanSource>> {
    let reason = "a neutral is not covered on three phases. Remove this scan, and give the other lines as L2 and L3";
    let neutral = refuse(set.key("neutral"), reason);
    let entries = PhaseLine::ALL.map(|line| (set.key(line.key()), Terminal::Line));
    let lines = neutral.and(each_source(&entries, receiver))?;
    let captured: Vec<&Cursor> = entries.iter().map(|(entry, _)| entry).filter(|entry| names_waveform(entry)).collect();
    check_channels_differ(&captured)?;
    Ok(lines)
}

fn source(entry: &Cursor, terminal: Terminal, receiver: &Receiver) -> Read<ScanSource> {
    match names_waveform(entry) {
        true => one_channel(entry, terminal, receiver),
        false => scan(entry, terminal, receiver).map(ScanSource::Trace),
    }
}

fn scan(entry: &Cursor, terminal: Terminal, receiver: &Receiver) -> Read<Scan> {
    let trace = chosen_trace(entry, receiver.detector.unwrap_or(receiver.conditions.limit_detector))?;
    let file = file(entry)?;
    let mut scan = corrected_scan(file, &trace, terminal, receiver);
    scan.detector = receiver.detector.or(trace.detector);
    let reading = reading(entry, file)?;
    let own_detectors = [scan.detector, trace.detector];
    for detector in Detector::ALL.into_iter().filter(|&detector| !own_detectors.contains(&Some(detector))) {
        if let Some(other) = companion(&reading, &trace, detector) {
            scan.companions.push(corrected_scan(file, other, terminal, receiver));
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

fn corrected_scan(file: &StoredFile, trace: &Trace, terminal: Terminal, receiver: &Receiver) -> Scan {
    let levels = corrected_levels(file, trace, receiver);
    Scan {
        file: file.name.as_str().into(),
        terminal,
        dbuv: Curve { frequency_hz: trace.frequency_hz.clone(), values: levels.dbuv },
        volts: levels.volts,
        added_db: receiver.correction.most_db(),
        degrees: trace.degrees.clone(),
        detector: trace.detector,
        bandwidth_hz: trace.bandwidth_hz,
        origin: Origin::Instrument,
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
    let correction_db = receiver.correction.curve.as_ref().map(|curve| curve.values.clone());
    let correction_address = correction_db.as_ref().map(|values| values.as_ptr());
    let key = format!("{:?} {} {correction_address:?}", trace.values.as_ptr(), receiver.correction.offset_db);
    let kept = file.cached(key, || {
        let points = trace.frequency_hz.iter().zip(trace.values.iter());
        let dbuv: Series = points.map(|(&hz, level)| level + receiver.correction.db_at(hz)).collect();
        let volts = dbuv.iter().map(|&level| Dbuv(level).volts()).collect();
        CorrectedLevels { dbuv, volts, _sources: (trace.values.clone(), correction_db) }
    });
    kept.as_ref().clone()
}
