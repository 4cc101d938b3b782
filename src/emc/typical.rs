//! Typical values of a filter's parts, for a user who does not know their own yet.

/// A film capacitor's series resistance.
pub const CAPACITOR_SERIES_OHM: f64 = 30e-3;
/// About 1 nH for each millimetre between a capacitor's leads.
pub const CAPACITOR_SERIES_HENRY: f64 = 10e-9;

/// The resistance of an inductor's wire.
pub const INDUCTOR_SERIES_OHM: f64 = 0.1;
/// The core's loss, which caps the impedance at self-resonance.
pub const INDUCTOR_PARALLEL_OHM: f64 = 10e3;
/// The capacitance between an inductor's turns.
pub const INDUCTOR_PARALLEL_FARAD: f64 = 10e-12;

/// A common-mode choke's leakage round the loop, over its CM inductance. The ends are engineering judgement.
pub const LEAST_LEAKAGE_SHARE: f64 = 0.003;
pub const MOST_LEAKAGE_SHARE: f64 = 0.015;

/// What a new stage starts with on mains, as impedance expressions.
pub const X_CAPACITOR: &str = "220nF";
pub const Y_CAPACITOR: &str = "4.7nF";
pub const SERIES_INDUCTOR: &str = "47uH";
pub const CHOKE_CM: &str = "5mH";

/// The same on three phases, for a drive of a few kilowatts.
pub const STAR_CAPACITOR: &str = "2.2uF";
pub const STAR_TO_EARTH: &str = "470nF";
pub const DELTA_CAPACITOR: &str = "680nF";
pub const THREE_PHASE_Y: &str = "22nF";
pub const THREE_PHASE_CHOKE_CM: &str = "1.5mH";

/// A resistor in series with a part of the damped one's kind, the two across the damped part.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct DampingBranch {
    /// The branch's capacitance or inductance over the damped part's.
    pub ratio: f64,
    /// Only a starting value: the best is near √(L/C) of a resonance that the part alone does not tell.
    pub ohm: f64,
}

/// The capacitor is the larger, so that the resistor governs the branch at the resonance.
pub const CAPACITOR_DAMPING: DampingBranch = DampingBranch { ratio: 4.0, ohm: 5.0 };
/// An equal inductor costs 6 dB of loss at high frequencies, and a smaller one would cost more.
pub const INDUCTOR_DAMPING: DampingBranch = DampingBranch { ratio: 1.0, ohm: 20.0 };
/// A ceramic this large belongs to a DC filter, which is damped by an electrolytic's own resistance.
pub const DAMPED_BY_ELECTROLYTIC_FROM_F: f64 = 1e-6;
/// Ten times a standard value is a standard value, and has a resistance near √(L/C) of a usual DC filter.
pub const ELECTROLYTIC_DAMPING_RATIO: f64 = 10.0;

/// What a new stage starts with on a DC supply of low voltage.
pub const DC_CERAMIC: &str = "10uF ceramic";
pub const DC_ELECTROLYTIC: &str = "100uF electrolytic";
pub const DC_TO_CHASSIS: &str = "10nF ceramic";
pub const DC_INDUCTOR: &str = "4.7uH";
pub const DC_BEAD: &str = "600R@100MHz";
pub const DC_CHOKE_CM: &str = "100uH";
