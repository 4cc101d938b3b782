//! Which edits leave a value marked as assumed. A guess stays one until the user replaces it or vouches for it.

use crate::project::Project;
use serde_json::Value;

/// Few users measure these, and a wrong one moves the result by tens of dB.
const CONVERTER_IMPEDANCES: [&str; 2] = ["/converter/measured/dm/impedance", "/converter/measured/cm/impedance"];

/// Stores what the user entered.
pub fn enter(project: &mut Project, path: &str, value: Value) {
    let earlier = project.get(path);
    let keeps_a_term = |text: &str| earlier.as_str().is_some_and(|earlier| share_a_term(earlier, text));
    let is_guess = match value.as_str() {
        Some(text) if CONVERTER_IMPEDANCES.contains(&path) => project.is_assumed(path) || !keeps_a_term(text),
        Some(text) => project.is_assumed(path) && keeps_a_term(text),
        None => false,
    };
    if is_guess { enter_guess(project, path, value) } else { project.set(path, value) }
}

pub fn enter_guess(project: &mut Project, path: &str, value: Value) {
    project.set(path, value);
    project.set_assumed(path, true);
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
