use super::{Complex, ComplexCurve, Family, PortImpedance, PrintedPart, ZERO, abs, real};
use crate::units::Unit;
use std::f64::consts::{FRAC_PI_2, TAU};

const LEAST_OHM: f64 = 1e-9;

#[derive(Clone, Debug, PartialEq)]
pub enum Impedance {
    Resistor(f64),
    Inductor(f64),
    Capacitor(f64),
    Series(Vec<Impedance>),
    Parallel(Vec<Impedance>),
    /// A part that is typed with its family, and a circuit that is typical of it.
    Part {
        printed: PrintedPart,
        circuit: Box<Impedance>,
    },
    /// `factor` applies a tolerance. Without phase, the curve's values are real magnitudes.
    Measured {
        curve: ComplexCurve,
        has_phase: bool,
        factor: Complex,
    },
    /// What is left of `whole` once `part`, which lies in parallel, is taken away.
    Remainder {
        whole: Box<Impedance>,
        part: Box<Impedance>,
    },
}

impl Impedance {
    pub const OPEN: Self = Self::Resistor(1e15);
    pub const SHORT: Self = Self::Resistor(LEAST_OHM);

    /// An inductor or a capacitor by its unit, or else a resistor.
    pub fn element(unit: Unit, value: f64) -> Self {
        match unit {
            Unit::Henry => Self::Inductor(value),
            Unit::Farad => Self::Capacitor(value),
            // A true zero would divide by zero in a parallel branch.
            _ => Self::Resistor(value.max(LEAST_OHM)),
        }
    }

    /// A missing phase is estimated from the magnitude's slope; `port_impedance_at` makes no such estimate.
    pub fn at(&self, hz: f64) -> Complex {
        match self {
            Self::Resistor(ohm) => real(*ohm),
            Self::Inductor(henry) => Complex::new(0.0, TAU * hz * henry),
            Self::Capacitor(farad) => Complex::new(0.0, -1.0 / (TAU * hz * farad)),
            Self::Series(parts) => parts.iter().fold(ZERO, |sum, part| sum + part.at(hz)),
            Self::Parallel(parts) => parts.iter().fold(ZERO, |sum, part| sum + part.at(hz).inv()).inv(),
            Self::Part { circuit, .. } => circuit.at(hz),
            Self::Measured { curve, has_phase: true, factor } => curve.at(hz) * factor,
            Self::Measured { curve, factor, .. } => curve.at(hz) * Complex::cis(phase_from_slope(curve, hz)) * factor,
            Self::Remainder { whole, part } => (whole.at(hz).inv() - part.at(hz).inv()).inv(),
        }
    }

    pub fn port_impedance_at(&self, hz: f64) -> PortImpedance {
        match self {
            Self::Measured { curve, has_phase: false, factor } => PortImpedance::Magnitude(abs(curve.at(hz) * factor)),
            _ => PortImpedance::Exact(self.at(hz)),
        }
    }

    /// A capacitor or inductor with no loss or parasitic at all.
    pub fn is_ideal(&self) -> bool {
        matches!(self, Self::Capacitor(_) | Self::Inductor(_))
    }

    /// The first capacitor or inductor, by `unit`, which is the part that was bought. A capacitor with a family has
    /// its printed value, and a bead has no inductance to buy it by.
    pub fn main_value(&self, unit: Unit) -> Option<f64> {
        match self {
            Self::Capacitor(farad) if unit == Unit::Farad && *farad > 0.0 => Some(*farad),
            Self::Inductor(henry) if unit == Unit::Henry && *henry > 0.0 => Some(*henry),
            Self::Part { printed, .. } if printed.family.unit() == unit => Some(printed.value),
            Self::Series(parts) | Self::Parallel(parts) => parts.iter().find_map(|part| part.main_value(unit)),
            _ => None,
        }
    }

    /// The first of its parts whose family passes the test.
    pub fn part_of_family(&self, is_wanted: fn(Family) -> bool) -> Option<PrintedPart> {
        match self {
            Self::Part { printed, .. } if is_wanted(printed.family) => Some(*printed),
            Self::Series(parts) | Self::Parallel(parts) => parts.iter().find_map(|part| part.part_of_family(is_wanted)),
            _ => None,
        }
    }

    pub fn scaled(self, scale: f64) -> Self {
        let each = |parts: Vec<Self>| parts.into_iter().map(|part| part.scaled(scale)).collect();
        match self {
            Self::Resistor(ohm) => Self::Resistor(ohm * scale),
            Self::Inductor(henry) => Self::Inductor(henry * scale),
            Self::Capacitor(farad) => Self::Capacitor(farad / scale),
            Self::Series(parts) => Self::Series(each(parts)),
            Self::Parallel(parts) => Self::Parallel(each(parts)),
            // It is no longer a part that could be bought.
            Self::Part { circuit, .. } => circuit.scaled(scale),
            Self::Measured { curve, has_phase, factor } => Self::Measured { curve, has_phase, factor: factor * scale },
            Self::Remainder { whole, part } => {
                Self::Remainder { whole: whole.scaled(scale).into(), part: part.scaled(scale).into() }
            }
        }
    }

    /// Scales every inductance, as saturation does. A measured curve or a bead is scaled as a whole.
    pub fn scale_inductance(&mut self, scale: f64) {
        match self {
            Self::Inductor(henry) => *henry *= scale,
            Self::Measured { factor, .. } => *factor *= scale,
            Self::Series(parts) | Self::Parallel(parts) => {
                parts.iter_mut().for_each(|part| part.scale_inductance(scale))
            }
            Self::Part { printed, circuit } if printed.family.is_bead() => {
                printed.value *= scale;
                **circuit = circuit.clone().scaled(scale);
            }
            Self::Resistor(_) | Self::Capacitor(_) | Self::Part { .. } | Self::Remainder { .. } => {}
        }
    }
}

/// Bode's rule for a passive one-port: 90° for each 20 dB a decade.
fn phase_from_slope(curve: &ComplexCurve, hz: f64) -> f64 {
    let span = super::Span::of(&curve.frequency_hz);
    let (low, high) = ((hz / 1.05).max(span.low_hz), (hz * 1.05).min(span.high_hz));
    let slope = (curve.at(high).re / curve.at(low).re).ln() / (high / low).ln();
    slope.clamp(-1.0, 1.0) * FRAC_PI_2
}
