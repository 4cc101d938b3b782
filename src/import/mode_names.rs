//! Which mode the name of a file or a curve speaks of.

use crate::network::Mode;
use filterfit_datasheet::says_unsymmetrical;

pub const DM_WORDS: &[&str] = &["dm", "diff", "differential", "sym", "symmetrical"];
pub const CM_WORDS: &[&str] = &["cm", "common", "asym", "asymmetrical"];

/// The one mode that a name speaks of. "Non-symmetrical" is none.
pub fn mode_named(name: &str) -> Option<Mode> {
    let lower = name.to_lowercase();
    let has_any = |clues: &[&str]| lower.split(|c: char| !c.is_alphanumeric()).any(|word| clues.contains(&word));
    let mode = match (has_any(DM_WORDS), has_any(CM_WORDS)) {
        (true, false) => Mode::Dm,
        (false, true) => Mode::Cm,
        _ => return None,
    };
    (!says_unsymmetrical(name)).then_some(mode)
}

/// The file's name counts only where the curve's own names no mode.
pub fn is_unsymmetrical(file_name: &str, curve_name: &str) -> bool {
    says_unsymmetrical(curve_name) || says_unsymmetrical(file_name) && mode_named(curve_name).is_none()
}
