//! Fields that offer a choice.

use super::binding::{Binding, GroupFault};
use super::wiring::use_wiring;
use crate::ui::state::use_app;
use crate::ui::widgets::{Checkbox, Choice, Keyed, Label, SelectField, Selection};
use filterfit::editing::shape::{SetAside, Shape};
use filterfit::emc::Wiring;
use leptos::prelude::*;
use serde_json::Value;

/// An absent value shows as the first choice.
#[component]
pub fn ChoiceField(binding: Binding, #[prop(into)] label: Label, choices: Vec<Choice<Value>>) -> impl IntoView {
    let stored = Signal::derive(move || binding.get());
    let store = Callback::new(move |value| binding.set(value));
    view! {
        <SelectField label selection=Selection::of_stored(choices, stored, store) />
        <GroupFault binding />
    }
}

#[component]
pub fn FlagField(binding: Binding, label: &'static str) -> impl IntoView {
    let set = move |is_on: bool| binding.set(if is_on { true.into() } else { Value::Null });
    view! { <Checkbox label checked=move || binding.get() == true on_change=set /> }
}

/// A choice among the shapes of an object, and the form for the shape that it has.
#[component]
pub fn ShapeField<S: Shape>(binding: Binding, #[prop(into)] label: Label, form: Callback<S, AnyView>) -> impl IntoView {
    let document = use_app().document;
    let set_aside = StoredValue::new(SetAside::default());
    let current = move || binding.with(S::of).index();
    let choose = move |index: usize| {
        set_aside.write_value().keep_only_for(document.as_opened());
        binding.edit(|project, path| set_aside.write_value().change_shape(project, path, S::ALL[index]));
    };
    // Only the list is built anew for another wiring, so that what was set aside stays.
    let list = move |wiring: Wiring| {
        let present = untrack(current);
        let offered = S::ALL.iter().filter(|shape| shape.is_offered_on(wiring) || shape.index() == present);
        let choices = offered.map(|shape| Choice::new(shape.index(), shape.label_on(wiring))).collect();
        view! { <SelectField label selection=Selection::new(choices, current, choose) /> }.into_any()
    };
    view! {
        <Keyed by=use_wiring() children=list />
        <Keyed by=current children=move |index: usize| form.run(S::ALL[index]) />
    }
}
