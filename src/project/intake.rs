//! Proposes where dropped files belong, from what they hold and from their names, and puts them there.

pub use super::role::FileRole;
use super::role::{PARTS, model_path};
use super::{Project, StoredFile};
use crate::import::{Reading, TraceKind, guess_quantity};
use crate::network::{Mode, PortOrder};
use serde_json::{Value, json};
use std::sync::Arc;

#[derive(Clone)]
pub struct Placement {
    pub file: Arc<StoredFile>,
    /// `None` leaves the file out.
    pub role: Option<FileRole>,
    /// The new filter that it joins; `None` for the selected one.
    pub new_filter: Option<String>,
    /// The name says nothing of the role, so the user should look.
    pub is_guess: bool,
}

const ROLE_WORDS: [&str; 24] = [
    "dm",
    "cm",
    "diff",
    "differential",
    "common",
    "sym",
    "asym",
    "symmetrical",
    "asymmetrical",
    "mode",
    "loss",
    "il",
    "insertion",
    "attenuation",
    "z",
    "zin",
    "zout",
    "in",
    "out",
    "input",
    "output",
    "impedance",
    "50ohm",
    "s21",
];

fn stem(name: &str) -> &str {
    name.rsplit_once('.').map_or(name, |(stem, _)| stem)
}

fn words(name: &str) -> Vec<String> {
    stem(name).split(|c: char| !c.is_alphanumeric()).map(str::to_lowercase).collect()
}

/// The file's name less the words for its role: "FN-12_dm_loss.csv" is of the filter "FN-12".
pub fn filter_name(file_name: &str) -> String {
    let is_mark = |c: char| !c.is_alphanumeric();
    let pieces = stem(file_name).split_inclusive(is_mark);
    let kept: String =
        pieces.filter(|piece| !ROLE_WORDS.contains(&piece.trim_end_matches(is_mark).to_lowercase().as_str())).collect();
    Some(kept.trim_matches(['_', '-', ' ', '.'])).filter(|name| !name.is_empty()).unwrap_or("Unnamed").into()
}

/// The one mode that a file's, sheet's or column's name speaks of.
pub(super) fn mode_named(name: &str) -> Option<Mode> {
    let has = |clues: &[&str]| {
        name.split(|c: char| !c.is_alphanumeric()).any(|word| clues.contains(&word.to_lowercase().as_str()))
    };
    match (has(&["dm", "diff", "differential", "sym", "symmetrical"]), has(&["cm", "common", "asym", "asymmetrical"])) {
        (true, false) => Some(Mode::Dm),
        (false, true) => Some(Mode::Cm),
        _ => None,
    }
}

/// The likely roles, best first, and whether the name supports the first.
fn likely_roles(name: &str, reading: &Reading, mode: Option<Mode>, project: &Project) -> (Vec<FileRole>, bool) {
    let words = words(name);
    let has = |clues: &[&str]| words.iter().any(|word| clues.contains(&word.as_str()));
    let modes = mode.or_else(|| mode_named(stem(name))).map_or(Mode::BOTH.to_vec(), |mode| vec![mode]);
    let each = |role: fn(Mode) -> FileRole| (modes.iter().copied().map(role).collect(), modes.len() == 1);
    let part = PARTS.iter().find(|part| model_path(project).is_some() && modes.len() == 2 && has(part.2));
    match (reading.ports(), guess_quantity(reading, &words), part) {
        (4, ..) => (vec![FileRole::FourPort], true),
        (3.., ..) => (Vec::new(), false),
        // It is offered to the magnitudes that it came with.
        (0, ..) if has(&["phase", "theta", "angle"]) && reading.traces_of(TraceKind::Unknown).next().is_some() => {
            (Vec::new(), false)
        }
        (_, TraceKind::Loss, _) if has(&["attenuator", "limiter", "transducer"]) => (vec![FileRole::Correction], true),
        (2, _, Some(part)) | (_, TraceKind::Impedance, Some(part)) => (vec![FileRole::Part(part.0)], true),
        (2, ..) => each(FileRole::TwoPort),
        (_, TraceKind::Level, _) if modes.len() == 1 => each(FileRole::Noise),
        (_, TraceKind::Level, _) if has(&["n", "neutral", "neg", "hvneg", "minus"]) => (vec![FileRole::Neutral], true),
        (_, TraceKind::Level, _) if has(&["l", "l1", "line", "pos", "hvpos"]) => {
            (vec![FileRole::Line, FileRole::Neutral], true)
        }
        (_, TraceKind::Level, _) if FileRole::Line.holder(project, false).is_some() => {
            (vec![FileRole::Neutral, FileRole::Line], false)
        }
        (_, TraceKind::Level, _) => (vec![FileRole::Line, FileRole::Neutral], false),
        (_, TraceKind::Impedance, _) if has(&["lisn", "amn"]) => (vec![FileRole::Lisn], true),
        (_, TraceKind::Impedance, _) if has(&["converter", "conv", "source", "zs", "pfc", "eut", "dut"]) => {
            each(FileRole::ConverterImpedance)
        }
        (_, TraceKind::Impedance, _) if has(&["zout", "out", "output"]) => each(FileRole::OutputImpedance),
        (_, TraceKind::Impedance, _) => {
            (each(FileRole::InputImpedance).0, modes.len() == 1 && has(&["zin", "in", "input"]))
        }
        _ => each(FileRole::Loss),
    }
}

/// Files whose names differ only in their role make one new filter. No two files get the same place.
pub fn propose(project: &Project, files: &[(Arc<StoredFile>, Arc<Reading>)]) -> Vec<Placement> {
    // A table with a column for each mode is placed twice.
    let uses = files.iter().flat_map(|(file, reading)| {
        let has_both =
            Mode::BOTH.iter().all(|&mode| reading.traces.iter().any(|trace| mode_named(&trace.name) == Some(mode)));
        if has_both { vec![Some(Mode::Dm), Some(Mode::Cm)] } else { vec![None] }
            .into_iter()
            .map(move |mode| (file, reading, mode))
    });
    let (files, likely): (Vec<_>, Vec<_>) = uses
        .map(|(file, reading, mode)| {
            (file, (filter_name(&file.name), likely_roles(&file.name, reading, mode, project)))
        })
        .unzip();
    let founded: std::collections::BTreeSet<&String> = likely
        .iter()
        .filter(|(_, (roles, _))| roles.first().is_some_and(|role| role.makes_a_filter()))
        .map(|(name, _)| name)
        .collect();
    let mut taken = std::collections::BTreeSet::new();
    let only_new = founded.first().filter(|_| founded.len() == 1);
    let mut placements = Vec::new();
    for (file, (name, (roles, is_named))) in files.into_iter().zip(&likely) {
        let new_filter = founded.get(name).or(only_new).map(|&name| name.clone());
        let owner = |role: &FileRole| new_filter.clone().filter(|_| role.is_of_filter());
        let role = roles.iter().find(|role| taken.insert((owner(role), role.label()))).copied();
        placements.push(Placement { file: file.clone(), role, new_filter, is_guess: !is_named || role.is_none() });
    }
    placements
}

/// A file that has its place, and may still have questions.
#[derive(Clone)]
pub struct PlacedFile {
    pub file: Arc<StoredFile>,
    pub path: String,
    pub wanted: Option<TraceKind>,
}

impl PlacedFile {
    /// The value that refers to the file, before any answers. A four-port gets the order that its data suggests.
    fn reference(&self, name: &str) -> Value {
        let network = self.file.reading(Default::default()).ok().and_then(|reading| reading.network.clone());
        match network.filter(|network| self.wanted.is_none() && network.scattering.ports == 4) {
            Some(network) => {
                let order = PortOrder::proposed(&network.scattering);
                let [converter, mains] = [order.converter, order.mains].map(|side| side.map(|port| port + 1));
                json!({ "file": name, "converter_ports": converter, "mains_ports": mains })
            }
            None => json!({ "file": name }),
        }
    }
}

impl Project {
    /// Puts the file in its place with the user's `answers`. If that makes a fault there, the old value stays.
    pub fn attach(
        &mut self,
        placed: &PlacedFile,
        answers: &Value,
        second_file: Option<&Arc<StoredFile>>,
    ) -> Result<(), String> {
        let (old_value, old_file) = (self.get(&placed.path).clone(), self.files.get(&placed.file.name).cloned());
        self.set(&placed.path, "".into());
        // A new version of a file that nothing else uses takes over its name.
        if old_file.is_some() && !self.files_in_use().contains(&placed.file.name[..]) {
            Arc::make_mut(&mut self.files).remove(&placed.file.name);
        }
        let mut reference = placed.reference(&self.add_file(&placed.file));
        for (key, answer) in answers.as_object().into_iter().flatten().filter(|(key, _)| *key != "file") {
            reference[key] = answer.clone();
        }
        if let Some(file) = second_file {
            reference["second"]["file"] = self.add_file(file).into();
        }
        self.set(&placed.path, reference);
        let filter = placed.path.strip_prefix("/filters/").and_then(|rest| rest.split('/').next()?.parse().ok());
        let problems = filter.map_or_else(|| self.equipment(&[]).err(), |index| self.candidate(index, &[]).err());
        let Some(problem) =
            problems.into_iter().flat_map(|problems| problems.0).find(|problem| problem.is_within(&placed.path))
        else {
            return Ok(());
        };
        self.set(&placed.path, old_value);
        Arc::make_mut(&mut self.files).extend(old_file.map(|file| (file.name.clone(), file)));
        Err(problem.message)
    }
}

/// Adds the new filters, selects the first of them, and makes room for every file.
pub fn make_room(project: &mut Project, placements: &[Placement]) -> Vec<PlacedFile> {
    let mut new_filters = std::collections::BTreeMap::new();
    let only_makes_new = || {
        let mut of_filters =
            placements.iter().filter(|placement| placement.role.is_some_and(FileRole::is_of_filter)).peekable();
        of_filters.peek().is_some() && of_filters.all(|placement| placement.new_filter.is_some())
    };
    // An empty project's blank filter gives way.
    if matches!(&project.filters[..], [only] if is_blank(only)) && only_makes_new() {
        project.set("/filters/0", Value::Null);
    }
    let first_new = project.filters.len();
    let mut placed_files = Vec::new();
    for Placement { file, role, new_filter, .. } in placements {
        let Some(role) = role else { continue };
        let name = new_filter
            .clone()
            .or_else(|| (first_new == 0).then(|| filter_name(&file.name)))
            .filter(|_| role.is_of_filter());
        let filter = name.map_or(project.selected, |name| {
            *new_filters.entry(name.clone()).or_insert_with(|| project.add_filter(json!({ "name": name })))
        });
        placed_files.push(PlacedFile {
            file: file.clone(),
            path: role.prepare(project, filter),
            wanted: role.quantity(),
        });
    }
    if !new_filters.is_empty() {
        project.selected = first_new;
    }
    placed_files
}

fn is_blank(value: &Value) -> bool {
    value.as_object().is_some_and(|object| object.values().all(is_blank))
}
