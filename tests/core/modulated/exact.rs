//! A switch node's exact edges, through the sampled receiver.

use super::highest_v;
use crate::support::db;
use filterfit::emc::Detector;
use filterfit::network::Span;
use filterfit::project::Project;
use filterfit_receiver::{Band, LANES, Readings, Record, Spectrum, SpectrumJob};
use std::f64::consts::TAU;
use std::ops::RangeInclusive;

/// The widest span that can be received at once, in bandwidths.
pub const WIDEST: f64 = 16.0;
const SAMPLES_PER_BANDWIDTH: f64 = 256.0;
/// Each edge becomes a burst of a quarter of the sample rate, under a Gaussian of this deviation in samples.
const BURST_SAMPLES: f64 = 5.0;

/// A switch node that is high from each pair's first time to its second.
pub struct Edges {
    pub volts: f64,
    pub pulses: Vec<(f64, f64)>,
    /// Of the modulation. The edges run for `length_s`.
    pub period_s: f64,
}

impl Edges {
    pub fn length_s(period_s: f64) -> f64 {
        period_s * (4e-3 / period_s).ceil() + 0.5e-3
    }

    /// The model of `project`, whose limit has the range `span`, less these edges: average, quasi-peak and peak.
    pub fn errors_db(&self, project: &Project, span: Span) -> [f64; 3] {
        let steps: Vec<_> =
            self.pulses.iter().flat_map(|&(up, down)| [(up, self.volts), (down, -self.volts)]).collect();
        let (modelled, exact) = (highest_v(project), highest_of_steps_v(&steps, self.period_s, span));
        [0, 1, 2].map(|detector| db(modelled[detector] / exact[detector]))
    }
}

/// The highest average, quasi-peak and peak within `span`, which is mixed down so that few samples will do.
/// Each of `steps` is a time and a height.
pub fn highest_of_steps_v(steps: &[(f64, f64)], period_s: f64, span: Span) -> [f64; 3] {
    let middle_hz = span.low_hz.midpoint(span.high_hz);
    let band = Band::of(middle_hz);
    assert!(span.high_hz - span.low_hz <= WIDEST * band.bandwidth_hz() + 1.0);
    let sample_hz = SAMPLES_PER_BANDWIDTH * band.bandwidth_hz();
    let mut samples = vec![0.0; (Edges::length_s(period_s) * sample_hz) as usize];
    for &(time_s, step) in steps {
        let (at, reach) = (time_s * sample_hz, 6.0 * BURST_SAMPLES);
        let near = (at - reach) as usize..((at + reach) as usize).min(samples.len());
        for (index, sample) in samples.iter_mut().enumerate().take(near.end).skip(near.start) {
            let after = index as f64 - at;
            let window = (-0.5 * (after / BURST_SAMPLES).powi(2)).exp() * sample_hz / (BURST_SAMPLES * TAU.sqrt());
            let cycles = index as f64 / 4.0 - middle_hz * time_s;
            *sample += 2.0 * step * window * (TAU * cycles).cos();
        }
    }
    let spectrum = spectrum(&samples, sample_hz, band, period_s);
    let steps = ((span.high_hz - span.low_hz) / band.bandwidth_hz() * 8.0).ceil().max(1.0);
    let mut highest = [0.0_f64; 3];
    for step in 0..=steps as usize {
        let hz = span.low_hz + (span.high_hz - span.low_hz) * step as f64 / steps;
        let window_gain = (-0.5 * (TAU * (hz - middle_hz) * BURST_SAMPLES / sample_hz).powi(2)).exp();
        let readings = read(&spectrum, sample_hz / 4.0 + hz - middle_hz);
        for (highest, detector) in highest.iter_mut().zip(Detector::ALL) {
            // The bursts stand for the switch node's slope.
            *highest = highest.max(detector.reading(readings) / (window_gain * TAU * hz));
        }
    }
    highest
}

pub fn spectrum(samples: &[f64], sample_hz: f64, band: Band, period_s: f64) -> Spectrum {
    let record = Record { sample_hz, count: samples.len(), is_periodic: false, burst_period_s: Some(period_s) };
    let mut job = SpectrumJob::new(record, band, sample_hz / 2.0).unwrap();
    while job.step(&|range| samples[range].to_vec()) {}
    job.finish()
}

pub fn read(spectrum: &Spectrum, hz: f64) -> Readings {
    spectrum.tune([hz; LANES]).magnitudes().readings()[0]
}

/// Prints each case, and then holds all of them to their ranges.
#[derive(Default)]
pub struct Errors {
    misses: Vec<String>,
}

impl Errors {
    pub fn note(&mut self, case: &str, errors_db: [f64; 3], allowed_db: RangeInclusive<f64>) {
        let [average, quasi_peak, peak] = errors_db;
        let row = format!("{case}: average {average:+.1}, quasi-peak {quasi_peak:+.1}, peak {peak:+.1} dB");
        println!("{row}");
        if !errors_db.iter().all(|error_db| allowed_db.contains(error_db)) {
            self.misses.push(row);
        }
    }

    #[track_caller]
    pub fn check(self) {
        assert!(self.misses.is_empty(), "{:#?}", self.misses);
    }
}

/// The time at which `cycles`, which rises, reaches `wanted`.
pub fn time_of(cycles: &dyn Fn(f64) -> f64, wanted: f64) -> f64 {
    let (mut low, mut high) = (0.0_f64, 1.0);
    for _ in 0..52 {
        let middle = low.midpoint(high);
        if cycles(middle) < wanted { low = middle } else { high = middle }
    }
    low
}

/// The cycles that a clock has made by `time_s`, swept by a triangle.
pub fn swept_cycles(centre_hz: f64, deviation: f64, rate_hz: f64, time_s: f64) -> f64 {
    let part = (time_s * rate_hz).fract();
    let lead = if part < 0.5 { part * (1.0 - 2.0 * part) } else { (1.0 - part) * (1.0 - 2.0 * part) };
    centre_hz * (time_s + deviation * lead / rate_hz)
}
