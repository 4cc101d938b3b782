//! The pictures that the user checks or traces the curves on, with their tools and their axes' values.

use super::open_sheets::OpenSheets;
use super::scene_view::{SceneView, WholePage};
use crate::ui::widgets::{Button, Keyed, Labelled, TextInput, ToggleButton};
use crate::web::focus;
use filterfit::editing::datasheet::{Mark, Scene, SheetEditor, Tool};
use filterfit::network::Mode;
use leptos::html::Div;
use leptos::prelude::*;

#[component]
pub fn CurvePictures(sheets: OpenSheets) -> impl IntoView {
    let is_large = RwSignal::new(false);
    let is_whole = RwSignal::new(false);
    let shown = Memo::new(move |_| sheets.read(|editor| Some((editor.shown.clone(), editor.tool()))));
    Effect::new(move || {
        shown.track();
        is_whole.set(false);
    });
    let whole_page =
        move || sheets.read(|editor| Some(editor.shown.first()?.page)).filter(|_| is_whole.try_get() == Some(true));
    let figure = move |scene: Scene| {
        view! {
            <div class="scene" class:whole-page=scene.plot.is_none() style=("--aspect", scene.aspect().to_string())>
                {scene.plot.map(|plot| view! { <AxisFields sheets plot /> })}
                <SceneView sheets scene />
                // Below, where it does not move the picture between two clicks.
                <p class="warning" aria-live="polite">
                    {move || sheets.read(|editor| Some(editor.sheet.axis_warnings(scene.plot?).join("\n")))}
                </p>
            </div>
        }
    };
    view! {
        <div class="viewer">
            <div class="commands">
                <Tools sheets />
                <Button
                    text="Undo"
                    name="Undo the last change of a curve"
                    disabled=move || !sheets.read(SheetEditor::can_undo)
                    on_click=move || sheets.edit(SheetEditor::undo)
                />
                <ToggleButton text="Whole page" is_on=is_whole />
                <ToggleButton text="Enlarge" is_on=is_large />
            </div>
            <p class="instruction" aria-live="polite">{move || sheets.read(SheetEditor::instruction)}</p>
            <div class="scenes" class:large=move || is_large.try_get() == Some(true)>
                <Keyed by=whole_page let:page>
                    {page.is_some().then(|| view! { <div class="bare-page" tabindex="0"><WholePage sheets page /></div> })}
                </Keyed>
                <Keyed by=move || sheets.read(|editor| editor.shown.clone()) let:scenes>
                    {scenes.into_iter().map(figure).collect_view()}
                </Keyed>
            </div>
            <p class="warning">{move || sheets.read(SheetEditor::page_warnings)}</p>
        </div>
    }
}

#[component]
fn Tools(sheets: OpenSheets) -> impl IntoView {
    let button = move |tool: Tool| {
        let text = match tool {
            Tool::Trace(_) if !sheets.peek(|editor| editor.destination.takes_filters()) => "Trace a curve",
            Tool::Trace(Mode::Dm) => "Trace DM",
            Tool::Trace(Mode::Cm) => "Trace CM",
            Tool::Frame => "Mark a plot",
            Tool::Repair => "Repair",
            Tool::Points => "Place points",
            Tool::Remove => "Remove points",
            Tool::Look => "",
        };
        let pressed = move || sheets.read(|editor| editor.tool() == tool);
        view! { <Button text pressed on_click=move || sheets.edit(|editor| editor.take_up(tool)) /> }
    };
    let tools = move || sheets.read(SheetEditor::tools);
    view! { <div class="commands tools"><For each=tools key=|tool| format!("{tool:?}") children=button /></div> }
}

#[component]
fn AxisFields(sheets: OpenSheets, plot: usize) -> impl IntoView {
    let field = move |mark: Mark| {
        view! {
            <Labelled text=mark.name()>
                <TextInput
                    name=mark.name()
                    placeholder=mark.placeholder()
                    value=move || sheets.read(|editor| editor.sheet.plots[plot].marks.typed(mark).to_owned())
                    on_input=move |text| sheets.edit(|editor| editor.sheet.plots[plot].marks.set_typed(mark, text))
                />
            </Labelled>
        }
    };
    let node = NodeRef::<Div>::new();
    let first_empty =
        sheets.peek(|editor| Mark::ALL.into_iter().find(|&mark| editor.sheet.plots[plot].marks.typed(mark).is_empty()));
    Effect::new(move || {
        if let (Some(fields), Some(mark)) = (node.get(), first_empty) {
            focus::first(&fields, &format!("input[aria-label='{}']", mark.name()));
        }
    });
    let name = sheets.peek(|editor| format!("Axes of {}", editor.sheet.plot_name(plot)));
    view! {
        <div class="axis-fields" node_ref=node role="group" aria-label=name>{Mark::ALL.map(field)}</div>
    }
}
