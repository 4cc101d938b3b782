//! Usual mains filters, which stand in for the port impedances of one that is known only by its curves.

use super::exact::loss_at_50_ohm;
use super::typical::{LEAST_LEAKAGE_SHARE, MOST_LEAKAGE_SHARE};
use super::{Circuit, MainsSide, ModeFilter, Pair, Stage, TypicalRange, circuit_with_real_parts};
use crate::network::Impedance::{Capacitor, Inductor};
use crate::network::{FIFTY_OHM, Mode, PerMode, REFERENCE_OHM, abs};
use crate::units::db;

#[derive(Clone, Copy)]
enum Part {
    X,
    Y,
    Choke,
}

/// From the converter to the mains.
const TOPOLOGIES: [&[Part]; 6] = {
    use Part::*;
    [
        &[Y, Choke, X],
        &[Y, X, Choke, X],
        &[X, Choke, Y, X],
        &[Y, X, Choke],
        &[Y, X, Choke, X, Choke, X],
        &[Choke, Y, X, Choke, X],
    ]
};
const X_FARAD: TypicalRange = TypicalRange::new(47e-9, 2.2e-6);
const Y_FARAD: TypicalRange = TypicalRange::new(0.47e-9, 22e-9);
const CHOKE_HENRY: TypicalRange = TypicalRange::new(0.3e-3, 30e-3);
const LEAKAGE_SHARE: TypicalRange = TypicalRange::new(LEAST_LEAKAGE_SHARE, MOST_LEAKAGE_SHARE);

/// Low in the limits' range, where the main values decide a curve.
const COMPARED_AT_HZ: [f64; 3] = [150e3, 300e3, 600e3];
/// A circuit that ends in the wrong kind of part counts as this far from the curve.
const OTHER_MAINS_SIDE_DB: f64 = 100.0;
const TRIES: usize = 16;

fn any_circuit(random: &mut fastrand::Rng) -> Circuit {
    let topology = TOPOLOGIES[random.u8(..TOPOLOGIES.len() as u8) as usize];
    let stage = |part: &Part| match part {
        Part::X => Stage::X(Capacitor(X_FARAD.at(random.f64()))),
        Part::Y => Stage::Y(Pair { line: Capacitor(Y_FARAD.at(random.f64())), neutral: None }),
        Part::Choke => {
            let henry = CHOKE_HENRY.at(random.f64());
            Stage::Choke(PerMode { dm: Inductor(henry * LEAKAGE_SHARE.at(random.f64())), cm: Inductor(henry) })
        }
    };
    let ideal = Circuit(topology.iter().map(stage).collect());
    circuit_with_real_parts(&ideal, &mut |_, lack| lack.range(false).at(random.f64())).unwrap_or(ideal)
}

fn distance_db(circuit: &Circuit, described: &ModeFilter, mode: Mode) -> f64 {
    let ModeFilter::Datasheet(sheet) = described else { return 0.0 };
    let gap_db = |hz: f64| (db(loss_at_50_ohm(circuit.modes(hz)[mode], mode)) - sheet.loss_50_db.at(hz)).abs();
    let distance_db: f64 = COMPARED_AT_HZ.map(gap_db).iter().filter(|gap| gap.is_finite()).sum();
    let output = circuit.modes(COMPARED_AT_HZ[1])[mode].reversed().drive(FIFTY_OHM).input_impedance();
    match (sheet.mains_side, abs(output) < REFERENCE_OHM) {
        (Some(MainsSide::Capacitor), false) | (Some(MainsSide::Inductor), true) => distance_db + OTHER_MAINS_SIDE_DB,
        _ => distance_db,
    }
}

/// Of a few usual filters, the one whose 50 Ω loss is most like the described one's.
pub fn usual_filter_like(described: &ModeFilter, mode: Mode, random: &mut fastrand::Rng) -> Circuit {
    let mut nearest = any_circuit(random);
    let mut nearest_db = distance_db(&nearest, described, mode);
    for _ in 1..TRIES {
        let circuit = any_circuit(random);
        let own_db = distance_db(&circuit, described, mode);
        if own_db < nearest_db {
            (nearest, nearest_db) = (circuit, own_db);
        }
    }
    nearest
}
