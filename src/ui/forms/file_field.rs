//! Inputs that take a file, by picker, drop, paste or picture, and show what was understood of it.

use super::fields::{self, Content, assumed_tag, slider_toggle};
use super::sliders;
use super::spot::Spot;
use crate::import::TraceKind;
use crate::project::{StoredFile, hints_of, select_trace};
use crate::ui::dialogs::Dialog;
use crate::ui::intake::{Staging, Target};
use crate::ui::state::Shared;
use crate::ui::widgets::{Button, div, fault, file_picker, keyed, nothing, paragraph, span, split_label, when};
use crate::units::Unit;
use crate::web::files;
use leptos::prelude::*;
use serde_json::Value;

fn target(spot: Spot, wanted: Option<TraceKind>) -> Target {
    Target { app: spot.app, path: spot.path, wanted, fault: RwSignal::new(None) }
}

fn file_of(spot: Spot) -> Option<Shared<StoredFile>> {
    let name = spot.with(|value| value["file"].as_str().map(str::to_owned))?;
    spot.app.project.with(|project| project.files.get(&name).cloned()).map(Shared)
}

/// A drop on the field goes to the field; a larger one is left to the page to sort out.
fn drop_zone(target: Target, content: AnyView) -> AnyView {
    let on_drop = move |event: web_sys::DragEvent| {
        let dropped = files::listed(event.data_transfer().and_then(|transfer| transfer.files()));
        let has_folder = event.data_transfer().is_some_and(|transfer| files::has_folder(&transfer));
        if !has_folder && matches!(&dropped[..], [file] if !file.name().ends_with(".json")) {
            event.prevent_default();
            event.stop_propagation();
            target.load(dropped);
        }
    };
    let allow = |event: web_sys::DragEvent| {
        if files::carries_files(event.data_transfer()) {
            event.prevent_default()
        }
    };
    view! { <div class="drop-zone" on:dragover=allow on:drop=on_drop>{content}{fault(move || target.fault.get())}</div> }.into_any()
}

/// The loaded file: its name, what it was read as, and what can be done with it.
fn loaded(spot: Spot, target: Target, label: &str, remove: impl Fn() + Send + Sync + 'static) -> AnyView {
    let (shown, spoken) = split_label(label);
    let understood = keyed(
        move || (file_of(spot), spot.get()),
        move |(file, curve)| {
            let name = curve["file"].as_str().unwrap_or_default();
            let reading = file.and_then(|file| file.reading(hints_of(&curve)).ok());
            let summary = match target.wanted {
                Some(wanted) => spot
                    .app
                    .project
                    .with(|project| select_trace(&project.files, &curve, wanted))
                    .map(|trace| trace.summary())
                    .ok(),
                None => reading.as_ref().and_then(|reading| reading.network.as_ref()).map(|network| network.summary()),
            };
            let warnings =
                reading.iter().flat_map(|reading| &reading.warnings).map(|warning| paragraph("warning", warning));
            [span("file-name", name), span("hint", &summary.unwrap_or_default())]
                .into_iter()
                .chain(warnings)
                .collect::<Vec<_>>()
                .into_any()
        },
    );
    let with_file = move |act: fn(Target, Spot, Shared<StoredFile>)| {
        move || untrack(|| file_of(spot)).into_iter().for_each(|file| act(target, spot, file))
    };
    let action = |text: &str| Button::styled("link").named(&format!("{text}: {spoken}"));
    let review = with_file(|target, spot, file| {
        let staging = Staging { answers: (spot.peek(), false), ..target.staging(file.0) };
        target.app.dialog.set(Some(Dialog::Ask(Box::new(staging))));
    });
    let actions = vec![
        file_picker("Replace", &format!("File for {spoken}"), true, move |files| target.load(files)),
        if target.wanted.is_some() { action("Check").text("Check", review) } else { nothing() },
        action("Download").text("Download", with_file(|_, _, file| files::download(&file.name, &file.bytes))),
        action("Remove").text("Remove", remove),
    ];
    div(
        "field",
        vec![
            div("label", vec![span("", &shown), assumed_tag(spot)]),
            div("file", vec![understood, div("links", actions)]),
            fault(move || spot.problem(true)),
        ],
    )
}

fn empty(spot: Spot, target: Target, label: &str) -> AnyView {
    let (shown, spoken) = split_label(label);
    let open = |text: &str, dialog: fn(Target) -> Dialog| {
        Button::styled("link")
            .named(&format!("{text}: {spoken}"))
            .text(text, move || target.app.dialog.set(Some(dialog(target))))
    };
    let actions = vec![
        file_picker("Choose a file", &format!("File for {spoken}"), true, move |files| target.load(files)),
        if target.wanted.is_some() { open("Paste cells", Dialog::Paste) } else { nothing() },
        if target.wanted == Some(TraceKind::Loss) {
            open("From a picture", |target| Dialog::Digitise(Some(target.path.get_value()), None))
        } else {
            nothing()
        },
    ];
    div(
        "field",
        vec![
            div("label", vec![span("", &shown)]),
            div("file empty", vec![div("links", actions)]),
            fault(move || spot.problem(true)),
        ],
    )
}

/// `wanted` is `None` for a whole network.
pub fn file(spot: Spot, label: &str, wanted: Option<TraceKind>) -> AnyView {
    let (target, label) = (target(spot, wanted), label.to_owned());
    let content = keyed(
        move || spot.has("file"),
        move |has_file| match has_file {
            // An empty object keeps the form on this kind of input.
            true => loaded(spot, target, &label, move || spot.set(Value::Object(Default::default()))),
            false => empty(spot, target, &label),
        },
    );
    drop_zone(target, content)
}

/// Typed or measured. `natural` is the unit of a bare number; `otherwise` says what an empty field means.
pub fn impedance(spot: Spot, label: &str, natural: Option<Unit>, otherwise: &'static str) -> AnyView {
    let (target, label) = (target(spot, Some(TraceKind::Impedance)), label.to_owned());
    let last_typed = StoredValue::new(Value::from(""));
    Effect::new(move |_| spot.with(|value| value.is_string().then(|| last_typed.set_value(value.clone()))));
    let content = keyed(
        move || spot.has("file"),
        move |has_file| {
            if has_file {
                return loaded(spot, target, &label, move || spot.set(last_typed.get_value()));
            }
            let (is_open, spoken) = (RwSignal::new(false), split_label(&label).1);
            let tools = vec![
                slider_toggle(&label, is_open),
                file_picker("File", &format!("File for {spoken}"), true, move |files| target.load(files)),
            ];
            let sliders = when(move || is_open.get(), move || sliders::for_expression(spot, spoken.clone(), natural));
            vec![fields::typed(spot, &label, Content::Text, otherwise, tools), sliders].into_any()
        },
    );
    drop_zone(target, content)
}
