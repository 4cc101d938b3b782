//! The three arrangements of the results.

use super::advice::Advice;
use super::charts::{Plots, one_chart};
use super::compare::FilterTable;
use super::notes::Notes;
use super::verdict::{Headline, VerdictBox, VerdictLength};
use crate::ui::plots::{BarePlot, Figure, watch_size};
use crate::ui::state::{Tab, use_app};
use crate::ui::status::TaskBar;
use crate::ui::widgets::{Button, Keyed};
use filterfit::plot::Group;
use leptos::prelude::*;

/// Beside or above the inputs.
#[component]
pub fn ResultsPane() -> impl IntoView {
    let app = use_app();
    let results = app.results;
    let class = move || if results.is_stale() { "results stale" } else { "results" };
    view! {
        <section class=class aria-label="Verdict and plots">
            <VerdictBox length=VerdictLength::Full />
            <Tabs />
            <Show when=move || app.view.is_verdict_painted.get()>
                <div class="panel">
                    <Keyed by=move || app.view.tab.get() let:tab>
                        <Panel tab />
                    </Keyed>
                </div>
                <Notes />
            </Show>
            <div class="tasks">
                <TaskBar task=app.loading />
                <TaskBar task=app.exporting />
                <TaskBar task=results.receiving can_restart=true />
                <TaskBar task=results.fitting can_restart=true />
                <TaskBar task=results.sampling can_restart=true />
                <TaskBar task=app.comparer.task can_restart=true />
            </div>
        </section>
    }
}

#[component]
fn Tabs() -> impl IntoView {
    let app = use_app();
    let tabs = if app.is_workbench() {
        Group::ALL.into_iter().map(Tab::Plots).chain([Tab::Compare, Tab::Advice]).collect()
    } else {
        vec![Tab::Plots(Group::Margin), Tab::Plots(Group::Loss), Tab::Compare]
    };
    let open_tab = app.view.tab;
    let button = |tab: Tab| {
        let text = match tab {
            Tab::Plots(group) => group.label(),
            Tab::Compare => "Compare",
            Tab::Advice => "Advice",
        };
        view! { <Button class="tab" text pressed=move || open_tab.get() == tab on_click=move || open_tab.set(tab) /> }
    };
    view! {
        <div class="tabs" role="group" aria-label="Results">
            {tabs.into_iter().map(button).collect_view()}
        </div>
    }
}

#[component]
fn Panel(tab: Tab) -> impl IntoView {
    match tab {
        Tab::Plots(group) => view! { <Plots group /> }.into_any(),
        Tab::Compare => view! {
            <FilterTable />
            <Plots group=Group::Margin />
        }
        .into_any(),
        Tab::Advice => view! { <Advice /> }.into_any(),
    }
}

/// For an element that shows one chart and no inputs.
#[component]
pub fn SinglePlot(group: Group, index: usize) -> impl IntoView {
    view! {
        <div class="results alone">
            <VerdictBox length=VerdictLength::Brief />
            <Figure chart=one_chart(use_app(), group, index) />
            <Notes />
        </div>
    }
}

/// On a narrow screen the results scroll away, so this copy of the headline and one plot stays above the inputs.
#[component]
pub fn Strip() -> impl IntoView {
    let results = use_app().results;
    let node = NodeRef::new();
    let size = watch_size(node);
    // Where the style sheet hides it, it costs nothing.
    let is_displayed = move || size.get().width > 0.0;
    view! {
        <div class=move || if results.is_stale() { "strip stale" } else { "strip" } aria-hidden="true" node_ref=node>
            <Show when=is_displayed>
                <Headline />
                <BarePlot chart=one_chart(use_app(), Group::Margin, 0) />
            </Show>
        </div>
    }
}
