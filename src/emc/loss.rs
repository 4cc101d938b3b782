//! What a filter does to one mode at one frequency. Losses are voltage ratios; NaN is no value.

use crate::network::{Complex, Interval, PerMode, PortImpedance, REFERENCE_OHM, abs};

/// What stands either side of the filter.
#[derive(Clone, Copy, Debug)]
pub struct Terminations {
    pub source: PerMode<PortImpedance>,
    pub load: PerMode<Complex>,
}

#[derive(Clone, Copy, Debug)]
pub struct Loss {
    /// NaN where nothing supports a central value.
    pub estimate: f64,
    /// Where the true loss must lie. NaN where an input does not reach this frequency.
    pub band: Interval,
    pub at_50_ohm: f64,
    /// The level on [line, neutral] over the mode's own level; 1 unless the filter converts modes.
    pub on_lines: [f64; 2],
    /// The part of the band's spread that the mains-side impedance would remove.
    pub output_spread: f64,
    pub input_impedance: PortImpedance,
}

impl Loss {
    pub const NONE: Self = Self {
        estimate: f64::NAN,
        band: Interval::exactly(f64::NAN),
        at_50_ohm: f64::NAN,
        on_lines: [1.0; 2],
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
    /// CISPR 17's 0.1 Ω/100 Ω and 100 Ω/0.1 Ω curves.
    pub cispr17: [f64; 2],
    /// What (34–39) would have made of a network that is known exactly.
    pub paper: f64,
}

impl LossDetails {
    pub const NONE: Self =
        Self { loss: Loss::NONE, attenuation: f64::NAN, worst: f64::NAN, cispr17: [f64::NAN; 2], paper: f64::NAN };
}

/// IL_0/Zo ÷ IL50 (37, 39).
pub(super) fn filter_multiplier(input: Complex, c: f64) -> f64 {
    2.0 / c * abs(input / (input + REFERENCE_OHM))
}

/// IL ÷ IL_0/Zo (36, 38).
pub(super) fn interface_multiplier(source: Complex, input: Complex, load: Complex) -> f64 {
    abs(load / (load + source) * (source + input) / input)
}
