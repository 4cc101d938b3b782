//! ngspice's transient of a buck on two LISNs, with no filter, predicts the same circuit's transient with a filter.

use super::level_near;
use crate::support::{db, evaluate, near, project};
use filterfit::import::{Hints, Waveform, read};
use filterfit::network::Complex;
use filterfit::project::StoredFile;
use serde_json::json;
use std::f64::consts::{SQRT_2, TAU};
use std::path::PathBuf;
use std::process::Command;

const SWITCHING_HZ: f64 = 400e3;
const SETTLED_S: f64 = 0.6e-3;
const END_S: f64 = 1.4e-3;

/// The converter is between p and n, and the LISNs are at a and b.
const CIRCUIT: &str = "buck on two LISNs
Vin sp 0 24
Ra a a1 0.3\nLa a1 sp 5u ic=-1\nRpa a sp 50
Rb b b1 0.3\nLb b1 0 5u ic=1\nRpb b 0 50
Cin p c1 10u ic=23.4\nRin c1 c2 0.04\nLin c2 n 3n
Cp p 0 220p\nCn n 0 220p\nCsw sw 0 40p
Vg g 0 pulse(0 1 0 40n 40n 0.84u 2.5u)
Bs p sw i=v(p,sw)*1e-7*exp(19*v(g))
D1 n sw d\n.model d d(is=1e-6 rs=0.02)
Lo sw o 47u ic=3\nCo o n 4.7u ic=7.5\nRo o n 2.5
";
const WIRES: &str = "Vp p a 0\nVn n b 0\n";
/// Its unequal Y capacitors turn one mode into the other.
const FILTER: &str = "L1 p a 10u ic=-1\nR1 p a 200\nL2 n b 10u ic=1\nR2 n b 200
Cy1 a y1 10n\nRy1 y1 0 0.5\nCy2 b y2 4.7n\nRy2 y2 0 0.5
Cx a x1 100n ic=23.4\nRx x1 b 0.3
";

/// A raw file, with uneven steps and the start-up in it.
fn simulated(name: &str, between: &str) -> Vec<u8> {
    let [deck, raw] =
        ["cir", "raw"].map(|kind| PathBuf::from(env!("CARGO_TARGET_TMPDIR")).join(format!("{name}.{kind}")));
    let analysis = format!(".save v(a) v(b)\n.options reltol=1e-4\n.tran 10n {END_S} 0 10n uic\n.end\n");
    std::fs::write(&deck, [CIRCUIT, between, &analysis].concat()).unwrap();
    let run = Command::new("ngspice").arg("-b").arg("-r").args([&raw, &deck]).output().expect("ngspice is installed");
    assert!(run.status.success(), "{}", String::from_utf8_lossy(&run.stderr));
    std::fs::read(raw).unwrap()
}

/// By the Fourier integral over the settled periods, so that it owes nothing to the receiver.
fn harmonic_dbuv(line: &Waveform, hz: f64) -> f64 {
    let (time_s, volts) = (&line.samples.time_s, &line.samples.values);
    let seconds = END_S - SETTLED_S;
    let rest_v = volts[volts.len() - 1];
    let term = |index: usize| {
        let window = 1.0 - (TAU * (time_s[index] - SETTLED_S) / seconds).cos();
        Complex::cis(-TAU * hz * time_s[index]) * (volts[index] - rest_v) * window
    };
    let steps = (1..time_s.len()).filter(|&index| time_s[index - 1] >= SETTLED_S);
    let integral: Complex =
        steps.map(|index| (term(index - 1) + term(index)) / 2.0 * (time_s[index] - time_s[index - 1])).sum();
    db(SQRT_2 * integral.norm() / seconds) + 120.0
}

#[test]
fn a_transient_with_no_filter_predicts_the_transient_with_one() {
    let channel = |number: u32| json!({ "file": "bare.raw", "trace": number, "start_s": SETTLED_S });
    let mut predicting = project(
        json!({
            "format": 2,
            "setup": { "lisn": { "impedance": "50ohm || (5uH + 0.3ohm)" }, "limit": "cispr32-b", "wiring": "dc" },
            "converter": { "measured": {
                "dm": { "impedance": "10uF + 0.04ohm + 3nH" }, "cm": { "impedance": "480pF" },
                "line": channel(1), "neutral": channel(2),
            } },
            "filters": [{ "stray_h": 0, "circuit": [
                { "series": "10uH || 200ohm" },
                { "y": { "line": "10nF + 0.5ohm", "neutral": "4.7nF + 0.5ohm" } },
                { "x": "100nF + 0.3ohm" },
            ] }],
        }),
        &[],
    );
    predicting.add_file(&StoredFile::new("bare.raw", simulated("bare", WIRES)));
    let evaluation = evaluate(&predicting, &[]);

    let filtered = read("filtered.raw", &simulated("filtered", FILTER), Hints::default()).unwrap().waveforms;
    let higher_line = |hz: f64| filtered.iter().map(|line| harmonic_dbuv(line, hz)).fold(f64::NAN, f64::max);
    let harmonics: Vec<(f64, f64)> =
        (1..=25).map(|order| f64::from(order) * SWITCHING_HZ).map(|hz| (hz, higher_line(hz))).collect();
    let strongest = harmonics.iter().map(|&(_, dbuv)| dbuv).fold(f64::NAN, f64::max);
    let strong: Vec<_> = harmonics.into_iter().filter(|&(_, dbuv)| dbuv > strongest - 50.0).collect();
    assert!(strong.len() >= 5, "{strong:?}");
    for (hz, dbuv) in strong {
        println!("{hz} Hz: {dbuv:.2} dBµV, predicted {:.2}", level_near(&evaluation, hz));
        near(level_near(&evaluation, hz), dbuv, 1.0);
    }
}
