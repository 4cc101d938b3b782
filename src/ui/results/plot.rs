//! A chart on a canvas. Its title, legend and table are HTML, and its cursor an overlay, so none of them repaints it.

use super::cursor;
use crate::plot::{Chart, Frame, Ink, SPECIALIST_CURVES, Stroke, View, svg};
use crate::ui::Layout;
use crate::ui::state::{App, Shared};
use crate::ui::widgets::{Button, button, div, hint, keyed, live, live_text, menu, nothing, text_table, when};
use crate::units::hertz;
use crate::web::{SizeWatch, canvas, files};
use leptos::html::{Canvas, Div};
use leptos::prelude::*;
use std::sync::Arc;

const EXPORT_SIZE: (u32, u32) = (900, 520);
const MAX_TABLE_ROWS: usize = 250;

pub type LiveChart = Memo<Option<Shared<Chart>>>;

/// In CSS pixels; zero while it is hidden.
pub fn watch_size(node: NodeRef<Div>) -> RwSignal<(f64, f64)> {
    let size = RwSignal::new((0.0, 0.0));
    let watch = StoredValue::new_local(None);
    Effect::new(move || {
        let Some(element) = node.get() else { return };
        let observed = element.clone();
        let measure =
            move || _ = size.try_set((f64::from(observed.client_width()), f64::from(observed.client_height())));
        measure();
        watch.set_value(SizeWatch::new(&element, Box::new(measure)));
    });
    size
}

/// The canvas, and where its axes came to lie.
fn surface(app: App, chart: LiveChart, view: Memo<View>) -> (AnyView, RwSignal<Option<Frame>>) {
    let (holder, node, frame) = (NodeRef::<Div>::new(), NodeRef::<Canvas>::new(), RwSignal::new(None));
    let size = watch_size(holder);
    Effect::new(move || {
        if let (Some(element), Some(chart), size @ (1.0.., 1.0..)) = (node.get(), chart.get(), size.get()) {
            frame.set(view.with(|view| app.theme.with(|theme| canvas::paint(&element, &chart, view, theme, size))));
        }
    });
    (view! { <div class="surface" node_ref=holder><canvas node_ref=node></canvas></div> }.into_any(), frame)
}

/// A picture only, with no controls.
pub fn bare_plot(app: App, chart: LiveChart) -> AnyView {
    div("plot-area", vec![surface(app, chart, Memo::new(|_| View::default())).0])
}

fn legend(app: App, chart: LiveChart, hidden: RwSignal<Vec<String>>) -> AnyView {
    let entries = move || {
        chart
            .get()
            .iter()
            .flat_map(|chart| &chart.curves)
            .map(|curve| (curve.name.clone(), curve.ink, curve.stroke))
            .collect::<Vec<_>>()
    };
    keyed(entries, move |entries: Vec<(String, Ink, Stroke)>| {
        let entry = |(index, (name, ink, stroke)): (usize, (String, Ink, Stroke))| {
            let reading = move || {
                let (hz, chart) = (app.cursor_hz.get()?, chart.get()?);
                Some(chart.reading(chart.curves.get(index)?, hz))
            };
            let content = view! {
                <span class="key" data-ink=ink.key() data-stroke=stroke.key()></span>
                {name.clone()}
                <span class="reading">{move || reading().unwrap_or_default()}</span>
            };
            let own = name.clone();
            let toggle = move || {
                hidden.update(|hidden| match hidden.iter().position(|other| *other == own) {
                    Some(place) => drop(hidden.remove(place)),
                    None => hidden.push(own.clone()),
                })
            };
            Button::styled("legend-entry")
                .pressed(move || hidden.with(|hidden| !hidden.contains(&name)))
                .around(content.into_any(), Arc::new(toggle))
        };
        div("legend", entries.into_iter().enumerate().rev().map(entry).collect())
    })
}

fn numbers(chart: &Chart, view: &View) -> AnyView {
    let curves = || chart.curves.iter().rev().filter(|curve| curve.stroke != Stroke::Shade);
    let all = chart.table_frequencies(view.span(chart));
    let every = all.len().div_ceil(MAX_TABLE_ROWS).max(1);
    // Each row stands for a stretch of points, by its most critical one.
    let picked = all.chunks(every).map(|stretch| if every == 1 { stretch[0] } else { chart.snap_to_point(stretch) });
    let rows = picked
        .map(|hz| [hertz(hz)].into_iter().chain(curves().map(|curve| chart.reading(curve, hz))).collect())
        .collect();
    let headings = ["Frequency".into()]
        .into_iter()
        .chain(curves().map(|curve| format!("{} ({})", curve.name, chart.unit)))
        .collect();
    let note = if every > 1 {
        hint(&format!("One row for each {every} points. Zoom in, or export the CSV, for all of them."))
    } else {
        nothing()
    };
    vec![text_table(&chart.title, headings, rows), note].into_any()
}

pub fn figure(app: App, chart: LiveChart) -> AnyView {
    // A vendor's reader starts with the curves that make the point; the others are a click away.
    let specialist = if app.layout == Layout::Workbench { &[] } else { &SPECIALIST_CURVES[..] };
    let (hidden, shows_table) =
        (RwSignal::new(specialist.iter().map(|&name| name.to_owned()).collect::<Vec<_>>()), RwSignal::new(false));
    let view = Memo::new(move |_| View { zoom: app.zoom.get(), hidden: hidden.get() });
    let (canvas, frame) = surface(app, chart, view);
    let title =
        Memo::new(move |_| chart.get().map(|chart| format!("{} ({})", chart.title, chart.unit)).unwrap_or_default());
    let save = move |save: fn(String, &Chart, &View)| {
        move || {
            chart
                .get_untracked()
                .into_iter()
                .for_each(|chart| save(files::file_stem(&chart.title), &chart, &view.get_untracked()))
        }
    };
    let tools = vec![
        when(
            move || app.zoom.get().is_some(),
            move || Button::styled("link").text("Reset zoom", move || app.zoom.set(None)),
        ),
        Button::styled("icon").named("Zoom in").text("+", move || cursor::zoom_by(app, frame, 0.5)),
        Button::styled("link")
            .pressed(move || shows_table.get())
            .text("Table", move || shows_table.update(|shows| *shows = !*shows)),
        menu(
            "Image",
            vec![
                button(
                    "Save as PNG",
                    save(|name, chart, view| {
                        _ = canvas::download_png(
                            name + ".png",
                            chart,
                            view,
                            (EXPORT_SIZE.0.into(), EXPORT_SIZE.1.into()),
                        )
                    }),
                ),
                button(
                    "Save as SVG",
                    save(|name, chart, view| {
                        files::download(&(name + ".svg"), svg(chart, view, EXPORT_SIZE.0, EXPORT_SIZE.1).as_bytes())
                    }),
                ),
            ],
        ),
    ];
    let table = when(
        move || shows_table.get(),
        move || live(move || chart.get().map_or_else(nothing, |chart| view.with(|view| numbers(&chart, view)))),
    );
    view! {
        <div class="plot" role="group" aria-label=move || title.get()>
            <div class="plot-head"><strong>{live_text(move || title.get())}</strong>{div("plot-tools", tools)}</div>
            {cursor::interactive(app, chart, frame, canvas)}
            {legend(app, chart, hidden)}
            {table}
        </div>
    }
    .into_any()
}
