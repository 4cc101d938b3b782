//! What bounds a filter besides noise: leakage, discharge, stability and ratings.

mod check;
mod discharge;
mod installation;
mod leakage;
mod ratings;
mod stability;

pub use check::{Check, CheckReason, CheckResult};
pub use discharge::Discharge;
pub use installation::{Installation, capacitance};
pub use leakage::{Leakage, USUAL_MOST_A, y_capacitance};
pub use ratings::{Rating, RatingFigures};
pub use stability::Stability;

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
}

impl Checks {
    /// `at_most` is the same with each tolerance at the end that leaks most, discharges slowest and asks most of the
    /// ratings. `most_loaded` is on the lowest supply, at the highest power.
    pub fn of(nominal: &Installation, at_most: Option<&Installation>, most_loaded: &Installation) -> Self {
        Self {
            leakage: Leakage::check(nominal, at_most),
            discharge: Discharge::check(at_most.unwrap_or(nominal)),
            stability: Stability::check(most_loaded),
            ratings: RatingFigures::check(at_most.unwrap_or(nominal), most_loaded),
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
