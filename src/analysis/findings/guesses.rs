//! The guesses that a result rests on: values marked as assumed, and parts with no parasitics.

use super::average_line::LineMargins;
use crate::analysis::bench::Bench;
use crate::analysis::evaluation::Evaluation;
use crate::emc::{Filter, circuit_with_real_parts};
use crate::network::Series;
use crate::spec::keys::{KeyGroup, MarginKeys, RatingKeys, SupplyKeys};
use crate::spec::{Candidate, Doubt, FilterSpec, Place};
use std::sync::Arc;

pub(super) fn assumed_in_bench(bench: &Bench) -> Option<Doubt> {
    let covered = bench.spec.converter.guesses(&bench.spec.parameters);
    let is_about_supply =
        |place: &Place| place.is_within("/setup") && (SupplyKeys::has_key_at(place) || MarginKeys::has_key_at(place));
    let marked = bench.spec.provenance.assumed.iter();
    doubt_about(marked.filter(|place| !covered.contains(place) && !is_about_supply(place)))
}

pub(super) fn assumed_in_filter(filter: &FilterSpec) -> Option<Doubt> {
    doubt_about(
        filter.provenance.assumed.iter().filter(|place| !RatingKeys::has_key_at(place) && place.last_key() != "price"),
    )
}

fn doubt_about<'a>(places: impl Iterator<Item = &'a Place>) -> Option<Doubt> {
    let places: Vec<Place> = places.cloned().collect();
    (!places.is_empty()).then_some(Doubt::AssumedValues { places })
}

/// No part is ideal, so a verdict that poor real parts would overturn is not sure.
pub(super) fn ideal_parts(evaluation: &Evaluation) -> Option<Doubt> {
    let Evaluation { bench, candidate, .. } = evaluation;
    // A poor part would be as poor in the fitted filter. The likely range allows for that, and this test cannot.
    let margins = evaluation.margins.filter(|_| bench.equipment.converter.fitted().is_none())?;
    let wanted_db = bench.equipment.setup.design_margin_db;
    let worst_db = governing_worst_db(evaluation)?;
    if worst_db < 0.0 && governing_best_db(evaluation)? >= 0.0 {
        return None;
    }
    let real_bench = bench.with_real_parts();
    let real_filter = candidate.filter.with_members(|member| {
        let Filter::Circuit { circuit, ceiling, stray_h } = member else { return None };
        let circuit =
            Arc::new(circuit_with_real_parts(circuit, &mut |_, lack| lack.poor(bench.equipment.has_dc_parts()))?);
        Some(Filter::Circuit { circuit, ceiling: *ceiling, stray_h: *stray_h })
    });
    let (in_converter, in_filter) = (real_bench.is_some(), real_filter.is_some());
    if !in_converter && !in_filter {
        return None;
    }
    let filter = real_filter.unwrap_or_else(|| candidate.filter.clone());
    let real =
        Evaluation::new(real_bench.unwrap_or(bench), Candidate { filter, ..candidate.clone() }, Series::default());

    // Tolerances are taken to cost the real parts as much as they cost the ideal ones.
    let nominal_worst_db = bench.emission.margin_of(&evaluation.noise.total.worst)?.db;
    let tolerance_cost_db = (nominal_worst_db - margins.worst.db).max(0.0);
    let real_worst_db = governing_worst_db(&real)? - tolerance_cost_db;
    let real_best_db = governing_best_db(&real)? + tolerance_cost_db;
    let margin_db = if worst_db >= 0.0 {
        let met_db = if worst_db >= wanted_db { wanted_db } else { 0.0 };
        (real_worst_db < met_db).then_some(real_worst_db)
    } else {
        (real_best_db >= 0.0).then_some(real_best_db)
    }?;
    Some(Doubt::IdealParts { in_converter, in_filter, margin_db })
}

/// A fail of either line is a fail.
fn governing_best_db(evaluation: &Evaluation) -> Option<f64> {
    let of_partner = evaluation.partner.as_ref().and_then(|partner| partner.margins);
    Some(evaluation.margins?.best_db.min(of_partner.map_or(f64::INFINITY, |margins| margins.best_db)))
}

fn governing_worst_db(evaluation: &Evaluation) -> Option<f64> {
    let own_db = evaluation.margins?.worst.db;
    let to_average_db = LineMargins::to_average_line(evaluation).map(|line| line.worst.db);
    let to_partner_db = evaluation.partner.as_ref().and_then(|partner| partner.margins).map(|margins| margins.worst.db);
    Some(to_average_db.into_iter().chain(to_partner_db).fold(own_db, f64::min))
}
