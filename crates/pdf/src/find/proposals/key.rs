//! Reads a key to the letters on curves, such as "A = 50Ω/50Ω sym; B = 50Ω/50Ω asym".

use crate::find::geometry::{gap_between, least_by};
use crate::find::text::Phrase;
use crate::find::vocabulary::{circuit_of, mode_of};
use hayro::kurbo::Rect;

const MAX_DEFINITIONS: usize = 200;

pub struct Key {
    definitions: Vec<Definition>,
}

struct Definition {
    letter: char,
    meaning: String,
    bounds: Rect,
}

/// "A", "(A)" or "1:", as that character.
pub fn letter_of(word: &str) -> Option<char> {
    let mut characters = word.trim_matches(|c| "()[]:.=".contains(c)).chars();
    let letter = characters.next().filter(|c| matches!(c, 'A'..='H' | 'a'..='h' | '1'..='9' | '①'..='⑨'))?;
    characters.next().is_none().then_some(letter)
}

impl Key {
    pub fn new(phrases: &[Phrase]) -> Self {
        Self { definitions: phrases.iter().flat_map(definitions).take(MAX_DEFINITIONS).collect() }
    }

    /// What `text` stands for, by the definition nearest to `frame`.
    pub fn meaning(&self, text: &str, frame: Rect) -> Option<&str> {
        let letter = letter_of(text)?;
        let fitting = self.definitions.iter().filter(|definition| definition.letter == letter);
        least_by(fitting, |definition| gap_between(definition.bounds, frame)).map(|found| found.meaning.as_str())
    }

    pub fn holds(&self, phrase: &Phrase) -> bool {
        self.definitions.iter().any(|definition| definition.bounds == phrase.bounds)
    }
}

fn definitions(phrase: &Phrase) -> Vec<Definition> {
    let text = phrase.text.replace('=', " = ").replace(':', " : ").replace(';', " ; ");
    let words: Vec<&str> = text.split_whitespace().collect();
    let is_sign = |word: &str| ["=", ":", "-", "–", "—"].contains(&word);
    let letter_at = |index: usize| {
        let is_marked = words.get(index + 1).is_some_and(|next| is_sign(next)) || words[index].ends_with(')');
        letter_of(words[index]).filter(|letter| is_marked || (index == 0 && !letter.is_ascii_digit()))
    };
    let mut definitions = Vec::new();
    for index in 0..words.len() {
        let Some(letter) = letter_at(index) else { continue };
        let end = (index + 1..words.len()).find(|&next| words[next] == ";" || letter_at(next).is_some());
        let meaning = words[index + 1..end.unwrap_or(words.len())].join(" ");
        let meaning = meaning.trim_matches(|c| " =:-–—,".contains(c)).to_owned();
        if mode_of(&meaning).is_some() || circuit_of(&meaning).is_some() {
            definitions.push(Definition { letter, meaning, bounds: phrase.bounds });
        }
    }
    definitions
}
