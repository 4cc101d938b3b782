//! Bytes to curves. docs/formats.md lists what is read.

mod combine;
mod decode;
pub mod digitise;
mod error;
mod guess;
mod limit_line;
mod limits;
mod measure;
mod quality;
mod reading;
mod table;
mod touchstone;
mod trace_kind;
mod tracer;
mod workbook;

pub use combine::combine;
pub use decode::is_picture;
pub use error::ReadError;
pub use guess::{guess_frequency_unit, guess_measures, guess_quantity};
pub use limit_line::LimitLine;
pub use limits::{MAX_FILE_BYTES, check_size};
pub use measure::{Domain, MEASURES, Measure};
pub use quality::widest_step;
pub use reading::{Column, FREQUENCY_UNITS, Hints, MeasuredNetwork, Question, Reading, Trace};
pub use trace_kind::TraceKind;

pub fn read(name: &str, bytes: &[u8], hints: Hints) -> Result<Reading, ReadError> {
    check_size(name, bytes.len())?;
    let reading = match workbook::is_workbook(bytes) {
        true => workbook::read(bytes, hints),
        false => decode::decode(bytes).and_then(|text| read_decoded(name, &text, hints)),
    };
    reading.map(quality::review).map_err(|error| error.in_file(name))
}

fn read_decoded(name: &str, text: &str, hints: Hints) -> Result<Reading, ReadError> {
    if touchstone::recognises(name, text) { touchstone::read(name, text) } else { table::read(text, hints) }
}

/// The rows about the start of the data, for showing beside a question.
pub fn first_rows(bytes: &[u8], data_line: usize) -> String {
    let text = match workbook::is_workbook(bytes) {
        true => {
            workbook::sheets(bytes).ok().and_then(|sheets| sheets.into_iter().next()).map(|sheet| sheet.text.into())
        }
        false => decode::decode(bytes).ok(),
    };
    let text = text.unwrap_or_default();
    let rows = decode::lines(&text).skip(data_line.saturating_sub(4)).take(8);
    rows.map(|(number, row)| format!("{number:>4}  {}\n", row.chars().take(120).collect::<String>())).collect()
}
