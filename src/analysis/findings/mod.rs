//! What an evaluation comes to, as plain data. `crate::wording` puts it into words.

mod advice;
mod assumptions;
mod average_line;
mod capture;
mod captured_drives;
mod confirmation;
mod guesses;
mod measurement;
mod modulation;
mod outcome;
mod partner_line;
mod review;
mod uncovered;
mod unequal_lines;

pub use advice::{Advice, Dominant, Resonance, Shortfall};
pub use assumptions::Assumption;
pub use average_line::LineMargins;
pub use captured_drives::DriveSummary;
pub use confirmation::Confirmation;
pub use measurement::Measurement;
pub use modulation::lacks_detector;
pub use outcome::{Outcome, PROBABLE, Tone};
pub use partner_line::{BareMargin, LineResult, PartnerLine};
pub use review::review_bench;
pub use uncovered::Uncovered;
pub use unequal_lines::UnequalLines;

use super::evaluation::Evaluation;
use super::likely::{AssumedRange, Conflict};
use super::margin::{Margin, Margins};
use super::scenario::Scenario;
use super::spread::ToleranceCost;
use crate::emc::checks::Checks;
use crate::emc::{Detector, ScanQuality, Wiring};
use crate::network::Mode;
use crate::spec::{Doubt, Remarks};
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
    pub wiring: Wiring,
    pub limit_name: String,
    pub limit_detector: Detector,
    pub design_margin_db: f64,
    /// Over all of the standard's lines that can be judged.
    pub outcome: Outcome,
    /// The same, but for `partner_line`.
    pub own_outcome: Outcome,
    /// `None` where no point can be judged.
    pub margins: Option<Margins>,
    /// The estimate with every value as typed, where the likely range's middle leads in its place.
    pub as_typed: Option<Margin>,
    pub margin_by_50_ohm: Option<Margin>,
    /// To the standard's average line, which a model's steady harmonics must meet whichever line is chosen.
    pub average_line: Option<LineMargins>,
    /// False for line scans, where even the estimate is only the most that any split of the modes could leave.
    pub tells_modes_apart: bool,
    pub scan: ScanQuality,
    /// Of a scan that may read too high for the average line.
    pub is_under_quasi_peak_line: bool,
    pub partner_line: Option<PartnerLine>,
    pub bare_margin: Option<BareMargin>,
    pub uncovered: Vec<Uncovered>,
    /// Of a six-port.
    pub unequal_lines: Option<UnequalLines>,
    pub tolerances: Tolerances,
    pub awaits_likely_range: bool,
    /// All that the likely range covers.
    pub assumed_ranges: Vec<AssumedRange>,
    pub can_be_narrowed: bool,
    pub conflict: Option<Conflict>,
    pub confirmation: Option<Confirmation>,
    pub has_fitted_filter: bool,
    /// Of a circuit: the indices of the stages that the fitted circuit does not have.
    pub changed_stages: Vec<usize>,
    /// About the converter and the set-up, and so the same for every filter.
    pub bench_remarks: Remarks,
    pub filter_remarks: Remarks,
    pub assumptions: Vec<Assumption>,
    pub checks: Checks,
    pub advice: Advice,
}

impl Findings {
    pub(super) fn of(scenario: &Scenario, evaluation: &Evaluation) -> Self {
        let Evaluation { bench, candidate, likely, .. } = evaluation;
        let margins = &evaluation.leading_margins();
        let setup = &bench.equipment.setup;
        let tolerances = match &evaluation.spread {
            Some(spread) => Tolerances::Sampled { trials: spread.trials, ranking: spread.ranking.clone() },
            None if scenario.has_tolerances() => Tolerances::NotSampledYet,
            None => Tolerances::NoneGiven,
        };
        let bench_remarks = review_bench(bench);
        let mut filter_remarks = review::review_filter(evaluation);
        let unequal_lines = UnequalLines::of(evaluation);
        filter_remarks.doubts.extend(unequal_lines.and_then(UnequalLines::doubt));
        let mut uncovered = uncovered::find(evaluation);
        uncovered.extend(capture::uncovered(bench));
        let average_line = LineMargins::to_average_line(evaluation);
        let doubts = || bench_remarks.doubts.iter().chain(&filter_remarks.doubts);
        let awaits_likely_range = !evaluation.unsettled().is_empty();
        let conflict = likely.as_ref().and_then(|likely| likely.conflict().cloned());
        let is_open = tolerances == Tolerances::NotSampledYet || awaits_likely_range || conflict.is_some();
        let own = Evidence {
            has_noise: Mode::BOTH.iter().any(|&mode| bench.emission.has(mode)),
            margins: *margins,
            average_line,
            partner: None,
            design_margin_db: setup.design_margin_db,
            tells_modes_apart: bench.emission.tells_modes_apart(),
            scan: bench.scan_quality(),
            is_under_quasi_peak_line: partner_line::is_under_quasi_peak_line(evaluation),
            is_covered: uncovered.is_empty(),
            fails_by_unequal_lines: unequal_lines.is_some_and(|lines| lines.turns_pass_into_fail),
            doubts_a_pass: is_open || doubts().next().is_some(),
            doubts_a_fail: is_open || doubts().any(Doubt::could_undo_a_fail),
        };
        let partner_line = margins.and_then(|_| PartnerLine::of(evaluation, &own));
        let both = Evidence { partner: partner_line.and_then(|line| line.outcome()), ..own };
        let mut findings = Self {
            filter_name: candidate.spec.name.clone(),
            wiring: bench.equipment.wiring(),
            limit_name: setup.limit.name.clone(),
            limit_detector: setup.limit.detector,
            design_margin_db: setup.design_margin_db,
            outcome: both.outcome(),
            own_outcome: own.outcome(),
            margins: *margins,
            as_typed: evaluation
                .standing()
                .filter(|_| bench.has_typed_estimate() && evaluation.leading_likely().is_some()),
            margin_by_50_ohm: evaluation.margin_by_50_ohm,
            average_line,
            tells_modes_apart: own.tells_modes_apart,
            scan: own.scan,
            is_under_quasi_peak_line: own.is_under_quasi_peak_line,
            partner_line,
            bare_margin: BareMargin::of(bench),
            uncovered,
            unequal_lines,
            tolerances,
            awaits_likely_range,
            assumed_ranges: likely.as_ref().map(|likely| likely.assumed_ranges()).unwrap_or_default(),
            can_be_narrowed: likely.as_ref().is_some_and(|likely| likely.is_worth_narrowing()),
            conflict,
            confirmation: Confirmation::of(evaluation),
            has_fitted_filter: bench.equipment.converter.fitted().is_some(),
            changed_stages: candidate.filter.stages_not_in(bench.equipment.converter.fitted()),
            bench_remarks,
            filter_remarks,
            assumptions: assumptions::list(evaluation),
            checks: scenario.checks(candidate),
            advice: Advice::of(evaluation),
        };
        if let Some(partner) = evaluation.partner.as_ref().filter(|_| findings.deciding_partner().is_some()) {
            findings.advice.take_cause_from(partner);
        }
        findings
    }

    pub fn awaits_tolerances(&self) -> bool {
        self.tolerances == Tolerances::NotSampledYet
    }

    /// An `AnalysisJob` has more to add.
    pub fn is_unfinished(&self) -> bool {
        self.awaits_tolerances() || self.awaits_likely_range
    }

    /// False where the figure is only the most that any split of the modes could leave, or an end of the band.
    pub fn is_best_figure(&self, margins: Margins) -> bool {
        margins.leads_with_middle() || margins.standing().is_some() && self.tells_modes_apart
    }

    pub fn tone(&self) -> Tone {
        self.outcome.tone_with(&self.checks)
    }

    /// Whatever the design margin.
    pub fn is_surely_under_the_limit(&self) -> bool {
        self.governing().is_some_and(|margins| margins.worst.db >= 0.0)
            && self.scan.can_prove_a_pass()
            && self.doubts().next().is_none()
            && self.margins.and_then(|margins| margins.likely).is_none_or(|likely| likely.lowest_db >= 0.0)
            && self.conflict.is_none()
            && !self.is_unfinished()
    }

    pub fn doubts(&self) -> impl Iterator<Item = &Doubt> {
        self.bench_remarks.doubts.iter().chain(&self.filter_remarks.doubts)
    }

    /// The other line, where its own trace has the worse verdict, or the same verdict by a lower margin.
    pub fn deciding_partner(&self) -> Option<LineResult> {
        let Some(PartnerLine::Judged { line, outcome, .. }) = self.partner_line else { return None };
        let is_harder = self.own_outcome != outcome || line.margins.deciding().db < self.margins?.deciding().db;
        (outcome == self.outcome && is_harder).then_some(line)
    }

    /// The margin to the standard's line that is not chosen, where there is a reading on its detector.
    pub fn other_line(&self) -> Option<(Detector, Margin)> {
        match self.partner_line {
            Some(PartnerLine::Judged { line, .. }) => Some((line.detector, line.margins.deciding())),
            _ => self.average_line.map(|line| (Detector::Average, line.deciding)),
        }
    }

    /// The one that the verdict's figures are of.
    pub fn deciding_line(&self) -> Option<LineResult> {
        let chosen = LineResult {
            detector: self.limit_detector,
            margins: self.margins?,
            margin_by_50_ohm: self.margin_by_50_ohm,
        };
        Some(self.deciding_partner().unwrap_or(chosen))
    }

    /// The deciding and the worst margin, each to whichever line is the harder to meet.
    pub fn governing(&self) -> Option<LineMargins> {
        let mut hardest = LineMargins::of(self.margins?);
        if let Some(average) = self.average_line {
            hardest = hardest.or_lower(average);
        }
        if let Some(PartnerLine::Judged { line, .. }) = self.partner_line {
            hardest = hardest.or_lower(LineMargins::of(line.margins));
        }
        Some(hardest)
    }
}
