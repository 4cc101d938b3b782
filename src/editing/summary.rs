//! A filter in one line, for a form that is folded.

use super::entry::text_of;
use super::filter::FilterKind;
use super::shape::Shape;
use super::stages::{FILE_STAGE, StageShape};
use crate::emc::Wiring;
use crate::network::{Element, Expression};
use crate::plot::LabelledStage;
use crate::project::is_absent;
use crate::spec::StageKind;
use serde_json::Value;

/// As "Y 4.7 nF, choke 5 mH, X 220 nF". A filter that has a name goes by that.
pub fn filter_summary(filter: &Value, wiring: Wiring) -> String {
    if let Some(name) = filter["name"].as_str().filter(|name| !name.trim().is_empty()) {
        return name.into();
    }
    let listed = |key: &str, summary: fn(&Value, Wiring) -> String, separator: &str| {
        let items: Vec<String> =
            filter[key].as_array().into_iter().flatten().map(|item| summary(item, wiring)).collect();
        if items.is_empty() { "No parts".into() } else { items.join(separator) }
    };
    match FilterKind::of(filter) {
        FilterKind::Circuit => listed("circuit", stage_summary, ", "),
        FilterKind::Chain => listed("chain", filter_summary, "; then "),
        kind => kind.label().into(),
    }
}

fn stage_summary(stage: &Value, wiring: Wiring) -> String {
    let noun = match StageShape::of(stage).map(|shape| shape.kind) {
        Some(StageKind::X) => wiring.pick(wiring.by_conductors("X", "delta"), "across"),
        Some(StageKind::Y) => wiring.pick("Y", "to the chassis"),
        Some(StageKind::Series) => wiring.pick("inductors", "in series"),
        Some(StageKind::Choke) => "choke",
        Some(StageKind::Star) => "star",
        None => return stage[FILE_STAGE]["file"].as_str().unwrap_or("?").into(),
    };
    match earth_value(stage) {
        Some(earth) => format!("{noun} {} with {earth} to earth", stage_value(stage)),
        None => format!("{noun} {}", stage_value(stage)),
    }
}

/// The value of the part that is bought, or the name of its file.
pub fn stage_value(stage: &Value) -> String {
    let Some(StageShape { kind, .. }) = StageShape::of(stage) else { return "?".into() };
    let entry = &stage[kind.key()];
    let part = ["cm", "x", "line", "neutral"]
        .map(|key| &entry[key])
        .into_iter()
        .find(|part| !is_absent(part))
        .unwrap_or(entry);
    part_value(part, kind)
}

/// Of the part from a star's point to earth.
fn earth_value(stage: &Value) -> Option<String> {
    let part = &stage[StageKind::Star.key()]["earth"];
    (!is_absent(part)).then(|| part_value(part, StageKind::Star))
}

fn part_value(part: &Value, kind: StageKind) -> String {
    if let Some(file) = part["file"].as_str() {
        return file.into();
    }
    let expression = Expression::parse(&text_of(part), Some(kind.main_unit())).ok();
    expression.as_ref().and_then(|parsed| parsed.main_element(kind.main_unit())).map_or("?".into(), Element::label)
}

/// For the schematic of a circuit whose values need not all be known.
pub fn labelled_stages(circuit: &Value) -> Vec<LabelledStage> {
    let labelled = |stage: &Value| {
        let kind = StageShape::of(stage).map(|shape| shape.kind);
        LabelledStage::new(kind, stage_value(stage), earth_value(stage).unwrap_or_default())
    };
    circuit.as_array().into_iter().flatten().map(labelled).collect()
}

/// False while the filter has a value that is only assumed, or lacks the files that describe it.
pub fn is_described(filter: &Value) -> bool {
    let has_source = match FilterKind::of(filter) {
        FilterKind::Circuit => true,
        FilterKind::Chain => filter["chain"].as_array().into_iter().flatten().all(is_described),
        _ => holds(filter, |value| value["file"].is_string()),
    };
    has_source && !holds(filter, |value| value["assumed"].as_array().is_some_and(|keys| !keys.is_empty()))
}

/// Whether the value, or any within it, passes the test.
fn holds(value: &Value, test: fn(&Value) -> bool) -> bool {
    match value {
        Value::Object(object) => test(value) || object.values().any(|inner| holds(inner, test)),
        Value::Array(items) => items.iter().any(|inner| holds(inner, test)),
        _ => false,
    }
}
