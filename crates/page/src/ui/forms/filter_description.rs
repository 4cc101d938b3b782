//! What a filter is known from, wherever it stands: in the list, in a chain, or fitted for a scan.

use super::binding::{Binding, GroupFault};
use super::choice_fields::ShapeField;
use super::circuit::CircuitEditor;
use super::datasheet::{FitIfAny, FromDatasheet};
use super::filter_modes::EachMode;
use super::four_port::{FourPort, NetworkFile};
use super::item_list::{ItemBox, NamedGroup, move_buttons};
use super::typed_fields::KeyFields;
use super::wiring::{present_wiring, use_wiring};
use crate::ui::state::use_app;
use crate::ui::widgets::{Button, FieldGroup, Fold, Hint, Keyed, Menu};
use filterfit::editing::filter::{FilterKind, ModeSource};
use filterfit::editing::fitted::{copy_of_fitted, has_fitted};
use filterfit::editing::shape::Shape;
use filterfit::intake::is_known_by_scans;
use filterfit::network::Conductors;
use filterfit::project::chain::{Side, is_chain, remove_member, with_member};
use filterfit::spec::keys::{CircuitKeys, KeyGroup, RatingKeys};
use leptos::prelude::*;
use serde_json::Value;

/// The choice of description, and its fields.
#[component]
pub fn FilterDescription(
    filter: Binding,
    /// More filters are added to its chain, not to itself.
    #[prop(optional)]
    is_member: bool,
) -> AnyView {
    let app = use_app();
    // A chain has no choice: each of its members has one.
    let fields = move |is_chain: bool| {
        if is_chain {
            return fields_of_kind(filter, FilterKind::Chain);
        }
        let form = Callback::new(move |kind| fields_of_kind(filter, kind));
        // Without scans a chain is rare, and the choice offers it too.
        let offers_more = Memo::new(move |_| !is_member && app.document.project.with(is_known_by_scans));
        view! {
            <ShapeField binding=filter label="Filter known from" form />
            <Show when=move || offers_more.get()>
                <AddMemberFold filter />
            </Show>
        }
        .into_any()
    };
    view! {
        <Keyed by=move || filter.with(is_chain) children=fields />
        <GroupFault binding=filter />
    }
    .into_any()
}

pub fn fields_of_kind(filter: Binding, kind: FilterKind) -> AnyView {
    match kind {
        FilterKind::Datasheet => view! { <FromDatasheet filter /> }.into_any(),
        FilterKind::Circuit => view! { <FromCircuit filter /> }.into_any(),
        FilterKind::TwoPorts => view! { <EachMode filter source=ModeSource::TwoPort /> <FitIfAny filter /> }.into_any(),
        FilterKind::FourPort => view! { <FourPort network=filter.at("four_port") /> }.into_any(),
        FilterKind::SixPort => {
            view! { <NetworkFile network=filter.at("six_port") conductors=Conductors::Three /> }.into_any()
        }
        FilterKind::Fixture => view! { <EachMode filter source=ModeSource::Fixture /> <FitIfAny filter /> }.into_any(),
        FilterKind::Mixed => view! { <EachMode filter /> <FitIfAny filter /> }.into_any(),
        FilterKind::Chain => view! { <Chain filter /> }.into_any(),
    }
}

#[component]
fn FromCircuit(filter: Binding) -> impl IntoView {
    view! {
        <CircuitEditor circuit=filter.at("circuit") />
        <Fold summary="Stray coupling" starts_open=CircuitKeys::KEYS.iter().any(|key| filter.has(key.name))>
            <KeyFields parent=filter keys=CircuitKeys::KEYS />
        </Fold>
    }
}

#[component]
fn Chain(filter: Binding) -> impl IntoView {
    let chain = filter.at("chain");
    let member = move |index: usize, count: usize| {
        let item = chain.at(index);
        let group = FieldGroup::Item { noun: "Member", index };
        let on_remove = move || filter.edit(|project, path| remove_member(project, path, index));
        view! {
            <ItemBox item group title=group.to_string() buttons=move_buttons(chain, group, index, count) on_remove>
                <NamedGroup name=group.to_string()>
                    <FilterDescription filter=item is_member=true />
                    <Fold summary="Ratings">
                        <RatingFields filter=item />
                    </Fold>
                </NamedGroup>
            </ItemBox>
        }
    };
    view! {
        <Hint text=format!("These filters stand in a row, from the converter to the {}.", present_wiring().source_name()) />
        <Keyed by=move || chain.count() let:count>{(0..count).map(|index| member(index, count)).collect_view()}</Keyed>
        <AddMember filter />
        <GroupFault binding=chain />
    }
}

#[component]
fn AddMember(filter: Binding) -> impl IntoView {
    let add_on = move |side: Side| {
        Callback::new(move |member| filter.update(|filter| *filter = with_member(filter, member, side)))
    };
    view! {
        <div class="commands">
            <AddFilterMenu title="Add on the converter’s side" add=add_on(Side::Converter) />
            <AddFilterMenu title=present_wiring().pick("Add on the mains side", "Add on the supply’s side") add=add_on(Side::Mains) />
        </div>
    }
}

#[component]
pub fn AddMemberFold(filter: Binding) -> impl IntoView {
    view! {
        <Fold summary="Add a filter before or after it">
            <AddMember filter />
        </Fold>
    }
}

/// A chain has none of its own: its members have.
#[component]
pub fn RatingFields(filter: Binding) -> impl IntoView {
    let is_chain = filter.holds(is_chain);
    view! {
        <Show when=move || !is_chain.get() fallback=|| view! { <Hint text="Each member has its own ratings." /> }>
            <KeyFields parent=filter keys=RatingKeys::KEYS />
        </Show>
    }
}

/// `add` is given the new filter.
#[component]
pub fn AddFilterMenu(
    title: &'static str,
    add: Callback<Value>,
    /// Entries that come first.
    #[prop(optional)]
    children: Option<Children>,
) -> impl IntoView {
    let app = use_app();
    let can_copy = Memo::new(move |_| app.document.project.with(has_fitted));
    let button = move |(text, kind): (&'static str, FilterKind)| {
        view! { <Button text on_click=move || add.run(kind.template_in(&app.project())) /> }
    };
    let kinds = [
        ("From datasheet curves", FilterKind::Datasheet),
        ("As a circuit", FilterKind::Circuit),
        ("From two .s2p files", FilterKind::TwoPorts),
        ("From an .s4p file", FilterKind::FourPort),
        ("From an .s6p file", FilterKind::SixPort),
    ];
    let offered =
        move |wiring| kinds.into_iter().filter(|(_, kind)| kind.is_offered_on(wiring)).map(button).collect_view();
    view! {
        <Menu title>
            {children.map(|entries| entries())}
            <Show when=move || can_copy.get()>
                <Button text="Copy of the fitted filter" on_click=move || add.run(copy_of_fitted(&app.project())) />
            </Show>
            <Keyed by=use_wiring() children=offered />
        </Menu>
    }
}
