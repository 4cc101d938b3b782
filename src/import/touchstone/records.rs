//! The lines of numbers, gathered into one record for each frequency.

use super::header::{Format, Header, Section, Shape, checked_ports};
use crate::import::{ReadError, limits::MAX_POINTS};

const NOISE_VALUES: usize = 5;

#[derive(Default)]
pub struct Records {
    /// Record after record: the frequency, then the pairs.
    pub numbers: Vec<f64>,
    /// Where each record starts: its line, and its place in `numbers`.
    pub lines: Vec<usize>,
    start: usize,
    /// Numbers in a record; zero until it is known.
    pub length: usize,
    has_decimal_commas: bool,
    has_extra_pair: bool,
}

fn record_length(ports: usize, shape: Shape) -> usize {
    1 + if shape == Shape::Full { 2 * ports * ports } else { ports * (ports + 1) }
}

impl Records {
    pub fn is_empty(&self) -> bool {
        self.lines.is_empty()
    }

    pub fn take(&mut self, line: usize, content: &str, header: &mut Header) -> Result<(), ReadError> {
        let Some(options) = &header.options else {
            return Err(ReadError::expected(line, "the option line, such as “# Hz S RI R 50”", content));
        };
        let before = self.numbers.len();
        self.parse(line, content, options.format == Format::Decibels)?;
        let count = self.numbers.len() - before;
        if self.is_empty() {
            self.begin(line, count, header)?;
        } else if self.length == 0 && count % 2 == 1 {
            self.infer_ports(before, header)?;
        }
        let starts_record = self.is_empty() || before - self.start == self.length;
        let fails_to_rise = starts_record && !self.is_empty() && self.numbers[before] <= self.numbers[self.start];
        if fails_to_rise && count == NOISE_VALUES && header.ports == Some(2) && !header.is_version_2 {
            header.section = Section::Noise;
        }
        if header.section == Section::Noise {
            self.numbers.truncate(before);
            return match count {
                NOISE_VALUES => Ok(()),
                _ => Err(ReadError::at(line, format!("expected {NOISE_VALUES} values of noise data, found {count}"))),
            };
        }
        if starts_record {
            if self.lines.len() == MAX_POINTS {
                return Err(ReadError::at(line, format!("there are more points than the limit of {MAX_POINTS}")));
            }
            self.start = before;
            self.lines.push(line);
        }
        let filled = self.numbers.len() - self.start;
        if self.length > 0 && filled > self.length {
            return Err(self.wrong_length(if starts_record { count } else { filled - count }));
        }
        Ok(())
    }

    fn parse(&mut self, line: usize, content: &str, is_decibels: bool) -> Result<(), ReadError> {
        for word in content.split_ascii_whitespace() {
            let value = word.parse::<f64>().or_else(|_| {
                let word = word.trim_end_matches(',');
                self.has_decimal_commas |= word.contains(',');
                word.replace(',', ".").parse()
            });
            self.numbers.push(match value {
                Ok(value) if value.abs() < 1e30 => value,
                // Simulators write a term of zero as -inf dB.
                Ok(f64::NEG_INFINITY) if is_decibels => -1e4,
                _ => return Err(ReadError::expected(line, "a finite number", word)),
            });
        }
        Ok(())
    }

    fn begin(&mut self, line: usize, count: usize, header: &Header) -> Result<(), ReadError> {
        match header.ports {
            Some(ports) => {
                self.length = record_length(checked_ports(line, ports)?, header.shape);
                // PicoVNA adds a pair to each row.
                self.has_extra_pair = ports <= 2 && !header.is_version_2 && count == self.length + 2;
                self.length += if self.has_extra_pair { 2 } else { 0 };
                Ok(())
            }
            None if header.is_version_2 => {
                Err(ReadError::at(line, "expected [Number of Ports] before the data, found none"))
            }
            None => Ok(()),
        }
    }

    /// With no count in the file's name: only a line that starts with a frequency has an odd number of values.
    fn infer_ports(&mut self, length: usize, header: &mut Header) -> Result<(), ReadError> {
        let ports = (length / 2).isqrt();
        if record_length(ports, Shape::Full) != length {
            let message = format!("expected 3, 9, 19 or 33 values (for 1, 2, 3 or 4 ports), found {length}");
            return Err(ReadError::at(self.lines[0], message));
        }
        header.ports = Some(checked_ports(self.lines[0], ports)?);
        self.length = length;
        Ok(())
    }

    fn wrong_length(&self, found: usize) -> ReadError {
        let (line, pairs) = (self.lines[self.lines.len() - 1], self.length / 2);
        let plural = if pairs == 1 { "" } else { "s" };
        ReadError::at(
            line,
            format!("expected {} values (a frequency and {pairs} pair{plural}), found {found}", self.length),
        )
    }

    /// Checks the whole, and returns the warnings.
    pub fn finish(&mut self, last_line: usize, header: &mut Header) -> Result<Vec<String>, ReadError> {
        if self.is_empty() {
            return Err(ReadError::at(last_line, "expected network data, found the end of the file"));
        }
        if self.length == 0 {
            self.infer_ports(self.numbers.len(), header)?;
        }
        if self.numbers.len() - self.start != self.length {
            return Err(self.wrong_length(self.numbers.len() - self.start));
        }
        if let Some((line, stated)) = header.stated_points.filter(|stated| stated.1 != self.lines.len()) {
            return Err(ReadError::at(
                line,
                format!("expected the {stated} frequencies stated here, found {}", self.lines.len()),
            ));
        }
        let lacks_order = header.is_version_2 && header.ports == Some(2) && header.s12_comes_first.is_none();
        let warnings = [
            (self.has_decimal_commas, "Commas in the numbers were read as decimal marks."),
            (self.has_extra_pair, "Each row has one pair more than its ports need, as PicoVNA writes; it is not used."),
            (lacks_order && header.shape == Shape::Full, "[Two-Port Data Order] is missing; 21_12 was assumed."),
        ];
        Ok(warnings.into_iter().filter(|warning| warning.0).map(|warning| warning.1.into()).collect())
    }
}
