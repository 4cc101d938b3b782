//! Every filter's margins, for the table that compares them.

use super::bench::Bench;
use super::findings::Outcome;
use super::fit_job::FitJob;
use super::job::Job;
use super::margin::{Margin, Margins};
use super::run::{Analysis, AnalysisJob};
use super::scenario::Scenario;
use crate::emc::Ratings;
use crate::emc::checks::Checks;
use crate::network::{Mode, Series};
use crate::project::{Project, read_filter};
use crate::spec::{FilterSpec, Offer, Problems};
use serde_json::Value;
use std::sync::Arc;

/// What the table keeps of an analysis, whose curves would fill the memory.
#[derive(Clone)]
pub struct RowFigures {
    pub outcome: Outcome,
    pub margins: Option<Margins>,
    pub margin_by_50_ohm: Option<Margin>,
    pub dominant_mode: Option<Mode>,
    pub checks: Checks,
    pub ratings: Ratings,
    pub offer: Offer,
}

impl RowFigures {
    fn of(Analysis { findings, evaluation, scenario }: &Analysis) -> Self {
        let line = findings.deciding_line();
        Self {
            outcome: findings.outcome,
            margins: line.map(|line| line.margins),
            margin_by_50_ohm: line.map_or(findings.margin_by_50_ohm, |line| line.margin_by_50_ohm),
            dominant_mode: findings.advice.dominant.map(|dominant| dominant.mode),
            checks: findings.checks.clone(),
            ratings: evaluation.candidate.ratings,
            offer: scenario.filter.offer.clone(),
        }
    }

    /// No check speaks against it.
    pub fn suits_the_supply(&self) -> bool {
        self.checks.objections().is_empty()
    }
}

#[derive(Clone)]
pub struct Row {
    pub index: usize,
    pub name: String,
    pub figures: Result<RowFigures, Problems>,
    /// What the row was worked out from.
    source: Arc<Value>,
}

pub enum Recommendation<'a> {
    NoPrices,
    NonePasses,
    /// The cheapest filter that passes, and fails no check. A sure pass goes before a probable one.
    Cheapest {
        name: &'a str,
        figures: &'a RowFigures,
        currencies_differ: bool,
        has_leakage_budget: bool,
    },
}

pub struct Comparison {
    project: Project,
    bench: Arc<Bench>,
    earlier: Vec<Row>,
    fitting: Option<FitJob>,
    running: Option<AnalysisJob>,
    pub rows: Vec<Row>,
}

impl<'a> Recommendation<'a> {
    pub fn among(rows: &'a [Row], bench: &Bench) -> Self {
        let valid = || rows.iter().filter_map(|row| Some((row.name.as_str(), row.figures.as_ref().ok()?)));
        let mut cheapest: Option<((Outcome, f64), &str, &RowFigures)> = None;
        for (name, figures) in valid() {
            let Some(price) = figures.offer.price else { continue };
            let rank = (figures.outcome, price);
            if figures.outcome.is_a_pass()
                && figures.suits_the_supply()
                && cheapest.is_none_or(|(best, ..)| rank < best)
            {
                cheapest = Some((rank, name, figures));
            }
        }
        let Some((_, name, figures)) = cheapest else {
            let has_prices = valid().any(|(_, figures)| figures.offer.price.is_some());
            return if has_prices { Self::NonePasses } else { Self::NoPrices };
        };
        let own = &figures.offer.currency;
        let is_other = |currency: &str| !own.is_empty() && !currency.is_empty() && currency != own;
        Self::Cheapest {
            name,
            figures,
            currencies_differ: valid().any(|(_, other)| is_other(&other.offer.currency)),
            has_leakage_budget: bench.equipment.setup.supply.leakage_budget_a.is_some() && !bench.equipment.is_on_dc(),
        }
    }
}

impl Comparison {
    /// `earlier` rows of the same bench and files are kept for the filters that have not changed.
    pub fn new(project: &Project, bench: &Arc<Bench>, earlier: Vec<Row>) -> Self {
        Self { project: project.clone(), bench: bench.clone(), earlier, fitting: None, running: None, rows: Vec::new() }
    }

    /// A filter that has to be fitted first comes back here once it is.
    fn start(&mut self, filter: Arc<FilterSpec>) {
        self.fitting = FitJob::of(&filter);
        if self.fitting.is_none() {
            let nominal = Analysis::nominal(Scenario { bench: self.bench.clone(), filter }, Series::default());
            self.running = Some(AnalysisJob::new(&nominal));
        }
    }

    fn add(&mut self, figures: Result<RowFigures, Problems>) {
        let index = self.rows.len();
        let source = self.project.filters[index].clone();
        self.rows.push(Row { index, name: self.project.filter_name(index), figures, source });
    }
}

impl Job for Comparison {
    fn step(&mut self) -> bool {
        let index = self.rows.len();
        let Some(source) = self.project.filters.get(index) else { return false };
        if self.fitting.as_mut().is_some_and(FitJob::step) {
            return true;
        }
        if let Some(mut job) = self.running.take() {
            if job.step() {
                self.running = Some(job);
            } else {
                self.add(Ok(RowFigures::of(&job.analysis())));
            }
        } else if let Some(row) = self.earlier.get(index).filter(|row| Arc::ptr_eq(&row.source, source)) {
            self.rows.push(row.clone());
        } else {
            match read_filter(&self.project, index) {
                Ok(filter) => self.start(filter),
                Err(problems) => self.add(Err(problems)),
            }
        }
        true
    }

    fn progress(&self) -> f64 {
        let partial = self.running.as_ref().map_or(0.0, AnalysisJob::progress);
        (self.rows.len() as f64 + partial) / self.project.filters.len().max(1) as f64
    }
}
