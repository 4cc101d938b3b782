use super::label::Label;
use crate::web::files;
use leptos::prelude::*;

/// A control with its label above it.
#[component]
pub fn Labelled(text: &'static str, children: Children) -> impl IntoView {
    view! {
        <label class="field">
            <span class="label">{text}</span>
            {children()}
        </label>
    }
}

#[component]
pub fn TextInput(
    /// What assistive technology calls it.
    #[prop(into)]
    name: String,
    #[prop(optional, into)] placeholder: String,
    #[prop(into)] value: Signal<String>,
    #[prop(into)] on_input: Callback<String>,
) -> impl IntoView {
    view! {
        <input
            type="text"
            aria-label=name
            placeholder=placeholder
            autocomplete="off"
            spellcheck="false"
            prop:value=move || value.try_get().unwrap_or_default()
            on:input=move |event| _ = on_input.try_run(event_target_value(&event))
        />
    }
}

#[component]
pub fn Checkbox(
    #[prop(into)] label: Label,
    /// What assistive technology calls it, if not by its label.
    #[prop(optional)]
    name: Option<String>,
    #[prop(into)] checked: Signal<bool>,
    #[prop(into)] on_change: Callback<bool>,
) -> impl IntoView {
    view! {
        <label class="check">
            <input
                type="checkbox"
                aria-label=name.unwrap_or_else(|| label.spoken())
                prop:checked=move || checked.try_get().unwrap_or_default()
                on:change=move |event| _ = on_change.try_run(event_target_checked(&event))
            />
            {label.shown}
        </label>
    }
}

#[component]
pub fn FilePicker(
    text: &'static str,
    #[prop(into)] name: String,
    #[prop(optional)] multiple: bool,
    #[prop(into)] on_pick: Callback<Vec<web_sys::File>>,
) -> impl IntoView {
    let title = name.clone();
    view! {
        <label class="picker" title=title>
            {text}
            <input
                type="file"
                aria-label=name
                multiple=multiple
                on:change=move |event| _ = on_pick.try_run(files::picked(&event))
            />
        </label>
    }
}
