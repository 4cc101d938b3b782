//! CONVERTER values.

use super::cursor::{Cursor, Object, Read};
use super::curve::{file, loss_curve, trace};
use super::impedance::{impedance, part};
use super::scalars::{group, ignore_group};
use crate::emc::{Detector, Scan, Scans};
use crate::import::{Trace, TraceKind};
use crate::network::{Curve, Impedance, PerMode, Series};
use crate::project::files::StoredFile;
use crate::spec::keys::{PulsedCurrentKeys, ScanKeys};
use crate::spec::{
    BoostPfcSpec, CapacitorsSpec, ConverterSpec, DmPathSpec, EarthSpec, ImpedanceSpec, MeasuredSpec,
    OperatingPointSpec, TrapezoidSpec,
};
use crate::units::{Dbuv, Unit};

const MAX_OPERATING_POINTS: usize = 32;

type KindReader = fn(&Object) -> Read<ConverterSpec>;

const KINDS: [(&str, KindReader); 3] = [("boost_pfc", boost_pfc), ("switching", trapezoid), ("measured", measured)];

/// With none given, it is a measured one of which nothing is known.
pub fn converter(entry: &Cursor) -> Read<ConverterSpec> {
    if entry.is_absent() {
        return entry.key("measured").object(measured);
    }
    entry.object(|object| {
        let (key, read) = object.one_of(&KINDS, |(key, _)| key)?;
        object.key(key).object(read)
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

fn boost_pfc(model: &Object) -> Read<ConverterSpec> {
    let keys = group(model);
    let inductor = part(&model.key("inductor"), Unit::Henry);
    let capacitors = capacitors(model, None);
    let output_capacitor = model.key("output_capacitor").optional(|entry| part(entry, Unit::Farad));
    let points = model.key("operating_points").list(MAX_OPERATING_POINTS, |item| item.object(operating_point));
    Ok(ConverterSpec::BoostPfc(BoostPfcSpec {
        keys: keys?,
        inductor: inductor?,
        capacitors: capacitors?,
        output_capacitor: output_capacitor?.unwrap_or(ImpedanceSpec::Fixed(Impedance::SHORT)),
        operating_points: points?,
    }))
}

fn operating_point(point: &Object) -> Read<OperatingPointSpec> {
    let keys = group(point);
    let name = point.key("name").text();
    Ok(OperatingPointSpec { keys: keys?, name: name?.into() })
}

fn trapezoid(model: &Object) -> Read<ConverterSpec> {
    let keys = group(model);
    let path = dm_path(model);
    let capacitors = capacitors(model, Some(Impedance::OPEN));
    let envelope = model.key("envelope").flag();
    Ok(ConverterSpec::Trapezoid(TrapezoidSpec {
        keys: keys?,
        path: path?,
        capacitors: capacitors?,
        envelope: envelope?,
    }))
}

fn dm_path(model: &Object) -> Read<DmPathSpec> {
    ignore_group::<PulsedCurrentKeys>(model);
    match model.one_of(&["inductor", "current_a"], |key| key)? {
        "inductor" => part(&model.key("inductor"), Unit::Henry).map(DmPathSpec::Inductor),
        _ => group(model).map(DmPathSpec::Pulsed),
    }
}

fn measured(converter: &Object) -> Read<ConverterSpec> {
    let impedance = PerMode::new(|mode| {
        converter.key(mode.key()).object(|side| {
            side.ignore("noise");
            side.key("impedance").optional(|entry| impedance(entry, None))
        })
    });
    let detector = converter.key("detector").optional(|entry| entry.choice(&Detector::ALL, Detector::key));
    let keys = group::<ScanKeys>(converter);
    let correction = converter.key("correction").optional(loss_curve);
    let keys = keys?;
    let offset_db = converter.cursor.context.parameter(keys.correction_db).range.nominal;
    let scans = scans(converter, &Receiver { detector: detector?, offset_db, correction: correction? });
    Ok(ConverterSpec::Measured(MeasuredSpec { impedance: impedance.transpose()?, keys, scans: scans? }))
}

/// What the document says of every scan.
struct Receiver {
    detector: Option<Detector>,
    offset_db: f64,
    correction: Option<Curve>,
}

fn scans(converter: &Object, receiver: &Receiver) -> Read<Option<Scans>> {
    let read = |entry: Cursor| entry.optional(|entry| scan(entry, receiver));
    let modes = PerMode::new(|mode| read(converter.key(mode.key()).key("noise")));
    let line = read(converter.key("line"));
    let neutral = read(converter.key("neutral"));
    let modes = modes.transpose()?;
    let lines = match (line?, neutral?) {
        (Some(line), neutral) => Some(Scans::Lines(line, neutral)),
        (None, neutral) => neutral.map(|only| Scans::Lines(only, None)),
    };
    if modes.dm.is_none() && modes.cm.is_none() {
        return Ok(lines);
    }
    if lines.is_some() {
        return Err(converter.cursor.fault("give either DM and CM scans or line and neutral scans, not both"));
    }
    Ok(Some(Scans::Separated(modes)))
}

fn scan(entry: &Cursor, receiver: &Receiver) -> Read<Scan> {
    let trace = trace(entry, TraceKind::Level)?;
    let levels = corrected_levels(file(entry)?, &trace, receiver);
    Ok(Scan {
        dbuv: Curve { frequency_hz: trace.frequency_hz, values: levels.dbuv },
        volts: levels.volts,
        degrees: trace.degrees,
        detector: receiver.detector.or(trace.detector),
        bandwidth_hz: trace.bandwidth_hz,
    })
}

#[derive(Clone)]
struct CorrectedLevels {
    dbuv: Series,
    volts: Series,
    /// Holding these keeps their addresses, which are the key in the cache, from being reused.
    _sources: (Series, Option<Series>),
}

/// They are kept with the file, as a long scan takes a frame's time to convert.
fn corrected_levels(file: &StoredFile, trace: &Trace, receiver: &Receiver) -> CorrectedLevels {
    let correction_db = receiver.correction.as_ref().map(|curve| curve.values.clone());
    let correction_address = correction_db.as_ref().map(|values| values.as_ptr());
    let key = format!("{:?} {} {correction_address:?}", trace.values.as_ptr(), receiver.offset_db);
    let kept = file.cached(key, || {
        let added_db = |hz: f64| receiver.offset_db + receiver.correction.as_ref().map_or(0.0, |curve| curve.at(hz));
        let points = trace.frequency_hz.iter().zip(trace.values.iter());
        let dbuv: Series = points.map(|(&hz, level)| level + added_db(hz)).collect();
        let volts = dbuv.iter().map(|&level| Dbuv(level).volts()).collect();
        CorrectedLevels { dbuv, volts, _sources: (trace.values.clone(), correction_db) }
    });
    kept.as_ref().clone()
}
