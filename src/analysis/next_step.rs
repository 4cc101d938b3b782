//! The experiment that would narrow the likely range most, among those that are safe on this supply.

use super::evaluation::Evaluation;
use super::likely::{Experiment, Suggestion};
use crate::emc::checks::{CheckReason, Installation, Leakage};
use crate::emc::{Circuit, Filter, Member, OpenParts, Ratings, TrialPart, Wiring};
use std::sync::Arc;

#[derive(Clone, Debug, PartialEq)]
pub struct NextStep {
    pub suggestion: Suggestion,
    pub has_fitted_filter: bool,
    /// That which its parts are for.
    pub wiring: Wiring,
    /// With the part added, where that is a pair of Y capacitors on mains.
    pub leakage: Option<Leakage>,
}

impl NextStep {
    /// It takes some tens of milliseconds, and so waits until it is asked for.
    pub fn of(evaluation: &Evaluation) -> Option<Self> {
        let equipment = &evaluation.bench.equipment;
        let is_safe = |part: TrialPart| {
            let adds_leakage = matches!(part, TrialPart::Y(_)) && !equipment.is_on_dc();
            !adds_leakage || leakage_with(evaluation, part).is_some_and(|leakage| !leakage.is_too_much())
        };
        let suggestion = evaluation.likely.as_ref()?.best_experiment(&is_safe)?;
        let leakage = match suggestion.experiment {
            Experiment::AddPart { part: part @ TrialPart::Y(_), .. } => leakage_with(evaluation, part),
            _ => None,
        };
        let has_fitted_filter = equipment.converter.fitted().is_some();
        let wiring = if equipment.has_dc_parts() { Wiring::Dc } else { Wiring::mains_of(equipment.conductors()) };
        Some(Self { suggestion, has_fitted_filter, wiring, leakage })
    }
}

/// `None` on DC, and where the fitted filter's own is not known.
fn leakage_with(evaluation: &Evaluation, part: TrialPart) -> Option<Leakage> {
    let bench = &evaluation.bench;
    let fitted = bench.spec.converter.measured()?.scan_sets.first()?.fitted.as_ref();
    let mut members = fitted.map(|fitted| fitted.nominal().members).unwrap_or_default();
    let circuit = Arc::new(Circuit { stages: vec![part.stage()], conductors: bench.equipment.conductors() });
    let filter = Filter::Circuit { circuit: circuit.clone(), ceiling: None, stray_h: None };
    members.push(Member { filter, circuit: Some(circuit), open: OpenParts::default(), ratings: Ratings::default() });
    let check = Leakage::check(&Installation { equipment: &bench.equipment, members: &members }, None);
    check.figures.filter(|_| check.reason != Some(CheckReason::NeedsEveryPart))
}
