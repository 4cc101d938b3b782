//! How the noise stands to the standard's other lines, and the scans' detectors to the chosen one.

use crate::analysis::evaluation::Evaluation;
use crate::analysis::margin::Margin;
use crate::emc::Detector;
use serde::Serialize;

#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
pub struct LineMargins {
    /// The estimate's where one stands, else the same as `worst`.
    pub deciding: Margin,
    pub worst: Margin,
}

impl LineMargins {
    /// A steady harmonic reads the same on every detector, so the average line governs a model whichever is chosen.
    pub(super) fn to_average_line(evaluation: &Evaluation) -> Option<Self> {
        evaluation.bench.equipment.converter.model()?;
        let worst = margin_to(evaluation, Detector::Average, evaluation.worst_v())?;
        let deciding = match evaluation.standing() {
            Some(_) => margin_to(evaluation, Detector::Average, &evaluation.noise.total.estimate).unwrap_or(worst),
            None => worst,
        };
        Some(Self { deciding, worst })
    }

    pub(super) fn or_lower(self, other: Self) -> Self {
        Self { deciding: self.deciding.or_lower(other.deciding), worst: self.worst.or_lower(other.worst) }
    }
}

/// Empty for a model, and for scans that name no detector.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize)]
pub struct ScanDetector {
    /// A scan's detector that reads lower than the limit's: it can show a fail, but not a pass.
    pub lower: Option<Detector>,
    /// One that reads higher: it can show a pass, but not a fail.
    pub higher: Option<Detector>,
    /// Of a higher-reading scan that is held against the average line.
    pub is_under_quasi_peak_line: bool,
    /// Where another line is chosen.
    pub may_be_over_average_line: bool,
}

impl ScanDetector {
    pub(super) fn of(evaluation: &Evaluation) -> Self {
        let equipment = &evaluation.bench.equipment;
        let Some(scans) = equipment.converter.scans() else { return Self::default() };
        let named: Vec<Detector> = scans.each().filter_map(|scan| scan.detector).collect();
        if named.is_empty() {
            return Self::default();
        }
        let wanted = equipment.setup.limit.detector;
        let higher = named.iter().copied().max().filter(|&highest| highest > wanted);
        let to_quasi_peak = || margin_to(evaluation, Detector::QuasiPeak, &evaluation.noise.total.estimate);
        let to_average = margin_to(evaluation, Detector::Average, evaluation.worst_v());
        Self {
            lower: named.iter().copied().min().filter(|&lowest| lowest < wanted),
            higher,
            is_under_quasi_peak_line: higher.is_some() && to_quasi_peak().is_some_and(|margin| margin.db >= 0.0),
            may_be_over_average_line: to_average.is_some_and(|margin| margin.db < 0.0),
        }
    }
}

/// `None` where the standard has no such line besides the chosen one.
fn margin_to(evaluation: &Evaluation, detector: Detector, volts: &[f64]) -> Option<Margin> {
    let line = evaluation.bench.equipment.setup.other_line(detector)?;
    evaluation.bench.emission.margin_to(&line, volts)
}
