//! Which edits leave a value marked as assumed. A guess stays one until the user replaces it or vouches for it.

use super::entry::text_of;
use super::rewrite::TypedExpression;
use crate::project::Project;
use crate::units::Tolerance;
use serde_json::Value;

/// Few users measure these, and a wrong one moves the result by tens of dB.
const CONVERTER_IMPEDANCES: [&str; 2] = ["/converter/measured/dm/impedance", "/converter/measured/cm/impedance"];

/// Stores what the user entered.
pub fn enter(project: &mut Project, path: &str, value: Value) {
    let earlier = project.get(path);
    let keeps_a_term = |text: &str| earlier.as_str().is_some_and(|earlier| share_a_term(earlier, text));
    let is_guess = match value.as_str() {
        Some(text) if CONVERTER_IMPEDANCES.contains(&path) => {
            project.is_assumed(path) || !keeps_a_term(text) || is_range(&value)
        }
        Some(text) => project.is_assumed(path) && keeps_a_term(text),
        None => false,
    };
    if is_guess { enter_guess(project, path, value) } else { project.set(path, value) }
}

pub fn enter_guess(project: &mut Project, path: &str, value: Value) {
    project.set(path, value);
    project.set_assumed(path, true);
}

/// As "10uF..470uF" is. A tolerance is not: a measurement has one too.
pub fn is_range(value: &Value) -> bool {
    let elements = TypedExpression::new(text_of(value), None).elements;
    elements.iter().any(|element| matches!(element.tolerance, Tolerance::Range { .. }))
}

pub fn is_lone_value(value: &Value) -> bool {
    terms(&text_of(value)).count() == 1 && !is_range(value)
}

/// A range of converter impedances was never measured, so its mark stays.
pub fn can_be_confirmed(path: &str, value: &Value) -> bool {
    !(CONVERTER_IMPEDANCES.contains(&path) && is_range(value))
}

pub fn is_typed(value: &Value) -> bool {
    value.is_number() || value.as_str().is_some_and(|text| !text.trim().is_empty())
}

/// Changing the 220nF of "220nF + 30mohm" leaves the 30mohm as much a guess as it was.
fn share_a_term(earlier: &str, later: &str) -> bool {
    terms(earlier).any(|kept| terms(later).any(|term| term == kept))
}

fn terms(expression: &str) -> impl Iterator<Item = &str> {
    expression.split(['+', '|', '(', ')']).map(str::trim).filter(|term| !term.is_empty())
}
