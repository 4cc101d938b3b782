//! Touchstone 1.0, 1.1, 2.0 and 2.1.
//!
//! ```text
//! file    = [ "[Version]" number ] options { keyword } { record } [ noise ] [ "[End]" ]
//! options = "#" { unit | "S" | "Y" | "Z" | "H" | "G" | "RI" | "MA" | "DB" | "R" number+ }
//! record  = frequency { number number }        it starts a line, and may wrap
//! ```
//! `!` starts a comment anywhere.

mod convert;
mod header;
mod records;
mod traces;

use super::decode::lines;
use super::{ReadError, Reading};
use crate::network::Scattering;
use header::Header;
use records::Records;

/// The digits of an extension such as `.s2p`.
fn ports_in_name(name: &str) -> Option<usize> {
    let extension = name.rsplit_once('.')?.1.to_ascii_lowercase();
    extension.strip_prefix(['s', 'y', 'z', 'h', 'g'])?.strip_suffix('p')?.parse().ok()
}

fn split_comment(line: &str) -> (&str, &str) {
    let (content, comment) = line.split_once('!').unwrap_or((line, ""));
    (content.trim(), comment)
}

pub fn recognises(name: &str, text: &str) -> bool {
    let first = lines(text).map(|(_, line)| split_comment(line).0).find(|content| !content.is_empty());
    let first = first.unwrap_or_default().to_ascii_lowercase();
    ports_in_name(name).is_some()
        || name.to_ascii_lowercase().ends_with(".ts")
        || first.starts_with("[version]")
        || header::is_clearly_an_option_line(&first)
}

pub fn read(name: &str, text: &str) -> Result<Reading, ReadError> {
    let mut header = Header::new(ports_in_name(name));
    let mut records = Records::default();
    let mut comments = Vec::new();
    let mut last_line = 1;
    for (number, line) in lines(text) {
        let (content, comment) = split_comment(line);
        last_line = number;
        if !comment.is_empty() && records.is_empty() {
            refuse_unnormalised(number, comment)?;
            if comment.to_ascii_lowercase().contains("cw time sweep") {
                return Err(ReadError::over_time(number, "a CW time sweep"));
            }
            comments.push(comment.to_ascii_uppercase());
        }
        if !content.is_empty() && !header.take(number, content, !records.is_empty())? {
            records.take(number, content, &mut header)?;
        }
    }
    let mut warnings = records.finish(last_line, &mut header)?;
    warnings.append(&mut header.warnings);
    let first_data_line = records.lines[0];
    let network = convert::to_network(&header, records, &mut warnings)?;
    let traces = traces::of(&network, &comments, &mut warnings);
    Ok(Reading { network: Some(network), traces, warnings, first_data_line, ..Reading::default() })
}

/// For another format's S-parameters, in the file's order, with a reference for each port and a line for each frequency.
pub fn add_network(
    written: Scattering,
    port_ohms: &[f64],
    lines: &[usize],
    reading: &mut Reading,
) -> Result<(), ReadError> {
    let network = convert::from_scattering(written, port_ohms, lines, &mut reading.warnings)?;
    reading.traces.extend(traces::of(&network, &[], &mut reading.warnings));
    reading.network = Some(network);
    Ok(())
}

/// Such a file's references vary with frequency and stand only in comments.
fn refuse_unnormalised(line: usize, comment: &str) -> Result<(), ReadError> {
    if !comment.to_ascii_lowercase().contains("not renormali") {
        return Ok(());
    }
    let expected = "data referred to fixed resistances (export it again, renormalised to 50 Ω)";
    Err(ReadError::expected(line, expected, comment.trim()))
}
