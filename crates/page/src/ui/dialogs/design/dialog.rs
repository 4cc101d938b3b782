//! What binds a design, and the circuits that meet it. The search starts again at every change.

use super::card::Card;
use super::parts_list::{ListState, PartsListFields};
use crate::ui::dialogs::modal::Modal;
use crate::ui::forms::{Binding, KeyField, LimitChoice};
use crate::ui::state::{AFTER_TYPING_MS, App, Shared, Tab, Task, TaskStatus, use_app};
use crate::ui::status::TaskBar;
use crate::ui::widgets::{Bullets, Button, Fault, Fold, Hint, Keyed};
use crate::web::files;
use filterfit::analysis::design::{DEFAULT_LIST_STAGES, DesignJob, DesignOptions, Designs, Obstacle, PartSource};
use filterfit::editing::design::{adopt_all, binding_keys};
use filterfit::intake::PARTS;
use filterfit::wording::design;
use leptos::prelude::*;
use serde_json::Value;
use web_sys::DragEvent;

#[derive(Clone, Copy)]
struct Search {
    task: Task,
    /// The last that was found. It stays, dimmed, while the next search runs, so that the dialog does not jump.
    designs: RwSignal<Option<Shared<Designs>>>,
    fault: RwSignal<Option<String>>,
}

impl Search {
    fn keep_running(app: App, source: RwSignal<PartSource>, most_stages: RwSignal<usize>) -> Self {
        let search = Self { task: Task::new("Designing"), designs: RwSignal::new(None), fault: RwSignal::new(None) };
        Effect::new(move |earlier_run: Option<()>| {
            search.task.again.track();
            let source = source.get();
            let max_stages = (source == PartSource::PartsList).then(|| most_stages.get());
            let delay_ms = if earlier_run.is_some() { AFTER_TYPING_MS } else { 0 };
            search.start(app, DesignOptions { source, max_stages }, delay_ms);
        });
        search
    }

    fn start(self, app: App, options: DesignOptions, delay_ms: i32) {
        self.task.stop();
        self.fault.set(None);
        let (bench, project) = (app.results.finished_bench(), app.project());
        if options.source == PartSource::PartsList && project.get(PARTS).is_null() {
            return self.designs.set(None);
        }
        match bench.and_then(|bench| DesignJob::new(&project, &bench, options)) {
            Ok(mut job) => self.task.start(delay_ms, async move |run| {
                if run.finish(&mut job).await {
                    self.designs.set(job.designs.map(Shared::new));
                }
            }),
            Err(mut problems) => {
                // The dialog's own fields show theirs.
                for key in binding_keys(&project) {
                    problems.0.retain(|problem| problem.place.pointer().strip_prefix("/setup/") != Some(key.name));
                }
                self.designs.set(None);
                self.fault.set((!problems.0.is_empty()).then(|| format!("Correct this first. {problems}")));
            }
        }
    }

    fn status(self) -> TaskStatus {
        self.task.status.try_get().unwrap_or(TaskStatus::Idle)
    }
}

#[component]
pub fn DesignDialog(
    /// On a parts list that has just been read.
    notes: Vec<String>,
) -> impl IntoView {
    let app = use_app();
    let project = app.project();
    let has_list = !project.get(PARTS).is_null();
    let source = RwSignal::new(if has_list { PartSource::PartsList } else { PartSource::StandardValues });
    let most_stages = RwSignal::new(DEFAULT_LIST_STAGES);
    let list = ListState::new(notes, source);
    let search = Search::keep_running(app, source, most_stages);
    let is_running = Memo::new(move |_| matches!(search.status(), TaskStatus::Running { .. }));
    let uses_list = Memo::new(move |_| source.get() == PartSource::PartsList);
    let current = move || search.designs.try_get().flatten().filter(|_| search.status() != TaskStatus::Cancelled);

    let setup = Binding::new("/setup");
    let field = |key| view! { <KeyField parent=setup key with_slider=false /> };
    let fields = binding_keys(&project).into_iter().map(field).collect_view();
    let choice = move |text: &'static str, own: PartSource| {
        view! { <Button text pressed=move || source.get() == own on_click=move || source.set(own) /> }
    };
    let on_drop = move |event: DragEvent| {
        list.load(app, files::listed(event.data_transfer().and_then(|transfer| transfer.files())));
    };
    view! {
        <Modal title="Design a filter" holds_work=list.has_unread_cells()>
            <div class="designer stack" on:drop=on_drop>
                <div class="design-inputs">
                    <LimitChoice limit=setup.at("limit") />
                    {fields}
                    <div class="commands" role="group" aria-label="Parts to choose from">
                        {choice("Standard values", PartSource::StandardValues)}
                        {choice("My parts list", PartSource::PartsList)}
                    </div>
                </div>
                <Show when=move || uses_list.get()>
                    <PartsListFields list most_stages />
                </Show>
                <Fault message=search.fault />
                <div class="designs stack" aria-busy=move || (is_running.try_get() == Some(true)).to_string()>
                    <TaskBar task=search.task can_restart=true />
                    <Keyed by=current let:designs>
                        {designs.map(|designs| view! { <Found designs is_stale=is_running /> })}
                    </Keyed>
                </div>
                <Fold summary="How margin and size are worked out">
                    <Hint text=design::WHAT_THE_MARGIN_MEANS />
                    <Hint text=design::HOW_SIZE_IS_ESTIMATED />
                </Fold>
            </div>
        </Modal>
    }
}

#[component]
fn Found(designs: Shared<Designs>, is_stale: Memo<bool>) -> impl IntoView {
    let app = use_app();
    let caveats: Vec<String> = designs.caveats.iter().map(design::caveat).collect();
    let shown = designs.proposals.iter().chain(designs.obstacle.as_ref().and_then(Obstacle::closest));
    let cards = shown.enumerate().map(|(index, proposal)| {
        view! { <Card proposal=proposal.clone() is_first=index == 0 is_stale /> }
    });
    let filters: Vec<Value> = designs.proposals.iter().map(|proposal| proposal.filter.clone()).collect();
    let has_several = filters.len() > 1;
    let add_all = move || {
        app.edit(|project| adopt_all(project, &filters));
        app.view.tab.set(Tab::Compare);
        app.dialog.close();
    };
    view! {
        {designs.obstacle.as_ref().map(obstacle)}
        {(!caveats.is_empty()).then(|| view! { <p class="warning">{caveats.join(" ")}</p> })}
        <div class="cards">{cards.collect_view()}</div>
        {has_several.then(|| view! { <Button text="Add all, and compare them" disabled=is_stale on_click=add_all /> })}
    }
}

fn obstacle(obstacle: &Obstacle) -> AnyView {
    let items = design::reliefs(obstacle);
    let reliefs = (!items.is_empty()).then(|| view! { <p>"One of these would have to give:"</p> <Bullets items /> });
    view! {
        <div class="obstacle" role="alert">
            <p><strong>{design::obstacle(obstacle)}</strong></p>
            {reliefs}
        </div>
    }
    .into_any()
}
