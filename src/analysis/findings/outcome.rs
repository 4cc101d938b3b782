//! How sure a pass or a fail is.

use super::lines::{LineMargins, ScanDetector};
use crate::analysis::margin::Margins;
use serde::Serialize;

/// From best to worst.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(rename = "Verdict"))]
#[serde(rename_all = "kebab-case")]
pub enum Outcome {
    Passes,
    ProbablyPasses,
    ShortOfMargin,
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
    pub fn is_a_pass(self) -> bool {
        matches!(self, Self::Passes | Self::ProbablyPasses)
    }

    pub fn tone(self) -> Tone {
        match self {
            Self::Passes => Tone::Good,
            Self::ProbablyFails | Self::Fails => Tone::Bad,
            _ => Tone::Doubtful,
        }
    }
}

/// All that the verdict depends on.
pub(super) struct Evidence {
    pub has_noise: bool,
    pub margins: Option<Margins>,
    pub average_line: Option<LineMargins>,
    pub design_margin_db: f64,
    pub tells_modes_apart: bool,
    pub scan_detector: ScanDetector,
    /// Every mode has data over the whole of the limit's range.
    pub is_covered: bool,
    /// No doubt lies outside the band, and no tolerance is still to be sampled.
    pub band_holds_everything: bool,
}

impl Evidence {
    /// The table of verdicts in docs/user-guide.md, row for row. The first row that applies decides.
    pub fn outcome(&self) -> Outcome {
        if !self.has_noise {
            return Outcome::NoNoise;
        }
        let Some(margins) = self.margins else { return Outcome::NotCovered };
        let wanted_db = self.design_margin_db;
        let whole_band_fails = margins.best_db < 0.0;
        let estimate_fails = margins.standing().is_some_and(|estimate| estimate.db < 0.0);
        let band_alone_straddles = margins.standing().is_none() && margins.worst.db < 0.0;
        let scan_reads_higher = self.scan_detector.higher.is_some();
        let scan_reads_lower = self.scan_detector.lower.is_some();
        let scan_is_between_lines = scan_reads_higher && self.scan_detector.is_under_quasi_peak_line;
        let average_line_is_under = |db: f64| self.average_line.is_some_and(|line| line.deciding.db < db);
        let worst_db = self.average_line.map_or(margins.worst.db, |line| line.worst.db.min(margins.worst.db));

        let table = [
            ((whole_band_fails || estimate_fails) && scan_is_between_lines, Outcome::Undecided),
            (whole_band_fails && !scan_reads_higher, Outcome::Fails),
            (whole_band_fails || estimate_fails && self.tells_modes_apart, Outcome::ProbablyFails),
            (estimate_fails, Outcome::Undecided),
            (!self.is_covered, Outcome::NotCovered),
            (scan_reads_lower || band_alone_straddles, Outcome::Undecided),
            (average_line_is_under(0.0), Outcome::PassesInPart),
            (margins.deciding().db < wanted_db, Outcome::ShortOfMargin),
            (average_line_is_under(wanted_db), Outcome::PassesInPart),
            (worst_db < wanted_db || !self.band_holds_everything, Outcome::ProbablyPasses),
        ];
        table.into_iter().find(|&(applies, _)| applies).map_or(Outcome::Passes, |(_, outcome)| outcome)
    }
}
