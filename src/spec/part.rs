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
