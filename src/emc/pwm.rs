//! Three legs that share a triangular carrier, and what the detectors read of their edges.
//!
//! Each edge rings the IF filter. So this holds however many carrier groups fall within the bandwidth, and however
//! wide each of them is.

use crate::network::{Complex, Conductors, PerMode, ZERO, abs};
use filterfit_receiver::{Band, Readings, read_envelope};
use serde::Serialize;
use std::f64::consts::{LN_2, PI, TAU};

const LEGS: usize = 3;
/// The top of a pulse is then missed by 0.1 dB at most.
const SAMPLES_PER_BANDWIDTH: f64 = 8.0;
/// The IF filter's response is 47 dB down after so many deviations.
const RESPONSE_DEVIATIONS: f64 = 3.3;
/// Of an induction motor at its rated load.
pub(super) const MOTOR_POWER_FACTOR: f64 = 0.8;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Modulation {
    /// Both zero vectors last equally long.
    SpaceVector,
    Sine,
    /// Each leg rests for the 60° round each crest of its voltage.
    Discontinuous,
}

impl Modulation {
    pub const ALL: [Self; 3] = [Self::SpaceVector, Self::Sine, Self::Discontinuous];

    pub fn key(self) -> &'static str {
        match self {
            Self::SpaceVector => "space-vector",
            Self::Sine => "sine",
            Self::Discontinuous => "discontinuous",
        }
    }

    /// The index is a phase's peak voltage over half of the DC link.
    pub fn highest_index(self) -> f64 {
        if self == Self::Sine { 1.0 } else { 2.0 * Conductors::Three.phase_v(1.0) }
    }

    /// The steepest slope of a leg's reference, over that of its sine.
    fn steepest(self) -> f64 {
        match self {
            Self::Sine => 1.0,
            Self::SpaceVector | Self::Discontinuous => 1.5,
        }
    }

    fn duties(self, index: f64, angle: f64) -> [f64; LEGS] {
        let sines = phases(angle).map(|sine| index * sine);
        let (lowest, highest) = (sines[0].min(sines[1]).min(sines[2]), sines[0].max(sines[1]).max(sines[2]));
        let shift = match self {
            Self::Sine => 0.0,
            Self::SpaceVector => -lowest.midpoint(highest),
            Self::Discontinuous if highest >= -lowest => 1.0 - highest,
            Self::Discontinuous => -1.0 - lowest,
        };
        sines.map(|sine| (sine + shift).midpoint(1.0).clamp(0.0, 1.0))
    }
}

fn phases(angle: f64) -> [f64; LEGS] {
    [0.0, 1.0, 2.0].map(|leg| (angle - TAU * leg / LEGS as f64).cos())
}

/// What the three legs are joined to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Faces {
    /// A diode bridge feeds the DC link, and DM is the current that the legs draw from it.
    Motor,
    /// Through the line inductors. DM is a leg's voltage less the mean of the three.
    Mains,
}

impl Faces {
    pub const ALL: [Self; 2] = [Self::Motor, Self::Mains];

    pub fn key(self) -> &'static str {
        match self {
            Self::Motor => "motor",
            Self::Mains => "mains",
        }
    }

    /// What each leg's step counts for in DM.
    fn dm_weights(self, angle: f64) -> [f64; LEGS] {
        match self {
            Self::Motor => phases(angle - MOTOR_POWER_FACTOR.acos()),
            Self::Mains => [1.0, 0.0, 0.0].map(|own| own - 1.0 / LEGS as f64),
        }
    }
}

/// The edges of one cycle of the fundamental, which holds a whole number of carrier periods.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Pattern {
    pub modulation: Modulation,
    pub faces: Faces,
    pub index: f64,
    pub fundamental_hz: f64,
    pub periods: usize,
}

impl Pattern {
    pub fn switching_hz(&self) -> f64 {
        self.fundamental_hz * self.periods as f64
    }

    /// How far a moving edge takes its tone from a harmonic, as a share of that harmonic's frequency.
    pub fn sideband_share(&self) -> f64 {
        PI / 2.0 * self.index * self.modulation.steepest() / self.periods as f64
    }

    /// Tuned to `order` times the switching frequency, as shares of 2/(π·order) of a leg's step.
    pub fn read(&self, order: f64, bandwidth_hz: f64, band: Band) -> PerMode<Readings> {
        let periods = self.periods as f64;
        // Only at a multiple of the fundamental does the record join up.
        let order = (order * periods).round() / periods;
        let count = (SAMPLES_PER_BANDWIDTH * bandwidth_hz / self.fundamental_hz).ceil() as usize;
        let samples_per_period = count as f64 / periods;
        let mut steps = PerMode::new(|_| vec![ZERO; count]);
        for half in 0..2 * self.periods {
            let angle = PI * (half as f64 + 0.5) / periods;
            let (middle, direction) = ((half / 2) as f64 + 0.5, if half % 2 == 0 { 1.0 } else { -1.0 });
            let dm_weights = self.faces.dm_weights(angle);
            for (duty, dm_weight) in self.modulation.duties(self.index, angle).into_iter().zip(dm_weights) {
                let at = middle - direction * duty / 2.0;
                let step = Complex::cis(-TAU * (order * at).fract()) * (direction * samples_per_period / 2.0);
                let place = at * samples_per_period;
                for (sample, share) in [(place as usize, 1.0 - place.fract()), (place as usize + 1, place.fract())] {
                    steps.dm[sample % count] += step * (share * dm_weight);
                    steps.cm[sample % count] += step * (share / LEGS as f64);
                }
            }
        }
        let response = if_response(count as f64 * self.fundamental_hz / bandwidth_hz);
        PerMode::new(|mode| read_envelope(band, &envelope(&steps[mode], &response), self.fundamental_hz.recip()))
    }
}

/// A Gaussian of unit area. Sharing a step between two samples has widened it already, by a variance of 1/6.
fn if_response(samples_per_bandwidth: f64) -> Vec<f64> {
    let variance = 2.0 * LN_2 * (samples_per_bandwidth / PI).powi(2) - 1.0 / 6.0;
    let middle = (RESPONSE_DEVIATIONS * variance.sqrt()).ceil();
    let at = |tap: usize| (-(tap as f64 - middle).powi(2) / (2.0 * variance)).exp();
    (0..=2 * middle as usize).map(|tap| at(tap) / (TAU * variance).sqrt()).collect()
}

/// Of `steps` that repeat.
fn envelope(steps: &[Complex], response: &[f64]) -> Vec<f64> {
    let repeated: Vec<Complex> = steps.iter().copied().cycle().take(steps.len() + response.len() - 1).collect();
    let filtered = |near: &[Complex]| abs(near.iter().zip(response).map(|(step, tap)| step * tap).sum());
    repeated.windows(response.len()).map(filtered).collect()
}
