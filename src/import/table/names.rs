//! Finds the columns' names in the lines above a block.

use super::blocks::Block;
use super::cells::{CellRow, SEPARATORS, split};
use super::heading::Heading;
use super::numbers::Number;
use super::symbols::Symbol;
use crate::import::ReadError;

/// How far above the data the names may stand: FieldFox has three lines between.
const REACH: usize = 6;

/// A row that starts with one of these is a setting and its value, unless it goes on to name a frequency.
const SETTING_WORDS: [&str; 7] = ["unit", "start", "stop", "mode", "detector", "interpolation", "noofpoints"];

/// One name for each of `width` columns; empty where the file has none.
pub fn of(block: &Block, separator: char, width: usize) -> Result<Vec<String>, ReadError> {
    let near = &block.preamble[block.preamble.len().saturating_sub(REACH)..];
    let candidates: Vec<Option<Vec<String>>> = near.iter().map(|row| as_names(row, separator, width)).collect();
    let has_frequency = |names: &Vec<String>| names.iter().any(|name| Heading::new(name).is_frequency());
    let is_units = |names: &Vec<String>| {
        names.iter().filter(|name| is_unit(name)).count() * 2
            > names.iter().filter(|name| name.contains(char::is_alphanumeric)).count()
    };
    let found = candidates.iter().rposition(|names| names.as_ref().is_some_and(has_frequency));
    let Some(mut index) = found.or_else(|| candidates.len().checked_sub(1).filter(|&last| candidates[last].is_some()))
    else {
        refuse_split_decimals(block, near, separator, width)?;
        return Ok(vec![String::new(); width]);
    };
    if index > 0 && candidates[index].as_ref().is_some_and(is_units) && candidates[index - 1].is_some() {
        index -= 1;
    }
    let mut names = candidates[index].clone().unwrap_or_default();
    if let Some(units) = candidates.get(index + 1).and_then(Option::as_ref).filter(|units| is_units(units)) {
        for (name, unit) in names.iter_mut().zip(units) {
            if is_unit(unit) && Heading::new(name).unit.is_none() {
                *name = format!("{name} ({})", unit.trim_matches(['(', ')', '[', ']']));
            }
        }
    }
    Ok(names)
}

fn is_unit(name: &str) -> bool {
    Symbol::named(name.trim_matches(['(', ')', '[', ']'])).is_some() && !name.eq_ignore_ascii_case("f")
}

/// The row as `width` names, if it can be split so. A header does not always share its data's separator.
fn as_names(row: &CellRow, separator: char, width: usize) -> Option<Vec<String>> {
    let text = row.text.trim_start_matches(['!', '#', '%', '*', '/', ' ']);
    let text = text.strip_prefix("DATA ").filter(|rest| !rest.starts_with("UNIT")).unwrap_or(text);
    let unquoted = without_comment(text).replace('"', "");
    let text = if text.contains(" # ") { &unquoted } else { text };
    let owned = |cells: Vec<&str>| cells.into_iter().map(str::to_owned).collect::<Vec<_>>();
    let is_setting = |names: &[String]| {
        let first = names[0].to_ascii_lowercase();
        text.contains(" UNIT")
            || SETTING_WORDS.iter().any(|word| first.contains(word)) && !is_surely_a_header(names)
            || names[..width].iter().any(|name| name.replace(',', ".").parse::<f64>().is_ok())
    };
    let own = (separator != ' ')
        .then(|| joined_in_brackets(split(text, separator), separator))
        .filter(|names| names.len() >= width);
    let others = || {
        // Too few names that are parted as the data is must not be made up to the number by splitting them further.
        if separator != ' '
            && row.cells.len() >= 2
            && row.cells.iter().take(2).all(|name| Heading::new(name).unit.is_some())
        {
            return None;
        }
        let spaced = text.trim_matches(['"', ' ']);
        let wide_gaps = spaced.split("  ").map(str::trim).filter(|name| !name.is_empty()).collect();
        let splits = SEPARATORS
            .iter()
            .map(|&other| joined_in_brackets(split(text, other), other))
            .chain([owned(wide_gaps), joined_with_units(spaced)]);
        splits.into_iter().find(|names| names.len() == width)
    };
    let mut names = own.or_else(others).filter(|names| !is_setting(names))?;
    names.truncate(width);
    Some(names).filter(|names| names.iter().filter(|name| !name.is_empty()).count() >= 2)
}

/// A script may put a comment after its header.
fn without_comment(text: &str) -> &str {
    text.split_once(" # ").map_or(text, |(names, _)| names.trim_end())
}

/// A header may start with any word. It has no number, and names a frequency and something with a unit; or a
/// frequency among several other things.
fn is_surely_a_header(names: &[String]) -> bool {
    let headings: Vec<Heading> =
        names.iter().filter(|name| !name.is_empty() && !is_unit(name)).map(|name| Heading::new(name)).collect();
    let Some(frequency) = headings.iter().position(Heading::is_frequency) else { return false };
    let has_value = headings.iter().any(|heading| heading.unit.is_some() && !heading.is_frequency());
    (has_value || frequency > 0 && headings.len() > 2) && names.iter().all(|name| Number::scan(name).is_none())
}

/// Keeps "S(2,1)" and "V(a,b)" together, which programs write without quotes.
pub fn joined_in_brackets(cells: Vec<&str>, separator: char) -> Vec<String> {
    let open_brackets =
        |cell: &str| cell.matches(['(', '[']).count() as isize - cell.matches([')', ']']).count() as isize;
    let mut names: Vec<String> = Vec::new();
    for cell in cells {
        let closes = cell.find([')', ']']).is_some_and(|close| !cell[..close].contains(['(', '[']));
        match names.last_mut() {
            Some(name) if separator == ',' && closes && open_brackets(name) > 0 => *name = format!("{name},{cell}"),
            _ => names.push(cell.into()),
        }
    }
    names
}

/// Splits at white space, but keeps "Frequency (Hz)" together.
fn joined_with_units(text: &str) -> Vec<String> {
    let mut names: Vec<String> = Vec::new();
    for word in text.split_whitespace().take(1000) {
        match names.last_mut() {
            Some(name) if word.starts_with(['(', '[']) => *name = format!("{name} {word}"),
            _ => names.push(word.into()),
        }
    }
    names
}

/// "1,5,20,3" under two names has commas for both purposes, and no reader can tell which is which.
fn refuse_split_decimals(block: &Block, near: &[&CellRow], separator: char, width: usize) -> Result<(), ReadError> {
    let header =
        near.last().filter(|row| row.numbers() == 0 && row.cells.iter().any(|cell| Heading::new(cell).is_frequency()));
    match header.filter(|header| {
        separator == ',' && (2..width).contains(&header.cells.len()) && !block.rows[0].text.contains('.')
    }) {
        Some(header) => Err(ReadError::at(
            block.rows[0].line,
            format!(
                "expected {} cells as in the header, found {width}; if commas mark decimals too, save the file with semicolons",
                header.cells.len()
            ),
        )),
        None => Ok(()),
    }
}
