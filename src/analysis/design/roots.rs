//! The search's first branches.

use super::brief::Brief;
use super::damping::{damper_for, with_damper};
use super::pace::Pace;
use super::parts::{GroupId, Parts};
use crate::emc::StockKind::{self, Bead, Choke, EarthedStar, Inductor, Star, X, Y};
use crate::emc::checks::CheckResult;

/// Each inductor or choke makes a stage with the capacitors beside it.
const MOST_COILS: usize = 2;

/// Each has a group of parts for each place.
pub async fn roots(brief: &Brief, parts: &Parts, pace: &Pace) -> Vec<Vec<GroupId>> {
    let mut roots = Vec::new();
    if brief.list.is_some() {
        roots.push(Vec::new());
        roots.extend(
            parts.all().into_iter().flat_map(|all| (1..=brief.max_stages).map(move |length| vec![all; length])),
        );
        return roots;
    }
    // A kind that the supply has no part of, as a single phase has no star, makes no root.
    for order in orders().into_iter().flat_map(with_stars) {
        roots.extend(order.iter().map(|&kind| parts.of_kind(kind)).collect::<Option<Vec<GroupId>>>());
    }
    // A converter that needs damping on the bare LISN needs it behind any filter.
    if brief.bare.stability.result == CheckResult::NotMet || brief.needs_damping_unseen() {
        roots = with_dampers(brief, parts, roots, pace).await;
    }
    roots.retain(|root| root.len() <= brief.max_stages);
    roots
}

/// Next to the converter; or behind a first inductor or bead, which keeps the fastest currents out of the filter, if
/// that is small enough to let the damper work.
async fn with_dampers(brief: &Brief, parts: &Parts, undamped: Vec<Vec<GroupId>>, pace: &Pace) -> Vec<Vec<GroupId>> {
    let Some(damper) = damper_for(brief, parts, &[], 0, pace).await else { return undamped };
    let mut roots: Vec<Vec<GroupId>> = undamped.iter().map(|root| with_damper(root, 0, damper.part)).collect();
    // A stiff supply would short the damper, so an inductor must follow. The smallest, behind the largest capacitor,
    // leaves the damper least to do.
    let inductors = parts.of_kind(Inductor);
    let (Some(capacitor), Some(inductor)) = (parts.each_of_kind(X).last(), parts.each_of_kind(Inductor).next()) else {
        return roots;
    };
    for kind in [Inductor, Bead] {
        let group = parts.of_kind(kind);
        let suits = |root: &&Vec<GroupId>| {
            !root.is_empty() && root.first() == group.as_ref() && root[1..].iter().any(|&id| Some(id) == inductors)
        };
        for coil in parts.each_of_kind(kind) {
            let damper = damper_for(brief, parts, &[coil, capacitor, inductor], 1, pace).await;
            let Some(damper) = damper.filter(|damper| damper.has_reserve) else { break };
            for root in undamped.iter().filter(suits) {
                roots.push([&[coil, damper.part], &root[1..]].concat());
            }
        }
    }
    roots
}

/// The order itself; with an earthed star in place of Y and X capacitors side by side; and either of those with stars
/// in place of its deltas.
fn with_stars(order: Vec<StockKind>) -> Vec<Vec<StockKind>> {
    let mut all = vec![order.clone()];
    if let Some(place) = order.windows(2).position(|pair| pair == [Y, X]) {
        all.push([&order[..place], &[EarthedStar], &order[place + 2..]].concat());
    }
    for index in 0..all.len() {
        if all[index].contains(&X) {
            all.push(all[index].iter().map(|&kind| if kind == X { Star } else { kind }).collect());
        }
    }
    all
}

/// Every order of up to two coils, with capacitors before, between and after them, and Y capacitors in one place at
/// most. An inductor always has an X capacitor behind it. The search finds the order that suits the converter.
fn orders() -> Vec<Vec<StockKind>> {
    let mut all = Vec::new();
    let mut beginnings = vec![Vec::new()];
    for _ in 0..=MOST_COILS {
        let first_new = all.len();
        for beginning in &beginnings {
            for capacitors in [&[][..], &[X], &[Y], &[Y, X]] {
                let has_y_twice = capacitors.contains(&Y) && beginning.contains(&Y);
                let leaves_inductor_open = beginning.last() == Some(&Inductor) && !capacitors.contains(&X);
                if !has_y_twice && !leaves_inductor_open {
                    all.push([beginning, capacitors].concat());
                }
            }
        }
        beginnings.clear();
        for order in &all[first_new..] {
            for coil in [Inductor, Choke].into_iter().filter(|coil| order.last() != Some(coil)) {
                beginnings.push([order, &[coil][..]].concat());
            }
        }
    }
    // A bead saturates, and so is not trusted with the first harmonics. It only helps one inductor, at either end.
    let has_one_inductor = |order: &&Vec<StockKind>| order.iter().filter(|&&kind| kind == Inductor).count() == 1;
    let mut with_bead = Vec::new();
    for order in all.iter().filter(has_one_inductor) {
        if order.first() == Some(&X) {
            with_bead.push([&[Bead], &order[..]].concat());
        }
        if order.last() == Some(&X) && !order.contains(&Choke) {
            with_bead.push([&order[..], &[Bead, X]].concat());
        }
    }
    [all, with_bead].concat()
}
