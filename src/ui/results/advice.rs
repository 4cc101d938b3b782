//! What to do about the verdict: where the trouble is, what to change, and what else bounds the filter.

use crate::analysis::{Change, Evaluation, Outcome, RemedySearch, checks};
use crate::emc::Filter;
use crate::network::Mode;
use crate::ui::state::{AFTER_TYPING_MS, Results, Shared, Task, use_app};
use crate::ui::status::TaskBar;
use crate::ui::widgets::{Bullets, Button, Hint, Keyed, Table, TextTable};
use crate::units::{db, hertz, si, tenths};
use leptos::prelude::*;

#[component]
pub fn Advice() -> impl IntoView {
    let shown = use_app().results.shown;
    let shown = move || shown.get();
    view! {
        <div class="advice stack">
            <h3>"Where the margin is lost"</h3>
            <Keyed by=shown let:shown>{shown.map(|shown| view! { <Findings shown /> })}</Keyed>
            <h3>"Smallest change"</h3>
            <Remedy />
            <h3>"Tolerances"</h3>
            <Keyed by=shown let:shown>{shown.map(|shown| view! { <Tolerances shown /> })}</Keyed>
            <h3>"Checks"</h3>
            <Keyed by=shown let:shown>{shown.map(|shown| view! { <Checks shown /> })}</Keyed>
        </div>
    }
}

fn findings(shown: &Evaluation) -> Vec<String> {
    let [deciding, _] = shown.governing_margins();
    let needed = shown.bench.equipment.setup.design_margin_db - deciding.db;
    let mut findings = Vec::new();
    if let Some((mode, _)) = shown.dominant().filter(|_| needed > 0.0 && needed.is_finite()) {
        let verb = if shown.margin.db.is_nan() { "may be" } else { "is" };
        // The required loss leaves half of the limit to each mode.
        let fails_alone = shown.shortfall(mode.other()).is_some_and(|shortfall| shortfall.db > db(2.0));
        let modes = if fails_alone { format!("both modes, {} first", mode.label()) } else { mode.label().into() };
        findings.push(format!(
            "Work on {modes}: {} dB more {verb} needed at {}, on the sum of the modes.",
            tenths(needed),
            hertz(deciding.hz)
        ));
    }
    for mode in Mode::BOTH {
        findings.extend(shown.shortfall(mode).map(|shortfall| {
            let state = if shortfall.db > 0.0 { "short of" } else { "above" };
            format!(
                "{} is {} dB {state} its required loss at {}, its tightest point.",
                mode.label(),
                tenths(shortfall.db.abs()),
                hertz(shortfall.hz)
            )
        }));
    }
    if let Some(added) = shown.conversion_db().filter(|&added| added >= 0.05) {
        findings.push(format!(
            "Mode conversion adds {} dB where the margin is least; the Margin tab shows it elsewhere.",
            tenths(added)
        ));
    }
    let resonances = shown.resonances();
    findings.extend(resonances.iter().take(8).map(|resonance| {
        format!(
            "{}: converter and filter resonate at {}, which takes {} dB off the loss there.",
            resonance.mode.label(),
            si(resonance.hz, "Hz"),
            tenths(resonance.depth_db)
        )
    }));
    for mode in Mode::BOTH {
        let spans: Vec<String> = shown.below_cispr17(mode).iter().take(4).map(ToString::to_string).collect();
        if !spans.is_empty() {
            findings.push(format!(
                "{}: the real loss is below both of CISPR 17’s “worst case” curves over {}.",
                mode.label(),
                spans.join(", ")
            ));
        }
    }
    findings
        .extend(shown.next_measurement().map(|measurement| format!("To narrow the band most, measure {measurement}.")));
    findings
}

#[component]
fn Findings(shown: Shared<Evaluation>) -> impl IntoView {
    let items = findings(&shown);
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

fn is_circuit(shown: &Evaluation) -> bool {
    matches!(shown.candidate.filter, Filter::Circuit { .. })
}

fn wants_search(results: Results, shown: &Evaluation) -> bool {
    let [_, lowest] = shown.governing_margins();
    let is_short = lowest.db < shown.bench.equipment.setup.design_margin_db;
    !shown.awaits_study() && !results.is_stale() && is_short && is_circuit(shown)
}

fn state_before_search(results: Results) -> RemedyState {
    let Some(shown) = results.shown.get() else { return RemedyState::Pending };
    if !is_circuit(&shown) {
        RemedyState::NotACircuit
    } else if !wants_search(results, &shown) && !shown.awaits_study() && shown.outcome() <= Outcome::ProbablyPasses {
        RemedyState::NotNeeded
    } else {
        RemedyState::Pending
    }
}

#[component]
fn Remedy() -> impl IntoView {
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
            let mut search = RemedySearch::new(&app.project(), &shown.bench);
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
        RemedyState::NotNeeded => view! { <Hint text="None is needed." /> }.into_any(),
        RemedyState::Found(change) => view! { <ProposedChange change /> }.into_any(),
        RemedyState::NoneFound => view! {
            <p>
                "No E12 value of any one part, within a factor of 100, meets the design margin and the leakage \
                 budget. Add a stage, or damp the resonance."
            </p>
        }
        .into_any(),
    }
}

#[component]
fn ProposedChange(change: Shared<Change>) -> impl IntoView {
    let app = use_app();
    let mut sentence = format!(
        "Change {}. Analysed again with its parasitics unchanged, the lowest margin is {} dB.",
        change.description,
        tenths(change.margin_db)
    );
    if !change.unmet.is_empty() {
        sentence += &format!(" These checks are then not met: {}.", change.unmet.join(", "));
    }
    let apply = move || app.edit(|project| project.set(&change.path, change.text.as_str().into()));
    view! {
        <div class="remedy">
            <p>{sentence}</p>
            <Button class="primary" text="Apply this change" on_click=apply />
        </div>
    }
}

#[component]
fn Tolerances(shown: Shared<Evaluation>) -> impl IntoView {
    let Some(spread) = &shown.spread else {
        let text = if shown.awaits_study() {
            "Not sampled yet."
        } else {
            "Add a tolerance to any value, as in 220nF±20%, to see which matter most."
        };
        return view! { <Hint text /> }.into_any();
    };
    let summary = format!(
        "The lowest margin in {} trials is {} dB, at {}.",
        spread.trials,
        tenths(shown.margin_low.db),
        hertz(shown.margin_low.hz)
    );
    let headings = vec!["Value".into(), "Margin it alone can cost (dB)".into()];
    let rows = spread.ranking.iter().map(|(name, cost)| vec![name.clone(), tenths(*cost)]).collect();
    view! {
        <p>{summary}</p>
        <TextTable name="Tolerances" headings rows />
    }
    .into_any()
}

#[component]
fn Checks(shown: Shared<Evaluation>) -> impl IntoView {
    let rows = checks::all(&shown.bench.equipment, &shown.candidate).into_iter().map(|check| {
        let class = match check.is_met {
            Some(true) => "good figure",
            Some(false) => "bad figure",
            None => "figure",
        };
        let status = check.status();
        view! {
            <tr>
                <td>{check.name}</td>
                <td><span class=class>{status}</span></td>
                <td>{check.text}</td>
            </tr>
        }
    });
    view! {
        <Table name="Checks">
            <thead>
                <tr>
                    <th scope="col">"Check"</th>
                    <th scope="col">"Result"</th>
                    <th scope="col">"Detail"</th>
                </tr>
            </thead>
            <tbody>{rows.collect_view()}</tbody>
        </Table>
    }
}
