//! A model's `switch_node` and `input_current`.

use super::cursor::{Cursor, Object, Read};
use super::scalars::group;
use super::waveform::{ChosenWaveform, waveform};
use crate::emc::captured_drive::{CapturedHarmonics, NotPeriodic, are_of_one_clock, centre_hz};
use crate::spec::keys::{CaptureKeys, SpreadKeys};
use crate::spec::{CapturedDrives, Drive, DriveSpec, FileUse, NameplateSpec, ParameterId, ValueRange};
use crate::units::{Unit, excerpt, hertz, si};
use std::sync::Arc;

pub fn is_captured(model: &Object, drive: Drive) -> bool {
    !model.key(drive.key()).is_absent()
}

pub fn refuse_in_boost_pfc(model: &Object) {
    for drive in Drive::BOTH.into_iter().filter(|&drive| is_captured(model, drive)) {
        model.key(drive.key()).fault(
            "a boost PFC’s duty moves with the mains, so no one period stands for it; capture the LISN’s port \
             instead, and use that as a measured converter’s scan",
        );
    }
}

/// The switching frequency's row then has the frequency that the capture shows.
pub fn captured_drives(
    model: &Object,
    switching_hz: ParameterId,
    spread: &SpreadKeys,
    is_pulsed: bool,
) -> Read<CapturedDrives> {
    let context = model.cursor.context;
    let typed = context.parameter(switching_hz).range;
    let read = Drive::BOTH.map(|drive| {
        model.key(drive.key()).optional(|curve| match drive {
            Drive::InputCurrent if !is_pulsed => {
                Err(curve.fault("here the input current flows through an inductor, so capture the switch node instead"))
            }
            _ => drive_spec(curve, drive, typed.nominal),
        })
    });
    let [node, current] = read;
    let drives: Vec<DriveSpec> = [node?, current?].into_iter().flatten().collect();
    let spread = spread.spread_pct.map_or(0.0, |row| context.parameter(row).range.nominal / 100.0);
    let mut ratio = None;
    for DriveSpec { drive, file, harmonics, .. } in &drives {
        let (found_hz, first_hz) = (harmonics.switching_hz, drives[0].harmonics.switching_hz);
        let fault = |cause: &str, hz: f64, advice: &str| {
            model.key(drive.key()).fault(format!(
                "{file} repeats at {}, {cause} {}; {advice}",
                hertz(found_hz),
                hertz(hz)
            ))
        };
        let centre_hz = centre_hz(typed.nominal, spread, found_hz).ok_or_else(|| {
            fault("outside the spread around", typed.nominal, "correct the switching frequency or the spread")
        })?;
        if !are_of_one_clock(first_hz, found_hz, spread) {
            return Err(fault("but the switch node at", first_hz, "capture both at the same input and load"));
        }
        ratio.get_or_insert(centre_hz / typed.nominal);
    }
    let Some(ratio) = ratio else { return Ok(CapturedDrives::default()) };
    // With a spread, a capture does not show the centre, which stays as open as it was typed.
    if spread == 0.0 || ratio != 1.0 {
        let [nominal, low, high] = [typed.nominal, typed.low, typed.high].map(|hz| hz * ratio);
        context.settle(switching_hz, ValueRange { nominal, low, high });
    }
    for spec in &drives {
        let frequency_hz = (1..=spec.harmonics.peaks.len()).map(|order| order as f64 * typed.nominal * ratio).collect();
        context.uses_file(FileUse { file: spec.file.clone(), frequency_hz, is_scan: false });
    }
    Ok(CapturedDrives(drives))
}

fn drive_spec(curve: &Cursor, drive: Drive, typed_hz: f64) -> Read<DriveSpec> {
    let chosen = waveform(curve, &["scale"])?;
    let is_over_range = chosen.is_over_range();
    let ChosenWaveform { file, index, waveform, kept } = chosen;
    let CaptureKeys { scale } = group(&curve.unminded())?;
    let subject = format!("{} of {}", excerpt(&waveform.name), file.name);
    match (drive, waveform.unit) {
        (Drive::SwitchNode, Some(Unit::Ampere)) => {
            return Err(curve.fault(format!("expected the switch node’s voltage, but {subject} is a current")));
        }
        (Drive::InputCurrent, Some(Unit::Volt)) if scale.is_none() => {
            return Err(curve.key("scale").fault(format!(
                "{subject} is in volts; give the amperes for each volt, such as 10 for a shunt of 0.1 Ω"
            )));
        }
        _ => {}
    }
    let key = format!("{index} {kept:?} {typed_hz} {}", curve.value["decimal"]);
    let harmonics =
        file.harmonics(key, || CapturedHarmonics::of(waveform.samples.stretch(kept.clone()), typed_hz).map(Arc::new));
    let harmonics = harmonics.map_err(|cause| curve.fault(not_periodic(cause, &subject, typed_hz)))?;
    Ok(DriveSpec { drive, file: file.name.clone(), channel: waveform.name, harmonics, is_over_range, scale })
}

fn not_periodic(cause: NotPeriodic, subject: &str, typed_hz: f64) -> String {
    let typed = hertz(typed_hz);
    match cause {
        NotPeriodic::TooShort { seconds } => format!(
            "{subject} has {}, and shows no whole period of {typed}, from one edge to the same edge again; capture at \
             least {}",
            si(seconds, "s"),
            si(2.0 / typed_hz, "s")
        ),
        NotPeriodic::TooFewSamples { sample_hz } => {
            format!("{subject} is sampled at {}, which is far too slow for {typed}", si(sample_hz, "S/s"))
        }
        NotPeriodic::OtherFrequency { found_hz } => {
            format!(
                "{subject} repeats at {}, but the switching frequency is {typed}; correct one of them",
                hertz(found_hz)
            )
        }
        NotPeriodic::Irregular => format!(
            "{subject} does not repeat steadily at about {typed}; check the frequency and the channel, and crop off a \
             start-up. A converter that skips pulses needs a capture at the LISN"
        ),
    }
}

pub fn nameplate_with_captures(model: &Object, spec: Read<NameplateSpec>) -> Read<NameplateSpec> {
    for drive in Drive::BOTH {
        model.ignore(drive.key());
    }
    let mut spec = spec?;
    spec.captured = captured_drives(model, spec.conversion.rated.switching_hz, &spec.spread, spec.is_pulsed())?;
    let context = model.cursor.context;
    for (row, value) in spec.replaced_by_captures() {
        context.settle(row, ValueRange::exactly(value.unwrap_or(context.parameter(row).range.nominal)));
    }
    Ok(spec)
}
