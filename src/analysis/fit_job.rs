//! Fits a filter's circuits ahead of its analysis, which would otherwise do that in one piece.

use super::job::Job;
use crate::emc::fit::Fit;
use crate::spec::FilterSpec;
use std::sync::Arc;

/// A fit cannot tell how much is left. Half of one with a printed circuit is done after about this many steps.
const STEPS_TO_HALF: f64 = 45.0;

pub struct FitJob {
    fits: Vec<Arc<Fit>>,
    steps: f64,
}

impl FitJob {
    /// `None` where nothing is left to fit.
    pub fn of(filter: &FilterSpec) -> Option<Self> {
        let mut fits = filter.description.fits();
        fits.retain(|fit| !fit.is_finished());
        (!fits.is_empty()).then_some(Self { fits, steps: 0.0 })
    }
}

impl Job for FitJob {
    fn step(&mut self) -> bool {
        let Some(fit) = self.fits.iter().find(|fit| !fit.is_finished()) else { return false };
        fit.advance();
        self.steps += 1.0;
        true
    }

    fn progress(&self) -> f64 {
        self.steps / (self.steps + STEPS_TO_HALF)
    }
}
