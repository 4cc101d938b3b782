//! What bounds a filter besides noise: leakage, discharge, stability and ratings.

mod check;
mod discharge;
mod installation;
mod leakage;
mod ratings;
mod stability;

pub use check::{Check, CheckReason, CheckResult};
pub use discharge::Discharge;
pub use installation::Installation;
pub use leakage::Leakage;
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
    pub fn of(installation: &Installation) -> Self {
        let leakage = Leakage::check(installation);
        Self {
            discharge: Discharge::check(installation),
            stability: Stability::check(installation),
            ratings: RatingFigures::check(installation, leakage.result),
            leakage,
        }
    }

    pub fn result(&self, name: CheckName) -> CheckResult {
        match name {
            CheckName::Leakage => self.leakage.result,
            CheckName::Discharge => self.discharge.result,
            CheckName::Stability => self.stability.result,
            CheckName::Ratings => self.ratings.result,
        }
    }

    pub fn not_met(&self) -> Vec<CheckName> {
        CheckName::ALL.into_iter().filter(|&name| self.result(name) == CheckResult::NotMet).collect()
    }
}
