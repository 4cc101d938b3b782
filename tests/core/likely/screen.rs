//! The exports, the advice and the verdict's sentences agree with the headline on the way from a failed scan.

use crate::support::*;
use filterfit::analysis::{Outcome, RemedySearch};
use filterfit::examples::EXAMPLES;
use filterfit::export::csv;
use filterfit::interface::analyse;
use filterfit::project::{Project, read_filter};
use serde_json::json;

const X_CAPACITOR: &str = "/filters/0/circuit/2/x";

fn lab() -> Project {
    EXAMPLES.iter().find(|example| example.name == "I failed at the lab").unwrap().project().unwrap()
}

#[test]
fn the_csv_has_the_margin_of_the_headline() {
    let project = lab();
    let table = csv(&project).unwrap();
    let column = table.lines().next().unwrap().split(',').position(|heading| heading.starts_with("\"Margin (dB)"));
    let cells = table.lines().skip(1).filter_map(|row| row.split(',').nth(column.unwrap())?.parse::<f64>().ok());
    // DM falls as the X capacitor grows, from 5.9 dB over the limit.
    let expected_db = -5.9 + db(470.0 / 100.0);
    near(cells.fold(f64::INFINITY, f64::min), expected_db, 1.5);
    near(analyse(&project, None).unwrap().filters[0].margin_db.unwrap(), expected_db, 1.5);
}

#[test]
fn a_change_is_sought_only_while_the_filter_does_not_probably_pass() {
    let mut project = lab();
    assert!(!RemedySearch::is_wanted(&analysed(&project, &[])));
    project.set(X_CAPACITOR, "100nF".into());
    assert_eq!(analysed(&project, &[]).findings.outcome, Outcome::Fails);
    let change = smallest_change(&project).unwrap();
    change.apply(&mut project);
    assert_eq!(analysed(&project, &[]).findings.outcome, Outcome::ProbablyPasses);
}

#[test]
fn the_verdict_names_the_stages_that_differ_from_the_fitted_filter() {
    says(&words(&analysed(&lab(), &[])), "Stage 3 is new.");
    says(&words(&analysed_with(lab(), &[("/filters/0/circuit/0/y", "4.7nF".into())])), "Stages 1 and 3 are new.");
}

#[test]
fn a_number_that_was_read_off_a_part_without_its_unit_is_questioned() {
    let with = |typed: &str| words(&analysed_with(lab(), &[(X_CAPACITOR, typed.into())]));
    says(&with("0.47"), "Stage 3, X capacitor: 0.47 has no unit, and is read as 0.47 F");
    assert!(!with("4.7e-7").contains("no unit") && !with("0.47F").contains("no unit"));
    let printed_code = project(json!({ "filters": [{ "circuit": [{ "y": "222" }] }] }), &[]);
    says(&read_filter(&printed_code, 0).err().unwrap().to_string(), "with its prefix and unit");
}

#[test]
fn a_supply_that_is_a_range_is_checked_at_its_less_safe_end() {
    let filter = json!({ "circuit": [{ "x": "1uF" }], "rated_current_a": 2, "rated_voltage_v": 50 });
    let result = |setup| {
        let document = json!({ "format": 2, "setup": setup, "filters": [filter] });
        analysed(&project(document, &[]), &[]).findings.checks.objections().is_empty()
    };
    assert!(result(json!({ "supply_hz": 0, "supply_v": "12..24 V", "power_w": 20 })));
    // 20 W take 2.2 A at 9 V.
    assert!(!result(json!({ "supply_hz": 0, "supply_v": "9..24 V", "power_w": 20 })));
    assert!(!result(json!({ "supply_hz": 0, "supply_v": "12..60 V", "power_w": 20 })));
}
