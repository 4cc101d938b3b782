//! More scans of a measured converter, each behind a known change of the filter that was fitted for the first.

use super::converter::ScanPair;
use super::converter::wiring;
use super::defaults::Defaults;
use super::filter::{FilterKind, filter_path};
use super::shape::Shape;
use super::stages::{StageShape, stage_name};
use super::summary::{filter_summary, is_described, stage_value};
use crate::emc::{PhaseLine, Wiring};
use crate::intake::{
    FITTED, MEASURED, MORE_SCANS, SAME_TRIGGER, SCAN_KEYS, add_entry, entry_count, entry_number, entry_path, has_scan,
    is_by_mode,
};
use crate::network::Conductors;
use crate::project::chain::{chain_of, description_of, members_of};
use crate::project::{Project, conductors_of, is_absent};
use crate::spec::StageKind;
use serde_json::{Value, json};

pub use crate::project::chain::Side;

/// Parts that can be added in a minute.
const ADDED_KINDS: [StageKind; 3] = [StageKind::X, StageKind::Y, StageKind::Choke];
/// A filter with a name of its own is never taken for a copy of the first, however alike they are.
const OTHER_FILTER_NAME: &str = "Another filter";

/// How an entry's filter differs from the first.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Change {
    /// With no first filter there are no sides, and it counts as on the mains side.
    Added(StageKind, Side),
    Removed,
    Nothing,
    OtherFilter,
}

impl Change {
    pub fn presets(has_fitted: bool) -> Vec<Self> {
        let sides: &[Side] = if has_fitted { &Side::BOTH } else { &[Side::Mains] };
        let mut presets = Vec::new();
        for kind in ADDED_KINDS {
            presets.extend(sides.iter().map(|&side| Self::Added(kind, side)));
        }
        presets.extend(has_fitted.then_some(Self::Removed));
        presets.extend([Self::Nothing, Self::OtherFilter]);
        presets
    }

    pub fn label(self, has_fitted: bool, wiring: Wiring) -> String {
        match self {
            Self::Added(kind, side) if has_fitted => {
                format!("{} added {}", stage_name(kind, wiring), side.label(wiring))
            }
            Self::Added(kind, _) => format!("{} added", stage_name(kind, wiring)),
            Self::Removed => "Filter removed".into(),
            Self::Nothing => {
                format!("Nothing changed: {} line, or DM and CM", wiring.by_conductors("the other", "another"))
            }
            Self::OtherFilter => "Another filter".into(),
        }
    }

    /// Of the entry with that index.
    pub fn of(project: &Project, index: usize) -> Self {
        let first = project.get(FITTED);
        let fitted = project.get(&fitted_path(index));
        if fitted == first || first.is_null() && *fitted == wires() {
            return Self::Nothing;
        }
        if fitted.is_null() {
            return Self::Removed;
        }
        match AddedStage::of(project, index) {
            Some(AddedStage { shape, side, .. }) if first.is_null() || side == Side::Mains => {
                Self::Added(shape.kind, Side::Mains)
            }
            Some(AddedStage { shape, .. }) => Self::Added(shape.kind, Side::Converter),
            None => Self::OtherFilter,
        }
    }

    /// The filter that a new entry with this change has.
    pub fn fitted(self, project: &Project) -> Option<Value> {
        let first = project.get(FITTED);
        match self {
            Self::Added(kind, side) => Some(with_added(project, Defaults::of(project).stage(kind), side)),
            Self::Removed => None,
            Self::Nothing => (!first.is_null()).then(|| first.clone()),
            Self::OtherFilter => {
                let mut other =
                    if first.is_null() { FilterKind::Circuit.template_in(project) } else { description_of(first) };
                other["name"] = OTHER_FILTER_NAME.into();
                Some(other)
            }
        }
    }

    /// Makes it the change of an entry. A part that only moves to the other side keeps its value.
    pub fn apply(self, project: &mut Project, index: usize) {
        let fitted = match (self, AddedStage::of(project, index)) {
            (Self::Added(kind, side), Some(added)) if added.shape.kind == kind => {
                Some(with_added(project, project.get(&added.path).clone(), side))
            }
            _ => self.fitted(project),
        };
        project.set(&fitted_path(index), fitted.unwrap_or_default());
    }
}

/// The one stage by which an entry's filter differs from the first.
#[derive(Clone, Debug, PartialEq)]
pub struct AddedStage {
    pub path: String,
    pub shape: StageShape,
    side: Side,
}

impl AddedStage {
    pub fn of(project: &Project, index: usize) -> Option<Self> {
        let first = project.get(FITTED);
        let mut path = fitted_path(index);
        let mut side = Side::Mains;
        if let Some(addition) = Addition::to(first, project.get(&path)) {
            if addition.members.len() != 1 {
                return None;
            }
            side = addition.side;
            let place = if side == Side::Converter { 0 } else { members_or_wires(first).len() };
            path = format!("{path}/chain/{place}");
        } else if !first.is_null() {
            return None;
        }
        let shape = StageShape::of(only_stage(project.get(&path))?)?;
        ADDED_KINDS.contains(&shape.kind).then(|| Self { path: format!("{path}/circuit/0"), shape, side })
    }
}

/// The members of a chain that stand beside a copy of the first filter.
struct Addition {
    members: Vec<Value>,
    side: Side,
}

impl Addition {
    fn to(first: &Value, fitted: &Value) -> Option<Self> {
        let members = fitted["chain"].as_array().filter(|_| fitted["name"].is_null())?;
        let copy = members_or_wires(first);
        let (added, side) = match members.strip_prefix(&copy[..]) {
            Some(added) => (added, Side::Mains),
            None => (members.strip_suffix(&copy[..])?, Side::Converter),
        };
        Some(Self { members: added.to_vec(), side })
    }
}

/// No filter, where a key or a member must stand for it.
fn wires() -> Value {
    json!({ "circuit": [] })
}

fn members_or_wires(filter: &Value) -> Vec<Value> {
    if filter.is_null() { vec![wires()] } else { members_of(filter) }
}

/// `None` too for a filter that has anything beside its circuit.
fn only_stage(filter: &Value) -> Option<&Value> {
    match filter["circuit"].as_array()?.as_slice() {
        [stage] if filter.as_object()?.len() == 1 => Some(stage),
        _ => None,
    }
}

fn fitted_path(index: usize) -> String {
    format!("{}/fitted", entry_path(index))
}

/// The first fitted filter with one more STAGE.
pub fn with_added(project: &Project, stage: Value, side: Side) -> Value {
    let added = json!({ "circuit": [stage] });
    match project.get(FITTED) {
        Value::Null => added,
        first => chain_of(members_of(first), vec![added], side),
    }
}

/// Adds an entry that waits for scans like the first ones, and returns its index.
pub fn add_scan(project: &mut Project, fitted: Option<Value>) -> usize {
    let index = add_entry(project, fitted.unwrap_or_default());
    if is_by_mode(project.get(MEASURED)) {
        wait_for_modes(project, index);
    }
    index
}

/// Gives an entry fields for DM and CM scans.
pub fn wait_for_modes(project: &mut Project, index: usize) {
    for mode in ["dm", "cm"] {
        project.set(&format!("{}/{mode}", entry_path(index)), ScanPair::Modes.template()[mode].take());
    }
}

pub fn add_scan_with_selected(project: &mut Project) {
    add_scan(project, Some(project.get(&filter_path(project.selected)).clone()));
}

/// An empty list would make the project need a newer format for nothing.
pub fn remove_scan(project: &mut Project, index: usize) {
    project.set(&entry_path(index), Value::Null);
    if entry_count(project) == 0 {
        project.set(MORE_SCANS, Value::Null);
    }
}

/// After a change of the wiring, the neutral's scan becomes that of L2, or the other way round. A scan that is left with no
/// line stays where it is, and the form shows it with its fault.
pub fn rewire_scans(project: &mut Project) {
    let (old_key, new_key) = match conductors_of(project) {
        Conductors::Two => (PhaseLine::L2.key(), "neutral"),
        Conductors::Three => ("neutral", PhaseLine::L2.key()),
    };
    for set in (0..entry_count(project)).map(entry_path).chain([MEASURED.into()]) {
        let (old, new) = (format!("{set}/{old_key}"), format!("{set}/{new_key}"));
        let mut scan = project.get(&old).clone();
        if !is_absent(&scan) && is_absent(project.get(&new)) {
            if let Some(scan) = scan.as_object_mut() {
                scan.shift_remove(SAME_TRIGGER);
            }
            let is_assumed = project.is_assumed(&old);
            project.set_assumed(&old, false);
            project.set(&old, Value::Null);
            project.set(&new, scan);
            project.set_assumed(&new, is_assumed);
        }
    }
}

/// It has a file, and nothing of its own filter is still to be entered.
pub fn is_finished(project: &Project, index: usize) -> bool {
    let is_change_known = match (Change::of(project, index), AddedStage::of(project, index)) {
        (Change::Nothing | Change::Removed, _) => true,
        (_, Some(added)) => is_described(&json!({ "circuit": [project.get(&added.path)] })),
        (_, None) => is_described(project.get(&fitted_path(index))),
    };
    is_change_known && has_scan(project.get(&entry_path(index)))
}

/// As "Scan 2: X capacitor added on the mains side, 470nF · trial.csv".
pub fn entry_summary(project: &Project, index: usize) -> String {
    let change = Change::of(project, index);
    let label = change.label(!project.get(FITTED).is_null(), wiring(project));
    let change = match (change, AddedStage::of(project, index)) {
        (Change::Added(..), Some(added)) => format!("{label}, {}", stage_value(project.get(&added.path))),
        (Change::OtherFilter, _) => filter_summary(project.get(&fitted_path(index)), wiring(project)),
        (Change::Nothing, _) => "Nothing changed".into(),
        _ => label,
    };
    let file_of = |key: &&str| project.get(&format!("{}/{key}/file", entry_path(index))).as_str();
    let files: Vec<&str> = SCAN_KEYS.iter().filter_map(file_of).collect();
    let files = if files.is_empty() { "no file yet".into() } else { files.join(", ") };
    format!("Scan {}: {change} · {files}", entry_number(index))
}

/// What `fitted` becomes when the first filter changes from `old` to `new`; `None` if it holds no copy of that.
///
/// The user may pass through "no filter" on the way to another description. Plain wires hold the place meanwhile, so
/// that neither a removal nor the side of an added part is forgotten.
fn followed(fitted: &Value, old: &Value, new: &Value) -> Option<Value> {
    if fitted == old {
        Some(new.clone())
    } else if let Some(Addition { members, side }) = Addition::to(old, fitted) {
        Some(chain_of(members_or_wires(new), members, side))
    } else if new.is_null() && fitted.is_null() {
        Some(wires())
    } else if old.is_null() && *fitted == wires() {
        Some(Value::Null)
    } else if old.is_null() && only_stage(fitted).is_some() {
        Some(chain_of(members_of(new), vec![fitted.clone()], Side::Mains))
    } else {
        None
    }
}

/// After an edit of the first fitted filter: the entries' copies of it take that edit over.
pub fn keep_scans_in_step(before: &Project, edited: &mut Project) {
    let old = before.get(FITTED);
    let new = edited.get(FITTED).clone();
    if *old == new || before.get(MORE_SCANS) != edited.get(MORE_SCANS) {
        return;
    }
    for index in 0..entry_count(before) {
        let path = fitted_path(index);
        if let Some(fitted) = followed(before.get(&path), old, &new) {
            edited.set(&path, fitted);
        }
    }
}
