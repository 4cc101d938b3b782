use crate::network::REFERENCE_OHM;
use serde::Serialize;

/// The generator's and the receiver's resistance in the maker's test.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum TestCircuit {
    From50Into50,
    From0r1Into100,
    From100Into0r1,
}

impl TestCircuit {
    /// On the converter's side, and on the mains side.
    pub(super) fn ohms(self, is_driven_from_converter: bool) -> (f64, f64) {
        let (generator, receiver) = match self {
            Self::From50Into50 => (REFERENCE_OHM, REFERENCE_OHM),
            Self::From0r1Into100 => (0.1, 100.0),
            Self::From100Into0r1 => (100.0, 0.1),
        };
        if is_driven_from_converter { (generator, receiver) } else { (receiver, generator) }
    }
}
