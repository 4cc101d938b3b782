//! Bytes to curves. docs/formats.md lists what is read.

mod archive;
mod citi;
mod combine;
mod companion;
mod corrected;
mod decode;
pub mod digitise;
mod error;
mod foreign;
mod guess;
mod limit_line;
mod limits;
mod measure;
mod mode_names;
mod order;
mod parts;
pub mod picture;
mod quality;
mod reading;
mod signals;
mod source;
mod spice_raw;
mod table;
mod term;
mod touchstone;
mod trace_kind;
mod waveform;
mod workbook;

pub use combine::combine;
pub use companion::companion;
pub use decode::is_picture;
pub use error::ReadError;
pub use foreign::is_pdf;
pub use guess::{guess_frequency_unit, guess_measures, guess_quantity};
pub use limit_line::LimitLine;
pub use limits::{MAX_FILE_BYTES, MAX_SAMPLES, MAX_TABLE_BYTES, check_size, check_table_size};
pub use measure::{Domain, MEASURES, Measure};
pub use mode_names::{CM_WORDS, DM_WORDS, is_unsymmetrical, mode_named};
pub use parts::{
    ListedPart, MAX_PARTS, PARTS_TEMPLATE, PartKind, PartValue, PartsList, THREE_PHASE_PARTS_TEMPLATE, is_parts_list,
    read_parts_list,
};
pub use quality::{coarseness, widest_step};
pub use reading::{Column, FREQUENCY_UNITS, Hints, MeasuredNetwork, Purpose, Question, Reading, Trace};
pub use trace_kind::TraceKind;
pub use waveform::{Waveform, WaveformJob};

pub fn read(name: &str, bytes: &[u8], hints: Hints) -> Result<Reading, ReadError> {
    check_size(name, bytes.len())?;
    if let Some(job) = WaveformJob::new(name, bytes, hints)
        && let Some(outcome) = job.finish(bytes)
    {
        return outcome;
    }
    check_table_size(name, bytes.len()).map_err(|error| error.with(" for any file but a waveform"))?;
    let mut reading = read_any_format(name, bytes, hints).map_err(|error| error.in_file(name))?;
    reading.warn_of_what_is_left_out();
    Ok(quality::review(reading))
}

fn read_any_format(name: &str, bytes: &[u8], hints: Hints) -> Result<Reading, ReadError> {
    if spice_raw::recognises(bytes) {
        return spice_raw::read(bytes);
    }
    foreign::refuse(name, bytes)?;
    if workbook::is_workbook(bytes) {
        return workbook::read(bytes, hints);
    }
    let text = decode::decode(bytes)?;
    if citi::recognises(&text) {
        citi::read(&text)
    } else if touchstone::recognises(name, &text) {
        touchstone::read(name, &text)
    } else {
        table::read(&text, hints)
    }
}

/// The rows about the start of the data, for showing beside a question.
pub fn first_rows(bytes: &[u8], data_line: usize) -> String {
    let text = if spice_raw::recognises(bytes) {
        spice_raw::first_header(bytes)
    } else if workbook::is_workbook(bytes) {
        workbook::first_table(bytes).unwrap_or_default()
    } else {
        decode::decode(&bytes[..bytes.len().min(MAX_TABLE_BYTES)]).unwrap_or_default().into_owned()
    };
    let rows = decode::lines(&text).skip(data_line.saturating_sub(4)).take(8);
    rows.map(|(number, row)| format!("{number:>4}  {}\n", row.chars().take(120).collect::<String>())).collect()
}
