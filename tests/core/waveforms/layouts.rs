//! One capture in each maker's layout.

use super::waveforms;
use crate::support::*;
use filterfit::import::{Hints, Question, Reading, read};
use filterfit::units::Unit;

const SAMPLES: usize = 40;
const START_S: f64 = -20e-9;
const STEP_S: f64 = 2e-9;

fn volts(channel: usize, sample: usize) -> f64 {
    ((sample * (3 + 2 * channel)) % 7) as f64 * 0.25 - 0.5
}

/// In `row`, {t} is the time in seconds and {us} in µs, {i} the index, {a} and {b} the channels in volts, and {mv} the
/// first in millivolts. {side} takes the settings in turn.
fn file(head: &str, row: &str, side: &[&str]) -> String {
    let row = |sample: usize| {
        let time_s = START_S + sample as f64 * STEP_S;
        row.replace("{t}", &format!("{time_s:.6e}"))
            .replace("{us}", &format!("{:.5}", time_s * 1e6))
            .replace("{i}", &sample.to_string())
            .replace("{a}", &volts(0, sample).to_string())
            .replace("{b}", &volts(1, sample).to_string())
            .replace("{mv}", &format!("{:.2}", volts(0, sample) * 1e3))
            .replace("{side}", side.get(sample).unwrap_or(&","))
    };
    format!("{head}{}", (0..SAMPLES).map(|sample| row(sample) + "\n").collect::<String>())
}

/// Each with its channels' names.
pub fn every_layout() -> Vec<(String, &'static str)> {
    let tektronix = ["Record Length,40", "Sample Interval,2e-9", ",", "Source,CH3", "Vertical Units,V"];
    let siglent = ["Vertical Unit,CH1:V CH2:V", "Horizontal Units,us"];
    let yokogawa = "\"Model\",\"DLM\"\n\"TraceName\",\"CH1\",\"CH3\"\n\"BlockSize\",40,40\n\"VUnit\",\"V\",\"V\"\n\
        \"HResolution\",2.0E-09,2.0E-09\n\"HOffset\",-2.0E-08,-2.0E-08\n\"HUnit\",\"s\",\"s\"\n\
        \"Date\",\"2024/01/02\",\"2024/01/02\"\n\"Time\",\"12:30:01.5\",\"12:30:01.5\"\n\n";
    let above = |head: &str, row: &str| file(head, row, &[]);
    vec![
        (above("Time (s),CH1 (V),CH2 (V)\n", "{t},{a},{b}"), "CH1,CH2"),
        (above("X,CH1,CH2,Start,Increment,\nSequence,Volt,Volt,-2e-08,2e-09\n", "{i},{a},{b},"), "CH1,CH2"),
        (above("X,CH1,Start,Increment,\nFolge,Volt,-2e-08,2e-09\n", "{i},{a},"), "CH1"),
        (above("Sample, Time(S), CH1(V)\n", "{i}, {t}, {a}"), "CH1"),
        (above("CH1 Time,Va\n", "{t},{a}"), "Va"),
        (above("X,CH1,\nSecond,Volt,\n", "{t},{a},"), "CH1"),
        (above(",CH1,CH2\nSecond,Volt,Volt\n", "{t},{a},{b}, "), "CH1,CH2"),
        (above("\"Points =\",40\n\"Trigger at =\",0\n\"Time (s)\", \"Voltage (V)\"\n", "{t}, {a}"), "Voltage"),
        (above("Time(s),CH1V,CH2V\n", "{t},{a},{b}"), "CH1,CH2"),
        (above("CH1V,CH2V,t0 = -2.0e-08s, tInc = 2.0e-09,\n", "{a},{b},,"), "CH1,CH2"),
        (above("CH1V,t0 =-2.0e-08, tInc = 2.0e-09,\n", "{a},,"), "CH1"),
        (above("x-axis,1,2\nsecond,Volt,Volt\n", "{t},{a},{b}"), "1,2"),
        (above("Points:,40\nXInc:,2E-09\nXOrg:,-2E-08\nXUnits:,second\nYUnits:,Volt\nData:\n", "{a}"), "Channel 1"),
        (
            above("Model,MDO\nHorizontal Units,s\nVertical Units,V,V\n,,\nLabel,,\nTIME,CH1,CH2\n", "{t},{a},{b}"),
            "CH1,CH2",
        ),
        (above("Sample Interval,2e-9,,Sample Interval,2e-9\nTIME,CH1,,TIME,CH2\n", "{t},{a},,{t},{b}"), "CH1,CH2"),
        (file("", "{side},,  {t},  {a},", &tektronix), "CH3"),
        (file("", "{side},,{t},{a},,{side},,{t},{b}", &tektronix), "CH3,CH3 #2"),
        (above("Horizontal Units,us\nVertical Units,CH1:V\nSource,CH1\nSecond,Value\n", "{t},{a}"), "CH1"),
        (
            file(
                "Record Length,40,,Source,CH1,CH2\nSample Interval,CH1:2e-9,,Second,Volt,Volt\n",
                "{side},,{t},{a},{b}",
                &siglent,
            ),
            "CH1,CH2",
        ),
        (above("Time,Channel A,Channel B\n(us),(mV),(V)\n\n", "{us},{mv},{b}"), "Channel A,Channel B"),
        (above("Zeit;Kanal A\n(µs);(mV)\n\n", "{us};{mv}").replace('.', ","), "Kanal A"),
        (above("Time\tChannel A\n(us)\t(V)\n\n", "{us}\t{a}").replace('.', ","), "Channel A"),
        (above(";Sample rate,5e+08\n;Tool,Oscilloscope\nSample,Time(S),CH1(V)\n", "{i},{t},{a}"), "CH1"),
        (above("#Frequency: 100 kHz\n\nTime (s),Channel 1 (V)\n", "{t},{a}"), "Channel 1"),
        (
            above(
                "LECROY,1,Waveform\nSegments,1,SegmentSize,40\nSegment,TrigTime,TimeSinceSegment1\n#1,02-Jan-2024 12:30:01,0\nTime,Ampl\n",
                "{t},{a}",
            ),
            "Ampl",
        ),
        (above("in s,C1 in V,C2 in V\n", "{t},{a},{b}"), "C1,C2"),
        (above("[s],CH1[V]\n", "{t},{a}"), "CH1"),
        (above(yokogawa, ",{a},{b}"), "CH1,CH3"),
        (above(yokogawa, "{t},{a},{b}"), "CH1,CH3"),
        (above("#timebase=20000(ps)\n,#voltbase=500000(uV)\n#size=40\n", "{t},{mv}"), "Channel 1"),
        (above("Source,CH1,\nVertical Units,V,\nSampling Period,2e-9,\nWaveform Data,\n", "{t},{a},"), "CH1"),
        (above("\"t / s\",\"CH1 / V\"\n", "\"{t}\",\"{a}\""), "CH1"),
        (above("time\tV(sw)\tV(a,b)\n", "{t}\t{a}\t{b}"), "V(sw),V(a,b)"),
        (above("Time,V(a,b),V(s)\n", "{t},{a},{b}"), "V(a,b),V(s)"),
        (above("   Time   Vsw   Vs\n", "  {t}   {a}   {b}"), "Vsw,Vs"),
        (above("# Time (us) Probe A (mV)\n", "{us} {mv}"), "Probe A"),
        (above("CH1 (V),Time (s)\n", "{a},{t}"), "CH1"),
        (above("Time,CH1\n", "{us} us,{mv} mV"), "CH1"),
        (above("", " {t}  {a}  {t}  {b} "), "Channel 1,Channel 2"),
    ]
}

#[track_caller]
fn is_the_capture(reading: &Reading, names: &str, text: &str) {
    let found: Vec<&str> = reading.waveforms.iter().map(|waveform| waveform.name.as_str()).collect();
    assert_eq!(found.join(","), names, "{text}");
    assert!(reading.traces.is_empty() && reading.questions.is_empty());
    for (channel, waveform) in reading.waveforms.iter().enumerate() {
        let samples = &waveform.samples;
        assert_eq!(samples.values[..], (0..SAMPLES).map(|sample| volts(channel, sample)).collect::<Vec<_>>(), "{text}");
        assert!(std::sync::Arc::ptr_eq(&samples.time_s, &reading.waveforms[0].samples.time_s));
        for (sample, &time_s) in samples.time_s.iter().enumerate() {
            near(time_s, START_S + sample as f64 * STEP_S, 1e-18);
        }
    }
}

#[test]
fn every_layout_gives_the_same_capture() {
    for (text, names) in every_layout() {
        let reading =
            read("a.csv", text.as_bytes(), Hints::default()).unwrap_or_else(|error| panic!("{error}\n{text}"));
        is_the_capture(&reading, names, &text);
        let is_assumed = text.starts_with(" -") || text.contains("#voltbase");
        assert_eq!(reading.warnings.len(), usize::from(is_assumed), "{:?}\n{text}", reading.warnings);
    }
}

#[test]
fn neither_the_encoding_nor_the_line_ends_matter() {
    for (text, names) in every_layout() {
        let utf16 = format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect();
        let latin1 = text.chars().map(|character| character as u8).collect();
        let ends = ["\r\n", "\r", "\r\r\n"].map(|end| text.replace('\n', end).into_bytes());
        for bytes in [utf16, latin1, format!("\u{feff}{}", text.trim_end()).into_bytes()].into_iter().chain(ends) {
            is_the_capture(&read("a.csv", &bytes, Hints::default()).unwrap(), names, &text);
        }
    }
}

#[test]
fn an_index_counts_from_the_stated_start() {
    let rigol = waveforms("X,CH1,Start,Increment,\nSequence,Volt,1e-3,1e-6\n22,1,\n23,2,\n24,1,\n");
    near(rigol[0].samples.time_s[0], 1.022e-3, 1e-15);
    let owon = waveforms(
        "Channel\t:,CH1\nFrequency\t:,F=1.5kHz\nTime interval\t\t :,0.20uS\n\nindex,CH1_Voltage(mV)\n1,-600.00\n2,20.00\n3,0.00\n",
    );
    near(owon[0].samples.whole().seconds(), 0.4e-6, 1e-15);
    assert_eq!(owon[0].samples.values[..], [-0.6, 0.02, 0.0]);
}

#[test]
fn a_channel_keeps_its_unit() {
    let units = |text: &str| -> Vec<_> {
        let all = waveforms(&format!("{text}\n0,1,1,1\n1e-9,2,2,2\n"));
        all.iter().map(|waveform| (waveform.unit, waveform.samples.values[0])).collect()
    };
    let (volts, amperes) = (Some(Unit::Volt), Some(Unit::Ampere));
    assert_eq!(units("Time (s),CH1 (kV),CH2 (mA),Channel A"), [(volts, 1e3), (amperes, 1e-3), (None, 1.0)]);
    assert_eq!(units("time,V(a),I(L1),V(a)*I(L1)"), [(volts, 1.0), (amperes, 1.0), (None, 1.0)]);
    assert_eq!(units("Vertical Units,V,A,W\nTIME,CH1,CH2,MATH"), [(volts, 1.0), (amperes, 1.0)]);
}

#[test]
fn a_comma_that_may_part_thousands_is_asked_about() {
    let text = "Time (ns);CH1 (mV)\n0;1,250\n1;2,500\n";
    assert!(matches!(read_text("a.csv", text).questions[..], [Question::DecimalMark { line: 2, .. }]));
    for (decimal_comma, volts) in [(true, 1.25e-3), (false, 1.25)] {
        let hints = Hints { decimal_comma: Some(decimal_comma), ..Hints::default() };
        assert_eq!(read("a.csv", text.as_bytes(), hints).unwrap().waveforms[0].samples.values[0], volts);
    }
}

fn sampling_of(times: impl Iterator<Item = String>) -> filterfit::network::Sampling {
    let rows: String = times.map(|time| format!("{time},1\n")).collect();
    waveforms(&format!("Time (s),CH1 (V)\n{rows}"))[0].samples.whole().sampling()
}

#[test]
fn times_that_are_only_rounded_become_even() {
    let time_s = |sample: u32| 0.01 + f64::from(sample) * 0.8e-9;
    let prints: [&dyn Fn(f64) -> String; 3] =
        [&|time_s| format!("{time_s:.6e}"), &|time_s| format!("{time_s:.9}"), &|time_s| {
            format!("{:.8e}", time_s as f32)
        }];
    for print in prints {
        let sampling = sampling_of((0..20_000).map(time_s).map(print));
        assert!(!sampling.is_resampled);
        near(sampling.sample_hz / 1.25e9, 1.0, 1e-3);
    }
}

#[test]
fn uneven_times_and_a_lost_row_stay_as_they_are() {
    let uneven = (0..2000).map(|sample| format!("{:.8e}", (f64::from(sample) + f64::from(sample % 2) * 0.1) * 1e-8));
    assert!(sampling_of(uneven).is_resampled);
    let one_lost = (0..2000).filter(|&sample| sample != 900).map(|sample| format!("{:.6}", f64::from(sample) * 1e-6));
    assert!(sampling_of(one_lost).is_resampled);
    let corners = waveforms("Time (us),V(sw)\n0,0\n1,0\n1,5\n3,5\n4,0\n");
    assert_eq!(corners[0].samples.time_s[..], [0.0, 1e-6, 1e-6, 3e-6, 4e-6]);
}
