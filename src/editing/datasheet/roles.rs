//! What a curve can stand for, and where each goes in a filter.

use crate::network::Mode;
use filterfit_datasheet::Role::{self, Cm, Dm, Unsymmetrical};
use filterfit_datasheet::TestCircuit::{self, From0r1Into100, From50Into50, From100Into0r1};

/// In the order that they are offered. `None` is a curve that is not used.
pub const ROLES: [Option<Role>; 8] = [
    Some(Dm(From50Into50)),
    Some(Cm(From50Into50)),
    Some(Dm(From0r1Into100)),
    Some(Dm(From100Into0r1)),
    Some(Cm(From0r1Into100)),
    Some(Cm(From100Into0r1)),
    Some(Unsymmetrical),
    None,
];

/// The role of a mode's loss at 50 Ω.
pub(super) fn main_role(mode: Mode) -> Role {
    mode.pick(Dm(From50Into50), Cm(From50Into50))
}

/// `None` for a curve that goes into no filter.
pub(super) fn use_of(role: Option<Role>) -> Option<(Mode, TestCircuit)> {
    match role? {
        Dm(circuit) => Some((Mode::Dm, circuit)),
        Cm(circuit) => Some((Mode::Cm, circuit)),
        Unsymmetrical => None,
    }
}

pub(super) fn in_other_mode(role: Role) -> Role {
    match role {
        Dm(circuit) => Cm(circuit),
        Cm(circuit) => Dm(circuit),
        Unsymmetrical => Unsymmetrical,
    }
}

/// Within a mode's "datasheet".
pub(super) fn curve_key(circuit: TestCircuit) -> &'static str {
    match circuit {
        From50Into50 => "loss_50",
        From0r1Into100 => "loss_0r1_100",
        From100Into0r1 => "loss_100_0r1",
    }
}

pub fn role_label(role: Option<Role>) -> String {
    match use_of(role) {
        Some((mode, From50Into50)) => mode.label().into(),
        Some((mode, From0r1Into100)) => format!("{}, 0.1/100 Ω", mode.label()),
        Some((mode, From100Into0r1)) => format!("{}, 100/0.1 Ω", mode.label()),
        None if role.is_some() => "Unsymmetrical".into(),
        None => "Not used".into(),
    }
}
