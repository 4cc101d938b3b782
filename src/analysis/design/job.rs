//! The designer, as work that a page can slice and cancel.

use super::brief::Brief;
use super::designer::design;
use super::pace::Pace;
use super::parts::MAX_STAGES;
use super::result::{Designs, Obstacle};
use crate::analysis::bench::Bench;
use crate::analysis::fit_job::FitJob;
use crate::analysis::job::Job;
use crate::analysis::likely::Settling;
use crate::project::{Project, read_parts};
use crate::spec::Problems;
use std::pin::Pin;
use std::sync::Arc;
use std::task::{Context, Poll, Waker};

/// Enough for Y capacitors and two stages.
pub const DEFAULT_LIST_STAGES: usize = 5;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PartSource {
    StandardValues,
    /// The project's `parts`.
    PartsList,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct DesignOptions {
    pub source: PartSource,
    /// The most STAGEs in a circuit, from 1 to `MAX_STAGES`.
    pub max_stages: Option<usize>,
}

pub struct DesignJob {
    work: Pin<Box<dyn Future<Output = Designs>>>,
    pace: Pace,
    /// `None` until the job has ended.
    pub designs: Option<Designs>,
}

impl DesignJob {
    /// `bench` is the project's own.
    pub fn new(project: &Project, bench: &Arc<Bench>, options: DesignOptions) -> Result<Self, Problems> {
        let (list, usual_stages) = match options.source {
            PartSource::StandardValues => (None, MAX_STAGES),
            PartSource::PartsList => (Some(read_parts(project)?), DEFAULT_LIST_STAGES),
        };
        let max_stages = options.max_stages.unwrap_or(usual_stages);
        if !(1..=MAX_STAGES).contains(&max_stages) {
            return Err(Problems::at("/options/max_stages", format!("expected a whole number from 1 to {MAX_STAGES}")));
        }
        let brief = Brief::new(bench, &project.files, list, max_stages);
        let pace = Pace::default();
        Ok(Self { work: Box::pin(work(brief, pace.clone())), pace, designs: None })
    }
}

async fn work(brief: Brief, pace: Pace) -> Designs {
    let refusal =
        |obstacle| Designs { obstacle: Some(obstacle), caveats: brief.caveats.clone(), proposals: Vec::new() };
    if brief.list.as_ref().is_some_and(Vec::is_empty) {
        return refusal(Obstacle::NoParts);
    }
    if brief.bench.bare_margin().is_none() {
        return refusal(Obstacle::NoNoise);
    }
    pace.begin_phase(0.15);
    let scan_sets = brief.bench.spec.converter.measured().map_or(&[][..], |measured| &measured.scan_sets);
    for mut fit in scan_sets.iter().filter_map(|set| FitJob::of(set.fitted.as_ref()?)) {
        pace.finish(&mut fit).await;
    }
    for bench in [Some(&brief.bench), brief.bench.partner.as_ref()].into_iter().flatten() {
        if let Some(uncertainty) = bench.uncertainty() {
            pace.finish(&mut Settling::new(uncertainty)).await;
        }
    }
    design(&brief, &pace).await
}

impl Job for DesignJob {
    fn step(&mut self) -> bool {
        if self.designs.is_none()
            && let Poll::Ready(designs) = self.work.as_mut().poll(&mut Context::from_waker(Waker::noop()))
        {
            self.designs = Some(designs);
        }
        self.designs.is_none()
    }

    fn progress(&self) -> f64 {
        if self.designs.is_some() { 1.0 } else { self.pace.progress() }
    }
}
