//! CONVERTER values.

use super::captured_drives::{captured_drives, is_captured, nameplate_with_captures, refuse_in_boost_pfc};
use super::conditions::{Receiver, TestConditions};
use super::cursor::{Cursor, Object, Read};
use super::curve::loss_curve;
use super::impedance::{impedance, part};
use super::inverter::inverter;
use super::nameplate::nameplate;
use super::scalars::{group, group_without, ignore_group};
use super::scans::scan_sets;
use super::spread_spectrum::spread_spectrum;
use crate::emc::{Detector, EquipmentKind, PfcNoise, Topology};
use crate::network::{Conductors, Impedance, PerMode};
use crate::spec::keys::{
    ClockKeys, CriticalKeys, PfcEdgeKeys, PulsedCurrentKeys, ScanKeys, TrapezoidKeys, USUAL_MAINS_HZ,
};
use crate::spec::{
    BoostPfcSpec, CapacitorsSpec, ConverterSpec, Correction, DmPathSpec, Drive, EarthSpec, ImpedanceSpec, MeasuredSpec,
    OperatingPointSpec, TrapezoidSpec, Warning, needless_trapezoid_keys,
};
use crate::units::Unit;

const MAX_OPERATING_POINTS: usize = 32;

#[derive(Clone, Copy)]
enum Kind {
    Nameplate(Topology),
    BoostPfc,
    Inverter,
    Trapezoid,
    Measured,
}

impl Kind {
    /// Why this model does not fit the wiring.
    fn refusal(self, conductors: Conductors, conditions: &TestConditions) -> Option<&'static str> {
        match (self, conductors) {
            (Self::Inverter, Conductors::Two) => {
                Some("an inverter needs three phases: choose that wiring in the test set-up, or another converter")
            }
            (Self::Inverter, _) if conditions.mains_hz == Some(0.0) => {
                Some("an inverter needs mains, but the set-up’s frequency is 0 Hz")
            }
            (Self::Nameplate(_) | Self::BoostPfc, Conductors::Three) => Some(
                "this model is for one phase or DC: on three phases choose an inverter, a measured converter or the \
                 general waveform",
            ),
            _ => None,
        }
    }
}

const KINDS: [(&str, Kind); 7] = [
    ("flyback", Kind::Nameplate(Topology::Flyback)),
    ("buck", Kind::Nameplate(Topology::Buck)),
    ("boost", Kind::Nameplate(Topology::Boost)),
    ("boost_pfc", Kind::BoostPfc),
    ("inverter", Kind::Inverter),
    ("switching", Kind::Trapezoid),
    ("measured", Kind::Measured),
];

/// With none given, it is a measured one of which nothing is known.
pub fn converter(entry: &Cursor, conditions: &TestConditions) -> Read<ConverterSpec> {
    if entry.is_absent() {
        return entry.key("measured").object(|nothing| measured(nothing, conditions));
    }
    entry.object(|object| {
        let (key, kind) = object.one_of(&KINDS, |(key, _)| key)?;
        if let Some(message) = kind.refusal(entry.context.conductors, conditions) {
            object.ignore(key);
            return Err(entry.fault(message));
        }
        object.key(key).object(|converter| match kind {
            Kind::Inverter => {
                inverter(converter, conditions.mains_hz.unwrap_or(USUAL_MAINS_HZ)).map(ConverterSpec::Inverter)
            }
            Kind::Nameplate(topology) => {
                nameplate_with_captures(converter, nameplate(converter, topology, conditions.mains_hz))
                    .map(ConverterSpec::Nameplate)
            }
            Kind::BoostPfc => boost_pfc(converter, conditions.mains_hz.unwrap_or(USUAL_MAINS_HZ)),
            Kind::Trapezoid => trapezoid(converter),
            Kind::Measured => measured(converter, conditions),
        })
    })
}

/// `absent_earth` stands in where the capacitance to earth may be left out.
fn capacitors(model: &Object, absent_earth: Option<Impedance>) -> Read<CapacitorsSpec> {
    let input = part(&model.key("capacitor"), Unit::Farad);
    let heatsink = part(&model.key("heatsink"), Unit::Farad);
    let own = model.key("earth");
    let total = model.key("earth_total");
    let earth = match (model.has("earth"), model.has("earth_total"), absent_earth) {
        (true, true, _) => Err(total.fault("give either the earth capacitance or the total, not both")),
        (false, true, _) => part(&total, Unit::Farad).map(|spec| EarthSpec::Total(spec, total.place.clone())),
        (_, false, Some(stand_in)) if own.is_absent() => Ok(EarthSpec::Own(ImpedanceSpec::Fixed(stand_in))),
        (_, false, _) => part(&own, Unit::Farad).map(EarthSpec::Own),
    };
    Ok(CapacitorsSpec { input: input?, heatsink: heatsink?, earth: earth? })
}

fn boost_pfc(model: &Object, mains_hz: f64) -> Read<ConverterSpec> {
    refuse_in_boost_pfc(model);
    let keys = group(model);
    let noise = model.key("noise_model").optional(|entry| entry.choice(&PfcNoise::ALL, PfcNoise::key));
    let is_critical = matches!(noise, Ok(Some(PfcNoise::Critical)));
    ignore_group::<CriticalKeys>(model);
    if !is_critical && !model.key("power_w").is_absent() {
        model.cursor.context.warn(Warning::PfcPowerUnused);
    }
    let timing = match is_critical {
        true => group(model),
        false => group(model)
            .map(|ClockKeys { switching_hz }| CriticalKeys { switching_hz: Some(switching_hz), power_w: None }),
    };
    let inductor = part(&model.key("inductor"), Unit::Henry);
    let capacitors = capacitors(model, None);
    let output_capacitor = model.key("output_capacitor").optional(|entry| part(entry, Unit::Farad));
    let points = model.key("operating_points").list(MAX_OPERATING_POINTS, |item| item.object(operating_point));
    let (edge, spread) = (group::<PfcEdgeKeys>(model), spread_spectrum(model));
    let (CriticalKeys { switching_hz, power_w }, spread, points) = (timing?, spread?, points?);
    if is_critical && spread.spread_pct.is_some() {
        return Err(model
            .key("spread_pct")
            .fault("critical conduction has no clock to sweep: leave this and the sweep rate empty"));
    }
    if is_critical && switching_hz.is_some() && !points.is_empty() {
        let message = "each operating point’s frequency follows from its power and the inductor: leave this empty";
        return Err(model.key("switching_hz").fault(message));
    }
    Ok(ConverterSpec::BoostPfc(BoostPfcSpec {
        place: model.cursor.place.clone(),
        noise: noise?.unwrap_or(PfcNoise::Continuous),
        keys: keys?,
        switching_hz,
        power_w,
        edge_s: edge?.edge_s,
        spread,
        mains_hz,
        inductor: inductor?,
        capacitors: capacitors?,
        output_capacitor: output_capacitor?.unwrap_or(ImpedanceSpec::Fixed(Impedance::SHORT)),
        operating_points: points,
    }))
}

fn operating_point(point: &Object) -> Read<OperatingPointSpec> {
    let keys = group(point);
    let name = point.key("name").text();
    Ok(OperatingPointSpec { keys: keys?, name: name?.into() })
}

fn trapezoid(model: &Object) -> Read<ConverterSpec> {
    let [has_node, has_current] = Drive::BOTH.map(|drive| is_captured(model, drive));
    let is_pulsed = !model.has("inductor");
    let needless = needless_trapezoid_keys(has_node, has_current, is_pulsed);
    let keys = group_without::<TrapezoidKeys>(model, needless);
    let path =
        if is_pulsed && has_current { group_without(model, needless).map(DmPathSpec::Pulsed) } else { dm_path(model) };
    let capacitors = capacitors(model, Some(Impedance::OPEN));
    let envelope = model.key("envelope").flag();
    let spread = spread_spectrum(model);
    let (keys, spread) = (keys?, spread?);
    Ok(ConverterSpec::Trapezoid(TrapezoidSpec {
        captured: captured_drives(model, keys.switching_hz, &spread, is_pulsed)?,
        keys,
        path: path?,
        capacitors: capacitors?,
        envelope: envelope?,
        spread,
    }))
}

fn dm_path(model: &Object) -> Read<DmPathSpec> {
    ignore_group::<PulsedCurrentKeys>(model);
    match model.one_of(&["inductor", "current_a"], |key| key)? {
        "inductor" => part(&model.key("inductor"), Unit::Henry).map(DmPathSpec::Inductor),
        _ => group(model).map(DmPathSpec::Pulsed),
    }
}

fn measured(converter: &Object, conditions: &TestConditions) -> Read<ConverterSpec> {
    let impedance = PerMode::new(|mode| {
        converter.key(mode.key()).object(|side| {
            side.ignore("noise");
            side.key("impedance").optional(|entry| impedance(entry, None))
        })
    });
    let detector = converter.key("detector").optional(|entry| entry.choice(&Detector::ALL, Detector::key));
    let kind = converter.key("kind").optional(|entry| entry.choice(&EquipmentKind::ALL, EquipmentKind::key));
    let keys = group::<ScanKeys>(converter);
    let correction = converter.key("correction").optional(loss_curve);
    let keys = keys?;
    let offset_db = converter.cursor.context.parameter(keys.correction_db).range.nominal;
    let receiver = Receiver {
        detector: detector?,
        correction: Correction { offset_db, curve: correction? },
        conditions: conditions.clone(),
    };
    let scan_sets = scan_sets(converter, &receiver)?;
    Ok(ConverterSpec::Measured(MeasuredSpec {
        kind: kind?,
        conductors: converter.cursor.context.conductors,
        impedance: impedance.transpose()?,
        keys,
        scan_sets,
    }))
}
