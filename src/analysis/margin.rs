//! Distances from the limit.

use super::likely::LikelyMargin;
use crate::units::db;
use serde::Serialize;

/// The paper's estimate is only meant for the stop band, and is that much off in it even with exact inputs. Within
/// this distance outside the band it still stands, and the band widens to hold it.
const STRAY_DB: f64 = 1.0;
/// Noise this far beyond the design margin takes less than a third of what is allowed.
pub(super) const AMPLE_MARGIN_DB: f64 = 10.0;

/// The least of limit − level; −∞ where nothing bounds the level.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
pub struct Margin {
    pub db: f64,
    pub hz: f64,
    /// Among the emission's points.
    #[serde(skip)]
    pub index: usize,
}

impl Margin {
    /// `None` where every point is a gap.
    pub fn least(volts: &[f64], limit_v: &[f64], frequency_hz: &[f64]) -> Option<Self> {
        let mut least: Option<(usize, f64)> = None;
        for (index, (level, limit)) in volts.iter().zip(limit_v).enumerate() {
            let ratio = limit / level;
            if least.map_or(!ratio.is_nan(), |(_, so_far)| ratio < so_far) {
                least = Some((index, ratio));
            }
        }
        least.map(|(index, ratio)| Self { db: db(ratio), hz: frequency_hz[index], index })
    }

    pub fn or_lower(self, other: Self) -> Self {
        if other.db < self.db { other } else { self }
    }
}

/// The margin by the exact loss, or by the paper's estimate of it.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Estimate {
    /// The data gives only a band.
    Missing,
    /// It lies outside the band, so no passive filter with these curves could give it.
    Refuted(Margin),
    Stands(Margin),
    /// The middle of the likely range, where no single set of values gives a figure near it.
    Likely(Margin),
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
pub struct Margins {
    pub estimate: Estimate,
    /// The ends of the band, with any tolerances that have been sampled.
    pub worst: Margin,
    pub best_db: f64,
    /// `None` where nothing is assumed, or it is not worked out yet.
    pub likely: Option<LikelyMargin>,
    /// Of staying under the limit. `None` where the likely range does not decide the verdict.
    pub chance: Option<f64>,
}

impl Margins {
    pub fn new(estimate: Option<Margin>, worst: Margin, best_db: f64) -> Self {
        let band = Self { estimate: Estimate::Missing, worst, best_db, likely: None, chance: None };
        let Some(estimate) = estimate else { return band };
        let has_strayed = estimate.db < worst.db - STRAY_DB || estimate.db > best_db + STRAY_DB;
        let passes_alone = estimate.db >= 0.0 && best_db < 0.0;
        if has_strayed || passes_alone {
            return Self { estimate: Estimate::Refuted(estimate), ..band };
        }
        Self {
            estimate: Estimate::Stands(estimate),
            worst: worst.or_lower(estimate),
            best_db: best_db.max(estimate.db),
            ..band
        }
    }

    /// The estimate, unless it is missing or refuted.
    pub fn standing(&self) -> Option<Margin> {
        match self.estimate {
            Estimate::Stands(margin) | Estimate::Likely(margin) => Some(margin),
            Estimate::Missing | Estimate::Refuted(_) => None,
        }
    }

    /// The estimate where one stands, else the band's low end.
    pub fn deciding(&self) -> Margin {
        self.standing().unwrap_or(self.worst)
    }

    pub fn leads_with_middle(&self) -> bool {
        matches!(self.estimate, Estimate::Likely(_))
    }

    /// Of the likely range where that decides, else of the band.
    pub fn low_end_db(&self) -> f64 {
        self.likely.filter(|_| self.chance.is_some()).map_or(self.worst.db, |likely| likely.db.low)
    }

    /// The band takes typed values as they stand, so a trial of the likely range may lie beyond it.
    pub fn lowest_db(&self) -> f64 {
        self.likely.map_or(self.worst.db, |likely| likely.lowest_db.min(self.worst.db))
    }

    /// Of the likely range's trials, on the average line too.
    pub fn lowest_trial_db(&self) -> f64 {
        let Some(likely) = self.likely else { return f64::INFINITY };
        likely.to_average_line.map_or(likely.lowest_db, |line| line.lowest_db.min(likely.lowest_db))
    }

    pub fn widened(self, worst: Margin, best_db: f64) -> Self {
        Self { worst: self.worst.or_lower(worst), best_db: self.best_db.max(best_db), ..self }
    }
}
