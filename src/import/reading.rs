//! What a file was found to hold.

use super::limits::MAX_CURVES;
use super::{LimitLine, Measure, TraceKind, Waveform};
use crate::emc::Detector;
use crate::network::{Complex, PortOrder, Scattering, Series, SixPortOrder, Span};
use crate::units::excerpt;
use std::sync::Arc;

pub const FREQUENCY_UNITS: [(&str, f64); 4] = [("Hz", 1.0), ("kHz", 1e3), ("MHz", 1e6), ("GHz", 1e9)];

/// Nobody reads more, and a broken file could draw one for each row.
const MAX_WARNINGS: usize = 50;
/// More names than a test report has columns would only hide the first.
const MAX_PARTS_NAMED: usize = 16;

/// The user's answers that change how a table is parsed.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Hints {
    pub hz_per_unit: Option<f64>,
    /// Counted from zero.
    pub frequency_column: Option<usize>,
    pub decimal_comma: Option<bool>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Trace {
    pub name: String,
    pub quantity: TraceKind,
    pub frequency_hz: Series,
    /// Ohms, dB of loss or dBµV, by the quantity.
    pub values: Series,
    pub degrees: Option<Series>,
    pub detector: Option<Detector>,
    pub bandwidth_hz: Option<f64>,
    /// A raw reading, where the file holds the corrected level too.
    pub is_uncorrected: bool,
}

impl Trace {
    pub fn new(name: &str, quantity: TraceKind, frequency_hz: &Series, values: Series) -> Self {
        let (name, frequency_hz) = (name.into(), frequency_hz.clone());
        Self {
            name,
            quantity,
            frequency_hz,
            values,
            degrees: None,
            detector: None,
            bandwidth_hz: None,
            is_uncorrected: false,
        }
    }

    /// From ohms, gains or volts. A magnitude of zero becomes one that is merely negligible.
    pub fn from_complex(name: &str, quantity: TraceKind, frequency_hz: &Series, phasors: &[Complex]) -> Self {
        let values = phasors.iter().map(|phasor| phasor.norm().clamp(1e-20, 1e20)).map(|size| match quantity {
            TraceKind::Loss => -crate::units::db(size),
            TraceKind::Level => crate::units::Dbuv::from_volts(size).0,
            _ => size,
        });
        let degrees = Some(phasors.iter().map(|phasor| phasor.arg().to_degrees()).collect());
        Self { degrees, ..Self::new(name, quantity, frequency_hz, values.collect()) }
    }

    /// As the page shows it beside a file.
    pub fn summary(&self) -> String {
        let what = match (self.quantity, &self.degrees, self.detector) {
            (TraceKind::Impedance, None, _) => "impedance, no phase".into(),
            (TraceKind::Level, _, Some(detector)) => format!("{} level", detector.key()),
            (quantity, ..) => quantity.key().to_owned(),
        };
        format!("{what}, {}", extent(&self.frequency_hz))
    }
}

fn extent(frequency_hz: &[f64]) -> String {
    let plural = if frequency_hz.len() == 1 { "" } else { "s" };
    format!("{} point{plural}, {}", frequency_hz.len(), Span::of(frequency_hz))
}

/// What a column is in its file for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Purpose {
    Measurement,
    /// Its trace is listed after the others, so that the first is the one most likely meant.
    SecondaryMeasurement,
    Limit,
}

/// A table's column of numbers, sorted by frequency. An empty cell is NaN.
#[derive(Clone, Debug, PartialEq)]
pub struct Column {
    pub name: String,
    /// Its place in the row, counted from zero.
    pub place: usize,
    /// `None` where the file does not say.
    pub measure: Option<Measure>,
    /// Where the file only hints at the measure: the answer to propose.
    pub likely: Option<Measure>,
    pub purpose: Purpose,
    pub frequency_hz: Series,
    pub values: Series,
    pub lines: Arc<[usize]>,
    pub detector: Option<Detector>,
    pub bandwidth_hz: Option<f64>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct MeasuredNetwork {
    /// Single-ended, at 50 Ω.
    pub scattering: Arc<Scattering>,
    /// (row, column) of the terms that are only placeholders.
    pub unmeasured: Vec<(usize, usize)>,
}

impl MeasuredNetwork {
    pub fn summary(&self) -> String {
        let kind = if self.unmeasured.is_empty() { "" } else { "one-path " };
        let ports = self.scattering.ports;
        format!("{kind}{ports}-port, {}{}", extent(&self.scattering.frequency_hz), Self::remark_on(ports))
    }

    /// The ports of the two sides, counted from 1, as the data of a four-port or a six-port suggests them.
    pub fn proposed_sides(&self) -> Option<[Vec<usize>; 2]> {
        let numbered = |side: &[usize]| side.iter().map(|port| port + 1).collect();
        match self.scattering.ports {
            4 => {
                let order = PortOrder::proposed(&self.scattering);
                Some([numbered(&order.converter), numbered(&order.mains)])
            }
            6 => {
                let order = SixPortOrder::proposed(&self.scattering);
                Some([numbered(&order.converter), numbered(&order.mains)])
            }
            _ => None,
        }
    }

    /// To follow a sentence about a file with this many ports.
    pub fn remark_on(ports: usize) -> &'static str {
        if ports == 8 { ". A filter with a neutral is not covered, only three wires and earth" } else { "" }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub enum Question {
    DecimalMark { line: usize, cell: String },
    FrequencyUnit,
    Meaning,
    WhichTrace(Vec<String>),
}

impl Question {
    pub fn text(&self) -> String {
        match self {
            Self::DecimalMark { line, cell } => {
                format!("Does {} in line {line} have a decimal mark or a thousands mark?", excerpt(cell))
            }
            Self::FrequencyUnit => "Are the frequencies in Hz, kHz, MHz or GHz?".into(),
            Self::Meaning => {
                "What are the values? The file does not say their unit, or whether decibels are gain or loss.".into()
            }
            Self::WhichTrace(names) => {
                format!(
                    "Which trace is meant: {}?",
                    names.iter().map(|name| excerpt(name)).collect::<Vec<_>>().join(", ")
                )
            }
        }
    }
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Reading {
    pub network: Option<MeasuredNetwork>,
    pub traces: Vec<Trace>,
    /// A file that has any has no traces.
    pub waveforms: Vec<Waveform>,
    /// For a user who says what the columns are.
    pub columns: Vec<Column>,
    /// From a limit file, or from the limit columns beside a scan. Empty while the frequencies' unit is open.
    pub limit_lines: Vec<LimitLine>,
    /// The file holds limits and no measurement. Its traces are then the limits, less their steps.
    pub is_limit_file: bool,
    pub warnings: Vec<String>,
    /// A warning is of an error that no band covers: the sweep is too coarse, or the data far from passive.
    pub is_doubtful: bool,
    pub questions: Vec<Question>,
    pub first_data_line: usize,
    /// Columns, sheets and the like that make no trace, until one warning names them all.
    pub(super) left_out: Vec<String>,
}

impl Reading {
    /// Each kind of question once.
    pub(super) fn ask(&mut self, question: Question) {
        if !self.questions.iter().any(|asked| std::mem::discriminant(asked) == std::mem::discriminant(&question)) {
            self.questions.push(question);
        }
    }

    /// Each warning once.
    pub(super) fn warn(&mut self, warning: String) {
        if self.warnings.len() < MAX_WARNINGS && !self.warnings.contains(&warning) {
            self.warnings.push(warning);
        }
    }

    pub(super) fn leave_out(&mut self, part: String) {
        if self.left_out.len() < MAX_CURVES && !self.left_out.contains(&part) {
            self.left_out.push(part);
        }
    }

    pub(super) fn warn_of_what_is_left_out(&mut self) {
        let parts = std::mem::take(&mut self.left_out);
        let (named, others) = parts.split_at(parts.len().min(MAX_PARTS_NAMED));
        let more = if others.is_empty() { String::new() } else { format!(", and {} more", others.len()) };
        if !named.is_empty() {
            self.warnings.push(format!("Not read as a curve: {}{more}.", named.join(", ")));
        }
    }

    /// A project names its trace, so no two may share a name. Asks which is meant where several are of one kind.
    pub(super) fn tell_traces_apart(&mut self) {
        for index in 1..self.traces.len() {
            if self.traces[..index].iter().any(|earlier| earlier.name == self.traces[index].name) {
                self.traces[index].name = format!("{} #{}", self.traces[index].name, index + 1);
            }
        }
        for quantity in [TraceKind::Impedance, TraceKind::Loss, TraceKind::Level] {
            let names: Vec<String> = self.traces_of(quantity).map(|trace| trace.name.clone()).collect();
            if names.len() > 1 && self.ports() != 2 {
                self.questions.push(Question::WhichTrace(names));
            }
        }
        if let Some(lone) = self.traces.iter().find(|trace| trace.frequency_hz.len() == 1) {
            self.warnings.push(format!("{} has a single point.", excerpt(&lone.name)));
        }
    }

    /// The trace that is used where none is named: the first, but a corrected level before a raw one.
    pub fn usual_trace(&self, quantity: TraceKind) -> Option<&Trace> {
        self.traces_of(quantity).min_by_key(|trace| trace.is_uncorrected)
    }

    pub fn traces_of(&self, quantity: TraceKind) -> impl Iterator<Item = &Trace> {
        self.traces.iter().filter(move |trace| trace.quantity == quantity)
    }

    pub fn ports(&self) -> usize {
        self.network.as_ref().map_or(0, |network| network.scattering.ports)
    }
}
