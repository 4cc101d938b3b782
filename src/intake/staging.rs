//! A copy of the project that files are put into one by one. It replaces the project only once none is left waiting.

use super::attach::attach;
use super::guess::carried_over;
use super::placement::Placement;
use super::questions::open_questions;
use super::room::make_room;
use super::target::{PlacedFile, Wanted};
use crate::import::{Hints, TraceKind};
use crate::project::{Project, StoredFile};
use serde_json::Value;
use std::collections::VecDeque;
use std::sync::Arc;

/// Where the answers to a file's questions come from.
#[derive(Clone, Debug, PartialEq)]
pub enum Answering {
    /// From the user, starting from the best guess.
    Ask,
    /// From the user, starting from those that the project holds.
    Review(Value),
    /// From an earlier file, without asking again.
    Repeat(Value),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Progress {
    /// One more file is placed or refused.
    Advanced,
    /// The first waiting file needs the user.
    Question,
    Finished,
}

#[derive(Clone)]
pub struct Staging {
    pub project: Project,
    pub waiting: VecDeque<PlacedFile>,
    /// Files that came along and have no place: one may hold a phase.
    pub spare: Vec<Arc<StoredFile>>,
    pub answering: Answering,
    pub refusals: Vec<String>,
    pub placed_count: usize,
}

impl Staging {
    pub fn new(project: Project, waiting: Vec<PlacedFile>, spare: Vec<Arc<StoredFile>>) -> Self {
        let waiting = waiting.into();
        Self { project, waiting, spare, answering: Answering::Ask, refusals: Vec::new(), placed_count: 0 }
    }

    pub fn of_placements(mut project: Project, placements: &[Placement]) -> Self {
        let waiting = make_room(&mut project, placements);
        let left_out = placements.iter().filter(|placement| placement.role.is_none());
        Self::new(project, waiting, left_out.map(|placement| placement.file.clone()).collect())
    }

    fn has_questions(&self, PlacedFile { file, target }: &PlacedFile) -> bool {
        let Wanted::Curve(wanted) = target.wanted else { return false };
        let Ok(reading) = file.reading(Hints::default()) else { return false };
        let may_have_phase_file =
            wanted == TraceKind::Impedance && reading.columns.len() == 1 && !self.spare.is_empty();
        may_have_phase_file || !open_questions(&reading, wanted).is_empty()
    }

    /// Places the first waiting file, unless the user must be asked about it.
    pub fn advance(&mut self) -> Progress {
        let Some(next) = self.waiting.front() else { return Progress::Finished };
        let answers = match &self.answering {
            _ if !self.has_questions(next) => Value::Null,
            Answering::Repeat(answers) => carried_over(answers, next),
            Answering::Ask | Answering::Review(_) => return Progress::Question,
        };
        if let Err(refusal) = self.place_next(&answers, None) {
            self.refusals.push(refusal);
        }
        Progress::Advanced
    }

    fn place_next(&mut self, answers: &Value, second_file: Option<&Arc<StoredFile>>) -> Result<(), String> {
        if let Some(next) = self.waiting.pop_front() {
            attach(&mut self.project, &next, answers, second_file)?;
            self.placed_count += 1;
        }
        Ok(())
    }

    /// With the first waiting file placed by the user's answers.
    pub fn answered(mut self, answers: &Value, second_file: Option<&Arc<StoredFile>>) -> Result<Self, String> {
        self.place_next(answers, second_file)?;
        self.answering = Answering::Ask;
        Ok(self)
    }

    /// Gives these answers to all the waiting files. A file of phases belongs to one file only, and is not repeated.
    pub fn repeat_answers(&mut self, mut answers: Value) {
        if answers["second"]["file"].is_string()
            && let Some(answers) = answers.as_object_mut()
        {
            answers.remove("second");
        }
        self.answering = Answering::Repeat(answers);
    }

    pub fn leave_next_out(&mut self) {
        self.waiting.pop_front();
    }
}
