//! A model's sweep of its switching frequency.

use super::binding::Binding;
use super::typed_fields::KeyFields;
use crate::ui::widgets::{Fold, Hint};
use filterfit::spec::keys::{KeyGroup, SpreadKeys};
use leptos::prelude::*;

#[component]
pub fn SpreadSpectrumFold(model: Binding) -> impl IntoView {
    let is_given = untrack(|| model.with(|model| SpreadKeys::KEYS.iter().any(|key| !model[key.name].is_null())));
    view! {
        <Fold summary="Spread spectrum" starts_open=is_given>
            <Hint text="A triangle sweeps the frequency to each side of the one above. Datasheets also call it jitter \
                        or dither." />
            <KeyFields parent=model keys=SpreadKeys::KEYS />
        </Fold>
    }
}
