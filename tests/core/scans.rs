//! What a scan can show. Behind the pad, 80 dBµV in each mode just fails class B's average line, and 90 its other.

use crate::support::*;
use filterfit::analysis::findings::PartnerLine;
use filterfit::analysis::{Analysis, Outcome};
use filterfit::emc::Detector;
use filterfit::plot::{Group, Scene};
use filterfit::project::StoredFile;
use filterfit::wording::verdict::Verdict;
use serde_json::{Value, json};
use std::sync::Arc;

fn scanned(headings: &str, cells: &str, changes: &[(&str, Value)]) -> Arc<Analysis> {
    analysed_with(behind_pad(&stepped(FINE_STEP_HZ, headings, cells)), changes)
}

fn against(detector: &str) -> [(&'static str, Value); 1] {
    [("/setup/detector", detector.into())]
}

#[test]
fn a_scan_decides_only_what_its_detector_can() {
    let outcome = |heading: &str, dbuv: &str, limit: &str| scanned(heading, dbuv, &against(limit)).findings.outcome;
    assert_eq!(outcome("Peak (dBuV)", "70", "average"), Outcome::Passes);
    assert_eq!(outcome("Peak (dBuV)", "85", "average"), Outcome::Undecided);
    assert_eq!(outcome("Peak (dBuV)", "95", "average"), Outcome::ProbablyFails);
    assert_eq!(outcome("Average (dBuV)", "70", "quasi-peak"), Outcome::Undecided);
    assert_eq!(outcome("Average (dBuV)", "95", "quasi-peak"), Outcome::Fails);
}

#[test]
fn an_unnamed_detector_may_be_any() {
    let outcome = |dbuv: &str, limit: &str| scanned("Level (dBuV)", dbuv, &against(limit)).findings.outcome;
    assert_eq!(outcome("70", "average"), Outcome::Passes);
    assert_eq!(outcome("85", "average"), Outcome::Undecided);
    assert_eq!(outcome("95", "average"), Outcome::ProbablyFails);
    assert_eq!(outcome("70", "quasi-peak"), Outcome::ProbablyPasses);
    says(&words(&scanned("Level (dBuV)", "85", &[])), "does not name its detector");
    let named = [("/converter/measured/detector", "average".into())];
    assert_eq!(scanned("Level (dBuV)", "85", &named).findings.outcome, Outcome::Fails);
}

#[test]
fn steps_over_half_the_bandwidth_show_no_pass_without_a_peak_detector() {
    let coarse = |heading: &str, dbuv: &str| {
        let scan = behind_pad(&stepped(75e3, heading, dbuv));
        analysed_with(scan, &[("/converter/measured/bandwidth_hz", 9e3.into())])
    };
    assert_eq!(coarse("Average (dBuV)", "40").findings.outcome, Outcome::Undecided);
    says(&words(&coarse("Average (dBuV)", "40")), "steps of up to 75 kHz can miss a harmonic");
    assert_eq!(coarse("Average (dBuV)", "85").findings.outcome, Outcome::Fails);
    assert_eq!(coarse("Peak (dBuV)", "40").findings.outcome, Outcome::Passes);
}

#[test]
fn too_narrow_a_bandwidth_shows_no_pass_and_too_wide_no_fail() {
    let with = |bandwidth_hz: f64, dbuv: &str| {
        scanned("Peak (dBuV)", dbuv, &[("/converter/measured/bandwidth_hz", bandwidth_hz.into())])
    };
    // Impulses read 19 dB too low in 1 kHz.
    assert_eq!(with(1e3, "70").findings.outcome, Outcome::Undecided);
    assert_eq!(with(1e3, "50").findings.outcome, Outcome::ProbablyPasses);
    says(&words(&with(1e3, "70")), "1 kHz, but the limit’s is 9 kHz");
    assert_eq!(with(10e3, "70").findings.outcome, Outcome::Passes);
    assert_eq!(with(120e3, "70").findings.outcome, Outcome::Passes);
    let wide = [("/converter/measured/bandwidth_hz", 120e3.into())];
    assert_eq!(scanned("Average (dBuV)", "85", &wide).findings.outcome, Outcome::ProbablyFails);
}

#[test]
fn a_file_with_both_traces_is_judged_against_both_limits() {
    let both = |cells: &str, limit: &str| scanned("Quasi-peak (dBuV),Average (dBuV)", cells, &against(limit));
    for limit in ["average", "quasi-peak"] {
        assert_eq!(both("85,70", limit).findings.outcome, Outcome::Passes);
        assert_eq!(both("95,70", limit).findings.outcome, Outcome::Fails);
        assert_eq!(both("85,86", limit).findings.outcome, Outcome::Fails);
    }
    // 95 − 40 + 6.0 against 56, and 86 − 40 + 6.0 against 46.
    says(&words(&both("95,70", "average")), "Fails the quasi-peak limit by 5.0 dB");
    says(&words(&both("95,70", "average")), "The quasi-peak limit decides: −5.0 dB");
    near(both("95,70", "average").findings.other_line().unwrap().1.db, -5.0, 0.05);
    says(&words(&both("85,86", "quasi-peak")), "Fails the average limit by 6.0 dB");
}

#[test]
fn the_figures_are_those_of_the_line_that_decides() {
    let analysis = scanned("Quasi-peak (dBuV),Average (dBuV)", "88,60", &[]);
    let verdict = Verdict::of(&analysis.findings);
    says(&verdict.headline, "Passes by 2.0 dB");
    says(&verdict.limit, "quasi-peak");
    says(&words(&analysis), "The average limit: +20.0 dB");
    let margins = Scene::of(&analysis.evaluation).charts(Group::Margin).remove(1);
    let other = margins.curves.iter().find(|curve| curve.name == "To the quasi-peak limit").unwrap();
    near(other.values[0], 66.0 - (48.0 + db(2.0)), 1e-9);
}

#[test]
fn a_trace_of_one_scan_alone_shows_a_fail_but_no_pass() {
    let with_dm = |cells: &str| {
        let mut project = behind_pad(&stepped(FINE_STEP_HZ, "Average (dBuV)", "60"));
        let both = stepped(FINE_STEP_HZ, "Quasi-peak (dBuV),Average (dBuV)", cells);
        project.add_file(&StoredFile::new("dm.csv", both.into_bytes()));
        analysed_with(project, &[("/converter/measured/dm/noise/file", "dm.csv".into())])
    };
    says(&words(&with_dm("99,60")), "Fails the quasi-peak limit by 3.0 dB");
    says(&words(&with_dm("80,60")), "The quasi-peak limit is not checked");
}

#[test]
fn a_short_list_of_peaks_shows_no_pass() {
    assert_eq!(analysed(&behind_pad(&flat("Peak (dBuV)", "60")), &[]).findings.outcome, Outcome::ProbablyPasses);
}

#[test]
fn the_verdict_says_which_limit_is_unchecked() {
    let reservations = |analysis: Arc<Analysis>| Verdict::of(&analysis.findings).reservations.concat();
    says(&reservations(scanned("Average (dBuV)", "70", &[])), "The quasi-peak limit is not checked");
    says(&reservations(scanned("Quasi-peak (dBuV)", "85", &against("quasi-peak"))), "The average limit is not checked");
    let under_both = scanned("Peak (dBuV)", "70", &[]);
    assert_eq!(under_both.findings.partner_line, Some(PartnerLine::Cleared { detector: Detector::QuasiPeak }));
}

#[test]
fn a_scan_with_a_blank_filter_is_judged_as_it_is() {
    let blank = json!({ "dm": { "datasheet": {} }, "cm": { "datasheet": {} } });
    let changes = [("/filters/0", blank)];
    says(&words(&scanned("Average (dBuV)", "60", &changes)), "No filter yet: the noise is 20.0 dB over the limit");
    let both = scanned("Quasi-peak (dBuV),Average (dBuV)", "60,30", &changes);
    says(&words(&both), "10.0 dB over the quasi-peak limit");
}

#[test]
fn the_other_trace_covers_a_range_that_only_its_line_reaches() {
    let low: String = (90..1500).map(|step| format!("{},60,50\n", step * 100)).collect();
    let scan =
        stepped(FINE_STEP_HZ, "Quasi-peak (dBuV),Average (dBuV)", "60,50").replacen('\n', &format!("\n{low}"), 1);
    let mut project = behind_pad(&scan);
    let from_9_khz = flat("Loss (dB)", "40").replacen('\n', "\n9000,40\n16000,40\n30000,40\n50000,40\n90000,40\n", 1);
    project.add_file(&StoredFile::new("wide.csv", from_9_khz.into_bytes()));
    let changes = [
        ("/setup/limit", "cispr15".into()),
        ("/filters/0/dm/datasheet/loss_50/file", "wide.csv".into()),
        ("/filters/0/cm/datasheet/loss_50/file", "wide.csv".into()),
    ];
    assert_eq!(analysed_with(project, &changes).findings.outcome, Outcome::Passes);
}
