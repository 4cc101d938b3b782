//! The likely range under the verdict, with the worst case and the way to narrow it each one click away.

use super::remedy::{Fix, FixAnswer, FixButton};
use crate::ui::state::{Shared, use_app};
use crate::ui::widgets::{Bullets, Button, Keyed, ToggleButton};
use filterfit::analysis::{Analysis, NextStep};
use filterfit::editing::experiment::{needs_a_place, prepare_scan};
use filterfit::plot::RangeBar;
use filterfit::wording::likely::RangeSummary;
use filterfit::wording::next_step;
use leptos::prelude::*;

#[component]
pub fn LikelyRange(
    #[prop(into)] range: Signal<Option<RangeSummary>>,
    #[prop(into)] worst_case: Signal<Vec<String>>,
) -> impl IntoView {
    let app = use_app();
    let (shows_worst_case, shows_next_step) = (RwSignal::new(false), RwSignal::new(false));
    let fix = Fix::new();
    let current = move || range.try_get().flatten();
    let has_range = Memo::new(move |_| current().is_some());
    let can_be_narrowed =
        Memo::new(move |_| app.is_workbench() && current().is_some_and(|range| range.can_be_narrowed));
    let percent = move |part: fn(RangeBar) -> f64| {
        move || format!("{:.1}%", current().map_or(0.0, |range| part(RangeBar::new(range.db))))
    };
    let details = move || if shows_worst_case.get() { worst_case.try_get().unwrap_or_default() } else { Vec::new() };
    let analysis_to_narrow = move || {
        let is_wanted = shows_next_step.get() && can_be_narrowed.get();
        app.results.shown.get().filter(|shown| is_wanted && !shown.findings.awaits_likely_range)
    };
    view! {
        <Show when=move || has_range.get() fallback=move || view! { <div class="way-out"><FixButton fix /></div> }>
            <div class="likely">
                <span class="range-bar" aria-hidden="true">
                    <span class="over" style:width=percent(|bar| bar.limit)></span>
                    <span class="span" style:left=percent(|bar| bar.low) style:width=percent(|bar| bar.high - bar.low)></span>
                    <span class="middle" style:left=percent(|bar| bar.middle)></span>
                    <span class="zero" style:left=percent(|bar| bar.limit)>"limit"</span>
                </span>
                <span class="range-text">{move || current().map(|range| range.text).unwrap_or_default()}</span>
                <FixButton fix />
                <Show when=move || can_be_narrowed.get()>
                    <ToggleButton is_on=shows_next_step text="Narrow it down" />
                </Show>
                <ToggleButton is_on=shows_worst_case class="link" text="Worst case" />
            </div>
            <Keyed by=details let:items>
                {(!items.is_empty()).then(|| view! { <div class="aside"><Bullets items /></div> })}
            </Keyed>
            <Keyed by=analysis_to_narrow let:analysis>
                {analysis.map(|analysis| view! { <NextExperiment analysis is_shown=shows_next_step /> })}
            </Keyed>
        </Show>
        <FixAnswer fix />
    }
}

#[component]
fn NextExperiment(analysis: Shared<Analysis>, is_shown: RwSignal<bool>) -> impl IntoView {
    let app = use_app();
    let step = NextStep::of(&analysis.evaluation);
    let items = step.as_ref().map_or_else(|| vec![next_step::NOTHING_HELPS.into()], next_step::sentences);
    let scan = step.map(|step| step.suggestion.experiment).filter(needs_a_place);
    let button = scan.map(|experiment| {
        let prepare = move || {
            app.edit(|project| prepare_scan(project, &experiment));
            is_shown.set(false);
        };
        view! { <Button class="primary" text="Prepare that scan" on_click=prepare /> }
    });
    view! {
        <div class="aside">
            <Bullets items />
            {button}
        </div>
    }
}
