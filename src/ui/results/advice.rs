//! What to do about the verdict: where the trouble is, what to change, and what else bounds the filter.

use crate::analysis::{Analysis, Change, RemedySearch};
use crate::emc::checks::{CheckName, CheckResult};
use crate::ui::state::{AFTER_TYPING_MS, Results, Shared, Task, use_app};
use crate::ui::status::TaskBar;
use crate::ui::widgets::{Bullets, Button, Hint, Keyed, Table, TextTable};
use crate::wording::{advice, checks};
use leptos::prelude::*;

#[component]
pub fn Advice() -> impl IntoView {
    let shown = use_app().results.shown;
    let shown = move || shown.get();
    view! {
        <div class="advice stack">
            <h3>"Where the margin is lost"</h3>
            <Keyed by=shown let:shown>{shown.map(|shown| view! { <WhereMarginIsLost shown /> })}</Keyed>
            <h3>"Smallest change"</h3>
            <Remedy />
            <h3>"Tolerances"</h3>
            <Keyed by=shown let:shown>{shown.map(|shown| view! { <Tolerances shown /> })}</Keyed>
            <h3>"Checks"</h3>
            <Keyed by=shown let:shown>{shown.map(|shown| view! { <Checks shown /> })}</Keyed>
        </div>
    }
}

#[component]
fn WhereMarginIsLost(shown: Shared<Analysis>) -> impl IntoView {
    let items = advice::where_margin_is_lost(&shown.findings);
    if items.is_empty() {
        view! { <Hint text="There is no estimate to explain yet." /> }.into_any()
    } else {
        view! { <Bullets items /> }.into_any()
    }
}

#[derive(Clone, PartialEq)]
enum RemedyState {
    /// A search is running, or waits for a result to start from.
    Pending,
    NotACircuit,
    NotNeeded,
    Found(Shared<Change>),
    NoneFound,
}

fn wants_search(results: Results, shown: &Analysis) -> bool {
    !results.is_stale() && RemedySearch::is_wanted(shown)
}

fn state_before_search(results: Results) -> RemedyState {
    let Some(shown) = results.shown.get() else { return RemedyState::Pending };
    if !RemedySearch::applies_to(&shown.scenario.filter) {
        RemedyState::NotACircuit
    } else if !wants_search(results, &shown)
        && !results.is_stale()
        && !shown.findings.is_unfinished()
        && shown.findings.margins.is_some()
    {
        RemedyState::NotNeeded
    } else {
        RemedyState::Pending
    }
}

#[component]
fn Remedy() -> impl IntoView {
    let results = use_app().results;
    let task = Task::new("Searching for a change");
    let state = RwSignal::new(state_before_search(results));
    Effect::new(move || {
        task.again.track();
        task.stop();
        state.set(state_before_search(results));
        if let Some(shown) = results.shown.get()
            && wants_search(results, &shown)
        {
            let mut search = RemedySearch::new(&shown.scenario);
            task.start(AFTER_TYPING_MS, async move |run| {
                if run.finish(&mut search).await {
                    state.set(search.found.map(Shared::new).map_or(RemedyState::NoneFound, RemedyState::Found));
                }
            });
        }
    });
    view! {
        <Keyed by=move || state.get() let:state>
            <RemedyAnswer state />
        </Keyed>
        <TaskBar task can_restart=true />
    }
}

#[component]
fn RemedyAnswer(state: RemedyState) -> impl IntoView {
    match state {
        RemedyState::Pending => ().into_any(),
        RemedyState::NotACircuit => view! {
            <Hint text="For a filter entered as a circuit, this finds the smallest change of one part that passes." />
        }
        .into_any(),
        RemedyState::NotNeeded => {
            view! { <Hint text="No change of a part is needed for the margin that can be judged." /> }.into_any()
        }
        RemedyState::Found(change) => view! { <ProposedChange change /> }.into_any(),
        RemedyState::NoneFound => view! { <p>{advice::no_change_found()}</p> }.into_any(),
    }
}

#[component]
fn ProposedChange(change: Shared<Change>) -> impl IntoView {
    let app = use_app();
    let sentence = advice::change(&change);
    let apply = move || app.edit(|project| project.set_element(&change.element, change.value));
    view! {
        <div class="remedy">
            <p>{sentence}</p>
            <Button class="primary" text="Apply this change" on_click=apply />
        </div>
    }
}

#[component]
fn Tolerances(shown: Shared<Analysis>) -> impl IntoView {
    let Some(summary) = advice::tolerance_summary(&shown.findings) else {
        let text = if shown.findings.awaits_tolerances() {
            "Not sampled yet."
        } else {
            "Add a tolerance to any value, as in 220nF±20%, to see which matter most."
        };
        return view! { <Hint text /> }.into_any();
    };
    let headings = advice::TOLERANCE_HEADINGS.map(String::from).to_vec();
    let rows = advice::tolerance_rows(&shown.findings);
    view! {
        <p>{summary}</p>
        <TextTable name="Tolerances" headings rows />
    }
    .into_any()
}

#[component]
fn Checks(shown: Shared<Analysis>) -> impl IntoView {
    let found = &shown.findings.checks;
    let rows = CheckName::ALL.map(|name| {
        let class = match found.result(name) {
            CheckResult::Met => "good figure",
            CheckResult::NotMet => "bad figure",
            CheckResult::NotJudged => "figure",
        };
        view! {
            <tr>
                <td>{checks::name(name)}</td>
                <td><span class=class>{checks::result(found.result(name))}</span></td>
                <td>{checks::detail(found, name)}</td>
            </tr>
        }
    });
    view! {
        <div class="checks">
            <Table name="Checks">
                <thead>
                    <tr>
                        <th scope="col">"Check"</th>
                        <th scope="col">"Result"</th>
                        <th scope="col">"Detail"</th>
                    </tr>
                </thead>
                <tbody>{rows.into_iter().collect_view()}</tbody>
            </Table>
        </div>
    }
}
