use filterfit::analysis::{Analysis, Bench, Change, Evaluation, Job, LikelyRangeJob, RemedySearch};
use filterfit::import::{Hints, Reading, read};
use filterfit::project::Project;
use filterfit::wording::{remarks, verdict::Verdict};
use serde_json::{Value, json};
use std::io::Write;
use std::path::PathBuf;
use std::process::{Command, Stdio};
use std::sync::Arc;

#[track_caller]
pub fn near(got: f64, expected: f64, tolerance: f64) {
    assert!((got - expected).abs() <= tolerance, "got {got}, expected {expected} ± {tolerance}");
}

#[track_caller]
pub fn says(text: &str, part: &str) {
    assert!(text.contains(part), "{text:?} lacks {part:?}");
}

pub fn db(ratio: f64) -> f64 {
    20.0 * ratio.log10()
}

pub fn data(name: &str) -> PathBuf {
    PathBuf::from(env!("CARGO_MANIFEST_DIR")).join("tests/data").join(name)
}

pub fn read_text(name: &str, text: &str) -> Reading {
    read(name, text.as_bytes(), Hints::default()).unwrap()
}

/// Of format 1, with a 50 Ω LISN and class B's average line, unless `document` has a format or a set-up of its own.
pub fn project(mut document: Value, files: &[(&str, &str)]) -> Project {
    if document["format"].is_null() {
        document["format"] = 1.into();
    }
    if document["setup"].is_null() {
        document["setup"] = json!({ "lisn": "50ohm" });
    }
    for (name, text) in files {
        document["files"][name] = json!({ "text": text });
    }
    Project::from_value(document).unwrap()
}

/// The selected filter, with loss curves at `frequency_hz`, or on the page's grid if that is empty.
pub fn analysed(project: &Project, frequency_hz: &[f64]) -> Arc<Analysis> {
    let bench = Bench::of(project).unwrap();
    let grid = if frequency_hz.is_empty() { bench.grid() } else { frequency_hz.into() };
    Analysis::of_filter(project, &bench, project.selected, grid).unwrap().completed()
}

/// With its likely range, but without the search through the tolerances.
pub fn settled(start: &Arc<Analysis>) -> Arc<Analysis> {
    let mut job = LikelyRangeJob::new(start);
    job.run();
    job.analysis()
}

pub fn evaluate(project: &Project, frequency_hz: &[f64]) -> Arc<Evaluation> {
    analysed(project, frequency_hz).evaluation.clone()
}

/// The estimate's margin, which must stand.
#[track_caller]
pub fn margin_db(evaluation: &Evaluation) -> f64 {
    evaluation.standing().unwrap().db
}

#[track_caller]
pub fn worst_db(evaluation: &Evaluation) -> f64 {
    evaluation.margins.unwrap().worst.db
}

/// The whole verdict.
pub fn words(analysis: &Analysis) -> String {
    let verdict = Verdict::of(&analysis.findings);
    format!("{} {}", verdict.headline, verdict.details().join(" "))
}

pub fn warnings(analysis: &Analysis) -> String {
    remarks::all_warnings(&analysis.findings).join(" ")
}

pub fn deflated(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = flate2::write::DeflateEncoder::new(Vec::new(), flate2::Compression::fast());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

/// The same `cells` at 150 kHz, 30 MHz, and every half octave between.
pub fn flat(headings: &str, cells: &str) -> String {
    let frequencies = (0..16).map(|step| (150e3 * 1.4_f64.powi(step)).round()).chain([30e6]);
    format!("Frequency (Hz),{headings}\n{}", frequencies.map(|hz| format!("{hz},{cells}\n")).collect::<String>())
}

/// The same `cells` from 150 kHz to 30 MHz, in steps of `step_hz`.
pub fn stepped(step_hz: f64, headings: &str, cells: &str) -> String {
    let frequencies = (0..).map(|step| 150e3 + step_hz * f64::from(step)).take_while(|&hz| hz < 30e6).chain([30e6]);
    format!("Frequency (Hz),{headings}\n{}", frequencies.map(|hz| format!("{hz},{cells}\n")).collect::<String>())
}

/// Half of the receiver's 9 kHz, which misses nothing.
pub const FINE_STEP_HZ: f64 = 4500.0;

/// `scan` in each mode, behind a matched 40 dB pad: every level is the scan's less 40 dB, and their sum 6 dB more.
pub fn behind_pad(scan: &str) -> Project {
    let side = json!({ "impedance": "50ohm", "noise": { "file": "scan.csv" } });
    let sheet = json!({ "datasheet": {
        "loss_50": { "file": "loss.csv" }, "input_impedance": "50ohm", "output_impedance": "50ohm",
    } });
    let document =
        json!({ "converter": { "measured": { "dm": side, "cm": side } }, "filters": [{ "dm": sheet, "cm": sheet }] });
    project(document, &[("scan.csv", scan), ("loss.csv", &flat("Loss (dB)", "40"))])
}

/// One DM line of 80 dBµV at 1 MHz, where the limit is 46 dBµV.
pub fn one_line(source: Value, circuit: Value) -> Project {
    let converter = json!({ "measured": { "dm": { "impedance": source, "noise": { "file": "scan.csv" } } } });
    let files = [("scan.csv", "Frequency (MHz),Level (dBuV)\n1,80\n"), ("z.csv", &flat("R (ohm),X (ohm)", "100,0"))];
    project(json!({ "converter": converter, "filters": [{ "circuit": circuit }] }), &files)
}

pub fn analysed_with(mut project: Project, changes: &[(&str, Value)]) -> Arc<Analysis> {
    for (path, value) in changes {
        project.set(path, value.clone());
    }
    analysed(&project, &[])
}

pub fn smallest_change(project: &Project) -> Option<Change> {
    let mut search = RemedySearch::new(project, &analysed(project, &[]));
    search.run();
    search.found
}

pub fn boost() -> Value {
    json!({ "boost_pfc": {
        "mains_peak_v": 325, "output_v": 400, "switching_hz": 500e3,
        "inductor": "200uH", "capacitor": "1uF", "heatsink": "10pF", "earth": "30nF", "noise_model": "paper",
    } })
}

/// The rows that a deck prints, less their index.
pub fn ngspice(deck: &str) -> Vec<Vec<f64>> {
    let mut run = Command::new("ngspice")
        .arg("-b")
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .expect("ngspice is installed");
    run.stdin.take().unwrap().write_all(deck.as_bytes()).unwrap();
    let output = run.wait_with_output().unwrap();
    let rows: Vec<Vec<f64>> = String::from_utf8_lossy(&output.stdout)
        .lines()
        .filter_map(|line| line.split_whitespace().map(|cell| cell.parse().ok()).collect::<Option<Vec<f64>>>())
        .filter(|row| row.len() > 2)
        .map(|row| row[1..].to_vec())
        .collect();
    assert!(output.status.success() && !rows.is_empty(), "{}", String::from_utf8_lossy(&output.stderr));
    rows
}

/// In both modes, at every frequency of the exported deck, as ngspice solves it.
#[track_caller]
pub fn deck_has_the_same_loss(project: &Project) {
    let rows = ngspice(&filterfit::export::spice(project).unwrap());
    let evaluation = evaluate(project, &rows.iter().map(|row| row[0]).collect::<Vec<_>>());
    for (index, row) in rows.iter().enumerate() {
        near(evaluation.curves().dm.loss[index], row[1], 0.05);
        near(evaluation.curves().cm.loss[index], row[2], 0.05);
    }
}
