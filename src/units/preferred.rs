//! The preferred values that parts are sold in (IEC 60063).

use super::two_digits;

pub const E3: &[f64] = &[1.0, 2.2, 4.7];
pub const E6: &[f64] = &[1.0, 1.5, 2.2, 3.3, 4.7, 6.8];
pub const E12: &[f64] = &[1.0, 1.2, 1.5, 1.8, 2.2, 2.7, 3.3, 3.9, 4.7, 5.6, 6.8, 8.2];

/// Those of `series` from `low` to `high`, both included, ascending.
pub fn preferred_values(series: &[f64], low: f64, high: f64) -> Vec<f64> {
    let mut values = Vec::new();
    for decade in low.log10().floor() as i32..=high.log10().ceil() as i32 {
        values.extend(series.iter().map(|step| two_digits(step * 10f64.powi(decade))));
    }
    values.retain(|value| (low..=high).contains(value));
    values
}
