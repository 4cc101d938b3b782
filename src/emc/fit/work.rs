//! The order of a fit's searches.

use super::ladder::Ladder;
use super::observations::Observations;
use super::outcome::{FitOutcome, Misfit};
use super::search::{Found, Search};
use super::summing_up::{misfits, outcome};
use super::{FitData, PrintedStage};
use crate::emc::usual_filters::{rarer_topologies, topologies};
use crate::network::Conductors;
use std::sync::Arc;

const PRINTED_STARTS: usize = 32;
/// For each topology.
const USUAL_STARTS: usize = 6;
/// The search with DM and CM exchanged has this many times fewer: missing its best only leaves a hint unsaid.
const EXCHANGED_SAVING: usize = 3;
/// A power of two, so that the likely range's trials take each equally often.
const VARIANTS: usize = 32;
/// One fit is far better than another if the other costs this many times as much, and this much more.
const FAR_BETTER_RATIO: f64 = 1.5;
const FAR_BETTER_COST: f64 = 6.0;
/// Nearly a fit, as a multiple of the miss that a right circuit may leave.
const NEAR_MISS: f64 = 1.5;
const SEED: u64 = 0xDA7A5EE7;

pub(super) struct Work {
    observations: Arc<Observations>,
    random: fastrand::Rng,
    /// Of the printed circuit, or of the usual topologies where none is printed.
    main: Search,
    /// The same, with DM and CM exchanged.
    exchanged: Search,
    /// Of the usual topologies, once the printed circuit has failed to fit.
    fallback: Option<Search>,
    variants: Vec<Found>,
}

fn usual_circuits(conductors: Conductors) -> Vec<Vec<PrintedStage>> {
    let topologies = topologies(conductors).iter().chain(rarer_topologies(conductors));
    topologies.map(|parts| parts.iter().map(|&part| PrintedStage::without_value(part, conductors)).collect()).collect()
}

fn search(
    observations: &Arc<Observations>,
    circuits: &[Vec<PrintedStage>],
    conductors: Conductors,
    starts: usize,
) -> Search {
    let directions: &[bool] = if observations.has_unequal_ends() { &[true, false] } else { &[true] };
    let mut ladders = Vec::new();
    for stages in circuits {
        for &is_driven_from_converter in directions {
            ladders.push(Arc::new(Ladder::new(stages.clone(), conductors, is_driven_from_converter)));
        }
    }
    Search::new(observations.clone(), ladders, starts)
}

impl Work {
    pub fn new(data: &FitData) -> Self {
        let observations = Arc::new(Observations::of(&data.curves));
        let (circuits, starts) = match data.stages.is_empty() {
            true => (usual_circuits(data.conductors), USUAL_STARTS),
            false => (vec![data.stages.clone()], PRINTED_STARTS),
        };
        let exchanged = Arc::new(observations.with_modes_exchanged());
        Self {
            main: search(&observations, &circuits, data.conductors, starts),
            exchanged: search(&exchanged, &circuits, data.conductors, starts / EXCHANGED_SAVING),
            fallback: None,
            variants: Vec::new(),
            random: fastrand::Rng::with_seed(SEED),
            observations,
        }
    }

    /// One descent. Gives the outcome once nothing is left.
    pub fn advance(&mut self, data: &FitData) -> Option<FitOutcome> {
        let searches = [Some(&mut self.main), Some(&mut self.exchanged), self.fallback.as_mut()];
        let unfinished = searches.into_iter().flatten().find(|search| !search.is_finished());
        if let Some(search) = unfinished {
            search.advance(&mut self.random);
        } else if self.fallback.is_none() && !data.stages.is_empty() && !fits(&self.main) {
            let usual = usual_circuits(data.conductors);
            self.fallback = Some(search(&self.observations, &usual, data.conductors, USUAL_STARTS));
        } else if let Some(original) = self.next_original() {
            self.variants.push(original.variant(&self.observations, &mut self.random));
        } else {
            return Some(outcome(data, &self.observations, self.main.best(), &self.variants, self.seems_exchanged()));
        }
        None
    }

    fn seems_exchanged(&self) -> bool {
        is_far_better(&self.exchanged, &self.main) && worst_miss(&self.exchanged) <= NEAR_MISS
    }

    /// The good circuits take turns. A printed circuit that does not fit may still be the right one, and keeps half.
    fn next_original(&self) -> Option<Found> {
        let count = self.variants.len();
        if count == VARIANTS {
            return None;
        }
        let searches: Vec<&Search> = [&self.main].into_iter().chain(&self.fallback).collect();
        let good = searches[count % searches.len()].good();
        let place = count * good.len() / VARIANTS;
        good.into_iter().nth(place)
    }
}

fn fits(search: &Search) -> bool {
    worst_miss(search) <= 1.0 && search.best().is_some_and(|best| !best.ladder.is_strained(&best.attempt.scores))
}

fn worst_miss(search: &Search) -> f64 {
    let Some(best) = search.best() else { return f64::INFINITY };
    misfits(&search.observations, &best.attempt).iter().map(Misfit::share_of_allowed).fold(0.0, f64::max)
}

fn is_far_better(search: &Search, other: &Search) -> bool {
    let cost = |search: &Search| search.best().map_or(f64::INFINITY, |best| best.attempt.cost);
    cost(other) > FAR_BETTER_RATIO * cost(search) + FAR_BETTER_COST
}
