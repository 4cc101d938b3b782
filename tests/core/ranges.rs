//! Values typed as a range or with an unequal tolerance, and a choke's typical leakage.

use crate::support::*;
use filterfit::analysis::Outcome;
use filterfit::editing::slider::with_number;
use filterfit::network::Expression;
use filterfit::project::{Project, read_filter, validate};
use filterfit::spec::{Doubt, ValueRange};
use filterfit::units::{Quantity, Unit};
use serde_json::{Value, json};
use std::f64::consts::TAU;

#[track_caller]
fn is_close(got: [f64; 3], expected: [f64; 3]) {
    for (got, expected) in got.into_iter().zip(expected) {
        near(got, expected, expected.abs() * 1e-12);
    }
}

fn with_stage(stage: Value) -> Project {
    one_line("100ohm".into(), json!([stage]))
}

#[test]
fn every_spelling_gives_its_ends_and_its_middle() {
    for (texts, expected) in [
        (
            &["100pF..10nF", "100p..10nF", "100pF .. 10n", "0.1..10 nF", "0,1–10nF", "100 pF to 10 nF", "1e-10…10nF"][..],
            [1e-10, 1e-9, 1e-8],
        ),
        (&["1..4 A", "1 to 4", "1A–4A", "1000mA..4A"], [1.0, 2.0, 4.0]),
        (&["1k0..4k0", "1k0 to 4k"], [1e3, 2e3, 4e3]),
        (&["0..5ohm"], [0.0, 2.5, 5.0]),
        (&["-3..1nH"], [-3e-9, -1e-9, 1e-9]),
        (&["5mH +50/-30%", "5mH+50%/-30%", "5mH -30/+50%", "5 mH –30 % / +50 %"], [3.5e-3, 5e-3, 7.5e-3]),
    ] {
        for text in texts {
            let Quantity { value, tolerance, .. } = Quantity::parse(text).unwrap();
            let (low, high) = tolerance.ends(value);
            is_close([low, value, high], expected);
        }
    }
}

#[test]
fn a_plus_is_a_tolerance_only_before_a_slash() {
    let elements = Expression::parse("5mH +50/-30% + 50ohm +2..8 pF||1uH+-10%", None).unwrap().elements;
    let expected = [[3.5e-3, 5e-3, 7.5e-3], [50.0; 3], [2e-12, 4e-12, 8e-12], [0.9e-6, 1e-6, 1.1e-6]];
    assert_eq!(elements.len(), expected.len());
    for (element, expected) in elements.iter().zip(expected) {
        let (low, high) = element.tolerance.ends(element.value);
        is_close([low, element.value, high], expected);
    }
}

#[test]
fn faults_say_what_is_wrong() {
    for (path, text, message) in [
        ("/filters/0/circuit/0/x", "1nF..100pF", "runs from 1 nF down to 100 pF"),
        ("/filters/0/circuit/0/x", "500..2kohm", "runs from 500 kΩ down to 2 kΩ"),
        ("/filters/0/circuit/0/x", "1nF..1uH", "different units"),
        ("/filters/0/circuit/0/x", "1mF..5", "needs a prefix or a unit of its own"),
        ("/filters/0/circuit/0/x", "0..1nF", "above zero"),
        ("/filters/0/circuit/0/x", "1F..20F", "to 10 F, found “1F..20F”"),
        ("/filters/0/circuit/0/x", "0.1...5uF", "two points"),
        ("/filters/0/circuit/0/x", "1uF..", "expected a number, found nothing"),
        ("/filters/0/circuit/0/x", "1..2uF±5%", "takes no tolerance"),
        ("/filters/0/circuit/0/x", "1uF +50/-100%", "less than 100 % down"),
        ("/filters/0/circuit/0/x", "1uF +50/+30%", "like +50/-30%"),
        ("/setup/design_margin_db", "3..90 dB", "found a range that reaches 90 dB"),
        ("/setup/design_margin_db", "50 dB +50/-0%", "found a range that reaches 75 dB"),
    ] {
        let mut project = with_stage(json!({ "x": "1uF" }));
        project.set(path, text.into());
        says(&validate(&project).unwrap_err().to_string(), message);
    }
}

#[test]
fn a_range_is_sampled_in_the_logarithm_and_a_tolerance_is_not() {
    let range = ValueRange::between(1.0, 1e4);
    is_close([-1.0, -0.5, 1.0].map(|deviation| range.at(deviation)), [1.0, 10.0, 1e4]);
    is_close([-0.5, 0.0, 0.5].map(|deviation| ValueRange::between(0.01, 100.0).at(deviation)), [0.1, 1.0, 10.0]);
    is_close([-0.5, 0.0, 0.5].map(|deviation| ValueRange::around(10.0, 2.0).at(deviation)), [9.0, 10.0, 11.0]);
    is_close([-0.5, 0.0, 0.5].map(|deviation| ValueRange::between(0.0, 4.0).at(deviation)), [1.0, 2.0, 3.0]);
}

/// Of `one_line`, with `farad` across 100 Ω ∥ 100 Ω.
fn margin_with_capacitor(farad: f64) -> f64 {
    46.0 - 80.0 + db((TAU * 1e6 * farad * 50.0).hypot(1.0))
}

#[test]
fn the_estimate_is_at_the_middle_and_the_worst_case_at_an_end() {
    let evaluation = evaluate(&with_stage(json!({ "x": "100nF..10uF" })), &[]);
    near(margin_db(&evaluation), margin_with_capacitor(1e-6), 1e-6);
    near(worst_db(&evaluation), margin_with_capacitor(100e-9), 1e-6);
}

#[test]
fn a_moved_range_keeps_its_ratio() {
    let moved =
        |text: &str, value: f64| Expression::parse(text, Some(Unit::Farad)).unwrap().elements[0].rewritten(text, value);
    assert_eq!(moved("1 to 4 nF + 5nH", 4.7e-9), "2.35nF..9.4nF + 5nH");
    assert_eq!(moved("1n..4n", 2e-9), "1nF..4nF");
    assert_eq!(moved("5mH +50/-30% + 1ohm", 0.01), "10mH +50/-30% + 1ohm");
    assert_eq!(moved("1..4F", 8.0), "4F..10F");
    assert_eq!(with_number(&json!("1..4 A"), 4.0, Unit::Ampere), json!("2 A..8 A"));
    assert_eq!(with_number(&json!("10..40%"), 0.4, Unit::Number), json!("0.2..0.8"));
    assert_eq!(with_number(&json!("2A -30/+50%"), 4.0, Unit::Ampere), json!("4 A +50/-30%"));

    // The low end must reach 160 nF.
    let mut project = with_stage(json!({ "x": "50..200nF" }));
    let change = smallest_change(&project).unwrap();
    change.apply(&mut project);
    assert_eq!(project.get("/filters/0/circuit/0/x"), "165nF..660nF");
    near(change.margin_db, margin_with_capacitor(165e-9), 1e-6);
}

#[test]
fn what_an_older_release_cannot_read_is_saved_as_format_2() {
    for (path, value, format) in [
        ("/filters/0/circuit/0/x", json!("1uF + 1..9nH"), 2),
        ("/filters/0/circuit/0/x", json!("1uF +50/-30%"), 2),
        ("/filters/0/circuit/0", json!({ "choke": { "cm": "1mH", "dm": "" } }), 2),
        ("/setup/current_a", json!("1 to 3 A"), 2),
        ("/filters/0/circuit/0/x", json!("1uF +/-10%"), 1),
        ("/filters/0/name", json!("1..3 A"), 1),
    ] {
        let mut project = with_stage(json!({ "x": "1uF" }));
        project.set(path, value);
        assert_eq!(project.format(), format, "{}", project.get(path));
    }
}

#[test]
fn a_choke_without_dm_has_a_typical_leakage() {
    let project = with_stage(json!({ "choke": { "cm": "(1mH + 20nH) || 5kohm" } }));
    let analysis = analysed(&project, &[]);
    // An inductance in series between 100 Ω and 100 Ω.
    let margin_with = |henry: f64| 46.0 - 80.0 + db((TAU * 1e6 * henry / 200.0).hypot(1.0));
    near(margin_db(&analysis.evaluation), margin_with((3e-6_f64 * 15e-6).sqrt()), 1e-6);
    near(worst_db(&analysis.evaluation), margin_with(3e-6), 1e-6);
    near(analysis.findings.margins.unwrap().best_db, margin_with(15e-6), 1e-6);
    assert!(analysis.findings.doubts().any(|doubt| matches!(doubt, Doubt::AssumedValues { .. })));
    assert_ne!(analysis.findings.outcome, Outcome::Fails);
    assert!(read_filter(&project, 0).unwrap().parameters.rows().iter().any(|row| row.is_assumed));

    let measured = with_stage(json!({ "choke": { "cm": { "file": "z.csv" }, "dm": "" } }));
    says(&validate(&measured).unwrap_err().to_string(), "stage 1, choke, DM: enter the leakage here");
}
