//! The converters that fit the scans, by sequential Monte Carlo.
//!
//! Solving for one impedance fails on the scans' errors, so a crowd of guesses is kept. The scans' weight is raised
//! from nothing to the whole in steps. After each, the guesses that fit best are copied, and all are moved at random.

use super::dice::{Dice, Key};
use super::evidence::{Responses, ScanEvidence};
use super::split::pick;
use crate::sorting::Sort;
use std::sync::Arc;

pub const GUESSES: usize = 128;
/// Each step of the weight leaves this share of the guesses effective.
const EFFECTIVE_SHARE: f64 = 0.6;
/// Scans that nothing fits would take more, and the work must end.
const MAX_ROUNDS: usize = 14;
const SWEEPS_A_ROUND: usize = 3;
/// At the whole weight, before each of the two copies of the crowd that are kept.
const SWEEPS_TO_SETTLE: usize = 6;
const KEPT_COPIES: usize = 2;
/// Of the moves: those of the fitted filters' unknowns, which cost the most; and those that start afresh.
const FILTER_MOVES: f64 = 0.25;
const FRESH_MOVES: f64 = 0.3;
/// A move along the difference of two other guesses changes this share of the unknowns.
const MOVED_SHARE: f64 = 0.35;

#[derive(Clone)]
pub struct Particle {
    /// One for each of the sampler's keys.
    pub rolls: Vec<f64>,
    pub responses: Responses,
    log_likelihood: f64,
}

pub struct Sampler {
    evidence: Arc<ScanEvidence>,
    /// Ascending.
    pub keys: Vec<Key>,
    /// Indices into the keys.
    of_filters: Vec<usize>,
    of_converter: Vec<usize>,
    crowd: Vec<Particle>,
    pub kept: Vec<Particle>,
    /// Of the scans, from 0 to 1.
    weight: f64,
    rounds: usize,
    moves_left: usize,
    random: fastrand::Rng,
}

impl Sampler {
    pub fn new(evidence: &Arc<ScanEvidence>) -> Self {
        let filter_keys: Vec<Key> = evidence.filter_unknowns().iter().map(|unknown| unknown.key).collect();
        let mut keys: Vec<Key> = evidence.converter_unknowns().iter().map(|unknown| unknown.key).collect();
        keys.extend(&filter_keys);
        keys.order_by(Ord::cmp);
        let (of_filters, of_converter) = (0..keys.len()).partition(|&index| filter_keys.contains(&keys[index]));
        Self {
            evidence: evidence.clone(),
            keys,
            of_filters,
            of_converter,
            crowd: Vec::new(),
            kept: Vec::new(),
            weight: 0.0,
            rounds: 0,
            moves_left: 0,
            random: Key::of("sampler").random(),
        }
    }

    /// Returns false once nothing is left.
    pub fn step(&mut self) -> bool {
        if self.crowd.len() < GUESSES {
            self.add_guess();
        } else if self.moves_left > 0 {
            self.moves_left -= 1;
            self.try_move(self.moves_left % GUESSES);
        } else if self.weight < 1.0 {
            self.raise_weight();
            self.moves_left = GUESSES * if self.weight < 1.0 { SWEEPS_A_ROUND } else { SWEEPS_TO_SETTLE };
        } else if self.kept.len() < KEPT_COPIES * GUESSES {
            self.kept.extend_from_slice(&self.crowd);
            self.moves_left = if self.kept.len() < KEPT_COPIES * GUESSES { GUESSES * SWEEPS_TO_SETTLE } else { 0 };
        } else {
            return false;
        }
        true
    }

    pub fn progress(&self) -> f64 {
        0.7 * self.weight.powf(0.25) + 0.3 * self.kept.len() as f64 / (KEPT_COPIES * GUESSES) as f64
    }

    fn particle(&self, rolls: Vec<f64>, unchanged: Option<&Responses>) -> Particle {
        let dice = &mut Dice::new(0, GUESSES).with_fitted(&self.keys, &rolls);
        let responses = unchanged.cloned().unwrap_or_else(|| self.evidence.responses(dice));
        let log_likelihood = self.evidence.log_likelihood(&self.evidence.guess(dice, responses.clone()));
        Particle { rolls, responses, log_likelihood: if log_likelihood.is_nan() { f64::MIN } else { log_likelihood } }
    }

    fn add_guess(&mut self) {
        let mut dice = Dice::new(self.crowd.len(), GUESSES);
        let rolls = self.keys.iter().map(|&key| dice.roll(key)).collect();
        let shared = self.crowd.first().filter(|_| self.of_filters.is_empty()).map(|first| &first.responses);
        self.crowd.push(self.particle(rolls, shared));
    }

    fn chances(&self, step: f64) -> Vec<f64> {
        let best = self.crowd.iter().map(|particle| particle.log_likelihood).fold(f64::MIN, f64::max);
        self.crowd.iter().map(|particle| (step * (particle.log_likelihood - best)).exp()).collect()
    }

    fn raise_weight(&mut self) {
        let effective_share = |chances: Vec<f64>| {
            chances.iter().sum::<f64>().powi(2)
                / chances.iter().map(|chance| chance * chance).sum::<f64>()
                / GUESSES as f64
        };
        self.rounds += 1;
        let whole_step = 1.0 - self.weight;
        let mut step = whole_step;
        while self.rounds < MAX_ROUNDS && step > 1e-4 && effective_share(self.chances(step)) < EFFECTIVE_SHARE {
            step *= 0.85;
        }
        self.weight = if step == whole_step { 1.0 } else { self.weight + step };
        let (chances, start) = (self.chances(step), self.random.f64());
        let copy = |index: usize| self.crowd[pick(&chances, (index as f64 + start) / GUESSES as f64)].clone();
        self.crowd = (0..GUESSES).map(copy).collect();
    }

    /// A Metropolis step. Every unknown is even from 0 to 1 beforehand, so only the fit decides.
    fn try_move(&mut self, index: usize) {
        let moves_filters = !self.of_filters.is_empty() && self.random.f64() < FILTER_MOVES;
        let rolls = self.proposal(index, moves_filters);
        let present = &self.crowd[index];
        let proposed = self.particle(rolls, (!moves_filters).then_some(&present.responses));
        if self.random.f64().ln() < self.weight * (proposed.log_likelihood - present.log_likelihood) {
            self.crowd[index] = proposed;
        }
    }

    fn proposal(&mut self, index: usize, moves_filters: bool) -> Vec<f64> {
        let block = if moves_filters { &self.of_filters } else { &self.of_converter };
        let random = &mut self.random;
        let mut rolls = self.crowd[index].rolls.clone();
        let mut any_of = |count: usize| (random.f64() * count as f64) as usize;
        let (first, second) = (&self.crowd[any_of(GUESSES)].rolls, &self.crowd[any_of(GUESSES)].rolls);
        let chosen = [any_of(block.len()), any_of(block.len())].map(|place| block[place]);
        if random.f64() < FRESH_MOVES {
            for unknown in chosen {
                rolls[unknown] = random.f64();
            }
            return rolls;
        }
        let stride = 0.15_f64.powf(random.f64());
        for &unknown in block {
            if unknown == chosen[0] || random.f64() < MOVED_SHARE {
                let jitter = 0.01 * (random.f64() - 0.5);
                // Past an end it comes in from the other, which keeps the move reversible.
                rolls[unknown] =
                    (rolls[unknown] + stride * (first[unknown] - second[unknown] + jitter)).rem_euclid(1.0);
            }
        }
        rolls
    }
}
