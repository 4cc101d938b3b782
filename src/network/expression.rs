//! ```text
//! series   = parallel { "+" parallel }
//! parallel = term { ("||" | "∥") term }
//! term     = quantity | "(" series ")"
//! ```

use super::Impedance;
use crate::units::{Quantity, Unit, exact_si, excerpt, si};
use std::ops::Range;

const MAX_NESTING: usize = 32;
const MAX_ELEMENTS: usize = 200;

/// One resistor, inductor or capacitor of an expression.
#[derive(Clone, Debug, PartialEq)]
pub struct Element {
    pub unit: Unit,
    pub value: f64,
    pub tolerance: f64,
    /// Where the value and its unit stand in the text.
    place: Range<usize>,
}

impl Element {
    /// `text` with this element set to `value`, and all else as it was typed.
    pub fn rewritten(&self, text: &str, value: f64) -> String {
        let written = exact_si(value, self.unit.symbol()).replace(' ', "");
        format!("{}{written}{}", &text[..self.place.start], &text[self.place.end..])
    }

    pub fn label(&self) -> String {
        si(self.value, self.unit.symbol())
    }
}

#[derive(Clone, Debug)]
pub struct Expression {
    pub impedance: Impedance,
    pub elements: Vec<Element>,
}

impl Expression {
    /// `natural` is the unit of a lone bare number, such as farads in a capacitor's field.
    pub fn parse(text: &str, natural: Option<Unit>) -> Result<Self, String> {
        Self::parse_varied(text, natural, &mut |element| element.value)
    }

    /// Lets `value_of` move each element within its tolerance.
    pub fn parse_varied(
        text: &str,
        natural: Option<Unit>,
        value_of: &mut dyn FnMut(&Element) -> f64,
    ) -> Result<Self, String> {
        let mut parser = Parser { text, rest: text, natural, elements: Vec::new(), value_of };
        let impedance = parser.series(0)?;
        match parser.rest.trim() {
            "" => Ok(Self { impedance, elements: parser.elements }),
            rest => Err(format!("expected + (series) or || (parallel), found {}", excerpt(rest))),
        }
    }
}

struct Parser<'a> {
    text: &'a str,
    rest: &'a str,
    natural: Option<Unit>,
    elements: Vec<Element>,
    value_of: &'a mut dyn FnMut(&Element) -> f64,
}

impl Parser<'_> {
    fn eat(&mut self, token: &str) -> bool {
        self.rest.trim_start().strip_prefix(token).map(|rest| self.rest = rest).is_some()
    }

    fn series(&mut self, depth: usize) -> Result<Impedance, String> {
        let mut parts = vec![self.parallel(depth)?];
        while self.eat("+") {
            parts.push(self.parallel(depth)?);
        }
        Ok(if parts.len() == 1 { parts.remove(0) } else { Impedance::Series(parts) })
    }

    fn parallel(&mut self, depth: usize) -> Result<Impedance, String> {
        let mut parts = vec![self.term(depth)?];
        while self.eat("||") || self.eat("∥") {
            parts.push(self.term(depth)?);
        }
        Ok(if parts.len() == 1 { parts.remove(0) } else { Impedance::Parallel(parts) })
    }

    fn term(&mut self, depth: usize) -> Result<Impedance, String> {
        if !self.eat("(") {
            return self.element();
        }
        if depth == MAX_NESTING {
            return Err(format!("brackets are nested deeper than the limit of {MAX_NESTING}"));
        }
        let inner = self.series(depth + 1)?;
        if self.eat(")") { Ok(inner) } else { Err("a bracket is opened and never closed".into()) }
    }

    fn element(&mut self) -> Result<Impedance, String> {
        if self.elements.len() == MAX_ELEMENTS {
            return Err(format!("there are more elements than the limit of {MAX_ELEMENTS}"));
        }
        let start = self.text.len() - self.rest.trim_start().len();
        let (Quantity { value, unit, .. }, rest) = Quantity::scan(self.rest)?;
        let place = start..self.text.len() - rest.len();
        let (tolerance, rest) = Quantity::scan_tolerance(rest)?;
        self.rest = rest;
        let typed = || excerpt(&self.text[place.clone()]);
        let alone = self.elements.is_empty() && rest.trim().is_empty();
        let (unit, range, build): (_, _, fn(f64) -> Impedance) = match unit.or(self.natural.filter(|_| alone)) {
            // A true zero would divide by zero in a parallel branch.
            Some(Unit::Ohm) => (Unit::Ohm, 0.0..=1e15, |ohm| Impedance::Resistor(ohm.max(1e-9))),
            Some(Unit::Henry) => (Unit::Henry, 1e-15..=100.0, Impedance::Inductor),
            Some(Unit::Farad) => (Unit::Farad, 1e-18..=10.0, Impedance::Capacitor),
            _ => return Err(format!("{} needs a unit: Ω (or ohm), H or F", typed())),
        };
        if !range.contains(&value) {
            let rule = match value > 0.0 {
                true => format!("from {} to {}", si(*range.start(), unit.symbol()), si(*range.end(), unit.symbol())),
                false => "above zero".into(),
            };
            return Err(format!("expected a value {rule}, found {}", typed()));
        }
        let element = Element { unit, value, tolerance, place };
        let impedance = build((self.value_of)(&element));
        self.elements.push(element);
        Ok(impedance)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::network::Complex;

    fn at_one_radian(text: &str) -> Complex {
        Expression::parse(text, None).unwrap().impedance.at(1.0 / std::f64::consts::TAU)
    }

    #[test]
    fn parallel_binds_tighter_than_series() {
        assert!((at_one_radian("1ohm + 6Ω || 3ohm") - 3.0).norm() < 1e-12);
        assert!((at_one_radian("(1ohm + 5Ω) || 3ohm") - 2.0).norm() < 1e-12);
        assert!((at_one_radian("3H+500mF+2ohm") - Complex::new(2.0, 1.0)).norm() < 1e-12);
    }

    #[test]
    fn a_bare_number_takes_the_fields_unit_only_when_alone() {
        assert_eq!(Expression::parse("4n7", Some(Unit::Farad)).unwrap().impedance, Impedance::Capacitor(4.7e-9));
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
