//! The families that a part can be typed with, as in "10uF ceramic" and "600R@100MHz".

use crate::units::{Unit, hertz, si};

/// What people write after a capacitor's value, in lower case.
const CAPACITOR_WORDS: [(Family, &[&str]); 3] = [
    (Family::Ceramic, &["ceramic", "mlcc", "x5r", "x6s", "x7r", "x7s", "x8r"]),
    (Family::Electrolytic, &["electrolytic", "aluminium", "aluminum", "elko", "elco"]),
    (Family::Film, &["film", "mkp", "mkt"]),
];

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Family {
    Ceramic,
    Electrolytic,
    Film,
    /// Its value is the magnitude of its impedance at `at_hz`, with no current.
    Bead {
        at_hz: f64,
    },
}

impl Family {
    pub fn of_capacitor(word: &str) -> Option<Self> {
        let is_named = |words: &[&str]| words.iter().any(|known| known.eq_ignore_ascii_case(word));
        CAPACITOR_WORDS.iter().find(|(_, words)| is_named(words)).map(|&(family, _)| family)
    }

    /// Far quicker than parsing, and false for most texts.
    pub fn may_be_in(text: &str) -> bool {
        let is_mark = |word: &str| word == "at" || Self::of_capacitor(word).is_some();
        text.contains('@') || text.split(|c: char| !c.is_alphanumeric()).any(is_mark)
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Ceramic => "ceramic",
            Self::Electrolytic => "electrolytic",
            Self::Film => "film",
            Self::Bead { .. } => "ferrite bead",
        }
    }

    pub fn is_bead(self) -> bool {
        matches!(self, Self::Bead { .. })
    }

    /// That of the printed value.
    pub fn unit(self) -> Unit {
        if self.is_bead() { Unit::Ohm } else { Unit::Farad }
    }
}

/// A part as it is ordered.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct PrintedPart {
    pub family: Family,
    pub value: f64,
}

impl PrintedPart {
    /// As "10 µF ceramic" or "600 Ω @ 100 MHz".
    pub fn label(self) -> String {
        let value = si(self.value, self.family.unit().symbol());
        match self.family {
            Family::Bead { at_hz } => format!("{value} @ {}", hertz(at_hz)),
            capacitor => format!("{value} {}", capacitor.name()),
        }
    }
}
