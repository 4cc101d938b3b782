//! The doubts and warnings that only show once the models are built.

use crate::analysis::bench::Bench;
use crate::analysis::evaluation::Evaluation;
use crate::analysis::noise::Noise;
use crate::emc::{
    Circuit, Equipment, Filter, ModeFilter, PLAUSIBLE_DB, PLAUSIBLE_FROM_HZ, Scan, Scans, Setup, receiver_bandwidth_hz,
};
use crate::network::{Mode, Span, abs};
use crate::spec::{Candidate, Description, Doubt, Remarks, Warning};
use crate::units::from_db;
use std::ops::RangeInclusive;

/// Every standard's LISN is close to 50 Ω here.
const LISN_CHECKED_AT_HZ: f64 = 10e6;
/// 6 dB either way: beyond it the curve is more likely of both lines, or of something else.
const LIKELY_LISN_OHM: RangeInclusive<f64> = 25.0..=100.0;
/// Over the limit's own. It lets an analyser's 10 kHz and 100 kHz stand for 9 kHz and 120 kHz.
const SUITABLE_BANDWIDTH: RangeInclusive<f64> = 0.8..=1.25;
/// Less than this below zero is rounding.
pub(super) const NEGATIVE_LOSS_DB: f64 = -0.1;
/// Half of the 6 dB between the paper's two values of c: further out, the other value is the nearer.
const OUTSIDE_BAND_DB: f64 = 3.0;

pub fn review_bench(bench: &Bench) -> Remarks {
    let Equipment { setup, converter } = &bench.equipment;
    let mut remarks = bench.spec.provenance.remarks.clone();
    if setup.wanted_detector != setup.limit.detector {
        let limit = setup.limit.name.clone();
        remarks.warn(Warning::NoSuchLine { limit, wanted: setup.wanted_detector, used: setup.limit.detector });
    }
    if let (Some(standard), Some(used)) = (setup.standard, setup.named_lisn)
        && !standard.accepts(used)
    {
        remarks.warn(Warning::OtherLisn { standard: standard.name, usual: standard.usual_lisn(), used });
    }
    let lisn_ohm = abs(setup.lisn.0.at(LISN_CHECKED_AT_HZ));
    if !lisn_ohm.is_nan() && !LIKELY_LISN_OHM.contains(&lisn_ohm) {
        remarks.warn(Warning::LisnImpedance { hz: LISN_CHECKED_AT_HZ, ohm: lisn_ohm });
    }
    if let Some(hz) = harmonic_at_edge(&bench.equipment) {
        remarks.doubt(Doubt::HarmonicAtEdge { hz });
    }
    if let Some(scans) = converter.scans() {
        if let Some(warning) = scans.each().find_map(|scan| unsuitable_bandwidth(scan, setup)) {
            remarks.warn(warning);
        }
        if matches!(scans, Scans::Lines(_, None)) {
            remarks.warn(Warning::OneLineScanned);
        }
        if scans.has_unmatched_phases() {
            remarks.warn(Warning::UnmatchedPhases);
        }
    }
    remarks
}

/// One that is outside the limit's range, but within half of the receiver's bandwidth of it.
fn harmonic_at_edge(equipment: &Equipment) -> Option<f64> {
    let switching_hz = equipment.converter.model()?.switching_hz;
    let start_hz = equipment.setup.limit.span().low_hz;
    let below_hz = ((start_hz / switching_hz).ceil() - 1.0) * switching_hz;
    let reach_hz = receiver_bandwidth_hz(start_hz) / 2.0;
    // Where harmonics are dense, the next one inside stands for it.
    (start_hz - below_hz < reach_hz && switching_hz > 2.0 * reach_hz).then_some(below_hz)
}

fn unsuitable_bandwidth(scan: &Scan, setup: &Setup) -> Option<Warning> {
    let used_hz = scan.bandwidth_hz?;
    let judged = Span::of(&scan.dbuv.frequency_hz).overlap(setup.limit.span())?;
    // Just inside each end, as the bandwidth changes at the very ends of the usual range.
    let ends = [judged.low_hz * 1.01, judged.high_hz / 1.01];
    let at_hz = ends.into_iter().find(|&hz| !SUITABLE_BANDWIDTH.contains(&(used_hz / setup.bandwidth_hz(hz))))?;
    Some(Warning::ScanBandwidth { used_hz, wanted_hz: setup.bandwidth_hz(at_hz), at_hz })
}

pub(super) fn review_filter(evaluation: &Evaluation) -> Remarks {
    let candidate = &evaluation.candidate;
    let mut remarks = candidate.spec.provenance.remarks.clone();
    if let Some(circuit) = &candidate.circuit {
        if circuit.shorts_the_supply() {
            remarks.warn(Warning::ShortsTheSupply);
        }
        review_printed_circuit(candidate, circuit, &mut remarks);
    }
    if needs_implausible_loss(evaluation) {
        remarks.doubt(Doubt::NeedsImplausibleLoss);
    }
    if conversion_is_unbounded(evaluation) {
        remarks.doubt(Doubt::ConversionNotBounded);
    }
    for mode in Mode::BOTH {
        review_curves(evaluation, mode, &mut remarks);
    }
    if let Some(spread) = &evaluation.spread
        && spread.impossible > 0
    {
        remarks.warn(Warning::ImpossibleTrials { impossible: spread.impossible, trials: spread.trials });
    }
    remarks
}

/// The band takes port impedances from the circuit as true, so any reason to doubt it makes a pass only probable.
fn review_printed_circuit(candidate: &Candidate, circuit: &Circuit, remarks: &mut Remarks) {
    let Description::Modes { printed: Some(printed), .. } = &candidate.spec.description else { return };
    for mode in Mode::BOTH {
        match candidate.filter.mode_filter(mode) {
            Some(ModeFilter::Datasheet(sheet)) if sheet.input.is_from_circuit() || sheet.output.is_from_circuit() => {
                if let Some(excess_db) = sheet.disagreement_db(circuit, mode) {
                    remarks.doubt(Doubt::CircuitAgainstCurve { mode, excess_db });
                }
            }
            Some(ModeFilter::Fixture(fixture)) if fixture.input.is_from_circuit() => {}
            _ => continue,
        }
        if circuit.has_ideal_part() {
            remarks.doubt(Doubt::IdealPrintedCircuit);
        }
        if printed.has_assumed_value {
            remarks.doubt(Doubt::TypicalPrintedCircuit);
        }
    }
}

fn review_curves(evaluation: &Evaluation, mode: Mode, remarks: &mut Remarks) {
    let curves = &evaluation.curves()[mode];
    let spans = evaluation.limited_spans(|index| curves.loss[index] < NEGATIVE_LOSS_DB);
    if !spans.is_empty() {
        remarks.warn(Warning::NegativeLoss { mode, spans });
    }
    let spans = evaluation.limited_spans(|index| {
        let loss_db = curves.loss[index];
        loss_db < curves.low[index] - OUTSIDE_BAND_DB || loss_db > curves.high[index] + OUTSIDE_BAND_DB
    });
    if !spans.is_empty() {
        remarks.warn(Warning::EstimateOutsideBand { mode, spans });
    }
    if let Filter::Circuit { ceiling: None, .. } = evaluation.candidate.filter {
        let grid = &evaluation.grid;
        let spans = Span::runs(grid, |index| grid[index] >= PLAUSIBLE_FROM_HZ && curves.loss_50[index] > PLAUSIBLE_DB);
        if !spans.is_empty() {
            remarks.warn(Warning::ImplausibleLoss { mode, spans });
        }
    }
}

/// Whether a circuit stays under the limit only by more loss than is plausible.
fn needs_implausible_loss(evaluation: &Evaluation) -> bool {
    let Filter::Circuit { circuit, ceiling: None } = &evaluation.candidate.filter else { return false };
    if evaluation.margins.is_none_or(|margins| margins.worst.db < 0.0) {
        return false;
    }
    let filter = Filter::Circuit { circuit: circuit.clone(), ceiling: Some(from_db(PLAUSIBLE_DB)) };
    let capped = Noise::new(&evaluation.bench, &Candidate { filter, ..evaluation.candidate.clone() });
    let emission = &evaluation.bench.emission;
    let from = emission.frequency_hz.partition_point(|&hz| hz < PLAUSIBLE_FROM_HZ);
    capped.total.worst[from..].iter().zip(&emission.limit_v[from..]).any(|(level, limit)| level > limit)
}

fn conversion_is_unbounded(evaluation: &Evaluation) -> bool {
    if !evaluation.candidate.filter.converts_modes() {
        return false;
    }
    // What is known of a source is the same at every frequency.
    let source = evaluation.terminations(PLAUSIBLE_FROM_HZ).source;
    !source.dm.is_exact() && !source.cm.is_exact()
}
