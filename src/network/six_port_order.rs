//! Which ports of a six-port's file lie on one side, and which are the two ends of a line.

use super::six_port::{SixPortOrder, block_of, to_modes};
use super::{Complex, Mat3, Scattering};

/// A power ratio below this is an analyser's noise, which must not decide.
const FLOOR: f64 = 1e-10;
/// About this many points of a sweep are scored.
const SCORED_POINTS: usize = 40;
/// Another order must fit this much better than a commoner one. Tolerances and noise move a misfit by about as much.
const BETTER: f64 = 0.03;

/// From 0 where the terms are equal, to 1 where they have nothing in common.
fn scatter(terms: &[Complex]) -> f64 {
    let power: f64 = terms.iter().map(Complex::norm_sqr).sum();
    let common = terms.iter().sum::<Complex>().norm_sqr() / terms.len() as f64;
    (power - common) / (power + FLOOR)
}

/// With lines that are alike, the diagonal holds one value and the rest another.
fn imbalance(Mat3([[a, b, c], [d, e, f], [g, h, i]]): Mat3) -> f64 {
    scatter(&[a, e, i]) + scatter(&[b, c, d, f, g, h])
}

/// Lines whose ends are mixed up turn one DM into the other. CM may pass far better, and hide that from `imbalance`.
fn crossing(through: Mat3) -> f64 {
    let Mat3([[a, b, _], [c, d, _], _]) = to_modes(through);
    let power = a.norm_sqr() + b.norm_sqr() + c.norm_sqr() + d.norm_sqr();
    (power - (a + d).norm_sqr() / 2.0) / (power + FLOOR)
}

impl SixPortOrder {
    const SIDE_BY_SIDE: Self = Self { converter: [0, 1, 2], mains: [3, 4, 5] };
    const WIRE_BY_WIRE: Self = Self { converter: [0, 2, 4], mains: [1, 3, 5] };
    const ROUND_THE_FILTER: Self = Self { converter: [0, 1, 2], mains: [5, 4, 3] };

    /// The commonest first. Which side is which, and which line is L1, makes no other order.
    fn all() -> Vec<Self> {
        let mut orders = vec![Self::SIDE_BY_SIDE, Self::WIRE_BY_WIRE, Self::ROUND_THE_FILTER];
        for second in 1..6 {
            for third in second + 1..6 {
                let converter = [0, second, third];
                let rest: Vec<usize> = (0..6).filter(|port| !converter.contains(port)).collect();
                for pairing in [[0, 1, 2], [0, 2, 1], [1, 0, 2], [1, 2, 0], [2, 0, 1], [2, 1, 0]] {
                    orders.push(Self { converter, mains: pairing.map(|index| rest[index]) });
                }
            }
        }
        orders
    }

    /// No data can tell which of the two sides faces the converter.
    pub fn proposed(network: &Scattering) -> Self {
        let mut best = (Self::SIDE_BY_SIDE, f64::INFINITY);
        for order in Self::all() {
            let misfit = order.misfit(network);
            if misfit < best.1 - BETTER {
                best = (order, misfit);
            }
        }
        best.0
    }

    /// Zero where the network is three equal lines in this order. Two lines that are exchanged add 1 or more.
    pub fn misfit(self, network: &Scattering) -> f64 {
        let Self { converter, mains } = self;
        let step = network.frequency_hz.len() / SCORED_POINTS + 1;
        let mut sum = 0.0;
        for s in network.matrices().step_by(step) {
            let through = block_of(s, mains, converter);
            sum += imbalance(block_of(s, converter, converter)) + imbalance(block_of(s, mains, mains));
            sum += imbalance(through) + crossing(through);
        }
        sum / network.frequency_hz.len().div_ceil(step) as f64
    }
}
