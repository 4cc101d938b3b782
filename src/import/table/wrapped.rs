//! Quoted cells with line breaks in them, as a spreadsheet writes a wrapped heading or note.

use super::cells::{SEPARATORS, split};
use super::numbers::Number;
use crate::import::decode::lines;

/// A quote that stays open for longer is a stray one.
const MAX_BREAKS: usize = 20;

/// Each such row on one line, with empty lines after it so that the others keep their numbers. `None` if there is none.
pub fn unwrap_cells(text: &str) -> Option<String> {
    if !text.contains('"') || !lines(text).any(|(_, line)| ends_within_a_cell(line)) {
        return None;
    }
    let all: Vec<&str> = lines(text).map(|(_, line)| line).collect();
    let mut unwrapped = String::with_capacity(text.len());
    let mut rest = &all[..];
    while !rest.is_empty() {
        let (row, after) = rest.split_at(lines_of_first_row(rest));
        unwrapped += &row.join(" ");
        unwrapped += &"\n".repeat(row.len());
        rest = after;
    }
    Some(unwrapped)
}

fn has_odd_quotes(line: &str) -> bool {
    line.matches('"').count() % 2 == 1
}

/// An inch mark opens nothing: only a quote at the start of a cell does.
fn ends_within_a_cell(line: &str) -> bool {
    has_odd_quotes(line) && line.match_indices('"').any(|(at, _)| at == 0 || line[..at].ends_with(SEPARATORS))
}

fn lines_of_first_row(lines: &[&str]) -> usize {
    if !ends_within_a_cell(lines[0]) {
        return 1;
    }
    for (index, line) in lines.iter().enumerate().skip(1).take(MAX_BREAKS) {
        // A stray quote or a ditto mark must not swallow a row of data.
        if holds_data(line.split('"').next().unwrap_or_default()) {
            break;
        }
        if has_odd_quotes(line) {
            return index + 1;
        }
    }
    1
}

fn holds_data(text: &str) -> bool {
    let numbers = |separator: char| split(text, separator).into_iter().filter_map(Number::scan).count();
    SEPARATORS.into_iter().any(|separator| numbers(separator) >= 2)
}
