//! A steady model's margins to the standard's average line.

use crate::analysis::evaluation::Evaluation;
use crate::analysis::margin::{Margin, Margins};
use crate::emc::Detector;
use serde::Serialize;

#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
pub struct LineMargins {
    /// The estimate's where one stands, else the same as `worst`.
    pub deciding: Margin,
    pub worst: Margin,
}

impl LineMargins {
    pub(super) fn of(margins: Margins) -> Self {
        Self { deciding: margins.deciding(), worst: margins.worst }
    }

    /// A steady harmonic reads the same on every detector, so the average line governs such a model whichever is chosen.
    /// Any other model has a partner for that line.
    pub(super) fn to_average_line(evaluation: &Evaluation) -> Option<Self> {
        if !evaluation.bench.equipment.converter.is_steady_model() {
            return None;
        }
        let worst = margin_to(evaluation, Detector::Average, evaluation.worst_v())?;
        let deciding = match evaluation.standing() {
            Some(_) => margin_to(evaluation, Detector::Average, &evaluation.noise.total.estimate).unwrap_or(worst),
            None => worst,
        };
        let likely = evaluation.leading_likely().and_then(|likely| likely.margin.to_average_line);
        Some(Self {
            deciding: likely.map_or(deciding, |line| Margin { db: line.middle_db, hz: line.hz, ..deciding }),
            worst,
        })
    }

    pub(super) fn or_lower(self, other: Self) -> Self {
        Self { deciding: self.deciding.or_lower(other.deciding), worst: self.worst.or_lower(other.worst) }
    }
}

/// `None` where the standard has no such line besides the chosen one.
pub(super) fn margin_to(evaluation: &Evaluation, detector: Detector, volts: &[f64]) -> Option<Margin> {
    let line = evaluation.bench.equipment.setup.other_line(detector)?;
    evaluation.bench.emission.margin_to(&line, volts)
}
