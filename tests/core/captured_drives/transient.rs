//! An ngspice transient, at its own uneven steps.

use super::signals::NODE;
use crate::spice_raw::written_by_ngspice;
use crate::support::{db, near};
use filterfit::emc::captured_drive::CapturedHarmonics;
use filterfit::import::{Hints, read};
use filterfit::network::Complex;
use std::f64::consts::TAU;

#[test]
fn a_simulated_node_has_the_trapezoid_s_harmonics_through_its_resonance() {
    // `NODE` behind 100 nH, 3 Ω and 1 nF, which ring at 15.9 MHz.
    let circuit =
        ["ringing node", "V1 in 0 pulse(0 48 0.1u 20n 20n 1.22u 4u)", "R1 in a 3", "L1 a sw 100n", "C1 sw 0 1n"];
    let lines: String = circuit.iter().chain(&[".end"]).map(|line| format!("circbyline {line}\n")).collect();
    for save in ["write node.out v(sw)", "wrdata node.out v(sw)"] {
        let bytes = written_by_ngspice("node.out", &format!("{lines}tran 0.7n 26u 9u\n{save}"));
        let samples = &read("node.out", &bytes, Hints::default()).unwrap().waveforms[0].samples;
        let found = CapturedHarmonics::of(samples.whole(), 240e3).unwrap();
        assert!(found.sampling.is_resampled && found.is_steady && !found.is_clipped);
        near(found.switching_hz, NODE.hz, 10.0);
        for order in (1..=120).filter(|&order| NODE.harmonic(order) > 0.3 * NODE.envelope(order)) {
            let omega = TAU * NODE.hz * order as f64;
            let divider = Complex::new(1.0 - omega * omega * 100e-9 * 1e-9, omega * 3.0 * 1e-9).norm();
            near(db(found.peaks[order - 1]), db(NODE.harmonic(order) / divider), 0.2);
        }
    }
}
