//! A filter, in each of the ways that one can be known.

use super::exact::ExactNetwork;
use super::{Circuit, Datasheet, Fixture, Loss, LossDetails, Terminations};
use crate::network::{Interval, ModalSweep, Mode, PerMode, Scattering, TwoPort};
use std::sync::Arc;

/// Coupling between a real filter's parts holds its 50 Ω loss under this: of nine measured curves of five filters,
/// none reached it.
pub const PLAUSIBLE_DB: f64 = 90.0;
/// Below this frequency coupling is weak, and a circuit's own loss is believed.
pub const PLAUSIBLE_FROM_HZ: f64 = 1e6;

/// What a filter's label or datasheet says of it, besides its loss.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Ratings {
    pub current_a: Option<f64>,
    pub voltage_v: Option<f64>,
    pub leakage_a: Option<f64>,
    pub bleeder_ohm: Option<f64>,
}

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
    /// The description of a mode that is described by itself.
    pub fn mode_filter(&self, mode: Mode) -> Option<&ModeFilter> {
        match self {
            Self::Modes(modes) => modes[mode].as_ref(),
            Self::FourPort(_) | Self::Circuit { .. } => None,
        }
    }

    pub fn describes(&self, mode: Mode) -> bool {
        match self {
            Self::Modes(modes) => modes[mode].is_some(),
            Self::FourPort(_) | Self::Circuit { .. } => true,
        }
    }

    /// Nothing has been entered yet.
    pub fn is_blank(&self) -> bool {
        !self.describes(Mode::Dm) && !self.describes(Mode::Cm)
    }

    pub fn is_exact(&self, mode: Mode) -> bool {
        match self {
            Self::Modes(modes) => matches!(modes[mode], Some(ModeFilter::TwoPort { .. })),
            Self::FourPort(_) | Self::Circuit { .. } => true,
        }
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
                Some(ModeFilter::TwoPort { network, reversed }) => Some(two_port_at(network, *reversed, hz)),
                _ => None,
            },
            Self::FourPort(sweep) => Some(sweep.at(hz).mode(mode)),
            Self::Circuit { circuit, .. } => Some(circuit.modes(hz)[mode]),
        }
    }

    /// Just what the margin needs.
    pub fn losses(&self, hz: f64, around: &Terminations) -> PerMode<Loss> {
        match self {
            Self::Modes(modes) => PerMode::new(|mode| match &modes[mode] {
                Some(described) => described.loss(mode, hz, around),
                None => Loss::GAP,
            }),
            Self::FourPort(sweep) => {
                let network = sweep.at(hz);
                PerMode::new(|mode| ExactNetwork::Coupled(&network).loss(mode, around))
            }
            Self::Circuit { circuit, ceiling } => solve_circuit(circuit, hz, |network, mode| {
                let ideal = network.loss(mode, around);
                ceiling.map_or(ideal, |ceiling| under_ceiling(LossDetails::of(ideal), ceiling).loss)
            }),
        }
    }

    pub fn loss_details(&self, hz: f64, around: &Terminations) -> PerMode<LossDetails> {
        match self {
            Self::Modes(modes) => PerMode::new(|mode| match &modes[mode] {
                Some(described) => described.loss_details(mode, hz, around),
                None => LossDetails::of(Loss::GAP),
            }),
            Self::FourPort(sweep) => {
                let network = sweep.at(hz);
                PerMode::new(|mode| ExactNetwork::Coupled(&network).loss_details(mode, around))
            }
            Self::Circuit { circuit, ceiling } => solve_circuit(circuit, hz, |network, mode| {
                let ideal = network.loss_details(mode, around);
                ceiling.map_or(ideal, |ceiling| under_ceiling(ideal, ceiling))
            }),
        }
    }
}

impl ModeFilter {
    fn loss(&self, mode: Mode, hz: f64, around: &Terminations) -> Loss {
        match self {
            Self::Datasheet(sheet) => sheet.loss(mode, hz, around.source[mode], around.load[mode]),
            Self::Fixture(fixture) => fixture.loss_details(mode, hz, around.source[mode], around.load[mode]).loss,
            Self::TwoPort { network, reversed } => {
                ExactNetwork::Alone(two_port_at(network, *reversed, hz)).loss(mode, around)
            }
        }
    }

    fn loss_details(&self, mode: Mode, hz: f64, around: &Terminations) -> LossDetails {
        match self {
            Self::Datasheet(sheet) => sheet.loss_details(mode, hz, around.source[mode], around.load[mode]),
            Self::Fixture(fixture) => fixture.loss_details(mode, hz, around.source[mode], around.load[mode]),
            Self::TwoPort { network, reversed } => {
                ExactNetwork::Alone(two_port_at(network, *reversed, hz)).loss_details(mode, around)
            }
        }
    }
}

fn two_port_at(network: &Scattering, reversed: bool, hz: f64) -> TwoPort {
    let [[s11, s12], [s21, s22]] = network.at(hz);
    TwoPort::from_scattering(if reversed { [[s22, s21], [s12, s11]] } else { [[s11, s12], [s21, s22]] })
}

/// A balanced circuit is two two-ports, which are several times as quick to solve as its four-port.
#[inline]
fn solve_circuit<T>(circuit: &Circuit, hz: f64, solve: impl Fn(ExactNetwork, Mode) -> T) -> PerMode<T> {
    if circuit.is_balanced() {
        let modes = circuit.modes(hz);
        PerMode::new(|mode| solve(ExactNetwork::Alone(modes[mode]), mode))
    } else {
        let network = circuit.four_port(hz);
        PerMode::new(|mode| solve(ExactNetwork::Coupled(&network), mode))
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
        from_0r1_into_100: cap(ideal.from_0r1_into_100),
        from_100_into_0r1: cap(ideal.from_100_into_0r1),
        paper: cap(ideal.paper),
    }
}
