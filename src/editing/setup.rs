//! The choice of limit, detector and LISN, each of which bears on other entries.

use super::scans::rewire_scans;
use crate::emc::{Detector, NamedLisn, Return, STANDARDS, Segment, Standard, Wiring};
use crate::import::{TraceKind, companion};
use crate::intake::{MEASURED, SCAN_KEYS, entry_count, entry_path, segments_json};
use crate::project::{Project, hints_of, select_trace, wiring_of};
use serde_json::{Value, json};

/// Where most conducted limits begin.
const FIRST_SEGMENT_HZ: f64 = 150e3;
/// Near the middle of the usual mains limits.
const SEGMENT_DBUV: f64 = 60.0;

const LIMIT: &str = "/setup/limit";
const LISN: &str = "/setup/lisn";

/// What the key of a limit or a LISN holds.
#[derive(Clone, Debug, PartialEq)]
pub enum Preset {
    Named(String),
    Own,
}

impl Preset {
    pub fn of(value: &Value, default_name: &str) -> Self {
        match value {
            Value::Object(_) => Self::Own,
            _ => Self::Named(value.as_str().unwrap_or(default_name).into()),
        }
    }
}

/// `None` for a custom line.
fn standard_of(limit: &Value) -> Option<&'static Standard> {
    if limit.is_null() { STANDARDS.first() } else { Standard::find(limit.as_str()?) }
}

/// The one that is used where the set-up names none.
pub fn usual_lisn(limit: &Value) -> NamedLisn {
    standard_of(limit).map_or(NamedLisn::FiftyMicrohenry, Standard::usual_lisn)
}

/// A standard brings its LISN, unless the present one is the user's own, or the whole network and suits it too.
/// One with only a quasi-peak line brings that detector.
pub fn choose_limit(project: &mut Project, limit: Value) {
    let present = project.get(LISN);
    let lisn = match standard_of(&limit) {
        _ if present.is_object() => None,
        Some(standard) if present == NamedLisn::Full.key() && standard.accepts(NamedLisn::Full) => None,
        Some(standard) => Some(standard.usual_lisn()),
        None => present.is_null().then(|| usual_lisn(project.get(LIMIT))),
    };
    if let Some(lisn) = lisn {
        project.set(LISN, lisn.key().into());
    }
    if standard_of(&limit).is_some_and(Standard::is_quasi_peak_only) {
        choose_detector(project, Detector::QuasiPeak);
    }
    project.set(LIMIT, limit);
}

/// Takes away the keys that only the other wiring has a field for. Single-phase is named only where it must be, so that the
/// project stays one that an older release opens.
pub fn choose_wiring(project: &mut Project, wiring: Wiring) {
    if wiring == Wiring::Dc || wiring_of(project.get("/setup"), project.get("/converter")) == Wiring::Dc {
        project.set("/setup/supply_hz", Value::Null);
    }
    project.set("/setup/wiring", Value::Null);
    if wiring != Wiring::Dc {
        choose_return(project, Return::Local);
    }
    if wiring != Wiring::SinglePhase || wiring_of(project.get("/setup"), project.get("/converter")) != wiring {
        project.set("/setup/wiring", wiring.key().into());
    }
    rewire_scans(project);
}

pub fn choose_return(project: &mut Project, chosen: Return) {
    if chosen == Return::Earthed {
        return project.set("/setup/return", chosen.key().into());
    }
    for key in ["return", "bond_h"] {
        project.set(&format!("/setup/{key}"), Value::Null);
    }
}

/// Each scan whose file has a trace by that detector changes to it.
pub fn choose_detector(project: &mut Project, detector: Detector) {
    project.set("/setup/detector", detector.key().into());
    if !project.get("/converter/measured/detector").is_null() {
        return;
    }
    let entries = (0..entry_count(project)).map(entry_path);
    for set in entries.chain([MEASURED.into()]) {
        for scan in SCAN_KEYS {
            let path = format!("{set}/{scan}");
            if let Some(name) = companion_name(project, project.get(&path), detector) {
                project.set(&format!("{path}/trace"), name.into());
            }
        }
    }
}

/// `None` too where no trace is named, as the limit's detector then picks one.
fn companion_name(project: &Project, scan: &Value, detector: Detector) -> Option<String> {
    scan.get("trace")?;
    let present = select_trace(&project.files, scan, TraceKind::Level).ok()?;
    let reading = project.files.get(scan["file"].as_str()?)?.reading(hints_of(scan)).ok()?;
    Some(companion(&reading, &present, detector)?.name.clone())
}

/// A custom line starts as a copy of the one in use.
pub fn own_limit(segments: &[Segment]) -> Value {
    json!({ "segments": segments_json(segments) })
}

/// A flat octave that starts where the last segment ends.
pub fn next_segment(segments: &Value) -> Value {
    let last = segments.as_array().and_then(|segments| segments.last()).unwrap_or(&Value::Null);
    let from_hz = last["to_hz"].as_f64().unwrap_or(FIRST_SEGMENT_HZ);
    let level = last["to_dbuv"].as_f64().or(last["from_dbuv"].as_f64()).unwrap_or(SEGMENT_DBUV);
    json!({ "from_hz": from_hz, "to_hz": from_hz * 2.0, "from_dbuv": level })
}

pub fn own_lisn() -> Value {
    json!({ "impedance": "50ohm || 50uH" })
}
