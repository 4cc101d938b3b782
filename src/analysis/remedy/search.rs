//! Tries each edit, from the smallest up, until one is enough.

use super::edits::Edit;
use crate::analysis::bench::Bench;
use crate::analysis::demand::Demand;
use crate::analysis::design::{Aim, likely_low_end_db};
use crate::analysis::findings::{Findings, Outcome, PROBABLE, Uncovered};
use crate::analysis::job::Job;
use crate::analysis::margin::Margin;
use crate::analysis::run::{Analysis, AnalysisJob};
use crate::analysis::scenario::Scenario;
use crate::emc::checks::{CheckName, CheckResult, Checks};
use crate::emc::{Wiring, standard_bleeder_ohm};
use crate::network::Series;
use crate::project::{Project, read_filter};
use crate::spec::Description;
use serde_json::Value;
use std::sync::Arc;

/// Of two changes that are only probably enough, the larger must gain this much to be preferred.
const CLEARLY_BETTER_DB: f64 = 3.0;

#[derive(Clone, Debug)]
pub struct Change {
    pub edit: Edit,
    /// A smaller one, where the present bleeder would no longer discharge the plug in time.
    pub bleeder_ohm: Option<f64>,
    /// The lowest margin after the change, found by running the analysis again.
    pub margin_db: f64,
    /// That is the likely range's low end, and not the worst case.
    pub is_likely_low_end: bool,
    /// What the verdict is made of after the change. The leakage is within the budget, or within 3.5 mA without one.
    pub findings: Findings,
    /// The design margin may still be missed.
    pub is_unsure: bool,
    /// The verdict would still need fixing, or a check that had no objection has one.
    pub is_half_measure: bool,
    /// What a new part must be rated for.
    pub demand: Demand,
    pub wiring: Wiring,
    path: String,
    filter: Value,
}

impl Change {
    /// To the project that it was found for.
    pub fn apply(&self, project: &mut Project) {
        project.set(&self.path, self.filter.clone());
    }

    /// Halfway from the margin that is aimed at to the verdict's. A mode that a change does not reach caps the first.
    fn merit_db(&self) -> f64 {
        let deciding_db = self.findings.governing().map_or(self.margin_db, |margins| margins.deciding.db);
        let handicap_db = if self.edit.adds_a_part() { CLEARLY_BETTER_DB } else { 0.0 };
        self.margin_db.midpoint(deciding_db) - handicap_db
    }

    fn is_better_than(&self, smaller: &Self) -> bool {
        if self.is_half_measure != smaller.is_half_measure {
            return smaller.is_half_measure;
        }
        let spares_a_part = smaller.edit.adds_a_part() && !self.edit.adds_a_part();
        let needed_db = if spares_a_part { 0.0 } else { CLEARLY_BETTER_DB };
        self.is_likely_low_end && self.merit_db() > smaller.merit_db() + needed_db
    }
}

/// An edit, carried out on a copy.
struct Trial {
    edit: Edit,
    bleeder_ohm: Option<f64>,
    project: Project,
}

struct Judged {
    trial: Trial,
    analysis: Arc<Analysis>,
    change: Change,
}

pub struct RemedySearch {
    project: Project,
    scenario: Scenario,
    /// As they are before any change.
    checks: Checks,
    /// The largest first, so that the next to try is the last.
    untried: Vec<Edit>,
    total: usize,
    /// One that is enough at nominal values, while its tolerances are sampled.
    promising: Option<(Trial, AnalysisJob)>,
    /// Offered if there is no better: it is enough only with the values as typed, passes only probably, or breaks a check.
    next_best: Option<Judged>,
    /// The one to offer, while its analysis is carried as far as the verdict's will be.
    chosen: Option<(Trial, AnalysisJob)>,
    pub found: Option<Change>,
}

/// The verdict is a fail, or short of the design margin, or too near the limit to call.
pub fn needs_fixing(findings: &Findings) -> bool {
    match findings.outcome {
        Outcome::Fails | Outcome::ProbablyFails | Outcome::ShortOfMargin | Outcome::PassesInPart => true,
        Outcome::Undecided => {
            let likely = findings.deciding_line().and_then(|line| line.margins.likely);
            likely.is_some_and(|likely| likely.db.low < 0.0)
                || findings.margins.and_then(|margins| margins.chance).is_some_and(|chance| chance < PROBABLE)
        }
        Outcome::Passes | Outcome::ProbablyPasses | Outcome::NotCovered | Outcome::NoNoise => false,
    }
}

impl RemedySearch {
    /// Whether there is anything to search for: a filter that is short of the design margin.
    pub fn is_wanted(analysis: &Analysis) -> bool {
        let findings = &analysis.findings;
        let is_short = aimed_at_db(analysis).is_some_and(|margin_db| margin_db < findings.design_margin_db);
        let will_do = aims_at_likely_range(&analysis.scenario.bench) && findings.outcome.is_a_pass();
        (is_short && !will_do || needs_fixing(findings)) && !findings.is_unfinished() && Self::applies_to(analysis)
    }

    /// There is a filter to change.
    pub fn applies_to(analysis: &Analysis) -> bool {
        !matches!(analysis.scenario.filter.description, Description::PlainWires)
            && !analysis.findings.uncovered.contains(&Uncovered::BlankFilter)
    }

    /// `analysis` is of the project's selected filter.
    pub fn new(project: &Project, analysis: &Analysis) -> Self {
        let mut untried = Edit::all_of(project, &analysis.scenario);
        untried.reverse();
        Self {
            project: project.clone(),
            scenario: analysis.scenario.clone(),
            checks: analysis.findings.checks.clone(),
            total: untried.len(),
            untried,
            promising: None,
            next_best: None,
            chosen: None,
            found: None,
        }
    }

    fn path(&self) -> &str {
        self.scenario.filter.place.pointer()
    }

    fn is_enough(&self, worst: Margin) -> bool {
        worst.db >= self.scenario.bench.equipment.setup.design_margin_db
    }

    fn meets_the_margin(analysis: &Analysis) -> bool {
        let findings = &analysis.findings;
        aimed_at_db(analysis).is_some_and(|db| db >= findings.design_margin_db) && !findings.checks.leaks_too_much()
    }

    fn is_half_measure(&self, findings: &Findings) -> bool {
        let before = self.checks.objections();
        needs_fixing(findings) || findings.checks.objections().iter().any(|check| !before.contains(check))
    }

    fn change_of(&self, trial: &Trial, analysis: &Analysis) -> Option<Change> {
        let (findings, bench) = (&analysis.findings, &self.scenario.bench);
        let may_be_short = likely_low_end_db(&analysis.evaluation).is_some_and(|db| db < findings.design_margin_db);
        Some(Change {
            edit: trial.edit.clone(),
            bleeder_ohm: trial.bleeder_ohm,
            margin_db: aimed_at_db(analysis)?,
            is_likely_low_end: aims_at_likely_range(bench),
            findings: findings.clone(),
            is_unsure: may_be_short || !Self::meets_the_margin(analysis) || needs_fixing(findings),
            is_half_measure: self.is_half_measure(findings),
            demand: Demand::of(bench),
            wiring: bench.equipment.wiring(),
            path: self.path().into(),
            filter: trial.project.get(self.path()).clone(),
        })
    }

    fn consider(&mut self, trial: Trial, analysis: Arc<Analysis>) {
        let Some(change) = self.change_of(&trial, &analysis) else { return };
        let findings = &analysis.findings;
        let is_enough = Self::meets_the_margin(&analysis);
        let passes = change.is_likely_low_end && findings.outcome.is_a_pass() && !findings.checks.leaks_too_much();
        let is_best_so_far = self.next_best.as_ref().is_none_or(|so_far| change.is_better_than(&so_far.change));
        if is_enough && !change.is_half_measure {
            self.choose(Judged { trial, analysis, change });
        } else if (is_enough || passes) && is_best_so_far {
            self.next_best = Some(Judged { trial, analysis, change });
        }
    }

    fn choose(&mut self, Judged { trial, analysis, change }: Judged) {
        if analysis.findings.is_unfinished() {
            self.chosen = Some((trial, AnalysisJob::new(&analysis)));
        } else {
            self.found = Some(change);
        }
    }

    fn scenario_of(&self, project: &Project) -> Option<Scenario> {
        Some(Scenario { bench: self.scenario.bench.clone(), filter: read_filter(project, project.selected).ok()? })
    }

    /// Where the filter's own bleeder was quick enough and no longer is.
    fn smaller_bleeder_ohm(&self, project: &Project, checks: &Checks) -> Option<f64> {
        let is_broken = |checks: &Checks| checks.result(CheckName::Discharge) == CheckResult::NotMet;
        let has_own = !project.get(self.path())["bleeder_ohm"].is_null();
        let figures = checks.discharge.figures.filter(|_| has_own && is_broken(checks) && !is_broken(&self.checks))?;
        standard_bleeder_ohm(figures.needed_ohm)
    }

    fn try_at_nominal_values(&mut self, edit: Edit) -> Option<()> {
        let mut project = self.project.clone();
        edit.apply(&mut project, self.path());
        let mut scenario = self.scenario_of(&project)?;
        let is_likely_low_end = aims_at_likely_range(&scenario.bench);
        // The margin alone costs far less than the findings, and most edits end here.
        if !is_likely_low_end && !self.is_enough(scenario.nominal(Series::default()).margins?.worst) {
            return None;
        }
        let checks = scenario.checks(&scenario.filter.nominal());
        if let Some(leakage) = checks.leakage.figures
            && leakage.total_a + edit.uncounted_y_farad(leakage.conductors) * leakage.amperes_per_farad()
                > leakage.allowed_a
        {
            return None;
        }
        let bleeder_ohm = self.smaller_bleeder_ohm(&project, &checks);
        if let Some(ohm) = bleeder_ohm {
            project.set(&format!("{}/bleeder_ohm", self.path()), ohm.into());
            scenario = self.scenario_of(&project)?;
        }
        let (trial, first) = (Trial { edit, bleeder_ohm, project }, Analysis::nominal(scenario, Series::default()));
        if is_likely_low_end {
            // The likely range holds the tolerances already.
            self.consider(trial, first);
        } else if Self::meets_the_margin(&first) && (self.next_best.is_none() || !self.is_half_measure(&first.findings))
        {
            self.promising = Some((trial, AnalysisJob::new(&first)));
        }
        Some(())
    }

    fn sample_tolerances(&mut self, trial: Trial, mut job: AnalysisJob) {
        if !job.step() {
            self.consider(trial, job.analysis());
        } else if job.worst_so_far().is_some_and(|worst| self.is_enough(worst)) {
            self.promising = Some((trial, job));
        }
    }
}

/// For a converter that is inferred from scans or has typical values, the worst case is no figure to aim at.
fn aims_at_likely_range(bench: &Bench) -> bool {
    bench.is_inferred() || bench.equipment.converter.model().is_some() && !Aim::of(bench).worst_case
}

/// What must meet the design margin.
fn aimed_at_db(analysis: &Analysis) -> Option<f64> {
    let worst_db = analysis.findings.governing()?.worst.db;
    let likely_db = likely_low_end_db(&analysis.evaluation).filter(|_| aims_at_likely_range(&analysis.scenario.bench));
    Some(likely_db.unwrap_or(worst_db))
}

impl Job for RemedySearch {
    fn step(&mut self) -> bool {
        if self.found.is_some() {
            return false;
        }
        if let Some((trial, mut job)) = self.chosen.take() {
            if job.step() {
                self.chosen = Some((trial, job));
            } else {
                self.found = self.change_of(&trial, &job.analysis());
            }
        } else if let Some((trial, job)) = self.promising.take() {
            self.sample_tolerances(trial, job);
        } else if let Some(edit) = self.untried.pop() {
            self.try_at_nominal_values(edit);
        } else if let Some(judged) = self.next_best.take() {
            self.choose(judged);
        } else {
            return false;
        }
        true
    }

    fn progress(&self) -> f64 {
        1.0 - self.untried.len() as f64 / self.total.max(1) as f64
    }
}
