//! The one way from a scenario to its findings.

use super::bench::Bench;
use super::evaluation::Evaluation;
use super::findings::Findings;
use super::job::Job;
use super::likely::Settling;
use super::margin::Margin;
use super::scenario::Scenario;
use super::tolerance::Study;
use crate::network::Series;
use crate::project::{Project, read_filter};
use crate::spec::Problems;
use std::sync::Arc;

/// One filter's numbers, and what they come to.
pub struct Analysis {
    pub scenario: Scenario,
    pub evaluation: Arc<Evaluation>,
    pub findings: Findings,
}

impl Analysis {
    /// What can be had at once. An `AnalysisJob` goes on from here to the settled likely range and the tolerances.
    pub fn nominal(scenario: Scenario, grid: Series) -> Arc<Self> {
        let evaluation = scenario.nominal(grid).with_likely_range();
        Self::new(scenario, evaluation)
    }

    /// The same, for a filter of the project that `bench` is of.
    pub fn of_filter(project: &Project, bench: &Arc<Bench>, index: usize, grid: Series) -> Result<Arc<Self>, Problems> {
        Ok(Self::nominal(Scenario { bench: bench.clone(), filter: read_filter(project, index)? }, grid))
    }

    /// With all the rest too, in one piece, which can take a while.
    pub fn completed(self: &Arc<Self>) -> Arc<Self> {
        let mut job = AnalysisJob::new(self);
        job.run();
        job.analysis()
    }

    fn new(scenario: Scenario, evaluation: Evaluation) -> Arc<Self> {
        let findings = Findings::of(&scenario, &evaluation);
        Arc::new(Self { scenario, evaluation: Arc::new(evaluation), findings })
    }
}

/// The first part of an `AnalysisJob`, for a page that shows the likely range as soon as it has settled.
pub struct LikelyRangeJob {
    start: Arc<Analysis>,
    settlings: Vec<Settling>,
}

impl LikelyRangeJob {
    pub fn new(start: &Arc<Analysis>) -> Self {
        Self { start: start.clone(), settlings: start.evaluation.unsettled().iter().map(Settling::new).collect() }
    }

    /// Meant for when the job has ended.
    pub fn analysis(&self) -> Arc<Analysis> {
        if !self.start.findings.awaits_likely_range {
            return self.start.clone();
        }
        Analysis::new(self.start.scenario.clone(), self.start.evaluation.as_ref().clone().with_likely_range())
    }
}

impl Job for LikelyRangeJob {
    fn step(&mut self) -> bool {
        self.settlings.iter_mut().any(Settling::step)
    }

    fn progress(&self) -> f64 {
        self.settlings.iter().map(Settling::progress).sum::<f64>() / self.settlings.len().max(1) as f64
    }
}

/// What is left to do for an analysis.
pub struct AnalysisJob {
    start: Arc<Analysis>,
    likely_range: Option<LikelyRangeJob>,
    study: Option<Study>,
}

impl AnalysisJob {
    pub fn new(start: &Arc<Analysis>) -> Self {
        let likely_range = start.findings.awaits_likely_range.then(|| LikelyRangeJob::new(start));
        let is_study_next = likely_range.is_none() && start.findings.awaits_tolerances();
        let study = if is_study_next { Study::new(&start.scenario, &start.evaluation) } else { None };
        Self { start: start.clone(), likely_range, study }
    }

    /// Meant for when the job has ended.
    pub fn analysis(&self) -> Arc<Analysis> {
        match &self.study {
            Some(study) => Analysis::new(self.start.scenario.clone(), study.evaluation()),
            None => self.start.clone(),
        }
    }

    pub(super) fn worst_so_far(&self) -> Option<Margin> {
        match &self.study {
            Some(study) => study.worst_so_far(),
            None => self.start.findings.margins.map(|margins| margins.worst),
        }
    }
}

impl Job for AnalysisJob {
    fn step(&mut self) -> bool {
        let Some(likely_range) = &mut self.likely_range else { return self.study.as_mut().is_some_and(Study::step) };
        if !likely_range.step() {
            *self = Self::new(&likely_range.analysis());
        }
        true
    }

    fn progress(&self) -> f64 {
        match &self.likely_range {
            Some(likely_range) => likely_range.progress(),
            None => self.study.as_ref().map_or(1.0, Study::progress),
        }
    }
}
