//! Looks for every circuit that fits about as well as the best, from many random starts.

use super::descent::{Attempt, Goal};
use super::ladder::Ladder;
use super::observations::Observations;
use std::f64::consts::TAU;
use std::sync::Arc;

/// Each round takes the ladder's better attempts further.
struct Round {
    /// Of the ladder's starts.
    share: f64,
    steps: usize,
    looseness: f64,
}

const ROUNDS: [Round; 3] = [
    Round { share: 1.0, steps: 7, looseness: 4.0 },
    Round { share: 0.5, steps: 10, looseness: 1.0 },
    Round { share: 0.3, steps: 20, looseness: 1.0 },
];
/// A circuit whose cost is higher than the best by this, and by a share of the best, still fits about as well. The
/// share is there because a misfit runs over many neighbouring points, and so counts many times.
const COST_IN_HAND: f64 = 4.0;
const COST_SHARE_IN_HAND: f64 = 0.25;
/// A curve's errors are alike over about four of its points, so each point says half as much as it seems to.
const SHARED_ERROR_FACTOR: f64 = 2.0;
/// Free values can follow a curve's errors too, so a close fit then proves less.
const UNPRINTED_ERROR_FACTOR: f64 = 3.5;
const VARIANT_STEPS: usize = 6;

#[derive(Clone)]
pub(super) struct Found {
    pub ladder: Arc<Ladder>,
    pub attempt: Attempt,
}

pub(super) struct Search {
    pub observations: Arc<Observations>,
    /// The ladders that are still to be searched.
    waiting: Vec<Arc<Ladder>>,
    /// For each ladder.
    start_count: usize,
    round: usize,
    /// Of the last ladder of `waiting`, in this round.
    starts: Vec<Vec<f64>>,
    attempts: Vec<Attempt>,
    found: Vec<Found>,
}

fn normal(random: &mut fastrand::Rng) -> f64 {
    (-2.0 * (1.0 - random.f64()).ln()).sqrt() * (TAU * random.f64()).cos()
}

impl Search {
    pub fn new(observations: Arc<Observations>, ladders: Vec<Arc<Ladder>>, start_count: usize) -> Self {
        let (starts, attempts, found) = Default::default();
        Self { observations, waiting: ladders, start_count, round: 0, starts, attempts, found }
    }

    pub fn is_finished(&self) -> bool {
        self.waiting.is_empty()
    }

    /// One descent.
    pub fn advance(&mut self, random: &mut fastrand::Rng) {
        let Some(ladder) = self.waiting.last().cloned() else { return };
        let centre = vec![0.0; ladder.limits.len()];
        if self.round == 0 && self.attempts.is_empty() {
            let mut any_scores = || centre.iter().map(|_| normal(random)).collect();
            self.starts = (1..self.start_count).map(|_| any_scores()).chain([centre.clone()]).collect();
        }
        let Round { steps, looseness, .. } = ROUNDS[self.round];
        if let Some(start) = self.starts.pop() {
            let goal = Goal { ladder: &ladder, observations: &self.observations, centre: &centre, looseness };
            let attempt = goal.descend(start, steps);
            let rank = self.attempts.partition_point(|other| other.cost <= attempt.cost);
            self.attempts.insert(rank, attempt);
        }
        if !self.starts.is_empty() {
            return;
        }
        self.round += 1;
        let best_first = self.attempts.drain(..);
        if let Some(next) = ROUNDS.get(self.round) {
            let count = (next.share * self.start_count as f64).ceil() as usize;
            self.starts = best_first.take(count).map(|attempt| attempt.scores).collect();
        } else {
            self.found.extend(best_first.map(|attempt| Found { ladder: ladder.clone(), attempt }));
            self.waiting.pop();
            self.round = 0;
        }
    }

    pub fn best(&self) -> Option<&Found> {
        self.found.iter().min_by(|a, b| a.attempt.cost.total_cmp(&b.attempt.cost))
    }

    /// Those that fit about as well as the best.
    pub fn good(&self) -> Vec<Found> {
        let Some(best) = self.best() else { return Vec::new() };
        let most_cost = best.attempt.cost * (1.0 + COST_SHARE_IN_HAND) + COST_IN_HAND;
        self.found.iter().filter(|found| found.attempt.cost <= most_cost).cloned().collect()
    }
}

impl Found {
    /// Another circuit of the same valley: the fit is made again, with the typical values and the curves each moved
    /// by as much as they are uncertain. Where the circuit misses a curve, the curve is trusted that much less.
    pub fn variant(&self, observations: &Observations, random: &mut fastrand::Rng) -> Self {
        let factor = if self.ladder.has_every_value() { SHARED_ERROR_FACTOR } else { UNPRINTED_ERROR_FACTOR };
        let mut moved = observations.clone();
        for (point, excess_db) in moved.points.iter_mut().zip(&self.attempt.excess_db) {
            point.error_db = factor * point.error_db.max(excess_db.abs());
            point.loss_db += point.error_db * normal(random);
        }
        let centre: Vec<f64> = self.attempt.scores.iter().map(|_| normal(random)).collect();
        let goal = Goal { ladder: &self.ladder, observations: &moved, centre: &centre, looseness: 1.0 };
        Self { ladder: self.ladder.clone(), attempt: goal.descend(self.attempt.scores.clone(), VARIANT_STEPS) }
    }
}
