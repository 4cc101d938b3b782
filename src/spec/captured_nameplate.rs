//! What captures leave of a nameplate.

use super::captured_drives::Drive;
use super::nameplate::{NameplateSpec, PartValue, ReflectionSpec};
use super::parameter::ParameterId;
use crate::emc::Topology;

/// It fits in any pulse.
const NO_EDGE_S: f64 = 1e-12;

impl NameplateSpec {
    /// Its input current flows through the switch, and not through an inductor.
    pub fn is_pulsed(&self) -> bool {
        self.conversion.rated.topology != Topology::Boost
    }

    /// Where both modes are captured, what only shaped the waveform is no longer open. Each row stays at the value
    /// beside it, or else at its nominal one.
    pub fn replaced_by_captures(&self) -> Vec<(ParameterId, Option<f64>)> {
        let has = |drive: Drive| self.captured.of(drive).is_some();
        if !has(Drive::SwitchNode) || self.is_pulsed() && !has(Drive::InputCurrent) {
            return Vec::new();
        }
        let mut rows = vec![
            (self.edge_s, Some(NO_EDGE_S)),
            (self.ringing_hz, None),
            (self.overshoot_pct, None),
            (self.ringing_cycles, None),
        ];
        if let Some(ReflectionSpec::Volts(row) | ReflectionSpec::TurnsRatio(row)) = self.conversion.reflection {
            rows.push((row, None));
        }
        if let (PartValue::Typical(_, row), true) = (&self.inductor.value, self.is_pulsed()) {
            rows.push((*row, None));
        }
        rows
    }
}
