//! A scan's CURVE that names a waveform.

use super::conditions::Receiver;
use super::cursor::{Cursor, Read};
use super::waveform::{ChosenWaveform, waveform};
use crate::emc::Terminal;
use crate::emc::capture::{Capture, CapturePlan, Channel, Channels, Needs, Unusable};
use crate::spec::{CaptureUse, FileUse, Problems, ScanSource, Warning};
use crate::units::{Unit, excerpt, rounded_up, si};
use std::sync::Arc;

const SAME_TRIGGER: &str = "same_trigger";

pub fn one_channel(entry: &Cursor, terminal: Terminal, receiver: &Receiver) -> Read<ScanSource> {
    let chosen = voltage(entry)?;
    let channels = Channels::One(channel(&chosen));
    Ok(ScanSource::Channel(terminal, capture(entry, &[chosen], channels, receiver)?))
}

/// As one capture if they were taken together, and else each by itself.
pub fn two_lines(line_entry: &Cursor, neutral_entry: &Cursor, receiver: &Receiver) -> Read<Vec<ScanSource>> {
    let (line, neutral) = (voltage(line_entry), voltage(neutral_entry));
    let is_said_together = neutral_entry.key(SAME_TRIGGER).flag();
    let (mut line, mut neutral, is_said_together) = (line?, neutral?, is_said_together?);
    let is_one_file = Arc::ptr_eq(line.file, neutral.file);
    if is_one_file && line.index == neutral.index {
        let name = excerpt(&line.waveform.name);
        return Err(neutral_entry.fault(format!("{name} of {} is the other line already", line.file.name)));
    }
    let (own_s, other_s) = (&line.waveform.samples.time_s, &neutral.waveform.samples.time_s);
    // Comparing millions of times is too slow for every edit. Holding them keeps their address from being reused.
    let compared =
        || line.file.cached(format!("times {:?}", other_s.as_ptr()), || (own_s == other_s, other_s.clone())).0;
    let has_same_times = is_one_file && Arc::ptr_eq(own_s, other_s) || is_said_together && compared();
    if !has_same_times {
        if is_said_together {
            let (own, other) = (&neutral.file.name, &line.file.name);
            return Err(
                neutral_entry.fault(format!("{own} has other times than {other}, so it is not of the same trigger"))
            );
        }
        let apart = [(line_entry, Terminal::Line), (neutral_entry, Terminal::Neutral)];
        return apart.into_iter().map(|(entry, terminal)| one_channel(entry, terminal, receiver)).collect();
    }
    let kept = line.kept.start.max(neutral.kept.start)..line.kept.end.min(neutral.kept.end);
    if kept.is_empty() || own_s[kept.start] == own_s[kept.end - 1] {
        return Err(neutral_entry.fault("its crop and the other line’s have no time in common"));
    }
    if line.kept != neutral.kept {
        let text = "Its two channels are cropped differently, so only the time that both keep is used.".into();
        line_entry.context.warn(Warning::File { file: line.file.name.clone(), text });
    }
    (line.kept, neutral.kept) = (kept.clone(), kept);
    let channels = Channels::BothLines { line: channel(&line), neutral: channel(&neutral) };
    Ok(vec![ScanSource::BothLines(capture(line_entry, &[line, neutral], channels, receiver)?)])
}

/// One channel that stood for two phases would hide that one of them has no scan.
pub fn check_channels_differ(entries: &[&Cursor]) -> Read<()> {
    let mut earlier: Vec<ChosenWaveform> = Vec::new();
    for entry in entries {
        let own = voltage(entry)?;
        if earlier.iter().any(|other| Arc::ptr_eq(other.file, own.file) && other.index == own.index) {
            let name = excerpt(&own.waveform.name);
            return Err(entry.fault(format!("{name} of {} is another line already", own.file.name)));
        }
        earlier.push(own);
    }
    Ok(())
}

fn voltage<'a>(entry: &Cursor<'a>) -> Read<ChosenWaveform<'a>> {
    let chosen = waveform(entry, &[SAME_TRIGGER])?;
    if chosen.waveform.unit == Some(Unit::Ampere) {
        let (name, file) = (excerpt(&chosen.waveform.name), &chosen.file.name);
        return Err(entry.fault(format!("expected the voltage at a LISN’s port, but {name} of {file} is a current")));
    }
    Ok(chosen)
}

fn channel(chosen: &ChosenWaveform) -> Channel {
    Channel {
        samples: chosen.waveform.samples.clone(),
        kept: chosen.kept.clone(),
        is_over_range: chosen.is_over_range(),
    }
}

/// It is kept with its first file, so that no other edit starts again from the samples.
fn capture(entry: &Cursor, chosen: &[ChosenWaveform], channels: Channels, receiver: &Receiver) -> Read<CaptureUse> {
    let Receiver { conditions, correction, .. } = receiver;
    // The set-up's own fault is reported at its place.
    if conditions.limited.is_empty() {
        return Err(entry.context.report(Problems(Vec::new())));
    }
    let (file, kept) = (chosen[0].file, &chosen[0].kept);
    // The capture holds the samples, so their addresses are not reused while it is kept.
    let addresses: Vec<_> = chosen.iter().map(|each| each.waveform.samples.values.as_ptr()).collect();
    let key = format!("{addresses:?} {kept:?} {:?} {:?}", conditions.limited, conditions.mains_hz);
    let plan = || CapturePlan::new(channels, &conditions.limited, conditions.mains_hz);
    let made = file.capture(key, || plan().map(|plan| Arc::new(Capture::new(plan))));
    let capture = made.map_err(|cause| entry.fault(format!("{} {}", file.name, why_unusable(cause))))?;
    let frequency_hz = capture.plan.frequency_hz.clone();
    entry.context.uses_file(FileUse { file: file.name.clone(), frequency_hz, is_scan: true });
    Ok(CaptureUse {
        capture,
        channels: chosen.iter().map(|each| (each.file.name.as_str().into(), each.waveform.name.clone())).collect(),
        correction: correction.clone(),
        // Peak levels may be held against a quasi-peak line, as at a lab; lower ones would show no pass.
        detector: conditions.wanted_detector.max(conditions.limit_detector),
    })
}

fn why_unusable(cause: Unusable) -> String {
    let advice = |Needs { seconds, sample_hz }| {
        format!("This limit needs at least {}, at {} or more", si(rounded_up(seconds), "s"), si(sample_hz, "S/s"))
    };
    match cause {
        Unusable::NoBand { lowest_hz } => {
            format!("cannot be judged: the receiver starts at {}, and the limit ends below that", si(lowest_hz, "Hz"))
        }
        Unusable::TooSlow { top_hz, needs } => {
            format!("is sampled too slowly, and shows nothing above {}. {}", si(top_hz, "Hz"), advice(needs))
        }
        Unusable::TooShort { seconds, needs } => {
            format!("is too short: it has {}. {}", si(seconds, "s"), advice(needs))
        }
        Unusable::TooLong { seconds, most_s } => {
            format!("is too long: it has {}. Crop it to {} or less", si(seconds, "s"), si(most_s, "s"))
        }
    }
}
