//! The ends of the likely range, where they follow from one or two assumed values.

use super::simulator::{Answer, Lab, Notebook, Port};
use crate::support::*;
use filterfit::analysis::Outcome;
use filterfit::examples::EXAMPLES;
use filterfit::interface::analyse;
use filterfit::project::Project;
use serde_json::{Value, json};

/// Each part has both of its parasitics.
fn known_converter() -> Value {
    json!({ "boost_pfc": {
        "mains_peak_v": 325, "output_v": 400, "switching_hz": 500e3,
        "inductor": "200uH || 10kohm || 10pF", "capacitor": "1uF + 20mohm + 10nH",
        "heatsink": "10pF", "earth": "30nF + 2ohm + 30nH",
    } })
}

fn behind(filter: Value) -> Project {
    project(json!({ "format": 2, "converter": known_converter(), "filters": [filter] }), &[])
}

fn margin_and_range_db(project: &Project) -> (f64, [f64; 2]) {
    let result = analyse(project, Some([1e6].into())).unwrap().filters.remove(0);
    (result.margin_db.unwrap(), result.margin_likely_db.unwrap())
}

fn two_stages() -> Value {
    let (x, y) = (json!({ "x": "2.2uF + 10mohm + 5nH" }), json!({ "y": "47nF + 50mohm + 3nH" }));
    let choke = json!({ "choke": { "cm": "10mH || 30kohm || 5pF", "dm": "100uH || 20kohm || 5pF" } });
    json!([y, x, choke, y, x, choke, y, x])
}

#[test]
fn with_nothing_assumed_both_ends_are_the_margin() {
    let (margin_db, range_db) = margin_and_range_db(&behind(json!({ "circuit": two_stages(), "stray_h": 0 })));
    assert_eq!(range_db, [margin_db; 2]);
}

#[test]
fn every_example_has_a_range_wherever_it_has_a_margin() {
    for example in &EXAMPLES {
        for result in analyse(&example.project().unwrap(), Some([1e6].into())).unwrap().filters {
            let Some(margin_db) = result.margin_db else { continue };
            let [low_db, high_db] = result.margin_likely_db.expect(example.name);
            assert!(low_db.is_finite() && low_db <= high_db && high_db.is_finite(), "{}", example.name);
            assert!(result.margin_low_db.unwrap() <= margin_db, "{}", example.name);
        }
    }
}

#[test]
fn the_same_project_gives_the_same_range_twice() {
    let mut lab = Lab::new(1);
    let mut notebook = Notebook::new(&lab);
    for board in lab.trial_boards() {
        notebook.scan(&mut lab, &board, &[Port::Line]);
    }
    let project = notebook.project(lab.changed_board().printed());
    assert_eq!(Answer::of(&project).range, Answer::of(&Project::parse(&project.to_json()).unwrap()).range);
}

/// A resistor across the lines, with a flawless scan of one DM line: 80 dBµV where the limit is 46 dBµV, from 100 Ω into 100 Ω.
fn range_with_resistor(typed: &str) -> [f64; 2] {
    let mut project = one_line("100ohm".into(), json!([{ "x": typed }]));
    project.set("/converter/measured/repeatability_db", 0.into());
    margin_and_range_db(&project).1
}

fn margin_with_resistor_db(ohm: f64) -> f64 {
    -34.0 + db(1.0 + 50.0 / ohm)
}

#[test]
fn a_typed_range_is_even_in_the_logarithm() {
    let [low_db, high_db] = range_with_resistor("0.1..10ohm");
    near(low_db, margin_with_resistor_db(0.1 * 100f64.powf(0.95)), 0.15);
    near(high_db, margin_with_resistor_db(0.1 * 100f64.powf(0.05)), 0.15);
}

#[test]
fn a_tolerance_is_even_between_its_ends() {
    let [low_db, high_db] = range_with_resistor("1ohm ±50%");
    near(low_db, margin_with_resistor_db(1.45), 0.1);
    near(high_db, margin_with_resistor_db(0.55), 0.1);
}

#[test]
fn a_narrower_typed_range_lies_within_the_wider() {
    let (wide, narrow) = (range_with_resistor("0.1..10ohm"), range_with_resistor("0.5..2ohm"));
    assert!(wide[0] + 5.0 < narrow[0] && narrow[1] + 5.0 < wide[1], "{wide:?} {narrow:?}");
}

#[test]
fn stray_coupling_that_could_overturn_a_pass_leaves_no_sure_one() {
    let with_stray = |stray_h: Value| {
        let mut project = behind(json!({ "circuit": two_stages(), "stray_h": stray_h }));
        project.set("/converter/boost_pfc/capacitor", "47nF + 20mohm + 10nH".into());
        (margin_and_range_db(&project), analysed(&project, &[1e6]).findings.outcome)
    };
    let ((uncoupled_db, _), uncoupled) = with_stray(0.into());
    let ((coupled_db, _), _) = with_stray(3e-9.into());
    assert!(uncoupled == Outcome::Passes && coupled_db < 0.0, "{uncoupled:?} {uncoupled_db} {coupled_db}");

    let ((margin_db, [low_db, high_db]), outcome) = with_stray(Value::Null);
    near(margin_db, uncoupled_db, 1e-9);
    assert_ne!(outcome, Outcome::Passes);
    // The coupling alone sets the level, and is even in the logarithm over the 43.5 dB from 0.02 to 3 nH.
    // So few trials place an end only to within its twentieth.
    let span_db = db(3.0 / 0.02);
    near(low_db, coupled_db + 0.05 * span_db, 0.051 * span_db);
    near(high_db, coupled_db + 0.95 * span_db, 0.051 * span_db);
}

#[test]
fn a_project_of_format_1_keeps_its_margin_as_typed() {
    // The ideal capacitor gets parasitics in the range, and none in the margin. It has 50 Ω behind it.
    let project = one_line("100ohm".into(), json!([{ "x": "1uF" }]));
    let (margin_db, [_, high_db]) = margin_and_range_db(&project);
    near(margin_db, -34.0 + db(1.0_f64.hypot(50.0 * std::f64::consts::TAU)), 1e-9);
    assert_ne!(high_db, margin_db);
    assert_eq!(serde_json::from_str::<Value>(&project.to_json()).unwrap()["format"], 1);
}
