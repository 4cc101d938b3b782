//! The inputs of a filter that is described one mode at a time.

use super::binding::{Binding, GroupFault};
use super::choice_fields::{ChoiceField, ShapeField};
use super::file_field::{FileField, FilterMode};
use super::impedance_field::ImpedanceField;
use super::typed_fields::TypedField;
use super::wiring::present_wiring;
use crate::ui::state::use_app;
use crate::ui::widgets::{Choice, FieldGroup, Fold, SelectField, Selection};
use filterfit::editing::entry::Content;
use filterfit::editing::filter::{LastPart, ModeSource, network_of};
use filterfit::intake::Wanted;
use filterfit::network::Mode;
use filterfit::units::Unit;
use leptos::prelude::*;

#[component]
pub fn EachMode(
    filter: Binding,
    /// What both modes are known from. Without it, each has a choice.
    #[prop(optional)]
    source: Option<ModeSource>,
) -> impl IntoView {
    let section = move |mode: Mode| {
        let binding = filter.at(mode.key());
        let form = Callback::new(move |source: ModeSource| {
            let described = binding.at(source.key());
            match source {
                ModeSource::Datasheet => view! {
                    <LossField filter mode />
                    <PortFields sheet=described mode />
                }
                .into_any(),
                ModeSource::TwoPort => view! { <TwoPort network=described mode /> }.into_any(),
                ModeSource::Fixture => view! { <Fixture fixture=described mode /> }.into_any(),
            }
        });
        let fields = match source {
            Some(source) => form.run(source),
            None => view! { <ShapeField binding label=FieldGroup::Mode(mode).label("Known from") form /> }.into_any(),
        };
        view! {
            <ModeSection mode>
                {fields}
                <GroupFault binding />
            </ModeSection>
        }
    };
    Mode::BOTH.into_iter().map(section).collect_view()
}

#[component]
pub fn ModeSection(mode: Mode, children: Children) -> impl IntoView {
    view! {
        <div class=mode.pick("mode dm stack", "mode cm stack")>
            <h3>{format!("{} ({})", mode.name(), mode.label())}</h3>
            {children()}
        </div>
    }
}

#[component]
pub fn LossField(filter: Binding, mode: Mode) -> impl IntoView {
    view! {
        <FileField
            binding=filter.at(mode.key()).at("datasheet/loss_50")
            label=FieldGroup::Mode(mode).label("Loss at 50 Ω")
            wanted=Wanted::LOSS
            datasheet=FilterMode { filter, mode }
        />
    }
}

/// What no datasheet gives.
#[component]
pub fn PortFields(sheet: Binding, mode: Mode) -> impl IntoView {
    let group = FieldGroup::Mode(mode);
    view! {
        <ImpedanceField
            binding=sheet.at("input_impedance")
            label=group.label("Input impedance Zin")
            placeholder="unknown, or from the circuit"
        />
        <MainsSide binding=sheet.at("mains_side") group />
        <Fold summary="Output impedance, to narrow the band" starts_open=sheet.has("output_impedance")>
            <ImpedanceField
                binding=sheet.at("output_impedance")
                label=group.label("Output impedance Zout")
                placeholder="unknown"
            />
        </Fold>
    }
}

#[component]
fn MainsSide(binding: Binding, group: FieldGroup) -> impl IntoView {
    let choices = LastPart::ALL.into_iter().map(|part| Choice::new(part, part.label())).collect();
    let selection =
        Selection::new(choices, move || binding.with(LastPart::of), move |part| binding.set(part.template()));
    let is_factor = binding.holds(|value| LastPart::of(value) == LastPart::Factor);
    view! {
        <SelectField label=group.label(present_wiring().pick("Last part before the mains", "Last part before the supply")) selection />
        <Show when=move || is_factor.get()>
            <TypedField binding label=group.label("Factor c") content=Content::Number(Unit::Number) />
        </Show>
    }
}

#[component]
fn TwoPort(network: Binding, mode: Mode) -> impl IntoView {
    let project = use_app().document.project;
    let group = FieldGroup::Mode(mode);
    let has_file = network.holds(|network| !network["file"].is_null());
    let is_one_path = Memo::new(move |_| {
        network_of(&project.get(), &network.get()).is_some_and(|measured| !measured.unmeasured.is_empty())
    });
    view! {
        <FileField binding=network label=group.label("Two-port") wanted=Wanted::Network />
        <Show when=move || has_file.get()>
            <ChoiceField
                binding=network.at("converter_port")
                label=group.label("Port that faces the converter")
                choices=vec![Choice::new(1.into(), "Port 1"), Choice::new(2.into(), "Port 2")]
            />
        </Show>
        <Show when=move || is_one_path.get()>
            <MainsSide binding=network.at("mains_side") group />
        </Show>
    }
}

#[component]
fn Fixture(fixture: Binding, mode: Mode) -> impl IntoView {
    let group = FieldGroup::Mode(mode);
    let choices = vec![
        Choice::key("s21", "A network analyser’s S21"),
        Choice::key("generator", "Output over the generator’s open-circuit voltage"),
        Choice::key("through", "Either, with a through measurement"),
        Choice::key("attenuation", "The attenuation, fixture already removed"),
    ];
    let has_through = fixture.holds(|fixture| fixture["recorded"] == "through");
    view! {
        <FileField binding=fixture.at("attenuation") label=group.label("Curve from the fixture") wanted=Wanted::LOSS />
        <ChoiceField binding=fixture.at("recorded") label=group.label("The curve records") choices />
        <Show when=move || has_through.get()>
            <FileField binding=fixture.at("through") label=group.label("Through, with no filter") wanted=Wanted::LOSS />
        </Show>
        <ImpedanceField
            binding=fixture.at("input_impedance")
            label=group.label("Input impedance Zin")
            placeholder="unknown"
        />
    }
}
