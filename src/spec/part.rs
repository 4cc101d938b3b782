use super::circuit::StageKind;
use super::filter::FilterSpec;
use serde_json::Value;
use std::sync::Arc;

/// An item of the user's parts list.
#[derive(Clone, Debug)]
pub struct PartSpec {
    /// As it would stand in a circuit.
    pub stage: Value,
    /// The part as a filter of one stage, with its name, price and ratings.
    pub alone: Arc<FilterSpec>,
}

impl PartSpec {
    /// The highest supply, between lines, that it is rated for. A star or a Y capacitor stands at the phase voltage.
    pub fn rated_supply_v(&self) -> Option<f64> {
        let own_v = self.alone.nominal().ratings.voltage_v?;
        let is_at_phase_voltage = [StageKind::Star, StageKind::Y].iter().any(|kind| !self.stage[kind.key()].is_null());
        Some(if is_at_phase_voltage { self.alone.conductors.between_lines_v(own_v) } else { own_v })
    }
}
