//! The parts that can be bought for a supply, with typical parasitics and sizes.
//!
//! The figures are engineering judgement, not any maker's. docs/design.md lists them.

mod three_phase;

use super::Wiring;
use super::typical::{LEAST_LEAKAGE_SHARE, MOST_LEAKAGE_SHARE};
use crate::network::Mode;
use crate::units::{E3, E6, E12, as_typed, preferred_values, two_digits};

/// Up to this DC voltage the parts are surface-mounted, and the capacitors ceramic.
pub const LOW_VOLTAGE_V: f64 = 100.0;
/// A Y capacitor of a standard value is sold as ±20 %.
pub const Y_TOLERANCE: f64 = 1.2;
const MAINS_RATINGS_V: [f64; 7] = [250.0, 275.0, 305.0, 350.0, 440.0, 530.0, 760.0];
const DC_RATINGS_V: [f64; 10] = [16.0, 25.0, 35.0, 50.0, 100.0, 160.0, 250.0, 450.0, 630.0, 1000.0];
/// A part is rated for this much more than it meets in normal use.
const DC_VOLTAGE_RESERVE: f64 = 1.5;
/// Three-phase mains may be about a tenth high, and the usual ratings are made for that: 440 V for 400 V.
const THREE_PHASE_VOLTAGE_RESERVE: f64 = 1.09;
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
    /// Across the lines; in delta, where there are three.
    X,
    /// From each line to earth.
    Y,
    Inductor,
    Bead,
    Choke,
    /// A lossy capacitor across the lines; in star, where there are three.
    Damper,
    /// From each of three lines to a point that floats.
    Star,
    /// The same, with a capacitor from that point to earth.
    EarthedStar,
}

impl StockKind {
    pub fn is_a_capacitor(self) -> bool {
        !matches!(self, Self::Inductor | Self::Bead | Self::Choke)
    }
}

#[derive(Clone, Debug)]
pub struct StockPart {
    pub kind: StockKind,
    /// In farads, henries or, for a bead, ohms. Of an earthed star, the capacitor to earth.
    pub value: f64,
    /// With its parasitics. For a choke, the CM impedance.
    pub expression: String,
    /// A choke's DM impedance.
    pub leakage: Option<String>,
    /// From a star's point.
    pub to_earth: Option<String>,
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
    pub wiring: Wiring,
    /// The highest, RMS or DC: between two lines, and in one.
    pub volts: f64,
    pub amperes: f64,
}

impl Stock {
    pub fn is_on_dc(self) -> bool {
        self.wiring == Wiring::Dc
    }

    pub fn is_low_voltage(self) -> bool {
        self.is_on_dc() && self.volts <= LOW_VOLTAGE_V
    }

    /// For a part between two lines.
    pub fn rated_v(self) -> f64 {
        let reserve = match self.wiring {
            Wiring::SinglePhase => 1.0,
            Wiring::ThreePhase => THREE_PHASE_VOLTAGE_RESERVE,
            Wiring::Dc => DC_VOLTAGE_RESERVE,
        };
        self.standard_rating_v(self.volts * reserve)
    }

    /// For a part of a star.
    pub fn rated_phase_v(self) -> f64 {
        Self { volts: self.wiring.conductors().phase_v(self.volts), ..self }.rated_v()
    }

    pub fn standard_rating_v(self, needed_v: f64) -> f64 {
        let ratings = if self.is_on_dc() { &DC_RATINGS_V[..] } else { &MAINS_RATINGS_V[..] };
        ratings.iter().copied().find(|&rated_v| rated_v >= needed_v).unwrap_or(needed_v.ceil())
    }

    pub fn rated_a(self) -> f64 {
        let needed_a = (self.amperes * CURRENT_RESERVE).max(LEAST_RATED_A);
        preferred_values(E12, needed_a, needed_a * 10.0).first().copied().unwrap_or(needed_a)
    }

    /// Kind by kind, each in ascending order of size.
    pub fn parts(self) -> Vec<StockPart> {
        let mut parts = match self.wiring {
            Wiring::ThreePhase => self.three_phase_parts(),
            _ if self.is_low_voltage() => self.low_voltage_parts(),
            _ => self.high_voltage_parts(),
        };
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
        let mut parts = Vec::new();
        for farad in preferred_values(E6, 47e-9, most_x_f) {
            parts.push(of_family(StockKind::X, farad, "film", film_cm3(farad)));
        }
        for farad in preferred_values(E6, 220e-12, 100e-9) {
            parts.push(self.y_capacitors(farad));
        }
        for henry in preferred_values(E3, 10e-6, self.most_henry(20e-3, 2.2e-3)) {
            parts.push(self.mains_inductors(henry));
        }
        for henry in preferred_values(E6, 220e-6, self.most_henry(1.0, 47e-3)) {
            parts.push(self.choke(henry, 8e-12 * (henry / 1e-3).powf(0.25), 1.5));
        }
        for farad in preferred_values(E3, 470e-9, if self.is_on_dc() { 100e-6 } else { most_x_f }) {
            for ohm in preferred_values(E3, 1.0, 47.0) {
                let film = of_family(StockKind::Damper, farad, "film", film_cm3(farad) + 0.5);
                parts.push(StockPart { expression: format!("{} + {ohm}ohm", film.expression), ..film });
            }
        }
        parts
    }

    fn line_count(self) -> f64 {
        self.wiring.conductors().count() as f64
    }

    fn y_capacitors(self, farad: f64) -> StockPart {
        let expression = format!("{} + 200mohm + 8nH", as_typed(farad, "F"));
        let discs = of_family(StockKind::Y, farad, "", self.line_count() * class_y_cm3(farad));
        StockPart { expression, has_typical_values: true, ..discs }
    }

    fn mains_inductors(self, henry: f64) -> StockPart {
        let one = self.inductor(henry);
        // A power inductor for the mains needs insulation, which a small one is mostly made of.
        StockPart { volume_cm3: self.line_count() * (one.volume_cm3 + 0.5), ..one }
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
        let volume_cm3 = smallest_cm3 + 0.45 * self.line_count() * (henry * self.rated_a().powi(2) / 1e-3).powf(0.6);
        let each_ohm = self.winding_ohm(volume_cm3) / self.line_count();
        let wire_ohm = |mode: Mode| each_ohm * self.wiring.conductors().per_line_ohm(mode);
        let leakage_h = henry * (LEAST_LEAKAGE_SHARE * MOST_LEAKAGE_SHARE).sqrt();
        StockPart {
            expression: winding(henry, wire_ohm(Mode::Cm), farad, 1.0),
            leakage: Some(winding(leakage_h, wire_ohm(Mode::Dm), farad / 2.0, 3.0)),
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

/// Of class X2, for about 275 V.
fn film_cm3(farad: f64) -> f64 {
    0.5 + 5e6 * farad
}

fn class_y_cm3(farad: f64) -> f64 {
    0.15 + 0.1 * (farad / 1e-9).powf(0.7)
}

fn of_family(kind: StockKind, value: f64, family: &str, volume_cm3: f64) -> StockPart {
    let expression = format!("{} {family}", as_typed(value, "F"));
    StockPart {
        kind,
        value,
        expression,
        leakage: None,
        to_earth: None,
        has_typical_values: false,
        is_in_one_line: false,
        volume_cm3,
    }
}

/// `quality` is the Q at self-resonance, which sets the core's loss.
fn winding(henry: f64, ohm: f64, farad: f64, quality: f64) -> String {
    let typed = |value: f64, unit: &str| as_typed(two_digits(value), unit);
    let core_ohm = quality * (henry / farad).sqrt();
    format!("({} + {}) || {} || {}", typed(henry, "H"), typed(ohm, "ohm"), typed(core_ohm, "ohm"), typed(farad, "F"))
}
