//! Usual mains filters, which stand in for the port impedances of one that is known only by its curves.

use super::exact::loss_at_50_ohm;
use super::typical::{LEAST_LEAKAGE_SHARE, MOST_LEAKAGE_SHARE};
use super::{Circuit, MainsSide, ModeFilter, Pair, Stage, Star, TypicalRange, circuit_with_real_parts};
use crate::network::Impedance::{Capacitor, Inductor};
use crate::network::{Conductors, FIFTY_OHM, Mode, PerMode, REFERENCE_OHM, abs};
use crate::units::db;
use std::sync::{Arc, OnceLock};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum UsualPart {
    X,
    Y,
    Series,
    Choke,
    Star,
    /// A star with a capacitor from its point to earth.
    EarthedStar,
}

/// From a star's point to earth.
pub(super) const STAR_EARTH_F: TypicalRange = TypicalRange::new(10e-9, 3.3e-6);

impl UsualPart {
    /// Of its main value, in farads or henries. Three-phase filters carry more current, so their chokes are smaller
    /// and their capacitors larger.
    pub(super) fn range(self, conductors: Conductors) -> TypicalRange {
        match (self, conductors) {
            (Self::X, Conductors::Two) => TypicalRange::new(47e-9, 2.2e-6),
            (Self::X, Conductors::Three) => TypicalRange::new(0.1e-6, 4.7e-6),
            (Self::Y, Conductors::Two) => TypicalRange::new(0.47e-9, 22e-9),
            (Self::Y, Conductors::Three) => TypicalRange::new(2.2e-9, 470e-9),
            (Self::Series, _) => TypicalRange::new(1e-6, 300e-6),
            (Self::Choke, Conductors::Two) => TypicalRange::new(0.3e-3, 30e-3),
            (Self::Choke, Conductors::Three) => TypicalRange::new(0.1e-3, 10e-3),
            (Self::Star | Self::EarthedStar, _) => TypicalRange::new(0.33e-6, 15e-6),
        }
    }

    /// `choose` gives a choke's leakage share, or a star's capacitance to earth.
    pub(super) fn ideal(self, value: f64, choose: impl FnOnce(TypicalRange) -> f64) -> Stage {
        match self {
            Self::X => Stage::X(Capacitor(value)),
            Self::Y => Stage::Y(Pair { line: Capacitor(value), neutral: None }),
            Self::Series => Stage::Series(Pair { line: Inductor(value), neutral: None }),
            Self::Choke => Stage::Choke(PerMode { dm: Inductor(value * choose(LEAKAGE_SHARE)), cm: Inductor(value) }),
            Self::Star => Stage::Star(Star { x: Capacitor(value), earth: None }),
            Self::EarthedStar => {
                Stage::Star(Star { x: Capacitor(value), earth: Some(Capacitor(choose(STAR_EARTH_F))) })
            }
        }
    }
}

/// From the converter to the mains.
pub(super) type Topology = &'static [UsualPart];

pub(super) fn topologies(conductors: Conductors) -> &'static [Topology] {
    use UsualPart::*;
    match conductors {
        Conductors::Two => &[
            &[Y, Choke, X],
            &[Y, X, Choke, X],
            &[X, Choke, Y, X],
            &[Y, X, Choke],
            &[Y, X, Choke, X, Choke, X],
            &[Choke, Y, X, Choke, X],
        ],
        Conductors::Three => &[
            &[EarthedStar, Choke, Star],
            &[Y, Star, Choke, Star],
            &[EarthedStar, Choke, EarthedStar],
            &[EarthedStar, Choke],
            &[EarthedStar, Choke, Star, Choke, Star],
            &[Choke, EarthedStar, Choke, Star],
        ],
    }
}

/// A fit tries these too, as a curve can tell when it is one of them.
pub(super) fn rarer_topologies(conductors: Conductors) -> &'static [Topology] {
    use UsualPart::*;
    match conductors {
        Conductors::Two => &[&[X, Choke, X], &[X, Choke, Y, X, Choke, X], &[Series, Y, X, Choke, X]],
        Conductors::Three => {
            &[&[Y, Choke, Star], &[Star, Choke, EarthedStar], &[EarthedStar, Choke, EarthedStar, Choke, Star]]
        }
    }
}

pub(super) const LEAKAGE_SHARE: TypicalRange = TypicalRange::new(LEAST_LEAKAGE_SHARE, MOST_LEAKAGE_SHARE);

/// Low in the limits' range, where the main values decide a curve.
const COMPARED_AT_HZ: [f64; 3] = [150e3, 300e3, 600e3];
/// A circuit that ends in the wrong kind of part counts as this far from the curve.
const OTHER_MAINS_SIDE_DB: f64 = 100.0;
const CATALOGUE_SIZE: usize = 192;
const SEED: u64 = 0xF117E2;

fn any_circuit(conductors: Conductors, random: &mut fastrand::Rng) -> Circuit {
    let topologies = topologies(conductors);
    let topology = topologies[random.u8(..topologies.len() as u8) as usize];
    let stage = |part: &UsualPart| part.ideal(part.range(conductors).at(random.f64()), |range| range.at(random.f64()));
    let ideal = Circuit { stages: topology.iter().map(stage).collect(), conductors };
    circuit_with_real_parts(&ideal, &mut |_, lack| lack.range(false).at(random.f64())).unwrap_or(ideal)
}

struct Usual {
    circuit: Arc<Circuit>,
    loss_50_db: [PerMode<f64>; COMPARED_AT_HZ.len()],
    ends_in_capacitor: PerMode<bool>,
}

impl Usual {
    fn new(circuit: Circuit) -> Self {
        let networks = COMPARED_AT_HZ.map(|hz| circuit.modes(hz));
        let output = |mode: Mode| networks[1][mode].reversed().drive(FIFTY_OHM).input_impedance();
        Self {
            loss_50_db: networks.map(|network| PerMode::new(|mode| db(loss_at_50_ohm(network[mode], mode)))),
            ends_in_capacitor: PerMode::new(|mode| abs(output(mode)) < REFERENCE_OHM),
            circuit: Arc::new(circuit),
        }
    }

    fn distance_db(&self, curve_db: &[f64], mains_side: Option<MainsSide>, mode: Mode) -> f64 {
        let gaps_db = self.loss_50_db.iter().zip(curve_db).map(|(own_db, curve_db)| (own_db[mode] - curve_db).abs());
        let distance_db: f64 = gaps_db.filter(|gap| gap.is_finite()).sum();
        match (mains_side, self.ends_in_capacitor[mode]) {
            (Some(MainsSide::Capacitor), false) | (Some(MainsSide::Inductor), true) => {
                distance_db + OTHER_MAINS_SIDE_DB
            }
            _ => distance_db,
        }
    }
}

fn catalogue(conductors: Conductors) -> &'static [Usual] {
    static OF_TWO: OnceLock<Vec<Usual>> = OnceLock::new();
    static OF_THREE: OnceLock<Vec<Usual>> = OnceLock::new();
    let kept = if conductors == Conductors::Two { &OF_TWO } else { &OF_THREE };
    kept.get_or_init(|| {
        let mut random = fastrand::Rng::with_seed(SEED);
        (0..CATALOGUE_SIZE).map(|_| Usual::new(any_circuit(conductors, &mut random))).collect()
    })
}

/// The `count` usual filters whose 50 Ω loss is most like the described one's, or a few more where they tie.
pub fn usual_filters_like(
    described: &ModeFilter,
    mode: Mode,
    conductors: Conductors,
    count: usize,
) -> Vec<Arc<Circuit>> {
    let catalogue = catalogue(conductors);
    let (curve_db, mains_side) = match described {
        ModeFilter::Datasheet(sheet) => (COMPARED_AT_HZ.map(|hz| sheet.loss_50_db.at(hz)).to_vec(), sheet.mains_side),
        _ => (Vec::new(), None),
    };
    let distance_db = |usual: &Usual| usual.distance_db(&curve_db, mains_side, mode);
    let mut distances_db: Vec<f64> = catalogue.iter().map(distance_db).collect();
    distances_db.sort_by(f64::total_cmp);
    let furthest_db = distances_db[count.min(CATALOGUE_SIZE) - 1];
    catalogue.iter().filter(|usual| distance_db(usual) <= furthest_db).map(|usual| usual.circuit.clone()).collect()
}
