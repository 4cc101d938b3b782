//! A prediction beside the scan that was later taken with the same filter.

use crate::analysis::evaluation::Evaluation;
use crate::analysis::likely::Percentiles;
use serde::Serialize;

#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
pub struct Confirmation {
    /// The likely range of the margin, from the other scans alone.
    pub foreseen_db: Percentiles,
    pub scanned_db: f64,
    pub scanned_hz: f64,
}

impl Confirmation {
    pub(super) fn of(evaluation: &Evaluation) -> Option<Self> {
        let foreseen_db = evaluation.foreseen.as_ref()?.margin.db;
        let (scanned_db, scanned_hz) = evaluation.likely.as_ref()?.scanned_margin()?;
        Some(Self { foreseen_db, scanned_db, scanned_hz })
    }

    pub fn is_within_range(&self) -> bool {
        (self.foreseen_db.low..=self.foreseen_db.high).contains(&self.scanned_db)
    }
}
