//! LTspice's and QSPICE's text exports, whose cells are "(xdB,y°)" or "re,im".

use super::cells::split;
use super::heading::OPEN_SIGNAL;
use super::names::joined_in_brackets;
use crate::import::Domain;
use crate::import::decode::lines;
use crate::import::signals::domain_of_ratio;

/// The same table with two columns for each cell; `None` for any other text. Lines keep their numbers.
pub fn rewrite(text: &str) -> Option<String> {
    let mut filled = lines(text).map(|(_, line)| line.trim()).filter(|line| !line.is_empty());
    let header = filled.next()?;
    let separator = if header.contains('\t') { '\t' } else { ',' };
    let names = joined_in_brackets(split(header, separator), separator);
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
    let parts = if first_row.contains("dB") { ["(dB)", "phase (deg)"] } else { ["real", "imaginary"] };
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

/// The degree sign comes in any code page.
fn as_cells(row: &str) -> String {
    let row = row.replace("dB", "").replace('−', "-");
    row.replace(|c: char| !c.is_ascii() || matches!(c, '(' | ')' | '"'), "").replace(',', "\t")
}
