//! Scans of up to three lines: what is read, and the bounds that they give.

use super::on_three_phases;
use crate::support::{db, project, says};
use filterfit::analysis::Bench;
use filterfit::editing::setup::choose_wiring;
use filterfit::emc::{Cases, FilteredLevel, Transfer, Wiring};
use filterfit::intake::MEASURED;
use filterfit::network::{PerMode, PerWire};
use filterfit::project::{Project, validate};
use num_complex::Complex64 as Complex;
use serde_json::{Value, json};
use std::f64::consts::TAU;

const KEYS: [&str; 3] = ["line", "line_2", "line_3"];

fn document(measured: Value) -> Value {
    json!({ "format": 2, "converter": { "measured": measured }, "filters": [{ "circuit": [] }] })
}

/// A point every 10 kHz from 1 MHz. `lines` says which are scanned.
fn scanned(points: &[[Complex; 3]], lines: &[usize], has_phases: bool) -> Project {
    let csv = |line: usize| {
        let row = |(index, volts): (usize, &[Complex; 3])| {
            let phase = if has_phases { format!(",{}", volts[line].arg().to_degrees()) } else { String::new() };
            format!("{},{}{phase}\n", 1e6 + 1e4 * index as f64, db(volts[line].norm()) + 120.0)
        };
        let rows: String = points.iter().enumerate().map(row).collect();
        format!("Frequency (Hz),Level (dBuV){}\n{rows}", if has_phases { ",Phase (deg)" } else { "" })
    };
    let texts = [0, 1, 2].map(csv);
    let files: Vec<_> = ["a.csv", "b.csv", "c.csv"].into_iter().zip(texts.iter().map(String::as_str)).collect();
    let mut measured = json!({});
    for &line in lines {
        measured[KEYS[line]] = json!({ "file": files[line].0 });
    }
    on_three_phases(document(measured), &files)
}

fn phasor(random: &mut fastrand::Rng) -> Complex {
    Complex::from_polar(10f64.powf(-2.0 * random.f64()), TAU * random.f64())
}

fn bounds(bench: &Bench, point: usize, gains: PerMode<Complex>) -> Cases<f64> {
    let on_wires = PerWire { line: 1.0, neutral: 1.0 };
    let transfer = PerMode::new(|mode| {
        let gain = gains[mode].norm();
        let gain = Cases { estimate: gain, worst: gain, best: gain, by_50_ohm: gain };
        Transfer { gain, on_wires, band_on_wires: on_wires }
    });
    let volts = PerMode::new(|mode| Some(bench.emission.volts[0][mode].as_ref()?[point]));
    FilteredLevel::new(volts, bench.emission.split, &transfer).total
}

fn highest_behind(lines: [Complex; 3], gains: PerMode<Complex>) -> f64 {
    let mean = lines.iter().sum::<Complex>() / 3.0;
    lines.iter().map(|line| (gains.cm * mean + gains.dm * (line - mean)).norm()).fold(0.0, f64::max)
}

#[test]
fn no_three_phasors_leave_the_band_that_their_magnitudes_give() {
    let random = &mut fastrand::Rng::with_seed(16);
    let points: Vec<[Complex; 3]> = (0..2000).map(|_| [(); 3].map(|()| phasor(random))).collect();
    let bench = Bench::of(&scanned(&points, &[0, 1, 2], false)).unwrap();
    for (point, &lines) in points.iter().enumerate() {
        for _ in 0..10 {
            let gains = PerMode { dm: phasor(random), cm: phasor(random) };
            let (band, truth) = (bounds(&bench, point, gains), highest_behind(lines, gains));
            assert!(band.best <= truth * 1.000001 && truth <= band.worst * 1.000001, "{lines:?}: {truth} and {band:?}");
        }
    }
}

/// By Cauchy and Schwarz the worst is CM in proportion to its gain, and a remainder of (2, −1, −1) times DM's.
#[test]
fn the_worst_case_is_reached() {
    let gains =
        [(1.0, 0.001), (0.3, 0.5), (0.001, 1.0)].map(|(dm, cm)| PerMode::<Complex> { dm: dm.into(), cm: cm.into() });
    let points = gains.map(|gains| [2.0, -1.0, -1.0].map(|share| gains.cm + gains.dm * share));
    let bench = Bench::of(&scanned(&points, &[0, 1, 2], false)).unwrap();
    for (point, gains) in gains.into_iter().enumerate() {
        assert!(db(bounds(&bench, point, gains).worst / highest_behind(points[point], gains)).abs() < 1e-6);
    }
}

#[test]
fn three_complex_spectra_give_the_modes_and_two_do_not() {
    let cm = Complex::new(0.0, 0.02);
    let points = [[-0.1, 0.3, -0.2].map(|remainder| cm + remainder); 3];
    let bench = Bench::of(&scanned(&points, &[0, 1, 2], true)).unwrap();
    let PerMode { dm, cm } = bench.emission.volts[0].clone();
    assert!(bench.emission.tells_modes_apart());
    assert!((dm.unwrap()[1] - 0.3).abs() < 1e-9 && (cm.unwrap()[1] - 0.02).abs() < 1e-9);
    assert!(!Bench::of(&scanned(&points, &[0, 1], true)).unwrap().emission.tells_modes_apart());
}

#[test]
fn a_missing_line_equals_the_highest_and_that_is_said() {
    let points = [[1.0, 2.0, 3.0].map(Complex::from); 3];
    for (lines, mean_square, said) in
        [(&[1][..], 4.0, "Only one of the three"), (&[0, 2], 19.0 / 3.0, "Only two of"), (&[0, 1, 2], 14.0 / 3.0, "")]
    {
        let project = scanned(&points, lines, false);
        let bench = Bench::of(&project).unwrap();
        assert!((bench.emission.volts[0].cm.as_ref().unwrap()[1].powi(2) - mean_square).abs() < 1e-9);
        let analysis = filterfit::analysis::Analysis::of_filter(&project, &bench, 0, [1e6].into()).unwrap();
        let warnings =
            filterfit::wording::remarks::warnings(&analysis.findings.bench_remarks, Wiring::ThreePhase).join(" ");
        assert!(warnings.contains(said) && warnings.contains("Only") != said.is_empty(), "{warnings}");
    }
}

#[test]
fn a_line_of_another_wiring_is_refused() {
    let (scan, files) = (json!({ "file": "a.csv" }), [("a.csv", "Frequency (Hz),Level (dBuV)\n1e6,60\n2e6,60\n")]);
    let fault = |project: Project| validate(&project).unwrap_err().0.remove(0);
    let neutral =
        fault(on_three_phases(document(json!({ "line": scan, "more_scans": [{ "neutral": scan }] })), &files));
    assert_eq!(neutral.place.pointer(), "/converter/measured/more_scans/0/neutral");
    says(&neutral.message, "a neutral is not covered");
    let third = fault(project(document(json!({ "line": scan, "line_3": scan })), &files));
    assert_eq!(third.place.pointer(), "/converter/measured/line_3");
    says(&third.message, "only three-phase wiring");
}

#[test]
fn a_change_of_wiring_loses_no_scan() {
    let points = [[Complex::ONE; 3]; 3];
    for lines in [&[0, 1][..], &[0, 1, 2]] {
        let mut project = scanned(&points, lines, false);
        project.set("/converter/measured/more_scans", json!([{ "line_2": { "file": "c.csv" } }]));
        let before = project.get(MEASURED).clone();
        choose_wiring(&mut project, Wiring::SinglePhase);
        let measured = project.get(MEASURED);
        assert!(measured["neutral"]["file"] == "b.csv" && measured["more_scans"][0]["neutral"]["file"] == "c.csv");
        assert_eq!(validate(&project).is_ok(), lines.len() == 2);
        choose_wiring(&mut project, Wiring::ThreePhase);
        assert_eq!(*project.get(MEASURED), before);
    }
}
