//! What an evaluation comes to, as plain data. `crate::wording` puts it into words.

mod advice;
mod assumptions;
mod lines;
mod measurement;
mod outcome;
mod review;
mod uncovered;

pub use advice::{Advice, Dominant, Resonance, Shortfall};
pub use assumptions::Assumption;
pub use lines::{LineMargins, ScanDetector};
pub use measurement::Measurement;
pub use outcome::{Outcome, Tone};
pub use review::review_bench;
pub use uncovered::Uncovered;

use super::evaluation::Evaluation;
use super::margin::{Margin, Margins};
use super::spread::ToleranceCost;
use crate::emc::Detector;
use crate::emc::checks::{Checks, Installation};
use crate::network::Mode;
use crate::spec::Remarks;
use outcome::Evidence;
use serde::Serialize;

#[derive(Clone, Debug, PartialEq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Tolerances {
    NoneGiven,
    NotSampledYet,
    /// The costliest value first.
    Sampled {
        trials: usize,
        ranking: Vec<ToleranceCost>,
    },
}

#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Findings {
    pub filter_name: String,
    pub limit_name: String,
    pub limit_detector: Detector,
    pub design_margin_db: f64,
    pub outcome: Outcome,
    /// `None` where no point can be judged.
    pub margins: Option<Margins>,
    pub margin_by_50_ohm: Option<Margin>,
    /// To the standard's average line, which steady harmonics must meet whichever line is chosen.
    pub average_line: Option<LineMargins>,
    /// False for line scans, where even the estimate is only the most that any split of the modes could leave.
    pub tells_modes_apart: bool,
    pub scan_detector: ScanDetector,
    pub uncovered: Vec<Uncovered>,
    pub tolerances: Tolerances,
    /// About the converter and the set-up, and so the same for every filter.
    pub bench_remarks: Remarks,
    pub filter_remarks: Remarks,
    pub assumptions: Vec<Assumption>,
    pub checks: Checks,
    pub advice: Advice,
}

impl Findings {
    pub(super) fn of(evaluation: &Evaluation, has_tolerances: bool) -> Self {
        let Evaluation { bench, candidate, margins, .. } = evaluation;
        let setup = &bench.equipment.setup;
        let tolerances = match &evaluation.spread {
            Some(spread) => Tolerances::Sampled { trials: spread.trials, ranking: spread.ranking.clone() },
            None if has_tolerances => Tolerances::NotSampledYet,
            None => Tolerances::NoneGiven,
        };
        let bench_remarks = review_bench(bench);
        let filter_remarks = review::review_filter(evaluation);
        let uncovered = uncovered::find(evaluation);
        let average_line = LineMargins::to_average_line(evaluation);
        let scan_detector = ScanDetector::of(evaluation);
        let has_doubts = !bench_remarks.doubts.is_empty() || !filter_remarks.doubts.is_empty();
        let evidence = Evidence {
            has_noise: Mode::BOTH.iter().any(|&mode| bench.emission.has(mode)),
            margins: *margins,
            average_line,
            design_margin_db: setup.design_margin_db,
            tells_modes_apart: bench.emission.tells_modes_apart(),
            scan_detector,
            is_covered: uncovered.is_empty(),
            band_holds_everything: !has_doubts && tolerances != Tolerances::NotSampledYet,
        };
        let installation = Installation {
            equipment: &bench.equipment,
            filter: &candidate.filter,
            circuit: candidate.circuit.as_deref(),
            ratings: candidate.ratings,
        };
        Self {
            filter_name: candidate.spec.name.clone(),
            limit_name: setup.limit.name.clone(),
            limit_detector: setup.limit.detector,
            design_margin_db: setup.design_margin_db,
            outcome: evidence.outcome(),
            margins: *margins,
            margin_by_50_ohm: evaluation.margin_by_50_ohm,
            average_line,
            tells_modes_apart: evidence.tells_modes_apart,
            scan_detector,
            uncovered,
            tolerances,
            bench_remarks,
            filter_remarks,
            assumptions: assumptions::list(evaluation),
            checks: Checks::of(&installation),
            advice: Advice::of(evaluation),
        }
    }

    pub fn awaits_tolerances(&self) -> bool {
        self.tolerances == Tolerances::NotSampledYet
    }

    /// The deciding and the worst margin, each to whichever line is the harder to meet.
    pub fn governing(&self) -> Option<LineMargins> {
        let margins = self.margins?;
        let own = LineMargins { deciding: margins.deciding(), worst: margins.worst };
        Some(self.average_line.map_or(own, |average| own.or_lower(average)))
    }
}
