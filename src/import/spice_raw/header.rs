//! What a plot says of itself.

use crate::import::source::Source;
use crate::import::{Domain, ReadError};
use crate::units::excerpt;

/// A large circuit saves every node; this only bounds the memory that a false count could ask for.
const MAX_VARIABLES: usize = 100_000;

#[derive(Clone, Copy, PartialEq)]
pub enum Encoding {
    Text,
    Binary,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Analysis {
    Ac,
    /// With the volts that this simulator gives.
    Fft(Domain),
    Transient,
    Other,
}

pub struct Variable {
    pub name: String,
    /// In lower case, such as "voltage".
    pub kind: String,
}

impl Variable {
    /// QSPICE lists a stepped parameter among the signals.
    pub fn is_parameter(&self) -> bool {
        self.kind == "parameter"
    }
}

pub struct Header {
    pub plot_name: String,
    plot_name_line: usize,
    pub is_complex: bool,
    /// LTspice's "fast access": all of one variable's values, then the next variable's.
    pub is_by_variable: bool,
    /// Several runs follow each other.
    pub is_stepped: bool,
    pub points: usize,
    /// LTspice counts the time from where it began to save, and states that time apart.
    pub offset_s: f64,
    /// Never empty.
    pub variables: Vec<Variable>,
    pub variables_line: usize,
    pub encoding: Encoding,
}

pub fn encoding_named(line: &str) -> Option<Encoding> {
    match line.trim().to_ascii_lowercase().as_str() {
        "values:" => Some(Encoding::Text),
        "binary:" => Some(Encoding::Binary),
        _ => None,
    }
}

impl Header {
    pub fn read(source: &mut Source) -> Result<Self, ReadError> {
        let (mut plot_name, mut plot_name_line) = (String::new(), source.line + 1);
        let (mut flags, mut points, mut stated_variables) = (String::new(), None, None);
        let mut offset_s = 0.0;
        let first_variable = loop {
            let line = next_line(source, "“Variables:”")?;
            // A title may run over several lines, and QSPICE lists its parameters.
            let Some((key, value)) = line.split_once(':') else { continue };
            let value = value.trim();
            let count =
                || value.parse::<usize>().map_err(|_| ReadError::expected(source.line, "a whole number", value));
            match key.trim().to_ascii_lowercase().as_str() {
                "plotname" => (plot_name, plot_name_line) = (value.into(), source.line),
                "flags" => flags = value.to_ascii_lowercase(),
                "offset" => offset_s = value.parse().ok().filter(|offset_s: &f64| offset_s.is_finite()).unwrap_or(0.0),
                "no. points" => points = Some(count()?),
                "no. variables" => stated_variables = Some(count()?),
                "variables" => break variable(value),
                _ => {}
            }
        };
        let variables_line = source.line;
        let (Some(points @ 1..), Some(stated_variables @ 1..=MAX_VARIABLES)) = (points, stated_variables) else {
            let message = format!(
                "expected the number of points, and of variables up to {MAX_VARIABLES}, above this line; did the simulation finish?"
            );
            return Err(ReadError::at(variables_line, message));
        };
        let mut variables = Vec::from_iter(first_variable);
        while variables.len() < stated_variables {
            let expected = "a variable’s number, name and kind";
            let line = next_line(source, expected)?;
            variables.push(variable(&line).ok_or_else(|| ReadError::expected(source.line, expected, line.trim()))?);
        }
        let expected = "“Values:” or “Binary:”";
        let line = next_line(source, expected)?;
        let encoding = encoding_named(&line).ok_or_else(|| ReadError::expected(source.line, expected, line.trim()))?;
        let (is_complex, is_by_variable) = (flags.contains("complex"), flags.contains("fastaccess"));
        Ok(Self {
            plot_name,
            plot_name_line,
            is_complex,
            is_by_variable,
            is_stepped: flags.contains("stepped"),
            points,
            offset_s,
            variables,
            variables_line,
            encoding,
        })
    }

    pub fn analysis(&self) -> Analysis {
        let name = self.plot_name.to_ascii_lowercase();
        let swept = &self.variables[0];
        let is_swept = |stem: &str| swept.kind.starts_with(stem) || swept.name.to_ascii_lowercase().starts_with(stem);
        if is_swept("time") {
            Analysis::Transient
        } else if !is_swept("freq") || name.contains("noise") || name.contains("psd") {
            Analysis::Other
        } else if name.contains("spectrum") {
            // ngspice's name for it. Its bins are amplitudes, where LTspice's are RMS values.
            Analysis::Fft(Domain::PeakVoltage)
        } else if name.contains("fft") {
            Analysis::Fft(Domain::Voltage)
        } else {
            Analysis::Ac
        }
    }

    /// `None` for a plot that is read.
    pub fn refusal(&self) -> Option<ReadError> {
        match self.analysis() {
            Analysis::Ac | Analysis::Fft(_) => None,
            Analysis::Transient => Some(ReadError::over_time(self.plot_name_line, "a transient analysis, not its FFT")),
            Analysis::Other => Some(ReadError::at(
                self.plot_name_line,
                format!("expected an AC analysis, a transient or an FFT, found {}", excerpt(&self.plot_name)),
            )),
        }
    }
}

fn next_line(source: &mut Source, expected: &str) -> Result<String, ReadError> {
    let line = source.next_filled_line();
    line.ok_or_else(|| ReadError::at(source.line, format!("expected {expected}, found the end of the file")))
}

/// A name may hold spaces where tabs part the fields.
fn variable(line: &str) -> Option<Variable> {
    let mut fields: Vec<&str> = line.split('\t').map(str::trim).filter(|field| !field.is_empty()).take(3).collect();
    if fields.len() < 3 {
        fields = line.split_whitespace().take(3).collect();
    }
    let [index, name, kind] = fields[..] else { return None };
    index.parse::<usize>().ok()?;
    Some(Variable { name: name.into(), kind: kind.split(' ').next()?.to_ascii_lowercase() })
}
