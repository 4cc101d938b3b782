//! Where a file goes in the project as it stands, and what must give way to it. Working it out changes nothing.

use super::limit::{LIMIT, LimitChoice, LimitInUse, detector_in_use};
use super::role::{FileRole, ModelPart, model_path};
use super::scan_sets::MEASURED;
use crate::network::{Conductors, Mode};
use crate::project::{Project, conductors_of};
use serde_json::Value;

const CHAIN: &str = "the filters in a row";
const LISN: &str = "/setup/lisn";
/// The keys that one mode of a filter can be known from, with their names.
const MODE_SOURCES: [(&str, &str); 3] =
    [("datasheet", "datasheet entries"), ("two_port", "two-port"), ("fixture", "fixture entries")];

/// Something that cannot stand beside the file.
pub(super) struct Displaced {
    pub path: String,
    pub name: String,
}

pub(super) struct Room {
    /// The key that takes the file.
    pub path: String,
    pub displaced: Vec<Displaced>,
    /// A name for what the key holds now, where its value would not tell the user.
    pub replaced_name: Option<String>,
    /// A sentence on what else changes, though it is not removed.
    pub side_effect: Option<String>,
}

impl Room {
    pub fn at(path: String) -> Self {
        Self { path, displaced: Vec::new(), replaced_name: None, side_effect: None }
    }

    fn displacing(mut self, path: String, name: impl Into<String>) -> Self {
        self.displaced.push(Displaced { path, name: name.into() });
        self
    }

    /// `filter` is the index of the filter that a filter's file goes to, and `scans` the path of the set that a scan
    /// joins. The error says why the file has no place.
    pub fn for_role(project: &Project, role: FileRole, filter: usize, scans: &str) -> Result<Self, String> {
        let filter = format!("/filters/{filter}");
        match role {
            FileRole::Loss(mode) => Ok(in_mode(project, &filter, mode, "datasheet", "/loss_50")),
            FileRole::TwoPort(mode) => Ok(in_mode(project, &filter, mode, "two_port", "")),
            FileRole::InputImpedance(mode) if !project.get(&filter)[mode.key()]["fixture"].is_null() => {
                Ok(in_mode(project, &filter, mode, "fixture", "/input_impedance"))
            }
            FileRole::InputImpedance(mode) => beside_loss_curve(project, &filter, mode, "/input_impedance"),
            FileRole::OutputImpedance(mode) => beside_loss_curve(project, &filter, mode, "/output_impedance"),
            FileRole::FourPort => for_whole_filter(project, &filter, Conductors::Two),
            FileRole::SixPort => for_whole_filter(project, &filter, Conductors::Three),
            FileRole::ConverterImpedance(mode) => {
                Ok(in_measured(project, format!("{MEASURED}/{}/impedance", mode.key())))
            }
            FileRole::Noise(mode) => Ok(in_measured(project, format!("{scans}/{}/noise", mode.key()))
                .displacing(format!("{scans}/line"), "the line scan")
                .displacing(format!("{scans}/neutral"), "the neutral scan")
                .displacing(format!("{scans}/line_2"), "the L2 scan")
                .displacing(format!("{scans}/line_3"), "the L3 scan")),
            FileRole::Line => Ok(for_line_scan(project, scans, "line")),
            FileRole::Neutral => Ok(for_line_scan(project, scans, "neutral")),
            FileRole::Phase(line) => Ok(for_line_scan(project, scans, line.key())),
            FileRole::Correction => Ok(in_measured(project, format!("{MEASURED}/correction"))),
            FileRole::Part(part) => in_model(project, part),
            FileRole::Captured(signal) => {
                let model = model_path(project).ok_or("the converter is not a model, so it takes no such waveform")?;
                Ok(Self::at(format!("{model}/{}", signal.key())))
            }
            FileRole::Limit(choice) => Ok(for_limit(project, choice)),
            FileRole::Lisn if project.get(LISN).is_object() => Ok(Self::at(format!("{LISN}/impedance"))),
            FileRole::Lisn => Ok(Self::at(format!("{LISN}/impedance")).displacing(LISN.into(), "the chosen LISN")),
        }
    }

    /// Removes what is displaced.
    pub fn clear(&self, project: &mut Project) {
        for Displaced { path, .. } in &self.displaced {
            if !project.get(path).is_null() {
                project.set(path, Value::Null);
            }
        }
    }
}

/// Nothing has been entered in it. The forms leave empty objects and lists behind.
pub(super) fn is_blank(value: &Value) -> bool {
    match value {
        Value::Null => true,
        Value::Object(object) => object.values().all(is_blank),
        Value::Array(items) => items.is_empty(),
        Value::String(text) => text.trim().is_empty(),
        Value::Bool(_) | Value::Number(_) => false,
    }
}

fn is_circuit(filter: &Value) -> bool {
    !is_blank(&filter["circuit"]) && filter["dm"].is_null() && filter["cm"].is_null()
}

/// For one file that describes a filter of `conductors`.
fn for_whole_filter(project: &Project, filter: &str, conductors: Conductors) -> Result<Room, String> {
    let (key, other_key, other_name, lack) = match conductors {
        Conductors::Two => {
            ("four_port", "six_port", "the six-port", "it describes two lines, but the wiring is three-phase")
        }
        Conductors::Three => (
            "six_port",
            "four_port",
            "the four-port",
            "a six-port needs three-phase wiring. Set that under Test set-up, and add the file again",
        ),
    };
    if conductors != conductors_of(project) {
        return Err(lack.into());
    }
    Ok(Room::at(format!("{filter}/{key}"))
        .displacing(format!("{filter}/{other_key}"), other_name)
        .displacing(format!("{filter}/dm"), "the filter’s DM entries")
        .displacing(format!("{filter}/cm"), "the filter’s CM entries")
        .displacing(format!("{filter}/circuit"), "the filter’s circuit")
        .displacing(format!("{filter}/fit"), "its fit")
        .displacing(format!("{filter}/chain"), CHAIN))
}

fn in_mode(project: &Project, filter: &str, mode: Mode, source: &str, within_source: &str) -> Room {
    let mode_path = format!("{filter}/{}", mode.key());
    let mut room = Room::at(format!("{mode_path}/{source}{within_source}"));
    for (other_source, name) in MODE_SOURCES {
        if other_source != source {
            room = room.displacing(format!("{mode_path}/{other_source}"), format!("the {} {name}", mode.label()));
        }
    }
    if is_circuit(project.get(filter)) {
        let demotion = "The filter’s circuit will no longer give the loss of either mode, only port impedances.";
        room.side_effect = Some(demotion.into());
    }
    room.displacing(format!("{filter}/four_port"), "the four-port")
        .displacing(format!("{filter}/six_port"), "the six-port")
        .displacing(format!("{filter}/chain"), CHAIN)
}

/// A port impedance gives no loss by itself, so it never takes the place of something that does.
fn beside_loss_curve(project: &Project, filter: &str, mode: Mode, key: &str) -> Result<Room, String> {
    let described = project.get(filter);
    let source = if !is_blank(&described["four_port"]) {
        "a four-port"
    } else if !is_blank(&described["six_port"]) {
        "a six-port"
    } else if !is_blank(&described[mode.key()]["two_port"]) {
        "a two-port"
    } else if !described[mode.key()]["fixture"].is_null() {
        "the 0.1 Ω fixture"
    } else if !described["chain"].is_null() {
        "several filters in a row"
    } else if is_circuit(described) {
        "a circuit"
    } else {
        return Ok(in_mode(project, filter, mode, "datasheet", key));
    };
    let mode = mode.label();
    Err(format!("the filter’s {mode} loss comes from {source}, and this impedance serves only beside a 50 Ω curve"))
}

fn in_measured(project: &Project, path: String) -> Room {
    let room = Room::at(path);
    match model_path(project) {
        Some(model) => room.displacing(model, "the converter’s model"),
        None => room,
    }
}

fn for_line_scan(project: &Project, scans: &str, key: &str) -> Room {
    in_measured(project, format!("{scans}/{key}"))
        .displacing(format!("{scans}/dm/noise"), "the DM scan")
        .displacing(format!("{scans}/cm/noise"), "the CM scan")
}

fn for_limit(project: &Project, choice: LimitChoice) -> Room {
    let new_detector = choice.detector.filter(|&detector| detector != detector_in_use(project));
    Room {
        replaced_name: LimitInUse::of(project).map(|limit| format!("the limit “{}”", limit.name)),
        side_effect: new_detector.map(|detector| format!("The detector becomes {}.", detector.key())),
        ..Room::at(LIMIT.into())
    }
}

fn in_model(project: &Project, part: ModelPart) -> Result<Room, String> {
    let model = model_path(project).ok_or("the converter is not a model, so it has no such part")?;
    let room = Room::at(format!("{model}/{}", part.key()));
    Ok(match part {
        ModelPart::Inductor => room.displacing(format!("{model}/current_a"), "the pulsed input current"),
        ModelPart::Earth => room.displacing(format!("{model}/earth_total"), "the total capacitance to earth"),
        ModelPart::Capacitor | ModelPart::Heatsink => room,
    })
}
