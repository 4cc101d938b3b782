//! How sure a pass or a fail is.

use super::average_line::LineMargins;
use crate::analysis::margin::Margins;
use crate::emc::ScanQuality;
use crate::emc::checks::Checks;
use serde::Serialize;

/// "Probably" means at least this chance.
pub const PROBABLE: f64 = 0.75;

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

    /// A pass is not green while a check speaks against the filter.
    pub fn tone_with(self, checks: &Checks) -> Tone {
        match self {
            Self::Passes if checks.objections().is_empty() => Tone::Good,
            Self::ProbablyFails | Self::Fails => Tone::Bad,
            _ => Tone::Doubtful,
        }
    }
}

/// All that the verdict depends on.
#[derive(Clone, Copy)]
pub(super) struct Evidence {
    pub has_noise: bool,
    pub margins: Option<Margins>,
    /// Of a steady model, where another line is chosen.
    pub average_line: Option<LineMargins>,
    /// On the standard's other line, where that has a reading of its own.
    pub partner: Option<Outcome>,
    pub design_margin_db: f64,
    pub tells_modes_apart: bool,
    pub scan: ScanQuality,
    pub is_under_quasi_peak_line: bool,
    /// Every mode has data over the whole of the limit's range.
    pub is_covered: bool,
    /// A six-port passes by its two modes, but not as a whole network.
    pub fails_by_unequal_lines: bool,
    /// Something that the band does not hold could undo a pass, or a fail.
    pub doubts_a_pass: bool,
    pub doubts_a_fail: bool,
}

impl Evidence {
    /// The table of verdicts in docs/user-guide.md, row for row. The first row that applies decides.
    pub fn outcome(&self) -> Outcome {
        use Outcome::*;
        if !self.has_noise {
            return NoNoise;
        }
        let Some(margins) = self.margins else { return NotCovered };
        let wanted_db = self.design_margin_db;
        let scan_is_between_lines = self.is_under_quasi_peak_line;
        let whole_band_fails = margins.best_db < 0.0 && !scan_is_between_lines;
        let estimate_is_over = margins.standing().is_some_and(|estimate| estimate.db < 0.0);
        // A level at the analyser's floor is only an upper bound, and shows no fail.
        let shown_fail_chance = margins.likely.map_or(1.0, |likely| likely.shown_fail_chance);
        let (fail_is_probable, pass_is_in_doubt) = match margins.chance {
            Some(chance) => (shown_fail_chance >= PROBABLE, chance < PROBABLE),
            None => (
                shown_fail_chance > 0.0 && (margins.best_db < 0.0 || estimate_is_over && self.tells_modes_apart),
                margins.best_db < 0.0 || estimate_is_over,
            ),
        };
        let fail_is_proven = shown_fail_chance == 1.0 && self.scan.can_prove_a_fail() && !self.doubts_a_fail;
        // With no estimate, the deciding margin is the band's low end.
        let may_hide_a_fail = margins.deciding().db < self.scan.may_hide_db();
        let average_line_is_under = |db: f64| self.average_line.is_some_and(|line| line.deciding.db < db);
        let worst_db = self.average_line.map_or(margins.worst.db, |line| line.worst.db.min(margins.worst.db));
        let pass_is_proven =
            worst_db.min(margins.lowest_trial_db()) >= wanted_db && self.scan.can_prove_a_pass() && !self.doubts_a_pass;
        let partner_is = |outcome: Outcome| self.partner == Some(outcome);

        let table = [
            (whole_band_fails && fail_is_proven || partner_is(Fails), Fails),
            (fail_is_probable && !scan_is_between_lines || partner_is(ProbablyFails), ProbablyFails),
            (pass_is_in_doubt || self.fails_by_unequal_lines, Undecided),
            (!self.is_covered, NotCovered),
            (may_hide_a_fail || partner_is(Undecided), Undecided),
            (average_line_is_under(0.0), PassesInPart),
            (margins.deciding().db < wanted_db, ShortOfMargin),
            (average_line_is_under(wanted_db) || partner_is(ShortOfMargin), PassesInPart),
            (!pass_is_proven || partner_is(ProbablyPasses), ProbablyPasses),
        ];
        table.into_iter().find(|&(applies, _)| applies).map_or(Passes, |(_, outcome)| outcome)
    }
}
