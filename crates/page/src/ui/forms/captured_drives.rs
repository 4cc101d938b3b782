//! A model's captured switch node and current.

use super::binding::Binding;
use super::file_field::FileField;
use super::typed_fields::KeyFields;
use crate::ui::widgets::{FieldGroup, Fold, Hint};
use filterfit::intake::Wanted;
use filterfit::project::is_absent;
use filterfit::spec::Drive;
use filterfit::spec::keys::{CaptureKeys, KeyGroup};
use filterfit::wording::captured_drives::{label, where_to_measure};
use leptos::prelude::*;

/// The current is offered where the converter draws it in pulses.
#[component]
pub fn CapturedDrivesFold(model: Binding, is_pulsed: Memo<bool>) -> impl IntoView {
    let has_any = model.holds(|model| Drive::BOTH.iter().any(|drive| !is_absent(&model[drive.key()])));
    let has_current = model.holds(|model| !is_absent(&model[Drive::InputCurrent.key()]));
    let offers_current = Memo::new(move |_| is_pulsed.try_get() == Some(true) || has_current.try_get() == Some(true));
    view! {
        <Fold summary="Captured or simulated waveforms" opens_when=has_any>
            <Hint text="Two periods or more replace the modelled waveform, with its edges and ringing." />
            <DriveField model drive=Drive::SwitchNode />
            <Show when=move || offers_current.get()>
                <DriveField model drive=Drive::InputCurrent />
            </Show>
        </Fold>
    }
}

#[component]
fn DriveField(model: Binding, drive: Drive) -> impl IntoView {
    let curve = model.at(drive.key());
    let has_file = curve.holds(|curve| !curve["file"].is_null());
    let group = FieldGroup::Named(label(drive));
    view! {
        <FileField binding=curve label=label(drive) wanted=Wanted::Waveform />
        <Hint text=where_to_measure(drive) />
        <Show when=move || has_file.get()>
            <KeyFields parent=curve keys=CaptureKeys::KEYS group />
        </Show>
    }
}
