//! The spectrum of a periodic waveform that is made of straight lines, with ringing after one of its edges.
//!
//! Times are in periods, so that harmonic n has the angular frequency θ = 2π·n.

use crate::network::{Complex, abs, real};
use std::f64::consts::{FRAC_PI_2, LN_10, PI, TAU};

/// Where the waveform jumps, or its slope does.
#[derive(Clone, Copy, Debug, Default)]
pub struct Corner {
    pub at: f64,
    pub step: f64,
    pub slope_change: f64,
}

/// A sine that starts as an edge ends, and dies away.
#[derive(Clone, Copy, Debug)]
pub struct Ringing {
    /// The middle of that edge.
    pub after: f64,
    pub first_peak: f64,
    /// Its frequency over the switching frequency.
    pub order: f64,
    /// Until it has fallen to a tenth.
    pub cycles: f64,
}

impl Ringing {
    /// The transform of A·exp(−α·t)·sin(ω·t) is A·ω / ((α + jθ)² + ω²).
    fn transform(&self, theta: f64) -> Complex {
        let decay_per_cycle = LN_10 / self.cycles;
        let (alpha, omega) = (decay_per_cycle * self.order, TAU * self.order);
        // The first peak comes a quarter of a cycle after the start.
        let amplitude = self.first_peak * (decay_per_cycle / 4.0).exp();
        real(amplitude * omega) / Complex::new(alpha * alpha + omega * omega - theta * theta, 2.0 * alpha * theta)
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Pulse {
    /// Those that it does not need are zero.
    pub corners: [Corner; 3],
    /// How long each jump takes, from 0 to 100 %.
    pub edge: f64,
    pub ringing: Ringing,
}

impl Corner {
    fn transform(&self, theta: f64) -> Complex {
        Complex::new(-self.slope_change / (theta * theta), -self.step / theta)
    }
}

impl Pulse {
    /// The peak value of a harmonic.
    ///
    /// ```text
    /// 2·| sinc(θ·edge/2) · Σ (step/jθ + slope_change/(jθ)²)·exp(−jθ·at) + ringing |
    /// ```
    pub fn harmonic(&self, order: f64) -> f64 {
        let theta = TAU * order;
        let delayed = |transform: Complex, by: f64| transform * Complex::cis(-theta * by);
        let lines: Complex = self.corners.iter().map(|corner| delayed(corner.transform(theta), corner.at)).sum();
        let ringing = delayed(self.ringing.transform(theta), self.ringing.after + self.edge / 2.0);
        2.0 * abs(lines * sinc(PI * order * self.edge) + ringing)
    }

    /// The same with every term in phase, and so with no nulls.
    pub fn envelope(&self, order: f64) -> f64 {
        let theta = TAU * order;
        let lines: f64 = self.corners.iter().map(|corner| abs(corner.transform(theta))).sum();
        2.0 * (lines * edge_envelope(PI * order * self.edge) + abs(self.ringing.transform(theta)))
    }
}

/// What an edge leaves of a step's spectrum, with no nulls. `angle` is π times the frequency times the edge time.
pub(super) fn edge_envelope(angle: f64) -> f64 {
    if angle < FRAC_PI_2 { sinc(angle) } else { angle.recip() }
}

fn sinc(angle: f64) -> f64 {
    angle.sin() / angle
}
