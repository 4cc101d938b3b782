//! The parts that can be bought for a supply, with typical parasitics and sizes.
//!
//! The figures are engineering judgement, not any maker's. docs/design.md lists them.

use super::typical::{LEAST_LEAKAGE_SHARE, MOST_LEAKAGE_SHARE};
use crate::units::{E3, E6, E12, as_typed, preferred_values, two_digits};

/// Up to this DC voltage the parts are surface-mounted, and the capacitors ceramic.
pub const LOW_VOLTAGE_V: f64 = 100.0;
/// A Y capacitor of a standard value is sold as ±20 %.
pub const Y_TOLERANCE: f64 = 1.2;
const MAINS_RATINGS_V: [f64; 7] = [250.0, 275.0, 305.0, 350.0, 440.0, 530.0, 760.0];
const DC_RATINGS_V: [f64; 10] = [16.0, 25.0, 35.0, 50.0, 100.0, 160.0, 250.0, 450.0, 630.0, 1000.0];
/// A part is rated for this much more than it meets in normal use.
const DC_VOLTAGE_RESERVE: f64 = 1.5;
const CURRENT_RESERVE: f64 = 1.2;
/// Few coils are sold for less, and the resistance of thinner wire would do the filtering on paper only.
const LEAST_RATED_A: f64 = 0.47;
/// The pads and clearance of any part, so that fewer parts are preferred.
const MOUNTING_CM3: f64 = 0.03;
/// What a winding may dissipate, for each cm² of its volume's cross-section.
const WINDING_W_PER_CM2: f64 = 0.15;
/// For the tolerances of the capacitors and of the resistor.
const BLEEDER_RESERVE: f64 = 1.25;
/// A larger resistor is no surer a path than the dirt on a board.
const MOST_BLEEDER_OHM: f64 = 10e6;
/// A bead's ohms at 100 MHz, and the most current that such a bead is sold for.
const BEADS: [(f64, f64); 6] = [(30.0, 12.0), (60.0, 10.0), (120.0, 6.0), (220.0, 4.0), (600.0, 2.5), (1000.0, 1.5)];

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum StockKind {
    /// Across the lines.
    X,
    /// From each line to earth.
    Y,
    Inductor,
    Bead,
    Choke,
    /// A lossy capacitor across the lines.
    Damper,
}

impl StockKind {
    pub fn is_a_capacitor(self) -> bool {
        matches!(self, Self::X | Self::Y | Self::Damper)
    }
}

#[derive(Clone, Debug)]
pub struct StockPart {
    pub kind: StockKind,
    /// In farads, henries or, for a bead, ohms.
    pub value: f64,
    /// With its parasitics. For a choke, the CM impedance.
    pub expression: String,
    /// A choke's DM impedance.
    pub leakage: Option<String>,
    /// The expression spells out typical parasitics, where others name a family.
    pub has_typical_values: bool,
    /// It stands in the + line alone.
    pub is_in_one_line: bool,
    /// Of the whole stage.
    pub volume_cm3: f64,
}

/// The supply that parts are chosen for.
#[derive(Clone, Copy, Debug)]
pub struct Stock {
    pub is_on_dc: bool,
    /// The highest, RMS or DC.
    pub volts: f64,
    pub amperes: f64,
}

impl Stock {
    pub fn is_low_voltage(self) -> bool {
        self.is_on_dc && self.volts <= LOW_VOLTAGE_V
    }

    pub fn rated_v(self) -> f64 {
        let (ratings, needed_v) = match self.is_on_dc {
            true => (&DC_RATINGS_V[..], self.volts * DC_VOLTAGE_RESERVE),
            false => (&MAINS_RATINGS_V[..], self.volts),
        };
        ratings.iter().copied().find(|&rated_v| rated_v >= needed_v).unwrap_or(needed_v.ceil())
    }

    pub fn rated_a(self) -> f64 {
        let needed_a = (self.amperes * CURRENT_RESERVE).max(LEAST_RATED_A);
        preferred_values(E12, needed_a, needed_a * 10.0).first().copied().unwrap_or(needed_a)
    }

    /// Kind by kind, each in ascending order of size.
    pub fn parts(self) -> Vec<StockPart> {
        let mut parts = if self.is_low_voltage() { self.low_voltage_parts() } else { self.high_voltage_parts() };
        for part in &mut parts {
            part.volume_cm3 += MOUNTING_CM3;
        }
        parts
    }

    fn low_voltage_parts(self) -> Vec<StockPart> {
        // A ceramic's capacitance times its rating is limited by its largest usual case.
        let most_ceramic_f = (550e-6 / self.rated_v()).min(22e-6);
        let ceramic_cm3 = |farad: f64| 0.004 + 40.0 * farad * self.rated_v();
        let mut parts = Vec::new();
        for farad in preferred_values(E3, 100e-9, most_ceramic_f) {
            parts.push(of_family(StockKind::X, farad, "ceramic", ceramic_cm3(farad)));
        }
        for farad in preferred_values(E3, 1e-9, 100e-9) {
            // These must stand a surge to the chassis, and so are larger than their value suggests.
            parts.push(of_family(StockKind::Y, farad, "ceramic", MOUNTING_CM3 + 2.0 * ceramic_cm3(30.0 * farad)));
        }
        for henry in preferred_values(E6, 0.22e-6, self.most_henry(5e-3, 470e-6)) {
            parts.push(StockPart { is_in_one_line: true, ..self.inductor(henry) });
        }
        for (ohm, _) in BEADS.into_iter().filter(|&(_, most_a)| self.rated_a() <= most_a) {
            let bead = of_family(StockKind::Bead, ohm, "", 0.005 + 2e-6 * ohm * self.rated_a().powi(2));
            parts.push(StockPart { expression: format!("{ohm}R@100MHz"), is_in_one_line: true, ..bead });
        }
        for henry in preferred_values(E3, 4.7e-6, self.most_henry(0.1, 4.7e-3)) {
            parts.push(self.choke(henry, 1e-12 * (henry / 10e-6).cbrt(), 0.1));
        }
        for farad in preferred_values(E3, 10e-6, 10e-3) {
            parts.push(of_family(StockKind::Damper, farad, "electrolytic", 0.1 + 80.0 * farad * self.rated_v()));
        }
        parts
    }

    fn high_voltage_parts(self) -> Vec<StockPart> {
        // On mains a larger one would draw much reactive current, beside the load's.
        let most_x_f = (self.amperes * 0.5e-6).clamp(2.2e-6, 10e-6);
        let film_cm3 = |farad: f64| 0.5 + 5e6 * farad;
        let mut parts = Vec::new();
        for farad in preferred_values(E6, 47e-9, most_x_f) {
            parts.push(of_family(StockKind::X, farad, "film", film_cm3(farad)));
        }
        for farad in preferred_values(E6, 220e-12, 100e-9) {
            let expression = format!("{} + 200mohm + 8nH", as_typed(farad, "F"));
            let disc = of_family(StockKind::Y, farad, "", 2.0 * (0.15 + 0.1 * (farad / 1e-9).powf(0.7)));
            parts.push(StockPart { expression, has_typical_values: true, ..disc });
        }
        for henry in preferred_values(E3, 10e-6, self.most_henry(20e-3, 2.2e-3)) {
            let one = self.inductor(henry);
            // A power inductor for the mains needs insulation, which a small one is mostly made of.
            parts.push(StockPart { volume_cm3: 2.0 * (one.volume_cm3 + 0.5), ..one });
        }
        for henry in preferred_values(E6, 220e-6, self.most_henry(1.0, 47e-3)) {
            parts.push(self.choke(henry, 8e-12 * (henry / 1e-3).powf(0.25), 1.5));
        }
        for farad in preferred_values(E3, 470e-9, if self.is_on_dc { 100e-6 } else { most_x_f }) {
            for ohm in preferred_values(E3, 1.0, 47.0) {
                let film = of_family(StockKind::Damper, farad, "film", film_cm3(farad) + 0.5);
                parts.push(StockPart { expression: format!("{} + {ohm}ohm", film.expression), ..film });
            }
        }
        parts
    }

    /// The largest that is sold: by L·I², and at any current.
    fn most_henry(self, henry_amperes_squared: f64, at_any_current: f64) -> f64 {
        (henry_amperes_squared / self.rated_a().powi(2)).min(at_any_current)
    }

    fn inductor(self, henry: f64) -> StockPart {
        let volume_cm3 = 0.02 + 1.2 * (henry * self.rated_a().powi(2) / 1e-3).powf(0.85);
        let farad = (2e-12 * (henry / 1e-6).sqrt()).min(12e-12);
        let expression = winding(henry, self.winding_ohm(volume_cm3), farad, 2.0);
        StockPart { expression, has_typical_values: true, ..of_family(StockKind::Inductor, henry, "", volume_cm3) }
    }

    fn choke(self, henry: f64, farad: f64, smallest_cm3: f64) -> StockPart {
        let volume_cm3 = smallest_cm3 + 0.9 * (henry * self.rated_a().powi(2) / 1e-3).powf(0.6);
        let loop_ohm = self.winding_ohm(volume_cm3);
        let leakage_h = henry * (LEAST_LEAKAGE_SHARE * MOST_LEAKAGE_SHARE).sqrt();
        StockPart {
            expression: winding(henry, loop_ohm / 4.0, farad, 1.0),
            leakage: Some(winding(leakage_h, loop_ohm, farad / 2.0, 3.0)),
            has_typical_values: true,
            ..of_family(StockKind::Choke, henry, "", volume_cm3)
        }
    }

    fn winding_ohm(self, volume_cm3: f64) -> f64 {
        WINDING_W_PER_CM2 * volume_cm3.powf(2.0 / 3.0) / self.rated_a().powi(2)
    }
}

/// For a circuit that needs at most `needed_ohm`.
pub fn standard_bleeder_ohm(needed_ohm: f64) -> Option<f64> {
    let most_ohm = (needed_ohm / BLEEDER_RESERVE).min(MOST_BLEEDER_OHM);
    preferred_values(E12, most_ohm / 10.0, most_ohm).pop()
}

fn of_family(kind: StockKind, value: f64, family: &str, volume_cm3: f64) -> StockPart {
    let expression = format!("{} {family}", as_typed(value, "F"));
    StockPart { kind, value, expression, leakage: None, has_typical_values: false, is_in_one_line: false, volume_cm3 }
}

/// `quality` is the Q at self-resonance, which sets the core's loss.
fn winding(henry: f64, ohm: f64, farad: f64, quality: f64) -> String {
    let typed = |value: f64, unit: &str| as_typed(two_digits(value), unit);
    let core_ohm = quality * (henry / farad).sqrt();
    format!("({} + {}) || {} || {}", typed(henry, "H"), typed(ohm, "ohm"), typed(core_ohm, "ohm"), typed(farad, "F"))
}
