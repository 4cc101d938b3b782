//! The ring, the headline, the warnings and the drawings say no more and no less than is known.

use crate::support::*;
use filterfit::analysis::{Estimate, Margin};
use filterfit::export::report_body;
use filterfit::plot::{Group, Scene};
use filterfit::project::Project;
use filterfit::wording::verdict::Verdict;
use serde_json::{Value, json};

fn example(title: &str) -> Project {
    let mut projects = filterfit::examples::EXAMPLES.iter().map(|example| example.project().unwrap());
    projects.find(|project| project.get("/title").as_str().is_some_and(|own| own.contains(title))).unwrap()
}

#[test]
fn the_ring_is_on_the_plotted_point() {
    let analysis = analysed(&example("flyback adapter"), &[]);
    let charts = Scene::of(&analysis.evaluation).charts(Group::Margin);
    for (chart, name) in charts.iter().zip(["Total", "Margin"]) {
        let (hz, value) = chart.marker.unwrap();
        let curve = chart.curves.iter().find(|curve| curve.name == name).unwrap();
        let index = curve.frequency_hz.iter().position(|&own| own == hz).unwrap();
        assert_eq!(curve.values[index], value);
    }
}

#[test]
fn an_estimate_within_a_wide_range_is_given_to_a_whole_decibel() {
    let mut findings = analysed(&example("flyback adapter"), &[]).findings.clone();
    for (width_db, size) in [(9.0, "by 19.2 dB"), (11.0, "by about 19 dB")] {
        let margins = findings.margins.as_mut().unwrap();
        margins.estimate = Estimate::Stands(Margin { db: 19.2, ..margins.deciding() });
        let range = &mut margins.likely.as_mut().unwrap().db;
        (range.low, range.high) = (15.0, 15.0 + width_db);
        says(&Verdict::of(&findings).headline, size);
    }
}

#[test]
fn a_negative_loss_draws_a_warning_only_where_it_can_matter() {
    let warns = |project: &Project| warnings(&analysed(project, &[])).contains("the loss is negative");
    assert!(!warns(&example("buck converter")));

    // 1 µH and 100 nF resonate at 503 kHz, where the limit is 46 dBµV.
    let scanned_at = |dbuv: &str| {
        let side = json!({ "impedance": "1uH + 0.05ohm", "noise": { "file": "scan.csv" } });
        let document =
            json!({ "converter": { "measured": { "dm": side } }, "filters": [{ "circuit": [{ "x": "100nF" }] }] });
        project(document, &[("scan.csv", &stepped(FINE_STEP_HZ, "Level (dBuV)", dbuv))])
    };
    assert!(warns(&scanned_at("40")));
    assert!(!warns(&scanned_at("-15")));

    // The input capacitor's 1 µH resonates with the filter's capacitor near 530 kHz.
    let switching_at = |hz: f64| -> Value {
        json!({ "switching": {
            "voltage_v": 48, "switching_hz": hz, "duty": 0.3, "edge_s": 2e-8, "current_a": 2,
            "capacitor": "1uF + 50mohm + 1uH", "heatsink": "0.001pF", "earth": "1nF",
        } })
    };
    for (hz, is_warned) in [(530e3, true), (2e6, false)] {
        let document = json!({ "converter": switching_at(hz), "filters": [{ "circuit": [{ "x": "100nF" }] }] });
        assert_eq!(warns(&project(document, &[])), is_warned, "{hz}");
    }
}

#[test]
fn on_dc_a_bead_is_named_an_electrolytic_has_its_plus_and_the_checks_suit() {
    const PLUS: &str = "h6m-3-3v6";
    let report = |capacitor: &str| {
        let mut project = example("buck converter");
        project.set("/filters/0/circuit", json!([{ "series": { "line": "220R@100MHz" } }, { "x": capacitor }]));
        report_body(&project, &analysed(&project, &[]), &[], "today")
    };
    let text = report("22uF electrolytic");
    for part in [">bead<", PLUS, "Capacitor discharge"] {
        says(&text, part);
    }
    assert!(!text.contains("X-capacitor") && !text.contains("Earth leakage"));
    assert!(!report("22uF ceramic").contains(PLUS));
}
