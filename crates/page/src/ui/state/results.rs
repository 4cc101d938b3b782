//! What the analysis makes of the document, for the selected filter.

use super::document::Document;
use super::shared::Shared;
use super::task::{AFTER_TYPING_MS, Task};
use filterfit::analysis::{Analysis, AnalysisJob, Bench, CaptureJob, Evaluation, FitJob, LikelyRangeJob, Scenario};
use filterfit::emc::{Circuit, Limit};
use filterfit::network::{Mode, Series};
use filterfit::plot::Scene;
use filterfit::project::{Project, conductors_of, read_equipment, read_filter};
use filterfit::spec::{EquipmentSpec, FilterSpec, Problem, Problems};
use leptos::prelude::*;
use std::sync::Arc;

/// An analysis with its likely range settled, and then with its tolerances sampled too.
#[derive(Clone)]
struct Sampled {
    nominal: Shared<Analysis>,
    refined: Shared<Analysis>,
}

#[derive(Clone, PartialEq)]
enum BenchState {
    Ready(Shared<Bench>),
    Faulty(Problems),
    /// A capture is going through the receiver.
    AwaitsCapture(Shared<EquipmentSpec>),
}

impl BenchState {
    fn of(equipment: Result<Shared<EquipmentSpec>, Problems>) -> Self {
        let built = equipment.and_then(|spec| match CaptureJob::of(&spec) {
            Some(_) => Ok(spec.check().map(|()| Self::AwaitsCapture(spec))?),
            None => Ok(Self::Ready(Shared(Bench::nominal(spec.0)?))),
        });
        built.unwrap_or_else(Self::Faulty)
    }
}

#[derive(Clone, PartialEq)]
enum Nominal {
    Ready(Shared<Analysis>),
    Faulty(Vec<Problem>),
    /// The filter's circuit is being fitted to its curves.
    AwaitsFit(Shared<FilterSpec>),
    AwaitsCapture,
}

#[derive(Clone, Copy)]
pub struct Results {
    bench: Memo<BenchState>,
    /// In the converter, the set-up and the selected filter.
    pub problems: Memo<Vec<Problem>>,
    /// The project as it was when it last had none of those.
    pub last_valid: Memo<Project>,
    /// The selected filter's last good result.
    pub shown: Memo<Option<Shared<Analysis>>>,
    pub sampling: Task,
    pub fitting: Task,
    pub receiving: Task,
    awaits_fit: Memo<bool>,
    awaits_capture: Memo<bool>,
}

fn has_same_equipment(a: &Project, b: &Project) -> bool {
    Arc::ptr_eq(&a.head, &b.head) && Arc::ptr_eq(&a.files, &b.files)
}

fn has_same_selected_filter(a: &Project, b: &Project) -> bool {
    let filter = |project: &Project| project.filters.get(project.selected).map(Arc::as_ptr);
    a.selected == b.selected
        && filter(a) == filter(b)
        && Arc::ptr_eq(&a.files, &b.files)
        && conductors_of(a) == conductors_of(b)
}

/// With `may_wait`, a fit is left to run in slices.
fn analyse(bench: BenchState, project: &Project, may_wait: bool) -> Nominal {
    use BenchState::*;
    match (bench, read_filter(project, project.selected)) {
        (Faulty(Problems(of_bench)), Err(Problems(of_filter))) => Nominal::Faulty([of_bench, of_filter].concat()),
        (Faulty(Problems(problems)), Ok(_)) | (_, Err(Problems(problems))) => Nominal::Faulty(problems),
        (AwaitsCapture(_), Ok(_)) => Nominal::AwaitsCapture,
        (Ready(_), Ok(filter)) if may_wait && FitJob::of(&filter).is_some() => Nominal::AwaitsFit(Shared(filter)),
        (Ready(bench), Ok(filter)) => {
            Nominal::Ready(Shared(Analysis::nominal(Scenario { bench: bench.0.clone(), filter }, bench.grid())))
        }
    }
}

/// An edit such as a new price changes no curve.
fn looks_different(before: &Evaluation, after: &Evaluation) -> bool {
    let loss_sum = |evaluation: &Evaluation, mode: Mode| -> f64 {
        evaluation.curves()[mode].loss.iter().filter(|loss| loss.is_finite()).sum()
    };
    before.deciding() != after.deciding()
        || Mode::BOTH.into_iter().any(|mode| loss_sum(before, mode) != loss_sum(after, mode))
}

impl Results {
    pub(super) fn new(document: Document) -> Self {
        let equipment = document.watching(has_same_equipment);
        let selection = document.watching(has_same_selected_filter);
        let spec = Memo::new(move |_| equipment.with(|project| read_equipment(project).map(Shared)));
        let capture_has_ended = Trigger::new();
        let bench = Memo::new(move |_| {
            capture_has_ended.track();
            BenchState::of(spec.get())
        });
        let awaits_capture = Memo::new(move |_| matches!(bench.get(), BenchState::AwaitsCapture(_)));
        let receiving = Task::new("Running the receiver");
        keep_receiving(receiving, bench, capture_has_ended);
        let fit_has_ended = Trigger::new();
        let nominal = Memo::new(move |earlier: Option<&Nominal>| {
            fit_has_ended.track();
            // A calculator opens with a result.
            analyse(bench.get(), &selection.get(), earlier.is_some())
        });
        let problems =
            Memo::new(move |_| if let Nominal::Faulty(problems) = nominal.get() { problems } else { Vec::new() });
        let awaits_fit = Memo::new(move |_| matches!(nominal.get(), Nominal::AwaitsFit(_)));
        let fitting = Task::new("Fitting the circuit");
        keep_fitting(fitting, nominal, fit_has_ended);
        let last_valid = Memo::new(move |kept: Option<&Project>| {
            let current = document.project.get();
            match kept {
                Some(kept) if !problems.with(Vec::is_empty) => kept.clone(),
                _ => current,
            }
        });

        let sampling = Task::new("Working out the range");
        let sampled = keep_sampling(sampling, nominal);
        let shown_for = StoredValue::new(document.as_opened());
        let shown = Memo::new(move |kept: Option<&Option<Shared<Analysis>>>| {
            let nominal = nominal.get();
            // Another project's result would be worse than none.
            let is_same_project = shown_for.get_value() == document.as_opened();
            shown_for.set_value(document.as_opened());
            let Nominal::Ready(nominal) = nominal else { return kept.cloned().flatten().filter(|_| is_same_project) };
            match sampled.get() {
                Some(sampled) if sampled.nominal == nominal => Some(sampled.refined),
                _ => Some(nominal),
            }
        });
        Self { bench, problems, last_valid, shown, sampling, fitting, receiving, awaits_fit, awaits_capture }
    }

    /// `None` while the converter or the set-up has a fault, or a capture is going through the receiver.
    pub fn bench(self) -> Option<Shared<Bench>> {
        if let BenchState::Ready(bench) = self.bench.get() { Some(bench) } else { None }
    }

    /// For work that cannot wait: a capture that is under way is finished first.
    pub fn finished_bench(self) -> Result<Arc<Bench>, Problems> {
        match self.bench.get() {
            BenchState::Ready(bench) => Ok(bench.0),
            BenchState::Faulty(problems) => Err(problems),
            BenchState::AwaitsCapture(spec) => Bench::nominal(spec.0),
        }
    }

    /// Whether a fault, or work that is under way, keeps `shown` from following the document.
    pub fn is_stale(self) -> bool {
        self.has_problems() || self.is_fitting() || self.is_receiving()
    }

    pub fn has_problems(self) -> bool {
        !self.problems.with(Vec::is_empty)
    }

    pub fn is_fitting(self) -> bool {
        self.awaits_fit.get()
    }

    pub fn is_receiving(self) -> bool {
        self.awaits_capture.get()
    }

    /// For an export, which cannot use a result from before the last edit: work that is under way is finished first.
    pub fn up_to_date(self) -> Option<Arc<Analysis>> {
        if !self.awaits_fit.get_untracked() && !self.awaits_capture.get_untracked() {
            return self.shown.get_untracked().map(|shown| shown.0);
        }
        let (project, bench) = (self.last_valid.get_untracked(), untrack(|| self.finished_bench()).ok()?);
        Analysis::of_filter(&project, &bench, project.selected, bench.grid()).ok()
    }

    /// Whether the shown filter is built of parts, wholly or in one member.
    pub fn shows_parts(self) -> bool {
        self.shown.get().is_some_and(|shown| shown.scenario.filter.description.has_own_stage())
    }

    /// The limit that the shown result is held against.
    pub fn shown_limit(self) -> Option<Limit> {
        Some(self.shown.get()?.scenario.bench.equipment.setup.limit.clone())
    }

    /// Where the document's limit is published; nothing while the converter or the set-up has a fault.
    pub fn limit_source(self) -> String {
        self.bench().map(|bench| bench.equipment.setup.limit.source.clone()).unwrap_or_default()
    }

    pub fn shown_circuit(self) -> Option<Arc<Circuit>> {
        self.shown.get()?.evaluation.candidate.circuit.clone()
    }

    /// The margin that the selected filter would have after a change to it.
    pub fn margin_after(self, change: impl FnOnce(&mut Project)) -> Option<f64> {
        let mut project = self.last_valid.get();
        change(&mut project);
        let bench = self.bench()?;
        let analysis = Analysis::of_filter(&project, &bench.0, project.selected, Series::default()).ok()?;
        let margin_db = analysis.findings.margins?.deciding().db;
        margin_db.is_finite().then_some(margin_db)
    }

    /// Those of `filters` that are not the selected one, on the bench of the result that is shown.
    pub fn overlays(self, filters: &[usize]) -> Vec<Shared<Evaluation>> {
        if filters.is_empty() {
            return Vec::new();
        }
        let Some(shown) = self.shown.get() else { return Vec::new() };
        let project = self.last_valid.get();
        let mut overlays = Vec::new();
        for &index in filters {
            if index != project.selected
                && index < project.filters.len()
                && let Ok(filter) = read_filter(&project, index)
            {
                let nominal = Evaluation::new(&shown.scenario.bench, filter.nominal(), shown.evaluation.grid.clone());
                overlays.push(Shared::new(nominal.with_likely_range()));
            }
        }
        overlays
    }

    /// All that the charts are drawn from.
    pub fn scene(self, ghost: Option<Shared<Analysis>>, overlays: Vec<Shared<Evaluation>>) -> Option<Scene> {
        let shown = self.shown.get()?;
        Some(Scene {
            ghost: ghost
                .filter(|ghost| looks_different(&ghost.evaluation, &shown.evaluation))
                .map(|ghost| ghost.evaluation.clone()),
            overlays: overlays.into_iter().map(|overlay| overlay.0).collect(),
            evaluation: shown.evaluation.clone(),
        })
    }
}

fn keep_receiving(task: Task, bench: Memo<BenchState>, has_ended: Trigger) {
    Effect::new(move || {
        task.again.track();
        task.stop();
        let BenchState::AwaitsCapture(spec) = bench.get() else { return };
        task.start(AFTER_TYPING_MS, async move |run| {
            if let Some(mut job) = CaptureJob::of(&spec)
                && !run.finish(&mut job).await
            {
                return;
            }
            has_ended.notify();
        });
    });
}

fn keep_fitting(task: Task, nominal: Memo<Nominal>, has_ended: Trigger) {
    Effect::new(move || {
        task.again.track();
        task.stop();
        let Nominal::AwaitsFit(filter) = nominal.get() else { return };
        task.start(AFTER_TYPING_MS, async move |run| {
            if let Some(mut job) = FitJob::of(&filter)
                && !run.finish(&mut job).await
            {
                return;
            }
            has_ended.notify();
        });
    });
}

fn keep_sampling(task: Task, nominal: Memo<Nominal>) -> RwSignal<Option<Sampled>> {
    let sampled = RwSignal::new(None);
    Effect::new(move || {
        task.again.track();
        task.stop();
        let Nominal::Ready(nominal) = nominal.get() else { return };
        if !nominal.findings.is_unfinished() {
            return;
        }
        task.start(AFTER_TYPING_MS, async move |run| {
            let mut likely_range = LikelyRangeJob::new(&nominal.0);
            if !run.finish(&mut likely_range).await {
                return;
            }
            let settled = likely_range.analysis();
            sampled.set(Some(Sampled { nominal: nominal.clone(), refined: Shared(settled.clone()) }));
            let mut job = AnalysisJob::new(&settled);
            if settled.findings.is_unfinished() && run.finish(&mut job).await {
                sampled.set(Some(Sampled { nominal, refined: Shared(job.analysis()) }));
            }
        });
    });
    sampled
}
