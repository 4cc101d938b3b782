use super::fields::{choice, items, optional, pair, text};
use super::file_field::impedance;
use super::spot::Spot;
use crate::emc::{NAMED_LISNS, STANDARDS};
use crate::ui::state::App;
use crate::ui::widgets::{Choices, button, choices, div, hint, labelled_select, live_text, titled_fold, when};
use crate::units::Unit;
use leptos::prelude::*;
use serde_json::{Value, json};

const OWN: &str = "own";

/// A choice among named values, or the user's own, which is an object that starts as `own` gives it.
fn named_or_own(
    spot: Spot,
    label: &str,
    mut options: Choices,
    own_label: &str,
    own: impl Fn() -> Value + 'static,
) -> AnyView {
    let first = options[0].0.clone();
    options.push((OWN.into(), own_label.into()));
    let get = move || {
        spot.with(|value| if value.is_object() { OWN.into() } else { value.as_str().unwrap_or(&first).to_owned() })
    };
    vec![
        labelled_select(label, options, get, move |key| spot.set(if key == OWN { own() } else { key.into() })),
        spot.own_problem(),
    ]
    .into_any()
}

fn custom_limit(limit: Spot) -> AnyView {
    let segments = limit.key("segments");
    let segment: fn(Spot, &str) -> Vec<AnyView> = |segment, name| {
        let field = |key: &str, label: &str, unit, otherwise| {
            optional(segment.key(key), &format!("{name}|{label}"), unit, otherwise)
        };
        vec![
            pair(vec![
                field("from_hz", "From", Unit::Hertz, ""),
                field("from_dbuv", "Level there, dBµV", Unit::Decibel, ""),
            ]),
            pair(vec![
                field("to_hz", "To", Unit::Hertz, ""),
                field("to_dbuv", "Level at the end, dBµV", Unit::Decibel, "the same"),
            ]),
        ]
    };
    let add = move || {
        let last = segments.peek().as_array().and_then(|all| all.last().cloned()).unwrap_or_default();
        let from = last["to_hz"].as_f64().unwrap_or(150e3);
        segments.push(
            json!({ "from_hz": from, "to_hz": from * 2.0, "from_dbuv": last["to_dbuv"].as_f64().unwrap_or(60.0) }),
        );
    };
    vec![
        text(limit.key("name"), "Limit’s name", "Custom limit"),
        items(segments, "Segment", segment),
        segments.own_problem(),
        button("Add a segment", add),
    ]
    .into_any()
}

fn supply(setup: Spot) -> Vec<AnyView> {
    let field = |key: &str, label: &str, unit, otherwise| optional(setup.key(key), label, unit, otherwise);
    vec![
        hint("For the checks under “Advice”, and the filters’ ratings."),
        pair(vec![
            field("supply_v", "Supply, RMS or DC", Unit::Volt, "from a PFC’s peak"),
            field("supply_hz", "Mains frequency, 0 for DC", Unit::Hertz, "50 Hz"),
        ]),
        pair(vec![
            field("power_w", "Input power", Unit::Watt, ""),
            field("current_a", "Input current", Unit::Ampere, "from the power"),
        ]),
        pair(vec![
            field("leakage_budget_a", "Leakage budget", Unit::Ampere, ""),
            field("discharge_s", "Discharge within", Unit::Second, "1 s"),
        ]),
        field("control_bandwidth_hz", "Check stability up to", Unit::Hertz, "half the switching frequency"),
    ]
}

pub fn form(app: App) -> Vec<AnyView> {
    let setup = Spot::new(app, "/setup".into());
    let (limit, lisn) = (setup.key("limit"), setup.key("lisn"));
    // A custom line starts as a copy of the one in use.
    let copy_of_limit = move || {
        let segments = app
            .shown
            .get_untracked()
            .map(|shown| shown.bench.equipment.setup.limit.segments.clone())
            .unwrap_or_default();
        let segments = segments.iter().map(|each| json!({ "from_hz": each.span.low_hz, "to_hz": each.span.high_hz, "from_dbuv": each.from.0, "to_dbuv": each.to.0 }));
        json!({ "segments": segments.collect::<Value>() })
    };
    let source = move || {
        app.bench
            .with(|bench| bench.as_ref().map(|bench| bench.equipment.setup.limit.source.clone()).unwrap_or_default())
    };
    let detectors = choices(&[("average", "Average"), ("quasi-peak", "Quasi-peak"), ("peak", "Peak")]);
    let mains = move || {
        choice(
            setup.key("mains"),
            "Mains behind the LISN",
            choices(&[("open", "An open circuit"), ("short", "A short circuit")]),
        )
    };
    vec![
        named_or_own(
            limit,
            "Limit",
            STANDARDS.iter().map(|standard| (standard.key.into(), standard.name.into())).collect(),
            "Custom line…",
            copy_of_limit,
        ),
        div("hint", vec![live_text(source)]),
        when(move || limit.with(Value::is_object), move || custom_limit(limit)),
        pair(vec![
            choice(setup.key("detector"), "Detector", detectors),
            optional(setup.key("design_margin_db"), "Design margin", Unit::Decibel, "0 dB"),
        ]),
        named_or_own(
            lisn,
            "LISN",
            choices(&NAMED_LISNS),
            "Measured or typed…",
            || json!({ "impedance": "50ohm || 50uH" }),
        ),
        when(
            move || lisn.with(Value::is_object),
            move || impedance(lisn.key("impedance"), "LISN, one line to earth", Some(Unit::Ohm), ""),
        ),
        when(move || lisn.with(|lisn| lisn == "full"), mains),
        titled_fold("Supply and safety budgets", false, move || supply(setup)),
        setup.own_problem(),
        when(
            move || app.layout == crate::ui::Layout::Workbench,
            move || text(Spot::new(app, "/note".into()), "Note, shown above the inputs", ""),
        ),
    ]
}
