//! A chart's curves by name, each with its reading at the cursor. A click hides a curve.

use super::surface::LiveChart;
use crate::ui::state::use_app;
use crate::ui::widgets::{Button, Keyed};
use filterfit::plot::{ChartCurve, Ink, Stroke};
use leptos::prelude::*;

#[derive(Clone, PartialEq)]
struct Entry {
    /// Among the chart's curves.
    index: usize,
    name: String,
    ink: Ink,
    stroke: Stroke,
}

#[component]
pub fn Legend(chart: LiveChart, hidden: RwSignal<Vec<String>>) -> impl IntoView {
    let entries = move || -> Vec<Entry> {
        let Some(chart) = chart.get() else { return Vec::new() };
        let entry = |(index, curve): (usize, &ChartCurve)| Entry {
            index,
            name: curve.name.clone(),
            ink: curve.ink,
            stroke: curve.stroke,
        };
        // The curve that is drawn last, on top, is listed first.
        chart.curves.iter().enumerate().rev().map(entry).collect()
    };
    view! {
        <div class="legend">
            <Keyed by=entries let:entries>
                {entries.into_iter().map(|entry| view! { <LegendEntry chart hidden entry /> }).collect_view()}
            </Keyed>
        </div>
    }
}

#[component]
fn LegendEntry(chart: LiveChart, hidden: RwSignal<Vec<String>>, entry: Entry) -> impl IntoView {
    let cursor_hz = use_app().view.cursor_hz;
    let Entry { index, name, ink, stroke } = entry;
    let reading = move || {
        let hz = cursor_hz.get()?;
        let chart = chart.try_get()??;
        Some(chart.reading(chart.curves.get(index)?, hz))
    };
    let name = StoredValue::new(name);
    let is_shown = move || !hidden.read().contains(&name.read_value());
    let toggle = move || {
        let name = name.get_value();
        let mut hidden = hidden.write();
        if hidden.contains(&name) {
            hidden.retain(|other| *other != name);
        } else {
            hidden.push(name);
        }
    };
    view! {
        <Button class="legend-entry" pressed=is_shown on_click=toggle>
            <span class="key" data-ink=ink.key() data-stroke=stroke.key()></span>
            {name.get_value()}
            <span class="reading">{move || reading().unwrap_or_default()}</span>
        </Button>
    }
}
