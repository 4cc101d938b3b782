//! ```text
//! quantity  = value [tolerance]  |  value (".." | "…" | "–" | " to ") value
//! value     = number [prefix] [unit]  |  digits (prefix | "R") digits [unit]
//! number    = [sign] digits [("." | ",") digits] [("e" | "E") [sign] digits]
//! tolerance = ("±" | "+-" | "+/-") number "%"  |  sign number ["%"] "/" sign number "%"
//! ```
//!
//! The ends of a range share a unit that only one of them has. A bare first end takes the other's prefix too, as in
//! "10..470 µF".

use super::format::{excerpt, si};
use super::tolerance::{Tolerance, middle_of};
use serde::Serialize;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Unit {
    Ohm,
    Henry,
    Farad,
    Hertz,
    Volt,
    Ampere,
    Watt,
    Second,
    Decibel,
    Percent,
    Degree,
    Number,
}

impl Unit {
    pub fn symbol(self) -> &'static str {
        match self {
            Self::Ohm => "Ω",
            Self::Henry => "H",
            Self::Farad => "F",
            Self::Hertz => "Hz",
            Self::Volt => "V",
            Self::Ampere => "A",
            Self::Watt => "W",
            Self::Second => "s",
            Self::Decibel => "dB",
            Self::Percent => "%",
            Self::Degree => "°",
            Self::Number => "",
        }
    }

    pub fn takes_prefix(self) -> bool {
        !matches!(self, Self::Decibel | Self::Percent | Self::Degree | Self::Number)
    }

    fn named(word: &str) -> Option<Self> {
        Some(match word.to_lowercase().as_str() {
            "ohm" | "ohms" | "ω" | "r" => Self::Ohm,
            "h" => Self::Henry,
            "f" => Self::Farad,
            "hz" => Self::Hertz,
            "v" | "vac" | "vdc" | "vrms" => Self::Volt,
            "a" | "arms" => Self::Ampere,
            "w" => Self::Watt,
            "s" => Self::Second,
            "db" | "dbuv" | "dbµv" | "dbμv" => Self::Decibel,
            "%" => Self::Percent,
            "°" | "deg" => Self::Degree,
            _ => return None,
        })
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Quantity {
    pub value: f64,
    pub unit: Option<Unit>,
    pub tolerance: Tolerance,
}

/// One number, as it was typed.
struct Figure {
    /// With the prefix applied.
    value: f64,
    unit: Option<Unit>,
    /// The prefix's power of ten.
    shift: i32,
    /// It has no exponent, prefix or unit.
    is_bare: bool,
}

impl Quantity {
    pub fn parse(text: &str) -> Result<Self, String> {
        let (quantity, rest) = Self::scan(text)?;
        let (quantity, rest) = quantity.scan_tolerance(rest)?;
        match rest.trim() {
            "" | "AC" | "DC" => Ok(quantity),
            extra => Err(format!("expected one value, found {} after it", excerpt(extra))),
        }
    }

    /// Reads a value or a range, and its unit, from the start of `text`, and returns what follows.
    pub fn scan(text: &str) -> Result<(Self, &str), String> {
        let (low, rest) = Figure::scan(text, 0)?;
        let Some(rest) = after_range_mark(rest) else {
            return Ok((Self { value: low.value, unit: low.unit, tolerance: Tolerance::None }, rest));
        };
        if rest.starts_with('.') {
            return Err("a range has two points between its ends, as in 0.1..0.5".into());
        }
        let (high, rest) = Figure::scan(rest, 0)?;
        let low = if low.is_bare { Figure::scan(text, high.shift)?.0 } else { low };
        let typed = excerpt(text[..text.len() - rest.len()].trim());
        if high.is_bare && low.shift != 0 {
            return Err(format!("the second end of {typed} needs a prefix or a unit of its own"));
        }
        let unit = low.unit.or(high.unit);
        if high.unit.is_some_and(|own| Some(own) != unit) {
            return Err(format!("the ends of {typed} have different units"));
        }
        let (low, high) = (low.value, high.value);
        if low > high {
            let [low, high] = [low, high].map(|end| si(end, unit.map_or("", Unit::symbol)));
            return Err(format!("{typed} runs from {low} down to {high}: write the lower end first"));
        }
        Ok((Self { value: middle_of(low, high), unit, tolerance: Tolerance::Range { low, high } }, rest))
    }

    /// Adds the tolerance that `text` starts with, if any, and returns what follows.
    pub fn scan_tolerance(self, text: &str) -> Result<(Self, &str), String> {
        let Some((tolerance, rest)) =
            scan_equal_tolerance(text).or_else(|| scan_unequal_tolerance(text)).transpose()?
        else {
            return Ok((self, text));
        };
        if self.tolerance != Tolerance::None {
            return Err("a range takes no tolerance: widen the range instead".into());
        }
        Ok((Self { tolerance, ..self }, rest))
    }
}

impl Figure {
    /// `lent_shift` is the power of ten of a prefix that stands elsewhere.
    fn scan(text: &str, lent_shift: i32) -> Result<(Self, &str), String> {
        let (mut mantissa, exponent, rest) = scan_number(text.trim_start())?;
        let (word, mut rest) = match split_word(rest.trim_start()) {
            ("" | "to", _) => ("", rest),
            found => found,
        };
        let (shift, mut unit) = prefix_and_unit(word)?;
        let fraction = rest.bytes().take_while(u8::is_ascii_digit).count();
        let marks_the_point = word.chars().count() == 1 && (shift != 0 || unit == Some(Unit::Ohm));
        if fraction > 0 && marks_the_point && !mantissa.contains('.') {
            mantissa = format!("{mantissa}.{}", &rest[..fraction]);
            rest = &rest[fraction..];
            let (word, after) = split_word(rest.trim_start());
            if let Some(named) = Unit::named(word) {
                (unit, rest) = (Some(named), after);
            }
        }
        let is_bare = word.is_empty() && exponent.is_none();
        match format!("{mantissa}e{}", exponent.unwrap_or(0).saturating_add(shift + lent_shift)).parse::<f64>() {
            Ok(value) if value.is_finite() => Ok((Self { value, unit, shift, is_bare }, rest)),
            _ => Err(format!("{} is too large a number", excerpt(text.trim()))),
        }
    }
}

/// What follows the mark between a range's ends; `None` where `text` does not start with one.
fn after_range_mark(text: &str) -> Option<&str> {
    // A word processor turns the minus of "–30/+50%" into a dash.
    if scan_unequal_tolerance(text).is_some() {
        return None;
    }
    ["..", "…", "–", "to "].iter().find_map(|mark| text.trim_start().strip_prefix(mark))
}

/// A tolerance and what follows it, or a fault in one. `None` where the text starts with no such tolerance.
type ScannedTolerance<'a> = Option<Result<(Tolerance, &'a str), String>>;

fn scan_equal_tolerance(text: &str) -> ScannedTolerance<'_> {
    let rest = ["±", "+/-", "+-"].iter().find_map(|sign| text.trim_start().strip_prefix(sign))?;
    Some(match Figure::scan(rest, 0) {
        Ok((Figure { value, unit: Some(Unit::Percent), .. }, rest)) if (0.0..100.0).contains(&value) => {
            Ok((if value == 0.0 { Tolerance::None } else { Tolerance::Equal(value / 100.0) }, rest))
        }
        _ => Err(format!("expected a tolerance under 100 %, like ±20%, found {}", excerpt(text.trim()))),
    })
}

/// Only the slash tells its plus from that of a part in series.
fn scan_unequal_tolerance(text: &str) -> ScannedTolerance<'_> {
    let (first, rest) = scan_signed_percent(text)?;
    let rest = rest.trim_start().strip_prefix('/')?;
    let tolerance = scan_signed_percent(rest).and_then(|(second, rest)| {
        let is_whole = second.has_unit && first.is_above != second.is_above;
        let (above, below) = if first.is_above { (first, second) } else { (second, first) };
        let tolerance = Tolerance::Unequal { above: above.percent / 100.0, below: below.percent / 100.0 };
        (is_whole && below.percent < 100.0).then_some((tolerance, rest))
    });
    let found = excerpt(text.trim());
    Some(tolerance.ok_or_else(|| format!("expected a tolerance like +50/-30%, less than 100 % down, found {found}")))
}

#[derive(Clone, Copy)]
struct SignedPercent {
    is_above: bool,
    percent: f64,
    has_unit: bool,
}

fn scan_signed_percent(text: &str) -> Option<(SignedPercent, &str)> {
    let text = text.trim_start();
    let (figure, rest) = Figure::scan(text.strip_prefix(['+', '-', '−', '–'])?, 0).ok()?;
    let has_unit = figure.unit == Some(Unit::Percent);
    let signed = SignedPercent { is_above: text.starts_with('+'), percent: figure.value, has_unit };
    ((has_unit || figure.is_bare) && figure.value >= 0.0).then_some((signed, rest))
}

fn split_word(text: &str) -> (&str, &str) {
    text.split_at(text.find(|c: char| !(c.is_alphabetic() || c == '%' || c == '°')).unwrap_or(text.len()))
}

fn scan_number(text: &str) -> Result<(String, Option<i32>, &str), String> {
    let unsigned = text.strip_prefix(['-', '−', '+']).unwrap_or(text);
    let length = unsigned.bytes().take_while(|b| b.is_ascii_digit() || matches!(b, b'.' | b',')).count();
    let (digits, rest) = unsigned.split_at(unsigned[..length].find("..").unwrap_or(length));
    let mantissa = digits.replace(',', ".");
    if mantissa.parse::<f64>().is_err() {
        let found = if text.is_empty() { "nothing".into() } else { excerpt(text) };
        return Err(format!("expected a number, found {found}"));
    }
    if digits.split_once(',').is_some_and(|(whole, part)| part.len() == 3 && !whole.trim_start_matches('0').is_empty())
    {
        return Err(format!("“{digits}” could be {mantissa} or {}: write one of those", digits.replace(',', "")));
    }
    let signed = if text.starts_with(['-', '−']) { format!("-{mantissa}") } else { mantissa };
    if let Some(tail) = rest.strip_prefix(['e', 'E']) {
        let sign = usize::from(tail.starts_with(['+', '-']));
        let end = sign + tail[sign..].bytes().take_while(u8::is_ascii_digit).count();
        if let Ok(exponent) = tail[..end].parse() {
            return Ok((signed, Some(exponent), &tail[end..]));
        }
    }
    Ok((signed, None, rest))
}

fn prefix_and_unit(word: &str) -> Result<(i32, Option<Unit>), String> {
    const PREFIXES: [(&[&str], i32); 9] = [
        (&["meg", "Meg", "MEG", "M"], 6),
        (&["f"], -15),
        (&["p", "P"], -12),
        (&["n", "N"], -9),
        (&["u", "U", "µ", "μ"], -6),
        (&["m"], -3),
        (&["k", "K"], 3),
        (&["G"], 9),
        (&["T"], 12),
    ];
    match word {
        "" => return Ok((0, None)),
        "x" | "X" => return Err("enter the value of one part; the pair or the two windings are implied".into()),
        "f" => return Err("“f” could be farad or femto: write F or fF".into()),
        "mhz" | "Mhz" => return Ok((6, Some(Unit::Hertz))),
        _ => {}
    }
    if let Some(unit) = Unit::named(word) {
        return Ok((0, Some(unit)));
    }
    for (spellings, shift) in PREFIXES {
        for rest in spellings.iter().filter_map(|prefix| word.strip_prefix(prefix)) {
            let unit = Unit::named(rest).filter(|unit| unit.takes_prefix());
            if rest.is_empty() || unit.is_some() {
                return Ok((shift, unit));
            }
        }
    }
    Err(format!("expected a unit or a prefix after the number, found {}", excerpt(word)))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_usual_spelling_gives_the_same_value() {
        for text in ["4.7n", "4n7", "4,7 nF", "4.7e-9", "4n7F", "4700pf", "0.0047 µF", "0,0047μF"] {
            assert_eq!(Quantity::parse(text).unwrap().value, 4.7e-9, "{text}");
        }
        assert_eq!(
            Quantity::parse("4R7").unwrap(),
            Quantity { value: 4.7, unit: Some(Unit::Ohm), tolerance: Tolerance::None }
        );
        assert_eq!(Quantity::parse("1M\u{2126}").unwrap().value, 1e6);
        assert_eq!(Quantity::parse("1mohm").unwrap().value, 1e-3);
        assert_eq!(Quantity::parse("220nF ± 20 %").unwrap().tolerance, Tolerance::Equal(0.2));
    }

    #[test]
    fn faults_say_what_was_found() {
        for (text, message) in [
            ("1,000", "could be 1.000 or 1000"),
            ("NaN", "expected a number, found “NaN”"),
            ("1e999", "too large"),
            ("5 apples", "found “apples”"),
            ("5V±120%", "under 100 %"),
            ("5 6", "found “6” after it"),
        ] {
            assert!(Quantity::parse(text).unwrap_err().contains(message), "{text}");
        }
    }
}
