//! The circuits that a fit leaves, and how well they follow the curves.

use super::descent::Attempt;
use super::observations::{LUMPED_UP_TO_HZ, MakerCurve, Observations, TestCircuit};
use super::search::Found;
use super::{FitData, PrintedStage};
use crate::emc::{Circuit, mutual_impedance};
use crate::network::{Curve, Mode, PerMode, TwoPort, ascending_unique, median, real};
use crate::units::db;
use serde::Serialize;
use std::sync::Arc;

/// Below it the printed values decide a curve, and above it the parasitics.
pub const HIGH_FROM_HZ: f64 = 1e6;
/// Medians that a right circuit stays within. docs/datasheets.md has those of two measured filters.
const MOST_LOW_DB: f64 = 2.5;
const MOST_HIGH_DB: f64 = 8.0;
/// A guaranteed minimum follows the real curve only loosely.
const MINIMUM_FACTOR: f64 = 2.5;
const FILLED_POINTS_PER_DECADE: f64 = 24.0;

/// The median distance between a circuit's loss and one of the maker's curves, on one side of 1 MHz, up to 31 MHz.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
pub struct Misfit {
    pub mode: Mode,
    pub test: TestCircuit,
    pub is_high: bool,
    pub median_db: f64,
    pub allowed_db: f64,
}

impl Misfit {
    pub fn is_small(&self) -> bool {
        self.median_db <= self.allowed_db
    }

    pub(super) fn all(observations: &Observations, attempt: &Attempt) -> Vec<Self> {
        let hz_of = |index: usize| observations.frequency_hz[observations.points[index].frequency];
        let is_high = |index: usize| hz_of(index) >= HIGH_FROM_HZ;
        let stretch = |index: usize| (observations.points[index].mode, observations.points[index].test, is_high(index));
        let indices: Vec<usize> =
            (0..observations.points.len()).filter(|&index| hz_of(index) <= LUMPED_UP_TO_HZ).collect();
        let mut misfits = Vec::new();
        for indices in indices.chunk_by(|&a, &b| stretch(a) == stretch(b)) {
            let (mode, test, is_high) = stretch(indices[0]);
            let median_db = median(indices.iter().map(|&index| attempt.excess_db[index].abs()));
            let allowed_db = if is_high { MOST_HIGH_DB } else { MOST_LOW_DB }
                * if observations.points[indices[0]].is_minimum { MINIMUM_FACTOR } else { 1.0 };
            misfits.push(Self { mode, test, is_high, median_db: median_db.unwrap_or(f64::INFINITY), allowed_db });
        }
        misfits
    }
}

#[derive(Clone, Debug)]
pub struct FittedCircuit {
    pub circuit: Arc<Circuit>,
    pub stray_h: PerMode<f64>,
    /// The maker's 50 Ω curves, with this circuit's shape between the points of a table.
    pub filled_loss_db: PerMode<Option<Curve>>,
    is_driven_from_converter: bool,
}

impl FittedCircuit {
    fn new(found: &Found, curves: &[MakerCurve]) -> Self {
        let Found { ladder, attempt } = found;
        let mut fitted = Self {
            circuit: Arc::new(ladder.circuit(&attempt.scores)),
            stray_h: ladder.strays_h(&attempt.scores),
            filled_loss_db: PerMode::default(),
            is_driven_from_converter: ladder.is_driven_from_converter,
        };
        for curve in curves.iter().filter(|curve| curve.test == TestCircuit::From50Into50) {
            fitted.filled_loss_db[curve.mode] = Some(fitted.filled(curve));
        }
        fitted
    }

    pub fn two_port(&self, mode: Mode, hz: f64) -> TwoPort {
        self.circuit.modes(hz)[mode].with_stray(mutual_impedance(self.stray_h[mode], hz))
    }

    pub fn loss_db(&self, mode: Mode, test: TestCircuit, hz: f64) -> f64 {
        let (converter_ohm, mains_ohm) = test.ohms(self.is_driven_from_converter);
        db(self.two_port(mode, hz).drive(real(mains_ohm)).insertion_loss(real(converter_ohm), real(mains_ohm)))
    }

    /// It passes through every point that the maker gives: the circuit's miss at a gap's ends is spread across it.
    fn filled(&self, curve: &MakerCurve) -> Curve {
        let own_db = |hz: f64| self.loss_db(curve.mode, curve.test, hz);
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
}

#[derive(Clone, Debug)]
pub struct FitOutcome {
    /// Of the printed circuit, or else of the usual topology that fits best.
    pub best: Option<FittedCircuit>,
    /// Those that fit about equally well.
    pub circuits: Vec<FittedCircuit>,
    /// Of the best.
    pub misfits: Vec<Misfit>,
    /// It would fit far better with DM and CM exchanged.
    pub seems_exchanged: bool,
    /// The circuit is printed, with all its values.
    pub is_all_printed: bool,
    /// The median of the circuits' `filled_loss_db`.
    pub loss_50_db: PerMode<Option<Curve>>,
}

impl FitOutcome {
    pub(super) fn new(
        data: &FitData,
        observations: &Observations,
        best: Option<&Found>,
        variants: &[Found],
        seems_exchanged: bool,
    ) -> Self {
        let circuits: Vec<FittedCircuit> =
            variants.iter().map(|found| FittedCircuit::new(found, &data.curves)).collect();
        Self {
            best: best.map(|best| FittedCircuit::new(best, &data.curves)),
            misfits: best.map_or(Vec::new(), |best| Misfit::all(observations, &best.attempt)),
            seems_exchanged,
            is_all_printed: !data.stages.is_empty() && data.stages.iter().all(PrintedStage::has_value),
            loss_50_db: PerMode::new(|mode| middle_curve(&circuits, mode)),
            circuits,
        }
    }

    /// The one that is furthest beyond what a right circuit leaves. `None` where the circuit fits.
    pub fn failure(&self) -> Option<Misfit> {
        let excess = |misfit: &Misfit| misfit.median_db / misfit.allowed_db;
        self.misfits.iter().copied().filter(|misfit| !misfit.is_small()).max_by(|a, b| excess(a).total_cmp(&excess(b)))
    }

    pub fn is_in_doubt(&self) -> bool {
        self.seems_exchanged || self.failure().is_some()
    }

    /// The best circuit, where enough is known to take its port impedances for the filter's.
    pub fn trusted(&self) -> Option<&FittedCircuit> {
        self.best.as_ref().filter(|_| self.is_all_printed && !self.is_in_doubt())
    }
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
