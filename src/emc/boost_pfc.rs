//! The switch node of a boost PFC, whose duty follows the mains: d(θ) = 1 − (Vac/V0)·sin θ.

use super::mains_envelope::{MainsEnvelope, STEADY};
use super::pulse::edge_envelope;
use super::receiver::skirt_gain;
use filterfit_receiver::{Band, Readings};
use serde::Serialize;
use std::f64::consts::{FRAC_2_PI, PI, TAU};

/// Above this harmonic the mains voltage is not known well enough to tell on which lobe its crest falls.
pub(super) const EXACT_GROUPS: usize = 16;
/// With the crest on top of a lobe, the mean of |sin(a·sin θ)| is 2/π and this over √a, by stationary phase.
const CREST_DWELL: f64 = 0.302;
/// An IF filter follows those tones if it is this many times as wide as the mains frequency. Else they count in full.
const FOLLOWS_FROM: f64 = 100.0;
/// A modulator may move only one edge. The other stays in tune, and keeps the reading about this high.
const WITH_ONE_FIXED_EDGE: f64 = 0.85;

/// How a boost PFC's noise is worked out.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum PfcNoise {
    /// Continuous conduction at a fixed frequency, through the detectors.
    Continuous,
    /// Critical conduction: a constant on-time, and so a frequency that follows the mains.
    Critical,
    /// The paper's (5), which reads the same on every detector.
    Paper,
}

impl PfcNoise {
    pub const ALL: [Self; 3] = [Self::Continuous, Self::Critical, Self::Paper];

    pub fn key(self) -> &'static str {
        match self {
            Self::Continuous => "continuous",
            Self::Critical => "critical",
            Self::Paper => "paper",
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
pub struct BoostPfc {
    pub noise: PfcNoise,
    pub mains_peak_v: f64,
    pub output_v: f64,
    pub mains_hz: f64,
    /// At the crest of the mains. In critical conduction that is the lowest.
    pub switching_hz: f64,
    /// `None` for an ideal step.
    pub edge_s: Option<f64>,
}

impl BoostPfc {
    /// The diode's duty at the crest.
    pub fn depth(&self) -> f64 {
        self.mains_peak_v / self.output_v
    }

    /// In critical conduction: 1/t_on, which is reached where the mains crosses zero.
    pub fn highest_hz(&self) -> f64 {
        self.switching_hz / (1.0 - self.depth())
    }

    /// How far the mains moves a tone from its harmonic, as a share of that harmonic's frequency. It is furthest where
    /// one edge alone moves, by 2π·n·d(θ) in phase. The other models have no such tones, or hold them already.
    pub(super) fn sideband_share(&self) -> f64 {
        match self.noise {
            PfcNoise::Continuous => TAU * self.depth() * self.mains_hz / self.switching_hz,
            PfcNoise::Critical | PfcNoise::Paper => 0.0,
        }
    }

    /// In volts peak, at the top of its envelope over the mains cycle: 2·V0/(π·n).
    pub(super) fn harmonic_v(&self, order: f64, switching_hz: f64) -> f64 {
        let of_steps = match self.noise {
            PfcNoise::Paper => boost_pfc_harmonic_v(self.mains_peak_v, self.output_v, order),
            PfcNoise::Continuous | PfcNoise::Critical => FRAC_2_PI * self.output_v / order,
        };
        self.edge_s.map_or(of_steps, |edge_s| of_steps * edge_envelope(PI * order * switching_hz * edge_s))
    }

    /// What the detectors read of carrier group n, as shares of `harmonic_v`. Its envelope is sin(n·π·d(θ)).
    pub(super) fn group(&self, order: usize, band: Band) -> Readings {
        if self.noise == PfcNoise::Paper {
            return STEADY;
        }
        let crest_angle = order as f64 * PI * self.depth();
        if order <= EXACT_GROUPS {
            let level = |angle: f64| (crest_angle * angle.sin()).sin() * self.in_tune(crest_angle * angle.cos(), band);
            return MainsEnvelope::new(self.mains_hz, &level).read(band);
        }
        let peak = crest_angle.min(1.0);
        Readings { peak, quasi_peak: peak, average: (FRAC_2_PI + CREST_DWELL / crest_angle.sqrt()).min(peak) }
    }

    /// While the duty moves, the two edges are tones to either side of the carrier, by so many times the mains frequency.
    fn in_tune(&self, detuning: f64, band: Band) -> f64 {
        if band.bandwidth_hz() < FOLLOWS_FROM * self.mains_hz {
            return 1.0;
        }
        skirt_gain(detuning * self.mains_hz, band.bandwidth_hz()).max(WITH_ONE_FIXED_EDGE)
    }
}

/// The frequency at the crest in critical conduction, where the current's peak is twice its mean.
///
/// ```text
/// t_on = 4·L·P / Vac²        f = (1 − Vac/V0) / t_on
/// ```
pub fn lowest_critical_hz(mains_peak_v: f64, output_v: f64, henry: f64, input_w: f64) -> f64 {
    (1.0 - mains_peak_v / output_v) * mains_peak_v * mains_peak_v / (4.0 * henry * input_w)
}

/// An envelope that lumps each harmonic's mains-cycle sidebands together, in volts peak.
///
/// ```text
/// V(n·fs) = (1/n) · √(4/π · Vac·V0 − Vac²)        (5)
/// ```
fn boost_pfc_harmonic_v(mains_peak_v: f64, output_v: f64, order: f64) -> f64 {
    (4.0 / PI * mains_peak_v * output_v - mains_peak_v * mains_peak_v).sqrt() / order
}
