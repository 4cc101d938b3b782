//! Doubts about data that was read without fault.

use super::{Question, Reading, TraceKind};
use crate::network::{Complex, Scattering, Span, ZERO, abs, reflection_of};
use crate::units::{hertz, plain};

const CONDUCTED_BAND: Span = Span::new(150e3, 30e6);
/// Rounding alone takes a lossless network this far past passive.
const ROUNDING: f64 = 1.0005;
const MEASUREMENT_ERROR: f64 = 1.01;

pub fn review(mut reading: Reading) -> Reading {
    let sweep = reading.network.as_ref().map(|network| &network.scattering.frequency_hz);
    let curves = reading.traces.iter().filter(|trace| matches!(trace.quantity, TraceKind::Impedance | TraceKind::Loss));
    if !reading.questions.contains(&Question::FrequencyUnit) {
        let coarse = sweep.into_iter().chain(curves.map(|trace| &trace.frequency_hz)).find_map(|hz| coarseness(hz));
        reading.is_doubtful = coarse.is_some();
        reading.warnings.extend(coarse);
    }
    let excess = match &reading.network {
        Some(network) => largest_gain(&network.scattering),
        None => largest_reflection(&reading),
    };
    reading.is_doubtful |= excess.is_some_and(|(gain, _)| gain >= MEASUREMENT_ERROR);
    reading.warnings.extend(excess.map(|(gain, hz)| describe_excess(gain, hz)));
    reading
}

/// By ratio, among the steps that reach into the conducted band.
pub fn widest_step(frequency_hz: &[f64]) -> Option<Span> {
    let steps = frequency_hz.windows(2).map(|pair| Span::new(pair[0], pair[1]));
    let ratio = |step: &Span| step.high_hz / step.low_hz;
    steps.filter(|step| step.overlap(CONDUCTED_BAND).is_some()).max_by(|a, b| ratio(a).total_cmp(&ratio(b)))
}

/// A step of more than an octave can hide a whole resonance.
pub fn coarseness(frequency_hz: &[f64]) -> Option<String> {
    widest_step(frequency_hz).filter(|step| step.is_over_an_octave()).map(|step| {
        format!(
            "The sweep is too coarse for the band: it jumps from {} to {}, and a resonance there would be missed. \
             A logarithmic sweep is better.",
            hertz(step.low_hz),
            hertz(step.high_hz)
        )
    })
}

fn describe_excess(gain: f64, hz: f64) -> String {
    let advice = match gain {
        ..MEASUREMENT_ERROR => "That is ordinary measurement error, but sharp resonances may be overstated.",
        _ => "That is more than measurement error: check the calibration before trusting the result.",
    };
    format!(
        "The data is not passive: it gives out {} % more than goes in at {}. {advice}",
        plain((gain - 1.0) * 100.0, 2),
        hertz(hz)
    )
}

fn largest_reflection(reading: &Reading) -> Option<(f64, f64)> {
    let points = reading.traces_of(TraceKind::Impedance).flat_map(|trace| {
        trace.degrees.iter().flat_map(|degrees| degrees.iter()).enumerate().map(|(index, degrees)| {
            (
                abs(reflection_of(Complex::from_polar(trace.values[index], degrees.to_radians()))),
                trace.frequency_hz[index],
            )
        })
    });
    points.filter(|point| point.0 > ROUNDING).max_by(|a, b| a.0.total_cmp(&b.0))
}

/// The largest singular value over the sweep and its frequency, if it shows gain.
fn largest_gain(network: &Scattering) -> Option<(f64, f64)> {
    let mut scratch = vec![ZERO; network.ports * network.ports];
    let mut worst: Option<(f64, f64)> = None;
    for (matrix, &hz) in network.matrices().zip(network.frequency_hz.iter()) {
        let mut low = worst.map_or(ROUNDING, |worst| worst.0 * 1.0001);
        if is_bounded_by(low, matrix, network.ports, &mut scratch) {
            continue;
        }
        let mut high = low + matrix.iter().map(Complex::norm_sqr).sum::<f64>().sqrt();
        for _ in 0..18 {
            let middle = (low + high) / 2.0;
            *(if is_bounded_by(middle, matrix, network.ports, &mut scratch) { &mut high } else { &mut low }) = middle;
        }
        worst = Some((high, hz));
    }
    worst
}

/// Whether bound²·I − SᴴS is positive definite, by Cholesky's method.
fn is_bounded_by(bound: f64, s: &[Complex], size: usize, factor: &mut [Complex]) -> bool {
    for row in 0..size {
        for column in 0..=row {
            let mut entry = ZERO;
            for k in 0..size {
                entry -= s[k * size + row].conj() * s[k * size + column];
            }
            for k in 0..column {
                entry -= factor[row * size + k] * factor[column * size + k].conj();
            }
            factor[row * size + column] = match bound * bound + entry.re {
                _ if column < row => entry / factor[column * size + column].re,
                pivot if pivot > 0.0 => pivot.sqrt().into(),
                _ => return false,
            };
        }
    }
    true
}
