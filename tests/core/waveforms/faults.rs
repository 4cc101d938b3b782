//! What is wrong with a waveform is said, and what is none is not read as one.

use super::{refusal, waveforms};
use crate::support::*;
use filterfit::import::{Question, TraceKind};
use filterfit::project::{Files, StoredFile, select_trace};
use serde_json::json;

const HEADING: &str = "Time (us),CH1 (V),CH2 (V)\n";

#[test]
fn a_broken_row_is_refused_by_its_line() {
    for (rows, message) in [
        ("0,1,1\n2,1,1\n1,1,1\n", "line 4: the time falls from 2 µs to 1 µs"),
        ("0,1,1\n1,,1\n2,1,1\n", "line 3: expected a value of “CH1”, found none"),
        ("0,1,1\n1,1,NaN\n2,1,1\n", "line 3: expected a value of “CH2”, found none"),
        ("0,1,1\n1,1\n2,1,1\n", "line 3: expected a value of “CH2”, found none"),
        ("0,1,1\n1,1,1\n,1,1\n3,1,1\n", "line 4: expected a time"),
        ("0,1,1\n1,1,high\n2,1,1\n", "line 3: expected a number in column 3, found “high”"),
        ("0,1,1\n1,1,1\noverload\n2,1,1\n", "line 4: expected a row of numbers, found “overload”"),
        ("zero,1,1\n1,1,1\n2,1,1\n", "line 2: expected a row of numbers"),
        ("0,5,1,5,1,5\n1,5,1,5,1,5\n", "line 2: expected 3 cells"),
        ("(5),1,1\n(4),1,1\n(3),1,1\n(2),1,1\n(1),1,1\n0,1,1\n0.001,1,1\n", "line "),
        ("1,1,1\n1,2,2\n", "values at two different times"),
    ] {
        says(&refusal(&format!("{HEADING}{rows}")), message);
    }
}

#[test]
fn what_is_left_out_at_the_ends_is_named() {
    let reading = read_text("a.csv", &format!("{HEADING}0,,1\n1,5,2\n2,6,3\n3,,\nEnd of data\n"));
    assert_eq!(reading.waveforms[0].samples.time_s[..], [1e-6, 2e-6]);
    assert_eq!(reading.waveforms[1].samples.values[..], [1.0, 2.0, 3.0]);
    for part in ["“CH1” has no value in 2 rows", "“CH2” has no value in 1 row,", "from line 6 on (“End of data”)"]
    {
        says(&reading.warnings.join(" "), part);
    }
}

#[test]
fn a_sample_beyond_the_range_is_marked() {
    for (high, low) in [("∞", "-∞"), ("9.9E+37", "-9.9E+37"), ("Infinity", "-inf")] {
        let reading = read_text("a.csv", &format!("{HEADING}0,1,0\n1,{high},0\n2,-2,0\n3,{low},0\n"));
        let [clipped, other] = &reading.waveforms[..] else { panic!("two channels") };
        assert_eq!(clipped.samples.values[..], [1.0, 1.0, -2.0, -2.0]);
        assert_eq!((&clipped.over_range[..], other.over_range.len()), (&[1, 3][..], 0));
        says(&reading.warnings[0], "“CH1” is beyond the instrument’s range in 2 of its samples, from line 3 on");
    }
}

#[test]
fn a_spectrum_or_a_level_over_time_is_no_waveform() {
    for text in [
        "Horizontal Scale,1e-6\nFrequency (Hz),MATH (dBV)\n1e6,-40\n2e6,-50\n",
        "x-axis,FFT\nHertz,dBV\n1e6,-40\n2e6,-50\n",
        "Horizontal Units,Hz\nSample Interval,1e6\n1e6,0.1\n2e6,0.2\n",
        "Time (s),f (MHz),Loss (dB)\n1,1,5\n2,2,6\n",
        "Time,12:30:05\n1,5\n2,6\n",
    ] {
        assert!(waveforms(text).is_empty(), "{text}");
    }
    for text in [
        "Time (s),Level (dBm)\n0,-40\n1e-3,-50\n",
        "X,MATH,Start,Increment,\nSequence,dBV,0,1e3\n0,-40,\n1,-50,\n",
        "Center Freq;1e6;Hz\nx-Unit;s;\ny-Unit;V;\n0;0.1\n1e-3;0.2\n",
        "Source,CH1,\nSampling Period,2e-9,\nWaveform Data,\n12,\n14,\n13,\n0,1\n",
    ] {
        says(&refusal(text), "a time sweep that cannot be read as a waveform");
    }
}

#[test]
fn a_table_without_a_heading_is_a_waveform_only_where_that_is_sure() {
    let table = |start: f64, step: f64| -> String {
        (0..200).map(|row| format!("{},{}\n", start + f64::from(row) * step, row % 3)).collect()
    };
    for sure in [table(0.0, 1e-6), table(-1e-3, 1e-5), table(5e-3, 1e-8)] {
        let reading = read_text("a.csv", &sure);
        assert_eq!(reading.waveforms[0].samples.values.len(), 200);
        says(&reading.warnings[0], "read as seconds");
    }
    // Gigahertz or seconds; megahertz or microseconds.
    for open in [table(1.5e-4, 1e-4), table(0.0, 0.1)] {
        let reading = read_text("a.csv", &open);
        assert!(reading.waveforms.is_empty() && reading.questions.contains(&Question::FrequencyUnit));
        says(&reading.warnings.join(" "), "If the first column is a time");
    }
    says(&refusal(&table(-5.0, 0.05)), "under a heading such as “Time (s),CH1 (V)”");
}

#[test]
fn a_waveform_is_no_loss_curve_and_no_impedance() {
    let file = StoredFile::new("a.csv", format!("{HEADING}0,1,1\n1,2,2\n").into_bytes());
    let files: Files = [("a.csv".to_owned(), file)].into_iter().collect();
    for wanted in [TraceKind::Loss, TraceKind::Impedance] {
        let problems = select_trace(&files, &json!({ "file": "a.csv" }), wanted).unwrap_err();
        says(&problems.to_string(), "a.csv holds a waveform over time");
    }
}
