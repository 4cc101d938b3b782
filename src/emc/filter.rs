use super::exact::ExactNetwork;
use super::{Circuit, Datasheet, Fixture, Loss, LossDetails, Port, Terminations};
use crate::network::{FourPort, Interval, ModalSweep, Mode, PerMode, Scattering, TwoPort};
use std::sync::Arc;

#[derive(Clone, Debug)]
pub enum ModeFilter {
    Datasheet(Datasheet),
    Fixture(Fixture),
    TwoPort { network: Arc<Scattering>, reversed: bool },
}

#[derive(Clone, Debug)]
pub enum Filter {
    /// Each mode described by itself; one may be missing.
    Modes(Box<PerMode<Option<ModeFilter>>>),
    FourPort(Arc<ModalSweep>),
    /// `ceiling` stands for the coupling between parts that a circuit leaves out.
    Circuit {
        circuit: Arc<Circuit>,
        ceiling: Option<f64>,
    },
}

impl Filter {
    pub fn describes(&self, mode: Mode) -> bool {
        !matches!(self, Self::Modes(modes) if modes[mode].is_none())
    }

    pub fn is_exact(&self, mode: Mode) -> bool {
        !matches!(self, Self::Modes(modes) if !matches!(modes[mode], Some(ModeFilter::TwoPort { .. })))
    }

    /// Whether only the factor c stands between some mode's data and the paper's estimate.
    pub fn lacks_mains_side(&self) -> bool {
        let lacks = |mode: &Option<ModeFilter>| {
            matches!(
                mode,
                Some(ModeFilter::Datasheet(Datasheet {
                    mains_side: None,
                    input: Port::Given(_),
                    output: Port::Unknown,
                    ..
                }))
            )
        };
        matches!(self, Self::Modes(modes) if lacks(&modes.dm) || lacks(&modes.cm))
    }

    pub fn converts_modes(&self) -> bool {
        match self {
            Self::Modes(_) => false,
            Self::FourPort(_) => true,
            Self::Circuit { circuit, .. } => !circuit.is_balanced(),
        }
    }

    /// One mode's network, where it is known.
    pub fn two_port(&self, mode: Mode, hz: f64) -> Option<TwoPort> {
        match self {
            Self::Modes(modes) => match &modes[mode] {
                Some(ModeFilter::TwoPort { network, reversed }) => {
                    let [[s11, s12], [s21, s22]] = network.at(hz);
                    Some(TwoPort::from_scattering(if *reversed {
                        [[s22, s21], [s12, s11]]
                    } else {
                        [[s11, s12], [s21, s22]]
                    }))
                }
                _ => None,
            },
            Self::FourPort(sweep) => Some(sweep.at(hz).mode(mode)),
            Self::Circuit { circuit, .. } => Some(circuit.modes(hz)[mode]),
        }
    }

    /// Just what the margin needs.
    pub fn losses(&self, hz: f64, around: &Terminations) -> PerMode<Loss> {
        let modes = self.evaluate(hz, around, false);
        PerMode::new(|mode| modes[mode].loss)
    }

    pub fn loss_details(&self, hz: f64, around: &Terminations) -> PerMode<LossDetails> {
        self.evaluate(hz, around, true)
    }

    fn evaluate(&self, hz: f64, around: &Terminations, in_full: bool) -> PerMode<LossDetails> {
        let exact = |network: ExactNetwork, mode| match in_full {
            true => network.loss_details(mode, around),
            false => LossDetails { loss: network.loss(mode, around), ..LossDetails::NONE },
        };
        let coupled = |network: FourPort| PerMode::new(|mode| exact(ExactNetwork::Coupled(&network), mode));
        match self {
            Self::Modes(modes) => PerMode::new(|mode| {
                let (source, load) = (around.source[mode], around.load[mode]);
                match &modes[mode] {
                    Some(ModeFilter::Datasheet(datasheet)) => datasheet.loss_details(mode, hz, source, load, in_full),
                    Some(ModeFilter::Fixture(fixture)) => fixture.loss_details(mode, hz, source, load),
                    _ => self
                        .two_port(mode, hz)
                        .map_or(LossDetails::NONE, |network| exact(ExactNetwork::Alone(network), mode)),
                }
            }),
            Self::FourPort(sweep) => coupled(sweep.at(hz)),
            Self::Circuit { circuit, ceiling } => {
                let ideal = if circuit.is_balanced() {
                    let modes = circuit.modes(hz);
                    PerMode::new(|mode| exact(ExactNetwork::Alone(modes[mode]), mode))
                } else {
                    coupled(circuit.four_port(hz))
                };
                ceiling.map_or(ideal, |ceiling| PerMode::new(|mode| under_ceiling(ideal[mode], ceiling)))
            }
        }
    }
}

/// Stray coupling limits transmission and leaves the port impedances alone, so every curve falls by as much as
/// the 50 Ω one exceeds the ceiling. None is then allowed above it.
fn under_ceiling(ideal: LossDetails, ceiling: f64) -> LossDetails {
    let scale = (ceiling / ideal.loss.at_50_ohm).min(1.0);
    let cap = |loss: f64| if loss * scale > ceiling { ceiling } else { loss * scale };
    let Loss { estimate, band, at_50_ohm, .. } = ideal.loss;
    let band = Interval { low: cap(band.low), high: cap(band.high) };
    LossDetails {
        loss: Loss { estimate: cap(estimate), band, at_50_ohm: cap(at_50_ohm), ..ideal.loss },
        attenuation: cap(ideal.attenuation),
        worst: cap(ideal.worst),
        cispr17: ideal.cispr17.map(cap),
        paper: cap(ideal.paper),
    }
}
