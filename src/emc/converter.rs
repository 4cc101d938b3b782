//! The source of the noise.

use super::{Cycle, EquipmentKind, Filter, Inverter, OperatingPoint, Scans, SpreadSpectrum, Topology, Waveform};
use crate::network::{Conductors, Impedance, Mode, PerMode, PortImpedance};

#[derive(Clone, Debug)]
pub struct ConverterModel {
    /// The centre of a spread spectrum, and the lowest frequency in critical conduction.
    pub switching_hz: f64,
    pub spread: Option<SpreadSpectrum>,
    /// At least one. They differ only in their waveform, power and DM path, but for a drive whose bridge is off.
    pub operating_points: Vec<OperatingPoint>,
}

impl ConverterModel {
    /// Its harmonics are bands, and no comb.
    pub fn is_swept(&self) -> bool {
        self.spread.is_some() || self.operating_points[0].critical().is_some()
    }

    /// How far each harmonic's mains sidebands reach, as a share of its frequency, where they reach furthest.
    pub fn sideband_share(&self) -> f64 {
        let share = |point: &OperatingPoint| match &point.waveform {
            Waveform::BoostPfc(pfc) => pfc.sideband_share(),
            Waveform::Inverter(inverter) => inverter.sideband_share(),
            _ => 0.0,
        };
        self.operating_points.iter().map(share).fold(0.0, f64::max)
    }

    /// Its level changes over the mains cycle.
    pub fn follows_the_mains(&self) -> bool {
        !self.operating_points.iter().all(OperatingPoint::is_steady)
    }

    /// Every detector reads the same of it.
    pub fn is_steady(&self) -> bool {
        self.spread.is_none() && !self.follows_the_mains()
    }
}

#[derive(Clone, Debug)]
pub enum SourceImpedance {
    Unknown,
    /// Typed from experience.
    Guess(Impedance),
    Measured(Impedance),
}

#[derive(Clone, Debug)]
pub struct MeasuredConverter {
    pub kind: Option<EquipmentKind>,
    pub conductors: Conductors,
    pub impedance: PerMode<SourceImpedance>,
    pub scans: Option<Scans>,
    /// What was in place while the scans were taken.
    pub fitted: Option<Filter>,
}

impl MeasuredConverter {
    /// Measured or guessed.
    pub fn given_impedance(&self, mode: Mode) -> Option<&Impedance> {
        match &self.impedance[mode] {
            SourceImpedance::Guess(impedance) | SourceImpedance::Measured(impedance) => Some(impedance),
            SourceImpedance::Unknown => None,
        }
    }

    /// Where there is none, or its data has ended, the middle of the kind's range is the guess.
    fn impedance_at(&self, mode: Mode, hz: f64) -> PortImpedance {
        let given = match &self.impedance[mode] {
            SourceImpedance::Measured(impedance) => impedance.port_impedance_at(hz),
            SourceImpedance::Guess(impedance) => PortImpedance::Guess(impedance.at(hz)),
            SourceImpedance::Unknown => PortImpedance::Unknown,
        };
        match self.kind {
            Some(kind) if given.magnitude().is_nan() => {
                PortImpedance::Guess(kind.typical(self.conductors)[mode].middle().at(hz))
            }
            _ => given,
        }
    }
}

#[derive(Clone, Debug)]
pub enum Converter {
    Modelled(ConverterModel),
    Measured(Box<MeasuredConverter>),
}

impl Converter {
    pub fn is_pfc(&self) -> bool {
        self.operating_points().first().is_some_and(|point| matches!(point.waveform, Waveform::BoostPfc(_)))
    }

    pub fn inverter(&self) -> Option<&Inverter> {
        self.operating_points().first()?.inverter()
    }

    /// One for each operating point of a converter that is known by its nameplate; else none.
    pub fn cycles(&self) -> impl Iterator<Item = &Cycle> {
        self.operating_points().iter().filter_map(|point| point.waveform.cycle())
    }

    /// A buck's or a boost's input and output share their − line, which on a board is the ground plane.
    pub fn has_common_ground(&self) -> bool {
        self.cycles().any(|cycle| cycle.topology != Topology::Flyback)
    }

    /// A model of which every detector reads the same.
    pub fn is_steady_model(&self) -> bool {
        self.model().is_some_and(ConverterModel::is_steady)
    }

    pub fn model(&self) -> Option<&ConverterModel> {
        match self {
            Self::Modelled(model) => Some(model),
            Self::Measured(_) => None,
        }
    }

    /// Empty for a measured converter.
    pub fn operating_points(&self) -> &[OperatingPoint] {
        self.model().map_or(&[], |model| &model.operating_points)
    }

    pub fn measured(&self) -> Option<&MeasuredConverter> {
        match self {
            Self::Modelled(_) => None,
            Self::Measured(measured) => Some(measured),
        }
    }

    pub fn scans(&self) -> Option<&Scans> {
        self.measured()?.scans.as_ref()
    }

    pub fn fitted(&self) -> Option<&Filter> {
        self.measured()?.fitted.as_ref()
    }

    /// The paper's Zs.
    pub fn impedance(&self, operating_point: usize, hz: f64) -> PerMode<PortImpedance> {
        match self {
            Self::Modelled(model) => {
                let equivalent = model.operating_points[operating_point].equivalent(hz);
                PerMode::new(|mode| PortImpedance::Exact(equivalent[mode].impedance))
            }
            Self::Measured(measured) => PerMode::new(|mode| measured.impedance_at(mode, hz)),
        }
    }
}
