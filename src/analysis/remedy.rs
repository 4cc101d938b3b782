//! The smallest change of one part, to a standard value, that meets the design margin.

use super::findings::{PROBABLE, PartnerLine};
use super::job::Job;
use super::likely::Percentiles;
use super::margin::Margin;
use super::run::{Analysis, AnalysisJob};
use super::scenario::Scenario;
use crate::emc::checks::Checks;
use crate::network::{Element, Series};
use crate::spec::{Description, FilterSpec, ImpedanceSpec, Parameter, ParameterId, Parameters};
use crate::units::{Unit, two_digits};
use serde::Serialize;
use std::sync::Arc;

const E12: [f64; 12] = [1.0, 1.2, 1.5, 1.8, 2.2, 2.7, 3.3, 3.9, 4.7, 5.6, 6.8, 8.2];
/// A part changed by more than this is another kind of part, whose parasitics would differ too.
pub const WIDEST_RATIO: f64 = 100.0;
/// A larger change must gain this much at the likely range's low end to be preferred.
const CLEARLY_BETTER_DB: f64 = 3.0;
/// Nearer than this is the value that the part has already.
const NARROWEST_RATIO: f64 = 1.01;
/// An inductance under this share of a part's largest is a lead or a damper, not something that is bought.
const LEAST_MAIN_INDUCTANCE: f64 = 1.0 / 20.0;

#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Change {
    /// As it is before the change.
    pub element: Parameter,
    pub value: f64,
    /// The lowest margin after the change, found by running the analysis again.
    pub margin_db: f64,
    /// That is the likely range's low end, and not the worst case.
    pub is_likely_low_end: bool,
    /// After the change.
    pub likely: Option<Percentiles>,
    /// After the change. Its leakage is within the budget, or within 3.5 mA without one.
    pub checks: Checks,
}

#[derive(Clone, Copy)]
struct Proposal {
    row: ParameterId,
    value: f64,
    /// The logarithm of the ratio to the present value, either way.
    size: f64,
}

pub struct RemedySearch {
    scenario: Scenario,
    /// The largest first, so that the next to try is the last.
    untried: Vec<Proposal>,
    total: usize,
    /// A proposal that is enough at nominal values, while its tolerances are sampled.
    promising: Option<(Proposal, AnalysisJob)>,
    /// Offered if there is no better: it is enough only with the values as typed, or passes only probably.
    next_best: Option<Change>,
    pub found: Option<Change>,
}

impl RemedySearch {
    /// Whether there is anything to search for: a circuit that is short of the design margin.
    pub fn is_wanted(analysis: &Analysis) -> bool {
        let findings = &analysis.findings;
        let is_short = aimed_at_db(analysis).is_some_and(|margin_db| margin_db < findings.design_margin_db);
        let will_do = analysis.scenario.bench.is_inferred() && findings.outcome.is_a_pass();
        is_short && !will_do && !findings.is_unfinished() && Self::applies_to(&analysis.scenario.filter)
    }

    pub fn applies_to(filter: &FilterSpec) -> bool {
        let members = filter.description.members();
        members.iter().any(|member| matches!(member, Description::Circuit { .. } | Description::PlainWires))
    }

    pub fn new(scenario: &Scenario) -> Self {
        let mut untried = Vec::new();
        for member in scenario.filter.description.members() {
            let Description::Circuit { circuit, .. } = member else { continue };
            for stage in &circuit.stages {
                let Some(kind) = stage.kind() else { continue };
                for part in stage.parts() {
                    untried.extend(proposals(part, kind.main_unit(), &scenario.filter.parameters));
                }
            }
        }
        untried.sort_by(|a, b| b.size.total_cmp(&a.size));
        Self {
            scenario: scenario.clone(),
            total: untried.len(),
            untried,
            promising: None,
            next_best: None,
            found: None,
        }
    }

    fn is_enough(&self, worst: Margin) -> bool {
        worst.db >= self.scenario.bench.equipment.setup.design_margin_db
    }

    fn margin_if_enough(&self, analysis: &Analysis) -> Option<f64> {
        let findings = &analysis.findings;
        aimed_at_db(analysis)
            .filter(|&margin_db| margin_db >= findings.design_margin_db && !findings.checks.leaks_too_much())
    }

    fn consider(&mut self, proposal: Proposal, analysis: &Analysis) {
        let findings = &analysis.findings;
        let (Some(margin_db), Some(margins)) = (aimed_at_db(analysis), findings.margins) else { return };
        let is_inferred = self.scenario.bench.is_inferred();
        let is_enough = self.margin_if_enough(analysis).is_some();
        let is_probable = margins.chance.is_none_or(|chance| chance >= PROBABLE);
        let is_next_best =
            is_enough || is_inferred && findings.outcome.is_a_pass() && !findings.checks.leaks_too_much();
        let change = || Change {
            element: self.scenario.filter.parameters[proposal.row].clone(),
            value: proposal.value,
            margin_db,
            is_likely_low_end: is_inferred,
            likely: margins.likely.map(|likely| likely.db),
            checks: findings.checks.clone(),
        };
        if is_enough && is_probable {
            self.found = Some(change());
        } else if is_next_best
            && self
                .next_best
                .as_ref()
                .is_none_or(|so_far| is_inferred && margin_db > so_far.margin_db + CLEARLY_BETTER_DB)
        {
            self.next_best = Some(change());
        }
    }

    fn try_at_nominal_values(&mut self, proposal: Proposal) {
        let parameters = self.scenario.filter.parameters.with_nominal(proposal.row, proposal.value);
        let filter = Arc::new(FilterSpec { parameters, ..self.scenario.filter.as_ref().clone() });
        let scenario = Scenario { bench: self.scenario.bench.clone(), filter };
        if scenario.bench.is_inferred() {
            // The likely range holds the tolerances already.
            return self.consider(proposal, &Analysis::nominal(scenario, Series::default()));
        }
        // The margin alone costs far less than the findings, and most proposals end here.
        if !scenario.nominal(Series::default()).margins.is_some_and(|margins| self.is_enough(margins.worst)) {
            return;
        }
        let trial = Analysis::nominal(scenario, Series::default());
        if self.margin_if_enough(&trial).is_some() {
            self.promising = Some((proposal, AnalysisJob::new(&trial)));
        }
    }

    fn sample_tolerances(&mut self, proposal: Proposal, mut job: AnalysisJob) {
        if job.step() {
            if job.worst_so_far().is_some_and(|worst| self.is_enough(worst)) {
                self.promising = Some((proposal, job));
            }
            return;
        }
        self.consider(proposal, &job.analysis());
    }
}

/// What must meet the design margin. Where the converter is inferred from scans, no filter would at the worst case.
fn aimed_at_db(Analysis { scenario, findings, .. }: &Analysis) -> Option<f64> {
    if !scenario.bench.is_inferred() {
        return Some(findings.governing()?.worst.db);
    }
    let to_partner = match findings.partner_line {
        Some(PartnerLine::Judged { line, .. }) => line.margins.low_end_db(),
        _ => f64::INFINITY,
    };
    Some(findings.margins?.low_end_db().min(to_partner))
}

/// Only a part's main elements can be bought in another value; its parasitics stay as they are.
fn proposals(part: &ImpedanceSpec, main_unit: Unit, table: &Parameters) -> Vec<Proposal> {
    let mut rows = part.rows();
    rows.retain(|&row| table[row].unit == main_unit && !table[row].is_neutral_copy);
    let largest = rows.iter().map(|&row| table[row].range.nominal).fold(0.0, f64::max);
    let allowed = Element::allowed_values(main_unit);
    let mut proposals = Vec::new();
    for row in rows {
        let present = table[row].range.nominal;
        if main_unit == Unit::Henry && present < largest * LEAST_MAIN_INDUCTANCE {
            continue;
        }
        let decade = present.log10().floor() as i32;
        for exact in (decade - 2..=decade + 2).flat_map(|decade| E12.map(|step| step * 10f64.powi(decade))) {
            let value = two_digits(exact);
            let size = (exact / present).ln().abs();
            let is_allowed = allowed.as_ref().is_some_and(|allowed| allowed.contains(&value));
            if is_allowed && (NARROWEST_RATIO.ln()..=WIDEST_RATIO.ln()).contains(&size) {
                proposals.push(Proposal { row, value, size });
            }
        }
    }
    proposals
}

impl Job for RemedySearch {
    fn step(&mut self) -> bool {
        if self.found.is_some() {
            return false;
        }
        if let Some((proposal, job)) = self.promising.take() {
            self.sample_tolerances(proposal, job);
        } else if let Some(proposal) = self.untried.pop() {
            self.try_at_nominal_values(proposal);
        } else {
            self.found = self.next_best.take();
            return false;
        }
        true
    }

    fn progress(&self) -> f64 {
        1.0 - self.untried.len() as f64 / self.total.max(1) as f64
    }
}
