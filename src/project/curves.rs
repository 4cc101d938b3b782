//! CURVE and IMPEDANCE values: which part of which file, and the answers to what the file leaves open.

use super::node::{Context, Extent, Node};
use super::{Files, Problems, StoredFile};
use crate::import::{Column, FREQUENCY_UNITS, Hints, MEASURES, Measure, Question, Reading, Trace, TraceKind, combine};
use crate::network::{Complex, ComplexCurve, Curve, Expression, Impedance, ONE, REFERENCE_OHM, Series};
use crate::units::{Unit, excerpt, from_db, plain};
use serde_json::Value;
use std::sync::Arc;

const CURVE_KEYS: [&str; 12] = [
    "file",
    "trace",
    "frequency_unit",
    "frequency_column",
    "decimal",
    "column",
    "block",
    "unit",
    "second",
    "fixture",
    "magnitude_tolerance_pct",
    "phase_tolerance_deg",
];

#[derive(Clone, Copy, PartialEq)]
enum Mount {
    Reflection,
    Series,
    Shunt,
}

/// The parsing answers of a CURVE; a wrong one counts as absent.
pub fn hints_of(curve: &Value) -> Hints {
    let files = Files::new();
    let context = Context::new(&files, &[]);
    context.node(curve, String::new()).hints().unwrap_or_default()
}

/// What the user must still be asked before `curve` can serve as the `wanted` quantity.
pub fn open_questions(reading: &Reading, curve: &Value, wanted: TraceKind) -> Vec<String> {
    let names_its_column = !curve["unit"].is_null();
    let mut questions: Vec<String> = reading
        .questions
        .iter()
        .filter(|question| match question {
            Question::WhichTrace(_) => false,
            Question::Meaning => !names_its_column,
            _ => true,
        })
        .map(Question::text)
        .collect();
    let fitting: Vec<String> = reading.traces_of(wanted).map(|trace| trace.name.clone()).collect();
    let is_two_port = reading.ports() == 2;
    if wanted == TraceKind::Impedance
        && curve["fixture"].is_null()
        && (is_two_port || fitting.is_empty() && reading.ports() == 1)
    {
        questions.push("Was the part measured by reflection, or in series or in shunt between the two ports?".into());
    } else if fitting.len() > 1 && !is_two_port && !names_its_column && curve["trace"].is_null() {
        questions.push(Question::WhichTrace(fitting).text());
    }
    questions
}

/// The trace that `curve` stands for, as the analysis would read it.
pub fn select_trace(files: &Files, curve: &Value, wanted: TraceKind) -> Result<Trace, Problems> {
    let context = Context::new(files, &[]);
    context.finish(context.node(curve, String::new()).trace(wanted)).map(|(trace, _)| trace)
}

impl<'a> Node<'a> {
    fn hints(&self) -> Option<Hints> {
        let hz_per_unit = self.key("frequency_unit").optional(|unit| unit.choice(&FREQUENCY_UNITS));
        let frequency_column = self.key("frequency_column").optional(|column| column.index(128));
        let decimal_comma = self.key("decimal").optional(|mark| mark.choice(&[("point", false), ("comma", true)]));
        Some(Hints { hz_per_unit: hz_per_unit?, frequency_column: frequency_column?, decimal_comma: decimal_comma? })
    }

    pub(super) fn file(&self) -> Option<&'a Arc<StoredFile>> {
        let name = self.value["file"].as_str().or_else(|| self.expected("a file, as {\"file\": NAME}"))?;
        self.context
            .files
            .get(name)
            .or_else(|| self.fail(format!("the file {} is missing from the project", excerpt(name))))
    }

    /// Passes on the file's warnings.
    pub(super) fn reading(&self, file: &StoredFile) -> Option<Arc<Reading>> {
        let reading = file.reading(self.hints()?).map_err(|error| self.fail::<()>(error.to_string())).ok()?;
        reading.warnings.iter().for_each(|warning| self.warn(format!("{}: {warning}", file.name)));
        self.context.provenance.borrow_mut().has_unbounded_estimate |= reading.is_doubtful;
        let unanswered = reading.questions.iter().find_map(|question| match question {
            Question::DecimalMark { .. } => Some((question, "decimal")),
            Question::FrequencyUnit => Some((question, "frequency_unit")),
            Question::Meaning if !self.has("unit") => Some((question, "unit")),
            _ => None,
        });
        match unanswered {
            Some((question, key)) => {
                self.fail(format!("{} leaves a question open (the key is \"{key}\"). {}", file.name, question.text()))
            }
            None => Some(reading),
        }
    }

    pub(super) fn covers(&self, file: &StoredFile, frequency_hz: &Series, is_scan: bool) -> Option<()> {
        if frequency_hz.len() < 2 && !is_scan {
            return self.fail(format!("{} has a single point; a curve needs at least two", file.name));
        }
        let extent = Extent { file: file.name.clone(), frequency_hz: frequency_hz.clone(), is_scan };
        self.context.provenance.borrow_mut().extents.push(extent);
        Some(())
    }

    pub(super) fn trace(&self, wanted: TraceKind) -> Option<Trace> {
        let file = self.file()?;
        self.object(&CURVE_KEYS)?;
        let reading = self.reading(file)?;
        let mounts = [("reflection", Mount::Reflection), ("series", Mount::Series), ("shunt", Mount::Shunt)];
        let mount = self.key("fixture").optional(|mount| mount.choice(&mounts))?;
        let through = mount.filter(|&mount| mount != Mount::Reflection && wanted == TraceKind::Impedance);
        let recorded = if through.is_some() { TraceKind::Loss } else { wanted };
        let trace = if self.has("unit") {
            self.named_columns(file, &reading)?
        } else {
            self.listed_trace(file, &reading, recorded)?
        };
        if trace.quantity != recorded {
            return self.fail(format!(
                "expected {}, but {} is read as {}",
                recorded.with_article(),
                file.name,
                trace.quantity.with_article()
            ));
        }
        self.covers(file, &trace.frequency_hz, wanted == TraceKind::Level)?;
        match through {
            Some(mount) => impedance_between_ports(&trace, mount)
                .or_else(|| self.fail(format!("{} has no phase, which a series or shunt fixture needs", file.name))),
            None => Some(trace),
        }
    }

    fn listed_trace(&self, file: &StoredFile, reading: &Reading, wanted: TraceKind) -> Option<Trace> {
        let named = self.key("trace");
        if let Some(name) = named.value.as_str() {
            let found = reading.traces.iter().find(|trace| trace.name == name).cloned();
            return found.or_else(|| self.fail(format!("{} has no trace named {}", file.name, excerpt(name))));
        }
        if !named.is_absent() {
            return Some(reading.traces[named.index(reading.traces.len())?].clone());
        }
        let Some(first) = reading.traces_of(wanted).next() else {
            let held = reading
                .traces
                .first()
                .map_or(format!("a {}-port", reading.ports()), |trace| trace.quantity.with_article().into());
            return self.fail(format!("expected {}, but {} holds {held}", wanted.with_article(), file.name));
        };
        if reading.traces_of(wanted).count() > 1 && !self.has("fixture") {
            self.warn(format!(
                "{} has several traces and none is named, so the first, {}, is used.",
                file.name,
                excerpt(&first.name)
            ));
        }
        Some(first.clone())
    }

    fn column<'r>(&self, file: &StoredFile, reading: &'r Reading) -> Option<(&'r Column, Measure)> {
        let measure = self.key("unit").choice(&MEASURES.map(|(key, measure, _)| (key, measure)))?;
        let place = self
            .key("column")
            .optional(|column| column.index(128))?
            .or(reading.columns.first().map(|column| column.place));
        let block = self.key("block").optional(|block| block.index(1024))?.unwrap_or(0);
        let column = reading.columns.iter().filter(|column| Some(column.place) == place).nth(block);
        Some((column.or_else(|| self.fail(format!("{} has no such column of values", file.name)))?, measure))
    }

    fn named_columns(&self, file: &StoredFile, reading: &Arc<Reading>) -> Option<Trace> {
        let second = self.key("second");
        let second_file = if second.has("file") { second.file()?.as_ref() } else { file };
        let second_reading = if second.has("file") { second.reading(second_file)? } else { reading.clone() };
        let other = second.optional(|second| second.column(second_file, &second_reading))?;
        let first = self.column(file, reading)?;
        let make = || combine(first, other);
        let trace = if second.has("file") {
            make()
        } else {
            file.cached(format!("columns {}", self.value), make).as_ref().clone()
        };
        trace.map_err(|error| self.fail::<()>(error.in_file(&file.name).to_string())).ok()
    }

    pub(super) fn loss_curve(&self) -> Option<Curve> {
        self.trace(TraceKind::Loss).map(|trace| Curve { frequency_hz: trace.frequency_hz, values: trace.values })
    }

    /// Typed or measured. `natural` is the unit of a bare number.
    pub(super) fn impedance(&self, natural: Option<Unit>) -> Option<Impedance> {
        if self.value.is_object() && !self.is_absent() {
            return self.measured_impedance();
        }
        let text = match self.value {
            Value::String(text) if !self.is_absent() => text.clone(),
            Value::Number(number) if natural.is_some() => number.to_string(),
            _ => return self.expected("a value such as “470nF + 12nH”, or a measured file"),
        };
        let mut vary = |element: &crate::network::Element| {
            let detail = if element.tolerance > 0.0 { element.label() } else { String::new() };
            element.value * (1.0 + element.tolerance * self.deviation(element.tolerance, &detail))
        };
        Expression::parse_varied(&text, natural, &mut vary)
            .map_or_else(|message| self.fail(message), |parsed| Some(parsed.impedance))
    }

    /// An impedance that combines with others, and so needs a phase.
    pub(super) fn part(&self, natural: Option<Unit>) -> Option<Impedance> {
        let impedance = self.impedance(natural)?;
        if impedance.lacks_phase() {
            let name = &self.file()?.name;
            self.doubt(format!("{name} has no phase, so it is estimated from the magnitude’s slope. The band does not cover that error."));
        }
        Some(impedance)
    }

    fn measured_impedance(&self) -> Option<Impedance> {
        let trace = self.trace(TraceKind::Impedance);
        let percent = self.key("magnitude_tolerance_pct").optional_number(Unit::Percent, 0.0..=99.0);
        let degrees = self.key("phase_tolerance_deg").optional_number(Unit::Degree, 0.0..=45.0);
        let (trace, percent, degrees) = (trace?, percent?.unwrap_or(0.0), degrees?.unwrap_or(0.0));
        let factor = Complex::from_polar(
            1.0 + percent / 100.0 * self.deviation(percent, &format!("magnitude ±{} %", plain(percent, 3))),
            degrees.to_radians() * self.deviation(degrees, &format!("phase ±{}°", plain(degrees, 3))),
        );
        let to_phasors = || {
            let phase = |index: usize| trace.degrees.as_ref().map_or(0.0, |degrees| degrees[index].to_radians());
            let values =
                trace.values.iter().enumerate().map(|(index, ohm)| Complex::from_polar(ohm.max(1e-12), phase(index)));
            ComplexCurve { frequency_hz: trace.frequency_hz.clone(), values: values.collect() }
        };
        // A second file could change under the same name, so only a curve of one file is kept.
        let curve = if self.key("second").has("file") {
            to_phasors()
        } else {
            self.file()?.cached(self.value.to_string(), to_phasors).as_ref().clone()
        };
        Some(Impedance::Measured { curve, has_phase: trace.degrees.is_some(), factor })
    }
}

/// In series, S21 = 2R/(2R + Z); in shunt, S21 = 2Z/(2Z + R).
fn impedance_between_ports(loss: &Trace, mount: Mount) -> Option<Trace> {
    let phasors = loss.values.iter().zip(loss.degrees.as_ref()?.iter()).map(|(loss_db, degrees)| {
        let excess = Complex::from_polar(from_db(*loss_db), -degrees.to_radians()) - ONE + 1e-15;
        if mount == Mount::Series { excess * 2.0 * REFERENCE_OHM } else { REFERENCE_OHM / 2.0 / excess }
    });
    Some(Trace::from_complex(&loss.name, TraceKind::Impedance, &loss.frequency_hz, &phasors.collect::<Vec<_>>()))
}
