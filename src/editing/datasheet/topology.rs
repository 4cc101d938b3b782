//! The circuits that datasheets usually print.

use crate::editing::stages::StageShape;
use crate::emc::UsualPart::{self, Choke, EarthedStar, Series, Star, X, Y};
use crate::network::Conductors;
use crate::plot::LabelledStage;
use crate::project::is_absent;
use crate::spec::StageKind;
use serde_json::Value;

#[derive(Debug, PartialEq, Eq)]
pub struct PrintedTopology {
    pub name: &'static str,
    /// From LINE to LOAD, as datasheets draw them.
    pub stages: &'static [UsualPart],
}

const NOT_PRINTED: PrintedTopology = PrintedTopology { name: "Not printed", stages: &[] };

const OF_TWO_LINES: &[PrintedTopology] = &[
    PrintedTopology { name: "One X", stages: &[X, Choke, Y] },
    PrintedTopology { name: "Two X", stages: &[X, Choke, X, Y] },
    PrintedTopology { name: "Two X, Y at LINE", stages: &[Y, X, Choke, X] },
    PrintedTopology { name: "No Y", stages: &[X, Choke, X] },
    PrintedTopology { name: "One stage and inductors", stages: &[X, Choke, X, Y, Series] },
    PrintedTopology { name: "Two stages, Y in the middle", stages: &[X, Choke, X, Y, Choke, X] },
    PrintedTopology { name: "Two stages, Y at LOAD", stages: &[X, Choke, X, Choke, X, Y] },
    PrintedTopology { name: "Two stages and inductors", stages: &[X, Choke, X, Choke, X, Y, Series] },
    NOT_PRINTED,
];

/// None has both a delta and a star, or both Y capacitors and an earthed star, so "Cx" and "Cy" name one kind of part.
const OF_THREE_LINES: &[PrintedTopology] = &[
    PrintedTopology { name: "Stars, earthed at LOAD", stages: &[Star, Choke, EarthedStar] },
    PrintedTopology { name: "Stars, earthed at LINE", stages: &[EarthedStar, Choke, Star] },
    PrintedTopology { name: "Stars, both earthed", stages: &[EarthedStar, Choke, EarthedStar] },
    PrintedTopology { name: "Stars and Y", stages: &[Star, Choke, Star, Y] },
    PrintedTopology { name: "Deltas and Y", stages: &[X, Choke, X, Y] },
    PrintedTopology { name: "Two stages, earthed in the middle", stages: &[Star, Choke, EarthedStar, Choke, Star] },
    PrintedTopology { name: "Two stages, earthed at LOAD", stages: &[Star, Choke, Star, Choke, EarthedStar] },
    PrintedTopology { name: "Two stages, deltas and Y", stages: &[X, Choke, X, Y, Choke, X] },
    NOT_PRINTED,
];

pub(super) fn kind_of(part: UsualPart) -> StageKind {
    match part {
        X => StageKind::X,
        Y => StageKind::Y,
        Series => StageKind::Series,
        Choke => StageKind::Choke,
        Star | EarthedStar => StageKind::Star,
    }
}

/// `None` for a file, and for a stage of no known kind.
pub(super) fn part_of(stage: &Value) -> Option<UsualPart> {
    Some(match StageShape::of(stage)?.kind {
        StageKind::X => X,
        StageKind::Y => Y,
        StageKind::Series => Series,
        StageKind::Choke => Choke,
        StageKind::Star if is_absent(&stage["star"]["earth"]) => Star,
        StageKind::Star => EarthedStar,
    })
}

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
    pub fn all(conductors: Conductors) -> &'static [Self] {
        match conductors {
            Conductors::Two => OF_TWO_LINES,
            Conductors::Three => OF_THREE_LINES,
        }
    }

    /// For its picture, with no words.
    pub fn bare_stages(&self) -> Vec<LabelledStage> {
        let bare =
            |&part| LabelledStage::new(Some(kind_of(part)), String::new(), String::new()).earthed(part == EarthedStar);
        self.stages.iter().map(bare).collect()
    }

    /// The indices of its stages from the converter to the mains.
    pub(super) fn order(&self, converter_end: FilterEnd) -> Vec<usize> {
        let from_line = 0..self.stages.len();
        match converter_end {
            FilterEnd::Line => from_line.collect(),
            FilterEnd::Load => from_line.rev().collect(),
        }
    }

    /// The topology of a project's circuit, and its end that faces the converter.
    pub fn of(circuit: &Value, conductors: Conductors) -> Option<(&'static Self, FilterEnd)> {
        let parts: Vec<UsualPart> = circuit.as_array().into_iter().flatten().map(part_of).collect::<Option<_>>()?;
        for end in FilterEnd::BOTH {
            for topology in Self::all(conductors) {
                if topology.order(end).iter().map(|&index| &topology.stages[index]).eq(&parts) {
                    return Some((topology, end));
                }
            }
        }
        None
    }
}
