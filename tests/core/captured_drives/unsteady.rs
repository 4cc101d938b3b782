//! Captures whose periods are not all alike.

use super::signals::*;
use super::{CURRENT, capture, csv, switching};
use crate::support::*;
use filterfit::analysis::Outcome;
use filterfit::emc::captured_drive::CapturedHarmonics;
use filterfit::network::Samples;
use serde_json::json;
use std::f64::consts::TAU;

/// `wave` is asked for each period, by its number.
fn varying(sample_hz: f64, periods: f64, wave: impl Fn(usize) -> Trapezoid) -> Samples {
    sampled(sample_hz, 0.0, periods / NODE.hz, |time_s| wave((time_s * NODE.hz) as usize).at(time_s))
}

fn harmonics(samples: &Samples) -> CapturedHarmonics {
    CapturedHarmonics::of(samples.whole(), NODE.hz).unwrap()
}

fn with_duties(duties: &[f64], periods: f64) -> Samples {
    varying(2e8, periods, |period| Trapezoid { duty: duties[period % duties.len()], ..NODE })
}

#[test]
fn a_pattern_of_periods_is_found() {
    for duties in [&[0.42, 0.48][..], &[0.448, 0.452], &[0.42, 0.45, 0.48], &[0.42, 0.48, 0.45, 0.45]] {
        for periods in [duties.len() as f64 + 2.5, 40.0, 300.0] {
            assert_eq!(
                harmonics(&with_duties(duties, periods)).pattern_periods,
                Some(duties.len()),
                "{duties:?} {periods}"
            );
        }
    }
    let heights = varying(2e8, 40.0, |period| Trapezoid { height: [2.0, 2.1][period % 2], ..NODE });
    assert_eq!(harmonics(&heights).pattern_periods, Some(2));

    // In a noisy capture, with a sweep, and for only a fifth of the time.
    let mut random = fastrand::Rng::with_seed(1);
    let partly = sampled(1e8, 0.0, 2e-3, |time_s| {
        let warped_s = time_s + 0.02 / (TAU * 2e3) * (TAU * 2e3 * time_s).sin();
        let period = (warped_s * NODE.hz) as usize;
        let duty = if (200..300).contains(&period) { [0.42, 0.48][period % 2] } else { 0.45 };
        digitised(Trapezoid { duty, ..NODE }.at(warped_s), 2.0, &mut random)
    });
    assert_eq!(harmonics(&partly).pattern_periods, Some(2));
}

#[test]
fn jitter_and_the_sampling_make_no_pattern() {
    for seed in 0..10 {
        let mut random = fastrand::Rng::with_seed(seed);
        let duties: Vec<f64> = (0..50).map(|_| 0.3 + 0.02 * random.f64()).collect();
        assert_eq!(harmonics(&with_duties(&duties, 12.0 + 4.0 * seed as f64)).pattern_periods, None, "{seed}");
    }
    // The samples themselves repeat only after 2, 3 or 4 periods.
    for samples_a_period in [40.5, 312.5, 100.0 + 1.0 / 3.0, 400.25, 2500.5] {
        let sharp = varying(samples_a_period * NODE.hz, 30.0, |_| Trapezoid { edge_s: 1e-12, ..NODE });
        assert_eq!(harmonics(&sharp).pattern_periods, None, "{samples_a_period}");
    }
}

#[test]
fn a_doubled_period_in_either_capture_gives_no_pass() {
    let (doubled, node) = (csv("CH1", &with_duties(&[0.42, 0.48], 20.0)), capture("CH1 (V)", 1e9, NODE));
    let files = [("doubled.csv", doubled.as_str()), ("node.csv", node.as_str())];
    let current = json!({ "file": "doubled.csv", "scale": CURRENT.height / NODE.height });
    for more in [
        json!({ "switch_node": { "file": "doubled.csv" } }),
        json!({ "switch_node": { "file": "node.csv" }, "input_current": current }),
    ] {
        let analysis = analysed(&switching(more, &files), &[]);
        assert_eq!(analysis.findings.outcome, Outcome::NotCovered);
        says(&words(&analysis), "doubled.csv repeats only after 2 periods. Its lines at 125 kHz");
    }
}

#[test]
fn each_harmonic_is_that_of_the_loudest_periods() {
    let usual = Trapezoid { height: 24.0, duty: 0.5, edge_s: 100e-9, ..NODE };
    let (higher, shorter) = (Trapezoid { height: 45.0, ..usual }, Trapezoid { duty: 0.4, ..usual });
    // A tenth of the time; a burst that falls between evenly spread windows; and even harmonics that come and go.
    for (other, during, periods) in [(higher, 0..50, 500.0), (higher, 1303..1323, 4000.0), (shorter, 100..150, 500.0)] {
        let found = harmonics(&varying(1e8, periods, |period| if during.contains(&period) { other } else { usual }));
        for order in 1..=9 {
            let loudest = usual.harmonic(order).max(other.harmonic(order));
            // A period at the change has neither length, and may read a little high.
            let excess = (found.peaks[order - 1] - loudest) / other.envelope(order);
            assert!((-0.01..0.06).contains(&excess), "{order}: {excess}");
        }
        assert_eq!((found.is_steady, found.pattern_periods), (other.height == usual.height, None));
    }
    let ripple = |period: usize| Trapezoid { height: 24.0 + 4.0 * (period as f64 / 20.0).sin(), ..usual };
    let found = harmonics(&varying(1e8, 4000.0, ripple));
    near(db(found.peaks[2]), db(Trapezoid { height: 28.0, ..usual }.harmonic(3)), 0.1);
    assert!(!found.is_steady);
}

#[test]
fn noise_is_not_taken_for_a_loud_period() {
    let mut random = fastrand::Rng::with_seed(1);
    let found = harmonics(&sampled(5e8, 0.0, 4e-4, |time_s| digitised(NODE.at(time_s), 2.0, &mut random)));
    for order in (1..=60).filter(|&order| NODE.harmonic(order) > 0.7 * NODE.envelope(order)) {
        near(db(found.peaks[order - 1]), db(NODE.harmonic(order)), 0.3);
    }
}
