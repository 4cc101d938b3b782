//! Where a draw's random numbers come from.
//!
//! Each unknown has a key, and a draw has one number for each key. So a part that two filters share has the same
//! parasitics in both, and a result does not depend on the order in which anything is asked for.

use crate::emc::{Parasitic, fingerprint};
use crate::spec::Place;
use crate::units::Unit;
use serde::Serialize;
use std::hash::Hash;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Key(u64);

impl Key {
    pub fn of(value: impl Hash) -> Self {
        Self(fingerprint(value))
    }

    /// For one of several things within this one.
    pub fn and(self, number: u64) -> Self {
        Self(scrambled(self.0 ^ scrambled(number)))
    }

    pub fn random(self) -> fastrand::Rng {
        fastrand::Rng::with_seed(self.0)
    }
}

/// The finaliser of SplitMix64.
fn scrambled(number: u64) -> u64 {
    let mut bits = number.wrapping_add(0x9E37_79B9_7F4A_7C15);
    bits = (bits ^ (bits >> 30)).wrapping_mul(0xBF58_476D_1CE4_E5B9);
    bits = (bits ^ (bits >> 27)).wrapping_mul(0x94D0_49BB_1331_11EB);
    bits ^ (bits >> 31)
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[serde(tag = "kind", content = "of", rename_all = "kebab-case")]
pub enum Subject {
    /// A typed value's own tolerance or range.
    Typed,
    /// A value that is marked as assumed.
    Guessed,
    Parasitic(Parasitic),
    StrayCoupling,
    /// A value, or an element of the impedance, that is typical of the converter's kind.
    TypicalSource,
    /// Of a filter that is known by its curve. It has no range of figures.
    PortImpedances,
    /// Which of the circuits that fit a filter's curves it is, where all its values are printed. No figures either.
    FittedParasitics,
    /// The same, where the circuit or some of its values are not printed.
    FittedCircuit,
    /// Of reading a fitted filter's curve off its datasheet.
    CurveError,
    /// How much more a filter gives than its guaranteed minimum.
    Reserve,
    /// Added to the phase that an impedance's slope suggests.
    Phase,
    Repeatability,
}

/// A range that the likely range covers, as it is shown.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct AssumedRange {
    pub place: Place,
    pub subject: Subject,
    pub unit: Unit,
    pub low: f64,
    pub high: f64,
}

#[derive(Clone, Debug)]
pub struct Unknown {
    pub key: Key,
    /// `None` for those that mean nothing to a user.
    pub range: Option<AssumedRange>,
}

/// The numbers of one draw, each from 0 to 1.
pub struct Dice<'a> {
    /// Ascending, with the number that the scans have left for each.
    fitted_keys: &'a [Key],
    fitted_rolls: &'a [f64],
    index: usize,
    /// A power of two.
    count: usize,
    listed: Option<Vec<Unknown>>,
}

impl<'a> Dice<'a> {
    /// Over `count` draws, each key's numbers are evenly spaced from 0 to 1, in an order of its own.
    pub fn new(index: usize, count: usize) -> Self {
        Self { fitted_keys: &[], fitted_rolls: &[], index, count, listed: None }
    }

    pub fn with_fitted(self, fitted_keys: &'a [Key], fitted_rolls: &'a [f64]) -> Self {
        Self { fitted_keys, fitted_rolls, ..self }
    }

    /// Every unknown that `draw` asks for, once each. It is given the middle of each.
    pub fn list(draw: impl FnOnce(&mut Dice)) -> Vec<Unknown> {
        let mut dice = Self { listed: Some(Vec::new()), ..Self::new(0, 1) };
        draw(&mut dice);
        dice.listed.unwrap_or_default()
    }

    pub fn roll(&mut self, key: Key) -> f64 {
        self.roll_for(key, || None)
    }

    pub fn roll_shown(&mut self, key: Key, range: impl FnOnce() -> AssumedRange) -> f64 {
        self.roll_for(key, || Some(range()))
    }

    fn roll_for(&mut self, key: Key, range: impl FnOnce() -> Option<AssumedRange>) -> f64 {
        if let Some(listed) = &mut self.listed {
            if listed.iter().all(|unknown| unknown.key != key) {
                listed.push(Unknown { key, range: range() });
            }
            return 0.5;
        }
        match self.fitted_keys.binary_search(&key) {
            Ok(found) => self.fitted_rolls[found],
            Err(_) => self.stratum(key) as f64 / (self.count - 1) as f64,
        }
    }

    /// Each step maps the whole numbers below `count` onto themselves, one to one.
    fn stratum(&self, key: Key) -> u64 {
        let mask = self.count as u64 - 1;
        let half_of_bits = self.count.ilog2().div_ceil(2);
        let mut stratum = self.index as u64;
        for round in 0..3 {
            let Key(salt) = key.and(round);
            stratum = stratum.wrapping_mul(salt | 1).wrapping_add(salt >> 32) & mask;
            stratum ^= stratum >> half_of_bits;
        }
        stratum
    }
}

/// From −1 to 1, and most often near 0: the sum of two even spreads.
pub fn triangular(roll: f64) -> f64 {
    if roll < 0.5 { (2.0 * roll).sqrt() - 1.0 } else { 1.0 - (2.0 - 2.0 * roll).sqrt() }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_draws_visit_every_stratum_once() {
        for count in [16, 128, 256] {
            let mut rolls: Vec<f64> = (0..count).map(|index| Dice::new(index, count).roll(Key::of("any"))).collect();
            rolls.sort_by(f64::total_cmp);
            assert_eq!(rolls, (0..count).map(|step| step as f64 / (count - 1) as f64).collect::<Vec<_>>());
        }
    }
}
