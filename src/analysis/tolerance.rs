//! The band that tolerances add. A resonance can put the worst case between the corners, so after them come seeded
//! samples, and then a search about the worst one found.

use super::coverage::Gap;
use super::noise::{Margin, Noise};
use super::{Bench, Evaluation, Job};
use crate::network::{Interval, Mode, PerMode, Series};
use crate::project::Project;
use std::sync::Arc;

const SEED: u64 = 0x5EED;
const CORNERS: usize = 256;
const SAMPLES: usize = 256;
/// Each value alone, at these parts of its tolerance.
const ALONE: [f64; 4] = [-1.0, -0.5, 0.5, 1.0];
/// The search moves one value at a time by these steps, which shrink with each round.
const STEPS: [f64; 8] = [-1.0, -0.75, -0.5, -0.25, 0.25, 0.5, 0.75, 1.0];
const ROUND_RADII: [f64; 4] = [2.0, 0.5, 0.125, 0.03];

#[derive(Clone)]
pub struct Spread {
    pub margin_low: Margin,
    pub margin_high_db: f64,
    pub worst_v: Vec<f64>,
    pub best_v: Vec<f64>,
    /// On the evaluation's grid.
    pub loss: PerMode<Vec<Interval>>,
    /// Each value, and the dB of margin that its tolerance alone can cost; the costliest first.
    pub ranking: Vec<(String, f64)>,
    /// Those of the first trial that has any: a harmonic can move to where an input has no data.
    pub gaps: Vec<Gap>,
    pub trials: usize,
    /// Combinations that make no valid project, such as a mains peak above the boost's output.
    pub impossible: usize,
}

pub struct Study {
    project: Project,
    index: usize,
    bench: Arc<Bench>,
    grid: Series,
    nominal_db: f64,
    random: fastrand::Rng,
    /// The most severe trial so far, and the one that the current search steps start from.
    worst: (f64, Vec<f64>),
    centre: Vec<f64>,
    spread: Spread,
}

impl Study {
    /// `None` where nothing has a tolerance.
    pub fn new(project: &Project, index: usize, nominal: &Evaluation) -> Option<Self> {
        let ranking: Vec<(String, f64)> = nominal.tolerance_names().map(|name| (name.clone(), 0.0)).collect();
        if ranking.is_empty() {
            return None;
        }
        let losses: Vec<_> = nominal.grid.iter().map(|&hz| nominal.losses_at(hz)).collect();
        let centre = vec![0.0; ranking.len()];
        Some(Self {
            project: project.clone(),
            index,
            bench: nominal.bench.clone(),
            grid: nominal.grid.clone(),
            nominal_db: nominal.deciding().db,
            random: fastrand::Rng::with_seed(SEED),
            worst: (nominal.margin_low.db, centre.clone()),
            centre,
            spread: Spread {
                margin_low: nominal.margin_low,
                margin_high_db: nominal.margin_high_db,
                worst_v: nominal.noise.worst.clone(),
                best_v: nominal.noise.best.clone(),
                loss: PerMode::new(|mode| losses.iter().map(|loss| loss[mode].band).collect()),
                ranking,
                gaps: Vec::new(),
                trials: 0,
                impossible: 0,
            },
        })
    }

    pub fn spread(&self) -> Spread {
        let mut spread = self.spread.clone();
        spread.ranking.sort_by(|a, b| b.1.total_cmp(&a.1));
        spread
    }

    pub fn margin_low_db(&self) -> f64 {
        self.spread.margin_low.db
    }

    /// The number of trials in each phase: alone, corners, samples, search.
    fn phases(&self) -> [usize; 4] {
        let count = self.centre.len();
        [count * ALONE.len(), CORNERS.min(1 << count.min(16)), SAMPLES, count * STEPS.len() * ROUND_RADII.len()]
    }

    /// The next deviations, and the one value that they move if they move only one.
    fn next_trial(&mut self) -> (Vec<f64>, Option<usize>) {
        let count = self.centre.len();
        let [alone, corners, samples, _] = self.phases();
        let trial = self.spread.trials;
        if trial < alone {
            let value = trial / ALONE.len();
            return (
                (0..count).map(|each| if each == value { ALONE[trial % ALONE.len()] } else { 0.0 }).collect(),
                Some(value),
            );
        }
        if trial < alone + corners {
            let mut is_high = |each: usize| {
                if 1 << count.min(16) <= CORNERS { (trial - alone) >> each & 1 == 1 } else { self.random.bool() }
            };
            return ((0..count).map(|each| if is_high(each) { 1.0 } else { -1.0 }).collect(), None);
        }
        let Some(search) = trial.checked_sub(alone + corners + samples) else {
            return ((0..count).map(|_| self.random.f64() * 2.0 - 1.0).collect(), None);
        };
        let (step, value, round) = (search % STEPS.len(), search / STEPS.len() % count, search / STEPS.len() / count);
        if step == 0 {
            self.centre.clone_from(&self.worst.1);
        }
        let mut deviations = self.centre.clone();
        deviations[value] = (deviations[value] + STEPS[step] * ROUND_RADII[round]).clamp(-1.0, 1.0);
        (deviations, None)
    }

    fn try_out(&self, deviations: &[f64]) -> Option<Evaluation> {
        let (shared, own) = deviations.split_at(self.bench.equipment.provenance.tolerances.len());
        let is_nominal = shared.iter().all(|&deviation| deviation == 0.0);
        let bench = if is_nominal { self.bench.clone() } else { Arc::new(Bench::new(&self.project, shared).ok()?) };
        Some(Evaluation::new(&bench, self.project.candidate(self.index, own).ok()?, Series::default()))
    }

    fn widen(&mut self, trial: &Evaluation) {
        let (spread, nominal_hz) = (&mut self.spread, &self.bench.emission.frequency_hz);
        let Noise { worst, best, .. } = trial.noise.as_ref();
        // A tolerance on the switching frequency moves the harmonics; each counts at the nearest nominal one.
        let mut nearest = 0;
        for (index, hz) in trial.bench.emission.frequency_hz.iter().enumerate().filter(|_| !nominal_hz.is_empty()) {
            while nearest + 1 < nominal_hz.len() && nominal_hz[nearest + 1] - hz < hz - nominal_hz[nearest] {
                nearest += 1;
            }
            if worst[index] > spread.worst_v[nearest] {
                spread.worst_v[nearest] = worst[index];
            }
            if best[index] < spread.best_v[nearest] {
                spread.best_v[nearest] = best[index];
            }
            if index == trial.margin_low.index && trial.margin_low.db < spread.margin_low.db {
                spread.margin_low = Margin { index: nearest, ..trial.margin_low };
            }
        }
        if spread.gaps.is_empty() {
            spread.gaps.clone_from(&trial.gaps);
        }
        spread.margin_high_db = spread.margin_high_db.max(trial.margin_high_db);
        for (index, &hz) in self.grid.iter().enumerate() {
            let losses = trial.losses_at(hz);
            for mode in Mode::BOTH {
                let (band, own) = (&mut spread.loss[mode][index], losses[mode].band);
                *band = Interval { low: band.low.min(own.low), high: band.high.max(own.high) };
            }
        }
    }
}

impl Job for Study {
    fn step(&mut self) -> bool {
        if self.progress() >= 1.0 {
            return false;
        }
        let (deviations, moved) = self.next_trial();
        self.spread.trials += 1;
        match self.try_out(&deviations) {
            None => self.spread.impossible += 1,
            Some(trial) => {
                self.widen(&trial);
                if let Some((_, cost)) = moved.map(|value| &mut self.spread.ranking[value]) {
                    *cost = cost.max(self.nominal_db - trial.deciding().db);
                }
                if trial.margin_low.db < self.worst.0 {
                    self.worst = (trial.margin_low.db, deviations);
                }
            }
        }
        true
    }

    fn progress(&self) -> f64 {
        self.spread.trials as f64 / self.phases().iter().sum::<usize>() as f64
    }
}
