use super::impedance::ImpedanceSpec;
use super::parameter::{ParameterId, Values};
use crate::emc::{Circuit, Pair, Stage, Star};
use crate::network::{Conductors, ModalSweep, PerMode};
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
    Star,
}

impl StageKind {
    pub const ALL: [Self; 5] = [Self::X, Self::Y, Self::Series, Self::Choke, Self::Star];

    /// Those that a circuit of `conductors` can have.
    pub fn on(conductors: Conductors) -> &'static [Self] {
        match conductors {
            Conductors::Two => &[Self::X, Self::Y, Self::Series, Self::Choke],
            Conductors::Three => &[Self::Star, Self::X, Self::Y, Self::Series, Self::Choke],
        }
    }

    pub fn key(self) -> &'static str {
        match self {
            Self::X => "x",
            Self::Y => "y",
            Self::Series => "series",
            Self::Choke => "choke",
            Self::Star => "star",
        }
    }

    /// The unit of the element that is bought; the others are its parasitics.
    pub fn main_unit(self) -> Unit {
        match self {
            Self::X | Self::Y | Self::Star => Unit::Farad,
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
    Star { x: ImpedanceSpec, earth: Option<ImpedanceSpec> },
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
            Self::Star { .. } => Some(StageKind::Star),
        }
    }

    pub fn parts(&self) -> Vec<&ImpedanceSpec> {
        match self {
            Self::X(part) => vec![part],
            Self::Y(pair) | Self::Series(pair) => [&pair.line].into_iter().chain(&pair.neutral).collect(),
            Self::Choke { windings, .. } => vec![&windings.cm, &windings.dm],
            Self::Measured(_) => Vec::new(),
            Self::Star { x, earth } => [x].into_iter().chain(earth).collect(),
        }
    }

    pub(super) fn is_printed(&self) -> bool {
        let main = match self {
            Self::X(part) => part,
            Self::Y(pair) | Self::Series(pair) => &pair.line,
            Self::Choke { windings, .. } => &windings.cm,
            Self::Measured(_) => return true,
            Self::Star { earth: Some(earth @ ImpedanceSpec::NotPrinted), .. } => earth,
            Self::Star { x, .. } => x,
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
            Self::Star { x, earth } => {
                Stage::Star(Star { x: x.build(values), earth: earth.as_ref().map(|part| part.build(values)) })
            }
        }
    }
}

#[derive(Clone, Debug, Default)]
pub struct CircuitSpec {
    /// From the converter to the mains.
    pub stages: Vec<StageSpec>,
    pub conductors: Conductors,
    pub has_assumed_value: bool,
}

impl CircuitSpec {
    /// Without the stages whose values are not printed.
    pub fn build(&self, values: Values) -> Circuit {
        let stages = self.stages.iter().filter(|stage| stage.is_printed()).map(|stage| stage.build(values)).collect();
        Circuit { stages, conductors: self.conductors }
    }
}
