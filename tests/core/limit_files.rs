//! Limit files, and the limit columns beside a scan.

use crate::support::*;
use filterfit::emc::Detector;
use filterfit::import::LimitLine;

/// Each segment as [from MHz, to MHz, from dBµV, to dBµV], to six places.
fn corners(line: &LimitLine) -> Vec<[f64; 4]> {
    let rows = line.segments.iter().map(|one| [one.span.low_hz / 1e6, one.span.high_hz / 1e6, one.from.0, one.to.0]);
    rows.map(|row| row.map(|value| (value * 1e6).round() / 1e6)).collect()
}

const CLASS_B: [[f64; 4]; 3] = [[0.15, 0.5, 66.0, 56.0], [0.5, 5.0, 56.0, 56.0], [5.0, 30.0, 60.0, 60.0]];

#[test]
fn a_limit_file_keeps_its_step_in_every_layout() {
    let rows = "0.15,66\n0.5,56\n5,56\n5,60\n30,60\n";
    for text in [
        format!("Limit\n\"Mains QP\"\nType,Upper\nX Axis Unit,MHz\nAmplitude Unit,dBuV\nDATA\n{rows}"),
        format!("Our QP limit for the mains port\nFrequency (MHz),Level (dBµV)\n{rows}"),
        format!("Frequency (MHz),QP limit (dBµV)\n{rows}"),
        "Frequency (MHz),QP limit (dBmV)\n30,0\n5,0\n5,-4\n2,-4\n0.5,-4\n0.15,6\n".into(),
        "Type;RS_LimitLineDefinition;\nName;B QP\nXAxisUnit;FREQ_HZ\nYAxisUnit;LEVEL_DBUV\nMode;UPPER\nNoOfPoints;5\n\
         150000;66\n500000;56\n5000000;56\n5000000;60\n30000000;60\n"
            .into(),
        "Start (MHz),Stop (MHz),QP limit start (dBuV),QP limit stop (dBuV)\n0.15,0.5,66,56\n0.5,5,56,56\n5,30,60,60\n"
            .into(),
    ] {
        let reading = read_text("a.csv", &text);
        assert!(reading.is_limit_file && reading.limit_lines.len() == 1, "{text}");
        assert_eq!(corners(&reading.limit_lines[0]), CLASS_B, "{text}");
        assert_eq!(reading.limit_lines[0].detector, Some(Detector::QuasiPeak), "{text}");
    }
}

#[test]
fn a_gap_stays_a_gap() {
    for gap in ["0.4,\n", "\n"] {
        let text = format!("Frequency (MHz),Limit (dBuV)\n0.15,70\n0.3,70\n{gap}0.53,54\n1.8,54\n");
        let line = &read_text("a.csv", &text).limit_lines[0];
        assert_eq!(corners(line), [[0.15, 0.3, 70.0, 70.0], [0.53, 1.8, 54.0, 54.0]]);
    }
}

#[test]
fn a_sampled_limit_is_reduced_to_its_corners_and_is_no_scan() {
    let class_b = |khz: f64| match khz {
        ..500.0 => 66.0 - 10.0 * (khz / 150.0).ln() / (500.0_f64 / 150.0).ln(),
        ..=5000.0 => 56.0,
        _ => 60.0,
    };
    let mut text = "Frequency (kHz),Peak (dBuV),Limit QP (dBuV),Margin (dB)\n".to_owned();
    for khz in (150..=30_000).step_by(5).filter(|khz| !(10_001..20_000).contains(khz)).map(f64::from) {
        text += &format!("{khz},40,{:.1},{:.1}\n", class_b(khz), class_b(khz) - 40.0);
    }
    let reading = read_text("a.csv", &text);
    assert!(!reading.is_limit_file && reading.traces.len() == 1);
    let found = corners(&reading.limit_lines[0]);
    assert_eq!(found[..2], CLASS_B[..2]);
    assert_eq!(found[2..], [[5.0, 5.005, 56.0, 60.0], [5.005, 10.0, 60.0, 60.0], [20.0, 30.0, 60.0, 60.0]]);
}

#[test]
fn a_limit_beside_a_scan_is_no_trace_wherever_it_stands() {
    for text in [
        "f (MHz),Level (dBuV),f (MHz),Limit (dBuV)\n1,40,0.5,56\n2,45,5,56\n3,42,,\n",
        "f (MHz),Limit (dBuV)\n0.5,56\n5,56\nf (MHz),Level (dBuV)\n1,40\n2,45\n3,42\n",
        "f (MHz),Level (dBuV),Class B QP (dBuV)\n0.5,40,56\n2,45,56\n5,42,56\n",
    ] {
        let reading = read_text("a.csv", text);
        assert!(!reading.is_limit_file && reading.traces.len() == 1 && reading.traces[0].values[0] == 40.0, "{text}");
        assert_eq!(corners(&reading.limit_lines[0]), CLASS_B[1..2]);
    }
}

#[test]
fn a_slope_that_is_straight_in_linear_frequency_is_followed() {
    let text = "Limit\nX Axis Unit,MHz\nAmplitude Unit,dBuV\nFrequency Interpolation,Linear\nDATA\n1,70\n21,50\n";
    for [from_mhz, to_mhz, from, to] in corners(&read_text("a.csv", text).limit_lines[0]) {
        near((from + to) / 2.0, 71.0 - (from_mhz * to_mhz).sqrt(), 0.11);
    }
}

#[test]
fn what_is_not_surely_an_emission_limit_gives_no_line() {
    let jagged: String = (1..500).map(|mhz| format!("{mhz},{}\n", 50 + mhz % 2 * 5)).collect();
    for text in [
        "Limit\nType,Lower\nX Axis Unit,MHz\nAmplitude Unit,dBuV\nDATA\n1,70\n2,50\n".into(),
        "Frequency,Limit (dBuV)\n1,70\n2,50\n".into(),
        "Frequency (MHz),Loss (dB),Limit (dB)\n1,70,60\n2,50,40\n".into(),
        "A scan against the limit\nFrequency (MHz),Level (dBuV)\n1,50\n2,55\n3,51\n4,57\n".into(),
        "Limit,Class B\nFrequency (MHz),Level (dBuV)\n1,70\n2,50\n".into(),
        format!("Frequency (MHz),Limit (dBuV)\n{jagged}"),
    ] {
        assert_eq!(read_text("a.csv", &text).limit_lines, [], "{text}");
    }
}
