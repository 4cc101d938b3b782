//! The maker's curves and tables, as the points that a circuit is held to.

use super::outcome::HIGH_FROM_HZ;
use super::test_circuit::TestCircuit;
use crate::emc::fingerprint::{fingerprint, of_curve};
use crate::network::{Curve, Mode, Span, ascending_unique};

/// Up to the end of the vehicle limits.
const FITTED_SPAN: Span = Span::new(1e3, 110e6);
/// Above it a mains filter's case and wiring resonate, which no ladder of parts follows.
pub(super) const LUMPED_UP_TO_HZ: f64 = 31e6;
const POINTS_PER_DECADE: f64 = 14.0;
/// How far a right circuit may lie from a curve at low frequencies: a curve is read to about this.
const CURVE_ERROR_DB: f64 = 1.0;
/// Parts couple at high frequencies, in ways that one mutual inductance follows only roughly.
const HIGH_ERROR_FACTOR: f64 = 2.0;
/// Makers round a minimum down, by a different amount at each frequency.
const MINIMUM_ERROR_FACTOR: f64 = 2.5;

#[derive(Clone, Debug)]
pub struct MakerCurve {
    pub mode: Mode,
    pub test: TestCircuit,
    pub loss_db: Curve,
    pub is_minimum: bool,
}

impl MakerCurve {
    pub fn fingerprint(&self) -> u64 {
        fingerprint((self.mode, self.test, self.is_minimum, of_curve(&self.loss_db)))
    }

    /// The steps that are too wide to be part of a curve.
    pub fn gaps(&self) -> impl Iterator<Item = Span> {
        let steps = self.loss_db.frequency_hz.windows(2).map(|pair| Span::new(pair[0], pair[1]));
        steps.filter(|step| step.is_over_an_octave())
    }

    /// Of those by which the fit is judged.
    pub fn judged_point_count(&self) -> usize {
        self.fitted_at_hz().partition_point(|&hz| hz <= LUMPED_UP_TO_HZ)
    }

    /// Evenly spaced along a curve, and at a table's own frequencies.
    pub fn fitted_at_hz(&self) -> Vec<f64> {
        let gaps: Vec<Span> = self.gaps().collect();
        let mut frequency_hz = FITTED_SPAN.log_grid(POINTS_PER_DECADE);
        frequency_hz.retain(|&hz| !gaps.iter().any(|gap| gap.contains(hz)));
        frequency_hz.extend(gaps.iter().flat_map(|gap| [gap.low_hz, gap.high_hz]));
        frequency_hz.retain(|&hz| FITTED_SPAN.contains(hz) && self.loss_db.at(hz).is_finite());
        ascending_unique(frequency_hz)
    }
}

#[derive(Clone)]
pub(super) struct Point {
    /// Into `Observations::frequency_hz`.
    pub frequency: usize,
    pub mode: Mode,
    pub test: TestCircuit,
    pub is_minimum: bool,
    pub loss_db: f64,
    /// One standard deviation.
    pub error_db: f64,
}

#[derive(Clone)]
pub(super) struct Observations {
    pub frequency_hz: Vec<f64>,
    pub points: Vec<Point>,
}

impl Observations {
    pub fn of(curves: &[MakerCurve]) -> Self {
        let frequency_hz = ascending_unique(curves.iter().flat_map(MakerCurve::fitted_at_hz).collect());
        let mut points = Vec::new();
        for curve in curves {
            let MakerCurve { mode, test, is_minimum, .. } = *curve;
            for hz in curve.fitted_at_hz() {
                let error_db = CURVE_ERROR_DB
                    * if hz <= LUMPED_UP_TO_HZ { 1.0 } else { HIGH_ERROR_FACTOR }
                    * if hz < HIGH_FROM_HZ { 1.0 } else { HIGH_ERROR_FACTOR }
                    * if is_minimum { MINIMUM_ERROR_FACTOR } else { 1.0 };
                let frequency = frequency_hz.partition_point(|&each| each < hz);
                points.push(Point { frequency, mode, test, is_minimum, loss_db: curve.loss_db.at(hz), error_db });
            }
        }
        Self { frequency_hz, points }
    }

    pub fn with_modes_exchanged(&self) -> Self {
        let points = self.points.iter().map(|point| Point { mode: point.mode.other(), ..point.clone() }).collect();
        Self { frequency_hz: self.frequency_hz.clone(), points }
    }

    /// Only then does it matter on which side the generator stood.
    pub fn has_unequal_ends(&self) -> bool {
        self.points.iter().any(|point| point.test != TestCircuit::From50Into50)
    }
}
