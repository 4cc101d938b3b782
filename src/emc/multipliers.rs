//! The paper's estimate: the two multipliers that turn a 50 Ω insertion loss into the real one.
//!
//! Zs is the converter's impedance, Zin the filter's input impedance, and Zo the LISN's, all of one mode.
//! IL_0/Zo is one name, the paper's for the voltage attenuation from a source of 0 Ω into Zo.

use crate::network::{Complex, REFERENCE_OHM, abs};

/// The filter's last element before the mains.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum MainsSide {
    Capacitor,
    Inductor,
    Factor(f64),
}

impl MainsSide {
    /// The factor between the filter's output voltages on the LISN and on 50 Ω.
    ///
    /// ```text
    /// V(Zo) ≈ c · V(50 Ω)        c = 1 behind a capacitor, |Zo|/50 Ω behind an inductor        (22) for DM, (28) for CM
    /// ```
    ///
    /// With the paper's Zo of 100 Ω and 25 Ω, the inductor's c is its 2 and ½.
    pub fn c(self, load: Complex) -> f64 {
        match self {
            Self::Capacitor => 1.0,
            Self::Inductor => abs(load) / REFERENCE_OHM,
            Self::Factor(c) => c,
        }
    }
}

/// From the 50 Ω loss to the voltage attenuation into the LISN.
///
/// ```text
/// IL_0/Zo ÷ IL50 ≈ (2/c) · |Zin / (50 Ω + Zin)|        (37) for DM, (39) for CM
/// ```
pub(super) fn filter_multiplier(input: Complex, c: f64) -> f64 {
    2.0 / c * abs(input / (input + REFERENCE_OHM))
}

/// From the voltage attenuation to the real loss.
///
/// ```text
/// IL ÷ IL_0/Zo = |Zo / (Zo + Zs) · (Zs + Zin) / Zin|        (36) for DM, (38) for CM
/// ```
pub fn interface_multiplier(source: Complex, input: Complex, load: Complex) -> f64 {
    abs(load / (load + source) * (source + input) / input)
}

/// The real loss, from the voltage attenuation IL_0/Zo.
///
/// ```text
/// IL = IL_0/Zo · (IL ÷ IL_0/Zo)                        (32) for DM, (33) for CM
/// IL = IL50 · (IL_0/Zo ÷ IL50) · (IL ÷ IL_0/Zo)        (34) for DM, (35) for CM
/// ```
pub(super) fn estimated_loss(attenuation: f64, source: Complex, input: Complex, load: Complex) -> f64 {
    attenuation * interface_multiplier(source, input, load)
}
