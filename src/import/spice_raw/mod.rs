//! The raw files of ngspice, LTspice and QSPICE.
//!
//! ```text
//! file   = plot+
//! plot   = { key ":" value } "Variables:" { index name kind } ( "Values:" text | "Binary:" bytes )
//! ```
//! The first variable is the one that is swept. A stepped simulation's runs follow each other in one plot.

pub mod header;
pub mod values;

use super::decode::ascii_start;
use super::signals::{self, Form, Meaning, Run, Signal, domain_of_ratio};
use super::source::Source;
use super::{Domain, ReadError, Reading};
use crate::units::{excerpt, plain};
use header::{Analysis, Header, Variable};
use values::Values;

/// Far more than a simulation writes, and few enough that a file of nothing but headers is soon refused.
pub const MAX_PLOTS: usize = 1024;

pub fn recognises(bytes: &[u8]) -> bool {
    let start = ascii_start(bytes).to_ascii_lowercase();
    start.starts_with("title:") && start.contains("plotname:")
}

/// As text, without the values.
pub fn first_header(bytes: &[u8]) -> String {
    let mut source = Source::new(bytes);
    let mut text = String::new();
    while let Some(line) = source.next_line().filter(|line| header::encoding_named(line).is_none()) {
        text += &line;
        text.push('\n');
    }
    text
}

pub fn read(bytes: &[u8]) -> Result<Reading, ReadError> {
    let mut source = Source::new(bytes);
    let mut reading = Reading::default();
    let mut refusal = None;
    for _ in 0..MAX_PLOTS {
        let header = Header::read(&mut source)?;
        let values = values::read(&header, &mut source);
        if let Some(error) = header.refusal() {
            reading.leave_out(format!("the plot {}", excerpt(&header.plot_name)));
            if values.is_err() {
                return Err(error);
            }
            refusal = Some(error);
        } else {
            add_plot(&header, values?, &mut reading)?;
        }
        if source.is_at_end() {
            if reading.columns.is_empty() {
                return Err(refusal.unwrap_or_else(|| ReadError::expected(header.variables_line, "a signal", "")));
            }
            signals::finish(&mut reading);
            return Ok(reading);
        }
    }
    Err(ReadError::whole(format!("there are more plots than the limit of {MAX_PLOTS}")))
}

fn add_plot(header: &Header, values: Values, reading: &mut Reading) -> Result<(), ReadError> {
    if reading.columns.is_empty() {
        reading.first_data_line = header.variables_line + 3;
    }
    let runs = runs_of(header, &values);
    let mut signals = Vec::new();
    for (variable, values) in header.variables.iter().zip(values.by_variable).skip(1) {
        if variable.is_parameter() {
            continue;
        }
        let form = match variable.kind.as_str() {
            "decibel" => Form::Decibels,
            "phase" => Form::Real,
            _ if header.is_complex => Form::Phasor,
            _ => Form::Real,
        };
        signals.push(Signal { name: variable.name.clone(), meaning: meaning_of(variable, form, header), form, values });
    }
    if matches!(header.analysis(), Analysis::Fft(_)) {
        reading.warn(
            "This is a simulator’s FFT. LTspice gives RMS volts and ngspice peak volts, 3 dB apart: check the unit."
                .into(),
        );
    }
    signals::add_runs(&runs, &signals, reading)
}

fn meaning_of(variable: &Variable, form: Form, header: &Header) -> Meaning {
    if let Analysis::Fft(domain) = header.analysis() {
        return Meaning::Likely(domain);
    }
    let by_kind = (variable.kind == "impedance").then_some(Domain::Impedance);
    match domain_of_ratio(&variable.name).or(by_kind) {
        Some(domain) if form == Form::Phasor => Meaning::Stated(domain),
        domain => Meaning::Likely(domain.unwrap_or(Domain::Gain)),
    }
}

/// Each run starts again at the first frequency.
fn runs_of(header: &Header, values: &Values) -> Vec<Run> {
    let swept = &values.by_variable[0];
    let mut runs: Vec<Run> = Vec::new();
    for (point, frequency) in swept.iter().enumerate() {
        // One run past the limit is enough for the limit to refuse the file.
        if point == 0 || frequency.re == swept[0].re && runs.len() <= super::limits::MAX_CURVES {
            runs.push(Run { title: String::new(), points: Vec::new(), frequency_hz: Vec::new(), lines: Vec::new() });
        }
        if let Some(run) = runs.last_mut() {
            run.points.push(point);
            run.frequency_hz.push(frequency.re);
            run.lines.push(values.lines[point]);
        }
    }
    if runs.len() > 1 {
        for (index, run) in runs.iter_mut().enumerate() {
            run.title = format!("Step {}", index + 1);
            for (variable, values) in header.variables.iter().zip(&values.by_variable) {
                if variable.is_parameter() {
                    run.title += &format!(" {}={}", variable.name, plain(values[run.points[0]].re, 6));
                }
            }
        }
    }
    runs
}
