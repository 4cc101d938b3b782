//! One filter in front of one converter, as a function of a vector of values.

use super::bench::Bench;
use super::evaluation::Evaluation;
use crate::emc::Equipment;
use crate::emc::checks::{Checks, Extremes, Installation};
use crate::network::{Conductors, Series};
use crate::spec::{Candidate, FilterSpec, Parameter, Problem, Values};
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
        self.parameters().any(|parameter| self.is_toleranced(parameter))
    }

    /// The range of a guessed converter impedance cannot move the band, which spans every passive one. Nor is that of
    /// any other guess worth sampling where the likely range leads in every case.
    pub(super) fn is_toleranced(&self, parameter: &Parameter) -> bool {
        let spec = &self.bench.spec;
        let is_guess = || {
            parameter.is_assumed && self.bench.is_inferred()
                || spec.converter.guesses(&spec.parameters).contains(&&parameter.place)
        };
        parameter.range.varies() && !parameter.kind.is_typical() && !is_guess()
    }

    /// With loss curves over `grid`.
    pub fn nominal(&self, grid: Series) -> Evaluation {
        Evaluation::new(&self.bench, self.filter.nominal(), grid)
    }

    /// Of the `nominal` candidate. Each check takes the ranges that bear on it at their less safe ends.
    pub(super) fn checks(&self, nominal: &Candidate) -> Checks {
        let at_nominal = installation(&self.bench.equipment, nominal);
        if !self.parameters().any(|parameter| parameter.range.varies()) {
            return Checks::of(&at_nominal, None, &at_nominal);
        }
        let values: Vec<f64> = self.parameters().map(Parameter::least_safe).collect();
        let (of_equipment, of_filter) = values.split_at(self.bench.values.len());
        let candidate = self.filter.build(Values(of_filter));
        // Those ends may together make no converter, as a mains peak above a boost's output does.
        let built = self.bench.spec.build(Values(of_equipment));
        let mut equipment = built.unwrap_or_else(|_| self.bench.equipment.clone());
        // What is allowed is a choice, and does not stray.
        let chosen = &self.bench.equipment.setup.supply;
        equipment.setup.supply.leakage_budget_a = chosen.leakage_budget_a;
        equipment.setup.supply.discharge_v = chosen.discharge_v;
        let least_stable: Vec<f64> = self.bench.spec.parameters.rows().iter().map(Parameter::least_stable).collect();
        let most_loaded = self.bench.spec.build(Values(&least_stable)).unwrap_or_else(|_| self.bench.equipment.clone());
        // Only three phases leak more for a capacitor that is too small.
        let smallest =
            (equipment.conductors() == Conductors::Three).then(|| self.filter.with_each(Parameter::least_capacitance));
        let extremes = Extremes {
            at_most: installation(&equipment, &candidate),
            at_least: &smallest.as_ref().unwrap_or(nominal).members,
        };
        Checks::of(&at_nominal, Some(&extremes), &installation(&most_loaded, nominal))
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

fn installation<'a>(equipment: &'a Equipment, candidate: &'a Candidate) -> Installation<'a> {
    Installation { equipment, members: &candidate.members }
}
