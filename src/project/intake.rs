//! Proposes where dropped files belong, from what they hold and from their names, and puts them there.

use super::{Project, StoredFile};
use crate::import::{Quantity, Question, Reading, guess_quantity};
use crate::network::{Mode, PortOrder};
use serde_json::{Value, json};
use std::sync::Arc;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Slot {
    Loss(Mode),
    InputImpedance(Mode),
    OutputImpedance(Mode),
    TwoPort(Mode),
    FourPort,
    ConverterImpedance(Mode),
    Noise(Mode),
    Line,
    Neutral,
    /// A key of the converter's model.
    Part(&'static str),
    Correction,
    Lisn,
}

const PARTS: [(&str, &str, &[&str]); 4] = [
    ("inductor", "inductor Lb", &["lb", "inductor", "ferrite", "coil", "boost", "turns"]),
    ("capacitor", "input capacitor Cb", &["cb", "capacitor", "cap"]),
    ("heatsink", "heat-sink capacitance Cpar", &["cpar", "heatsink"]),
    ("earth", "earth capacitance", &["earth", "ccm"]),
];

impl Slot {
    pub fn label(self) -> String {
        let of = |owner: &str, mode: Mode, what: &str| format!("{owner}: {} {what}", mode.label());
        match self {
            Self::Loss(mode) => of("Filter", mode, "loss at 50 Ω"),
            Self::InputImpedance(mode) => of("Filter", mode, "input impedance"),
            Self::OutputImpedance(mode) => of("Filter", mode, "output impedance"),
            Self::TwoPort(mode) => of("Filter", mode, "two-port"),
            Self::FourPort => "Filter: four-port".into(),
            Self::ConverterImpedance(mode) => of("Converter", mode, "impedance"),
            Self::Noise(mode) => of("Converter", mode, "scan"),
            Self::Line => "Converter: line scan".into(),
            Self::Neutral => "Converter: neutral scan".into(),
            Self::Part(key) => {
                format!("Converter: {}", PARTS.iter().find(|part| part.0 == key).map_or(key, |part| part.1))
            }
            Self::Correction => "Scans: attenuator’s loss".into(),
            Self::Lisn => "LISN impedance".into(),
        }
    }

    /// `None` for a whole network.
    pub fn quantity(self) -> Option<Quantity> {
        match self {
            Self::TwoPort(_) | Self::FourPort => None,
            Self::Loss(_) | Self::Correction => Some(Quantity::Loss),
            Self::Noise(_) | Self::Line | Self::Neutral => Some(Quantity::Level),
            _ => Some(Quantity::Impedance),
        }
    }

    pub fn is_of_filter(self) -> bool {
        matches!(
            self,
            Self::Loss(_) | Self::InputImpedance(_) | Self::OutputImpedance(_) | Self::TwoPort(_) | Self::FourPort
        )
    }

    /// Whether filling it would put measurements in place of the project's converter model.
    pub fn displaces_model(self, project: &Project) -> bool {
        let is_measured = matches!(
            self,
            Self::ConverterImpedance(_) | Self::Noise(_) | Self::Line | Self::Neutral | Self::Correction
        );
        is_measured && model_path(project).is_some()
    }

    /// The file that is there now, and would be replaced.
    pub fn holder(self, project: &Project, is_for_new_filter: bool) -> Option<String> {
        let mut trial = project.clone();
        let path = (!(is_for_new_filter && self.is_of_filter())).then(|| self.prepare(&mut trial, project.selected))?;
        project.get(&path)["file"].as_str().map(str::to_owned)
    }

    fn makes_a_filter(self) -> bool {
        matches!(self, Self::Loss(_) | Self::TwoPort(_) | Self::FourPort)
    }

    /// The places that a file could fill.
    pub fn open_to(reading: &Reading, project: &Project) -> Vec<Self> {
        let by_mode: [fn(Mode) -> Self; 6] = [
            Self::TwoPort,
            Self::Loss,
            Self::InputImpedance,
            Self::OutputImpedance,
            Self::ConverterImpedance,
            Self::Noise,
        ];
        let parts = PARTS.iter().filter(|_| model_path(project).is_some()).map(|part| Self::Part(part.0));
        let all = by_mode
            .iter()
            .flat_map(|slot| Mode::BOTH.map(slot))
            .chain([Self::FourPort, Self::Line, Self::Neutral])
            .chain(parts);
        let holds =
            |quantity| reading.traces_of(quantity).next().is_some() || reading.questions.contains(&Question::Meaning);
        let fits =
            |slot: &Self| slot.quantity().map_or(reading.ports() == if *slot == Self::FourPort { 4 } else { 2 }, holds);
        all.chain([Self::Correction, Self::Lisn]).filter(fits).collect()
    }

    /// Makes room for the file, changing the kind of converter or filter if need be, and returns its path.
    fn prepare(self, project: &mut Project, filter: usize) -> String {
        let mut only = |parent: &str, kind: &str| {
            if project.get(parent)[kind].is_null() {
                project.set(parent, json!({ kind: {} }));
            }
            format!("{parent}/{kind}")
        };
        let of_mode = |mode: Mode| format!("/filters/{filter}/{}", mode.key());
        let (path, displaced): (String, &[&str]) = match self {
            Self::Loss(mode) => (only(&of_mode(mode), "datasheet") + "/loss_50", &["four_port"]),
            Self::InputImpedance(mode) => (only(&of_mode(mode), "datasheet") + "/input_impedance", &["four_port"]),
            Self::OutputImpedance(mode) => (only(&of_mode(mode), "datasheet") + "/output_impedance", &["four_port"]),
            Self::TwoPort(mode) => (only(&of_mode(mode), "two_port"), &["four_port"]),
            Self::FourPort => (format!("/filters/{filter}/four_port"), &["dm", "cm", "circuit"]),
            Self::ConverterImpedance(mode) => {
                (format!("{}/{}/impedance", only("/converter", "measured"), mode.key()), &[])
            }
            Self::Noise(mode) => {
                (format!("{}/{}/noise", only("/converter", "measured"), mode.key()), &["line", "neutral"])
            }
            Self::Line => (only("/converter", "measured") + "/line", &["dm/noise", "cm/noise"]),
            Self::Neutral => (only("/converter", "measured") + "/neutral", &["dm/noise", "cm/noise"]),
            Self::Correction => (only("/converter", "measured") + "/correction", &[]),
            Self::Part(key) => {
                let displaced: &[&str] = match key {
                    "inductor" => &["current_a"],
                    "earth" => &["earth_total"],
                    _ => &[],
                };
                (format!("{}/{key}", model_path(project).unwrap_or("/converter/boost_pfc")), displaced)
            }
            Self::Lisn => ("/setup/lisn/impedance".into(), &[]),
        };
        let owner: String = path.split_inclusive('/').take(3).collect();
        for key in displaced {
            let path = format!("{owner}{key}");
            if !project.get(&path).is_null() {
                project.set(&path, Value::Null);
            }
        }
        path
    }
}

fn model_path(project: &Project) -> Option<&'static str> {
    ["/converter/boost_pfc", "/converter/switching"].into_iter().find(|path| !project.get(path).is_null())
}

#[derive(Clone)]
pub struct Placement {
    pub file: Arc<StoredFile>,
    /// `None` leaves the file out.
    pub slot: Option<Slot>,
    /// The new filter that it joins; `None` for the selected one.
    pub new_filter: Option<String>,
    /// The name says nothing of the slot, so the user should look.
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

/// The likely slots, best first, and whether the name supports the first.
fn likely_slots(name: &str, reading: &Reading, mode: Option<Mode>, project: &Project) -> (Vec<Slot>, bool) {
    let words = words(name);
    let has = |clues: &[&str]| words.iter().any(|word| clues.contains(&word.as_str()));
    let modes = mode.or_else(|| mode_named(stem(name))).map_or(Mode::BOTH.to_vec(), |mode| vec![mode]);
    let each = |slot: fn(Mode) -> Slot| (modes.iter().copied().map(slot).collect(), modes.len() == 1);
    let part = PARTS.iter().find(|part| model_path(project).is_some() && modes.len() == 2 && has(part.2));
    match (reading.ports(), guess_quantity(reading, &words), part) {
        (4, ..) => (vec![Slot::FourPort], true),
        (3.., ..) => (Vec::new(), false),
        // It is offered to the magnitudes that it came with.
        (0, ..) if has(&["phase", "theta", "angle"]) && reading.traces_of(Quantity::Unknown).next().is_some() => {
            (Vec::new(), false)
        }
        (_, Quantity::Loss, _) if has(&["attenuator", "limiter", "transducer"]) => (vec![Slot::Correction], true),
        (2, _, Some(part)) | (_, Quantity::Impedance, Some(part)) => (vec![Slot::Part(part.0)], true),
        (2, ..) => each(Slot::TwoPort),
        (_, Quantity::Level, _) if modes.len() == 1 => each(Slot::Noise),
        (_, Quantity::Level, _) if has(&["n", "neutral", "neg", "hvneg", "minus"]) => (vec![Slot::Neutral], true),
        (_, Quantity::Level, _) if has(&["l", "l1", "line", "pos", "hvpos"]) => (vec![Slot::Line, Slot::Neutral], true),
        (_, Quantity::Level, _) if Slot::Line.holder(project, false).is_some() => {
            (vec![Slot::Neutral, Slot::Line], false)
        }
        (_, Quantity::Level, _) => (vec![Slot::Line, Slot::Neutral], false),
        (_, Quantity::Impedance, _) if has(&["lisn", "amn"]) => (vec![Slot::Lisn], true),
        (_, Quantity::Impedance, _) if has(&["converter", "conv", "source", "zs", "pfc", "eut", "dut"]) => {
            each(Slot::ConverterImpedance)
        }
        (_, Quantity::Impedance, _) if has(&["zout", "out", "output"]) => each(Slot::OutputImpedance),
        (_, Quantity::Impedance, _) => (each(Slot::InputImpedance).0, modes.len() == 1 && has(&["zin", "in", "input"])),
        _ => each(Slot::Loss),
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
            (file, (filter_name(&file.name), likely_slots(&file.name, reading, mode, project)))
        })
        .unzip();
    let founded: std::collections::BTreeSet<&String> = likely
        .iter()
        .filter(|(_, (slots, _))| slots.first().is_some_and(|slot| slot.makes_a_filter()))
        .map(|(name, _)| name)
        .collect();
    let mut taken = std::collections::BTreeSet::new();
    let only_new = founded.first().filter(|_| founded.len() == 1);
    let mut placements = Vec::new();
    for (file, (name, (slots, is_named))) in files.into_iter().zip(&likely) {
        let new_filter = founded.get(name).or(only_new).map(|&name| name.clone());
        let owner = |slot: &Slot| new_filter.clone().filter(|_| slot.is_of_filter());
        let slot = slots.iter().find(|slot| taken.insert((owner(slot), slot.label()))).copied();
        placements.push(Placement { file: file.clone(), slot, new_filter, is_guess: !is_named || slot.is_none() });
    }
    placements
}

/// A file that has its place, and may still have questions.
#[derive(Clone)]
pub struct Arrival {
    pub file: Arc<StoredFile>,
    pub path: String,
    pub wanted: Option<Quantity>,
}

impl Arrival {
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
        arrival: &Arrival,
        answers: &Value,
        second_file: Option<&Arc<StoredFile>>,
    ) -> Result<(), String> {
        let (old_value, old_file) = (self.get(&arrival.path).clone(), self.files.get(&arrival.file.name).cloned());
        self.set(&arrival.path, "".into());
        // A new version of a file that nothing else uses takes over its name.
        if old_file.is_some() && !self.files_in_use().contains(&arrival.file.name[..]) {
            Arc::make_mut(&mut self.files).remove(&arrival.file.name);
        }
        let mut reference = arrival.reference(&self.add_file(&arrival.file));
        for (key, answer) in answers.as_object().into_iter().flatten().filter(|(key, _)| *key != "file") {
            reference[key] = answer.clone();
        }
        if let Some(file) = second_file {
            reference["second"]["file"] = self.add_file(file).into();
        }
        self.set(&arrival.path, reference);
        let filter = arrival.path.strip_prefix("/filters/").and_then(|rest| rest.split('/').next()?.parse().ok());
        let problems = filter.map_or_else(|| self.equipment(&[]).err(), |index| self.candidate(index, &[]).err());
        let Some(problem) =
            problems.into_iter().flat_map(|problems| problems.0).find(|problem| problem.is_within(&arrival.path))
        else {
            return Ok(());
        };
        self.set(&arrival.path, old_value);
        Arc::make_mut(&mut self.files).extend(old_file.map(|file| (file.name.clone(), file)));
        Err(problem.message)
    }
}

/// Adds the new filters, selects the first of them, and makes room for every file.
pub fn make_room(project: &mut Project, placements: &[Placement]) -> Vec<Arrival> {
    let mut new_filters = std::collections::BTreeMap::new();
    let only_makes_new = || {
        let mut of_filters =
            placements.iter().filter(|placement| placement.slot.is_some_and(Slot::is_of_filter)).peekable();
        of_filters.peek().is_some() && of_filters.all(|placement| placement.new_filter.is_some())
    };
    // An empty project's blank filter gives way.
    if matches!(&project.filters[..], [only] if is_blank(only)) && only_makes_new() {
        project.set("/filters/0", Value::Null);
    }
    let first_new = project.filters.len();
    let mut arrivals = Vec::new();
    for Placement { file, slot, new_filter, .. } in placements {
        let Some(slot) = slot else { continue };
        let name = new_filter
            .clone()
            .or_else(|| (first_new == 0).then(|| filter_name(&file.name)))
            .filter(|_| slot.is_of_filter());
        let filter = name.map_or(project.selected, |name| {
            *new_filters.entry(name.clone()).or_insert_with(|| project.add_filter(json!({ "name": name })))
        });
        arrivals.push(Arrival { file: file.clone(), path: slot.prepare(project, filter), wanted: slot.quantity() });
    }
    if !new_filters.is_empty() {
        project.selected = first_new;
    }
    arrivals
}

fn is_blank(value: &Value) -> bool {
    value.as_object().is_some_and(|object| object.values().all(is_blank))
}
