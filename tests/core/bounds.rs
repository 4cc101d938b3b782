//! On seeded random passive networks, the true loss never leaves the band or falls below the worst case.

use fastrand::Rng;
use filterfit::emc::{Datasheet, Filter, Fixture, MainsSide, ModeFilter, Port, Recorded, Terminations};
use filterfit::network::{Complex, ComplexCurve, Curve, Impedance, ONE, PerMode, PortImpedance, Scattering, ZERO};
use std::f64::consts::{PI, TAU};
use std::sync::Arc;

const TRIALS: u64 = 20_000;
pub const HZ: f64 = 1e6;

/// Often nearly lossless, where the bounds are tight.
pub fn impedance(random: &mut Rng) -> Complex {
    let phase = if random.bool() {
        random.f64() - 0.5
    } else {
        (0.5 - 1e-4 * random.f64()) * if random.bool() { 1.0 } else { -1.0 }
    };
    Complex::from_polar(10f64.powf(random.f64() * 6.0 - 1.5), phase * PI)
}

/// A, B, C and D, multiplied out here and not by the code under test.
pub struct Truth(pub [Complex; 4]);

impl Truth {
    pub fn ladder(random: &mut Rng) -> Self {
        Self((0..random.usize(1..6)).fold([ONE, ZERO, ZERO, ONE], |[a, b, c, d], _| {
            let z = impedance(random);
            if random.bool() { [a, a * z + b, c, c * z + d] } else { [a + b / z, b, c + d / z, d] }
        }))
    }

    /// Every passive reciprocal S is U·diag(σ)·Uᵀ with U unitary and σ ≤ 1, ladder or not.
    pub fn any(random: &mut Rng) -> Self {
        let (angle, [p, q, r]) = (random.f64() * TAU, [(); 3].map(|()| Complex::cis(random.f64() * TAU)));
        let u = [[p * angle.cos(), q * angle.sin()], [-r * q.conj() * angle.sin(), r * p.conj() * angle.cos()]];
        let sigma = [(); 2].map(|()| 1.0 - random.f64().powi(4) - 1e-9);
        let s = |i: usize, j: usize| u[i][0] * u[j][0] * sigma[0] + u[i][1] * u[j][1] * sigma[1];
        let (s11, s22, twice, square) = (s(0, 0), s(1, 1), s(0, 1) * 2.0, s(0, 1) * s(0, 1));
        let [a, b, c, d] = [(1.0, -1.0), (1.0, 1.0), (-1.0, -1.0), (-1.0, 1.0)]
            .map(|(m, n)| ((ONE + s11 * m) * (ONE + s22 * n) - square * m * n) / twice);
        Self([a, b * 50.0, c / 50.0, d])
    }

    pub fn loss(&self, source: Complex, load: Complex) -> f64 {
        let [a, b, c, d] = self.0;
        ((a * load + b + source * (c * load + d)) / (source + load)).norm()
    }

    pub fn ports(&self, load: f64) -> (Complex, Complex) {
        let [a, b, c, d] = self.0;
        ((a * load + b) / (c * load + d), (d * load + b) / (c * load + a))
    }

    pub fn scattering(&self) -> Scattering {
        let [a, b, c, d] = [self.0[0], self.0[1] / 50.0, self.0[2] * 50.0, self.0[3]];
        let s = [a + b - c - d, ONE * 2.0, ONE * 2.0, b + d - a - c].map(|term| term / (a + b + c + d));
        Scattering { ports: 2, frequency_hz: [HZ].into(), values: s.into() }
    }
}

pub fn every_knowledge(z: Complex) -> [PortImpedance; 3] {
    [PortImpedance::Exact(z), PortImpedance::Magnitude(z.norm()), PortImpedance::Unknown]
}

pub fn port(known: PortImpedance) -> Port {
    let value = if known.is_exact() { known.phasor() } else { known.magnitude().into() };
    let curve = ComplexCurve { frequency_hz: [HZ].into(), values: [value].into() };
    if known == PortImpedance::Unknown {
        Port::Unknown
    } else {
        Port::Given(Impedance::Measured { curve, has_phase: known.is_exact(), factor: ONE })
    }
}

pub fn curve(ratio: f64) -> Curve {
    Curve { frequency_hz: [HZ].into(), values: [20.0 * ratio.log10()].into() }
}

fn holds_for(describe: &dyn Fn(&Truth) -> Vec<ModeFilter>) {
    for seed in 0..TRIALS {
        let mut random = Rng::with_seed(seed);
        let truth = if seed % 2 == 0 { Truth::ladder(&mut random) } else { Truth::any(&mut random) };
        let (source, load) =
            (impedance(&mut random), Complex::from_polar(2.0 + 120.0 * random.f64(), (random.f64() - 0.5) * 2.6));
        let loss = truth.loss(source, load);
        for (route, described) in describe(&truth).into_iter().enumerate() {
            let filter = Filter::Modes(Box::new(PerMode { dm: Some(described), cm: None }));
            for known in every_knowledge(source) {
                let result = filter
                    .loss_details(
                        HZ,
                        &Terminations { source: PerMode::new(|_| known), load: PerMode::new(|_| load).into() },
                    )
                    .dm;
                let (band, slack) = (result.loss.band, 1.0 + 1e-5);
                assert!(
                    band.low <= loss * slack && loss <= band.high * slack,
                    "seed {seed}, route {route}, {known:?}: {loss} leaves {band:?}"
                );
                assert!(result.worst <= loss * slack, "seed {seed}, route {route}: {loss} is below {}", result.worst);
            }
        }
    }
}

#[test]
fn a_datasheet_with_any_knowledge_of_its_ports() {
    holds_for(&|truth| {
        let (input, output) = truth.ports(50.0);
        let loss_50_db = curve(truth.loss(50.0.into(), 50.0.into()));
        let sheet = |input, output| {
            ModeFilter::Datasheet(Datasheet {
                is_minimum: false,
                fit: None,
                loss_50_db: loss_50_db.clone(),
                mains_side: Some(MainsSide::Capacitor),
                input: port(input),
                output: port(output),
            })
        };
        every_knowledge(input)
            .into_iter()
            .flat_map(|input| every_knowledge(output).map(|output| sheet(input, output)))
            .collect()
    });
}

#[test]
fn a_whole_two_port() {
    holds_for(&|truth| vec![ModeFilter::TwoPort { network: Arc::new(truth.scattering()), reversed: false }]);
}

#[test]
fn a_fixture_whose_load_is_the_lisns() {
    for seed in 0..TRIALS {
        let mut random = Rng::with_seed(seed);
        let (truth, source, load) = (Truth::ladder(&mut random), impedance(&mut random), Complex::from(100.0));
        let measured = curve(truth.loss(0.1.into(), load) * 100.1 / 100.0);
        for input in every_knowledge(truth.ports(100.0).0) {
            let fixture = Fixture { loss_db: measured.clone(), recorded: Recorded::Attenuation, input: port(input) };
            let filter = Filter::Modes(Box::new(PerMode { dm: Some(ModeFilter::Fixture(fixture)), cm: None }));
            let band = filter
                .losses(
                    HZ,
                    &Terminations {
                        source: PerMode::new(|_| PortImpedance::Exact(source)),
                        load: PerMode::new(|_| load).into(),
                    },
                )
                .dm
                .band;
            let loss = truth.loss(source, load);
            assert!(
                band.low <= loss * 1.000_01 && loss <= band.high * 1.000_01,
                "seed {seed}, {input:?}: {loss} leaves {band:?}"
            );
        }
    }
}

#[test]
fn some_reactance_reaches_the_worst_case() {
    for seed in 0..40 {
        let truth = Truth::any(&mut Rng::with_seed(seed));
        let load = Complex::new(80.0, 30.0);
        let filter = Filter::Modes(Box::new(PerMode {
            dm: Some(ModeFilter::TwoPort { network: Arc::new(truth.scattering()), reversed: false }),
            cm: None,
        }));
        let worst = filter
            .loss_details(
                HZ,
                &Terminations { source: PerMode::new(|_| PortImpedance::Unknown), load: PerMode::new(|_| load).into() },
            )
            .dm
            .worst;
        let reactances = (-100_000..100_000).map(|step| 50.0 * (f64::from(step) * PI / 200_000.0).tan());
        let least = reactances.map(|ohm| truth.loss(Complex::new(0.0, ohm), load)).fold(f64::MAX, f64::min);
        crate::support::near(worst / least, 1.0, 1e-3);
    }
}
