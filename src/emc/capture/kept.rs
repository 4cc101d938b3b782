//! A capture that is shared by all who need it: its plan, the work so far, and then its result.

use super::plan::CapturePlan;
use super::reception::Reception;
use super::work::Work;
use std::fmt;
use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};

pub struct Capture {
    pub plan: CapturePlan,
    work: Mutex<Work>,
    reception: OnceLock<Arc<Reception>>,
}

impl fmt::Debug for Capture {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str("Capture")
    }
}

impl Capture {
    pub fn new(plan: CapturePlan) -> Self {
        Self { work: Mutex::new(Work::new(&plan)), plan, reception: OnceLock::new() }
    }

    fn work(&self) -> MutexGuard<'_, Work> {
        self.work.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn is_finished(&self) -> bool {
        self.reception.get().is_some()
    }

    /// A few milliseconds of the work.
    pub fn advance(&self) {
        if !self.is_finished() && !self.work().step(&self.plan) {
            self.reception();
        }
    }

    /// From 0 to 1.
    pub fn progress(&self) -> f64 {
        if self.is_finished() { 1.0 } else { self.work().progress(&self.plan) }
    }

    /// Whatever is left of the work is done in one piece.
    pub fn reception(&self) -> &Arc<Reception> {
        self.reception.get_or_init(|| {
            let mut work = std::mem::take(&mut *self.work());
            while work.step(&self.plan) {}
            Arc::new(work.finish(&self.plan))
        })
    }
}
