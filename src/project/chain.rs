//! Filters in a row, from the converter to the mains.

use super::document::Project;
pub use crate::emc::Side;
use serde_json::{Map, Value, json};

/// What a filter in the project's list is called and sold as.
const OFFER_KEYS: [&str; 4] = ["name", "note", "price", "link"];

fn is_description_key(key: &str) -> bool {
    !OFFER_KEYS.contains(&key)
}

fn keys_of(filter: &Value, is_kept: impl Fn(&str) -> bool) -> Map<String, Value> {
    let mut keys = filter.as_object().cloned().unwrap_or_default();
    keys.retain(|key, _| is_kept(key));
    keys
}

/// The filter without its name and price. Its ratings stay with it, as they do with a member of a chain.
pub fn description_of(filter: &Value) -> Value {
    keys_of(filter, is_description_key).into()
}

/// `filter` keeps its name and price.
pub fn with_description(filter: &Value, description: &Value) -> Value {
    let mut keys = keys_of(filter, |key| !is_description_key(key));
    keys.extend(keys_of(description, is_description_key));
    keys.into()
}

/// A filter that is no chain is its own only member.
pub fn members_of(filter: &Value) -> Vec<Value> {
    filter["chain"].as_array().cloned().unwrap_or_else(|| vec![filter.clone()])
}

pub fn chain_of(mut members: Vec<Value>, added: Vec<Value>, side: Side) -> Value {
    let place = match side {
        Side::Converter => 0,
        Side::Mains => members.len(),
    };
    members.splice(place..place, added);
    json!({ "chain": members })
}

/// The filter as a chain, with one more member.
pub fn with_member(filter: &Value, member: Value, side: Side) -> Value {
    with_description(filter, &chain_of(members_of(&description_of(filter)), vec![member], side))
}

pub fn is_chain(filter: &Value) -> bool {
    !filter["chain"].is_null()
}

/// A last member becomes the filter itself.
pub fn remove_member(project: &mut Project, path: &str, index: usize) {
    project.set(&format!("{path}/chain/{index}"), Value::Null);
    let filter = project.get(path);
    if let Some([only]) = filter["chain"].as_array().map(Vec::as_slice) {
        project.set(path, with_description(filter, only));
    }
}
