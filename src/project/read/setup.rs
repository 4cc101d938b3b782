//! The test set-up.

use super::cursor::{Cursor, Object, Read};
use super::impedance::part;
use super::scalars::group;
use super::supply_return::bond;
use super::wiring::check_wiring;
use crate::emc::{Detector, NamedLisn, STANDARDS, Wiring};
use crate::network::Impedance;
use crate::spec::keys::SupplyKeys;
use crate::spec::{ImpedanceSpec, LimitSpec, LisnSpec, ParameterId, SetupSpec, Warning};
use crate::units::Unit;
use std::ops::RangeInclusive;

const MAX_SEGMENTS: usize = 200;
/// From a line to neutral, of mains of 380 V to 480 V. A few supplies do have this between their lines.
const USUAL_PHASE_V: RangeInclusive<f64> = 215.0..=280.0;

pub fn setup(entry: &Cursor, wiring: Wiring) -> Read<SetupSpec> {
    entry.object(|setup| {
        let detector = setup.key("detector").optional(|entry| entry.choice(&Detector::ALL, Detector::key));
        let limit = limit(&setup.key("limit"));
        let lisn = lisn(setup, limit.as_ref().map_or(NamedLisn::FiftyMicrohenry, LimitSpec::usual_lisn));
        let margin = group(setup);
        let supply: Read<SupplyKeys> = group(setup);
        if let Ok(SupplyKeys { supply_v: Some(row), .. }) = supply
            && wiring == Wiring::ThreePhase
        {
            warn_of_phase_voltage(entry, row);
        }
        let bond_h = bond(setup, wiring);
        check_wiring(&setup.key("wiring"), &setup.key("supply_hz"))?;
        let detector = detector?.unwrap_or(Detector::Average);
        Ok(SetupSpec {
            lisn: lisn?,
            limit: limit?,
            detector,
            is_detector_given: !setup.key("detector").is_absent(),
            margin: margin?,
            supply: supply?,
            is_supply_hz_given: !setup.key("supply_hz").is_absent(),
            wiring,
            bond_h: bond_h?,
        })
    })
}

/// For the `row` of a voltage between three lines.
pub fn warn_of_phase_voltage(entry: &Cursor, row: ParameterId) {
    let volts = entry.context.parameter(row).range.nominal;
    if USUAL_PHASE_V.contains(&volts) {
        entry.context.warn(Warning::PhaseVoltageAsSupply { volts });
    }
}

fn lisn(setup: &Object, usual: NamedLisn) -> Read<LisnSpec> {
    let entry = setup.key("lisn");
    let mains = setup.key("mains");
    if entry.value.is_object() {
        return entry.object(|own| part(&own.key("impedance"), Unit::Ohm)).map(LisnSpec::Own);
    }
    let named = entry.optional(|entry| entry.choice(&NamedLisn::ALL, NamedLisn::key))?;
    let lisn = named.unwrap_or(usual);
    let mains = match mains.value.as_str() {
        _ if mains.is_absent() || lisn != NamedLisn::Full => ImpedanceSpec::Fixed(Impedance::OPEN),
        Some("open") => ImpedanceSpec::Fixed(Impedance::OPEN),
        Some("short") => ImpedanceSpec::Fixed(Impedance::SHORT),
        _ => part(&mains, Unit::Ohm)?,
    };
    Ok(LisnSpec::Named { lisn, mains })
}

fn limit(entry: &Cursor) -> Read<LimitSpec> {
    if entry.value.is_object() {
        return entry.object(own_limit);
    }
    let named = entry.optional(|entry| entry.choice(&STANDARDS.each_ref(), |standard| standard.key))?;
    Ok(LimitSpec::Standard(named.unwrap_or(&STANDARDS[0])))
}

fn own_limit(limit: &Object) -> Read<LimitSpec> {
    let name = limit.key("name").text();
    let listed = limit.key("segments");
    let segments = listed.list(MAX_SEGMENTS, |item| item.object(group))?;
    if segments.is_empty() {
        return Err(listed.expected("at least one segment"));
    }
    let name = name?;
    Ok(LimitSpec::Own { name: if name.trim().is_empty() { "Custom limit" } else { name }.into(), segments })
}
