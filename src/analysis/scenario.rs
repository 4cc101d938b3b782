//! One filter in front of one converter, as a function of a vector of values.

use super::bench::Bench;
use super::evaluation::Evaluation;
use crate::network::Series;
use crate::spec::{FilterSpec, Parameter, Problem, Values};
use std::sync::Arc;

#[derive(Clone)]
pub struct Scenario {
    /// At nominal values.
    pub bench: Arc<Bench>,
    pub filter: Arc<FilterSpec>,
}

impl Scenario {
    /// The whole table: the equipment's rows, then the filter's.
    pub fn parameters(&self) -> impl Iterator<Item = &Parameter> {
        self.bench.spec.parameters.rows().iter().chain(self.filter.parameters.rows())
    }

    pub fn has_tolerances(&self) -> bool {
        self.parameters().any(|parameter| parameter.range.varies())
    }

    /// With loss curves over `grid`.
    pub fn nominal(&self, grid: Series) -> Evaluation {
        Evaluation::new(&self.bench, self.filter.nominal(), grid)
    }

    /// The margins with one value for each row of `parameters`.
    pub fn trial(&self, values: &[f64]) -> Result<Evaluation, Problem> {
        let (of_equipment, of_filter) = values.split_at(self.bench.values.len());
        let bench = if of_equipment == self.bench.values {
            self.bench.clone()
        } else {
            Arc::new(Bench::new(self.bench.spec.clone(), of_equipment.to_vec())?)
        };
        Ok(Evaluation::new(&bench, self.filter.build(Values(of_filter)), Series::default()))
    }
}
