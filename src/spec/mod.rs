//! A project as typed data: specs that name their values by place in a table of parameters, and build `emc`'s models.

pub mod keys;
mod parameter;
mod place;

pub use parameter::{Parameter, ParameterId, ParameterKind, Parameters, ValueRange, Values};
pub use place::Place;
