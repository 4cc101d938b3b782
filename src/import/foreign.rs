//! Formats that are known and not read. Each is refused by its name, before the table reader can make something of it.

use super::ReadError;
use super::decode::{ascii_start, is_picture};

const AS_TOUCHSTONE: &str = "export it as Touchstone or CSV";
const AS_CSV: &str = "export the curve as CSV";
const AS_WAVEFORM: &str = "save it as CSV, with its times";
const AS_SIMULATION: &str = "run an AC analysis of it, and load the .raw file";
const UNPACK: &str = "unpack it, and load the files in it";

struct Format {
    name: &'static str,
    advice: &'static str,
    /// How such a file starts.
    signatures: &'static [&'static [u8]],
    extensions: &'static [&'static str],
}

#[rustfmt::skip]
const FORMATS: [Format; 20] = [
    Format { name: "a damaged PDF", advice: "download it again", signatures: &[b"%PDF"], extensions: &["pdf"] },
    Format { name: "an old or protected Excel file", advice: "save it as .xlsx or CSV", signatures: &[b"\xD0\xCF\x11\xE0"], extensions: &[] },
    Format { name: "an OpenDocument spreadsheet", advice: "save it as .xlsx or CSV", signatures: &[], extensions: &["ods", "fods"] },
    Format { name: "a binary Excel workbook", advice: "save it as .xlsx or CSV", signatures: &[], extensions: &["xlsb"] },
    Format { name: "a text document", advice: "copy the table, and paste it here", signatures: &[b"{\\rtf"], extensions: &["docx", "odt"] },
    Format { name: "a compressed archive", advice: UNPACK, signatures: &[b"\x1F\x8B", b"7z\xBC\xAF", b"Rar!"], extensions: &["zip"] },
    Format { name: "a Qucs dataset", advice: AS_TOUCHSTONE, signatures: &[b"<Qucs Dataset", b"<QucsStudio Dataset", b"QucsData"], extensions: &[] },
    Format { name: "a Qucs schematic", advice: "simulate it, and export the result as Touchstone or CSV", signatures: &[b"<Qucs"], extensions: &[] },
    Format { name: "a simulator’s schematic", advice: AS_SIMULATION, signatures: &[b"Version 4\nSHEET", b"Version 4\r\nSHEET", b"\xFF\xD8\xFF\xDB\xAB"], extensions: &["qsch", "kicad_sch"] },
    Format { name: "a PSpice CSDF file", advice: AS_CSV, signatures: &[b"#H\nSOURCE", b"#H\r\nSOURCE"], extensions: &["csd"] },
    Format { name: "an HSPICE or Spectre result", advice: AS_CSV, signatures: &[b"HEADER\n\"PSF"], extensions: &["ac0", "tr0", "sw0", "psf"] },
    Format { name: "an IBIS model", advice: AS_TOUCHSTONE, signatures: &[b"[IBIS Ver]"], extensions: &["ibs"] },
    Format { name: "a MATLAB file", advice: AS_CSV, signatures: &[b"MATLAB 5.0 MAT", b"MATLAB 7.3 MAT"], extensions: &[] },
    Format { name: "an HDF5 file", advice: AS_CSV, signatures: &[b"\x89HDF"], extensions: &[] },
    Format { name: "a NumPy file", advice: AS_CSV, signatures: &[b"\x93NUMPY"], extensions: &["npz"] },
    Format { name: "a LabVIEW TDMS file", advice: AS_CSV, signatures: &[b"TDSm"], extensions: &[] },
    Format { name: "a Bode Analyzer Suite project", advice: AS_TOUCHSTONE, signatures: &[], extensions: &["bode", "bodex", "bode3"] },
    Format { name: "an analyser’s saved state", advice: AS_TOUCHSTONE, signatures: &[], extensions: &["sta", "csa", "state", "znx", "zvx"] },
    Format { name: "an oscilloscope’s binary file", advice: AS_WAVEFORM, signatures: &[b":WFMP", b"AG10", b"RG01", b"RG03"], extensions: &["wfm", "isf", "psdata"] },
    Format { name: "an XML or HTML page", advice: "copy the table and paste it here, or export it as CSV", signatures: &[b"<?xml", b"<!DOCTYPE", b"<!doctype", b"<html"], extensions: &[] },
];

/// Viewers look this far for the header, as mail and web servers may put lines before it.
const PDF_HEADER_WITHIN_BYTES: usize = 1024;

pub fn is_pdf(bytes: &[u8]) -> bool {
    let start = &bytes[..bytes.len().min(PDF_HEADER_WITHIN_BYTES)];
    // A table may mention the header in a comment.
    let mut lines = start.strip_prefix(b"\xEF\xBB\xBF").unwrap_or(start).split(|byte| b"\r\n\0".contains(byte));
    lines.any(|line| line.trim_ascii_start().starts_with(b"%PDF-"))
}

pub fn refuse(file_name: &str, bytes: &[u8]) -> Result<(), ReadError> {
    match identify(file_name, bytes) {
        Some((name, advice)) => {
            Err(ReadError::whole(format!("expected a table or a Touchstone file, found {name}; {advice}")))
        }
        None => Ok(()),
    }
}

/// The format's name, and what to do instead.
fn identify(file_name: &str, bytes: &[u8]) -> Option<(&'static str, &'static str)> {
    if is_pdf(bytes) {
        return Some(("a PDF", "drop it on the calculator to take its curves, which are then kept as tables"));
    }
    let start = ascii_start(bytes);
    let extension = file_name.rsplit_once('.').map(|parts| parts.1.to_ascii_lowercase()).unwrap_or_default();
    for format in &FORMATS {
        let starts_so = |signature: &&[u8]| bytes.starts_with(signature) || start.as_bytes().starts_with(signature);
        if format.signatures.iter().any(starts_so) || format.extensions.contains(&extension.as_str()) {
            return Some((format.name, format.advice));
        }
    }
    let upper_case = start.to_ascii_uppercase();
    let lines: Vec<&str> = upper_case.lines().map(str::trim).filter(|line| !line.starts_with('!')).collect();
    if is_picture(bytes) {
        Some(("a picture", "trace its curve with “From a PDF or picture” under the filter’s 50 Ω loss"))
    } else if is_mdif(&lines) {
        Some(("an MDIF file", AS_TOUCHSTONE))
    } else if lines.iter().any(|line| line.starts_with(".SUBCKT ")) && !upper_case.contains("FREQUENCY")
        || ["cir", "lib", "sub"].contains(&extension.as_str())
    {
        Some(("a SPICE model or netlist", AS_SIMULATION))
    } else {
        None
    }
}

/// A named block whose columns are declared after a percent sign. Keysight's CSV has such blocks without the sign.
fn is_mdif(lines: &[&str]) -> bool {
    let Some(begin) = lines.iter().position(|line| line.starts_with("BEGIN ")) else { return false };
    lines[begin + 1..].iter().take(3).any(|line| line.starts_with('%'))
}
