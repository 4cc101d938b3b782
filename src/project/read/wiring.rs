//! Whether the converter is on mains of one or three phases, or on DC.

use super::cursor::{Cursor, Read};
use crate::emc::{EquipmentKind, Wiring};
use crate::network::Conductors;
use crate::project::document::Project;
use crate::project::format::is_absent;
use crate::spec::{ConverterSpec, Warning};
use crate::units::Quantity;
use serde_json::Value;
use std::ops::RangeInclusive;

/// No mains is as low as this, so a DC-DC converter on such a supply has no bridge in front of it.
const BELOW_ANY_MAINS_V: f64 = 75.0;
/// From Japan's 100 V less 15 % to North America's 277 V.
const MAINS_V: RangeInclusive<f64> = 85.0..=277.0;

/// From the project's `setup` and `converter`, whatever input errors they hold.
pub fn wiring_of(setup: &Value, converter: &Value) -> Wiring {
    let named = Wiring::ALL.into_iter().find(|wiring| setup["wiring"] == wiring.key());
    let has = |kind: &str| !converter[kind].is_null();
    if has("inverter") {
        return named.unwrap_or(Wiring::ThreePhase);
    }
    let is_dc = number_in(&setup["supply_hz"]) == Some(0.0)
        || (has("buck") || has("boost")) && is_absent(&setup["supply_hz"])
        || converter["measured"]["kind"] == EquipmentKind::DcDc.key() && !suggests_mains(setup);
    named.unwrap_or(if is_dc { Wiring::Dc } else { Wiring::SinglePhase })
}

pub fn conductors_of(project: &Project) -> Conductors {
    wiring_of(project.get("/setup"), project.get("/converter")).conductors()
}

/// Taking mains for DC would skip the safety checks, so any sign of it counts.
fn suggests_mains(setup: &Value) -> bool {
    ["supply_hz", "leakage_budget_a"].iter().any(|key| !is_absent(&setup[key]))
        || number_in(&setup["supply_v"]).is_some_and(|volts| volts > BELOW_ANY_MAINS_V)
}

/// For a nameplate that is on DC only because the set-up does not say.
pub fn warn_of_mains_taken_for_dc(setup: &Cursor, converter: &ConverterSpec) {
    let ConverterSpec::Nameplate(nameplate) = converter else { return };
    let rated = &nameplate.conversion.rated;
    let is_unsaid = setup.key("wiring").is_absent() && setup.key("supply_hz").is_absent();
    let looks_like_mains = rated.highest_v >= *MAINS_V.start() && rated.lowest_v <= *MAINS_V.end();
    if rated.mains_hz.is_none() && is_unsaid && looks_like_mains {
        setup.context.warn(Warning::MainsTakenForDc { volts: rated.highest_v });
    }
}

fn number_in(value: &Value) -> Option<f64> {
    value.as_f64().or_else(|| Some(Quantity::parse(value.as_str()?).ok()?.value))
}

/// Refuses a `wiring` that `wiring_of` would pass over, or that the mains frequency contradicts.
pub fn check_wiring(entry: &Cursor, supply_hz: &Cursor) -> Read<()> {
    let named = entry.optional(|entry| entry.choice(&Wiring::ALL, Wiring::key))?;
    if named.is_some_and(|named| named != Wiring::Dc) && number_in(supply_hz.value) == Some(0.0) {
        return Err(supply_hz.fault("0 Hz is DC, but the wiring is mains"));
    }
    Ok(())
}
