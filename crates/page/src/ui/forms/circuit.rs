//! The editor of a filter's stages.

use super::binding::{Binding, GroupFault};
use super::four_port::FourPort;
use super::impedance_field::ImpedanceField;
use super::item_list::{ItemBox, move_buttons};
use super::typed_fields::KeyFields;
use super::wiring::{present_wiring, use_wiring};
use crate::ui::state::{Shared, use_app};
use crate::ui::widgets::{Button, Checkbox, Drawing, FieldGroup, Fold, Hint, Keyed, Menu};
use filterfit::editing::defaults::{Defaults, Topology, UsualStage};
use filterfit::editing::entry::Content;
use filterfit::editing::filter::circuit_of;
use filterfit::editing::stages::{
    FILE_STAGE, FILE_STAGE_NAME, NOT_PRINTED, StageShape, add_parasitics, file_stage_template, join_lines,
    keep_in_one_line, split_lines, stage_name, stage_with,
};
use filterfit::editing::summary::labelled_stages;
use filterfit::emc::{Circuit, Wiring};
use filterfit::plot::{labelled_schematic, schematic};
use filterfit::project::Project;
use filterfit::spec::StageKind;
use filterfit::spec::keys::{ChokeKeys, KeyGroup};
use leptos::prelude::*;
use serde_json::Value;

/// Of the filter whose result is shown, if it has a circuit.
#[component]
pub fn Schematic() -> impl IntoView {
    let (results, wiring) = (use_app().results, use_wiring());
    view! {
        <Keyed by=move || results.shown_circuit().map(|circuit| schematic(&circuit, wiring())) let:svg>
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
    let project = use_app().document.project;
    let defaults = move || project.try_with(Defaults::of).unwrap_or(Defaults::Mains);
    view! { <Keyed by=defaults children=move |defaults| editor(circuit, is_fitted, defaults) /> }
}

fn editor(circuit: Binding, is_fitted: Option<Memo<bool>>, defaults: Defaults) -> impl IntoView {
    let app = use_app();
    let wiring = defaults.wiring();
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
        true => Some(labelled_schematic(&circuit.with(labelled_stages), wiring)),
        false => built().map(|built| schematic(&built, wiring)),
    };
    let start_button = move |topology: &'static Topology| {
        view! { <Button text=topology.name on_click=move || circuit.set(topology.template()) /> }
    };
    let add_button = move |name: &'static str, stage: Value| view! { <Button text=name on_click=move || circuit.push(stage.clone()) /> };
    let add_buttons = move |is_fitted: bool| {
        // A fit would take a typical value for a printed one, so there a stage starts with none.
        let unprinted = |kind: StageKind| add_button(stage_name(kind, wiring), stage_with(kind, NOT_PRINTED));
        let usual = |stage: &UsualStage| add_button(stage.name, stage.template());
        match is_fitted {
            true => StageKind::on(wiring.conductors()).iter().copied().map(unprinted).collect::<Vec<_>>(),
            false => defaults
                .stages()
                .iter()
                .map(usual)
                .chain((wiring != Wiring::ThreePhase).then(|| add_button(FILE_STAGE_NAME, file_stage_template())))
                .collect(),
        }
    };
    let hint = wiring.pick(
        "Stages run from the converter (a datasheet’s LOAD side) to the mains (LINE). A part’s value is enough, as in \
         220nF. Where 2x100nF is printed, each part is 100nF.",
        "Stages run from the converter to the supply. Add a capacitor’s family, as in 10uF ceramic or 100uF \
         electrolytic. A bead is 600R@100MHz.",
    );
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
                <Menu title="Start from">{defaults.topologies().iter().map(start_button).collect_view()}</Menu>
            </Show>
            <Menu title="Add a stage">
                <Keyed by=is_fitted children=add_buttons />
            </Menu>
            <Show when=move || has_ideal_part.get()>
                <Button class="link" text="Add typical parasitics" on_click=move || circuit.edit(add_parasitics) />
            </Show>
        </div>
        <Hint text=hint />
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
        Some(shape) => (
            stage_name(shape.kind, present_wiring()),
            view! { <StageParts part=stage.at(shape.kind.key()) group shape /> }.into_any(),
        ),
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
    let StageShape { kind, has_unequal_lines, is_in_one_line } = shape;
    let wiring = present_wiring();
    // "2x" at one X stage or in one line could mean two in parallel, so there it is refused.
    let content =
        if kind == StageKind::X && wiring != Wiring::ThreePhase { Content::Text } else { Content::PartInEachLine };
    let field = move |binding: Binding, text| view! { <ImpedanceField binding content label=group.label(text) natural=kind.main_unit() /> };
    let wire_field = move |wire: &str, text| {
        let placeholder = if kind == StageKind::Y { "no part" } else { "plain wire" };
        view! { <ImpedanceField binding=part.at(wire) label=group.label(text) natural=kind.main_unit() placeholder /> }
            .into_any()
    };
    let checkbox = move |text, checked: bool, when_ticked: fn(&mut Project, &str)| {
        let on_change = move |is_ticked: bool| part.edit(if is_ticked { when_ticked } else { join_lines });
        view! { <Checkbox label=group.label(text) checked on_change /> }
    };
    let pair_fields = move |shared_text| {
        let line = || wire_field("line", wiring.pick("Line", "+ line"));
        let fields = match (is_in_one_line, has_unequal_lines) {
            (true, _) => vec![line()],
            (false, true) => vec![line(), wire_field("neutral", wiring.pick("Neutral", "− line"))],
            (false, false) => vec![field(part, shared_text).into_any()],
        };
        let offers_one_line = is_in_one_line || wiring == Wiring::Dc && kind == StageKind::Series;
        let one_line = wiring.pick("In the line only", "In the + line only");
        let offers_unequal_lines = !is_in_one_line && (has_unequal_lines || wiring != Wiring::ThreePhase);
        view! {
            {fields}
            <div class="links">
                {offers_one_line.then(|| checkbox(one_line, is_in_one_line, keep_in_one_line))}
                {offers_unequal_lines.then(|| checkbox("Unequal lines", has_unequal_lines, split_lines))}
            </div>
        }
    };
    match kind {
        StageKind::X => field(part, wiring.pick(wiring.by_conductors("Line to neutral", "Between each two lines"), "+ to −")).into_any(),
        StageKind::Y => pair_fields(wiring.pick("Each line to earth", "Each line to the chassis")).into_any(),
        StageKind::Series => pair_fields("In each line").into_any(),
        StageKind::Star => view! {
            {field(part.at("x"), "Each line to the star point")}
            <ImpedanceField
                binding=part.at("earth")
                label=group.label("Star point to earth")
                natural=kind.main_unit()
                placeholder="no part"
            />
        }
        .into_any(),
        StageKind::Choke => view! {
            {field(part.at("cm"), wiring.by_conductors("CM: one winding, or both in parallel", "CM: one winding, or all three in parallel"))}
            <Fold summary="Leakage and saturation" opens_when=part.holds(has_choke_details)>
                <ImpedanceField
                    binding=part.at("dm")
                    label=group.label(wiring.by_conductors("DM: leakage, round the loop", "DM: leakage, round the loop of two lines"))
                    natural=kind.main_unit()
                    placeholder="estimated"
                />
                <KeyFields parent=part keys=ChokeKeys::KEYS group />
            </Fold>
        }
        .into_any(),
    }
}
