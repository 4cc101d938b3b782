//! Each file in tests/data/faults has one fault, and is refused with the message given here.

use crate::support::*;
use filterfit::import::{Hints, MAX_FILE_BYTES, read};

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
    says(&refusal("big.csv", &vec![b'1'; MAX_FILE_BYTES + 1]), "the limit is 64 MB");
    says(&refusal("wide.csv", "1,".repeat(500).as_bytes()), "limit of 128");
    says(&refusal("long.csv", "1,2\n".repeat(2_000_001).as_bytes()), "the limit is 2000000");
    says(&refusal("a.pdf", b"%PDF-1.7"), "take a screenshot");
}

#[test]
fn a_workbook_that_unpacks_past_the_limit_is_refused() {
    let mut zip = zip::ZipWriter::new(std::io::Cursor::new(Vec::new()));
    let options = zip::write::SimpleFileOptions::default().compression_level(Some(1));
    zip.start_file("xl/workbook.xml", options).unwrap();
    std::io::Write::write_all(&mut zip, &vec![b' '; MAX_FILE_BYTES + 1]).unwrap();
    let zip = zip.finish().unwrap().into_inner();
    says(&refusal("bomb.xlsx", &zip), "unpacks to more than the limit of 64 MB");
}
