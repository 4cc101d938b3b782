//! Where the parts of the small picture of a likely range stand.

use crate::analysis::likely::Percentiles;

/// So that a narrow range looks narrow.
const LEAST_SPAN_DB: f64 = 20.0;
/// Of the span, on each side.
const BORDER: f64 = 0.08;

/// Each in per cent of the picture's width. A higher margin lies to the right.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct RangeBar {
    pub low: f64,
    pub middle: f64,
    pub high: f64,
    pub limit: f64,
}

impl RangeBar {
    pub fn new(margin_db: Percentiles) -> Self {
        let (least_db, most_db) = (margin_db.low.min(0.0), margin_db.high.max(0.0));
        let span_db = (most_db - least_db).max(LEAST_SPAN_DB) * (1.0 + 2.0 * BORDER);
        let place = |db: f64| 50.0 + 100.0 * (db - (least_db + most_db) / 2.0) / span_db;
        Self {
            low: place(margin_db.low),
            middle: place(margin_db.middle),
            high: place(margin_db.high),
            limit: place(0.0),
        }
    }
}
