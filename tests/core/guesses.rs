//! A guess gives no sure verdict, and a worst case is no estimate.

use crate::support::*;
use filterfit::analysis::Outcome;
use filterfit::editing::stages::add_parasitics;
use filterfit::project::Project;
use serde_json::{Value, json};

fn outcome(project: &Project) -> Outcome {
    analysed(project, &[]).findings.outcome
}

/// At 195 kHz, 120 µF is 7 mΩ. An electrolytic's resistance is 37 dB more.
fn flyback(capacitor: &str, x_capacitor: &str) -> Project {
    let converter = json!({ "switching": {
        "voltage_v": 400, "switching_hz": 65e3, "duty": 0.35, "edge_s": 6e-8, "envelope": true, "current_a": 1,
        "capacitor": capacitor, "heatsink": "0.1pF", "earth": "2.2nF + 0.2ohm + 5nH",
    } });
    let choke = json!({ "cm": "15mH || 50kohm || 10pF", "dm": "(40uH + 0.2ohm) || 4kohm || 10pF" });
    let circuit = json!([{ "y": "2.2nF + 0.2ohm + 5nH" }, { "choke": choke }, { "x": x_capacitor }]);
    project(json!({ "converter": converter, "setup": {}, "filters": [{ "circuit": circuit }] }), &[])
}

const REAL_X: &str = "100nF + 40mohm + 10nH";

#[test]
fn a_pass_that_real_parts_would_overturn_is_no_pass() {
    let bare = analysed(&flyback("120uF", REAL_X), &[]);
    assert!(margin_db(&bare.evaluation) > 0.0);
    assert_eq!(bare.findings.outcome, Outcome::ProbablyFails);
    says(&words(&bare), "With every value exactly as typed");
    says(&words(&bare), "rests on parts with no parasitics");
    says(&warnings(&bare), "The converter has parts with no parasitics");
    assert_eq!(outcome(&flyback("120uF + 0.5ohm + 20nH", REAL_X)), Outcome::Fails);
    assert_eq!(outcome(&flyback("120uF + 2mohm + 0.5nH", REAL_X)), Outcome::Passes);
}

#[test]
fn one_parasitic_does_not_stand_for_the_other() {
    for capacitor in ["120uF + 0.5nH", "120uF + 0ohm + 0.5nH"] {
        assert_eq!(outcome(&flyback(capacitor, REAL_X)), Outcome::ProbablyFails, "{capacitor}");
    }
    // From 50 Ω, 34 dB need at most 1.018 Ω across the lines. At 1 MHz, 30 nH raise 1.01 Ω to 1.027 Ω.
    let across = |part: &str| warnings(&analysed(&one_line("100ohm".into(), json!([{ "x": part }])), &[]));
    says(&across("100uF + 1.01ohm"), "parts with no parasitics");
    assert!(!across("100uF + 1.01ohm + 1nH").contains("parasitics"));
    // At 1 MHz, 34 dB need 5 kΩ in each line, and 30 pF lower these 5.9 kΩ to 4.4 kΩ.
    let in_series = |part: &str| analysed(&one_line("100ohm".into(), json!([{ "series": part }])), &[]);
    says(&warnings(&in_series("5mH || 6kohm")), "The filter has parts with no parasitics");
    assert!(!warnings(&in_series("5mH || 6kohm || 5pF")).contains("parasitics"));
}

#[test]
fn typical_parasitics_make_no_verdict_sure() {
    for (capacitor, probable, sure) in [
        ("120uF + 2mohm + 0.5nH", Outcome::ProbablyPasses, Outcome::Passes),
        ("120uF + 0.5ohm + 20nH", Outcome::ProbablyFails, Outcome::Fails),
    ] {
        let mut project = flyback(capacitor, "100nF");
        add_parasitics(&mut project, "/filters/0/circuit");
        assert_eq!(outcome(&project), probable);
        says(&words(&analysed(&project, &[])), "rests on assumed values");
        project.set_assumed("/filters/0/circuit/2/x", false);
        assert_eq!(outcome(&project), sure);
    }
}

#[test]
fn an_assumed_price_or_supply_does_not_touch_the_noise() {
    let mut project = flyback("120uF + 2mohm + 0.5nH", REAL_X);
    for (path, value) in [("/filters/0/price", 3), ("/setup/supply_v", 230)] {
        project.set(path, value.into());
        project.set_assumed(path, true);
    }
    assert_eq!(outcome(&project), Outcome::Passes);
}

#[test]
fn a_guessed_converter_impedance_gives_the_estimate_but_not_the_band() {
    let with = |dbuv: &str, impedance: Value, is_guess: bool| {
        let mut project = behind_pad(&stepped(FINE_STEP_HZ, "Average (dBuV)", dbuv));
        project.set("/filters/0/dm/datasheet/input_impedance", "5ohm".into());
        project.set("/converter/measured/dm/impedance", impedance);
        project.set_assumed("/converter/measured/dm/impedance", is_guess);
        analysed(&project, &[])
    };
    let (measured, guessed) = (with("75", "50ohm".into(), false), with("75", "50ohm".into(), true));
    assert_eq!((measured.findings.outcome, guessed.findings.outcome), (Outcome::Passes, Outcome::ProbablyPasses));
    assert_eq!(margin_db(&guessed.evaluation), margin_db(&measured.evaluation));
    assert_eq!(worst_db(&guessed.evaluation), worst_db(&with("75", Value::Null, false).evaluation));
    assert_eq!(with("86", "50ohm".into(), false).findings.outcome, Outcome::Fails);
    assert_eq!(with("83", "50ohm".into(), true).findings.outcome, Outcome::ProbablyFails);
    // Where every passive converter passes, the guess does not matter.
    assert_eq!(with("30", "50ohm".into(), true).findings.outcome, Outcome::Passes);
}

#[test]
fn the_worst_mode_conversion_is_not_shown_as_the_estimate() {
    let in_one_line = json!({ "line": "(4.7uH + 80mohm) || 8kohm || 8pF", "neutral": "1mohm" });
    let circuit = json!([{ "series": in_one_line }, { "x": "10uF + 4mohm + 1nH" }]);
    let mut project = one_line("22uF + 5mohm + 1nH".into(), circuit);
    let unknown = analysed(&project, &[]);
    assert!(unknown.evaluation.standing().is_none() && unknown.findings.outcome < Outcome::ProbablyFails);
    says(&words(&unknown), "measure the converter’s CM impedance");
    project.set("/converter/measured/cm/impedance", "10pF + 1ohm".into());
    assert!(margin_db(&evaluate(&project, &[])) > worst_db(&unknown.evaluation) + 10.0);
}
