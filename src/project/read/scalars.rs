//! Numbers, as `spec::keys` declares them.

use super::cursor::{Cursor, Object, Read};
use crate::emc::checks::USUAL_MOST_A;
use crate::network::Conductors;
use crate::spec::keys::{Absence, KeyGroup, ScalarKey, implausible_bare_leakage};
use crate::spec::{ParameterId, ParameterKind, ValueRange, Warning};
use crate::units::{Quantity, Tolerance, Unit, plain, si};
use serde_json::Value;
use std::ops::RangeInclusive;

pub fn group<G: KeyGroup>(object: &Object) -> Read<G> {
    group_without(object, &[])
}

/// Whatever stands at the `needless` keys is passed over. Their rows hold the least value that is allowed.
pub fn group_without<G: KeyGroup>(object: &Object, needless: &[&str]) -> Read<G> {
    let rows = rows_of(object, G::KEYS, needless)?;
    G::from_rows(rows.into_iter()).ok_or_else(|| object.cursor.expected("a value for every required key"))
}

/// For a group that is allowed here, but has no effect.
pub fn ignore_group<G: KeyGroup>(object: &Object) {
    for key in G::KEYS {
        object.ignore(key.name);
    }
}

fn rows_of(object: &Object, keys: &[ScalarKey], needless: &[&str]) -> Read<Vec<Option<ParameterId>>> {
    let row = |key: &ScalarKey| {
        if needless.contains(&key.name) { Ok(Some(idle_row(object, key))) } else { row_of(object, key) }
    };
    let rows: Vec<_> = keys.iter().map(row).collect();
    rows.into_iter().collect()
}

fn idle_row(object: &Object, key: &ScalarKey) -> ParameterId {
    let least = ValueRange::exactly(*key.allowed.start());
    let row = object.key(key.name).add_parameter(ParameterKind::Scalar, key.unit, least);
    object.cursor.context.settle(row, least);
    row
}

fn row_of(object: &Object, key: &ScalarKey) -> Read<Option<ParameterId>> {
    if matches!(key.absence, Absence::Optional(_)) && !object.has(key.name) {
        return Ok(None);
    }
    let entry = object.key(key.name);
    let range = match key.absence {
        Absence::Optional(_) if entry.is_absent() => return Ok(None),
        Absence::Default(default) if entry.is_absent() => ValueRange::exactly(default),
        _ if key.is_leakage_current() => leakage_current(&entry, key)?,
        _ => number(&entry, key.unit, &key.allowed)?,
    };
    Ok(Some(entry.add_parameter(ParameterKind::Scalar, key.unit, range)))
}

/// A slip of the unit here would let a dangerous filter pass. A JSON number is in amperes, as everywhere.
fn leakage_current(entry: &Cursor, key: &ScalarKey) -> Read<ValueRange> {
    /// A bare number as large as this is more likely of microamperes.
    const MICROAMPERES_FROM: f64 = 50.0;
    /// Three-phase equipment is mostly wired in, and may leak up to the usual residual-current device's rating.
    const USUAL_WIRED_IN_A: f64 = 30e-3;
    if let Some(bare) = entry.value.as_str().and_then(implausible_bare_leakage) {
        let (typed, unit) = (plain(bare, 4), if bare < MICROAMPERES_FROM { "mA" } else { "µA" });
        return Err(entry.fault(format!("{typed} needs its unit, as in {typed} {unit}")));
    }
    let range = number(entry, key.unit, &key.allowed)?;
    let usual_a = if entry.context.conductors == Conductors::Three { USUAL_WIRED_IN_A } else { USUAL_MOST_A };
    if range.nominal > usual_a {
        entry.context.warn(Warning::HighLeakage { place: entry.place.clone(), amperes: range.nominal });
    }
    Ok(range)
}

/// A JSON number, or text such as "500 kHz ±5%" or "1..3 A".
pub fn number(entry: &Cursor, unit: Unit, allowed: &RangeInclusive<f64>) -> Read<ValueRange> {
    let quantity = match entry.value {
        Value::String(text) if !entry.is_absent() => Quantity::parse(text).map_err(|message| entry.fault(message))?,
        other => Quantity {
            value: other.as_f64().ok_or_else(|| entry.expected("a number"))?,
            unit: None,
            tolerance: Tolerance::None,
        },
    };
    let per_unit = match quantity.unit {
        Some(Unit::Percent) if unit == Unit::Number => 100.0,
        Some(_) if unit == Unit::Number => return Err(entry.expected("a number with no unit")),
        Some(given) if given != unit => return Err(entry.expected(&format!("a value in {}", unit.symbol()))),
        _ => 1.0,
    };
    let value = quantity.value / per_unit;
    let tolerance = match quantity.tolerance {
        Tolerance::Range { low, high } => Tolerance::Range { low: low / per_unit, high: high / per_unit },
        relative => relative,
    };
    let (low, high) = tolerance.typed_ends(value).unwrap_or((value, value));
    if let Some(outside) = [low, high].into_iter().find(|end| !allowed.contains(end)) {
        let [least, most, found] = [*allowed.start(), *allowed.end(), outside].map(|value| shown(value, unit));
        let reach = if low < high { "a range that reaches " } else { "" };
        return Err(entry.fault(format!("expected a value from {least} to {most}, found {reach}{found}")));
    }
    Ok(ValueRange::with_tolerance(value, tolerance))
}

fn shown(value: f64, unit: Unit) -> String {
    if unit.takes_prefix() {
        si(value, unit.symbol())
    } else {
        format!("{} {}", plain(value, 4), unit.symbol()).trim_end().into()
    }
}
