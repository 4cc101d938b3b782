//! Refuses a table over time that is no waveform, such as an analyser's zero span. It would otherwise pass for a scan.

use super::cells::{CellRow, Rows};
use super::heading::heads_frequencies;
use super::settings::key_and_values;
use super::symbols::Symbol;
use crate::import::ReadError;
use crate::units::excerpt;

/// No instrument writes more settings than this above its data.
const ROWS_SEARCHED: usize = 400;
const AXIS_UNIT_KEYS: [&str; 6] = ["xunit", "xunits", "xaxisunit", "xaxisunits", "horizontalunits", "horizunits"];
const SAMPLING_KEYS: [&str; 6] =
    ["sampleinterval", "samplingperiod", "horizontalscale", "timebase", "secondsperpoint", "xincrement"];
const SECONDS: [&str; 10] = ["s", "sec", "second", "seconds", "ms", "us", "µs", "μs", "ns", "ps"];
const TIME_NAMES: [&str; 9] = ["time", "t", "zeit", "temps", "second", "seconds", "sequence", "elapsed", "increment"];

pub fn refuse(rows: &Rows) -> Result<(), ReadError> {
    let rows = &rows.all[..rows.all.len().min(ROWS_SEARCHED)];
    let is_data = |row: &CellRow| row.is_numeric(0) && row.numbers() >= 2;
    let (mut sampling_setting, mut time_heading) = (None, None);
    let mut names_frequencies = false;
    for (index, row) in rows.iter().enumerate() {
        let (key, values) = key_and_values(row.text);
        let value = values.first().copied().unwrap_or_default();
        if AXIS_UNIT_KEYS.contains(&key.as_str()) {
            if SECONDS.contains(&value.to_lowercase().as_str()) {
                return Err(over_time(row));
            }
            if matches!(Symbol::named(value), Some((Symbol::Hertz, _))) {
                return Ok(());
            }
        }
        // The heading nearest to the data decides: a capture's settings may mention a frequency.
        if is_data(row) && (names_frequencies || time_heading.is_some()) {
            break;
        } else if heads_frequencies(row) {
            names_frequencies = true;
            time_heading = None;
        } else if heads_times(row) && rows[index + 1..].iter().take(3).any(is_data) {
            time_heading = Some(row);
        } else if SAMPLING_KEYS.contains(&key.as_str()) || key == "span" && value.parse() == Ok(0.0) {
            sampling_setting = Some(row);
        }
    }
    match time_heading.or(sampling_setting.filter(|_| !names_frequencies)) {
        Some(row) => Err(over_time(row)),
        None => Ok(()),
    }
}

fn over_time(row: &CellRow) -> ReadError {
    ReadError::over_time(row.line, &excerpt(row.text.trim()))
}

/// The time comes first, or after an index. "Time,12:30:00" only says when the file was saved.
fn heads_times(row: &CellRow) -> bool {
    let is_time = |cell: &&str| {
        let cell = cell.to_lowercase();
        let mut words = cell.split(|c: char| !c.is_alphabetic()).filter(|word| !["", "data", "in"].contains(word));
        words.next().is_some_and(|first| TIME_NAMES.contains(&first)) && words.all(|word| SECONDS.contains(&word))
    };
    let is_clock_time = |cell: &&str| cell.starts_with(|c: char| c.is_ascii_digit()) && cell.contains([':', '/', '-']);
    let is_setting = row.cells.iter().take(2).any(is_clock_time) || row.is_numeric(1);
    row.cells.len() >= 2 && row.cells.iter().take(3).any(is_time) && !is_setting
}
