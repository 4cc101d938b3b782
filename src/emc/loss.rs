//! What a filter does to one mode at one frequency. Losses are voltage ratios. They are samples of curves over
//! frequency, so NaN is a gap in the curve.

use super::Load;
use crate::network::{Interval, PerMode, PerWire, PortImpedance};

/// What stands either side of the filter.
#[derive(Clone, Copy, Debug)]
pub struct Terminations {
    pub source: PerMode<PortImpedance>,
    pub load: Load,
}

#[derive(Clone, Copy, Debug)]
pub struct Loss {
    pub estimate: f64,
    /// Where the true loss must lie.
    pub band: Interval,
    pub at_50_ohm: f64,
    /// The level on each wire over the mode's own level; 1 unless the filter converts modes.
    pub on_wires: PerWire<f64>,
    /// The same for the band, which allows for the most conversion that an unknown source could cause.
    pub band_on_wires: PerWire<f64>,
    /// The part of the band's spread that the mains-side impedance would remove.
    pub output_spread: f64,
    pub input_impedance: PortImpedance,
}

impl Loss {
    pub const GAP: Self = Self {
        estimate: f64::NAN,
        band: Interval::exactly(f64::NAN),
        at_50_ohm: f64::NAN,
        on_wires: PerWire::both(1.0),
        band_on_wires: PerWire::both(1.0),
        output_spread: 1.0,
        input_impedance: PortImpedance::Unknown,
    };
}

/// The loss with everything that the plots show beside it.
#[derive(Clone, Copy, Debug)]
pub struct LossDetails {
    pub loss: Loss,
    /// IL_0/Zo.
    pub attenuation: f64,
    /// The least loss with any passive converter.
    pub worst: f64,
    /// CISPR 17's two "approximate worst cases", from 0.1 Ω into 100 Ω and the reverse.
    pub from_0r1_into_100: f64,
    pub from_100_into_0r1: f64,
    /// What (34–39) would have made of a network that is known exactly.
    pub paper: f64,
}

impl LossDetails {
    /// With a gap in every other curve.
    pub const fn of(loss: Loss) -> Self {
        let gap = f64::NAN;
        Self { loss, attenuation: gap, worst: gap, from_0r1_into_100: gap, from_100_into_0r1: gap, paper: gap }
    }
}
