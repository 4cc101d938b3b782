//! Whether the converter is on mains or on DC.

use super::cursor::{Cursor, Read};
use crate::emc::{EquipmentKind, Wiring};
use crate::project::format::is_absent;
use crate::units::Quantity;
use serde_json::Value;

/// No mains is as low as this, so a DC-DC converter on such a supply has no bridge in front of it.
const BELOW_ANY_MAINS_V: f64 = 75.0;

/// From the project's `setup` and `converter`, whatever input errors they hold.
pub fn wiring_of(setup: &Value, converter: &Value) -> Wiring {
    let named = Wiring::ALL.into_iter().find(|wiring| setup["wiring"] == wiring.key());
    let has = |kind: &str| !converter[kind].is_null();
    let is_dc = number_in(&setup["supply_hz"]) == Some(0.0)
        || has("buck")
        || has("boost")
        || converter["measured"]["kind"] == EquipmentKind::DcDc.key() && !suggests_mains(setup);
    named.unwrap_or(if is_dc { Wiring::Dc } else { Wiring::SinglePhase })
}

/// Taking mains for DC would skip the safety checks, so any sign of it counts.
fn suggests_mains(setup: &Value) -> bool {
    ["supply_hz", "leakage_budget_a"].iter().any(|key| !is_absent(&setup[key]))
        || number_in(&setup["supply_v"]).is_some_and(|volts| volts > BELOW_ANY_MAINS_V)
}

fn number_in(value: &Value) -> Option<f64> {
    value.as_f64().or_else(|| Some(Quantity::parse(value.as_str()?).ok()?.value))
}

/// Refuses a `wiring` that `wiring_of` would pass over, or that the mains frequency contradicts.
pub fn check_wiring(entry: &Cursor, supply_hz: &Cursor) -> Read<()> {
    if entry.value == "three-phase" {
        return Err(entry.needs_newer_version());
    }
    let named = entry.optional(|entry| entry.choice(&Wiring::ALL, Wiring::key))?;
    if named == Some(Wiring::SinglePhase) && number_in(supply_hz.value) == Some(0.0) {
        return Err(supply_hz.fault("0 Hz is DC, but the wiring is single-phase mains"));
    }
    Ok(())
}
