//! On seeded chains of random passive networks, each described in a random way, the true loss never leaves the band.

use crate::bounds::{HZ, Truth, curve, every_knowledge, impedance, port};
use crate::support::{db, near};
use fastrand::Rng;
use filterfit::emc::{Datasheet, Filter, Fixture, LossDetails, MainsSide, ModeFilter, Recorded, Terminations};
use filterfit::network::{Complex, ONE, PerMode, PortImpedance, ZERO};
use std::sync::Arc;

fn cascade(members: &[Truth]) -> Truth {
    Truth(members.iter().fold([ONE, ZERO, ZERO, ONE], |[a, b, c, d], Truth([p, q, r, s])| {
        [a * p + b * r, a * q + b * s, c * p + d * r, c * q + d * s]
    }))
}

fn network(truth: &Truth) -> ModeFilter {
    ModeFilter::TwoPort { network: Arc::new(truth.scattering()), reversed: false }
}

fn datasheet(truth: &Truth, input_knowledge: usize, output_knowledge: usize) -> ModeFilter {
    let (input, output) = truth.ports(50.0);
    ModeFilter::Datasheet(Datasheet {
        is_minimum: false,
        fit: None,
        loss_50_db: curve(truth.loss(50.0.into(), 50.0.into())),
        mains_side: Some(MainsSide::Capacitor),
        input: port(every_knowledge(input)[input_knowledge]),
        output: port(every_knowledge(output)[output_knowledge]),
    })
}

fn fixture(truth: &Truth, input_knowledge: usize) -> ModeFilter {
    ModeFilter::Fixture(Fixture {
        loss_db: curve(truth.loss(0.1.into(), 100.0.into()) * 100.1 / 100.0),
        recorded: Recorded::Attenuation,
        input: port(every_knowledge(truth.ports(100.0).0)[input_knowledge]),
    })
}

fn solved(members: Vec<ModeFilter>, source: PortImpedance, load: Complex) -> LossDetails {
    let in_dm = |member| Filter::Modes(Box::new(PerMode { dm: Some(member), cm: None }));
    let around = Terminations { source: PerMode::new(|_| source), load: PerMode::new(|_| load).into() };
    Filter::Chain(members.into_iter().map(in_dm).collect()).loss_details(HZ, &around).dm
}

#[test]
fn the_band_holds_however_the_members_are_described() {
    for seed in 0..30_000 {
        let random = &mut Rng::with_seed(seed);
        let truths: Vec<Truth> = (0..random.usize(2..5))
            .map(|_| if random.bool() { Truth::ladder(random) } else { Truth::any(random) })
            .collect();
        let members: Vec<ModeFilter> = (truths.iter())
            .map(|truth| match random.u8(..5) {
                0 | 1 => network(truth),
                2 => fixture(truth, random.usize(..3)),
                _ => datasheet(truth, random.usize(..3), random.usize(..3)),
            })
            .collect();
        let source = impedance(random);
        let load = Complex::from_polar(2.0 + 120.0 * random.f64(), (random.f64() - 0.5) * 2.6);
        let loss = cascade(&truths).loss(source, load);
        for known in every_knowledge(source) {
            let result = solved(members.clone(), known, load);
            let (band, slack) = (result.loss.band, 1.0 + 1e-4);
            assert!(band.low <= loss * slack && loss <= band.high * slack, "seed {seed}: {loss} leaves {band:?}");
            assert!(result.worst <= loss * slack, "seed {seed}: {loss} is below {}", result.worst);
        }
    }
}

/// A shunt, a series and a shunt part, with 60 dB or so of loss.
fn pi_filter(shunt: Complex, series: Complex) -> Truth {
    let a = ONE + series / shunt;
    Truth([a, series, (ONE + a) / shunt, a])
}

#[test]
fn in_the_stop_band_datasheets_with_both_ports_give_the_loss_closely() {
    let truths = [
        pi_filter(Complex::new(0.5, -3.0), Complex::new(200.0, 900.0)),
        pi_filter(Complex::new(0.3, -8.0), Complex::new(900.0, 3e3)),
    ];
    let (source, load) = (Complex::new(2.0, 9.0), Complex::new(90.0, 30.0));
    let true_db = db(cascade(&truths).loss(source, load));
    let [first, second] = &truths;
    for members in [
        vec![datasheet(first, 0, 0), datasheet(second, 0, 0)],
        vec![network(first), datasheet(second, 0, 0)],
        vec![datasheet(first, 0, 0), network(second)],
    ] {
        let loss = solved(members, PortImpedance::Exact(source), load).loss;
        for ratio in [loss.estimate, loss.band.low, loss.band.high] {
            near(db(ratio), true_db, 0.1);
        }
        near(db(loss.at_50_ohm), db(cascade(&truths).loss(50.0.into(), 50.0.into())), 0.1);
    }
}

#[test]
fn the_guess_of_the_mains_side_serves_only_next_to_the_lisn() {
    let truth = pi_filter(Complex::new(0.1, -1.0), Complex::new(200.0, 900.0));
    let estimate = |members| solved(members, PortImpedance::Exact(ONE), 100.0.into()).loss.estimate;
    assert!(estimate(vec![datasheet(&truth, 0, 2), network(&truth)]).is_nan());
    assert!(estimate(vec![fixture(&truth, 0), network(&truth)]).is_nan());
    let true_db = db(cascade(&[Truth(truth.0), Truth(truth.0)]).loss(ONE, 100.0.into()));
    near(db(estimate(vec![network(&truth), datasheet(&truth, 0, 2)])), true_db, 0.2);
}
