use std::f64::consts::{SQRT_2, TAU};

use filterfit_receiver::{Band, LANES, Readings, Record, Spectrum, SpectrumJob};

pub fn periodic(volts: &[f64], sample_hz: f64) -> Record {
    Record { sample_hz, count: volts.len(), is_periodic: true, burst_period_s: None }
}

pub fn sine(rms_v: f64, hz: f64, sample_hz: f64, count: usize) -> Vec<f64> {
    (0..count).map(|index| SQRT_2 * rms_v * (TAU * hz * index as f64 / sample_hz).sin()).collect()
}

pub fn spectrum(volts: &[f64], record: Record, band: Band, top_hz: f64) -> Spectrum {
    let mut job = SpectrumJob::new(record, band, top_hz).unwrap();
    while job.step(&|range| volts[range].to_vec()) {}
    job.finish()
}

pub fn read(volts: &[f64], record: Record, band: Band, hz: f64) -> Readings {
    spectrum(volts, record, band, hz).tune([hz; LANES]).magnitudes().readings()[0]
}

/// Peak, quasi-peak and average.
pub fn dbuv(readings: Readings) -> [f64; 3] {
    [readings.peak, readings.quasi_peak, readings.average].map(|volts| 20.0 * volts.log10() + 120.0)
}

#[track_caller]
pub fn assert_near(what: &str, got: f64, expected: f64, tolerance: f64) {
    println!("{what}: {got:.3} ({expected:.3})");
    assert!((got - expected).abs() <= tolerance, "{what} is {got:.3}, expected {expected:.3} ± {tolerance}");
}
