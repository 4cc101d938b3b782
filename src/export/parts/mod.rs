//! What to buy for a filter that is a circuit.

mod ratings;
mod rows;
mod seat;

use super::one_line;
use crate::analysis::Analysis;
use crate::project::Project;
use rows::Rows;

const HEADINGS: [&str; 8] = ["Position", "Part", "Quantity", "Value", "Rating", "Parasitics", "Name", "Price"];

pub struct PartsTable {
    /// Of the columns that hold anything.
    pub headings: Vec<&'static str>,
    pub rows: Vec<Vec<String>>,
    pub notes: Vec<String>,
}

impl PartsTable {
    /// Of the selected filter, which `analysis` is of. `None` unless it is a circuit, or a chain with one.
    pub fn of(project: &Project, analysis: &Analysis) -> Option<Self> {
        let listed = Rows::of(project, analysis)?;
        let notes = listed.notes();
        let cells: Vec<[String; 8]> = listed.all.into_iter().map(rows::Row::cells).collect();
        let filled: Vec<usize> =
            (0..HEADINGS.len()).filter(|&at| cells.iter().any(|row| !row[at].is_empty())).collect();
        Some(Self {
            headings: filled.iter().map(|&at| HEADINGS[at]).collect(),
            rows: cells.iter().map(|row| filled.iter().map(|&at| row[at].clone()).collect()).collect(),
            notes,
        })
    }

    /// For a page, where a line must not break between a number and its unit.
    pub fn unbroken_rows(&self) -> Vec<Vec<String>> {
        self.rows.iter().map(|row| row.iter().map(|cell| unbroken(cell)).collect()).collect()
    }

    /// With a byte order mark, without which a spreadsheet misreads µ and Ω.
    pub fn csv(&self) -> String {
        let mut text = format!("\u{feff}{}\r\n", self.headings.join(","));
        for row in &self.rows {
            text += &row.iter().map(|cell| as_text(cell)).collect::<Vec<_>>().join(",");
            text += "\r\n";
        }
        for note in &self.notes {
            text += &format!("{}\r\n", as_text(note));
        }
        text
    }
}

/// A spreadsheet would run a cell that starts like a formula, even in quotes.
fn as_text(cell: &str) -> String {
    let cell = one_line(cell).replace('"', "\"\"");
    let guard = if cell.trim_start().starts_with(['=', '+', '-', '@']) { "'" } else { "" };
    format!("\"{guard}{cell}\"")
}

fn unbroken(cell: &str) -> String {
    let mut text = String::new();
    for letter in cell.chars() {
        let follows_a_figure = text.ends_with(|last: char| last.is_ascii_digit()) || text.ends_with("\u{a0}V");
        text.push(if letter == ' ' && follows_a_figure { '\u{a0}' } else { letter });
    }
    text
}
