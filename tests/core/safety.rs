//! Slips in the input that must not let an unsafe filter pass.

use crate::support::*;
use filterfit::editing::entry::Content;
use filterfit::emc::Wiring;
use filterfit::emc::checks::{CheckName, CheckResult, Checks};
use filterfit::project::{Project, validate};
use filterfit::spec::keys::{KeyGroup, RatingKeys, SupplyKeys};
use filterfit::wording::checks::detail;
use serde_json::{Value, json};
use std::f64::consts::TAU;

fn checks_of(project: &Project) -> Checks {
    analysed(project, &[]).findings.checks.clone()
}

fn by_nameplate(topology: &str, input_v: Value, setup: Value) -> Project {
    let converter = json!({ topology: { "input_v": input_v, "output_v": 12, "output_w": 10, "switching_hz": 1e6 } });
    let filters = json!([{ "circuit": [{ "y": "4.7nF" }] }]);
    project(json!({ "format": 2, "setup": setup, "converter": converter, "filters": filters }), &[])
}

#[test]
fn a_leakage_typed_without_its_unit_is_refused_and_a_large_one_is_stated_in_milliamperes() {
    for (parent, keys, name) in
        [("/setup", SupplyKeys::KEYS, "leakage_budget_a"), ("/filters/0", RatingKeys::KEYS, "leakage_a")]
    {
        let content = Content::of(keys.iter().find(|key| key.name == name).unwrap());
        let with = |value: Value| {
            let mut project = one_line("50ohm".into(), json!([{ "y": "1nF" }]));
            project.set(&format!("{parent}/{name}"), value);
            project
        };
        for (typed, advice) in [("0.25", "0.25 mA"), ("0,5", "0.5 mA"), ("3.5", "3.5 mA"), ("250", "250 µA")] {
            let problems = validate(&with(content.store(typed))).unwrap_err();
            says(&format!("{problems:?}"), &format!("needs its unit, as in {advice}"));
        }
        for value in [json!(0.03), json!("0.03 A"), content.store("0.03 A"), content.store("30m")] {
            says(&warnings(&analysed(&with(value), &[])), "30 mA is more than the 3.5 mA");
        }
        for value in [json!("3.5 mA"), content.store("0.00025"), content.store("250u")] {
            assert!(!warnings(&analysed(&with(value), &[])).contains("Check the unit"));
        }
    }
}

#[test]
fn a_rectifier_draws_more_than_its_power_over_its_voltage() {
    let checks = |kind: &str, current_a: Value| {
        let mut project = one_line("47uF + 1ohm".into(), json!([{ "x": "1uF" }, { "series": "50uH + 1ohm" }]));
        project.set("/converter/measured/kind", kind.into());
        project.set("/setup", json!({ "supply_v": 230, "power_w": 65, "current_a": current_a }));
        project.set("/filters/0/rated_current_a", 0.4.into());
        checks_of(&project)
    };
    let needed_a = |checks: &Checks| checks.ratings.figures.unwrap().current_a.unwrap().needed;
    let offline = checks("offline", Value::Null);
    near(needed_a(&offline), 65.0 / 230.0 / 0.5, 1e-12);
    assert_eq!(offline.ratings.result, CheckResult::NotMet);
    says(
        &detail(&offline, CheckName::Ratings),
        "565 mA is from the power, at a rectifier’s typical power factor of 0.5",
    );
    near(offline.stability.figures.unwrap().converter_ohm, 230.0 * 230.0 / 65.0, 1e-9);

    for (other, amperes) in [(checks("offline", 0.35.into()), 0.35), (checks("pfc", Value::Null), 65.0 / 230.0)] {
        near(needed_a(&other), amperes, 1e-12);
        assert!(!detail(&other, CheckName::Ratings).contains("power factor"));
    }
}

#[test]
fn a_buck_on_mains_is_not_silently_taken_for_dc() {
    let buck = |input_v: f64, setup: Value| analysed(&by_nameplate("buck", input_v.into(), setup), &[]);
    let on_mains = buck(230.0, json!({ "supply_hz": 50, "leakage_budget_a": 0.25e-3 }));
    assert_eq!(on_mains.findings.wiring, Wiring::SinglePhase);
    assert_eq!(on_mains.findings.checks.leakage.result, CheckResult::NotMet);
    assert!(!warnings(&on_mains).contains("DC"));

    let unsaid = warnings(&buck(230.0, json!({ "leakage_budget_a": 0.25e-3 })));
    says(&unsaid, "230 V is taken as DC");
    says(&unsaid, "leakage budget has no effect on DC");
    for on_dc in [buck(230.0, json!({ "wiring": "dc" })), buck(48.0, json!({}))] {
        assert!(!warnings(&on_dc).contains("DC"));
    }
}

#[test]
fn a_universal_input_leaks_at_60_hz_unless_the_frequency_is_given() {
    for (input_v, setup, volts, hz) in [
        ("90..264 V", json!({}), 264.0, 60.0),
        ("90..264 V", json!({ "supply_hz": 50 }), 264.0, 50.0),
        ("207..253 V", json!({}), 253.0, 50.0),
    ] {
        let checks = checks_of(&by_nameplate("flyback", input_v.into(), setup));
        near(checks.leakage.figures.unwrap().filter_a, TAU * hz * volts * 4.7e-9, 1e-9);
        let text = detail(&checks, CheckName::Leakage);
        says(&text, &format!("{volts} V, {hz} Hz"));
        says(&text, "taken at their nominal value");
        assert!(!text.contains("with tolerances"));
    }
}

#[test]
fn a_leakage_just_over_its_budget_shows_the_digits_that_differ() {
    // 230 V·2π·50 Hz·3.15 nF·1.1 is 250.37 µA.
    let mut project = one_line("50ohm".into(), json!([{ "y": "3.15nF±10%" }]));
    project.set("/setup", json!({ "supply_v": 230, "leakage_budget_a": 0.25e-3 }));
    says(&words(&analysed(&project, &[])), "250.4 µA, against 250 µA allowed");
    let text = detail(&checks_of(&project), CheckName::Leakage);
    says(&text, "250.4 µA with tolerances");
    assert!(!text.contains("taken at their nominal value"));
}
