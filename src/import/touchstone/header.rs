//! The option line and the keywords.

use crate::import::{FREQUENCY_UNITS, ReadError};
use crate::network::Mode;

pub const MAX_PORTS: usize = 32;
pub const POSSIBLE_REFERENCE_OHM: std::ops::Range<f64> = 1e-9..1e12;

#[derive(Clone, Copy, PartialEq)]
pub enum MatrixKind {
    S,
    Y,
    Z,
    H,
    G,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Format {
    RealImaginary,
    MagnitudeAngle,
    Decibels,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Shape {
    Full,
    Lower,
    Upper,
}

/// What one row and column of the matrix stands for; ports count from zero.
#[derive(Clone, Copy, PartialEq)]
pub enum MatrixPort {
    Single(usize),
    Pair(Mode, usize, usize),
}

pub struct Options {
    pub line: usize,
    pub hz_per_unit: f64,
    pub parameter: MatrixKind,
    pub format: Format,
    pub ohms: Vec<f64>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Section {
    Main,
    References,
    ModeOrder,
    Information,
    Noise,
    Ended,
}

pub struct Header {
    pub is_version_2: bool,
    pub options: Option<Options>,
    pub ports: Option<usize>,
    /// Each with the line that gave it.
    pub references: Option<(usize, Vec<f64>)>,
    pub mode_order: Option<(usize, Vec<MatrixPort>)>,
    pub stated_points: Option<(usize, usize)>,
    pub shape: Shape,
    pub s12_comes_first: Option<bool>,
    pub section: Section,
    pub warnings: Vec<String>,
}

impl Header {
    pub fn new(ports: Option<usize>) -> Self {
        Self {
            is_version_2: false,
            options: None,
            ports,
            references: None,
            mode_order: None,
            stated_points: None,
            shape: Shape::Full,
            s12_comes_first: None,
            section: Section::Main,
            warnings: Vec::new(),
        }
    }

    /// Returns false for a line of data.
    pub fn take(&mut self, line: usize, content: &str, data_began: bool) -> Result<bool, ReadError> {
        let keyword = content.strip_prefix('[').and_then(|rest| rest.split_once(']'));
        let keyword = keyword.map(|(name, value)| (name.to_ascii_lowercase().replace(['-', '_'], " "), value.trim()));
        let is_short = |given: usize| self.ports.is_some_and(|ports| given < ports);
        match (self.section, keyword) {
            (Section::Information, keyword) => {
                if keyword.is_some_and(|(name, _)| name == "end information") {
                    self.section = Section::Main;
                }
            }
            (Section::Ended, _) => return Err(ReadError::expected(line, "nothing after [End]", content)),
            (_, Some((name, _))) if data_began && !matches!(name.as_str(), "noise data" | "end") => {
                return Err(ReadError::expected(line, "data, [Noise Data] or [End]", content));
            }
            (_, Some((name, value))) => self.keyword(line, name.trim(), value, content)?,
            _ if content.starts_with('#') => {
                if self.options.is_none() {
                    self.options = Some(options(line, &content[1..])?);
                }
            }
            (Section::References, _) if is_short(self.references.as_ref().map_or(0, |given| given.1.len())) => {
                self.add_references(line, content)?;
            }
            (Section::ModeOrder, _) if is_short(self.mode_order.as_ref().map_or(0, |given| given.1.len())) => {
                self.add_terminals(line, content)?;
            }
            _ => return Ok(false),
        }
        Ok(true)
    }

    fn keyword(&mut self, line: usize, name: &str, value: &str, content: &str) -> Result<(), ReadError> {
        let count = || value.parse::<usize>().map_err(|_| ReadError::expected(line, "a whole number", value));
        self.section = Section::Main;
        match (name, value.to_ascii_lowercase().as_str()) {
            ("version", "2" | "2.0" | "2.1") => self.is_version_2 = true,
            ("version", "1" | "1.0" | "1.1") => {}
            ("version", _) => return Err(ReadError::expected(line, "version 2.0 or 2.1", value)),
            ("number of ports", _) => self.ports = Some(checked_ports(line, count()?)?),
            ("number of frequencies", _) => self.stated_points = Some((line, count()?)),
            ("two port data order", order @ ("12_21" | "21_12")) => self.s12_comes_first = Some(order == "12_21"),
            ("two port data order", _) => return Err(ReadError::expected(line, "12_21 or 21_12", value)),
            ("matrix format", "full") => self.shape = Shape::Full,
            ("matrix format", "lower") => self.shape = Shape::Lower,
            ("matrix format", "upper") => self.shape = Shape::Upper,
            ("matrix format", _) => return Err(ReadError::expected(line, "Full, Lower or Upper", value)),
            ("reference", _) => self.add_references(line, value)?,
            ("mixed mode order", _) => self.add_terminals(line, value)?,
            ("begin information", _) => self.section = Section::Information,
            ("noise data", _) => self.section = Section::Noise,
            ("end", _) => self.section = Section::Ended,
            ("number of noise frequencies" | "network data", _) => {}
            _ => return Err(ReadError::expected(line, "a Touchstone 2.1 keyword", content)),
        }
        Ok(())
    }

    fn add_references(&mut self, line: usize, text: &str) -> Result<(), ReadError> {
        self.section = Section::References;
        let given = &mut self.references.get_or_insert((line, Vec::new())).1;
        text.split_whitespace().try_for_each(|word| resistance(line, word).map(|ohm| given.push(ohm)))
    }

    fn add_terminals(&mut self, line: usize, text: &str) -> Result<(), ReadError> {
        self.section = Section::ModeOrder;
        let given = &mut self.mode_order.get_or_insert((line, Vec::new())).1;
        for word in text.split_whitespace() {
            given.push(terminal(word).ok_or_else(|| ReadError::expected(line, "a port like S1, D1,2 or C1,2", word))?);
        }
        Ok(())
    }
}

pub fn checked_ports(line: usize, ports: usize) -> Result<usize, ReadError> {
    match ports {
        1..=MAX_PORTS => Ok(ports),
        _ => Err(ReadError::at(line, format!("expected from 1 port to the limit of {MAX_PORTS}, found {ports}"))),
    }
}

fn terminal(word: &str) -> Option<MatrixPort> {
    let port = |digits: &str| digits.parse::<usize>().ok()?.checked_sub(1);
    let (kind, ports) = word.split_at_checked(1)?;
    let pair =
        |mode| ports.split_once(',').and_then(|(plus, minus)| Some(MatrixPort::Pair(mode, port(plus)?, port(minus)?)));
    match kind {
        "S" | "s" => port(ports).map(MatrixPort::Single),
        "D" | "d" => pair(Mode::Dm),
        "C" | "c" => pair(Mode::Cm),
        _ => None,
    }
}

fn resistance(line: usize, word: &str) -> Result<f64, ReadError> {
    let ohm = word.replace(',', ".").parse::<f64>().ok().filter(|ohm| POSSIBLE_REFERENCE_OHM.contains(ohm));
    ohm.ok_or_else(|| ReadError::expected(line, "a reference resistance above zero", word))
}

fn options(line: usize, text: &str) -> Result<Options, ReadError> {
    let mut options =
        Options { line, hz_per_unit: 1e9, parameter: MatrixKind::S, format: Format::MagnitudeAngle, ohms: vec![50.0] };
    if sweeps_time(text) {
        return Err(ReadError::over_time(line, "the option line counts in seconds"));
    }
    let mut words = text.split_whitespace().peekable();
    while let Some(word) = words.next() {
        match word.to_ascii_uppercase().as_str() {
            "S" => options.parameter = MatrixKind::S,
            "Y" => options.parameter = MatrixKind::Y,
            "Z" => options.parameter = MatrixKind::Z,
            "H" => options.parameter = MatrixKind::H,
            "G" => options.parameter = MatrixKind::G,
            "RI" => options.format = Format::RealImaginary,
            "MA" => options.format = Format::MagnitudeAngle,
            "DB" => options.format = Format::Decibels,
            "R" => {
                options.ohms = vec![resistance(line, words.next().unwrap_or_default())?];
                while let Some(word) = words.next_if(|word| !word.starts_with(char::is_alphabetic)) {
                    options.ohms.push(resistance(line, word)?);
                }
            }
            _ => match FREQUENCY_UNITS.iter().find(|unit| unit.0.eq_ignore_ascii_case(word)) {
                Some(unit) => options.hz_per_unit = unit.1,
                None => {
                    let expected = "an option (Hz, kHz, MHz, GHz; S, Y, Z, H, G; RI, MA, DB; R and a number)";
                    return Err(ReadError::expected(line, expected, word));
                }
            },
        }
    }
    Ok(options)
}

/// An analyser puts seconds in the place of the frequency's unit, so a lone S is the parameter and a second one is not.
fn sweeps_time(options: &str) -> bool {
    let count = |words: &[&str]| {
        options.split_whitespace().filter(|own| words.iter().any(|word| word.eq_ignore_ascii_case(own))).count()
    };
    count(&["sec", "ms", "us", "ns", "ps"]) > 0 || count(&["s"]) > 0 && count(&["s", "y", "z", "h", "g"]) > 1
}

/// A table's comment, such as "# MHz dB", can pass for options, so this asks for more of them.
pub fn is_clearly_an_option_line(lower_case: &str) -> bool {
    lower_case.strip_prefix('#').is_some_and(|text| {
        let has = |words: &[&str]| text.split_whitespace().any(|word| words.contains(&word));
        (options(0, text).is_ok() || sweeps_time(text)) && (has(&["r", "ri", "ma"]) || has(&["s"]) && has(&["db"]))
    })
}
