//! A ladder's loss at the observed points, and how it changes with each score.
//!
//! Between resistors Rs and Rl, and with the stray coupling m = jωM added to the transfer impedance,
//!
//! ```text
//! IL = |N − 2m − m²·C| / (|1 + m·C| · (Rs + Rl)),     N = A·Rl + B + Rs·(C·Rl + D)
//! ```
//!
//! N and C are linear in each stage's impedance or admittance, so one pass each way gives every slope.

use super::ladder::{Ladder, reserve_db, stray_h};
use super::observations::{Observations, Point};
use super::test_circuit::end_ohms;
use crate::emc::{Stage, mutual_impedance};
use crate::network::{Complex, Conductors, Mode, ONE, PerMode, TwoPort, ZERO};
use std::f64::consts::LN_10;

const DB_PER_NEPER: f64 = 20.0 / LN_10;
/// Of a score, for its slope.
const SMALL_STEP: f64 = 1e-5;

/// One stage at each frequency: its impedance if it is in series, and else its admittance.
struct Branch {
    is_series: bool,
    values: Vec<PerMode<Complex>>,
}

impl Branch {
    fn of(stage: &Stage, conductors: Conductors, frequency_hz: &[f64]) -> Self {
        let is_series = matches!(stage, Stage::Series(_) | Stage::Choke(_));
        Self { is_series, values: frequency_hz.iter().map(|&hz| stage.immittance(conductors, hz)).collect() }
    }

    #[inline]
    fn after(&self, network: TwoPort, point: &Point) -> TwoPort {
        let value = self.values[point.frequency][point.mode];
        if self.is_series { network.then_series(value) } else { network.then_shunt(value) }
    }
}

/// The two factors of the loss at one point.
struct Terms {
    numerator: Complex,
    denominator: Complex,
    mutual: Complex,
    converter_ohm: f64,
    mains_ohm: f64,
}

pub(super) struct Response<'a> {
    ladder: &'a Ladder,
    observations: &'a Observations,
    pub scores: Vec<f64>,
    branches: Vec<Branch>,
    strays_h: PerMode<f64>,
    /// At each point: the ladder's loss less the maker's.
    pub excess_db: Vec<f64>,
}

impl<'a> Response<'a> {
    pub fn new(ladder: &'a Ladder, observations: &'a Observations, scores: Vec<f64>) -> Self {
        let circuit = ladder.circuit(&scores);
        let branches = circuit
            .stages
            .iter()
            .map(|stage| Branch::of(stage, ladder.conductors, &observations.frequency_hz))
            .collect();
        let strays_h = ladder.strays_h(&scores);
        let mut response = Self { ladder, observations, scores, branches, strays_h, excess_db: Vec::new() };
        response.excess_db = observations.points.iter().map(|point| response.excess_at(point)).collect();
        response
    }

    fn terms(&self, network: TwoPort, point: &Point) -> Terms {
        let (converter_ohm, mains_ohm) = end_ohms(point.test, self.ladder.is_driven_from_converter);
        let mutual = mutual_impedance(self.strays_h[point.mode], self.observations.frequency_hz[point.frequency]);
        let TwoPort { a, b, c, d } = network;
        let uncoupled = a * mains_ohm + b + (c * mains_ohm + d) * converter_ohm;
        let numerator = uncoupled - mutual * 2.0 - mutual * mutual * c;
        Terms { numerator, denominator: ONE + mutual * c, mutual, converter_ohm, mains_ohm }
    }

    fn excess_at(&self, point: &Point) -> f64 {
        let network = self.branches.iter().fold(TwoPort::THROUGH, |network, branch| branch.after(network, point));
        let Terms { numerator, denominator, converter_ohm, mains_ohm, .. } = self.terms(network, point);
        let power_ratio = numerator.norm_sqr() / (denominator * (converter_ohm + mains_ohm)).norm_sqr();
        let in_hand_db =
            if point.is_minimum { reserve_db(self.scores[self.ladder.reserve_place(point.mode)]) } else { 0.0 };
        10.0 * power_ratio.log10() - in_hand_db - point.loss_db
    }

    /// A row for each point, with the change of its excess for each score.
    pub fn slopes_db(&self) -> Vec<f64> {
        let count = self.scores.len();
        let changes = self.changes_of_branches();
        let stray_slopes_h = PerMode::new(|mode: Mode| {
            (stray_h(self.scores[self.ladder.stray_place(mode)] + SMALL_STEP) - self.strays_h[mode]) / SMALL_STEP
        });
        let mut slopes = vec![0.0; count * self.observations.points.len()];
        let mut before = Vec::new();
        for (point, row) in self.observations.points.iter().zip(slopes.chunks_mut(count)) {
            before.clear();
            let mut network = TwoPort::THROUGH;
            for branch in &self.branches {
                before.push(network);
                network = branch.after(network, point);
            }
            let Terms { numerator, denominator, mutual, converter_ohm, mains_ohm } = self.terms(network, point);
            let by_n = numerator.inv() * DB_PER_NEPER;
            let by_denominator = denominator.inv() * DB_PER_NEPER;
            let by_c = -mutual * (mutual * by_n + by_denominator);

            // Volts and amperes on a stage's mains side: with the load, which gives N, and with none, which gives C.
            let (mut loaded, mut open) = ([ONE * mains_ohm, ONE], [ONE, ZERO]);
            for (index, branch) in self.branches.iter().enumerate().rev() {
                let TwoPort { a, b, c, d } = before[index];
                let value = branch.values[point.frequency][point.mode];
                let by_value = if branch.is_series {
                    (loaded[0], open[0]) = (loaded[0] + value * loaded[1], open[0] + value * open[1]);
                    by_n * (a + c * converter_ohm) * loaded[1] + by_c * c * open[1]
                } else {
                    (loaded[1], open[1]) = (loaded[1] + value * loaded[0], open[1] + value * open[0]);
                    by_n * (b + d * converter_ohm) * loaded[0] + by_c * d * open[0]
                };
                for place in self.ladder.places()[index].clone() {
                    row[place] =
                        (by_value * (changes[place].values[point.frequency][point.mode] - value)).re / SMALL_STEP;
                }
            }

            let by_mutual = -by_n * denominator * 2.0 - by_denominator * network.c;
            let hz = self.observations.frequency_hz[point.frequency];
            row[self.ladder.stray_place(point.mode)] =
                (by_mutual * mutual_impedance(stray_slopes_h[point.mode], hz)).re;
            if point.is_minimum {
                row[self.ladder.reserve_place(point.mode)] = reserve_db(0.0) - reserve_db(1.0);
            }
        }
        slopes
    }

    /// For each score of a stage: that stage, with the score a small step higher.
    fn changes_of_branches(&self) -> Vec<Branch> {
        let mut changes = Vec::new();
        let mut scores = self.scores.clone();
        for (index, places) in self.ladder.places().iter().enumerate() {
            for place in places.clone() {
                scores[place] += SMALL_STEP;
                let stage = self.ladder.stage(index, &scores);
                changes.push(Branch::of(&stage, self.ladder.conductors, &self.observations.frequency_hz));
                scores[place] = self.scores[place];
            }
        }
        changes
    }
}

#[cfg(test)]
mod tests {
    use super::super::{MakerCurve, PrintedStage, TestCircuit};
    use super::*;
    use crate::emc::UsualPart::{Choke, EarthedStar, Series, X, Y};
    use crate::network::Curve;

    #[test]
    fn the_slopes_are_those_of_the_loss() {
        let loss_db = Curve { frequency_hz: [1e4, 2e5, 3e6, 3e7].into(), values: [0.0; 4].into() };
        let curve = |mode, test, is_minimum| MakerCurve { mode, test, is_minimum, loss_db: loss_db.clone() };
        let observations = Observations::of(&[
            curve(Mode::Dm, TestCircuit::From0r1Into100, false),
            curve(Mode::Cm, TestCircuit::From50Into50, true),
        ]);
        let stages =
            [Series, Y, EarthedStar, Choke, X].map(|part| PrintedStage::without_value(part, Conductors::Three));
        let ladder = Ladder::new(stages.to_vec(), Conductors::Three, true);
        let scores: Vec<f64> = (0..ladder.limits.len()).map(|place| (place as f64).sin()).collect();
        let response = Response::new(&ladder, &observations, scores.clone());
        let slopes = response.slopes_db();
        for place in 0..scores.len() {
            let mut moved = scores.clone();
            moved[place] += 1e-6;
            let moved = Response::new(&ladder, &observations, moved);
            for (point, row) in slopes.chunks(scores.len()).enumerate() {
                let quotient = (moved.excess_db[point] - response.excess_db[point]) / 1e-6;
                assert!((row[place] - quotient).abs() < 1e-2, "score {place}: {} against {quotient}", row[place]);
            }
        }
    }
}
