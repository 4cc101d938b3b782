//! A plot with its title, tools, legend and table.

use super::cursor::{CursorArea, zoom_by};
use super::legend::Legend;
use super::surface::{LiveChart, Surface};
use crate::ui::state::{Shared, use_app};
use crate::ui::widgets::{Button, Hint, Keyed, Menu, TextTable, ToggleButton};
use crate::web::{Size, canvas, files};
use filterfit::editing::chart_table::ChartTable;
use filterfit::editing::file_name::file_stem;
use filterfit::editing::zoom::ZOOM_IN;
use filterfit::plot::{Chart, SPECIALIST_CURVES, View, svg};
use leptos::prelude::*;

/// Fills the width of a page or a slide.
const IMAGE_SIZE: Size = Size { width: 900.0, height: 520.0 };

#[component]
pub fn Figure(chart: LiveChart) -> impl IntoView {
    let app = use_app();
    let zoom = app.view.zoom;
    // A vendor's reader starts with the curves that make the point; the others are a click away.
    let specialist = SPECIALIST_CURVES.iter().filter(|_| !app.is_workbench()).map(ToString::to_string);
    let hidden = RwSignal::new(View::default().hidden.into_iter().chain(specialist).collect::<Vec<_>>());
    let chart_view = Signal::from(Memo::new(move |_| View { zoom: zoom.get(), hidden: hidden.get() }));
    let frame = RwSignal::new(None);
    let shows_table = RwSignal::new(false);
    let title =
        Memo::new(move |_| chart.get().map(|chart| format!("{} ({})", chart.title, chart.unit)).unwrap_or_default());
    let zoom_in = move || {
        if let Some(frame) = frame.get_untracked() {
            zoom_by(app, &frame, ZOOM_IN);
        }
    };
    let table = move || {
        let chart = if shows_table.get() { chart.get() } else { None }?;
        Some(Shared::new(ChartTable::new(&chart, &chart_view.get())))
    };
    view! {
        <div class="plot" role="group" aria-label=move || title.get()>
            <div class="plot-head">
                <strong>{move || title.get()}</strong>
                <div class="plot-tools">
                    <Show when=move || zoom.get().is_some()>
                        <Button class="link" text="Reset zoom" on_click=move || zoom.set(None) />
                    </Show>
                    <Button class="icon" text="+" name="Zoom in" on_click=zoom_in />
                    <ToggleButton class="link" text="Table" is_on=shows_table />
                    <ImageMenu chart chart_view />
                </div>
            </div>
            <CursorArea chart frame>
                <Surface chart chart_view frame />
            </CursorArea>
            <Legend chart hidden />
            <Keyed by=table let:table>
                {table.map(|table| view! { <Numbers table /> })}
            </Keyed>
        </div>
    }
}

#[component]
fn Numbers(table: Shared<ChartTable>) -> impl IntoView {
    let note = (table.points_per_row > 1).then(|| {
        format!("One row for each {} points. Zoom in, or export the CSV, for all of them.", table.points_per_row)
    });
    view! {
        <TextTable name=table.title.clone() headings=table.headings.clone() rows=table.rows.clone() />
        {note.map(|text| view! { <Hint text /> })}
    }
}

fn save_png(chart: &Chart, view: &View) {
    canvas::download_png(file_stem(&chart.title) + ".png", chart, view, IMAGE_SIZE);
}

fn save_svg(chart: &Chart, view: &View) {
    let image = svg(chart, view, IMAGE_SIZE.width as u32, IMAGE_SIZE.height as u32);
    files::download(&(file_stem(&chart.title) + ".svg"), image.as_bytes());
}

#[component]
fn ImageMenu(chart: LiveChart, chart_view: Signal<View>) -> impl IntoView {
    let save_with = move |save: fn(&Chart, &View)| {
        if let Some(chart) = chart.get_untracked() {
            save(&chart, &chart_view.get_untracked());
        }
    };
    view! {
        <Menu title="Image">
            <Button text="Save as PNG" on_click=move || save_with(save_png) />
            <Button text="Save as SVG" on_click=move || save_with(save_svg) />
        </Menu>
    }
}
