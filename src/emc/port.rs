use super::Circuit;
use crate::network::{FIFTY_OHM, Impedance, Mode, PortImpedance};
use std::sync::Arc;

/// Where a filter's port impedance comes from. It is the one seen with 50 Ω on the other port.
#[derive(Clone, Debug)]
pub enum Port {
    Unknown,
    Given(Impedance),
    InputOf(Arc<Circuit>),
    OutputOf(Arc<Circuit>),
}

impl Port {
    pub fn is_from_circuit(&self) -> bool {
        matches!(self, Self::InputOf(_) | Self::OutputOf(_))
    }

    pub(super) fn at(&self, mode: Mode, hz: f64) -> PortImpedance {
        let network = match self {
            Self::Unknown => return PortImpedance::Unknown,
            Self::Given(impedance) => return impedance.port_impedance_at(hz),
            Self::InputOf(circuit) => circuit.modes(hz)[mode],
            Self::OutputOf(circuit) => circuit.modes(hz)[mode].reversed(),
        };
        PortImpedance::Exact(network.drive(FIFTY_OHM).input_impedance())
    }
}
