//! What the name of a file, a sheet or a column says.

use crate::emc::PhaseLine;
pub(super) use crate::import::mode_named;
use crate::import::{CM_WORDS, DM_WORDS};
use crate::network::Mode;

const LOSS_WORDS: &[&str] = &["mode", "loss", "il", "insertion", "attenuation", "50ohm", "s21"];
const IMPEDANCE_WORDS: &[&str] = &["z", "zin", "zout", "in", "out", "input", "output", "impedance"];
const LINE_STEMS: &[&str] = &["l", "vl", "line", "phase"];
const LINE_LETTERS: [[&str; 2]; 3] = [["r", "u"], ["s", "v"], ["t", "w"]];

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

/// The one line that a name speaks of as L1, L2 or L3.
pub(super) fn line_numbered(name: &str) -> Option<PhaseLine> {
    let words = Words::of(name);
    let has_pair =
        |number: &str| words.0.windows(2).any(|pair| ["line", "phase"].contains(&&*pair[0]) && pair[1] == number);
    let is_named = |line: &PhaseLine| {
        let number = &line.label()[1..];
        has_pair(number)
            || words.0.iter().any(|word| word.strip_suffix(number).is_some_and(|stem| LINE_STEMS.contains(&stem)))
    };
    let mut named = PhaseLine::ALL.into_iter().filter(is_named);
    named.next().filter(|_| named.next().is_none())
}

/// The same, or else by its last R, S, T, U, V or W. Such a letter may well mean something else.
pub(super) fn line_named(name: &str) -> Option<PhaseLine> {
    let without_volts = name.to_lowercase().replace("v(", " ").replace("(v)", " ").replace("[v]", " ");
    let of_word =
        |word: &String| PhaseLine::ALL.into_iter().find(|&line| LINE_LETTERS[line as usize].contains(&&**word));
    line_numbered(name).or_else(|| Words::of(&without_volts).0.iter().rev().find_map(of_word))
}

/// Whether the names are those of a three-phase set: all three lines, or L2 or L3 in so many words.
pub(super) fn name_three_phases(names: &[&str]) -> bool {
    let is_named = |line: PhaseLine| names.iter().any(|name| line_named(name) == Some(line));
    PhaseLine::ALL.into_iter().all(is_named)
        || names.iter().any(|name| line_numbered(name).is_some_and(|line| line != PhaseLine::L1))
}

/// What one of a file's several curves may be named for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CurveOf {
    Mode(Mode),
    Line(PhaseLine),
}

impl CurveOf {
    pub(super) fn is_named_by(self, name: &str) -> bool {
        match self {
            Self::Mode(mode) => mode_named(name) == Some(mode),
            Self::Line(line) => line_named(name) == Some(line),
        }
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
