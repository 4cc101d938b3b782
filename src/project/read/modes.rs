//! MODE values: one mode of a filter, from a datasheet, a fixture or a two-port.

use super::cursor::{Cursor, Object, Read};
use super::curve::{file, loss_curve, trace};
use super::impedance::impedance;
use super::networks::{TwoPortFile, two_port};
use super::scalars::number;
use crate::emc::Recorded;
use crate::emc::fit::TestCircuit;
use crate::import::{TraceKind, coarseness, is_unsymmetrical};
use crate::network::Curve;
use crate::spec::{DatasheetSpec, Doubt, MainsSideSpec, ModeSpec, ParameterKind, PortSpec, Warning};
use crate::units::Unit;

/// A passive filter's measured curve dips a little below 0 dB through noise; further than this it is a gain.
const LEAST_LOSS_DB: f64 = -1.0;

#[derive(Clone, Copy)]
enum Source {
    Datasheet,
    Fixture,
    TwoPort,
}

const SOURCES: [(&str, Source); 3] =
    [("datasheet", Source::Datasheet), ("fixture", Source::Fixture), ("two_port", Source::TwoPort)];
const OTHER_CURVES: [(&str, TestCircuit); 2] =
    [("loss_0r1_100", TestCircuit::From0r1Into100), ("loss_100_0r1", TestCircuit::From100Into0r1)];

/// Gives `None` while the source's file is still to come.
pub fn mode(entry: &Cursor, is_fitted: bool) -> Read<Option<ModeSpec>> {
    if entry.is_absent() {
        return Ok(None);
    }
    entry.object(|object| {
        let (key, source) = object.one_of(&SOURCES, |(key, _)| key)?;
        object.key(key).object(|described| match source {
            Source::Datasheet => datasheet(described, is_fitted),
            Source::Fixture => fixture(described),
            Source::TwoPort => network(described),
        })
    })
}

/// It is only a doubt, as saved projects may hold such a curve, and a name can be wrong.
fn doubt_if_unsymmetrical(entry: &Cursor, curve_name: &str) -> Read<()> {
    let file = &file(entry)?.name;
    if is_unsymmetrical(file, curve_name) {
        entry.context.doubt(Doubt::UnsymmetricalCurve { file: file.clone() });
    }
    Ok(())
}

fn loss_of_mode(entry: &Cursor) -> Read<Curve> {
    let trace = trace(entry, TraceKind::Loss)?;
    doubt_if_unsymmetrical(entry, &trace.name)?;
    Ok(Curve { frequency_hz: trace.frequency_hz, values: trace.values })
}

fn port(entry: &Cursor) -> Read<PortSpec> {
    let given = entry.optional(|entry| impedance(entry, None))?;
    Ok(given.map_or(PortSpec::FromCircuit, PortSpec::Given))
}

fn datasheet(sheet: &Object, is_fitted: bool) -> Read<Option<ModeSpec>> {
    let loss = sheet.key("loss_50").optional(loss_of_mode);
    let mains_side = sheet.key("mains_side").optional(mains_side);
    let input = port(&sheet.key("input_impedance"));
    let output = port(&sheet.key("output_impedance"));
    let is_minimum = sheet.key("is_minimum").flag();
    let other_curves = other_curves(sheet, is_fitted)?;
    let Some(loss_50_db) = loss? else { return Ok(None) };
    if loss_50_db.values.iter().any(|&loss_db| loss_db < LEAST_LOSS_DB) {
        sheet.cursor.context.warn(Warning::CurveHasGain { place: sheet.cursor.place.clone() });
    }
    let context = sheet.cursor.context;
    if is_fitted && let Some(text) = coarseness(&loss_50_db.frequency_hz) {
        // The reader's advice is for a sweep, and a maker's table has no other points.
        let file = file(&sheet.key("loss_50"))?.name.clone();
        context.replace_warning(&Warning::File { file: file.clone(), text }, Warning::TableFilled { file });
    }
    let is_minimum = is_minimum?;
    if is_minimum {
        context.doubt(Doubt::MinimumLoss);
    }
    let (mains_side, input, output) = (mains_side?, input?, output?);
    Ok(Some(ModeSpec::Datasheet(DatasheetSpec { loss_50_db, is_minimum, other_curves, mains_side, input, output })))
}

fn other_curves(sheet: &Object, is_fitted: bool) -> Read<Vec<(TestCircuit, Curve)>> {
    let context = sheet.cursor.context;
    // They need not span the limit's range, so their files are not among those that can leave a gap.
    let (read, _) = context.with_files_apart(|| OTHER_CURVES.map(|(key, _)| sheet.key(key).optional(loss_of_mode)));
    let mut curves = Vec::new();
    for ((_, test), curve) in OTHER_CURVES.into_iter().zip(read) {
        curves.extend(curve?.map(|curve| (test, curve)));
    }
    if !is_fitted && !curves.is_empty() {
        context.warn(Warning::OtherCurvesUnused);
    }
    Ok(curves)
}

fn fixture(fixture: &Object) -> Read<Option<ModeSpec>> {
    let loss = fixture.key("attenuation").optional(loss_of_mode);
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
    let read = two_port(&source.cursor, &facing)?;
    doubt_if_unsymmetrical(&source.cursor, "")?;
    Ok(Some(match read {
        TwoPortFile::Whole { network, reversed } => ModeSpec::TwoPort { network, reversed },
        TwoPortFile::OnePath { loss_50_db, input, output } => {
            let mains_side = side.optional(mains_side)?;
            ModeSpec::Datasheet(DatasheetSpec {
                loss_50_db,
                is_minimum: false,
                other_curves: Vec::new(),
                mains_side,
                input,
                output,
            })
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
