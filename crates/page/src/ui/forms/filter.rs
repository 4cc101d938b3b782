//! The list of filters, and the selected one's form.

use super::binding::Binding;
use super::circuit::Schematic;
use super::filter_description::{AddFilterMenu, FilterDescription, RatingFields};
use super::typed_fields::TypedField;
use crate::ui::commands::export;
use crate::ui::results::{DesignButton, ProductLink};
use crate::ui::state::{Dialog, use_app};
use crate::ui::widgets::{Button, Choice, Fold, Hint, Keyed, SelectField, Selection};
use filterfit::editing::datasheet::Destination;
use filterfit::editing::filter::{add_and_select, duplicate_selected, filter_path, remove_selected, selected_filter};
use filterfit::editing::fitted::is_selected_fitted;
use filterfit::editing::scans::add_scan_with_selected;
use filterfit::emc::Ratings;
use filterfit::intake::is_known_by_scans;
use filterfit::spec::Offer;
use filterfit::wording::compare;
use leptos::prelude::*;

/// Shown only where there is a choice.
#[component]
fn FilterSelector() -> impl IntoView {
    let app = use_app();
    let project = app.document.project;
    let names = move || -> Vec<String> {
        project.with(|project| (0..project.filters.len()).map(|index| project.filter_name(index)).collect())
    };
    let selector = move |names: Vec<String>| {
        if names.len() < 2 {
            return None;
        }
        let choices = names.into_iter().enumerate().map(|(index, name)| Choice::new(index, name)).collect();
        let selection = Selection::new(choices, move || project.read().selected, move |index| app.select_filter(index));
        Some(view! { <SelectField label="Selected filter" selection /> })
    };
    view! { <Keyed by=names children=selector /> }
}

/// A removal puts another filter at the same index, so the count is part of a form's identity.
#[derive(Clone, Copy, PartialEq)]
struct Selected {
    index: Option<usize>,
    count: usize,
}

#[component]
pub fn FilterEditor() -> impl IntoView {
    let app = use_app();
    let project = app.document.project;
    let index = move || project.with(selected_filter);
    let has_none = Signal::derive(move || index().is_none());
    let shows_parts = Memo::new(move |_| app.results.shows_parts());
    let add = Callback::new(move |filter| app.edit(|project| add_and_select(project, filter)));
    let form = |selected: Selected| match selected.index {
        Some(index) => view! { <FilterForm index /> }.into_any(),
        None => view! { <Hint text="There is no filter yet. Design one, add one, or drop its files on the page." /> }
            .into_any(),
    };
    view! {
        <FilterSelector />
        <div class="commands">
            <AddFilterMenu title="Add a filter" add>
                <Button
                    text="From a datasheet’s PDF or picture"
                    on_click=move || app.dialog.open(Dialog::datasheet(Destination::NewFilters))
                />
            </AddFilterMenu>
            <DesignButton text="Design a filter" />
            <Button text="Duplicate" disabled=has_none on_click=move || app.edit(duplicate_selected) />
            <Button
                text="Remove"
                name="Remove this filter"
                disabled=has_none
                on_click=move || app.edit(remove_selected)
            />
            <Show when=move || shows_parts.get()>
                <Button class="link" text="Parts to buy" on_click=move || export::parts_table(app) />
            </Show>
        </div>
        <Keyed by=move || Selected { index: index(), count: project.read().filters.len() } children=form />
        // Outside the form, so that it stays open from one filter to the next.
        <Show when=move || !has_none.get()>
            <Fold summary="Ratings and price">
                <Keyed by=index let:index>{index.map(|index| view! { <RatingsForm index /> })}</Keyed>
            </Fold>
        </Show>
    }
}

#[component]
fn FilterForm(index: usize) -> impl IntoView {
    let app = use_app();
    let filter = Binding::new(filter_path(index));
    let is_copy = Memo::new(move |_| app.document.project.with(is_selected_fitted));
    let has_scans = Memo::new(move |_| app.document.project.with(is_known_by_scans));
    view! {
        <TypedField binding=filter.at("name") label="Filter name" placeholder=format!("Filter {}", index + 1) />
        <FilterDescription filter />
        <Show when=move || is_copy.get()>
            <Hint text="This is still the filter that was in place during the scan. Change a part, or add one." />
        </Show>
        <Show when=move || has_scans.get()>
            <Button
                class="link"
                text="Add a scan with this filter in place"
                on_click=move || app.edit(add_scan_with_selected)
            />
        </Show>
    }
}

#[component]
fn RatingsForm(index: usize) -> impl IntoView {
    let filter = Binding::new(filter_path(index));
    view! {
        <RatingFields filter />
        <div class="fields">
            <TypedField binding=filter.at("price") label="Price" placeholder="4.20 €" />
            <TypedField binding=filter.at("link") label="Link" placeholder="https://…" />
        </div>
    }
}

#[derive(Clone, PartialEq)]
struct Product {
    name: String,
    ratings: Ratings,
    offer: Offer,
}

/// For a reader who may choose among a vendor's filters, but not change them.
#[component]
pub fn FilterChooser() -> impl IntoView {
    let shown = use_app().results.shown;
    let product = move || {
        let candidate = &shown.get()?.evaluation.candidate;
        Some(Product {
            name: candidate.spec.name.clone(),
            ratings: candidate.ratings,
            offer: candidate.spec.offer.clone(),
        })
    };
    let line = |Product { name, ratings, offer }| {
        let mut parts = vec![name, compare::ratings(&ratings), compare::price(&offer)];
        parts.retain(|part| !part.is_empty());
        view! { <div class="links">{parts.join(" · ")} <ProductLink offer /></div> }
    };
    view! {
        <FilterSelector />
        <Keyed by=product let:product>{product.map(line)}</Keyed>
        <Schematic />
    }
}
