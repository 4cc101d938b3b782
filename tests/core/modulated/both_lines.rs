//! Each of the standard's lines is held against its own detector's reading, whichever is chosen.

use super::pfc;
use crate::support::{analysed, evaluate, margin_db, near, says, smallest_change, words};
use filterfit::analysis::{Bench, Comparison, Job, Outcome};
use filterfit::export::csv;
use filterfit::interface::{analyse, design_job};
use filterfit::project::Project;
use filterfit::wording::assumptions::all_assumptions;
use serde_json::{Value, json};

/// Its CM decides, and is in proportion to `heatsink_f`.
pub(super) fn quiet(more: Value, heatsink_f: f64, detector: &str) -> Project {
    let mut project = pfc(json!({ "lisn": "50ohm", "limit": "cispr32-b", "detector": detector }), more);
    project.set("/converter/boost_pfc/inductor", "(200uH + 0.1ohm) || 1Mohm || 0.01pF".into());
    project.set("/converter/boost_pfc/capacitor", "10mF + 0.002mohm + 0.001nH".into());
    project.set("/converter/boost_pfc/earth", "30nF + 1mohm + 0.01nH".into());
    project.set("/converter/boost_pfc/heatsink", heatsink_f.into());
    project
}

fn margins_db(more: &Value, heatsink_f: f64) -> [f64; 2] {
    ["average", "quasi-peak"].map(|detector| margin_db(&evaluate(&quiet(more.clone(), heatsink_f, detector), &[])))
}

fn slowly_swept() -> Value {
    json!({ "switching_hz": 600e3, "spread_pct": 10, "spread_rate_hz": 2000 })
}

#[test]
fn a_pfc_that_the_papers_envelope_fails_by_a_little_passes() {
    let [paper, detected] = ["paper", "continuous"].map(|noise| json!({ "switching_hz": 600e3, "noise_model": noise }));
    let heatsink_f = 1e-13 * 10_f64.powf((margins_db(&paper, 1e-13)[0] + 1.0) / 20.0);
    assert_eq!(analysed(&quiet(paper, heatsink_f, "average"), &[]).findings.outcome, Outcome::Fails);
    let analysis = analysed(&quiet(detected, heatsink_f, "average"), &[]);
    assert_eq!(analysis.findings.outcome, Outcome::Passes);
    near(margin_db(&analysis.evaluation), 1.5, 0.1);
    says(&words(&analysis), "The quasi-peak limit");
    says(&all_assumptions(&analysis.findings).join(" "), "what the average detector reads");
}

#[test]
fn the_line_that_is_not_chosen_can_be_the_one_that_fails() {
    for (more, harder) in [(json!({ "switching_hz": 600e3 }), 0), (slowly_swept(), 1)] {
        let at_first = margins_db(&more, 1e-13);
        assert!(at_first[harder] + 2.0 < at_first[1 - harder], "{at_first:?}");
        let heatsink_f = 1e-13 * 10_f64.powf((at_first[harder] + 1.0) / 20.0);
        let lines = ["average", "quasi-peak"];
        let analysis = analysed(&quiet(more, heatsink_f, lines[1 - harder]), &[]);
        assert!(margin_db(&analysis.evaluation) > 1.0);
        assert_eq!(analysis.findings.outcome, Outcome::Fails);
        says(&words(&analysis), &format!("Fails the {} limit by 1.0 dB", lines[harder]));
        says(&words(&analysis), "CM dominates");
        assert!(!words(&analysis).contains("scan") && !words(&analysis).contains("read the same"));
    }
}

#[test]
fn a_fail_on_the_other_line_has_its_figure_in_every_output() {
    let heatsink_f = 1e-13 * 10_f64.powf((margins_db(&slowly_swept(), 1e-13)[1] + 1.0) / 20.0);
    let project = quiet(slowly_swept(), heatsink_f, "average");
    let results = analyse(&project, None).unwrap();
    let (filter, other) = (&results.filters[0], results.filters[0].other_line.as_ref().unwrap());
    assert!(filter.verdict == Outcome::Fails && filter.margin_db.unwrap() > 1.0);
    assert_eq!(other.detector.key(), "quasi-peak");
    near(other.margin_db, -1.0, 0.05);
    assert!((540e3..=660e3).contains(&other.margin_hz));
    says(&results.warnings.join(" "), "The quasi-peak limit decides: −1.0 dB");
    says(&results.warnings.join(" "), "The average limit: +");

    let mut comparison = Comparison::new(&project, &Bench::of(&project).unwrap(), Vec::new());
    comparison.run();
    near(comparison.rows[0].figures.as_ref().unwrap().margins.unwrap().deciding().db, -1.0, 0.05);

    let table = csv(&project).unwrap();
    let is_other = |heading: &str| heading.starts_with("\"Margin to the quasi-peak limit (dB)");
    let column = table.lines().next().unwrap().split(',').position(is_other).unwrap();
    let cells = table.lines().filter_map(|row| row.split(',').nth(column)?.parse::<f64>().ok());
    near(cells.fold(f64::INFINITY, f64::min), -1.0, 0.05);
}

#[test]
fn a_steady_models_other_line_is_the_average_one() {
    let paper = json!({ "switching_hz": 600e3, "noise_model": "paper" });
    let results = analyse(&quiet(paper, 1e-13, "quasi-peak"), None).unwrap();
    let (filter, other) = (&results.filters[0], results.filters[0].other_line.as_ref().unwrap());
    assert_eq!(other.detector.key(), "average");
    // CISPR 32's lines for class B are 10 dB apart.
    near(filter.margin_db.unwrap() - other.margin_db, 10.0, 1e-6);
}

#[test]
fn the_likely_range_of_the_other_line_is_the_one_that_it_has_when_chosen() {
    let with_range = |detector: &str| {
        let mut project = quiet(slowly_swept(), 1e-13, detector);
        project.set("/converter/boost_pfc/heatsink", "0.05..0.2pF".into());
        evaluate(&project, &[])
    };
    let (average, quasi_peak) = (with_range("average"), with_range("quasi-peak"));
    let chosen = quasi_peak.likely.as_ref().unwrap().margin.db;
    assert_eq!(average.partner.as_ref().unwrap().likely.as_ref().unwrap().margin.db, chosen);
    // 90 % of a range of 12 dB.
    near(chosen.high - chosen.low, 10.8, 0.3);
}

#[test]
fn fix_it_and_the_designer_meet_the_line_that_is_not_chosen() {
    let mut project = quiet(slowly_swept(), 1e-13, "quasi-peak");
    project.set("/filters/0/circuit", json!([{ "y": "1nF + 0.1ohm + 3nH" }]));
    let heatsink_f = 1e-13 * 10_f64.powf((margin_db(&evaluate(&project, &[])) + 1.0) / 20.0);
    project.set("/converter/boost_pfc/heatsink", heatsink_f.into());
    project.set("/setup/detector", "average".into());
    assert!(margin_db(&evaluate(&project, &[])) > 0.0);

    let mut fixed = project.clone();
    smallest_change(&project).unwrap().apply(&mut fixed);
    let mut designed = project.clone();
    let mut job = design_job(&project, Some(2.0)).unwrap();
    job.run();
    designed.set("/filters/0", job.designs.unwrap().proposals[0].filter.clone());
    for mut project in [fixed, designed] {
        project.set("/setup/detector", "quasi-peak".into());
        assert!(margin_db(&evaluate(&project, &[])) >= 0.0);
    }
}
