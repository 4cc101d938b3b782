//! What the verdict may claim. The filter is a matched 40 dB pad, so every level is the scan's less 40 dB.

use crate::support::*;
use filterfit::analysis::{Analysis, Estimate, Outcome};
use filterfit::project::Project;
use serde_json::{Value, json};
use std::sync::Arc;

fn padded(dbuv: f64) -> Project {
    behind_pad(&stepped(FINE_STEP_HZ, "Average (dBuV)", &dbuv.to_string()))
}

fn changed(dbuv: f64, changes: &[(&str, Value)]) -> Arc<Analysis> {
    analysed_with(padded(dbuv), changes)
}

#[test]
fn the_modes_add_as_voltages() {
    let analysis = changed(70.0, &[]);
    near(margin_db(&analysis.evaluation), 46.0 - (30.0 + db(2.0)), 1e-9);
    assert_eq!(analysis.findings.outcome, Outcome::Passes);
    // In quadrature the sum is 3 dB less, and a scan has an error of its own.
    assert_eq!(changed(81.0, &[]).findings.outcome, Outcome::Undecided);
    assert_eq!(changed(85.0, &[]).findings.outcome, Outcome::Fails);
    assert_eq!(changed(70.0, &[("/setup/design_margin_db", 12.into())]).findings.outcome, Outcome::ShortOfMargin);
}

#[test]
fn a_band_across_the_limit_is_only_probable_and_names_the_cure() {
    let guessed =
        [("/filters/0/dm/datasheet/output_impedance", Value::Null), ("/filters/0/dm/datasheet/mains_side", 1.5.into())];
    let analysis = changed(79.0, &guessed);
    assert_eq!(analysis.findings.outcome, Outcome::ProbablyPasses);
    near(worst_db(&analysis.evaluation), 46.0 - 39.0 - db(1.0 + 1.5), 0.01);
    says(&words(&analysis), "measure the filter’s DM output impedance");
    assert_eq!(changed(83.0, &guessed).findings.outcome, Outcome::ProbablyFails);
    says(&words(&changed(60.0, &guessed)), "At worst the margin is +");
}

#[test]
fn without_an_estimate_only_the_band_can_make_a_verdict_sure() {
    let unknown = [
        ("/filters/0/dm/datasheet/input_impedance", Value::Null),
        ("/converter/measured/dm/impedance", "0.5ohm".into()),
    ];
    let analysis = changed(70.0, &unknown);
    assert!(analysis.evaluation.standing().is_none() && worst_db(&analysis.evaluation) < 0.0);
    assert!(![Outcome::Passes, Outcome::Fails].contains(&analysis.findings.outcome));
    says(&words(&analysis), "DM input impedance");
    assert_eq!(changed(20.0, &unknown).findings.outcome, Outcome::Passes);
    says(&words(&changed(76.0, &[("/converter/measured/cm/impedance", Value::Null)])), "converter’s CM impedance");
}

#[test]
fn a_missing_mode_or_range_is_never_a_pass() {
    for path in ["/filters/0/cm", "/converter/measured/cm/noise"] {
        let analysis = changed(70.0, &[(path, Value::Null)]);
        assert_eq!(analysis.findings.outcome, Outcome::NotCovered);
        near(margin_db(&analysis.evaluation), 16.0, 1e-9);
        says(&words(&analysis), "CM is not covered");
    }
    let analysis = changed(20.0, &[("/setup/limit", "cispr25-1".into())]);
    assert_eq!(analysis.findings.outcome, Outcome::NotCovered);
    says(&words(&analysis), "30–108 MHz is not covered: scan.csv");
    assert_eq!(changed(20.0, &[("/converter", Value::Null)]).findings.outcome, Outcome::NoNoise);
}

#[test]
fn a_model_needs_data_only_at_its_harmonics() {
    let inductor = "Frequency (MHz),R (ohm),X (ohm)\n0.3,1,400\n30,1,40000\n";
    for (switching_hz, gaps) in [(500e3, ""), (100e3, "150–300 kHz"), (140e3, "150–300 kHz")] {
        let mut converter = boost();
        (converter["boost_pfc"]["inductor"], converter["boost_pfc"]["switching_hz"]) =
            (json!({ "file": "l.csv" }), switching_hz.into());
        let analysis = analysed(&project(json!({ "converter": converter }), &[("l.csv", inductor)]), &[]);
        assert_eq!(analysis.evaluation.gaps.iter().map(|gap| gap.span.to_string()).collect::<String>(), gaps);
        assert!(margin_db(&analysis.evaluation).is_finite());
    }
}

#[test]
fn the_average_line_governs_a_model_whatever_the_detector() {
    let mut project = padded(0.0);
    project.set("/converter", boost());
    project.set("/converter/boost_pfc/heatsink", "0.3pF".into());
    project.set("/setup/detector", "quasi-peak".into());
    let analysis = analysed(&project, &[]);
    assert!((0.0..10.0).contains(&margin_db(&analysis.evaluation)));
    assert_eq!(analysis.findings.outcome, Outcome::PassesInPart);
}

#[test]
fn line_scans_leave_at_most_the_root_of_the_squares() {
    let mut project = padded(80.0);
    project.add_file(&filterfit::project::StoredFile::new(
        "n.csv",
        stepped(FINE_STEP_HZ, "Average (dBuV)", "74").into_bytes(),
    ));
    let side = json!({ "impedance": "50ohm" });
    project.set("/converter/measured", json!({ "dm": side, "cm": side, "line": { "file": "scan.csv" } }));
    let one_line = analysed(&project, &[]);
    near(one_line.evaluation.levels().total[5], 40.0 + db(2f64.sqrt()), 1e-9);
    says(&warnings(&one_line), "takes it to be equal");
    project.set("/converter/measured/neutral", json!({ "file": "n.csv" }));
    near(analysed(&project, &[]).evaluation.levels().total[5], 40.0 + 10.0 * (1.0 + 10f64.powf(-0.6)).log10(), 1e-9);
}

#[test]
fn a_custom_line_is_linear_in_log_frequency() {
    let limit = json!({ "segments": [{ "from_hz": 15e3, "to_hz": 1.5e6, "from_dbuv": 80, "to_dbuv": 40 }] });
    near(changed(70.0, &[("/setup/limit", limit)]).evaluation.bench.emission.limit_dbuv[0], 60.0, 1e-9);
}

#[test]
fn a_pass_that_needs_an_ideal_circuit_is_no_pass() {
    let ideal =
        json!({ "circuit": [{ "x": "10uF" }, { "y": "1uF" }, { "series": "10mH" }, { "x": "10uF" }, { "y": "1uF" }] });
    let analysis = changed(150.0, &[("/filters/0", ideal)]);
    assert!(margin_db(&analysis.evaluation) > 0.0);
    assert_eq!(analysis.findings.outcome, Outcome::ProbablyFails);
    says(&warnings(&analysis), "over 90 dB");
}

#[test]
fn a_printed_circuit_that_contradicts_the_curve_cannot_prove_a_pass() {
    // A T pad of 49 Ω, 1 Ω and 49 Ω is the matched 40 dB pad; each line has half of the series resistance.
    let with_shunt = |ohm: &str| {
        let circuit = json!([{ "series": "24.5ohm" }, { "x": ohm }, { "series": "24.5ohm" }]);
        changed(
            60.0,
            &[
                ("/filters/0/dm/datasheet", json!({ "loss_50": { "file": "loss.csv" } })),
                ("/filters/0/circuit", circuit),
            ],
        )
    };
    let faithful = with_shunt("1ohm");
    assert_eq!(faithful.findings.outcome, Outcome::Passes);
    near(faithful.evaluation.levels().modes.dm[3], 20.0, 0.01);
    let other = with_shunt("10ohm");
    assert_eq!(other.findings.outcome, Outcome::ProbablyPasses);
    says(&warnings(&other), "dB less DM loss than the curve");
}

#[test]
fn two_scans_that_end_a_hair_apart_leave_no_gap() {
    let mut project = padded(60.0);
    let short = stepped(FINE_STEP_HZ, "Average (dBuV)", "60").replace("30000000", "29998500");
    project.add_file(&filterfit::project::StoredFile::new("short.csv", short.into_bytes()));
    project.set("/converter/measured/cm/noise/file", "short.csv".into());
    assert_eq!(analysed(&project, &[]).findings.outcome, Outcome::Passes);
}

fn quiet_model() -> Project {
    let mut project = padded(0.0);
    project.set("/converter", boost());
    project.set("/converter/boost_pfc/heatsink", "0.001pF".into());
    project.set("/converter/boost_pfc/capacitor", "100uF + 0.1mohm + 0.01nH".into());
    project.set("/converter/boost_pfc/inductor", "200uH || 1Mohm || 0.01pF".into());
    project.set("/converter/boost_pfc/earth", "30nF + 1mohm + 0.01nH".into());
    project
}

#[test]
fn a_range_with_only_another_line_is_not_covered() {
    let mut project = quiet_model();
    project.set("/setup/limit", "cispr15".into());
    assert_eq!(analysed(&project, &[]).findings.outcome, Outcome::Passes);
    project.set("/converter/boost_pfc/switching_hz", 100e3.into());
    let analysis = analysed(&project, &[]);
    assert_eq!(analysis.findings.outcome, Outcome::NotCovered);
    says(&words(&analysis), "9–150 kHz is not covered by this line: choose the quasi-peak detector");
}

#[test]
fn a_harmonic_that_may_leave_the_data_is_not_covered() {
    let mut project = quiet_model();
    project.set("/converter/boost_pfc/capacitor", "10mF + 0.01mohm + 0.01nH".into());
    let from_210_khz = flat("Loss (dB)", "40").replace("150000,40\n", "");
    project.add_file(&filterfit::project::StoredFile::new("late.csv", from_210_khz.into_bytes()));
    project.set("/filters/0/dm/datasheet/loss_50/file", "late.csv".into());
    project.set("/converter/boost_pfc/switching_hz", "110kHz".into());
    assert_eq!(analysed(&project, &[]).findings.outcome, Outcome::Passes);
    project.set("/converter/boost_pfc/switching_hz", "110kHz±10%".into());
    says(&words(&analysed(&project, &[])), "150–210 kHz is not covered: late.csv");
}

#[test]
fn the_design_margin_applies_to_the_average_line_of_a_model() {
    let mut project = quiet_model();
    let average_db = margin_db(&evaluate(&project, &[]));
    project.set("/setup/detector", "quasi-peak".into());
    project.set("/setup/design_margin_db", (average_db + 5.0).into());
    assert_eq!(analysed(&project, &[]).findings.outcome, Outcome::PassesInPart);
    project.set("/setup/design_margin_db", (average_db - 1.0).into());
    assert_eq!(analysed(&project, &[]).findings.outcome, Outcome::Passes);
    project.set("/converter/boost_pfc/capacitor", "100uF±50% + 0.1mohm + 0.01nH".into());
    project.set("/converter/boost_pfc/heatsink", "0.001pF±50%".into());
    assert_eq!(analysed(&project, &[]).findings.outcome, Outcome::ProbablyPasses);
}

#[test]
fn the_band_overrules_an_impossible_estimate() {
    // Behind 100 Ω, no output impedance gives c outside about 1 to 2.
    let with_c = |dbuv: f64, c: f64| {
        let sheet = json!({ "loss_50": { "file": "loss.csv" }, "input_impedance": "50ohm", "mains_side": c });
        changed(dbuv, &[("/filters/0/dm/datasheet", sheet), ("/converter/measured/cm/noise", Value::Null)])
    };
    let refuted_db = |analysis: &Analysis| match analysis.evaluation.margins.unwrap().estimate {
        Estimate::Refuted(margin) => margin.db,
        other => panic!("{other:?}"),
    };
    let optimistic = with_c(95.0, 0.1);
    assert!(refuted_db(&optimistic) > 0.0);
    assert_eq!(optimistic.findings.outcome, Outcome::Fails);
    says(&warnings(&optimistic), "estimate lies outside the band");
    let pessimistic = with_c(75.0, 10.0);
    assert!(refuted_db(&pessimistic) < 0.0 && pessimistic.evaluation.deciding().unwrap().db > 0.0);
}

#[test]
fn sparse_data_is_no_sure_pass() {
    let with_file = |path: &str, text: &str| {
        let mut project = padded(60.0);
        project.add_file(&filterfit::project::StoredFile::new("sparse.csv", text.as_bytes().to_vec()));
        project.set(path, "sparse.csv".into());
        analysed(&project, &[]).findings.outcome
    };
    let (scan, loss) =
        ("Frequency (MHz),Level (dBuV)\n0.15,60\n30,60\n", "Frequency (MHz),Loss (dB)\n0.15,40\n30,40\n");
    assert_eq!(with_file("/converter/measured/dm/noise/file", scan), Outcome::NotCovered);
    assert_eq!(with_file("/filters/0/dm/datasheet/loss_50/file", loss), Outcome::ProbablyPasses);
}
