//! Middlebrook's criterion. A regulated converter is a resistance of −V²/P, and the filter's output impedance must
//! stay well below that.

use super::{Check, CheckReason, Installation};
use crate::emc::Waveform;
use crate::network::{Mode, Span, abs, parallel};
use crate::units::db;
use serde::Serialize;

/// The usual allowance between the filter's impedance and the converter's.
const WANTED_CLEARANCE_DB: f64 = 6.0;
const LOWEST_HZ: f64 = 10.0;
/// No converter regulates up to the start of the limits' range.
const HIGHEST_HZ: f64 = 150e3;
/// Most filters resonate above this, so data that starts here has seen the peak.
const NEEDED_FROM_HZ: f64 = 1e3;
const POINTS_PER_DECADE: f64 = 100.0;
/// Each leaves two thirds of the bracket, which ends far narrower than any real resonance.
const REFINING_STEPS: usize = 30;

#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Stability {
    /// The range that was searched.
    pub from_hz: f64,
    pub to_hz: f64,
    /// Of the filter's output impedance.
    pub peak_ohm: f64,
    pub peak_hz: f64,
    /// The least V²/P.
    pub converter_ohm: f64,
    pub clearance_db: f64,
    pub wanted_db: f64,
    /// A PFC stage's resistance is negative only within its slow voltage loop.
    pub is_pfc: bool,
}

impl Stability {
    pub fn check(installation: &Installation) -> Check<Self> {
        if installation.highest_v().is_none() {
            return Check::not_judged(CheckReason::NeedsVoltage);
        }
        let resistances = installation.loads().into_iter().map(|load| load.volts / load.amperes);
        let Some(converter_ohm) = resistances.reduce(f64::min) else {
            return Check::not_judged(CheckReason::NeedsLoad);
        };
        if output_ohm(installation, NEEDED_FROM_HZ).is_none() {
            return Check::not_judged(CheckReason::NeedsNetwork);
        }
        let to_hz = installation.supply().control_bandwidth_hz.unwrap_or_else(|| default_top_hz(installation));
        let sample = |hz: f64| Sample { hz, ohm: output_ohm(installation, hz).unwrap_or(f64::NAN) };
        let grid = Span::new(LOWEST_HZ, to_hz).log_grid(POINTS_PER_DECADE);
        let sweep: Vec<Sample> = grid.into_iter().map(sample).filter(|sample| !sample.ohm.is_nan()).collect();
        let Some(peak) = highest_peak(&sweep, sample) else {
            return Check::not_judged(CheckReason::NeedsLowerFrequencies);
        };

        let waveform = installation.converter_parts().map(|parts| parts.waveform);
        let figures = Self {
            from_hz: sweep[0].hz,
            to_hz,
            peak_ohm: peak.ohm,
            peak_hz: peak.hz,
            converter_ohm,
            clearance_db: db(converter_ohm / peak.ohm),
            wanted_db: WANTED_CLEARANCE_DB,
            is_pfc: matches!(waveform, Some(Waveform::BoostPfc { .. })),
        };
        let is_clear = figures.clearance_db >= WANTED_CLEARANCE_DB;
        if is_clear && figures.starts_late() {
            return Check::not_judged(CheckReason::NeedsLowerFrequencies).with(figures);
        }
        Check::judged(is_clear, figures)
    }

    /// The filter's data begins above where its resonance may lie.
    pub fn starts_late(&self) -> bool {
        // The first point of the sweep that has data lies up to a step above the data's start.
        self.from_hz > NEEDED_FROM_HZ * 10f64.powf(1.0 / POINTS_PER_DECADE)
    }
}

fn default_top_hz(installation: &Installation) -> f64 {
    match installation.equipment.converter.model() {
        Some(model) => (model.switching_hz / 2.0).clamp(2.0 * LOWEST_HZ, HIGHEST_HZ),
        None => HIGHEST_HZ,
    }
}

/// With the mains a short, and a model's input capacitor across it. `None` where the network is not known.
fn output_ohm(installation: &Installation, hz: f64) -> Option<f64> {
    let network = match installation.circuit {
        Some(circuit) => circuit.modes(hz).dm,
        None => installation.filter.two_port(Mode::Dm, hz)?,
    };
    let own = network.b / network.d;
    Some(abs(installation.converter_parts().map_or(own, |parts| parallel(own, parts.capacitor.at(hz)))))
}

#[derive(Clone, Copy)]
struct Sample {
    hz: f64,
    ohm: f64,
}

/// A sharp resonance falls between the sweep's points, so every local maximum is narrowed down.
fn highest_peak(sweep: &[Sample], sample: impl Fn(f64) -> Sample) -> Option<Sample> {
    let mut highest = *sweep.first()?;
    for (index, &point) in sweep.iter().enumerate() {
        let below = sweep[index.saturating_sub(1)];
        let above = sweep[(index + 1).min(sweep.len() - 1)];
        let is_flat = point.ohm <= below.ohm.min(above.ohm) * (1.0 + 1e-9);
        if point.ohm < below.ohm || point.ohm < above.ohm || is_flat {
            continue;
        }
        let mut bracket = Span::new(below.hz, above.hz);
        for _ in 0..REFINING_STEPS {
            let lower = sample(bracket.at(1.0 / 3.0));
            let upper = sample(bracket.at(2.0 / 3.0));
            if lower.ohm < upper.ohm {
                bracket.low_hz = lower.hz;
            } else {
                bracket.high_hz = upper.hz;
            }
        }
        for candidate in [point, sample(bracket.at(0.5))] {
            if candidate.ohm > highest.ohm {
                highest = candidate;
            }
        }
    }
    Some(highest)
}
