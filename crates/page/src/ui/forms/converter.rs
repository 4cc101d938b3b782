//! The converter: measured, or one of the models.

use super::binding::{Binding, GroupFault};
use super::captured_drives::CapturedDrivesFold;
use super::choice_fields::{FlagField, ShapeField};
use super::impedance_field::ImpedanceField;
use super::inverter::InverterForm;
use super::item_list::ItemList;
use super::measured::Measured;
use super::nameplate::NameplateForm;
use super::spread_spectrum::SpreadSpectrumFold;
use super::typed_fields::{KeyFields, TypedField};
use crate::ui::state::use_app;
use crate::ui::widgets::{Button, Choice, FieldGroup, Fold, Hint, Keyed, SelectField, Selection};
use filterfit::editing::converter::{
    ConverterKind, EarthCapacitance, InputCurrent, choose_pfc_noise, needless_keys, new_operating_point,
};
use filterfit::emc::{OperatingPoint, PfcNoise};
use filterfit::spec::keys::{
    BoostPfcKeys, ClockKeys, CriticalKeys, KeyGroup, OperatingPointKeys, PfcEdgeKeys, PulsedCurrentKeys, ScalarKey,
    TrapezoidKeys,
};
use filterfit::units::Unit::{Farad, Henry};
use filterfit::wording::modulation::{critical_sweep, pfc_noise_label};
use leptos::prelude::*;
use serde_json::Value;

#[component]
pub fn ConverterForm() -> impl IntoView {
    let converter = Binding::new("/converter");
    let form = Callback::new(move |kind| match kind {
        ConverterKind::Measured => view! { <Measured measured=converter.at("measured") /> }.into_any(),
        ConverterKind::Nameplate(topology) => view! { <NameplateForm converter topology /> }.into_any(),
        ConverterKind::BoostPfc => view! { <BoostPfc model=converter.at("boost_pfc") /> }.into_any(),
        ConverterKind::Inverter => view! { <InverterForm model=converter.at("inverter") /> }.into_any(),
        ConverterKind::Switching => view! { <Switching model=converter.at("switching") /> }.into_any(),
    });
    view! {
        <ShapeField binding=converter label="Converter known as" form />
        <GroupFault binding=converter />
    }
}

#[component]
fn BoostPfc(model: Binding) -> impl IntoView {
    let points = model.at("operating_points");
    let noise_model = model.at("noise_model");
    let choices =
        || Vec::from(PfcNoise::ALL.map(|noise| Choice::new(Value::from(noise.key()), pfc_noise_label(noise))));
    let stored = Signal::derive(move || noise_model.get());
    let choose =
        Callback::new(move |noise: Value| model.edit(|project, path| choose_pfc_noise(project, path, noise.clone())));
    let is_critical = move || noise_model.get() == PfcNoise::Critical.key();
    let timing = move |is_critical: bool| {
        let keys = if is_critical { CriticalKeys::KEYS } else { ClockKeys::KEYS };
        view! { <KeyFields parent=model keys with_sliders=true /> }.into_any()
    };
    let hint = |text: Option<String>| text.map(|text| view! { <Hint text /> }).into_any();
    let app = use_app();
    let sweep = move || {
        let bench = app.results.bench()?;
        let points = bench.equipment.converter.operating_points();
        critical_sweep(&points.iter().filter_map(OperatingPoint::critical).copied().collect::<Vec<_>>())
    };
    view! {
        <KeyFields parent=model keys=BoostPfcKeys::KEYS with_sliders=true />
        <Keyed by=is_critical children=timing />
        <ImpedanceField binding=model.at("inductor") label="Boost inductor Lb" natural=Henry />
        <Capacitors model />
        <Fold summary="Conduction mode and edge time" starts_open=untrack(is_critical)>
            <SelectField label="Noise model" selection=Selection::of_stored(choices(), stored, choose) />
            <GroupFault binding=noise_model />
            <Keyed by=sweep children=hint />
            <KeyFields parent=model keys=PfcEdgeKeys::KEYS />
        </Fold>
        <SpreadSpectrumFold model />
        <Fold summary="Operating points" starts_open={points.count() > 0}>
            <Hint text="Each point has its own noise and impedance, and the worst decides. Points replace the \
                        one above." />
            <ImpedanceField
                binding=model.at("output_capacitor")
                label="Output capacitor"
                natural=Farad
                placeholder="a short circuit"
            />
            <ItemList list=points noun="Point" form=operating_point />
            <Button text="Add an operating point" on_click=move || points.push(new_operating_point()) />
        </Fold>
    }
}

fn operating_point(point: Binding, group: FieldGroup) -> AnyView {
    view! {
        <TypedField binding=point.at("name") label=group.label("Name") />
        <KeyFields parent=point keys=OperatingPointKeys::KEYS group />
    }
    .into_any()
}

#[component]
fn Switching(model: Binding) -> impl IntoView {
    let needed = move |keys: &'static [ScalarKey]| {
        let fields = move |left_out| view! { <KeyFields parent=model keys left_out with_sliders=true /> }.into_any();
        view! { <Keyed by=move || model.with(needless_keys) children=fields /> }.into_any()
    };
    let has_trapezoid = model.holds(|model| !needless_keys(model).contains(&"duty"));
    let input_current = Callback::new(move |current| match current {
        InputCurrent::Pulsed => needed(PulsedCurrentKeys::KEYS),
        InputCurrent::ThroughInductor => {
            view! { <ImpedanceField binding=model.at("inductor") label="Input inductor" natural=Henry /> }.into_any()
        }
    });
    view! {
        {needed(TrapezoidKeys::KEYS)}
        <Show when=move || has_trapezoid.get()>
            <FlagField binding=model.at("envelope") label="Fill the spectrum’s nulls, as the duty varies" />
        </Show>
        <ShapeField binding=model label="Input current" form=input_current />
        <Capacitors model />
        <CapturedDrivesFold model is_pulsed=model.holds(|model| model["inductor"].is_null()) />
        <SpreadSpectrumFold model />
    }
}

/// What both models have.
#[component]
fn Capacitors(model: Binding) -> impl IntoView {
    let earth = Callback::new(move |known| {
        let (key, label) = match known {
            EarthCapacitance::ByItself => ("earth", "Other capacitance to earth"),
            EarthCapacitance::WithHeatsink => ("earth_total", "Total CM impedance"),
        };
        view! { <ImpedanceField binding=model.at(key) label natural=Farad /> }.into_any()
    });
    view! {
        <ImpedanceField binding=model.at("capacitor") label="Input capacitor Cb" natural=Farad />
        <Fold summary="Capacitances to earth (CM)">
            <ImpedanceField binding=model.at("heatsink") label="Switch node to earth (heat sink) Cpar" natural=Farad />
            <ShapeField binding=model label="Other capacitance to earth is known" form=earth />
        </Fold>
        <GroupFault binding=model />
    }
}
