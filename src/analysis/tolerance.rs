//! The band that tolerances add. A resonance can put the worst case between the corners, so after them come seeded
//! samples, and then a search about the worst one found.

use super::evaluation::Evaluation;
use super::job::Job;
use super::margin::Margin;
use super::scenario::Scenario;
use super::spread::{Spread, ToleranceCost};
use crate::network::{Interval, Mode, PerMode};
use crate::sorting::Sort;
use crate::spec::ValueRange;
use std::sync::Arc;

const SEED: u64 = 0x5EED;
/// Every corner of up to eight values; of more, as many random ones.
const CORNER_BITS: usize = 8;
const SAMPLES: usize = 256;
/// Each value alone, at these parts of its tolerance.
const ALONE: [f64; 4] = [-1.0, -0.5, 0.5, 1.0];
/// The search moves one value at a time by these steps, which shrink with each round.
const STEPS: [f64; 8] = [-1.0, -0.75, -0.5, -0.25, 0.25, 0.5, 0.75, 1.0];
const ROUND_RADII: [f64; 4] = [2.0, 0.5, 0.125, 0.03];

/// How one trial moves the toleranced values. `value` counts among those.
#[derive(Clone, Copy)]
enum Move {
    Alone {
        value: usize,
        deviation: f64,
    },
    /// Bit n says whether value n is high.
    Corner(usize),
    RandomCorner,
    Sample,
    /// From the worst trial so far, if it `starts_afresh`; else from where the last step started.
    Search {
        value: usize,
        step: f64,
        starts_afresh: bool,
    },
}

fn plan(values: usize) -> Vec<Move> {
    let mut moves = Vec::new();
    for value in 0..values {
        moves.extend(ALONE.map(|deviation| Move::Alone { value, deviation }));
    }
    if values <= CORNER_BITS {
        moves.extend((0..1 << values).map(Move::Corner));
    } else {
        moves.extend([Move::RandomCorner; 1 << CORNER_BITS]);
    }
    moves.extend([Move::Sample; SAMPLES]);
    for radius in ROUND_RADII {
        for value in 0..values {
            moves.extend(STEPS.map(|step| Move::Search {
                value,
                step: step * radius,
                starts_afresh: step == STEPS[0],
            }));
        }
    }
    moves
}

/// A row of the scenario's table that has a tolerance.
struct Toleranced {
    row: usize,
    range: ValueRange,
}

pub struct Study {
    scenario: Scenario,
    nominal: Arc<Evaluation>,
    nominal_values: Vec<f64>,
    toleranced: Vec<Toleranced>,
    moves: Vec<Move>,
    random: fastrand::Rng,
    /// Deviations, from −1 to 1: of the most severe trial so far, and of the one that the search steps from.
    worst: Vec<f64>,
    centre: Vec<f64>,
    /// Its ranking is in the order of `toleranced` until the end.
    spread: Spread,
}

impl Study {
    /// `None` where nothing has a tolerance.
    pub fn new(scenario: &Scenario, nominal: &Arc<Evaluation>) -> Option<Self> {
        if !scenario.has_tolerances() {
            return None;
        }
        let mut toleranced = Vec::new();
        let mut ranking = Vec::new();
        for (row, parameter) in
            scenario.parameters().enumerate().filter(|(_, parameter)| scenario.is_toleranced(parameter))
        {
            toleranced.push(Toleranced { row, range: parameter.range });
            ranking.push(ToleranceCost { parameter: parameter.clone(), cost_db: 0.0 });
        }
        let losses: Vec<_> = nominal.grid.iter().map(|&hz| nominal.losses_at(hz)).collect();
        Some(Self {
            scenario: scenario.clone(),
            nominal: nominal.clone(),
            nominal_values: scenario.parameters().map(|parameter| parameter.range.nominal).collect(),
            moves: plan(toleranced.len()),
            random: fastrand::Rng::with_seed(SEED),
            worst: vec![0.0; toleranced.len()],
            centre: vec![0.0; toleranced.len()],
            toleranced,
            spread: Spread {
                margins: nominal.margins,
                partner_margins: nominal.partner.as_ref().and_then(|partner| partner.margins),
                worst_v: nominal.noise.total.worst.clone(),
                best_v: nominal.noise.total.best.clone(),
                loss: PerMode::new(|mode| losses.iter().map(|loss| loss[mode].band).collect()),
                ranking,
                gaps: Vec::new(),
                trials: 0,
                impossible: 0,
            },
        })
    }

    /// The nominal evaluation, widened by the trials so far.
    pub fn evaluation(&self) -> Evaluation {
        let mut spread = self.spread.clone();
        spread.ranking.order_by(|a, b| b.cost_db.total_cmp(&a.cost_db));
        self.nominal.with_spread(spread)
    }

    pub fn worst_so_far(&self) -> Option<Margin> {
        self.spread.margins.map(|margins| margins.worst)
    }

    fn deviations(&mut self, next: Move) -> Vec<f64> {
        let values = 0..self.toleranced.len();
        let end = |is_high: bool| if is_high { 1.0 } else { -1.0 };
        match next {
            Move::Alone { value, deviation } => {
                values.map(|each| if each == value { deviation } else { 0.0 }).collect()
            }
            Move::Corner(bits) => values.map(|each| end(bits >> each & 1 == 1)).collect(),
            Move::RandomCorner => values.map(|_| end(self.random.bool())).collect(),
            Move::Sample => values.map(|_| self.random.f64() * 2.0 - 1.0).collect(),
            Move::Search { value, step, starts_afresh } => {
                if starts_afresh {
                    self.centre.clone_from(&self.worst);
                }
                let mut deviations = self.centre.clone();
                deviations[value] = (deviations[value] + step).clamp(-1.0, 1.0);
                deviations
            }
        }
    }

    fn values_at(&self, deviations: &[f64]) -> Vec<f64> {
        let mut values = self.nominal_values.clone();
        for (toleranced, &deviation) in self.toleranced.iter().zip(deviations) {
            values[toleranced.row] = toleranced.range.at(deviation);
        }
        values
    }

    /// A tolerance on the switching frequency moves the harmonics, so each of a trial's counts at the nearest
    /// nominal one. That is the index returned for each of the trial's points.
    fn nearest_points(nominal: &Evaluation, trial: &Evaluation) -> Vec<usize> {
        let nominal_hz = &nominal.bench.emission.frequency_hz;
        let mut nearest = 0;
        let mut points = Vec::new();
        for hz in trial.bench.emission.frequency_hz.iter() {
            while nearest + 1 < nominal_hz.len() && nominal_hz[nearest + 1] - hz < hz - nominal_hz[nearest] {
                nearest += 1;
            }
            points.push(nearest);
        }
        points
    }

    fn widen_noise(&mut self, trial: &Evaluation) {
        let (Some(so_far), Some(own)) = (self.spread.margins, trial.margins) else { return };
        let points = Self::nearest_points(&self.nominal, trial);
        self.spread.margins = Some(so_far.widened(Margin { index: points[own.worst.index], ..own.worst }, own.best_db));
        for (index, &nearest) in points.iter().enumerate() {
            // It keeps its distance from the limit, which may differ there.
            let scale = self.nominal.bench.emission.limit_v[nearest] / trial.bench.emission.limit_v[index];
            let worst_v = trial.noise.total.worst[index] * scale;
            let best_v = trial.noise.total.best[index] * scale;
            if worst_v > self.spread.worst_v[nearest] {
                self.spread.worst_v[nearest] = worst_v;
            }
            if best_v < self.spread.best_v[nearest] {
                self.spread.best_v[nearest] = best_v;
            }
        }
        if let (Some(so_far), Some(nominal), Some(trial)) =
            (self.spread.partner_margins, &self.nominal.partner, &trial.partner)
            && let Some(own) = trial.margins
        {
            let index = Self::nearest_points(nominal, trial)[own.worst.index];
            self.spread.partner_margins = Some(so_far.widened(Margin { index, ..own.worst }, own.best_db));
        }
    }

    fn widen_losses(&mut self, trial: &Evaluation) {
        for (index, &hz) in self.nominal.grid.iter().enumerate() {
            let losses = trial.losses_at(hz);
            for mode in Mode::BOTH {
                let band = &mut self.spread.loss[mode][index];
                *band =
                    Interval { low: band.low.min(losses[mode].band.low), high: band.high.max(losses[mode].band.high) };
            }
        }
    }
}

impl Job for Study {
    fn step(&mut self) -> bool {
        let Some(&next) = self.moves.get(self.spread.trials) else { return false };
        self.spread.trials += 1;
        let deviations = self.deviations(next);
        let Ok(trial) = self.scenario.trial(&self.values_at(&deviations)) else {
            self.spread.impossible += 1;
            return true;
        };

        let worst_before = self.worst_so_far();
        self.widen_noise(&trial);
        self.widen_losses(&trial);
        if self.worst_so_far() != worst_before {
            self.worst = deviations;
        }
        if self.spread.gaps.is_empty() {
            self.spread.gaps.clone_from(&trial.gaps);
        }
        if let (Move::Alone { value, .. }, Some(nominal), Some(own)) = (next, self.nominal.deciding(), trial.deciding())
        {
            let cost_db = &mut self.spread.ranking[value].cost_db;
            *cost_db = cost_db.max(nominal.db - own.db);
        }
        true
    }

    fn progress(&self) -> f64 {
        self.spread.trials as f64 / self.moves.len() as f64
    }
}
