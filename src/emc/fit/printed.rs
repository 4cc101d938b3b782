//! A stage as a datasheet prints it, and the real stages that it may be.

use crate::emc::parasitics::make_real;
use crate::emc::usual_filters::{LEAKAGE_SHARE, STAR_EARTH_F, UsualPart};
use crate::emc::{Lack, Pair, Parasitic, PartUse, Stage, Star, TypicalRange, fingerprint};
use crate::network::Impedance::{self, Capacitor, Inductor, Parallel, Resistor, Series};
use crate::network::{Conductors, PerMode};
use std::f64::consts::TAU;

/// Where a core's permeability starts to fall: lowest for nanocrystalline tape, highest for ferrite.
const CORE_CORNER_HZ: TypicalRange = TypicalRange::new(30e3, 3e6);
/// Each section's inductance over the one before. Ferrite has next to one section; tape falls slowly, over decades.
const CORE_TAIL: TypicalRange = TypicalRange::new(0.01, 0.5);
const CORE_SECTIONS: i32 = 4;
/// Between the corners of neighbouring sections. Four of them then reach from a tape's corner to 10 MHz.
const CORE_CORNER_STEP: f64 = 6.0;
/// Of both windings in series.
const WIRE_OHM: TypicalRange = TypicalRange::new(0.01, 1.0);
/// A datasheet seldom names the family. An X capacitor this large is as likely a DC filter's ceramic as a film.
const CERAMIC_FROM_F: f64 = 1e-6;
/// At a network analyser's small signal, and with age, a ceramic has less than its printed value.
const UNBIASED_CERAMIC_FACTOR: TypicalRange = TypicalRange::new(0.6, 1.1);
/// A typed range wider than this is no printed value with its tolerance: a choke's is at most −30 to +50 %.
const WIDEST_TOLERANCE: f64 = 2.2;

/// How far outside its range the curves may pull a value.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Freedom {
    /// Little, or a wrong printed value would be stretched until it fitted.
    MainValue,
    /// Far, as for a parasitic. But from this score on it is more likely making up for a wrong printed value.
    Telltale(f64),
    /// Far: wiring and other families of parts lie well outside the typical ranges.
    Parasitic,
}

/// Beyond 0.1 % or 4 % of the choke, the leakage stands in for an X capacitor.
const LEAKAGE_FREEDOM: Freedom = Freedom::Telltale(4.0);
/// Beyond 1.4 pF or 90 pF, the winding's capacitance stands in for a Y capacitor.
const WINDING_FREEDOM: Freedom = Freedom::Telltale(2.8);

/// Gives the next of a stage's unknown values.
pub(super) type Choose<'a> = &'a mut dyn FnMut(TypicalRange, Freedom) -> f64;

#[derive(Clone, Debug)]
pub struct PrintedStage {
    /// Never a measured four-port.
    pub stage: Stage,
    /// The main value over the one in `stage`, where a range is typed or the value is not printed.
    pub factor: Option<TypicalRange>,
    /// A choke's DM impedance in `stage` is then its printed CM inductance, of which the leakage is a share.
    pub lacks_leakage: bool,
    /// As `factor`, for the part from a star's point to earth.
    pub earth_factor: Option<TypicalRange>,
}

impl PrintedStage {
    pub fn without_value(part: UsualPart, conductors: Conductors) -> Self {
        // Wide enough for the filters of DC supplies, with their larger capacitors and smaller chokes.
        let range = match part {
            UsualPart::X => TypicalRange::new(33e-9, 10e-6),
            UsualPart::Y if conductors == Conductors::Two => TypicalRange::new(0.33e-9, 47e-9),
            UsualPart::Choke => TypicalRange::new(50e-6, 30e-3),
            _ => part.range(conductors),
        };
        let stage = part.ideal(range.middle(), |_| 1.0);
        let (factor, lacks_leakage) = (Some(over_its_middle(range)), part == UsualPart::Choke);
        let printed = Self { stage, factor, lacks_leakage, earth_factor: None };
        if part == UsualPart::EarthedStar { printed.without_earth_value() } else { printed }
    }

    /// Of a star whose point goes to earth through a capacitor that is not printed.
    pub fn without_earth_value(mut self) -> Self {
        if let Stage::Star(star) = &mut self.stage {
            star.earth = Some(Capacitor(STAR_EARTH_F.middle()));
            self.earth_factor = Some(over_its_middle(STAR_EARTH_F));
        }
        self
    }

    pub fn has_value(&self) -> bool {
        self.factor.iter().chain(&self.earth_factor).all(|factor| factor.high <= WIDEST_TOLERANCE * factor.low)
    }

    pub fn fingerprint(&self) -> u64 {
        let ends = |factor: Option<TypicalRange>| factor.map(|factor| [factor.low, factor.high].map(f64::to_bits));
        fingerprint((self.stage.fingerprint(), ends(self.factor), self.lacks_leakage, ends(self.earth_factor)))
    }

    /// It asks for the same number of values each time. Whatever is typed beyond the main value stays as it is.
    pub(super) fn real(&self, conductors: Conductors, choose: Choose) -> Stage {
        let factor = self.factor.map_or(1.0, |range| choose(range, Freedom::MainValue));
        let pair = |pair: &Pair, part_use: PartUse, choose: Choose| Pair {
            line: real_part(&pair.line, factor, part_use, choose),
            neutral: pair.neutral.as_ref().map(|part| real_part(part, factor, part_use, choose)),
        };
        match &self.stage {
            Stage::X(part) => Stage::X(real_part(part, factor, PartUse::across(conductors), choose)),
            Stage::Y(parts) => Stage::Y(pair(parts, PartUse::ToEarth, choose)),
            Stage::Series(parts) => Stage::Series(pair(parts, PartUse::Inductor, choose)),
            Stage::Choke(choke) => {
                let cm = match choke.cm {
                    Inductor(henry) => falling_core(henry * factor, choose),
                    _ => real_part(&choke.cm, factor, PartUse::ChokeCore, choose),
                };
                let dm = match choke.dm {
                    Inductor(cm_henry) if self.lacks_leakage => leakage(cm_henry * factor, choose),
                    _ => real_part(&choke.dm, 1.0, PartUse::Inductor, choose),
                };
                Stage::Choke(PerMode { dm, cm })
            }
            Stage::Measured(_) => self.stage.clone(),
            Stage::Star(star) => {
                let earth_factor = self.earth_factor.map_or(1.0, |range| choose(range, Freedom::MainValue));
                let x = real_part(&star.x, factor, PartUse::BetweenPhases, choose);
                let earth = star.earth.as_ref().map(|part| real_part(part, earth_factor, PartUse::ToEarth, choose));
                Stage::Star(Star { x, earth })
            }
        }
    }
}

fn over_its_middle(range: TypicalRange) -> TypicalRange {
    range.scaled(range.middle().recip())
}

fn supply(part_use: PartUse, parasitic: Parasitic, main_value: f64, choose: Choose) -> f64 {
    let freedom = if parasitic == Parasitic::ValueFactor { Freedom::MainValue } else { Freedom::Parasitic };
    let lack = Lack { part_use, parasitic, family: None, main_value, element: 0 };
    let may_be_ceramic = part_use == PartUse::AcrossLines && main_value >= CERAMIC_FROM_F;
    let range = match freedom {
        _ if !may_be_ceramic => lack.range(false),
        Freedom::MainValue => lack.range(false).joined(UNBIASED_CERAMIC_FACTOR),
        Freedom::Telltale(_) | Freedom::Parasitic => lack.range(false).joined(lack.range(true)),
    };
    choose(range, freedom)
}

fn real_part(typed: &Impedance, factor: f64, part_use: PartUse, choose: Choose) -> Impedance {
    let mut part = typed.clone().scaled(if part_use.is_capacitor() { factor.recip() } else { factor });
    make_real(&mut part, part_use, &mut |lack| supply(part_use, lack.parasitic, lack.main_value, choose));
    part
}

/// Sections of L ∥ R in series, each with a higher corner and less inductance, and the winding's capacitance across.
fn falling_core(printed_henry: f64, choose: Choose) -> Impedance {
    let henry = printed_henry * supply(PartUse::ChokeCore, Parasitic::ValueFactor, printed_henry, choose);
    let corner_hz = choose(CORE_CORNER_HZ, Freedom::Parasitic);
    let tail = choose(CORE_TAIL, Freedom::Parasitic);
    let all_shares: f64 = (0..CORE_SECTIONS).map(|section| tail.powi(section)).sum();
    let mut sections = Vec::new();
    for section in 0..CORE_SECTIONS {
        let section_henry = henry * tail.powi(section) / all_shares;
        let ohm = TAU * corner_hz * CORE_CORNER_STEP.powi(section) * section_henry;
        sections.push(Parallel(vec![Inductor(section_henry), Resistor(ohm)]));
    }
    let lack = Lack {
        part_use: PartUse::ChokeCore,
        parasitic: Parasitic::WindingCapacitance,
        family: None,
        main_value: henry,
        element: 0,
    };
    let farad = choose(lack.range(false), WINDING_FREEDOM);
    Parallel(vec![Series(sections), Capacitor(farad)])
}

fn leakage(cm_henry: f64, choose: Choose) -> Impedance {
    let henry = cm_henry * choose(LEAKAGE_SHARE, LEAKAGE_FREEDOM);
    let winding = Series(vec![Inductor(henry), Resistor(choose(WIRE_OHM, Freedom::Parasitic))]);
    // By the choke's own size, so that these do not jump where a small leakage would count as a few turns.
    let farad = supply(PartUse::ChokeCore, Parasitic::WindingCapacitance, cm_henry, choose);
    let ohm = supply(PartUse::Inductor, Parasitic::CoreLoss, cm_henry, choose) * (henry / cm_henry).sqrt();
    Parallel(vec![winding, Resistor(ohm), Capacitor(farad)])
}
