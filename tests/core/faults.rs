//! Each file in tests/data/faults has one fault, and is refused with the message given here.

use crate::support::*;
use filterfit::import::{Hints, MAX_FILE_BYTES, MAX_TABLE_BYTES, check_size, read};

const FAULTS: [(&str, &str); 24] = [
    ("binary.csv", "line 1: expected text, found binary data"),
    ("bracketed_negatives.csv", "line 3: expected a number in column 3, found “(10.5)”"),
    ("commas_for_everything.csv", "line 2: expected 2 cells as in the header, found 4"),
    ("cut_short.csv", "line 4: expected 3 cells, found 2"),
    ("damaged.xlsx", "expected an .xlsx workbook, found a damaged one"),
    ("empty.csv", "line 1: expected data, found an empty file"),
    ("field_strength.csv", "line 2: expected a conducted voltage"),
    ("first_frequency_is_text.csv", "line 2: expected a number in column 1, found “approx 1”"),
    ("header_only.csv", "line 1: expected rows of numbers"),
    ("huge_count.ts", "line 4: expected the 999999999 frequencies stated here, found 1"),
    ("missing_pair.s2p", "line 3: expected 9 values (a frequency and 4 pairs), found 7"),
    ("mixed_mode_order.ts", "line 4: expected each port once"),
    ("nan.csv", "line 3: expected a number in column 2, found “NaN”"),
    ("nan.s1p", "line 3: expected a finite number, found “nan”"),
    ("negative_frequency.csv", "line 2: expected a frequency from 0 to 1e15 Hz, found “-1000000”"),
    ("negative_magnitude.csv", "line 3: expected a magnitude of zero or more, found “-5”"),
    ("no_data.s2p", "line 1: expected network data, found the end of the file"),
    ("no_option_line.s1p", "line 1: expected the option line"),
    ("not_renormalised.s1p", "line 1: expected data referred to fixed resistances"),
    ("stray_line.csv", "line 4: expected a row of numbers, found “overload”"),
    ("too_many_ports.ts", "line 3: expected from 1 port to the limit of 32, found 100000"),
    ("unknown_keyword.ts", "line 3: expected a Touchstone 2.1 keyword, found “[Colour] red”"),
    ("unknown_option.s1p", "line 1: expected an option"),
    ("zero_reference.s1p", "line 1: expected a reference resistance above zero, found “0”"),
];

fn refusal(name: &str, bytes: &[u8]) -> String {
    read(name, bytes, Hints::default()).expect_err(name).to_string()
}

#[test]
fn a_broken_file_is_refused_by_name_line_and_cause() {
    assert_eq!(std::fs::read_dir(data("faults")).unwrap().count(), FAULTS.len());
    for (name, message) in FAULTS {
        let refusal = refusal(name, &std::fs::read(data("faults").join(name)).unwrap());
        assert!(refusal.starts_with(name), "{refusal}");
        says(&refusal, message);
    }
}

#[test]
fn limits_are_named() {
    says(&refusal("big.csv", &vec![b'1'; MAX_TABLE_BYTES + 1]), "the limit is 64 MB");
    says(&check_size("huge.csv", MAX_FILE_BYTES + 1).unwrap_err().to_string(), "the limit is 256 MB");
    says(&refusal("wide.csv", "1,".repeat(500).as_bytes()), "limit of 128");
    says(&refusal("long.csv", "1,2\n".repeat(2_000_001).as_bytes()), "the limit is 2000000");
    says(&refusal("a.pdf", b"%PDF-1.7"), "drop it on the calculator");
}

#[test]
fn a_workbook_that_unpacks_past_the_limit_is_refused() {
    let mut zip = zip::ZipWriter::new(std::io::Cursor::new(Vec::new()));
    let options = zip::write::SimpleFileOptions::default().compression_level(Some(1));
    zip.start_file("xl/workbook.xml", options).unwrap();
    std::io::Write::write_all(&mut zip, &vec![b' '; MAX_TABLE_BYTES + 1]).unwrap();
    let zip = zip.finish().unwrap().into_inner();
    says(&refusal("bomb.xlsx", &zip), "unpacks to more than the limit of 64 MB");
}

#[test]
fn time_is_never_taken_for_frequency() {
    let samples = "0,0.1\n1,5.2\n2,5.1\n3,0.2\n";
    for (name, text) in [
        ("a.csv", format!("Time (s),Channel 2 (V)\n{samples}")),
        ("a.csv", format!("# Frequency: 100 kHz\nTime (s),Channel 2 (V)\n{samples}")),
        ("a.csv", format!("x-axis,1\nsecond,Volt\n{samples}")),
        ("a.csv", format!("Time,Channel B\n(us),(mV)\n\n{samples}")),
        ("a.csv", format!("X,CH2,Start,Increment,\nSequence,Volt,-2e-6,1e-9\n{samples}")),
        ("a.csv", "Sample,Time(S),CH2(V)\n0,1,5\n1,2,6\n2,3,5\n".into()),
        ("a.csv", "Record Length,3,,0.1,5\nSample Interval,0.1,,0.2,6\n,,,0.3,5\n".into()),
        ("a.txt", format!("time V(sw)\n{}", samples.replace(',', " "))),
        ("a.txt", "0 1.5\n1e-6 2.5\n2e-6 1.5\n".into()),
    ] {
        let reading = read_text(name, &text);
        assert!(reading.traces.is_empty() && reading.waveforms.len() == 1, "{text}");
    }
    for (name, text) in [
        ("a.dat", format!("Center Freq;1e6;Hz\nx-Unit;s;\ny-Unit;dBm;\n{}", samples.replace(',', ";"))),
        ("a.s1p", "# s S RI R 50\n0.1 0.5 0\n0.2 0.5 0\n".into()),
        ("a.txt", "# ms S MA R 50\n0.1 0.5 0\n0.2 0.5 0\n".into()),
        (
            "a.cti",
            "CITIFILE A.01.00\nVAR TIME MAG 1\nDATA S RI\nVAR_LIST_BEGIN\n1\nVAR_LIST_END\nBEGIN\n1,0\nEND\n".into(),
        ),
    ] {
        says(&refusal(name, text.as_bytes()), "found a time sweep");
    }
    for text in
        ["Time,12:30:05\n1,5\n2,6\n", "Time (s),f (MHz),Loss (dB)\n1,1,5\n2,2,6\n", "Sweep Time,0.1\n1,5\n2,6\n"]
    {
        read_text("a.csv", text);
    }
}

#[test]
fn a_known_format_that_is_not_read_is_refused_by_its_name() {
    for (name, start, format) in [
        ("a.s2p", "! own\nVAR bias = 1\nBEGIN ACDATA\n# Hz S RI R 50\n% F n11x n11y\n1 0.5 0\n2 0.5 0\nEND\n", "MDIF"),
        ("a.dat", "<Qucs Dataset 0.0.19>\n<indep frequency 2>\n1e6\n2e6\n</indep>\n", "Qucs dataset; export"),
        ("a.asc", "Version 4\r\nSHEET 1 880 680\r\nWIRE 1 2 3 4\r\n", "schematic"),
        ("a.txt", "* choke\n.subckt choke 1 2\nL1 1 2 1m\n.ends\n", "SPICE model"),
        ("a.mat", "MATLAB 5.0 MAT-file", "MATLAB"),
        ("a.ods", "PK\x03\x04", "OpenDocument"),
    ] {
        says(&refusal(name, start.as_bytes()), format);
    }
}
