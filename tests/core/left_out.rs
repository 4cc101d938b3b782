//! No column, row or sheet is dropped in silence, and none that is unrelated refuses a file.

use crate::support::*;
use filterfit::emc::Detector;
use filterfit::import::{Hints, Reading, TraceKind, read};
use filterfit::intake::guess_columns;
use filterfit::project::select_trace;
use serde_json::{Value, json};
use std::io::{Cursor, Write};

fn table(headings: &str, cells: &str) -> Reading {
    read_text("a.csv", &flat(headings, cells))
}

fn first_values(reading: &Reading) -> Vec<f64> {
    reading.traces.iter().map(|trace| (trace.values[0] * 100.0).round() / 100.0).collect()
}

/// At the first frequency. The file is added to `curve`.
fn selected(text: &str, mut curve: Value, wanted: TraceKind) -> f64 {
    curve["file"] = "a.csv".into();
    select_trace(&project(json!({}), &[("a.csv", text)]).files, &curve, wanted).unwrap().values[0]
}

#[test]
fn the_corrected_level_is_used_unless_another_is_named() {
    for (headings, cells) in [
        ("analyser_dBm,dBuV_at_EUT  # {'a': 1, 'b': 2}", "-56.99,60"),
        ("Reading (dBuV),Factor (dB),Level (dBuV)", "50,10,60"),
        ("Level (dBuV),Level with correction (dBuV)", "50,60"),
        ("Raw (dBm),Corrected", "-56.99,60"),
        ("Raw (dBuV),Result (dBuV)", "50,60"),
    ] {
        near(selected(&flat(headings, cells), json!({}), TraceKind::Level), 60.0, 0.01);
        near(selected(&flat(headings, cells), json!({ "trace": 1 }), TraceKind::Level), 50.0, 0.01);
    }
    for (headings, cells) in [("Reading (dBuV),Ambient (dBuV)", "50,20"), ("DM (dBuV),Total (dBuV)", "50,60")] {
        near(selected(&flat(headings, cells), json!({}), TraceKind::Level), 50.0, 0.01);
    }
    let with_a_gap = "f (MHz),Raw (dBuV),Corrected (dBuV)\n1,,60\n2,50,60\n3,50,60\n";
    assert_eq!(selected(with_a_gap, json!({}), TraceKind::Level), 60.0);
    says(&table("Reading (dBuV),Corr. (dB)", "50,10").warnings.join(" "), "corrections is not added");
}

#[test]
fn a_negative_loss_and_any_pair_of_ports_follow_the_other_curves() {
    let reading = table("CM loss (dB),DM loss (dB)", "-30,45");
    assert_eq!(first_values(&reading), [45.0, 30.0]);
    says(&reading.warnings[0], "“CM loss (dB)” is negative");
    assert_eq!(first_values(&table("S41 (dB),S21 (dB)", "-30,-45")), [45.0, 30.0]);
}

#[test]
fn an_unrelated_column_is_named_and_refuses_nothing() {
    for (heading, cells) in [
        ("Vdc (V)", ["0.3", "0.3"]),
        ("Monitor (V)", ["-0.3", "0.3"]),
        ("SWR", ["1.5", "inf"]),
        ("Operator", ["AB", "CD"]),
        ("Serial", ["17", "17b"]),
    ] {
        let reading =
            read_text("a.csv", &format!("f (MHz),{heading},|Z| (ohm)\n1,{},50\n2,{},60\n", cells[0], cells[1]));
        assert_eq!((first_values(&reading), reading.questions.len()), (vec![50.0], 0), "{heading}");
        says(&reading.warnings.join(" "), &format!("Not read as a curve: “{heading}”"));
    }
    assert_eq!(first_values(&table("LISN voltage (dBuV),Current (dBuA)", "60,26")), [60.0]);
    assert!(read("a.csv", flat("Reading (dBuV),Level (dBuA)", "60,26").as_bytes(), Hints::default()).is_err());
}

#[test]
fn a_report_keeps_its_detectors_and_its_limits_are_no_scans() {
    let in_columns = "Frequency;QuasiPeak;Average;Limit;Margin;Bandwidth;Line\n(MHz);(dBµV);(dBµV);(dBµV);(dB);(kHz);\n\
                      1.0;---;41.5;46.0;4.5;9.0;N\n1.0;52.5;---;56.0;3.5;9.0;N\n\
                      2.0;---;40.0;46.0;6.0;9.0;N\n2.0;50.0;---;56.0;6.0;9.0;N\n";
    let in_rows = "No.;Frequency (MHz);Level (dBuV);Limit (dBuV);Over limit (dB);RBW (kHz);Detector\n\
                   1;1.0;52.5;56.0;-3.5;9.0;QP\n2;1.0;41.5;46.0;-4.5;9.0;AVG\n\
                   * 3;2.0;50.0;56.0;-6.0;9.0;QP\n4;2.0;40.0;46.0;-6.0;9.0;AVG\n";
    let detectors = [Some(Detector::QuasiPeak), Some(Detector::Average)];
    for text in [in_columns, in_rows] {
        let reading = read_text("a.txt", text);
        assert_eq!(first_values(&reading), [52.5, 41.5]);
        assert!(reading.traces.iter().map(|trace| trace.detector).eq(detectors));
        assert!(reading.traces.iter().all(|trace| trace.values.len() == 2 && trace.bandwidth_hz == Some(9e3)));
        assert!(reading.limit_lines.iter().map(|line| line.detector).eq(detectors));
        assert!(reading.limit_lines.iter().map(|line| line.segments[0].to.0).eq([56.0, 46.0]));
        assert_eq!(reading.warnings.len(), 1, "{:?}", reading.warnings);
    }
}

#[test]
fn rows_that_are_labelled_with_their_mode_make_a_curve_each() {
    let mixed = read_text("a.csv", "Mode,f (MHz),Loss (dB)\nCM,1,30\nDM,1,45\nCM,2,35\nDM,2,50\n");
    assert_eq!((first_values(&mixed), &mixed.traces[1].name[..]), (vec![30.0, 45.0], "Loss (dB), DM"));
    let stacked = "f (MHz),Loss (dB),Mode\n1,30,CM\n2,35,CM\n1,45,DM\n2,50,DM\n";
    assert_eq!(selected(stacked, json!({ "trace": "sweep 2 Loss (dB)" }), TraceKind::Loss), 45.0);
}

#[test]
fn text_may_lead_rows_of_any_shape() {
    let header = "Line,f (MHz),QP (dBuV),AV (dBuV),No.\n,MHz,dBuV,dBuV,\n";
    let reading = read_text("a.csv", &format!("{header}L,1,50,---,1\nL,1,---,40,2 *\nN,2,51,41,3\nTotal,4,101,81,6\n"));
    assert!(reading.traces.iter().map(|trace| &trace.values[..]).eq([[50.0, 51.0], [40.0, 41.0]]));
    says(&reading.warnings.join(" "), "Line 6 does not start with a number");
    let damaged = read("a.csv", format!("{header}L,n/a,50,40,1\nL,2,51,41,2\n").as_bytes(), Hints::default());
    says(&damaged.unwrap_err().to_string(), "line 3: expected a number in column 2");
}

#[test]
fn the_guess_takes_small_reactances_for_reactances() {
    for (headings, cells) in
        [("R,X", "30,40"), ("X (ohm),R (ohm)", "40,30"), ("Re,Im", "30,40"), ("S11 real,S11 imag", "30,40")]
    {
        let answers = guess_columns(&table(headings, cells), TraceKind::Impedance, None);
        near(selected(&flat(headings, cells), answers, TraceKind::Impedance), 50.0, 1e-9);
    }
}

/// Each sheet is a name and comma-separated rows. The parts' names are in unusual letter case.
fn workbook(sheets: &[(&str, &str)]) -> Vec<u8> {
    let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
    let mut add = |name: &str, xml: String| {
        zip.start_file(name, zip::write::SimpleFileOptions::default()).unwrap();
        zip.write_all(xml.as_bytes()).unwrap();
    };
    let (mut listed, mut links) = (String::new(), String::new());
    for (index, (name, text)) in sheets.iter().enumerate() {
        listed += &format!("<sheet name='{name}' id='s{index}'/>");
        links += &format!("<Relationship Id='s{index}' Target='sheet{index}.xml'/>");
        let row = |line: &str| format!("<row><c><v>{}</v></c></row>", line.replace(',', "</v></c><c><v>"));
        add(&format!("xl/Sheet{index}.xml"), format!("<w>{}</w>", text.lines().map(row).collect::<String>()));
    }
    add("xl/Workbook.xml", format!("<w>{listed}</w>"));
    add("xl/_rels/workbook.xml.rels", format!("<r>{links}</r>"));
    zip.finish().unwrap().into_inner()
}

#[test]
fn an_unrelated_sheet_is_named_and_refuses_nothing() {
    let data = ("Data", "f (MHz),Loss (dB),,\n１,４０,,see photo\n1.5,44,,3\n2,47");
    for other in
        ["Item,Count,Cost\n1,2,0.5\n2,1,open\n3,4,0.1", "Item,Count\n1,2\n2,1", "Time (s),V\n0,1\n1,2", "Ask Kim"]
    {
        let reading = read("a.xlsx", &workbook(&[("Other", other), data]), Hints::default()).unwrap();
        assert_eq!((first_values(&reading), reading.questions.len()), (vec![40.0], 0), "{other}");
        says(&reading.warnings[0], "the sheet “Other”");
        says(&reading.warnings[0], "column 4");
    }
    let broken = workbook(&[data, ("CM", "f (MHz),Loss (dB)\n1,40\n2,4x\n3,50")]);
    says(&read("a.xlsx", &broken, Hints::default()).unwrap_err().to_string(), "sheet CM, line 3");
}
