//! What the supply asks of a filter's parts.

use super::bench::Bench;
use crate::emc::checks::Installation;
use crate::spec::{Parameter, PartSpec, Values};

/// RMS or DC, between two lines and in one, with any ranges at their worst.
/// Each is `None` where the project does not tell.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Demand {
    pub volts: Option<f64>,
    pub amperes: Option<f64>,
}

impl Demand {
    pub fn exceeds_ratings_of(self, part: &PartSpec) -> bool {
        let ratings = part.alone.nominal().ratings;
        let exceeds =
            |needed: Option<f64>, rated: Option<f64>| needed.zip(rated).is_some_and(|(needed, rated)| needed > rated);
        exceeds(self.volts, part.rated_supply_v()) || exceeds(self.amperes, ratings.current_a)
    }

    pub fn of(bench: &Bench) -> Self {
        let with_each = |end: fn(&Parameter) -> f64| {
            let values: Vec<f64> = bench.spec.parameters.rows().iter().map(end).collect();
            bench.spec.build(Values(&values)).unwrap_or_else(|_| bench.equipment.clone())
        };
        Self {
            volts: Installation { equipment: &with_each(Parameter::least_safe), members: &[] }.highest_v(),
            amperes: Installation { equipment: &with_each(Parameter::least_stable), members: &[] }.highest_a(),
        }
    }
}
