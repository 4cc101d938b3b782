//! What a file's field shows of a waveform.

use super::binding::Binding;
use crate::ui::plots::Thumbnail;
use crate::ui::state::{Shared, use_app};
use crate::ui::widgets::{Checkbox, Choice, Keyed, Label, Select, Selection};
use filterfit::editing::captures::{Capture, same_trigger, set_channel, set_same_trigger, shared_crop};
use leptos::prelude::*;

/// The summary, the small picture, and the choice of channel. Nothing for any other kind of file.
#[component]
pub fn CaptureDetails(binding: Binding, label: Label, capture: Memo<Option<Capture>>) -> impl IntoView {
    let project = use_app().document.project;
    let path = binding.path();
    let crop = Memo::new(move |_| shared_crop(&project.read(), &path));
    let current = move || capture.try_get().flatten();
    let picture = move |_| current().map(|capture| view! { <Thumbnail waveform=capture.waveform().clone() crop /> });
    let channels = move |_| {
        let waveforms = current().filter(|capture| capture.waveforms.len() > 1)?.waveforms;
        let choices = waveforms.iter().enumerate().map(|(index, waveform)| Choice::new(index, &waveform.name));
        let selection = Selection::new(
            choices.collect(),
            move || current().map_or(0, |capture| capture.index),
            move |index| binding.edit(|project, path| set_channel(project, path, index)),
        );
        let name = format!("Channel for {}", label.spoken());
        Some(view! { <label class="channel">"Channel" <Select name selection /></label> })
    };
    view! {
        <span class="hint">{move || current().map(|capture| capture.summary())}</span>
        <Keyed by=move || current().map(|capture| (Shared(capture.file), capture.index)) children=picture />
        <Keyed by=move || current().map(|capture| Shared(capture.file)) children=channels />
    }
}

/// Only where the pair's two files could be of one acquisition. `second` is the key of its neutral or its CM.
#[component]
pub fn SameTrigger(second: Binding) -> impl IntoView {
    let project = use_app().document.project;
    let path = second.path();
    let state = Memo::new(move |_| same_trigger(&project.read(), &path));
    let is_offered = Memo::new(move |_| state.try_get().flatten().is_some());
    view! {
        <Show when=move || is_offered.get()>
            <Checkbox
                label="Both files were taken at the same trigger"
                checked=move || state.try_get() == Some(Some(true))
                on_change=move |is_same: bool| second.edit(|project, path| set_same_trigger(project, path, is_same))
            />
        </Show>
    }
}
