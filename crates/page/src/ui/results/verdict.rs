//! The verdict in words, or the faults that hold it up.

use super::range::LikelyRange;
use crate::ui::state::{Results, Task, TaskStatus, use_app};
use crate::ui::widgets::{Bullets, Button, Keyed};
use filterfit::analysis::Tone;
use filterfit::wording::verdict::Verdict;
use leptos::prelude::*;

/// The rest are shown at their fields, and the box must leave room for the plots.
const MAX_PROBLEMS_LISTED: usize = 4;

#[derive(Clone, Copy, PartialEq)]
pub enum VerdictLength {
    Full,
    /// The headline, the range, and only those sentences that say what is not covered.
    Brief,
}

#[derive(Clone, Copy)]
struct LiveVerdict {
    results: Results,
    verdict: Memo<Option<Verdict>>,
}

impl LiveVerdict {
    fn new(results: Results) -> Self {
        Self { results, verdict: Memo::new(move |_| results.shown.get().map(|shown| Verdict::of(&shown.findings))) }
    }

    fn get(self) -> Option<Verdict> {
        self.verdict.try_get().flatten()
    }

    fn class(self) -> &'static str {
        match self.get().map(|verdict| verdict.tone) {
            _ if self.results.is_stale() => "verdict",
            Some(Tone::Good) => "verdict good",
            Some(Tone::Bad) => "verdict bad",
            Some(Tone::Doubtful) => "verdict doubtful",
            None => "verdict",
        }
    }

    fn headline(self) -> String {
        match self.get() {
            _ if self.results.is_receiving() => "No result until the capture is through the receiver".into(),
            _ if self.results.is_fitting() => "No result until the circuit is fitted".into(),
            Some(verdict) if self.results.is_stale() => format!("Out of date: {}", verdict.headline),
            Some(verdict) => verdict.headline,
            None => "No result yet".into(),
        }
    }

    fn subject(self) -> Option<String> {
        let shown = self.results.shown.get().filter(|_| !self.results.is_fitting() && !self.results.is_receiving())?;
        Some(format!("{} · {}", shown.findings.filter_name, self.get()?.limit))
    }

    fn details(self, length: VerdictLength) -> Vec<String> {
        match (self.get(), length) {
            (Some(verdict), VerdictLength::Full) => verdict.remarks(),
            (Some(verdict), VerdictLength::Brief) => verdict.reservations,
            (None, _) => Vec::new(),
        }
    }
}

#[component]
pub fn Headline() -> impl IntoView {
    let verdict = LiveVerdict::new(use_app().results);
    view! {
        <p class=move || verdict.class()>
            <strong>{move || verdict.headline()}</strong>
        </p>
    }
}

#[component]
pub fn VerdictBox(length: VerdictLength) -> impl IntoView {
    let results = use_app().results;
    let verdict = LiveVerdict::new(results);
    let details = move || if results.is_stale() { Vec::new() } else { verdict.details(length) };
    let current = move || verdict.get().filter(|_| !results.is_stale());
    // So that a screen reader announces the settled verdict, and not the first answer as well.
    let is_settling = move || {
        let is_running = |task: &Task| matches!(task.status.try_get(), Some(TaskStatus::Running { .. }));
        [results.receiving, results.fitting, results.sampling].iter().any(is_running)
    };
    let range = Memo::new(move |_| current()?.range);
    let worst_case = Signal::derive(move || current().map(|verdict| verdict.worst_case).unwrap_or_default());
    view! {
        <div role="status" aria-busy=move || is_settling().to_string() class=move || verdict.class()>
            <p>
                <strong>{move || verdict.headline()}</strong>
                " "
                <span class="subject">{move || verdict.subject().unwrap_or_default()}</span>
            </p>
            <LikelyRange range worst_case />
            <Keyed by=details let:items>
                {(!items.is_empty()).then(|| view! { <Bullets items /> })}
            </Keyed>
            <Show when=move || results.has_problems()>
                <ProblemList />
            </Show>
        </div>
    }
}

#[component]
fn ProblemList() -> impl IntoView {
    let app = use_app();
    let problems = move || -> Vec<String> {
        app.results
            .problems
            .with(|problems| problems.iter().take(MAX_PROBLEMS_LISTED).map(ToString::to_string).collect())
    };
    view! {
        <div>
            <p>"The results wait for this to be corrected:"</p>
            <Keyed by=problems let:items>
                <Bullets items />
            </Keyed>
            <Show when=move || app.document.can_undo()>
                <Button class="link" text="Undo the last edit" on_click=move || app.undo() />
            </Show>
        </div>
    }
}
