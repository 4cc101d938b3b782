//! Giving the designer one's own parts.

use crate::ui::forms::Binding;
use crate::ui::state::{App, use_app};
use crate::ui::widgets::{Button, Choice, Fault, FilePicker, Hint, SelectField, Selection, ToggleButton};
use crate::web::files;
use filterfit::analysis::design::{MAX_STAGES, PartSource};
use filterfit::editing::converter::{is_on_dc, wiring};
use filterfit::editing::design::lists_capacitors_on_mains;
use filterfit::editing::history::Gesture;
use filterfit::import::{PARTS_TEMPLATE, THREE_PHASE_PARTS_TEMPLATE};
use filterfit::intake::{PARTS, pasted_file, take_list_among};
use filterfit::project::StoredFile;
use leptos::prelude::*;
use serde_json::Value;
use std::sync::Arc;

const CHECK_THE_CLASSES: &str = "On the mains, each listed capacitor is taken to be of class X or Y. If you loaded \
    this list while the wiring was DC, load it again, so that their classes are checked.";

const CHECK_THE_COUNTS: &str = "If you loaded this list with another wiring, load it again, so that the classes of \
    its capacitors are checked and they are counted in threes.";
const PAIRS: &str = "One part in each row, with the price of one piece. Y capacitors are used in pairs, at twice that \
    price, and so are inductors and beads on the mains. Each part or pair is one stage.";
const THREES: &str = "One part in each row, with the price of one piece. Capacitors and inductors are used in threes, \
    which make one stage. X capacitors go in star, unless their kind says “delta”. A choke must have three windings.";

#[derive(Clone, Copy)]
pub struct ListState {
    /// Since the dialog opened.
    is_read_on_mains: RwSignal<bool>,
    source: RwSignal<PartSource>,
    notes: RwSignal<Vec<String>>,
    refusal: RwSignal<Option<String>>,
    is_pasting: RwSignal<bool>,
    /// They stay until they have been read, so that a fault loses nothing.
    cells: RwSignal<String>,
}

impl ListState {
    pub fn new(notes: Vec<String>, source: RwSignal<PartSource>) -> Self {
        Self {
            is_read_on_mains: RwSignal::new(false),
            source,
            notes: RwSignal::new(notes),
            refusal: RwSignal::new(None),
            is_pasting: RwSignal::new(false),
            cells: RwSignal::default(),
        }
    }

    pub fn has_unread_cells(self) -> Signal<bool> {
        Signal::derive(move || !self.cells.read().is_empty())
    }

    /// The list, and any measured files that it names.
    pub fn load(self, app: App, chosen: Vec<web_sys::File>) {
        if chosen.is_empty() {
            return;
        }
        self.source.set(PartSource::PartsList);
        wasm_bindgen_futures::spawn_local(async move {
            let mut loaded = Vec::new();
            for file in &chosen {
                loaded.push(files::load(file).await);
            }
            if self.refusal.is_disposed() {
                return;
            }
            match loaded.into_iter().collect() {
                Ok(files) => self.take(app, files),
                Err(refusal) => self.refusal.set(Some(refusal)),
            }
        });
    }

    fn take(self, app: App, files: Vec<Arc<StoredFile>>) {
        let project = app.project();
        match take_list_among(&project, files, wiring(&project)) {
            Ok(intake) => {
                self.notes.set(intake.notes_with_unused_files());
                self.is_read_on_mains.set(!is_on_dc(&project));
                self.refusal.set(None);
                self.is_pasting.set(false);
                self.cells.set(String::new());
                app.commit(intake.project, Gesture::Click);
            }
            Err(refusal) => self.refusal.set(Some(refusal)),
        }
    }
}

#[component]
pub fn PartsListFields(list: ListState, most_stages: RwSignal<usize>) -> impl IntoView {
    let app = use_app();
    let parts = Binding::new(PARTS);
    let has_list = parts.holds(|parts| !parts.is_null());
    let summary = move || match parts.count() {
        0 => "No list yet.".into(),
        1 => "1 part".into(),
        count => format!("{count} parts"),
    };
    let own_wiring = wiring(&app.project());
    let template = own_wiring.by_conductors(PARTS_TEMPLATE, THREE_PHASE_PARTS_TEMPLATE);
    let template = move || files::download("parts-template.csv", template.as_bytes());
    let remove = move || {
        parts.set(Value::Null);
        list.notes.set(Vec::new());
    };
    let counts = (1..=MAX_STAGES).map(|count| Choice::new(count, count.to_string())).collect();
    let selection = Selection::new(counts, move || most_stages.get(), move |count| most_stages.set(count));
    let is_pasting = Memo::new(move |_| list.is_pasting.get());
    let notes = move || {
        let mut notes = list.notes.try_get()?;
        if !list.is_read_on_mains.get() && app.document.project.with(lists_capacitors_on_mains) {
            notes.push(own_wiring.by_conductors(CHECK_THE_CLASSES, CHECK_THE_COUNTS).into());
        }
        Some(notes.join("\n"))
    };
    view! {
        <div class="parts-list stack">
            <div class="links">
                <strong>{summary}</strong>
                <FilePicker
                    text="Choose files"
                    name="Choose files: the parts list, and any measured files that it names"
                    multiple=true
                    on_pick=move |chosen| list.load(app, chosen)
                />
                <ToggleButton is_on=list.is_pasting class="link" text="Paste cells" />
                <Button class="link" text="Download a template" on_click=template />
                <Show when=move || has_list.get()>
                    <Button class="link" text="Remove the list" on_click=remove />
                </Show>
                <SelectField label="Most stages" selection />
            </div>
            <Hint text=own_wiring.by_conductors(PAIRS, THREES) />
            <Show when=move || is_pasting.get()>
                <textarea
                    aria-label="Cells of the parts list"
                    placeholder="Name, Kind, Value, Price"
                    rows="6"
                    spellcheck="false"
                    prop:value=move || list.cells.try_get().unwrap_or_default()
                    on:input=move |event| list.cells.set(event_target_value(&event))
                ></textarea>
                <Button text="Read" on_click=move || list.take(app, vec![pasted_file(list.cells.get_untracked())]) />
            </Show>
            <Fault message=list.refusal />
            <p class="warning notes">{notes}</p>
        </div>
    }
}
