//! A waveform file among the dropped files: its channels with their places, and its crop.

use super::effect_warning::EffectWarning;
use super::place_selects::{RoleSelect, ScanOwnerSelect};
use crate::ui::plots::{CropFields, Thumbnail};
use crate::ui::state::use_app;
use crate::ui::widgets::{Checkbox, Choice, Hint, Keyed, Select, Selection, ToggleButton};
use filterfit::editing::captures::{mains_hz, summary};
use filterfit::editing::crop::CropEditor;
use filterfit::intake::{
    Placement, PlacingEffect, ReadFile, capture_advice, choose_channel, crop_acquisition, decimal_comma_note,
    is_simulated, trigger_partner, uses_of_file,
};
use leptos::prelude::*;

/// `index` is that of the file's first placement. `faulty_crops` counts the crops that cannot be used as they stand.
#[component]
pub fn CaptureRows(
    placements: RwSignal<Vec<Placement>>,
    effects: Memo<Vec<PlacingEffect>>,
    faulty_crops: RwSignal<usize>,
    read: ReadFile,
    index: usize,
) -> impl IntoView {
    let uses = uses_of_file(&placements.read_untracked(), index);
    let waveforms = &read.reading.waveforms;
    let is_simulation = is_simulated(waveforms);
    let is_guess = placements.read_untracked()[index].is_guess;
    let advice = capture_advice(&use_app().project(), &placements.read_untracked(), index);
    let first = waveforms[0].clone();
    let crop = Memo::new(move |_| placements.read()[index].channel.unwrap_or_default().crop);
    // Several large pictures would hide the other files.
    let is_cropping = RwSignal::new(is_simulation && uses.len() == placements.read_untracked().len());
    let row = |&index: &usize| view! { <ChannelRow placements effects is_cropping read=read.clone() index /> };
    let rows = uses.iter().map(row).collect_view();
    let shown_channels = move || {
        let placements = placements.read();
        let placed = uses.iter().filter(|&&other| other == index || placements[other].role.is_some());
        let channels = placed.filter_map(|&other| Some(placements[other].channel?.index));
        is_cropping.get().then(|| channels.collect::<Vec<_>>())
    };
    let name = read.file.name.clone();
    let warnings: Vec<String> = read.reading.warnings.iter().cloned().chain(decimal_comma_note(&read.file)).collect();
    view! {
        <div class="capture stack">
            <div>
                <span class="file-name">{name.clone()}</span>
                <span class="hint">{move || crop.try_get().map(|crop| summary(&first, crop))}</span>
                {is_guess.then(|| view! { <span class="tag">"a guess: please check"</span> })}
                <div class="warning">{warnings.join("\n")}</div>
            </div>
            {advice.map(|text| view! { <Hint text /> })}
            {rows}
            <ScanOwnerSelect placements index />
            <SameTrigger placements index />
            {is_simulation.then(|| view! { <Hint text="This is a simulation. Crop its start-up off." /> })}
            <ToggleButton text="Crop…" name=format!("Crop {name}") is_on=is_cropping />
            <Keyed by=shown_channels let:channels>
                {channels.map(|channels| view! { <Cropper placements faulty_crops read=read.clone() channels index /> })}
            </Keyed>
        </div>
    }
}

#[component]
fn ChannelRow(
    placements: RwSignal<Vec<Placement>>,
    effects: Memo<Vec<PlacingEffect>>,
    is_cropping: RwSignal<bool>,
    read: ReadFile,
    index: usize,
) -> impl IntoView {
    let channel = Memo::new(move |_| placements.read()[index].channel.unwrap_or_default());
    let has_channels = read.reading.waveforms.len() > 1;
    let subject = match uses_of_file(&placements.read_untracked(), index)[..] {
        [_] => read.file.name.clone(),
        [first, ..] if first == index => format!("the first channel of {}", read.file.name),
        [_, _, third] if third == index => format!("the third channel of {}", read.file.name),
        _ => format!("the second channel of {}", read.file.name),
    };
    let names = read.reading.waveforms.iter().enumerate().map(|(index, waveform)| Choice::new(index, &waveform.name));
    let selection = Selection::new(
        names.collect(),
        move || channel.get().index,
        move |chosen| choose_channel(&mut placements.write(), index, chosen),
    );
    let reading = read.reading.clone();
    let picture = move |shown: Option<usize>| {
        let waveform = reading.waveforms[shown?].clone();
        Some(view! { <Thumbnail waveform crop=move || channel.get().crop /> })
    };
    let choice = Memo::new(move |_| (channel.get().index, placements.read()[index].role));
    let doubt = move || choice.try_get().and_then(|_| placements.read_untracked()[index].channel_doubt());
    let effect = Memo::new(move |_| effects.read()[index].clone());
    let name = format!("Which is {subject}");
    view! {
        <div class="placement">
            <div>
                {has_channels.then(|| view! { <Select name selection /> })}
                <Keyed by=move || (!is_cropping.get()).then(|| channel.get().index) children=picture />
            </div>
            <div class="stack">
                <RoleSelect placements index read subject />
                <div class="warning effect">{doubt}</div>
                <EffectWarning effect />
            </div>
        </div>
    }
}

/// Offered with the second file of a pair.
#[component]
fn SameTrigger(placements: RwSignal<Vec<Placement>>, index: usize) -> impl IntoView {
    let partner = move || trigger_partner(&placements.read(), index);
    let tick_box = move |first: Option<usize>| {
        let first = first?;
        let is_ticked = move || placements.read()[index].channel.is_some_and(|channel| channel.has_same_trigger);
        let tick = move |is_same: bool| {
            let mut placements = placements.write();
            let first_crop = placements[first].channel.unwrap_or_default().crop;
            let Some(channel) = &mut placements[index].channel else { return };
            channel.has_same_trigger = is_same;
            let shared = channel.crop.within(first_crop);
            if is_same {
                crop_acquisition(&mut placements, index, shared);
            }
        };
        let other = placements.read_untracked()[first].file.name.clone();
        Some(view! {
            <Checkbox label="Taken at the same trigger" checked=is_ticked on_change=tick />
            <Hint text=format!("Tick it only if this and {other} are two channels of one acquisition.") />
        })
    };
    view! { <Keyed by=partner children=tick_box /> }
}

/// Its crop goes into the placements as it is chosen.
#[component]
fn Cropper(
    placements: RwSignal<Vec<Placement>>,
    faulty_crops: RwSignal<usize>,
    read: ReadFile,
    channels: Vec<usize>,
    index: usize,
) -> impl IntoView {
    let waveforms: Vec<_> = channels.iter().map(|&channel| read.reading.waveforms[channel].clone()).collect();
    let stored = Memo::new(move |_| placements.read()[index].channel.unwrap_or_default().crop);
    let editor = RwSignal::new(CropEditor::new(waveforms[0].samples.clone(), stored.get_untracked()));
    let chosen = Memo::new(move |_| editor.read().crop().ok());
    Effect::new(move || match chosen.get() {
        Some(crop) if crop != stored.get_untracked() => crop_acquisition(&mut placements.write(), index, crop),
        Some(_) => {}
        None => {
            *faulty_crops.write() += 1;
            on_cleanup(move || _ = faulty_crops.try_update(|count| *count -= 1));
        }
    });
    // Another file of the same trigger may be cropped too.
    Effect::new(move || {
        let crop = stored.get();
        if chosen.get_untracked().is_some_and(|own| own != crop) {
            editor.write().set(crop);
        }
    });
    let is_scan = placements.read_untracked()[index].is_scan();
    let mains_hz = mains_hz(&use_app().project()).filter(|_| is_scan);
    view! { <CropFields editor waveforms mains_hz /> }
}
