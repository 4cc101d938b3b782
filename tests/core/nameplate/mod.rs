//! Converters by their nameplate.

mod derived;
mod entries;
mod spectrum;
mod transient;

use crate::support::project;
use filterfit::analysis::Bench;
use filterfit::emc::Cycle;
use filterfit::project::Project;
use serde_json::{Value, json};
use std::sync::Arc;

/// With no filter. `more` is laid over `nameplate`.
fn bare(setup: Value, kind: &str, mut nameplate: Value, more: Value) -> Project {
    nameplate.as_object_mut().unwrap().extend(more.as_object().unwrap().clone());
    project(
        json!({ "format": 2, "setup": setup, "converter": { kind: nameplate }, "filters": [{ "circuit": [] }] }),
        &[],
    )
}

fn buck(more: Value) -> Project {
    let nameplate = json!({ "input_v": 12, "output_v": 5, "output_a": 3, "switching_hz": 400e3 });
    bare(json!({ "limit": "cispr25-5" }), "buck", nameplate, more)
}

fn boost(more: Value) -> Project {
    let nameplate = json!({ "input_v": 12, "output_v": 32, "output_w": 24, "switching_hz": 500e3 });
    bare(json!({ "limit": "cispr25-5" }), "boost", nameplate, more)
}

fn flyback(more: Value) -> Project {
    let nameplate = json!({ "input_v": "90..264", "output_v": 20, "output_w": 65, "switching_hz": 65e3 });
    bare(json!({ "limit": "cispr32-b" }), "flyback", nameplate, more)
}

fn with(mut project: Project, path: &str, value: Value) -> Project {
    project.set(path, value);
    project
}

fn bench(project: &Project) -> Arc<Bench> {
    Bench::of(project).unwrap()
}

fn cycles(project: &Project) -> Vec<Cycle> {
    bench(project).equipment.converter.cycles().copied().collect()
}
