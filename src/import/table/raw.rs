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
}

/// "(3.5)" or "3.5-". Its column must be refused at that line, not dropped as text.
fn is_accountants_negative(cell: &str) -> bool {
    let figure = cell.strip_suffix('-').or_else(|| cell.strip_prefix('(')?.strip_suffix(')'));
    figure.is_some_and(|figure| figure.contains('.') && figure.parse::<f64>().is_ok())
}

/// The columns that are mostly numbers. A row that is cut short, or has numbers beyond them, is refused.
pub fn numeric_places(block: &Block) -> Result<Vec<usize>, ReadError> {
    let width = block.rows.iter().map(|row| row.cells.len()).max().unwrap_or(0);
    let count = |holds: &dyn Fn(&CellRow) -> bool| block.rows.iter().filter(|row| holds(row)).count();
    let places: Vec<usize> = (0..width)
        .filter(|&place| {
            let numbers = count(&|row| row.is_numeric(place) || is_accountants_negative(row.cell(place)));
            numbers > 0
                && numbers * 2 >= count(&|row| !row.cell(place).is_empty())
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
    match block
        .rows
        .iter()
        .find(|row| row.cells.len() < needed || (overflow..row.cells.len()).any(|place| row.is_numeric(place)))
    {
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
            if !cell.is_empty() && !heading.is_incidental() {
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
    Ok(Raw { place, heading, values, has_prefixes })
}
