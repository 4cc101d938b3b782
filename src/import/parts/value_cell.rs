//! What the cell of a part's value shows before the part's kind is known.

use super::headings::Field;
use super::row::Row;
use crate::units::{Quantity, Unit};

/// As "choke.s4p" is, and "4.7nF" is not.
fn is_file_name(text: &str) -> bool {
    text.rsplit_once('.').is_some_and(|(_, ending)| {
        ending.len() <= 4 && ending.starts_with(char::is_alphabetic) && ending.chars().all(char::is_alphanumeric)
    })
}

pub fn file_name<'a>(row: &Row<'a>) -> Option<&'a str> {
    let cell = row.cell(Field::File).or(row.cell(Field::Value).filter(|cell| is_file_name(cell.text)))?;
    cell.text.rsplit(['/', '\\']).next()
}

pub fn has_four_port(row: &Row) -> bool {
    file_name(row).is_some_and(|name| name.to_lowercase().ends_with(".s4p"))
}

/// That of the value's first term, where the cell or its heading gives one.
pub fn value_unit(row: &Row) -> Option<Unit> {
    let text = row.cell(Field::Value)?.with_unit();
    Quantity::scan(without_windings(&text).trim_start_matches('(')).ok()?.0.unit
}

/// A choke is sold as "2 × 10 mH", or "3 × 1.5 mH": the count, and the rest.
pub fn windings(text: &str) -> Option<(usize, &str)> {
    let count = text.chars().next()?.to_digit(10).filter(|count| (2..=4).contains(count))?;
    Some((count as usize, text[1..].trim_start().strip_prefix(['x', 'X', '×'])?.trim()))
}

pub fn without_windings(text: &str) -> &str {
    windings(text).map_or(text, |(_, value)| value)
}
