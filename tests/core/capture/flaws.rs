//! What a capture cannot show gives no pass.

use super::{SAMPLE_HZ, captured, no_filter, of_modes, own_limit, recorded, tone};
use crate::support::{analysed, db, near, says, warnings, words};
use filterfit::analysis::{Analysis, Outcome};
use filterfit::emc::capture::{is_clipped, quantisation_step};
use filterfit::project::validate;
use serde_json::json;
use std::sync::Arc;

const HZ: f64 = 301_234.0;

/// 20 dB under the limit.
fn quiet(time_s: f64) -> f64 {
    tone(1e-4, HZ, 0.0, time_s)
}

fn judged(text: &str, wiring: &str) -> Arc<Analysis> {
    analysed(&captured(text, own_limit("average", wiring), no_filter()), &[])
}

#[track_caller]
fn shows_no_pass(analysis: &Analysis, reason: &str) {
    assert!(analysis.findings.outcome >= Outcome::Undecided, "{}", words(analysis));
    says(&words(analysis), reason);
}

/// With a code's worth of noise, between rails at ±127 codes.
fn digitised(step_v: f64) -> impl FnMut(f64) -> f64 {
    let mut random = fastrand::Rng::with_seed(1);
    move |volts| {
        (volts / step_v + 2.0 * (random.f64() + random.f64() + random.f64() - 1.5)).round().clamp(-127.0, 127.0)
            * step_v
    }
}

#[test]
fn a_good_capture_passes() {
    let mut scope = digitised(2e-6);
    let analysis = judged(&recorded(11e-3, |time_s| [scope(quiet(time_s)), scope(-quiet(time_s))]), "single-phase");
    assert_eq!(analysis.findings.outcome, Outcome::Passes, "{}", words(&analysis));
    near(analysis.findings.margins.unwrap().deciding().db, 20.0, 0.4);
}

#[test]
fn less_than_a_half_cycle_shows_no_pass_on_mains_but_does_on_dc() {
    let text = of_modes(10e-3, |time_s| [quiet(time_s), 0.0]);
    shows_no_pass(&judged(&text, "single-phase"), "Capture at least 10.5 ms");
    assert_eq!(judged(&text, "dc").findings.outcome, Outcome::Passes);
}

#[test]
fn a_slow_sample_rate_leaves_the_top_of_the_range_uncovered() {
    let setup = json!({ "lisn": "50ohm", "limit": "cispr32-b", "wiring": "dc" });
    let analysis = analysed(&captured(&of_modes(2e-3, |time_s| [quiet(time_s), 0.0]), setup, no_filter()), &[]);
    shows_no_pass(&analysis, "nothing above 800 kHz. To reach 30 MHz, sample at 75 MS/s");
    assert!(!words(&analysis).contains("scan with"), "{}", words(&analysis));
}

#[test]
fn with_no_filter_yet_a_quiet_part_of_the_range_does_not_read_as_a_pass() {
    let setup = json!({ "lisn": "50ohm", "limit": "cispr32-b", "wiring": "dc" });
    let blank = json!({ "dm": { "datasheet": {} }, "cm": { "datasheet": {} } });
    let analysis = analysed(&captured(&of_modes(2e-3, |time_s| [quiet(time_s), 0.0]), setup, blank), &[]);
    assert!(words(&analysis).starts_with("Not covered in full"), "{}", words(&analysis));
    says(&words(&analysis), "30 MHz is not covered");
}

#[test]
fn a_clipped_or_flat_channel_shows_no_pass() {
    let mut scope = digitised(1e-6);
    let clipped = recorded(2e-3, |time_s| [scope(quiet(time_s) / 2.0), scope(-quiet(time_s))]);
    shows_no_pass(&judged(&clipped, "dc"), "“CH2” of scope.csv is clipped");
    shows_no_pass(&judged(&recorded(2e-3, |time_s| [0.0, quiet(time_s)]), "dc"), "nearly flat");
}

#[test]
fn a_tone_that_stays_within_one_code_shows_no_pass() {
    // 80 dBµV is a fifth of a code, and only the noise's rare peaks reach the next.
    let mut random = fastrand::Rng::with_seed(2);
    let mut scope = |volts: f64| (volts / 0.078 + 0.7 * (random.f64() - 0.5)).round() * 0.078;
    let text = recorded(2e-3, |time_s| [scope(tone(0.01, HZ, 0.0, time_s)), scope(tone(-0.01, HZ, 0.0, time_s))]);
    shows_no_pass(&judged(&text, "dc"), "nearly flat");
}

/// Without the rows whose numbers `is_lost` holds for.
fn without_rows(text: &str, is_lost: impl Fn(usize) -> bool) -> String {
    text.lines().enumerate().filter(|&(number, _)| !is_lost(number)).map(|(_, row)| format!("{row}\n")).collect()
}

#[test]
fn a_lost_row_does_not_hide_clipping_and_a_hole_shows_no_pass() {
    let mut scope = digitised(1e-6);
    let clipped = recorded(2e-3, |time_s| [scope(quiet(time_s)), scope(-quiet(time_s))]);
    shows_no_pass(&judged(&without_rows(&clipped, |row| row == 900), "dc"), "is clipped");
    let whole = of_modes(2e-3, |time_s| [quiet(time_s), 0.0]);
    shows_no_pass(
        &judged(&without_rows(&whole, |row| (1002..2001).contains(&row)), "dc"),
        "no sample for 500 µs at 500 µs",
    );
}

#[test]
fn spikes_that_are_cut_off_are_found_without_codes_and_where_the_file_marks_them() {
    let mut random = fastrand::Rng::with_seed(3);
    let spiky: Vec<f64> = (0..40_000).map(|index| if index % 500 == 0 { 0.05 } else { 1e-3 * random.f64() }).collect();
    assert!(is_clipped(&spiky, quantisation_step(&spiky)));
    let marked = recorded(2e-3, |time_s| [if time_s == 1e-3 { 9.9e37 } else { quiet(time_s) }, -quiet(time_s)]);
    shows_no_pass(&judged(&marked, "dc"), "“CH1” of scope.csv is clipped");
}

#[test]
fn a_burst_that_the_receiver_drops_shows_no_pass() {
    let burst = |time_s: f64| if time_s < 50e-6 { tone(1e-2, HZ, 0.0, time_s) } else { quiet(time_s) };
    shows_no_pass(&judged(&of_modes(2e-3, |time_s| [burst(time_s), 0.0]), "dc"), "too near an end");
}

#[test]
fn noise_alone_shows_no_fail_however_short_the_record_or_fine_the_codes() {
    for (seconds, codes) in [(0.7e-3, 2.0), (1e-3, 2.0), (3e-3, 2.0), (11e-3, 40.0)] {
        let mut random = fastrand::Rng::with_seed(4);
        let mut noise = || (codes * (random.f64() + random.f64() + random.f64() - 1.5)).round() * 0.1 / codes;
        let analysis = judged(&recorded(seconds, |_| [noise(), noise()]), "dc");
        assert_eq!(analysis.findings.outcome, Outcome::Undecided, "{seconds} s: {}", words(&analysis));
    }
}

#[test]
fn clipping_is_told_from_the_crests_of_a_sine() {
    let sine = |per_period: f64, codes: f64| -> Vec<f64> {
        (0..40_000).map(|index| codes * (std::f64::consts::TAU * f64::from(index) / per_period).sin()).collect()
    };
    let is_called_clipped = |values: &[f64]| is_clipped(values, quantisation_step(values));
    for per_period in [5.0, 10.0, 38.46, 100.0, 997.3] {
        let computed: Vec<f64> = sine(per_period, 1.0).iter().map(|volts| (volts * 1e5).round() / 1e5).collect();
        assert!(!is_called_clipped(&computed), "{per_period}");
    }
    for codes in [100.0, 100.25, 100.49, 100.75] {
        let rounded: Vec<f64> = sine(38.4567, codes).into_iter().map(f64::round).collect();
        assert_eq!(quantisation_step(&rounded), Some(1.0));
        assert!(!is_called_clipped(&rounded), "{codes}");
        assert!(is_called_clipped(&rounded.iter().map(|code| code.min(96.0)).collect::<Vec<_>>()), "{codes}");
    }
    assert!(is_called_clipped(&sine(38.4567, 1.0).iter().map(|volts| volts.max(-0.9)).collect::<Vec<_>>()));
}

#[test]
fn a_floor_over_the_limit_shows_neither_a_pass_nor_a_fail() {
    let step_v = 0.04;
    let mut scope = digitised(step_v);
    let analysis = judged(&recorded(4e-3, |time_s| [scope(quiet(time_s)), scope(-quiet(time_s))]), "dc");
    assert_eq!(analysis.findings.outcome, Outcome::Undecided, "{}", words(&analysis));
    says(&words(&analysis), "floor");
    // White noise of one code RMS and its rounding, in the IF's noise bandwidth. Its mean envelope is √π/2 of its RMS.
    let floor_v = step_v * (13.0 / 12.0 * 0.7526 * 9e3 / (SAMPLE_HZ / 2.0)).sqrt() * 0.886;
    let mut levels = analysis.evaluation.bench.bare_dbuv().to_vec();
    levels.sort_by(f64::total_cmp);
    near(levels[levels.len() / 2], db(floor_v) + 120.0, 1.0);
}

#[test]
fn a_single_burst_is_named_and_leaves_a_fail_unsure() {
    let burst = |time_s: f64| if (2e-3..2.2e-3).contains(&time_s) { tone(1.0, HZ, 0.0, time_s) } else { quiet(time_s) };
    let analysis = judged(&of_modes(5e-3, |time_s| [burst(time_s), 0.0]), "dc");
    assert_eq!(analysis.findings.outcome, Outcome::ProbablyFails, "{}", words(&analysis));
    says(&warnings(&analysis), "a single burst, at 2 ms");
}

#[test]
fn a_fail_by_a_mode_that_unequal_channels_could_make_is_unsure() {
    let mut scope = digitised(0.012);
    let text = recorded(4e-3, |time_s| [scope(tone(1.0, HZ, 0.0, time_s)), scope(tone(-0.98, HZ, 0.0, time_s))]);
    let filter = json!({ "circuit": [{ "x": "47uF + 1mohm + 1nH" }], "stray_h": 0 });
    let analysis = analysed(&captured(&text, own_limit("average", "dc"), filter), &[]);
    assert_eq!(analysis.findings.outcome, Outcome::ProbablyFails, "{}", words(&analysis));
    says(&warnings(&analysis), "the real CM may be lower");
}

#[test]
fn a_capture_that_shows_nothing_of_the_range_is_refused_with_the_cause() {
    let refusal =
        |text: &str| validate(&captured(text, own_limit("average", "dc"), no_filter())).unwrap_err().to_string();
    says(
        &refusal(&of_modes(1e-4, |time_s| [quiet(time_s), 0.0])),
        "scope.csv is too short: it has 99.5 µs. This limit needs at least 670 µs, at 1.75 MS/s",
    );
    says(&refusal("Time (s),CH1 (V),CH2 (V)\n0,1,2\n0.001,2,1\n0.002,1,2\n"), "scope.csv is sampled too slowly");
    says(&refusal("Time (s),I1 (A),CH2 (V)\n0,1,2\n0.001,2,1\n0.002,1,2\n"), "is a current");
}
