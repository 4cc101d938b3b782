//! The word "unsymmetrical", which looks like the names of both modes and stands for neither.

/// Of "symmetrical", in the languages that makers print.
const SYMMETRICAL_STEMS: [&str; 4] = ["sym", "simm", "simé", "simet"];
const NEGATIONS: [&str; 5] = ["un", "non", "not", "nicht", "nie"];
/// What [`spaced`] makes of each way to spell it.
pub const UNSYMMETRICAL: &str = "unsymmetrical";

fn is_symmetrical(word: &str) -> bool {
    SYMMETRICAL_STEMS.iter().any(|stem| word.starts_with(stem)) && !word.starts_with("symb")
}

/// "No" negates in Spanish, but not in "Part No. symmetrical".
fn negates(before: &str, word: &str) -> bool {
    is_symmetrical(word) && (NEGATIONS.contains(&before) || before == "no" && word.starts_with("sim"))
}

/// In lower case, with one space around each word, and with one spelling of "non-symmetrical" and the like.
pub fn spaced(text: &str) -> String {
    let lower = text.to_lowercase();
    let mut words: Vec<&str> = Vec::new();
    for word in lower.split(|c: char| !c.is_alphabetic()).filter(|word| !word.is_empty()) {
        let is_negated = |negation: &&str| word.strip_prefix(negation).is_some_and(is_symmetrical);
        match words.last_mut() {
            Some(last) if negates(last, word) => *last = UNSYMMETRICAL,
            // A file's name may run its words together.
            _ if NEGATIONS.iter().any(is_negated) || word.contains("unsym") => words.push(UNSYMMETRICAL),
            _ => words.push(word),
        }
    }
    format!(" {} ", words.join(" "))
}

pub fn says_unsymmetrical(text: &str) -> bool {
    spaced(text).contains(UNSYMMETRICAL)
}
