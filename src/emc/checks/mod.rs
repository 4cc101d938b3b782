//! What bounds a filter besides noise: leakage, discharge, stability and ratings.

mod check;
mod discharge;
mod earth_paths;
mod installation;
mod leakage;
mod ratings;
mod stability;

pub use check::{Check, CheckReason, CheckResult};
pub use discharge::Discharge;
pub use earth_paths::{TYPICAL_X_TOLERANCE, TYPICAL_Y_TOLERANCE, Toleranced, ZERO_SEQUENCE};
pub use installation::{Extremes, Installation, Rectified, capacitance};
pub use leakage::{Leakage, ThreePhaseLeakage, USUAL_MOST_A, highest_usual_mains_v, leaking_farad};
pub use ratings::{Rating, RatingFigures};
pub use stability::Stability;

use crate::network::Conductors;
use serde::Serialize;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum CheckName {
    Leakage,
    Discharge,
    Stability,
    Ratings,
}

impl CheckName {
    pub const ALL: [Self; 4] = [Self::Leakage, Self::Discharge, Self::Stability, Self::Ratings];
}

#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Checks {
    #[cfg_attr(test, ts(type = "Check & Partial<Leakage>"))]
    pub leakage: Check<Leakage>,
    #[cfg_attr(test, ts(type = "Check & Partial<Discharge>"))]
    pub discharge: Check<Discharge>,
    #[cfg_attr(test, ts(type = "Check & Partial<Stability>"))]
    pub stability: Check<Stability>,
    #[cfg_attr(test, ts(type = "Check & Partial<RatingFigures>"))]
    pub ratings: Check<RatingFigures>,
    #[serde(skip)]
    #[cfg_attr(test, ts(skip))]
    pub conductors: Conductors,
}

impl Checks {
    /// `extremes` is `None` where nothing has a tolerance. `most_loaded` is on the lowest supply, at the highest power.
    pub fn of(nominal: &Installation, extremes: Option<&Extremes>, most_loaded: &Installation) -> Self {
        let at_most = extremes.map_or(nominal, |extremes| &extremes.at_most);
        Self {
            leakage: Leakage::check(nominal, extremes),
            discharge: Discharge::check(at_most),
            stability: Stability::check(most_loaded),
            ratings: RatingFigures::check(at_most, most_loaded),
            conductors: nominal.equipment.conductors(),
        }
    }

    /// Also where the supply is not known, and mains is assumed.
    pub fn leaks_too_much(&self) -> bool {
        self.leakage.figures.is_some_and(|figures| figures.is_too_much())
    }

    pub fn is_on_dc(&self) -> bool {
        self.leakage.reason == Some(CheckReason::DcSupply)
    }

    /// Those that are worth a row in a table: on DC nothing leaks.
    pub fn listed(&self) -> Vec<CheckName> {
        CheckName::ALL.into_iter().filter(|&name| name != CheckName::Leakage || !self.is_on_dc()).collect()
    }

    pub fn result(&self, name: CheckName) -> CheckResult {
        match name {
            CheckName::Leakage => self.leakage.result,
            CheckName::Discharge => self.discharge.result,
            CheckName::Stability => self.stability.result,
            CheckName::Ratings => self.ratings.result,
        }
    }

    /// The checks that speak against the filter.
    pub fn objections(&self) -> Vec<CheckName> {
        let objects = |&name: &CheckName| {
            self.result(name) == CheckResult::NotMet || name == CheckName::Leakage && self.leaks_too_much()
        };
        CheckName::ALL.into_iter().filter(objects).collect()
    }
}
