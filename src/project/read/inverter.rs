//! An inverter by its nameplate.

use super::cursor::{Object, Read};
use super::impedance::part;
use super::nameplate::{part_value, real_part, typical_row};
use super::scalars::group;
use super::setup::warn_of_phase_voltage;
use crate::emc::{Faces, Lack, Modulation, PartUse, TypicalInverter, TypicalRange};
use crate::spec::keys::{InverterKeys, InverterTypicalKeys, MotorKeys};
use crate::spec::{InverterSpec, LineInductorSpec, MotorSpec, ParameterId, ParameterKind};
use crate::units::Unit;

pub fn inverter(model: &Object, mains_hz: f64) -> Read<InverterSpec> {
    let faces = model.key("faces").choice(&Faces::ALL, Faces::key);
    let modulation = model.key("modulation").optional(|entry| entry.choice(&Modulation::ALL, Modulation::key));
    let (keys, given) = (group::<InverterKeys>(model), group::<InverterTypicalKeys>(model));
    let inductor = model.key("inductor").optional(|entry| part(entry, Unit::Henry));
    let (faces, modulation) = (faces?, modulation?.unwrap_or(Modulation::SpaceVector));
    let (keys, given, inductor) = (keys?, given?, inductor?);
    warn_of_phase_voltage(&model.key("input_v"), keys.input_v);
    let [input_v, power_w, switching_hz] =
        [keys.input_v, keys.power_w, keys.switching_hz].map(|row| model.cursor.context.parameter(row).range.nominal);
    let typical = TypicalInverter { faces, modulation, input_v, power_w, switching_hz };
    let or_typical = |given: Option<ParameterId>, key: &'static str, unit: Unit, range: TypicalRange| {
        given.unwrap_or_else(|| typical_row(&model.key(key), ParameterKind::Typical, unit, range))
    };

    // A small drive has no line inductor, and an active rectifier cannot work without one.
    let inductor = (inductor.is_some() || faces == Faces::Mains).then(|| {
        let entry = model.key("inductor");
        let value = part_value(&entry, inductor, Unit::Henry, typical.inductor_h());
        let cm_range = TypicalInverter::INDUCTOR_CM_PCT;
        LineInductorSpec {
            part: real_part(model, &entry, value, PartUse::Inductor, &|lack| {
                TypicalInverter::of_inductor(lack.parasitic)
            }),
            cm_pct: or_typical(given.inductor_cm_pct, "inductor_cm_pct", Unit::Percent, cm_range),
        }
    });
    Ok(InverterSpec {
        motor: (faces == Faces::Motor).then(|| motor(model, &typical)).transpose()?,
        link_v: or_typical(given.link_v, "link_v", Unit::Volt, typical.link_v()),
        edge_s: or_typical(given.edge_s, "edge_s", Unit::Second, typical.edge_s()),
        switch_node_f: or_typical(given.switch_node_f, "switch_node_f", Unit::Farad, typical.switch_node_f()),
        earth_f: or_typical(given.earth_f, "earth_f", Unit::Farad, typical.earth_f()),
        keys,
        modulation,
        mains_hz,
        inductor,
    })
}

fn motor(model: &Object, typical: &TypicalInverter) -> Read<MotorSpec> {
    let capacitance = |key: &'static str, range, part_use, range_of: &dyn Fn(Lack) -> Option<TypicalRange>| {
        let entry = model.key(key);
        let given = entry.optional(|entry| part(entry, Unit::Farad));
        given.map(|given| real_part(model, &entry, part_value(&entry, given, Unit::Farad, range), part_use, range_of))
    };
    let cable =
        capacitance("cable", typical.cable_f(), PartUse::EarthPath, &|lack| TypicalInverter::of_cable(lack.parasitic));
    let capacitor = capacitance("capacitor", typical.capacitor_f(), PartUse::AcrossLines, &|lack| {
        TypicalInverter::of_capacitor(lack.parasitic, lack.main_value)
    });
    let MotorKeys { index } = group(model)?;
    Ok(MotorSpec { cable: cable?, capacitor: capacitor?, index })
}
