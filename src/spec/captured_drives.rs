//! The captured waveforms that stand in for a model's own.

use super::parameter::{ParameterId, Values};
use crate::emc::captured_drive::{CapturedDrive, CapturedHarmonics};
use crate::emc::{ConverterModel, DmPath, Waveform};
use crate::network::PerMode;
use crate::units::Unit;
use serde::Serialize;
use std::sync::Arc;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Drive {
    SwitchNode,
    /// The switch's pulses, between the input capacitor and the switch.
    InputCurrent,
}

impl Drive {
    pub const BOTH: [Self; 2] = [Self::SwitchNode, Self::InputCurrent];

    pub fn key(self) -> &'static str {
        match self {
            Self::SwitchNode => "switch_node",
            Self::InputCurrent => "input_current",
        }
    }

    pub fn unit(self) -> Unit {
        match self {
            Self::SwitchNode => Unit::Volt,
            Self::InputCurrent => Unit::Ampere,
        }
    }
}

/// What is doubtful about a captured drive.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[serde(tag = "kind", rename_all = "kebab-case")]
pub enum DriveFlaw {
    AtTheFloor {
        from_hz: f64,
    },
    Unsteady,
    /// The nameplate has this range of inputs.
    OneInput {
        lowest_v: f64,
        highest_v: f64,
    },
    /// Its swing, and what the nameplate gives.
    OtherSize {
        captured: f64,
        expected: f64,
    },
}

/// The keys of `converter.switching` that have no effect beside these captures.
pub fn needless_trapezoid_keys(has_node: bool, has_current: bool, is_pulsed: bool) -> &'static [&'static str] {
    match (has_node, has_current) {
        (false, false) => &[],
        (false, true) => &["current_a"],
        (true, false) if is_pulsed => &["voltage_v"],
        (true, _) => &["voltage_v", "duty", "edge_s", "current_a"],
    }
}

#[derive(Clone, Debug)]
pub struct DriveSpec {
    pub drive: Drive,
    pub file: String,
    pub channel: String,
    pub harmonics: Arc<CapturedHarmonics>,
    /// The file marks some of its samples as beyond the instrument's range.
    pub is_over_range: bool,
    pub scale: Option<ParameterId>,
}

impl DriveSpec {
    pub fn build(&self, values: Values) -> CapturedDrive {
        CapturedDrive { harmonics: self.harmonics.clone(), scale: values.of_optional(self.scale).unwrap_or(1.0) }
    }
}

/// At most one of each drive, the switch node first.
#[derive(Clone, Debug, Default)]
pub struct CapturedDrives(pub Vec<DriveSpec>);

impl CapturedDrives {
    pub fn of(&self, drive: Drive) -> Option<&DriveSpec> {
        self.0.iter().find(|spec| spec.drive == drive)
    }

    pub(super) fn put_into(&self, mut model: ConverterModel, values: Values) -> ConverterModel {
        let [node, current] = Drive::BOTH.map(|drive| self.of(drive).map(|spec| spec.build(values)));
        for point in model.operating_points.iter_mut().filter(|_| !self.0.is_empty()) {
            let dm = match &mut point.path {
                DmPath::Inductor(_) => node.clone(),
                DmPath::Pulsed { siemens } => {
                    // What is left of the trapezoid is then the current alone.
                    if let (Waveform::Trapezoid { voltage_v, .. }, None) = (&mut point.waveform, &current) {
                        *voltage_v *= *siemens;
                    }
                    *siemens = 1.0;
                    current.clone()
                }
            };
            point.captured = PerMode { dm, cm: node.clone() };
        }
        model
    }
}
