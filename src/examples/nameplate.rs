//! Converters by their nameplate, each behind a filter of standard values that the designer proposed.

use crate::analysis::Bench;
use crate::analysis::design::standard_parts;
use crate::emc::StockKind::{self, Bead, Choke, Damper, Inductor, X, Y};
use crate::project::Project;
use crate::spec::Problems;
use serde_json::{Value, json};

pub fn flyback() -> Result<Project, Problems> {
    let mut project = Project::from_value(json!({
        "format": 2, "title": "65 W flyback adapter",
        "note": "Only the nameplate is known. “Design a filter” proposed this circuit, and offers others.",
        "setup": { "limit": "cispr32-b", "design_margin_db": 6, "leakage_budget_a": "0.25 mA" },
        "converter": { "flyback": { "input_v": 230, "output_v": 19, "output_w": 65, "switching_hz": 65_000 } },
    }))?;
    let circuit = circuit_of(&project, &[(Choke, 33e-3), (Y, 2.2e-9), (X, 220e-9), (Choke, 15e-3), (X, 220e-9)])?;
    project.add_filter(json!({
        "name": "Design with most margin", "circuit": circuit,
        "rated_voltage_v": 250.0, "rated_current_a": 0.82, "bleeder_ohm": 1.8e6,
    }));
    Ok(project)
}

pub fn buck() -> Result<Project, Problems> {
    let mut project = Project::from_value(json!({
        "format": 2, "title": "12 V to 5 V buck converter",
        "note": "Only the nameplate is known. “Design a filter” proposed this circuit, and offers others.",
        "setup": { "limit": "cispr25-5", "design_margin_db": 6 },
        "converter": { "buck": { "input_v": 12, "output_v": 5, "output_a": 3, "switching_hz": 400_000 } },
    }))?;
    let parts = [(Bead, 600.0), (Damper, 22e-6), (X, 4.7e-6), (Inductor, 680e-9), (Y, 22e-9), (X, 1e-6)];
    let circuit = circuit_of(&project, &parts)?;
    project.add_filter(
        json!({ "name": "Smallest design", "circuit": circuit, "rated_voltage_v": 25.0, "rated_current_a": 1.8 }),
    );
    Ok(project)
}

fn circuit_of(project: &Project, parts: &[(StockKind, f64)]) -> Result<Value, Problems> {
    let standard = standard_parts(Bench::of(project)?.as_ref());
    let stage = |&wanted: &(StockKind, f64)| standard.iter().find(|part| (part.kind, part.value) == wanted);
    Ok(parts.iter().filter_map(stage).map(|part| part.stage.clone()).collect())
}
