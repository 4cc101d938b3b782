use super::inputs::Labelled;
use super::label::Label;
use filterfit::editing::entry::text_of;
use leptos::prelude::*;
use serde_json::Value;
use std::sync::Arc;

pub struct Choice<T> {
    value: T,
    label: String,
    heading: Option<&'static str>,
}

impl<T> Choice<T> {
    pub fn new(value: T, label: impl Into<String>) -> Self {
        Self { value, label: label.into(), heading: None }
    }

    /// Neighbours with the same heading are listed under it.
    pub fn under(self, heading: &'static str) -> Self {
        Self { heading: Some(heading), ..self }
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
    heading: Option<&'static str>,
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
        let option = |choice: Choice<T>| SelectOption { label: choice.label, key: None, heading: choice.heading };
        Self {
            options: choices.into_iter().map(option).collect(),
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
        for Choice { value, label, heading } in choices {
            options.push(SelectOption { label, key: Some(text_of(&value)), heading });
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
    let groups = options.chunk_by(|one, next| one.heading == next.heading).map(option_group);
    view! {
        <select aria-label=name node_ref=node on:change=on_change>
            {groups.collect_view()}
        </select>
    }
}

fn option_group(group: &[SelectOption]) -> AnyView {
    let option = |option: &SelectOption| view! { <option value=option.key.clone()>{option.label.clone()}</option> };
    let options = group.iter().map(option).collect_view();
    match group[0].heading {
        Some(heading) => view! { <optgroup label=heading>{options}</optgroup> }.into_any(),
        None => options.into_any(),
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
