//! Between the text in a field and the value in the document.

use crate::spec::keys::{Absence, ScalarKey, implausible_bare_leakage};
use crate::units::{Quantity, Tolerance, Unit, exact_si, plain};
use serde_json::Value;

/// More than anyone types, and too few to show the error of binary fractions.
const SHOWN_DIGITS: usize = 13;
const TIMES: [char; 4] = ['x', 'X', '×', '*'];
const SAFETY_CLASSES: [&str; 4] = ["(X1)", "(X2)", "(Y1)", "(Y2)"];

/// What a field holds.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Content {
    /// Free text, or an impedance's expression.
    Text,
    /// The expression of a part that each line has, which may be typed with its count, as in "2x4,7nF".
    PartInEachLine,
    Number(Unit),
    /// A number in amperes that is easily meant in milliamperes.
    LeakageCurrent,
}

impl Content {
    pub fn of(key: &ScalarKey) -> Self {
        if key.is_leakage_current() { Self::LeakageCurrent } else { Self::Number(key.unit) }
    }

    /// `None` unless it is a number.
    pub fn unit(self) -> Option<Unit> {
        match self {
            Self::Number(unit) => Some(unit),
            Self::LeakageCurrent => Some(Unit::Ampere),
            Self::Text | Self::PartInEachLine => None,
        }
    }

    pub fn show(self, value: &Value) -> String {
        if let Some(unit) = self.unit()
            && let Some(number) = value.as_f64()
        {
            return number_text(number, unit);
        }
        if value.is_object() { String::new() } else { text_of(value) }
    }

    /// A plain number is stored as one. Anything else stays text, to be read or refused like any project's.
    pub fn store(self, text: &str) -> Value {
        let lacks_unit = self == Self::LeakageCurrent && implausible_bare_leakage(text).is_some();
        if let Some(wanted) = self.unit().filter(|_| !lacks_unit)
            && let Ok(quantity) = Quantity::parse(text)
            && quantity.tolerance == Tolerance::None
            && quantity.unit.is_none_or(|unit| unit == wanted)
        {
            return quantity.value.into();
        }
        if self == Self::PartInEachLine { without_count(text) } else { text }.into()
    }
}

fn is_count(text: &str) -> bool {
    matches!(text.trim().as_bytes(), [b'1'..=b'9'])
}

/// A value as a datasheet prints it, less the number of parts and the safety class.
pub(super) fn without_count(text: &str) -> &str {
    let text = SAFETY_CLASSES.iter().find_map(|class| text.strip_suffix(class)).unwrap_or(text);
    match text.split_once(TIMES) {
        Some((count, value)) if is_count(count) => value.trim(),
        Some((value, count)) if is_count(count) => value.trim(),
        _ => text.trim(),
    }
}

/// Text that parses back to the number.
pub fn number_text(number: f64, unit: Unit) -> String {
    if unit.takes_prefix() {
        exact_si(number, unit.symbol())
    } else {
        format!("{} {}", plain(number, SHOWN_DIGITS), unit.symbol()).trim_end().into()
    }
}

/// Text as it is, nothing for null, and anything else as JSON.
pub fn text_of(value: &Value) -> String {
    match value {
        Value::Null => String::new(),
        Value::String(text) => text.clone(),
        other => other.to_string(),
    }
}

/// What the key's field shows while it is empty.
pub fn placeholder(key: &ScalarKey) -> String {
    match key.absence {
        Absence::Required => String::new(),
        Absence::Default(number) => number_text(number, key.unit),
        Absence::Optional(text) => text.into(),
    }
}

/// A fault's message is written to follow its place's name, and here stands alone. A file's name keeps its case.
pub fn as_sentence(message: &str) -> String {
    let first_word = message.split(' ').next().unwrap_or_default();
    let mut sentence = message.to_owned();
    if !first_word.is_empty() && first_word.chars().all(|letter| letter.is_ascii_lowercase()) {
        sentence[..1].make_ascii_uppercase();
    }
    sentence
}

/// Adds to a list, which may not exist yet.
pub fn push(list: &mut Value, item: Value) {
    match list {
        Value::Array(items) => items.push(item),
        _ => *list = Value::Array(vec![item]),
    }
}

/// Exchanges two items of a list.
pub fn swap(list: &mut Value, first: usize, second: usize) {
    if let Value::Array(items) = list
        && first.max(second) < items.len()
    {
        items.swap(first, second);
    }
}
