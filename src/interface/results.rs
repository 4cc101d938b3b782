//! What `FilterFit.analyse` returns.

use super::samples::Samples;
use crate::analysis::findings::{Assumption, review_bench};
use crate::analysis::{Analysis, Bench, Estimate, Findings, ModeCurves, Outcome};
use crate::emc::Detector;
use crate::emc::checks::Checks;
use crate::network::Series;
use crate::project::Project;
use crate::spec::Problems;
use crate::wording::{assumptions, remarks, verdict};
use serde::Serialize;
use std::ops::RangeInclusive;

pub(super) const MAX_ASKED_FREQUENCIES: usize = 1_000_000;
const ALLOWED_HZ: RangeInclusive<f64> = 1e-3..=1e12;

#[derive(Debug, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(rename = "Results"))]
pub struct AnalysisOutput {
    /// Of the loss curves.
    pub frequency_hz: Samples,
    pub unfiltered: Unfiltered,
    pub filters: Vec<FilterResult>,
    pub warnings: Vec<String>,
}

#[derive(Debug, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Unfiltered {
    /// The harmonics or scan points that have a limit.
    pub frequency_hz: Samples,
    pub dm_dbuv: Samples,
    pub cm_dbuv: Samples,
    pub limit_dbuv: Samples,
    pub required_dm_db: Samples,
    pub required_cm_db: Samples,
}

#[derive(Debug, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct FilterResult {
    pub name: String,
    pub dm: Losses,
    pub cm: Losses,
    /// At `unfiltered.frequency_hz`.
    pub noise: NoiseOutput,
    /// Null where the data supports a band but no estimate. A positive margin is a pass only if `verdict` says so.
    pub margin_db: Option<f64>,
    pub margin_hz: Option<f64>,
    /// Holds the true margin 9 times in 10, if what is assumed lies within its ranges. Present wherever `margin_db` is.
    pub margin_likely_db: Option<[f64; 2]>,
    /// At the worst of bounds and tolerances; -Infinity where nothing bounds it.
    pub margin_low_db: Option<f64>,
    /// What the 50 Ω curve alone would have promised.
    pub margin_50_db: Option<f64>,
    /// The standard's other line, which counts in `verdict` too. Null where there is no reading on its detector.
    pub other_line: Option<OtherLine>,
    pub verdict: Outcome,
    pub checks: Checks,
}

#[derive(Debug, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct OtherLine {
    pub detector: Detector,
    /// The figure that the verdict goes by: the worst case where there is no estimate.
    pub margin_db: f64,
    pub margin_hz: f64,
}

#[derive(Debug, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Losses {
    pub loss_50_db: Samples,
    pub attenuation_db: Samples,
    pub loss_db: Samples,
    pub multiplier_filter_db: Samples,
    pub multiplier_interface_db: Samples,
    pub multiplier_db: Samples,
    pub loss_low_db: Samples,
    pub loss_high_db: Samples,
    pub loss_worst_db: Samples,
    pub loss_0r1_100_db: Samples,
    pub loss_100_0r1_db: Samples,
    pub loss_paper_db: Samples,
}

#[derive(Debug, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(rename = "Noise"))]
pub struct NoiseOutput {
    pub dm_dbuv: Samples,
    pub cm_dbuv: Samples,
    pub total_dbuv: Samples,
    pub total_low_dbuv: Samples,
    pub total_high_dbuv: Samples,
}

/// `asked_hz` replaces the page's grid.
pub fn analyse(project: &Project, asked_hz: Option<Series>) -> Result<AnalysisOutput, Problems> {
    if let Some(asked) = &asked_hz
        && (asked.len() > MAX_ASKED_FREQUENCIES || !asked.iter().all(|hz| ALLOWED_HZ.contains(hz)))
    {
        let message =
            format!("expected frequencies from 1 mHz to 1 THz, within the limit of {MAX_ASKED_FREQUENCIES} points");
        return Err(Problems::at("/options/frequency_hz", message));
    }
    let bench = Bench::of(project)?;
    let grid = asked_hz.unwrap_or_else(|| bench.grid());
    let mut warnings = remarks::warnings(&review_bench(&bench), bench.equipment.wiring());
    let mut filters = Vec::new();
    for index in 0..project.filters.len() {
        let analysis = Analysis::of_filter(project, &bench, index, grid.clone())?.completed();
        let name = &analysis.findings.filter_name;
        warnings.extend(filter_warnings(&analysis.findings).iter().map(|warning| format!("{name}: {warning}")));
        filters.push(FilterResult::of(&analysis));
    }
    Ok(AnalysisOutput { frequency_hz: Samples(grid), unfiltered: Unfiltered::of(&bench), filters, warnings })
}

fn filter_warnings(findings: &Findings) -> Vec<String> {
    let mut warnings = verdict::warnings(findings);
    warnings.extend(remarks::warnings(&findings.filter_remarks, findings.wiring));
    let is_negative_loss = |assumption: &&Assumption| matches!(assumption, Assumption::NegativeLossBeyondLimit { .. });
    warnings.extend(
        findings.assumptions.iter().filter(is_negative_loss).map(|each| assumptions::assumption(each, findings.wiring)),
    );
    warnings
}

impl Unfiltered {
    fn of(bench: &Bench) -> Self {
        let emission = &bench.emission;
        let levels = bench.unfiltered_dbuv();
        Self {
            frequency_hz: Samples::from(&emission.frequency_hz),
            dm_dbuv: Samples::from(&levels.dm),
            cm_dbuv: Samples::from(&levels.cm),
            limit_dbuv: Samples::from(&emission.limit_dbuv),
            required_dm_db: Samples(emission.required_db(&levels.dm)),
            required_cm_db: Samples(emission.required_db(&levels.cm)),
        }
    }
}

impl FilterResult {
    fn of(Analysis { evaluation, findings, .. }: &Analysis) -> Self {
        let as_typed = evaluation.margins.and_then(|margins| match margins.estimate {
            // As released, `margin_db` is the paper's estimate even where the band refutes it.
            Estimate::Stands(margin) | Estimate::Refuted(margin) => Some(margin),
            Estimate::Missing | Estimate::Likely(_) => None,
        });
        let likely = findings.margins.and_then(|margins| margins.likely);
        let is_inferred = evaluation.bench.is_inferred();
        let goes_by_draws = is_inferred || evaluation.candidate.filter.has_fitted_circuit();
        let estimate = if goes_by_draws { findings.margins.and_then(|margins| margins.standing()) } else { as_typed };
        let worst = findings.margins.map(|margins| margins.worst.or_lower(estimate.unwrap_or(margins.worst)));
        let lowest_trial_db = likely.filter(|_| is_inferred).map_or(f64::INFINITY, |likely| likely.lowest_db);
        // Where nothing is assumed, the band stands in. With full data it has no width.
        let band = worst.zip(findings.margins).map(|(worst, margins)| [worst.db, margins.best_db]);
        let levels = evaluation.levels();
        Self {
            name: findings.filter_name.clone(),
            dm: Losses::of(&evaluation.curves().dm),
            cm: Losses::of(&evaluation.curves().cm),
            noise: NoiseOutput {
                dm_dbuv: Samples::from(&levels.modes.dm),
                cm_dbuv: Samples::from(&levels.modes.cm),
                total_dbuv: Samples(evaluation.estimated_dbuv()),
                total_low_dbuv: Samples::from(&levels.best),
                total_high_dbuv: Samples::from(&levels.worst),
            },
            margin_db: estimate.map(|margin| margin.db),
            margin_hz: estimate.or(worst).map(|margin| margin.hz),
            margin_likely_db: likely.map(|likely| [likely.db.low, likely.db.high]).or(estimate.and(band)),
            margin_low_db: worst.map(|margin| margin.db.min(lowest_trial_db)),
            margin_50_db: findings.margin_by_50_ohm.map(|margin| margin.db),
            other_line: findings.other_line().map(|(detector, margin)| OtherLine {
                detector,
                margin_db: margin.db,
                margin_hz: margin.hz,
            }),
            verdict: findings.outcome,
            checks: findings.checks.clone(),
        }
    }
}

impl Losses {
    fn of(curves: &ModeCurves) -> Self {
        Self {
            loss_50_db: Samples::from(&curves.loss_50),
            attenuation_db: Samples::from(&curves.attenuation),
            loss_db: Samples::from(&curves.loss),
            multiplier_filter_db: Samples::from(&curves.filter_multiplier),
            multiplier_interface_db: Samples::from(&curves.interface_multiplier),
            multiplier_db: Samples::from(&curves.multiplier),
            loss_low_db: Samples::from(&curves.low),
            loss_high_db: Samples::from(&curves.high),
            loss_worst_db: Samples::from(&curves.worst),
            loss_0r1_100_db: Samples::from(&curves.from_0r1_into_100),
            loss_100_0r1_db: Samples::from(&curves.from_100_into_0r1),
            loss_paper_db: Samples::from(&curves.paper),
        }
    }
}
