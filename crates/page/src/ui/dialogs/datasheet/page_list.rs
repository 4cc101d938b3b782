//! The pages as small pictures, with their plots outlined.

use super::open_sheets::OpenSheets;
use crate::ui::widgets::{Button, Keyed};
use crate::web::pages::PageSource;
use crate::web::pause;
use filterfit::editing::datasheet::Scene;
use filterfit_datasheet::{Area, Point};
use leptos::html::Canvas;
use leptos::prelude::*;
use wasm_bindgen_futures::spawn_local;

/// In pixels, for a screen of twice the usual density.
const SMALL_SIDE: f64 = 260.0;
/// Drawing a page holds the browser up, so a long catalogue shows the rest by their numbers alone.
const MAX_PAGES_DRAWN: usize = 40;
/// Lets the large picture be asked for first, and the user's clicks be answered between pages.
const PAUSE_MS: i32 = 50;

pub fn percent(share: f64) -> String {
    format!("{:.3}%", 100.0 * share)
}

/// The plots of a scene's page, each as a button over its frame.
#[component]
pub fn PlotOutlines(sheets: OpenSheets, scene: Scene) -> impl IntoView {
    let outline = move |(plot, frame): (usize, Area)| {
        let corner = scene.share(Point { x: frame.left, y: frame.top });
        let name = sheets.peek(|editor| editor.sheet.plot_name(plot));
        let is_shown = move || sheets.read(|editor| editor.shown.iter().any(|shown| shown.plot == Some(plot)));
        view! {
            <div
                class="outline"
                style:left=percent(corner.across)
                style:top=percent(corner.down)
                style:width=percent(frame.width() / scene.area.width())
                style:height=percent(frame.height() / scene.area.height())
            >
                <Button name pressed=is_shown on_click=move || sheets.edit(|editor| editor.show_plot(plot)) />
            </div>
        }
    };
    view! {
        <Keyed by=move || sheets.read(|editor| editor.sheet.plots_on(scene.page)) let:plots>
            {plots.into_iter().map(outline).collect_view()}
        </Keyed>
    }
}

/// One after another, and those with plots first.
async fn paint_all(sheets: OpenSheets, mut pages: Vec<(Scene, NodeRef<Canvas>)>) -> Option<()> {
    let (with_plots, others): (Vec<_>, Vec<_>) =
        pages.drain(..).partition(|(scene, _)| sheets.peek(|editor| !editor.sheet.plots_on(scene.page).is_empty()));
    for (scene, node) in with_plots.into_iter().chain(others).take(MAX_PAGES_DRAWN) {
        pause(PAUSE_MS).await;
        let canvas = node.try_get_untracked()??;
        if let Some(drawn) = sheets.draw(scene.page, scene.area, SMALL_SIDE).await {
            drawn.paint(&canvas, scene.area, SMALL_SIDE);
        }
    }
    Some(())
}

#[component]
pub fn PageList(
    sheets: OpenSheets,
    #[prop(into)] current: Signal<Option<usize>>,
    #[prop(into)] on_pick: Callback<usize>,
    #[prop(into)] has_outlines: Signal<bool>,
) -> impl IntoView {
    let small_page = move |(scene, node): (Scene, NodeRef<Canvas>)| {
        let origin = sheets.peek(|editor| Some(editor.sheet.pages[scene.page].origin.clone()))?;
        let is_picture =
            sheets.sources.try_with_value(|sources| matches!(sources[scene.page], PageSource::Picture(_)))?;
        let (name, caption) = match origin.number {
            Some(number) if is_picture => {
                (format!("{}, straightened", origin.text()), format!("{number}, straightened"))
            }
            Some(number) => (origin.text(), format!("Page {number}")),
            None => (origin.text(), origin.file_name),
        };
        Some(view! {
            <div class="small-page">
                <div class="paper" style:aspect-ratio=scene.aspect().to_string()>
                    <Button
                        name
                        pressed=move || current.try_get().flatten() == Some(scene.page)
                        on_click=move || on_pick.run(scene.page)
                    >
                        <canvas node_ref=node></canvas>
                    </Button>
                    <Show when=move || has_outlines.try_get() == Some(true)>
                        <PlotOutlines sheets scene />
                    </Show>
                </div>
                <span class="hint">{caption}</span>
            </div>
        })
    };
    let list = move |count: usize| {
        let scenes: Vec<Scene> = sheets.peek(|editor| (0..count).map(|page| editor.sheet.page_scene(page)).collect());
        let pages: Vec<_> = scenes.into_iter().map(|scene| (scene, NodeRef::new())).collect();
        let to_paint = pages.clone();
        spawn_local(async move { _ = paint_all(sheets, to_paint).await });
        pages.into_iter().map(small_page).collect_view()
    };
    view! {
        <div class="page-list" role="group" aria-label="Pages">
            <Keyed by=move || sheets.read(|editor| editor.sheet.pages.len()) children=list />
        </div>
    }
}
