use super::parameter::{ParameterId, Values};
use crate::emc::typical_element;
use crate::network::{Complex, ComplexCurve, ExpressionTree, Family, Impedance};
use crate::units::Unit;

/// A family's parasitics have no rows: they are no tolerance, and only the likely range draws them.
#[derive(Clone, Copy, Debug)]
pub struct ElementSpec {
    pub unit: Unit,
    pub family: Option<Family>,
    pub row: ParameterId,
}

#[derive(Clone, Debug)]
pub enum ImpedanceSpec {
    /// An open or a short that stands for an absent part.
    Fixed(Impedance),
    Typed {
        tree: ExpressionTree,
        elements: Vec<ElementSpec>,
    },
    Measured {
        curve: ComplexCurve,
        has_phase: bool,
        magnitude_factor: ParameterId,
        phase_shift_deg: ParameterId,
    },
    /// A choke's leakage. It follows `cm_inductance`, which is a row of the choke's CM impedance and not of this one.
    Leakage {
        cm_inductance: ParameterId,
        share: ParameterId,
    },
    /// In a circuit that is fitted. Its stage is never built.
    NotPrinted,
}

impl ImpedanceSpec {
    pub fn build(&self, values: Values) -> Impedance {
        match self {
            Self::Fixed(impedance) => impedance.clone(),
            Self::NotPrinted => Impedance::OPEN,
            Self::Typed { tree, elements } => tree.impedance(&|index| {
                let ElementSpec { unit, family, row } = elements[index];
                typical_element(unit, values.of(row), family)
            }),
            Self::Measured { curve, has_phase, magnitude_factor, phase_shift_deg } => Impedance::Measured {
                curve: curve.clone(),
                has_phase: *has_phase,
                factor: Complex::from_polar(values.of(*magnitude_factor), values.of(*phase_shift_deg).to_radians()),
            },
            Self::Leakage { cm_inductance, share } => {
                Impedance::Inductor(values.of(*cm_inductance) * values.of(*share))
            }
        }
    }

    /// The rows that it is built from.
    pub fn rows(&self) -> Vec<ParameterId> {
        match self {
            Self::Fixed(_) | Self::NotPrinted => Vec::new(),
            Self::Typed { elements, .. } => elements.iter().map(|element| element.row).collect(),
            Self::Measured { magnitude_factor, phase_shift_deg, .. } => vec![*magnitude_factor, *phase_shift_deg],
            Self::Leakage { share, .. } => vec![*share],
        }
    }

    pub fn has_family(&self) -> bool {
        matches!(self, Self::Typed { elements, .. } if elements.iter().any(|element| element.family.is_some()))
    }

    /// The same shape, with each row replaced.
    pub fn with_rows(&self, mut replace: impl FnMut(ParameterId) -> ParameterId) -> Self {
        let mut copy = self.clone();
        match &mut copy {
            Self::Fixed(_) | Self::NotPrinted => {}
            Self::Typed { elements, .. } => {
                for ElementSpec { row, .. } in elements {
                    *row = replace(*row);
                }
            }
            Self::Measured { magnitude_factor, phase_shift_deg, .. } => {
                *magnitude_factor = replace(*magnitude_factor);
                *phase_shift_deg = replace(*phase_shift_deg);
            }
            Self::Leakage { share, .. } => *share = replace(*share),
        }
        copy
    }
}
