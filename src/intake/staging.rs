//! Puts files into a copy of the project one by one. The copy replaces the project only once none is left waiting, and
//! a file that is refused or left out leaves no trace in it.

use super::attach::attach;
use super::capture_places::with_triggers_settled;
use super::draft::{Draft, Opening, placing_order};
use super::effect::PlacingEffect;
use super::guess::carried_over;
use super::placement::Placement;
use super::questions::open_questions;
use super::room::Room;
use super::scan_sets::MEASURED;
use super::target::{PlacedFile, Wanted};
use crate::emc::EquipmentKind;
use crate::import::{Hints, TraceKind};
use crate::project::{Project, StoredFile, conductors_of};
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
enum WaitingFile {
    ForField(PlacedFile),
    /// Its key is known only at its turn, as it depends on which files were accepted before it.
    ForRole(Placement),
}

/// The draft with room made for the first waiting file. It is kept only if that file is accepted.
struct Attempt {
    draft: Draft,
    opening: Opening,
}

#[derive(Clone)]
pub struct Staging {
    original: Project,
    draft: Draft,
    waiting: VecDeque<WaitingFile>,
    /// Files that came along and have no place: one may hold a phase.
    pub spare: Vec<Arc<StoredFile>>,
    pub answering: Answering,
    /// It is entered with the first scan that is accepted.
    pub converter_kind: Option<EquipmentKind>,
    /// What to tell the user if no file is refused.
    pub news: Option<String>,
    pub refusals: Vec<String>,
    pub placed_count: usize,
}

impl Staging {
    /// For files that were given to fields.
    pub fn new(project: Project, waiting: Vec<PlacedFile>, spare: Vec<Arc<StoredFile>>) -> Self {
        Self {
            draft: Draft::new(project.clone(), &[]),
            original: project,
            waiting: waiting.into_iter().map(WaitingFile::ForField).collect(),
            spare,
            answering: Answering::Ask,
            converter_kind: None,
            news: None,
            refusals: Vec::new(),
            placed_count: 0,
        }
    }

    pub fn of_placements(project: Project, placements: &[Placement]) -> Self {
        let placements = &with_triggers_settled(placements);
        let left_out = placements.iter().filter(|placement| placement.role.is_none());
        let spare = left_out.map(|placement| placement.file.clone()).collect();
        let in_order = placing_order(placements).into_iter();
        Self {
            draft: Draft::new(project.clone(), placements),
            waiting: in_order.map(|index| WaitingFile::ForRole(placements[index].clone())).collect(),
            ..Self::new(project, Vec::new(), spare)
        }
    }

    /// With the files that have been accepted so far.
    pub fn project(&self) -> &Project {
        &self.draft.project
    }

    /// False if `current` has edits that the copy lacks, and would overwrite.
    pub fn is_based_on(&self, current: &Project) -> bool {
        self.original.has_inputs_of(current)
    }

    pub fn waiting_count(&self) -> usize {
        self.waiting.len()
    }

    fn attempt(&self, waiting: &WaitingFile) -> Result<Attempt, String> {
        let mut draft = self.draft.clone();
        let opening = match waiting {
            WaitingFile::ForField(placed) => {
                let effect = PlacingEffect::of(&Room::at(placed.target.path.clone()), &draft.project);
                Opening { placed: placed.clone(), effect }
            }
            WaitingFile::ForRole(placement) => draft
                .make_room(placement)
                .map_err(|reason| format!("{} was left out: {reason}.", placement.file.name))?,
        };
        Ok(Attempt { draft, opening })
    }

    /// The first waiting file, with the key that it would go to.
    pub fn next_file(&self) -> Option<PlacedFile> {
        Some(self.attempt(self.waiting.front()?).ok()?.opening.placed)
    }

    /// What accepting the first waiting file would cost.
    pub fn next_effect(&self) -> PlacingEffect {
        match self.waiting.front().map(|waiting| self.attempt(waiting)) {
            // The file under review replaces only itself.
            Some(Ok(attempt)) if !matches!(self.answering, Answering::Review(_)) => attempt.opening.effect,
            _ => PlacingEffect::Harmless,
        }
    }

    fn has_questions(&self, PlacedFile { file, target }: &PlacedFile) -> bool {
        let Wanted::Curve(wanted) = target.wanted else { return false };
        let Ok(reading) = file.reading(Hints::default()) else { return false };
        let may_have_phase_file =
            wanted == TraceKind::Impedance && reading.columns.len() == 1 && !self.spare.is_empty();
        reading.waveforms.is_empty() && (may_have_phase_file || !open_questions(&reading, wanted).is_empty())
    }

    /// Places the first waiting file, unless the user must be asked about it.
    pub fn advance(&mut self) -> Progress {
        if self.waiting.is_empty() {
            return Progress::Finished;
        }
        let mut answers = match &self.waiting[0] {
            WaitingFile::ForRole(Placement { file, channel: Some(channel), .. }) => channel.answers(file),
            _ => Value::Null,
        };
        let is_channel = !answers.is_null();
        if let Some(next) = self.next_file()
            && self.has_questions(&next)
        {
            let Answering::Repeat(earlier) = &self.answering else { return Progress::Question };
            answers = carried_over(earlier, &next, conductors_of(self.project()));
        }
        if let Err(refusal) = self.place_next(&answers, None) {
            // Both channels of a file may be refused for one reason.
            if !is_channel || !self.refusals.contains(&refusal) {
                self.refusals.push(refusal);
            }
        }
        Progress::Advanced
    }

    fn place_next(&mut self, answers: &Value, second_file: Option<&Arc<StoredFile>>) -> Result<(), String> {
        let Some(next) = self.waiting.pop_front() else { return Ok(()) };
        let Attempt { draft: mut with_file, opening } = self.attempt(&next)?;
        attach(&mut with_file.project, &opening.placed, answers, second_file)?;
        if let Some(kind) = self.converter_kind
            && opening.placed.target.wanted == Wanted::LEVEL
        {
            with_file.project.set(&format!("{MEASURED}/kind"), kind.key().into());
        }
        self.draft = with_file;
        self.placed_count += 1;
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
