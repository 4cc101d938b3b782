use crate::units::excerpt;
use std::fmt;

#[derive(Clone, Debug, PartialEq)]
pub struct ReadError {
    file: String,
    line: Option<usize>,
    message: String,
}

impl ReadError {
    pub(super) fn whole(message: impl Into<String>) -> Self {
        Self { file: String::new(), line: None, message: message.into() }
    }

    pub(super) fn at(line: usize, message: impl Into<String>) -> Self {
        Self { line: Some(line), ..Self::whole(message) }
    }

    pub(super) fn expected(line: usize, expected: &str, found: &str) -> Self {
        let found = if found.is_empty() { "nothing".into() } else { excerpt(found) };
        Self::at(line, format!("expected {expected}, found {found}"))
    }

    /// `found` says what shows that the file runs over time.
    pub(super) fn over_time(line: usize, found: &str) -> Self {
        let advice = "export a frequency sweep, or volts over time under a heading such as “Time (s),CH1 (V)”";
        Self::at(line, format!("found a time sweep that cannot be read as a waveform ({found}); {advice}"))
    }

    pub(super) fn with(self, ending: &str) -> Self {
        Self { message: self.message + ending, ..self }
    }

    /// The line and the cause, for a warning about a part that is left out.
    pub(super) fn cause(&self) -> String {
        match self.line {
            Some(line) => format!("line {line}: {}", self.message),
            None => self.message.clone(),
        }
    }

    /// The first few as one, each on a line of its own, so that they can be mended in one go.
    pub fn refuse_if_any(errors: &[Self]) -> Result<(), Self> {
        const MOST_LISTED: usize = 6;
        let Some(mut all) = errors.first().cloned() else { return Ok(()) };
        for error in errors.iter().take(MOST_LISTED).skip(1) {
            all.message += &format!("\n{error}");
        }
        if errors.len() > MOST_LISTED {
            all.message += &format!("\nLines with a fault: {} in all.", errors.len());
        }
        Err(all)
    }

    /// Puts the file's name ahead of any place within it, such as a sheet.
    pub fn in_file(self, name: &str) -> Self {
        let file = if self.file.is_empty() { name.into() } else { format!("{name}, {}", self.file) };
        Self { file, ..self }
    }
}

impl fmt::Display for ReadError {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self.line {
            Some(line) => write!(out, "{}, line {line}: {}", self.file, self.message),
            None => write!(out, "{}: {}", self.file, self.message),
        }
    }
}

impl std::error::Error for ReadError {}
