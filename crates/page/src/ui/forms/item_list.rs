use super::binding::{Binding, GroupFault};
use super::wiring::present_wiring;
use crate::ui::widgets::{Button, FieldGroup, Keyed};
use filterfit::editing::entry;
use leptos::prelude::*;
use serde_json::Value;

/// One item of a list, in a box with a button that removes it.
#[component]
pub fn ItemBox(
    item: Binding,
    group: FieldGroup,
    title: String,
    /// More buttons for its head.
    #[prop(optional)]
    buttons: Option<AnyView>,
    /// Where there is more to do than take it out of its list.
    #[prop(optional, into)]
    on_remove: Option<Callback<()>>,
    children: Children,
) -> impl IntoView {
    let on_click = on_remove.unwrap_or_else(|| Callback::new(move |()| item.set(Value::Null)));
    view! {
        <div class="box stack">
            <div class="box-head">
                <span>{title}</span>
                {buttons}
                <Button class="icon" text="×" name=format!("Remove {group}") on_click />
            </div>
            {children()}
            <GroupFault binding=item />
        </div>
    }
}

/// For an item of a list that runs from the converter to the mains.
pub fn move_buttons(list: Binding, group: FieldGroup, index: usize, count: usize) -> AnyView {
    let button = move |text: &'static str, towards: &str, neighbour: Option<usize>| {
        let on_click = move || {
            if let Some(neighbour) = neighbour {
                list.update(|items| entry::swap(items, index, neighbour));
            }
        };
        let name = format!("Move {group} towards the {towards}");
        view! { <Button class="icon" text name disabled=neighbour.is_none() on_click /> }
    };
    vec![
        button("↑", "converter", index.checked_sub(1)),
        button("↓", present_wiring().source_name(), (index + 1 < count).then_some(index + 1)),
    ]
    .into_any()
}

/// Its fields have the same labels as another filter's or scan's, so assistive technology is told whose they are.
#[component]
pub fn NamedGroup(#[prop(into)] name: String, children: Children) -> impl IntoView {
    view! { <div class="stack" role="group" aria-label=name>{children()}</div> }
}

#[component]
pub fn ItemList(list: Binding, noun: &'static str, form: fn(Binding, FieldGroup) -> AnyView) -> impl IntoView {
    let boxed_item = move |index: usize| {
        let item = list.at(index);
        let group = FieldGroup::Item { noun, index };
        view! { <ItemBox item group title=group.to_string()>{form(item, group)}</ItemBox> }
    };
    // Items have no identity but their place, so a removal must not leave one's open sliders to the next.
    view! { <Keyed by=move || list.count() let:count>{(0..count).map(boxed_item).collect_view()}</Keyed> }
}
