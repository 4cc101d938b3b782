//! The versions of the project file, and the steps between them.
//!
//! An older FilterFit skips a key that it does not know, and would give a wrong answer. So a project that uses a key
//! of format 2 is saved as format 2, which the older one refuses; any other is still saved as format 1.

use crate::emc::PfcNoise;
use crate::network::{Expression, Family};
use crate::spec::Place;
use crate::units::{Quantity, Unit};
use serde_json::{Map, Value};
use std::borrow::Cow;

pub const NEWEST_FORMAT: u64 = 2;

/// The keys that format 2 adds, as paths in which `*` is every item of a list.
const FORMAT_2_KEYS: &[&str] = &[
    "/parts",
    "/setup/wiring",
    "/setup/return",
    "/setup/bond_h",
    "/setup/discharge_v",
    "/converter/flyback",
    "/converter/buck",
    "/converter/boost",
    "/converter/inverter",
    "/converter/boost_pfc/power_w",
    "/converter/boost_pfc/edge_s",
    "/converter/boost_pfc/spread_pct",
    "/converter/boost_pfc/spread_rate_hz",
    "/converter/switching/spread_pct",
    "/converter/switching/spread_rate_hz",
    "/converter/switching/switch_node",
    "/converter/switching/input_current",
    "/converter/measured/kind",
    "/converter/measured/line_2",
    "/converter/measured/line_3",
    "/converter/measured/repeatability_db",
    "/converter/measured/fitted",
    "/converter/measured/more_scans",
    "/filters/*/stray_h",
    "/filters/*/fit",
    "/filters/*/dm/datasheet/is_minimum",
    "/filters/*/dm/datasheet/loss_0r1_100",
    "/filters/*/dm/datasheet/loss_100_0r1",
    "/filters/*/cm/datasheet/is_minimum",
    "/filters/*/cm/datasheet/loss_0r1_100",
    "/filters/*/cm/datasheet/loss_100_0r1",
    "/filters/*/chain",
    "/filters/*/six_port",
    "/filters/*/circuit/*/four_port",
    "/filters/*/circuit/*/star",
];

/// The limits that format 2 adds. A reader of format 1 would call each a fault.
const FORMAT_2_LIMITS: [&str; 8] = [
    "fcc18-induction",
    "iacs-e10-bridge",
    "iacs-e10-power",
    "iec61800-3-c1",
    "iec61800-3-c2",
    "iec61800-3-c3",
    "iec61800-3-c3-over-100a",
    "un-r10-ac",
];

/// In format 1 a boost PFC's noise is the paper's (5). In format 2 this key must say so.
const BOOST_PFC: &str = "/converter/boost_pfc";
const NOISE_MODEL: &str = "noise_model";

/// Where else a FILTER can stand. Each is within a key of format 2, and so needs no migration of its own.
const OTHER_FILTERS: [&str; 3] =
    ["/converter/measured/fitted/", "/converter/measured/more_scans/*/fitted/", "/filters/*/chain/*/"];

/// Their text is never read as a value.
const KEYS_OF_WORDS: [&str; 6] = ["title", "note", "name", "link", "file", "trace"];

/// Added to the name of a key that the migration sets aside. The warning of an unknown key then explains itself.
const SET_ASIDE: &str = " (needs format 2)";

/// `MIGRATIONS[n]` turns a document of format n + 1 into one of the next that means the same.
const MIGRATIONS: [fn(&mut Value); NEWEST_FORMAT as usize - 1] = [from_1_to_2];

/// Brings a document of `format`, from 1 to the newest, up to the newest.
pub fn migrate(document: &mut Value, format: u64) {
    for step in &MIGRATIONS[format as usize - 1..] {
        step(document);
    }
}

/// In format 1 the keys of format 2 had no effect. They are kept under another name, so that they still have none.
fn from_1_to_2(document: &mut Value) {
    for path in FORMAT_2_KEYS {
        let Some((holder, key)) = path.rsplit_once('/') else { continue };
        for_each_object(document, holder, &mut |object| {
            if let Some(value) = object.shift_remove(key) {
                object.insert(format!("{key}{SET_ASIDE}"), value);
            }
        });
    }
    for_each_object(document, BOOST_PFC, &mut |model| {
        let paper = Value::from(PfcNoise::Paper.key());
        if let Some(other) = model.insert(NOISE_MODEL.into(), paper.clone()).filter(|given| *given != paper) {
            model.insert(format!("{NOISE_MODEL}{SET_ASIDE}"), other);
        }
    });
}

/// A project's head as it is written in `format`, which must hold it. It lacks what the migration would add again.
pub fn head_in_format(head: &Value, format: u64) -> Cow<'_, Value> {
    let mut written = Cow::Borrowed(head);
    if format == 1 && is_present(head, BOOST_PFC) {
        for_each_object(written.to_mut(), BOOST_PFC, &mut |model| drop(model.shift_remove(NOISE_MODEL)));
    }
    written
}

/// The oldest format that holds a project with this `head` and these `filters`.
pub fn format_needed<'a>(head: &Value, mut filters: impl Iterator<Item = &'a Value>) -> u64 {
    let has_new_limit = FORMAT_2_LIMITS.iter().any(|key| head["setup"]["limit"] == *key);
    let in_head = has_new_limit || FORMAT_2_KEYS.iter().any(|path| is_present(head, path));
    let filter_paths = || FORMAT_2_KEYS.iter().filter_map(|path| path.strip_prefix("/filters/*"));
    let in_filter = |filter: &Value| filter_paths().any(|path| is_present(filter, path)) || has_new_value(filter);
    let is_new_pfc = |model: &Value| model.is_object() && model[NOISE_MODEL] != PfcNoise::Paper.key();
    if in_head || head.pointer(BOOST_PFC).is_some_and(is_new_pfc) || has_new_value(head) || filters.any(in_filter) {
        2
    } else {
        1
    }
}

/// A range, an unequal tolerance, a family, a part in one line, or a choke without its DM impedance. A reader of
/// format 1 would call each a fault.
fn has_new_value(value: &Value) -> bool {
    match value {
        Value::String(text) => has_typed_ends(text) || has_family(text),
        Value::Array(items) => items.iter().any(has_new_value),
        Value::Object(object) => object.iter().any(|(key, child)| {
            key == "choke" && child.is_object() && is_absent(&child["dm"])
                || matches!(key.as_str(), "series" | "y") && is_absent(&child["line"]) != is_absent(&child["neutral"])
                || !KEYS_OF_WORDS.contains(&key.as_str()) && has_new_value(child)
        }),
        _ => false,
    }
}

fn has_typed_ends(text: &str) -> bool {
    // Most texts have none of the marks, and a long list of filters is saved at every edit.
    if !text.contains(['…', '–', '/']) && !text.contains("..") && !text.contains("to ") {
        return false;
    }
    match Quantity::parse(text) {
        Ok(quantity) => quantity.tolerance.typed_ends(quantity.value).is_some(),
        Err(_) => Expression::parse(text, Some(Unit::Ohm)).is_ok_and(|expression| {
            expression.elements.iter().any(|element| element.tolerance.typed_ends(element.value).is_some())
        }),
    }
}

fn has_family(text: &str) -> bool {
    Family::may_be_in(text)
        && Expression::parse(text, None)
            .is_ok_and(|expression| expression.elements.iter().any(|element| element.family.is_some()))
}

/// The page writes an empty string or object for an input that is not filled in yet.
pub fn is_absent(value: &Value) -> bool {
    match value {
        Value::Null => true,
        Value::String(text) => text.trim().is_empty(),
        Value::Object(object) => object.is_empty(),
        _ => false,
    }
}

pub fn is_of_format_2(place: &Place) -> bool {
    let steps = place.pointer().split('/').map(|step| if step.parse::<usize>().is_ok() { "*" } else { step });
    let mut path = steps.collect::<Vec<_>>().join("/");
    while let Some(within) = OTHER_FILTERS.iter().find_map(|filter| path.strip_prefix(filter)) {
        path = format!("/filters/*/{within}");
    }
    FORMAT_2_KEYS.contains(&path.as_str())
}

/// The first step of a path, and the rest; `None` at its end.
fn first_step(path: &str) -> Option<(&str, &str)> {
    let path = path.strip_prefix('/')?;
    Some(path.split_at(path.find('/').unwrap_or(path.len())))
}

fn is_present(value: &Value, path: &str) -> bool {
    match (first_step(path), value) {
        (None, _) => true,
        (Some(("*", rest)), Value::Array(items)) => items.iter().any(|item| is_present(item, rest)),
        (Some((key, rest)), _) => value.get(key).is_some_and(|child| is_present(child, rest)),
    }
}

fn for_each_object(value: &mut Value, path: &str, visit: &mut dyn FnMut(&mut Map<String, Value>)) {
    match (first_step(path), value) {
        (None, Value::Object(object)) => visit(object),
        (Some(("*", rest)), Value::Array(items)) => {
            for item in items {
                for_each_object(item, rest, visit);
            }
        }
        (Some((key, rest)), Value::Object(object)) => {
            if let Some(child) = object.get_mut(key) {
                for_each_object(child, rest, visit);
            }
        }
        _ => {}
    }
}
