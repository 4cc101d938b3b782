//! A flyback that failed at the test lab, known only by one scan with its filter in place.

use super::files::{attach, circuit_of, table};
use crate::analysis::Bench;
use crate::emc::Circuit;
use crate::network::{PerMode, Span};
use crate::project::Project;
use crate::spec::Problems;
use crate::units::Dbuv;
use serde_json::{Value, json};

const SCANNED: Span = Span::new(150e3, 30e6);
const HALF_BANDWIDTH_HZ: f64 = 4.5e3;
const FLOOR_DBUV: f64 = 22.0;
const FLOOR_RIPPLE_DB: f64 = 2.5;

fn setup() -> Value {
    json!({ "lisn": "50uH", "limit": "cispr32-b", "detector": "quasi-peak", "supply_v": 230, "power_w": 65 })
}

/// What the scan is computed from. The example itself knows nothing of it.
fn flyback() -> Value {
    json!({ "switching": {
        "voltage_v": 450, "switching_hz": 65_000, "duty": 0.29, "edge_s": 6e-8, "current_a": 1.3,
        "capacitor": "100uF + 0.7ohm + 50nH", "heatsink": "15pF", "earth": "1nF + 10ohm + 300nH",
    } })
}

/// The fitted filter as it is built, with the parasitics that its user does not know.
fn real_stages() -> Value {
    json!([
        { "y": "2.2nF + 0.2ohm + 8nH" },
        { "choke": { "cm": "10mH || 30kohm || 15pF", "dm": "(70uH + 0.5ohm) || 8kohm || 15pF" } },
        { "x": "100nF + 50mohm + 15nH" },
    ])
}

fn typed_filter(x_capacitor: &str) -> Value {
    json!({ "circuit": [{ "y": "2.2nF" }, { "choke": { "cm": "10mH" } }, { "x": x_capacitor }] })
}

/// On one line, for each harmonic.
fn filtered_volts(bench: &Bench, filter: &Circuit) -> Vec<f64> {
    let mut volts = Vec::new();
    for (index, &hz) in bench.emission.source_hz.iter().enumerate() {
        let around = bench.equipment.terminations(0, hz);
        let PerMode { dm, cm } = PerMode::new(|mode| {
            let load = around.load[mode];
            let loss = filter.modes(hz)[mode].drive(load).insertion_loss(around.source[mode].phasor(), load);
            Dbuv(bench.unfiltered_dbuv()[mode][index]).volts() / loss
        });
        volts.push(dm.hypot(cm));
    }
    volts
}

/// As a receiver takes it: in steps of half its bandwidth, over a floor.
fn trace(harmonics_hz: &[f64], volts: &[f64]) -> String {
    let steps = (0..).map(|step| SCANNED.low_hz + HALF_BANDWIDTH_HZ * f64::from(step));
    let frequency_hz: Vec<f64> = steps.take_while(|&hz| SCANNED.contains(hz)).collect();
    table("Quasi-peak (dBuV)", &frequency_hz, &|index, hz| {
        let above = harmonics_hz.partition_point(|&harmonic| harmonic < hz);
        let mut highest = 0.0_f64;
        for harmonic in above.saturating_sub(1)..harmonics_hz.len().min(above + 1) {
            let offset_hz = harmonics_hz[harmonic] - hz;
            highest = highest.max(volts[harmonic] * 0.5_f64.powf((offset_hz / HALF_BANDWIDTH_HZ).powi(2)));
        }
        let floor = Dbuv(FLOOR_DBUV + FLOOR_RIPPLE_DB * fastrand::Rng::with_seed(index as u64).f64());
        format!("{:.2}", Dbuv::from_volts(highest.hypot(floor.volts())).0)
    })
}

pub fn project() -> Result<Project, Problems> {
    let bench = Bench::of(&Project::from_value(json!({ "setup": setup(), "converter": flyback() }))?)?;
    let volts = filtered_volts(&bench, &*circuit_of(real_stages())?);
    let note = "This flyback failed with a 100 nF X capacitor: its scan (computed, not measured) and that filter are \
                under “Converter”. Under “Filter” is a copy with 470 nF, where you can try any other change.";
    let mut project =
        Project::from_value(json!({ "format": 1, "title": "65 W flyback", "note": note, "setup": setup() }))?;
    let line = attach(&mut project, "lab_scan_line.csv", trace(&bench.emission.source_hz, &volts));
    project.set("/converter/measured", json!({ "line": line, "kind": "offline", "fitted": typed_filter("100nF") }));
    let index = project.add_filter(typed_filter("470nF"));
    project.set(&format!("/filters/{index}/name"), "Larger X capacitor".into());
    Ok(project)
}
