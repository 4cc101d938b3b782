//! The source of the noise.

use super::{OperatingPoint, Scans};
use crate::network::{Impedance, PerMode, PortImpedance};

#[derive(Clone, Debug)]
pub struct ConverterModel {
    pub switching_hz: f64,
    /// At least one. They differ only in their waveform, power and DM path.
    pub operating_points: Vec<OperatingPoint>,
}

#[derive(Clone, Debug)]
pub enum Converter {
    Modelled(ConverterModel),
    Measured { impedance: PerMode<Option<Impedance>>, scans: Option<Box<Scans>> },
}

impl Converter {
    pub fn model(&self) -> Option<&ConverterModel> {
        match self {
            Self::Modelled(model) => Some(model),
            Self::Measured { .. } => None,
        }
    }

    /// Empty for a measured converter.
    pub fn operating_points(&self) -> &[OperatingPoint] {
        self.model().map_or(&[], |model| &model.operating_points)
    }

    pub fn scans(&self) -> Option<&Scans> {
        match self {
            Self::Modelled(_) => None,
            Self::Measured { scans, .. } => scans.as_deref(),
        }
    }

    /// The paper's Zs.
    pub fn impedance(&self, operating_point: usize, hz: f64) -> PerMode<PortImpedance> {
        match self {
            Self::Modelled(model) => {
                let equivalent = model.operating_points[operating_point].equivalent(hz);
                PerMode::new(|mode| PortImpedance::Exact(equivalent[mode].impedance))
            }
            Self::Measured { impedance, .. } => PerMode::new(|mode| match &impedance[mode] {
                Some(impedance) => impedance.port_impedance_at(hz),
                None => PortImpedance::Unknown,
            }),
        }
    }
}
