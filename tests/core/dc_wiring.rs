//! What DC wiring changes in the forms, the words and the plots.

use crate::support::*;
use filterfit::editing::defaults::{Defaults, keep_new_circuits_in_step};
use filterfit::editing::filter::FilterKind;
use filterfit::editing::setup::{choose_return, choose_wiring};
use filterfit::editing::shape::SetAside;
use filterfit::editing::stages::{join_lines, keep_in_one_line};
use filterfit::emc::checks::{CheckName, CheckResult};
use filterfit::emc::{Return, Wiring};
use filterfit::export::report_body;
use filterfit::interface::analyse;
use filterfit::network::Span;
use filterfit::plot::{Chart, ChartCurve, Group, Scene, Stroke, View, svg};
use filterfit::project::{Project, validate};
use serde_json::{Value, json};
use std::f64::consts::{PI, SQRT_2};

fn saved() -> Project {
    Project::parse(&std::fs::read_to_string(data("format-2-dc.json")).unwrap()).unwrap()
}

fn buck(input_v: &str) -> Value {
    json!({ "buck": { "input_v": input_v, "output_v": 5, "output_a": 3, "switching_hz": 400e3 } })
}

#[test]
fn the_saved_project_opens_whole_and_its_deck_agrees() {
    let project = saved();
    let parsed = |text: &str| serde_json::from_str::<Value>(text).unwrap();
    assert_eq!(parsed(&project.to_json()), parsed(&std::fs::read_to_string(data("format-2-dc.json")).unwrap()));
    let warnings = analyse(&project, Some([1e6].into())).unwrap().warnings.join(" ");
    assert!(!warnings.contains("is not known") && !warnings.contains("no effect"), "{warnings}");
    deck_has_the_same_loss(&project);
}

#[test]
fn the_report_speaks_of_plus_minus_and_supply() {
    let project = saved();
    let report = report_body(&project, &analysed(&project, &[]), &[], "today");
    for words in ["supply →", "ferrite bead 600 Ω", ">electrolytic<", "inductor or bead, + line", "the return earthed"]
    {
        says(&report, words);
    }
    for words in ["mains", "neutral", "X capacitor", "Y capacitor"] {
        let found = report.find(words).map(|at| &report[report.floor_char_boundary(at - 60)..at]);
        assert_eq!(found, None, "{words}");
    }
}

#[test]
fn choosing_mains_again_leaves_a_project_of_format_1() {
    let start = project(json!({ "converter": { "measured": {} } }), &[]);
    let mut edited = start.clone();
    choose_wiring(&mut edited, Wiring::Dc);
    choose_return(&mut edited, Return::Earthed);
    edited.set("/setup/bond_h", 50e-9.into());
    assert_eq!(edited.format(), 2);
    choose_wiring(&mut edited, Wiring::SinglePhase);
    assert_eq!((edited.format(), edited.get("/setup")), (1, start.get("/setup")));

    edited.set("/converter", buck("9..16 V"));
    choose_wiring(&mut edited, Wiring::SinglePhase);
    assert_eq!(edited.get("/setup/wiring"), "single-phase");
}

#[test]
fn a_new_circuit_suits_the_voltage() {
    let new_circuit = |converter: Value| {
        let mut project = project(json!({ "format": 2, "converter": converter, "filters": [{}] }), &[]);
        SetAside::default().change_shape(&mut project, "/filters/0", FilterKind::Circuit);
        validate(&project).unwrap();
        project.get("/filters/0/circuit").to_string()
    };
    says(&new_circuit(buck("9..16 V")), r#"{"series":{"line":"4.7uH","assumed":["line"]}}"#);
    says(&new_circuit(buck("60..400 V")), "5mH");
    says(&new_circuit(boost()), "220nF");
}

#[test]
fn every_usual_circuit_is_stable_before_a_12_volt_buck() {
    for topology in Defaults::LowVoltageDc.topologies() {
        let filters = json!([{ "circuit": topology.template() }]);
        let document =
            json!({ "format": 2, "setup": { "limit": "cispr25-5" }, "converter": buck("9..16 V"), "filters": filters });
        let analysis = analysed(&project(document, &[]), &[1e6]);
        assert_eq!(analysis.findings.checks.result(CheckName::Stability), CheckResult::Met, "{}", topology.name);
    }
}

#[test]
fn only_an_untouched_circuit_follows_the_supply() {
    let own = json!({ "circuit": [{ "x": "220nF" }] });
    let before = project(json!({ "converter": boost(), "filters": [Defaults::Mains.filter(), own] }), &[]);
    let mut edited = before.clone();
    edited.set("/converter", buck("12 V"));
    keep_new_circuits_in_step(&before, &mut edited);
    assert_eq!([edited.get("/filters/0"), edited.get("/filters/1")], [&Defaults::LowVoltageDc.filter(), &own]);
}

#[test]
fn a_part_moves_into_one_line_and_back_with_its_mark() {
    let pair = json!({ "series": "10uH", "assumed": ["series"] });
    let mut project = project(json!({ "filters": [{ "circuit": [pair] }] }), &[]);
    let path = "/filters/0/circuit/0/series";
    keep_in_one_line(&mut project, path);
    assert_eq!(project.get(path), &json!({ "line": "10uH", "assumed": ["line"] }));
    join_lines(&mut project, path);
    assert_eq!(project.get("/filters/0/circuit/0"), &pair);

    project.set(path, json!({ "neutral": "2uH" }));
    keep_in_one_line(&mut project, path);
    assert_eq!(project.get(path), &json!({ "line": "2uH" }));
}

/// Pulses of 1 A through 1 Ω, on 50 Ω LISNs, behind 1 Ω more across the lines.
fn resistive(limit: &str, switching_hz: f64) -> Project {
    let converter = json!({ "switching": {
        "voltage_v": 10, "duty": 0.37, "edge_s": 1e-12, "switching_hz": switching_hz, "current_a": 1,
        "capacitor": "1ohm", "heatsink": "1e15ohm",
    } });
    let setup = json!({ "limit": limit, "lisn": "50ohm" });
    project(json!({ "setup": setup, "converter": converter, "filters": [{ "circuit": [{ "x": "1ohm" }] }] }), &[])
}

fn first_chart(project: &Project, group: Group) -> Chart {
    Scene::of(&evaluate(project, &[])).charts(group).remove(0)
}

fn unjudged(chart: &Chart) -> Option<&ChartCurve> {
    chart.curves.iter().find(|curve| curve.stroke == Stroke::Open)
}

#[test]
fn harmonics_with_no_limit_are_drawn_and_not_judged() {
    for (limit, switching_hz, first) in [("cispr32-b", 65e3, [1.0, 2.0]), ("cispr25-5", 400e3, [1.0, 5.0])] {
        let project = resistive(limit, switching_hz);
        for (group, loop_ohm) in [(Group::Noise, 1.0 / 1.01), (Group::Margin, 1.0 / 2.01)] {
            let chart = first_chart(&project, group);
            let curve = unjudged(&chart).unwrap();
            assert!(chart.span.contains(switching_hz));
            says(&curve.name, "not judged");
            for (index, order) in first.into_iter().enumerate() {
                let amperes = 2.0 * (PI * order * 0.37).sin().abs() / (PI * order) / SQRT_2;
                assert_eq!(curve.frequency_hz[index], order * switching_hz);
                near(curve.values[index], db(amperes * loop_ohm / 2.0 * 1e6), 0.01);
            }
            assert_eq!(chart.snap(Span::new(switching_hz * 1.02, switching_hz * 1.03)), switching_hz);
        }
        let evaluation = evaluate(&project, &[]);
        let has_limit = |hz: &f64| evaluation.bench.equipment.setup.limit.at(*hz).is_some();
        assert!(evaluation.bench.emission.frequency_hz.iter().all(has_limit));
        assert!(!evaluation.bench.unjudged().frequency_hz.iter().any(has_limit));
    }
    let chart = first_chart(&resistive("cispr32-b", 500e3), Group::Margin);
    assert!(unjudged(&chart).is_none() && chart.span.low_hz == 150e3);
}

#[test]
fn harmonics_that_stand_apart_are_not_joined() {
    let chart = first_chart(&resistive("cispr32-b", 5e6), Group::Margin);
    let total = chart.curves.iter().find(|curve| curve.name == "Total").unwrap().clone();
    let count = |curve: ChartCurve, element: &str| {
        let alone = Chart { curves: vec![curve], marker: None, ..chart.clone() };
        svg(&alone, &View::default(), 760, 290).matches(element).count()
    };
    // The one line is the legend's.
    assert_eq!([count(total.clone(), "<circle"), count(total.clone(), "<polyline")], [6, 1]);
    assert_eq!(count(ChartCurve { is_harmonics: false, ..total }, "<polyline"), 2);
}
