//! The saved document: what it keeps, and how it is refused.

use crate::support::*;
use base64::Engine;
use filterfit::analysis::analyse;
use filterfit::examples::EXAMPLES;
use filterfit::project::{FORMAT, Project, StoredFile, from_fragment, to_fragment};
use serde_json::{Value, json};

/// These files are never edited: each is what a release saved.
#[test]
fn a_project_of_every_format_opens_whole() {
    for format in 1..=FORMAT {
        let text = std::fs::read_to_string(data(&format!("format-{format}.json"))).unwrap();
        let mut project = Project::parse(&text).unwrap().validated().unwrap();
        assert_eq!(
            serde_json::from_str::<Value>(&project.to_json()).unwrap(),
            serde_json::from_str::<Value>(&text).unwrap()
        );
        // Its first filter is a matched 40 dB pad, behind 60 dBµV and 10 dB of attenuator in each mode.
        project.selected = 0;
        near(evaluate(&project, &[]).margin.db, 46.0 - (30.0 + db(2.0)), 1e-6);
        for index in 0..project.filters.len() {
            let provenance = project.candidate(index, &[]).unwrap().provenance;
            assert!(!provenance.warnings.join(" ").contains("not known"), "{:?}", provenance.warnings);
        }
    }
}

#[test]
fn the_first_example_is_one_where_the_datasheet_misleads() {
    let evaluation = evaluate(&EXAMPLES[0].project().unwrap(), &[]);
    assert!(evaluation.promised.db > 3.0 && evaluation.margin_high_db < -3.0);
    says(&evaluation.assumptions()[0], "Assumed, not measured: Converter, inductor");
}

#[test]
fn a_bad_value_is_refused_at_its_place() {
    for (path, value, message) in [
        (
            "/converter/boost_pfc/switching_hz",
            json!(0),
            "Converter, switching frequency: expected a value from 1 Hz to 1 GHz, found 0 Hz",
        ),
        ("/converter/boost_pfc/switching_hz", json!(20), "1500000 harmonics up to 30 MHz; the limit is 200000"),
        ("/converter/boost_pfc/mains_peak_v", json!(-325), "found -325 V"),
        ("/converter/boost_pfc/mains_peak_v", json!("NaN"), "expected a number, found “NaN”"),
        ("/converter/boost_pfc/output_v", json!(1e300), "to 100 kV"),
        ("/converter/boost_pfc/output_v", json!(300), "output (300 V) cannot be below the mains peak (325 V)"),
        ("/converter/boost_pfc/output_v", json!("400 Hz"), "expected a value in V"),
        ("/converter/boost_pfc/inductor", json!({ "file": "gone.s1p" }), "the file “gone.s1p” is missing"),
        ("/converter/boost_pfc/inductor", json!({ "file": "one.s1p" }), "one.s1p has a single point"),
        (
            "/converter/boost_pfc/inductor",
            json!({ "file": "loss.csv" }),
            "expected an impedance, but loss.csv holds a loss curve",
        ),
        ("/setup/limit", json!("cispr99"), "found “cispr99”"),
        ("/filters/0/circuit/0", json!({ "x": "1uF", "y": "1nF" }), "Filter 1, stage 1: expected exactly one of"),
        ("/filters/0/circuit/0/x", json!("1uF +"), "Filter 1, stage 1, X capacitor: expected a number"),
    ] {
        let files = [("one.s1p", "# MHz\n1 0.5 0"), ("loss.csv", &flat("Loss (dB)", "40"))];
        let mut project =
            project(json!({ "converter": boost(), "filters": [{ "circuit": [{ "x": "1uF" }] }] }), &files);
        project.set(path, value);
        let problems = analyse(&project, None).unwrap_err();
        says(&problems.to_string(), message);
        assert_eq!(problems.0[0].path, path);
    }
}

#[test]
fn a_bad_document_is_refused_whole() {
    for (text, message) in [
        ("{\"format\": 1,\n oops", "line 2"),
        ("[]", "a JSON object"),
        ("{\"name\": \"some-package\"}", "not a FilterFit project"),
        ("{\"format\": 99}", "format 99, from a newer FilterFit"),
        ("{\"format\": 1, \"files\": {\"a\": {\"base64\": \"!\"}}}", "“a” has neither"),
        (&"[".repeat(100_000), "recursion limit"),
    ] {
        says(&Project::parse(text).err().unwrap().to_string(), message);
    }
}

#[test]
fn a_misspelt_key_draws_a_warning_and_ranges_that_do_not_meet_are_not_covered() {
    let sheet = json!({ "datasheet": { "loss_50": { "file": "ghz.csv" }, "input_impedence": "1uF" } });
    let files = [("ghz.csv", "Frequency (GHz),Loss (dB)\n1,40\n2,40\n")];
    let evaluation =
        evaluate(&project(json!({ "converter": boost(), "filters": [{ "dm": sheet, "cm": sheet }] }), &files), &[]);
    says(&evaluation.warnings().join(" "), "“input_impedence” is not known");
    says(&evaluation.verdict().details[0], "150 kHz–30 MHz is not covered: ghz.csv");
}

#[test]
fn files_are_kept_byte_for_byte_and_never_replace_each_other() {
    let mut project = project(json!({}), &[("a.csv", "first")]);
    assert_eq!(project.add_file(&StoredFile::new("a.csv", vec![0xB5, 0, 13])), "a (2).csv");
    let reopened = Project::parse(&project.to_pretty_json()).unwrap();
    assert_eq!(
        (&reopened.files["a.csv"].bytes[..], &reopened.files["a (2).csv"].bytes[..]),
        (&b"first"[..], &[0xB5, 0, 13][..])
    );
}

#[test]
fn a_link_carries_a_project_within_limits() {
    let mut project = EXAMPLES[0].project().unwrap();
    let fragment = to_fragment(&project).unwrap();
    assert_eq!(from_fragment(&fragment).unwrap().to_json(), project.to_json());
    says(&from_fragment(&fragment[..200]).err().unwrap().to_string(), "cut short");
    let mut random = fastrand::Rng::with_seed(1);
    project.add_file(&StoredFile::new("noise", (0..40_000).map(|_| random.u8(..)).collect()));
    says(&to_fragment(&project).unwrap_err(), "too large for a link");
    let bomb = base64::engine::general_purpose::URL_SAFE_NO_PAD
        .encode(miniz_oxide::deflate::compress_to_vec(&vec![b' '; 17 << 20], 1));
    says(&from_fragment(&bomb).err().unwrap().to_string(), "limit of 16 MB");
}
