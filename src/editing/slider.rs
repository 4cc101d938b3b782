//! A logarithmic slider about a value, and the values that it moves.

use super::entry::{number_text, text_of};
use crate::units::{Quantity, Tolerance, Unit, plain, si};
use serde_json::Value;

pub const STEPS_EACH_WAY: f64 = 100.0;
/// A converter's figures are known roughly, and most are refused far from where they are.
pub const NUMBER_REACH: f64 = 2.0;
/// A part is chosen from a wide range.
pub const ELEMENT_REACH: f64 = 10.0;
/// A moved value is rounded to as many digits as parts are sold with.
const DIGITS: usize = 3;
/// That rounding can put the value of the last step just past the end.
const END_SLACK: f64 = 1.01;
/// A moved range has rounded ends, and so a middle that is up to this far from where it was sent.
const RANGE_ROUNDING: f64 = 5e-4;
const TOLERANCE_DIGITS: usize = 6;

#[derive(Clone, Copy)]
struct Move {
    position: f64,
    value: f64,
}

/// Covers `reach` times its centre either way, and centres itself again on a value that leaves that range.
pub struct SliderScale {
    reach: f64,
    centre: Option<f64>,
    last_move: Option<Move>,
}

impl SliderScale {
    pub fn new(reach: f64) -> Self {
        Self { reach, centre: None, last_move: None }
    }

    /// From −1 to 1 within the range.
    fn offset_of(&self, value: f64) -> Option<f64> {
        let offset = (value / self.centre?).log(self.reach);
        (offset.abs() <= END_SLACK).then_some(offset)
    }

    /// Where the thumb belongs, in steps from the centre. `None` is a field that holds no number.
    pub fn follow(&mut self, value: Option<f64>) -> f64 {
        let Some(offset) = value.and_then(|value| self.offset_of(value)) else {
            self.centre = value;
            self.last_move = None;
            return 0.0;
        };
        match self.last_move {
            // Rounding the value must not move the thumb, or a key press could fail to leave its step.
            Some(last) if value.is_some_and(|value| (value / last.value - 1.0).abs() < RANGE_ROUNDING) => last.position,
            _ => (offset * STEPS_EACH_WAY).round(),
        }
    }

    /// The value for a new position of the thumb.
    pub fn move_to(&mut self, position: f64) -> Option<f64> {
        let exact = self.centre? * self.reach.powf(position / STEPS_EACH_WAY);
        let value = plain(exact, DIGITS).parse().ok()?;
        self.last_move = Some(Move { position, value });
        Some(value)
    }
}

/// The figure beside a slider.
pub fn reading(value: Option<f64>, unit: Unit) -> String {
    match value {
        Some(value) if unit.takes_prefix() => si(value, unit.symbol()),
        Some(value) => plain(value, DIGITS),
        None => "–".into(),
    }
}

/// The number in a field, less any tolerance.
pub fn number_in(entry: &Value) -> Option<f64> {
    let quantity = Quantity::parse(&text_of(entry)).ok()?;
    Some(if quantity.unit == Some(Unit::Percent) { quantity.value / 100.0 } else { quantity.value })
}

/// The field with another number, and the tolerance that it had. A range moves as a whole.
pub fn with_number(entry: &Value, number: f64, unit: Unit) -> Value {
    let Ok(Quantity { value, tolerance, .. }) = Quantity::parse(&text_of(entry)) else { return number.into() };
    let text = |number: f64| number_text(number, unit);
    let percent = |fraction: f64| plain(fraction * 100.0, TOLERANCE_DIGITS);
    match tolerance.moved(value, number) {
        Tolerance::None => number.into(),
        Tolerance::Equal(either) => format!("{} ±{}%", text(number), percent(either)).into(),
        Tolerance::Unequal { above, below } => {
            format!("{} +{}/-{}%", text(number), percent(above), percent(below)).into()
        }
        Tolerance::Range { low, high } => format!("{}..{}", text(low), text(high)).into(),
    }
}
