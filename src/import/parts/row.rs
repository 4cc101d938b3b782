//! One row of a parts list, by its columns' meanings.

use super::headings::{Column, Field, Headings};
use crate::import::table::{Number, split_cells};
use crate::units::{Quantity, Unit, excerpt};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum DecimalMark {
    Point,
    Comma,
}

pub struct Row<'a> {
    pub line: usize,
    /// Of the whole list; `None` where no cell tells.
    pub mark: Option<DecimalMark>,
    cells: Vec<&'a str>,
    headings: &'a Headings,
}

#[derive(Clone, Copy)]
pub struct Cell<'a> {
    pub text: &'a str,
    pub column: &'a Column,
}

impl Cell<'_> {
    pub fn fault(&self, cause: &str) -> String {
        format!("under {}, {cause}", excerpt(&self.column.heading))
    }

    /// A bare number takes the heading's unit.
    pub fn with_unit(&self) -> String {
        let is_bare = self.text.replace(',', ".").parse::<f64>().is_ok();
        if is_bare { format!("{}{}", self.text, self.column.unit) } else { self.text.into() }
    }
}

impl<'a> Row<'a> {
    pub fn new(line: usize, text: &'a str, headings: &'a Headings) -> Self {
        Self { line, mark: None, cells: split_cells(text, headings.separator), headings }
    }

    pub fn check_length(&self) -> Result<(), String> {
        let count = self.cells.iter().rposition(|cell| !cell.is_empty()).map_or(0, |last| last + 1);
        let expected = self.headings.columns.len();
        if count > expected {
            let advice = if self.headings.separator == ',' { "; put a cell that has a comma in quotes" } else { "" };
            return Err(format!("expected {expected} cells, as in the headings, found {count}{advice}"));
        }
        Ok(())
    }

    pub fn filled_count(&self) -> usize {
        self.cells.iter().filter(|cell| !cell.is_empty()).count()
    }

    pub fn repeats_the_headings(&self) -> bool {
        self.cells(Field::Value).iter().any(|cell| cell.text == cell.column.heading)
    }

    /// Those of that meaning that hold something.
    pub fn cells(&self, field: Field) -> Vec<Cell<'a>> {
        let mut found = Vec::new();
        for (&text, column) in self.cells.iter().zip(&self.headings.columns) {
            if let Some(column) = column
                && column.field == field
                && !["", "-", "–", "n/a", "N/A"].contains(&text)
            {
                found.push(Cell { text, column });
            }
        }
        found
    }

    pub fn cell(&self, field: Field) -> Option<Cell<'a>> {
        self.cells(field).first().copied()
    }

    pub fn text(&self, field: Field) -> String {
        self.cell(field).map(|cell| cell.text.replace("\"\"", "\"")).unwrap_or_default()
    }

    /// Refuses "1.000 µF" in a list that has decimal commas.
    pub fn check_marks(&self, cell: Cell) -> Result<(), String> {
        let digits = leading_figure(cell.text);
        let is_grouped = Number::scan(digits).is_some_and(|number| number.has_mark('.') && number.allows(true));
        if is_grouped && self.mark == Some(DecimalMark::Comma) {
            return Err(cell.fault(&format!("{digits} could be thousands or decimals: write it without the point")));
        }
        Ok(())
    }

    pub fn quantity(&self, cell: Cell) -> Result<Quantity, String> {
        self.check_marks(cell)?;
        let text = cell.with_unit();
        Quantity::parse(text.trim_start_matches(['±', '<', '≤', '>', '≥'])).map_err(|cause| cell.fault(&cause))
    }

    /// A figure above zero, in the field's unit.
    pub fn figure(&self, field: Field) -> Result<Option<f64>, String> {
        let (Some(cell), Some(wanted)) = (self.cell(field), field.unit()) else { return Ok(None) };
        let Quantity { value, unit, .. } = self.quantity(cell)?;
        // Nobody lists these in henries or hertz.
        let lacks_prefix =
            matches!(wanted, Unit::Henry | Unit::Hertz) && !cell.with_unit().contains(char::is_alphabetic);
        if lacks_prefix || unit.is_some_and(|unit| unit != wanted) || value <= 0.0 {
            let (symbol, found) = (wanted.symbol(), excerpt(cell.text));
            return Err(cell.fault(&format!("expected a value above zero with its unit, {symbol}, found {found}")));
        }
        Ok(Some(value))
    }
}

/// The digits and marks that the text starts with.
pub fn leading_figure(text: &str) -> &str {
    &text[..text.find(|c: char| !c.is_ascii_digit() && !matches!(c, '.' | ',')).unwrap_or(text.len())]
}
