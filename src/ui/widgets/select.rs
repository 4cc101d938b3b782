use super::inputs::Labelled;
use super::label::Label;
use crate::editing::entry::text_of;
use leptos::prelude::*;
use serde_json::Value;
use std::sync::Arc;

pub struct Choice<T> {
    value: T,
    label: String,
}

impl<T> Choice<T> {
    pub fn new(value: T, label: impl Into<String>) -> Self {
        Self { value, label: label.into() }
    }
}

impl Choice<Value> {
    /// One that puts this text in the document.
    pub fn key(key: &str, label: &str) -> Self {
        Self::new(key.into(), label)
    }
}

struct SelectOption {
    label: String,
    /// The element's `value`, where the option stands for text in the document.
    key: Option<String>,
}

/// Typed choices with their types put away, so that one control serves them all.
pub struct Selection {
    options: Vec<SelectOption>,
    selected: Signal<Option<usize>>,
    on_select: Callback<usize>,
}

impl Selection {
    pub fn new<T: Clone + PartialEq + Send + Sync + 'static>(
        choices: Vec<Choice<T>>,
        get: impl Fn() -> T + Send + Sync + 'static,
        set: impl Fn(T) + Send + Sync + 'static,
    ) -> Self {
        let values: Arc<[T]> = choices.iter().map(|choice| choice.value.clone()).collect();
        let offered = values.clone();
        Self {
            options: choices.into_iter().map(|choice| SelectOption { label: choice.label, key: None }).collect(),
            selected: Signal::derive(move || {
                let current = get();
                offered.iter().position(|value| *value == current)
            }),
            on_select: Callback::new(move |index: usize| set(values[index].clone())),
        }
    }

    /// Among values of the document, where "2" reads as 2. An absent value shows as the first choice.
    pub fn of_stored(choices: Vec<Choice<Value>>, stored: Signal<Value>, store: Callback<Value>) -> Self {
        let keys: Vec<String> = choices.iter().map(|choice| text_of(&choice.value)).collect();
        let mut options = Vec::new();
        let mut values = Vec::new();
        for Choice { value, label } in choices {
            options.push(SelectOption { label, key: Some(text_of(&value)) });
            values.push(value);
        }
        Self {
            options,
            selected: Signal::derive(move || match stored.with(text_of).as_str() {
                "" => Some(0),
                current => keys.iter().position(|key| key == current),
            }),
            on_select: Callback::new(move |index: usize| store.run(values[index].clone())),
        }
    }
}

#[component]
pub fn Select(
    /// What assistive technology calls it.
    name: String,
    selection: Selection,
) -> impl IntoView {
    let Selection { options, selected, on_select } = selection;
    let node = NodeRef::<leptos::html::Select>::new();
    // In an effect, as the options do not exist yet when a property is first set.
    Effect::new(move || {
        if let Some(select) = node.get() {
            select.set_selected_index(selected.get().map_or(-1, |index| index as i32));
        }
    });
    let on_change = move |event| {
        if let Ok(index) = event_target::<web_sys::HtmlSelectElement>(&event).selected_index().try_into() {
            on_select.try_run(index);
        }
    };
    let options = options.into_iter().map(|option| view! { <option value=option.key>{option.label}</option> });
    view! {
        <select aria-label=name node_ref=node on:change=on_change>
            {options.collect_view()}
        </select>
    }
}

#[component]
pub fn SelectField(#[prop(into)] label: Label, selection: Selection) -> impl IntoView {
    view! {
        <Labelled text=label.shown>
            <Select name=label.spoken() selection />
        </Labelled>
    }
}
