//! A channel's unit is read, or the doubt about it is said.

use super::refusal;
use crate::parts_list::workbook;
use crate::support::*;
use filterfit::import::{Hints, Reading, read};
use filterfit::units::Unit;

/// Beside a plain channel. Its first value is 250.
fn headed(heading: &str) -> Reading {
    read_text("a.csv", &format!("Time (s),REF (V),{heading}\n0,1,250\n1e-8,2,500\n2e-8,1,250\n"))
}

#[test]
fn a_plain_unit_is_read_in_silence() {
    for (heading, unit, value) in [
        ("CH1 (mV AC)", Some(Unit::Volt), 0.25),
        ("CH1 [mVdc]", Some(Unit::Volt), 0.25),
        ("CH1 <mV>", Some(Unit::Volt), 0.25),
        ("V(a) (mV)", Some(Unit::Volt), 0.25),
        ("V(adc)", Some(Unit::Volt), 250.0),
        ("Current", Some(Unit::Ampere), 250.0),
        ("Input current 2", Some(Unit::Ampere), 250.0),
        ("Current (mV)", Some(Unit::Volt), 0.25),
        ("Current sense", None, 250.0),
        ("ADC", None, 250.0),
        ("@m1[id]", None, 250.0),
    ] {
        let reading = headed(heading);
        let channel = &reading.waveforms[1];
        assert_eq!((channel.unit, channel.samples.values[0], reading.warnings.len()), (unit, value, 0), "{heading}");
    }
}

#[test]
fn what_is_surely_no_voltage_is_left_out() {
    for unit in ["counts", "ADC", "LSB", "div", "codes", "ADC counts"] {
        let reading = headed(&format!("CH1 ({unit})"));
        assert_eq!(reading.waveforms.len(), 1, "{unit}");
        says(&reading.warnings[0], "neither volts nor amperes");
        says(&refusal(&format!("Time (s),CH1 ({unit})\n0,1\n1e-8,2\n")), "cannot be read as a waveform");
    }
}

#[test]
fn an_unclear_unit_draws_a_warning() {
    for (heading, value, one) in [
        ("CH1 (mVpp)", 0.25, "1 mV"),
        ("CH1 (mV) x10", 0.25, "1 mV"),
        ("CH1 [a.u.]", 250.0, "1 V"),
        ("CH1 (2 V/div)", 250.0, "1 V"),
    ] {
        let reading = headed(heading);
        assert_eq!(reading.waveforms[1].samples.values[0], value, "{heading}");
        says(&reading.warnings[0], &format!("“{heading}” is not clear, so a value of 1 is read as {one}."));
    }
}

#[test]
fn a_workbook_gives_its_waveforms() {
    let sheets = [("Notes", "Bench 2"), ("Scope", "Time (us)\tCH1 (mV)\tCH2 (A)\n0\t250\t1\n1\t500\t2\n2\t-250\t3")];
    let reading = read("a.xlsx", &workbook(&sheets), Hints::default()).unwrap();
    let [node, current] = &reading.waveforms[..] else { panic!("two channels") };
    assert_eq!((node.name.as_str(), node.unit, current.unit), ("CH1", Some(Unit::Volt), Some(Unit::Ampere)));
    assert_eq!(node.samples.time_s[..], [0.0, 1e-6, 2e-6]);
    assert_eq!(node.samples.values[..], [0.25, 0.5, -0.25]);
    assert_eq!(current.samples.values[..], [1.0, 2.0, 3.0]);
}
