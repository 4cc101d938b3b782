//! CITI files. The network is a resistor between two ports: S21 = 2·Z0 / (R + 2·Z0).

use crate::support::*;
use filterfit::import::{Hints, Question, TraceKind, read};

const LIST: &str = "VAR_LIST_BEGIN\n1e6\n1.5e6\n2e6\nVAR_LIST_END\n";

/// Each array is its DATA line and the row that fills its block.
fn citi(frequencies: &str, arrays: &[(&str, &str)]) -> String {
    let declared: String = arrays.iter().map(|array| format!("DATA {}\n", array.0)).collect();
    let blocks: String =
        arrays.iter().map(|array| format!("BEGIN\n{}END\n", format!("{}\n", array.1).repeat(3))).collect();
    format!("CITIFILE A.01.00\nNAME DATA\nVAR FREQ MAG 3\n{declared}{frequencies}{blocks}")
}

/// 150 Ω between references of 75 Ω.
pub fn resistor_at_75_ohm() -> String {
    let terms = ["S[1,1] RI", "S[1,2] RI", "S[2,1] RI", "S[2,2] MAGANGLE"].map(|term| (term, "0.5, 0"));
    let others = [("PORTZ[1] RI", "75,0"), ("PORTZ[2] RI", "75,0"), ("Rn MAG", "3")];
    citi(LIST, &[&terms[..], &others].concat())
}

#[test]
fn a_whole_matrix_is_a_network_at_50_ohm() {
    let reading = read_text("a.cti", &resistor_at_75_ohm());
    assert_eq!((reading.ports(), reading.questions.len()), (2, 0));
    near(reading.traces[0].values[2], -db(100.0 / 250.0), 1e-9);
    near(reading.traces[1].values[0], 200.0, 1e-9);
    assert_eq!(reading.warnings, ["Not read as a curve: “Rn”."]);
}

#[test]
fn each_term_keeps_its_place_and_segments_are_spread() {
    let segments = "SEG_LIST_BEGIN\nSEG 1e6 1e6 1\nSEG 2e6 3e6 2\nSEG_LIST_END\n";
    let terms = [("S[2,1] DBANGLE", "-20,90"), ("S[2,2] RI", "0.2,0"), ("S[1,1] RI", "0.3,0"), ("S[1,2] RI", "0.4,0")];
    let scattering = read_text("a.txt", &citi(segments, &terms)).network.unwrap().scattering;
    assert_eq!(scattering.frequency_hz[..], [1e6, 2e6, 3e6]);
    near(scattering.values[2].im, 0.1, 1e-12);
    assert_eq!([0, 1, 3].map(|term| scattering.values[term].re), [0.3, 0.4, 0.2]);
}

#[test]
fn other_data_are_traces() {
    let one_term = read_text("a.cti", &citi(LIST, &[("S[4,1] RI", "0.006,0.008")]));
    assert_eq!((one_term.ports(), one_term.traces[0].quantity), (0, TraceKind::Loss));
    near(one_term.traces[0].values[0], 40.0, 1e-9);
    assert_eq!(read_text("a.cti", &citi(LIST, &[("Vout RI", "1,0")])).questions, [Question::Meaning]);

    let stepped = "CITIFILE A.01.00\nVAR bias MAG 2\nVAR freq MAG 2\nDATA S[2,1] DB\nVAR_LIST_BEGIN\n0\n5\nVAR_LIST_END\n\
                   VAR_LIST_BEGIN\n1e6\n2e6\nVAR_LIST_END\nBEGIN\n-40\n-46\n-30\n-36\nEND\n";
    let second = &read_text("a.cti", stepped).traces[1];
    assert_eq!((&second.name[..], &second.values[..]), ("bias=5 S[2,1]", &[30.0, 36.0][..]));
}

#[test]
fn a_broken_file_is_refused_by_line_and_cause() {
    let sound = citi(LIST, &[("S[1,1] RI", "0.5,0")]);
    for (text, message) in [
        (sound.replace("1.5e6\n", ""), "line 5: expected the 3 values of line 3, found 2"),
        (sound.replacen("0.5,0\n", "", 1), "line 10: expected 3 rows in this block, found 2"),
        (sound.replacen("0.5,0", "0.5", 1), "line 11: expected a value as line 4 declares it"),
        (sound.replace(LIST, ""), "line 3: expected a list or segments"),
        (sound.replace("MAG 3", "MAG 99999999999"), "line 3: expected a number of points within the limit"),
        (sound.replace("FREQ", "POWER"), "line 3: expected a sweep over FREQ"),
        (resistor_at_75_ohm().replacen("75,0", "75,9", 1), "renormalised to 50 Ω"),
    ] {
        says(&read("a.cti", text.as_bytes(), Hints::default()).unwrap_err().to_string(), message);
    }
}
