//! Fits what a datasheet does not print to the curves that it does: leakage inductance, parasitics, the choke's fall
//! with frequency and stray coupling. Many circuits give the same curves, so the result is a set of them.

mod data;
mod descent;
mod ladder;
mod observations;
mod outcome;
mod printed;
mod response;
mod search;
mod summing_up;
mod test_circuit;
mod work;

pub use data::FitData;
pub use observations::MakerCurve;
pub use outcome::{FitObjection, FitOutcome, FittedCircuit, HIGH_FROM_HZ, Misfit};
pub use printed::PrintedStage;
pub use test_circuit::TestCircuit;

use std::fmt;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};
use work::Work;

/// It is worked out once, when it is first needed, or step by step before that.
pub struct Fit {
    pub data: FitData,
    work: Mutex<Option<Work>>,
    outcome: OnceLock<Arc<FitOutcome>>,
}

impl fmt::Debug for Fit {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        self.data.fmt(out)
    }
}

impl Fit {
    pub fn new(data: FitData) -> Self {
        Self { data, work: Mutex::default(), outcome: OnceLock::new() }
    }

    pub fn is_finished(&self) -> bool {
        self.outcome.get().is_some()
    }

    /// A few milliseconds of work.
    pub fn advance(&self) {
        let mut work = self.work.lock().unwrap_or_else(PoisonError::into_inner);
        if self.is_finished() {
            return;
        }
        if let Some(outcome) = work.get_or_insert_with(|| Work::new(&self.data)).advance(&self.data) {
            self.outcome.get_or_init(|| Arc::new(outcome));
            *work = None;
        }
    }

    pub fn outcome(&self) -> &Arc<FitOutcome> {
        loop {
            if let Some(outcome) = self.outcome.get() {
                return outcome;
            }
            self.advance();
        }
    }
}
