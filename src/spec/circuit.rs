use super::impedance::ImpedanceSpec;
use super::parameter::{ParameterId, Values};
use crate::emc::{Circuit, Pair, Stage};
use crate::network::{ModalSweep, PerMode};
use crate::units::Unit;
use std::sync::Arc;

/// In place of a value that the datasheet does not print.
pub const NOT_PRINTED: &str = "?";

/// The stages that are made of impedances.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum StageKind {
    X,
    Y,
    Series,
    Choke,
}

impl StageKind {
    pub const ALL: [Self; 4] = [Self::X, Self::Y, Self::Series, Self::Choke];

    pub fn key(self) -> &'static str {
        match self {
            Self::X => "x",
            Self::Y => "y",
            Self::Series => "series",
            Self::Choke => "choke",
        }
    }

    /// The unit of the element that is bought; the others are its parasitics.
    pub fn main_unit(self) -> Unit {
        match self {
            Self::X | Self::Y => Unit::Farad,
            Self::Series | Self::Choke => Unit::Henry,
        }
    }
}

#[derive(Clone, Debug)]
pub struct PairSpec {
    pub line: ImpedanceSpec,
    /// `None` where it cannot differ from the line's.
    pub neutral: Option<ImpedanceSpec>,
}

impl PairSpec {
    fn build(&self, values: Values) -> Pair {
        let line = self.line.build(values);
        let neutral = self.neutral.as_ref().map(|neutral| neutral.build(values));
        Pair { neutral: neutral.filter(|neutral| *neutral != line), line }
    }
}

#[derive(Clone, Debug)]
pub enum StageSpec {
    X(ImpedanceSpec),
    Y(PairSpec),
    Series(PairSpec),
    Choke { windings: PerMode<ImpedanceSpec>, saturation_factor: ParameterId },
    Measured(Arc<ModalSweep>),
}

impl StageSpec {
    /// `None` for a four-port file.
    pub fn kind(&self) -> Option<StageKind> {
        match self {
            Self::X(_) => Some(StageKind::X),
            Self::Y(_) => Some(StageKind::Y),
            Self::Series(_) => Some(StageKind::Series),
            Self::Choke { .. } => Some(StageKind::Choke),
            Self::Measured(_) => None,
        }
    }

    pub fn parts(&self) -> Vec<&ImpedanceSpec> {
        match self {
            Self::X(part) => vec![part],
            Self::Y(pair) | Self::Series(pair) => [&pair.line].into_iter().chain(&pair.neutral).collect(),
            Self::Choke { windings, .. } => vec![&windings.cm, &windings.dm],
            Self::Measured(_) => Vec::new(),
        }
    }

    pub(super) fn is_printed(&self) -> bool {
        let main = match self {
            Self::X(part) => part,
            Self::Y(pair) | Self::Series(pair) => &pair.line,
            Self::Choke { windings, .. } => &windings.cm,
            Self::Measured(_) => return true,
        };
        !matches!(main, ImpedanceSpec::NotPrinted)
    }

    pub(super) fn build(&self, values: Values) -> Stage {
        match self {
            Self::X(part) => Stage::X(part.build(values)),
            Self::Y(pair) => Stage::Y(pair.build(values)),
            Self::Series(pair) => Stage::Series(pair.build(values)),
            Self::Choke { windings, saturation_factor } => {
                let mut choke = PerMode::new(|mode| windings[mode].build(values));
                // Saturation leaves the leakage alone, whose path is air.
                choke.cm.scale_inductance(values.of(*saturation_factor));
                Stage::Choke(choke)
            }
            Self::Measured(sweep) => Stage::Measured(sweep.clone()),
        }
    }
}

#[derive(Clone, Debug, Default)]
pub struct CircuitSpec {
    /// From the converter to the mains.
    pub stages: Vec<StageSpec>,
    pub has_assumed_value: bool,
}

impl CircuitSpec {
    /// Without the stages whose values are not printed.
    pub fn build(&self, values: Values) -> Circuit {
        Circuit(self.stages.iter().filter(|stage| stage.is_printed()).map(|stage| stage.build(values)).collect())
    }
}
