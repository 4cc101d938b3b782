//! A user's answers about how to read a file, as they are being given.

use super::entry::text_of;
use crate::emc::Detector;
use crate::import::{Column, MEASURES, Measure, Reading, Trace, TraceKind};
use crate::intake::{
    Answering, Staging, Wanted, best_guess, column_index, column_reference, guess_columns, guess_phase_file,
};
use crate::project::{Files, StoredFile, conductors_of, hints_of, select_trace};
use crate::spec::Problems;
use serde_json::{Value, json};
use std::sync::Arc;

/// A whole folder may have come along, and nobody picks from a longer list.
const MAX_FILES_OFFERED: usize = 50;

/// Where the phase, or the other part of a complex value, comes from.
#[derive(Clone, Debug, PartialEq)]
pub enum SecondSource {
    None,
    /// An index into the reading's columns.
    Column(usize),
    File(String),
}

#[derive(Clone)]
pub struct Answers {
    /// A CURVE of docs/project-format.md.
    pub curve: Value,
    pub wanted: TraceKind,
    pub file: Arc<StoredFile>,
    /// The file itself, and any that may hold its phase.
    files: Files,
}

fn measure_named(unit: &Value) -> Option<Measure> {
    MEASURES.iter().find(|(key, ..)| unit == key).map(|&(_, measure, _)| measure)
}

pub fn column_label(column: &Column) -> String {
    let numbered = format!("Column {}", column.place + 1);
    // The reader gives a column with no heading such a name itself.
    if column.name.starts_with("Column ") { column.name.clone() } else { format!("{numbered}: {}", column.name) }
}

impl Answers {
    /// For the first waiting file: the answers that it has in the project, or else the best guess.
    pub fn for_next(staging: &Staging, detector: Detector) -> Option<Self> {
        let placed = &staging.next_file()?;
        let Wanted::Curve(wanted) = placed.target.wanted else { return None };
        let mut files: Files = staging.spare.iter().map(|file| (file.name.clone(), file.clone())).collect();
        let curve = match &staging.answering {
            Answering::Review(earlier) if earlier["file"] == placed.file.name.as_str() => {
                if let Some(name) = earlier["second"]["file"].as_str()
                    && let Some(second) = staging.project().files.get(name)
                {
                    files.insert(name.into(), second.clone());
                }
                earlier.clone()
            }
            _ => best_guess(placed, detector, conductors_of(staging.project()), &staging.spare),
        };
        files.insert(placed.file.name.clone(), placed.file.clone());
        Some(Self { curve, wanted, file: placed.file.clone(), files })
    }

    /// The file as the answers so far parse it.
    pub fn reading(&self) -> Option<Arc<Reading>> {
        self.file.reading(hints_of(&self.curve)).ok()
    }

    pub fn trace(&self) -> Result<Trace, Problems> {
        select_trace(&self.files, &self.curve, self.wanted)
    }

    fn remove(&mut self, keys: &[&str]) {
        if let Some(curve) = self.curve.as_object_mut() {
            curve.retain(|key, _| !keys.contains(&key.as_str()));
        }
    }

    fn extend(&mut self, answers: Value) {
        if let (Some(curve), Value::Object(answers)) = (self.curve.as_object_mut(), answers) {
            curve.extend(answers);
        }
    }

    /// Null takes the answer back.
    pub fn set(&mut self, key: &str, answer: Value) {
        self.remove(&[key]);
        if !answer.is_null() {
            self.curve[key] = answer;
        }
    }

    pub fn typed(&self, key: &str) -> String {
        text_of(&self.curve[key])
    }

    /// Only a whole number is stored as a number: anything else would be rewritten under the user's hands.
    pub fn type_into(&mut self, key: &str, text: &str) {
        let answer = match text.parse::<u64>() {
            Ok(number) => number.into(),
            Err(_) if text.is_empty() => Value::Null,
            Err(_) => text.into(),
        };
        self.set(key, answer);
    }

    /// What the file itself must hold: a part between two ports is recorded as a transmission.
    pub fn recorded(&self) -> TraceKind {
        match self.curve["fixture"].as_str() {
            Some("series" | "shunt") => TraceKind::Loss,
            _ => self.wanted,
        }
    }

    /// Another fixture means other traces to choose from.
    pub fn choose_fixture(&mut self, fixture: Value) {
        self.remove(&["trace"]);
        self.curve["fixture"] = fixture;
    }

    /// `None` while the file's own headings say what its columns hold.
    pub fn measure(&self) -> Option<Measure> {
        measure_named(&self.curve["unit"])
    }

    pub fn trust_headings(&mut self) {
        self.remove(&["column", "block", "unit", "second", "trace"]);
    }

    /// Starts from a guess.
    pub fn name_columns(&mut self) {
        self.trust_headings();
        if let Some(reading) = self.reading() {
            self.extend(guess_columns(&reading, self.recorded(), None));
        }
    }

    /// An index into the reading's columns.
    pub fn column(&self) -> usize {
        self.reading().map_or(0, |reading| column_index(&reading.columns, &self.curve))
    }

    pub fn choose_column(&mut self, index: usize) {
        let Some(reading) = self.reading() else { return };
        self.remove(&["column", "block"]);
        self.extend(column_reference(&reading.columns, index));
    }

    /// A second column stays only if it completes the new measure too.
    pub fn choose_measure(&mut self, unit: Value) {
        self.set("unit", unit);
        let second = measure_named(&self.curve["second"]["unit"]);
        let still_fits =
            matches!((self.measure(), second), (Some(first), Some(second)) if first.is_completed_by(second));
        if !still_fits {
            self.remove(&["second"]);
        }
    }

    /// The measure that a second column may complete. A loss curve's phase is of no use.
    pub fn measure_to_complete(&self) -> Option<Measure> {
        self.measure().filter(|measure| self.wanted != TraceKind::Loss || !measure.stands_alone())
    }

    pub fn second_source(&self) -> SecondSource {
        let second = &self.curve["second"];
        if second.is_null() {
            SecondSource::None
        } else if let Some(name) = second["file"].as_str() {
            SecondSource::File(name.into())
        } else {
            SecondSource::Column(self.reading().map_or(0, |reading| column_index(&reading.columns, second)))
        }
    }

    /// A column of this file, taken to hold the first thing that would complete the values.
    fn second_column(&self, index: usize) -> Option<Value> {
        let first = self.measure()?;
        let (unit, ..) = MEASURES.into_iter().find(|&(_, second, _)| first.is_completed_by(second))?;
        let mut second = column_reference(&self.reading()?.columns, index);
        second["unit"] = unit.into();
        Some(second)
    }

    pub fn choose_second(&mut self, source: SecondSource) {
        let second = match source {
            SecondSource::None => None,
            SecondSource::Column(index) => self.second_column(index),
            SecondSource::File(name) => self.files.get(&name).and_then(|file| guess_phase_file(file)),
        };
        self.set("second", second.unwrap_or_default());
    }

    /// A file that cannot be read is taken too, so that its fault is shown.
    pub fn add_phase_file(&mut self, file: Arc<StoredFile>) {
        let second = guess_phase_file(&file).unwrap_or_else(|| json!({ "file": file.name, "unit": "deg" }));
        self.set("second", second);
        self.files.insert(file.name.clone(), file);
    }

    pub fn other_file_names(&self) -> Vec<String> {
        self.files.keys().filter(|name| **name != self.file.name).take(MAX_FILES_OFFERED).cloned().collect()
    }

    pub fn second_file(&self) -> Option<&Arc<StoredFile>> {
        self.files.get(self.curve["second"]["file"].as_str()?)
    }
}
