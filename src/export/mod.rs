//! Results as files for other programs. Users' text stays text in each.

mod csv;
mod parts;
mod report;
pub mod snippet;
mod spice;
mod touchstone;

pub use csv::{CsvExport, csv};
pub use parts::PartsTable;
pub use report::{REPORT_STYLE, report_body, report_page};
pub use spice::spice;
pub use touchstone::{circuit_touchstone, touchstone};

pub const VERSION: &str = env!("CARGO_PKG_VERSION");

/// For a comment, or a cell: no character that any reader could take for a line end.
fn one_line(text: &str) -> String {
    text.replace(|c: char| c.is_control() || matches!(c, '\u{2028}' | '\u{2029}'), " ")
}
