//! The figures on a proposed design's card.

use super::design::cost;
use super::likely::RangeSummary;
use super::likely::ends;
use super::phrases::{signed, whole_signed};
use crate::analysis::design::{Cost, Proposal};
use crate::units::si;

/// Each with its name.
pub fn figures(proposal: &Proposal) -> Vec<(&'static str, String)> {
    let findings = &proposal.analysis.findings;
    let likely = RangeSummary::of(findings).map(|range| range.db);
    let mut figures = vec![match likely {
        Some(likely) if proposal.is_likely_low_end => ("Margin", format!("about {} dB", whole_signed(likely.middle))),
        _ => ("Margin", format!("{} dB at worst", signed(proposal.margin_db))),
    }];
    figures.extend(likely.map(|likely| ("Likely", ends(likely))));
    // The standard's other line may be the harder one.
    if proposal.is_likely_low_end && likely.is_some_and(|likely| proposal.margin_db < likely.low - 1.0) {
        figures.push(("Other limit", format!("likely {} dB or more", whole_signed(proposal.margin_db.floor()))));
    }
    figures.push((if matches!(proposal.cost, Cost::Volume { .. }) { "Size" } else { "Price" }, cost(&proposal.cost)));
    if let Some(leakage) = findings.checks.leakage.figures {
        figures.push(("Leakage", si(leakage.total_a, "A")));
        let open_phases_a = leakage.three_phase.and_then(|three_phase| three_phase.open_phases_a);
        figures.extend(open_phases_a.map(|amperes| ("Two phases open", si(amperes, "A"))));
    }
    figures
}
