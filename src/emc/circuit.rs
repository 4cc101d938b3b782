//! A filter as a ladder of parts, with no coupling between them.

use crate::network::{
    Complex, Conductors, Family, FourPort, Impedance, Mat2, ModalSweep, Mode, PerMode, PerWire, TwoPort, ZERO, abs,
};
use std::f64::consts::TAU;
use std::sync::Arc;

/// Less than this across the supply is no bleeder or damper, at any supply voltage.
pub const SHORT_CIRCUIT_OHM: f64 = 10.0;

pub fn mutual_impedance(henry: f64, hz: f64) -> Complex {
    Complex::new(0.0, TAU * hz * henry)
}

/// A part in each line. Without `neutral` they are all equal, as those of three phases always are.
#[derive(Clone, Debug, PartialEq)]
pub struct Pair {
    pub line: Impedance,
    pub neutral: Option<Impedance>,
}

impl Pair {
    pub fn wires(&self) -> PerWire<&Impedance> {
        PerWire { line: &self.line, neutral: self.neutral.as_ref().unwrap_or(&self.line) }
    }

    /// The mean of the two values, and half their difference.
    fn mean_and_skew(&self, value: impl Fn(&Impedance) -> Complex) -> (Complex, Complex) {
        let line = value(&self.line);
        match self.neutral.as_ref().map(value) {
            Some(neutral) => ((line + neutral) / 2.0, (line - neutral) / 2.0),
            None => (line, ZERO),
        }
    }
}

/// A part from each of three lines to one point.
#[derive(Clone, Debug, PartialEq)]
pub struct Star {
    pub x: Impedance,
    /// From that point to earth. Without it the point floats.
    pub earth: Option<Impedance>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Stage {
    /// Between each pair of lines.
    X(Impedance),
    Y(Pair),
    Series(Pair),
    Choke(PerMode<Impedance>),
    /// A part that is known by its four-port file, usually a choke.
    Measured(Arc<ModalSweep>),
    Star(Star),
}

enum Branch<'a> {
    Series(Mat2),
    Shunt(Mat2),
    Measured(&'a ModalSweep),
}

impl Stage {
    pub(super) fn is_balanced(&self) -> bool {
        match self {
            Self::X(_) | Self::Choke(_) | Self::Star(_) => true,
            Self::Y(pair) | Self::Series(pair) => pair.neutral.is_none(),
            Self::Measured(_) => false,
        }
    }

    /// `modes`, with this stage on their mains side.
    #[inline]
    pub(super) fn behind_modes(&self, modes: PerMode<TwoPort>, conductors: Conductors, hz: f64) -> PerMode<TwoPort> {
        match self.branch(conductors, hz) {
            Branch::Series(Mat2(z)) => PerMode { dm: modes.dm.then_series(z[0][0]), cm: modes.cm.then_series(z[1][1]) },
            Branch::Shunt(Mat2(y)) => PerMode { dm: modes.dm.then_shunt(y[0][0]), cm: modes.cm.then_shunt(y[1][1]) },
            Branch::Measured(sweep) => {
                let network = sweep.at(hz);
                PerMode::new(|mode| modes[mode].then(network.mode(mode)))
            }
        }
    }

    pub(super) fn behind_four_port(&self, network: FourPort, conductors: Conductors, hz: f64) -> FourPort {
        match self.branch(conductors, hz) {
            Branch::Series(impedance) => network.then_series(impedance),
            Branch::Shunt(admittance) => network.then_shunt(admittance),
            Branch::Measured(sweep) => network.then(sweep.at(hz)),
        }
    }

    /// In each mode: the impedance of a series stage, or the admittance of a shunt one. A four-port file has neither.
    #[inline]
    pub(super) fn immittance(&self, conductors: Conductors, hz: f64) -> PerMode<Complex> {
        match self.branch(conductors, hz) {
            Branch::Series(Mat2(terms)) | Branch::Shunt(Mat2(terms)) => PerMode { dm: terms[0][0], cm: terms[1][1] },
            Branch::Measured(_) => PerMode::new(|_| ZERO),
        }
    }

    #[inline]
    fn branch(&self, conductors: Conductors, hz: f64) -> Branch<'_> {
        let (dm, cm) = (conductors.per_line_ohm(Mode::Dm), conductors.per_line_ohm(Mode::Cm));
        match self {
            Self::X(part) => Branch::Shunt(Mat2::diagonal(part.at(hz).inv() * conductors.x_per_loop(), ZERO)),
            Self::Y(pair) => {
                let (mean, skew) = pair.mean_and_skew(|part| part.at(hz).inv());
                Branch::Shunt(Mat2([[mean / dm, skew], [skew, mean / cm]]))
            }
            Self::Series(pair) => {
                let (mean, skew) = pair.mean_and_skew(|part| part.at(hz));
                Branch::Series(Mat2([[mean * dm, skew], [skew, mean * cm]]))
            }
            Self::Choke(choke) => Branch::Series(Mat2::diagonal(choke.dm.at(hz), choke.cm.at(hz))),
            Self::Measured(sweep) => Branch::Measured(sweep),
            Self::Star(star) => {
                let arm = star.x.at(hz);
                let to_earth = star.earth.as_ref().map_or(ZERO, |earth| (arm * cm + earth.at(hz)).inv());
                Branch::Shunt(Mat2::diagonal((arm * dm).inv(), to_earth))
            }
        }
    }
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Circuit {
    /// From the converter to the mains.
    pub stages: Vec<Stage>,
    pub conductors: Conductors,
}

impl Circuit {
    pub fn is_balanced(&self) -> bool {
        self.stages.iter().all(Stage::is_balanced)
    }

    /// A file does not tell which capacitors are inside its part.
    pub fn has_measured_stage(&self) -> bool {
        self.stages.iter().any(|stage| matches!(stage, Stage::Measured(_)))
    }

    /// Some capacitor or inductor has no loss or parasitic at all.
    pub fn has_ideal_part(&self) -> bool {
        self.stages.iter().any(|stage| match stage {
            Stage::X(part) => part.is_ideal(),
            Stage::Y(pair) | Stage::Series(pair) => pair.wires().line.is_ideal() || pair.wires().neutral.is_ideal(),
            Stage::Choke(choke) => choke.dm.is_ideal() || choke.cm.is_ideal(),
            Stage::Measured(_) => false,
            Stage::Star(star) => star.x.is_ideal() || star.earth.as_ref().is_some_and(Impedance::is_ideal),
        })
    }

    /// The parts from line to line.
    pub fn x_parts(&self) -> impl Iterator<Item = &Impedance> {
        self.stages.iter().filter_map(|stage| if let Stage::X(part) = stage { Some(part) } else { None })
    }

    /// The parts from each line to earth.
    pub fn y_parts(&self) -> impl Iterator<Item = &Pair> {
        self.stages.iter().filter_map(|stage| if let Stage::Y(pair) = stage { Some(pair) } else { None })
    }

    pub fn stars(&self) -> impl Iterator<Item = &Star> {
        self.stages.iter().filter_map(|stage| if let Stage::Star(star) = stage { Some(star) } else { None })
    }

    /// The X parts and the arms of the stars.
    fn parts_across(&self) -> impl Iterator<Item = &Impedance> {
        self.x_parts().chain(self.stars().map(|star| &star.x))
    }

    /// By a ceramic capacitor across the lines.
    pub fn is_surface_mounted(&self) -> bool {
        self.x_parts().any(|part| part.part_of_family(|family| family == Family::Ceramic).is_some())
    }

    /// Across the lines or to earth, where the supply's voltage stands on it.
    pub fn has_electrolytic(&self) -> bool {
        let to_earth = self.y_parts().flat_map(|pair| [pair.wires().line, pair.wires().neutral]);
        self.parts_across()
            .chain(to_earth)
            .chain(self.stars().flat_map(|star| &star.earth))
            .any(|part| part.part_of_family(|family| family == Family::Electrolytic).is_some())
    }

    /// Usually a slip: `||` typed for the `+` of a capacitor's parasitics.
    pub fn shorts_the_supply(&self) -> bool {
        const NEARLY_DC_HZ: f64 = 1e-3;
        self.parts_across().any(|part| abs(part.at(NEARLY_DC_HZ)) < SHORT_CIRCUIT_OHM)
    }

    /// Each mode by itself: the whole truth for a balanced circuit.
    pub fn modes(&self, hz: f64) -> PerMode<TwoPort> {
        let mut modes = PerMode::new(|_| TwoPort::THROUGH);
        for stage in &self.stages {
            modes = stage.behind_modes(modes, self.conductors, hz);
        }
        modes
    }

    pub fn four_port(&self, hz: f64) -> FourPort {
        self.stages
            .iter()
            .fold(FourPort::THROUGH, |network, stage| stage.behind_four_port(network, self.conductors, hz))
    }
}
