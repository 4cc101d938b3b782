//! Changes to an impedance's expression that leave the rest as it was typed.

use crate::emc::typical;
use crate::network::{Element, Expression, Family};
use crate::units::{Unit, si};

/// An expression's text and its elements. Text that does not parse has none.
pub struct TypedExpression {
    text: String,
    pub elements: Vec<Element>,
}

fn written(value: f64, unit: Unit) -> String {
    si(value, unit.symbol()).replace(' ', "")
}

impl TypedExpression {
    /// `natural` is the unit of a bare number.
    pub fn new(text: String, natural: Option<Unit>) -> Self {
        let elements = Expression::parse(&text, natural).map(|parsed| parsed.elements).unwrap_or_default();
        Self { text, elements }
    }

    pub fn with_element(&self, index: usize, value: f64) -> Option<String> {
        Some(self.elements.get(index)?.rewritten(&self.text, value))
    }

    /// A bare number needs its unit written out before anything can stand beside it.
    fn with_unit_of(&self, main: &Element) -> String {
        main.rewritten(&self.text, main.value).trim().into()
    }

    /// `None` unless this is a lone capacitor or inductor, with no family to bring them.
    pub fn with_parasitics(&self) -> Option<String> {
        let [main] = &self.elements[..] else { return None };
        let part = self.with_unit_of(main);
        match main.unit {
            _ if main.family.is_some() => None,
            Unit::Farad => Some(format!(
                "{part} + {} + {}",
                written(typical::CAPACITOR_SERIES_OHM, Unit::Ohm),
                written(typical::CAPACITOR_SERIES_HENRY, Unit::Henry)
            )),
            Unit::Henry => Some(format!(
                "({part} + {}) || {} || {}",
                written(typical::INDUCTOR_SERIES_OHM, Unit::Ohm),
                written(typical::INDUCTOR_PARALLEL_OHM, Unit::Ohm),
                written(typical::INDUCTOR_PARALLEL_FARAD, Unit::Farad)
            )),
            _ => None,
        }
    }

    /// `None` unless this starts with a capacitor or an inductor.
    pub fn with_damping(&self) -> Option<String> {
        let main = self.elements.first()?;
        let branch = match main.unit {
            // Its own resistance is the damper.
            _ if main.family == Some(Family::Electrolytic) => return None,
            Unit::Farad => typical::CAPACITOR_DAMPING,
            Unit::Henry => typical::INDUCTOR_DAMPING,
            _ => return None,
        };
        if main.family == Some(Family::Ceramic) && main.value >= typical::DAMPED_BY_ELECTROLYTIC_FROM_F {
            let bulk = written(typical::ELECTROLYTIC_DAMPING_RATIO * main.value, main.unit);
            return Some(format!("({}) || {bulk} electrolytic", self.with_unit_of(main)));
        }
        Some(format!(
            "({}) || ({} + {})",
            self.with_unit_of(main),
            written(branch.ratio * main.value, main.unit),
            written(branch.ohm, Unit::Ohm)
        ))
    }
}
