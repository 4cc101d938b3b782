//! Percentiles of a set of values.

/// The likely range leaves out this share at each end.
pub const LIKELY_TAIL: f64 = 0.05;

/// The 5th, 50th and 95th percentile.
#[derive(Clone, Copy, Debug, PartialEq, serde::Serialize)]
pub struct Percentiles {
    pub low: f64,
    pub middle: f64,
    pub high: f64,
}

impl Percentiles {
    /// For a gap in a series.
    pub const GAP: Self = Self { low: f64::NAN, middle: f64::NAN, high: f64::NAN };

    /// Of those values that are finite; `None` if none is.
    pub fn of(values: impl IntoIterator<Item = f64>) -> Option<Self> {
        let mut sorted: Vec<f64> = values.into_iter().filter(|value| value.is_finite()).collect();
        sorted.sort_by(f64::total_cmp);
        let last = sorted.len().checked_sub(1)?;
        // Each value stands in the middle of its share, so that a few draws do not understate the range.
        let at = |share: f64| {
            let place = (share * sorted.len() as f64 - 0.5).clamp(0.0, last as f64);
            let (below, above) = (sorted[place.floor() as usize], sorted[place.ceil() as usize]);
            below + (above - below) * place.fract()
        };
        Some(Self { low: at(LIKELY_TAIL), middle: at(0.5), high: at(1.0 - LIKELY_TAIL) })
    }

    pub fn width(self) -> f64 {
        self.high - self.low
    }
}

pub fn median(values: impl IntoIterator<Item = f64>) -> Option<f64> {
    Percentiles::of(values).map(|percentiles| percentiles.middle)
}
