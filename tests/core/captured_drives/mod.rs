//! A model's captured switch node or current.

mod harmonics;
mod models;
mod signals;
mod transient;

use crate::support::project;
use filterfit::network::Samples;
use filterfit::project::Project;
use serde_json::{Value, json};
use signals::{NODE, Trapezoid, sampled};

const CURRENT: Trapezoid = Trapezoid { height: 2.0, ..NODE };

fn csv(heading: &str, samples: &Samples) -> String {
    let rows =
        samples.time_s.iter().zip(samples.values.iter()).map(|(time_s, value)| format!("{time_s:.9e},{value:.6}\n"));
    format!("Time (s),{heading}\n{}", rows.collect::<String>())
}

/// 3.4 periods.
fn capture(heading: &str, sample_hz: f64, wave: Trapezoid) -> String {
    csv(heading, &sampled(sample_hz, -0.7e-6, 3.4 / wave.hz, |time_s| wave.at(time_s)))
}

/// Behind a filter that passes it easily. `more` is laid over `model`, and a null takes a key away.
fn modelled(kind: &str, mut model: Value, more: Value, files: &[(&str, &str)]) -> Project {
    let keys = model.as_object_mut().unwrap();
    keys.extend(more.as_object().unwrap().clone());
    keys.retain(|_, value| !value.is_null());
    let stage = [json!({ "choke": { "cm": "10mH", "dm": "100uH" } }), json!({ "y": "100nF" }), json!({ "x": "10uF" })];
    let setup = json!({ "limit": "cispr32-b", "wiring": "dc" });
    let circuit = [stage.clone(), stage].concat();
    project(
        json!({ "format": 2, "setup": setup, "converter": { kind: model }, "filters": [{ "circuit": circuit }] }),
        files,
    )
}

/// `NODE` and `CURRENT`, as typed.
fn switching(more: Value, files: &[(&str, &str)]) -> Project {
    let model = json!({
        "voltage_v": NODE.height, "switching_hz": NODE.hz, "duty": NODE.duty, "edge_s": NODE.edge_s,
        "current_a": CURRENT.height, "capacitor": "10uF + 10mohm + 2nH", "heatsink": "5pF", "earth": "1nF",
    });
    modelled("switching", model, more, files)
}

/// A file for the fuzzer, and a project that takes it under the name "node.csv".
pub fn seed() -> (String, impl Fn(&str) -> Project) {
    let project = |text: &str| switching(json!({ "switch_node": { "file": "node.csv" } }), &[("node.csv", text)]);
    (capture("CH1 (V)", 10e6, NODE), project)
}
