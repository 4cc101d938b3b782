//! The LISN, the limit, and what a stepped receiver reads.

use super::{Complex, Kind, Mode, jw, parallel, within};
use fastrand::Rng;
use serde_json::{Value, json};

#[derive(Clone, Copy, Debug)]
pub enum Port {
    Line,
    Neutral,
    Dm,
    Cm,
}

/// Each mode's voltage on the line.
pub struct Harmonic {
    pub hz: f64,
    pub dm: Complex,
    pub cm: Complex,
}

impl Harmonic {
    fn dbuv(&self, port: Port) -> f64 {
        let volts = match port {
            Port::Line => self.cm + self.dm,
            Port::Neutral => self.cm - self.dm,
            Port::Dm => self.dm,
            Port::Cm => self.cm,
        };
        20.0 * volts.norm().log10() + 120.0
    }
}

/// From and to in MHz, and the average limit at each end in dBµV.
type Band = [f64; 4];

const CISPR_32_B: &[Band] = &[[0.15, 0.5, 56.0, 46.0], [0.5, 5.0, 46.0, 46.0], [5.0, 30.0, 50.0, 50.0]];
const CISPR_25_CLASS_3: &[Band] = &[
    [0.15, 0.3, 70.0, 70.0],
    [0.53, 1.8, 50.0, 50.0],
    [5.9, 6.2, 45.0, 45.0],
    [26.0, 28.0, 36.0, 36.0],
    [30.0, 68.0, 36.0, 36.0],
    [68.0, 108.0, 30.0, 30.0],
];

fn bandwidth_hz(tuned_hz: f64) -> f64 {
    if tuned_hz < 30e6 { 9e3 } else { 120e3 }
}

/// A Gaussian filter, 6 dB down at half of its bandwidth.
fn skirt_db(tuned_hz: f64, hz: f64) -> f64 {
    -6.0 * (2.0 * (hz - tuned_hz) / bandwidth_hz(tuned_hz)).powi(2)
}

#[derive(Clone)]
pub struct Receiver {
    pub floor_dbuv: f64,
    /// Where its scans end.
    pub stop_hz: f64,
    /// 1 for scans that repeat to about ±1 dB, and 0 for flawless ones.
    pub error: f64,
    limit: (&'static str, &'static [Band]),
    lisn_henry: f64,
}

impl Receiver {
    pub fn new(kind: Kind, random: &mut Rng) -> Self {
        let (floor_dbuv, stop_hz, limit, lisn_henry) = match kind {
            Kind::DcDc => (3.0, 108e6, ("cispr25-3", CISPR_25_CLASS_3), 5e-6),
            _ => (16.0, 30e6, ("cispr32-b", CISPR_32_B), 50e-6),
        };
        Self { floor_dbuv: floor_dbuv + within(random, 6.0), stop_hz, error: 1.0, limit, lisn_henry }
    }

    pub fn setup(&self) -> Value {
        json!({ "limit": self.limit.0, "detector": "average" })
    }

    pub fn highest_limited_hz(&self) -> f64 {
        self.limit.1.iter().map(|band| band[1] * 1e6).fold(0.0, f64::max)
    }

    pub fn line_ohm(&self, hz: f64) -> Complex {
        parallel(50.0.into(), jw(hz) * self.lisn_henry)
    }

    pub fn load(&self, mode: Mode, hz: f64) -> Complex {
        self.line_ohm(hz) * if mode == Mode::Dm { 2.0 } else { 0.5 }
    }

    /// Of the higher line, with no floor and no error.
    pub fn margin_db(&self, harmonics: &[Harmonic]) -> f64 {
        let margin_db = |harmonic: &Harmonic, &[from_mhz, to_mhz, from_dbuv, to_dbuv]: &Band| {
            let tuned_hz = harmonic.hz.clamp(from_mhz * 1e6, to_mhz * 1e6);
            let along = (tuned_hz / 1e6 / from_mhz).ln() / (to_mhz / from_mhz).ln();
            let dbuv = harmonic.dbuv(Port::Line).max(harmonic.dbuv(Port::Neutral));
            from_dbuv + (to_dbuv - from_dbuv) * along - dbuv - skirt_db(tuned_hz, harmonic.hz)
        };
        let margins = harmonics.iter().flat_map(|harmonic| self.limit.1.iter().map(|band| margin_db(harmonic, band)));
        margins.fold(f64::INFINITY, f64::min)
    }

    /// Hertz and dBµV. The error is an offset, a ripple over frequency, and a little at each harmonic.
    pub fn scan(&self, harmonics: &[Harmonic], port: Port, random: &mut Rng) -> Vec<(f64, f64)> {
        let (offset_db, ripple_phase) = (within(random, 0.7), within(random, 3.0));
        let mut error_db = |hz: f64| offset_db + 0.4 * (2.0 * hz.ln() + ripple_phase).sin() + within(random, 0.4);
        let levels: Vec<f64> = harmonics.iter().map(|own| own.dbuv(port) + self.error * error_db(own.hz)).collect();
        let steps = std::iter::successors(Some(150e3), |&hz| Some(hz + if hz < 30e6 { 3e3 } else { 40e3 }));
        let reading = |tuned_hz: f64| {
            let above = harmonics.partition_point(|harmonic| harmonic.hz < tuned_hz);
            let nearest = above.saturating_sub(1)..(above + 1).min(harmonics.len());
            let heard = nearest.map(|index| levels[index] + skirt_db(tuned_hz, harmonics[index].hz));
            let floor_dbuv = self.floor_dbuv + 10.0 * (bandwidth_hz(tuned_hz) / 9e3).log10() + within(random, 1.5);
            let power: f64 = heard.chain([floor_dbuv]).map(|dbuv| 10f64.powf(dbuv / 10.0)).sum();
            (tuned_hz, 10.0 * power.log10())
        };
        steps.take_while(|&hz| hz < self.stop_hz).chain([self.stop_hz]).map(reading).collect()
    }
}
