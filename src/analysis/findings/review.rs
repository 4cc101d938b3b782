//! The doubts and warnings that only show once the models are built.

use super::guesses::{assumed_in_bench, assumed_in_filter, ideal_parts};
use super::{capture, captured_drives, modulation, unequal_lines};
use crate::analysis::bench::Bench;
use crate::analysis::evaluation::Evaluation;
use crate::analysis::margin::AMPLE_MARGIN_DB;
use crate::analysis::noise::Noise;
use crate::emc::{Circuit, Equipment, Filter, LineScans, ModeFilter, PLAUSIBLE_DB, PLAUSIBLE_FROM_HZ, Swap};
use crate::network::{Conductors, Mode, Span, abs};
use crate::spec::{Candidate, CircuitSpec, Description, Doubt, FilterSpec, Remarks, Warning};
use crate::units::from_db;
use std::ops::RangeInclusive;
use std::sync::Arc;

/// Every standard's LISN is close to 50 Ω here.
const LISN_CHECKED_AT_HZ: f64 = 10e6;
/// 6 dB either way: beyond it the curve is more likely of both lines, or of something else.
const LIKELY_LISN_OHM: RangeInclusive<f64> = 25.0..=100.0;
/// A printed circuit's tolerances and unprinted leakage explain a gap to its curve up to about this.
const SAME_FILTER_DB: f64 = 10.0;
/// A curve that is read off a datasheet is no closer than this to the truth.
const TRACING_ERROR_DB: f64 = 2.0;
/// Less than this below zero is rounding.
pub(super) const NEGATIVE_LOSS_DB: f64 = -0.1;
/// A span ends at a point of the grid, and a resonance is not known more closely than this.
const BEYOND_SPAN: f64 = 1.05;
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
    let lisn_ohm = abs(setup.lisn.line.at(LISN_CHECKED_AT_HZ));
    if !lisn_ohm.is_nan() && !LIKELY_LISN_OHM.contains(&lisn_ohm) {
        remarks.warn(Warning::LisnImpedance { hz: LISN_CHECKED_AT_HZ, ohm: lisn_ohm });
    }
    if bench.equipment.is_on_dc() && setup.supply.leakage_budget_a.is_some() {
        remarks.warn(Warning::LeakageBudgetUnused);
    }
    remarks.doubts.extend(assumed_in_bench(bench));
    remarks.doubts.extend(capture::doubts(bench));
    remarks.doubts.extend(captured_drives::doubts(bench));
    modulation::review(bench, &mut remarks);
    for warning in fitted_filters(bench).flat_map(|fitted| &fitted.provenance.remarks.warnings) {
        remarks.warn(warning.clone());
    }
    if let Some(scans) = converter.scans() {
        if setup.lisn.is_earthed() {
            remarks.doubt(Doubt::ScanWithEarthedReturn);
        } else if let Some(lines) = scans.lines().filter(|lines| lines.missing_count() > 0) {
            remarks.doubt(match lines.conductors {
                Conductors::Two => Doubt::OneLineScanned,
                Conductors::Three => Doubt::PhasesNotScanned { count: lines.missing_count() },
            });
        }
        if scans.lines().is_some_and(LineScans::has_unmatched_phases) {
            remarks.warn(Warning::UnmatchedPhases);
        }
    }
    remarks
}

fn fitted_filters(bench: &Bench) -> impl Iterator<Item = &Arc<FilterSpec>> {
    bench.spec.converter.measured().into_iter().flat_map(|measured| &measured.scan_sets).flat_map(|set| &set.fitted)
}

/// Of the candidate, or of a filter that was fitted.
fn review_description(evaluation: &Evaluation, filter: &Candidate, remarks: &mut Remarks) {
    for (member, description) in filter.members.iter().zip(filter.spec.description.members()) {
        let Description::Modes { printed, .. } = description else { continue };
        if let Some(fit) = member.filter.fit() {
            if evaluation.bench.equipment.has_dc_parts() {
                remarks.doubt(Doubt::CurvesWithoutBias);
            }
            if let Some(objection) = fit.objection() {
                remarks.doubt(Doubt::PoorFit { objection });
            }
        } else if let (Some(circuit), Some(printed)) = (&member.circuit, printed) {
            review_printed_circuit(evaluation, &member.filter, circuit, printed, remarks);
        }
    }
    for doubt in filter.spec.provenance.remarks.doubts.iter().cloned().chain(assumed_in_filter(&filter.spec)) {
        remarks.doubt(doubt);
    }
}

pub(super) fn review_filter(evaluation: &Evaluation) -> Remarks {
    let Evaluation { bench, candidate, .. } = evaluation;
    let mut remarks = candidate.spec.provenance.remarks.clone();
    for circuit in candidate.members.iter().flat_map(|member| &member.circuit) {
        if circuit.shorts_the_supply() {
            remarks.warn(Warning::ShortsTheSupply);
        }
        if circuit.has_electrolytic() && !bench.equipment.has_dc_parts() {
            remarks.warn(Warning::ElectrolyticOnMains);
        }
    }
    let fitted = bench.equipment.converter.fitted();
    if matches!(Swap::new(&candidate.filter, fitted), Swap::ForItself) {
        // The scan itself is the result, however little is known of the filter.
        return Remarks { doubts: Vec::new(), ..remarks };
    }
    review_description(evaluation, candidate, &mut remarks);
    for fitted in fitted_filters(bench) {
        let fitted = fitted.nominal();
        review_description(evaluation, &fitted, &mut remarks);
        if unequal_lines::show_in_scans(bench, &fitted) {
            remarks.doubt(Doubt::FittedFilterConverts);
        }
    }
    if fitted.is_some_and(Filter::converts_modes) {
        remarks.doubt(Doubt::FittedFilterConverts);
    }
    if bench.equipment.setup.lisn.is_earthed() && !candidate.filter.has_whole_network() {
        remarks.doubt(Doubt::CurvesWithEarthedReturn);
    }
    if candidate.filter.has_unknown_conversion() {
        remarks.warn(Warning::UnknownConversion);
    }
    remarks.doubts.extend(ideal_parts(evaluation));
    remarks.doubts.extend(capture::mismatch(evaluation));
    let model_partner = evaluation.partner.as_deref().filter(|_| bench.equipment.converter.model().is_some());
    if needs_implausible_loss(evaluation) || model_partner.is_some_and(needs_implausible_loss) {
        remarks.doubt(Doubt::NeedsImplausibleLoss);
    }
    if modulation::is_rough_with_bridge_off(evaluation) {
        remarks.doubt(Doubt::BridgeOffIsRough);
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

/// The band takes port impedances from the circuit as true, so any reason to doubt it makes a verdict only probable.
fn review_printed_circuit(
    evaluation: &Evaluation,
    member: &Filter,
    circuit: &Circuit,
    printed: &CircuitSpec,
    remarks: &mut Remarks,
) {
    // An input impedance is about as far off as the loss is, so a smaller gap matters if the band is that near the limit.
    let wanted_db = evaluation.bench.equipment.setup.design_margin_db;
    let clearance_db = evaluation.margins.map_or(0.0, |margins| (margins.worst.db - wanted_db).max(-margins.best_db));
    let tolerated_db = clearance_db.clamp(TRACING_ERROR_DB, SAME_FILTER_DB);
    for mode in Mode::BOTH {
        match member.mode_filter(mode) {
            Some(ModeFilter::Datasheet(sheet)) if sheet.input.is_from_circuit() || sheet.output.is_from_circuit() => {
                if let Some(excess_db) = sheet.disagreement_db(circuit, mode)
                    && excess_db.abs() > tolerated_db
                {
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
    // An inferred converter's curves are of one typical guess, and the likely range speaks for them.
    if evaluation.bench.is_inferred() {
        return;
    }
    let mut spans = evaluation.limited_spans(|index| curves.loss[index] < NEGATIVE_LOSS_DB);
    spans.retain(|&span| can_matter(evaluation, mode, span));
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
    if with_plausible_circuits(&evaluation.candidate.filter).is_some() {
        let grid = &evaluation.grid;
        let spans = Span::runs(grid, |index| grid[index] >= PLAUSIBLE_FROM_HZ && curves.loss_50[index] > PLAUSIBLE_DB);
        if !spans.is_empty() {
            remarks.warn(Warning::ImplausibleLoss { mode, spans });
        }
    }
}

/// Whether the mode's noise within `span` is judged and near the limit, or has a limit and is not known.
fn can_matter(evaluation: &Evaluation, mode: Mode, span: Span) -> bool {
    let Bench { equipment, emission, .. } = evaluation.bench.as_ref();
    let reach = Span::new(span.low_hz / BEYOND_SPAN, span.high_hz * BEYOND_SPAN);
    let mut points =
        (0..emission.source_hz.len()).filter(|&index| reach.contains(emission.source_hz[index])).peekable();
    if points.peek().is_none() {
        // A model has no noise between its harmonics, but a scan may just have no point here.
        let has_limit = |&hz: &f64| span.contains(hz) && equipment.setup.limit.at(hz).is_some();
        return equipment.converter.model().is_none() && evaluation.grid.iter().any(has_limit);
    }
    let dbuv = &evaluation.levels().modes[mode];
    points.any(|index| {
        let margin_db = emission.limit_dbuv[index] - dbuv[index];
        margin_db.is_nan() || margin_db < equipment.setup.design_margin_db + AMPLE_MARGIN_DB
    })
}

/// Each circuit that has no ceiling gets the plausible one. `None` if there is no such circuit.
fn with_plausible_circuits(filter: &Filter) -> Option<Filter> {
    filter.with_members(|member| {
        let Filter::Circuit { circuit, ceiling: None, stray_h } = member else { return None };
        Some(Filter::Circuit { circuit: circuit.clone(), ceiling: Some(from_db(PLAUSIBLE_DB)), stray_h: *stray_h })
    })
}

/// Whether a circuit stays under the limit only by more loss than is plausible.
fn needs_implausible_loss(evaluation: &Evaluation) -> bool {
    let Some(filter) = with_plausible_circuits(&evaluation.candidate.filter) else { return false };
    if evaluation.margins.is_none_or(|margins| margins.worst.db < 0.0) {
        return false;
    }
    let capped = Noise::new(&evaluation.bench, &Candidate { filter, ..evaluation.candidate.clone() });
    let emission = &evaluation.bench.emission;
    let from = emission.frequency_hz.partition_point(|&hz| hz < PLAUSIBLE_FROM_HZ);
    if evaluation.candidate.members.len() > 1 && needs_more_than_plausible_in_all(evaluation, from) {
        return true;
    }
    capped.total.worst[from..].iter().zip(&emission.limit_v[from..]).any(|(level, limit)| level > limit)
}

/// Each member of a chain may be plausible by itself, while coupling round them all limits their sum.
fn needs_more_than_plausible_in_all(evaluation: &Evaluation, from: usize) -> bool {
    let emission = &evaluation.bench.emission;
    let mut unfiltered = emission.volts.iter().flat_map(|point| [&point.dm, &point.cm]).flatten();
    let most_loss = from_db(PLAUSIBLE_DB);
    let is_too_loud = |volts: &[f64]| {
        volts[from..].iter().zip(&emission.limit_v[from..]).any(|(level, limit)| level / most_loss > *limit)
    };
    unfiltered.any(|volts| is_too_loud(volts))
}

fn conversion_is_unbounded(evaluation: &Evaluation) -> bool {
    if !evaluation.candidate.filter.converts_modes() {
        return false;
    }
    // What is known of a source is the same at every frequency.
    let source = evaluation.terminations(PLAUSIBLE_FROM_HZ).source;
    !source.dm.is_exact() && !source.cm.is_exact()
}
