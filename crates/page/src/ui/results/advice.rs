//! What to do about the verdict: where the trouble is, what to change, and what else bounds the filter.

use super::remedy::Remedy;
use crate::ui::state::{Shared, use_app};
use crate::ui::widgets::{Bullets, Hint, Keyed, Table, TextTable};
use filterfit::analysis::Analysis;
use filterfit::emc::checks::CheckResult;
use filterfit::wording::{advice, checks};
use leptos::prelude::*;

#[component]
pub fn Advice() -> impl IntoView {
    let shown = use_app().results.shown;
    let shown = move || shown.get();
    let is_fix_asked = use_app().view.is_fix_asked;
    view! {
        <div class="advice stack">
            <h3>"Where the margin is lost"</h3>
            <Keyed by=shown let:shown>{shown.map(|shown| view! { <WhereMarginIsLost shown /> })}</Keyed>
            <Show when=move || !is_fix_asked.get()>
                <h3>"Smallest change"</h3>
                <Remedy />
            </Show>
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
    let rows = found.listed().into_iter().map(|name| {
        let class = match found.result(name) {
            CheckResult::Met => "good figure",
            CheckResult::NotMet => "bad figure",
            CheckResult::NotJudged => "figure",
        };
        view! {
            <tr>
                <td>{checks::name(found, name)}</td>
                <td><span class=class>{checks::result(found.result(name))}</span></td>
                <td>{checks::detail(found, name)}</td>
            </tr>
        }
    });
    let rows = rows.collect_view();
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
