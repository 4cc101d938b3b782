//! Values as datasheets spell them.
//!
//! ```text
//! printed = [count times] quantity [times count] ["(" safety class ")"]
//! times   = "x" | "X" | "×" | "*"
//! ```
//!
//! The count is of windings or of capacitors, each of which has the value. It is never a factor.

use crate::editing::entry::without_count;
use crate::units::{Quantity, Tolerance, Unit, as_typed, excerpt, si};
use std::ops::RangeInclusive;

/// What a field takes.
pub(super) struct Expected {
    pub unit: Unit,
    /// Wide enough for any real filter, so that only a wrong prefix falls outside.
    pub range: RangeInclusive<f64>,
    pub example: &'static str,
}

pub(super) struct PrintedValue {
    pub value: f64,
    /// As the project takes it, with any tolerance.
    pub text: String,
}

/// `None` for a value that is not printed.
pub(super) fn read_printed(typed: &str, expected: &Expected) -> Result<Option<PrintedValue>, String> {
    let Expected { unit: wanted, range, example } = expected;
    if matches!(typed.trim(), "" | "?") {
        return Ok(None);
    }
    let text = without_count(typed.trim());
    let Quantity { value, unit, tolerance } = Quantity::parse(text)?;
    if !text.contains(|letter: char| letter.is_alphabetic() && !matches!(letter, 'e' | 'E')) {
        return Err(format!("{} needs its unit, as in {example}", excerpt(text)));
    }
    if unit.is_some_and(|unit| unit != *wanted) {
        return Err(format!("expected a value such as {example}, found {}", excerpt(text)));
    }
    if !range.contains(&value) {
        let [found, least, most] = [value, *range.start(), *range.end()].map(|each| si(each, wanted.symbol()));
        return Err(format!("expected {least} to {most}, found {found}"));
    }
    let text = if tolerance == Tolerance::None { as_typed(value, wanted.symbol()) } else { text.into() };
    Ok(Some(PrintedValue { value, text }))
}
