//! A waveform's cells. The plain ones, which are nearly all, are read straight from the bytes.

use super::units::{Measure, prefix_power};
use crate::import::decode::in_ascii_width;
use crate::import::table::Number;

/// SCPI instruments write 9.9E37 for a value beyond their range.
pub const OVER_RANGE_FROM: f64 = 9e37;
/// Up to here, another digit still fits in 64 bits.
const ROOM_FOR_A_DIGIT: u64 = u64::MAX / 10 - 1;
/// Those that a double holds exactly.
const POWERS_OF_TEN: [f64; 23] = [
    1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19, 1e20,
    1e21, 1e22,
];

/// A number as it is printed.
#[derive(Clone, Copy)]
pub struct Decimal {
    is_negative: bool,
    pub digits: u64,
    /// The power of ten of the last digit.
    pub power: i32,
}

impl Decimal {
    /// The number that starts at `at`, and where it ends.
    #[inline(always)]
    pub fn scan(text: &[u8], mut at: usize, decimal_mark: u8) -> Option<(Self, usize)> {
        let byte = |at: usize| text.get(at).copied().unwrap_or(0);
        let is_negative = byte(at) == b'-';
        at += usize::from(is_negative || byte(at) == b'+');
        let (start, mut digits, mut power) = (at, 0, 0_i32);
        while let digit @ 0..=9 = byte(at).wrapping_sub(b'0') {
            if digits < ROOM_FOR_A_DIGIT {
                digits = 10 * digits + u64::from(digit);
            } else {
                power += 1;
            }
            at += 1;
        }
        if byte(at) == decimal_mark && (byte(at + 1).is_ascii_digit() || decimal_mark == b'.' && at > start) {
            at += 1;
            while let digit @ 0..=9 = byte(at).wrapping_sub(b'0') {
                if digits < ROOM_FOR_A_DIGIT {
                    digits = 10 * digits + u64::from(digit);
                    power -= 1;
                }
                at += 1;
            }
        }
        if at == start {
            return None;
        }
        if byte(at) | 0x20 == b'e' {
            let sign = byte(at + 1);
            let (mut end, mut exponent) = (at + 1 + usize::from(sign == b'-' || sign == b'+'), 0);
            while let digit @ 0..=9 = byte(end).wrapping_sub(b'0') {
                exponent = (10 * exponent + i32::from(digit)).min(9999);
                end += 1;
                at = end;
            }
            power += if sign == b'-' { -exponent } else { exponent };
        }
        Some((Self { is_negative, digits, power }, at))
    }

    pub fn times_ten_to(self, power: i32) -> Self {
        Self { power: self.power + power, ..self }
    }

    /// Exact up to 15 digits, and else within the last bit or two.
    #[inline(always)]
    pub fn value(self) -> f64 {
        let size = match POWERS_OF_TEN.get(self.power.unsigned_abs() as usize) {
            Some(factor) if self.power < 0 => self.digits as f64 / factor,
            Some(factor) => self.digits as f64 * factor,
            None => self.digits as f64 * 10_f64.powi(self.power.min(f64::MAX_10_EXP)),
        };
        if self.is_negative { -size } else { size }
    }
}

#[derive(Clone, Copy)]
pub enum Cell {
    /// With the power of ten of the cell's own prefix, if it has a prefix or a unit.
    Number(Decimal, Option<i32>),
    /// Infinite, with its sign.
    OverRange(f64),
    Missing,
    Text,
}

impl Cell {
    /// Any cell, trimmed and unquoted.
    pub fn read(text: &str, decimal_comma: bool) -> Self {
        let text = in_ascii_width(text).replace('−', "-");
        let lower_case = text.trim_matches(['\0', ' ', '\u{a0}']).to_lowercase();
        let infinity = if text.starts_with('-') { f64::NEG_INFINITY } else { f64::INFINITY };
        match lower_case.trim_start_matches(['-', '+']) {
            "" | "nan" | "n/a" | "#n/a" | "na" | "null" => return Self::Missing,
            "∞" | "âˆž" | "inf" | "infinity" | "1.#inf" => return Self::OverRange(infinity),
            _ => {}
        }
        let Some((number, end)) = Decimal::scan(lower_case.as_bytes(), 0, if decimal_comma { b',' } else { b'.' })
        else {
            return Self::Text;
        };
        let suffix = lower_case[end..].trim_start();
        match (Measure::named(suffix), prefix_power(suffix)) {
            _ if suffix.is_empty() => Self::Number(number, None),
            (Some(Measure::Of(_, power)), _) | (None, Some(power)) => Self::Number(number, Some(power)),
            _ => Self::with_thousands_marks(&text, decimal_comma).unwrap_or(Self::Text),
        }
    }

    fn with_thousands_marks(text: &str, decimal_comma: bool) -> Option<Self> {
        let is_bare = !text.starts_with(['>', '≥']) && text.ends_with(|c: char| c.is_ascii_digit());
        let number = Number::scan(text).filter(|_| is_bare)?;
        let plain = number.value(decimal_comma)?.to_string();
        Some(Self::Number(Decimal::scan(plain.as_bytes(), 0, b'.')?.0, None))
    }

    /// With whichever decimal mark makes a number of it.
    pub fn guess(text: &str) -> Self {
        match Self::read(text, true) {
            Self::Text => Self::read(text, false),
            _ if text.contains('.') && !text.contains(',') => Self::read(text, false),
            cell => cell,
        }
    }

    pub fn value(self) -> Option<f64> {
        match self {
            Self::Number(number, power) => Some(number.times_ten_to(power.unwrap_or(0)).value()),
            Self::OverRange(infinity) => Some(infinity),
            Self::Missing | Self::Text => None,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_number_is_that_of_the_standard_parser() {
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..20_000 {
            let (value, decimals) = ((random.f64() - 0.5) * 10_f64.powi(random.i32(-30..30)), random.usize(..25));
            for text in [format!("{value:.decimals$e}"), format!("{value:+.decimals$}")] {
                let (number, end) = Decimal::scan(text.as_bytes(), 0, b'.').unwrap();
                let expected: f64 = text.parse().unwrap();
                assert_eq!(end, text.len());
                assert!((number.value() - expected).abs() <= 1e-15 * expected.abs(), "{text}");
            }
        }
    }
}
