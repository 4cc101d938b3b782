//! The editor of a filter's stages.

use super::binding::{Binding, GroupFault};
use super::impedance_field::ImpedanceField;
use super::item_list::ItemBox;
use super::typed_fields::KeyFields;
use crate::editing::stages::{
    StageShape, TOPOLOGIES, Topology, add_parasitics, join_lines, split_lines, stage_name, stage_template, swap_stages,
};
use crate::plot::schematic;
use crate::spec::StageKind;
use crate::spec::keys::{ChokeKeys, KeyGroup};
use crate::ui::state::use_app;
use crate::ui::widgets::{Button, Checkbox, Drawing, FieldGroup, Hint, Keyed, Menu};
use leptos::prelude::*;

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
pub fn CircuitEditor(circuit: Binding) -> impl IntoView {
    let results = use_app().results;
    let has_ideal_part = Memo::new(move |_| results.shown_circuit().is_some_and(|shown| shown.has_ideal_part()));
    let start_button = move |topology: &'static Topology| {
        view! { <Button text=topology.name on_click=move || circuit.set(topology.template()) /> }
    };
    let add_button = move |kind: StageKind| view! { <Button text=stage_name(kind) on_click=move || circuit.push(stage_template(kind)) /> };
    let stages = move |shapes: Vec<Option<StageShape>>| {
        let count = shapes.len();
        shapes
            .into_iter()
            .enumerate()
            .map(|(index, shape)| view! { <Stage circuit index count shape /> })
            .collect_view()
    };
    view! {
        <Schematic />
        <div class="commands">
            <Menu title="Start from">{TOPOLOGIES.iter().map(start_button).collect_view()}</Menu>
            <Menu title="Add a stage">{StageKind::ALL.into_iter().map(add_button).collect_view()}</Menu>
            <Show when=move || has_ideal_part.get()>
                <Button text="Add typical parasitics" on_click=move || circuit.edit(add_parasitics) />
            </Show>
        </div>
        <Hint text="Stages run from the converter (a datasheet’s LOAD side) to the mains (LINE). A choke’s leakage is \
                    often about 1 % of its inductance." />
        <Keyed by=move || circuit.with(StageShape::of_each) children=stages />
        <GroupFault binding=circuit />
    }
}

#[component]
fn Stage(circuit: Binding, index: usize, count: usize, shape: Option<StageShape>) -> impl IntoView {
    let stage = circuit.at(index);
    let group = FieldGroup::Item { noun: "Stage", index };
    let move_button = move |text: &'static str, towards: &str, neighbour: Option<usize>| {
        let swap = move || {
            if let Some(neighbour) = neighbour {
                circuit.update(|stages| swap_stages(stages, index, neighbour));
            }
        };
        let name = format!("Move {group} towards the {towards}");
        view! { <Button class="icon" text name disabled=neighbour.is_none() on_click=swap /> }
    };
    let buttons = view! {
        {move_button("↑", "converter", index.checked_sub(1))}
        {move_button("↓", "mains", (index + 1 < count).then_some(index + 1))}
    };
    let title = format!("{}. {}", index + 1, shape.map_or("Unknown", |shape| stage_name(shape.kind)));
    view! {
        <ItemBox item=stage group title buttons=buttons.into_any()>
            {shape.map(|shape| view! { <StageParts part=stage.at(shape.kind.key()) group shape /> })}
        </ItemBox>
    }
}

#[component]
fn StageParts(part: Binding, group: FieldGroup, shape: StageShape) -> impl IntoView {
    let StageShape { kind, has_unequal_lines } = shape;
    let field = move |binding: Binding, text| view! { <ImpedanceField binding label=group.label(text) natural=kind.main_unit() /> };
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
            {field(part.at("dm"), "DM: leakage, round the loop")}
            <KeyFields parent=part keys=ChokeKeys::KEYS group />
        }
        .into_any(),
    }
}
