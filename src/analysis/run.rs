//! The one way from a scenario to its findings.

use super::bench::Bench;
use super::evaluation::Evaluation;
use super::findings::Findings;
use super::job::Job;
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
    /// At nominal values, which is quick. An `AnalysisJob` goes on from here to the tolerances.
    pub fn nominal(scenario: Scenario, grid: Series) -> Arc<Self> {
        let evaluation = scenario.nominal(grid);
        Self::new(scenario, evaluation)
    }

    /// The same, for a filter of the project that `bench` is of.
    pub fn of_filter(project: &Project, bench: &Arc<Bench>, index: usize, grid: Series) -> Result<Arc<Self>, Problems> {
        Ok(Self::nominal(Scenario { bench: bench.clone(), filter: read_filter(project, index)? }, grid))
    }

    /// With the tolerances sampled too, all in one piece, which can take a while.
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

/// What is left to do for an analysis.
pub struct AnalysisJob {
    start: Arc<Analysis>,
    study: Option<Study>,
}

impl AnalysisJob {
    pub fn new(start: &Arc<Analysis>) -> Self {
        let study =
            if start.findings.awaits_tolerances() { Study::new(&start.scenario, &start.evaluation) } else { None };
        Self { start: start.clone(), study }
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
        self.study.as_mut().is_some_and(Study::step)
    }

    fn progress(&self) -> f64 {
        self.study.as_ref().map_or(1.0, Study::progress)
    }
}
