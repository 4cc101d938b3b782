use super::coverage::Gap;
use super::margin::Margins;
use crate::network::{Interval, PerMode};
use crate::spec::Parameter;
use serde::Serialize;

/// The margin that one value's tolerance can cost by itself.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct ToleranceCost {
    pub parameter: Parameter,
    pub cost_db: f64,
}

/// The widest that the results get over the trials of a tolerance study.
#[derive(Clone)]
pub struct Spread {
    pub margins: Option<Margins>,
    pub partner_margins: Option<Margins>,
    pub worst_v: Vec<f64>,
    pub best_v: Vec<f64>,
    /// On the evaluation's grid.
    pub loss: PerMode<Vec<Interval>>,
    /// The costliest first.
    pub ranking: Vec<ToleranceCost>,
    /// Those of the first trial that has any: a harmonic can move to where an input has no data.
    pub gaps: Vec<Gap>,
    pub trials: usize,
    /// Combinations that make no converter, such as a mains peak above the boost's output.
    pub impossible: usize,
}
