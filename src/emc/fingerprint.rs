//! Numbers that are the same for equal parts and filters, to tell which parts two filters share.

use super::{Filter, ModeFilter, Port, Stage};
use crate::network::{Curve, Impedance, ModalSweep, Mode};
use std::hash::{DefaultHasher, Hash, Hasher};

/// Two different measurements differ at nearly every point, so a few tell them apart.
const PROBED_AT_HZ: [f64; 4] = [153e3, 1.1e6, 4.3e6, 9.7e6];

pub fn fingerprint(value: impl Hash) -> u64 {
    let mut hasher = DefaultHasher::new();
    value.hash(&mut hasher);
    hasher.finish()
}

fn of_impedance(part: &Impedance) -> u64 {
    fingerprint(PROBED_AT_HZ.map(|hz| part.at(hz).norm_sqr().to_bits()))
}

impl Stage {
    pub fn fingerprint(&self) -> u64 {
        let [first, second] = match self {
            Self::X(part) => [of_impedance(part), 0],
            Self::Y(pair) | Self::Series(pair) => {
                [of_impedance(&pair.line), pair.neutral.as_ref().map_or(0, of_impedance)]
            }
            Self::Choke(choke) => [of_impedance(&choke.dm), of_impedance(&choke.cm)],
            Self::Measured(sweep) => [of_sweep(sweep), 0],
        };
        fingerprint((std::mem::discriminant(self), first, second))
    }
}

fn of_sweep(sweep: &ModalSweep) -> u64 {
    fingerprint(PROBED_AT_HZ.map(|hz| sweep.scattering_at(hz).map(|row| row[0].re.to_bits())))
}

fn of_port(port: &Port) -> u64 {
    match port {
        Port::Unknown => 0,
        Port::Given(impedance) => of_impedance(impedance),
        Port::InputOf(circuit) | Port::OutputOf(circuit) => {
            fingerprint(circuit.0.iter().map(Stage::fingerprint).collect::<Vec<_>>())
        }
    }
}

impl ModeFilter {
    pub fn fingerprint(&self) -> u64 {
        let of_curve = |curve: &Curve| PROBED_AT_HZ.map(|hz| curve.at(hz).to_bits());
        match self {
            Self::Datasheet(sheet) => {
                fingerprint((of_curve(&sheet.loss_50_db), of_port(&sheet.input), of_port(&sheet.output)))
            }
            Self::Fixture(fixture) => fingerprint((of_curve(&fixture.loss_db), of_port(&fixture.input))),
            Self::TwoPort { network, reversed } => {
                fingerprint((PROBED_AT_HZ.map(|hz| network.at::<2>(hz).map(|row| row[0].re.to_bits())), reversed))
            }
        }
    }
}

impl Filter {
    /// The same however the parts are grouped into a chain.
    pub fn fingerprint(&self) -> u64 {
        let mut pieces = Vec::new();
        self.list_pieces(&mut pieces);
        fingerprint(pieces)
    }

    fn list_pieces(&self, pieces: &mut Vec<u64>) {
        match self {
            Self::Modes(modes) => {
                pieces.extend(Mode::BOTH.map(|mode| modes[mode].as_ref().map_or(0, ModeFilter::fingerprint)));
            }
            Self::FourPort(sweep) => pieces.push(of_sweep(sweep)),
            Self::Circuit { circuit, ceiling, stray_h } => {
                pieces.extend(circuit.0.iter().map(Stage::fingerprint));
                pieces
                    .extend(ceiling.iter().chain(stray_h).filter(|&&value| value != 0.0).map(|value| value.to_bits()));
            }
            Self::Chain(members) => members.iter().for_each(|member| member.list_pieces(pieces)),
        }
    }
}
