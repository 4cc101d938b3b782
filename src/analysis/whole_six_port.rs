//! The noise behind a six-port's whole network, beside that behind the two modes that it is reduced to.

use super::bench::Bench;
use crate::emc::{LoadedLines, Terminations};
use crate::network::{Complex, FIFTY_OHM, Mat2, Mode, PerMode, PortImpedance, SixPort, ZERO, real};
use crate::spec::{Candidate, Description};
use crate::units::db;

/// The networks are solved at frequencies this ratio apart, which is as wide as a resonance with a Q of 50.
const SOLVED_SPACING: f64 = 1.02;
/// Nearly a short and nearly an open circuit, for a converter whose impedance is not known.
const EXTREME_OHM: [f64; 2] = [0.1, 1e4];

/// The filter's members at one frequency. One with no known network stands as a matched pad with its 50 Ω loss.
fn networks(filter: &Candidate, hz: f64, around: &Terminations) -> Vec<SixPort> {
    let mut networks = Vec::new();
    for (member, description) in filter.members.iter().zip(filter.spec.description.members()) {
        let two_port = |mode| member.filter.two_port(mode, hz).filter(|_| !member.filter.has_ceiling());
        networks.push(match (description, two_port(Mode::Dm), two_port(Mode::Cm)) {
            (Description::SixPort(file), ..) => file.whole.at(hz),
            (_, Some(dm), Some(cm)) => SixPort::of_two_ports(PerMode { dm, cm }),
            _ => {
                let losses = member.filter.losses(hz, around);
                let gain = PerMode::new(|mode| real(losses[mode].at_50_ohm.recip()));
                SixPort::balanced(PerMode::new(|mode| Mat2([[ZERO, gain[mode]], [gain[mode], ZERO]])))
            }
        });
    }
    networks
}

/// The likeliest comes first. The others are its extremes, and the reactance that resonates with the filter.
fn sources_to_try(source: PortImpedance, input: Complex) -> Vec<Complex> {
    let likeliest = match source {
        PortImpedance::Exact(impedance) => return vec![impedance],
        PortImpedance::Magnitude(ohm) => return vec![real(ohm), Complex::new(0.0, ohm), Complex::new(0.0, -ohm)],
        PortImpedance::Guess(impedance) => impedance,
        PortImpedance::Unknown => FIFTY_OHM,
    };
    vec![likeliest, real(EXTREME_OHM[0]), real(EXTREME_OHM[1]), Complex::new(0.0, -input.im)]
}

/// With one converter: the volts on each line for each volt of a mode in the emission.
struct Trial {
    operating_point: usize,
    is_likeliest: bool,
    whole: [PerMode<f64>; 3],
    reduced: PerMode<f64>,
}

fn trials(bench: &Bench, filter: &Candidate, hz: f64) -> Vec<Trial> {
    let mut trials = Vec::new();
    for operating_point in 0..bench.emission.volts.len() {
        let around = bench.equipment.terminations(operating_point, hz);
        let networks = networks(filter, hz, &around);
        let whole = LoadedLines::new(&networks, around.load.modes);
        let reduced = LoadedLines::new(&networks.iter().map(SixPort::reduced).collect::<Vec<_>>(), around.load.modes);
        // Scans that were taken behind a filter are lower than the converter's noise by its loss.
        let fitted = bench.equipment.converter.fitted().map(|fitted| fitted.losses(hz, &around));
        let fitted_loss = PerMode::new(|mode| match fitted.map(|losses| losses[mode]) {
            Some(loss) if loss.estimate.is_finite() => loss.estimate,
            Some(loss) => loss.at_50_ohm,
            None => 1.0,
        });
        let of_emission = |gain: PerMode<f64>| PerMode::new(|mode| gain[mode] * fitted_loss[mode]);
        let sources = PerMode::new(|mode| sources_to_try(around.source[mode], reduced.input_impedance(mode)));
        for &dm in &sources.dm {
            for &cm in &sources.cm {
                trials.push(Trial {
                    operating_point,
                    is_likeliest: dm == sources.dm[0] && cm == sources.cm[0],
                    whole: whole.gains(PerMode { dm, cm }).map(of_emission),
                    reduced: of_emission(reduced.balanced_gains(PerMode { dm, cm })),
                });
            }
        }
    }
    trials
}

/// The highest line behind the whole network over that behind the reduced one, at a point of the emission.
#[derive(Clone, Copy)]
pub struct Rise {
    pub likeliest_db: f64,
    /// Of the worst case.
    pub worst_db: f64,
}

pub fn rises(bench: &Bench, filter: &Candidate) -> Vec<Rise> {
    let emission = &bench.emission;
    let (mut solved_hz, mut solved) = (0.0, Vec::new());
    let mut rises = Vec::new();
    for (index, &hz) in emission.source_hz.iter().enumerate() {
        if hz > solved_hz * SOLVED_SPACING {
            (solved_hz, solved) = (hz, trials(bench, filter, hz));
        }
        let rise_db = |with_all: bool| {
            let (mut whole_v, mut reduced_v) = (0.0_f64, 0.0_f64);
            for trial in solved.iter().filter(|trial| with_all || trial.is_likeliest) {
                let volts = &emission.volts[trial.operating_point];
                let level = |gain: PerMode<f64>| {
                    let of = |mode: Mode| volts[mode].as_ref().map_or(0.0, |volts| volts[index] * gain[mode]);
                    let (dm, cm) = (of(Mode::Dm), of(Mode::Cm));
                    if emission.tells_modes_apart() { dm + cm } else { (dm * dm + cm * cm).sqrt() }
                };
                whole_v = trial.whole.into_iter().map(level).fold(whole_v, f64::max);
                reduced_v = reduced_v.max(level(trial.reduced));
            }
            if reduced_v > 0.0 { db(whole_v / reduced_v) } else { 0.0 }
        };
        rises.push(Rise { likeliest_db: rise_db(false), worst_db: rise_db(true) });
    }
    rises
}
