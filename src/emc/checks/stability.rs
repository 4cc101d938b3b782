//! Middlebrook's criterion. A regulated converter is a resistance of −V²/P, and the filter's output impedance must
//! stay well below that: on a stiff supply, and behind the LISN's inductance at the test lab.

use super::installation::Load;
use super::{Check, CheckReason, Installation};
use crate::emc::{Converter, Faces, Lisn, SourceImpedance};
use crate::network::{Complex, Mode, Span, TwoPort, ZERO, abs, parallel};
use crate::units::db;
use serde::Serialize;

/// The usual allowance between the filter's impedance and the converter's.
const WANTED_CLEARANCE_DB: f64 = 6.0;
const LOWEST_HZ: f64 = 10.0;
/// No converter regulates up to the start of the limits' range.
const HIGHEST_HZ: f64 = 150e3;
/// Most filters resonate above this, so data that starts here has seen the peak.
const NEEDED_FROM_HZ: f64 = 1e3;
/// A LISN carries the supply current, so a line of more than this at the lowest frequency models only its band.
const MOST_LISN_OHM: f64 = 1.0;
const POINTS_PER_DECADE: f64 = 100.0;
/// Each leaves two thirds of the bracket, which ends far narrower than any real resonance.
const REFINING_STEPS: usize = 30;

#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Stability {
    /// The range that was searched.
    pub from_hz: f64,
    pub to_hz: f64,
    /// Of the filter's output impedance, with the converter's input capacitor across it.
    pub peak_ohm: f64,
    pub peak_hz: f64,
    /// The least V²/P. Of three phases it is twice that, as each phase has V²/P and the DM loop holds two.
    pub converter_ohm: f64,
    pub clearance_db: f64,
    pub wanted_db: f64,
    /// The peak is higher behind the LISN than on a stiff supply.
    pub is_behind_lisn: bool,
}

impl Stability {
    pub fn check(installation: &Installation) -> Check<Self> {
        // Its current loop makes it a positive resistance at all but the few hertz of its voltage loop.
        if installation.equipment.converter.is_pfc() {
            return Check::not_judged(CheckReason::PowerFactorCorrector);
        }
        if installation.equipment.converter.inverter().is_some_and(|inverter| inverter.faces == Faces::Mains) {
            return Check::not_judged(CheckReason::ActiveRectifier);
        }
        if installation.highest_v().is_none() {
            return Check::not_judged(CheckReason::NeedsVoltage);
        }
        let conductors = installation.equipment.conductors();
        let loop_ohm = |load: Load| conductors.phase_v(load.volts) / load.amperes * conductors.per_phase_ohm();
        let resistances = installation.loads().into_iter().map(loop_ohm);
        let Some(converter_ohm) = resistances.reduce(f64::min) else {
            return Check::not_judged(CheckReason::NeedsLoad);
        };
        if network(installation, NEEDED_FROM_HZ).is_none() {
            return Check::not_judged(CheckReason::NeedsNetwork);
        }
        let to_hz = installation.supply().control_bandwidth_hz.unwrap_or_else(|| default_top_hz(installation));
        let Some(stiff) = Search::up_to(to_hz, |hz| output_ohm(installation, ZERO, hz)) else {
            return Check::not_judged(CheckReason::NeedsLowerFrequencies);
        };
        let behind_lisn = lisn_with_supply(installation)
            .and_then(|lisn| Search::up_to(to_hz, |hz| output_ohm(installation, lisn.load(hz)[Mode::Dm], hz)))
            .filter(|search| search.peak.ohm > stiff.peak.ohm);
        let peak = behind_lisn.unwrap_or(stiff).peak;

        let figures = Self {
            from_hz: stiff.from_hz,
            to_hz,
            peak_ohm: peak.ohm,
            peak_hz: peak.hz,
            converter_ohm,
            clearance_db: db(converter_ohm / peak.ohm),
            wanted_db: WANTED_CLEARANCE_DB,
            is_behind_lisn: behind_lisn.is_some(),
        };
        let is_clear = figures.clearance_db >= WANTED_CLEARANCE_DB;
        if let Converter::Measured(measured) = &installation.equipment.converter {
            // The converter's capacitor can hide the filter's peak, or make one of its own.
            let is_open = match measured.impedance.dm {
                SourceImpedance::Unknown => true,
                SourceImpedance::Guess(_) => is_clear,
                SourceImpedance::Measured(_) => false,
            };
            if is_open {
                return Check::not_judged(CheckReason::NeedsConverterImpedance).with(figures);
            }
        }
        if is_clear && figures.starts_late() {
            return Check::not_judged(CheckReason::NeedsLowerFrequencies).with(figures);
        }
        Check::judged(is_clear, figures)
    }

    /// The data begins above where the resonance may lie.
    pub fn starts_late(&self) -> bool {
        self.from_hz > NEEDED_FROM_HZ
    }
}

fn default_top_hz(installation: &Installation) -> f64 {
    match installation.equipment.converter.model() {
        Some(model) => (model.switching_hz / 2.0).clamp(2.0 * LOWEST_HZ, HIGHEST_HZ),
        None => HIGHEST_HZ,
    }
}

fn lisn_with_supply(installation: &Installation) -> Option<Lisn> {
    let setup = &installation.equipment.setup;
    match setup.named_lisn {
        Some(named) => named.with_supply().map(|lisn| Lisn { line: lisn.line, ..setup.lisn.clone() }),
        None if abs(setup.lisn.line.at(LOWEST_HZ)) > MOST_LISN_OHM => None,
        None => Some(setup.lisn.clone()),
    }
}

fn network(installation: &Installation, hz: f64) -> Option<TwoPort> {
    let mut network = TwoPort::THROUGH;
    for member in installation.members {
        network = network.then(match member.whole_circuit().filter(|_| !member.open.is_doubted) {
            Some(circuit) => circuit.modes(hz).dm,
            None => member.filter.two_port(Mode::Dm, hz)?,
        });
    }
    Some(network)
}

/// What the negative resistance sees: the filter on `supply`, and the converter's own passive input across it.
/// `None` where some data does not reach.
fn output_ohm(installation: &Installation, supply: Complex, hz: f64) -> Option<f64> {
    let TwoPort { a, b, c, d } = network(installation, hz)?;
    let filter = (a * supply + b) / (c * supply + d);
    let across = match &installation.equipment.converter {
        Converter::Modelled(model) => Some(&model.operating_points[0].capacitor),
        Converter::Measured(measured) => measured.given_impedance(Mode::Dm),
    };
    let ohm = abs(across.map_or(filter, |across| parallel(filter, across.at(hz))));
    (!ohm.is_nan()).then_some(ohm)
}

#[derive(Clone, Copy)]
struct Search {
    /// Where the data starts.
    from_hz: f64,
    peak: Sample,
}

impl Search {
    /// `None` where there is no data at all.
    fn up_to(to_hz: f64, ohm_at: impl Fn(f64) -> Option<f64>) -> Option<Self> {
        let sample = |hz: f64| ohm_at(hz).map(|ohm| Sample { hz, ohm });
        let grid = Span::new(LOWEST_HZ, to_hz).log_grid(POINTS_PER_DECADE);
        let sweep: Vec<Sample> = grid.iter().filter_map(|&hz| sample(hz)).collect();
        // Sweeps start at round frequencies, which the grid steps over.
        let first_hz = sweep.first()?.hz;
        let round_hz = 10f64.powf(first_hz.log10().floor());
        let from_hz = if round_hz >= LOWEST_HZ && sample(round_hz).is_some() { round_hz } else { first_hz };
        Some(Self { from_hz, peak: highest_peak(&sweep, sample)? })
    }
}

#[derive(Clone, Copy)]
struct Sample {
    hz: f64,
    ohm: f64,
}

/// A sharp resonance falls between the sweep's points, so every local maximum is narrowed down.
fn highest_peak(sweep: &[Sample], sample: impl Fn(f64) -> Option<Sample>) -> Option<Sample> {
    let mut highest = *sweep.first()?;
    for (index, &point) in sweep.iter().enumerate() {
        let below = sweep[index.saturating_sub(1)];
        let above = sweep[(index + 1).min(sweep.len() - 1)];
        let is_flat = point.ohm <= below.ohm.min(above.ohm) * (1.0 + 1e-9);
        if point.ohm < below.ohm || point.ohm < above.ohm || is_flat {
            continue;
        }
        let mut bracket = Span::new(below.hz, above.hz);
        for _ in 0..REFINING_STEPS {
            let (Some(lower), Some(upper)) = (sample(bracket.at(1.0 / 3.0)), sample(bracket.at(2.0 / 3.0))) else {
                break;
            };
            if lower.ohm < upper.ohm {
                bracket.low_hz = lower.hz;
            } else {
                bracket.high_hz = upper.hz;
            }
        }
        for candidate in [point, sample(bracket.at(0.5)).unwrap_or(point)] {
            if candidate.ohm > highest.ohm {
                highest = candidate;
            }
        }
    }
    Some(highest)
}
