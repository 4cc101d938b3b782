//! A converter as a switch node behind a DM path and a CM path.

use super::captured_drive::CapturedDrive;
use super::{BoostPfc, Bridge, Cycle, Inverter, Load, PfcNoise};
use crate::network::{Complex, Impedance, PerMode, abs, parallel};
use std::f64::consts::{PI, SQRT_2};

#[derive(Clone, Copy, Debug)]
pub enum Waveform {
    BoostPfc(BoostPfc),
    /// `duty` is measured at half height. `envelope` fills the nulls, which move when the duty does.
    Trapezoid {
        voltage_v: f64,
        duty: f64,
        edge_s: f64,
        envelope: bool,
    },
    Nameplate(Cycle),
    Inverter(Inverter),
}

impl Waveform {
    /// The peak value of the harmonic that drives each mode: the switch node's volts, or for the DM of a flyback or
    /// buck by nameplate its switch's amperes. Where it follows the mains, this is its highest.
    pub fn harmonic(&self, order: f64, switching_hz: f64) -> PerMode<f64> {
        let volts = match *self {
            Self::Nameplate(ref cycle) => return cycle.harmonic(order, switching_hz),
            Self::Inverter(ref inverter) => return inverter.harmonic(order),
            Self::BoostPfc(ref pfc) => pfc.harmonic_v(order, switching_hz),
            Self::Trapezoid { voltage_v, duty, edge_s, envelope } => {
                let sinc = |x: f64| if envelope { x.recip().min(1.0) } else { (x.sin() / x).abs() };
                2.0 * voltage_v * duty * sinc(PI * order * duty) * sinc(PI * order * switching_hz * edge_s)
            }
        };
        PerMode { dm: volts, cm: volts }
    }

    pub fn cycle(&self) -> Option<&Cycle> {
        if let Self::Nameplate(cycle) = self { Some(cycle) } else { None }
    }
}

/// A boost's inductor, with its output side behind it. D′ is the diode's duty, and R = V0²/P the load.
///
/// ```text
/// Z_boost = Z_Cb ∥ [Z_Lb + D′²·(Z_C ∥ R)]        (17)
/// ```
///
/// This is the bracket; `OperatingPoint::equivalent` puts Cb across it.
pub fn loaded_boost_inductor(
    inductor: Impedance,
    output_capacitor: Impedance,
    load_ohm: f64,
    diode_duty: f64,
) -> Impedance {
    let output_side = Impedance::Parallel(vec![output_capacitor, Impedance::Resistor(load_ohm)]);
    Impedance::Series(vec![inductor, output_side.scaled(diode_duty.powi(2))])
}

/// The capacitance to earth besides the heat sink's, from a measurement of the whole CM impedance.
///
/// ```text
/// 1/Z_CM0 = 1/Zs,CM − 1/Z_Cpar        (26)
/// ```
///
/// `None` where the total is the smaller capacitance of the two, which no parallel connection gives.
pub fn earth_from_total(total: Impedance, heatsink: Impedance) -> Option<Impedance> {
    // Low in the limits' range, where both are still capacitors; a measured curve may start at any of these.
    for hz in [150e3, 300e3, 1e6] {
        let total_siemens = total.at(hz).inv().im;
        let heatsink_siemens = heatsink.at(hz).inv().im;
        if (0.0..=heatsink_siemens).contains(&total_siemens) {
            return None;
        }
        if !total_siemens.is_nan() && !heatsink_siemens.is_nan() {
            break;
        }
    }
    Some(Impedance::Remainder { whole: total.into(), part: heatsink.into() })
}

#[derive(Clone, Debug)]
pub enum DmPath {
    /// The switch node's voltage drives an inductor, as in a boost.
    Inductor(Impedance),
    /// The switch draws pulses of current, as in a buck or flyback: this many amperes for each volt of the waveform.
    /// It is 1 where the waveform gives that current itself.
    Pulsed { siemens: f64 },
}

/// Thévenin's equivalent of one mode.
#[derive(Clone, Copy, Debug)]
pub struct Equivalent {
    /// The paper's Zs.
    pub impedance: Complex,
    /// Open-circuit volts for each volt at the switch node.
    pub gain: Complex,
}

impl Equivalent {
    fn of_divider(series: Complex, shunt: Complex) -> Self {
        Self { impedance: parallel(series, shunt), gain: shunt / (series + shunt) }
    }
}

/// A converter at one input voltage and load.
#[derive(Clone, Debug)]
pub struct OperatingPoint {
    pub name: String,
    pub waveform: Waveform,
    /// What drives a mode in place of the waveform.
    pub captured: PerMode<Option<CapturedDrive>>,
    /// DM gets out only while this conducts.
    pub bridge: Option<Bridge>,
    pub power_w: Option<f64>,
    pub path: DmPath,
    /// Cb, across the input.
    pub capacitor: Impedance,
    /// Cpar, from the switch node to earth. Of an inverter, from that side of its legs which is away from the mains.
    pub heatsink: Impedance,
    /// C_CM0, all other capacitance to earth.
    pub earth: Impedance,
    /// Between all of these and the terminals: an inverter's line inductors, as each mode sees them.
    pub in_lines: PerMode<Option<Impedance>>,
}

impl OperatingPoint {
    /// With V the RMS voltage of the switch node's harmonic:
    ///
    /// ```text
    /// Vs,DM = V · Z_Cb / (Z_Lb + Z_Cb)          Zs,DM = Z_Lb ∥ Z_Cb         (6)
    /// Vs,CM = V · Z_CM0 / (Z_Cpar + Z_CM0)      Zs,CM = Z_Cpar ∥ Z_CM0      (7)
    /// ```
    pub fn equivalent(&self, hz: f64) -> PerMode<Equivalent> {
        let capacitor = self.capacitor.at(hz);
        let behind_lines = PerMode {
            dm: match &self.path {
                DmPath::Inductor(inductor) => Equivalent::of_divider(inductor.at(hz), capacitor),
                DmPath::Pulsed { siemens } => Equivalent { impedance: capacitor, gain: capacitor * siemens },
            },
            cm: Equivalent::of_divider(self.heatsink.at(hz), self.earth.at(hz)),
        };
        PerMode::new(|mode| match &self.in_lines[mode] {
            Some(lines) => Equivalent { impedance: behind_lines[mode].impedance + lines.at(hz), ..behind_lines[mode] },
            None => behind_lines[mode],
        })
    }

    /// As `Waveform::harmonic`, but of its capture where a mode has one.
    pub(super) fn harmonic(&self, order: f64, switching_hz: f64) -> PerMode<f64> {
        let modelled = self.waveform.harmonic(order, switching_hz);
        PerMode::new(|mode| self.captured[mode].as_ref().map_or(modelled[mode], |drive| drive.harmonic(order)))
    }

    /// RMS volts on one LISN line with no filter, when they are highest.
    pub fn unfiltered_v(&self, order: f64, switching_hz: f64, load: Load) -> PerMode<f64> {
        let peak = self.harmonic(order, switching_hz);
        let gain = self.line_gain(order * switching_hz, load);
        PerMode::new(|mode| peak[mode] / SQRT_2 * gain[mode])
    }

    /// Volts on one LISN line with no filter, for each unit of the waveform.
    pub(super) fn line_gain(&self, hz: f64, load: Load) -> PerMode<f64> {
        let equivalent = self.equivalent(hz);
        let on_line = load.bare_line_v(PerMode::new(|mode| equivalent[mode].impedance));
        PerMode::new(|mode| abs(equivalent[mode].gain * on_line[mode]))
    }

    /// Of the mains that its noise follows; `None` where the level is steady.
    pub(super) fn mains_hz(&self) -> Option<f64> {
        match &self.waveform {
            Waveform::BoostPfc(pfc) => (pfc.noise != PfcNoise::Paper).then_some(pfc.mains_hz),
            Waveform::Inverter(inverter) => Some(inverter.mains_hz),
            _ => self.bridge.map(|bridge| bridge.mains_hz),
        }
    }

    pub(super) fn is_steady(&self) -> bool {
        self.mains_hz().is_none()
    }

    pub fn inverter(&self) -> Option<&Inverter> {
        if let Waveform::Inverter(inverter) = &self.waveform { Some(inverter) } else { None }
    }

    /// Of a boost PFC in critical conduction.
    pub fn critical(&self) -> Option<&BoostPfc> {
        match &self.waveform {
            Waveform::BoostPfc(pfc) if pfc.noise == PfcNoise::Critical => Some(pfc),
            _ => None,
        }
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
            assert!((wave(false).harmonic(order, 2e5).cm - 2.0 * integral.norm()).abs() < 1e-6, "harmonic {order}");
            assert!(wave(true).harmonic(order, 2e5).cm >= 2.0 * integral.norm());
        }
    }
}
