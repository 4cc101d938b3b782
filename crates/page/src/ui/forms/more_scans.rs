//! Further scans of a measured converter, each with a known change.

use super::binding::{Binding, GroupFault};
use super::circuit::StageParts;
use super::filter_description::FilterDescription;
use super::item_list::NamedGroup;
use super::scan_fields::ScanFields;
use super::typed_fields::{KeyFields, TypedField};
use super::wiring::present_wiring;
use crate::ui::state::use_app;
use crate::ui::widgets::{Button, Choice, FieldGroup, Fold, Hint, Keyed, Menu, SelectField, Selection};
use filterfit::editing::fitted::has_fitted;
use filterfit::editing::scans::{AddedStage, Change, add_scan, entry_summary, is_finished, remove_scan};
use filterfit::intake::{MORE_SCANS, entry_number, entry_path, has_scan, is_known_by_scans};
use filterfit::spec::keys::{KeyGroup, MoreScanKeys};
use leptos::prelude::*;

#[component]
pub fn MoreScans() -> impl IntoView {
    let app = use_app();
    let project = app.document.project;
    let list = Binding::new(MORE_SCANS);
    // The entries that there were last time, and of which project. Any beyond them were added just now.
    let seen = StoredValue::new((app.document.as_opened(), list.count()));
    let entries = move |count: usize| {
        let opened = app.document.as_opened();
        let first_new = match seen.try_get_value() {
            Some((earlier, seen_count)) if earlier == opened => seen_count,
            _ => count,
        };
        seen.try_set_value((opened, count));
        (0..count).map(|index| view! { <Entry index is_new={index >= first_new} /> }).collect_view()
    };
    let menu = move |has_fitted: bool| {
        let button = move |change: Change| {
            let add = move || app.edit(|project| _ = add_scan(project, change.fitted(project)));
            view! { <Button text=change.label(has_fitted, present_wiring()) on_click=add /> }
        };
        view! {
            <div class="commands">
                <Menu title="Add a scan with a known change">
                    {Change::presets(has_fitted).into_iter().map(button).collect_view()}
                </Menu>
            </div>
        }
    };
    let has_first_scan = Memo::new(move |_| project.with(is_known_by_scans));
    view! {
        <Keyed by=move || list.count() children=entries />
        <GroupFault binding=list />
        <Show when=move || has_first_scan.get()>
            <Keyed by=move || project.with(has_fitted) children=menu />
        </Show>
    }
}

#[component]
fn Entry(index: usize, is_new: bool) -> impl IntoView {
    let app = use_app();
    let entry = Binding::new(entry_path(index));
    let node = NodeRef::<leptos::html::Div>::new();
    Effect::new(move || {
        if let Some(element) = node.get().filter(|_| is_new) {
            element.scroll_into_view();
        }
    });
    // It folds when its file arrives, and never while a value is being typed.
    let had_scan = entry.with(has_scan);
    let fold = move |has_scan: bool| {
        let starts_open = is_new && has_scan == had_scan || !is_finished(&app.project(), index);
        view! {
            <Fold summary=move || entry_summary(&app.document.project.read(), index) starts_open>
                <EntryFields entry index />
            </Fold>
        }
    };
    view! {
        <div class="box folding" node_ref=node>
            <Keyed by=move || entry.with(has_scan) children=fold />
            <GroupFault binding=entry />
        </div>
    }
}

#[component]
fn EntryFields(entry: Binding, index: usize) -> impl IntoView {
    let app = use_app();
    let project = app.document.project;
    let name = format!("Scan {}", entry_number(index));
    let change = Memo::new(move |_| Change::of(&project.read(), index));
    let change_field = move |has_fitted: bool| {
        let presets = Change::presets(has_fitted).into_iter();
        let choices = presets.map(|change| Choice::new(change, change.label(has_fitted, present_wiring()))).collect();
        let choose = move |change: Change| app.edit(|project| change.apply(project, index));
        let selection = Selection::new(choices, move || Change::of(&project.read(), index), choose);
        view! { <SelectField label="Change from the first scan" selection /> }
    };
    let added_part = move |AddedStage { path, shape, .. }| {
        let stage = Binding::new(path);
        let group = FieldGroup::Named("Added part");
        let on_mains = present_wiring().by_conductors(
            "Unplug the equipment and let its capacitors discharge before you fit the part. On the mains, use only \
             X-rated capacitors between the lines, and only Y-rated ones to earth.",
            "Unplug the equipment and measure that its DC link is discharged before you fit three equal parts. Use only \
             X-rated capacitors between the lines and Y-rated ones to earth, all for the voltage between two lines.",
        );
        let precaution = present_wiring().pick(
            on_mains,
            "Switch the supply off and let the capacitors discharge before you fit the part. It must be rated for the \
             supply’s voltage and current.",
        );
        view! {
            <StageParts part=stage.at(shape.kind.key()) group shape />
            <Hint text=precaution />
        }
    };
    let is_other_filter = Memo::new(move |_| change.try_get() == Some(Change::OtherFilter));
    let remove = format!("Remove scan {}", entry_number(index));
    view! {
        <NamedGroup name>
            <Keyed by=move || project.with(has_fitted) children=change_field />
            <Keyed by=move || AddedStage::of(&project.read(), index) let:added>{added.map(added_part)}</Keyed>
            <ScanFields scans=entry />
            <Show when=move || is_other_filter.get()>
                <TypedField binding=entry.at("fitted/name") label="Filter name" />
                <FilterDescription filter=entry.at("fitted") />
            </Show>
            <Fold summary="Correction" starts_open=MoreScanKeys::KEYS.iter().any(|key| entry.has(key.name))>
                <KeyFields parent=entry keys=MoreScanKeys::KEYS />
            </Fold>
            <Hint text="Keep the load, the cables and the receiver’s settings as they were for the first scan." />
            <Button class="link" text=remove on_click=move || app.edit(|project| remove_scan(project, index)) />
        </NamedGroup>
    }
}
