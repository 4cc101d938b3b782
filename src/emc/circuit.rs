//! A filter as a ladder of parts, with no coupling between them.

use crate::network::{Complex, FourPort, Impedance, Mat2, PerMode, TwoPort, ZERO};

/// A part in each line. Without `neutral` the two are equal.
#[derive(Clone, Debug, PartialEq)]
pub struct Pair {
    pub line: Impedance,
    pub neutral: Option<Impedance>,
}

impl Pair {
    pub fn both(&self) -> [&Impedance; 2] {
        [&self.line, self.neutral.as_ref().unwrap_or(&self.line)]
    }

    /// The mean of the two values, and half their difference.
    fn mean_and_skew(&self, value: impl Fn(&Impedance) -> Complex) -> (Complex, Complex) {
        let line = value(&self.line);
        self.neutral
            .as_ref()
            .map(value)
            .map_or((line, ZERO), |neutral| ((line + neutral) / 2.0, (line - neutral) / 2.0))
    }
}

#[derive(Clone, Debug, PartialEq)]
pub enum Stage {
    X(Impedance),
    Y(Pair),
    Series(Pair),
    Choke(PerMode<Impedance>),
}

enum Branch {
    Series(Mat2),
    Shunt(Mat2),
}

impl Stage {
    #[inline]
    fn branch(&self, hz: f64) -> Branch {
        match self {
            Self::X(part) => Branch::Shunt(Mat2::diagonal(part.at(hz).inv(), ZERO)),
            Self::Y(pair) => {
                let (mean, skew) = pair.mean_and_skew(|part| part.at(hz).inv());
                Branch::Shunt(Mat2([[mean * 0.5, skew], [skew, mean * 2.0]]))
            }
            Self::Series(pair) => {
                let (mean, skew) = pair.mean_and_skew(|part| part.at(hz));
                Branch::Series(Mat2([[mean * 2.0, skew], [skew, mean * 0.5]]))
            }
            Self::Choke(choke) => Branch::Series(Mat2::diagonal(choke.dm.at(hz), choke.cm.at(hz))),
        }
    }
}

/// Stages run from the converter to the mains.
#[derive(Clone, Debug, PartialEq)]
pub struct Circuit(pub Vec<Stage>);

impl Circuit {
    pub fn is_balanced(&self) -> bool {
        self.0.iter().all(|stage| !matches!(stage, Stage::Y(pair) | Stage::Series(pair) if pair.neutral.is_some()))
    }

    /// Some capacitor or inductor has no loss or parasitic at all.
    pub fn has_ideal_part(&self) -> bool {
        let is_ideal = |part: &Impedance| matches!(part, Impedance::Capacitor(_) | Impedance::Inductor(_));
        self.0.iter().any(|stage| match stage {
            Stage::X(part) => is_ideal(part),
            Stage::Y(pair) | Stage::Series(pair) => pair.both().into_iter().any(is_ideal),
            Stage::Choke(choke) => is_ideal(&choke.dm) || is_ideal(&choke.cm),
        })
    }

    /// Each mode by itself: the whole truth for a balanced circuit.
    pub fn modes(&self, hz: f64) -> PerMode<TwoPort> {
        let mut modes = PerMode::new(|_| TwoPort::THROUGH);
        for stage in &self.0 {
            modes = match stage.branch(hz) {
                Branch::Series(Mat2(z)) => {
                    PerMode { dm: modes.dm.then_series(z[0][0]), cm: modes.cm.then_series(z[1][1]) }
                }
                Branch::Shunt(Mat2(y)) => {
                    PerMode { dm: modes.dm.then_shunt(y[0][0]), cm: modes.cm.then_shunt(y[1][1]) }
                }
            };
        }
        modes
    }

    pub fn four_port(&self, hz: f64) -> FourPort {
        self.0.iter().fold(FourPort::THROUGH, |network, stage| match stage.branch(hz) {
            Branch::Series(impedance) => network.then_series(impedance),
            Branch::Shunt(admittance) => network.then_shunt(admittance),
        })
    }
}
