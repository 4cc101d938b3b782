//! The user's own limit line or LISN, in place of a named one.

use crate::emc::Segment;
use crate::intake::segments_json;
use serde_json::{Value, json};

/// Where most conducted limits begin.
const FIRST_SEGMENT_HZ: f64 = 150e3;
/// Near the middle of the usual mains limits.
const SEGMENT_DBUV: f64 = 60.0;

/// What the key of a limit or a LISN holds.
#[derive(Clone, Debug, PartialEq)]
pub enum Preset {
    Named(String),
    Own,
}

impl Preset {
    pub fn of(value: &Value, default_name: &str) -> Self {
        match value {
            Value::Object(_) => Self::Own,
            _ => Self::Named(value.as_str().unwrap_or(default_name).into()),
        }
    }
}

/// A custom line starts as a copy of the one in use.
pub fn own_limit(segments: &[Segment]) -> Value {
    json!({ "segments": segments_json(segments) })
}

/// A flat octave that starts where the last segment ends.
pub fn next_segment(segments: &Value) -> Value {
    let last = segments.as_array().and_then(|segments| segments.last()).unwrap_or(&Value::Null);
    let from_hz = last["to_hz"].as_f64().unwrap_or(FIRST_SEGMENT_HZ);
    let level = last["to_dbuv"].as_f64().unwrap_or(SEGMENT_DBUV);
    json!({ "from_hz": from_hz, "to_hz": from_hz * 2.0, "from_dbuv": level })
}

pub fn own_lisn() -> Value {
    json!({ "impedance": "50ohm || 50uH" })
}
