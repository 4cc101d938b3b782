//! Distances from the limit.

use crate::units::db;
use serde::Serialize;

/// The paper's estimate is only meant for the stop band, and is that much off in it even with exact inputs. Within
/// this distance outside the band it still stands, and the band widens to hold it.
const STRAY_DB: f64 = 1.0;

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
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
pub struct Margins {
    pub estimate: Estimate,
    /// The ends of the band, with any tolerances that have been sampled.
    pub worst: Margin,
    pub best_db: f64,
}

impl Margins {
    pub fn new(estimate: Option<Margin>, worst: Margin, best_db: f64) -> Self {
        let Some(estimate) = estimate else { return Self { estimate: Estimate::Missing, worst, best_db } };
        let has_strayed = estimate.db < worst.db - STRAY_DB || estimate.db > best_db + STRAY_DB;
        let passes_alone = estimate.db >= 0.0 && best_db < 0.0;
        if has_strayed || passes_alone {
            return Self { estimate: Estimate::Refuted(estimate), worst, best_db };
        }
        Self {
            estimate: Estimate::Stands(estimate),
            worst: worst.or_lower(estimate),
            best_db: best_db.max(estimate.db),
        }
    }

    /// The estimate, unless it is missing or refuted.
    pub fn standing(&self) -> Option<Margin> {
        match self.estimate {
            Estimate::Stands(margin) => Some(margin),
            Estimate::Missing | Estimate::Refuted(_) => None,
        }
    }

    /// The estimate where one stands, else the band's low end.
    pub fn deciding(&self) -> Margin {
        self.standing().unwrap_or(self.worst)
    }

    pub fn widened(self, worst: Margin, best_db: f64) -> Self {
        Self { worst: self.worst.or_lower(worst), best_db: self.best_db.max(best_db), ..self }
    }
}
