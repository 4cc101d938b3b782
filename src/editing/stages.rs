//! The stages of a filter's circuit, which run from the converter to the mains.

use super::rewrite::TypedExpression;
use crate::emc::typical;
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

/// A stage of typical parts, marked as assumed.
pub fn stage_template(kind: StageKind) -> Value {
    let part = match kind {
        X => typical::X_CAPACITOR,
        Y => typical::Y_CAPACITOR,
        Series => typical::SERIES_INDUCTOR,
        Choke => {
            let choke = json!({ "cm": typical::CHOKE_CM, "dm": typical::CHOKE_DM, "assumed": ["cm", "dm"] });
            return json!({ "choke": choke });
        }
    };
    json!({ kind.key(): part, "assumed": [kind.key()] })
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
    /// `None` for a stage of no known kind.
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

/// Gives each line a copy of the part that they share.
pub fn split_lines(part: &mut Value) {
    *part = json!({ "line": part.clone(), "neutral": part.clone() });
}

/// Keeps the line's part for both.
pub fn join_lines(part: &mut Value) {
    *part = part["line"].clone();
}

pub fn swap_stages(circuit: &mut Value, first: usize, second: usize) {
    if let Value::Array(stages) = circuit
        && first.max(second) < stages.len()
    {
        stages.swap(first, second);
    }
}

/// Gives each bare capacitor and inductor the losses that a typical one has.
pub fn add_parasitics(circuit: &mut Value) {
    let Value::Array(stages) = circuit else { return };
    for stage in stages {
        for kind in StageKind::ALL {
            if let Some(part) = stage.get_mut(kind.key()) {
                add_parasitics_to_part(part, kind.main_unit());
            }
        }
    }
}

fn add_parasitics_to_part(part: &mut Value, natural: Unit) {
    if let Value::String(text) = part
        && let Some(completed) = TypedExpression::new(text.clone(), Some(natural)).with_parasitics()
    {
        *text = completed;
    }
    for key in ["line", "neutral", "cm", "dm"] {
        if let Some(inner) = part.get_mut(key) {
            add_parasitics_to_part(inner, natural);
        }
    }
}
