//! One mode of a filter that is described mode by mode.

use super::chain::Link;
use super::exact::ExactNetwork;
use super::{Datasheet, Fixture, Loss, LossDetails, Terminations};
use crate::network::{Mode, Scattering, TwoPort};
use crate::units::from_db;
use std::sync::Arc;

#[derive(Clone, Debug)]
pub enum ModeFilter {
    Datasheet(Datasheet),
    Fixture(Fixture),
    TwoPort { network: Arc<Scattering>, reversed: bool },
}

impl ModeFilter {
    pub(super) fn link(&self, mode: Mode, hz: f64) -> Link {
        match self {
            Self::Datasheet(sheet) => Link::Datasheet {
                at_50_ohm: from_db(sheet.loss_50_db.at(hz)),
                input: sheet.input.at(mode, hz),
                output: sheet.output.at(mode, hz),
                mains_side: sheet.mains_side,
            },
            Self::Fixture(fixture) => Link::Fixture {
                attenuation: fixture.attenuation(mode, hz),
                input: fixture.input.at(mode, hz),
                load_ohm: Fixture::load_ohm(mode),
            },
            Self::TwoPort { network, reversed } => {
                Link::Network { network: two_port_at(network, *reversed, hz), ceiling: None }
            }
        }
    }

    pub(super) fn loss(&self, mode: Mode, hz: f64, around: &Terminations) -> Loss {
        match self {
            Self::Datasheet(sheet) => sheet.loss(mode, hz, around.source[mode], around.load[mode]),
            Self::Fixture(fixture) => fixture.loss_details(mode, hz, around.source[mode], around.load[mode]).loss,
            Self::TwoPort { network, reversed } => {
                ExactNetwork::Alone(two_port_at(network, *reversed, hz)).loss(mode, around)
            }
        }
    }

    pub(super) fn loss_details(&self, mode: Mode, hz: f64, around: &Terminations) -> LossDetails {
        match self {
            Self::Datasheet(sheet) => sheet.loss_details(mode, hz, around.source[mode], around.load[mode]),
            Self::Fixture(fixture) => fixture.loss_details(mode, hz, around.source[mode], around.load[mode]),
            Self::TwoPort { network, reversed } => {
                ExactNetwork::Alone(two_port_at(network, *reversed, hz)).loss_details(mode, around)
            }
        }
    }
}

pub(super) fn two_port_at(network: &Scattering, reversed: bool, hz: f64) -> TwoPort {
    let [[s11, s12], [s21, s22]] = network.at(hz);
    TwoPort::from_scattering(if reversed { [[s22, s21], [s12, s11]] } else { [[s11, s12], [s21, s22]] })
}
