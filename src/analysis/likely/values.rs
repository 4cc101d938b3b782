//! Draws of a table of parameters, and of what its parts lack.

use super::dice::{AssumedRange, Dice, Key, Subject};
use crate::emc::{Lack, TypicalRange};
use crate::spec::{Parameter, ParameterKind, Parameters, Place};
use crate::units::Unit;

/// A parasitic, a stray capacitance or an edge time that is guessed may be this many times smaller or larger.
const WILD_GUESS: f64 = 3.0;
/// So may a guess of a part that is bought by its value.
const PART_GUESS: f64 = 1.3;
/// And a voltage, a current, a duty or a frequency.
const NAMEPLATE_GUESS: f64 = 1.15;

/// Equal values of the converter and of a filter are not the same part.
#[derive(Clone, Copy)]
pub enum Owner {
    Converter,
    Filter,
}

struct Row {
    index: usize,
    key: Key,
    /// `None` where the row has a range of its own.
    guess: Option<TypicalRange>,
}

/// The rows that have a range, or are guesses.
pub struct UncertainValues(Vec<Row>);

impl UncertainValues {
    pub fn new(table: &Parameters, owner: Owner, matters: impl Fn(&Parameter) -> bool) -> Self {
        let mut rows: Vec<Row> = Vec::new();
        for (index, parameter) in table.rows().iter().enumerate().filter(|(_, parameter)| matters(parameter)) {
            let range = parameter.range;
            let guess = guessed_range(parameter, table);
            if !range.varies() && guess.is_none() {
                continue;
            }
            let mut key = key_of(parameter, table).and(owner as u64);
            while rows.iter().any(|row| row.key == key) {
                key = key.and(0);
            }
            rows.push(Row { index, key, guess });
        }
        Self(rows)
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn draw(&self, table: &Parameters, dice: &mut Dice) -> Vec<f64> {
        let mut values = table.nominal_values();
        for row in &self.0 {
            let Parameter { place, kind, unit, range, is_assumed, .. } = &table.rows()[row.index];
            let (low, high) = row.guess.map_or((range.low, range.high), |guess| (guess.low, guess.high));
            let subject = match *kind {
                ParameterKind::Typical => Subject::TypicalSource,
                ParameterKind::TypicalParasitic(parasitic) => Subject::Parasitic(parasitic),
                _ if *is_assumed => Subject::Guessed,
                _ => Subject::Typed,
            };
            let roll =
                dice.roll_shown(row.key, || AssumedRange { place: place.clone(), subject, unit: *unit, low, high });
            values[row.index] = row.guess.map_or_else(|| range.at(2.0 * roll - 1.0), |guess| guess.at(roll));
        }
        values
    }
}

/// By all the values of its part, and not by its place: a part is the same wherever it is moved to, until it is changed.
fn key_of(parameter: &Parameter, table: &Parameters) -> Key {
    let pointer = parameter.place.pointer();
    let part = pointer.rfind("/choke/").map_or(pointer, |start| &pointer[..start]);
    let figures = |row: &Parameter| [row.range.nominal, row.range.low, row.range.high].map(f64::to_bits);
    let of_part: Vec<_> = table.rows().iter().filter(|row| row.place.is_within(part)).map(figures).collect();
    Key::of((of_part, parameter.place.last_key(), figures(parameter)))
}

/// Of a value that is marked as assumed, and has no range of its own.
fn guessed_range(parameter: &Parameter, table: &Parameters) -> Option<TypicalRange> {
    let Parameter { place, kind, unit, range, is_assumed, .. } = parameter;
    if !is_assumed || range.varies() || range.nominal <= 0.0 {
        return None;
    }
    let factor = match (kind, unit) {
        (ParameterKind::Element { .. }, _) => {
            let first_of_entry = table.rows().iter().find(|row| row.place == *place).map(|row| &row.kind);
            let is_stray = matches!(place.last_key(), "heatsink" | "earth" | "earth_total" | "impedance" | "dm");
            if first_of_entry == Some(kind) && !is_stray { PART_GUESS } else { WILD_GUESS }
        }
        (ParameterKind::Scalar, Unit::Second | Unit::Henry) => WILD_GUESS,
        (ParameterKind::Scalar, Unit::Decibel | Unit::Percent | Unit::Degree) => return None,
        (ParameterKind::Scalar | ParameterKind::MagnitudeFactor, _) => NAMEPLATE_GUESS,
        (ParameterKind::PhaseShift | ParameterKind::SaturationFactor | ParameterKind::LeakageShare, _) => return None,
        (ParameterKind::Typical | ParameterKind::TypicalParasitic(_), _) => return None,
    };
    Some(TypicalRange::around(range.nominal, factor))
}

/// `part` is the key of the stage or the converter that lacks it.
pub fn draw_lack(lack: Lack, part: Key, place: impl FnOnce() -> Place, is_on_dc: bool, dice: &mut Dice) -> f64 {
    let range = lack.range(is_on_dc);
    let key = part.and(lack.part_use as u64).and(lack.parasitic as u64).and(lack.element as u64);
    range.at(dice.roll_shown(key, || shown(place(), Subject::Parasitic(lack.parasitic), lack.parasitic.unit(), range)))
}

pub fn shown(place: Place, subject: Subject, unit: Unit, range: TypicalRange) -> AssumedRange {
    AssumedRange { place, subject, unit, low: range.low, high: range.high }
}
