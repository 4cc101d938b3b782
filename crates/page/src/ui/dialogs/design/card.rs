//! One proposed circuit.

use crate::ui::state::use_app;
use crate::ui::widgets::{Button, Drawing, Hint};
use crate::web::focus;
use filterfit::analysis::design::Proposal;
use filterfit::editing::design::adopt;
use filterfit::plot::schematic;
use filterfit::wording::{design, proposal};
use leptos::prelude::*;

/// In the second step of the inputs, which is the filter.
const SELECTED_SCHEMATIC: &str = ".inputs > .step:nth-of-type(2) .drawing";

#[component]
pub fn Card(proposal: Proposal, is_first: bool, is_stale: Memo<bool>) -> impl IntoView {
    let app = use_app();
    let title = design::merits(&proposal);
    let is_enough = !proposal.merits.is_empty();
    let circuit = proposal.analysis.evaluation.candidate.circuit.as_ref();
    let wiring = proposal.analysis.findings.wiring;
    let drawing = circuit.map(|circuit| view! { <Drawing svg=schematic(circuit, wiring) /> });
    let names = proposal.parts.as_ref().map(|names| view! { <Hint text=names.join(", ") /> });
    let figure = |(name, value): (&'static str, String)| view! { <dt>{name}</dt> <dd>{value}</dd> };
    let figures = proposal::figures(&proposal).into_iter().map(figure).collect_view();
    let cautions = design::cautions(&proposal).join(" ");
    let text = if is_enough { "Use this filter" } else { "Use it anyway" };
    let name = format!("{text}: {title}");
    let node = NodeRef::<leptos::html::Div>::new();
    let on_click = move || {
        let calculator = node.get_untracked().and_then(|card| card.closest("dialog").ok()??.parent_element());
        app.edit(|project| adopt(project, &proposal.filter));
        app.dialog.close();
        focus::reveal_soon(calculator, SELECTED_SCHEMATIC);
    };
    view! {
        <div node_ref=node class=if is_enough { "card stack" } else { "card stack short" }>
            <h3>{title}</h3>
            {drawing}
            {names}
            <dl>{figures}</dl>
            {(!cautions.is_empty()).then(|| view! { <p class="warning">{cautions}</p> })}
            <Button class=if is_enough && is_first { "primary" } else { "" } text name disabled=is_stale on_click />
        </div>
    }
}
