//! The saved document: what it keeps, and how it is refused.

use crate::support::*;
use base64::Engine;
use filterfit::examples::EXAMPLES;
use filterfit::interface::analyse;
use filterfit::project::{NEWEST_FORMAT, Project, StoredFile, from_fragment, read_filter, to_fragment, validate};
use filterfit::spec::Warning;
use filterfit::wording::assumptions::all_assumptions;
use serde_json::{Value, json};

/// These files are never edited: each is what a release saved.
#[test]
fn a_project_of_every_format_opens_whole() {
    let saved: Vec<_> = (1..=NEWEST_FORMAT).map(|format| data(&format!("format-{format}.json"))).collect();
    for path in saved {
        let text = std::fs::read_to_string(path).unwrap();
        let mut project = Project::parse(&text).unwrap();
        validate(&project).unwrap();
        assert_eq!(
            serde_json::from_str::<Value>(&project.to_json()).unwrap(),
            serde_json::from_str::<Value>(&text).unwrap()
        );
        // Its first filter is a matched 40 dB pad, behind 60 dBµV and 10 dB of attenuator in each mode.
        project.selected = 0;
        near(margin_db(&evaluate(&project, &[])), 46.0 - (30.0 + db(2.0)), 1e-6);
        for index in 0..project.filters.len() {
            let warnings = &read_filter(&project, index).unwrap().provenance.remarks.warnings;
            assert!(!warnings.iter().any(|warning| matches!(warning, Warning::UnknownKey { .. })), "{warnings:?}");
        }
    }
}

#[test]
fn the_first_example_is_one_where_the_datasheet_misleads() {
    let findings = &analysed(&EXAMPLES[0].project().unwrap(), &[]).findings;
    assert!(findings.margin_by_50_ohm.unwrap().db > 3.0 && findings.margins.unwrap().best_db < -3.0);
    says(&all_assumptions(findings)[0], "Assumed, not measured: Converter, inductor");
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
        assert_eq!(problems.0[0].place.pointer(), path);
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
    let analysis =
        analysed(&project(json!({ "converter": boost(), "filters": [{ "dm": sheet, "cm": sheet }] }), &files), &[]);
    says(&warnings(&analysis), "“input_impedence” is not known");
    says(&words(&analysis), "150 kHz–30 MHz is not covered: ghz.csv");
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
    let bomb = base64::engine::general_purpose::URL_SAFE_NO_PAD.encode(deflated(&vec![b' '; 17 << 20]));
    says(&from_fragment(&bomb).err().unwrap().to_string(), "limit of 16 MB");
}

fn saved_format(project: &Project) -> Value {
    serde_json::from_str::<Value>(&project.to_json()).unwrap()["format"].clone()
}

#[test]
fn a_project_is_saved_in_the_oldest_format_that_holds_it() {
    let document = json!({ "format": 2, "converter": boost(), "filters": [{ "circuit": [{ "x": "1uF" }] }] });
    let project = Project::from_value(document).unwrap();
    assert_eq!(saved_format(&project), 1);
    for path in ["/setup/wiring", "/filters/0/stray_h", "/filters/0/circuit/0/star"] {
        let mut newer = project.clone();
        newer.set(path, 1.into());
        assert_eq!(saved_format(&newer), 2, "{path}");
    }
}

#[test]
fn a_key_of_format_2_keeps_having_no_effect_in_format_1() {
    let filter = json!({ "circuit": [{ "x": "1ohm" }], "stray_h": 1e-6 });
    let project = project(json!({ "converter": boost(), "filters": [filter] }), &[]);
    let analysis = analysed(&project, &[1e6]);
    near(analysis.evaluation.curves().dm.loss_50[0], db(26.0), 1e-9);
    says(&warnings(&analysis), "“stray_h (needs format 2)” is not known, and has no effect");
    assert_eq!(saved_format(&project), 1);
    assert_eq!(Project::parse(&project.to_json()).unwrap().to_json(), project.to_json());
    assert_eq!(project.get("/filters/0/stray_h (needs format 2)"), 1e-6);
}

#[test]
fn a_key_of_format_2_is_never_skipped() {
    let project = Project::from_value(json!({ "format": 2, "setup": { "wiring": "two-phase" } })).unwrap();
    says(&validate(&project).unwrap_err().to_string(), "Test set-up, wiring: expected");
}

#[test]
fn the_table_has_a_row_for_every_number_with_its_place_range_and_mark() {
    let circuit = json!([{ "y": "10nF±20% + 5nH", "assumed": ["y"] }, { "x": "1uF" }]);
    let project = project(json!({ "filters": [{ "circuit": circuit, "rated_current_a": "3 A" }] }), &[]);
    let filter = read_filter(&project, 0).unwrap();
    let rows: Vec<_> = (filter.parameters.rows().iter())
        .map(|row| (row.place.pointer(), row.range.nominal, row.range.varies(), row.is_assumed))
        .collect();
    let y = [("/filters/0/circuit/0/y", 10e-9, true, true), ("/filters/0/circuit/0/y", 5e-9, false, true)];
    let rest = [("/filters/0/circuit/1/x", 1e-6, false, false), ("/filters/0/rated_current_a", 3.0, false, false)];
    assert_eq!(rows, [y, y, rest].concat());
    near(filter.parameters.rows()[0].range.high, 12e-9, 1e-20);
}

#[test]
fn every_scalar_key_is_in_the_manual() {
    let manual = include_str!("../../docs/project-format.md");
    for (_, keys) in filterfit::spec::keys::KEY_GROUPS {
        for key in *keys {
            assert!(manual.contains(key.name), "docs/project-format.md lacks {}", key.name);
        }
    }
}
