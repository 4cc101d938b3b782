//! The circuits that datasheets usually print.

use crate::editing::stages::StageShape;
use crate::spec::StageKind::{self, Choke, Series, X, Y};
use serde_json::Value;

#[derive(Debug, PartialEq, Eq)]
pub struct PrintedTopology {
    pub name: &'static str,
    /// From LINE to LOAD, as datasheets draw them.
    pub stages: &'static [StageKind],
}

pub const PRINTED_TOPOLOGIES: &[PrintedTopology] = &[
    PrintedTopology { name: "One X", stages: &[X, Choke, Y] },
    PrintedTopology { name: "Two X", stages: &[X, Choke, X, Y] },
    PrintedTopology { name: "Two X, Y at LINE", stages: &[Y, X, Choke, X] },
    PrintedTopology { name: "No Y", stages: &[X, Choke, X] },
    PrintedTopology { name: "One stage and inductors", stages: &[X, Choke, X, Y, Series] },
    PrintedTopology { name: "Two stages, Y in the middle", stages: &[X, Choke, X, Y, Choke, X] },
    PrintedTopology { name: "Two stages, Y at LOAD", stages: &[X, Choke, X, Choke, X, Y] },
    PrintedTopology { name: "Two stages and inductors", stages: &[X, Choke, X, Choke, X, Y, Series] },
    PrintedTopology { name: "Not printed", stages: &[] },
];

/// The terminals of a bought filter, as its datasheet names them.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum FilterEnd {
    #[default]
    Load,
    Line,
}

impl FilterEnd {
    pub const BOTH: [Self; 2] = [Self::Load, Self::Line];

    pub fn label(self) -> &'static str {
        match self {
            Self::Load => "LOAD, as usual",
            Self::Line => "LINE",
        }
    }
}

impl PrintedTopology {
    /// The indices of its stages from the converter to the mains.
    pub(super) fn order(&self, converter_end: FilterEnd) -> Vec<usize> {
        let from_line = 0..self.stages.len();
        match converter_end {
            FilterEnd::Line => from_line.collect(),
            FilterEnd::Load => from_line.rev().collect(),
        }
    }

    /// The topology of a project's circuit, and its end that faces the converter.
    pub fn of(circuit: &Value) -> Option<(&'static Self, FilterEnd)> {
        let kinds: Vec<StageKind> =
            StageShape::of_each(circuit).into_iter().map(|shape| Some(shape?.kind)).collect::<Option<_>>()?;
        for end in FilterEnd::BOTH {
            for topology in PRINTED_TOPOLOGIES {
                if topology.order(end).iter().map(|&index| &topology.stages[index]).eq(&kinds) {
                    return Some((topology, end));
                }
            }
        }
        None
    }
}
