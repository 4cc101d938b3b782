//! A column of text that says which curve each row belongs to: its mode, or its detector.

use super::blocks::Block;
use super::heading::detector_in;
use crate::emc::Detector;
use filterfit_datasheet::{UNSYMMETRICAL, says_unsymmetrical, spaced};

const MODES: [&str; 10] = [
    "cm",
    "dm",
    "common",
    "differential",
    "common mode",
    "differential mode",
    "sym",
    "asym",
    "symmetrical",
    "asymmetrical",
];
/// A longer cell is a remark that happens to mention a detector.
const LONGEST_DETECTOR_NAME: usize = 16;
/// More spellings than this are not the labels of curves.
const MAX_LABELS: usize = 8;

pub struct Labels<'a> {
    pub place: usize,
    of_rows: Vec<&'a str>,
    /// In the file's order.
    distinct: Vec<&'a str>,
}

/// The rows of one curve.
pub struct Part {
    /// What its name ends with; empty where the table has one curve, unless that is unsymmetrical.
    pub suffix: String,
    pub detector: Option<Detector>,
    pub rows: Vec<usize>,
}

impl<'a> Labels<'a> {
    pub fn find(block: &Block<'a>) -> Option<Self> {
        let is_mode = |cell: &str| {
            MODES.contains(&cell.to_lowercase().replace('-', " ").as_str()) || spaced(cell).trim() == UNSYMMETRICAL
        };
        let is_detector = |cell: &str| cell.len() <= LONGEST_DETECTOR_NAME && detector_in(cell).is_some();
        let labels_every_row = |place: &usize| {
            let mut cells = block.rows.iter().map(|row| row.cell(*place));
            cells.clone().all(is_mode) || cells.all(is_detector)
        };
        let place = (0..block.rows[0].cells.len()).find(labels_every_row)?;
        let of_rows: Vec<&str> = block.rows.iter().map(|row| row.cell(place).trim_end_matches('.')).collect();
        let mut distinct: Vec<&str> = Vec::new();
        for label in &of_rows {
            if !distinct.iter().any(|known| known.eq_ignore_ascii_case(label)) {
                distinct.push(label);
            }
            if distinct.len() > MAX_LABELS {
                return None;
            }
        }
        Some(Self { place, of_rows, distinct })
    }

    pub fn has_several(&self) -> bool {
        self.distinct.len() > 1
    }
}

pub fn parts_of(rows: &[usize], labels: Option<&Labels>) -> Vec<Part> {
    let Some(labels) = labels else { return vec![Part { suffix: String::new(), detector: None, rows: rows.into() }] };
    let mut parts = Vec::new();
    for label in &labels.distinct {
        let rows: Vec<usize> =
            rows.iter().copied().filter(|&row| labels.of_rows[row].eq_ignore_ascii_case(label)).collect();
        let suffix =
            if labels.has_several() || says_unsymmetrical(label) { format!(", {label}") } else { String::new() };
        if !rows.is_empty() {
            parts.push(Part { suffix, detector: detector_in(label), rows });
        }
    }
    parts
}
