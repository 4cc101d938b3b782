//! Typed values. The project takes every keystroke; a wrong entry stays as typed, with its fault beside it.

use super::sliders;
use super::spot::Spot;
use crate::ui::widgets::{Button, Choices, checkbox, div, labelled_select, span, split_label, when};
use crate::units::{Quantity, Unit, exact_si, plain};
use leptos::prelude::*;
use serde_json::Value;
use std::sync::atomic::{AtomicUsize, Ordering};

/// What a field holds: free text or an expression, or a number in a unit.
#[derive(Clone, Copy)]
pub enum Content {
    Text,
    Number(Unit),
}

impl Content {
    pub fn show(self, value: &Value) -> String {
        match (self, value.as_f64(), value) {
            (Self::Number(unit), Some(number), _) if unit.takes_prefix() => exact_si(number, unit.symbol()),
            (Self::Number(unit), Some(number), _) => {
                format!("{} {}", plain(number, 13), unit.symbol()).trim_end().into()
            }
            (_, _, Value::String(text)) => text.clone(),
            (_, _, Value::Null | Value::Object(_)) => String::new(),
            (_, _, other) => other.to_string(),
        }
    }

    /// A plain number is stored as one. Anything else stays text, to be read or refused like any project's.
    pub fn store(self, text: &str) -> Value {
        match (self, Quantity::parse(text)) {
            (Self::Number(wanted), Ok(Quantity { value, unit, tolerance: 0.0 }))
                if unit.is_none_or(|unit| unit == wanted) =>
            {
                value.into()
            }
            _ => text.into(),
        }
    }
}

fn new_id() -> String {
    static COUNT: AtomicUsize = AtomicUsize::new(0);
    format!("filterfit-{}", COUNT.fetch_add(1, Ordering::Relaxed))
}

pub fn assumed_tag(spot: Spot) -> AnyView {
    when(move || spot.is_assumed(), || span("tag", "assumed"))
}

/// The label, the input with any `tools` beside it, and the fault below.
pub fn typed(spot: Spot, label: &str, content: Content, placeholder: &str, tools: Vec<AnyView>) -> AnyView {
    let ((shown, spoken), id) = (split_label(label), new_id());
    let last_typed = StoredValue::new((Value::Null, String::new()));
    let value = Memo::new(move |_| spot.get());
    let text = move || {
        value.with(|value| {
            last_typed.with_value(|(stored, typed)| if stored == value { typed.clone() } else { content.show(value) })
        })
    };
    let on_input = move |event| {
        let typed = event_target_value(&event);
        let stored = content.store(&typed);
        last_typed.set_value((stored.clone(), typed));
        spot.app.type_into(&spot.path.get_value(), stored);
    };
    let problem = Memo::new(move |_| spot.problem(true));
    view! {
        <div class="field">
            <div class="label"><label for=id.clone()>{shown}</label>{assumed_tag(spot)}</div>
            <div class="entry">
                <input
                    type="text"
                    id=id.clone()
                    aria-label=spoken
                    placeholder=placeholder.to_owned()
                    autocomplete="off"
                    autocapitalize="off"
                    spellcheck="false"
                    aria-invalid=move || problem.with(Option::is_some).to_string()
                    aria-describedby=format!("{id}-fault")
                    prop:value=text
                    on:input=on_input
                    on:change=move |_| spot.app.end_gesture()
                />
                {tools}
            </div>
            <p class="fault" id=format!("{id}-fault") aria-live="polite">{move || problem.get().unwrap_or_default()}</p>
        </div>
    }
    .into_any()
}

pub fn slider_toggle(label: &str, is_open: RwSignal<bool>) -> AnyView {
    let name = format!("Sliders for {}", split_label(label).1);
    Button::styled("icon sliders")
        .named(&name)
        .pressed(move || is_open.get())
        .text("", move || is_open.update(|is_open| *is_open = !*is_open))
}

/// A number that the model needs, with a slider.
pub fn number(spot: Spot, label: &str, unit: Unit) -> AnyView {
    let (is_open, name) = (RwSignal::new(false), split_label(label).1);
    let field = typed(spot, label, Content::Number(unit), "", vec![slider_toggle(label, is_open)]);
    div("with-sliders", vec![field, when(move || is_open.get(), move || sliders::for_number(spot, &name, unit))])
}

/// `otherwise` says what an empty field means.
pub fn optional(spot: Spot, label: &str, unit: Unit, otherwise: &str) -> AnyView {
    typed(spot, label, Content::Number(unit), otherwise, Vec::new())
}

pub fn text(spot: Spot, label: &str, placeholder: &str) -> AnyView {
    typed(spot, label, Content::Text, placeholder, Vec::new())
}

/// An absent value shows as the first option. An empty key removes the value, and digits are stored as a number.
pub fn choice(spot: Spot, label: &str, options: Choices) -> AnyView {
    let first = options.first().map(|option| option.0.clone()).unwrap_or_default();
    let get = move || Some(spot.text()).filter(|key| !key.is_empty()).unwrap_or_else(|| first.clone());
    let set = move |key: String| {
        spot.set(if key.is_empty() { Value::Null } else { key.parse::<u64>().map_or_else(|_| key.into(), Value::from) })
    };
    vec![labelled_select(label, options, get, set), spot.own_problem()].into_any()
}

pub fn flag(spot: Spot, label: &str) -> AnyView {
    checkbox(
        label,
        label,
        move || spot.with(|value| *value == true),
        move |is_on| spot.set(if is_on { true.into() } else { Value::Null }),
    )
}

/// Side by side.
pub fn pair(fields: Vec<AnyView>) -> AnyView {
    div("pair", fields)
}

/// A list's items, each in a box with a button that removes it.
pub fn items(list: Spot, noun: &'static str, form: fn(Spot, &str) -> Vec<AnyView>) -> AnyView {
    crate::ui::widgets::keyed(
        move || list.count(),
        move |count| {
            let item = |index: usize| {
                let (spot, name) = (list.key(&index.to_string()), format!("{noun} {}", index + 1));
                let remove =
                    Button::styled("icon").named(&format!("Remove {name}")).text("×", move || spot.set(Value::Null));
                div(
                    "box stack",
                    vec![
                        div("box-head", vec![span("", &name), remove]),
                        form(spot, &name).into_any(),
                        spot.own_problem(),
                    ],
                )
            };
            (0..count).map(item).collect::<Vec<_>>().into_any()
        },
    )
}
