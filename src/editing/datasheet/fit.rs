//! Edits of a filter whose circuit is fitted to its curves. Each takes the filter's path.

use super::curve_files::rename_after_swap;
use super::roles::curve_key;
use super::topology::{FilterEnd, PrintedTopology, kind_of, part_of};
use crate::editing::entry::text_of;
use crate::editing::rewrite::TypedExpression;
use crate::editing::stages::{NOT_PRINTED, StageShape, stage_with, value_keys};
use crate::emc::UsualPart;
use crate::network::Mode;
use crate::project::{Project, conductors_of};
use crate::spec::StageKind;
use crate::units::as_typed;
use filterfit_datasheet::TestCircuit::{self, From0r1Into100, From100Into0r1};
use serde_json::Value;

pub fn is_fitted(filter: &Value) -> bool {
    filter["fit"] == true
}

fn has_in_a_mode(filter: &Value, keys: &[&str]) -> bool {
    Mode::BOTH.iter().any(|mode| keys.iter().any(|key| !filter[mode.key()]["datasheet"][key].is_null()))
}

/// Those for another test circuit than 50 Ω.
pub fn has_other_curves(filter: &Value) -> bool {
    has_in_a_mode(filter, &[From0r1Into100, From100Into0r1].map(curve_key))
}

pub fn has_port_data(filter: &Value) -> bool {
    has_in_a_mode(filter, &["input_impedance", "output_impedance", "mains_side"])
}

/// A fit would take the circuit's typical values for printed ones, so turning it on takes those out.
pub fn set_fit(project: &mut Project, path: &str, is_on: bool) {
    project.set(&format!("{path}/fit"), if is_on { true.into() } else { Value::Null });
    if !is_on {
        return;
    }
    for (index, shape) in StageShape::of_each(&project.get(path)["circuit"]).into_iter().enumerate() {
        let Some(shape) = shape else { continue };
        let part = format!("{path}/circuit/{index}/{}", shape.kind.key());
        for key in value_keys(shape) {
            drop_typical(project, &format!("{part}{key}"), shape.kind);
        }
        drop_typical(project, &format!("{part}/earth"), shape.kind);
        let leakage = format!("{part}/dm");
        if project.is_assumed(&leakage) {
            project.set(&leakage, Value::Null);
        }
    }
}

/// A lone assumed value came from a template. One with parasitics may be the user's own, to which those were added.
fn drop_typical(project: &mut Project, path: &str, kind: StageKind) {
    if !project.is_assumed(path) {
        return;
    }
    let elements = TypedExpression::new(text_of(project.get(path)), Some(kind.main_unit())).elements;
    match &elements[..] {
        [] => {}
        [_] => project.set(path, NOT_PRINTED.into()),
        [main, ..] => project.vary(path, as_typed(main.value, main.unit.symbol()).into()),
    }
}

/// Gives the filter this circuit, or none, and fits it. Stages that it has already keep their values, kind by kind.
pub fn set_topology(project: &mut Project, path: &str, topology: &PrintedTopology) {
    let circuit_path = format!("{path}/circuit");
    let circuit = project.get(&circuit_path);
    let converter_end = PrintedTopology::of(circuit, conductors_of(project)).map_or(FilterEnd::Load, |(_, end)| end);
    let mut unused = circuit.as_array().cloned().unwrap_or_default();
    let order = topology.order(converter_end);
    let stages: Vec<Value> = order.into_iter().map(|index| take_stage(&mut unused, topology.stages[index])).collect();
    project.set(&circuit_path, if stages.is_empty() { Value::Null } else { stages.into() });
    set_fit(project, path, true);
}

/// The first such stage, or else a new one. A star may gain or lose its part to earth.
fn take_stage(unused: &mut Vec<Value>, part: UsualPart) -> Value {
    let kind = kind_of(part);
    let alike = unused.iter().position(|stage| part_of(stage) == Some(part));
    let of_kind = alike.or_else(|| unused.iter().position(|stage| !stage[kind.key()].is_null()));
    let mut stage = of_kind.map_or_else(|| stage_with(kind, NOT_PRINTED), |index| unused.remove(index));
    if part_of(&stage) != Some(part)
        && let Some(Value::Object(star)) = stage.get_mut("star")
    {
        star.shift_remove("earth");
        star.extend((part == UsualPart::EarthedStar).then(|| ("earth".into(), NOT_PRINTED.into())));
    }
    stage
}

pub fn has_both_curves(filter: &Value) -> bool {
    Mode::BOTH.iter().all(|mode| filter[mode.key()]["datasheet"]["loss_50"]["file"].is_string())
}

/// For a datasheet that names its modes the wrong way round. Measured port impedances stay with their modes.
pub fn swap_curves(project: &mut Project, path: &str) {
    for key in TestCircuit::ALL.map(curve_key).into_iter().chain(["is_minimum"]) {
        let paths = Mode::BOTH.map(|mode| format!("{path}/{}/datasheet/{key}", mode.key()));
        let entries = paths.each_ref().map(|path| (project.get(path).clone(), project.is_assumed(path)));
        for (path, (value, is_assumed)) in paths.iter().rev().zip(entries) {
            project.set(path, value);
            project.set_assumed(path, is_assumed);
        }
    }
    rename_after_swap(project, path);
}

/// Puts the circuit's other end towards the converter.
pub fn turn_circuit_round(project: &mut Project, path: &str) {
    if let Value::Array(stages) = &project.get(path)["circuit"] {
        project.set(&format!("{path}/circuit"), stages.iter().rev().cloned().collect());
    }
}
