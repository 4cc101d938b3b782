//! A filter that is known from its datasheet. What needs more than the datasheet is folded.

use super::binding::{Binding, GroupFault};
use super::choice_fields::FlagField;
use super::circuit::CircuitEditor;
use super::file_field::FileField;
use super::filter_modes::{LossField, ModeSection, PortFields};
use super::wiring::use_wiring;
use crate::ui::results::FitSummary;
use crate::ui::state::{Dialog, use_app};
use crate::ui::topology_picker::TopologyPicker;
use crate::ui::widgets::{Button, Checkbox, Drawing, FieldGroup, Fold, Hint, Keyed};
use filterfit::editing::datasheet::{
    Destination, PrintedTopology, has_both_curves, has_other_curves, has_port_data, is_fitted, set_fit, set_topology,
    swap_curves, turn_circuit_round,
};
use filterfit::emc::Wiring;
use filterfit::intake::Wanted;
use filterfit::network::Mode;
use filterfit::plot::diagrams;
use leptos::prelude::*;

fn sheet_of(filter: Binding, mode: Mode) -> Binding {
    filter.at(mode.key()).at("datasheet")
}

#[component]
pub fn FromDatasheet(filter: Binding) -> impl IntoView {
    let dialog = use_app().dialog;
    let read = move || dialog.open(Dialog::datasheet(Destination::Filter { path: filter.path(), mode: Mode::Dm }));
    let loss = move |mode: Mode| {
        let is_minimum = sheet_of(filter, mode).at("is_minimum");
        let was_minimum = is_minimum.has_held(|flag| *flag == true);
        view! {
            <ModeSection mode>
                <LossField filter mode />
                <Show when=move || was_minimum.get()>
                    <FlagField binding=is_minimum label=mode.pick("DM is a guaranteed minimum", "CM is a guaranteed minimum") />
                </Show>
                <GroupFault binding=filter.at(mode.key()) />
            </ModeSection>
        }
    };
    let other_curves = move |mode: Mode| {
        let field = move |(key, text)| {
            view! { <FileField binding=sheet_of(filter, mode).at(key) label=FieldGroup::Mode(mode).label(text) wanted=Wanted::LOSS /> }
        };
        let curves = [("loss_0r1_100", "Loss at 0.1/100 Ω"), ("loss_100_0r1", "Loss at 100/0.1 Ω")];
        view! { <ModeSection mode>{curves.map(field)}</ModeSection> }
    };
    let ports =
        move |mode: Mode| view! { <ModeSection mode><PortFields sheet=sheet_of(filter, mode) mode /></ModeSection> };
    view! {
        <div class="commands">
            <Button text="Read a PDF or a picture" on_click=read />
            <Button text="Type a loss table" on_click=move || dialog.open(Dialog::LossTable { filter_path: filter.path() }) />
        </div>
        {Mode::BOTH.map(loss)}
        <FitFields filter />
        <Fold summary="Curves at 0.1/100 Ω and 100/0.1 Ω" starts_open=filter.with(has_other_curves)>
            {Mode::BOTH.map(other_curves)}
        </Fold>
        <Fold summary="Port impedances, from a network analyser" opens_when=filter.holds(has_port_data)>
            <Drawing svg=diagrams::signal_path() />
            {Mode::BOTH.map(ports)}
        </Fold>
    }
}

/// For a filter of another kind, which was a fitted one until a file took a curve's place.
#[component]
pub fn FitIfAny(filter: Binding) -> impl IntoView {
    let was_fitted = filter.has_held(is_fitted);
    view! {
        <Show when=move || was_fitted.get()>
            <FitFields filter />
        </Show>
    }
}

#[component]
fn FitFields(filter: Binding) -> impl IntoView {
    let circuit = filter.at("circuit");
    // It is the fit that tells when they seem to be exchanged.
    let can_swap = filter.holds(|filter| is_fitted(filter) && has_both_curves(filter));
    // A fitted circuit was entered in the dialog, and stays folded unless something in it is wrong.
    let needs_attention =
        Memo::new(move |_| circuit.problem_within().is_some() || filter.has("circuit") && !filter.with(is_fitted));
    view! {
        <Checkbox
            label="Fit a circuit to the curves"
            checked=move || filter.with(is_fitted)
            on_change=move |is_on| filter.edit(|project, path| set_fit(project, path, is_on))
        />
        <GroupFault binding=filter.at("fit") />
        <Show when=move || can_swap.get()>
            <Button class="link" text="Swap the DM and CM curves" on_click=move || filter.edit(swap_curves) />
        </Show>
        <FitSummary path=filter.path() />
        <Fold summary="Circuit printed in the datasheet" opens_when=needs_attention>
            <PrintedCircuitFields filter />
        </Fold>
    }
}

#[component]
fn PrintedCircuitFields(filter: Binding) -> impl IntoView {
    let circuit = filter.at("circuit");
    let has_circuit = circuit.holds(|circuit| !circuit.is_null());
    let is_fitted = filter.holds(is_fitted);
    let picker_for = move |wiring: Wiring| {
        let picked = move || Some(circuit.with(|stages| PrintedTopology::of(stages, wiring.conductors()))?.0);
        let on_pick = move |topology| filter.edit(|project, path| set_topology(project, path, topology));
        view! { <TopologyPicker picked on_pick /> }
    };
    let wiring = use_wiring();
    let picker = move || view! { <Keyed by=wiring children=picker_for /> };
    view! {
        <Show when=move || has_circuit.get() fallback=picker>
            <Fold summary="Pick another circuit">{picker()}</Fold>
            <Show when=move || !is_fitted.get()>
                <Hint text="Without the fit, it supplies only the port impedances. The loss comes from the curves." />
            </Show>
            <CircuitEditor circuit is_fitted />
            <Button class="link" text="Turn the circuit round" on_click=move || filter.edit(turn_circuit_round) />
        </Show>
    }
}
