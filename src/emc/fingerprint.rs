//! Numbers that are the same for equal parts and filters, to tell which parts two filters share.

use super::{Circuit, Filter, ModeFilter, Port, Stage};
use crate::network::{Complex, Curve, Impedance, ModalSweep, Mode};
use std::hash::{DefaultHasher, Hash, Hasher};

/// Two measurements that differ over any stretch worth the name differ at one of this many points.
const MOST_SAMPLES: usize = 400;

pub fn fingerprint(value: impl Hash) -> u64 {
    let mut hasher = DefaultHasher::new();
    value.hash(&mut hasher);
    hasher.finish()
}

fn of_samples<T>(samples: &[T], figure: impl Fn(&T) -> f64) -> u64 {
    let mut hasher = DefaultHasher::new();
    hasher.write_usize(samples.len());
    // An odd stride visits every term of a matrix in turn.
    for sample in samples.iter().step_by((samples.len() / MOST_SAMPLES) | 1) {
        hasher.write_u64(figure(sample).to_bits());
    }
    hasher.finish()
}

pub(super) fn of_curve(curve: &Curve) -> u64 {
    fingerprint([&curve.frequency_hz, &curve.values].map(|series| of_samples(series, |&value| value)))
}

fn of_phasors(phasors: &[Complex]) -> u64 {
    of_samples(phasors, |phasor| phasor.re + phasor.im)
}

fn of_impedance(part: &Impedance) -> u64 {
    let own = match part {
        Impedance::Resistor(value) | Impedance::Inductor(value) | Impedance::Capacitor(value) => value.to_bits(),
        Impedance::Series(parts) | Impedance::Parallel(parts) => {
            parts.iter().map(of_impedance).fold(0, u64::wrapping_add)
        }
        Impedance::Part { circuit, .. } => of_impedance(circuit),
        Impedance::Measured { curve, factor, .. } => fingerprint([of_phasors(&curve.values), of_phasors(&[*factor])]),
        Impedance::Remainder { whole, part } => fingerprint([of_impedance(whole), of_impedance(part)]),
    };
    fingerprint((std::mem::discriminant(part), own))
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
            Self::Star(star) => [of_impedance(&star.x), star.earth.as_ref().map_or(0, of_impedance)],
        };
        fingerprint((std::mem::discriminant(self), first, second))
    }
}

fn of_sweep(sweep: &ModalSweep) -> u64 {
    of_phasors(sweep.terms())
}

fn of_port(port: &Port) -> u64 {
    match port {
        Port::Unknown => 0,
        Port::Given(impedance) => of_impedance(impedance),
        Port::InputOf(circuit) | Port::OutputOf(circuit) => of_circuit(circuit),
    }
}

fn of_circuit(circuit: &Circuit) -> u64 {
    fingerprint(circuit.stages.iter().map(Stage::fingerprint).collect::<Vec<_>>())
}

impl ModeFilter {
    pub fn fingerprint(&self) -> u64 {
        match self {
            Self::Datasheet(sheet) => {
                let of_fit = sheet.fit.as_ref().and_then(|fit| fit.best.as_ref()).map(|best| of_circuit(&best.circuit));
                fingerprint((of_curve(&sheet.loss_50_db), of_port(&sheet.input), of_port(&sheet.output)))
                    ^ of_fit.unwrap_or(0)
            }
            Self::Fixture(fixture) => fingerprint((of_curve(&fixture.loss_db), of_port(&fixture.input))),
            Self::TwoPort { network, reversed } => fingerprint((of_phasors(&network.values), reversed)),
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

    /// By their indices. Empty unless both are circuits.
    pub fn stages_not_in(&self, other: Option<&Self>) -> Vec<usize> {
        let (Self::Circuit { circuit: own, .. }, Some(Self::Circuit { circuit: other, .. })) = (self, other) else {
            return Vec::new();
        };
        let mut unmatched: Vec<&Stage> = other.stages.iter().collect();
        let mut is_new = |stage: &Stage| {
            unmatched.iter().position(|&each| each == stage).map(|found| unmatched.remove(found)).is_none()
        };
        (0..own.stages.len()).filter(|&index| is_new(&own.stages[index])).collect()
    }

    fn list_pieces(&self, pieces: &mut Vec<u64>) {
        match self {
            Self::Modes(modes) => {
                pieces.extend(Mode::BOTH.map(|mode| modes[mode].as_ref().map_or(0, ModeFilter::fingerprint)));
            }
            Self::FourPort(sweep) => pieces.push(of_sweep(sweep)),
            Self::Circuit { circuit, ceiling, stray_h } => {
                pieces.extend(circuit.stages.iter().map(Stage::fingerprint));
                pieces
                    .extend(ceiling.iter().chain(stray_h).filter(|&&value| value != 0.0).map(|value| value.to_bits()));
            }
            Self::Chain(members) => members.iter().for_each(|member| member.list_pieces(pieces)),
        }
    }
}
