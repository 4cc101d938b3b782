//! Whether the filter suits the supply's current and voltage.

use super::{Check, CheckReason, Installation, Rectified};
use crate::emc::{Member, Ratings};
use serde::Serialize;

/// What the filter is made for, and what the supply asks of it.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Rating {
    pub rated: f64,
    pub needed: f64,
}

impl Rating {
    /// The lowest binds. While some member's is not given, the others' can only show that it is exceeded.
    fn of(members: &[Member], rating: fn(&Ratings) -> Option<f64>, needed: Option<f64>) -> Option<Self> {
        let each = || members.iter().map(|member| rating(&member.ratings));
        let lowest = Self { rated: each().flatten().reduce(f64::min)?, needed: needed? };
        (lowest.is_exceeded() || each().all(|rated| rated.is_some())).then_some(lowest)
    }

    pub fn is_exceeded(&self) -> bool {
        self.needed > self.rated
    }
}

/// A rating is null where the filter's side of it or the supply's is not given.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct RatingFigures {
    pub current_a: Option<Rating>,
    pub voltage_v: Option<Rating>,
    /// The needed current, where that rests on a rectifier's typical power factor.
    #[serde(skip)]
    #[cfg_attr(test, ts(skip))]
    pub rectified: Option<Rectified>,
}

impl RatingFigures {
    /// The current is highest on the lowest supply.
    pub fn check(installation: &Installation, most_loaded: &Installation) -> Check<Self> {
        let figures = Self {
            current_a: Rating::of(installation.members, |ratings| ratings.current_a, most_loaded.highest_a()),
            voltage_v: Rating::of(installation.members, |ratings| ratings.voltage_v, installation.highest_v()),
            rectified: most_loaded.rectified().filter(|rectified| Some(rectified.amperes) == most_loaded.highest_a()),
        };
        let ratings = [figures.current_a, figures.voltage_v];
        let is_exceeded = ratings.iter().flatten().any(Rating::is_exceeded);
        if !is_exceeded && ratings.contains(&None) {
            return Check::not_judged(CheckReason::NeedsRatings).with(figures);
        }
        Check::judged(!is_exceeded, figures)
    }
}
