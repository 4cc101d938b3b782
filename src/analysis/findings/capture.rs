//! What a converter's captures cannot show.

use super::captured_drives;
use super::uncovered::Uncovered;
use crate::analysis::bench::Bench;
use crate::analysis::evaluation::Evaluation;
use crate::emc::capture::CaptureFlaw;
use crate::network::Mode;
use crate::spec::{Doubt, FlawedCapture};

/// 34 dB. Two channels whose gains differ by 4 % turn this share of one mode into the other.
const CHANNELS_MISMATCH: f64 = 0.02;

/// Only the first set of scans must cover the limit's range.
fn flaws(bench: &Bench) -> Vec<FlawedCapture> {
    let mut found = captured_drives::flaws(bench);
    for (set, used) in bench.spec.converter.captures() {
        for (flaw, file, channel) in used.flaws() {
            let flawed = FlawedCapture { flaw, file: file.into(), channel: channel.map(Into::into) };
            if (set == 0 || !matches!(flaw, CaptureFlaw::SlowSampling { .. })) && !found.contains(&flawed) {
                found.push(flawed);
            }
        }
    }
    found
}

pub(super) fn uncovered(bench: &Bench) -> impl Iterator<Item = Uncovered> {
    flaws(bench)
        .into_iter()
        .filter(|each| each.flaw.rules_out_a_pass())
        .map(|capture| Uncovered::Capture { capture })
        .chain(captured_drives::subharmonic(bench))
}

pub(super) fn doubts(bench: &Bench) -> impl Iterator<Item = Doubt> {
    flaws(bench).into_iter().filter(|each| each.flaw.may_read_too_high()).map(|capture| Doubt::Capture { capture })
}

/// Where a fail is by a mode that an oscilloscope's channels could have made of the other.
pub(super) fn mismatch(evaluation: &Evaluation) -> Option<Doubt> {
    let Bench { equipment, emission, .. } = evaluation.bench.as_ref();
    // A simulator has no such error.
    equipment.converter.scans()?.captured()?.reception.rounding_density?;
    let index = evaluation.deciding().filter(|margin| margin.db < 0.0)?.index;
    let behind = &evaluation.noise.modes;
    let mode = if behind.dm[index] > behind.cm[index] { Mode::Dm } else { Mode::Cm };
    let captured_v = |mode: Mode| Some(emission.volts[0][mode].as_ref()?[index]);
    (captured_v(mode)? < CHANNELS_MISMATCH * captured_v(mode.other())?).then_some(Doubt::ChannelsMismatch { mode })
}
