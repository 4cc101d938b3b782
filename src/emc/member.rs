//! A filter as a thing that is bought or built: one member of a chain, or the whole filter where there is no chain.

use super::{Circuit, Filter};
use std::sync::Arc;

/// What a filter's label or datasheet says of it, besides its loss.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Ratings {
    pub current_a: Option<f64>,
    pub voltage_v: Option<f64>,
    pub leakage_a: Option<f64>,
    pub bleeder_ohm: Option<f64>,
}

#[derive(Clone, Debug)]
pub struct Member {
    /// Never a chain.
    pub filter: Filter,
    /// Its own, or the one printed beside its curves, less any stage whose value is not printed.
    pub circuit: Option<Arc<Circuit>>,
    pub open: OpenParts,
    pub ratings: Ratings,
}

/// What a member's circuit leaves open.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct OpenParts {
    pub lacks_x: bool,
    pub lacks_y: bool,
    pub lacks_inductor: bool,
    /// The filter's own curves speak against it.
    pub is_doubted: bool,
}

impl Member {
    /// `None` where a stage is left out.
    pub fn whole_circuit(&self) -> Option<&Arc<Circuit>> {
        let OpenParts { lacks_x, lacks_y, lacks_inductor, .. } = self.open;
        self.circuit.as_ref().filter(|_| !(lacks_x || lacks_y || lacks_inductor))
    }

    /// `None` unless it can be relied on for all the X capacitance.
    pub(super) fn circuit_for_x(&self) -> Option<&Circuit> {
        self.circuit
            .as_deref()
            .filter(|circuit| !(self.open.lacks_x || self.open.is_doubted || circuit.has_measured_stage()))
    }

    pub(super) fn has_known_y(&self) -> bool {
        self.circuit
            .as_ref()
            .is_some_and(|circuit| !(self.open.lacks_y || self.open.is_doubted || circuit.has_measured_stage()))
    }
}

impl Ratings {
    /// The lowest rating binds, and leakages add; each is known only if every member gives it. Bleeders are in parallel.
    pub fn of_all(members: &[Member]) -> Self {
        let joined = |rating: fn(&Self) -> Option<f64>, join: fn(f64, f64) -> f64| {
            let given: Option<Vec<f64>> = members.iter().map(|member| rating(&member.ratings)).collect();
            given?.into_iter().reduce(join)
        };
        let bleeders = members.iter().filter_map(|member| member.ratings.bleeder_ohm);
        Self {
            current_a: joined(|ratings| ratings.current_a, f64::min),
            voltage_v: joined(|ratings| ratings.voltage_v, f64::min),
            leakage_a: joined(|ratings| ratings.leakage_a, |a, b| a + b),
            bleeder_ohm: bleeders.reduce(|a, b| a * b / (a + b)),
        }
    }
}
