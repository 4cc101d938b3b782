//! How sure a pass or a fail is.

use super::{Evaluation, Margin};
use crate::emc::{Converter, Detector};
use crate::network::{Mode, Span};
use crate::project::Equipment;

/// From best to worst.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Outcome {
    /// Within the whole band, and by the design margin.
    Passes,
    ProbablyPasses,
    /// Under the limit, but not by the design margin.
    ShortOfMargin,
    /// Under the chosen line, but steady harmonics miss the standard's average line, or the design margin to it.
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
    /// The margins to it are the estimate's, and that at the worst of the band.
    pub(super) fn average_margins(&self) -> Option<[Margin; 2]> {
        if !matches!(self.bench.equipment.converter, Converter::Modelled { .. })
            || self.bench.equipment.setup.limit.detector == Detector::Average
        {
            return None;
        }
        let worst = self.margin_to(Detector::Average, self.worst_v()).filter(|worst| !worst.db.is_nan())?;
        Some([
            if self.margin.db.is_nan() { worst } else { self.margin_to(Detector::Average, &self.noise.total)? },
            worst,
        ])
    }

    /// The estimate's margin and the lowest, each to whichever line is the harder to meet.
    pub fn governing_margins(&self) -> [Margin; 2] {
        let own = [self.deciding(), self.margin_low];
        self.average_margins().map_or(own, |average| [0, 1].map(|each| own[each].or_lower(average[each])))
    }

    /// A range that may hold noise, where the standard has a limit only for another detector.
    pub(super) fn range_of_another_line(&self) -> Option<(Span, Detector)> {
        let Equipment { setup, converter, .. } = &self.bench.equipment;
        let may_hold_noise = |span: &Span| match *converter {
            Converter::Modelled { switching_hz, .. } => {
                (span.low_hz / switching_hz).ceil() * switching_hz < span.high_hz
            }
            Converter::Measured { .. } => true,
        };
        let other = setup.standard?.limit(if setup.limit.detector == Detector::Average {
            Detector::Peak
        } else {
            Detector::Average
        });
        let own = setup.limit.bands();
        let ends = [0.0].into_iter().chain(own.iter().map(|band| band.high_hz));
        let unlimited =
            ends.zip(own.iter().map(|band| band.low_hz).chain([f64::INFINITY])).map(|(low, high)| Span::new(low, high));
        let theirs = other.bands();
        let mut spans = unlimited.flat_map(|gap| theirs.iter().filter_map(move |band| band.overlap(gap)));
        Some((spans.find(may_hold_noise)?, other.detector))
    }

    pub(super) fn conversion_is_unbounded(&self) -> bool {
        self.candidate.filter.converts_modes() && {
            let source = self.bench.terminations(0, 1e6).source;
            !source.dm.is_exact() && !source.cm.is_exact()
        }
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
            || self.conversion_is_unbounded()
            || self.bench.harmonic_at_edge().is_some()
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
        let wanted_db = self.bench.equipment.setup.design_margin_db;
        let [average_db, average_low_db] =
            self.average_margins().map_or([f64::INFINITY; 2], |margins| margins.map(|margin| margin.db));
        let is_incomplete =
            !self.gaps.is_empty() || self.missing_modes().next().is_some() || self.range_of_another_line().is_some();
        match () {
            () if low.is_nan() || is_incomplete => Outcome::NotCovered,
            () if reads_lower || estimate.is_nan() && low < 0.0 => Outcome::Undecided,
            () if average_db < 0.0 => Outcome::PassesInPart,
            () if self.deciding().db < wanted_db => Outcome::ShortOfMargin,
            () if average_db < wanted_db => Outcome::PassesInPart,
            () if low.min(average_low_db) < wanted_db || self.awaits_study() || self.rests_on_a_guess() => {
                Outcome::ProbablyPasses
            }
            () => Outcome::Passes,
        }
    }
}
