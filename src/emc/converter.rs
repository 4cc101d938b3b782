use super::{OperatingPoint, Scans};
use crate::network::{Impedance, PerMode, PortImpedance};

#[derive(Clone, Debug)]
pub enum Converter {
    /// One stage for each operating point; there is at least one.
    Modelled {
        switching_hz: f64,
        stages: Vec<OperatingPoint>,
    },
    Measured {
        impedance: PerMode<Option<Impedance>>,
        scans: Option<Box<Scans>>,
    },
}

impl Converter {
    pub fn operating_points(&self) -> usize {
        self.stages().len().max(1)
    }

    pub fn stages(&self) -> &[OperatingPoint] {
        match self {
            Self::Modelled { stages, .. } => stages,
            Self::Measured { .. } => &[],
        }
    }

    pub fn scans(&self) -> Option<&Scans> {
        match self {
            Self::Modelled { .. } => None,
            Self::Measured { scans, .. } => scans.as_deref(),
        }
    }

    /// The paper's Zs.
    pub fn impedance(&self, operating_point: usize, hz: f64) -> PerMode<PortImpedance> {
        match self {
            Self::Modelled { stages, .. } => {
                let equivalent = stages[operating_point].equivalent(hz);
                PerMode::new(|mode| PortImpedance::Exact(equivalent[mode].0))
            }
            Self::Measured { impedance, .. } => PerMode::new(|mode| {
                impedance[mode].as_ref().map_or(PortImpedance::Unknown, |z| z.port_impedance_at(hz))
            }),
        }
    }
}
