//! A parts list, with the measured files that it names, on its way into the project's `parts`.

use super::attach::write_port_order;
use crate::emc::Wiring;
use crate::import::{
    Hints, ListedPart, MeasuredNetwork, PartKind, PartValue, PartsList, ReadError, is_parts_list, read_parts_list,
};
use crate::network::Conductors;
use crate::project::{Project, StoredFile, read_part};
use crate::spec::Place;
use crate::units::{excerpt, plain};
use serde_json::{Value, json};
use std::sync::Arc;

pub const PARTS: &str = "/parts";

/// A fixture is told from the data only if the other fits this many times worse.
const CLEARLY_WORSE_FIT: f64 = 3.0;

pub struct PartsIntake {
    /// With the list in place of any earlier one.
    pub project: Project,
    pub notes: Vec<String>,
    /// Those of the files given with the list that it does not name.
    pub unused: Vec<Arc<StoredFile>>,
}

pub fn take_parts_list(
    project: &Project,
    list: &StoredFile,
    given: &[Arc<StoredFile>],
    wiring: Wiring,
) -> Result<PartsIntake, ReadError> {
    let mut list = read_parts_list(&list.name, &list.bytes, wiring)?;
    let mut intake = PartsIntake { project: project.clone(), notes: Vec::new(), unused: given.to_vec() };
    let (mut entries, mut faults) = (Vec::new(), Vec::new());
    for part in &list.parts {
        match intake.entry(part, &list, given, wiring.conductors()) {
            Ok(entry) => entries.push(entry),
            Err(cause) => faults.push(part.error(&cause)),
        }
    }
    ReadError::refuse_if_any(&faults)?;
    let unpriced = list.parts.iter().filter(|part| part.price.is_none()).count();
    if unpriced > 0 {
        list.note(format!("Parts without a price: {unpriced} of {}.", list.parts.len()));
    }
    intake.project.set(PARTS, entries.into());
    Ok(PartsIntake { notes: list.notes, ..intake })
}

/// Of files that are given together, one is the list and the others are measured files that it may name.
pub fn take_list_among(
    project: &Project,
    mut files: Vec<Arc<StoredFile>>,
    wiring: Wiring,
) -> Result<PartsIntake, String> {
    let plain = files.iter().position(|file| is_parts_list(&file.name, &file.bytes));
    let readable = || files.iter().position(|file| read_parts_list(&file.name, &file.bytes, wiring).is_ok());
    let index = plain.or_else(readable).or((!files.is_empty()).then_some(0)).ok_or("No file was given.")?;
    let list = files.remove(index);
    take_parts_list(project, &list, &files, wiring).map_err(|error| error.to_string())
}

impl PartsIntake {
    pub fn notes_with_unused_files(&self) -> Vec<String> {
        let unused = self.unused.first().map(|first| match self.unused.len() - 1 {
            0 => format!("{} was not used, as the list does not name it.", first.name),
            more => format!("{} and {more} more were not used, as the list does not name them.", first.name),
        });
        self.notes.iter().cloned().chain(unused).collect()
    }

    fn stage(&mut self, part: &ListedPart, given: &[Arc<StoredFile>]) -> Result<Value, String> {
        match &part.value {
            PartValue::Typed(expression) => Ok(stage_of(part, expression.as_str().into())),
            PartValue::Measured(name) => self.measured_stage(part, name, given),
        }
    }

    fn entry(
        &mut self,
        part: &ListedPart,
        list: &PartsList,
        given: &[Arc<StoredFile>],
        conductors: Conductors,
    ) -> Result<Value, String> {
        let mut stage = self.stage(part, given)?;
        let mut price = part.price.map(|price| price * part.kind.pieces(conductors) as f64);
        let mut rated_voltage_v = part.rated_voltage_v;
        if let Some(name) = &part.to_earth {
            let capacitor = y_capacitor_named(list, name)?;
            stage["star"]["earth"] = self.stage(capacitor, given)?["y"].take();
            price = price.zip(capacitor.price).map(|(arms, own)| arms + own);
            rated_voltage_v = rated_voltage_v.into_iter().chain(capacitor.rated_voltage_v).reduce(f64::min);
        }
        let mut entry = json!({ "name": part.name });
        if let Some(price) = price {
            entry["price"] = price_entry(price, &list.currency);
        }
        for (key, rating) in [("rated_current_a", part.rated_current_a), ("rated_voltage_v", rated_voltage_v)] {
            if let Some(rating) = rating {
                entry[key] = rating.into();
            }
        }
        if let (Value::Object(entry), Value::Object(stage)) = (&mut entry, stage) {
            entry.extend(stage);
        }
        match read_part(&self.project.files, conductors, &entry, Place::default()) {
            Ok(_) => Ok(entry),
            Err(problems) => Err(problems.0.first().map(|problem| problem.message.clone()).unwrap_or_default()),
        }
    }

    /// A file that is not given may be in the project from an earlier version of the list.
    fn measured_stage(&mut self, part: &ListedPart, name: &str, given: &[Arc<StoredFile>]) -> Result<Value, String> {
        let is_named = |file: &&Arc<StoredFile>| file.name.eq_ignore_ascii_case(name);
        let Some(file) = given.iter().find(is_named).or(self.project.files.values().find(is_named)).cloned() else {
            return Err(format!("the file {} is missing; choose the list and its files together", excerpt(name)));
        };
        self.unused.retain(|unused| !Arc::ptr_eq(unused, &file));
        let reading = file.reading(Hints::default()).map_err(|error| error.to_string())?;
        let mut reference = json!({ "file": self.project.add_file(&file) });
        match &reading.network {
            Some(network) if network.scattering.ports == 4 => {
                if part.kind != PartKind::Choke {
                    return Err(format!("{} is a four-port, which only a choke can be", file.name));
                }
                write_port_order(network, &mut reference);
                return Ok(json!({ "four_port": reference }));
            }
            Some(network) if network.scattering.ports == 2 => {
                let unclear =
                    || format!("{} fits neither a part in series nor one in shunt; export its impedance", file.name);
                reference["fixture"] = fixture_of(network).ok_or_else(unclear)?.into();
            }
            _ => {}
        }
        Ok(stage_of(part, reference))
    }
}

/// It is named, and not given by its value, so that its class is known.
fn y_capacitor_named<'a>(list: &'a PartsList, name: &str) -> Result<&'a ListedPart, String> {
    let found = list.parts.iter().find(|part| part.name == name && part.kind == PartKind::Y);
    found.ok_or_else(|| {
        format!("under “To earth”, expected the name of a Y capacitor in this list, found {}", excerpt(name))
    })
}

fn stage_of(part: &ListedPart, impedance: Value) -> Value {
    match (part.kind, &part.leakage) {
        (PartKind::X, _) => json!({ "x": impedance }),
        (PartKind::Star, _) => json!({ "star": { "x": impedance } }),
        (PartKind::Y, _) => json!({ "y": impedance }),
        (PartKind::SeriesPair, _) => json!({ "series": impedance }),
        (PartKind::SeriesSingle, _) => json!({ "series": { "line": impedance } }),
        (PartKind::Choke, Some(leakage)) => json!({ "choke": { "cm": impedance, "dm": leakage } }),
        (PartKind::Choke, None) => json!({ "choke": { "cm": impedance } }),
    }
}

/// A part in series between the ports has S21 = 1 − S11, and one in shunt has S21 = 1 + S11.
fn fixture_of(network: &MeasuredNetwork) -> Option<&'static str> {
    let (mut off_series, mut off_shunt) = (0.0, 0.0);
    for (s11, s21) in network.scattering.term(0, 0).zip(network.scattering.term(1, 0)) {
        off_series += (s21 + s11 - 1.0).norm();
        off_shunt += (s21 - s11 - 1.0).norm();
    }
    if off_shunt > CLEARLY_WORSE_FIT * off_series {
        Some("series")
    } else {
        (off_series > CLEARLY_WORSE_FIT * off_shunt).then_some("shunt")
    }
}

/// Never with three decimals, which the project's reader could take for thousands.
fn price_entry(price: f64, currency: &str) -> Value {
    const DIGITS: usize = 12;
    if currency.is_empty() {
        return plain(price, DIGITS).parse().unwrap_or(price).into();
    }
    let figure = format!("{price:.4}");
    format!("{} {currency}", figure.strip_suffix("00").unwrap_or(&figure)).into()
}
