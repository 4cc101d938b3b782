//! ```text
//! quantity  = number [prefix] [unit] [tolerance]  |  digits (prefix | "R") digits [unit] [tolerance]
//! number    = [sign] digits [("." | ",") digits] [("e" | "E") [sign] digits]
//! tolerance = ("±" | "+-" | "+/-") number "%"
//! ```

use super::format::excerpt;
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
    /// As a fraction; zero where none was given.
    pub tolerance: f64,
}

impl Quantity {
    pub fn parse(text: &str) -> Result<Self, String> {
        let (quantity, rest) = Self::scan(text)?;
        let (tolerance, rest) = Self::scan_tolerance(rest)?;
        match rest.trim() {
            "" | "AC" | "DC" => Ok(Self { tolerance, ..quantity }),
            extra => Err(format!("expected one value, found {} after it", excerpt(extra))),
        }
    }

    /// Reads a value and its unit from the start of `text`, and returns what follows.
    pub fn scan(text: &str) -> Result<(Self, &str), String> {
        let (mut mantissa, exponent, rest) = scan_number(text.trim_start())?;
        let (word, mut rest) = match split_word(rest.trim_start()) {
            ("", _) => ("", rest),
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
        match format!("{mantissa}e{}", exponent.saturating_add(shift)).parse::<f64>() {
            Ok(value) if value.is_finite() => Ok((Self { value, unit, tolerance: 0.0 }, rest)),
            _ => Err(format!("{} is too large a number", excerpt(text.trim()))),
        }
    }

    pub fn scan_tolerance(text: &str) -> Result<(f64, &str), String> {
        let Some(rest) = ["±", "+/-", "+-"].iter().find_map(|sign| text.trim_start().strip_prefix(sign)) else {
            return Ok((0.0, text));
        };
        match Self::scan(rest) {
            Ok((Self { value, unit: Some(Unit::Percent), .. }, rest)) if (0.0..100.0).contains(&value) => {
                Ok((value / 100.0, rest))
            }
            _ => Err(format!("expected a tolerance under 100 %, like ±20%, found {}", excerpt(text.trim()))),
        }
    }
}

fn split_word(text: &str) -> (&str, &str) {
    text.split_at(text.find(|c: char| !(c.is_alphabetic() || c == '%' || c == '°')).unwrap_or(text.len()))
}

fn scan_number(text: &str) -> Result<(String, i32, &str), String> {
    let unsigned = text.strip_prefix(['-', '−', '+']).unwrap_or(text);
    let length = unsigned.bytes().take_while(|b| b.is_ascii_digit() || matches!(b, b'.' | b',')).count();
    let (digits, rest) = unsigned.split_at(length);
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
            return Ok((signed, exponent, &tail[end..]));
        }
    }
    Ok((signed, 0, rest))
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
        assert_eq!(Quantity::parse("4R7").unwrap(), Quantity { value: 4.7, unit: Some(Unit::Ohm), tolerance: 0.0 });
        assert_eq!(Quantity::parse("1M\u{2126}").unwrap().value, 1e6);
        assert_eq!(Quantity::parse("1mohm").unwrap().value, 1e-3);
        assert_eq!(Quantity::parse("220nF ± 20 %").unwrap().tolerance, 0.2);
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
