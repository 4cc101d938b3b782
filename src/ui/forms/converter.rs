use super::fields::{choice, flag, items, number, optional, pair, text};
use super::file_field::{file, impedance};
use super::spot::{Spot, Variant, variants};
use crate::import::TraceKind;
use crate::network::Mode;
use crate::ui::state::App;
use crate::ui::widgets::{button, choices, hint, titled_fold};
use crate::units::Unit::{self, Ampere, Decibel, Farad, Henry, Hertz, Second, Volt, Watt};
use leptos::prelude::*;
use serde_json::json;

const KINDS: [Variant; 3] = [
    Variant {
        label: "Measured: scans and impedances",
        is: |converter| converter["boost_pfc"].is_null() && converter["switching"].is_null(),
        start: r#"{"measured": {}}"#,
        form: |converter| measured(converter.key("measured")),
    },
    Variant {
        label: "Model: boost PFC",
        is: |converter| !converter["boost_pfc"].is_null(),
        start: r#"{"boost_pfc": {"mains_peak_v": 325, "output_v": 400, "switching_hz": 100000, "inductor": "500uH || 15kohm || 20pF",
            "capacitor": "1uF + 25mohm + 10nH", "heatsink": "20pF", "earth": "10nF",
            "assumed": ["mains_peak_v", "output_v", "switching_hz", "inductor", "capacitor", "heatsink", "earth"]}}"#,
        form: |converter| boost_pfc(converter.key("boost_pfc")),
    },
    Variant {
        label: "Model: buck, flyback or other",
        is: |_| true,
        start: r#"{"switching": {"voltage_v": 48, "switching_hz": 250000, "duty": 0.3, "edge_s": 2e-8, "envelope": true, "current_a": 2,
            "capacitor": "10uF + 10mohm + 2nH", "heatsink": "5pF", "earth": "1nF",
            "assumed": ["voltage_v", "switching_hz", "duty", "edge_s", "current_a", "capacitor", "heatsink", "earth"]}}"#,
        form: |converter| switching(converter.key("switching")),
    },
];

pub fn form(app: App) -> Vec<AnyView> {
    let converter = Spot::new(app, "/converter".into());
    vec![
        variants(converter, "Converter known as", &["boost_pfc", "switching", "measured"], &KINDS),
        converter.own_problem(),
    ]
}

const EARTH: [Variant; 2] = [
    Variant {
        label: "By itself",
        is: |model| model["earth_total"].is_null(),
        start: r#"{"earth": "10nF"}"#,
        form: |model| vec![impedance(model.key("earth"), "Other capacitance to earth", Some(Farad), "")],
    },
    Variant {
        label: "As a measured total, heat sink included",
        is: |_| true,
        start: r#"{"earth_total": "10nF"}"#,
        form: |model| vec![impedance(model.key("earth_total"), "Total CM impedance", Some(Farad), "")],
    },
];

fn capacitors(model: Spot) -> AnyView {
    let common_mode = move || {
        vec![
            impedance(model.key("heatsink"), "Switch node to earth (heat sink) Cpar", Some(Farad), ""),
            variants(model, "Other capacitance to earth is known", &["earth", "earth_total"], &EARTH),
        ]
    };
    vec![
        impedance(model.key("capacitor"), "Input capacitor Cb", Some(Farad), ""),
        titled_fold("Capacitances to earth (CM)", false, common_mode),
        model.own_problem(),
    ]
    .into_any()
}

fn boost_pfc(model: Spot) -> Vec<AnyView> {
    let points = model.key("operating_points");
    let point: fn(Spot, &str) -> Vec<AnyView> = |point, name| {
        vec![
            text(point.key("name"), &format!("{name}|Name"), ""),
            pair(vec![
                optional(point.key("mains_peak_v"), &format!("{name}|Mains peak"), Volt, "as above"),
                optional(point.key("power_w"), &format!("{name}|Power"), Watt, ""),
                optional(point.key("diode_duty"), &format!("{name}|Diode duty"), Unit::Number, "at the peak"),
            ]),
        ]
    };
    let operating_points = move || {
        vec![
            hint("Each point has its own noise and impedance, and the worst decides. Points replace the one above."),
            impedance(model.key("output_capacitor"), "Output capacitor", Some(Farad), "a short circuit"),
            items(points, "Point", point),
            button("Add an operating point", move || points.push(json!({ "power_w": 500 }))),
        ]
    };
    vec![
        pair(vec![
            number(model.key("mains_peak_v"), "Mains peak", Volt),
            number(model.key("output_v"), "Output voltage", Volt),
        ]),
        number(model.key("switching_hz"), "Switching frequency", Hertz),
        impedance(model.key("inductor"), "Boost inductor Lb", Some(Henry), ""),
        capacitors(model),
        titled_fold("Operating points", points.count() > 0, operating_points),
    ]
}

const DM_PATHS: [Variant; 2] = [
    Variant {
        label: "Pulsed current (buck, flyback)",
        is: |model| model["inductor"].is_null(),
        start: r#"{"current_a": 2}"#,
        form: |model| vec![number(model.key("current_a"), "Switch current while on", Ampere)],
    },
    Variant {
        label: "Through an inductor (boost)",
        is: |_| true,
        start: r#"{"inductor": "22uH || 3kohm || 8pF"}"#,
        form: |model| vec![impedance(model.key("inductor"), "Input inductor", Some(Henry), "")],
    },
];

fn switching(model: Spot) -> Vec<AnyView> {
    vec![
        pair(vec![
            number(model.key("voltage_v"), "Switch-node swing", Volt),
            number(model.key("switching_hz"), "Switching frequency", Hertz),
        ]),
        pair(vec![number(model.key("duty"), "Duty", Unit::Number), number(model.key("edge_s"), "Edge time", Second)]),
        flag(model.key("envelope"), "Fill the spectrum’s nulls, as the duty varies"),
        variants(model, "Input current", &["current_a", "inductor"], &DM_PATHS),
        capacitors(model),
    ]
}

const SCANS: [Variant; 2] = [
    Variant {
        label: "DM and CM, from a separator",
        is: |measured| !measured["dm"]["noise"].is_null() || !measured["cm"]["noise"].is_null(),
        start: r#"{"dm": {"noise": {}}, "cm": {"noise": {}}}"#,
        form: |measured| {
            Mode::BOTH
                .map(|mode| {
                    file(
                        measured.key(mode.key()).key("noise"),
                        &format!("{} scan", mode.label()),
                        Some(TraceKind::Level),
                    )
                })
                .into()
        },
    },
    Variant {
        label: "Line and neutral",
        is: |_| true,
        start: "{}",
        form: |measured| {
            vec![
                file(measured.key("line"), "Line scan", Some(TraceKind::Level)),
                file(measured.key("neutral"), "Neutral scan (optional)", Some(TraceKind::Level)),
            ]
        },
    },
];

fn measured(measured: Spot) -> Vec<AnyView> {
    let converter_impedance = |mode: Mode| {
        impedance(
            measured.key(mode.key()).key("impedance"),
            &format!("{} impedance Zs", mode.label()),
            None,
            "unknown: the worst case",
        )
    };
    let receiver = move || {
        let detectors = choices(&[
            ("", "As the file says"),
            ("peak", "Peak"),
            ("quasi-peak", "Quasi-peak"),
            ("average", "Average"),
        ]);
        vec![
            pair(vec![
                choice(measured.key("detector"), "Scan’s detector", detectors),
                optional(measured.key("bandwidth_hz"), "Bandwidth (RBW)", Hertz, "as the file says"),
            ]),
            optional(measured.key("correction_db"), "Attenuator or limiter to add back", Decibel, "0 dB"),
            file(measured.key("correction"), "Its loss as a curve, also added", Some(TraceKind::Loss)),
        ]
    };
    vec![
        variants(measured, "Scans without the filter", &["dm/noise", "cm/noise", "line", "neutral"], &SCANS),
        titled_fold("Detector and corrections", false, receiver),
        converter_impedance(Mode::Dm),
        converter_impedance(Mode::Cm),
        hint(
            "With no measurement, type estimates. DM is about the capacitor across the input (1uF + 30mohm + 10nH), and CM the capacitance to earth (200pF±50% + 5ohm).",
        ),
        measured.own_problem(),
    ]
}
