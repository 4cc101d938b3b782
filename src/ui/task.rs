//! Long work in slices between frames, with progress, which the user or newer work can cancel.

use super::widgets::{button, when};
use crate::analysis::Job;
use crate::web::{now_ms, pause};
use leptos::prelude::*;
use std::future::Future;
use wasm_bindgen_futures::spawn_local;

const SLICE_MS: f64 = 10.0;
/// Work that follows an edit waits for a pause in the typing.
pub const AFTER_TYPING_MS: i32 = 120;

#[derive(Clone, Copy, PartialEq)]
pub enum Status {
    Idle,
    Running(f64),
    Cancelled,
}

#[derive(Clone, Copy)]
pub struct Task {
    label: &'static str,
    pub status: RwSignal<Status>,
    /// Counts starts and stops, so that a run can tell that it has been replaced.
    run: StoredValue<u32>,
    /// Work that an effect starts begins again when this is notified.
    pub again: Trigger,
}

/// One run of a task.
pub struct Run {
    task: Task,
    number: u32,
    slice_began: f64,
}

impl Run {
    /// False once cancelled, replaced or unmounted; signals must not be touched after that.
    pub fn is_wanted(&self) -> bool {
        self.task.run.try_get_value() == Some(self.number)
    }

    /// Lets the page respond if this slice has had its time. Returns whether to go on.
    pub async fn breathe(&mut self, progress: f64) -> bool {
        if self.is_wanted() && now_ms() - self.slice_began > SLICE_MS {
            self.task.status.set(Status::Running(progress));
            pause(0).await;
            self.slice_began = now_ms();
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
            self.task.status.set(Status::Idle);
        }
    }
}

impl Task {
    pub fn new(label: &'static str) -> Self {
        Self { label, status: RwSignal::new(Status::Idle), run: StoredValue::new(0), again: Trigger::new() }
    }

    pub fn stop(self) {
        self.run.try_update_value(|run| *run += 1);
        if self.status.try_get_untracked().is_some_and(|status| status != Status::Idle) {
            self.status.set(Status::Idle);
        }
    }

    pub fn start<F: Future<Output = ()> + 'static>(self, delay_ms: i32, work: impl FnOnce(Run) -> F + 'static) {
        self.stop();
        self.status.set(Status::Running(0.0));
        let mut run = Run { task: self, number: self.run.get_value(), slice_began: 0.0 };
        spawn_local(async move {
            pause(delay_ms).await;
            run.slice_began = now_ms();
            if run.is_wanted() {
                work(run).await;
            }
        });
    }

    /// `can_restart` is for work that an effect starts.
    pub fn bar(self, can_restart: bool) -> AnyView {
        let progress = move || if let Status::Running(progress) = self.status.get() { Some(progress) } else { None };
        let cancel = move || {
            self.stop();
            self.status.set(Status::Cancelled);
        };
        let running = when(
            move || progress().is_some(),
            move || {
                view! {
                    <div class="task">
                        <label>{self.label}<progress value=move || progress().unwrap_or(1.0)></progress></label>
                        {button("Cancel", cancel)}
                    </div>
                }
                .into_any()
            },
        );
        let cancelled = when(
            move || can_restart && self.status.get() == Status::Cancelled,
            move || {
                view! { <div class="task">{format!("{} was cancelled.", self.label)}{button("Run again", move || self.again.notify())}</div> }.into_any()
            },
        );
        vec![running, cancelled].into_any()
    }
}
