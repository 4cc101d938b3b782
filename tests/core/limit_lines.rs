//! Every standard's lines against the published figures, and what each brings with it.

use crate::support::*;
use filterfit::analysis::Outcome;
use filterfit::editing::setup::choose_limit;
use filterfit::emc::Detector::{self, Average, Peak, QuasiPeak};
use filterfit::emc::{NamedLisn, Product, STANDARDS, Standard};
use filterfit::project::Project;
use serde_json::json;
use std::f64::consts::{PI, SQRT_2, TAU};

fn standard(key: &str) -> &'static Standard {
    Standard::find(key).unwrap()
}

fn level(key: &str, detector: Detector, hz: f64) -> Option<f64> {
    standard(key).limit(detector).at(hz).map(|level| level.0)
}

/// `ends` holds the level at the start and at the end of each range between two of `mhz`.
#[track_caller]
fn follows(keys: &[&str], detector: Detector, mhz: &[f64], ends: &[(f64, f64)]) {
    assert_eq!(mhz.len(), ends.len() + 1);
    for key in keys {
        assert_eq!(standard(key).limit(detector).detector, detector, "{key}");
        let at = |mhz: f64| level(key, detector, mhz * 1e6);
        for (range, &(from, to)) in mhz.windows(2).zip(ends) {
            near(at(range[0] * 1.00001).unwrap(), from, 0.01);
            near(at((range[0] * range[1]).sqrt()).unwrap(), (from + to) / 2.0, 0.01);
            near(at(range[1] / 1.00001).unwrap(), to, 0.01);
        }
        assert_eq!((at(mhz[0] * 0.99), at(mhz[ends.len()] * 1.01)), (None, None), "{key}");
    }
}

const USUAL_MHZ: &[f64] = &[0.15, 0.5, 5.0, 30.0];

#[test]
fn the_lines_from_150_khz_have_the_published_figures() {
    let class_b = ["cispr11-b", "cispr32-b", "fcc15-b", "iec61800-3-c1", "un-r10-ac"];
    for keys in [&class_b[..], &["cispr14-1"]] {
        follows(keys, QuasiPeak, USUAL_MHZ, &[(66.0, 56.0), (56.0, 56.0), (60.0, 60.0)]);
    }
    for keys in [&class_b[..], &["cispr15", "fcc18-induction"]] {
        follows(keys, Average, USUAL_MHZ, &[(56.0, 46.0), (46.0, 46.0), (50.0, 50.0)]);
    }
    follows(&["cispr14-1"], Average, USUAL_MHZ, &[(59.0, 46.0), (46.0, 46.0), (50.0, 50.0)]);

    let class_a = ["cispr11-a", "cispr32-a", "fcc15-a", "iec61800-3-c2"];
    follows(&class_a, QuasiPeak, &[0.15, 0.5, 30.0], &[(79.0, 79.0), (73.0, 73.0)]);
    follows(&class_a, Average, &[0.15, 0.5, 30.0], &[(66.0, 66.0), (60.0, 60.0)]);

    let large = ["cispr11-a-20-75kva", "iec61800-3-c3"];
    follows(&large, QuasiPeak, USUAL_MHZ, &[(100.0, 100.0), (86.0, 86.0), (90.0, 73.0)]);
    follows(&large, Average, USUAL_MHZ, &[(90.0, 90.0), (76.0, 76.0), (80.0, 60.0)]);

    let largest = ["cispr11-a-over-75kva", "iec61800-3-c3-over-100a"];
    follows(&largest, QuasiPeak, USUAL_MHZ, &[(130.0, 130.0), (125.0, 125.0), (115.0, 115.0)]);
    follows(&largest, Average, USUAL_MHZ, &[(120.0, 120.0), (115.0, 115.0), (105.0, 105.0)]);
}

#[test]
fn the_lines_below_150_khz_have_the_published_figures() {
    let ends = [(110.0, 110.0), (90.0, 80.0), (66.0, 56.0), (56.0, 56.0), (60.0, 60.0)];
    follows(&["cispr15", "fcc18-induction"], QuasiPeak, &[0.009, 0.05, 0.15, 0.5, 5.0, 30.0], &ends);
    follows(&["iacs-e10-bridge"], QuasiPeak, &[0.01, 0.15, 0.35, 30.0], &[(96.0, 50.0), (60.0, 50.0), (50.0, 50.0)]);
    follows(&["iacs-e10-power"], QuasiPeak, &[0.01, 0.15, 0.5, 30.0], &[(120.0, 69.0), (79.0, 79.0), (73.0, 73.0)]);
    assert_eq!(level("iacs-e10-power", QuasiPeak, 150e3), Some(69.0));
    for (key, more) in [("", 0.0), ("-115v", 6.0), ("-220v", 9.0), ("-270v", 10.0), ("-440v", 12.0)] {
        let ends = [(94.0 + more, 60.0 + more), (60.0 + more, 60.0 + more)];
        follows(&[&format!("ce102{key}")], Peak, &[0.01, 0.5, 10.0], &ends);
    }
}

#[test]
fn each_class_of_cispr_25_has_the_published_figures() {
    for (mhz, class_5, step_db) in [
        (0.2, [Some(70.0), Some(57.0), Some(50.0)], 10.0),
        (1.0, [Some(54.0), Some(41.0), Some(34.0)], 8.0),
        (6.0, [Some(53.0), Some(40.0), Some(33.0)], 6.0),
        (27.0, [Some(44.0), Some(31.0), Some(24.0)], 6.0),
        (35.0, [Some(44.0), Some(31.0), Some(24.0)], 6.0),
        (60.0, [Some(34.0), None, Some(24.0)], 6.0),
        (70.0, [Some(34.0), Some(25.0), Some(18.0)], 6.0),
        (100.0, [Some(38.0), Some(25.0), Some(18.0)], 6.0),
    ] {
        for class in 1..=5 {
            let levels = [Peak, QuasiPeak, Average].map(|line| level(&format!("cispr25-{class}"), line, mhz * 1e6));
            assert_eq!(levels, class_5.map(|dbuv| Some(dbuv? + step_db * f64::from(5 - class))), "{mhz} MHz");
        }
    }
}

#[test]
fn fcc_18_has_no_limit_within_an_ism_band() {
    for (centre_hz, half_hz) in [(6.78e6, 15e3), (13.56e6, 7e3), (27.12e6, 163e3)] {
        for (detector, dbuv) in [(QuasiPeak, 60.0), (Average, 50.0)] {
            for side in [-1.0, 1.0] {
                assert_eq!(level("fcc18-induction", detector, centre_hz + side * (half_hz - 1.0)), None);
                assert_eq!(level("fcc18-induction", detector, centre_hz + side * (half_hz + 1.0)), Some(dbuv));
            }
        }
    }
}

#[test]
fn a_peak_within_an_ism_band_fails_cispr_15_but_not_fcc_18() {
    let flat_scan = stepped(FINE_STEP_HZ, "Average (dBuV)", "20");
    let scan = flat_scan.replace("\n27118500,20\n", "\n27118500,100\n");
    assert_ne!(scan, flat_scan);
    let worst = |key: &str| worst_db(&analysed_with(behind_pad(&scan), &[("/setup/limit", key.into())]).evaluation);
    near(worst("cispr15"), 50.0 - (100.0 - 40.0 + db(2.0)), 0.1);
    near(worst("fcc18-induction"), 46.0 - (20.0 - 40.0 + db(2.0)), 0.1);
}

/// A square wave of current into 10 µF, with no filter and next to no CM noise.
fn square_wave(switching_hz: f64, amperes: f64) -> Project {
    let converter = json!({ "switching": {
        "voltage_v": 0.01, "switching_hz": switching_hz, "duty": 0.5, "edge_s": 1e-9, "current_a": amperes,
        "capacitor": "10uF + 0.001mohm", "heatsink": "0.001pF", "earth": "1uF + 1mohm",
    } });
    project(json!({ "converter": converter, "filters": [{ "circuit": [] }] }), &[])
}

#[test]
fn a_ship_is_judged_from_10_khz_by_its_one_line() {
    let mut project = square_wave(20e3, 1.0);
    choose_limit(&mut project, "iacs-e10-power".into());
    assert_eq!(project.get("/setup/lisn"), "50uH+5ohm");
    assert_eq!(project.get("/setup/detector"), "quasi-peak");
    let analysis = analysed_with(project, &[("/setup/lisn", "50ohm".into())]);
    // The line falls faster than the harmonics do, so the last one before its step up decides.
    let volts = SQRT_2 / (7.0 * PI) / (TAU * 140e3 * 10e-6) / 2.0;
    let limit_dbuv = 120.0 - 51.0 * 14f64.ln() / 15f64.ln();
    let margin = analysis.evaluation.deciding().unwrap();
    near(margin.db, limit_dbuv - db(volts * 1e6), 0.02);
    assert_eq!((margin.hz, analysis.findings.outcome), (140e3, Outcome::Fails));

    let ship = standard("iacs-e10-bridge");
    assert_eq!(ship.limit(Average).detector, QuasiPeak);
    assert!(ship.partners_of(QuasiPeak).is_empty() && !ship.accepts(NamedLisn::FiftyMicrohenry));
    assert_eq!([ship.bandwidth_hz(100e3), ship.bandwidth_hz(1e6)], [200.0, 9e3]);
}

#[test]
fn an_induction_hob_has_the_household_plug_rule_and_a_drive_the_general_one() {
    for (key, volts) in [("fcc18-induction", 34.0), ("iec61800-3-c1", 60.0), ("un-r10-ac", 60.0)] {
        assert_eq!((standard(key).plug.volts, standard(key).plug.seconds), (volts, 1.0), "{key}");
    }
}

#[test]
fn only_a_new_limit_makes_a_project_format_2() {
    for Standard { key, .. } in &STANDARDS {
        let was_released = ["cispr", "fcc15", "ce102"].iter().any(|start| key.starts_with(start));
        let project = project(json!({ "setup": { "limit": key } }), &[]);
        assert_eq!(project.format(), if was_released { 1 } else { 2 }, "{key}");
    }
}

#[test]
fn every_line_says_where_it_is_from_and_what_is_from_memory() {
    for standard in &STANDARDS {
        let source = standard.limit(Average).source;
        assert!(["Read in the text", "rom "].iter().any(|words| source.contains(words)), "{source}");
        let is_remembered = standard.key.starts_with("iec61800-3-c3") || standard.product == Product::Ship;
        assert_eq!(source.contains("from memory"), is_remembered, "{}", standard.key);
    }
}

#[test]
fn a_product_finds_its_line_under_one_heading() {
    let headings: Vec<_> = STANDARDS.chunk_by(|a, b| a.product == b.product).map(|lines| lines[0].product).collect();
    assert!(headings.iter().enumerate().all(|(index, product)| !headings[..index].contains(product)));
    for (words, key) in [
        (&["motor drive", "factory", "up to 100 a"][..], "iec61800-3-c3"),
        (&["ev on-board charger"], "un-r10-ac"),
        (&["induction hob"], "fcc18-induction"),
        (&["ship", "bridge"], "iacs-e10-bridge"),
        (&["led lamp"], "cispr15"),
        (&["it, audio", ": at home"], "cispr32-b"),
    ] {
        let listed = |standard: &Standard| format!("{} {}", standard.product.label(), standard.label()).to_lowercase();
        let found = STANDARDS.iter().find(|standard| words.iter().all(|word| listed(standard).contains(word)));
        assert_eq!(found.map(|standard| standard.key), Some(key));
    }
}
