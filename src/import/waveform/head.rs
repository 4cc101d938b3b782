//! The first rows of a table: enough to tell whether it is a waveform, and how it is laid out.

use super::number::Cell;
use crate::import::decode::{decode, lines};
use crate::import::table::{MAX_COLUMNS, split_cells, unwrap_cells};

/// Room for any instrument's settings, and for rows of samples after them.
const HEAD_BYTES: usize = 128 << 10;
const HEAD_ROWS: usize = 400;
/// The last rows of the head show what a row of samples looks like.
const TYPICAL_ROWS: usize = 24;
/// A comma comes last, as it may be a decimal mark. A space stands for any run of white space.
const SEPARATORS: [char; 5] = ['\t', ';', '|', ' ', ','];
/// Tektronix and Siglent may put a setting's name and value in the first columns, beside the samples.
pub const SIDE_SETTINGS_COLUMNS: usize = 2;

/// Whole lines only.
pub fn text_of(bytes: &[u8]) -> Option<String> {
    let mut start = &bytes[..bytes.len().min(HEAD_BYTES)];
    if start.len() < bytes.len() {
        start = &start[..start.iter().rposition(|byte| b"\r\n".contains(byte))?];
    }
    let text = decode(start).ok()?;
    Some(unwrap_cells(&text).unwrap_or_else(|| text.into_owned()))
}

pub struct Row<'a> {
    pub line: usize,
    pub text: &'a str,
    pub cells: Vec<&'a str>,
    /// Of each cell that is a number.
    values: Vec<Option<f64>>,
}

impl<'a> Row<'a> {
    fn new((line, text): (usize, &'a str), separator: char) -> Self {
        let cells = split_cells(text, separator);
        let values = cells.iter().map(|cell| Cell::guess(cell).value()).collect();
        Self { line, text, cells, values }
    }

    pub fn cell(&self, column: usize) -> &'a str {
        self.cells.get(column).copied().unwrap_or_default()
    }

    pub fn value(&self, column: usize) -> Option<f64> {
        self.values.get(column).copied().flatten()
    }

    pub fn numbers(&self) -> usize {
        self.values.iter().flatten().count()
    }

    fn has_only_numbers(&self) -> bool {
        self.numbers() > 0 && self.numbers() == self.cells.iter().filter(|cell| !cell.is_empty()).count()
    }

    fn holds_samples_from(&self, first_column: usize) -> bool {
        let is_setting = first_column < SIDE_SETTINGS_COLUMNS && first_column > 0 && !self.cell(0).is_empty();
        self.value(first_column).is_some() && !is_setting
    }
}

pub struct Head<'a> {
    pub separator: char,
    /// Those that hold anything.
    pub rows: Vec<Row<'a>>,
    /// The index of the first row of samples.
    pub start: usize,
    /// The places in a row that hold samples. Never empty.
    pub columns: Vec<usize>,
}

impl<'a> Head<'a> {
    pub fn of(text: &'a str) -> Option<Self> {
        let is_filled = |(_, text): &(usize, &str)| text.contains(|c: char| c.is_alphanumeric());
        let filled: Vec<(usize, &str)> = lines(text).filter(is_filled).take(HEAD_ROWS).collect();
        let separator = separator_of(&filled[filled.len().saturating_sub(TYPICAL_ROWS)..]);
        let rows: Vec<Row> = filled.into_iter().map(|line| Row::new(line, separator)).collect();
        let typical = rows.iter().rfind(|row| row.has_only_numbers());
        let typical = typical.or_else(|| rows.iter().rfind(|row| row.numbers() >= 2))?;
        let first_column = typical.values.iter().position(Option::is_some)?;
        let start = rows.windows(2).position(|pair| pair.iter().all(|row| row.holds_samples_from(first_column)))?;
        let mut head = Self { separator, rows, start, columns: Vec::new() };
        let last_rows: Vec<&Row> = head.samples(first_column).rev().take(TYPICAL_ROWS).collect();
        let is_numeric = |&column: &usize| last_rows.iter().any(|row| row.value(column).is_some());
        head.columns = (first_column..=MAX_COLUMNS).filter(is_numeric).collect();
        (!head.columns.contains(&MAX_COLUMNS) && !head.columns.is_empty()).then_some(head)
    }

    fn samples(&self, first_column: usize) -> impl DoubleEndedIterator<Item = &Row<'a>> {
        self.rows[self.start..].iter().filter(move |row| row.holds_samples_from(first_column))
    }

    pub fn sample_rows(&self) -> impl Iterator<Item = &Row<'a>> {
        self.samples(self.columns[0])
    }

    pub fn values(&self, column: usize) -> Vec<f64> {
        self.sample_rows().filter_map(|row| row.value(column)).collect()
    }

    /// Whether it numbers the rows.
    pub fn counts(&self, column: usize) -> bool {
        let values = self.values(column);
        values.len() >= 2 && values.windows(2).all(|pair| pair[0].fract() == 0.0 && pair[1] == pair[0] + 1.0)
    }
}

fn separator_of(lines: &[(usize, &str)]) -> char {
    let scores = SEPARATORS.map(|separator| {
        let parted = lines.iter().filter(|line| line.1.contains(separator));
        parted.filter(|&&line| Row::new(line, separator).numbers() >= 2).count()
    });
    let best = scores.into_iter().max().unwrap_or(0);
    let winner = SEPARATORS.into_iter().zip(scores).find(|&(_, score)| 2 * score > best).map(|winner| winner.0);
    // One channel without times has a single number in each row.
    let in_last_line = || ['\t', ';'].into_iter().find(|&mark| lines.last().is_some_and(|line| line.1.contains(mark)));
    winner.filter(|_| 4 * best > lines.len()).or_else(in_last_line).unwrap_or(',')
}

/// The number in this column of the last row that has one.
pub fn last_value(bytes: &[u8], separator: char, column: usize) -> Option<f64> {
    const TAIL_BYTES: usize = 4096;
    let tail = &bytes[bytes.len().saturating_sub(TAIL_BYTES)..];
    let ascii: String =
        tail.iter().filter(|&&byte| byte != 0 && byte.is_ascii()).map(|&byte| char::from(byte)).collect();
    ascii.rsplit(['\r', '\n']).find_map(|text| Row::new((0, text), separator).value(column))
}
