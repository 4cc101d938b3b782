//! Sampled data, interpolated over log frequency and never extrapolated.

use super::{Complex, NO_DATA, ZERO};
use crate::units::hertz;
use serde::Serialize;
use std::{fmt, sync::Arc};

pub type Series = Arc<[f64]>;

/// Files round their frequencies; a sweep to 29.999999 MHz still reaches 30 MHz.
const EDGE_SLACK: f64 = 1e-6;
const ROUNDED_OCTAVE: f64 = 2.001;

#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
pub struct Span {
    pub low_hz: f64,
    pub high_hz: f64,
}

impl Span {
    pub const fn new(low_hz: f64, high_hz: f64) -> Self {
        Self { low_hz, high_hz }
    }

    /// The range of an ascending sweep.
    pub fn of(frequency_hz: &[f64]) -> Self {
        Self::new(*frequency_hz.first().unwrap_or(&f64::NAN), *frequency_hz.last().unwrap_or(&f64::NAN))
    }

    #[inline]
    pub fn contains(self, hz: f64) -> bool {
        hz >= self.low_hz * (1.0 - EDGE_SLACK) && hz <= self.high_hz * (1.0 + EDGE_SLACK)
    }

    /// As a step between samples, it can then hide a whole resonance. Rounded frequencies are allowed for.
    pub fn is_over_an_octave(self) -> bool {
        self.high_hz > ROUNDED_OCTAVE * self.low_hz
    }

    /// The shared part, if it is wider than a rounding error.
    pub fn overlap(self, other: Self) -> Option<Self> {
        let shared = Self::new(self.low_hz.max(other.low_hz), self.high_hz.min(other.high_hz));
        (shared.high_hz > shared.low_hz * (1.0 + EDGE_SLACK)).then_some(shared)
    }

    /// The frequency at `fraction` of the way along a log axis.
    pub fn at(self, fraction: f64) -> f64 {
        self.low_hz * (self.high_hz / self.low_hz).powf(fraction)
    }

    pub fn fraction_of(self, hz: f64) -> f64 {
        (hz / self.low_hz).ln() / (self.high_hz / self.low_hz).ln()
    }

    pub fn log_grid(self, points_per_decade: f64) -> Vec<f64> {
        let steps = ((self.high_hz / self.low_hz).log10() * points_per_decade).ceil().max(1.0) as usize;
        (0..steps).map(|step| self.at(step as f64 / steps as f64)).chain([self.high_hz]).collect()
    }

    /// The ranges of `frequency_hz` over which `holds` is true of the index.
    pub fn runs(frequency_hz: &[f64], holds: impl Fn(usize) -> bool) -> Vec<Self> {
        let mut runs: Vec<Self> = Vec::new();
        let mut running = false;
        for (index, &hz) in frequency_hz.iter().enumerate() {
            let held = holds(index);
            match runs.last_mut() {
                Some(run) if held && running => run.high_hz = hz,
                _ if held => runs.push(Self::new(hz, hz)),
                _ => {}
            }
            running = held;
        }
        runs
    }
}

impl fmt::Display for Span {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let (low, high) = (hertz(self.low_hz), hertz(self.high_hz));
        match low.split_once(' ') {
            _ if low == high => write!(out, "{low}"),
            Some((number, unit)) if high.ends_with(&format!(" {unit}")) => write!(out, "{number}–{high}"),
            _ => write!(out, "{low}–{high}"),
        }
    }
}

/// The frequencies in order, each once.
pub fn ascending_unique(mut frequency_hz: Vec<f64>) -> Vec<f64> {
    frequency_hz.sort_by(f64::total_cmp);
    frequency_hz.dedup();
    frequency_hz
}

/// The samples either side of `hz`, and how far `hz` lies between them.
pub(super) fn locate(frequency_hz: &[f64], hz: f64) -> Option<(usize, usize, f64)> {
    if !Span::of(frequency_hz).contains(hz) {
        return None;
    }
    let above = frequency_hz.partition_point(|&sample| sample <= hz);
    let below = above.saturating_sub(1);
    if above == 0 || above == frequency_hz.len() || frequency_hz[below] == hz {
        return Some((below, below, 0.0));
    }
    Some((below, above, Span::new(frequency_hz[below], frequency_hz[above]).fraction_of(hz)))
}

/// Linear in log magnitude and in phase, the short way round, which follows resonances.
pub(super) fn between(a: Complex, b: Complex, fraction: f64) -> Complex {
    if fraction == 0.0 || a == ZERO || b == ZERO {
        return a + (b - a) * fraction;
    }
    let ratio = b / a;
    a * Complex::from_polar((0.5 * fraction * ratio.norm_sqr().ln()).exp(), fraction * ratio.arg())
}

/// Real values, usually decibels, at ascending frequencies.
#[derive(Clone, Debug, PartialEq)]
pub struct Curve {
    pub frequency_hz: Series,
    pub values: Series,
}

impl Curve {
    pub fn at(&self, hz: f64) -> f64 {
        locate(&self.frequency_hz, hz)
            .map_or(f64::NAN, |(i, j, fraction)| self.values[i] + (self.values[j] - self.values[i]) * fraction)
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct ComplexCurve {
    pub frequency_hz: Series,
    pub values: Arc<[Complex]>,
}

impl ComplexCurve {
    pub fn at(&self, hz: f64) -> Complex {
        locate(&self.frequency_hz, hz).map_or(NO_DATA, |(i, j, part)| between(self.values[i], self.values[j], part))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_inductor_is_exact_between_samples_and_absent_beyond() {
        let curve = ComplexCurve {
            frequency_hz: [1e3, 1e6].into(),
            values: [Complex::new(0.0, 1.0), Complex::new(0.0, 1000.0)].into(),
        };
        assert!((curve.at(25e3) - Complex::new(0.0, 25.0)).norm() < 1e-9);
        assert!(curve.at(999.0).is_nan() && curve.at(1.001e6).is_nan());
    }

    #[test]
    fn phase_takes_the_short_way_round() {
        let middle = between(Complex::from_polar(1.0, 3.0), Complex::from_polar(1.0, -3.0), 0.5);
        assert!((middle + 1.0).norm() < 1e-12);
    }

    #[test]
    fn ranges_name_a_shared_unit_once() {
        assert_eq!(Span::new(150e3, 300e3).to_string(), "150–300 kHz");
        assert_eq!(Span::new(150e3, 30e6).to_string(), "150 kHz–30 MHz");
    }
}
