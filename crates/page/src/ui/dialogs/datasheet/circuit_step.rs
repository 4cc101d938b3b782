//! The printed circuit and its values, beside the page that they are read from.

use super::open_sheets::OpenSheets;
use super::scene_view::WholePage;
use crate::ui::state::use_app;
use crate::ui::topology_picker::TopologyPicker;
use crate::ui::widgets::{
    Checkbox, Choice, Drawing, Fold, Hint, Keyed, SelectField, Selection, TextInput, ToggleButton,
};
use crate::web::focus;
use filterfit::editing::datasheet::{FilterEnd, PrintedCircuit, PrintedField, Rating};
use filterfit::plot::printed_schematic;
use filterfit::project::conductors_of;
use leptos::html::Div;
use leptos::prelude::*;

#[component]
pub fn PageViewer(sheets: OpenSheets, page: RwSignal<usize>) -> impl IntoView {
    let is_large = RwSignal::new(false);
    let figure = move |page| view! { <WholePage sheets page /> };
    view! {
        <div class="viewer in-view">
            <div class="commands">
                <p class="instruction tools">"Find the circuit and its values on the page."</p>
                <ToggleButton text="Enlarge" is_on=is_large />
            </div>
            <div class="scenes" class:large=move || is_large.try_get() == Some(true) tabindex="0">
                <Keyed by=move || page.try_get() children=figure />
            </div>
        </div>
    }
}

/// One candidate's circuit.
#[derive(Clone, Copy)]
struct CircuitOf {
    sheets: OpenSheets,
    candidate: usize,
}

impl CircuitOf {
    fn read<T: Default>(self, read: impl FnOnce(&PrintedCircuit) -> T) -> T {
        self.sheets.read(|editor| read(&editor.sheet.candidates[self.candidate].circuit))
    }

    fn edit(self, change: impl FnOnce(&mut PrintedCircuit)) {
        self.sheets.edit(|editor| change(&mut editor.sheet.candidates[self.candidate].circuit));
    }
}

#[component]
pub fn CircuitPanel(sheets: OpenSheets, candidate: usize) -> impl IntoView {
    let circuit = CircuitOf { sheets, candidate };
    let name = sheets.peek(|editor| editor.sheet.candidates[candidate].name.clone());
    let node = NodeRef::<Div>::new();
    let fields = Memo::new(move |_| circuit.read(PrintedCircuit::fields));
    let has_parts = Memo::new(move |_| !fields.read().is_empty());
    Effect::new(move || {
        if let Some(panel) = node.get() {
            focus::first(&panel, if has_parts.get() { ".part-fields input" } else { "h3" });
        }
    });
    let is_unprinted = move || circuit.read(|circuit| circuit.topology.is_some() && circuit.fields().is_empty());
    let has_current =
        untrack(|| circuit.read(|circuit| !circuit.typed(PrintedField::Rating(Rating::Current)).is_empty()));
    let value_field = move |field| view! { <ValueField circuit field /> };
    view! {
        <div class="sheet-panel stack" node_ref=node>
            <h3 tabindex="-1">{format!("Which circuit is printed for {name}?")}</h3>
            <TopologyPicker
                picked=move || circuit.read(|circuit| circuit.topology)
                on_pick=move |topology| circuit.edit(|circuit| circuit.topology = Some(topology))
            />
            <Show when=move || has_parts.try_get() == Some(true)>
                <Parts circuit fields />
            </Show>
            <Show when=is_unprinted>
                <Hint text="The usual circuits are fitted to the curves. The likely range is wider than with printed \
                            values." />
            </Show>
            <Fold summary="Bleeder, rated current and leakage" starts_open=has_current>
                <div class="fields">{Rating::ALL.map(PrintedField::Rating).map(value_field)}</div>
            </Fold>
        </div>
    }
}

#[component]
fn Parts(circuit: CircuitOf, fields: Memo<Vec<PrintedField>>) -> impl IntoView {
    let conductors = conductors_of(&use_app().project());
    let converter_end = Selection::new(
        FilterEnd::BOTH.into_iter().map(|end| Choice::new(end, end.label())).collect(),
        move || circuit.read(|circuit| circuit.converter_end),
        move |end| circuit.edit(|circuit| circuit.converter_end = end),
    );
    view! {
        <Keyed by=move || circuit.read(|circuit| printed_schematic(&circuit.labelled_stages(), conductors)) let:svg>
            <Drawing svg />
        </Keyed>
        <div class="fields part-fields">
            <Keyed by=move || fields.try_get().unwrap_or_default() let:fields>
                {fields.into_iter().map(|field| view! { <ValueField circuit field /> }).collect_view()}
            </Keyed>
            <SelectField label="End that faces the converter" selection=converter_end />
        </div>
        <Hint text="Type values as printed, such as 2x2,2nF. Leave a field empty if its value is not printed, and type \
                    “none” if there is no such part." />
        <Show when=move || circuit.read(PrintedCircuit::has_parts_of_one_kind)>
            <Checkbox
                label="Give each part its own value"
                checked=move || circuit.read(|circuit| circuit.has_own_values)
                on_change=move |is_on| circuit.edit(|circuit| circuit.has_own_values = is_on)
            />
        </Show>
    }
}

#[component]
fn ValueField(circuit: CircuitOf, field: PrintedField) -> impl IntoView {
    let meaning = field.meaning(conductors_of(&use_app().project()));
    view! {
        <label class="field">
            <span class="label"><b>{field.name()}</b> {meaning}</span>
            <TextInput
                name=field.name()
                placeholder="not printed"
                value=move || circuit.read(|circuit| circuit.typed(field).to_owned())
                on_input=move |text| circuit.edit(|circuit| circuit.set_typed(field, text))
            />
            <span class="fault" aria-live="polite">{move || circuit.read(|circuit| circuit.fault(field))}</span>
        </label>
    }
}
