//! The filter acts on the complex modes, and each line is detected afterwards.

use super::{captured, level_near, no_filter, of_modes, own_limit, tone};
use crate::support::{analysed, db, evaluate, flat, margin_db, near, says, warnings, words};
use filterfit::analysis::findings::PartnerLine;
use filterfit::analysis::{Bench, CaptureJob, Job, Outcome};
use filterfit::network::{Complex, ONE};
use filterfit::plot::{Group, Scene};
use filterfit::project::{Project, StoredFile, read_equipment, validate};
use serde_json::{Value, json};
use std::f64::consts::{FRAC_PI_2, PI, TAU};
use std::sync::Arc;

/// On a tuning, so that the receiver's steps cost nothing.
const HZ: f64 = 150e3 + 550e3 * 60.0 / 245.0;

fn x_capacitor(farad: f64) -> Value {
    json!({ "circuit": [{ "x": format!("{farad:e}F + 1ohm + 1pH") }], "stray_h": 0 })
}

/// Across a source and a load of 100 Ω each.
fn dm_gain(farad: f64, hz: f64) -> Complex {
    let across = Complex::new(1.0, -1.0 / (TAU * hz * farad));
    across / (across + 50.0)
}

fn higher_line_dbuv(dm: Complex, cm: Complex) -> f64 {
    db((cm + dm).norm().max((cm - dm).norm())) + 120.0
}

fn two_tones(radians: f64) -> String {
    of_modes(2e-3, |time_s| [tone(0.1, HZ, radians, time_s), tone(0.01, HZ, 0.0, time_s)])
}

#[test]
fn the_filter_turns_one_mode_against_the_other() {
    let mut levels = Vec::new();
    for radians in [0.0, 0.6, 1.3, FRAC_PI_2, 2.5] {
        let analysis = analysed(&captured(&two_tones(radians), own_limit("average", "dc"), x_capacitor(110e-9)), &[]);
        let expected = higher_line_dbuv(dm_gain(110e-9, HZ) * Complex::from_polar(0.1, radians), ONE * 0.01);
        near(level_near(&analysis.evaluation, HZ), expected, 0.05);
        let margins = analysis.findings.margins.unwrap();
        near(margins.deciding().db, 60.0 - expected, 0.05);
        near(margins.worst.db, 60.0 - expected, 0.05);
        near(margins.likely.unwrap().db.middle, 60.0 - expected, 0.3);
        levels.push(expected);
    }
    assert!(levels[2] - levels[0] > 1.5, "{levels:?}");
}

#[test]
fn a_fitted_filter_is_taken_out_with_its_phase() {
    let mut project = captured(&two_tones(1.0), own_limit("average", "dc"), x_capacitor(220e-9));
    project.set("/converter/measured/fitted", x_capacitor(15e-9));
    let dm = Complex::from_polar(0.1, 1.0) * dm_gain(220e-9, HZ) / dm_gain(15e-9, HZ);
    let analysis = analysed(&project, &[]);
    let expected_db = 60.0 - higher_line_dbuv(dm, ONE * 0.01);
    near(margin_db(&analysis.evaluation), expected_db, 0.05);
    near(analysis.findings.margins.unwrap().deciding().db, expected_db, 0.3);

    project.set("/filters/0", x_capacitor(15e-9));
    near(margin_db(&evaluate(&project, &[])), 60.0 - higher_line_dbuv(Complex::from_polar(0.1, 1.0), ONE * 0.01), 0.05);
}

#[test]
fn bursts_that_take_turns_add_on_the_average_but_not_at_the_peak() {
    let text = of_modes(21e-3, |time_s| {
        let swell = (TAU * 100.0 * time_s).sin();
        [swell.max(0.0) * tone(0.01, HZ, 0.0, time_s), (-swell).max(0.0) * tone(0.008, HZ, 0.0, time_s)]
    });
    for (detector, volts) in [("peak", 0.01), ("average", 0.018 / PI)] {
        let analysis = analysed(&captured(&text, own_limit(detector, "single-phase"), no_filter()), &[]);
        near(analysis.findings.margins.unwrap().deciding().db, 60.0 - db(volts) - 120.0, 0.1);
    }
}

#[test]
fn a_point_that_does_not_decide_has_its_phases_too() {
    let other_hz = 150e3 + 550e3 * 150.0 / 245.0;
    let text = of_modes(2e-3, |time_s| {
        [tone(0.02, other_hz, 0.4, time_s), tone(1.0, HZ, 0.0, time_s) + tone(0.001, other_hz, 0.0, time_s)]
    });
    let evaluation = evaluate(&captured(&text, own_limit("peak", "dc"), x_capacitor(110e-9)), &[]);
    let expected = higher_line_dbuv(dm_gain(110e-9, other_hz) * Complex::from_polar(0.02, 0.4), ONE * 0.001);
    near(level_near(&evaluation, other_hz), expected, 0.15);
}

#[test]
fn a_harmonic_under_the_limit_s_edge_is_filtered_at_its_own_frequency() {
    let text = of_modes(2e-3, |time_s| [tone(1.0, 141e3, 0.0, time_s), 0.0]);
    let evaluation = evaluate(&captured(&text, own_limit("average", "dc"), x_capacitor(110e-9)), &[]);
    // One bandwidth off tune, the Gaussian is down to 2^−4.
    near(margin_db(&evaluation), 60.0 - db(dm_gain(110e-9, 141e3).norm() / 16.0) - 120.0, 0.05);
}

#[test]
fn a_filter_with_no_phase_leaves_the_modes_added_as_voltages() {
    let sheet = |ohm: &str| json!({ "datasheet": { "loss_50": { "file": "loss.csv" }, "input_impedance": ohm, "output_impedance": ohm } });
    let text = of_modes(2e-3, |time_s| [tone(0.1, HZ, FRAC_PI_2, time_s), tone(0.1, HZ, 0.0, time_s)]);
    let mut project =
        captured(&text, own_limit("average", "dc"), json!({ "dm": sheet("50ohm"), "cm": sheet("50ohm") }));
    project.add_file(&StoredFile::new("loss.csv", flat("Loss (dB)", "40").into_bytes()));
    let evaluation = evaluate(&project, &[]);
    // Between 100 Ω or 25 Ω, a matched pad passes 8/9 of what it does between 50 Ω.
    let each_dbuv = 60.0 + db(8.0 / 9.0);
    near(level_near(&evaluation, HZ), each_dbuv + db(2.0), 0.1);
    near(evaluation.margins.unwrap().best_db, 60.0 - each_dbuv, 0.1);
}

#[test]
fn one_capture_is_judged_against_both_lines() {
    // 72 dBµV for a twentieth of each half-cycle, where class B allows 60.7 quasi-peak and 50.7 average.
    let bursts = |time_s: f64| if (time_s * 100.0).fract() < 0.05 { tone(4e-3, HZ, 0.0, time_s) } else { 0.0 };
    let setup = json!({ "lisn": "50ohm", "limit": "cispr32-b", "detector": "average" });
    let analysis = analysed(&captured(&of_modes(31e-3, |time_s| [bursts(time_s), 0.0]), setup, no_filter()), &[]);
    let average_line_dbuv = 56.0 - 10.0 * (HZ / 150e3).log10() / (500e3_f64 / 150e3).log10();
    near(margin_db(&analysis.evaluation), average_line_dbuv - db(4e3 * 0.05), 0.6);
    let Some(PartnerLine::Judged { line, .. }) = analysis.findings.partner_line else { panic!("{}", words(&analysis)) };
    assert!((-11.4..-8.0).contains(&line.margins.deciding().db), "{}", words(&analysis));
    assert_eq!(analysis.findings.outcome, Outcome::Fails, "{}", words(&analysis));
    let charts = Scene::of(&analysis.evaluation).charts(Group::Margin);
    assert_eq!((charts[0].title.as_str(), charts[0].marker), ("Noise with the filter, average", None));
    near(charts[1].marker.unwrap().1, line.margins.deciding().db, 0.01);
}

#[test]
fn with_no_filter_the_lines_are_as_captured_whatever_the_converter() {
    let mut project = captured(&two_tones(1.0), own_limit("average", "dc"), json!({ "circuit": [] }));
    for mode in ["dm", "cm"] {
        project.set(&format!("/converter/measured/{mode}"), Value::Null);
    }
    let margins = analysed(&project, &[]).findings.margins.unwrap();
    let expected_db = 60.0 - higher_line_dbuv(Complex::from_polar(0.1, 1.0), ONE * 0.01);
    near(margins.deciding().db, expected_db, 0.05);
    near(margins.best_db, expected_db, 0.05);
}

#[test]
fn peak_levels_are_shown_where_the_standard_has_no_peak_line() {
    let bursts = |time_s: f64| if (time_s * 100.0).fract() < 0.05 { tone(4e-3, HZ, 0.0, time_s) } else { 0.0 };
    let setup = json!({ "lisn": "50ohm", "limit": "cispr32-b", "detector": "peak" });
    let analysis = analysed(&captured(&of_modes(31e-3, |time_s| [bursts(time_s), 0.0]), setup, no_filter()), &[]);
    near(level_near(&analysis.evaluation, HZ), db(4e3), 0.4);
    says(&words(&analysis), "a fail is not certain: choose that detector");
}

#[test]
fn an_attenuator_is_added_back_and_a_crop_leaves_out_the_start() {
    let text = of_modes(4e-3, |time_s| [tone(if time_s < 1e-3 { 1.0 } else { 1e-3 }, HZ, 0.0, time_s), 0.0]);
    let mut project = captured(&text, own_limit("peak", "dc"), no_filter());
    project.set("/converter/measured/correction_db", 10.into());
    near(margin_db(&evaluate(&project, &[])), -70.0, 0.05);
    project.set("/converter/measured/neutral/start_s", "1.1 ms".into());
    let analysis = analysed(&project, &[]);
    near(margin_db(&analysis.evaluation), -10.0, 0.05);
    says(&warnings(&analysis), "cropped differently");
}

fn in_two_files(same_trigger: bool) -> Project {
    let mut project = captured(&two_tones(0.0), own_limit("average", "dc"), no_filter());
    project.add_file(&StoredFile::new("other.csv", two_tones(0.0).into_bytes()));
    project
        .set("/converter/measured/neutral", json!({ "file": "other.csv", "trace": 2, "same_trigger": same_trigger }));
    project
}

#[test]
fn two_files_give_the_modes_only_if_they_are_said_to_be_of_one_trigger() {
    assert!(!Bench::of(&in_two_files(false)).unwrap().emission.tells_modes_apart());
    let evaluation = evaluate(&in_two_files(true), &[]);
    let cm_dbuv = evaluation.bench.unfiltered_dbuv().cm.iter().copied().fold(f64::NAN, f64::max);
    near(cm_dbuv, 80.0, 0.05);

    let mut project = in_two_files(true);
    project.set("/converter/measured/neutral", json!({ "file": "scope.csv", "trace": 1 }));
    says(&validate(&project).unwrap_err().to_string(), "is the other line already");
}

#[test]
fn no_edit_but_of_the_crop_or_the_range_starts_again_from_the_samples() {
    let mut project = captured(&two_tones(0.0), own_limit("average", "dc"), no_filter());
    validate(&project).unwrap();
    let pending = |project: &Project| CaptureJob::of(&read_equipment(project).unwrap());
    let mut job = pending(&project).unwrap();
    let mut progress = vec![job.progress()];
    while job.step() {
        progress.push(job.progress());
    }
    assert!(progress.len() > 20 && progress.is_sorted() && progress.last() == Some(&1.0), "{progress:?}");

    let reception = |project: &Project| {
        Bench::of(project).unwrap().equipment.converter.scans().unwrap().captured().unwrap().reception.clone()
    };
    let first = reception(&project);
    project.set("/filters/0", x_capacitor(1e-6));
    project.set("/converter/measured/correction_db", 10.into());
    project.set("/setup/detector", "peak".into());
    assert!(pending(&project).is_none() && Arc::ptr_eq(&first, &reception(&project)));
    project.set("/converter/measured/line/stop_s", 1e-3.into());
    assert!(pending(&project).is_some());
}

#[test]
fn a_project_with_a_capture_is_saved_as_format_2() {
    let setup = json!({ "lisn": "50ohm" });
    let project = captured(&two_tones(0.0), setup, json!({ "circuit": [{ "x": "1uF" }] }));
    assert_eq!(project.format(), 2);
}
