//! Finds the blocks of numbers among settings, titles and marker tables.

use super::cells::{CellRow, Rows};
use super::heading::{Heading, heads_frequencies, names_a_frequency};
use super::symbols::Symbol;
use crate::import::{ReadError, Reading};

pub struct Block<'a> {
    /// The rows since the block before.
    pub preamble: Vec<&'a CellRow<'a>>,
    pub rows: Vec<&'a CellRow<'a>>,
}

pub fn find<'a>(rows: &'a Rows<'a>, reading: &mut Reading) -> Result<Vec<Block<'a>>, ReadError> {
    let mut blocks: Vec<Block> = Vec::new();
    let mut preamble: Vec<&CellRow> = Vec::new();
    let mut header: Option<Header> = None;
    for (index, row) in rows.all.iter().enumerate() {
        let next = rows.all.get(index + 1);
        let open = blocks.last().filter(|_| preamble.is_empty()).and_then(|block| block.rows.last().copied());
        let is_header =
            |above: &&CellRow| above.numbers() == 0 && above.cells.iter().any(|cell| Heading::new(cell).is_frequency());
        let is_headed = || preamble.last().is_some_and(is_header);
        let fits_header = header.as_ref().is_some_and(|header| header.heads(row));
        let belongs = match open {
            // A report stars its worst peak, where other files start a comment so.
            _ if fits_header && row.text.trim_start().starts_with('*') => true,
            _ if row.is_comment() || is_summary(row) => false,
            _ if fits_header => true,
            Some(above) => is_led_by_number(row) || row.numeric == above.numeric || is_damaged(row, above),
            None if is_led_by_number(row) => row.numbers() >= 2 || row.cells.len() >= 2 && is_headed(),
            None => {
                is_headed()
                    && next.is_some_and(|next| {
                        is_damaged(row, next) || is_labelled(row, next) || row.numbers() > 1 && has_shape_of(row, next)
                    })
            }
        };
        if !belongs {
            let could_be_units = |above: &Header| row.numbers() == 0 && row.cells.len() == above.width;
            header = Header::of(row).or(header.filter(could_be_units));
            preamble.push(row);
        } else if let Some(block) = blocks.last_mut().filter(|block| continues(block, &preamble, row)) {
            if let Some(stray) =
                preamble.iter().find(|between| !between.is_comment() && !names_a_frequency(between.text))
            {
                return Err(ReadError::expected(stray.line, "a row of numbers", stray.text.trim()));
            }
            preamble.clear();
            block.rows.push(row);
        } else {
            blocks.push(Block { preamble: std::mem::take(&mut preamble), rows: vec![row] });
        }
    }
    if let Some(last) = blocks.last().map(|block| block.rows[0]) {
        let is_as_wide = |row: &CellRow| row.numbers() >= 2 && row.cells.len() == last.cells.len();
        let looks_like_data = |(index, row): &(usize, &&CellRow)| {
            !row.is_comment() && (is_as_wide(row) || *index == 0 && has_shape_of(row, last))
        };
        if let Some((_, footer)) = preamble.iter().enumerate().find(looks_like_data) {
            reading
                .warn(format!("Line {} does not start with a number; it and what follows were not read.", footer.line));
        }
    }
    let kept = keep_data(blocks, reading);
    for row in kept.iter().flat_map(unread_first_rows) {
        reading.warn(format!("Line {} looks like a row of the table, but lacks a number, and was not read.", row.line));
    }
    if kept.is_empty() {
        let (line, found) = rows.all.last().map_or((1, ""), |row| (row.line, row.text.trim()));
        return Err(ReadError::expected(line, "rows of numbers, each a frequency or a time, and a value", found));
    }
    Ok(kept)
}

/// The rows right above a block that were meant as data: those with numbers below its header, or, with no header, those
/// that start with a digit.
fn unread_first_rows<'a>(block: &Block<'a>) -> Vec<&'a CellRow<'a>> {
    let first = block.rows[0];
    let is_like_data = |row: &&CellRow| {
        let has_number = row.numbers() > 0 || starts_with_digit(row) || row.cells.iter().all(|cell| is_no_number(cell));
        has_number && row.cells.len() <= first.cells.len() && !row.is_comment() && !names_a_frequency(row.cell(0))
    };
    let mut above = block.preamble.iter().rev().copied();
    let candidates: Vec<&CellRow> = above.clone().take_while(is_like_data).collect();
    if above.nth(candidates.len()).is_some_and(|row| heads_frequencies(row) && row.cells.len() >= 2) {
        return candidates;
    }
    let is_alone = block.preamble.len() == 1;
    let is_data = |row: &&CellRow| {
        row.cells.len() == first.cells.len() && (starts_with_digit(row) || is_alone && has_shape_of(row, first))
    };
    candidates.into_iter().take_while(is_data).collect()
}

/// What programs write where a number should be.
fn is_no_number(cell: &str) -> bool {
    ["nan", "inf", "infinity", "+inf", "n/a", "na", "null", "none"].iter().any(|word| word.eq_ignore_ascii_case(cell))
}

fn starts_with_digit(row: &CellRow) -> bool {
    row.cell(row.first_filled()).starts_with(|c: char| c.is_ascii_digit())
}

/// Where the frequency is not the first column, text may lead a row, and only the header tells it from a setting.
struct Header {
    frequency_place: usize,
    width: usize,
}

impl Header {
    fn of(row: &CellRow) -> Option<Self> {
        if row.numbers() > 0 || row.is_comment() || !heads_frequencies(row) {
            return None;
        }
        // A bare "Hz" is the value of a setting, and so is any name in a row of two.
        let names_it = |cell: &&str| {
            Heading::new(cell).is_frequency() && Symbol::named(cell).is_none_or(|unit| unit.0 != Symbol::Hertz)
        };
        let frequency_place = row.cells.iter().position(names_it)?;
        let names = row.cells.iter().filter(|cell| !cell.is_empty()).count();
        (frequency_place > 0 && names > 2).then_some(Self { frequency_place, width: row.cells.len() })
    }

    /// A row whose frequency went wrong counts too, to be refused by its line.
    fn heads(&self, row: &CellRow) -> bool {
        let values = row.numbers() - usize::from(row.is_numeric(self.frequency_place));
        row.cells.len() == self.width && values > 0
    }
}

/// A spreadsheet's last row, which has numbers in the right places and is no point of the curve.
fn is_summary(row: &CellRow) -> bool {
    ["total", "sum", "mean", "median"].iter().any(|word| word.eq_ignore_ascii_case(row.cell(row.first_filled())))
}

fn is_led_by_number(row: &CellRow) -> bool {
    row.is_numeric(row.first_filled())
}

/// A row of data whose first cell went wrong. It is kept, to be refused by its line rather than dropped.
fn is_damaged(row: &CellRow, sound: &CellRow) -> bool {
    let cell = row.cell(sound.first_filled());
    let stands_for_a_number =
        cell.contains(|c: char| c.is_ascii_digit()) || cell.starts_with(['#', '-', '?', '∞']) || is_no_number(cell);
    has_shape_of(row, sound) && stands_for_a_number
}

/// Numbers in the same places, but for the first.
fn has_shape_of(row: &CellRow, sound: &CellRow) -> bool {
    let first = sound.first_filled();
    sound.is_numeric(first) && row.numbers() > 0 && row.numeric | 1 << first == sound.numeric
}

/// A table whose first column holds text, such as a remark or a time.
fn is_labelled(row: &CellRow, next: &CellRow) -> bool {
    let is_setting = |row: &CellRow| row.text.to_ascii_lowercase().contains("freq");
    row.numbers() >= 2 && row.numeric == next.numeric && row.cells.len() == next.cells.len() && !is_setting(row)
}

/// A comment, a repeated header or one stray line does not end a sweep that then carries on.
fn continues(block: &Block, between: &[&CellRow], row: &CellRow) -> bool {
    let lead = |row: &CellRow| row.cell(row.first_filled()).replace(',', ".").parse::<f64>().unwrap_or(f64::NAN);
    let (first, last) = (block.rows[0], block.rows[block.rows.len() - 1]);
    let carries_on = || {
        last.numeric == row.numeric && (lead(row) - lead(last)) * (lead(last) - lead(first) + f64::MIN_POSITIVE) > 0.0
    };
    let is_own_header = |line: &CellRow| block.preamble.iter().rev().take(3).any(|above| above.text == line.text);
    match between {
        [] => true,
        [line] if names_a_frequency(line.text) => is_own_header(line) && carries_on(),
        [line] => (block.rows.len() > 1 || line.is_comment() || !block.preamble.is_empty()) && carries_on(),
        _ => between.iter().all(|line| line.is_comment() && !names_a_frequency(line.text)) && carries_on(),
    }
}

/// Drops marker tables, and stray numbers in the settings.
fn keep_data<'a>(mut blocks: Vec<Block<'a>>, reading: &mut Reading) -> Vec<Block<'a>> {
    blocks.retain(|block| block.rows.iter().any(|row| row.numbers() >= 2) || block.rows.len() > 1);
    let main = blocks.iter().max_by_key(|block| block.rows.len());
    let (longest, main_shape) = main.map_or((0, 0), |block| (block.rows.len(), block.rows[0].numeric));
    let mut kept: Vec<Block> = Vec::new();
    let mut carried: Vec<&CellRow> = Vec::new();
    for mut block in blocks {
        let is_markers = block.preamble.iter().rev().take(3).any(|row| {
            let text = row.text.to_ascii_lowercase();
            ["marker", "results", "peak list", "peak table"].iter().any(|word| text.contains(word))
        });
        let is_minor = block.rows.len() * 3 <= longest && (is_markers || block.rows.len() < 3);
        carried.append(&mut block.preamble);
        if !is_minor {
            kept.push(Block { preamble: std::mem::take(&mut carried), rows: block.rows });
        } else if is_markers {
            reading.leave_out(format!("the markers or results from line {}", block.rows[0].line));
        } else if !kept.is_empty() || block.rows[0].numeric == main_shape {
            let line = block.rows[0].line;
            reading.warn(format!("The numbers in line {line} stand apart from the table, and were not read."));
        }
    }
    kept
}
