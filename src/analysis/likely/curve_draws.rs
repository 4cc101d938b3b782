//! Draws of what a datasheet's curves leave open.

use super::dice::{AssumedRange, Dice, Key, Subject, triangular};
use crate::emc::fit::{FitOutcome, FittedCircuit};
use crate::emc::{Circuit, Datasheet};
use crate::network::PerMode;
use crate::spec::Place;
use crate::units::Unit;
use std::sync::Arc;

/// A curve is traced to about ±0.7 dB, and the maker's own measurement adds to that.
const CURVE_ERROR_DB: f64 = 1.5;
/// Above a guaranteed minimum. It is engineering judgement, so the draws keep mostly to its low end.
const MOST_RESERVE_DB: f64 = 10.0;

/// A circuit that stands in for the port impedances.
pub fn choose(stand_ins: &[Arc<Circuit>], key: Key, place: &Place, dice: &mut Dice) -> Option<Arc<Circuit>> {
    one_of(stand_ins, key, place, Subject::PortImpedances, dice).cloned()
}

/// One for both modes.
pub fn choose_fitted<'a>(
    fit: &'a FitOutcome,
    keys: &PerMode<Key>,
    place: &Place,
    dice: &mut Dice,
) -> Option<&'a FittedCircuit> {
    let subject = if fit.is_all_printed { Subject::FittedParasitics } else { Subject::FittedCircuit };
    one_of(&fit.circuits, Key::of((keys.dm, keys.cm)), &place.child("circuit"), subject, dice)
}

fn one_of<'a, T>(items: &'a [T], key: Key, place: &Place, subject: Subject, dice: &mut Dice) -> Option<&'a T> {
    let last = items.len().checked_sub(1)?;
    let no_figures = || AssumedRange { place: place.clone(), subject, unit: Unit::Number, low: 1.0, high: 1.0 };
    let roll = dice.roll_shown(key, no_figures);
    Some(&items[((roll * items.len() as f64) as usize).min(last)])
}

/// How much more loss the real filter gives than its curve says.
pub fn draw_extra_db(sheet: &Datasheet, key: Key, place: impl FnOnce() -> Place, dice: &mut Dice) -> f64 {
    let range = |subject, low, high| move || AssumedRange { place: place(), subject, unit: Unit::Decibel, low, high };
    if sheet.is_minimum {
        MOST_RESERVE_DB * dice.roll_shown(key.and(1), range(Subject::Reserve, 0.0, MOST_RESERVE_DB)).powi(2)
    } else if sheet.fit.is_some() {
        let roll = dice.roll_shown(key.and(1), range(Subject::CurveError, -CURVE_ERROR_DB, CURVE_ERROR_DB));
        CURVE_ERROR_DB * triangular(roll)
    } else {
        0.0
    }
}
