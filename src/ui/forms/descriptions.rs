//! The inputs for each way of describing a filter.

use super::circuit;
use super::fields::{choice, optional, pair};
use super::file_field::{file, impedance};
use super::spot::{Spot, Variant, variants};
use crate::analysis::Evaluation;
use crate::import::TraceKind;
use crate::network::Mode;
use crate::plot::diagrams;
use crate::ui::widgets::{
    Choices, choices, div, drawing, heading, hint, keyed, labelled_select, link_button, live_text, titled_fold, when,
};
use crate::units::{Unit, tenths};
use leptos::prelude::*;
use serde_json::{Value, json};

fn has_source(filter: &Value, source: &str) -> bool {
    Mode::BOTH.iter().any(|mode| !filter[mode.key()][source].is_null())
}

fn is_only(filter: &Value, source: &str) -> bool {
    has_source(filter, source)
        && Mode::BOTH.iter().all(|mode| filter[mode.key()].is_null() || !filter[mode.key()][source].is_null())
}

pub(super) const KINDS: [Variant; 6] = [
    Variant {
        label: "Datasheet curves at 50 Ω",
        is: |filter| {
            is_only(filter, "datasheet") || ["dm", "cm", "circuit", "four_port"].iter().all(|key| filter[key].is_null())
        },
        start: r#"{"dm": {"datasheet": {}}, "cm": {"datasheet": {}}}"#,
        form: |filter| vec![drawing(diagrams::signal_path()), each_mode(filter, datasheet), printed_circuit(filter)],
    },
    Variant {
        label: "Circuit",
        is: |filter| !filter["circuit"].is_null() && filter["dm"].is_null() && filter["cm"].is_null(),
        start: r#"{"circuit": [{"y": "4.7nF + 0.15ohm + 5nH", "assumed": ["y"]},
            {"choke": {"cm": "5mH || 20kohm || 10pF", "dm": "(30uH + 0.1ohm) || 5kohm || 10pF", "assumed": ["cm", "dm"]}},
            {"x": "220nF + 30mohm + 12nH", "assumed": ["x"]}]}"#,
        form: |filter| {
            vec![
                circuit::editor(filter.key("circuit")),
                optional(filter.key("ceiling_db"), "Ceiling on the loss, for stray coupling", Unit::Decibel, "none"),
            ]
        },
    },
    Variant {
        label: "Two .s2p files, DM and CM",
        is: |filter| is_only(filter, "two_port"),
        start: r#"{"dm": {"two_port": {}}, "cm": {"two_port": {}}}"#,
        form: |filter| vec![each_mode(filter, two_port)],
    },
    Variant {
        label: "One .s4p file",
        is: |filter| !filter["four_port"].is_null(),
        start: r#"{"four_port": {}}"#,
        form: four_port,
    },
    Variant {
        label: "Attenuation on the 0.1 Ω fixture",
        is: |filter| is_only(filter, "fixture"),
        start: r#"{"dm": {"fixture": {"recorded": "s21"}}, "cm": {"fixture": {"recorded": "s21"}}}"#,
        form: |filter| vec![each_mode(filter, fixture)],
    },
    Variant {
        label: "Each mode in its own way",
        is: |_| true,
        start: r#"{"dm": {"datasheet": {}}, "cm": {"two_port": {}}}"#,
        form: |filter| {
            vec![each_mode(filter, |spot| {
                vec![variants(spot, &label(spot, "Known from"), &["datasheet", "two_port", "fixture"], &SOURCES)]
            })]
        },
    },
];

const SOURCES: [Variant; 3] = [
    Variant {
        label: "Datasheet curve",
        is: |mode| !mode["datasheet"].is_null(),
        start: r#"{"datasheet": {}}"#,
        form: datasheet,
    },
    Variant {
        label: ".s2p file",
        is: |mode| !mode["two_port"].is_null(),
        start: r#"{"two_port": {}}"#,
        form: two_port,
    },
    Variant {
        label: "0.1 Ω fixture",
        is: |mode| !mode["fixture"].is_null(),
        start: r#"{"fixture": {"recorded": "s21"}}"#,
        form: fixture,
    },
];

/// Spoken with its mode.
fn label(mode: Spot, text: &str) -> String {
    format!("{}|{text}", if mode.path.with_value(|path| path.ends_with("dm")) { "DM" } else { "CM" })
}

fn each_mode(filter: Spot, form: fn(Spot) -> Vec<AnyView>) -> AnyView {
    let group = |mode: Mode| {
        let spot = filter.key(mode.key());
        div(
            mode.pick("mode dm stack", "mode cm stack"),
            vec![heading(&format!("{} ({})", mode.name(), mode.label())), form(spot).into_any(), spot.own_problem()],
        )
    };
    Vec::from(Mode::BOTH.map(group)).into_any()
}

fn mains_side(mode: Spot, source: Spot) -> AnyView {
    let side = source.key("mains_side");
    let is_factor = move || !side.with(|side| side.is_null() || side == "capacitor" || side == "inductor");
    let options = choices(&[
        ("", "Not known"),
        ("capacitor", "A capacitor"),
        ("inductor", "An inductor or choke"),
        ("factor", "A factor c…"),
    ]);
    let choose = move |key: String| {
        side.set(match key.as_str() {
            "" => Value::Null,
            "factor" => 1.into(),
            _ => key.into(),
        })
    };
    let select = labelled_select(
        &label(mode, "Last part before the mains"),
        options,
        move || if is_factor() { "factor".into() } else { side.text() },
        choose,
    );
    vec![select, when(is_factor, move || optional(side, &label(mode, "Factor c"), Unit::Number, ""))].into_any()
}

fn datasheet(mode: Spot) -> Vec<AnyView> {
    let sheet = mode.key("datasheet");
    let output =
        move || vec![impedance(sheet.key("output_impedance"), &label(mode, "Output impedance Zout"), None, "unknown")];
    vec![
        file(sheet.key("loss_50"), &label(mode, "Loss at 50 Ω"), Some(TraceKind::Loss)),
        impedance(
            sheet.key("input_impedance"),
            &label(mode, "Input impedance Zin"),
            None,
            "unknown, or from the circuit",
        ),
        mains_side(mode, sheet),
        titled_fold("Output impedance, to narrow the band", sheet.has("output_impedance"), output),
    ]
}

fn printed_circuit(filter: Spot) -> AnyView {
    let content = move || {
        vec![
            hint("It supplies any port impedance that is not given above. The loss still comes from the curves."),
            circuit::editor(filter.key("circuit")),
        ]
    };
    titled_fold("Circuit printed in the datasheet", filter.has("circuit"), content)
}

fn two_port(mode: Spot) -> Vec<AnyView> {
    let network = mode.key("two_port");
    let is_one_path = move || {
        let name = network.with(|network| network["file"].as_str().map(str::to_owned)).unwrap_or_default();
        let reading = mode.app.project.with(|project| project.files.get(&name)?.reading(Default::default()).ok());
        reading.is_some_and(|reading| reading.network.as_ref().is_some_and(|network| !network.unmeasured.is_empty()))
    };
    let facing = move || {
        choice(
            network.key("converter_port"),
            &label(mode, "Port that faces the converter"),
            choices(&[("1", "Port 1"), ("2", "Port 2")]),
        )
    };
    vec![
        file(network, &label(mode, "Two-port"), None),
        when(move || network.has("file"), facing),
        when(is_one_path, move || mains_side(mode, network)),
    ]
}

fn fixture(mode: Spot) -> Vec<AnyView> {
    let fixture = mode.key("fixture");
    let recorded = choices(&[
        ("s21", "A network analyser’s S21"),
        ("generator", "Output over the generator’s open-circuit voltage"),
        ("through", "Either, with a through measurement"),
        ("attenuation", "The attenuation, fixture already removed"),
    ]);
    let through = move || file(fixture.key("through"), &label(mode, "Through, with no filter"), Some(TraceKind::Loss));
    vec![
        file(fixture.key("attenuation"), &label(mode, "Curve from the fixture"), Some(TraceKind::Loss)),
        choice(fixture.key("recorded"), &label(mode, "The curve records"), recorded),
        when(move || fixture.with(|fixture| fixture["recorded"] == "through"), through),
        impedance(fixture.key("input_impedance"), &label(mode, "Input impedance Zin"), None, "unknown"),
    ]
}

const TERMINALS: [(&str, usize, &str); 4] = [
    ("converter_ports", 0, "Converter, line"),
    ("converter_ports", 1, "Converter, neutral"),
    ("mains_ports", 0, "Mains, line"),
    ("mains_ports", 1, "Mains, neutral"),
];

fn four_port(filter: Spot) -> Vec<AnyView> {
    let network = filter.key("four_port");
    let order = move || {
        let proposed = || {
            let name = network.with(|network| network["file"].as_str().map(str::to_owned))?;
            let reading =
                filter.app.project.with(|project| project.files.get(&name)?.reading(Default::default()).ok())?;
            let order = crate::network::PortOrder::proposed(
                &reading.network.as_ref().filter(|network| network.scattering.ports == 4)?.scattering,
            );
            Some([order.converter[0], order.converter[1], order.mains[0], order.mains[1]].map(|port| port as u64 + 1))
        };
        let given = network.with(|network| TERMINALS.map(|(side, wire, _)| network[side][wire].as_u64().unwrap_or(0)));
        if given == [0; 4] { proposed().unwrap_or(given) } else { given }
    };
    let store = move |[a, b, c, d]: [u64; 4]| {
        network.change(&|network| (network["converter_ports"], network["mains_ports"]) = (json!([a, b]), json!([c, d])))
    };
    let port = move |terminal: usize| {
        let ports: Choices = (1..=4).map(|port| (port.to_string(), format!("Port {port}"))).collect();
        // Taking a port swaps it with the terminal that had it, so the order is always whole.
        let choose = move |port: String| {
            let mut order = untrack(order);
            let other = order.iter().position(|own| own.to_string() == port).unwrap_or(terminal);
            order.swap(terminal, other);
            store(order);
        };
        labelled_select(TERMINALS[terminal].2, ports, move || order()[terminal].to_string(), choose)
    };
    let ports = move || {
        let diagram = keyed(order, |order| {
            let [a, b, c, d] = order.map(|port| port.to_string());
            drawing(diagrams::port_order([&a, &b], [&c, &d]))
        });
        let turn = link_button("Turn the filter round", move || {
            let [a, b, c, d] = untrack(order);
            store([c, d, a, b]);
        });
        // Which way round it is matters so much that the other way is always shown.
        let turned_margin = move || {
            let ([a, b, c, d], mut project) = (order(), filter.app.last_valid.get());
            for (side, ports) in [("converter_ports", [c, d]), ("mains_ports", [a, b])] {
                project.set(&format!("/filters/{}/four_port/{side}", project.selected), json!(ports));
            }
            let turned = filter.app.bench.get().ok().zip(project.candidate(project.selected, &[]).ok());
            let margin =
                turned.map(|(bench, candidate)| Evaluation::new(&bench.0, candidate, Default::default()).deciding().db);
            margin
                .filter(|db| db.is_finite())
                .map(|db| format!("(the margin would be {} dB)", tenths(db)))
                .unwrap_or_default()
        };
        let note =
            hint("The two sides are proposed from the data. No data can tell which faces the converter: check it.");
        vec![
            diagram,
            note,
            pair(vec![port(0), port(2)]),
            pair(vec![port(1), port(3)]),
            div("links", vec![turn, live_text(turned_margin)]),
        ]
        .into_any()
    };
    vec![file(network, "Four-port", None), when(move || network.has("file"), ports)]
}
