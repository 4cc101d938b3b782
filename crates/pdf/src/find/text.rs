//! Puts glyphs together into words, and words into phrases. Distances here are shares of the font's size.

use super::drawing::{Colour, DIGIT_HEIGHT, Glyph};
use super::geometry::bounds_of;
use super::warning::{Warning, Warnings};
use hayro::kurbo::{Point, Rect, Vec2};

/// The space of a narrow font is 0.22.
const MAX_GAP_IN_WORD: f64 = 0.18;
const MAX_GAP_IN_PHRASE: f64 = 0.9;
const MAX_KERNING: f64 = 0.3;
/// A baseline that moves by more belongs to an exponent or an index.
const MAX_BASELINE_SHIFT: f64 = 0.15;
const MAX_EXPONENT_RISE: f64 = 0.8;
/// More than a page has lines.
const MAX_OPEN_PHRASES: usize = 300;
const MAX_WORDS: usize = 10_000;
const MAX_WORD_BYTES: usize = 100;
const MAX_WORDS_IN_PHRASE: usize = 80;

#[derive(Clone, Debug)]
pub struct Word {
    /// A raised exponent follows a `^`.
    pub text: String,
    /// The ends of the baseline.
    pub start: Point,
    pub end: Point,
    pub direction: Vec2,
    pub size: f64,
    pub colour: Colour,
}

impl Word {
    fn up(&self) -> Vec2 {
        Vec2::new(self.direction.y, -self.direction.x)
    }

    /// Around the digits and capitals.
    pub fn bounds(&self) -> Rect {
        let rise = self.up() * self.size * DIGIT_HEIGHT;
        bounds_of(&[self.start, self.end, self.start + rise, self.end + rise])
    }

    pub fn is_level(&self) -> bool {
        self.direction.x > 0.99
    }

    /// How far `point` is beyond the end, and how far above the baseline.
    fn gap_and_rise(&self, point: Point) -> (f64, f64) {
        let step = (point - self.end) / self.size;
        (step.dot(self.direction), step.dot(self.up()))
    }

    fn runs_into(&self, next: &Word) -> bool {
        let (gap, rise) = self.gap_and_rise(next.start);
        self.direction.dot(next.direction) > 0.999
            && (-MAX_KERNING..MAX_GAP_IN_WORD).contains(&gap)
            && rise.abs() < MAX_BASELINE_SHIFT
            && self.text.len() < MAX_WORD_BYTES
    }

    fn has_exponent(&self, next: &Word) -> bool {
        let (gap, rise) = self.gap_and_rise(next.start);
        self.text.ends_with("10")
            && next.text.trim_start_matches(['-', '−', '–', '+']).parse::<u8>().is_ok()
            && gap < 0.4
            && rise >= MAX_BASELINE_SHIFT
    }

    fn append(&mut self, next: &Word) {
        self.text.push_str(&next.text);
        self.end += self.direction * (next.end - self.end).dot(self.direction);
    }
}

/// Words that follow each other closely on one baseline.
#[derive(Clone, Debug)]
pub struct Phrase {
    /// Never empty.
    pub words: Vec<Word>,
    pub text: String,
    pub bounds: Rect,
    pub size: f64,
}

impl Phrase {
    pub fn new(words: Vec<Word>) -> Option<Self> {
        Some(Self {
            text: words.iter().map(|word| word.text.as_str()).collect::<Vec<_>>().join(" "),
            bounds: words.iter().map(Word::bounds).reduce(|a, b| a.union(b))?,
            size: words.iter().map(|word| word.size).fold(0.0, f64::max),
            words,
        })
    }

    pub fn is_level(&self) -> bool {
        self.words[0].is_level()
    }

    pub fn colour(&self) -> Colour {
        self.words[0].colour
    }
}

pub fn phrases(glyphs: &[Glyph], warnings: &mut Warnings) -> Vec<Phrase> {
    let mut words = words(glyphs);
    if words.len() > MAX_WORDS {
        words.truncate(MAX_WORDS);
        warnings.insert(Warning::TooMuchText);
    }
    let degrees = |word: &Word| word.direction.angle().to_degrees().round() as i32;
    let along = |word: &Word| word.start.to_vec2().dot(Vec2::from_angle(f64::from(degrees(word)).to_radians()));
    words.sort_by(|a, b| degrees(a).cmp(&degrees(b)).then(along(a).total_cmp(&along(b))));
    words.chunk_by(|a, b| degrees(a) == degrees(b)).flat_map(join).filter_map(Phrase::new).collect()
}

fn words(glyphs: &[Glyph]) -> Vec<Word> {
    let mut words: Vec<Word> = Vec::new();
    for glyph in glyphs {
        // Producers also use a space of no width inside a word, so only the gap counts.
        if glyph.character.is_whitespace() {
            continue;
        }
        let Glyph { origin, direction, size, colour, advance, .. } = *glyph;
        let end = origin + direction * advance;
        let letter = Word { text: spelled(glyph.character), start: origin, end, direction, size, colour };
        match words.last_mut() {
            Some(word) if word.runs_into(&letter) => word.append(&letter),
            _ => words.push(letter),
        }
    }
    words
}

/// One spelling for what fonts encode in several ways.
fn spelled(character: char) -> String {
    match character {
        'ﬀ' => "ff".into(),
        'ﬁ' => "fi".into(),
        'ﬂ' => "fl".into(),
        // The codes from F000 up are the Symbol font's, as word processors write them.
        '\u{2126}' | '\u{f057}' => "Ω".into(),
        '\u{3bc}' | '\u{f06d}' => "µ".into(),
        '\u{f02d}' => "-".into(),
        _ if character.is_control() => char::REPLACEMENT_CHARACTER.into(),
        _ => character.into(),
    }
}

/// Sweeps along words of one direction, whatever order they were painted in.
fn join(words: &[Word]) -> Vec<Vec<Word>> {
    let mut finished = Vec::new();
    let mut open: Vec<Vec<Word>> = Vec::new();
    for word in words {
        let is_passed = |phrase: &mut Vec<Word>| {
            let last = &phrase[phrase.len() - 1];
            let gap = last.gap_and_rise(word.start).0 * last.size;
            gap > MAX_GAP_IN_PHRASE * last.size.max(phrase[0].size) || phrase.len() >= MAX_WORDS_IN_PHRASE
        };
        finished.extend(open.extract_if(.., is_passed));
        if open.iter().any(|phrase| is_repeat(&phrase[phrase.len() - 1], word)) {
            continue;
        }
        match open.iter_mut().find(|phrase| continues(&phrase[phrase.len() - 1], word)) {
            Some(phrase) => extend(phrase, word),
            None => open.push(vec![word.clone()]),
        }
        if open.len() > MAX_OPEN_PHRASES {
            finished.push(open.remove(0));
        }
    }
    finished.append(&mut open);
    finished
}

/// Text is painted twice for an outline, a shadow or a bolder look.
fn is_repeat(last: &Word, word: &Word) -> bool {
    last.start.distance(word.start) < MAX_BASELINE_SHIFT * word.size && last.text == word.text
}

fn continues(last: &Word, word: &Word) -> bool {
    let (gap, rise) = last.gap_and_rise(word.start);
    let is_script = gap < 0.4 && (word.size < 0.9 * last.size || last.has_exponent(word));
    let rises = if is_script { -0.4..MAX_EXPONENT_RISE } else { -0.3..0.3 };
    gap > -MAX_KERNING && rises.contains(&rise)
}

fn extend(phrase: &mut Vec<Word>, word: &Word) {
    match phrase.last_mut() {
        Some(last) if last.has_exponent(word) => {
            last.text.push('^');
            last.append(word);
        }
        Some(last) if last.runs_into(word) => last.append(word),
        _ => phrase.push(word.clone()),
    }
}
