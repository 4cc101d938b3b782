mod closest;
pub mod list;
mod nameplate;
mod standard;

use crate::support::*;
use filterfit::analysis::design::{Designs, Proposal};
use filterfit::analysis::{Analysis, Job};
use filterfit::interface::design_job;
use filterfit::project::Project;
use serde_json::{Value, json};
use std::sync::Arc;

pub fn designs(project: &Project, max_stages: Option<u8>) -> Designs {
    let mut job = design_job(project, max_stages.map(f64::from)).unwrap();
    let mut progress = 0.0;
    while job.step() {
        assert!((progress..=1.0).contains(&job.progress()), "progress went from {progress} to {}", job.progress());
        progress = job.progress();
    }
    job.designs.unwrap()
}

/// As an ordinary filter of the project, saved and opened again.
fn adopted(project: &Project, proposal: &Proposal) -> Project {
    let mut project = project.clone();
    project.selected = project.add_filter(proposal.filter.clone());
    Project::parse(&project.to_json()).unwrap()
}

fn analysis_of(project: &Project, proposal: &Proposal) -> Arc<Analysis> {
    analysed(&adopted(project, proposal), &[])
}

/// Those of an exported deck's sweep that lie within the limit.
pub fn scan_hz() -> Vec<f64> {
    (104..=149).map(|step| 10f64.powf(f64::from(step) / 20.0)).collect()
}

pub fn scan_dbuv(at_150_khz: f64, hz: f64) -> f64 {
    at_150_khz - 25.0 * (hz / 150e3).log10()
}

/// CISPR 11 class B, quasi-peak.
pub fn limit_dbuv(hz: f64) -> f64 {
    match hz {
        ..500e3 => 66.0 - 10.0 * (hz / 150e3).ln() / (10.0_f64 / 3.0).ln(),
        ..=5e6 => 56.0,
        _ => 60.0,
    }
}

/// Wholly given: 2 µF in DM and 400 pF in CM, on a 50 Ω LISN, with a design margin of 6 dB.
fn scanned(dm_dbuv: f64, cm_dbuv: f64, budget_a: f64) -> Project {
    let scan = |dbuv: f64| {
        let rows: String = scan_hz().iter().map(|&hz| format!("{hz},{}\n", scan_dbuv(dbuv, hz))).collect();
        format!("Frequency (Hz),Level (dBuV)\n{rows}")
    };
    let side = |impedance: &str, file: &str| json!({ "impedance": impedance, "noise": { "file": file } });
    let document = json!({
        "format": 2,
        "setup": {
            "lisn": "50ohm", "detector": "quasi-peak", "design_margin_db": 6, "supply_v": 230, "leakage_budget_a": budget_a,
        },
        "converter": { "measured": {
            "detector": "quasi-peak",
            "dm": side("2uF + 0.2ohm + 30nH", "dm.csv"), "cm": side("400pF + 10ohm + 100nH", "cm.csv"),
        } },
    });
    project(document, &[("dm.csv", &scan(dm_dbuv)), ("cm.csv", &scan(cm_dbuv))])
}

fn stages(proposal: &Proposal) -> &[Value] {
    proposal.filter["circuit"].as_array().unwrap()
}
