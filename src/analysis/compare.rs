//! Every filter's margins, for the table that compares them.

use super::checks::{leaves_budget_unchecked, rating_faults, unchecked_ratings};
use super::{Bench, Evaluation, Job, Outcome, Study};
use crate::network::{Mode, Series};
use crate::project::{Project, Ratings};
use serde_json::Value;
use std::sync::Arc;

#[derive(Clone)]
pub struct Row {
    pub index: usize,
    pub name: String,
    /// `Err` is what is wrong with the filter's inputs.
    pub outcome: Result<Outcome, String>,
    pub margin_db: f64,
    pub margin_low_db: f64,
    pub margin_hz: f64,
    pub mode: Option<Mode>,
    pub promised_db: f64,
    pub ratings: Ratings,
    pub rating_faults: Vec<String>,
    /// The ratings that could not be judged.
    unchecked: Vec<&'static str>,
    /// What the row was worked out from.
    source: Arc<Value>,
}

impl Row {
    /// The verdict, with anything that rules the filter out.
    pub fn status(&self) -> String {
        let outcome = self.outcome.as_ref().map_or_else(String::clone, |outcome| outcome.label().into());
        [outcome].iter().chain(&self.rating_faults).cloned().collect::<Vec<_>>().join("; ")
    }
}

/// The cheapest filter that passes, within its ratings. A sure pass goes before a probable one.
fn cheapest(rows: &[Row]) -> Option<&Row> {
    let rank = |row: &Row| {
        let outcome = *row
            .outcome
            .as_ref()
            .ok()
            .filter(|&&outcome| outcome <= Outcome::ProbablyPasses && row.rating_faults.is_empty())?;
        Some((outcome, row.ratings.price?))
    };
    let ranked = rows.iter().filter_map(|row| Some((rank(row)?, row)));
    ranked.min_by(|(a, _), (b, _)| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1))).map(|(_, row)| row)
}

pub fn recommendation(rows: &[Row]) -> String {
    let Some(best) = cheapest(rows) else {
        return match rows.iter().any(|row| row.ratings.price.is_some()) {
            true => "No filter with a price passes within its ratings.".into(),
            false => "Give the filters prices and ratings to find the cheapest that passes.".into(),
        };
    };
    let verb = best.outcome.as_ref().map_or(String::new(), |outcome| outcome.label().to_lowercase());
    let differs = |row: &Row| !row.ratings.currency.is_empty() && row.ratings.currency != best.ratings.currency;
    let is_mixed = !best.ratings.currency.is_empty() && rows.iter().any(differs);
    let price = best.ratings.price_text() + if is_mixed { " (currencies differ, and are not converted)" } else { "" };
    match &best.unchecked[..] {
        [] => format!("The cheapest that {verb} within its ratings is {}, at {price}.", best.name),
        unchecked => format!(
            "The cheapest that {verb} is {}, at {price}. Its rating for {} could not be checked.",
            best.name,
            unchecked.join(" and ")
        ),
    }
}

pub struct Comparison {
    project: Project,
    bench: Arc<Bench>,
    earlier: Vec<Row>,
    sampling: Option<(Evaluation, Study)>,
    pub rows: Vec<Row>,
}

impl Comparison {
    /// `earlier` rows of the same bench and files are kept for the filters that have not changed.
    pub fn new(project: &Project, bench: &Arc<Bench>, earlier: Vec<Row>) -> Self {
        Self { project: project.clone(), bench: bench.clone(), earlier, sampling: None, rows: Vec::new() }
    }

    fn add(&mut self, evaluation: Result<&Evaluation, String>) {
        let index = self.rows.len();
        let figure = |pick: fn(&Evaluation) -> f64| evaluation.as_ref().map_or(f64::NAN, |evaluation| pick(evaluation));
        let known = evaluation.as_ref().ok();
        let equipment = &self.bench.equipment;
        let unchecked = known.map(|Evaluation { candidate, .. }| {
            let leakage = leaves_budget_unchecked(equipment, candidate).then_some("leakage");
            unchecked_ratings(equipment, &candidate.ratings).into_iter().chain(leakage).collect()
        });
        self.rows.push(Row {
            index,
            unchecked: unchecked.unwrap_or_default(),
            name: self.project.filter_name(index),
            margin_db: figure(|evaluation| evaluation.margin.db),
            margin_low_db: figure(|evaluation| evaluation.margin_low.db),
            margin_hz: figure(|evaluation| evaluation.deciding().hz),
            promised_db: figure(|evaluation| evaluation.promised.db),
            mode: known.and_then(|evaluation| evaluation.dominant()).map(|dominant| dominant.0),
            ratings: known.map(|evaluation| evaluation.candidate.ratings.clone()).unwrap_or_default(),
            rating_faults: known
                .map(|evaluation| rating_faults(&self.bench.equipment, &evaluation.candidate))
                .unwrap_or_default(),
            outcome: evaluation.map(Evaluation::outcome),
            source: self.project.filters[index].clone(),
        });
    }
}

impl Job for Comparison {
    fn step(&mut self) -> bool {
        let index = self.rows.len();
        let Some(source) = self.project.filters.get(index) else { return false };
        if let Some((nominal, mut study)) = self.sampling.take() {
            match study.step() {
                true => self.sampling = Some((nominal, study)),
                false => self.add(Ok(&nominal.with_spread(study.spread()))),
            }
        } else if let Some(row) = self.earlier.get(index).filter(|row| Arc::ptr_eq(&row.source, source)) {
            self.rows.push(row.clone());
        } else {
            match self
                .project
                .candidate(index, &[])
                .map(|candidate| Evaluation::new(&self.bench, candidate, Series::default()))
            {
                Err(problems) => self.add(Err(problems.to_string())),
                Ok(nominal) => match Study::new(&self.project, index, &nominal) {
                    Some(study) => self.sampling = Some((nominal, study)),
                    None => self.add(Ok(&nominal)),
                },
            }
        }
        true
    }

    fn progress(&self) -> f64 {
        let partial = self.sampling.as_ref().map_or(0.0, |(_, study)| study.progress());
        (self.rows.len() as f64 + partial) / self.project.filters.len().max(1) as f64
    }
}
