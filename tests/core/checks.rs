//! Leakage, discharge, stability and ratings, and advice that must keep to them.

use crate::support::*;
use filterfit::analysis::{Outcome, Tone};
use filterfit::emc::checks::{CheckName, CheckReason, CheckResult, Checks};
use filterfit::project::Project;
use filterfit::wording::{advice, checks, verdict::Verdict};
use serde_json::{Value, json};
use std::f64::consts::{SQRT_2, TAU};

fn checks_of(project: &Project) -> Checks {
    analysed(project, &[]).findings.checks.clone()
}

fn check_detail(project: &Project, name: CheckName) -> String {
    checks::detail(&checks_of(project), name)
}

#[test]
fn leakage_discharge_and_stability_follow_their_formulas() {
    let circuit = json!([{ "x": "1uF || 1Mohm" }, { "y": { "line": "10nF", "neutral": "4.7nF" } }, { "series": "50uH + 0.1ohm" }]);
    let mut project = one_line("1Gohm".into(), circuit);
    project.set(
        "/setup",
        json!({ "lisn": "50ohm", "limit": "cispr11-b", "supply_v": 230, "power_w": 100, "leakage_budget_a": 0.5e-3 }),
    );
    // 230 V·2π·50 Hz·10 nF; 1 MΩ·1 µF·ln(325.3/60); L/(R·C) with the Y capacitors in series, against V²/P = 529 Ω.
    for (name, text) in CheckName::ALL.into_iter().zip(["723 µA", "in 1.69 s", "peaks at 49"]) {
        says(&check_detail(&project, name), text);
        assert_eq!(analysed(&project, &[]).findings.checks.result(name), CheckResult::NotMet);
    }
    says(&check_detail(&project, CheckName::Stability), "529 Ω");
}

#[test]
fn low_mains_sets_the_current() {
    let mut converter = boost();
    converter["boost_pfc"]["operating_points"] =
        json!([{ "power_w": 500 }, { "power_w": 500, "mains_peak_v": 141.42 }]);
    let filter = json!({ "rated_current_a": 3, "rated_voltage_v": 250, "circuit": [{ "series": "50uH || 10ohm" }] });
    let project = project(json!({ "converter": converter, "filters": [filter] }), &[]);
    says(&check_detail(&project, CheckName::Ratings), "rated 3 A, needs 5 A");
}

#[test]
fn the_checks_take_the_highest_mains_and_the_larger_leakage() {
    let filter = json!({ "rated_voltage_v": 125, "leakage_a": 1e-5, "circuit": [{ "y": "10nF" }] });
    let project = project(json!({ "converter": boost(), "setup": { "supply_v": 120 }, "filters": [filter] }), &[]);
    // 325 V/√2·2π·50 Hz·10 nF.
    says(&check_detail(&project, CheckName::Leakage), "722 µA in the filter");
    says(&check_detail(&project, CheckName::Ratings), "rated 125 V, needs 230 V");
}

#[test]
fn a_sharp_output_resonance_is_found_and_an_unknown_capacitor_leaves_discharge_open() {
    let mut project = one_line("1Gohm".into(), json!([{ "x": "(10uF + 2mohm) || 1kohm" }, { "series": "5.045uH" }]));
    project.set("/setup", json!({ "lisn": "50ohm", "supply_v": 230, "power_w": 100 }));
    // L/(R·C) is 504.5 Ω, and the bleeder is across it.
    says(&check_detail(&project, CheckName::Stability), "peaks at 335 Ω");
    assert_eq!(analysed(&project, &[]).findings.checks.discharge.result, CheckResult::NotJudged);
}

#[test]
fn findings_are_plain_data() {
    let mut project = one_line("50ohm".into(), json!([{ "y": "10nF" }]));
    project.set("/setup", json!({ "supply_v": 230, "leakage_budget_a": 1e-3 }));
    let findings = serde_json::to_value(&analysed(&project, &[]).findings).unwrap();
    assert_eq!(findings["checks"]["leakage"]["result"], "met");
    near(findings["checks"]["leakage"]["total_a"].as_f64().unwrap(), 230.0 * TAU * 50.0 * 10e-9, 1e-12);
    assert_eq!(findings["checks"]["stability"], json!({ "result": "not-judged", "reason": "needs-load" }));
    assert_eq!(findings["uncovered"][1], json!({ "kind": "no-scan", "mode": "cm" }));
}

/// From 12.5 Ω, two Y capacitors give the 14 dB that the CM needs once each has 31.3 nF.
fn with_small_y_capacitors(setup: Value) -> Project {
    let converter = json!({ "measured": { "cm": { "impedance": "25ohm", "noise": { "file": "scan.csv" } } } });
    let filter = json!({ "circuit": [{ "y": "10nF±10% + 1mohm + 1pH" }], "stray_h": 0 });
    let document = json!({ "format": 2, "setup": setup, "converter": converter, "filters": [filter] });
    let mut project = project(document, &[("scan.csv", "Frequency (MHz),Level (dBuV)\n1,60\n")]);
    project.set("/setup/lisn", "50ohm".into());
    project.set("/converter/measured/dm/impedance", "100ohm".into());
    project
}

#[test]
fn a_y_capacitor_with_no_tolerance_must_fit_the_budget_with_20_percent_more() {
    // 400 V·2π·50 Hz·47 nF is 5.91 mA, and 7.09 mA with 20 % more.
    let offers_47_nf = |budget_a: f64| {
        let mut project = with_small_y_capacitors(json!({ "supply_v": 400, "leakage_budget_a": budget_a }));
        let untoleranced = project.get("/filters/0").to_string().replace("±10%", "");
        project.set("/filters/0", serde_json::from_str(&untoleranced).unwrap());
        advice::change(&smallest_change(&project).unwrap()).contains("to 47 nF")
    };
    assert_eq!([0.007, 0.0072].map(offers_47_nf), [false, true]);
}

#[test]
fn no_advice_leaks_over_3_5_ma_unless_the_user_allows_it() {
    let advised = |setup: Value| advice::change(&smallest_change(&with_small_y_capacitors(setup)).unwrap());
    // 400 V·2π·50 Hz·47 nF is 5.91 mA, and 6.5 mA with the tolerance.
    for setup in [json!({}), json!({ "supply_v": 400 }), json!({ "supply_v": 400, "leakage_budget_a": 0.006 })] {
        says(&advised(setup), "Add an inductor");
    }
    let allowed = advised(json!({ "supply_v": 400, "leakage_budget_a": 0.007 }));
    says(&allowed, "to 47 nF");
    says(&allowed, "leakage is then 6.5 mA");
    says(&advised(json!({ "supply_v": 24, "supply_hz": 0 })), "On a DC supply there is no earth leakage");
}

#[test]
fn a_change_on_an_unknown_supply_states_its_leakage_on_the_highest_mains() {
    let project = one_line("100ohm".into(), json!([{ "x": "47nF" }, { "y": "1nF" }]));
    // 250 V·2π·60 Hz·1 nF.
    says(&advice::change(&smallest_change(&project).unwrap()), "94.2 µA if the supply is 250 V, 60 Hz mains");
}

#[test]
fn leakage_takes_the_tolerance() {
    let mut project = one_line("50ohm".into(), json!([{ "y": "4.7nF±20%" }]));
    project.set("/setup", json!({ "supply_v": 230, "leakage_budget_a": 0.35e-3 }));
    let leakage = checks_of(&project).leakage;
    near(leakage.figures.unwrap().nominal_a, 230.0 * TAU * 50.0 * 4.7e-9, 1e-12);
    near(leakage.figures.unwrap().total_a, 230.0 * TAU * 50.0 * 4.7e-9 * 1.2, 1e-12);
    assert_eq!(leakage.result, CheckResult::NotMet);
}

#[test]
fn leakage_counts_a_measured_converters_capacitance_to_earth() {
    let mut project = one_line("50ohm".into(), json!([{ "y": "2nF" }]));
    project.set("/converter/measured/cm/impedance", "44nF + 0.1ohm".into());
    project.set("/setup", json!({ "supply_v": 230, "leakage_budget_a": 0.5e-3 }));
    let leakage = checks_of(&project).leakage;
    near(leakage.figures.unwrap().total_a, 230.0 * TAU * 50.0 * 24e-9, 1e-9);
    assert_eq!(leakage.result, CheckResult::NotMet);
}

#[test]
fn a_pfc_is_on_mains_whatever_the_set_up_says() {
    let document =
        json!({ "converter": boost(), "setup": { "supply_hz": 0 }, "filters": [{ "circuit": [{ "y": "150nF" }] }] });
    assert_eq!(checks_of(&project(document, &[])).leakage.result, CheckResult::NotMet);
}

#[test]
fn a_check_that_is_not_met_stands_beside_a_pass() {
    let quiet = behind_pad(&stepped(FINE_STEP_HZ, "Average (dBuV)", "60"));
    let analysis = analysed_with(quiet, &[("/filters/0/leakage_a", 0.028.into()), ("/setup/supply_v", 230.into())]);
    assert_eq!(analysis.findings.outcome, Outcome::Passes);
    let verdict = Verdict::of(&analysis.findings);
    assert_eq!(verdict.tone, Tone::Doubtful);
    says(&verdict.headline, "but the earth leakage is too high");
    says(&verdict.reservations[0], "28 mA, against 3.5 mA allowed");
}

fn flyback(capacitor: &str, setup: Value, circuit: Value) -> Project {
    let converter = json!({ "switching": {
        "voltage_v": 400, "switching_hz": 100e3, "duty": 0.3, "edge_s": 5e-8, "current_a": 1,
        "capacitor": capacitor, "heatsink": "3pF", "earth": "1nF",
    } });
    let mut project = project(json!({ "converter": converter, "filters": [{ "circuit": circuit }] }), &[]);
    project.set("/setup", setup);
    project
}

#[test]
fn discharge_leaves_out_a_bulk_capacitor_and_follows_the_products_rule() {
    let discharge = |capacitor: &str, setup: Value| {
        checks_of(&flyback(capacitor, setup, json!([{ "x": "470nF || 1Mohm" }]))).discharge
    };
    let seconds = |farad: f64, safe_v: f64| 1e6 * farad * (230.0 * SQRT_2 / safe_v).ln();

    let bulk = discharge("120uF + 0.5ohm", json!({ "supply_v": 230, "limit": "cispr11-b" }));
    near(bulk.figures.unwrap().time_s.unwrap(), seconds(470e-9, 60.0), 1e-6);
    assert!(bulk.result == CheckResult::Met && bulk.figures.unwrap().needed_w < 0.1);

    let film = discharge("1uF", json!({ "supply_v": 230, "limit": "cispr11-b" }));
    near(film.figures.unwrap().time_s.unwrap(), seconds(1.47e-6, 60.0), 1e-6);

    let household = discharge("120uF", json!({ "supply_v": 230, "limit": "cispr14-1" }));
    near(household.figures.unwrap().time_s.unwrap(), seconds(470e-9, 34.0), 1e-6);
    assert_eq!(household.result, CheckResult::NotMet);

    let own_rule = discharge("120uF", json!({ "supply_v": 230, "discharge_v": 20, "discharge_s": 5 }));
    near(own_rule.figures.unwrap().time_s.unwrap(), seconds(470e-9, 20.0), 1e-6);
    assert_eq!(own_rule.result, CheckResult::Met);
}

#[test]
fn stability_is_judged_behind_the_lisn_too() {
    let stability = |lisn: &str| {
        let setup = json!({ "lisn": lisn, "supply_v": 12, "supply_hz": 0, "power_w": 60 });
        checks_of(&flyback("40uF + 3mohm", setup, json!([{ "series": "0.1uH + 4mohm" }]))).stability
    };
    // On a stiff supply L/(R·C) is 0.45 Ω, against 2.4 Ω. Behind two 5 µH LISNs, 10.2 µH resonate with the 40 µF.
    assert_eq!(stability("50ohm").result, CheckResult::Met);
    let at_the_lab = stability("5uH");
    assert_eq!(at_the_lab.result, CheckResult::NotMet);
    near(at_the_lab.figures.unwrap().peak_hz * TAU * (10.2e-6_f64 * 40e-6).sqrt(), 1.0, 0.03);
}

#[test]
fn stability_takes_a_measured_converters_impedance() {
    let stability = |source: Value| {
        let mut project = one_line(source, json!([{ "x": "1uF" }, { "series": "5uH + 10mohm" }]));
        project.set("/setup", json!({ "lisn": "50ohm", "supply_v": 12, "supply_hz": 0, "power_w": 20 }));
        checks_of(&project).stability
    };
    // The filter alone peaks at 500 Ω, against 7.2 Ω. The bulk capacitor's resistance damps that.
    let damped = stability("470uF + 0.3ohm".into());
    assert_eq!(damped.result, CheckResult::Met);
    near(damped.figures.unwrap().peak_ohm, 0.3, 0.02);
    assert_eq!(stability("1uF + 5mohm".into()).result, CheckResult::NotMet);
    assert_eq!(stability(Value::Null).reason, Some(CheckReason::NeedsConverterImpedance));
}

#[test]
fn middlebrooks_rule_is_not_applied_to_a_pfc() {
    let document = json!({
        "converter": boost(), "setup": { "power_w": 1000 }, "filters": [{ "circuit": [{ "series": "500uH" }] }],
    });
    let stability = checks_of(&project(document, &[])).stability;
    assert_eq!((stability.result, stability.reason), (CheckResult::NotJudged, Some(CheckReason::PowerFactorCorrector)));
}
