//! The way out of a verdict that is not a pass: the smallest change, or the designer.

use crate::ui::state::{AFTER_TYPING_MS, Dialog, Results, Shared, Task, use_app};
use crate::ui::status::TaskBar;
use crate::ui::widgets::{Button, Hint, Keyed, ToggleButton};
use filterfit::analysis::{Analysis, Change, RemedySearch};
use filterfit::editing::converter::is_on_dc;
use filterfit::editing::design::WayOut;
use filterfit::wording::advice;
use leptos::prelude::*;

#[derive(Clone, Copy)]
pub struct Fix {
    way_out: Memo<Option<WayOut>>,
    is_asked: RwSignal<bool>,
}

impl Fix {
    /// A vendor's filters are not the reader's to change, so only the workbench has one.
    pub fn new() -> Self {
        let app = use_app();
        let way_out = Memo::new(move |_| {
            let shown = app.results.shown.get().filter(|_| app.is_workbench() && !app.results.is_stale())?;
            WayOut::of(&shown)
        });
        let is_asked = app.view.is_fix_asked;
        // The next failure starts with the button again.
        Effect::new(move || {
            if way_out.get() != Some(WayOut::SmallestChange) {
                is_asked.set(false);
            }
        });
        Self { way_out, is_asked }
    }
}

#[component]
pub fn DesignButton(text: &'static str, #[prop(optional)] class: &'static str) -> impl IntoView {
    let dialog = use_app().dialog;
    view! { <Button text class on_click=move || dialog.open(Dialog::Design { notes: Vec::new() }) /> }
}

#[component]
pub fn FixButton(fix: Fix) -> impl IntoView {
    let button = move |way_out| match way_out {
        None => ().into_any(),
        Some(WayOut::FirstFilter) => view! { <DesignButton class="primary" text="Design a filter" /> }.into_any(),
        Some(WayOut::AnotherFilter) => view! { <DesignButton text="Fix it" /> }.into_any(),
        Some(WayOut::SmallestChange) => view! { <ToggleButton is_on=fix.is_asked text="Fix it" /> }.into_any(),
    };
    view! { <Keyed by=move || fix.way_out.try_get().flatten() children=button /> }
}

#[component]
pub fn FixAnswer(fix: Fix) -> impl IntoView {
    let is_shown = Memo::new(move |_| fix.is_asked.get() && fix.way_out.get() == Some(WayOut::SmallestChange));
    view! {
        <Show when=move || is_shown.get()>
            <div class="aside"><Remedy /></div>
        </Show>
    }
}

#[derive(Clone, PartialEq)]
enum RemedyState {
    /// A search is running, or waits for a result to start from.
    Pending,
    NoFilter,
    NotNeeded,
    /// The margin is met.
    BreaksACheck,
    Found(Shared<Change>),
    NoneFound,
}

fn wants_search(results: Results, shown: &Analysis) -> bool {
    !results.is_stale() && RemedySearch::is_wanted(shown)
}

fn state_before_search(results: Results) -> RemedyState {
    let Some(shown) = results.shown.get() else { return RemedyState::Pending };
    if !RemedySearch::applies_to(&shown) {
        RemedyState::NoFilter
    } else if !wants_search(results, &shown)
        && !results.is_stale()
        && !shown.findings.is_unfinished()
        && shown.findings.margins.is_some()
    {
        if shown.findings.checks.objections().is_empty() { RemedyState::NotNeeded } else { RemedyState::BreaksACheck }
    } else {
        RemedyState::Pending
    }
}

#[component]
pub fn Remedy() -> impl IntoView {
    let app = use_app();
    let results = app.results;
    let task = Task::new("Searching for a change");
    let state = RwSignal::new(state_before_search(results));
    Effect::new(move || {
        task.again.track();
        task.stop();
        state.set(state_before_search(results));
        if let Some(shown) = results.shown.get()
            && wants_search(results, &shown)
        {
            let mut search = RemedySearch::new(&app.project(), &shown);
            task.start(AFTER_TYPING_MS, async move |run| {
                if run.finish(&mut search).await {
                    state.set(search.found.map(Shared::new).map_or(RemedyState::NoneFound, RemedyState::Found));
                }
            });
        }
    });
    let awaits_range = Memo::new(move |_| results.shown.get().is_some_and(|shown| shown.findings.is_unfinished()));
    view! {
        <Keyed by=move || state.get() let:state>
            <RemedyAnswer state />
        </Keyed>
        <Show when=move || awaits_range.get()>
            <Hint text="The search starts once the range has been worked out." />
        </Show>
        <TaskBar task can_restart=true />
    }
}

#[component]
fn RemedyAnswer(state: RemedyState) -> impl IntoView {
    let app = use_app();
    let (sentence, change) = match state {
        RemedyState::Pending => return ().into_any(),
        RemedyState::NotNeeded => {
            return view! { <Hint text="No change of a part is needed for the margin that can be judged." /> }
                .into_any();
        }
        RemedyState::BreaksACheck => {
            ("A check below is not met. The designer looks for a filter that meets them all.".into(), None)
        }
        RemedyState::NoFilter => ("There is no filter to change yet.".into(), None),
        RemedyState::NoneFound => (advice::no_change_found(is_on_dc(&app.project())), None),
        RemedyState::Found(change) => (advice::change(&change), Some(change)),
    };
    let is_cure = change.as_ref().is_some_and(|change| !change.is_half_measure && !change.is_unsure);
    let (for_change, for_designer) = if is_cure { ("primary", "link") } else { ("", "primary") };
    let apply = change.map(|change| {
        view! { <Button class=for_change text="Apply this change" on_click=move || app.edit(|project| change.apply(project)) /> }
    });
    view! {
        <div class="remedy">
            <p>{sentence}</p>
            {apply}
            <DesignButton class=for_designer text="Design a new filter" />
        </div>
    }
    .into_any()
}
