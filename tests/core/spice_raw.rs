//! SPICE raw files: ngspice's own, and LTspice's and QSPICE's layouts around closed forms.

use crate::support::*;
use filterfit::import::{Hints, Question, Reading, Trace, TraceKind, guess_quantity, read};
use filterfit::intake::guess_columns;
use filterfit::project::{Files, StoredFile, select_trace};
use std::f64::consts::{SQRT_2, TAU};
use std::process::Command;

/// What ngspice writes as `name` after these commands, for 1 kΩ and 1 nF behind a sine of 1 V peak at 1 MHz.
pub fn written_by_ngspice(name: &str, commands: &str) -> Vec<u8> {
    let folder = std::path::Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("{name}-{}", std::process::id()));
    std::fs::create_dir_all(&folder).unwrap();
    let circuit = "low pass\nV1 in 0 dc 0 ac 1 sin(0 1 1meg)\nR1 in out 1k\nC1 out 0 1n";
    std::fs::write(folder.join("deck.cir"), format!("{circuit}\n.control\n{commands}\n.endc\n.end\n")).unwrap();
    Command::new("ngspice").args(["-b", "deck.cir"]).current_dir(&folder).output().expect("ngspice is installed");
    let bytes = std::fs::read(folder.join(name)).unwrap();
    std::fs::remove_dir_all(folder).unwrap();
    bytes
}

fn reading_of(bytes: &[u8]) -> Reading {
    read("a.raw", bytes, Hints::default()).unwrap()
}

/// With the answers that the page proposes.
fn as_proposed(bytes: &[u8], wanted: TraceKind) -> Trace {
    let reading = reading_of(bytes);
    assert_eq!(reading.questions, [Question::Meaning]);
    let mut curve = guess_columns(&reading, wanted, None);
    curve["file"] = "a.raw".into();
    let files: Files = [("a.raw".to_owned(), StoredFile::new("a.raw", bytes.to_vec()))].into_iter().collect();
    select_trace(&files, &curve, wanted).unwrap()
}

#[track_caller]
fn is_the_low_pass(trace: &Trace) {
    assert_eq!((trace.quantity, trace.frequency_hz.len()), (TraceKind::Loss, 11));
    for (hz, loss_db) in trace.frequency_hz.iter().zip(trace.values.iter()) {
        near(*loss_db, db((TAU * hz * 1e-6).hypot(1.0)), 1e-6);
    }
}

#[test]
fn ngspice_s_ac_analysis_is_read_as_text_and_as_bytes() {
    for kind in ["ascii", "binary"] {
        let start = format!("set filetype={kind}\nset appendwrite");
        let nodes = format!("{start}\nop\nwrite nodes.raw\nac dec 5 100k 10meg\nwrite nodes.raw");
        let bytes = written_by_ngspice("nodes.raw", &nodes);
        is_the_low_pass(&as_proposed(&bytes, TraceKind::Loss));
        says(&reading_of(&bytes).warnings.join(" "), "the plot “Operating Point”");

        let ratio = format!("{start}\nac dec 5 100k 10meg\nwrite ratio.raw v(out)/v(in)");
        let reading = reading_of(&written_by_ngspice("ratio.raw", &ratio));
        assert_eq!(reading.questions, []);
        is_the_low_pass(&reading.traces[0]);
    }
}

#[test]
fn ngspice_s_fft_is_proposed_as_a_scan_in_peak_volts() {
    let commands = "tran 1n 65.535u 0 1n\nlinearize v(in)\nset specwindow=flattop\nfft v(in)\nwrite fft.raw";
    let bytes = written_by_ngspice("fft.raw", commands);
    assert_eq!(guess_quantity(&reading_of(&bytes), &[]), TraceKind::Level);
    let highest = as_proposed(&bytes, TraceKind::Level).values.iter().copied().fold(0.0, f64::max);
    near(highest, db(1e6 / SQRT_2), 0.1);
}

#[test]
fn other_analyses_are_refused_by_name() {
    let bytes = written_by_ngspice("other.raw", "dc v1 0 1 0.5\nwrite other.raw");
    let refusal = read("a.raw", &bytes, Hints::default()).unwrap_err().to_string();
    says(&refusal, "expected an AC analysis, a transient or an FFT, found “DC transfer characteristic”");
}

fn header(plot: &str, flags: &str, points: usize) -> String {
    format!(
        "Title: * own µ\nPlotname: {plot}\nFlags: {flags}\nNo. Variables: 2\nNo. Points: {points}\n\
         Variables:\n\t0\tfrequency\tfrequency\n\t1\tV(n1)\tvoltage\nBinary:\n"
    )
}

pub fn utf16(text: &str) -> Vec<u8> {
    text.encode_utf16().flat_map(u16::to_le_bytes).collect()
}

pub fn doubles(values: &[f64]) -> Vec<u8> {
    values.iter().flat_map(|value| value.to_le_bytes()).collect()
}

/// Each holds 1 mV RMS at 1 MHz and 0.1 mV at 2 MHz.
pub fn spectra_in_every_layout() -> [Vec<u8>; 5] {
    let fft = |flags: &str| header("FFT of time domain data", flags, 2);
    let text = fft("complex").replace("Binary:\n", "Values:\n0\t\t1e6,0\n\t6e-4,8e-4\n1\t\t2e6,0\n\t0,1e-4\n");
    let mixed = [doubles(&[1e6]), 1e-3_f32.to_le_bytes().into(), doubles(&[2e6]), 1e-4_f32.to_le_bytes().into()];
    [
        [utf16(&fft("complex forward")), doubles(&[1e6, 0.0, 6e-4, 8e-4, 2e6, 0.0, 0.0, 1e-4])].concat(),
        [utf16(&fft("complex FastAccess")), doubles(&[1e6, 0.0, 2e6, 0.0, 6e-4, 8e-4, 0.0, 1e-4])].concat(),
        [utf16(&fft("real forward")), mixed.concat()].concat(),
        [fft("complex").into_bytes(), doubles(&[1e6, 6e-4, 8e-4, 2e6, 0.0, 1e-4])].concat(),
        utf16(&text.replace('\n', "\r\n")),
    ]
}

#[test]
fn every_layout_gives_the_same_scan_and_one_cut_short_is_refused() {
    for bytes in spectra_in_every_layout() {
        let scan = as_proposed(&bytes, TraceKind::Level);
        assert_eq!(scan.frequency_hz[..], [1e6, 2e6]);
        near(scan.values[0], 60.0, 1e-5);
        near(scan.values[1], 40.0, 1e-5);
        says(&read("a.raw", &bytes[..bytes.len() - 18], Hints::default()).unwrap_err().to_string(), "a.raw, line");
    }
}

#[test]
fn each_step_is_a_trace() {
    let header = header("AC Analysis", "complex stepped", 4).replace("V(n1)", "V(n1)/I(V1)");
    let values = doubles(&[1e6, 0.0, 3.0, 4.0, 2e6, 0.0, 3.0, 8.0, 1e6, 0.0, 6.0, 8.0, 2e6, 0.0, 6.0, 16.0]);
    let reading = reading_of(&[utf16(&header), values].concat());
    let steps: Vec<_> =
        reading.traces_of(TraceKind::Impedance).map(|trace| (&trace.name[..], trace.values[0])).collect();
    assert_eq!(steps, [("Step 1 V(n1)/I(V1)", 5.0), ("Step 2 V(n1)/I(V1)", 10.0)]);
}

#[test]
fn a_false_count_asks_for_no_memory() {
    let text = header("AC Analysis", "complex", 4_000_000_000);
    says(&read("a.raw", text.as_bytes(), Hints::default()).unwrap_err().to_string(), "the limit of 2000000 points");
}

#[test]
fn an_exported_fft_is_proposed_in_dbv() {
    let rows: String = (1..100).map(|bin| format!("{bin}.0e4\t(-60.0dB,10.0°)\n")).collect();
    let text = format!("Freq.\tV(n1)\n{rows}");
    assert_eq!(guess_quantity(&reading_of(text.as_bytes()), &[]), TraceKind::Level);
    near(as_proposed(text.as_bytes(), TraceKind::Level).values[0], 60.0, 1e-9);
}
