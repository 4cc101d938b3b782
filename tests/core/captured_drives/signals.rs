//! Waveforms whose harmonics have closed forms.

use filterfit::network::Samples;
use std::f64::consts::{PI, TAU};

#[derive(Clone, Copy)]
pub struct Trapezoid {
    pub height: f64,
    pub hz: f64,
    pub duty: f64,
    pub edge_s: f64,
}

pub const NODE: Trapezoid = Trapezoid { height: 48.0, hz: 250e3, duty: 0.31, edge_s: 20e-9 };

impl Trapezoid {
    /// It starts to rise at time zero.
    pub fn at(self, time_s: f64) -> f64 {
        let into_s = time_s.rem_euclid(1.0 / self.hz);
        self.height * (into_s / self.edge_s).min((self.duty / self.hz - into_s) / self.edge_s + 1.0).clamp(0.0, 1.0)
    }

    pub fn harmonic(self, order: usize) -> f64 {
        self.envelope(order) * (PI * order as f64 * self.duty).sin().abs()
    }

    /// With no nulls of the duty.
    pub fn envelope(self, order: usize) -> f64 {
        let angle = PI * order as f64 * self.hz * self.edge_s;
        2.0 * self.height / (PI * order as f64) * (angle.sin() / angle).abs()
    }
}

pub const RINGING_HZ: f64 = 20e6;
pub const RINGING_V: f64 = 15.0;
pub const RINGING_DECAY_S: f64 = 200e-9;

/// `NODE`, with a sine that starts as its rising edge ends, and dies away.
pub fn ringing_node(time_s: f64) -> f64 {
    let since_s = (time_s - NODE.edge_s).rem_euclid(1.0 / NODE.hz);
    NODE.at(time_s) + RINGING_V * (-since_s / RINGING_DECAY_S).exp() * (TAU * RINGING_HZ * since_s).sin()
}

pub fn sampled(sample_hz: f64, from_s: f64, seconds: f64, mut value: impl FnMut(f64) -> f64) -> Samples {
    let time_s: Vec<f64> =
        (0..=(seconds * sample_hz).round() as u32).map(|n| from_s + f64::from(n) / sample_hz).collect();
    Samples { values: time_s.iter().map(|&time_s| value(time_s)).collect(), time_s: time_s.into() }
}

/// As an oscilloscope of 8 bits over 100 V, with this many steps of noise.
pub fn digitised(volts: f64, noise_steps: f64, random: &mut fastrand::Rng) -> f64 {
    let step = 100.0 / 256.0;
    let noise = (0..12).map(|_| random.f64()).sum::<f64>() - 6.0;
    (volts / step + noise_steps * noise).round() * step
}
