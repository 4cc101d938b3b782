//! The stages of a filter's circuit, which run from the converter to the mains.

use super::entry::text_of;
use super::marks::enter_guess;
use super::rewrite::TypedExpression;
use crate::emc::typical;
use crate::project::Project;
pub use crate::spec::NOT_PRINTED;
use crate::spec::StageKind::{self, Choke, Series, X, Y};
use crate::units::Unit;
use serde_json::{Value, json};

pub fn stage_name(kind: StageKind) -> &'static str {
    match kind {
        X => "X capacitor",
        Y => "Y capacitors",
        Series => "Series inductors",
        Choke => "Common-mode choke",
    }
}

/// A stage of a typical value, marked as assumed. It has no parasitics, so that one value is all there is to type.
pub fn stage_template(kind: StageKind) -> Value {
    let part = match kind {
        X => typical::X_CAPACITOR,
        Y => typical::Y_CAPACITOR,
        Series => typical::SERIES_INDUCTOR,
        Choke => return json!({ "choke": { "cm": typical::CHOKE_CM, "assumed": ["cm"] } }),
    };
    json!({ kind.key(): part, "assumed": [kind.key()] })
}

/// A stage with this value, and nothing else.
pub fn stage_with(kind: StageKind, value: &str) -> Value {
    if kind == Choke { json!({ "choke": { "cm": value } }) } else { json!({ kind.key(): value }) }
}

/// A fit would take a typical value for a printed one, so there a stage starts with none.
pub fn new_stage(kind: StageKind, is_fitted: bool) -> Value {
    if is_fitted { stage_with(kind, NOT_PRINTED) } else { stage_template(kind) }
}

/// The paths, within a stage's part, of the values that are bought.
pub fn value_keys(shape: StageShape) -> &'static [&'static str] {
    match shape {
        StageShape { kind: Choke, .. } => &["/cm"],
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

/// A usual circuit to start from.
pub struct Topology {
    pub name: &'static str,
    stages: &'static [StageKind],
}

pub const SINGLE_STAGE: Topology = Topology { name: "Single stage: Y, choke, X", stages: &[Y, Choke, X] };

pub const TOPOLOGIES: &[Topology] = &[
    SINGLE_STAGE,
    Topology { name: "Single stage with two X", stages: &[Y, X, Choke, X] },
    Topology { name: "Two stages", stages: &[Y, X, Choke, X, Choke, X] },
    Topology { name: "Single stage and DM inductors", stages: &[Y, X, Choke, X, Series, X] },
    Topology { name: "Medical: no Y", stages: &[X, Choke, X] },
    Topology { name: "DC π filter", stages: &[X, Series, X] },
];

impl Topology {
    pub fn template(&self) -> Value {
        self.stages.iter().map(|&kind| stage_template(kind)).collect()
    }
}

/// What decides which fields a stage has.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct StageShape {
    pub kind: StageKind,
    pub has_unequal_lines: bool,
}

impl StageShape {
    /// `None` for a file, and for a stage of no known kind.
    pub fn of(stage: &Value) -> Option<Self> {
        let kind = StageKind::ALL.into_iter().find(|kind| !stage[kind.key()].is_null())?;
        let part = &stage[kind.key()];
        Some(Self { kind, has_unequal_lines: !part["line"].is_null() || !part["neutral"].is_null() })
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

/// Keeps the line's part for both.
pub fn join_lines(project: &mut Project, path: &str) {
    let line = format!("{path}/line");
    let was_assumed = project.is_assumed(path) || project.is_assumed(&line);
    project.set(path, project.get(&line).clone());
    project.set_assumed(path, was_assumed);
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
        for key in ["line", "neutral", "cm", "dm"] {
            add_parasitics_to_part(project, &format!("{path}/{key}"), natural);
        }
        project.set_assumed(path, was_assumed);
    } else if let Some(completed) = TypedExpression::new(text_of(part), Some(natural)).with_parasitics() {
        enter_guess(project, path, completed.into());
    }
}
