//! The circuit and the ratings that the user copies from a datasheet.

use super::printed_value::{Expected, PrintedValue, read_printed};
use super::topology::{FilterEnd, PrintedTopology, kind_of};
use crate::editing::entry::as_sentence;
use crate::editing::stages::{NOT_PRINTED, stage_with};
use crate::emc::UsualPart;
use crate::network::Conductors;
use crate::plot::LabelledStage;
use crate::spec::StageKind;
use crate::units::{Unit, si};
use serde_json::Value;

/// Typed for a part that the picture has, and the datasheet's circuit lacks.
const LEFT_OUT: &str = "none";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Rating {
    Bleeder,
    Current,
    Leakage,
}

impl Rating {
    pub const ALL: [Self; 3] = [Self::Bleeder, Self::Current, Self::Leakage];

    fn key(self) -> &'static str {
        match self {
            Self::Bleeder => "bleeder_ohm",
            Self::Current => "rated_current_a",
            Self::Leakage => "leakage_a",
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PrintedField {
    /// Every part of a kind.
    Kind(StageKind),
    /// One of several parts of a kind, counted from 1 at LINE.
    Part(StageKind, usize),
    /// The capacitor from a star's point to earth. With a number, one of several.
    StarPoint(Option<usize>),
    Rating(Rating),
}

/// The fields that give a stage its values.
struct StageFields {
    kind: StageKind,
    main: PrintedField,
    star_point: Option<PrintedField>,
}

fn symbol(kind: StageKind) -> &'static str {
    match kind {
        StageKind::X | StageKind::Star => "Cx",
        StageKind::Y => "Cy",
        StageKind::Choke => "L",
        StageKind::Series => "Ls",
    }
}

impl PrintedField {
    /// As the circuit's picture has it.
    pub fn name(self) -> String {
        match self {
            Self::Kind(kind) => symbol(kind).into(),
            Self::Part(kind, number) => format!("{}{number}", symbol(kind)),
            Self::StarPoint(None) => Self::Kind(StageKind::Y).name(),
            Self::StarPoint(Some(number)) => Self::Part(StageKind::Y, number).name(),
            Self::Rating(Rating::Bleeder) => "Bleeder resistor".into(),
            Self::Rating(Rating::Current) => "Rated current".into(),
            Self::Rating(Rating::Leakage) => "Leakage current".into(),
        }
    }

    /// What the value is of.
    pub fn meaning(self, conductors: Conductors) -> &'static str {
        match self {
            Self::Kind(StageKind::X | StageKind::Star) | Self::Part(StageKind::X | StageKind::Star, _) => {
                "each X capacitor"
            }
            Self::Kind(StageKind::Y) | Self::Part(StageKind::Y, _) => "each Y capacitor",
            Self::Kind(StageKind::Choke) | Self::Part(StageKind::Choke, _) => "each choke winding",
            Self::Kind(StageKind::Series) | Self::Part(StageKind::Series, _) => "each inductor",
            Self::StarPoint(_) => "star point to earth",
            Self::Rating(Rating::Bleeder) if conductors == Conductors::Three => "each of three in star",
            Self::Rating(Rating::Current) if conductors == Conductors::Three => "of one line",
            Self::Rating(_) => "",
        }
    }

    fn expected(self) -> Expected {
        let (unit, range, example) = match self {
            Self::Kind(kind) | Self::Part(kind, _) => match kind {
                StageKind::X | StageKind::Star => (Unit::Farad, 100e-12..=10e-3, "220 nF"),
                StageKind::Y => (Unit::Farad, 1e-12..=100e-6, "2.2 nF"),
                StageKind::Choke => (Unit::Henry, 1e-6..=1.0, "4 mH"),
                StageKind::Series => (Unit::Henry, 10e-9..=1.0, "3 µH"),
            },
            Self::StarPoint(_) => (Unit::Farad, 1e-12..=100e-6, "470 nF"),
            Self::Rating(Rating::Bleeder) => (Unit::Ohm, 1.0..=1e10, "1 MΩ"),
            Self::Rating(Rating::Current) => (Unit::Ampere, 1e-3..=1e5, "6 A"),
            Self::Rating(Rating::Leakage) => (Unit::Ampere, 0.0..=0.2, "0.7 mA"),
        };
        Expected { unit, range, example }
    }
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct PrintedCircuit {
    /// `None` until the user has picked one.
    pub topology: Option<&'static PrintedTopology>,
    pub converter_end: FilterEnd,
    pub has_own_values: bool,
    /// Kept through a change of topology.
    typed: Vec<(PrintedField, String)>,
}

/// As in "10 A types" or "FN-12, 6A". A name with further numbers, such as "1 and 3 A", gives none.
fn current_in(name: &str) -> Option<String> {
    let words: Vec<&str> = name.split_whitespace().map(|word| word.trim_matches(['(', ')', ','])).collect();
    let is_number = |word: &str| word.starts_with(|first: char| first.is_ascii_digit());
    let index = words.iter().position(|word| is_number(word))?;
    let number = words[index].strip_suffix('A').or((words.get(index + 1) == Some(&"A")).then_some(words[index]))?;
    let is_alone = !words[index + 1..].iter().any(|word| is_number(word));
    let is_plain = number.chars().all(|letter| letter.is_ascii_digit() || matches!(letter, '.' | ','));
    (is_alone && is_plain).then(|| format!("{number} A"))
}

impl PrintedCircuit {
    /// It proposes the rated current that the product's name gives.
    pub(super) fn of_product(name: &str) -> Self {
        let current = current_in(name).map(|text| (PrintedField::Rating(Rating::Current), text));
        Self { typed: current.into_iter().collect(), ..Self::default() }
    }

    /// From LINE to LOAD.
    fn stage_fields(&self) -> Vec<StageFields> {
        let parts = self.topology.map_or(&[][..], |topology| topology.stages);
        let mut fields = Vec::new();
        for (index, &part) in parts.iter().enumerate() {
            let own_number = |is_alike: &dyn Fn(UsualPart) -> bool| {
                let count = |among: &[UsualPart]| among.iter().filter(|&&other| is_alike(other)).count();
                (self.has_own_values && count(parts) > 1).then(|| count(&parts[..=index]))
            };
            let kind = kind_of(part);
            let main = match own_number(&|other| kind_of(other) == kind) {
                Some(number) => PrintedField::Part(kind, number),
                None => PrintedField::Kind(kind),
            };
            let star_point = PrintedField::StarPoint(own_number(&|other| other == part));
            fields.push(StageFields { kind, main, star_point: (part == UsualPart::EarthedStar).then_some(star_point) });
        }
        fields
    }

    /// Each once.
    pub fn fields(&self) -> Vec<PrintedField> {
        let mut fields = Vec::new();
        for stage in self.stage_fields() {
            for field in [Some(stage.main), stage.star_point].into_iter().flatten() {
                if !fields.contains(&field) {
                    fields.push(field);
                }
            }
        }
        fields
    }

    pub fn has_parts_of_one_kind(&self) -> bool {
        let stages = self.stage_fields();
        (1..stages.len()).any(|index| stages[..index].iter().any(|earlier| earlier.kind == stages[index].kind))
    }

    /// A part starts with the value that was typed for its kind.
    pub fn typed(&self, field: PrintedField) -> &str {
        match (self.typed.iter().find(|(known, _)| *known == field), field) {
            (Some((_, text)), _) => text,
            (None, PrintedField::Part(kind, _)) => self.typed(PrintedField::Kind(kind)),
            (None, PrintedField::StarPoint(Some(_))) => self.typed(PrintedField::StarPoint(None)),
            (None, _) => "",
        }
    }

    pub fn set_typed(&mut self, field: PrintedField, text: String) {
        self.typed.retain(|(known, _)| *known != field);
        self.typed.push((field, text));
    }

    fn is_left_out(&self, field: PrintedField) -> bool {
        self.typed(field).trim().eq_ignore_ascii_case(LEFT_OUT)
    }

    fn value(&self, field: PrintedField) -> Result<Option<PrintedValue>, String> {
        if self.is_left_out(field) { Ok(None) } else { read_printed(self.typed(field), &field.expected()) }
    }

    pub fn fault(&self, field: PrintedField) -> Option<String> {
        self.value(field).err().map(|message| format!("{}.", as_sentence(&message)))
    }

    /// From LINE to LOAD, each with its field's name and with what that was read as.
    pub fn labelled_stages(&self) -> Vec<LabelledStage> {
        let with_reading = |field: PrintedField| format!("{} {}", field.name(), self.reading(field));
        let labelled = |StageFields { kind, main, star_point }| {
            let (above, below) = match (kind, star_point.filter(|&field| !self.is_left_out(field))) {
                // Below a star stands its part to earth.
                (StageKind::Star, earth) => (with_reading(main), earth.map(with_reading).unwrap_or_default()),
                _ => (main.name(), self.reading(main)),
            };
            LabelledStage::new(Some(kind), above, below)
        };
        self.stage_fields().into_iter().map(labelled).collect()
    }

    /// Why it cannot be used yet.
    pub(super) fn lack(&self) -> Option<String> {
        match self.topology {
            None => Some("Pick the circuit, or “Not printed”.".into()),
            Some(_) => self.stages().err().or(self.ratings().err()),
        }
    }

    fn reading(&self, field: PrintedField) -> String {
        match self.value(field) {
            Ok(Some(printed)) => si(printed.value, field.expected().unit.symbol()),
            _ if self.is_left_out(field) => LEFT_OUT.into(),
            _ => NOT_PRINTED.into(),
        }
    }

    fn named_value(&self, field: PrintedField) -> Result<Option<PrintedValue>, String> {
        self.value(field).map_err(|message| format!("{}: {message}.", field.name()))
    }

    /// `None` for one that the datasheet's circuit lacks.
    fn stage(&self, &StageFields { kind, main, star_point }: &StageFields) -> Result<Option<Value>, String> {
        let text = |field| Ok::<_, String>(self.named_value(field)?.map_or(NOT_PRINTED.into(), |printed| printed.text));
        let earth = star_point.filter(|&field| !self.is_left_out(field));
        match (self.is_left_out(main), earth) {
            (true, None) => Ok(None),
            (true, Some(earth)) => Err(format!("{} needs its star, but {} is “none”.", earth.name(), main.name())),
            (false, _) => {
                let mut stage = stage_with(kind, &text(main)?);
                if let Some(earth) = earth {
                    stage[kind.key()]["earth"] = text(earth)?.into();
                }
                Ok(Some(stage))
            }
        }
    }

    /// From the converter to the mains; null where there are none.
    pub(super) fn stages(&self) -> Result<Value, String> {
        let Some(topology) = self.topology else { return Ok(Value::Null) };
        let fields = self.stage_fields();
        let mut stages = Vec::new();
        for index in topology.order(self.converter_end) {
            stages.extend(self.stage(&fields[index])?);
        }
        Ok(if stages.is_empty() { Value::Null } else { stages.into() })
    }

    /// The key and the value of each that is typed.
    pub(super) fn ratings(&self) -> Result<Vec<(&'static str, f64)>, String> {
        let mut ratings = Vec::new();
        for rating in Rating::ALL {
            if let Some(printed) = self.named_value(PrintedField::Rating(rating))? {
                ratings.push((rating.key(), printed.value));
            }
        }
        Ok(ratings)
    }
}
