//! The likely range: the results over many draws of all that is assumed. docs/likely-range.md has the method.

mod agreement;
mod beyond_limit;
mod conflict;
mod converter_draws;
mod curve_draws;
mod curves;
mod dice;
mod draws;
mod evidence;
mod experiment;
mod filter_draws;
mod peaks;
mod prediction;
mod regression;
mod sampler;
mod scan_errors;
mod split;
mod summary;
mod uncertainty;
mod values;

pub use crate::network::Percentiles;
pub use conflict::Conflict;
pub use curves::{InferredNoise, RangeCurve};
pub(super) use dice::Key;
pub use dice::{AssumedRange, Subject};
pub(super) use draws::{Draws, Source};
pub use experiment::{Experiment, Suggestion};
pub(super) use filter_draws::{UncertainFilter, signed_within};
pub use prediction::Likely;
pub use summary::LikelyMargin;
pub use uncertainty::{Selection, Settling, Uncertainty};
