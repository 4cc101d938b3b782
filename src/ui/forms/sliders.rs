//! Sliders for what-if work. One drag is one step to undo, and leaves the curve before it as a ghost.

use super::fields::Content;
use super::spot::Spot;
use crate::network::{Element, Expression};
use crate::ui::widgets::{Getter, div, hint, keyed, link_button, nothing};
use crate::units::{Quantity, Unit, plain, si};
use leptos::prelude::*;
use serde_json::Value;
use std::sync::Arc;

const STEPS_EACH_WAY: f64 = 100.0;

/// Logarithmic, over `reach` times the value either way. It centres itself again when a typed value leaves that range.
fn slider(
    spot: Spot,
    name: String,
    unit: Unit,
    reach: f64,
    get: Getter<f64>,
    with_value: Box<dyn Fn(f64) -> Value>,
) -> AnyView {
    let value = Memo::new(move |_| get());
    let centre = StoredValue::new(value.get_untracked());
    // Rounding the value must not move the thumb, or a key press could fail to leave its step.
    let last_moved = StoredValue::new((f64::NAN, 0.0));
    let position = move || {
        let value = value.get();
        if !(0.0..=1.01).contains(&(value / centre.get_value()).log(reach).abs()) {
            centre.set_value(value);
        }
        let (moved_to, position) = last_moved.get_value();
        if moved_to == value { position } else { ((value / centre.get_value()).log(reach) * STEPS_EACH_WAY).round() }
    };
    let on_input = move |event| {
        let position = event_target_value(&event).parse().unwrap_or(0.0);
        let Ok(value) = plain(centre.get_value() * reach.powf(position / STEPS_EACH_WAY), 3).parse() else { return };
        last_moved.set_value((value, position));
        let (path, value) = (spot.path.get_value(), with_value(value));
        spot.app.edit_in_gesture(&path, f64::INFINITY, &|project| project.set(&path, value.clone()));
    };
    let reading = move || if unit.takes_prefix() { si(value.get(), unit.symbol()) } else { plain(value.get(), 3) };
    view! {
        <div class="slider">
            <input type="range" aria-label=name aria-valuetext=reading min=-STEPS_EACH_WAY max=STEPS_EACH_WAY prop:value=position
                on:input=on_input on:pointerup=move |_| spot.app.end_gesture() on:blur=move |_| spot.app.end_gesture() />
            <span aria-hidden="true">{reading}</span>
        </div>
    }
    .into_any()
}

pub fn for_number(spot: Spot, name: &str, unit: Unit) -> AnyView {
    let quantity = move || Quantity::parse(&spot.text()).ok();
    let with_value = move |value: f64| match untrack(quantity).map_or(0.0, |quantity| quantity.tolerance) {
        0.0 => value.into(),
        tolerance => format!("{} ±{}%", Content::Number(unit).show(&value.into()), plain(tolerance * 100.0, 6)).into(),
    };
    let value = move || {
        quantity().map_or(f64::NAN, |quantity| {
            if quantity.unit == Some(Unit::Percent) { quantity.value / 100.0 } else { quantity.value }
        })
    };
    slider(spot, format!("{name} slider"), unit, 2.0, Arc::new(value), Box::new(with_value))
}

/// One for each element, and shortcuts that write the usual additions into the expression.
pub fn for_expression(spot: Spot, name: String, natural: Option<Unit>) -> AnyView {
    let elements = move || Expression::parse(&spot.text(), natural).map(|parsed| parsed.elements).unwrap_or_default();
    keyed(
        move || elements().iter().map(|element| element.unit).collect::<Vec<_>>(),
        move |units| {
            let sliders = units.iter().enumerate().map(|(index, &unit)| {
                let get = move || elements().get(index).map_or(f64::NAN, |element| element.value);
                let with_value = move |value| {
                    untrack(|| {
                        elements()
                            .get(index)
                            .map_or_else(|| spot.get(), |element| element.rewritten(&spot.text(), value).into())
                    })
                };
                slider(spot, format!("{name} slider {}", index + 1), unit, 10.0, Arc::new(get), Box::new(with_value))
            });
            let addition = |label: &str, write: fn(&str, &Element) -> String| {
                link_button(label, move || {
                    if let Some(main) = untrack(elements).first() {
                        spot.set(write(main.rewritten(&untrack(|| spot.text()), main.value).trim(), main).into());
                    }
                })
            };
            let shortcuts = match units.first() {
                Some(Unit::Farad | Unit::Henry) if units.len() == 1 => {
                    vec![addition("Add parasitics", parasitics), addition("Add a damping branch", damping)]
                }
                Some(Unit::Farad | Unit::Henry) => vec![addition("Add a damping branch", damping)],
                _ => vec![nothing()],
            };
            let syntax = hint("+ is in series and || in parallel. Any value takes a tolerance: 220nF±20%.");
            div("sliders-panel", sliders.chain([div("links", shortcuts), syntax]).collect())
        },
    )
}

fn written(value: f64, unit: Unit) -> String {
    si(value, unit.symbol()).replace(' ', "")
}

/// `None` unless `text` is a lone capacitor or inductor.
pub fn with_parasitics(text: &str, natural: Unit) -> Option<String> {
    match &Expression::parse(text, Some(natural)).ok()?.elements[..] {
        [main] if main.unit != Unit::Ohm => Some(parasitics(main.rewritten(text, main.value).trim(), main)),
        _ => None,
    }
}

fn parasitics(text: &str, main: &Element) -> String {
    if main.unit == Unit::Farad {
        format!("{text} + 30mΩ + 10nH")
    } else {
        format!("({text} + 100mΩ) || 10kΩ || 10pF")
    }
}

/// Starting values, for the sliders to tune.
fn damping(text: &str, main: &Element) -> String {
    match main.unit {
        Unit::Farad => format!("({text}) || ({} + 5Ω)", written(4.0 * main.value, Unit::Farad)),
        _ => format!("({text}) || ({} + 20Ω)", written(main.value, Unit::Henry)),
    }
}
