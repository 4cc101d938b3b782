//! Inputs that take a file, by picker, drop, paste or picture, and show what was understood of it.

use super::binding::{AssumedTag, Binding};
use super::capture::CaptureDetails;
use crate::ui::commands::intake::load_into_field;
use crate::ui::state::{App, Dialog, FileInput, Shared, use_app};
use crate::ui::widgets::{Button, Fault, FilePicker, Keyed, Label};
use crate::web::files;
use filterfit::editing::captures::Capture;
use filterfit::editing::datasheet::Destination;
use filterfit::intake::{Answering, FileDescription, FileTarget, PlacedFile, Staging, Wanted, has_project_name};
use filterfit::network::Mode;
use filterfit::project::StoredFile;
use leptos::prelude::*;
use serde_json::json;
use std::sync::Arc;
use web_sys::DragEvent;

#[derive(Clone, Copy)]
pub struct FilterMode {
    pub filter: Binding,
    pub mode: Mode,
}

/// What the parts of one field share.
#[derive(Clone, Copy)]
pub struct FileBinding {
    pub binding: Binding,
    pub label: Label,
    pub wanted: Wanted,
    /// Set where the field is for a datasheet's curve, so that a PDF or a picture can fill the whole filter.
    datasheet: Option<FilterMode>,
    refusal: RwSignal<Option<String>>,
}

impl FileBinding {
    pub fn new(binding: Binding, label: Label, wanted: Wanted) -> Self {
        Self { binding, label, wanted, datasheet: None, refusal: RwSignal::new(None) }
    }

    fn input(self) -> FileInput {
        let path = self.binding.path();
        let traced = match self.datasheet {
            Some(FilterMode { filter, mode }) => Destination::Filter { path: filter.path(), mode },
            None => Destination::Field { path: path.clone() },
        };
        FileInput { target: FileTarget { path, wanted: self.wanted }, traced, refusal: self.refusal }
    }

    fn file(self, app: App) -> Option<Arc<StoredFile>> {
        app.project().files.get(self.binding.get_untracked()["file"].as_str()?).cloned()
    }
}

#[component]
pub fn FileField(
    binding: Binding,
    #[prop(into)] label: Label,
    wanted: Wanted,
    /// For a filter's loss at 50 Ω.
    #[prop(optional)]
    datasheet: Option<FilterMode>,
) -> impl IntoView {
    let field = FileBinding { datasheet, ..FileBinding::new(binding, label, wanted) };
    // An empty object keeps the form on this kind of input.
    let on_remove = Callback::new(move |()| binding.set(json!({})));
    view! { <FileOr field on_remove without_file=move || view! { <EmptyFile field /> } /> }
}

/// The field's file, or else `without_file`. A drop of one file goes to the field; a larger one is left to the page.
#[component]
pub fn FileOr(field: FileBinding, on_remove: Callback<()>, #[prop(into)] without_file: ViewFn) -> impl IntoView {
    let app = use_app();
    let on_drag_over = |event: DragEvent| {
        if files::carries_files(event.data_transfer()) {
            event.prevent_default();
        }
    };
    let on_drop = move |event: DragEvent| {
        let Some(transfer) = event.data_transfer() else { return };
        let dropped = files::listed(transfer.files());
        if !files::has_folder(&transfer) && matches!(&dropped[..], [file] if !has_project_name(&file.name())) {
            event.prevent_default();
            event.stop_propagation();
            load_into_field(app, field.input(), dropped);
        }
    };
    let has_file = field.binding.holds(|value| !value["file"].is_null());
    view! {
        <div class="drop-zone" on:dragover=on_drag_over on:drop=on_drop>
            <Show when=move || has_file.get() fallback=without_file>
                <LoadedFile field on_remove />
            </Show>
            <Fault message=field.refusal />
        </div>
    }
}

#[component]
pub fn FieldFilePicker(field: FileBinding, text: &'static str) -> impl IntoView {
    let app = use_app();
    let name = format!("File for {}", field.label.spoken());
    view! { <FilePicker text name multiple=true on_pick=move |files| load_into_field(app, field.input(), files) /> }
}

#[component]
fn FileAction(label: Label, text: &'static str, #[prop(into)] on_click: Callback<()>) -> impl IntoView {
    view! { <Button class="link" text name=format!("{text}: {}", label.spoken()) on_click /> }
}

/// The file's name, what it was read as, and what can be done with it.
#[component]
fn LoadedFile(field: FileBinding, on_remove: Callback<()>) -> impl IntoView {
    let app = use_app();
    let FileBinding { binding, label, wanted, .. } = field;
    // Reading a trace out of a large file is slow, so only a change of the reference or of the files does it again.
    let reference = Memo::new(move |_| binding.get());
    let stored_files = Memo::new(move |_| Shared(app.document.project.read().files.clone()));
    let description = move || FileDescription::new(&stored_files.get(), &reference.get(), wanted);
    let path = binding.path();
    let capture = Memo::new(move |_| Capture::at(&app.document.project.read(), &path));
    let is_capture = Memo::new(move |_| capture.try_with(Option::is_some) == Some(true));
    let crop = move || app.dialog.open(Dialog::Crop { path: binding.path() });
    let review = move || {
        let Some(file) = field.file(app) else { return };
        let input = field.input();
        let mut staging = Staging::new(app.project(), vec![PlacedFile { file, target: input.target.clone() }], vec![]);
        staging.answering = Answering::Review(binding.get_untracked());
        app.dialog.open(Dialog::Ask { staging, input: Some(input) });
    };
    let download = move || {
        if let Some(file) = field.file(app) {
            files::download(&file.name, &file.bytes);
        }
    };
    let adjust = move |is_capture: bool| match wanted {
        _ if is_capture => Some(view! { <FileAction label text="Crop…" on_click=crop /> }.into_any()),
        Wanted::Curve(_) => Some(view! { <FileAction label text="Check" on_click=review /> }.into_any()),
        Wanted::Waveform | Wanted::Network | Wanted::LimitLine(_) => None,
    };
    view! {
        <div class="field">
            <div class="label">
                <span>{label.shown}</span>
                <AssumedTag binding label />
            </div>
            <div class="file">
                <Keyed by=description let:description>
                    <Description description />
                </Keyed>
                <Show when=move || is_capture.get()>
                    <CaptureDetails binding label capture />
                </Show>
                <div class="links">
                    <FieldFilePicker field text="Replace" />
                    <Keyed by=move || is_capture.get() children=adjust />
                    <FileAction label text="Download" on_click=download />
                    <FileAction label text="Remove" on_click=on_remove />
                </div>
            </div>
            <Fault message=move || binding.problem_within() />
        </div>
    }
}

#[component]
fn Description(description: FileDescription) -> impl IntoView {
    let FileDescription { name, summary, warnings } = description;
    view! {
        <span class="file-name">{name}</span>
        <span class="hint">{summary}</span>
        {warnings.into_iter().map(|warning| view! { <p class="warning">{warning}</p> }).collect_view()}
    }
}

#[component]
fn EmptyFile(field: FileBinding) -> impl IntoView {
    let dialog = use_app().dialog;
    let FileBinding { binding, label, wanted, .. } = field;
    let paste = move || dialog.open(Dialog::Paste(field.input()));
    let trace = move || dialog.open(Dialog::datasheet(field.input().traced));
    view! {
        <div class="field">
            <div class="label"><span>{label.shown}</span></div>
            <div class="file empty">
                <div class="links">
                    <FieldFilePicker field text="Choose a file" />
                    {(wanted != Wanted::Network).then(|| view! {
                        <FileAction label text="Paste cells" on_click=paste />
                    })}
                    {(wanted == Wanted::LOSS).then(|| view! {
                        <FileAction label text="From a PDF or picture" on_click=trace />
                    })}
                </div>
            </div>
            <Fault message=move || binding.problem_within() />
        </div>
    }
}
