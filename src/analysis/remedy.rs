//! The smallest change of one part, to a standard value, that meets the design margin.

use super::{Bench, Evaluation, Job, Study, checks};
use crate::network::{Expression, Series};
use crate::project::{Project, natural_unit, place_within_filter};
use crate::units::{Unit, plain, si};
use serde_json::Value;
use std::sync::Arc;

const E12: [f64; 12] = [1.0, 1.2, 1.5, 1.8, 2.2, 2.7, 3.3, 3.9, 4.7, 5.6, 6.8, 8.2];
const WIDEST_RATIO: f64 = 100.0;

#[derive(Clone, Debug, PartialEq)]
pub struct Change {
    pub path: String,
    /// The part's whole expression, with the new value in it.
    pub text: String,
    pub description: String,
    /// The lowest margin after the change, found by running the analysis again.
    pub margin_db: f64,
    /// The checks that are not met after the change.
    pub unmet: Vec<&'static str>,
    size: f64,
}

pub struct RemedySearch {
    project: Project,
    bench: Arc<Bench>,
    /// The largest first, so that the next to try is the last.
    untried: Vec<Change>,
    total: usize,
    sampling: Option<(Change, Evaluation, Study)>,
    pub found: Option<Change>,
}

impl RemedySearch {
    /// For the selected filter, which should be a circuit.
    pub fn new(project: &Project, bench: &Arc<Bench>) -> Self {
        let circuit = format!("/filters/{}/circuit", project.selected);
        let mut untried = Vec::new();
        for (index, stage) in project.get(&circuit).as_array().into_iter().flatten().enumerate() {
            for kind in stage.as_object().into_iter().flat_map(|stage| stage.keys()) {
                for part in ["", "/line", "/neutral", "/cm", "/dm"] {
                    let path = format!("{circuit}/{index}/{kind}{part}");
                    match project.get(&path) {
                        Value::String(text) => untried.extend(changes(&path, text, kind)),
                        Value::Number(number) => untried.extend(changes(&path, &number.to_string(), kind)),
                        _ => {}
                    }
                }
            }
        }
        untried.sort_by(|a, b| b.size.total_cmp(&a.size));
        Self {
            project: project.clone(),
            bench: bench.clone(),
            total: untried.len(),
            untried,
            sampling: None,
            found: None,
        }
    }

    fn is_enough(&self, margin_db: f64) -> bool {
        margin_db >= self.bench.equipment.setup.design_margin_db
    }

    fn conclude(&mut self, change: Change, trial: &Evaluation) {
        let margin_db = trial.governing_margins()[1].db;
        if self.is_enough(margin_db) {
            let checks = checks::all(&self.bench.equipment, &trial.candidate).into_iter();
            let unmet = checks.filter(|check| check.is_met == Some(false)).map(|check| check.name).collect();
            self.found = Some(Change { margin_db, unmet, ..change });
        }
    }

    fn try_out(&mut self, change: Change) -> Option<()> {
        let mut project = self.project.clone();
        project.set(&change.path, change.text.as_str().into());
        let trial = Evaluation::new(&self.bench, project.candidate(project.selected, &[]).ok()?, Series::default());
        if self.is_enough(trial.governing_margins()[1].db)
            && checks::keeps_leakage_budget(&self.bench.equipment, &trial.candidate)
        {
            match Study::new(&project, project.selected, &trial) {
                Some(study) => self.sampling = Some((change, trial, study)),
                None => self.conclude(change, &trial),
            }
        }
        Some(())
    }
}

/// Only a part's main elements can be bought in another value; its parasitics stay as they are.
fn changes(path: &str, text: &str, kind: &str) -> Vec<Change> {
    let unit = natural_unit(kind);
    let elements = Expression::parse(text, Some(unit)).map(|parsed| parsed.elements).unwrap_or_default();
    let largest =
        elements.iter().filter(|element| element.unit == unit).fold(0.0, |largest, element| element.value.max(largest));
    let place = place_within_filter(path).replacen("Stage", "stage", 1);
    let mut changes = Vec::new();
    for element in elements
        .iter()
        .filter(|element| element.unit == unit && (unit == Unit::Farad || element.value >= largest / 20.0))
    {
        let decade = element.value.log10().floor() as i32;
        for value in (decade - 2..=decade + 2).flat_map(|decade| E12.map(|step| step * 10f64.powi(decade))) {
            let (value, size) = (plain(value, 2).parse().unwrap_or(value), (value / element.value).ln().abs());
            if (0.01..=WIDEST_RATIO.ln()).contains(&size) {
                let description = format!("{place} from {} to {}", element.label(), si(value, unit.symbol()));
                changes.push(Change {
                    path: path.into(),
                    text: element.rewritten(text, value),
                    description,
                    margin_db: f64::NAN,
                    unmet: Vec::new(),
                    size,
                });
            }
        }
    }
    changes
}

impl Job for RemedySearch {
    fn step(&mut self) -> bool {
        if let Some((change, trial, mut study)) = self.sampling.take() {
            match (study.step(), self.is_enough(study.margin_low_db())) {
                (_, false) => {}
                (true, true) => self.sampling = Some((change, trial, study)),
                (false, true) => self.conclude(change, &trial.with_spread(study.spread())),
            }
        } else if let Some(change) = self.untried.pop().filter(|_| self.found.is_none()) {
            self.try_out(change);
        } else {
            return false;
        }
        self.found.is_none()
    }

    fn progress(&self) -> f64 {
        1.0 - self.untried.len() as f64 / self.total.max(1) as f64
    }
}
