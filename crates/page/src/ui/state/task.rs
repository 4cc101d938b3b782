//! Long work in slices between frames, with progress, which the user or newer work can cancel.

use crate::web::{give_way, now_ms, pause};
use filterfit::analysis::Job;
use leptos::prelude::*;
use wasm_bindgen_futures::spawn_local;

/// Leaves the browser some of each 16 ms frame.
const SLICE_MS: f64 = 10.0;
/// Work that follows an edit waits for a pause in the typing.
pub const AFTER_TYPING_MS: i32 = 120;

#[derive(Clone, Copy, PartialEq)]
pub enum TaskStatus {
    Idle,
    Running { progress: f64 },
    Cancelled,
}

#[derive(Clone, Copy)]
pub struct Task {
    pub label: &'static str,
    pub status: RwSignal<TaskStatus>,
    /// Counts starts and stops, so that a run can tell that it has been replaced.
    latest_run: StoredValue<u32>,
    /// Work that an effect starts begins again when this is notified.
    pub again: Trigger,
}

impl Task {
    pub fn new(label: &'static str) -> Self {
        Self { label, status: RwSignal::new(TaskStatus::Idle), latest_run: StoredValue::new(0), again: Trigger::new() }
    }

    pub fn stop(self) {
        self.latest_run.try_update_value(|number| *number += 1);
        if self.status.try_get_untracked().is_some_and(|status| status != TaskStatus::Idle) {
            self.status.set(TaskStatus::Idle);
        }
    }

    pub fn cancel(self) {
        self.stop();
        self.status.set(TaskStatus::Cancelled);
    }

    pub fn start(self, delay_ms: i32, work: impl AsyncFnOnce(&mut Run) + 'static) {
        self.stop();
        self.status.set(TaskStatus::Running { progress: 0.0 });
        let mut run = Run { task: self, number: self.latest_run.get_value(), slice_began_ms: 0.0 };
        spawn_local(async move {
            pause(delay_ms).await;
            run.slice_began_ms = now_ms();
            if run.is_wanted() {
                work(&mut run).await;
            }
        });
    }
}

/// One run of a task.
pub struct Run {
    task: Task,
    number: u32,
    slice_began_ms: f64,
}

impl Run {
    /// False once cancelled, replaced or unmounted; signals must not be touched after that.
    pub fn is_wanted(&self) -> bool {
        self.task.latest_run.try_get_value() == Some(self.number)
    }

    /// Lets the page respond if this slice has had its time. Returns whether to go on.
    pub async fn breathe(&mut self, progress: f64) -> bool {
        if self.is_wanted() && now_ms() - self.slice_began_ms > SLICE_MS {
            self.task.status.set(TaskStatus::Running { progress });
            give_way().await;
            self.slice_began_ms = now_ms();
        }
        self.is_wanted()
    }

    /// Returns whether the job was finished.
    pub async fn finish(&mut self, job: &mut dyn Job) -> bool {
        while self.breathe(job.progress()).await {
            if !job.step() {
                return true;
            }
        }
        false
    }
}

impl Drop for Run {
    fn drop(&mut self) {
        if self.is_wanted() {
            self.task.status.set(TaskStatus::Idle);
        }
    }
}
