//! Each model against ngspice's transient of a real switching circuit on two LISNs.
//!
//! The model is given the circuit's parts, and the edge and overshoot that an oscilloscope would show.
//! docs/converters.md has the differences, which `--nocapture` prints.

use super::{bare, bench};
use crate::support::{db, near, ngspice};
use filterfit::emc::Topology::{self, Boost, Buck, Flyback};
use filterfit::network::{Complex, Mode, PerMode};
use serde_json::json;
use std::f64::consts::{LN_10, PI, SQRT_2, TAU};
use std::ops::RangeInclusive;

const STEPS: usize = 2000;
/// The circuit starts in its steady state, and these let what is left die away.
const PERIODS: f64 = 40.0;
const TURNS_RATIO: f64 = 5.0;

#[derive(Clone, Copy)]
struct Circuit {
    topology: Topology,
    input_v: f64,
    output_v: f64,
    watts: f64,
    hz: f64,
    henry: f64,
    /// The loop's or the leakage inductance, which rings with the switch node's capacitance, and what damps that.
    loop_h: f64,
    node_f: f64,
    damping_ohm: f64,
    gate_s: f64,
    /// Farads, ohms and henries in series.
    capacitor: [f64; 3],
    switch_node_f: f64,
    earth_f: f64,
}

const BUCK: Circuit = Circuit {
    topology: Buck,
    input_v: 24.0,
    output_v: 7.0,
    watts: 21.0,
    hz: 500e3,
    henry: 10e-6,
    loop_h: 10e-9,
    node_f: 500e-12,
    damping_ohm: 25.0,
    gate_s: 20e-9,
    capacitor: [20e-6, 5e-3, 1e-9],
    switch_node_f: 1e-12,
    earth_f: 10e-12,
};
const BOOST: Circuit = Circuit {
    topology: Boost,
    input_v: 12.0,
    output_v: 32.0,
    watts: 24.0,
    henry: 15e-6,
    loop_h: 20e-9,
    node_f: 300e-12,
    damping_ohm: 40.0,
    ..BUCK
};
const FLYBACK: Circuit = Circuit {
    topology: Flyback,
    input_v: 300.0,
    output_v: 20.0,
    watts: 60.0,
    hz: 100e3,
    henry: 1.5e-3,
    loop_h: 5e-6,
    node_f: 100e-12,
    damping_ohm: 1200.0,
    gate_s: 100e-9,
    capacitor: [100e-6, 0.4, 15e-9],
    switch_node_f: 10e-12,
    earth_f: 100e-12,
};

impl Circuit {
    /// The duty that gives the output, and the inductor's current as the period starts, by the textbook.
    fn duty_and_valley_a(&self) -> (f64, f64) {
        let (ratio, input_a) = (self.output_v / self.input_v, self.watts / self.input_v);
        let k = 2.0 * self.henry * self.hz * self.watts / self.output_v.powi(2);
        let (continuous, discontinuous, across_v) = match self.topology {
            Buck => (ratio, ratio * (k / (1.0 - ratio)).sqrt(), self.input_v - self.output_v),
            Boost => (1.0 - 1.0 / ratio, (k * ratio * (ratio - 1.0)).sqrt(), self.input_v),
            Flyback => (TURNS_RATIO * ratio / (1.0 + TURNS_RATIO * ratio), ratio * k.sqrt(), self.input_v),
        };
        let mean_a = if self.topology == Boost { input_a } else { input_a / continuous };
        (continuous.min(discontinuous), (mean_a - across_v * continuous / (2.0 * self.henry * self.hz)).max(0.0))
    }

    /// The core's loss. With it, the ringing while neither switch nor diode conducts has a Q of 5.
    fn core_ohm(&self) -> f64 {
        5.0 * (self.henry / self.node_f).sqrt()
    }

    fn deck(&self) -> String {
        let Self { input_v, output_v, henry, loop_h, node_f, damping_ohm, gate_s, switch_node_f, earth_f, .. } = *self;
        let [farad, esr, esl] = self.capacitor;
        let (duty, valley_a) = self.duty_and_valley_a();
        let (period, input_a, core_ohm) = (1.0 / self.hz, self.watts / input_v, self.core_ohm());
        let load_ohm = output_v * output_v / self.watts;
        let stray = |from: &str, to: &str| format!("Lloop {from} {to} {loop_h:e}\nRloop {from} {to} {damping_ohm}");
        let coil = |to: &str| format!("L1 l {to} {henry:e} ic={valley_a}\nR1 l {to} {core_ohm}");
        // A conductance that the gate raises smoothly, as in a MOSFET.
        let switch = |from: &str, to: &str| format!("Bs {from} {to} i=v({from},{to})*1e-7*exp(20*v(g))");
        let stage = match self.topology {
            Buck => [stray("p", "a"), switch("a", "sw"), coil("o"), "Vi sw l 0\nD1 n sw d".into()],
            Boost => [stray("sw", "a"), switch("sw", "n"), coil("sw"), "Vi p l 0\nD1 a o d".into()],
            Flyback => {
                let (secondary, clamp_v) = (henry / TURNS_RATIO.powi(2), 1.8 * TURNS_RATIO * output_v);
                let rest = format!("Vi p k 0\nL2 n s {secondary:e}\nK1 L1 L2 1\nD1 s o d\nDc sw c d\nVc c p {clamp_v}");
                [stray("k", "l"), switch("sw", "n"), coil("sw"), rest]
            }
        };
        let (step, stop, width) = (period / STEPS as f64, PERIODS * period, duty * period - 0.6 * gate_s);
        format!(
            "converter\nVs sp 0 {input_v}\nLp sp p 50u ic={input_a}\nRp sp p 50\nLn n 0 50u ic={input_a}\nRn n 0 50\n\
             Cin p c1 {farad:e} ic={input_v}\nRin c1 c2 {esr}\nLin c2 n {esl:e}\n\
             Cn sw n {node_f:e}\nCsw sw 0 {switch_node_f:e}\nCe n 0 {earth_f:e}\n\
             Co o n {:e} ic={output_v}\nRo o n {load_ohm}\n\
             Vg g 0 pulse(0 1 0 {gate_s:e} {gate_s:e} {width:e} {period:e})\n.model d d(is=1u n=0.1 rs=2m)\n{}\n\
             .control\nset width=200\nset nobreak\ntran {step:e} {stop:e} {:e} {step:e} uic\nlinearize\n\
             print v(sw,n) v(p,sp) v(n) i(Vi) v(o,n)\nquit\n.endc\n.end\n",
            20.0 * period / load_ohm,
            stage.join("\n"),
            stop - 2.0 * period,
        )
    }
}

/// RMS, of one period with both of its ends, less any drift between them.
fn harmonic_v(samples: &[f64], order: usize) -> f64 {
    let drift = samples[STEPS] - samples[0];
    let term = |step: usize| {
        let time = step as f64 / STEPS as f64;
        Complex::cis(-TAU * order as f64 * time) * (samples[step] - drift * time)
    };
    (0..STEPS).map(term).sum::<Complex>().norm() * SQRT_2 / STEPS as f64
}

/// `allowed_db` is for the model less ngspice, by the highest harmonic of each octave up to the ringing.
fn compare(circuit: Circuit, is_continuous: bool, allowed_db: RangeInclusive<f64>) {
    let Circuit { topology, hz, henry, loop_h, node_f, capacitor: [farad, esr, esl], .. } = circuit;
    let rows = ngspice(&circuit.deck());
    let period = &rows[rows.len() - STEPS - 1..];
    let column = |index: usize| -> Vec<f64> { period.iter().map(|row| row[index]).collect() };
    let highest = |values: &[f64]| values.iter().copied().fold(f64::MIN, f64::max);
    let node_v = column(0);
    let on_lisns: PerMode<Vec<f64>> =
        PerMode::new(|mode| period.iter().map(|row| (row[1] + mode.pick(-1.0, 1.0) * row[2]) / 2.0).collect());
    near(column(4)[0] / circuit.output_v, 1.0, 0.06);

    let swing_v = match topology {
        Buck => circuit.input_v,
        Boost => circuit.output_v,
        Flyback => circuit.input_v + TURNS_RATIO * circuit.output_v,
    };
    let steepest_v = node_v.windows(2).map(|pair| (pair[1] - pair[0]).abs()).fold(0.0, f64::max);
    let ringing_hz = 1.0 / (TAU * (loop_h * node_f).sqrt());
    let mut nameplate = json!({
        "input_v": circuit.input_v, "output_v": circuit.output_v, "output_w": circuit.watts, "switching_hz": hz,
        "efficiency_pct": 100, "capacitor": format!("{farad}F + {esr}ohm + {esl}H"),
        "inductor": format!("{henry}H || {}ohm || 0.001pF", circuit.core_ohm()),
        "switch_node_f": circuit.switch_node_f, "earth_f": circuit.earth_f,
        "edge_s": swing_v / steepest_v / STEPS as f64 / hz, "overshoot_pct": 100.0 * (highest(&node_v) / swing_v - 1.0),
        "ringing_hz": ringing_hz, "ringing_cycles": LN_10 / PI * circuit.damping_ohm * (node_f / loop_h).sqrt(),
    });
    if topology == Flyback {
        nameplate["turns_ratio"] = TURNS_RATIO.into();
        nameplate["transformer_f"] = 1e-16.into();
    }
    let limit = json!({ "segments": [{ "from_hz": hz / 2.0, "to_hz": 1.2 * ringing_hz, "from_dbuv": 60 }] });
    let setup = json!({ "wiring": "dc", "lisn": "50uH", "limit": limit });
    let bench = bench(&bare(setup, topology.key(), nameplate, json!({})));
    let cycle = *bench.equipment.converter.cycles().next().unwrap();
    assert_eq!(cycle.state.is_continuous(), is_continuous);
    near(cycle.state.peak_a / highest(&column(3)), 1.0, 0.04);

    let count = (1.2 * ringing_hz / hz) as usize;
    let mut is_close = true;
    for mode in Mode::BOTH {
        let modelled = &bench.emission.volts[0][mode].as_ref().unwrap()[..count];
        let simulated: Vec<f64> = (1..=count).map(|order| harmonic_v(&on_lisns[mode], order)).collect();
        let excess_db = |orders: RangeInclusive<usize>| {
            let indices = orders.start() - 1..count.min(*orders.end());
            db(highest(&modelled[indices.clone()]) / highest(&simulated[indices]))
        };
        // At the circuit's own duty, with its nulls.
        let exact_db = [1, 2, 3].map(|order| {
            let share = cycle.drives(hz)[mode].harmonic(order as f64) / cycle.harmonic(order as f64, hz)[mode];
            excess_db(order..=order) + db(share)
        });
        let octaves_db: Vec<f64> =
            (0..=count.ilog2()).map(|octave| excess_db(1 << octave..=(2 << octave) - 1)).collect();
        let ringing_db = excess_db((ringing_hz / 1.2 / hz) as usize..=count);
        println!(
            "{topology:?} {is_continuous} {mode:?}: {exact_db:.1?}, octaves {octaves_db:.1?}, ringing {ringing_db:.1}"
        );
        is_close &= exact_db.iter().all(|db| db.abs() < 1.0);
        is_close &= octaves_db.iter().chain([&ringing_db]).all(|db| allowed_db.contains(db));
    }
    assert!(is_close, "see the figures above");
}

/// The real switch also charges the switch node's capacitance, which the model's DM leaves out.
#[test]
fn a_continuous_buck() {
    compare(BUCK, true, -6.0..=6.0);
}

/// Here and in the boost, the model leaves out the slow ringing while nothing conducts.
#[test]
fn a_discontinuous_buck() {
    compare(Circuit { henry: 1e-6, ..BUCK }, false, -3.5..=6.0);
}

#[test]
fn a_continuous_boost() {
    compare(BOOST, true, -1.0..=6.0);
}

#[test]
fn a_discontinuous_boost() {
    compare(Circuit { henry: 1e-6, ..BOOST }, false, -5.5..=6.0);
}

#[test]
fn a_continuous_flyback() {
    compare(FLYBACK, true, -1.5..=6.0);
}

#[test]
fn a_discontinuous_flyback() {
    compare(Circuit { henry: 300e-6, ..FLYBACK }, false, -2.0..=6.0);
}
