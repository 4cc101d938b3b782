//! STAGE values.

use super::cursor::{Cursor, Object, Read};
use super::impedance::part;
use super::networks::four_port;
use super::scalars::group;
use crate::emc::typical::{LEAST_LEAKAGE_SHARE, MOST_LEAKAGE_SHARE};
use crate::network::{Conductors, Impedance, PerMode};
use crate::spec::keys::ChokeKeys;
use crate::spec::{
    CircuitSpec, ImpedanceSpec, NOT_PRINTED, PairSpec, Parameter, ParameterKind, StageKind, StageSpec, ValueRange,
};
use crate::units::Unit;

const MAX_STAGES: usize = 200;
/// The key of the stage that is a file, and has no `StageKind`.
const FOUR_PORT: &str = "four_port";

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Values {
    Needed,
    /// The circuit is fitted.
    MayLack,
}

pub fn circuit(entry: &Cursor, values: Values) -> Read<CircuitSpec> {
    let stages = entry.list(MAX_STAGES, |item| item.object(|object| stage(object, values)))?;
    let has_assumed_value = entry.context.has_assumed_within(&entry.place);
    Ok(CircuitSpec { stages, conductors: entry.context.conductors, has_assumed_value })
}

pub fn stage(object: &Object, values: Values) -> Read<StageSpec> {
    let conductors = object.cursor.context.conductors;
    if conductors == Conductors::Two && object.has(StageKind::Star.key()) {
        return Err(object
            .key(StageKind::Star.key())
            .fault("a star needs three phases: set the wiring, or remove this stage"));
    }
    if object.has("six_port") {
        return Err(object.key("six_port").fault("a six-port file is no stage: make it a member of a chain"));
    }
    let kinds: Vec<Option<StageKind>> = StageKind::on(conductors).iter().copied().map(Some).chain([None]).collect();
    let key_of = |kind: Option<StageKind>| kind.map_or(FOUR_PORT, StageKind::key);
    let Some(kind) = object.one_of(&kinds, key_of)? else {
        if values == Values::MayLack {
            return Err(object.key(FOUR_PORT).fault("a fitted circuit is made of parts, and takes no four-port file"));
        }
        return object.key(FOUR_PORT).object(four_port).map(StageSpec::Measured);
    };
    let entry = object.key(kind.key());
    let stage = match kind {
        StageKind::X => main_part(&entry, kind.main_unit(), values).map(StageSpec::X),
        StageKind::Y => pair(&entry, kind, values).map(StageSpec::Y),
        StageKind::Series => pair(&entry, kind, values).map(StageSpec::Series),
        StageKind::Choke => entry.object(|object| choke(object, values)),
        StageKind::Star => entry.object(|object| star(object, values)),
    }?;
    if values == Values::MayLack && stage.parts().into_iter().any(ImpedanceSpec::has_family) {
        return Err(entry.fault(
            "a fitted circuit takes a value with no family, as in 10uF, and ? for a bead: the fit finds the parasitics",
        ));
    }
    Ok(stage)
}

fn is_not_printed(entry: &Cursor) -> bool {
    entry.value.as_str().is_some_and(|text| text.trim() == NOT_PRINTED)
}

fn main_part(entry: &Cursor, natural: Unit, values: Values) -> Read<ImpedanceSpec> {
    match values {
        Values::MayLack if entry.is_absent() || is_not_printed(entry) => Ok(ImpedanceSpec::NotPrinted),
        Values::Needed if is_not_printed(entry) => {
            Err(entry.fault("type this value: only a circuit that is fitted to a datasheet’s curves can do without it"))
        }
        _ => part(entry, natural),
    }
}

fn star(object: &Object, values: Values) -> Read<StageSpec> {
    let natural = StageKind::Star.main_unit();
    let x = main_part(&object.key("x"), natural, values);
    let earth = object.key("earth").optional(|entry| main_part(entry, natural, values));
    Ok(StageSpec::Star { x: x?, earth: earth? })
}

fn choke(object: &Object, values: Values) -> Read<StageSpec> {
    let (dm_entry, natural) = (object.key("dm"), StageKind::Choke.main_unit());
    let given_dm = if is_not_printed(&dm_entry) { Ok(None) } else { dm_entry.optional(|entry| part(entry, natural)) };
    let cm = main_part(&object.key("cm"), natural, values);
    let keys: ChokeKeys = group(object)?;
    let derating_pct = object.cursor.context.parameter(keys.derating_pct).range.high;
    // Saturation only ever takes inductance away.
    let left = ValueRange { nominal: 1.0, low: 1.0 - derating_pct / 100.0, high: 1.0 };
    let saturation_factor = object.cursor.add_parameter(ParameterKind::SaturationFactor, Unit::Number, left);
    let cm = cm?;
    let dm = match given_dm? {
        Some(dm) => dm,
        None if matches!(cm, ImpedanceSpec::NotPrinted) => ImpedanceSpec::NotPrinted,
        None => typical_leakage(&dm_entry, &cm, values)?,
    };
    Ok(StageSpec::Choke { windings: PerMode { dm, cm }, saturation_factor })
}

/// For a choke whose `dm` is absent. The largest inductance of `cm` is the one that is printed on the choke.
fn typical_leakage(entry: &Cursor, cm: &ImpedanceSpec, values: Values) -> Read<ImpedanceSpec> {
    let row = |id| entry.context.parameter(id);
    let inductances = cm.rows().into_iter().filter(|&id| row(id).unit == Unit::Henry);
    let Some(cm_inductance) = inductances.max_by(|&a, &b| row(a).range.nominal.total_cmp(&row(b).range.nominal)) else {
        return Err(entry.fault("enter the leakage here: it can be estimated only from a typed CM inductance"));
    };
    let typical = ValueRange::between(LEAST_LEAKAGE_SHARE, MOST_LEAKAGE_SHARE);
    let share = match values {
        Values::Needed => entry.add_typical_parameter(ParameterKind::LeakageShare, Unit::Number, typical),
        // The fit finds it, and has its own range for it.
        Values::MayLack => {
            entry.add_parameter(ParameterKind::LeakageShare, Unit::Number, ValueRange::exactly(typical.nominal))
        }
    };
    Ok(ImpedanceSpec::Leakage { cm_inductance, share })
}

fn pair(entry: &Cursor, kind: StageKind, values: Values) -> Read<PairSpec> {
    let natural = kind.main_unit();
    let is_unequal = entry.has("line") || entry.has("neutral");
    if entry.context.conductors == Conductors::Three {
        if is_unequal {
            return Err(entry.fault(
                "three phases take one value for all three lines: unequal lines and a neutral are not covered",
            ));
        }
        return Ok(PairSpec { line: main_part(entry, natural, values)?, neutral: None });
    }
    if is_unequal {
        return entry.object(|wires| {
            let (line, neutral) = (wires.key("line"), wires.key("neutral"));
            let no_part = if kind == StageKind::Y { Impedance::OPEN } else { Impedance::SHORT };
            let read = |own: &Cursor, other: &Cursor| match own.is_absent() && !other.is_absent() {
                true => Ok(ImpedanceSpec::Fixed(no_part.clone())),
                false => main_part(own, natural, values),
            };
            let (line, neutral) = (read(&line, &neutral), read(&neutral, &line));
            Ok(match (line?, neutral?) {
                // A fit finds one value for the pair.
                (ImpedanceSpec::NotPrinted, _) | (_, ImpedanceSpec::NotPrinted) => {
                    PairSpec { line: ImpedanceSpec::NotPrinted, neutral: None }
                }
                (line, neutral) => PairSpec { line, neutral: Some(neutral) },
            })
        });
    }
    let context = entry.context;
    let line = main_part(entry, natural, values)?;
    // Two parts of one value still stray apart, which converts modes, so the neutral's gets rows of its own.
    let has_tolerance = line.rows().into_iter().any(|row| context.parameter(row).range.varies());
    let copy_row = |row| context.add_parameter(Parameter { is_neutral_copy: true, ..context.parameter(row) });
    let neutral = has_tolerance.then(|| line.with_rows(copy_row));
    Ok(PairSpec { line, neutral })
}
