//! A printed circuit as a function of a vector of unknowns.
//!
//! Each unknown is a score: 0 is the middle of its typical range, and the scores of real parts spread like a standard
//! normal variable.

use super::printed::{Freedom, PrintedStage};
use crate::emc::{Circuit, STRAY_HENRY, Stage};
use crate::network::{Conductors, Mode, PerMode};
use std::ops::Range;

/// The standard deviation of an even spread from 0 to 1.
const RANGE_PER_SCORE: f64 = 0.289;
/// A capacitor may then be 30 % off its printed value, and a choke a factor of 1.9.
const MOST_MAIN_SCORE: f64 = 3.2;
const MOST_PARASITIC_SCORE: f64 = 6.0;
/// About 30 nH.
const MOST_STRAY_SCORE: f64 = 2.3;
/// Datasheets that print a minimum keep about this much in hand. It is engineering judgement.
const USUAL_RESERVE_DB: f64 = 5.0;
const RESERVE_DB_PER_SCORE: f64 = 2.5;

#[derive(Clone)]
pub(super) struct Ladder {
    stages: Vec<PrintedStage>,
    pub conductors: Conductors,
    /// The places of each stage's scores. Those of the stray couplings and of the reserves follow.
    places: Vec<Range<usize>>,
    /// How far each score may go, either way.
    pub limits: Vec<f64>,
    /// The places of the scores that a wrong printed value pulls on, each with the score from which that shows.
    telltales: Vec<(usize, f64)>,
    /// Whether the maker's generator stood on the side that faces the converter. No datasheet says.
    pub is_driven_from_converter: bool,
}

impl Ladder {
    pub fn new(stages: Vec<PrintedStage>, conductors: Conductors, is_driven_from_converter: bool) -> Self {
        let (mut places, mut limits, mut telltales) = (Vec::new(), Vec::new(), Vec::new());
        for stage in &stages {
            let first = limits.len();
            stage.real(conductors, &mut |range, freedom| {
                match freedom {
                    Freedom::MainValue if stage.has_value() => telltales.push((limits.len(), MOST_MAIN_SCORE)),
                    Freedom::Telltale(score) if stage.has_value() => telltales.push((limits.len(), score)),
                    _ => {}
                }
                limits.push(if freedom == Freedom::MainValue { MOST_MAIN_SCORE } else { MOST_PARASITIC_SCORE });
                range.middle()
            });
            places.push(first..limits.len());
        }
        limits.extend([MOST_STRAY_SCORE; 2]);
        limits.extend([USUAL_RESERVE_DB / RESERVE_DB_PER_SCORE; 2]);
        Self { stages, conductors, places, limits, telltales, is_driven_from_converter }
    }

    /// Whether these scores take a printed value as far as it can go, or make up for it with an odd parasitic.
    pub fn is_strained(&self, scores: &[f64]) -> bool {
        self.telltales.iter().any(|&(place, from)| scores[place].abs() >= from)
    }

    pub fn has_every_value(&self) -> bool {
        self.stages.iter().all(PrintedStage::has_value)
    }

    pub fn places(&self) -> &[Range<usize>] {
        &self.places
    }

    pub fn stage(&self, index: usize, scores: &[f64]) -> Stage {
        let mut own = scores[self.places[index].clone()].iter();
        self.stages[index]
            .real(self.conductors, &mut |range, _| range.at(0.5 + RANGE_PER_SCORE * own.next().unwrap_or(&0.0)))
    }

    pub fn circuit(&self, scores: &[f64]) -> Circuit {
        let stages = (0..self.stages.len()).map(|index| self.stage(index, scores)).collect();
        Circuit { stages, conductors: self.conductors }
    }

    pub fn stray_place(&self, mode: Mode) -> usize {
        self.limits.len() - mode.pick(4, 3)
    }

    pub fn reserve_place(&self, mode: Mode) -> usize {
        self.limits.len() - mode.pick(2, 1)
    }

    pub fn strays_h(&self, scores: &[f64]) -> PerMode<f64> {
        PerMode::new(|mode| stray_h(scores[self.stray_place(mode)]))
    }
}

/// Logarithmic over the typical range of either sign, and smooth through zero.
pub(super) fn stray_h(score: f64) -> f64 {
    let steepness = (STRAY_HENRY.high / STRAY_HENRY.low).asinh() * 2.0 * RANGE_PER_SCORE;
    STRAY_HENRY.low * (steepness * score).sinh()
}

/// How much more loss a real filter gives than its guaranteed minimum.
pub(super) fn reserve_db(score: f64) -> f64 {
    USUAL_RESERVE_DB + RESERVE_DB_PER_SCORE * score
}
