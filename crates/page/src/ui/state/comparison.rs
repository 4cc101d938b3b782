//! Every filter's margins, worked out in the background.

use super::document::Document;
use super::results::Results;
use super::shared::Shared;
use super::task::{AFTER_TYPING_MS, Task};
use filterfit::analysis::{Bench, Comparison, Row};
use filterfit::project::Project;
use leptos::prelude::*;

/// Later than the sampling of tolerances, which the verdict waits for.
const DELAY_MS: i32 = 2 * AFTER_TYPING_MS;

/// The table's rows, and what they were worked out from.
pub struct Compared {
    project: Project,
    pub bench: Shared<Bench>,
    pub rows: Vec<Row>,
}

#[derive(Clone, Copy)]
pub struct Comparer {
    document: Document,
    /// Perhaps of an earlier project.
    pub latest: RwSignal<Option<Shared<Compared>>>,
    pub task: Task,
}

impl Comparer {
    pub(super) fn new(document: Document, results: Results, is_wanted: Memo<bool>) -> Self {
        let comparer = Self { document, latest: RwSignal::new(None), task: Task::new("Comparing filters") };
        let inputs = document.watching(Project::has_inputs_of);
        Effect::new(move || {
            comparer.task.again.track();
            comparer.task.stop();
            let project = inputs.get();
            if let Some(bench) = results.bench()
                && is_wanted.get()
            {
                comparer.start(project, bench);
            }
        });
        comparer
    }

    fn start(self, project: Project, bench: Shared<Bench>) {
        self.task.start(DELAY_MS, async move |run| {
            let reusable_rows = match self.latest.get_untracked() {
                Some(earlier) if earlier.bench == bench => earlier.rows.clone(),
                _ => Vec::new(),
            };
            let mut comparison = Comparison::new(&project, &bench.0, reusable_rows);
            if run.finish(&mut comparison).await {
                self.latest.set(Some(Shared::new(Compared { project, bench, rows: comparison.rows })));
            }
        });
    }

    /// The table, if it is up to date.
    pub fn current(self) -> Option<Shared<Compared>> {
        let latest = self.latest.get()?;
        self.document.project.with(|project| project.has_inputs_of(&latest.project)).then_some(latest)
    }
}
