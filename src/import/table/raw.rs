//! A block's cells as columns of numbers, before anything is made of them.

use super::blocks::Block;
use super::cells::CellRow;
use super::heading::Heading;
use super::numbers::{Number, demanded_mark};
use super::symbols::Symbol;
use crate::import::{Hints, Question, ReadError, Reading};
use crate::units::excerpt;

/// A column as it stands in the file, with prefixes applied.
pub struct Raw {
    pub place: usize,
    pub heading: Heading,
    pub values: Vec<f64>,
    /// Some cell has a prefix of its own, as in "150k".
    pub has_prefixes: bool,
    pub is_limit: bool,
}

impl Raw {
    /// It counts the rows.
    pub fn is_index(&self) -> bool {
        let first = self.values[0];
        first <= 1.0 && self.values.iter().enumerate().all(|(row, &value)| value == row as f64 + first)
    }

    /// Analysers fill an unused trace with a huge constant, and pad a real one with zeros.
    pub fn is_padding(&self) -> bool {
        let first = self.values[0];
        let is_meaningless = self.heading.measure(false).is_none() && !self.heading.is_phase();
        self.values.iter().all(|&value| value == first)
            && (first <= -500.0 && self.values.len() > 1 || first > 1e30 || first == 0.0 && is_meaningless)
    }
}

/// Reports put dashes where they have no value.
pub fn is_blank(cell: &str) -> bool {
    cell.chars().all(|c| matches!(c, '-' | '–' | '—'))
}

/// "(3.5)" or "3.5-". Its column must be refused at that line, not dropped as text.
fn is_accountants_negative(cell: &str) -> bool {
    let figure = cell.strip_suffix('-').or_else(|| cell.strip_prefix('(')?.strip_suffix(')'));
    figure.is_some_and(|figure| figure.contains('.') && figure.parse::<f64>().is_ok())
}

/// The columns that are mostly numbers. A row that is cut short, or has a number right after them, is refused:
/// its cells may have shifted. A number farther off is a note.
pub fn numeric_places(block: &Block) -> Result<Vec<usize>, ReadError> {
    let width = block.rows.iter().map(|row| row.cells.len()).max().unwrap_or(0);
    let count = |holds: &dyn Fn(&CellRow) -> bool| block.rows.iter().filter(|row| holds(row)).count();
    let places: Vec<usize> = (0..width)
        .filter(|&place| {
            let numbers = count(&|row| row.is_numeric(place) || is_accountants_negative(row.cell(place)));
            numbers > 0
                && numbers * 2 >= count(&|row| !is_blank(row.cell(place)))
                && count(&|row| place < row.cells.len()) * 2 >= block.rows.len()
        })
        .collect();
    let first = block.rows[0];
    if places.len() < 2 {
        return Err(ReadError::expected(first.line, "a frequency and a value in each row", first.text.trim()));
    }
    let needed = places[places.len() - 1] + 1;
    let is_rare = |place: usize| count(&|row| place < row.cells.len()) * 2 < block.rows.len();
    let overflow = (needed..width).find(|&place| is_rare(place)).unwrap_or(width);
    let overflows = |row: &CellRow| row.is_numeric(overflow) && !row.cell(overflow - 1).is_empty();
    match block.rows.iter().find(|row| row.cells.len() < needed || overflows(row)) {
        Some(row) => Err(ReadError::at(
            row.line,
            format!("expected {needed} cells, found {}: {}", row.cells.len(), excerpt(row.text.trim())),
        )),
        None => Ok(places),
    }
}

/// The mark for columns whose own cells fit either. Asks where nothing in the block tells.
pub fn decimal_mark(block: &Block, places: &[usize], separator: char, hints: Hints, reading: &mut Reading) -> bool {
    let cells = || block.rows.iter().flat_map(|row| places.iter().map(|&place| (row.line, row.cell(place))));
    hints.decimal_comma.or_else(|| demanded_mark(cells().map(|cell| cell.1))).unwrap_or_else(|| {
        let is_doubtful = |number: Number| number.has_mark(',') || separator == ';' && number.has_mark('.');
        let Some((line, cell)) = cells().find(|cell| Number::scan(cell.1).is_some_and(is_doubtful)) else {
            return false;
        };
        reading.ask(Question::DecimalMark { line, cell: cell.into() });
        cell.contains(',') && separator != ','
    })
}

pub fn parse(
    block: &Block,
    place: usize,
    mut heading: Heading,
    answered: Option<bool>,
    usual: bool,
) -> Result<Raw, ReadError> {
    let decimal_comma =
        answered.or_else(|| demanded_mark(block.rows.iter().map(|row| row.cell(place)))).unwrap_or(usual);
    let (stated, sign) = (heading.unit, if heading.is_negated() { -1.0 } else { 1.0 });
    let (mut values, mut has_prefixes) = (Vec::with_capacity(block.rows.len()), false);
    for row in &block.rows {
        let cell = row.cell(place);
        let Some((number, value)) = Number::scan(cell).and_then(|number| Some((number, number.value(decimal_comma)?)))
        else {
            let is_no_limit =
                heading.is_limit() && ["n/a", "na", "nan", "none"].contains(&cell.to_lowercase().as_str());
            if !is_blank(cell) && !is_no_limit && !heading.is_incidental() {
                return Err(ReadError::expected(row.line, &format!("a number in column {}", place + 1), cell));
            }
            values.push(f64::NAN);
            continue;
        };
        // Rigol writes each unit in the next cell.
        let beside =
            if row.is_numeric(place + 1) || stated.is_some() { None } else { Symbol::named(row.cell(place + 1)) };
        let own = number.symbol.map(|symbol| (symbol, 1.0)).or(beside);
        if own.zip(heading.unit).is_some_and(|(own, column)| own.0 != column.0) {
            return Err(ReadError::expected(
                row.line,
                &format!("one unit throughout column {}", place + 1),
                row.text.trim(),
            ));
        }
        heading.unit = heading.unit.or(own);
        has_prefixes |= number.has_suffix();
        values.push(sign * value * if number.has_suffix() { 1.0 } else { own.or(stated).map_or(1.0, |unit| unit.1) });
    }
    Ok(Raw { place, is_limit: heading.is_limit(), heading, values, has_prefixes })
}
