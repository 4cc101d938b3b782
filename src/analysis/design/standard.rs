//! Standard values as stages of a circuit.

use crate::analysis::bench::Bench;
use crate::analysis::demand::Demand;
use crate::emc::checks::highest_usual_mains_v;
use crate::emc::{Stock, StockKind, StockPart, Wiring};
use serde_json::{Value, json};

/// What parts are chosen for where the set-up does not tell.
const USUAL_DC_V: f64 = 24.0;
const USUAL_A: f64 = 2.0;
const USUAL_THREE_PHASE_A: f64 = 16.0;

#[derive(Clone, Debug)]
pub struct StandardPart {
    pub kind: StockKind,
    /// In farads, henries or, for a bead, ohms. Of an earthed star, the capacitor to earth.
    pub value: f64,
    /// A STAGE of the project file.
    pub stage: Value,
    pub volume_cm3: f64,
}

pub(super) fn stock_for(bench: &Bench) -> Stock {
    let wiring = bench.equipment.wiring();
    let usual_v = if wiring == Wiring::Dc { USUAL_DC_V } else { highest_usual_mains_v(wiring.conductors()) };
    let usual_a = if wiring == Wiring::ThreePhase { USUAL_THREE_PHASE_A } else { USUAL_A };
    let Demand { volts, amperes } = Demand::of(bench);
    Stock { wiring, volts: volts.unwrap_or(usual_v), amperes: amperes.unwrap_or(usual_a) }
}

/// Those that suit the supply: kind by kind, each in ascending order of size.
pub fn standard_parts(bench: &Bench) -> Vec<StandardPart> {
    let standard = |part: &StockPart| StandardPart {
        kind: part.kind,
        value: part.value,
        stage: stage_of(part, bench.equipment.wiring()),
        volume_cm3: part.volume_cm3,
    };
    stock_for(bench).parts().iter().map(standard).collect()
}

fn stage_of(part: &StockPart, wiring: Wiring) -> Value {
    let key = match part.kind {
        StockKind::Star | StockKind::EarthedStar => return star_of(part),
        StockKind::Damper if wiring == Wiring::ThreePhase => return star_of(part),
        StockKind::X | StockKind::Damper => "x",
        StockKind::Y => "y",
        StockKind::Inductor | StockKind::Bead => "series",
        StockKind::Choke => {
            return json!({ "choke": { "cm": part.expression, "dm": part.leakage, "assumed": ["cm", "dm"] } });
        }
    };
    let entry = |key: &str| match part.has_typical_values {
        true => json!({ key: part.expression, "assumed": [key] }),
        false => json!({ key: part.expression }),
    };
    if part.is_in_one_line { json!({ key: entry("line") }) } else { entry(key) }
}

fn star_of(part: &StockPart) -> Value {
    let mut stage = json!({ "star": { "x": part.expression } });
    if let Some(to_earth) = &part.to_earth {
        stage["star"]["earth"] = to_earth.as_str().into();
    }
    stage
}
