//! Usual mains filters, which stand in for the port impedances of one that is known only by its curves.

use super::exact::loss_at_50_ohm;
use super::typical::{LEAST_LEAKAGE_SHARE, MOST_LEAKAGE_SHARE};
use super::{Circuit, MainsSide, ModeFilter, Pair, Stage, TypicalRange, circuit_with_real_parts};
use crate::network::Impedance::{Capacitor, Inductor};
use crate::network::{FIFTY_OHM, Mode, PerMode, REFERENCE_OHM, abs};
use crate::units::db;
use std::sync::{Arc, LazyLock};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum UsualPart {
    X,
    Y,
    Series,
    Choke,
}

impl UsualPart {
    /// Of its main value, in farads or henries.
    pub(super) fn range(self) -> TypicalRange {
        match self {
            Self::X => TypicalRange::new(47e-9, 2.2e-6),
            Self::Y => TypicalRange::new(0.47e-9, 22e-9),
            Self::Series => TypicalRange::new(1e-6, 300e-6),
            Self::Choke => TypicalRange::new(0.3e-3, 30e-3),
        }
    }

    /// `leakage_share` is only asked for by a choke.
    pub(super) fn ideal(self, value: f64, leakage_share: impl FnOnce() -> f64) -> Stage {
        match self {
            Self::X => Stage::X(Capacitor(value)),
            Self::Y => Stage::Y(Pair { line: Capacitor(value), neutral: None }),
            Self::Series => Stage::Series(Pair { line: Inductor(value), neutral: None }),
            Self::Choke => Stage::Choke(PerMode { dm: Inductor(value * leakage_share()), cm: Inductor(value) }),
        }
    }
}

/// From the converter to the mains.
pub(super) const TOPOLOGIES: [&[UsualPart]; 6] = {
    use UsualPart::*;
    [
        &[Y, Choke, X],
        &[Y, X, Choke, X],
        &[X, Choke, Y, X],
        &[Y, X, Choke],
        &[Y, X, Choke, X, Choke, X],
        &[Choke, Y, X, Choke, X],
    ]
};
/// A fit tries these too, as a curve can tell when it is one of them.
pub(super) const RARER_TOPOLOGIES: [&[UsualPart]; 3] = {
    use UsualPart::*;
    [&[X, Choke, X], &[X, Choke, Y, X, Choke, X], &[Series, Y, X, Choke, X]]
};
pub(super) const LEAKAGE_SHARE: TypicalRange = TypicalRange::new(LEAST_LEAKAGE_SHARE, MOST_LEAKAGE_SHARE);

/// Low in the limits' range, where the main values decide a curve.
const COMPARED_AT_HZ: [f64; 3] = [150e3, 300e3, 600e3];
/// A circuit that ends in the wrong kind of part counts as this far from the curve.
const OTHER_MAINS_SIDE_DB: f64 = 100.0;
const CATALOGUE_SIZE: usize = 192;
const SEED: u64 = 0xF117E2;

fn any_circuit(random: &mut fastrand::Rng) -> Circuit {
    let topology = TOPOLOGIES[random.u8(..TOPOLOGIES.len() as u8) as usize];
    let stage = |part: &UsualPart| part.ideal(part.range().at(random.f64()), || LEAKAGE_SHARE.at(random.f64()));
    let ideal = Circuit(topology.iter().map(stage).collect());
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

static CATALOGUE: LazyLock<Vec<Usual>> = LazyLock::new(|| {
    let mut random = fastrand::Rng::with_seed(SEED);
    (0..CATALOGUE_SIZE).map(|_| Usual::new(any_circuit(&mut random))).collect()
});

/// The `count` usual filters whose 50 Ω loss is most like the described one's, or a few more where they tie.
pub fn usual_filters_like(described: &ModeFilter, mode: Mode, count: usize) -> Vec<Arc<Circuit>> {
    let (curve_db, mains_side) = match described {
        ModeFilter::Datasheet(sheet) => (COMPARED_AT_HZ.map(|hz| sheet.loss_50_db.at(hz)).to_vec(), sheet.mains_side),
        _ => (Vec::new(), None),
    };
    let distance_db = |usual: &Usual| usual.distance_db(&curve_db, mains_side, mode);
    let mut distances_db: Vec<f64> = CATALOGUE.iter().map(distance_db).collect();
    distances_db.sort_by(f64::total_cmp);
    let furthest_db = distances_db[count.min(CATALOGUE_SIZE) - 1];
    CATALOGUE.iter().filter(|usual| distance_db(usual) <= furthest_db).map(|usual| usual.circuit.clone()).collect()
}
