//! The places in a project where a dropped file can go.

use super::limit::LimitChoice;
use super::target::Wanted;
use crate::emc::PhaseLine;
use crate::import::{Question, Reading};
use crate::network::{Conductors, Mode};
use crate::project::{Project, conductors_of};
use crate::spec::Drive;

/// A part of the converter's model.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ModelPart {
    Inductor,
    Capacitor,
    Heatsink,
    Earth,
}

impl ModelPart {
    pub(super) const ALL: [Self; 4] = [Self::Inductor, Self::Capacitor, Self::Heatsink, Self::Earth];

    pub(super) fn key(self) -> &'static str {
        match self {
            Self::Inductor => "inductor",
            Self::Capacitor => "capacitor",
            Self::Heatsink => "heatsink",
            Self::Earth => "earth",
        }
    }

    fn label(self) -> &'static str {
        match self {
            Self::Inductor => "inductor Lb",
            Self::Capacitor => "input capacitor Cb",
            Self::Heatsink => "heat-sink capacitance Cpar",
            Self::Earth => "earth capacitance",
        }
    }
}

/// The captures that the project's converter takes.
pub(super) fn drives_of(project: &Project) -> &'static [Drive] {
    let has = |path: &str| !project.get(&format!("/converter/{path}")).is_null();
    if has("boost") || has("switching/inductor") {
        &[Drive::SwitchNode]
    } else if has("flyback") || has("buck") || has("switching") {
        &Drive::BOTH
    } else {
        &[]
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FileRole {
    Loss(Mode),
    InputImpedance(Mode),
    OutputImpedance(Mode),
    TwoPort(Mode),
    FourPort,
    SixPort,
    ConverterImpedance(Mode),
    Noise(Mode),
    Line,
    Neutral,
    /// In place of those two, on three phases.
    Phase(PhaseLine),
    Part(ModelPart),
    Captured(Drive),
    Correction,
    Lisn,
    Limit(LimitChoice),
}

impl FileRole {
    pub fn label(self) -> String {
        let of = |owner: &str, mode: Mode, what: &str| format!("{owner}: {} {what}", mode.label());
        match self {
            Self::Loss(mode) => of("Filter", mode, "loss at 50 Ω"),
            Self::InputImpedance(mode) => of("Filter", mode, "input impedance"),
            Self::OutputImpedance(mode) => of("Filter", mode, "output impedance"),
            Self::TwoPort(mode) => of("Filter", mode, "two-port"),
            Self::FourPort => "Filter: four-port".into(),
            Self::SixPort => "Filter: six-port".into(),
            Self::ConverterImpedance(mode) => of("Converter", mode, "impedance"),
            Self::Noise(mode) => of("Converter", mode, "scan"),
            Self::Line => "Converter: line scan".into(),
            Self::Neutral => "Converter: neutral scan".into(),
            Self::Phase(line) => format!("Converter: {} scan", line.label()),
            Self::Part(part) => format!("Converter: {}", part.label()),
            Self::Captured(Drive::SwitchNode) => "Converter: switch node".into(),
            Self::Captured(Drive::InputCurrent) => "Converter: switch current".into(),
            Self::Correction => "Scans: attenuator’s loss".into(),
            Self::Lisn => "LISN impedance".into(),
            Self::Limit(_) => "Custom limit".into(),
        }
    }

    /// With which of the file's limit lines is meant, if it has several.
    pub fn label_for(self, reading: &Reading) -> String {
        match self {
            Self::Limit(LimitChoice { line, .. }) if reading.limit_lines.len() > 1 => {
                let name = reading.limit_lines.get(line).map_or("", |line| &line.name);
                format!("{}: {name}", self.label())
            }
            _ => self.label(),
        }
    }

    /// One for each line's scan.
    pub(super) fn lines(conductors: Conductors) -> &'static [Self] {
        match conductors {
            Conductors::Two => &[Self::Line, Self::Neutral],
            Conductors::Three => &[Self::Phase(PhaseLine::L1), Self::Phase(PhaseLine::L2), Self::Phase(PhaseLine::L3)],
        }
    }

    /// Of a line's scan, within its set.
    pub(super) fn line_key(self) -> Option<&'static str> {
        match self {
            Self::Line => Some("line"),
            Self::Neutral => Some("neutral"),
            Self::Phase(line) => Some(line.key()),
            _ => None,
        }
    }

    /// The role of a key that takes a waveform.
    pub(super) fn of_capture_at(path: &str, conductors: Conductors) -> Option<Self> {
        let mut keys = path.rsplit('/');
        match (keys.next()?, keys.next()?) {
            ("line" | "neutral", _) if !path.starts_with("/converter/") || path.contains("/fitted/") => None,
            (key @ ("line" | "neutral" | "line_2" | "line_3"), _) => {
                Self::lines(conductors).iter().copied().find(|role| role.line_key() == Some(key))
            }
            ("noise", parent) => Mode::BOTH.into_iter().find(|mode| mode.key() == parent).map(Self::Noise),
            (key, _) => Drive::BOTH.into_iter().find(|signal| signal.key() == key).map(Self::Captured),
        }
    }

    pub(super) fn wanted(self) -> Wanted {
        match self {
            Self::TwoPort(_) | Self::FourPort | Self::SixPort => Wanted::Network,
            Self::Limit(choice) => Wanted::LimitLine(choice.line),
            Self::Captured(_) => Wanted::Waveform,
            Self::Loss(_) | Self::Correction => Wanted::LOSS,
            Self::Noise(_) | Self::Line | Self::Neutral | Self::Phase(_) => Wanted::LEVEL,
            Self::InputImpedance(_)
            | Self::OutputImpedance(_)
            | Self::ConverterImpedance(_)
            | Self::Part(_)
            | Self::Lisn => Wanted::IMPEDANCE,
        }
    }

    pub fn is_of_filter(self) -> bool {
        self.makes_a_filter() || self.is_port_impedance()
    }

    pub fn is_scan(self) -> bool {
        matches!(self, Self::Noise(_) | Self::Line | Self::Neutral | Self::Phase(_))
    }

    /// Whether such a file is enough to describe a filter.
    pub(super) fn makes_a_filter(self) -> bool {
        matches!(self, Self::Loss(_) | Self::TwoPort(_) | Self::FourPort | Self::SixPort)
    }

    pub(super) fn is_port_impedance(self) -> bool {
        matches!(self, Self::InputImpedance(_) | Self::OutputImpedance(_))
    }

    fn is_of_measured_converter(self) -> bool {
        self.is_scan() || matches!(self, Self::ConverterImpedance(_) | Self::Correction)
    }

    /// Whether two files of one filter, or of the converter, can both be kept.
    pub(super) fn can_stand_beside(self, other: Self) -> bool {
        self != other && !self.shuts_out(other) && !other.shuts_out(self)
    }

    fn shuts_out(self, other: Self) -> bool {
        match (self, other) {
            (Self::FourPort | Self::SixPort, _) => other.is_of_filter(),
            (Self::TwoPort(own), Self::Loss(mode) | Self::InputImpedance(mode) | Self::OutputImpedance(mode)) => {
                own == mode
            }
            (Self::Noise(_), Self::Line | Self::Neutral | Self::Phase(_)) => true,
            (Self::Limit(_), Self::Limit(_)) => true,
            (Self::Part(_) | Self::Captured(_), _) => other.is_of_measured_converter(),
            _ => false,
        }
    }

    fn can_be_filled_by(self, reading: &Reading) -> bool {
        if !reading.waveforms.is_empty() {
            return self.is_scan() || self.wanted() == Wanted::Waveform;
        }
        match self.wanted() {
            Wanted::Waveform => false,
            Wanted::Curve(kind) => {
                reading.traces_of(kind).next().is_some() || reading.questions.contains(&Question::Meaning)
            }
            Wanted::Network if self == Self::FourPort => reading.ports() == 4,
            Wanted::Network if self == Self::SixPort => reading.ports() == 6,
            Wanted::Network => reading.ports() == 2,
            Wanted::LimitLine(line) => line < reading.limit_lines.len(),
        }
    }

    /// The places that a file could fill.
    pub fn open_to(reading: &Reading, project: &Project) -> Vec<Self> {
        let mut roles = Vec::new();
        for role in [
            Self::TwoPort,
            Self::Loss,
            Self::InputImpedance,
            Self::OutputImpedance,
            Self::ConverterImpedance,
            Self::Noise,
        ] {
            roles.extend(Mode::BOTH.map(role));
        }
        roles.extend([Self::FourPort, Self::SixPort]);
        roles.extend(Self::lines(conductors_of(project)));
        if model_path(project).is_some() && project.get("/converter/inverter").is_null() {
            roles.extend(ModelPart::ALL.map(Self::Part));
        }
        roles.extend(drives_of(project).iter().copied().map(Self::Captured));
        roles.extend([Self::Correction, Self::Lisn]);
        roles.extend(LimitChoice::all_of(reading).into_iter().map(Self::Limit));
        roles.retain(|role| role.can_be_filled_by(reading));
        roles
    }
}

/// `None` for a measured converter.
pub(super) fn model_path(project: &Project) -> Option<String> {
    let kinds = project.get("/converter").as_object()?;
    let (kind, _) = kinds.iter().find(|(kind, value)| *kind != "measured" && value.is_object())?;
    Some(format!("/converter/{kind}"))
}
