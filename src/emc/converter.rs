//! The source of the noise.

use super::{OperatingPoint, Scans, Waveform};
use crate::network::{Impedance, Mode, PerMode, PortImpedance};

#[derive(Clone, Debug)]
pub struct ConverterModel {
    pub switching_hz: f64,
    /// At least one. They differ only in their waveform, power and DM path.
    pub operating_points: Vec<OperatingPoint>,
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
    pub impedance: PerMode<SourceImpedance>,
    pub scans: Option<Scans>,
}

impl MeasuredConverter {
    /// Measured or guessed.
    pub fn given_impedance(&self, mode: Mode) -> Option<&Impedance> {
        match &self.impedance[mode] {
            SourceImpedance::Guess(impedance) | SourceImpedance::Measured(impedance) => Some(impedance),
            SourceImpedance::Unknown => None,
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
        self.operating_points().first().is_some_and(|point| matches!(point.waveform, Waveform::BoostPfc { .. }))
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

    pub fn scans(&self) -> Option<&Scans> {
        match self {
            Self::Modelled(_) => None,
            Self::Measured(measured) => measured.scans.as_ref(),
        }
    }

    /// The paper's Zs.
    pub fn impedance(&self, operating_point: usize, hz: f64) -> PerMode<PortImpedance> {
        match self {
            Self::Modelled(model) => {
                let equivalent = model.operating_points[operating_point].equivalent(hz);
                PerMode::new(|mode| PortImpedance::Exact(equivalent[mode].impedance))
            }
            Self::Measured(measured) => PerMode::new(|mode| match &measured.impedance[mode] {
                SourceImpedance::Measured(impedance) => impedance.port_impedance_at(hz),
                SourceImpedance::Guess(impedance) => PortImpedance::Guess(impedance.at(hz)),
                SourceImpedance::Unknown => PortImpedance::Unknown,
            }),
        }
    }
}
