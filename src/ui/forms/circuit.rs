//! The editor of a filter's stages.

use super::fields::optional;
use super::file_field::impedance;
use super::sliders;
use super::spot::Spot;
use crate::plot::schematic;
use crate::project::natural_unit;
use crate::ui::widgets::{Button, button, checkbox, div, drawing, hint, keyed, menu, nothing, span, when};
use crate::units::Unit;
use leptos::prelude::*;
use serde_json::{Value, json};

/// Each kind's key, name, letter in a topology, and typical value.
const STAGES: [(&str, &str, char, &str); 4] = [
    ("x", "X capacitor", 'X', r#""220nF + 30mohm + 12nH""#),
    ("y", "Y capacitors", 'Y', r#""4.7nF + 0.15ohm + 5nH""#),
    ("series", "Series inductors", 'L', r#""(47uH + 30mohm) || 3kohm || 8pF""#),
    ("choke", "Common-mode choke", 'C', r#"{"cm": "5mH || 20kohm || 10pF", "dm": "(30uH + 0.1ohm) || 5kohm || 10pF"}"#),
];

/// From the converter to the mains.
const TOPOLOGIES: [(&str, &str); 6] = [
    ("Single stage: Y, choke, X", "YCX"),
    ("Single stage with two X", "YXCX"),
    ("Two stages", "YXCXCX"),
    ("Single stage and DM inductors", "YXCXLX"),
    ("Medical: no Y", "XCX"),
    ("DC π filter", "XLX"),
];

fn topology(letters: &str) -> Value {
    let stages = letters.chars().filter_map(|letter| STAGES.iter().find(|stage| stage.2 == letter));
    let stage =
        |&(key, _, _, typical): &(&str, &str, char, &str)| match serde_json::from_str(typical).unwrap_or_default() {
            Value::Object(mut choke) => {
                choke.insert("assumed".into(), json!(["cm", "dm"]));
                json!({ key: choke })
            }
            part => json!({ key: part, "assumed": [key] }),
        };
    stages.map(stage).collect()
}

/// Gives each bare capacitor and inductor the losses that a typical one has.
fn add_parasitics(value: &mut Value, natural: Unit) {
    match value {
        Value::String(text) => *text = sliders::with_parasitics(text, natural).unwrap_or_else(|| text.clone()),
        Value::Array(items) => items.iter_mut().for_each(|item| add_parasitics(item, natural)),
        Value::Object(object) => {
            for (key, child) in object
                .iter_mut()
                .filter(|(key, _)| ["x", "y", "series", "choke", "line", "neutral", "cm", "dm"].contains(&key.as_str()))
            {
                add_parasitics(
                    child,
                    if STAGES.iter().any(|stage| stage.0 == key) { natural_unit(key) } else { natural },
                );
            }
        }
        _ => {}
    }
}

/// A stage's place in `STAGES`, and whether its lines are unequal.
fn shape(stage: &Value) -> Option<(usize, bool)> {
    let kind = STAGES.iter().position(|kind| !stage[kind.0].is_null())?;
    Some((kind, ["line", "neutral"].iter().any(|wire| !stage[STAGES[kind].0][wire].is_null())))
}

fn parts(stage: Spot, key: &'static str, is_unequal: bool, name: &str) -> Vec<AnyView> {
    let (part, natural) = (stage.key(key), Some(natural_unit(key)));
    let field = |spot: Spot, label: &str| impedance(spot, &format!("{name}|{label}"), natural, "");
    let split = move |is_unequal: bool| {
        part.change(&|part| {
            *part =
                if is_unequal { json!({ "line": part.clone(), "neutral": part.clone() }) } else { part["line"].clone() }
        })
    };
    let unequal = || checkbox("Unequal lines", &format!("{name} Unequal lines"), move || is_unequal, split);
    match key {
        "x" => vec![field(part, "Line to neutral")],
        "choke" => vec![
            field(part.key("cm"), "CM: one winding, or both in parallel"),
            field(part.key("dm"), "DM: leakage, round the loop"),
            optional(part.key("derating_pct"), &format!("{name}|Saturation may take up to"), Unit::Percent, "0 %"),
        ],
        _ if is_unequal => vec![field(part.key("line"), "Line"), field(part.key("neutral"), "Neutral"), unequal()],
        _ => vec![field(part, if key == "y" { "Each line to earth" } else { "In each line" }), unequal()],
    }
}

pub fn editor(circuit: Spot) -> AnyView {
    let shapes = move || circuit.with(|stages| stages.as_array().into_iter().flatten().map(shape).collect::<Vec<_>>());
    let stages = keyed(shapes, move |shapes| {
        let count = shapes.len();
        let stage = |(index, shape): (usize, Option<(usize, bool)>)| {
            let (spot, name) = (circuit.key(&index.to_string()), format!("Stage {}", index + 1));
            let shift = |symbol: &str, direction: &str, other: usize| {
                let swap = move || {
                    circuit.change(&|stages| {
                        stages.as_array_mut().into_iter().for_each(|stages| stages.swap(index, other))
                    })
                };
                Button::styled("icon")
                    .named(&format!("Move {name} towards the {direction}"))
                    .disabled(move || other >= count)
                    .text(symbol, swap)
            };
            let head = vec![
                span("", &format!("{}. {}", index + 1, shape.map_or("Unknown", |shape| STAGES[shape.0].1))),
                shift("↑", "converter", index.wrapping_sub(1)),
                shift("↓", "mains", index + 1),
                Button::styled("icon").named(&format!("Remove {name}")).text("×", move || spot.set(Value::Null)),
            ];
            let fields =
                shape.map(|(kind, is_unequal)| parts(spot, STAGES[kind].0, is_unequal, &name)).unwrap_or_default();
            div("box stack", vec![div("box-head", head), fields.into_any(), spot.own_problem()])
        };
        shapes.into_iter().enumerate().map(stage).collect::<Vec<_>>().into_any()
    });
    let drawn = move || {
        circuit.app.shown.with(|shown| shown.as_ref()?.candidate.circuit.as_ref().map(|circuit| schematic(circuit)))
    };
    let has_ideal_part = move || {
        circuit
            .app
            .shown
            .get()
            .is_some_and(|shown| shown.candidate.circuit.as_ref().is_some_and(|circuit| circuit.has_ideal_part()))
    };
    let complete =
        move || button("Add typical parasitics", move || circuit.change(&|stages| add_parasitics(stages, Unit::Farad)));
    let add = STAGES
        .iter()
        .map(|&(_, name, letter, _)| button(name, move || circuit.push(topology(&letter.to_string())[0].take())));
    let start = TOPOLOGIES.iter().map(|&(name, letters)| button(name, move || circuit.set(topology(letters))));
    vec![
        keyed(drawn, |svg| svg.map_or_else(nothing, drawing)),
        div("commands", vec![menu("Start from", start.collect()), menu("Add a stage", add.collect()), when(has_ideal_part, complete)]),
        hint("Stages run from the converter (a datasheet’s LOAD side) to the mains (LINE). A choke’s leakage is often about 1 % of its inductance."),
        stages,
        circuit.own_problem(),
    ]
    .into_any()
}
