//! Which of a filter's margins must meet the design margin.

use crate::analysis::bench::Bench;
use crate::analysis::evaluation::Evaluation;
use crate::analysis::likely::Subject;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Aim {
    /// The converter is given, so its worst case is a figure that a filter can meet.
    pub worst_case: bool,
    /// Something is assumed.
    pub likely_low_end: bool,
}

impl Aim {
    pub const WORST_CASE: Self = Self { worst_case: true, likely_low_end: false };

    /// For parts that are wholly given. Stray coupling and a scan's own error are always open, and do not count.
    pub fn of(bench: &Bench) -> Self {
        let unknowns = bench.uncertainty().map_or(&[][..], |uncertainty| &uncertainty.unknowns);
        let subjects = || unknowns.iter().filter_map(|unknown| Some(unknown.range.as_ref()?.subject));
        let is_given = bench.has_typed_estimate()
            && subjects().all(|subject| matches!(subject, Subject::Typed | Subject::Parasitic(_)));
        Self { worst_case: is_given, likely_low_end: !is_given || subjects().any(|subject| subject != Subject::Typed) }
    }
}

/// The lowest over the standard's lines.
pub fn likely_low_end_db(evaluation: &Evaluation) -> Option<f64> {
    let margin = evaluation.likely.as_ref()?.margin;
    let to_average_line = margin.to_average_line.map_or(f64::INFINITY, |line| line.low_db);
    let to_partner = evaluation.partner.as_deref().and_then(likely_low_end_db).unwrap_or(f64::INFINITY);
    Some(margin.db.low.min(to_average_line).min(to_partner))
}
