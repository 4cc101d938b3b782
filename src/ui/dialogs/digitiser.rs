//! A loss curve from a datasheet's picture.

use super::tracing::{Tool, Tracing};
use super::{cancel, frame};
use crate::import::{TraceKind, digitise::Axes};
use crate::network::{Mode, Span};
use crate::project::StoredFile;
use crate::project::intake::{FileRole, PlacedFile, Placement, make_room};
use crate::ui::state::App;
use crate::ui::widgets::{
    Button, button, choices, div, fault, file_picker, hint, labelled_select, live_text, nothing, text_input, when,
};
use crate::units::{Quantity, Unit};
use crate::web::{canvas, files};
use leptos::prelude::*;
use std::sync::Arc;
use wasm_bindgen::JsCast;
use wasm_bindgen_futures::spawn_local;

/// Each mark's name, an example of its value, and the step that asks for it.
const MARKS: [(&str, &str, &str); 4] = [
    ("Frequency 1", "10 kHz", "Click a labelled grid line at the left of the frequency axis, and type its frequency."),
    ("Frequency 2", "10 MHz", "Click a labelled grid line at the right of the frequency axis, and type its frequency."),
    ("Loss 1", "0 dB", "Click a labelled grid line of the loss axis, and type its value."),
    ("Loss 2", "80 dB", "Click another grid line of the loss axis, far from the first, and type its value."),
];

fn show(tracing: Tracing, file: Arc<StoredFile>) {
    spawn_local(async move {
        match canvas::decode_picture(&file.bytes).await {
            _ if tracing.picture.is_disposed() => {}
            None => tracing.message.set(Some(format!("{}: expected a PNG, JPEG, GIF or WebP picture.", file.name))),
            decoded => {
                tracing.picture.set(decoded);
                tracing.marks.set([None; 4]);
                tracing.start_again(false);
                tracing.message.set(None);
            }
        }
    });
}

fn load(tracing: Tracing, chosen: Vec<web_sys::File>) {
    spawn_local(async move {
        let Some(file) = chosen.first() else { return };
        match files::load(file).await {
            Ok(file) => show(tracing, file),
            Err(fault) => _ = tracing.message.try_set(Some(fault)),
        }
    });
}

/// The values start empty: a plausible default would be a silent guess.
fn axes(tracing: Tracing, typed: [RwSignal<String>; 4]) -> Result<Axes, String> {
    let mark = |index: usize| {
        let (name, example, _) = MARKS[index];
        let at = tracing.marks.get()[index].ok_or_else(|| format!("{name} is not marked yet."))?;
        let unit = if index < 2 { Unit::Hertz } else { Unit::Decibel };
        let is_clear = |quantity: &Quantity| {
            quantity.unit == Some(unit) || quantity.unit.is_none() && (index >= 2 || quantity.value >= 1e3)
        };
        let quantity = Quantity::parse(&typed[index].get())
            .ok()
            .filter(is_clear)
            .ok_or_else(|| format!("{name} needs a value such as {example}."))?;
        Ok::<_, String>((if index < 2 { at.x } else { at.y }, quantity.value))
    };
    Ok(Axes::new([mark(0)?, mark(1)?], [mark(2)?, mark(3)?])?)
}

/// Where the curve goes: to the field that asked for it, or else to a mode of the selected or a new filter.
#[derive(Clone, Copy)]
struct Destination {
    field: StoredValue<Option<String>>,
    mode: RwSignal<Mode>,
    is_new: RwSignal<bool>,
}

impl Destination {
    fn new(path: Option<String>) -> Self {
        let mode = Mode::BOTH.into_iter().find(|mode| {
            path.as_ref().is_some_and(|path| path.ends_with(&format!("{}/datasheet/loss_50", mode.key())))
        });
        Self {
            is_new: RwSignal::new(path.is_none()),
            field: StoredValue::new(path.filter(|_| mode.is_none())),
            mode: RwSignal::new(mode.unwrap_or(Mode::Dm)),
        }
    }

    fn store(self, app: App, csv: String) -> Result<(), String> {
        let (mut project, mode) = (app.project.get_untracked(), self.mode.get_untracked());
        let file = StoredFile::new(&format!("traced_{}.csv", mode.key()), csv.into_bytes());
        let new_filter = self.is_new.get_untracked().then(|| "Traced filter".into());
        let placed_files = match self.field.get_value() {
            Some(path) => vec![PlacedFile { file, path, wanted: Some(TraceKind::Loss) }],
            None => make_room(
                &mut project,
                &[Placement { file, role: Some(FileRole::Loss(mode)), new_filter, is_guess: false }],
            ),
        };
        placed_files.iter().try_for_each(|placed| project.attach(placed, &serde_json::Value::Null, None))?;
        app.edit(&|current| *current = project.clone());
        self.is_new.set(false);
        Ok(())
    }

    fn controls(self) -> AnyView {
        let modes = choices(&[("dm", "DM (symmetrical)"), ("cm", "CM (asymmetrical)")]);
        let owners = choices(&[("false", "The selected filter"), ("true", "A new filter")]);
        div(
            "pair",
            vec![
                labelled_select(
                    "This curve is",
                    modes,
                    move || self.mode.get().key().into(),
                    move |key| self.mode.set(if key == "dm" { Mode::Dm } else { Mode::Cm }),
                ),
                labelled_select(
                    "It belongs to",
                    owners,
                    move || self.is_new.get().to_string(),
                    move |key| self.is_new.set(key == "true"),
                ),
            ],
        )
    }
}

fn workspace(tracing: Tracing, typed: [RwSignal<String>; 4]) -> AnyView {
    let tool = move |tool: Tool, text: &str| {
        Button::default().pressed(move || tracing.tool.get() == tool).text(text, move || tracing.tool.set(tool))
    };
    let is_large = RwSignal::new(false);
    let mark = |index: usize| {
        let (name, example, _) = MARKS[index];
        let value = text_input(
            &format!("{name} value"),
            &format!("e.g. {example}"),
            move || typed[index].get(),
            move |text| typed[index].set(text),
        );
        div("mark", vec![tool(Tool::Mark(index), name), value])
    };
    let instruction = move || {
        String::from(match tracing.tool.get() {
            Tool::Mark(index) => MARKS[index].2,
            Tool::Follow => {
                "Click on the curve, and again on any part missed. Trace a solid curve before a dashed one."
            }
            Tool::Add => "Click along the curve. Drag a point to move it.",
            Tool::Remove => "Click a point to remove it.",
        })
    };
    let tools = vec![
        tool(Tool::Follow, "Follow a curve"),
        tool(Tool::Add, "Add points"),
        tool(Tool::Remove, "Remove points"),
        button("Clear points", move || {
            tracing.remember();
            tracing.points.set(Vec::new());
        }),
        Button::default()
            .named("Undo the last change of points")
            .disabled(move || tracing.earlier.with(Vec::is_empty))
            .text("Undo", move || tracing.undo()),
        Button::default()
            .pressed(move || is_large.get())
            .text("Enlarge", move || is_large.update(|is_large| *is_large = !*is_large)),
    ];
    vec![
        div("marks", (0..4).map(mark).collect()),
        div("commands", tools),
        view! { <p class="instruction" aria-live="polite">{instruction}</p> }.into_any(),
        view! { <div class="picture" class:large=move || is_large.get()>{tracing.view()}</div> }.into_any(),
    ]
    .into_any()
}

pub fn dialog(app: App, path: Option<String>, picture: Option<Arc<StoredFile>>) -> AnyView {
    let (tracing, destination) = (Tracing::new(), Destination::new(path));
    let typed = [(); 4].map(|()| RwSignal::new(String::new()));
    picture.into_iter().for_each(|file| show(tracing, file));
    let curve = Memo::new(move |_| {
        let (axes, points) = (axes(tracing, typed)?, tracing.points.get());
        let frequencies = || points.iter().map(|&point| axes.value(point).0);
        let span = Span::new(frequencies().fold(f64::MAX, f64::min), frequencies().fold(0.0, f64::max));
        if points.len() < 2 {
            Err("The curve needs at least two points.".to_owned())
        } else {
            Ok((axes.csv(&points), format!("{} points, {span}", points.len())))
        }
    });
    let finish = move |goes_on: bool| match curve.get_untracked().and_then(|(csv, _)| destination.store(app, csv)) {
        Err(fault) => tracing.message.set(Some(fault)),
        Ok(()) if goes_on => {
            destination.mode.update(|mode| *mode = mode.other());
            tracing.start_again(true);
        }
        Ok(()) => app.dialog.set(None),
    };
    let take = move |event: &web_sys::Event, transfer: Option<web_sys::DataTransfer>| {
        let pictures = files::listed(transfer.and_then(|transfer| transfer.files()));
        if !pictures.is_empty() {
            event.prevent_default();
            load(tracing, pictures);
        }
    };
    let has_picture = move || tracing.picture.with(Option::is_some);
    let is_for_a_mode = destination.field.with_value(Option::is_none);
    let body = vec![
        when(
            move || !has_picture(),
            || {
                hint(
                    "Take a screenshot of the datasheet’s loss plot, and paste it here (Ctrl+V), drop it, or choose it. The frequency axis must be logarithmic, and the picture upright.",
                )
            },
        ),
        when(has_picture, move || workspace(tracing, typed)),
        fault(move || tracing.message.get()),
        if is_for_a_mode { when(has_picture, move || destination.controls()) } else { nothing() },
        div(
            "commands",
            vec![file_picker("Choose a picture", "Choose a picture", false, move |chosen| load(tracing, chosen))],
        ),
    ];
    let done = |class, text: &str, goes_on| {
        Button::styled(class).disabled(move || curve.with(Result::is_err)).text(text, move || finish(goes_on))
    };
    let actions = vec![
        div(
            "hint",
            vec![live_text(move || {
                if has_picture() { curve.get().map_or_else(|lack| lack, |curve| curve.1) } else { String::new() }
            })],
        ),
        cancel(app),
        if is_for_a_mode { done("", "Use it, then trace the other mode", true) } else { nothing() },
        done("primary", "Use this curve", false),
    ];
    view! {
        <div
            on:paste=move |event| take(&event, event.unchecked_ref::<web_sys::ClipboardEvent>().clipboard_data())
            on:dragover=|event| event.prevent_default()
            on:drop=move |event| take(&event, event.data_transfer())
        >
            {frame(app, "Trace a curve from a picture", body, actions)}
        </div>
    }
    .into_any()
}
