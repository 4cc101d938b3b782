//! What a six-port's unequal lines do to the margin, which its two modes leave out.

use super::average_line::LineMargins;
use crate::analysis::bench::Bench;
use crate::analysis::evaluation::Evaluation;
use crate::analysis::margin::AMPLE_MARGIN_DB;
use crate::analysis::whole_six_port::rises;
use crate::emc::{Detector, PLAUSIBLE_FROM_HZ, Swap};
use crate::network::Span;
use crate::spec::{Candidate, Doubt};
use serde::Serialize;

/// A smaller change is less than a scan repeats to, and is told only where it takes the noise across the limit.
const NOTABLE_DB: f64 = 1.0;
/// A smaller one is the rounding of the file.
const LEAST_DB: f64 = 0.1;

/// Of noise that is near the limit.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
pub struct NoiseChange {
    /// From the first to the last point that changes.
    pub span: Span,
    /// A rise is positive.
    pub largest_db: f64,
}

impl NoiseChange {
    fn with_point(so_far: Option<Self>, hz: f64, db: f64) -> Self {
        let Self { span, largest_db } = so_far.unwrap_or(Self { span: Span::new(hz, hz), largest_db: db });
        Self { span: Span::new(span.low_hz, hz), largest_db: if db.abs() > largest_db.abs() { db } else { largest_db } }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
pub struct UnequalLines {
    pub change: NoiseChange,
    /// The noise that decides the margin stays as it is, and `change` is that of the worst case.
    pub is_only_at_worst: bool,
    /// The margin that decides, with them.
    pub margin_db: f64,
    pub turns_pass_into_fail: bool,
    /// Even the worst case keeps the design margin with them, and nothing in that is a stand-in.
    pub leaves_a_sure_pass: bool,
}

impl UnequalLines {
    /// On the harder of the standard's lines. `None` where they change no noise that is near the limit.
    pub(super) fn of(evaluation: &Evaluation) -> Option<Self> {
        let Evaluation { bench, candidate, .. } = evaluation;
        if !candidate.spec.description.has_six_port()
            || matches!(Swap::new(&candidate.filter, bench.equipment.converter.fitted()), Swap::ForItself)
        {
            return None;
        }
        let own = Self::on_one_line(evaluation);
        let of_partner = evaluation.partner.as_deref().and_then(Self::on_one_line);
        let Some((own, other)) = own.zip(of_partner) else { return own.or(of_partner) };
        Some(Self {
            turns_pass_into_fail: own.turns_pass_into_fail || other.turns_pass_into_fail,
            leaves_a_sure_pass: own.leaves_a_sure_pass && other.leaves_a_sure_pass,
            ..if other.margin_db < own.margin_db { other } else { own }
        })
    }

    pub(super) fn doubt(self) -> Option<Doubt> {
        (!self.leaves_a_sure_pass).then_some(Doubt::UnequalLines { may_pass: self.margin_db >= 0.0 })
    }

    fn on_one_line(evaluation: &Evaluation) -> Option<Self> {
        let Evaluation { bench, candidate, .. } = evaluation;
        let (emission, setup) = (&bench.emission, &bench.equipment.setup);
        let margins = evaluation.leading_margins()?;
        // A steady model has one reading for both lines, and the average line is the harder.
        let average_line = LineMargins::to_average_line(evaluation);
        let deciding_db = margins.deciding().db.min(average_line.map_or(f64::INFINITY, |line| line.deciding.db));
        let average_limit = average_line.and(setup.other_line(Detector::Average));
        let (estimated_dbuv, worst_dbuv) = (evaluation.estimated_dbuv(), &evaluation.levels().worst);
        let has_estimate = margins.standing().is_some() && estimated_dbuv.iter().any(|level| level.is_finite());
        let near_db = deciding_db.max(setup.design_margin_db + AMPLE_MARGIN_DB);

        let (mut reduced_db, mut whole_db, mut worst_db) = (f64::INFINITY, f64::INFINITY, f64::INFINITY);
        let (mut of_leading, mut of_worst) = (None, None);
        for (index, rise) in rises(bench, candidate).into_iter().enumerate() {
            let hz = emission.frequency_hz[index];
            let average_dbuv = average_limit.as_ref().and_then(|line| line.at(hz));
            let limit_dbuv = emission.limit_dbuv[index].min(average_dbuv.map_or(f64::INFINITY, |level| level.0));
            let worst = (limit_dbuv - worst_dbuv[index], rise.worst_db);
            let leading = if has_estimate { (limit_dbuv - estimated_dbuv[index], rise.likeliest_db) } else { worst };
            reduced_db = reduced_db.min(leading.0);
            whole_db = whole_db.min(leading.0 - leading.1);
            worst_db = worst_db.min(worst.0 - worst.1);
            for ((before_db, rise_db), change) in [(leading, &mut of_leading), (worst, &mut of_worst)] {
                let after_db = before_db - rise_db;
                let crosses = |mark_db: f64| (before_db < mark_db) != (after_db < mark_db);
                let least_db = if crosses(0.0) || crosses(setup.design_margin_db) { LEAST_DB } else { NOTABLE_DB };
                if rise_db.abs() >= least_db && before_db.min(after_db) <= near_db {
                    *change = Some(NoiseChange::with_point(*change, hz, rise_db));
                }
            }
        }
        // The figure that leads may be the middle of the likely range, so only its change is taken from here.
        let shift_db = if reduced_db.is_finite() { whole_db - reduced_db } else { 0.0 };
        let margin_db = deciding_db + shift_db;
        let lowest_db = worst_db.min(margin_db).min(margins.lowest_trial_db() + shift_db);
        // What is known of a source is the same at every frequency.
        let source = evaluation.terminations(PLAUSIBLE_FROM_HZ).source;
        let is_exact = source.dm.is_exact()
            && source.cm.is_exact()
            && candidate.filter.has_whole_network()
            && !candidate.filter.has_ceiling();
        Some(Self {
            change: of_leading.or(of_worst)?,
            is_only_at_worst: of_leading.is_none(),
            margin_db,
            turns_pass_into_fail: deciding_db >= 0.0 && margin_db < 0.0,
            leaves_a_sure_pass: is_exact && lowest_db >= setup.design_margin_db,
        })
    }
}

/// Of a filter that was in place during a scan: whether its lines differ enough to show in that scan.
pub(super) fn show_in_scans(bench: &Bench, fitted: &Candidate) -> bool {
    fitted.spec.description.has_six_port() && rises(bench, fitted).iter().any(|rise| rise.worst_db.abs() >= NOTABLE_DB)
}
