//! Pieces that several sentences share.

use crate::network::Span;
use crate::units::tenths;

/// So that a ragged result does not fill the screen.
const MAX_SPANS: usize = 3;
/// Two figures closer than this would be shown as the same.
pub const SAME_DB: f64 = 0.05;

pub fn list_spans(spans: impl IntoIterator<Item = Span>) -> String {
    let names: Vec<String> = spans.into_iter().map(|span| span.to_string()).collect();
    let more = if names.len() > MAX_SPANS { " and more" } else { "" };
    format!("{}{more}", names[..names.len().min(MAX_SPANS)].join(", "))
}

/// As "1, 2 and 3".
pub fn list_ports(numbers: &[usize]) -> String {
    let Some((last, others)) = numbers.split_last() else { return String::new() };
    format!("{} and {last}", others.iter().map(usize::to_string).collect::<Vec<_>>().join(", "))
}

pub fn signed(db: f64) -> String {
    format!("{}{}", if db >= 0.0 { "+" } else { "" }, tenths(db))
}

/// For a figure that is not known to a tenth of a decibel, unless it would then read as nothing.
pub fn rounded(db: f64) -> String {
    if db.abs() < 0.5 { tenths(db) } else { tenths(db.round()).replace(".0", "") }
}

/// For a point of a range that is many decibels wide.
pub fn whole_signed(db: f64) -> String {
    if db.abs() < 0.5 { "0".into() } else { signed(db.round()).replace(".0", "") }
}
