//! The converter: measured, or one of the models.

use super::binding::{Binding, GroupFault};
use super::choice_fields::{ChoiceField, FlagField, ShapeField};
use super::file_field::FileField;
use super::impedance_field::ImpedanceField;
use super::item_list::ItemList;
use super::typed_fields::{KeyFields, TypedField};
use crate::editing::converter::{ConverterKind, EarthCapacitance, InputCurrent, ScanPair, new_operating_point};
use crate::editing::marks::is_typed;
use crate::intake::Wanted;
use crate::spec::keys::{BoostPfcKeys, KeyGroup, OperatingPointKeys, PulsedCurrentKeys, ScanKeys, TrapezoidKeys};
use crate::ui::widgets::{Button, Checkbox, Choice, FieldGroup, Fold, Hint};
use crate::units::Unit::{Farad, Henry};
use leptos::prelude::*;
use serde_json::Value;

#[component]
pub fn ConverterForm() -> impl IntoView {
    let converter = Binding::new("/converter");
    let form = Callback::new(move |kind| match kind {
        ConverterKind::Measured => view! { <Measured measured=converter.at("measured") /> }.into_any(),
        ConverterKind::BoostPfc => view! { <BoostPfc model=converter.at("boost_pfc") /> }.into_any(),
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
    view! {
        <KeyFields parent=model keys=BoostPfcKeys::KEYS with_sliders=true />
        <ImpedanceField binding=model.at("inductor") label="Boost inductor Lb" natural=Henry />
        <Capacitors model />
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
    let input_current = Callback::new(move |current| match current {
        InputCurrent::Pulsed => {
            view! { <KeyFields parent=model keys=PulsedCurrentKeys::KEYS with_sliders=true /> }.into_any()
        }
        InputCurrent::ThroughInductor => {
            view! { <ImpedanceField binding=model.at("inductor") label="Input inductor" natural=Henry /> }.into_any()
        }
    });
    view! {
        <KeyFields parent=model keys=TrapezoidKeys::KEYS with_sliders=true />
        <FlagField binding=model.at("envelope") label="Fill the spectrum’s nulls, as the duty varies" />
        <ShapeField binding=model label="Input current" form=input_current />
        <Capacitors model />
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

fn scan_detectors() -> Vec<Choice<Value>> {
    vec![
        Choice::new(Value::Null, "As the file says"),
        Choice::key("peak", "Peak"),
        Choice::key("quasi-peak", "Quasi-peak"),
        Choice::key("average", "Average"),
    ]
}

#[component]
fn Measured(measured: Binding) -> impl IntoView {
    let scan = move |key: &str, label: &'static str| {
        view! { <FileField binding=measured.at(key) label wanted=Wanted::LEVEL /> }
    };
    let scans = Callback::new(move |pair| match pair {
        ScanPair::Modes => vec![scan("dm/noise", "DM scan"), scan("cm/noise", "CM scan")].into_any(),
        ScanPair::Lines => vec![scan("line", "Line scan"), scan("neutral", "Neutral scan (optional)")].into_any(),
    });
    view! {
        <ShapeField binding=measured label="Scans without the filter" form=scans />
        <Fold summary="Detector and corrections">
            <KeyFields parent=measured keys=ScanKeys::KEYS>
                <ChoiceField binding=measured.at("detector") label="Scan’s detector" choices=scan_detectors() />
            </KeyFields>
            <FileField binding=measured.at("correction") label="Its loss as a curve, also added" wanted=Wanted::LOSS />
        </Fold>
        <SourceImpedance binding=measured.at("dm/impedance") label="DM impedance Zs" />
        <SourceImpedance binding=measured.at("cm/impedance") label="CM impedance Zs" />
        <Hint text="With no measurement, type a guess. DM is about the capacitor across the input (1uF + 30mohm + \
                    10nH), and CM the capacitance to earth (200pF + 5ohm)." />
        <GroupFault binding=measured />
    }
}

/// A typed one is a guess until the user says otherwise.
#[component]
fn SourceImpedance(binding: Binding, label: &'static str) -> impl IntoView {
    let is_typed = binding.holds(is_typed);
    view! {
        <ImpedanceField binding label placeholder="unknown: the worst case" />
        <Show when=move || is_typed.get()>
            <Checkbox
                label="I measured this"
                name=format!("I measured this: {label}")
                checked=move || !binding.is_assumed()
                on_change=move |is_measured: bool| binding.set_assumed(!is_measured)
            />
        </Show>
    }
}
