//! ```text
//! series   = parallel { "+" parallel }
//! parallel = term { ("||" | "∥") term }
//! term     = quantity | "(" series ")"
//! ```

use super::Impedance;
use crate::units::{Quantity, Tolerance, Unit, as_typed, excerpt, si};
use std::ops::{Range, RangeInclusive};

const MAX_NESTING: usize = 32;
const MAX_ELEMENTS: usize = 200;

/// One resistor, inductor or capacitor of an expression.
#[derive(Clone, Debug, PartialEq)]
pub struct Element {
    pub unit: Unit,
    pub value: f64,
    pub tolerance: Tolerance,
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

    pub fn label(&self) -> String {
        si(self.value, self.unit.symbol())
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
            rest => Err(format!("expected + (series) or || (parallel), found {}", excerpt(rest))),
        }
    }

    /// At nominal values.
    pub fn impedance(&self) -> Impedance {
        self.tree.impedance(&|index| Impedance::element(self.elements[index].unit, self.elements[index].value))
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
        let (Quantity { value, unit, tolerance }, rest) = quantity.scan_tolerance(rest)?;
        self.rest = rest;

        let stands_alone = self.elements.is_empty() && rest.trim().is_empty();
        let unit = if stands_alone { unit.or(self.natural) } else { unit };
        let (Some(unit), Some(allowed)) = (unit, unit.and_then(Element::allowed_values)) else {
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
        self.elements.push(Element { unit, value, tolerance, text });
        Ok(ExpressionTree::Element(self.elements.len() - 1))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::network::Complex;

    fn at_one_radian(text: &str) -> Complex {
        Expression::parse(text, None).unwrap().impedance().at(1.0 / std::f64::consts::TAU)
    }

    #[test]
    fn parallel_binds_tighter_than_series() {
        assert!((at_one_radian("1ohm + 6Ω || 3ohm") - 3.0).norm() < 1e-12);
        assert!((at_one_radian("(1ohm + 5Ω) || 3ohm") - 2.0).norm() < 1e-12);
        assert!((at_one_radian("3H+500mF+2ohm") - Complex::new(2.0, 1.0)).norm() < 1e-12);
    }

    #[test]
    fn a_bare_number_takes_the_fields_unit_only_when_alone() {
        assert_eq!(Expression::parse("4n7", Some(Unit::Farad)).unwrap().impedance(), Impedance::Capacitor(4.7e-9));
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
