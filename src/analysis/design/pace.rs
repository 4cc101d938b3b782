//! Lets long work be written as plain `async` code, and still be run a step at a time.

use crate::analysis::job::Job;
use std::cell::Cell;
use std::future::poll_fn;
use std::rc::Rc;
use std::task::Poll;

/// Shared by the work and by whoever runs it.
#[derive(Clone, Default)]
pub struct Pace(Rc<Cell<Progress>>);

#[derive(Clone, Copy, Default)]
struct Progress {
    done: f64,
    phase_ends_at: f64,
}

/// A search cannot tell how much is left, so each step covers this share of the rest of its phase.
const SHARE_OF_A_STEP: f64 = 0.004;

impl Pace {
    pub fn progress(&self) -> f64 {
        self.0.get().done
    }

    pub fn begin_phase(&self, phase_ends_at: f64) {
        self.0.set(Progress { done: self.0.get().phase_ends_at, phase_ends_at });
    }

    /// Ends the present step.
    pub async fn pause(&self) {
        let Progress { done, phase_ends_at } = self.0.get();
        self.0.set(Progress { done: done + (phase_ends_at - done) * SHARE_OF_A_STEP, phase_ends_at });
        let mut has_paused = false;
        poll_fn(|_| if std::mem::replace(&mut has_paused, true) { Poll::Ready(()) } else { Poll::Pending }).await;
    }

    pub async fn finish(&self, job: &mut dyn Job) {
        while job.step() {
            self.pause().await;
        }
    }
}
