//! Damping for a ladder of standard values.

use super::brief::Brief;
use super::building::{bare_filter, scenario_of};
use super::pace::Pace;
use super::parts::{GroupId, Parts};
use crate::emc::StockKind;
use crate::emc::checks::CheckResult;

/// Stability is judged with typical parts, and an electrolytic's resistance may be half or twice the typical one.
const DAMPING_RESERVE_DB: f64 = 6.0;
/// Where stability cannot be judged: about four times the ceramics that a small converter and its filter have.
const USUAL_DAMPER_F: f64 = 100e-6;

/// How much more clearance it has than is wanted; infinite where that cannot be judged.
pub fn spare_stability_db(brief: &Brief, parts: &Parts, ladder: &[GroupId]) -> f64 {
    let check = scenario_of(brief, &bare_filter(parts, ladder)).map(|own| own.checks(&own.filter.nominal()).stability);
    match check.filter(|check| check.result != CheckResult::NotJudged).and_then(|check| check.figures) {
        Some(figures) => figures.clearance_db - figures.wanted_db,
        None => f64::INFINITY,
    }
}

pub struct Damper {
    pub part: GroupId,
    pub has_reserve: bool,
}

/// To stand at `place` in `ladder`: the smallest that has a reserve, or else the smallest that is just enough.
pub async fn damper_for(brief: &Brief, parts: &Parts, ladder: &[GroupId], place: usize, pace: &Pace) -> Option<Damper> {
    if brief.needs_damping_unseen() {
        let usual = parts.each_of_kind(StockKind::Damper).find(|&part| parts.part(part).value >= USUAL_DAMPER_F);
        return usual.map(|part| Damper { part, has_reserve: false });
    }
    let mut just_enough = None;
    for part in parts.each_of_kind(StockKind::Damper) {
        match spare_stability_db(brief, parts, &with_damper(ladder, place, part)) {
            DAMPING_RESERVE_DB.. => return Some(Damper { part, has_reserve: true }),
            0.0.. => just_enough = just_enough.or(Some(Damper { part, has_reserve: false })),
            _ => {}
        }
        pace.pause().await;
    }
    just_enough
}

pub fn with_damper(ladder: &[GroupId], place: usize, damper: GroupId) -> Vec<GroupId> {
    [&ladder[..place], &[damper], &ladder[place..]].concat()
}

/// With its damper chosen afresh, or one added if it needs one. `None` if none will do.
pub async fn damped(brief: &Brief, parts: &Parts, ladder: &[GroupId], pace: &Pace) -> Option<Vec<GroupId>> {
    let mut undamped = ladder.to_vec();
    let place = ladder.iter().position(|&id| parts.part(id).kind == StockKind::Damper);
    match place {
        Some(place) => drop(undamped.remove(place)),
        None if spare_stability_db(brief, parts, ladder) >= 0.0 => return Some(undamped),
        None if ladder.len() == brief.max_stages => return None,
        None => {}
    }
    // In front of a first inductor it would draw the fastest currents into the filter, which the search has not seen.
    let starts_in_series = undamped.first().is_some_and(|&id| !parts.part(id).kind.is_a_capacitor());
    for place in (0..=place.unwrap_or(usize::from(starts_in_series))).rev() {
        if let Some(damper) = damper_for(brief, parts, &undamped, place, pace).await {
            return Some(with_damper(&undamped, place, damper.part));
        }
    }
    None
}
