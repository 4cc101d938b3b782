//! Captures in a project: what they replace, and what is said of them.

use super::signals::*;
use super::{CURRENT, capture, csv, modelled, switching};
use crate::support::*;
use filterfit::analysis::{Bench, Outcome};
use filterfit::export;
use filterfit::intake::{Progress, ReadFile, Staging, propose};
use filterfit::network::Mode;
use filterfit::project::{Project, StoredFile, validate};
use filterfit::wording::assumptions::all_assumptions;
use serde_json::{Value, json};

fn file(name: &str) -> Value {
    json!({ "file": name })
}

/// Over the harmonics that stand clear of a null, `captured` is this much above `typed`.
#[track_caller]
fn differs_by(captured: &Project, typed: &Project, mode: Mode, expected_db: f64) {
    let [captured, typed] = [captured, typed].map(|project| Bench::of(project).unwrap());
    assert_eq!(captured.emission.frequency_hz, typed.emission.frequency_hz);
    let [captured, typed] = [captured, typed].map(|bench| bench.emission.dbuv(mode));
    for order in (1..=120).filter(|&order| NODE.harmonic(order) > 0.2 * NODE.envelope(order)) {
        near(captured[order - 1] - typed[order - 1], expected_db, 0.1);
    }
}

#[track_caller]
fn refused(project: &Project, message: &str) {
    says(&validate(project).unwrap_err().to_string(), message);
}

#[test]
fn a_sampled_trapezoid_equals_the_typed_one_and_needs_none_of_its_values() {
    let (node, current) = (capture("CH1 (V)", 1e9, NODE), capture("CH2 (A)", 1e9, CURRENT));
    let files = [("node.csv", node.as_str()), ("current.csv", current.as_str())];
    let with_inductor = json!({ "inductor": "22uH", "current_a": null });
    for (typed, captured) in [
        (json!({}), json!({ "switch_node": file("node.csv"), "voltage_v": null })),
        (json!({}), json!({ "input_current": file("current.csv"), "current_a": null })),
        (
            json!({}),
            json!({
                "switch_node": file("node.csv"), "input_current": file("current.csv"),
                "voltage_v": null, "duty": null, "edge_s": null, "current_a": null,
            }),
        ),
        (
            with_inductor,
            json!({
                "switch_node": file("node.csv"), "inductor": "22uH", "voltage_v": 1, "duty": 0.9, "edge_s": null, "current_a": null,
            }),
        ),
    ] {
        let (typed, captured) = (switching(typed, &[]), switching(captured, &files));
        for mode in Mode::BOTH {
            differs_by(&captured, &typed, mode, 0.0);
        }
        assert_eq!(warnings(&analysed(&captured, &[])), warnings(&analysed(&typed, &[])));
    }
    refused(&switching(json!({ "switch_node": file("node.csv"), "duty": null }), &files), "duty");
}

#[test]
fn each_capture_drives_its_own_mode_by_its_scale() {
    let node = capture("CH1 (V)", 1e9, NODE);
    let (typed, files) = (switching(json!({}), &[]), [("a.csv", node.as_str())]);
    let probe = switching(json!({ "switch_node": { "file": "a.csv", "scale": 10 } }), &files);
    differs_by(&probe, &typed, Mode::Cm, 20.0);
    differs_by(&probe, &typed, Mode::Dm, 0.0);
    let shunt = switching(json!({ "input_current": { "file": "a.csv", "scale": 0.5 } }), &files);
    differs_by(&shunt, &typed, Mode::Cm, 0.0);
    differs_by(&shunt, &typed, Mode::Dm, db(0.5 * NODE.height / CURRENT.height));
}

#[test]
fn the_harmonics_lie_at_the_captured_frequency() {
    let node = capture("CH1 (V)", 1e9, Trapezoid { hz: 231e3, ..NODE });
    let project = switching(json!({ "switch_node": file("a.csv") }), &[("a.csv", &node)]);
    near(Bench::of(&project).unwrap().emission.frequency_hz[9], 2.31e6, 100.0);
    says(
        &all_assumptions(&analysed(&project, &[]).findings).join(" "),
        "“CH1” of a.csv, which swings by 48 V at 231 kHz",
    );
}

#[test]
fn a_spread_must_hold_the_captured_frequency() {
    let swept = |hz: f64, spread_pct: f64| {
        let node = capture("CH1 (V)", 1e9, Trapezoid { hz, ..NODE });
        switching(json!({ "switch_node": file("a.csv"), "spread_pct": spread_pct }), &[("a.csv", &node)])
    };
    refused(&swept(300e3, 2.0), "a.csv repeats at 300 kHz, outside the spread around 250 kHz");
    refused(&swept(235e3, 2.0), "outside the spread");
    for (hz, spread_pct, centre_hz) in [(254e3, 2.0, 250e3), (260e3, 2.0, 260e3 / 1.02), (300e3, 0.0, 300e3)] {
        let bench = Bench::of(&swept(hz, spread_pct)).unwrap();
        near(bench.equipment.converter.model().unwrap().switching_hz, centre_hz, 30.0);
    }
}

#[test]
fn two_captures_must_share_their_frequency() {
    let both = |hz: f64, spread_pct: Value| {
        let (node, current) = (capture("CH1 (V)", 1e9, NODE), capture("CH2 (A)", 1e9, Trapezoid { hz, ..CURRENT }));
        let more = json!({ "switch_node": file("a.csv"), "input_current": file("b.csv"), "spread_pct": spread_pct });
        switching(more, &[("a.csv", &node), ("b.csv", &current)])
    };
    refused(&both(260e3, Value::Null), "b.csv repeats at 260 kHz, but the switch node at 250 kHz");
    assert!(validate(&both(253e3, Value::Null)).is_ok() && validate(&both(260e3, json!(5))).is_ok());
}

#[test]
fn a_capture_that_cannot_serve_is_refused() {
    let short = csv("CH1 (V)", &sampled(1e9, 0.0, 2e-6, |time_s| NODE.at(time_s)));
    let (node, current) = (capture("CH1 (V)", 1e9, NODE), capture("CH2 (A)", 1e9, CURRENT));
    let files = [
        ("short.csv", &*short),
        ("node.csv", &*node),
        ("current.csv", &*current),
        ("scan.csv", &flat("Level (dBuV)", "40")),
    ];
    for (more, message) in [
        (json!({ "switch_node": file("short.csv") }), "has 2 µs, and shows no whole period of 250 kHz"),
        (
            json!({ "switch_node": file("node.csv"), "switching_hz": 125e3 }),
            "repeats at 250 kHz, but the switching frequency is 125 kHz",
        ),
        (json!({ "switch_node": file("current.csv") }), "“CH2” of current.csv is a current"),
        (json!({ "input_current": file("node.csv") }), "give the amperes for each volt"),
        (json!({ "switch_node": file("scan.csv") }), "expected a waveform over time"),
        (
            json!({ "input_current": file("current.csv"), "inductor": "1uH", "current_a": null }),
            "capture the switch node instead",
        ),
    ] {
        refused(&switching(more, &files), message);
    }
    let pfc = modelled("boost_pfc", boost()["boost_pfc"].clone(), json!({ "switch_node": file("node.csv") }), &files);
    refused(&pfc, "a boost PFC’s duty moves with the mains");
}

#[test]
fn what_a_capture_cannot_show_gives_no_pass() {
    let judged = |text: &str, more: Value| {
        let mut project = switching(more, &[("a.csv", text)]);
        project.set("/converter/switching/switch_node", file("a.csv"));
        analysed(&project, &[])
    };
    assert!(judged(&capture("CH1 (V)", 1e9, NODE), json!({})).findings.outcome.is_a_pass());
    for more in [json!({}), json!({ "spread_pct": 5, "spread_rate_hz": 10e3 })] {
        let slow = judged(&capture("CH1 (V)", 25e6, NODE), more);
        assert_eq!(slow.findings.outcome, Outcome::NotCovered, "{}", words(&slow));
        says(&words(&slow), "30 MHz is not covered: a.csv has no data there");
        says(&words(&slow), "sample at 75 MS/s or more");
    }
    let clipped = csv("CH1 (V)", &sampled(1e9, 0.0, 2e-5, |time_s| ringing_node(time_s).min(53.0)));
    let clipped = judged(&clipped, json!({}));
    assert_eq!(clipped.findings.outcome, Outcome::NotCovered);
    says(&words(&clipped), "“CH1” of a.csv is clipped");

    let (slow, mut random) = (Trapezoid { edge_s: 300e-9, ..NODE }, fastrand::Rng::with_seed(1));
    let noisy = csv("CH1 (V)", &sampled(1e8, 0.0, 1e-4, |time_s| digitised(slow.at(time_s), 1.0, &mut random)));
    let noisy = judged(&noisy, json!({}));
    assert_ne!(noisy.findings.outcome, Outcome::Passes);
    says(&warnings(&noisy), "is lost in the oscilloscope’s own noise from");
}

fn buck(more: Value) -> Project {
    let (node, current) = (capture("CH1 (V)", 1e9, NODE), capture("CH2 (A)", 1e9, CURRENT));
    let nameplate = json!({ "input_v": 48, "output_v": 14, "output_a": 2, "switching_hz": 250e3 });
    modelled("buck", nameplate, more, &[("node.csv", &node), ("current.csv", &current)])
}

#[test]
fn the_likely_range_draws_nothing_that_the_captures_replace() {
    let drawn = |more: Value| -> Vec<String> {
        let findings = &settled(&analysed(&buck(more), &[])).findings;
        assert!(findings.margins.unwrap().likely.is_some());
        findings.assumed_ranges.iter().map(|range| range.place.last_key().to_owned()).collect()
    };
    let of_node = drawn(json!({ "switch_node": file("node.csv") }));
    let of_both = drawn(json!({
        "switch_node": file("node.csv"), "input_current": file("current.csv"), "assumed": ["switching_hz"],
    }));
    for key in ["edge_s", "ringing_hz", "overshoot_pct", "ringing_cycles", "inductor"].map(String::from) {
        assert!(of_node.contains(&key) && !of_both.contains(&key), "{key}");
    }
    assert!(of_both.contains(&"switch_node_f".into()) && !of_both.contains(&"switching_hz".into()));
}

#[test]
fn a_range_of_inputs_and_a_forgotten_probe_are_named() {
    let said = |more: Value| warnings(&analysed(&buck(more), &[]));
    assert!(!said(json!({ "switch_node": file("node.csv") })).contains("node.csv"));
    says(
        &said(json!({ "switch_node": file("node.csv"), "input_v": "36..60" })),
        "is of one operating point, but stands for every input from 36 V to 60 V",
    );
    says(
        &said(json!({ "switch_node": { "file": "node.csv", "scale": 0.1 } })),
        "swings by 4.8 V, where the nameplate gives 48 V",
    );
}

#[test]
fn no_operating_point_is_the_worst_where_one_capture_stands_for_all() {
    let names_one = |more: Value| words(&analysed(&buck(more), &[])).contains("worst operating point");
    assert!(names_one(json!({ "input_v": "36..60" })));
    assert!(!names_one(
        json!({ "input_v": "36..60", "switch_node": file("node.csv"), "input_current": file("current.csv") })
    ));
}

#[test]
fn it_is_saved_as_format_2_and_exported() {
    let current = capture("CH2 (A)", 1e9, CURRENT);
    let project = switching(json!({ "input_current": file("a.csv"), "current_a": null }), &[("a.csv", &current)]);
    let mut on_mains = project.clone();
    on_mains.set("/setup", json!({ "lisn": "50ohm" }));
    assert_eq!(serde_json::from_str::<Value>(&on_mains.to_json()).unwrap()["format"], 2);
    differs_by(&Project::parse(&project.to_json()).unwrap(), &project, Mode::Dm, 0.0);
    says(&export::spice(&project).unwrap(), "1 V at dm_source stands for 1 A");
    let mut simple = project.clone();
    simple.set("/filters/0/circuit", json!([{ "series": "10uH" }, { "x": "1uF" }, { "y": "1nF" }]));
    deck_has_the_same_loss(&simple);
    says(
        &export::report_body(&project, &analysed(&project, &[]), &[], ""),
        "The pulsed input current is “CH2” of a.csv",
    );
}

#[test]
fn a_dropped_transient_fills_the_keys_that_the_model_has() {
    let row = |time_s: f64| format!("{time_s:.9e},{},{}\n", NODE.at(time_s), CURRENT.at(time_s));
    let rows: String = (0..14_000).map(|sample| row(f64::from(sample) * 1e-9)).collect();
    let read = ReadFile::new(StoredFile::new("buck.txt", format!("time,V(sw),I(in)\n{rows}").into())).unwrap();
    let with_inductor = json!({ "inductor": "22uH", "current_a": null });
    for (more, keys) in [(json!({}), [true, true]), (with_inductor, [true, false])] {
        let typed = switching(more, &[]);
        let mut staging = Staging::of_placements(typed.clone(), &propose(&typed, std::slice::from_ref(&read)));
        while staging.advance() == Progress::Advanced {}
        let model = staging.project().get("/converter/switching");
        assert_eq!(
            ["switch_node", "input_current"].map(|key| model[key]["file"] == "buck.txt"),
            keys,
            "{:?}",
            staging.refusals
        );
        differs_by(staging.project(), &typed, Mode::Dm, 0.0);
    }
}
