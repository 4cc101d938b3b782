//! ```text
//! cell = [sign] digit { digit | "." | "," | group mark } [exponent] [prefix] [unit]
//! ```
//! Which of "." and "," is the decimal mark is settled for a whole column, never for one cell.

use super::symbols::Symbol;

const GROUP_MARKS: [char; 6] = [' ', '\u{a0}', '\u{202f}', '\u{2009}', '\'', '’'];

#[derive(Clone, Copy)]
pub struct Number<'a> {
    /// The sign, digits and exponent.
    written: &'a str,
    /// The digits alone, with their marks.
    digits: &'a str,
    pub symbol: Option<Symbol>,
    scale: f64,
}

impl<'a> Number<'a> {
    pub fn scan(cell: &'a str) -> Option<Self> {
        let cell = cell.strip_prefix(['>', '≥']).map_or(cell, str::trim_start);
        let unsigned = cell.strip_prefix(['+', '-', '−']).unwrap_or(cell);
        let mut length = 0;
        loop {
            length += unsigned[length..].bytes().take_while(|b| matches!(b, b'0'..=b'9' | b'.' | b',')).count();
            match unsigned[length..].strip_prefix(GROUP_MARKS) {
                Some(group) if length > 0 && leading_digits(group) == 3 && !unsigned[..length].contains(['.', ',']) => {
                    length = unsigned.len() - group.len();
                }
                _ => break,
            }
        }
        let (digits, mut rest) = unsigned.split_at(length);
        if let Some(tail) = rest.strip_prefix(['e', 'E']) {
            let exponent = tail.strip_prefix(['+', '-']).unwrap_or(tail);
            if leading_digits(exponent) > 0 {
                rest = &exponent[leading_digits(exponent)..];
            }
        }
        let (symbol, scale) = match rest.trim_start() {
            "" => (None, 1.0),
            suffix => Symbol::named(suffix)
                .map(|(symbol, scale)| (Some(symbol), scale))
                .or_else(|| Some((None, Symbol::prefix(suffix)?)))?,
        };
        let number = Self { written: &cell[..cell.len() - rest.len()], digits, symbol, scale };
        (number.allows(false) || number.allows(true)).then_some(number)
    }

    /// Whether the digits make sense with this decimal mark, the other one grouping thousands.
    pub fn allows(&self, decimal_comma: bool) -> bool {
        let (decimal, group) = if decimal_comma { (',', '.') } else { ('.', ',') };
        let (whole, fraction) = self.digits.split_once(decimal).unwrap_or((self.digits, ""));
        let is_grouped = || {
            let mut groups = whole.split(group);
            let first = groups.next().unwrap_or_default();
            (1..=3).contains(&first.len())
                && !first.starts_with('0')
                && groups.all(|group| group.len() == 3)
                && !self.written.contains(['e', 'E'])
        };
        whole.len() + fraction.len() > 0
            && leading_digits(fraction) == fraction.len()
            && (!whole.contains(group) || is_grouped())
    }

    pub fn has_mark(&self, mark: char) -> bool {
        self.digits.contains(mark)
    }

    /// With the cell's own prefix applied.
    pub fn value(&self, decimal_comma: bool) -> Option<f64> {
        let quick = if decimal_comma { None } else { self.written.parse::<f64>().ok() };
        let value = quick.or_else(|| {
            let plain = self.written.chars().filter_map(|c| match c {
                '.' | ',' => ((c == ',') == decimal_comma).then_some('.'),
                '−' => Some('-'),
                _ => (!GROUP_MARKS.contains(&c)).then_some(c),
            });
            plain.collect::<String>().parse().ok().filter(|_| self.allows(decimal_comma))
        })?;
        Some(value * self.scale).filter(|value| value.is_finite())
    }

    pub fn has_suffix(&self) -> bool {
        self.symbol.is_some() || self.scale != 1.0
    }
}

fn leading_digits(text: &str) -> usize {
    text.bytes().take_while(u8::is_ascii_digit).count()
}

/// The decimal mark that the first telling cell demands: true for a comma.
pub fn demanded_mark<'a>(cells: impl Iterator<Item = &'a str>) -> Option<bool> {
    cells
        .filter_map(Number::scan)
        .find_map(|number| (number.allows(true) != number.allows(false)).then(|| number.allows(true)))
}
