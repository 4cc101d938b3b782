//! Where dropped files go.

use super::effect_warning::EffectWarning;
use super::modal::{Actions, CancelButton, Modal};
use super::place_capture::CaptureRows;
use super::place_selects::{RoleSelect, ScanOwnerSelect};
use crate::ui::commands::intake::{offer, proceed};
use crate::ui::state::use_app;
use crate::ui::widgets::{Button, Choice, Fault, Hint, Select, SelectField, Selection};
use filterfit::editing::converter::kind_label;
use filterfit::editing::filter::selected_filter;
use filterfit::editing::setup::choose_wiring;
use filterfit::emc::{EquipmentKind, Wiring};
use filterfit::intake::{
    Batch, FileOwner, FileRole, Placement, PlacingEffect, ReadFile, Staging, WiringDoubt, asks_for_kind, clash,
    filter_name, list_refusals, placement_summary, placing_effects, uses_of_file,
};
use filterfit::sorting::Sort;
use leptos::prelude::*;
use std::sync::Arc;

/// A vendor's folder may have a thousand files, whose rows would take seconds to build.
const FIRST_ROWS: usize = 30;
const MORE_ROWS: usize = 120;

#[component]
pub fn PlaceDialog(proposed: Vec<Placement>, refusals: Vec<String>) -> impl IntoView {
    let app = use_app();
    let count = proposed.len();
    let wiring_note = WiringDoubt::of(&app.project(), &proposed).map(|doubt| wiring_note(doubt, &proposed, &refusals));
    let placements = RwSignal::new(proposed);
    // The guesses need the user's eye, and so come first; then the files that may displace something.
    placements.write().order_by_key(|each| (!each.is_guess, each.is_of_filter() && each.new_filter.is_some()));
    let effects = Memo::new(move |_| placing_effects(&app.document.project.read(), &placements.read()));
    let rows_asked_for = RwSignal::new(FIRST_ROWS);
    // No warning is hidden among the rows that are not built.
    let row_count = Memo::new(move |_| {
        let last_warning = effects.read().iter().rposition(|effect| *effect != PlacingEffect::Harmless);
        rows_asked_for.get().max(last_warning.map_or(0, |index| index + 1)).min(count)
    });
    let show_more = move || rows_asked_for.set(row_count.get_untracked() + MORE_ROWS);
    let clash_message = Memo::new(move |_| clash(&placements.read()));
    let summary = Memo::new(move |_| placement_summary(&placements.read(), &effects.read()));
    let is_kind_asked = Memo::new(move |_| asks_for_kind(&app.document.project.read(), &placements.read()));
    let kind = RwSignal::new(None);
    let add = move || {
        let mut staging = Staging::of_placements(app.project(), &placements.read_untracked());
        staging.converter_kind = kind.get_untracked().filter(|_| is_kind_asked.get_untracked());
        proceed(app, staging, None);
    };
    let faulty_crops = RwSignal::new(0);
    let row = move |index: usize| {
        let Placement { file, channel, .. } = placements.read_untracked()[index].clone();
        let read = ReadFile::new(file).ok()?;
        if channel.is_none() {
            return Some(view! { <FileRow placements effects read index /> }.into_any());
        }
        let is_first_use = uses_of_file(&placements.read_untracked(), index)[0] == index;
        is_first_use.then(|| view! { <CaptureRows placements effects faulty_crops read index /> }.into_any())
    };
    let not_read = (!refusals.is_empty()).then(|| format!("Not read:\n{}", list_refusals(&refusals)));
    view! {
        <Modal title="Where do these files belong?">
            {not_read.map(|text| view! { <p class="fault">{text}</p> })}
            {wiring_note}
            <Hint text="Places are proposed from what each file holds, and from words in its name such as dm, cm, zin, \
                        line or converter." />
            <For each=move || 0..row_count.get() key=|&index| index children=row />
            <Show when=move || { row_count.get() < count }>
                <Button text="Show more files" on_click=show_more />
            </Show>
            <Show when=move || is_kind_asked.get()>
                <KindSelect kind />
            </Show>
            <Fault message=clash_message />
            <Actions slot>
                <div class="hint">{move || summary.get()}</div>
                <CancelButton />
                <Button
                    class="primary"
                    text="Add to the project"
                    disabled=move || { clash_message.get().is_some() || faulty_crops.get() > 0 }
                    on_click=add
                />
            </Actions>
        </Modal>
    }
}

/// Its button changes the wiring, and proposes the places afresh.
fn wiring_note(doubt: WiringDoubt, proposed: &[Placement], refusals: &[String]) -> impl IntoView + use<> {
    let app = use_app();
    let mut files: Vec<_> = proposed.iter().map(|placement| placement.file.clone()).collect();
    files.dedup_by(|a, b| Arc::ptr_eq(a, b));
    let refusals = refusals.to_vec();
    let rewire = move || {
        let mut batch = Batch { read: Vec::new(), refusals: refusals.clone() };
        files.iter().for_each(|file| batch.add(file.clone()));
        app.edit(|project| choose_wiring(project, Wiring::ThreePhase));
        offer(app, batch);
    };
    let button = view! { <Button text="Change the wiring to three-phase" on_click=rewire /> };
    view! {
        <p class="warning">{doubt.text()}</p>
        {(doubt == WiringDoubt::ThreePhasesNamed).then(|| view! { <div class="commands">{button}</div> })}
    }
}

#[component]
fn FileRow(
    placements: RwSignal<Vec<Placement>>,
    effects: Memo<Vec<PlacingEffect>>,
    read: ReadFile,
    index: usize,
) -> impl IntoView {
    let Placement { file, is_guess, new_filter, .. } = placements.read_untracked()[index].clone();
    let is_of_filter = Memo::new(move |_| placements.read()[index].is_of_filter());
    let new_name = new_filter.unwrap_or_else(|| filter_name(&file.name));
    // A limit's file is not kept, so this is the only place for its warnings.
    let reading_warnings = read.reading.warnings.join("\n");
    let is_limit_file = read.reading.is_limit_file;
    let limit_warnings = move || {
        let is_limit = is_limit_file || matches!(placements.read()[index].role, Some(FileRole::Limit(_)));
        if is_limit { reading_warnings.clone() } else { String::new() }
    };
    let effect = Memo::new(move |_| effects.read()[index].clone());
    let summary = read.summary();
    view! {
        <div class="placement">
            <div>
                <span class="file-name">{file.name.clone()}</span>
                <span class="hint">{summary}</span>
                {is_guess.then(|| view! { <span class="tag">"a guess: please check"</span> })}
                <div class="warning">{limit_warnings}</div>
            </div>
            <div class="stack">
                <RoleSelect placements index read subject=file.name.clone() />
                <Show when=move || is_of_filter.get()>
                    <OwnerSelect placements index new_name=new_name.clone() />
                </Show>
                <ScanOwnerSelect placements index />
                <EffectWarning effect />
            </div>
        </div>
    }
}

#[component]
fn KindSelect(kind: RwSignal<Option<EquipmentKind>>) -> impl IntoView {
    let kinds = [None].into_iter().chain(EquipmentKind::ALL.map(Some));
    let choices = kinds.map(|kind| Choice::new(kind, kind_label(kind))).collect();
    let selection = Selection::new(choices, move || kind.get(), move |chosen| kind.set(chosen));
    view! { <SelectField label="What kind of converter was scanned?" selection /> }
}

/// Whether a filter's file goes to a new filter or to the selected one.
#[component]
fn OwnerSelect(placements: RwSignal<Vec<Placement>>, index: usize, new_name: String) -> impl IntoView {
    let project = use_app().project();
    let selected = selected_filter(&project);
    let mut choices = vec![Choice::new(FileOwner::NewFilter, format!("New filter: {new_name}"))];
    if let Some(selected) = selected {
        let label = format!("Selected filter: {}", project.filter_name(selected));
        choices.push(Choice::new(FileOwner::SelectedFilter, label));
    }
    let owner = move || {
        let is_new = selected.is_none() || placements.read()[index].new_filter.is_some();
        if is_new { FileOwner::NewFilter } else { FileOwner::SelectedFilter }
    };
    let set_owner = move |owner| {
        placements.write()[index].new_filter = match owner {
            FileOwner::NewFilter => Some(new_name.clone()),
            FileOwner::SelectedFilter => None,
        };
    };
    let name = format!("Filter for {}", placements.read_untracked()[index].file.name);
    view! { <Select name selection=Selection::new(choices, owner, set_owner) /> }
}
