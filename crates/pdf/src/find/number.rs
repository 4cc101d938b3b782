//! Reads the numbers that label an axis or fill a table.
//!
//! ```text
//! number = [sign] digits [("." | ",") digits] ["E" integer | times power] [unit]  |  power [unit]
//! power  = "10^" integer
//! unit   = "k" | "M" | "G" | ["k" | "M" | "G"] "Hz" | "dB"
//! ```

use super::text::{Phrase, Word};
use hayro::kurbo::Rect;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Unit {
    /// "k", "M" or "G" alone, as a power of ten.
    Prefix(i32),
    /// With the power of ten of its prefix.
    Hertz(i32),
    Decibel,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Reading {
    pub value: f64,
    /// The other way to read "1,000" or "10.000".
    pub as_thousands: Option<f64>,
    pub unit: Option<Unit>,
}

#[derive(Clone, Copy, Debug)]
pub struct Number {
    pub reading: Reading,
    pub bounds: Rect,
    /// The x that it points at: its middle, or the upper end of a slanted label.
    pub x: f64,
    pub size: f64,
}

/// The numbers of a phrase that holds little else, unlike "Type 2" or "10 A".
pub fn labels_in(phrase: &Phrase) -> Vec<Number> {
    let (numbers, other_words) = split(phrase);
    let other_count = other_words.iter().filter(|word| unit_of(without_brackets(&word.text)).is_none()).count();
    if numbers.len() > other_count { numbers } else { Vec::new() }
}

/// A phrase's numbers, and its other words.
pub fn split(phrase: &Phrase) -> (Vec<Number>, Vec<&Word>) {
    /// As in "2 × 10^5 Hz".
    const MAX_WORDS_IN_NUMBER: usize = 4;
    let (mut numbers, mut others) = (Vec::new(), Vec::new());
    let mut rest = phrase.words.as_slice();
    // Among other numbers, a dash that stands apart is an empty cell of a table. Before one number, it is a minus.
    if let ([_, _], Some(signed)) = (rest, number(rest)) {
        return (vec![signed], others);
    }
    while let Some(first) = rest.first() {
        let most_words = if first.text.contains(char::is_numeric) { MAX_WORDS_IN_NUMBER } else { 0 };
        let longest = (1..=rest.len().min(most_words)).rev().find_map(|n| Some((n, number(&rest[..n])?)));
        match longest {
            Some((_, number)) => numbers.push(number),
            None => others.push(first),
        }
        rest = &rest[longest.map_or(1, |(count, _)| count)..];
    }
    (numbers, others)
}

fn number(words: &[Word]) -> Option<Number> {
    let starts_with_digit = |word: &Word| word.text.starts_with(|c: char| c.is_ascii_digit() || ".,".contains(c));
    let ends_with_digit = |word: &Word| word.text.ends_with(|c: char| c.is_ascii_digit());
    let is_two_numbers =
        |pair: &[Word]| ends_with_digit(&pair[0]) && starts_with_digit(&pair[1]) && pair[1].text != "000";
    if words.windows(2).any(is_two_numbers) {
        return None;
    }
    let reading = read(&words.iter().map(|word| word.text.as_str()).collect::<String>())?;
    let bounds = words.iter().map(Word::bounds).reduce(|a, b| a.union(b))?;
    let Word { direction, size, .. } = words[0];
    let x = match direction.x * direction.y {
        slant if slant < -0.2 => bounds.x1 - size / 3.0,
        slant if slant > 0.2 => bounds.x0 + size / 3.0,
        _ => bounds.center().x,
    };
    Some(Number { reading, bounds, x, size })
}

fn read(text: &str) -> Option<Reading> {
    // A table's ">60" is at least 60, and a star refers to a note.
    let text = in_ascii(text.trim_start_matches(['>', '≥']).trim_end_matches('*'));
    let (digits, unit) = text.split_at(text.rfind(|c: char| c.is_ascii_digit())? + 1);
    let unit = if unit.is_empty() { None } else { Some(unit_of(without_brackets(unit))?) };
    if let Some((factor, exponent)) = digits.split_once("10^") {
        let factor =
            if factor.is_empty() { 1.0 } else { decimal(factor.strip_suffix(['x', '×', '·', '*', '⋅'])?)? };
        let value = factor * 10f64.powi(exponent.parse::<i8>().ok()?.into());
        return value.is_finite().then_some(Reading { value, as_thousands: None, unit });
    }
    let as_thousands = in_thousands(digits);
    Some(Reading { value: decimal(digits).or(as_thousands)?, as_thousands, unit })
}

fn in_ascii(text: &str) -> String {
    const RAISED_DIGITS: &str = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻";
    let mut plain = String::new();
    for character in text.chars() {
        if let Some(index) = RAISED_DIGITS.chars().position(|raised| raised == character) {
            if !plain.contains('^') {
                plain.push('^');
            }
            plain.push(char::from_digit(index as u32, 10).unwrap_or('-'));
        } else if "−–‐‑‒\u{ad}".contains(character) {
            plain.push('-');
        } else {
            plain.push(character);
        }
    }
    plain
}

fn decimal(text: &str) -> Option<f64> {
    text.replace(',', ".").parse().ok().filter(|value: &f64| value.abs() < 1e15)
}

fn in_thousands(text: &str) -> Option<f64> {
    let (first, rest) = text.split_once([',', '.', '\'', '’'])?;
    let is_grouped = (1..=3).contains(&first.len())
        && !first.starts_with('0')
        && rest.split([',', '.', '\'', '’']).all(|group| group == "000");
    is_grouped.then(|| decimal(&text.replace([',', '.', '\'', '’'], "")))?
}

fn without_brackets(text: &str) -> &str {
    text.trim_matches(['(', ')', '[', ']'])
}

fn unit_of(text: &str) -> Option<Unit> {
    match text {
        "k" | "K" => return Some(Unit::Prefix(3)),
        "M" => return Some(Unit::Prefix(6)),
        "G" => return Some(Unit::Prefix(9)),
        _ => {}
    }
    // No filter is measured in millihertz, so the case does not matter.
    match text.to_lowercase().as_str() {
        "hz" => Some(Unit::Hertz(0)),
        "khz" => Some(Unit::Hertz(3)),
        "mhz" => Some(Unit::Hertz(6)),
        "ghz" => Some(Unit::Hertz(9)),
        "db" => Some(Unit::Decibel),
        _ => None,
    }
}

/// The power of ten of each unit of frequency that `text` names for an axis: "f/MHz" does, and "at 50 Hz" does not.
pub fn frequency_units_in(text: &str) -> Vec<i32> {
    let tokens: Vec<&str> = text.split(|c: char| !c.is_alphanumeric()).filter(|token| !token.is_empty()).collect();
    let mut units = Vec::new();
    for (index, token) in tokens.iter().enumerate() {
        let follows_number = index > 0 && tokens[index - 1].ends_with(|c: char| c.is_ascii_digit());
        if let (Some(Unit::Hertz(power)), false) = (unit_of(token), follows_number) {
            units.push(power);
        }
    }
    units
}
