//! The line impedance stabilisation network, which is the filter's load.

use super::{Load, TypicalRange};
use crate::network::Conductors;
use crate::network::Impedance::{self, Capacitor, Inductor, Parallel, Resistor, Series};
use serde::{Serialize, Serializer};

/// A wire or strap of 3 to 20 cm, at about 1 nH a millimetre. It is engineering judgement.
pub const TYPICAL_BOND_HENRY: TypicalRange = TypicalRange::new(30e-9, 200e-9);
/// That wire and its two joints.
const BOND_OHM: f64 = 2e-3;

/// How a DC supply's − line is connected at the filter's supply side.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Return {
    /// A wire of its own, through a second LISN.
    Local,
    /// Bonded to the ground plane. Only the + line has a LISN.
    Earthed,
}

impl Return {
    pub const ALL: [Self; 2] = [Self::Local, Self::Earthed];

    pub fn key(self) -> &'static str {
        match self {
            Self::Local => "local",
            Self::Earthed => "earthed",
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum NamedLisn {
    FiftyMicrohenry,
    FiftyMicrohenryFiveOhm,
    FiveMicrohenry,
    FiftyOhm,
    Full,
}

impl NamedLisn {
    pub const ALL: [Self; 5] =
        [Self::FiftyMicrohenry, Self::FiftyMicrohenryFiveOhm, Self::FiveMicrohenry, Self::FiftyOhm, Self::Full];

    pub fn key(self) -> &'static str {
        match self {
            Self::FiftyMicrohenry => "50uH",
            Self::FiftyMicrohenryFiveOhm => "50uH+5ohm",
            Self::FiveMicrohenry => "5uH",
            Self::FiftyOhm => "50ohm",
            Self::Full => "full",
        }
    }

    pub fn label(self) -> &'static str {
        match self {
            Self::FiftyMicrohenry => "50 Ω ∥ 50 µH (CISPR 16, from 150 kHz)",
            Self::FiftyMicrohenryFiveOhm => "50 Ω ∥ (50 µH + 5 Ω) (CISPR 16, from 9 kHz)",
            Self::FiveMicrohenry => "50 Ω ∥ 5 µH (CISPR 25)",
            Self::FiftyOhm => "50 Ω (the paper’s simplification)",
            Self::Full => "Whole network of the paper’s Fig. 2",
        }
    }

    /// Only the full network depends on the `mains` behind it.
    pub fn network(self, mains: Impedance) -> Lisn {
        let receiver = Resistor(50.0);
        Lisn::in_each_line(match self {
            Self::FiftyOhm => receiver,
            Self::FiftyMicrohenry => Parallel(vec![receiver, Inductor(50e-6)]),
            Self::FiftyMicrohenryFiveOhm => Parallel(vec![receiver, Series(vec![Inductor(50e-6), Resistor(5.0)])]),
            Self::FiveMicrohenry => Parallel(vec![receiver, Inductor(5e-6)]),
            Self::Full => {
                let towards_mains = Series(vec![Inductor(250e-6), Parallel(vec![Capacitor(2e-6), mains])]);
                let behind = Parallel(vec![Series(vec![Capacitor(8e-6), Resistor(5.0)]), towards_mains]);
                Parallel(vec![Series(vec![Capacitor(250e-9), receiver]), Series(vec![Inductor(50e-6), behind])])
            }
        })
    }

    /// One line as it is down to DC, with the supply stiff behind it. The simple networks hold only in their bands.
    pub fn with_supply(self) -> Option<Lisn> {
        match self {
            Self::FiftyMicrohenry | Self::FiveMicrohenry => Some(self.network(Impedance::SHORT)),
            Self::FiftyMicrohenryFiveOhm | Self::Full => Some(Self::Full.network(Impedance::SHORT)),
            Self::FiftyOhm => None,
        }
    }
}

impl Serialize for NamedLisn {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(self.key())
    }
}

#[derive(Clone, Debug)]
pub struct Lisn {
    /// One line to earth, as the equipment sees it.
    pub line: Impedance,
    pub conductors: Conductors,
    /// From an earthed return to the ground plane, in place of the second line's LISN.
    pub bond: Option<Impedance>,
    /// The converter's ground is the − line, and its capacitance to earth hangs on that alone. It is told here because
    /// it changes how every network on this LISN is solved.
    pub is_source_on_minus: bool,
}

impl Lisn {
    pub fn in_each_line(line: Impedance) -> Self {
        Self { line, conductors: Conductors::Two, bond: None, is_source_on_minus: false }
    }

    pub fn with_bond(self, henry: Option<f64>) -> Self {
        Self { bond: henry.map(|henry| Series(vec![Inductor(henry), Resistor(BOND_OHM)])), ..self }
    }

    pub fn is_earthed(&self) -> bool {
        self.bond.is_some()
    }

    pub fn load(&self, hz: f64) -> Load {
        let mut load = match &self.bond {
            Some(bond) => Load::earthed(self.line.at(hz), bond.at(hz)),
            None => Load::balanced(self.line.at(hz), self.conductors),
        };
        load.is_source_on_minus = self.is_source_on_minus;
        load
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_band_a_network_matches_the_published_table() {
        let Lisn { line, .. } = NamedLisn::FiftyMicrohenryFiveOhm.network(Impedance::OPEN);
        for (hz, ohm, degrees) in [(9e3, 5.22, 26.55), (50e3, 14.41, 56.40), (150e3, 32.72, 43.35)] {
            let z = line.at(hz);
            assert!((z.norm() - ohm).abs() < 0.02 && (z.arg().to_degrees() - degrees).abs() < 0.02, "{hz}: {z}");
        }
    }

    #[test]
    fn the_mains_matters_to_the_full_network_only_at_low_frequency() {
        let at = |mains, hz| NamedLisn::Full.network(mains).line.at(hz).norm();
        assert!((at(Impedance::OPEN, 150e3) / at(Impedance::SHORT, 150e3) - 1.0).abs() < 1e-3);
        assert!(at(Impedance::OPEN, 100.0) > 100.0 * at(Impedance::SHORT, 100.0));
    }
}
