//! ```text
//! series   = parallel { "+" parallel }
//! parallel = term { ("||" | "∥") term }
//! term     = quantity [family] | "(" series ")"
//! family   = "ceramic" | "electrolytic" | "film" | ("@" | "at") frequency ["bead"]
//! ```
//!
//! A tolerance may stand before the family or after it.

use super::{Family, Impedance, PrintedPart};
use crate::units::{Quantity, Tolerance, Unit, as_typed, excerpt, hertz, si};
use std::ops::{Range, RangeInclusive};

const MAX_NESTING: usize = 32;
const MAX_ELEMENTS: usize = 200;
/// Beads and ferrite sleeves are sold well within these.
const BEAD_OHM: RangeInclusive<f64> = 0.1..=1e5;
const BEAD_HZ: RangeInclusive<f64> = 100e3..=10e9;

/// One resistor, inductor, capacitor or bead of an expression.
#[derive(Clone, Debug, PartialEq)]
pub struct Element {
    pub unit: Unit,
    pub value: f64,
    pub tolerance: Tolerance,
    /// With one, `value` is the printed value, and the part brings its own parasitics.
    pub family: Option<Family>,
    /// Where the value, or both ends of its range, and the unit stand in the text.
    pub text: Range<usize>,
}

impl Element {
    /// `None` for a unit that no element has.
    pub fn allowed_values(unit: Unit) -> Option<RangeInclusive<f64>> {
        match unit {
            Unit::Ohm => Some(0.0..=1e15),
            Unit::Henry => Some(1e-15..=100.0),
            Unit::Farad => Some(1e-18..=10.0),
            _ => None,
        }
    }

    /// `text` with this element set to `value`, and all else as it was typed. A range moves as a whole.
    pub fn rewritten(&self, text: &str, value: f64) -> String {
        let allowed = Self::allowed_values(self.unit).unwrap_or(0.0..=f64::MAX);
        let write = |value: f64| as_typed(value, self.unit.symbol());
        let within = |value: f64| value.clamp(*allowed.start(), *allowed.end());
        let written = match self.tolerance.moved(self.value, value) {
            Tolerance::Range { low, high } => format!("{}..{}", write(within(low)), write(within(high))),
            Tolerance::None | Tolerance::Equal(_) | Tolerance::Unequal { .. } => write(value),
        };
        format!("{}{written}{}", &text[..self.text.start], &text[self.text.end..])
    }

    /// As "4.7 nF", "10 µF ceramic" or "600 Ω @ 100 MHz".
    pub fn label(&self) -> String {
        match self.family {
            Some(family) => PrintedPart { family, value: self.value }.label(),
            None => si(self.value, self.unit.symbol()),
        }
    }

    /// Whether it is bought for a place whose part is a capacitor or an inductor, by `unit`. A bead serves as an inductor.
    pub fn serves_as(&self, unit: Unit) -> bool {
        if self.family.is_some_and(Family::is_bead) { unit == Unit::Henry } else { unit == self.unit }
    }
}

/// How an expression's elements are joined.
#[derive(Clone, Debug)]
pub enum ExpressionTree {
    /// By its index among the expression's elements.
    Element(usize),
    Series(Vec<ExpressionTree>),
    Parallel(Vec<ExpressionTree>),
}

impl ExpressionTree {
    pub fn impedance(&self, element: &impl Fn(usize) -> Impedance) -> Impedance {
        let each = |branches: &[Self]| branches.iter().map(|branch| branch.impedance(element)).collect();
        match self {
            Self::Element(index) => element(*index),
            Self::Series(branches) => Impedance::Series(each(branches)),
            Self::Parallel(branches) => Impedance::Parallel(each(branches)),
        }
    }
}

#[derive(Clone, Debug)]
pub struct Expression {
    pub tree: ExpressionTree,
    pub elements: Vec<Element>,
}

impl Expression {
    /// `natural` is the unit of a lone bare number, such as farads in a capacitor's field.
    pub fn parse(text: &str, natural: Option<Unit>) -> Result<Self, String> {
        let mut parser = Parser { text, rest: text, natural, elements: Vec::new() };
        let tree = parser.series(0)?;
        match parser.rest.trim() {
            "" => Ok(Self { tree, elements: parser.elements }),
            rest if rest.starts_with(char::is_alphabetic) => Err(format!(
                "expected + (series), || (parallel), or a capacitor’s family (ceramic, electrolytic or film), found {}",
                excerpt(rest)
            )),
            rest => Err(format!("expected + (series) or || (parallel), found {}", excerpt(rest))),
        }
    }

    /// The part that is bought: the first that serves as a capacitor or an inductor, by `unit`, or else the first of all.
    pub fn main_element(&self, unit: Unit) -> Option<&Element> {
        self.elements.iter().find(|element| element.serves_as(unit)).or(self.elements.first())
    }
}

/// The letters and digits that `text` starts with, and what follows them.
fn split_name(text: &str) -> (&str, &str) {
    let text = text.trim_start();
    text.split_at(text.find(|c: char| !c.is_alphanumeric()).unwrap_or(text.len()))
}

/// The family that `text` starts with, if any, and what follows.
fn scan_family(text: &str) -> Result<(Option<Family>, &str), String> {
    // A word is set off by a space, so that `Family::may_be_in` finds it.
    let is_set_off = text.starts_with(char::is_whitespace);
    let marks: &[&str] = if is_set_off { &["@", "at "] } else { &["@"] };
    if let Some(rest) = marks.iter().find_map(|mark| text.trim_start().strip_prefix(mark)) {
        return scan_bead(rest).map(|(bead, rest)| (Some(bead), rest));
    }
    if !is_set_off {
        return Ok((None, text));
    }
    let (mut family, mut rest) = (None, text);
    // "X7R ceramic" says the same twice.
    loop {
        let (word, after) = split_name(rest);
        match Family::of_capacitor(word) {
            Some(named) if family.is_none_or(|earlier| earlier == named) => (family, rest) = (Some(named), after),
            Some(_) => return Err(format!("a capacitor has one family, and {} is a second", excerpt(word))),
            None if is_word_for_bead(word) => {
                return Err("a bead is typed as its impedance and frequency, as in 600R@100MHz".into());
            }
            None => return Ok((family, rest)),
        }
    }
}

fn is_word_for_bead(word: &str) -> bool {
    word.eq_ignore_ascii_case("bead") || word.eq_ignore_ascii_case("ferrite")
}

/// From after the "@".
fn scan_bead(text: &str) -> Result<(Family, &str), String> {
    match Quantity::scan(text) {
        Ok((Quantity { value, unit: None | Some(Unit::Hertz), tolerance: Tolerance::None }, mut rest))
            if BEAD_HZ.contains(&value) =>
        {
            while is_word_for_bead(split_name(rest).0) {
                rest = split_name(rest).1;
            }
            Ok((Family::Bead { at_hz: value }, rest))
        }
        _ => Err(format!(
            "expected a bead’s frequency, from {} to {}, as in 600R@100MHz, found {}",
            hertz(*BEAD_HZ.start()),
            hertz(*BEAD_HZ.end()),
            if text.trim().is_empty() { "nothing".into() } else { excerpt(text.trim()) }
        )),
    }
}

/// `unit` is the one that was typed, if any.
fn check_unit(family: Family, unit: Option<Unit>, typed: &str) -> Result<Unit, String> {
    match unit {
        Some(unit) if unit != family.unit() && family.is_bead() => {
            Err(format!("only a bead takes a frequency, as in 600R@100MHz, and {} is not in ohms", excerpt(typed)))
        }
        Some(unit) if unit != family.unit() => {
            Err(format!("“{}” is a family of capacitors, and {} is not in farads", family.name(), excerpt(typed)))
        }
        _ => Ok(family.unit()),
    }
}

struct Parser<'a> {
    text: &'a str,
    rest: &'a str,
    natural: Option<Unit>,
    elements: Vec<Element>,
}

impl Parser<'_> {
    fn eat(&mut self, token: &str) -> bool {
        let Some(rest) = self.rest.trim_start().strip_prefix(token) else { return false };
        self.rest = rest;
        true
    }

    fn series(&mut self, depth: usize) -> Result<ExpressionTree, String> {
        let mut parts = vec![self.parallel(depth)?];
        while self.eat("+") {
            parts.push(self.parallel(depth)?);
        }
        Ok(if parts.len() == 1 { parts.remove(0) } else { ExpressionTree::Series(parts) })
    }

    fn parallel(&mut self, depth: usize) -> Result<ExpressionTree, String> {
        let mut parts = vec![self.term(depth)?];
        while self.eat("||") || self.eat("∥") {
            parts.push(self.term(depth)?);
        }
        Ok(if parts.len() == 1 { parts.remove(0) } else { ExpressionTree::Parallel(parts) })
    }

    fn term(&mut self, depth: usize) -> Result<ExpressionTree, String> {
        if !self.eat("(") {
            return self.element();
        }
        if depth == MAX_NESTING {
            return Err(format!("brackets are nested deeper than the limit of {MAX_NESTING}"));
        }
        let inner = self.series(depth + 1)?;
        if self.eat(")") { Ok(inner) } else { Err("a bracket is opened and never closed".into()) }
    }

    fn element(&mut self) -> Result<ExpressionTree, String> {
        if self.elements.len() == MAX_ELEMENTS {
            return Err(format!("there are more elements than the limit of {MAX_ELEMENTS}"));
        }
        let start = self.text.len() - self.rest.trim_start().len();
        let (quantity, rest) = Quantity::scan(self.rest)?;
        let text = start..self.text.len() - rest.len();
        let typed = &self.text[text.clone()];
        let (mut toleranced, rest) = quantity.scan_tolerance(rest)?;
        let (family, mut rest) = scan_family(rest)?;
        if family.is_some() && toleranced.tolerance == quantity.tolerance {
            (toleranced, rest) = quantity.scan_tolerance(rest)?;
        }
        let Quantity { value, unit, tolerance } = toleranced;
        self.rest = rest;

        let stands_alone = self.elements.is_empty() && rest.trim().is_empty();
        let unit = match family {
            Some(family) => Some(check_unit(family, unit, typed)?),
            None if stands_alone => unit.or(self.natural),
            None => unit,
        };
        let allowed =
            if family.is_some_and(Family::is_bead) { Some(BEAD_OHM) } else { unit.and_then(Element::allowed_values) };
        let (Some(unit), Some(allowed)) = (unit, allowed) else {
            return Err(format!("{} needs a unit: Ω (or ohm), H or F", excerpt(typed)));
        };
        let (low, high) = tolerance.typed_ends(value).unwrap_or((value, value));
        if !allowed.contains(&low) || !allowed.contains(&high) {
            let typed = if low == high { typed } else { &self.text[start..self.text.len() - rest.len()] };
            let rule = if low > 0.0 && quantity.unit.is_none() && !typed.contains(char::is_alphabetic) {
                format!("with its prefix and unit, as in 4.7u{}", unit.symbol())
            } else if low > 0.0 {
                format!("from {} to {}", si(*allowed.start(), unit.symbol()), si(*allowed.end(), unit.symbol()))
            } else {
                "above zero".into()
            };
            return Err(format!("expected a value {rule}, found {}", excerpt(typed)));
        }
        self.elements.push(Element { unit, value, tolerance, family, text });
        Ok(ExpressionTree::Element(self.elements.len() - 1))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::network::Complex;

    fn impedance(text: &str, natural: Option<Unit>) -> Impedance {
        let Expression { tree, elements } = Expression::parse(text, natural).unwrap();
        tree.impedance(&|index| Impedance::element(elements[index].unit, elements[index].value))
    }

    fn at_one_radian(text: &str) -> Complex {
        impedance(text, None).at(1.0 / std::f64::consts::TAU)
    }

    #[test]
    fn parallel_binds_tighter_than_series() {
        assert!((at_one_radian("1ohm + 6Ω || 3ohm") - 3.0).norm() < 1e-12);
        assert!((at_one_radian("(1ohm + 5Ω) || 3ohm") - 2.0).norm() < 1e-12);
        assert!((at_one_radian("3H+500mF+2ohm") - Complex::new(2.0, 1.0)).norm() < 1e-12);
    }

    #[test]
    fn a_bare_number_takes_the_fields_unit_only_when_alone() {
        assert_eq!(impedance("4n7", Some(Unit::Farad)), Impedance::Capacitor(4.7e-9));
        assert!(Expression::parse("4n7 + 5nH", Some(Unit::Farad)).unwrap_err().contains("“4n7” needs a unit"));
    }

    #[test]
    fn rewriting_keeps_the_tolerance_and_the_rest() {
        let text = "220nF±20% + 14nH";
        assert_eq!(Expression::parse(text, None).unwrap().elements[0].rewritten(text, 4.7e-7), "470nF±20% + 14nH");
    }

    #[test]
    fn faults_and_limits_are_named() {
        for (text, message) in [
            ("0pF", "above zero"),
            ("-1uH", "above zero"),
            ("(1uH", "never closed"),
            ("1uH | 2uH", "expected + (series) or || (parallel)"),
            ("1uH +", "found nothing"),
            (&"(".repeat(100_000), "limit of 32"),
            (&"1uH+".repeat(300), "limit of 200"),
        ] {
            assert!(Expression::parse(text, None).unwrap_err().contains(message), "{message}");
        }
    }
}
