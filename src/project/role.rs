//! The places in a project where a file can go.

use super::Project;
use crate::import::{Question, Reading, TraceKind};
use crate::network::Mode;
use serde_json::{Value, json};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FileRole {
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

pub(super) const PARTS: [(&str, &str, &[&str]); 4] = [
    ("inductor", "inductor Lb", &["lb", "inductor", "ferrite", "coil", "boost", "turns"]),
    ("capacitor", "input capacitor Cb", &["cb", "capacitor", "cap"]),
    ("heatsink", "heat-sink capacitance Cpar", &["cpar", "heatsink"]),
    ("earth", "earth capacitance", &["earth", "ccm"]),
];

impl FileRole {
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
    pub fn quantity(self) -> Option<TraceKind> {
        match self {
            Self::TwoPort(_) | Self::FourPort => None,
            Self::Loss(_) | Self::Correction => Some(TraceKind::Loss),
            Self::Noise(_) | Self::Line | Self::Neutral => Some(TraceKind::Level),
            _ => Some(TraceKind::Impedance),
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

    pub(super) fn makes_a_filter(self) -> bool {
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
            .flat_map(|role| Mode::BOTH.map(role))
            .chain([Self::FourPort, Self::Line, Self::Neutral])
            .chain(parts);
        let holds =
            |quantity| reading.traces_of(quantity).next().is_some() || reading.questions.contains(&Question::Meaning);
        let fits =
            |role: &Self| role.quantity().map_or(reading.ports() == if *role == Self::FourPort { 4 } else { 2 }, holds);
        all.chain([Self::Correction, Self::Lisn]).filter(fits).collect()
    }

    /// Makes room for the file, changing the kind of converter or filter if need be, and returns its path.
    pub(super) fn prepare(self, project: &mut Project, filter: usize) -> String {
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

pub(super) fn model_path(project: &Project) -> Option<&'static str> {
    ["/converter/boost_pfc", "/converter/switching"].into_iter().find(|path| !project.get(path).is_null())
}
