//! LTspice's and QSPICE's text exports, whose cells are "(xdB,y°)" or "re,im".

use super::cells::split;
use super::heading::{CARTESIAN_PARTS, OPEN_SIGNAL, POLAR_PARTS};
use super::names::joined_in_brackets;
use crate::import::Domain;
use crate::import::decode::lines;
use crate::import::signals::domain_of_ratio;

/// The simulators write the header first, and a user may add a title.
const HEADER_WITHIN_ROWS: usize = 6;

/// The same table with two columns for each cell; `None` for any other text. Lines keep their numbers.
pub fn rewrite(text: &str) -> Option<String> {
    let mut filled = lines(text).map(|(_, line)| line.trim()).filter(|line| !line.is_empty());
    let starts_header =
        |line: &&str| line.trim_start_matches('"').get(..4).is_some_and(|own| own.eq_ignore_ascii_case("freq"));
    let header = filled.by_ref().take(HEADER_WITHIN_ROWS).find(starts_header)?;
    let separator = if header.contains('\t') { '\t' } else { ',' };
    let names = joined_in_brackets(split(header.trim_end_matches(','), separator), separator);
    let (frequency, expressions) = names.split_first()?;
    let first_row = filled.find(|line| is_row(line))?;
    let is_signal = |name: &String| ["V(", "I("].iter().any(|start| name.to_ascii_uppercase().contains(start));
    let is_ltspice = frequency == "Freq." && separator == '\t';
    let is_qspice = frequency.eq_ignore_ascii_case("frequency")
        && expressions.iter().all(is_signal)
        && as_cells(first_row).split('\t').count() == 1 + 2 * expressions.len();
    if !(is_ltspice || is_qspice) || !first_row.contains(',') || !first_row.contains('.') {
        return None;
    }
    let parts = if first_row.contains("dB") { POLAR_PARTS } else { CARTESIAN_PARTS };
    let mut new_header = "Frequency (Hz)".to_owned();
    for expression in expressions {
        let quantity = match domain_of_ratio(expression) {
            Some(Domain::Impedance) => "Impedance ",
            Some(_) => "Gain ",
            None => OPEN_SIGNAL,
        };
        new_header.extend(parts.map(|part| format!("\t{quantity}{expression} {part}")));
    }
    let mut rewritten = String::new();
    for (_, line) in lines(text) {
        match line.trim() {
            line if line == header => rewritten += &new_header,
            line if is_row(line) => rewritten += &as_cells(line),
            line => rewritten += line,
        }
        rewritten.push('\n');
    }
    Some(rewritten)
}

fn is_row(line: &str) -> bool {
    line.trim_start_matches('"').starts_with(|c: char| c.is_ascii_digit())
}

fn as_cells(row: &str) -> String {
    let mut row = row.trim_end_matches(',').replace('−', "-").replace('"', "");
    // The degree sign comes in any code page. Brackets in other rows mean something else, and must stay to be refused.
    if row.contains("dB") {
        row = row.replace("dB", "").replace(|c: char| !c.is_ascii() || c == '(' || c == ')', "");
    } else if row.contains("\t(") {
        row = row.replace(['(', ')'], "");
    }
    row.replace(',', "\t")
}
