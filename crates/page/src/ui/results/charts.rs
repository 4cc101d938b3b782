//! The charts of the result that is shown.

use crate::ui::plots::{Figure, LiveChart};
use crate::ui::state::{App, Shared, use_app};
use crate::ui::widgets::Hint;
use filterfit::plot::{Chart, Group};
use leptos::prelude::*;

fn charts_of(app: App, group: Group) -> Memo<Vec<Shared<Chart>>> {
    let overlays = Memo::new(move |_| app.results.overlays(app.view.overlaid.get().filters()));
    Memo::new(move |_| match app.results.scene(app.view.ghost.get(), overlays.get()) {
        Some(scene) => scene.charts(group).into_iter().map(Shared::new).collect(),
        None => Vec::new(),
    })
}

fn chart_at(charts: Memo<Vec<Shared<Chart>>>, index: usize) -> LiveChart {
    Memo::new(move |_| charts.with(|charts| charts.get(index).cloned()))
}

pub fn one_chart(app: App, group: Group, index: usize) -> LiveChart {
    chart_at(charts_of(app, group), index)
}

#[component]
pub fn Plots(group: Group) -> impl IntoView {
    let charts = charts_of(use_app(), group);
    let count = Memo::new(move |_| charts.with(Vec::len));
    view! {
        <div class="plots">
            <For each=move || 0..count.get() key=|&index| index let:index>
                <Figure chart=chart_at(charts, index) />
            </For>
        </div>
        <Hint text=format!("{} Drag across a plot to zoom.", group.caption()) />
    }
}
