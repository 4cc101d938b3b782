//! A model's captured switch node or current.

mod harmonics;
mod models;
mod signals;
mod transient;
mod unsteady;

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

/// A switch node of any size, frequency and length, with a few samples that are wildly off.
pub fn at_random(random: &mut fastrand::Rng) -> Project {
    let height = [48.0, 1e-30, 1e30, 0.0][random.usize(..4)];
    let wave = Trapezoid { height, hz: 180e3 + 160e3 * random.f64(), duty: random.f64(), ..NODE };
    let (sample_hz, seconds) = (2e6 * 50_f64.powf(random.f64()), 2e-6 + 20e-6 * random.f64());
    let value = |time_s: f64| wave.at(time_s) + if random.u16(..1000) == 0 { 100.0 * random.f64() } else { 0.0 };
    let text = csv("CH1 (V)", &sampled(sample_hz, 0.0, seconds, value));
    switching(json!({ "switch_node": { "file": "node.csv" } }), &[("node.csv", &text)])
}
