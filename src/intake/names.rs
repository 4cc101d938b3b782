//! What the name of a file, a sheet or a column says.

pub(super) use crate::import::mode_named;
use crate::import::{CM_WORDS, DM_WORDS};

const LOSS_WORDS: &[&str] = &["mode", "loss", "il", "insertion", "attenuation", "50ohm", "s21"];
const IMPEDANCE_WORDS: &[&str] = &["z", "zin", "zout", "in", "out", "input", "output", "impedance"];

fn is_separator(character: char) -> bool {
    !character.is_alphanumeric()
}

/// A file's name less its extension.
pub(super) fn stem(file_name: &str) -> &str {
    file_name.rsplit_once('.').map_or(file_name, |(stem, _)| stem)
}

/// A name's words, in lower case.
pub(super) struct Words(pub Vec<String>);

impl Words {
    pub fn of(name: &str) -> Self {
        Self(name.split(is_separator).map(str::to_lowercase).collect())
    }

    pub fn has_any(&self, clues: &[&str]) -> bool {
        self.0.iter().any(|word| clues.contains(&word.as_str()))
    }
}

fn is_role_word(word: &str) -> bool {
    [DM_WORDS, CM_WORDS, LOSS_WORDS, IMPEDANCE_WORDS].iter().any(|words| words.contains(&word))
}

/// The file's name less the words for its role: "FN-12_dm_loss.csv" is of the filter "FN-12".
pub fn filter_name(file_name: &str) -> String {
    let mut kept = String::new();
    for piece in stem(file_name).split_inclusive(is_separator) {
        if !is_role_word(&piece.trim_end_matches(is_separator).to_lowercase()) {
            kept.push_str(piece);
        }
    }
    match kept.trim_matches(['_', '-', ' ', '.']) {
        "" => "Unnamed".into(),
        name => name.into(),
    }
}
