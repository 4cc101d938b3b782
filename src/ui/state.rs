//! One calculator's state: the project as typed, and all that is derived from it.

use super::dialogs::Dialog;
use super::history::History;
use super::task::{AFTER_TYPING_MS, Task};
use super::{Host, Layout};
use crate::analysis::{Bench, Comparison, Evaluation, Row, Study};
use crate::network::Span;
use crate::plot::{Group, Theme};
use crate::project::{Problem, Problems, Project};
use crate::web::now_ms;
use leptos::prelude::*;
use std::{ops::Deref, sync::Arc};

/// Keystrokes this close together are one step to undo.
const ONE_GESTURE_MS: f64 = 1000.0;

/// Equal only to itself, which is how a memo can hold what is too large to compare.
pub struct Shared<T>(pub Arc<T>);

impl<T> Shared<T> {
    pub fn new(value: T) -> Self {
        Self(Arc::new(value))
    }
}

impl<T> Clone for Shared<T> {
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

impl<T> PartialEq for Shared<T> {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}

impl<T> Deref for Shared<T> {
    type Target = T;
    fn deref(&self) -> &T {
        &self.0
    }
}

#[derive(Clone, Copy, PartialEq)]
pub enum Tab {
    Plots(Group),
    Compare,
    Advice,
}

pub type Action = Arc<dyn Fn() + Send + Sync>;

#[derive(Clone)]
pub struct Notice {
    pub text: String,
    pub is_fault: bool,
    pub actions: Vec<(&'static str, Action)>,
}

/// The table's rows, and what they were worked out from.
pub struct Compared {
    pub project: Project,
    pub bench: Shared<Bench>,
    pub rows: Vec<Row>,
}

/// A handle that every closure can capture for the price of a pointer. What it points to, a few hundred bytes of
/// signal ids, is never freed; the signals themselves go when the calculator does.
#[derive(Clone, Copy)]
pub struct App(&'static State);

impl Deref for App {
    type Target = State;
    fn deref(&self) -> &State {
        self.0
    }
}

pub struct State {
    pub layout: Layout,
    pub is_page: bool,
    pub host: StoredValue<Host, LocalStorage>,
    /// As typed, faults and all.
    pub project: RwSignal<Project>,
    pub last_valid: Memo<Project>,
    opened: StoredValue<Project>,
    history: RwSignal<History>,
    /// The place of the last edit, and when edits there stop joining it.
    gesture: StoredValue<(String, f64)>,
    pub bench: Memo<Result<Shared<Bench>, Problems>>,
    pub problems: Memo<Vec<Problem>>,
    /// The selected filter's last good result.
    pub shown: Memo<Option<Shared<Evaluation>>>,
    pub ghost: RwSignal<Option<Shared<Evaluation>>>,
    pub compared: RwSignal<Option<Shared<Compared>>>,
    /// Indices of the filters that are drawn beside the selected one.
    pub overlaid: RwSignal<Vec<usize>>,
    /// The verdict comes first; the plots and the inputs wait for it to be painted.
    pub has_started: RwSignal<bool>,
    pub tab: RwSignal<Tab>,
    pub cursor_hz: RwSignal<Option<f64>>,
    pub zoom: RwSignal<Option<Span>>,
    pub theme: RwSignal<Theme>,
    pub dialog: RwSignal<Option<Dialog>>,
    pub notice: RwSignal<Option<Notice>>,
    pub sampling: Task,
    pub comparing: Task,
    pub loading: Task,
    pub exporting: Task,
}

fn address<T>(shared: &Arc<T>) -> usize {
    Arc::as_ptr(shared) as usize
}

/// The project, but changing only when `part` of it does. The memo keeps the old one alive, so addresses are not reused.
fn watching(project: RwSignal<Project>, part: fn(&Project) -> [usize; 3]) -> Memo<Project> {
    Memo::new(move |kept: Option<&Project>| {
        project.with(|now| kept.filter(|kept| part(kept) == part(now)).unwrap_or(now).clone())
    })
}

impl App {
    pub fn new(first: Project, host: Host) -> Self {
        let project = RwSignal::new(first.clone());
        let equipment = watching(project, |project| [address(&project.head), address(&project.files), 0]);
        let bench = Memo::new(move |_| equipment.with(|project| Bench::new(project, &[]).map(Shared::new)));
        let selection = watching(project, |project| {
            [project.filters.get(project.selected).map_or(0, address), address(&project.files), project.selected]
        });
        let nominal = Memo::new(move |_| {
            match (bench.get(), selection.with(|project| project.candidate(project.selected, &[]))) {
                (Ok(bench), Ok(candidate)) => Ok(Shared::new(Evaluation::new(&bench.0, candidate, bench.grid()))),
                (bench, candidate) => Err(bench
                    .err()
                    .into_iter()
                    .chain(candidate.err())
                    .flat_map(|problems| problems.0)
                    .collect::<Vec<_>>()),
            }
        });
        let problems = Memo::new(move |_| nominal.get().err().unwrap_or_default());
        let sampled: RwSignal<Option<(Shared<Evaluation>, Shared<Evaluation>)>> = RwSignal::new(None);
        let app = Self(Box::leak(Box::new(State {
            layout: host.layout,
            is_page: host.is_page,
            notice: RwSignal::new(host.notice.clone().map(|text| Notice { text, is_fault: true, actions: Vec::new() })),
            has_started: RwSignal::new(host.first_paint.is_none()),
            host: StoredValue::new_local(host),
            project,
            last_valid: Memo::new(move |kept: Option<&Project>| {
                project.with(|now| kept.filter(|_| !problems.with(Vec::is_empty)).unwrap_or(now).clone())
            }),
            opened: StoredValue::new(first),
            history: RwSignal::default(),
            gesture: StoredValue::new((String::new(), 0.0)),
            bench,
            problems,
            shown: Memo::new(move |kept: Option<&Option<_>>| match nominal.get() {
                Ok(nominal) => {
                    Some(sampled.get().filter(|sampled| sampled.0 == nominal).map_or(nominal, |sampled| sampled.1))
                }
                Err(_) => kept.cloned().flatten(),
            }),
            ghost: RwSignal::new(None),
            compared: RwSignal::new(None),
            overlaid: RwSignal::default(),
            tab: RwSignal::new(Tab::Plots(Group::Margin)),
            cursor_hz: RwSignal::new(None),
            zoom: RwSignal::new(None),
            theme: RwSignal::new(Theme::paper()),
            dialog: RwSignal::new(None),
            sampling: Task::new("Sampling tolerances"),
            comparing: Task::new("Comparing filters"),
            loading: Task::new("Reading files"),
            exporting: Task::new("Exporting"),
        })));
        Effect::new(move || {
            app.sampling.again.track();
            app.sampling.stop();
            let Some(nominal) = nominal.get().ok().filter(|nominal| nominal.awaits_study()) else { return };
            let project = project.get_untracked();
            app.sampling.start(AFTER_TYPING_MS, move |mut run| async move {
                if let Some(mut study) = Study::new(&project, project.selected, &nominal)
                    && run.finish(&mut study).await
                {
                    sampled.set(Some((nominal.clone(), Shared::new(nominal.with_spread(study.spread())))));
                }
            });
        });
        app.keep_comparing();
        app
    }

    fn keep_comparing(self) {
        let inputs = watching(self.project, |project| {
            [address(&project.head), address(&project.files), address(&project.filters)]
        });
        let is_wanted = Memo::new(move |_| {
            self.tab.get() == Tab::Compare
                || inputs.with(|project| project.filters.len() > 1) && self.layout == Layout::Workbench
        });
        Effect::new(move || {
            self.comparing.again.track();
            self.comparing.stop();
            let (project, Ok(bench), true) = (inputs.get(), self.bench.get(), is_wanted.get()) else { return };
            self.comparing.start(2 * AFTER_TYPING_MS, move |mut run| async move {
                let earlier = self
                    .compared
                    .get_untracked()
                    .filter(|earlier| earlier.bench == bench)
                    .map(|earlier| earlier.rows.clone());
                let mut comparison = Comparison::new(&project, &bench.0, earlier.unwrap_or_default());
                if run.finish(&mut comparison).await {
                    self.compared.set(Some(Shared::new(Compared { project, bench, rows: comparison.rows })));
                }
            });
        });
    }

    /// The table, if it is up to date.
    pub fn current_rows(self) -> Option<Shared<Compared>> {
        self.compared.get().filter(|compared| self.project.with(|project| project.has_inputs_of(&compared.project)))
    }

    /// False once the calculator has been taken off the page.
    pub fn is_alive(self) -> bool {
        !self.project.is_disposed()
    }

    /// One step to undo.
    pub fn edit(self, change: &dyn Fn(&mut Project)) {
        self.edit_in_gesture("", 0.0, change);
    }

    /// Edits at one `place` join into one step while they come within `lasts_ms` of each other.
    pub fn edit_in_gesture(self, place: &str, lasts_ms: f64, change: &dyn Fn(&mut Project)) {
        let before = self.project.get_untracked();
        let mut after = before.clone();
        change(&mut after);
        if after == before {
            return;
        }
        let joins = self.gesture.with_value(|(last, until)| last == place && now_ms() < *until);
        self.gesture.set_value((place.into(), now_ms() + lasts_ms));
        if !joins {
            let is_same_filter = after.selected == before.selected && after.filters.len() == before.filters.len();
            self.ghost.set(self.shown.get_untracked().filter(|_| is_same_filter));
            if after.filters.len() < before.filters.len() {
                self.overlaid.set(Vec::new());
            }
            self.history.update(|history| history.record(before));
        }
        self.project.set(after);
    }

    pub fn type_into(self, path: &str, value: serde_json::Value) {
        self.edit_in_gesture(path, ONE_GESTURE_MS, &|project| project.set(path, value.clone()));
    }

    pub fn end_gesture(self) {
        self.gesture.set_value((String::new(), 0.0));
    }

    pub fn select(self, index: usize) {
        self.end_gesture();
        self.ghost.set(None);
        self.project.update(|project| project.selected = index);
    }

    /// Another project in place of this one, which Undo brings back.
    pub fn open(self, project: Project) {
        self.edit(&|current| *current = project.clone());
        self.opened.set_value(project);
        self.ghost.set(None);
        self.compared.set(None);
        self.overlaid.set(Vec::new());
        self.zoom.set(None);
    }

    pub fn can_travel(self, back: bool) -> bool {
        self.history.with(|history| history.can_go(back))
    }

    /// Undo, or redo.
    pub fn travel(self, back: bool) {
        if let Some(project) =
            self.history.try_update(|history| history.go(back, self.project.get_untracked())).flatten()
        {
            self.end_gesture();
            self.ghost.set(None);
            self.project.set(project);
        }
    }

    pub fn pruned(self, project: &Project) -> Project {
        self.opened.with_value(|opened| project.pruned(opened))
    }

    /// The project to save or pass on. With a fault in it there is none, and the user is told why.
    pub fn for_saving(self) -> Option<Project> {
        let project = self.pruned(&self.project.get_untracked());
        let checked = self.bench.get_untracked().and_then(|_| project.validated());
        checked.map_err(|problems| self.complain(format!("Correct this first. {problems}"))).ok()
    }

    pub fn complain(self, text: String) {
        self.notice.set(Some(Notice { text, is_fault: true, actions: Vec::new() }));
    }

    pub fn tell(self, text: String) {
        self.notice.set(Some(Notice { text, is_fault: false, actions: Vec::new() }));
    }
}
