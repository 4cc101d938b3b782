//! MODE values: one mode of a filter, from a datasheet, a fixture or a two-port.

use super::cursor::{Cursor, Object, Read};
use super::curve::loss_curve;
use super::impedance::impedance;
use super::networks::{TwoPortFile, two_port};
use super::scalars::number;
use crate::emc::Recorded;
use crate::spec::{MainsSideSpec, ModeSpec, ParameterKind, PortSpec, Warning};
use crate::units::Unit;

/// A passive filter's measured curve dips a little below 0 dB through noise; further than this it is a gain.
const LEAST_LOSS_DB: f64 = -1.0;

/// Gives `None` while the source's file is still to come.
type SourceReader = fn(&Object) -> Read<Option<ModeSpec>>;

const SOURCES: [(&str, SourceReader); 3] = [("datasheet", datasheet), ("fixture", fixture), ("two_port", network)];

pub fn mode(entry: &Cursor) -> Read<Option<ModeSpec>> {
    if entry.is_absent() {
        return Ok(None);
    }
    entry.object(|object| {
        let (key, read) = object.one_of(&SOURCES, |(key, _)| key)?;
        object.key(key).object(read)
    })
}

fn port(entry: &Cursor) -> Read<PortSpec> {
    let given = entry.optional(|entry| impedance(entry, None))?;
    Ok(given.map_or(PortSpec::FromCircuit, PortSpec::Given))
}

fn datasheet(sheet: &Object) -> Read<Option<ModeSpec>> {
    let loss = sheet.key("loss_50").optional(loss_curve);
    let mains_side = sheet.key("mains_side").optional(mains_side);
    let input = port(&sheet.key("input_impedance"));
    let output = port(&sheet.key("output_impedance"));
    let Some(loss_50_db) = loss? else { return Ok(None) };
    if loss_50_db.values.iter().any(|&loss_db| loss_db < LEAST_LOSS_DB) {
        sheet.cursor.context.warn(Warning::CurveHasGain { place: sheet.cursor.place.clone() });
    }
    Ok(Some(ModeSpec::Datasheet { loss_50_db, mains_side: mains_side?, input: input?, output: output? }))
}

fn fixture(fixture: &Object) -> Read<Option<ModeSpec>> {
    let loss = fixture.key("attenuation").optional(loss_curve);
    let input = port(&fixture.key("input_impedance"));
    let recorded = fixture.key("recorded");
    let through = fixture.key("through");
    let Some(loss_db) = loss? else { return Ok(None) };
    // There is no default: the choices lie 6 dB and more apart.
    let recorded = match recorded.value.as_str() {
        Some("generator") => Recorded::Generator,
        Some("s21") => Recorded::S21,
        Some("attenuation") => Recorded::Attenuation,
        Some("through") => Recorded::Through(loss_curve(&through)?),
        _ => return Err(recorded.expected("what the curve records: generator, s21, through or attenuation")),
    };
    Ok(Some(ModeSpec::Fixture { loss_db, recorded, input: input? }))
}

fn network(source: &Object) -> Read<Option<ModeSpec>> {
    let facing = source.key("converter_port");
    let side = source.key("mains_side");
    if !source.has("file") {
        return Ok(None);
    }
    Ok(Some(match two_port(&source.cursor, &facing)? {
        TwoPortFile::Whole { network, reversed } => ModeSpec::TwoPort { network, reversed },
        TwoPortFile::OnePath { loss_50_db, input, output } => {
            ModeSpec::Datasheet { loss_50_db, mains_side: side.optional(mains_side)?, input, output }
        }
    }))
}

fn mains_side(entry: &Cursor) -> Read<MainsSideSpec> {
    match entry.value.as_str() {
        Some("capacitor") => Ok(MainsSideSpec::Capacitor),
        Some("inductor") => Ok(MainsSideSpec::Inductor),
        Some(word) if word.starts_with(char::is_alphabetic) => Err(entry.expected("capacitor, inductor or a number")),
        _ => {
            let c = number(entry, Unit::Number, &(0.01..=100.0))?;
            Ok(MainsSideSpec::Factor(entry.add_parameter(ParameterKind::Scalar, Unit::Number, c)))
        }
    }
}
