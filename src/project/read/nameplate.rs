//! A flyback, buck or boost by its nameplate. Each typical range follows from the nominal values before it.

use super::cursor::{Cursor, Object, Read, Reported};
use super::impedance::part;
use super::scalars::{group, number};
use super::spread_spectrum::spread_spectrum;
use crate::emc::{Lack, Nameplate, Parasitic, PartUse, Topology, TypicalRange, make_real};
use crate::spec::keys::{BridgeKeys, FlybackKeys, InputKeys, KeyGroup, NameplateKeys, TypicalKeys};
use crate::spec::{
    ConversionSpec, ImpedanceSpec, LoadSpec, NameplateSpec, ParameterId, ParameterKind, ParasiticRow, PartValue,
    Problem, Problems, RatedSpec, RealPartSpec, ReflectionSpec, ValueRange, Values, inductance,
};
use crate::units::Unit;

/// `mains_hz` is `None` on DC.
pub fn nameplate(model: &Object, topology: Topology, mains_hz: Option<f64>) -> Read<NameplateSpec> {
    let rated = rated(model, topology, mains_hz);
    let keys = group::<TypicalKeys>(model);
    let flyback = (topology == Topology::Flyback).then(|| group::<FlybackKeys>(model)).transpose();
    let capacitor = model.key("capacitor").optional(|entry| part(entry, Unit::Farad));
    let inductor = model.key("inductor").optional(|entry| part(entry, Unit::Henry));
    let (bridge, spread) = (group::<BridgeKeys>(model), spread_spectrum(model));
    let (bridge, spread) = (bridge?, spread?);
    let (rated, keys, flyback, capacitor, inductor) = (rated?, keys?, flyback?, capacitor?, inductor?);
    let nameplate = rated.build(Values(&nominal_values(model))).map_err(|problem| report(model, problem))?;
    let or_typical = |given: Option<ParameterId>, key: &'static str, unit: Unit, range: TypicalRange| {
        given.unwrap_or_else(|| typical_row(&model.key(key), ParameterKind::Typical, unit, range))
    };

    let efficiency_pct =
        or_typical(keys.efficiency_pct, "efficiency_pct", Unit::Percent, nameplate.typical_efficiency_pct());
    let reflection = match flyback {
        None => None,
        Some(FlybackKeys { reflected_v: Some(_), turns_ratio: Some(_), .. }) => {
            return Err(model
                .key("turns_ratio")
                .fault("give either the reflected voltage or the turns ratio, not both"));
        }
        Some(FlybackKeys { turns_ratio: Some(row), .. }) => Some(ReflectionSpec::TurnsRatio(row)),
        Some(FlybackKeys { reflected_v, .. }) => {
            let row = or_typical(reflected_v, "reflected_v", Unit::Volt, nameplate.typical_reflected_v());
            Some(ReflectionSpec::Volts(row))
        }
    };
    let input_w = nameplate.output_w * 100.0 / Values(&nominal_values(model)).of(efficiency_pct);
    let capacitor = input_capacitor(model, capacitor, &nameplate, input_w);
    let conversion = ConversionSpec { rated, efficiency_pct, reflection, capacitor };

    let values = nominal_values(model);
    let stage = |input_v: f64| conversion.power_stage(&nameplate, input_v, Values(&values));
    let inductor = power_inductor(model, inductor, topology, nameplate.typical_henry(&stage));
    let values = nominal_values(model);
    let henry = inductance(&inductor.as_given(Values(&values)), &conversion.rated, Values(&values))
        .map_err(|problem| report(model, problem))?;
    let swing_v = stage(nameplate.highest_v).steady_state(henry).swing_v();

    Ok(NameplateSpec {
        transformer_f: flyback.map(|keys| {
            or_typical(keys.transformer_f, "transformer_f", Unit::Farad, nameplate.typical_transformer_f())
        }),
        switch_node_f: or_typical(keys.switch_node_f, "switch_node_f", Unit::Farad, nameplate.typical_switch_node_f()),
        earth_f: or_typical(keys.earth_f, "earth_f", Unit::Farad, nameplate.typical_earth_f()),
        edge_s: or_typical(keys.edge_s, "edge_s", Unit::Second, nameplate.typical_edge_s(swing_v)),
        ringing_hz: or_typical(
            keys.ringing_hz,
            "ringing_hz",
            Unit::Hertz,
            nameplate.typical_ringing_hz(swing_v, henry),
        ),
        overshoot_pct: or_typical(
            keys.overshoot_pct,
            "overshoot_pct",
            Unit::Percent,
            nameplate.typical_overshoot_pct(),
        ),
        ringing_cycles: or_typical(
            keys.ringing_cycles,
            "ringing_cycles",
            Unit::Number,
            nameplate.typical_ringing_cycles(),
        ),
        bridge_ohm: mains_hz
            .map(|_| or_typical(bridge.bridge_ohm, "bridge_ohm", Unit::Ohm, nameplate.typical_bridge_ohm())),
        spread,
        captured: Default::default(),
        inputs_v: nameplate.inputs_to_judge(),
        inductor,
        conversion,
    })
}

fn rated(model: &Object, topology: Topology, mains_hz: Option<f64>) -> Read<RatedSpec> {
    let input_key = &InputKeys::KEYS[0];
    let input = number(&model.key(input_key.name), input_key.unit, &input_key.allowed);
    let keys = group::<NameplateKeys>(model)?;
    let load = match (keys.output_w, keys.output_a) {
        (Some(row), None) => LoadSpec::Watts(row),
        (None, Some(row)) => LoadSpec::Amperes(row),
        (Some(_), Some(_)) => {
            return Err(model.key("output_a").fault("give either the output’s power or its current, not both"));
        }
        (None, None) if model.has("output_a") => return Err(model.key("output_a").expected("the output current")),
        (None, None) => return Err(model.key("output_w").expected("the output’s power, or else its current")),
    };
    let ValueRange { low: lowest_v, high: highest_v, .. } = input?;
    if lowest_v <= 0.0 {
        return Err(model.key(input_key.name).expected("a voltage that stays above zero"));
    }
    let NameplateKeys { output_v, switching_hz, .. } = keys;
    let place = model.cursor.place.clone();
    Ok(RatedSpec { topology, place, lowest_v, highest_v, mains_hz, output_v, load, switching_hz })
}

fn input_capacitor(model: &Object, given: Option<ImpedanceSpec>, nameplate: &Nameplate, input_w: f64) -> RealPartSpec {
    let entry = model.key("capacitor");
    let is_given = given.is_some();
    let value = part_value(&entry, given, Unit::Farad, nameplate.typical_capacitor_f(input_w));
    real_part(model, &entry, value, PartUse::AcrossLines, &|lack| {
        let kind = nameplate.input_capacitor(is_given.then_some(lack.main_value));
        // The typical capacitance is the real one already.
        (is_given || lack.parasitic != Parasitic::ValueFactor)
            .then(|| nameplate.typical_parasitic(kind, lack.main_value, lack.parasitic))
    })
}

/// Only a boost's lies in the noise's path, and needs its parasitics.
fn power_inductor(
    model: &Object,
    given: Option<ImpedanceSpec>,
    topology: Topology,
    typical: TypicalRange,
) -> RealPartSpec {
    let entry = model.key("inductor");
    let value = part_value(&entry, given, Unit::Henry, typical);
    real_part(model, &entry, value, PartUse::Inductor, &|lack| {
        (topology == Topology::Boost && lack.parasitic != Parasitic::ValueFactor).then(|| lack.range(false))
    })
}

pub fn part_value(entry: &Cursor, given: Option<ImpedanceSpec>, unit: Unit, typical: TypicalRange) -> PartValue {
    match given {
        Some(spec) => PartValue::Given(spec),
        None => PartValue::Typical(unit, typical_row(entry, ParameterKind::Typical, unit, typical)),
    }
}

/// With a row for each parasitic that the part lacks and `range_of` knows. A part with a family brings its own.
pub fn real_part(
    model: &Object,
    entry: &Cursor,
    value: PartValue,
    part_use: PartUse,
    range_of: &dyn Fn(Lack) -> Option<TypicalRange>,
) -> RealPartSpec {
    let mut spec = RealPartSpec { value, part_use, parasitics: Vec::new() };
    let mut nominal = spec.as_given(Values(&nominal_values(model)));
    let place = entry.key("parasitics");
    make_real(&mut nominal, part_use, &mut |lack @ Lack { element, parasitic, .. }| {
        if let Some(range) = range_of(lack).filter(|_| lack.family.is_none()) {
            let row = typical_row(&place, ParameterKind::TypicalParasitic(parasitic), parasitic.unit(), range);
            spec.parasitics.push(ParasiticRow { element, parasitic, row });
        }
        1.0
    });
    spec
}

pub fn typical_row(entry: &Cursor, kind: ParameterKind, unit: Unit, range: TypicalRange) -> ParameterId {
    entry.add_typical_parameter(kind, unit, ValueRange::between(range.low, range.high))
}

fn nominal_values(model: &Object) -> Vec<f64> {
    model.cursor.context.with_parameters(|table| table.nominal_values())
}

fn report(model: &Object, problem: Problem) -> Reported {
    model.cursor.context.report(Problems(vec![problem]))
}
