//! One tolerant reader for every table; a dialect only adds hints.
//!
//! ```text
//! file  = { preamble block } preamble
//! block = row+                          rows of numbers; empty rows do not end it
//! ```
//! A preamble's last lines name the columns, and its others may give units and detectors.

mod assemble;
mod blocks;
mod cells;
mod columns;
mod dialects;
mod frequency;
mod heading;
mod heading_unit;
mod labels;
mod limit_columns;
mod meaning;
mod names;
mod numbers;
mod raw;
mod selection;
mod settings;
mod simulators;
mod symbols;
mod waveform;
mod wrapped;

pub use cells::{MAX_COLUMNS, split as split_cells};
pub use heading::names_a_frequency;
pub use numbers::{Number, demanded_mark};
pub use settings::key_and_values;
pub use symbols::Symbol;
pub use wrapped::unwrap_cells;

use super::{Hints, Question, ReadError, Reading};
use cells::Rows;
use settings::Settings;

pub fn read(text: &str, hints: Hints) -> Result<Reading, ReadError> {
    let mut reading = Reading::default();
    add_columns(text, hints, &mut reading)?;
    finish(reading)
}

/// Each sheet of a workbook adds its own.
pub fn add_columns(text: &str, hints: Hints, reading: &mut Reading) -> Result<(), ReadError> {
    let rewritten = simulators::rewrite(text).or_else(|| dialects::rewrite_tinysa(text)).or_else(|| unwrap_cells(text));
    let rows = Rows::split(rewritten.as_deref().unwrap_or(text))?;
    waveform::refuse(&rows)?;
    if let Some(upright) = dialects::transposed(&rows) {
        return add_upright_columns(&Rows::split(&upright)?, hints, reading)
            .map_err(|error| error.in_file("with its columns taken as lines"));
    }
    add_upright_columns(&rows, hints, reading)
}

fn add_upright_columns(rows: &Rows, hints: Hints, reading: &mut Reading) -> Result<(), ReadError> {
    let mut settings = Settings::default();
    for block in blocks::find(rows, reading)? {
        if reading.columns.is_empty() {
            reading.first_data_line = block.rows[0].line;
        }
        settings.update(&block.preamble);
        columns::add(&block, rows.separator, &mut settings, hints, reading)?;
    }
    Ok(())
}

pub fn holds_numbers(text: &str) -> bool {
    Rows::split(text).map_or(true, |rows| rows.all.iter().filter(|row| row.numbers() >= 2).count() >= 2)
}

pub fn has_frequency_heading(text: &str) -> bool {
    Rows::split(text).is_ok_and(|rows| rows.all.iter().any(heading::heads_frequencies))
}

pub fn finish(mut reading: Reading) -> Result<Reading, ReadError> {
    if reading.columns.is_empty() {
        return Err(ReadError::at(
            reading.first_data_line.max(1),
            "expected a column of values beside the frequencies, found none",
        ));
    }
    let is_open = |question: &Question| matches!(question, Question::FrequencyUnit | Question::DecimalMark { .. });
    if reading.questions.iter().any(is_open) {
        reading.limit_lines.clear();
    }
    assemble::traces(&mut reading)?;
    Ok(reading)
}
