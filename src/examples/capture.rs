//! A DC/DC converter that is known by two channels of an oscilloscope on its LISNs.

use super::files::{COMPUTED, attach};
use crate::analysis::Bench;
use crate::network::{Complex, PerMode};
use crate::project::Project;
use crate::spec::Problems;
use serde_json::{Value, json};
use std::f64::consts::{PI, TAU};
use std::fmt::Write;

const SWITCHING_HZ: f64 = 400e3;
const SWING_V: f64 = 48.0;
const DUTY: f64 = 0.27;
const EDGE_S: f64 = 25e-9;
/// 80 MS/s, for 1 ms.
const SAMPLES_PER_PERIOD: usize = 200;
const PERIODS: usize = 400;
/// Of an 8-bit oscilloscope.
const CODES_IN_SWING: f64 = 220.0;

const INPUT_CAPACITOR: &str = "10uF + 20mohm + 3nH";

fn setup() -> Value {
    json!({ "lisn": "50uH", "limit": "cispr32-b", "detector": "average", "wiring": "dc", "supply_v": 48, "power_w": 30 })
}

/// What the capture is computed from.
fn converter() -> Value {
    json!({ "switching": {
        "voltage_v": SWING_V, "switching_hz": SWITCHING_HZ, "duty": DUTY, "edge_s": EDGE_S, "current_a": 2.5,
        "capacitor": INPUT_CAPACITOR, "heatsink": "4pF", "earth": "466pF + 2ohm + 20nH",
    } })
}

/// Of the line and of the neutral.
fn one_period(bench: &Bench) -> Vec<[f64; 2]> {
    let mut volts = vec![[0.0; 2]; SAMPLES_PER_PERIOD];
    for point in bench.equipment.converter.operating_points() {
        for order in (1..SAMPLES_PER_PERIOD / 2).map(|order| order as f64) {
            let hz = order * SWITCHING_HZ;
            let sinc = |angle: f64| angle.sin() / angle;
            let node_v = 2.0 * SWING_V * DUTY * sinc(PI * order * DUTY) * sinc(PI * hz * EDGE_S);
            let equivalent = point.equivalent(hz);
            let on_line =
                bench.equipment.setup.lisn.load(hz).bare_line_v(PerMode::new(|mode| equivalent[mode].impedance));
            let PerMode { dm, cm } = PerMode::new(|mode| node_v * equivalent[mode].gain * on_line[mode]);
            for (index, [line, neutral]) in volts.iter_mut().enumerate() {
                let turn = Complex::cis(TAU * order * index as f64 / SAMPLES_PER_PERIOD as f64);
                *line += ((cm - dm) * turn).re;
                *neutral += ((cm + dm) * turn).re;
            }
        }
    }
    volts
}

fn scope_file(period: &[[f64; 2]]) -> String {
    let highest_v = period.iter().flatten().fold(0.0, |highest, volts| volts.abs().max(highest));
    let code_mv = (2e3 * highest_v / CODES_IN_SWING).ceil();
    let mut random = fastrand::Rng::with_seed(0);
    let mut digitised_mv =
        |volts: f64| ((1e3 * volts / code_mv + random.f64() - random.f64()).round() * code_mv) as i32;
    let mut text = format!("# {COMPUTED}\nTime (us),Line (mV),Neutral (mV)\n");
    for (index, &[line, neutral]) in period.iter().cycle().take(PERIODS * SAMPLES_PER_PERIOD).enumerate() {
        let time_us = 1e6 * index as f64 / (SAMPLES_PER_PERIOD as f64 * SWITCHING_HZ);
        writeln!(text, "{time_us:.4},{},{}", digitised_mv(line), digitised_mv(neutral)).ok();
    }
    text
}

pub fn project() -> Result<Project, Problems> {
    let bench = Bench::of(&Project::from_value(json!({ "format": 2, "setup": setup(), "converter": converter() }))?)?;
    let note = "Two channels of an oscilloscope, each into 50 Ω on one LISN’s port, at 80 MS/s and with no filter (computed, \
                not measured). On DC 1 ms is enough; on mains take 21 ms or more. Never connect the oscilloscope to the \
                supply itself, and protect it with a limiter.";
    let mut project = Project::from_value(
        json!({ "format": 2, "title": "48 V converter on an oscilloscope", "note": note, "setup": setup() }),
    )?;
    let file = attach(&mut project, "scope.csv", scope_file(&one_period(&bench)));
    let channel = |number: u32| json!({ "file": file["file"], "trace": number });
    let measured = json!({
        "line": channel(1), "neutral": channel(2),
        "dm": { "impedance": INPUT_CAPACITOR }, "cm": { "impedance": "470pF + 2ohm + 20nH" },
    });
    project.set("/converter/measured", measured);
    project.add_filter(json!({ "name": "LC filter and choke", "circuit": [
        { "x": "10uF electrolytic" },
        { "series": { "line": "(47uH + 45mohm) || 4kohm || 12pF" } },
        { "y": "100nF ceramic" },
        { "x": "4.7uF ceramic" },
        { "choke": { "cm": "(100uH + 25mohm) || 6kohm || 2pF", "dm": "(670nH + 0.1ohm) || 2kohm || 1pF" } },
    ] }));
    Ok(project)
}
