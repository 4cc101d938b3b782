//! From the scores that the searches found to circuits, curves and misfits.

use super::data::FitData;
use super::descent::Attempt;
use super::observations::{LUMPED_UP_TO_HZ, MakerCurve, Observations};
use super::outcome::{FitOutcome, FittedCircuit, HIGH_FROM_HZ, Misfit};
use super::printed::PrintedStage;
use super::search::Found;
use super::test_circuit::TestCircuit;
use crate::network::{Curve, Mode, PerMode, ascending_unique, median};
use std::sync::Arc;

/// Medians that a right circuit stays within. docs/datasheets.md has those of two measured filters.
const MOST_LOW_DB: f64 = 2.5;
const MOST_HIGH_DB: f64 = 8.0;
/// A guaranteed minimum follows the real curve only loosely.
const MINIMUM_FACTOR: f64 = 2.5;
const FILLED_POINTS_PER_DECADE: f64 = 24.0;

pub(super) fn misfits(observations: &Observations, attempt: &Attempt) -> Vec<Misfit> {
    let hz_of = |index: usize| observations.frequency_hz[observations.points[index].frequency];
    let is_high = |index: usize| hz_of(index) >= HIGH_FROM_HZ;
    let stretch = |index: usize| (observations.points[index].mode, observations.points[index].test, is_high(index));
    let indices: Vec<usize> = (0..observations.points.len()).filter(|&index| hz_of(index) <= LUMPED_UP_TO_HZ).collect();
    let mut misfits = Vec::new();
    for indices in indices.chunk_by(|&a, &b| stretch(a) == stretch(b)) {
        let (mode, test, is_high) = stretch(indices[0]);
        let median_db = median(indices.iter().map(|&index| attempt.excess_db[index].abs()));
        let allowed_db = if is_high { MOST_HIGH_DB } else { MOST_LOW_DB }
            * if observations.points[indices[0]].is_minimum { MINIMUM_FACTOR } else { 1.0 };
        misfits.push(Misfit { mode, test, is_high, median_db: median_db.unwrap_or(f64::INFINITY), allowed_db });
    }
    misfits
}

pub(super) fn outcome(
    data: &FitData,
    observations: &Observations,
    best: Option<&Found>,
    variants: &[Found],
    seems_exchanged: bool,
) -> FitOutcome {
    let circuits: Vec<FittedCircuit> = variants.iter().map(|found| fitted_circuit(found, &data.curves)).collect();
    FitOutcome {
        best: best.map(|best| fitted_circuit(best, &data.curves)),
        misfits: best.map_or(Vec::new(), |best| misfits(observations, &best.attempt)),
        seems_exchanged,
        is_strained: best.is_some_and(|best| best.ladder.is_strained(&best.attempt.scores)),
        is_printed: !data.stages.is_empty(),
        is_all_printed: !data.stages.is_empty() && data.stages.iter().all(PrintedStage::has_value),
        loss_50_db: PerMode::new(|mode| middle_curve(&circuits, mode)),
        circuits,
    }
}

fn fitted_circuit(found: &Found, curves: &[MakerCurve]) -> FittedCircuit {
    let Found { ladder, attempt } = found;
    let mut fitted = FittedCircuit {
        circuit: Arc::new(ladder.circuit(&attempt.scores)),
        stray_h: ladder.strays_h(&attempt.scores),
        filled_loss_db: PerMode::default(),
        is_driven_from_converter: ladder.is_driven_from_converter,
    };
    for curve in curves.iter().filter(|curve| curve.test == TestCircuit::From50Into50) {
        fitted.filled_loss_db[curve.mode] = Some(filled(&fitted, curve));
    }
    fitted
}

/// It passes through every point that the maker gives: the circuit's miss at a gap's ends is spread across it.
fn filled(fitted: &FittedCircuit, curve: &MakerCurve) -> Curve {
    let own_db = |hz: f64| fitted.loss_db(curve.mode, curve.test, hz);
    let gaps: Vec<_> = curve.gaps().collect();
    if gaps.is_empty() {
        return curve.loss_db.clone();
    }
    let within_gaps = gaps.iter().flat_map(|gap| gap.log_grid(FILLED_POINTS_PER_DECADE));
    let frequency_hz = ascending_unique(within_gaps.chain(curve.loss_db.frequency_hz.iter().copied()).collect());
    let bow_db = |hz: f64| {
        let Some(gap) = gaps.iter().find(|gap| gap.contains(hz)) else { return 0.0 };
        let chord_db = own_db(gap.low_hz) + (own_db(gap.high_hz) - own_db(gap.low_hz)) * gap.fraction_of(hz);
        Some(own_db(hz) - chord_db).filter(|bow_db| bow_db.is_finite()).unwrap_or(0.0)
    };
    let values = frequency_hz.iter().map(|&hz| (curve.loss_db.at(hz) + bow_db(hz)).max(0.0)).collect();
    Curve { frequency_hz: frequency_hz.into(), values }
}

fn middle_curve(circuits: &[FittedCircuit], mode: Mode) -> Option<Curve> {
    let curves: Vec<&Curve> = circuits.iter().filter_map(|fitted| fitted.filled_loss_db[mode].as_ref()).collect();
    let first = *curves.first()?;
    if curves.iter().all(|curve| Arc::ptr_eq(&curve.values, &first.values)) {
        return Some(first.clone());
    }
    let middle_at = |index: usize| median(curves.iter().map(|curve| curve.values[index])).unwrap_or(f64::NAN);
    Some(Curve { frequency_hz: first.frequency_hz.clone(), values: (0..first.values.len()).map(middle_at).collect() })
}
