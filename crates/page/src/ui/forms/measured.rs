//! A converter that is known by its scans. What needs only a receiver comes first.

use super::binding::{Binding, GroupFault};
use super::choice_fields::ChoiceField;
use super::file_field::FileField;
use super::fitted::FittedFilter;
use super::impedance_field::ImpedanceField;
use super::more_scans::MoreScans;
use super::scan_fields::ScanFields;
use super::typed_fields::KeyFields;
use super::wiring::use_wiring;
use crate::ui::state::use_app;
use crate::ui::widgets::{Button, Checkbox, Choice, Fold, Hint, Keyed};
use filterfit::editing::captures::ScanSources;
use filterfit::editing::converter::{kind_label, typical_impedance};
use filterfit::editing::marks::{enter_guess, is_range, is_typed};
use filterfit::emc::EquipmentKind;
use filterfit::intake::Wanted;
use filterfit::network::Mode;
use filterfit::spec::keys::{KeyGroup, ScanKeys};
use leptos::prelude::*;
use serde_json::Value;

fn scan_detectors() -> Vec<Choice<Value>> {
    vec![
        Choice::new(Value::Null, "As the file says"),
        Choice::key("peak", "Peak"),
        Choice::key("quasi-peak", "Quasi-peak"),
        Choice::key("average", "Average"),
    ]
}

fn kinds() -> Vec<Choice<Value>> {
    let known = EquipmentKind::ALL.map(|kind| Choice::key(kind.key(), kind.label()));
    [Choice::new(Value::Null, kind_label(None))].into_iter().chain(known).collect()
}

#[component]
pub fn Measured(measured: Binding) -> impl IntoView {
    let has_impedance =
        measured.holds(|measured| Mode::BOTH.iter().any(|mode| !measured[mode.key()]["impedance"].is_null()));
    let project = use_app().document.project;
    let sources = Memo::new(move |_| ScanSources::of(&project.read()));
    let corrections_title = move || match sources.try_get() {
        Some(ScanSources::Captures) => "Attenuator and corrections",
        _ => "Detector and corrections",
    };
    view! {
        <ScanFields scans=measured />
        <ChoiceField binding=measured.at("kind") label="Kind of converter" choices=kinds() />
        <FittedFilter measured />
        <Keyed by=use_wiring() children=|_| MoreScans() />
        <Fold summary=move || corrections_title().to_owned()>
            <Keyed by=move || sources.get() let:sources>
                <ReceiverFields measured sources />
            </Keyed>
            <FileField binding=measured.at("correction") label="Its loss as a curve, also added" wanted=Wanted::LOSS />
        </Fold>
        <Fold summary="Converter’s impedances" opens_when=has_impedance>
            <SourceImpedance measured mode=Mode::Dm />
            <SourceImpedance measured mode=Mode::Cm />
            <Hint text="Measure them with a network analyser, or type what you know. DM is about the capacitor across \
                        the input, and CM the capacitance to earth. A value may be a range: 100pF..1nF." />
        </Fold>
        <GroupFault binding=measured />
    }
}

/// A capture is read with every detector, at the standard's bandwidth.
#[component]
fn ReceiverFields(measured: Binding, sources: ScanSources) -> impl IntoView {
    // A value that was typed stays in view, as it may have a fault.
    if sources == ScanSources::Captures && !measured.has("bandwidth_hz") {
        return view! { <KeyFields parent=measured keys=ScanKeys::KEYS left_out=&["bandwidth_hz"] /> }.into_any();
    }
    view! {
        <KeyFields parent=measured keys=ScanKeys::KEYS>
            <ChoiceField binding=measured.at("detector") label="Scan’s detector" choices=scan_detectors() />
        </KeyFields>
        {(sources != ScanSources::Receiver).then(|| view! {
            <Hint text="The detector and the bandwidth do not apply to a waveform." />
        })}
    }
    .into_any()
}

/// A typed one is a guess until the user says otherwise.
#[component]
fn SourceImpedance(measured: Binding, mode: Mode) -> impl IntoView {
    let binding = measured.at(mode.key()).at("impedance");
    let label = mode.pick("DM impedance Zs", "CM impedance Zs");
    let may_be_measured = binding.holds(|value| is_typed(value) && !is_range(value));
    let project = use_app().document.project;
    let typical_in_use = move || {
        let is_given = binding.with(|value| is_typed(value) || !value["file"].is_null());
        if is_given { None } else { project.try_with(|project| typical_impedance(project, mode)).flatten() }
    };
    let typical_range = move |expression: String| {
        let text = format!("Typical for its kind: {expression}");
        let narrow = move || binding.edit(|project, path| enter_guess(project, path, expression.as_str().into()));
        view! {
            <div class="links">
                <Hint text />
                <Button class="link" text="Narrow" name=format!("Narrow: {label}") on_click=narrow />
            </div>
        }
    };
    view! {
        <ImpedanceField binding label placeholder="not measured" />
        <Keyed by=typical_in_use let:expression>{expression.map(typical_range)}</Keyed>
        <Show when=move || may_be_measured.get()>
            <Checkbox
                label="I measured this"
                name=format!("I measured this: {label}")
                checked=move || !binding.is_assumed()
                on_change=move |is_measured: bool| binding.set_assumed(!is_measured)
            />
        </Show>
    }
}
