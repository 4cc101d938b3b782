use super::exact::{Edges, Errors, WIDEST, swept_cycles, time_of};
use super::{HEATSINK, bare, highest_v, listening};
use crate::support::{db, near, says};
use filterfit::analysis::Bench;
use filterfit::emc::receiver_bandwidth_hz;
use filterfit::network::Span;
use filterfit::project::Project;
use serde_json::{Value, json};

const DUTY: f64 = 0.37;

fn swept(span: Span, switching_hz: f64, spread_pct: f64, rate_hz: Option<f64>) -> Project {
    let model = json!({
        "voltage_v": 10, "switching_hz": switching_hz, "duty": DUTY, "edge_s": 1e-12, "current_a": 1,
        "capacitor": "10uF", "heatsink": HEATSINK,
    });
    bare(listening(span), "switching", model, json!({ "spread_pct": spread_pct, "spread_rate_hz": rate_hz }))
}

fn edges(duty: f64, switching_hz: f64, spread_pct: f64, rate_hz: f64) -> Edges {
    let cycles = |time_s: f64| swept_cycles(switching_hz, spread_pct / 100.0, rate_hz, time_s);
    let pulse = |cycle: usize| (time_of(&cycles, cycle as f64), time_of(&cycles, cycle as f64 + duty));
    let period_s = 1.0 / rate_hz;
    Edges { volts: 10.0, pulses: (0..cycles(Edges::length_s(period_s)) as usize).map(pulse).collect(), period_s }
}

#[test]
fn a_band_reads_no_lower_than_its_exact_edges() {
    let mut errors = Errors::default();
    let mains = [250.0, 1e3, 4e3, 9e3].map(|rate_hz| (65e3, 6.0, rate_hz, [3, 4, 7, 15, 77, 301].as_slice()));
    let vehicle =
        [1e3, 4e3, 12e3, 12.5e3, 30e3].map(|rate_hz| (400e3, 5.0, rate_hz, [1, 2, 4, 15, 66, 90, 231].as_slice()));
    let fast = [3e3, 15e3].map(|rate_hz| (2.1e6, 3.0, rate_hz, [1, 12, 20, 42].as_slice()));
    let slow = [300.0].map(|rate_hz| (8e3, 4.0, rate_hz, [20, 100].as_slice()));
    // Harmonics of a narrow pulse are all as loud, and add up the most.
    let cases = [&mains[..], &vehicle, &fast, &slow].concat();
    let with_duty = |duty: f64| cases.iter().map(move |&case| (duty, case));
    for (duty, (switching_hz, spread_pct, rate_hz, orders)) in with_duty(DUTY).chain(with_duty(0.002)) {
        let edges = edges(duty, switching_hz, spread_pct, rate_hz);
        for &order in orders {
            let middle_hz = f64::from(order) * switching_hz;
            let (reach_hz, bandwidth_hz) = (middle_hz * spread_pct / 100.0, receiver_bandwidth_hz(middle_hz));
            let from_hz = middle_hz - reach_hz - bandwidth_hz;
            let span = Span::new(from_hz, (from_hz + WIDEST * bandwidth_hz).min(middle_hz + reach_hz + bandwidth_hz));
            let mut project = swept(span, switching_hz, spread_pct, Some(rate_hz));
            project.set("/converter/switching/duty", duty.into());
            let errors_db = edges.errors_db(&project, span);
            let is_apart = 2.0 * reach_hz < switching_hz - 2.0 * bandwidth_hz;
            let kind = if is_apart { "apart" } else { "overlapping" };
            let case = format!("duty {duty}, {switching_hz} Hz at {rate_hz} Hz, harmonic {order}, {kind}");
            errors.note(&case, errors_db, if is_apart { -0.2..=2.5 } else { -0.3..=10.5 });
        }
    }
    errors.check();
}

#[test]
fn a_harmonic_outside_the_limit_is_heard_where_it_sweeps_in_or_near() {
    let mut errors = Errors::default();
    // Into the range; to its edge; and only by the skirt or the sidebands, from below and from above.
    let cases = [(140e3, 10.0), (140e3, 7.0), (140e3, 4.0), (130e3, 4.0), (215e3, 4.0)];
    for (switching_hz, spread_pct) in cases {
        for rate_hz in [250.0, 3e3, 20e3] {
            let span = Span::new(150e3, 200e3);
            let project = swept(span, switching_hz, spread_pct, Some(rate_hz));
            let errors_db = edges(DUTY, switching_hz, spread_pct, rate_hz).errors_db(&project, span);
            // Beyond the band of a slow sweep, little is heard and the estimate is coarse.
            let is_faint = rate_hz == 250.0 && spread_pct == 4.0;
            let case = format!("{switching_hz} Hz ±{spread_pct} % at {rate_hz} Hz");
            errors.note(&case, errors_db, if is_faint { 0.0..=19.0 } else { -0.2..=11.0 });
        }
    }
    errors.check();
}

#[test]
fn a_slow_sweep_leaves_the_peak_and_lowers_the_average_by_its_time_in_the_filter() {
    let span = Span::new(900e3, 1100e3);
    let (fixed, slow) = (highest_v(&swept(span, 1e6, 0.0, None)), highest_v(&swept(span, 1e6, 5.0, Some(20.0))));
    near(db(slow[2] / fixed[2]), 0.0, 0.01);
    // The area of a Gaussian that is 9 kHz wide, over the band's 100 kHz.
    near(db(slow[0] / fixed[0]), db(9.58 / 100.0), 0.1);
}

#[test]
fn with_no_rate_no_rate_reads_higher() {
    for from_hz in [150e3, 290e3, 370e3, 1.5e6, 6e6, 27e6, 80e6] {
        let span = Span::new(from_hz, from_hz * 1.1);
        let unknown = highest_v(&swept(span, 400e3, 5.0, None));
        for rate_hz in [20.0, 300.0, 2e3, 5e3, 9e3, 14e3, 30e3, 50e3] {
            let given = highest_v(&swept(span, 400e3, 5.0, Some(rate_hz)));
            assert!((0..3).all(|detector| given[detector] <= unknown[detector] * 1.001), "{from_hz}, {rate_hz}");
        }
    }
}

#[test]
fn every_model_takes_a_spread_and_is_judged_from_the_low_edge_of_each_band() {
    let plate = |input_v: f64, output_v: f64| json!({ "input_v": input_v, "output_v": output_v, "output_w": 20 });
    for (kind, model) in [("flyback", plate(230.0, 12.0)), ("buck", plate(12.0, 5.0)), ("boost", plate(12.0, 24.0))] {
        let spread = json!({ "switching_hz": 280e3, "spread_pct": 10, "spread_rate_hz": 1e3 });
        let bench = Bench::of(&bare(json!({ "limit": "cispr25-5" }), kind, model, spread)).unwrap();
        let tuned = |hz: f64| bench.emission.frequency_hz.iter().any(|own| (own - hz).abs() < 1.0);
        // The second harmonic starts in the gap from 300 to 530 kHz.
        assert!([252e3, 300e3, 530e3, 616e3, 756e3].into_iter().all(tuned) && !tuned(504e3), "{kind}");
    }
}

#[test]
fn a_rate_needs_a_spread_and_some_periods_to_a_sweep() {
    let mut project = swept(Span::new(150e3, 30e6), 65e3, 5.0, Some(20e3));
    says(&Bench::of(&project).err().unwrap().to_string(), "65 kHz can be swept at a rate of at most 13 kHz");
    project.set("/converter/switching/spread_pct", Value::Null);
    says(&Bench::of(&project).err().unwrap().to_string(), "how far the frequency is swept");
}
