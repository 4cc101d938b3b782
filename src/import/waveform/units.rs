//! The units of a waveform's columns, as instruments spell them.

use crate::import::table::Symbol;
use crate::units::Unit;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Measure {
    /// Seconds, volts or amperes, with the prefix as a power of ten.
    Of(Unit, i32),
    Frequency,
    /// Decibels, watts and the like: nothing that a receiver could be given.
    Other,
}

const SPELLINGS: [(Unit, &[&str]); 3] = [
    (Unit::Second, &["s", "sec", "secs", "second", "seconds", "sek", "sekunden"]),
    (Unit::Volt, &["v", "volt", "volts"]),
    (Unit::Ampere, &["a", "amp", "amps", "ampere", "amperes"]),
];
/// Letter case is often lost, and nobody captures megavolts. A micro sign in an unknown code page arrives as some
/// other character.
#[rustfmt::skip]
const PREFIXES: [(&str, i32); 16] = [
    ("", 0), ("k", 3), ("m", -3), ("milli", -3), ("u", -6), ("µ", -6), ("μ", -6), ("âµ", -6), ("æ", -6), ("?", -6),
    ("\u{fffd}", -6), ("micro", -6), ("n", -9), ("nano", -9), ("p", -12), ("pico", -12),
];
const OTHERS: [&str; 7] = ["%", "°c", "degc", "watt", "watts", "counts", "codes"];
/// Outside brackets, these may be a signal's name.
const UNSCALED: [&str; 9] = ["adc", "lsb", "lsbs", "div", "divs", "count", "counts", "code", "codes"];
/// Beside a unit, these change nothing.
const PLAIN_WORDS: [&str; 4] = ["", "in", "ac", "dc"];
/// At a unit's end. The first two change nothing; the others are of a measurement, and not of a sample.
const ENDINGS: [(&str, bool); 5] = [("ac", true), ("dc", true), ("pp", false), ("pk", false), ("rms", false)];

impl Measure {
    /// With or without brackets.
    pub fn named(text: &str) -> Option<Self> {
        let text = text.trim_matches([' ', '"', '(', ')', '[', ']']);
        let lower_case = text.to_lowercase();
        for (unit, spellings) in SPELLINGS {
            let mut prefixes = spellings.iter().filter_map(|spelling| lower_case.strip_suffix(spelling));
            if let Some(power) = prefixes.find_map(prefix_power) {
                return Some(Self::Of(unit, power));
            }
        }
        match Symbol::named(text) {
            Some((Symbol::Hertz, _)) => Some(Self::Frequency),
            // A letter alone may as well be a channel's name.
            Some((Symbol::Henry | Symbol::Farad, _)) => None,
            Some(_) => Some(Self::Other),
            None => (lower_case.starts_with("db") || OTHERS.contains(&lower_case.as_str())).then_some(Self::Other),
        }
    }

    /// What a heading's brackets start with, and whether that is all that they say.
    pub fn in_brackets(text: &str) -> Option<(Self, bool)> {
        let lower_case = text.to_lowercase();
        let mut words = lower_case.split([' ', ',']).filter(|word| !PLAIN_WORDS.contains(word));
        let first = words.next()?;
        if UNSCALED.contains(&first) {
            return Some((Self::Other, true));
        }
        let ended = |&(ending, is_plain): &(&str, bool)| Some((Self::named(first.strip_suffix(ending)?)?, is_plain));
        let (measure, is_plain) =
            Self::named(first).map(|measure| (measure, true)).or(ENDINGS.iter().find_map(ended))?;
        Some((measure, is_plain && words.next().is_none()))
    }

    pub fn is_time(self) -> bool {
        matches!(self, Self::Of(Unit::Second, _))
    }
}

/// In lower case.
pub fn prefix_power(prefix: &str) -> Option<i32> {
    PREFIXES.iter().find(|known| known.0 == prefix).map(|known| known.1)
}
