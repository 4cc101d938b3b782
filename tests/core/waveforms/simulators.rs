//! ngspice's own transients, and LTspice's and QSPICE's layouts around known values.

use super::waveforms;
use crate::spice_raw::{doubles, utf16, written_by_ngspice};
use crate::support::*;
use filterfit::import::{Hints, Reading, read};
use filterfit::units::Unit;
use std::f64::consts::TAU;

fn reading_of(bytes: &[u8]) -> Reading {
    read("a.raw", bytes, Hints::default()).unwrap()
}

#[test]
fn each_form_of_an_ngspice_transient_holds_the_sine() {
    for (commands, name) in [
        ("write sine.out v(in) i(v1)", "v(in)"),
        ("set filetype=ascii\nwrite sine.out v(in) i(v1)", "v(in)"),
        ("wrdata sine.out v(in) i(v1)", "Channel 1"),
        ("set wr_vecnames\nwrdata sine.out v(in) i(v1)", "v(in)"),
        ("set wr_vecnames\nset wr_singlescale\nwrdata sine.out v(in) i(v1)", "v(in)"),
    ] {
        let reading = reading_of(&written_by_ngspice("sine.out", &format!("tran 10n 5u 1u\n{commands}")));
        let [sine, current] = &reading.waveforms[..] else { panic!("{commands}") };
        assert_eq!(sine.name, name);
        assert!(name == "Channel 1" || (sine.unit, current.unit) == (Some(Unit::Volt), Some(Unit::Ampere)));
        near(sine.samples.whole().seconds(), 4e-6, 2e-8);
        for (time_s, volts) in sine.samples.time_s.iter().zip(sine.samples.values.iter()) {
            near(*volts, (TAU * 1e6 * time_s).sin(), 1e-6);
        }
    }
}

#[test]
fn a_transient_is_read_beside_an_operating_point_but_not_beside_a_sweep() {
    let both = |other: &str| {
        let commands = format!("set appendwrite\n{other}\nwrite both.raw v(in)\ntran 10n 1u\nwrite both.raw v(in)");
        reading_of(&written_by_ngspice("both.raw", &commands))
    };
    let with_point = both("op");
    assert_eq!(with_point.waveforms.len(), 1);
    says(&with_point.warnings[0], "the plot “Operating Point”");
    let with_sweep = both("ac dec 2 1k 1meg");
    assert!(with_sweep.waveforms.is_empty() && with_sweep.traces.len() == 1);
}

fn header(flags: &str, points: usize, offset_s: f64, signal: &str) -> String {
    format!(
        "Title: * own\nPlotname: Transient Analysis\nFlags: {flags}\nNo. Variables: 3\nNo. Points: {points}\n\
         Offset: {offset_s:e}\nVariables:\n\t0\ttime\ttime\n\t1\tV(sw)\tvoltage\n\t2\t{signal}\nBinary:\n"
    )
}

fn singles(values: &[f32]) -> Vec<u8> {
    values.iter().flat_map(|value| value.to_le_bytes()).collect()
}

/// Each holds 1, 2 and 4 V at 1, 1.25 and 2 ms, and a current beside them.
pub fn transients_in_every_layout() -> [Vec<u8>; 5] {
    let header = |flags: &str, offset_s: f64| header(flags, 3, offset_s, "I(L1)\tdevice_current");
    let point = |time_s: f64, volts: f32| [doubles(&[time_s]), singles(&[volts, 0.5])].concat();
    let values = "Values:\n0\t0.0e+000\n\t1\n\t0.5\n1\t2.5e-004\n\t2\n\t0.5\n2\t1.0e-003\n\t4\n\t0.5\n";
    let text = header("real forward", 1e-3).replace("Binary:\n", values);
    let by_variable = [doubles(&[0.0, 2.5e-4, 1e-3]), singles(&[1.0, 2.0, 4.0, 0.5, 0.5, 0.5])].concat();
    [
        [utf16(&header("real forward", 1e-3)), point(0.0, 1.0), point(-2.5e-4, 2.0), point(1e-3, 4.0)].concat(),
        [utf16(&header("real forward FastAccess", 1e-3)), by_variable].concat(),
        [header("real", 0.0).into_bytes(), doubles(&[1e-3, 1.0, 0.5, 1.25e-3, 2.0, 0.5, 2e-3, 4.0, 0.5])].concat(),
        utf16(&text.replace('\n', "\r\n")),
        text.into_bytes(),
    ]
}

#[test]
fn every_raw_layout_gives_the_same_transient_and_one_cut_short_is_refused() {
    for (index, bytes) in transients_in_every_layout().into_iter().enumerate() {
        let reading = reading_of(&bytes);
        let [node, current] = &reading.waveforms[..] else { panic!("layout {index}") };
        assert_eq!(node.samples.time_s[..], [1e-3, 1.25e-3, 2e-3]);
        assert_eq!((&node.samples.values[..], current.unit), (&[1.0, 2.0, 4.0][..], Some(Unit::Ampere)));
        assert_eq!(reading.warnings.concat().contains("plotwinsize=0"), index == 0);
        says(&read("a.raw", &bytes[..bytes.len() - 14], Hints::default()).unwrap_err().to_string(), "a.raw, line");
    }
}

#[test]
fn each_step_is_a_waveform() {
    let values = doubles(&[0.0, 1.0, 10.0, 1e-6, 2.0, 10.0, 0.0, 3.0, 22.0, 1e-6, 4.0, 22.0]);
    let raw = reading_of(&[header("real stepped", 4, 0.0, "R\tparameter").into_bytes(), values].concat()).waveforms;
    let text = waveforms(
        "time\tV(sw)\nStep Information: R=10  (Run: 1/2)\n0\t1\n1e-6\t2\nStep Information: R=22  (Run: 2/2)\n0\t3\n1e-6\t4\n",
    );
    for (steps, names) in
        [(raw, ["Step 1 R=10 V(sw)", "Step 2 R=22 V(sw)"]), (text, ["R=10 (Run: 1/2) V(sw)", "R=22 (Run: 2/2) V(sw)"])]
    {
        let found: Vec<_> = steps.iter().map(|step| (step.name.as_str(), &step.samples.values[..])).collect();
        assert_eq!(found, [(names[0], &[1.0, 2.0][..]), (names[1], &[3.0, 4.0][..])]);
    }
}

#[test]
fn a_false_count_asks_for_no_memory() {
    let text = header("real", 4_000_000_000, 0.0, "V(b)\tvoltage").replace("Binary", "Values");
    says(&read("a.raw", text.as_bytes(), Hints::default()).unwrap_err().to_string(), "more samples than the limit");
}
