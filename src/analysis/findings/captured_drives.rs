//! What a model's captured switch node or current cannot show.

use super::uncovered::Uncovered;
use crate::analysis::bench::Bench;
use crate::emc::Cycle;
use crate::emc::capture::CaptureFlaw;
use crate::spec::{Doubt, Drive, DriveFlaw, DriveSpec, FlawedCapture, Values};
use serde::Serialize;

/// A capture that is this many times larger or smaller than the nameplate gives has the wrong scale, most likely by a
/// probe's factor of ten.
const OTHER_SIZE_RATIO: f64 = 3.0;

/// What was made of a capture.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct DriveSummary {
    pub drive: Drive,
    pub file: String,
    pub channel: String,
    pub switching_hz: f64,
    pub periods: usize,
    /// In volts or amperes.
    pub swing: f64,
}

fn swing(bench: &Bench, spec: &DriveSpec) -> f64 {
    spec.harmonics.swing * spec.build(Values(&bench.spec.parameters.nominal_values())).scale
}

pub(super) fn summaries(bench: &Bench) -> Vec<DriveSummary> {
    let summary = |spec: &DriveSpec| DriveSummary {
        drive: spec.drive,
        file: spec.file.clone(),
        channel: spec.channel.clone(),
        switching_hz: spec.harmonics.switching_hz,
        periods: spec.harmonics.periods,
        swing: swing(bench, spec),
    };
    bench.spec.converter.captured_drives().iter().map(summary).collect()
}

/// Those that it shares with a capture at the LISN.
pub(super) fn flaws(bench: &Bench) -> Vec<FlawedCapture> {
    let needed_top_hz = bench.equipment.setup.limit.span().high_hz;
    let mut found = Vec::new();
    for DriveSpec { file, channel, harmonics, is_over_range, .. } in bench.spec.converter.captured_drives() {
        let mut add = |flaw| found.push(FlawedCapture { flaw, file: file.clone(), channel: Some(channel.clone()) });
        let sampling = harmonics.sampling;
        if harmonics.top_hz() + harmonics.switching_hz <= needed_top_hz {
            let (sample_hz, top_hz, is_uneven) = (sampling.sample_hz, sampling.top_hz, sampling.is_resampled);
            add(CaptureFlaw::SlowSampling { sample_hz, top_hz, needed_top_hz, is_uneven });
        }
        if harmonics.is_clipped || *is_over_range {
            add(CaptureFlaw::Clipped);
        }
    }
    found
}

/// One capture that shows it is enough: the other mode has those lines too, whether it is captured or modelled.
pub(super) fn subharmonic(bench: &Bench) -> Option<Uncovered> {
    bench.spec.converter.captured_drives().iter().find_map(|DriveSpec { file, harmonics, .. }| {
        let periods = harmonics.pattern_periods?;
        Some(Uncovered::Subharmonic { file: file.clone(), periods, lowest_hz: harmonics.switching_hz / periods as f64 })
    })
}

pub(super) fn doubts(bench: &Bench) -> Vec<Doubt> {
    let cycles: Vec<&Cycle> = bench.equipment.converter.cycles().collect();
    let top_hz = bench.equipment.setup.limit.span().high_hz;
    let mut doubts = Vec::new();
    for spec in bench.spec.converter.captured_drives() {
        let mut add = |flaw| doubts.push(Doubt::CapturedDrive { drive: spec.drive, file: spec.file.clone(), flaw });
        if let Some(from_hz) = spec.harmonics.floor_from_hz.filter(|&hz| hz < top_hz) {
            add(DriveFlaw::AtTheFloor { from_hz });
        }
        if !spec.harmonics.is_steady {
            add(DriveFlaw::Unsteady);
        }
        if let [lowest, .., highest] = cycles[..] {
            add(DriveFlaw::OneInput { lowest_v: lowest.input_v, highest_v: highest.input_v });
        }
        let captured = swing(bench, spec);
        let size =
            |cycle: &&Cycle| if spec.drive == Drive::SwitchNode { cycle.state.swing_v() } else { cycle.state.peak_a };
        let is_other = |expected: f64| (captured / expected).ln().abs() > OTHER_SIZE_RATIO.ln();
        if let Some(expected) = cycles.last().map(size).filter(|_| cycles.iter().map(size).all(is_other)) {
            add(DriveFlaw::OtherSize { captured, expected });
        }
    }
    doubts
}
