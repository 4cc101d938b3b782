//! Typed values. The project takes every keystroke; a wrong entry stays as typed, with its fault beside it.

use super::binding::{AssumedTag, Binding};
use super::sliders::{NumberSlider, SliderToggle};
use super::wiring::present_wiring;
use crate::ui::widgets::{FieldGroup, Label};
use filterfit::editing::entry::{Content, placeholder};
use filterfit::editing::marks::is_lone_value;
use filterfit::spec::keys::ScalarKey;
use leptos::prelude::*;
use serde_json::Value;
use std::sync::atomic::{AtomicUsize, Ordering};

/// Unique among all the calculators of a page.
fn new_id() -> String {
    static COUNT: AtomicUsize = AtomicUsize::new(0);
    format!("filterfit-{}", COUNT.fetch_add(1, Ordering::Relaxed))
}

/// The user's own spelling of a value, which stays in the field for as long as the document holds that value.
#[derive(Default)]
struct Spelling {
    stored: Value,
    typed: String,
}

/// The label, the input, and the fault below.
#[component]
pub fn TypedField(
    binding: Binding,
    #[prop(into)] label: Label,
    #[prop(default = Content::Text)] content: Content,
    /// What an empty field means.
    #[prop(optional, into)]
    placeholder: Signal<String>,
    /// Tools beside the input.
    #[prop(optional)]
    children: Option<Children>,
) -> impl IntoView {
    let id = new_id();
    let fault_id = format!("{id}-fault");
    let spelling = StoredValue::new(Spelling::default());
    let value = Memo::new(move |_| binding.get());
    let text = move || {
        let value = value.try_get()?;
        let spelling = spelling.read_value();
        Some(if spelling.stored == value { spelling.typed.clone() } else { content.show(&value) })
    };
    let on_input = move |event| {
        let typed = event_target_value(&event);
        let stored = content.store(&typed);
        spelling.set_value(Spelling { stored: stored.clone(), typed });
        binding.set_by_typing(stored);
    };
    // A lone guess is there to be typed over. A longer expression is edited term by term.
    let on_focus = move |event: web_sys::FocusEvent| {
        let is_lone = |value: Value| content.unit().is_some() || is_lone_value(&value);
        if untrack(|| binding.is_assumed()) && value.try_get_untracked().is_some_and(is_lone) {
            event_target::<web_sys::HtmlInputElement>(&event).select();
        }
    };
    let problem = Memo::new(move |_| binding.problem_within());
    let problem = move || problem.try_get().flatten();
    view! {
        <div class="field">
            <div class="label">
                <label for=id.clone()>{label.shown}</label>
                <AssumedTag binding label />
            </div>
            <div class="entry">
                <input
                    type="text"
                    id=id
                    aria-label=label.spoken()
                    placeholder=move || placeholder.try_get()
                    autocomplete="off"
                    autocapitalize="off"
                    spellcheck="false"
                    aria-invalid=move || problem().is_some().to_string()
                    aria-describedby=fault_id.clone()
                    prop:value=move || text().unwrap_or_default()
                    on:focus=on_focus
                    on:input=on_input
                    on:change=move |_| binding.end_gesture()
                />
                {children.map(|tools| tools())}
            </div>
            <p class="fault" id=fault_id aria-live="polite">{move || problem().unwrap_or_default()}</p>
        </div>
    }
}

/// A field for each key of a group, two to a row.
#[component]
pub fn KeyFields(
    /// The object that has the keys.
    parent: Binding,
    keys: &'static [ScalarKey],
    #[prop(optional)] group: Option<FieldGroup>,
    #[prop(optional)] with_sliders: bool,
    /// The names of those that do not apply.
    #[prop(optional)]
    left_out: &'static [&'static str],
    /// A field of another kind, which comes first.
    #[prop(optional)]
    children: Option<Children>,
) -> impl IntoView {
    let field = |key| view! { <KeyField parent key nostrip:group=group with_slider=with_sliders /> };
    view! {
        <div class="fields">
            {children.map(|first| view! { <div>{first()}</div> })}
            {keys.iter().filter(|key| !left_out.contains(&key.name)).map(field).collect_view()}
        </div>
    }
}

#[component]
pub fn KeyField(
    /// The object that has the key.
    parent: Binding,
    key: &'static ScalarKey,
    #[prop(optional)] group: Option<FieldGroup>,
    with_slider: bool,
) -> impl IntoView {
    let binding = parent.at(key.name);
    let label = Label { shown: key.label_on(present_wiring()), group };
    let unit = key.unit;
    let content = Content::of(key);
    let placeholder = placeholder(key);
    if !with_slider {
        return view! { <TypedField binding label content placeholder /> }.into_any();
    }
    let is_open = RwSignal::new(false);
    view! {
        <div class="with-sliders">
            <TypedField binding label content placeholder>
                <SliderToggle label is_open />
            </TypedField>
            <Show when=move || is_open.get()>
                <NumberSlider binding label unit />
            </Show>
        </div>
    }
    .into_any()
}
