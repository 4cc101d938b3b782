//! The stages of a filter's circuit, which run from the converter to the mains.

use super::entry::text_of;
use super::marks::enter_guess;
use super::rewrite::TypedExpression;
use crate::emc::Wiring;
use crate::project::{Project, is_absent};
pub use crate::spec::NOT_PRINTED;
use crate::spec::StageKind::{self, Choke, Series, Star, X, Y};
use crate::units::Unit;
use serde_json::{Value, json};

pub fn stage_name(kind: StageKind, wiring: Wiring) -> &'static str {
    match kind {
        X => wiring.pick(wiring.by_conductors("X capacitor", "X capacitors in delta"), "Capacitor across + and −"),
        Y => wiring.pick("Y capacitors", "Capacitors to the chassis"),
        Series => wiring.pick("Series inductors", "Inductor or bead"),
        Choke => "Common-mode choke",
        Star => "X capacitors in star",
    }
}

/// A stage with this value, and nothing else.
pub fn stage_with(kind: StageKind, value: &str) -> Value {
    match main_key(kind) {
        Some(key) => json!({ kind.key(): { key: value } }),
        None => json!({ kind.key(): value }),
    }
}

/// Where a stage of several parts has the one that it cannot do without.
pub(super) fn main_key(kind: StageKind) -> Option<&'static str> {
    match kind {
        Choke => Some("cm"),
        Star => Some("x"),
        X | Y | Series => None,
    }
}

/// The paths, within a stage's part, of the values that are bought.
pub fn value_keys(shape: StageShape) -> &'static [&'static str] {
    match shape {
        StageShape { kind: Choke, .. } => &["/cm"],
        StageShape { kind: Star, .. } => &["/x", "/earth"],
        StageShape { is_in_one_line: true, .. } => &["/line"],
        StageShape { has_unequal_lines: true, .. } => &["/line", "/neutral"],
        StageShape { .. } => &[""],
    }
}

/// The key of a stage that is a four-port file.
pub const FILE_STAGE: &str = "four_port";
pub const FILE_STAGE_NAME: &str = "Choke from an .s4p file";

pub fn file_stage_template() -> Value {
    json!({ FILE_STAGE: {} })
}

/// What decides which fields a stage has.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct StageShape {
    pub kind: StageKind,
    pub has_unequal_lines: bool,
    /// The neutral has no entry at all, not even an empty one.
    pub is_in_one_line: bool,
}

impl StageShape {
    /// `None` for a file, and for a stage of no known kind.
    pub fn of(stage: &Value) -> Option<Self> {
        let kind = StageKind::ALL.into_iter().find(|kind| !stage[kind.key()].is_null())?;
        let part = &stage[kind.key()];
        let (has_line, has_neutral) = (!part["line"].is_null(), !part["neutral"].is_null());
        Some(Self { kind, has_unequal_lines: has_line || has_neutral, is_in_one_line: has_line && !has_neutral })
    }

    pub fn of_each(circuit: &Value) -> Vec<Option<Self>> {
        match circuit {
            Value::Array(stages) => stages.iter().map(Self::of).collect(),
            _ => Vec::new(),
        }
    }
}

/// Gives each line a copy of the part at `path`, which they share.
pub fn split_lines(project: &mut Project, path: &str) {
    let (part, was_assumed) = (project.get(path).clone(), project.is_assumed(path));
    project.set(path, json!({ "line": part, "neutral": part }));
    for wire in ["line", "neutral"] {
        project.set_assumed(&format!("{path}/{wire}"), was_assumed);
    }
}

/// Keeps the line's part for both, or the neutral's if the line has none.
pub fn join_lines(project: &mut Project, path: &str) {
    let wire = if is_absent(&project.get(path)["line"]) { "neutral" } else { "line" };
    let kept = format!("{path}/{wire}");
    let was_assumed = project.is_assumed(path) || project.is_assumed(&kept);
    let part = project.get(&kept);
    project.set(path, if part.is_null() { "".into() } else { part.clone() });
    project.set_assumed(path, was_assumed);
}

/// Takes the part at `path` out of the neutral, which is the − line on DC.
pub fn keep_in_one_line(project: &mut Project, path: &str) {
    if ["line", "neutral"].iter().any(|wire| !project.get(path)[wire].is_null()) {
        join_lines(project, path);
    }
    split_lines(project, path);
    project.set(&format!("{path}/neutral"), Value::Null);
}

/// Gives each bare capacitor and inductor of the circuit at `path` the losses of a typical one, marked as assumed.
pub fn add_parasitics(project: &mut Project, path: &str) {
    for index in 0..project.get(path).as_array().map_or(0, Vec::len) {
        for kind in StageKind::ALL {
            add_parasitics_to_part(project, &format!("{path}/{index}/{}", kind.key()), kind.main_unit());
        }
    }
}

fn add_parasitics_to_part(project: &mut Project, path: &str, natural: Unit) {
    let part = project.get(path);
    if part.is_object() {
        let was_assumed = project.is_assumed(path);
        for key in ["line", "neutral", "cm", "dm", "x", "earth"] {
            add_parasitics_to_part(project, &format!("{path}/{key}"), natural);
        }
        project.set_assumed(path, was_assumed);
    } else if let Some(completed) = TypedExpression::new(text_of(part), Some(natural)).with_parasitics() {
        enter_guess(project, path, completed.into());
    }
}
