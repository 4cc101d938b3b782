//! How sure a pass or a fail is.

use super::{Evaluation, Margin};
use crate::emc::{Converter, Detector};
use crate::network::Mode;

/// From best to worst.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Outcome {
    /// Within the whole band, and by the design margin.
    Passes,
    ProbablyPasses,
    /// Under the limit, but not by the design margin.
    ShortOfMargin,
    /// Under the chosen line, but steady harmonics exceed the standard's average line.
    PassesInPart,
    Undecided,
    NotCovered,
    NoNoise,
    ProbablyFails,
    Fails,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Tone {
    Good,
    Doubtful,
    Bad,
}

impl Outcome {
    pub fn key(self) -> &'static str {
        [
            "passes",
            "probably-passes",
            "short-of-margin",
            "passes-in-part",
            "undecided",
            "not-covered",
            "no-noise",
            "probably-fails",
            "fails",
        ][self as usize]
    }

    pub fn label(self) -> &'static str {
        [
            "Passes",
            "Probably passes",
            "Short of the design margin",
            "Passes in part",
            "Undecided",
            "Not covered",
            "Losses only",
            "Probably fails",
            "Fails",
        ][self as usize]
    }

    pub fn tone(self) -> Tone {
        match self {
            Self::Passes => Tone::Good,
            Self::ProbablyFails | Self::Fails => Tone::Bad,
            _ => Tone::Doubtful,
        }
    }
}

/// The verdict in plain words.
#[derive(Clone, Debug, PartialEq)]
pub struct Verdict {
    pub outcome: Outcome,
    pub headline: String,
    pub limit: String,
    pub details: Vec<String>,
}

impl Evaluation {
    /// The modes that lack noise data or a description of the filter.
    pub(super) fn missing_modes(&self) -> impl Iterator<Item = Mode> {
        Mode::BOTH.into_iter().filter(|&mode| !self.bench.emission.has(mode) || !self.candidate.filter.describes(mode))
    }

    /// The margin that `volts` has to another line of the same standard.
    pub(super) fn margin_to(&self, detector: Detector, volts: &[f64]) -> Option<Margin> {
        let setup = &self.bench.equipment.setup;
        let limit = Some(setup.standard?.limit(detector)).filter(|limit| limit.detector != setup.limit.detector)?;
        let frequency_hz = &self.bench.emission.frequency_hz;
        Some(Margin::of(volts, &frequency_hz.iter().map(|&hz| limit.at(hz).volts()).collect::<Vec<_>>(), frequency_hz))
    }

    /// A steady harmonic reads the same on every detector, so the average line governs a model whichever is chosen.
    pub(super) fn average_margin(&self) -> Option<Margin> {
        let equipment = &self.bench.equipment;
        let applies = matches!(equipment.converter, Converter::Modelled { .. })
            && equipment.setup.limit.detector != Detector::Average;
        let volts = if self.margin.db.is_nan() { &self.noise.worst } else { &self.noise.total };
        applies.then(|| self.margin_to(Detector::Average, volts)).flatten()
    }

    /// Whether a scan's detector reads [lower, higher] than the limit's.
    pub(super) fn detector_mismatch(&self) -> [bool; 2] {
        let wanted = self.bench.equipment.setup.limit.detector;
        self.bench.emission.detectors.map_or([false; 2], |(lowest, highest)| [lowest < wanted, highest > wanted])
    }

    /// Something that no band covers could still undo a pass.
    pub(super) fn rests_on_a_guess(&self) -> bool {
        self.bench.equipment.provenance.has_unbounded_estimate
            || self.candidate.provenance.has_unbounded_estimate
            || self.needs_implausible_loss()
    }

    pub fn outcome(&self) -> Outcome {
        let [reads_lower, reads_higher] = self.detector_mismatch();
        let (estimate, low) = (self.margin.db, self.margin_low.db);
        if Mode::BOTH.iter().all(|&mode| !self.bench.emission.has(mode)) {
            return Outcome::NoNoise;
        }
        if self.margin_high_db < 0.0 || estimate < 0.0 {
            let is_between_lines =
                || self.margin_to(Detector::QuasiPeak, &self.noise.total).is_some_and(|margin| margin.db >= 0.0);
            return match () {
                () if reads_higher && is_between_lines() => Outcome::Undecided,
                () if self.margin_high_db < 0.0 && !reads_higher => Outcome::Fails,
                () if self.margin_high_db < 0.0 || self.bench.emission.tells_modes_apart => Outcome::ProbablyFails,
                () => Outcome::Undecided,
            };
        }
        match () {
            () if low.is_nan() || !self.gaps.is_empty() || self.missing_modes().next().is_some() => Outcome::NotCovered,
            () if reads_lower || estimate.is_nan() && low < 0.0 => Outcome::Undecided,
            () if self.average_margin().is_some_and(|margin| margin.db < 0.0) => Outcome::PassesInPart,
            () if self.deciding().db < self.bench.equipment.setup.design_margin_db => Outcome::ShortOfMargin,
            () if low < self.bench.equipment.setup.design_margin_db
                || self.awaits_study()
                || self.rests_on_a_guess() =>
            {
                Outcome::ProbablyPasses
            }
            () => Outcome::Passes,
        }
    }
}
