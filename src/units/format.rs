const PREFIXES: [&str; 9] = ["p", "n", "µ", "m", "", "k", "M", "G", "T"];

/// `value` to `digits` significant digits, without trailing zeros.
pub fn plain(value: f64, digits: usize) -> String {
    let rounded = round(value, digits);
    if rounded == 0.0 || (1e-4..1e12).contains(&rounded.abs()) { rounded.to_string() } else { format!("{rounded:e}") }
}

fn round(value: f64, digits: usize) -> f64 {
    format!("{value:.*e}", digits.saturating_sub(1)).parse::<f64>().unwrap_or(value) + 0.0
}

fn with_prefix(value: f64, unit: &str, digits: usize) -> String {
    let value = round(value, digits);
    let step = (value.abs().log10() / 3.0 + 1e-12).floor();
    // Nobody in this trade writes femtofarads.
    let step = if step == -5.0 { -4.0 } else { step };
    let (scaled, prefix) = match (-4.0..=4.0).contains(&step) {
        true => (value / 1000f64.powi(step as i32), PREFIXES[(step + 4.0) as usize]),
        false => (value, ""),
    };
    format!("{} {prefix}{unit}", plain(scaled, digits)).trim_end().to_owned()
}

/// For reading: three significant digits and an SI prefix.
pub fn si(value: f64, unit: &str) -> String {
    with_prefix(value, unit, 3)
}

/// As `si`, with as many more digits as it takes to tell a figure from its bound.
pub fn si_apart(value: f64, bound: f64, unit: &str) -> [String; 2] {
    let both = |digits| [with_prefix(value, unit, digits), with_prefix(bound, unit, digits)];
    (3..=9).map(both).find(|[value, bound]| value != bound).unwrap_or_else(|| both(3))
}

/// For editing: parses back to the value.
pub fn exact_si(value: f64, unit: &str) -> String {
    with_prefix(value, unit, 13)
}

/// The same with no space, for an element of an expression.
pub fn as_typed(value: f64, unit: &str) -> String {
    exact_si(value, unit).replace(' ', "")
}

/// A little more than `value`, so that it is still enough once `si` has rounded it.
pub fn rounded_up(value: f64) -> f64 {
    value * 1.005
}

pub fn hertz(value: f64) -> String {
    with_prefix(value, "Hz", 4)
}

/// One decimal, a true minus sign, and a dash for no value.
pub fn tenths(value: f64) -> String {
    match value {
        _ if value.is_nan() => "–".into(),
        f64::INFINITY => "∞".into(),
        f64::NEG_INFINITY => "−∞".into(),
        _ => format!("{value:.1}").replace('-', "−"),
    }
}

/// Users' text, quoted and cut short enough for a message.
pub fn excerpt(text: &str) -> String {
    let mut shown: String = text.chars().take(40).map(|c| if c.is_control() { ' ' } else { c }).collect();
    if text.chars().nth(40).is_some() {
        shown.push('…');
    }
    format!("“{shown}”")
}

/// Rounded to two significant digits.
pub fn two_digits(value: f64) -> f64 {
    plain(value, 2).parse().unwrap_or(value)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::units::Quantity;

    #[test]
    fn prefixes_are_chosen_after_rounding() {
        assert_eq!(hertz(150e3), "150 kHz");
        assert_eq!(hertz(999_999.0), "1 MHz");
        assert_eq!(si(4.7e-9, "F"), "4.7 nF");
        assert_eq!(si(0.0, "V"), "0 V");
    }

    #[test]
    fn what_is_printed_parses_back() {
        for value in [4.7e-9, 123_456.789, 0.15, 1e-15, 2.2e16, 325.0] {
            assert_eq!(Quantity::parse(&exact_si(value, "V")).unwrap().value, value);
        }
    }
}
