//! From some scores to better ones nearby, by Levenberg and Marquardt's method.

use super::ladder::Ladder;
use super::observations::Observations;
use super::response::Response;

/// Of Student's distribution, whose long tails keep a notch that the circuit lacks from pulling the rest.
const DEGREES_OF_FREEDOM: f64 = 3.0;
const FIRST_DAMPING: f64 = 3.0;
const DAMPING_STEP: f64 = 4.0;
/// Steps that are tried from one point before it is taken for the best.
const MOST_TRIES: usize = 6;
/// A step that gains less than this ends the descent.
const LEAST_GAIN: f64 = 0.02;

/// What is made least: the misfit to the observations, and the scores' distance from `centre`.
pub(super) struct Goal<'a> {
    pub ladder: &'a Ladder,
    pub observations: &'a Observations,
    pub centre: &'a [f64],
    /// A factor on every error. Above 1 it smooths away the shallow valleys.
    pub looseness: f64,
}

#[derive(Clone)]
pub(super) struct Attempt {
    pub scores: Vec<f64>,
    /// The negative logarithm of its probability, but for a constant.
    pub cost: f64,
    /// At each point: the circuit's loss less the maker's.
    pub excess_db: Vec<f64>,
}

impl Goal<'_> {
    pub fn descend(&self, start: Vec<f64>, most_steps: usize) -> Attempt {
        let mut current = Response::new(self.ladder, self.observations, self.within_limits(start));
        let mut cost = self.cost(&current);
        let mut damping = FIRST_DAMPING;
        for _ in 0..most_steps {
            let Some((next, next_cost)) = self.step(&current, cost, &mut damping) else { break };
            let gain = cost - next_cost;
            (current, cost) = (next, next_cost);
            if gain < LEAST_GAIN {
                break;
            }
        }
        Attempt { scores: current.scores, cost, excess_db: current.excess_db }
    }

    fn within_limits(&self, mut scores: Vec<f64>) -> Vec<f64> {
        for (score, limit) in scores.iter_mut().zip(&self.ladder.limits) {
            *score = score.clamp(-limit, *limit);
        }
        scores
    }

    fn cost(&self, response: &Response) -> f64 {
        let mut cost: f64 =
            response.scores.iter().zip(self.centre).map(|(own, usual)| (own - usual).powi(2) / 2.0).sum();
        for (excess_db, point) in response.excess_db.iter().zip(&self.observations.points) {
            let deviations = excess_db / (point.error_db * self.looseness);
            cost += (DEGREES_OF_FREEDOM + 1.0) / 2.0 * (deviations.powi(2) / DEGREES_OF_FREEDOM).ln_1p();
        }
        if cost.is_nan() { f64::INFINITY } else { cost }
    }

    fn step(&self, from: &Response, cost: f64, damping: &mut f64) -> Option<(Response<'_>, f64)> {
        let equations = self.normal_equations(from);
        for _ in 0..MOST_TRIES {
            let moved = from.scores.iter().zip(equations.solve(*damping)).map(|(score, step)| score + step).collect();
            let next = Response::new(self.ladder, self.observations, self.within_limits(moved));
            let next_cost = self.cost(&next);
            if next_cost < cost {
                *damping /= DAMPING_STEP;
                return Some((next, next_cost));
            }
            *damping = (*damping * DAMPING_STEP).max(FIRST_DAMPING) * DAMPING_STEP;
        }
        None
    }

    fn normal_equations(&self, at: &Response) -> NormalEquations {
        let size = at.scores.len();
        let mut curvature = vec![0.0; size * size];
        let mut downhill: Vec<f64> = self.centre.iter().zip(&at.scores).map(|(usual, own)| usual - own).collect();
        let slopes_db = at.slopes_db();
        for ((slopes, excess_db), point) in slopes_db.chunks(size).zip(&at.excess_db).zip(&self.observations.points) {
            let variance = (point.error_db * self.looseness).powi(2);
            let weight = (DEGREES_OF_FREEDOM + 1.0) / (DEGREES_OF_FREEDOM * variance + excess_db.powi(2));
            // Most parts act on one mode only.
            for (row, slope) in slopes.iter().enumerate().filter(|(_, slope)| **slope != 0.0) {
                downhill[row] -= weight * slope * excess_db;
                for (entry, other) in curvature[row * size..=row * size + row].iter_mut().zip(slopes) {
                    *entry += weight * slope * other;
                }
            }
        }
        for place in 0..size {
            const HELD: f64 = 1e9;
            let pushes_at_limit =
                at.scores[place].abs() >= self.ladder.limits[place] && at.scores[place] * downhill[place] > 0.0;
            curvature[place * size + place] += if pushes_at_limit { HELD } else { 1.0 };
        }
        NormalEquations { curvature, downhill }
    }
}

struct NormalEquations {
    /// Symmetric and positive definite. Only the lower triangle is filled.
    curvature: Vec<f64>,
    downhill: Vec<f64>,
}

impl NormalEquations {
    /// With `damping` added to the diagonal, by Cholesky's method.
    fn solve(&self, damping: f64) -> Vec<f64> {
        let size = self.downhill.len();
        let dot = |a: &[f64], b: &[f64]| -> f64 { a.iter().zip(b).map(|(a, b)| a * b).sum() };
        let mut lower = self.curvature.clone();
        let mut step = self.downhill.clone();
        for row in 0..size {
            for column in 0..=row {
                let left = lower[row * size + column] - dot(&lower[row * size..][..column], &lower[column * size..]);
                lower[row * size + column] =
                    if column < row { left / lower[column * size + column] } else { (left + damping).sqrt() };
            }
            step[row] = (step[row] - dot(&lower[row * size..][..row], &step)) / lower[row * size + row];
        }
        for row in (0..size).rev() {
            step[row] /= lower[row * size + row];
            for column in 0..row {
                step[column] -= lower[row * size + column] * step[row];
            }
        }
        step
    }
}
