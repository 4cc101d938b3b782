//! A loss curve from a datasheet's picture.

use super::effect_warning::EffectWarning;
use super::modal::{Actions, CancelButton, Modal};
use super::tracing_canvas::{LivePicture, TracingCanvas};
use crate::editing::axis_marks::{Mark, PerMark, axes};
use crate::editing::history::Gesture;
use crate::editing::traced_curve::{CurveDestination, DatasheetCurve, TracedCurve};
use crate::editing::tracing::{Tool, Tracing};
use crate::intake::FileOwner;
use crate::network::Mode;
use crate::project::StoredFile;
use crate::ui::state::use_app;
use crate::ui::widgets::{Button, Choice, Fault, FilePicker, Hint, SelectField, Selection, TextInput, ToggleButton};
use crate::web::{canvas, files, focus};
use leptos::html::Div;
use leptos::prelude::*;
use std::sync::Arc;
use wasm_bindgen::JsCast;
use wasm_bindgen_futures::spawn_local;
use web_sys::{ClipboardEvent, DataTransfer, Event};

#[derive(Clone, Copy)]
struct Digitiser {
    picture: LivePicture,
    tracing: RwSignal<Tracing>,
    /// They start empty: a plausible default would be a silent guess.
    mark_values: RwSignal<PerMark<String>>,
}

impl Digitiser {
    fn refuse(self, message: String) {
        self.tracing.try_update(|tracing| tracing.refusal = Some(message));
    }

    async fn show(self, file: Arc<StoredFile>) {
        match canvas::decode_picture(&file.bytes).await {
            Some(decoded) => {
                self.picture.try_set(Some(decoded));
                self.tracing.try_set(Tracing::default());
            }
            None => self.refuse(format!("{}: expected a PNG, JPEG, GIF or WebP picture.", file.name)),
        }
    }

    fn load(self, chosen: Vec<web_sys::File>) {
        let Some(file) = chosen.into_iter().next() else { return };
        spawn_local(async move {
            match files::load(&file).await {
                Ok(file) => self.show(file).await,
                Err(refusal) => self.refuse(refusal),
            }
        });
    }

    /// From a paste or a drop.
    fn take(self, event: &Event, transfer: Option<DataTransfer>) {
        let pictures = files::listed(transfer.and_then(|transfer| transfer.files()));
        if !pictures.is_empty() {
            event.prevent_default();
            self.load(pictures);
        }
    }

    /// Or what is still lacking for it.
    fn curve(self) -> Result<TracedCurve, String> {
        let tracing = self.tracing.read();
        TracedCurve::new(&axes(&tracing.marks, &self.mark_values.read())?, &tracing.points)
    }
}

#[component]
pub fn DigitiserDialog(destination: CurveDestination, picture: Option<Arc<StoredFile>>) -> impl IntoView {
    let app = use_app();
    let digitiser = Digitiser {
        picture: RwSignal::new_local(None),
        tracing: RwSignal::default(),
        mark_values: RwSignal::default(),
    };
    if let Some(file) = picture {
        spawn_local(digitiser.show(file));
    }
    let is_for_datasheet = destination.datasheet().is_some();
    let has_other_mode = destination.has_other_mode();
    let destination = RwSignal::new(destination);
    let has_picture = Memo::new(move |_| digitiser.picture.read().is_some());
    let curve = Memo::new(move |_| digitiser.curve());
    let is_unfinished = Signal::derive(move || curve.read().is_err());
    let progress = move || match curve.get() {
        _ if !has_picture.get() => String::new(),
        Ok(curve) => curve.summary,
        Err(lack) => lack,
    };

    let inner_mode = move || match destination.get() {
        CurveDestination::InnerDatasheet { mode, .. } => format!("This curve is the {} loss.", mode.label()),
        _ => String::new(),
    };
    let effect = Memo::new(move |_| destination.read().effect_on(app.document.project.get()));

    let store = move || -> Result<(), String> {
        let project = curve.get_untracked()?.added_to(app.project(), &destination.get_untracked())?;
        app.commit(project, Gesture::Click);
        Ok(())
    };
    let use_and_close = move || match store() {
        Ok(()) => app.dialog.close(),
        Err(refusal) => digitiser.refuse(refusal),
    };
    let use_and_go_on = move || match store() {
        Ok(()) => {
            destination.update(CurveDestination::move_to_other_mode);
            digitiser.tracing.update(Tracing::start_next_curve);
        }
        Err(refusal) => digitiser.refuse(refusal),
    };
    let instructions = || {
        view! {
            <Hint text="Take a screenshot of the datasheet’s loss plot, and paste it here (Ctrl+V), drop it, or choose \
                        it. The frequency axis must be logarithmic, and the picture upright." />
        }
    };
    view! {
        <div
            on:paste=move |event| digitiser.take(&event, event.unchecked_ref::<ClipboardEvent>().clipboard_data())
            on:dragover=|event| event.prevent_default()
            on:drop=move |event| digitiser.take(&event, event.data_transfer())
        >
            <Modal title="Trace a curve from a picture" holds_work=has_picture>
                <Show when=move || has_picture.get() fallback=instructions>
                    <Workspace digitiser />
                </Show>
                <Fault message=move || digitiser.tracing.read().refusal.clone() />
                <Show when=move || is_for_datasheet && has_picture.get()>
                    <DestinationFields destination />
                </Show>
                <div class="hint">{inner_mode}</div>
                <div class="commands">
                    <FilePicker
                        text="Choose a picture"
                        name="Choose a picture"
                        on_pick=move |chosen| digitiser.load(chosen)
                    />
                    <Show when=move || has_picture.get()>
                        <Hint text="Another picture clears the marks and the points." />
                    </Show>
                </div>
                <Actions slot>
                    <EffectWarning effect />
                    <div class="hint">{progress}</div>
                    <CancelButton />
                    {has_other_mode.then(|| view! {
                        <Button
                            text="Use it, then trace the other mode"
                            disabled=is_unfinished
                            on_click=use_and_go_on
                        />
                    })}
                    <Button class="primary" text="Use this curve" disabled=is_unfinished on_click=use_and_close />
                </Actions>
            </Modal>
        </div>
    }
}

#[component]
fn DestinationFields(destination: RwSignal<CurveDestination>) -> impl IntoView {
    let current = move || destination.read().datasheet().unwrap_or_default();
    let set = move |curve| destination.set(CurveDestination::Datasheet(curve));
    let mode = Selection::new(
        vec![Choice::new(Mode::Dm, "DM (symmetrical)"), Choice::new(Mode::Cm, "CM (asymmetrical)")],
        move || current().mode,
        move |mode| set(DatasheetCurve { mode, ..untrack(current) }),
    );
    let owner = Selection::new(
        vec![
            Choice::new(FileOwner::SelectedFilter, "The selected filter"),
            Choice::new(FileOwner::NewFilter, "A new filter"),
        ],
        move || current().owner,
        move |owner| set(DatasheetCurve { owner, ..untrack(current) }),
    );
    view! {
        <div class="fields">
            <SelectField label="This curve is" selection=mode />
            <SelectField label="It belongs to" selection=owner />
        </div>
    }
}

fn instruction(tool: Tool) -> &'static str {
    match tool {
        Tool::Mark(Mark::Frequency1) => {
            "Click a labelled grid line at the left of the frequency axis, and type its frequency."
        }
        Tool::Mark(Mark::Frequency2) => {
            "Click a labelled grid line at the right of the frequency axis, and type its frequency."
        }
        Tool::Mark(Mark::Loss1) => "Click a labelled grid line of the loss axis, and type its value.",
        Tool::Mark(Mark::Loss2) => "Click another grid line of the loss axis, far from the first, and type its value.",
        Tool::Follow => "Click on the curve, and again on any part missed. Trace a solid curve before a dashed one.",
        Tool::Add => "Click along the curve. Drag a point to move it.",
        Tool::Remove => "Click a point to remove it.",
    }
}

#[component]
fn Workspace(digitiser: Digitiser) -> impl IntoView {
    let Digitiser { picture, tracing, mark_values } = digitiser;
    let is_large = RwSignal::new(false);
    let chosen_tool = Memo::new(move |_| tracing.read().tool);
    let tool_button = move |tool: Tool, text: &'static str| {
        view! { <Button text pressed=move || chosen_tool.get() == tool on_click=move || tracing.write().tool = tool /> }
    };
    let mark_rows = PerMark::<NodeRef<Div>>::default();
    let mark_row = move |mark: Mark| {
        view! {
            <div class="mark" node_ref=mark_rows[mark]>
                {tool_button(Tool::Mark(mark), mark.name())}
                <TextInput
                    name=format!("{} value", mark.name())
                    placeholder=format!("e.g. {}", mark.example())
                    value=move || mark_values.read()[mark].clone()
                    on_input=move |text| mark_values.write()[mark] = text
                />
            </div>
        }
    };
    let ask_for_value = move |mark: Mark| {
        if let Some(row) = mark_rows[mark].get_untracked() {
            focus::first(&row, "input");
        }
    };
    view! {
        <div class="marks">{Mark::ALL.into_iter().map(mark_row).collect_view()}</div>
        <div class="commands">
            {tool_button(Tool::Follow, "Follow a curve")}
            {tool_button(Tool::Add, "Add points")}
            {tool_button(Tool::Remove, "Remove points")}
            <Button text="Clear points" on_click=move || tracing.update(Tracing::clear_points) />
            <Button
                text="Undo"
                name="Undo the last change of points"
                disabled=move || !tracing.read().can_undo()
                on_click=move || tracing.update(Tracing::undo)
            />
            <ToggleButton text="Enlarge" is_on=is_large />
        </div>
        <p class="instruction" aria-live="polite">{move || instruction(chosen_tool.get())}</p>
        <div class=move || if is_large.get() { "picture large" } else { "picture" }>
            <TracingCanvas picture tracing on_mark=ask_for_value />
        </div>
    }
}
