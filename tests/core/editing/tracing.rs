//! Marks and points on a picture.

use crate::support::{boost, project, says};
use filterfit::editing::axis_marks::{Mark, PerMark, axes};
use filterfit::editing::traced_curve::{CurveDestination, DatasheetCurve, TracedCurve};
use filterfit::editing::tracing::{Key, Tool, Tracing};
use filterfit::import::digitise::{Picture, Point};
use serde_json::json;

const GRIP: f64 = 5.0;

fn at(x: f64, y: f64) -> Point {
    Point { x, y }
}

fn blank() -> Picture {
    Picture { width: 200, height: 100, pixels: vec![255; 200 * 100 * 4] }
}

/// Marks at x = 0 and 200, and at y = 100 and 0.
fn marked() -> Tracing {
    let mut tracing = Tracing::default();
    for place in [at(0.0, 100.0), at(200.0, 100.0), at(0.0, 100.0), at(0.0, 0.0)] {
        tracing.press(tracing.tool, place, GRIP, &blank());
    }
    tracing
}

fn values(texts: [&str; 4]) -> PerMark<String> {
    let mut values = PerMark::default();
    for (mark, text) in Mark::ALL.into_iter().zip(texts) {
        values[mark] = text.into();
    }
    values
}

#[test]
fn marks_are_asked_for_in_turn_and_need_clear_values() {
    let good = values(["100k", "10 MHz", "0", "100 dB"]);
    assert_eq!(axes(&Tracing::default().marks, &good).unwrap_err(), "Frequency 1 is not marked yet.");
    let tracing = marked();
    assert_eq!(tracing.tool, Tool::Follow);
    assert_eq!(axes(&tracing.marks, &good).unwrap().value(at(100.0, 25.0)), (1e6, 75.0));
    says(&axes(&tracing.marks, &values(["100k", "10", "0", "100"])).unwrap_err(), "Frequency 2 needs a value");
    says(&axes(&tracing.marks, &values(["100k", "10M", "0 V", "100"])).unwrap_err(), "Loss 1 needs a value");
}

#[test]
fn points_are_added_moved_removed_and_brought_back() {
    let mut tracing = marked();
    for place in [at(10.0, 10.0), at(17.0, 10.0), at(14.0, 10.0)] {
        tracing.press(Tool::Add, place, GRIP, &blank());
    }
    tracing.drag(at(50.0, 50.0));
    tracing.release();
    tracing.drag(at(60.0, 60.0));
    assert_eq!(tracing.points, [at(10.0, 10.0), at(50.0, 50.0)]);
    tracing.press(Tool::Remove, at(11.0, 11.0), GRIP, &blank());
    assert_eq!(tracing.points, [at(50.0, 50.0)]);
    tracing.undo();
    tracing.undo();
    assert_eq!(tracing.points, [at(10.0, 10.0), at(17.0, 10.0)]);
}

#[test]
fn the_keyboard_picks_up_a_point_and_keeps_it_in_the_picture() {
    let mut tracing = marked();
    tracing.tool = Tool::Add;
    let up = Key::Aim { right: 1.0, down: -80.0 };
    for key in [Key::Press, Key::Press, up, Key::Press, up] {
        tracing.press_key(key, &blank());
    }
    assert_eq!(tracing.points, [at(101.0, 0.0)]);
    assert_eq!(tracing.aim, Some(at(102.0, 0.0)));
    tracing.press_key(Key::Remove, &blank());
    assert_eq!(tracing.points, []);
}

#[test]
fn a_click_on_no_line_is_refused() {
    let mut tracing = marked();
    tracing.press(Tool::Follow, at(100.0, 50.0), GRIP, &blank());
    says(tracing.refusal.as_deref().unwrap(), "no line there");
    assert_eq!(tracing.points, []);
}

pub fn a_curve() -> TracedCurve {
    let axes = axes(&marked().marks, &values(["100k", "10M", "0", "100"])).unwrap();
    TracedCurve::new(&axes, &[at(100.0, 40.0), at(0.0, 80.0)]).unwrap()
}

#[test]
fn two_curves_of_one_picture_make_one_filter() {
    let axes = axes(&marked().marks, &values(["100k", "10M", "0", "100"])).unwrap();
    assert!(TracedCurve::new(&axes, &[at(0.0, 0.0)]).is_err());
    let curve = a_curve();
    assert_eq!(curve.summary, "2 points, 100 kHz–1 MHz");

    let mut destination = CurveDestination::Datasheet(DatasheetCurve::default());
    let first = project(json!({ "converter": boost(), "filters": [{ "circuit": [] }] }), &[]);
    let with_dm = curve.added_to(first, &destination).unwrap();
    destination.move_to_other_mode();
    let with_both = curve.added_to(with_dm, &destination).unwrap();
    let mode = |file| json!({ "datasheet": { "loss_50": { "file": file } } });
    let expected = json!({ "name": "Traced filter", "dm": mode("traced_dm.csv"), "cm": mode("traced_cm.csv") });
    assert_eq!((with_both.filters.len(), with_both.get("/filters/1")), (2, &expected));
    says(&String::from_utf8_lossy(&with_both.files["traced_cm.csv"].bytes), "100000,20.00\n1000000,60.00\n");
}

#[test]
fn the_tracer_says_what_its_curve_would_displace() {
    let project = project(json!({ "filters": [{ "cm": { "two_port": { "file": "cm.s2p" } } }] }), &[]);
    let mut destination = CurveDestination::Datasheet(DatasheetCurve::default());
    assert_eq!(destination.effect_on(project.clone()).warning(), "");
    destination.move_to_other_mode();
    assert_eq!(destination.effect_on(project).warning(), "This removes the CM two-port (cm.s2p).");
}
