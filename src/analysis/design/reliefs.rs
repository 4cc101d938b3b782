//! What would have to give, where no circuit meets the design margin.

use super::brief::Brief;
use super::parts::MAX_STAGES;
use super::result::{Proposal, Relief};
use crate::emc::Wiring;
use crate::emc::checks::USUAL_MOST_A;
use crate::units::two_digits;

/// Three-phase equipment is often wired in for good, and may then leak more. Engineering judgement.
const USUAL_MOST_THREE_PHASE_A: f64 = 10e-3;
/// Each halves the ratio, in decibels, between a budget that is enough and one that is not.
const BUDGET_HALVINGS: usize = 3;

/// `is_enough` tells whether the designer finds a design for a brief. A budget or a length is named only if it has.
pub async fn reliefs(
    brief: &Brief,
    closest: Option<&Proposal>,
    is_enough: impl AsyncFn(&Brief) -> bool,
) -> Vec<Relief> {
    let mut reliefs = Vec::new();
    reliefs.extend(enough_leakage_a(brief, &is_enough).await.map(|amperes| Relief::LeakageBudget { amperes }));
    for max_stages in brief.max_stages + 1..=(brief.max_stages + 2).min(MAX_STAGES) {
        if is_enough(&Brief { max_stages, ..brief.clone() }).await {
            reliefs.push(Relief::Stages { count: max_stages });
            break;
        }
    }
    if let Some(closest) = closest {
        reliefs.extend(reliefs_of(closest, brief.design_margin_db()));
    }
    reliefs
}

/// Never more than any usual product is allowed. It is a round figure, so that the user types the one that was tried.
async fn enough_leakage_a(brief: &Brief, is_enough: &impl AsyncFn(&Brief) -> bool) -> Option<f64> {
    let mut enough_a = if brief.stock.wiring == Wiring::ThreePhase { USUAL_MOST_THREE_PHASE_A } else { USUAL_MOST_A };
    let bare = brief.leakage().filter(|bare| bare.allowed_a < enough_a)?;
    if !is_enough(&brief.with_leakage_budget(enough_a)).await {
        return None;
    }
    let mut too_little_a = bare.allowed_a.max(bare.total_a);
    for _ in 0..BUDGET_HALVINGS {
        let amperes = two_digits((too_little_a * enough_a).sqrt());
        if amperes <= too_little_a || amperes >= enough_a {
            break;
        }
        if is_enough(&brief.with_leakage_budget(amperes)).await {
            enough_a = amperes;
        } else {
            too_little_a = amperes;
        }
    }
    Some(enough_a)
}

fn reliefs_of(closest: &Proposal, design_margin_db: f64) -> Vec<Relief> {
    let mut reliefs = Vec::new();
    if closest.margin_db >= 0.0 {
        reliefs.push(Relief::DesignMargin { db: closest.margin_db.floor() });
    }
    let middle_db = closest.analysis.findings.governing().map_or(f64::NEG_INFINITY, |margins| margins.deciding.db);
    if closest.is_likely_low_end && middle_db >= design_margin_db {
        reliefs.push(Relief::NarrowerRange);
    }
    reliefs.push(Relief::QuieterConverter { db: design_margin_db - closest.margin_db });
    reliefs
}
