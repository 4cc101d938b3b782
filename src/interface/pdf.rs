//! What `FilterFit.read` returns for a PDF.

use super::reading::{ReadingOutput, TraceOutput, TraceValues};
use super::samples::Samples;
use crate::import::digitise::Axes;
use filterfit_datasheet::{Page, Plot, PrintedWiring, Proposal, Role, TestCircuit, Tick};

/// The loss curves of a PDF, gathered page by page.
pub struct PdfReading {
    file_name: String,
    traces: Vec<TraceOutput>,
    warnings: Vec<String>,
    first_fault: Option<String>,
    has_something_to_trace: bool,
}

impl PdfReading {
    pub fn new(file_name: &str) -> Self {
        Self {
            file_name: file_name.into(),
            traces: Vec::new(),
            warnings: Vec::new(),
            first_fault: None,
            has_something_to_trace: false,
        }
    }

    pub fn add_page(&mut self, index: usize, page: &Page) {
        let place = format!("Page {}", index + 1);
        for (position, plot) in page.plots.iter().enumerate() {
            self.add_plot(&format!("{place}, plot {}", position + 1), plot);
        }
        for table in &page.tables {
            let kind = if table.is_minimum { "table of minimum loss" } else { "table" };
            self.add_trace(&format!("{place}, {kind}"), &table.proposal, &table.rows);
        }
        self.warnings.extend(page.warnings.iter().map(|warning| format!("{place}: {warning}")));
        let not_covered = PrintedWiring::NEUTRAL_NOT_COVERED.to_owned();
        if page.wiring == Some(PrintedWiring::ThreePhaseWithNeutral) && !self.warnings.contains(&not_covered) {
            self.warnings.push(not_covered);
        }
        if !page.pictures.is_empty() {
            self.has_something_to_trace = true;
            self.warnings.push(format!("{place}: its pictures were left out. A plot in a picture must be traced."));
        }
    }

    /// Pages that could not be read, in a sentence that names the file.
    pub fn add_fault(&mut self, message: String) {
        self.first_fault.get_or_insert_with(|| message.clone());
        self.warnings.push(message);
    }

    pub fn finish(self) -> Result<ReadingOutput, String> {
        if !self.traces.is_empty() {
            let Self { traces, warnings, .. } = self;
            return Ok(ReadingOutput { network: None, traces, waveforms: Vec::new(), warnings, questions: Vec::new() });
        }
        let advice = if self.has_something_to_trace {
            "It has pictures or plots that cannot be read unaided. Drop the PDF on the calculator to trace them."
        } else {
            "If it has one, drop the PDF on the calculator, or paste a screenshot of the plot, to trace it."
        };
        let nothing_found = || format!("{}: no plot or table of insertion loss was found. {advice}", self.file_name);
        Err(self.first_fault.clone().unwrap_or_else(nothing_found))
    }

    fn add_plot(&mut self, place: &str, plot: &Plot) {
        match axes_of(plot) {
            Some(axes) if !plot.curves.is_empty() => {
                for curve in &plot.curves {
                    self.add_trace(place, &curve.proposal, &axes.rows(&curve.points));
                }
            }
            Some(_) => self.leave_out(place, "no curve was found in it"),
            None => self.leave_out(place, "the values on its axes could not be read"),
        }
    }

    fn leave_out(&mut self, place: &str, reason: &str) {
        self.has_something_to_trace = true;
        self.warnings.push(format!("{place} was left out: {reason}."));
    }

    fn add_trace(&mut self, place: &str, proposal: &Proposal, rows: &[(f64, f64)]) {
        self.traces.push(TraceOutput {
            name: trace_name(place, proposal),
            frequency_hz: Samples(rows.iter().map(|row| row.0).collect()),
            values: TraceValues::Loss { loss_db: Samples(rows.iter().map(|row| row.1).collect()) },
            degrees: None,
        });
    }
}

fn axes_of(plot: &Plot) -> Option<Axes> {
    let marks = |ticks: [Tick; 2]| ticks.map(|tick| (tick.at, tick.value));
    Axes::new(marks(plot.frequency_hz?), marks(plot.loss_db?)).ok()
}

/// As "Page 2, plot 1, 6 A, symmetrical (DM, 50 Ω/50 Ω)".
fn trace_name(place: &str, proposal: &Proposal) -> String {
    let parts: Vec<&str> =
        [place, &proposal.product, &proposal.label].into_iter().filter(|part| !part.is_empty()).collect();
    let name = parts.join(", ");
    let Some(role) = proposal.role else { return name };
    let doubt = if proposal.is_guess { "probably " } else { "" };
    match role {
        Role::Dm(circuit) => format!("{name} ({doubt}DM, {})", resistances(circuit)),
        Role::Cm(circuit) => format!("{name} ({doubt}CM, {})", resistances(circuit)),
        Role::Unsymmetrical => format!("{name} ({doubt}one line against earth)"),
    }
}

fn resistances(circuit: TestCircuit) -> &'static str {
    match circuit {
        TestCircuit::From50Into50 => "50 Ω/50 Ω",
        TestCircuit::From0r1Into100 => "0.1 Ω/100 Ω",
        TestCircuit::From100Into0r1 => "100 Ω/0.1 Ω",
    }
}
