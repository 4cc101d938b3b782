//! The limit, the LISN, and what the checks are held against.

use super::binding::{Binding, GroupFault};
use super::choice_fields::ChoiceField;
use super::impedance_field::ImpedanceField;
use super::item_list::ItemList;
use super::typed_fields::{KeyFields, TypedField};
use super::wiring::{present_wiring, use_wiring};
use crate::ui::state::use_app;
use crate::ui::widgets::{Button, Choice, FieldGroup, Fold, Hint, Keyed, SelectField, Selection};
use filterfit::analysis::findings::lacks_detector;
use filterfit::editing::setup::{
    Preset, choose_detector, choose_limit, choose_return, choose_wiring, next_segment, own_limit, own_lisn, usual_lisn,
};
use filterfit::emc::{Detector, NamedLisn, Return, STANDARDS, Wiring};
use filterfit::project::wiring_of;
use filterfit::spec::keys::{BondKeys, KeyGroup, MarginKeys, SegmentKeys, SupplyKeys};
use filterfit::units::Unit;
use leptos::prelude::*;
use serde_json::Value;

#[component]
pub fn SetupForm() -> impl IntoView {
    let setup = Binding::new("/setup");
    let supply_fields = move |(_, left_out): (Wiring, &'static [&'static str])| view! { <KeyFields parent=setup keys=SupplyKeys::KEYS left_out /> };
    let wiring = use_wiring();
    // A DC bus of high voltage may have a rule for its discharge, so those fields stay.
    let left_out = move || -> &'static [&'static str] {
        match wiring() {
            Wiring::SinglePhase | Wiring::ThreePhase => &[],
            // It draws a warning, so there must be a way to take it out.
            Wiring::Dc if setup.has("leakage_budget_a") => &["supply_hz"],
            Wiring::Dc => &["supply_hz", "leakage_budget_a"],
        }
    };
    let summary = move || wiring().pick("Supply and safety budgets", "Supply").to_owned();
    view! {
        <WiringFields setup />
        <LimitFields limit=setup.at("limit") />
        <KeyFields parent=setup keys=MarginKeys::KEYS>
            <DetectorField binding=setup.at("detector") />
        </KeyFields>
        <LisnFields setup />
        <Fold summary>
            <Hint text="For the checks under “Advice”, and the filters’ ratings." />
            <Show when=move || wiring() == Wiring::ThreePhase>
                <Hint text="The current is that of one line, and the power is the total." />
            </Show>
            <Keyed by=move || (wiring(), left_out()) children=supply_fields />
        </Fold>
        <GroupFault binding=setup />
        {use_app().is_workbench().then(|| view! {
            <TypedField binding=Binding::new("/note") label="Note, shown above the inputs" />
        })}
    }
}

#[component]
fn WiringFields(setup: Binding) -> impl IntoView {
    let project = use_app().document.project;
    let choices = Wiring::ALL.map(|wiring| Choice::key(wiring.key(), wiring.label())).into();
    let present = move || project.try_with(|project| wiring_of(project.get("/setup"), project.get("/converter")));
    let stored = Signal::derive(move || present().map(Wiring::key).unwrap_or_default().into());
    let choose = Callback::new(move |key: Value| {
        let wiring = Wiring::ALL.into_iter().find(|wiring| key == wiring.key()).unwrap_or(Wiring::SinglePhase);
        setup.edit(|project, _| choose_wiring(project, wiring));
    });
    let has_return = Memo::new(move |_| present() == Some(Wiring::Dc) || setup.has("return"));
    view! {
        <SelectField label="Wiring" selection=Selection::of_stored(choices, stored, choose) />
        <GroupFault binding=setup.at("wiring") />
        <Show when=move || present() == Some(Wiring::ThreePhase)>
            <Hint text="Three wires and earth. A filter with a neutral is not covered." />
        </Show>
        <Show when=move || has_return.get()>
            <ReturnFields setup />
        </Show>
    }
}

#[component]
fn ReturnFields(setup: Binding) -> impl IntoView {
    let binding = setup.at("return");
    let choices = vec![
        Choice::key(Return::Local.key(), "Its own wire: a LISN in + and in −"),
        Choice::key(Return::Earthed.key(), "Earthed: a LISN in + only"),
    ];
    let choose = Callback::new(move |key: Value| {
        let chosen = if key == Return::Earthed.key() { Return::Earthed } else { Return::Local };
        setup.edit(|project, _| choose_return(project, chosen));
    });
    let is_earthed = binding.holds(|chosen| chosen == Return::Earthed.key());
    view! {
        <SelectField label="Return" selection=Selection::of_stored(choices, Signal::derive(move || binding.get()), choose) />
        <GroupFault binding />
        <Show when=move || is_earthed.get()>
            <KeyFields parent=setup keys=BondKeys::KEYS />
        </Show>
    }
}

#[component]
fn DetectorField(binding: Binding) -> impl IntoView {
    let choices =
        vec![Choice::key("average", "Average"), Choice::key("quasi-peak", "Quasi-peak"), Choice::key("peak", "Peak")];
    let choose = Callback::new(move |key: Value| {
        if let Some(detector) = Detector::ALL.into_iter().find(|detector| key == detector.key()) {
            binding.edit(|project, _| choose_detector(project, detector));
        }
    });
    // Where a choice is asked for, none shows as made. Else the default could not be chosen.
    let results = use_app().results;
    let stored = Signal::derive(move || match binding.get() {
        Value::Null if results.bench().is_some_and(|bench| lacks_detector(&bench)) => "not given".into(),
        given => given,
    });
    view! {
        <SelectField label="Detector" selection=Selection::of_stored(choices, stored, choose) />
        <GroupFault binding />
    }
}

fn named(key: &str, label: impl Into<String>) -> Choice<Preset> {
    Choice::new(Preset::Named(key.into()), label)
}

/// A choice among named values, or the user's own.
#[component]
fn PresetField(
    binding: Binding,
    label: &'static str,
    mut choices: Vec<Choice<Preset>>,
    /// What an absent entry stands for.
    #[prop(into)]
    default_key: Signal<&'static str>,
    #[prop(into)] on_choose: Callback<Value>,
    own_label: &'static str,
    /// Makes what the user's own starts as.
    #[prop(into)]
    start_own: Callback<(), Value>,
) -> impl IntoView {
    choices.push(Choice::new(Preset::Own, own_label));
    let choose = move |preset| match preset {
        Preset::Named(key) => on_choose.run(key.into()),
        Preset::Own => on_choose.run(start_own.run(())),
    };
    let selection =
        Selection::new(choices, move || Preset::of(&binding.get(), default_key.try_get().unwrap_or_default()), choose);
    view! {
        <SelectField label selection />
        <GroupFault binding />
    }
}

#[component]
pub fn LimitChoice(limit: Binding) -> impl IntoView {
    let results = use_app().results;
    let choices = STANDARDS
        .iter()
        .map(|standard| named(standard.key, standard.label()).under(standard.product.label()))
        .collect();
    let start_own =
        move || own_limit(&untrack(|| results.shown_limit()).map(|limit| limit.segments).unwrap_or_default());
    let on_choose = move |chosen: Value| limit.edit(|project, _| choose_limit(project, chosen.clone()));
    view! {
        <PresetField binding=limit label="Limit" choices default_key=STANDARDS[0].key on_choose own_label="Custom line…" start_own />
    }
}

#[component]
fn LimitFields(limit: Binding) -> impl IntoView {
    let results = use_app().results;
    let is_own = limit.holds(Value::is_object);
    let segments = limit.at("segments");
    view! {
        <LimitChoice limit />
        <div class="hint">{move || results.limit_source()}</div>
        <Show when=move || is_own.get()>
            <TypedField binding=limit.at("name") label="Limit’s name" placeholder="Custom limit" />
            <ItemList list=segments noun="Segment" form=segment />
            <GroupFault binding=segments />
            <Button text="Add a segment" on_click=move || segments.push(next_segment(&segments.get_untracked())) />
        </Show>
    }
}

fn segment(segment: Binding, group: FieldGroup) -> AnyView {
    view! { <KeyFields parent=segment keys=SegmentKeys::KEYS group /> }.into_any()
}

#[component]
fn LisnFields(setup: Binding) -> impl IntoView {
    let lisn = setup.at("lisn");
    let choices = NamedLisn::ALL.into_iter().map(|lisn| named(lisn.key(), lisn.label())).collect();
    let limit = setup.at("limit");
    let default_key = move || limit.with(usual_lisn).key();
    let on_choose = move |chosen| lisn.set(chosen);
    let is_own = lisn.holds(Value::is_object);
    let is_whole_network = lisn.holds(|lisn| lisn == "full");
    view! {
        <PresetField binding=lisn label="LISN" choices default_key on_choose own_label="Measured or typed…" start_own=own_lisn />
        <Show when=move || is_own.get()>
            <ImpedanceField binding=lisn.at("impedance") label="LISN, one line to earth" natural=Unit::Ohm />
        </Show>
        <Show when=move || is_whole_network.get()>
            <ChoiceField
                binding=setup.at("mains")
                label=present_wiring().pick("Mains behind the LISN", "Supply behind the LISN")
                choices=vec![Choice::key("open", "An open circuit"), Choice::key("short", "A short circuit")]
            />
        </Show>
    }
}
