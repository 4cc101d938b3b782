//! The verdict, and the tabs behind it.

mod advice;
mod compare;
mod cursor;
mod plot;
mod verdict;

pub use compare::product_link;
pub use plot::bare_plot;

use super::Layout;
use super::state::{App, Shared, Tab};
use super::widgets::{Button, bullets, div, fold, heading, hint, keyed, live, live_text, nothing, when};
use crate::analysis::Evaluation;
use crate::network::Mode;
use crate::plot::{Chart, Group, Scene};
use leptos::prelude::*;

/// The filters chosen in the table, on the bench of the one that is shown.
fn overlays(app: App) -> Memo<Vec<Shared<Evaluation>>> {
    Memo::new(move |_| {
        let chosen = app.overlaid.get();
        let Some(shown) = (!chosen.is_empty()).then(|| app.shown.get()).flatten() else { return Vec::new() };
        let project = app.last_valid.get();
        let others = chosen.into_iter().filter(|&index| index != project.selected && index < project.filters.len());
        others
            .filter_map(|index| {
                Some(Shared::new(Evaluation::new(
                    &shown.bench,
                    project.candidate(index, &[]).ok()?,
                    shown.grid.clone(),
                )))
            })
            .collect()
    })
}

/// An edit such as a new price changes no curve, and leaves no ghost.
fn differs(before: &Evaluation, after: &Evaluation) -> bool {
    let bits = |each: &Evaluation| {
        Mode::BOTH.map(|mode| each.curves()[mode].loss.iter().filter(|loss| loss.is_finite()).sum::<f64>().to_bits())
    };
    before.deciding().db.to_bits() != after.deciding().db.to_bits() || bits(before) != bits(after)
}

fn charts(app: App, group: Group) -> Memo<Vec<Shared<Chart>>> {
    let overlays = overlays(app);
    Memo::new(move |_| {
        let Some(shown) = app.shown.get() else { return Vec::new() };
        let ghost = app.ghost.get().filter(|ghost| differs(ghost, &shown)).map(|ghost| ghost.0);
        let scene =
            Scene { evaluation: shown.0, ghost, overlays: overlays.get().into_iter().map(|other| other.0).collect() };
        scene.charts(group).into_iter().map(Shared::new).collect()
    })
}

fn chart_at(charts: Memo<Vec<Shared<Chart>>>, index: usize) -> Memo<Option<Shared<Chart>>> {
    Memo::new(move |_| charts.with(|charts| charts.get(index).cloned()))
}

fn plots(app: App, group: Group) -> AnyView {
    let charts = charts(app, group);
    let figures = keyed(
        move || charts.with(Vec::len),
        move |count| div("plots", (0..count).map(|index| plot::figure(app, chart_at(charts, index))).collect()),
    );
    vec![figures, hint(&format!("{} Drag across a plot to zoom.", group.caption()))].into_any()
}

fn tabs(app: App) -> AnyView {
    let groups = if app.layout == Layout::Workbench { &Group::ALL[..] } else { &Group::ALL[..2] };
    let named = groups.iter().map(|&group| (Tab::Plots(group), group.label())).chain([(Tab::Compare, "Compare")]);
    let buttons =
        named.chain((app.layout == Layout::Workbench).then_some((Tab::Advice, "Advice"))).map(|(tab, label)| {
            Button::styled("tab").pressed(move || app.tab.get() == tab).text(label, move || app.tab.set(tab))
        });
    view! { <div class="tabs" role="group" aria-label="Results">{buttons.collect::<Vec<_>>()}</div> }.into_any()
}

/// Warnings are in view; assumptions are one click away.
fn notes(app: App) -> AnyView {
    let gather = move |of: fn(&Evaluation) -> Vec<String>| {
        Memo::new(move |_| app.shown.get().map(|shown| of(&shown)).unwrap_or_default())
    };
    let (warnings, assumptions) =
        (gather(|shown| [shown.bench.warnings(), shown.warnings()].concat()), gather(Evaluation::assumptions));
    let warnings = live(move || match warnings.get() {
        none if none.is_empty() => nothing(),
        some => div("warnings", vec![heading("Warnings"), bullets(some)]),
    });
    let summary =
        live_text(move || format!("What is assumed, estimated or not covered ({})", assumptions.with(Vec::len)));
    div("notes", vec![warnings, fold(summary, false, move || live(move || bullets(assumptions.get())))])
}

fn stale_class(app: App, class: &'static str) -> impl Fn() -> String + Copy {
    move || format!("{class}{}", if app.problems.with(Vec::is_empty) { "" } else { " stale" })
}

pub fn results(app: App) -> AnyView {
    let panel = move || {
        keyed(
            move || app.tab.get(),
            move |tab| match tab {
                Tab::Plots(group) => plots(app, group),
                Tab::Compare => vec![compare::table_of_filters(app), plots(app, Group::Margin)].into_any(),
                Tab::Advice => advice::advice(app),
            },
        )
    };
    let tasks = div(
        "tasks",
        vec![app.loading.bar(false), app.exporting.bar(false), app.sampling.bar(true), app.comparing.bar(true)],
    );
    view! {
        <section class=stale_class(app, "results") aria-label="Verdict and plots">
            {verdict::verdict(app, true)}
            {tabs(app)}
            {when(move || app.has_started.get(), move || vec![div("panel", vec![panel()]), notes(app)].into_any())}
            {tasks}
        </section>
    }
    .into_any()
}

pub fn single_plot(app: App, group: Group, index: usize) -> AnyView {
    let figure = plot::figure(app, chart_at(charts(app, group), index));
    view! { <div class="results alone">{verdict::verdict(app, false)}{figure}{notes(app)}</div> }.into_any()
}

/// On a narrow screen the results scroll away, so this copy of the headline and one plot stays above the inputs.
pub fn strip(app: App) -> AnyView {
    let node = NodeRef::<leptos::html::Div>::new();
    let size = plot::watch_size(node);
    // Where the style sheet hides it, it costs nothing.
    let content = when(
        move || size.get().0 > 0.0,
        move || vec![verdict::headline(app), bare_plot(app, chart_at(charts(app, Group::Margin), 0))].into_any(),
    );
    view! { <div class=stale_class(app, "strip") aria-hidden="true" node_ref=node>{content}</div> }.into_any()
}
