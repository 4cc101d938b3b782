//! The editor of a filter's stages.

use super::binding::{Binding, GroupFault};
use super::four_port::FourPort;
use super::impedance_field::ImpedanceField;
use super::item_list::{ItemBox, move_buttons};
use super::typed_fields::KeyFields;
use crate::editing::entry::Content;
use crate::editing::filter::circuit_of;
use crate::editing::stages::{
    FILE_STAGE, FILE_STAGE_NAME, StageShape, TOPOLOGIES, Topology, add_parasitics, file_stage_template, join_lines,
    new_stage, split_lines, stage_name,
};
use crate::editing::summary::labelled_stages;
use crate::emc::Circuit;
use crate::plot::{labelled_schematic, schematic};
use crate::spec::StageKind;
use crate::spec::keys::{ChokeKeys, KeyGroup};
use crate::ui::state::{Shared, use_app};
use crate::ui::widgets::{Button, Checkbox, Drawing, FieldGroup, Fold, Hint, Keyed, Menu};
use leptos::prelude::*;
use serde_json::Value;

/// Of the filter whose result is shown, if it has a circuit.
#[component]
pub fn Schematic() -> impl IntoView {
    let results = use_app().results;
    view! {
        <Keyed by=move || results.shown_circuit().map(|circuit| schematic(&circuit)) let:svg>
            {svg.map(|svg| view! { <Drawing svg /> })}
        </Keyed>
    }
}

#[component]
pub fn CircuitEditor(
    circuit: Binding,
    /// It is fitted to a datasheet's curves, and takes only the values that are printed.
    #[prop(optional)]
    is_fitted: Option<Memo<bool>>,
) -> impl IntoView {
    let app = use_app();
    let is_fitted = move || is_fitted.is_some_and(|is_fitted| is_fitted.try_get() == Some(true));
    let entered = Memo::new(move |_| circuit.get());
    // The last that had no input error, so that the form does not jump while a value is being typed.
    let built = Memo::new(move |kept: Option<&Option<Shared<Circuit>>>| match entered.try_get()? {
        Value::Null => None,
        stages => circuit_of(&app.project(), &stages).map(Shared).or_else(|| kept.cloned().flatten()),
    });
    let built = move || built.try_get().flatten();
    let has_ideal_part = Memo::new(move |_| !is_fitted() && built().is_some_and(|built| built.has_ideal_part()));
    let picture = move || match is_fitted() {
        true => Some(labelled_schematic(&circuit.with(labelled_stages))),
        false => built().map(|built| schematic(&built)),
    };
    let start_button = move |topology: &'static Topology| {
        view! { <Button text=topology.name on_click=move || circuit.set(topology.template()) /> }
    };
    let add_button = move |kind: StageKind| view! { <Button text=stage_name(kind) on_click=move || circuit.push(new_stage(kind, untrack(is_fitted))) /> };
    let stages = move |shapes: Vec<Option<StageShape>>| {
        let count = shapes.len();
        shapes
            .into_iter()
            .enumerate()
            .map(|(index, shape)| view! { <Stage circuit index count shape /> })
            .collect_view()
    };
    view! {
        <Keyed by=picture let:svg>
            {svg.map(|svg| view! { <Drawing svg /> })}
        </Keyed>
        <div class="commands">
            <Show when=move || !is_fitted()>
                <Menu title="Start from">{TOPOLOGIES.iter().map(start_button).collect_view()}</Menu>
            </Show>
            <Menu title="Add a stage">
                {StageKind::ALL.into_iter().map(add_button).collect_view()}
                <Show when=move || !is_fitted()>
                    <Button text=FILE_STAGE_NAME on_click=move || circuit.push(file_stage_template()) />
                </Show>
            </Menu>
            <Show when=move || has_ideal_part.get()>
                <Button class="link" text="Add typical parasitics" on_click=move || circuit.edit(add_parasitics) />
            </Show>
        </div>
        <Hint text="Stages run from the converter (a datasheet’s LOAD side) to the mains (LINE). A part’s value is \
                    enough, as in 220nF. Where 2x100nF is printed, each part is 100nF." />
        <Show when=is_fitted>
            <Hint text="Type ? for a value that is not printed. The fit finds it, with the leakage and the parasitics." />
        </Show>
        <Keyed by=move || circuit.with(StageShape::of_each) children=stages />
        <GroupFault binding=circuit />
    }
}

#[component]
fn Stage(circuit: Binding, index: usize, count: usize, shape: Option<StageShape>) -> impl IntoView {
    let stage = circuit.at(index);
    let group = FieldGroup::Item { noun: "Stage", index };
    let (name, fields) = match shape {
        Some(shape) => {
            (stage_name(shape.kind), view! { <StageParts part=stage.at(shape.kind.key()) group shape /> }.into_any())
        }
        None if stage.has(FILE_STAGE) => {
            (FILE_STAGE_NAME, view! { <FourPort network=stage.at(FILE_STAGE) /> }.into_any())
        }
        None => ("Unknown", ().into_any()),
    };
    let title = format!("{}. {name}", index + 1);
    view! {
        <ItemBox item=stage group title buttons=move_buttons(circuit, group, index, count)>
            {fields}
        </ItemBox>
    }
}

fn has_choke_details(choke: &Value) -> bool {
    !choke["dm"].is_null() || ChokeKeys::KEYS.iter().any(|key| !choke[key.name].is_null())
}

#[component]
pub fn StageParts(part: Binding, group: FieldGroup, shape: StageShape) -> impl IntoView {
    let StageShape { kind, has_unequal_lines } = shape;
    // "2x" at one X stage or in one line could mean two in parallel, so there it is refused.
    let content = if kind == StageKind::X || has_unequal_lines { Content::Text } else { Content::PartInEachLine };
    let field = move |binding: Binding, text| view! { <ImpedanceField binding content label=group.label(text) natural=kind.main_unit() /> };
    let pair_fields = move |shared_text| {
        let fields = if has_unequal_lines {
            vec![field(part.at("line"), "Line"), field(part.at("neutral"), "Neutral")]
        } else {
            vec![field(part, shared_text)]
        };
        let on_change = move |is_unequal: bool| part.edit(if is_unequal { split_lines } else { join_lines });
        view! {
            {fields}
            <Checkbox label=group.label("Unequal lines") checked=has_unequal_lines on_change />
        }
    };
    match kind {
        StageKind::X => field(part, "Line to neutral").into_any(),
        StageKind::Y => pair_fields("Each line to earth").into_any(),
        StageKind::Series => pair_fields("In each line").into_any(),
        StageKind::Choke => view! {
            {field(part.at("cm"), "CM: one winding, or both in parallel")}
            <Fold summary="Leakage and saturation" opens_when=part.holds(has_choke_details)>
                <ImpedanceField
                    binding=part.at("dm")
                    label=group.label("DM: leakage, round the loop")
                    natural=kind.main_unit()
                    placeholder="estimated"
                />
                <KeyFields parent=part keys=ChokeKeys::KEYS group />
            </Fold>
        }
        .into_any(),
    }
}
