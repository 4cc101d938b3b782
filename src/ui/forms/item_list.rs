use super::binding::{Binding, GroupFault};
use crate::ui::widgets::{Button, FieldGroup, Keyed};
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
    children: Children,
) -> impl IntoView {
    view! {
        <div class="box stack">
            <div class="box-head">
                <span>{title}</span>
                {buttons}
                <Button class="icon" text="×" name=format!("Remove {group}") on_click=move || item.set(Value::Null) />
            </div>
            {children()}
            <GroupFault binding=item />
        </div>
    }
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
