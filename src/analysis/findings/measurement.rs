//! The missing measurement that would narrow the band most, at the band's lowest margin.

use crate::analysis::evaluation::Evaluation;
use crate::emc::Loss;
use crate::network::{Mode, PerMode, PortImpedance};
use crate::units::db;
use serde::Serialize;

/// An unbounded band counts as 60 dB wide, so that the modes can still be ranked.
const WIDEST_SPREAD: f64 = 1e3;
/// And an unbounded loss as 180 dB.
const HIGHEST_LOSS: f64 = 1e9;
/// A smaller gain is less than a scan repeats to.
const WORTHWHILE_DB: f64 = 0.5;

#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[serde(tag = "kind", content = "mode", rename_all = "kebab-case")]
pub enum Measurement {
    FilterInputImpedance(Mode),
    FilterInputPhase(Mode),
    FilterOutputImpedance(Mode),
    ConverterImpedance(Mode),
    /// In place of a guess.
    GuessedConverterImpedance(Mode),
    ConverterPhase(Mode),
    SeparatedScans,
}

struct Prospect {
    measurement: Measurement,
    /// How far the worst level could fall.
    gain_db: f64,
}

impl Measurement {
    pub(super) fn most_useful(evaluation: &Evaluation) -> Option<Self> {
        let emission = &evaluation.bench.emission;
        let index = evaluation.margins?.worst.index;
        let losses = evaluation.losses_at(emission.source_hz[index]);
        let sources = evaluation.terminations(emission.source_hz[index]).source;
        let worst_v = PerMode::new(|mode| {
            let Some(volts) = &emission.volts[evaluation.operating_point()][mode] else { return 0.0 };
            let band = losses[mode].band;
            let level = volts[index] / band.low.max(band.high.min(HIGHEST_LOSS) / WIDEST_SPREAD);
            if level.is_nan() { 0.0 } else { level }
        });

        let mut prospects = Vec::new();
        for mode in Mode::BOTH {
            let gain_db = |spread: f64| {
                db((worst_v.dm + worst_v.cm) / (worst_v[mode] / spread.min(WIDEST_SPREAD) + worst_v[mode.other()]))
            };
            let loss = &losses[mode];
            if let Some(measurement) = lacking_at_input(mode, loss, sources[mode]) {
                prospects.push(Prospect { measurement, gain_db: gain_db(loss.band.spread() / loss.output_spread) });
            }
            prospects.push(Prospect {
                measurement: Self::FilterOutputImpedance(mode),
                gain_db: gain_db(loss.output_spread),
            });
        }
        prospects.retain(|prospect| prospect.gain_db >= WORTHWHILE_DB);

        // A separator may show that a mode is quiet, or may not; a missing impedance comes first.
        let lacks_impedance =
            Mode::BOTH.iter().any(|&mode| lacking_at_input(mode, &losses[mode], sources[mode]).is_some());
        if !emission.tells_modes_apart() && (!lacks_impedance || prospects.is_empty()) {
            let gain_db = db(worst_v.dm.hypot(worst_v.cm) / worst_v.dm.min(worst_v.cm));
            if gain_db >= WORTHWHILE_DB {
                prospects.push(Prospect { measurement: Self::SeparatedScans, gain_db });
            }
        }
        let best = prospects.into_iter().max_by(|a, b| a.gain_db.total_cmp(&b.gain_db));
        best.map(|prospect| prospect.measurement).or_else(|| lacking_for_conversion(evaluation, sources))
    }
}

/// A mode with no noise of its own still decides, by its impedance, how much of the other is turned into it.
fn lacking_for_conversion(evaluation: &Evaluation, sources: PerMode<PortImpedance>) -> Option<Measurement> {
    let mode = Mode::BOTH.into_iter().find(|&mode| matches!(sources[mode], PortImpedance::Unknown))?;
    let is_open = evaluation.candidate.filter.converts_modes() && evaluation.standing().is_none();
    is_open.then_some(Measurement::ConverterImpedance(mode))
}

/// What is most lacking where the converter meets the filter.
fn lacking_at_input(mode: Mode, loss: &Loss, source: PortImpedance) -> Option<Measurement> {
    match (loss.input_impedance, source) {
        (PortImpedance::Unknown, _) => Some(Measurement::FilterInputImpedance(mode)),
        (_, PortImpedance::Unknown) => Some(Measurement::ConverterImpedance(mode)),
        (_, PortImpedance::Guess(_)) => Some(Measurement::GuessedConverterImpedance(mode)),
        (PortImpedance::Magnitude(_), _) => Some(Measurement::FilterInputPhase(mode)),
        (_, PortImpedance::Magnitude(_)) => Some(Measurement::ConverterPhase(mode)),
        (PortImpedance::Exact(_) | PortImpedance::Guess(_), PortImpedance::Exact(_)) => None,
    }
}
