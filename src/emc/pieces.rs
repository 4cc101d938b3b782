//! An impedance's expression, sorted into the pieces that are bought and the parasitics that come with them.

use super::families::BULK_ABOVE_F;
use super::named_parts::typical_element;
use crate::network::{Element, Expression, ExpressionTree, Family, Impedance};
use crate::units::Unit;

/// Beside a capacitor that has its own resistance already, less than this is a trace.
const LEAST_ADDED_OHM: f64 = 0.1;
/// No film or ceramic capacitor for a filter has this much resistance of its own.
const MOST_OWN_OHM: f64 = 1.0;
/// A core's loss, as a resistor across the winding, is above this: √(L/C) for 10 pF, at the poorest Q of 0.1.
const LEAST_CORE_OHM_PER_ROOT_HENRY: f64 = 3e4;
/// An inductance under this share of the first is a lead.
const LEAST_MAIN_INDUCTANCE: f64 = 1.0 / 20.0;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// The stage's capacitor, inductor or bead, or a further one beside it.
    Main,
    DampingResistor,
    Bleeder,
    /// Where the stage is nothing else.
    Resistor,
}

pub struct Piece<'a> {
    pub role: Role,
    pub element: &'a Element,
    /// Those that are typed.
    pub parasitics: Vec<&'a Element>,
}

impl Piece<'_> {
    /// The resistance and inductance that a capacitor's family gives it.
    pub fn typical_parasitics(&self) -> Vec<(Unit, f64)> {
        let Element { unit, value, family, .. } = *self.element;
        let Impedance::Part { circuit, .. } = typical_element(unit, value, family) else { return Vec::new() };
        let Impedance::Series(terms) = *circuit else { return Vec::new() };
        let term = |term: &Impedance| match *term {
            Impedance::Resistor(ohm) => Some((Unit::Ohm, ohm)),
            Impedance::Inductor(henry) => Some((Unit::Henry, henry)),
            Impedance::Capacitor(farad) if family == Some(Family::Ceramic) => Some((Unit::Farad, farad)),
            _ => None,
        };
        terms.iter().filter_map(term).collect()
    }
}

/// `unit` is that of the part that the stage is made of.
pub fn pieces(expression: &Expression, unit: Unit) -> Vec<Piece<'_>> {
    let mut branches = Vec::new();
    gather(&expression.tree, &expression.elements, &mut branches);
    let Some(first) = expression.elements.iter().find(|element| element.serves_as(unit)) else {
        let role = |element: &Element| if element.unit == Unit::Ohm { Role::Resistor } else { Role::Main };
        return expression.elements.iter().map(|element| piece(role(element), element)).collect();
    };
    let is_main = |element: &Element| {
        let is_lead = element.unit == Unit::Henry && element.value < first.value * LEAST_MAIN_INDUCTANCE;
        element.serves_as(unit) && !(is_lead && first.unit == Unit::Henry)
    };
    let mut pieces = Vec::new();
    let mut loose = Vec::new();
    for branch in &branches {
        let (mains, others): (Vec<&Element>, Vec<&Element>) = branch.elements.iter().partition(|&&each| is_main(each));
        let (is_first, start) = (pieces.is_empty(), pieces.len());
        pieces.extend(mains.iter().map(|main| piece(Role::Main, main)));
        for other in others {
            let role = match mains.first() {
                _ if other.unit != Unit::Ohm => None,
                Some(main) => damps_in_series(main, other.value, is_first).then_some(Role::DampingResistor),
                None if branch.is_across => role_across(first, other.value),
                None => damps_in_series(first, other.value, true).then_some(Role::DampingResistor),
            };
            match role {
                Some(role) => pieces.push(piece(role, other)),
                None if mains.is_empty() => loose.push(other),
                None => pieces[start].parasitics.push(other),
            }
        }
    }
    if let Some(main) = pieces.iter_mut().find(|piece| piece.role == Role::Main) {
        main.parasitics.extend(loose);
    }
    pieces.sort_by_key(|piece| piece.role != Role::Main);
    pieces
}

fn piece(role: Role, element: &Element) -> Piece<'_> {
    Piece { role, element, parasitics: Vec::new() }
}

/// A resistance beside an electrolytic that has no family is taken for its own.
fn damps_in_series(main: &Element, ohm: f64, is_first_branch: bool) -> bool {
    match main.unit {
        Unit::Farad if main.family.is_some() => ohm >= LEAST_ADDED_OHM,
        Unit::Farad => ohm >= MOST_OWN_OHM && (main.value <= BULK_ABOVE_F || !is_first_branch),
        _ => !is_first_branch && ohm >= LEAST_ADDED_OHM,
    }
}

/// Whether a resistance beside an inductor is large enough to stand for its core.
pub fn is_core_loss(main: &Element, ohm: f64) -> bool {
    main.unit == Unit::Henry && ohm >= LEAST_CORE_OHM_PER_ROOT_HENRY * main.value.sqrt()
}

fn role_across(main: &Element, ohm: f64) -> Option<Role> {
    match main.unit {
        Unit::Farad => Some(Role::Bleeder),
        _ if is_core_loss(main, ohm) => None,
        _ => Some(Role::DampingResistor),
    }
}

/// Elements in series with each other.
struct Branch<'a> {
    elements: Vec<&'a Element>,
    /// It is a lone element in parallel with the rest.
    is_across: bool,
}

fn gather<'a>(tree: &ExpressionTree, elements: &'a [Element], branches: &mut Vec<Branch<'a>>) {
    match tree {
        &ExpressionTree::Element(index) => branches.push(Branch { elements: vec![&elements[index]], is_across: true }),
        ExpressionTree::Parallel(parts) => parts.iter().for_each(|part| gather(part, elements, branches)),
        ExpressionTree::Series(parts) => {
            let mut own = Vec::new();
            for part in parts {
                match *part {
                    ExpressionTree::Element(index) => own.push(&elements[index]),
                    _ => gather(part, elements, branches),
                }
            }
            branches.push(Branch { elements: own, is_across: false });
        }
    }
}
