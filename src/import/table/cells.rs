//! Lines to cells, with the separator that makes most of them numbers.

use super::numbers::Number;
use super::symbols::Symbol;
use crate::import::decode::lines;
use crate::import::{ReadError, limits::MAX_POINTS};

pub const MAX_COLUMNS: usize = 128;
/// In order of preference. A space stands for any run of white space.
pub const SEPARATORS: [char; 5] = ['\t', ';', '|', ',', ' '];

pub struct CellRow<'a> {
    pub line: usize,
    pub text: &'a str,
    pub cells: Vec<&'a str>,
    /// A bit for each cell that holds a number.
    pub numeric: u128,
}

impl<'a> CellRow<'a> {
    fn new(line: usize, text: &'a str, separator: char) -> Self {
        let cells = split(text, separator);
        let numeric = cells.iter().take(MAX_COLUMNS).enumerate().filter(|(_, cell)| Number::scan(cell).is_some());
        let numeric = numeric.fold(0, |bits, (index, _)| bits | 1 << index);
        Self { line, text, cells, numeric }
    }

    pub fn numbers(&self) -> usize {
        self.numeric.count_ones() as usize
    }

    pub fn is_numeric(&self, column: usize) -> bool {
        column < MAX_COLUMNS && self.numeric >> column & 1 == 1
    }

    pub fn cell(&self, column: usize) -> &'a str {
        self.cells.get(column).copied().unwrap_or_default()
    }

    pub fn first_filled(&self) -> usize {
        self.cells.iter().position(|cell| !cell.is_empty()).unwrap_or(0)
    }

    pub fn is_comment(&self) -> bool {
        self.cell(self.first_filled()).starts_with(['#', '!', '%', '*', '/', '`']) && self.numbers() == 0
            || self.text.trim_start().starts_with(['!', '%', '*'])
            || self.text.trim_start().starts_with("# ")
    }

    /// 1 for a row of nothing but numbers and their units; 0 for one that is no row of a table.
    fn purity(&self) -> f64 {
        let filled = self.cells.iter().filter(|cell| !cell.is_empty() && Symbol::named(cell).is_none()).count();
        if self.numbers() < 2 { 0.0 } else { self.numbers() as f64 / filled.max(self.numbers()) as f64 }
    }
}

/// The rows that hold anything.
pub struct Rows<'a> {
    pub separator: char,
    pub all: Vec<CellRow<'a>>,
}

impl<'a> Rows<'a> {
    pub fn split(text: &'a str) -> Result<Self, ReadError> {
        let filled = || lines(text).filter(|(_, line)| !line.trim().is_empty());
        let count = filled().count();
        if count > MAX_POINTS {
            return Err(ReadError::whole(format!("there are {count} rows; the limit is {MAX_POINTS}")));
        }
        let sample: Vec<_> = filled().step_by(count / 150 + 1).collect();
        let score = |&separator: &char| -> f64 {
            sample
                .iter()
                .filter(|row| separator == ' ' || row.1.contains(separator))
                .map(|&(line, text)| CellRow::new(line, text, separator).purity())
                .sum()
        };
        let scores = SEPARATORS.each_ref().map(score);
        let best = scores.iter().copied().fold(0.0, f64::max);
        // A separator that cannot be part of a number wins unless another is clearly better.
        let share = |separator: char| if matches!(separator, ',' | ' ') { 1.0 } else { 0.55 };
        let winner = SEPARATORS.into_iter().zip(scores).find(|&(separator, score)| score >= best * share(separator));
        let separator = winner.map_or(',', |winner| winner.0);
        let mut all = Vec::new();
        for (line, text) in filled() {
            let row = CellRow::new(line, text, separator);
            if row.cells.len() > MAX_COLUMNS && row.numbers() >= 2 {
                return Err(ReadError::at(line, format!("there are more columns than the limit of {MAX_COLUMNS}")));
            }
            if row.cells.iter().any(|cell| !cell.is_empty()) {
                all.push(row);
            }
        }
        Ok(Self { separator, all })
    }
}

/// Trimmed and unquoted. One cell past the limit is kept, so that the limit can be seen to be passed.
pub fn split(line: &str, separator: char) -> Vec<&str> {
    let is_separator = |c: char| c == separator || separator == ' ' && c == '\t';
    let mut rest = if separator == ' ' { line.trim() } else { line };
    let mut cells = Vec::new();
    while cells.len() <= MAX_COLUMNS {
        rest = rest.trim_start_matches(|c| c == ' ' || separator == ' ' && c == '\t');
        let quoted = rest.strip_prefix('"').and_then(closing_quote).map_or(0, |close| close + 2);
        let end = rest[quoted..].find(is_separator).map_or(rest.len(), |end| quoted + end);
        let cell = rest[..end].trim();
        cells.push(if quoted > 0 && quoted == cell.len() { cell[1..quoted - 1].trim() } else { cell });
        match rest.get(end + 1..) {
            Some(after) => rest = after,
            None => break,
        }
    }
    cells
}

fn closing_quote(inside: &str) -> Option<usize> {
    let mut from = 0;
    loop {
        let quote = from + inside[from..].find('"')?;
        if !inside[quote + 1..].starts_with('"') {
            return Some(quote);
        }
        from = quote + 2;
    }
}
