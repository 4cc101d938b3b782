//! Standard values as stages of a circuit.

use crate::analysis::bench::Bench;
use crate::analysis::demand::Demand;
use crate::emc::{Stock, StockKind, StockPart};
use serde_json::{Value, json};

/// What parts are chosen for where the set-up does not tell.
const USUAL_MAINS: Stock = Stock { is_on_dc: false, volts: 250.0, amperes: 2.0 };
const USUAL_DC: Stock = Stock { is_on_dc: true, volts: 24.0, amperes: 2.0 };

#[derive(Clone, Debug)]
pub struct StandardPart {
    pub kind: StockKind,
    /// In farads, henries or, for a bead, ohms.
    pub value: f64,
    /// A STAGE of the project file.
    pub stage: Value,
    pub volume_cm3: f64,
}

pub(super) fn stock_for(bench: &Bench) -> Stock {
    let usual = if bench.equipment.is_on_dc() { USUAL_DC } else { USUAL_MAINS };
    let Demand { volts, amperes } = Demand::of(bench);
    Stock { volts: volts.unwrap_or(usual.volts), amperes: amperes.unwrap_or(usual.amperes), ..usual }
}

/// Those that suit the supply: kind by kind, each in ascending order of size.
pub fn standard_parts(bench: &Bench) -> Vec<StandardPart> {
    let standard = |part: &StockPart| StandardPart {
        kind: part.kind,
        value: part.value,
        stage: stage_of(part),
        volume_cm3: part.volume_cm3,
    };
    stock_for(bench).parts().iter().map(standard).collect()
}

fn stage_of(part: &StockPart) -> Value {
    let key = match part.kind {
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
