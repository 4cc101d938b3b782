//! A converter as a switch node behind a DM path and a CM path.

use crate::network::{Complex, Impedance, PerMode, abs, parallel};
use std::f64::consts::{PI, SQRT_2};

#[derive(Clone, Copy, Debug)]
pub enum Waveform {
    BoostPfc {
        mains_peak_v: f64,
        output_v: f64,
    },
    /// `duty` is measured at half height. `envelope` fills the nulls, which move when the duty does.
    Trapezoid {
        voltage_v: f64,
        duty: f64,
        edge_s: f64,
        envelope: bool,
    },
}

impl Waveform {
    /// The peak voltage of a harmonic.
    pub fn harmonic_v(self, order: f64, switching_hz: f64) -> f64 {
        match self {
            // (5): an envelope that lumps each harmonic's mains-cycle sidebands together.
            Self::BoostPfc { mains_peak_v, output_v } => {
                (4.0 / PI * mains_peak_v * output_v - mains_peak_v * mains_peak_v).sqrt() / order
            }
            Self::Trapezoid { voltage_v, duty, edge_s, envelope } => {
                let sinc = |x: f64| if envelope { x.recip().min(1.0) } else { (x.sin() / x).abs() };
                2.0 * voltage_v * duty * sinc(PI * order * duty) * sinc(PI * order * switching_hz * edge_s)
            }
        }
    }
}

#[derive(Clone, Debug)]
pub enum DmPath {
    /// The switch node's voltage drives an inductor, as in a boost.
    Inductor(Impedance),
    /// The switch draws pulses of current, as in a buck or flyback: this many amperes for each volt of the waveform.
    Pulsed { siemens: f64 },
}

#[derive(Clone, Debug)]
pub struct OperatingPoint {
    pub name: String,
    pub waveform: Waveform,
    /// An operating point's own.
    pub power_w: Option<f64>,
    pub path: DmPath,
    /// Cb, across the input.
    pub capacitor: Impedance,
    /// Cpar, from the switch node to earth.
    pub heatsink: Impedance,
    /// C_CM0, all other capacitance to earth.
    pub earth: Impedance,
}

impl OperatingPoint {
    /// Thévenin's equivalent (6, 7): the impedance, and the open-circuit volts for each volt at the switch node.
    pub fn equivalent(&self, hz: f64) -> PerMode<(Complex, Complex)> {
        let divider = |series: Complex, shunt: Complex| (parallel(series, shunt), shunt / (series + shunt));
        let capacitor = self.capacitor.at(hz);
        PerMode {
            dm: match &self.path {
                DmPath::Inductor(inductor) => divider(inductor.at(hz), capacitor),
                DmPath::Pulsed { siemens } => (capacitor, capacitor * siemens),
            },
            cm: divider(self.heatsink.at(hz), self.earth.at(hz)),
        }
    }

    /// RMS volts on one LISN line with no filter (29, 30). The harmonic drives the whole DM loop,
    /// and V_DM is half of the loop's voltage (3); (6) put into (29) as printed gives 6 dB too much.
    pub fn unfiltered_v(&self, order: f64, switching_hz: f64, load: PerMode<Complex>) -> PerMode<f64> {
        let rms = self.waveform.harmonic_v(order, switching_hz) / SQRT_2;
        let equivalent = self.equivalent(order * switching_hz);
        PerMode::new(|mode| {
            let (impedance, divider) = equivalent[mode];
            rms * abs(divider * load[mode] / (load[mode] + impedance)) * mode.pick(0.5, 1.0)
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn trapezoid_harmonics_match_the_fourier_integral() {
        let (volts, duty, edge) = (48.0, 0.3, 0.04);
        let shape = |t: f64| volts * (t / edge).min((duty + edge - t) / edge).clamp(0.0, 1.0);
        for order in [1.0, 2.0, 3.0, 7.0, 10.0, 31.0] {
            let times = (0..100_000).map(|step| (f64::from(step) + 0.5) / 1e5);
            let integral: Complex = times.map(|t| Complex::cis(-2.0 * PI * order * t) * shape(t) / 1e5).sum();
            let wave = |envelope| Waveform::Trapezoid { voltage_v: volts, duty, edge_s: edge / 2e5, envelope };
            assert!((wave(false).harmonic_v(order, 2e5) - 2.0 * integral.norm()).abs() < 1e-6, "harmonic {order}");
            assert!(wave(true).harmonic_v(order, 2e5) >= 2.0 * integral.norm());
        }
    }
}
