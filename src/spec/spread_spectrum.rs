//! A model's sweep of its switching frequency.

use super::keys::SpreadKeys;
use super::parameter::{Parameters, Values};
use super::problem::Problem;
use crate::emc::SpreadSpectrum;
use crate::units::si;

/// A smaller spread moves no harmonic out of any receiver's bandwidth. It stands for none in a range that starts at 0.
const LEAST_SPREAD_PCT: f64 = 1e-4;

impl SpreadKeys {
    /// `None` for a fixed frequency.
    pub(super) fn build(
        &self,
        table: &Parameters,
        values: Values,
        centre_hz: f64,
    ) -> Result<Option<SpreadSpectrum>, Problem> {
        // By the whole range, so that every trial has the same lines to meet.
        let Some(row) = self.spread_pct.filter(|&row| table[row].range.high > 0.0) else { return Ok(None) };
        let deviation = values.of(row).max(LEAST_SPREAD_PCT) / 100.0;
        let spread = SpreadSpectrum { centre_hz, deviation, rate_hz: values.of_optional(self.spread_rate_hz) };
        match self.spread_rate_hz.filter(|&rate| values.of(rate) > spread.fastest_rate_hz()) {
            Some(rate) => {
                let (switching, most) = (si(centre_hz, "Hz"), si(spread.fastest_rate_hz(), "Hz"));
                Err(Problem::new(&table[rate].place, format!("{switching} can be swept at a rate of at most {most}")))
            }
            None => Ok(Some(spread)),
        }
    }
}
