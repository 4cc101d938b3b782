//! Inputs on which a model's verdict is not firm, and those that have no effect.

use super::both_lines::quiet;
use super::{listening, pfc};
use crate::support::{analysed, says};
use filterfit::analysis::findings::review_bench;
use filterfit::analysis::{Bench, Outcome};
use filterfit::editing::converter::choose_pfc_noise;
use filterfit::interface::analyse;
use filterfit::network::Span;
use filterfit::project::Project;
use filterfit::spec::Doubt;
use serde_json::{Value, json};

const MODEL: &str = "/converter/boost_pfc";

fn verdict_and_warnings(project: &Project) -> (Outcome, String) {
    let results = analyse(project, None).unwrap();
    (results.filters[0].verdict, results.warnings.join(" "))
}

#[test]
fn a_frequency_is_not_carried_into_or_out_of_critical_conduction() {
    let mut project = pfc(json!({}), json!({ "switching_hz": 500e3 }));
    choose_pfc_noise(&mut project, MODEL, "paper".into());
    assert_eq!(project.get(MODEL)["switching_hz"], 500e3);
    choose_pfc_noise(&mut project, MODEL, "critical".into());
    says(&Bench::of(&project).err().unwrap().to_string(), "give the input power");

    project.set("/converter/boost_pfc/power_w", 400.into());
    project.set("/converter/boost_pfc/switching_hz", 60e3.into());
    choose_pfc_noise(&mut project, MODEL, "continuous".into());
    assert!(project.get(MODEL)["switching_hz"].is_null() && project.get(MODEL)["power_w"].is_null());
    assert!(Bench::of(&project).is_err());
}

#[test]
fn a_frequency_near_the_powers_is_taken_whatever_their_ranges() {
    let more = json!({ "noise_model": "critical", "power_w": "400 W ±50%", "switching_hz": 55e3 });
    let analysis = analysed(&pfc(listening(Span::new(150e3, 200e3)), more), &[]);
    assert_eq!(analysis.evaluation.bench.equipment.converter.model().unwrap().switching_hz, 55e3);
    assert_eq!(analysis.evaluation.spread.as_ref().unwrap().impossible, 0);
}

#[test]
fn a_power_outside_critical_conduction_is_said_to_have_no_effect() {
    let warnings = |more: Value| verdict_and_warnings(&pfc(json!({}), more)).1;
    says(&warnings(json!({ "switching_hz": 1e5, "power_w": 400 })), "power_w has no effect");
    assert!(!warnings(json!({ "noise_model": "critical", "power_w": 400 })).contains("no effect"));
}

#[test]
fn a_sweep_beyond_any_controller_is_no_firm_pass() {
    let with_peak = |volts: f64| {
        let more = json!({ "noise_model": "critical", "switching_hz": 50e3, "mains_peak_v": volts });
        verdict_and_warnings(&quiet(more, 1e-15, "average"))
    };
    assert_eq!(with_peak(325.0).0, Outcome::Passes);
    let (verdict, warnings) = with_peak(399.0);
    assert_eq!(verdict, Outcome::ProbablyPasses);
    says(&warnings, "sweeps up to 20 MHz");
}

#[test]
fn an_own_limit_needs_its_detector_for_a_firm_pass_of_noise_that_changes() {
    let judged = |noise: &str, heatsink_f: f64, detector: Value| {
        let mut project = quiet(json!({ "switching_hz": 600e3, "noise_model": noise }), heatsink_f, "average");
        project.set("/setup", listening(Span::new(150e3, 2e6)));
        project.set("/setup/detector", detector);
        verdict_and_warnings(&project)
    };
    let (verdict, warnings) = judged("continuous", 1e-15, Value::Null);
    assert_eq!(verdict, Outcome::ProbablyPasses);
    says(&warnings, "the average is read, and no other line is checked");
    let (verdict, warnings) = judged("continuous", 1e-15, "peak".into());
    assert_eq!(verdict, Outcome::Passes);
    says(&warnings, "the peak detector’s reading, and no other line is checked");
    // No detector reads less than the average.
    assert_eq!(judged("continuous", 1e-11, Value::Null).0, Outcome::Fails);
    let (verdict, warnings) = judged("paper", 1e-15, Value::Null);
    assert!(verdict == Outcome::Passes && !warnings.contains("detector"));
}

#[test]
fn a_model_outside_its_checked_range_is_in_doubt() {
    let critical = || json!({ "noise_model": "critical", "power_w": 400 });
    let spread = |rate_hz: f64| json!({ "switching_hz": 4e5, "spread_pct": 30, "spread_rate_hz": rate_hz });
    for (setup, more, expected) in [
        (json!({ "supply_hz": 60 }), critical(), vec![]),
        (json!({ "supply_hz": 400 }), critical(), vec![Doubt::FastMains]),
        (json!({ "supply_hz": 400 }), json!({ "switching_hz": 7e4, "noise_model": "paper" }), vec![]),
        (json!({ "limit": "cispr15" }), critical(), vec![Doubt::CriticalInBandA]),
        (json!({}), spread(30e3), vec![]),
        (json!({}), spread(50e3), vec![Doubt::FastSpread]),
    ] {
        let mut project = pfc(setup, more);
        project.set("/setup/detector", "quasi-peak".into());
        assert_eq!(review_bench(&Bench::of(&project).unwrap()).doubts, expected);
    }
}
