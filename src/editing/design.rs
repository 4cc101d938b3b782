//! What leads to the designer, what it asks for, and how its proposals become filters.

use super::converter::is_on_dc;
use super::filter::{add_and_select, filter_path};
use super::fitted::is_blank;
use crate::analysis::{Analysis, Outcome, RemedySearch, needs_fixing};
use crate::emc::checks::Installation;
use crate::project::chain::description_of;
use crate::project::{Project, read_equipment};
use crate::spec::keys::{KeyGroup, MarginKeys, ScalarKey, SupplyKeys};
use serde_json::Value;

/// The one button under the verdict.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum WayOut {
    /// There is noise, and no filter yet.
    FirstFilter,
    SmallestChange,
    /// The filter falls short and has no part that could be changed, or it is a check that is not met.
    AnotherFilter,
}

impl WayOut {
    pub fn of(analysis: &Analysis) -> Option<Self> {
        let findings = &analysis.findings;
        if !RemedySearch::applies_to(analysis) {
            return (findings.outcome != Outcome::NoNoise && !findings.outcome.is_a_pass())
                .then_some(Self::FirstFilter);
        }
        let has_circuit = analysis.scenario.filter.description.has_own_stage();
        if needs_fixing(findings) {
            return Some(if has_circuit { Self::SmallestChange } else { Self::AnotherFilter });
        }
        let breaks_a_check = findings.outcome != Outcome::NoNoise && !findings.checks.objections().is_empty();
        breaks_a_check.then_some(Self::AnotherFilter)
    }
}

/// The keys of the set-up that bind a design, less those that the converter tells.
pub fn binding_keys(project: &Project) -> Vec<&'static ScalarKey> {
    let mut untold = project.clone();
    for key in ["supply_v", "power_w", "current_a"] {
        untold.set(&format!("/setup/{key}"), Value::Null);
    }
    let mut names = vec!["design_margin_db"];
    if !is_on_dc(project) {
        names.push("leakage_budget_a");
    }
    // With an input error in the converter, nothing is designed anyway.
    if let Some(equipment) = read_equipment(&untold).ok().and_then(|spec| spec.nominal().ok()) {
        let installation = Installation { equipment: &equipment, members: &[] };
        if installation.highest_v().is_none() {
            names.push("supply_v");
        }
        if installation.highest_a().is_none() {
            names.push(if project.get("/setup/current_a").is_null() { "power_w" } else { "current_a" });
        }
    }
    let key_named = |name: &str| MarginKeys::KEYS.iter().chain(SupplyKeys::KEYS).find(|key| key.name == name);
    names.into_iter().filter_map(key_named).collect()
}

/// The saved list does not tell a safety capacitor from a plain one, which the reader lets through on DC.
pub fn lists_capacitors_on_mains(project: &Project) -> bool {
    let mut parts = project.get("/parts").as_array().into_iter().flatten();
    !is_on_dc(project) && parts.any(|part| ["x", "y", "star"].iter().any(|key| !part[key].is_null()))
}

/// It is as a new filter starts, without even a name.
fn is_placeholder(filter: &Value) -> bool {
    is_blank(filter) && description_of(filter) == *filter
}

fn unused_name(project: &Project, wanted: &str) -> String {
    let is_free = |name: &String| (0..project.filters.len()).all(|index| project.filter_name(index) != *name);
    let numbered = (2..).map(|number| format!("{wanted} {number}"));
    [wanted.to_owned()].into_iter().chain(numbered).find(is_free).unwrap_or_default()
}

/// Makes it the selected filter, in place of a selected placeholder. One that is in the list already is not added again.
pub fn adopt(project: &mut Project, filter: &Value) {
    let description = description_of(filter);
    if let Some(index) = project.filters.iter().position(|listed| description_of(listed) == description) {
        project.selected = index;
        return;
    }
    let mut filter = filter.clone();
    filter["name"] = unused_name(project, filter["name"].as_str().unwrap_or("Design")).into();
    let selected = filter_path(project.selected);
    if is_placeholder(project.get(&selected)) {
        project.set(&selected, filter);
    } else {
        add_and_select(project, filter);
    }
}

/// The first is then the selected one.
pub fn adopt_all(project: &mut Project, filters: &[Value]) {
    for filter in filters.iter().chain(filters.first()) {
        adopt(project, filter);
    }
}
