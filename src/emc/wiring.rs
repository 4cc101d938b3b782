//! What supplies the converter.

use crate::network::Conductors;
use serde::Serialize;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Wiring {
    SinglePhase,
    /// Three wires and earth.
    ThreePhase,
    Dc,
}

impl Wiring {
    pub const ALL: [Self; 3] = [Self::SinglePhase, Self::ThreePhase, Self::Dc];

    pub fn mains_of(conductors: Conductors) -> Self {
        match conductors {
            Conductors::Two => Self::SinglePhase,
            Conductors::Three => Self::ThreePhase,
        }
    }

    pub fn key(self) -> &'static str {
        match self {
            Self::SinglePhase => "single-phase",
            Self::ThreePhase => "three-phase",
            Self::Dc => "dc",
        }
    }

    pub fn label(self) -> &'static str {
        match self {
            Self::SinglePhase => "Mains, single-phase",
            Self::ThreePhase => "Mains, three-phase without neutral",
            Self::Dc => "DC",
        }
    }

    pub fn conductors(self) -> Conductors {
        if self == Self::ThreePhase { Conductors::Three } else { Conductors::Two }
    }

    /// Of two wordings, the one for this wiring.
    pub fn pick(self, on_mains: &'static str, on_dc: &'static str) -> &'static str {
        if self == Self::Dc { on_dc } else { on_mains }
    }

    /// Of two wordings, the one for this many conductors.
    pub fn by_conductors(self, of_two: &'static str, of_three: &'static str) -> &'static str {
        if self == Self::ThreePhase { of_three } else { of_two }
    }

    /// What is at the filter's far end.
    pub fn source_name(self) -> &'static str {
        self.pick("mains", "supply")
    }
}
