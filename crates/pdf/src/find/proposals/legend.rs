//! Finds the entries of legends: a short sample of a line, with words beside it.

use crate::find::curves::{Pen, line_of};
use crate::find::drawing::{Colour, Dashes, Ink, Shape};
use crate::find::geometry::least_by;
use crate::find::number::labels_in;
use crate::find::text::{Phrase, Word};
use hayro::kurbo::Rect;

/// In points. Ticks are shorter, and grid lines longer.
const SAMPLE_LENGTHS: std::ops::RangeInclusive<f64> = 6.0..=80.0;
const MAX_SAMPLE_HEIGHT: f64 = 3.5;
const MAX_DASH_GAP: f64 = 6.0;
/// In font sizes.
const MAX_TEXT_GAP: f64 = 4.0;
const MAX_SAMPLES: usize = 2000;

#[derive(Clone, Copy, Debug)]
pub enum Sample {
    Line(Pen),
    /// A coloured square or dot.
    Swatch(Colour),
    /// Made of characters, as in "- - - -" and "_____".
    Typed(Pattern),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Pattern {
    Solid,
    Dashed,
    Dotted,
    DashDotted,
}

impl Pattern {
    fn typed(characters: &str, has_spaces: bool) -> Self {
        let is_dot = |character: char| ".·…".contains(character);
        if characters.chars().all(is_dot) {
            Self::Dotted
        } else if characters.contains(is_dot) {
            Self::DashDotted
        } else if has_spaces || characters.contains('-') {
            Self::Dashed
        } else {
            Self::Solid
        }
    }

    fn drawn(pen: &Pen) -> Self {
        /// In widths of the line.
        const MAX_DOT_LENGTH: f64 = 2.0;
        match pen.dashes {
            None => Self::Solid,
            Some(dashes) if dashes.longest <= MAX_DOT_LENGTH * pen.width => Self::Dotted,
            Some(dashes) if dashes.longest > 2.0 * dashes.shortest => Self::DashDotted,
            Some(_) => Self::Dashed,
        }
    }
}

#[derive(Clone, Debug)]
pub struct Entry {
    pub sample: Sample,
    pub text: String,
    /// Of the words.
    pub bounds: Rect,
}

pub fn entries(shapes: &[Shape], phrases: &[Phrase]) -> Vec<Entry> {
    let mut entries: Vec<Entry> = phrases.iter().flat_map(typed_entries).collect();
    let is_wording = |phrase: &&Phrase| phrase.is_level() && labels_in(phrase).is_empty();
    let mut wordings: Vec<&Phrase> = phrases.iter().filter(is_wording).collect();
    wordings.sort_by(|a, b| a.bounds.center().y.total_cmp(&b.bounds.center().y));
    let samples = line_samples(shapes).into_iter().chain(swatches(shapes));
    let flanked: Vec<Flanked> = samples
        .map(|(area, sample)| Flanked::new(area, sample, &wordings))
        .filter(|each| each.sides.iter().any(Option::is_some))
        .take(MAX_SAMPLES)
        .collect();
    let mut claims: Vec<(usize, f64, Sample)> = Vec::new();
    for each in &flanked {
        if let Some(words) = each.own_words(&flanked) {
            // A marker on a line is no swatch.
            let handicap = if matches!(each.sample, Sample::Swatch(_)) { MAX_TEXT_GAP } else { 0.0 };
            claims.push((words.index, words.gap + handicap, each.sample));
        }
    }
    claims.sort_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)));
    claims.dedup_by_key(|claim| claim.0);
    for (index, _, sample) in claims {
        entries.push(Entry { sample, text: wordings[index].text.clone(), bounds: wordings[index].bounds });
    }
    entries
}

#[derive(Clone, Copy)]
struct Beside {
    index: usize,
    gap: f64,
}

/// A sample, with the nearest words before it and after it.
struct Flanked {
    sample: Sample,
    length: f64,
    sides: [Option<Beside>; 2],
}

const BEFORE: usize = 0;
const AFTER: usize = 1;

impl Flanked {
    fn new(area: Rect, sample: Sample, wordings: &[&Phrase]) -> Self {
        // `wordings` run from the top down.
        const MAX_NEAR_LINE: usize = 100;
        const MAX_OFFSET: f64 = 8.0;
        let first = wordings.partition_point(|phrase| phrase.bounds.center().y < area.center().y - MAX_OFFSET);
        let is_on_line =
            |(_, phrase): &(usize, &&Phrase)| (area.center().y - phrase.bounds.center().y).abs() <= 0.45 * phrase.size;
        let on_line: Vec<(usize, &&Phrase)> =
            wordings.iter().enumerate().skip(first).take(MAX_NEAR_LINE).filter(is_on_line).collect();
        let nearest = |gap: &dyn Fn(Rect) -> f64| {
            let all = on_line.iter().map(|&(index, phrase)| Beside { index, gap: gap(phrase.bounds) / phrase.size });
            least_by(all.filter(|words| (-0.1..=MAX_TEXT_GAP).contains(&words.gap)), |words| words.gap)
        };
        Self {
            sample,
            length: area.width(),
            sides: [nearest(&|words| area.x0 - words.x1), nearest(&|words| words.x0 - area.x1)],
        }
    }

    /// Whether a row of like samples and their words goes on to this side, and ends there with a sample.
    fn ends_with_sample(&self, side: usize, all: &[Flanked]) -> bool {
        const MAX_ENTRIES_IN_ROW: usize = 8;
        let next = |from: &&Flanked| {
            let words = from.sides[side]?.index;
            let is_like = |other: &Flanked| (other.length - self.length).abs() < 0.3 * self.length;
            all.iter().find(|other| is_like(other) && other.sides[1 - side].is_some_and(|its| its.index == words))
        };
        std::iter::successors(Some(self), next).take(MAX_ENTRIES_IN_ROW).any(|each| each.sides[side].is_none())
    }

    fn own_words(&self, all: &[Flanked]) -> Option<Beside> {
        // Words mostly follow their sample, so words before it count as further away.
        let before = self.sides[BEFORE].map(|words| Beside { gap: 1.5 * words.gap + 0.3, ..words });
        let after = self.sides[AFTER];
        match (self.ends_with_sample(BEFORE, all), self.ends_with_sample(AFTER, all)) {
            (true, false) => after,
            (false, true) => before,
            _ => least_by(before.into_iter().chain(after), |words| words.gap),
        }
    }
}

fn line_samples(shapes: &[Shape]) -> Vec<(Rect, Sample)> {
    let is_part = |shape: &&Shape| {
        let max_height = if shape.ink == Ink::Fill { MAX_SAMPLE_HEIGHT } else { 0.3 };
        shape.bounds.height() <= max_height && shape.bounds.width() <= *SAMPLE_LENGTHS.end()
    };
    let mut parts: Vec<(Rect, Pen)> =
        shapes.iter().filter(is_part).filter_map(|shape| Some((shape.bounds, line_of(shape)?.pen))).collect();
    let row = |&(area, pen): &(Rect, Pen)| (pen.colour, pen.is_outline, (area.center().y * 4.0).round() as i64);
    parts.sort_by(|a, b| row(a).cmp(&row(b)).then(a.0.x0.total_cmp(&b.0.x0)));
    let mut samples = Vec::new();
    for run in parts.chunk_by(|a, b| row(a) == row(b) && a.1.is_same(&b.1) && b.0.x0 - a.0.x1 <= MAX_DASH_GAP) {
        let (first, mut pen) = run[0];
        let area = run.iter().fold(first, |area, part| area.union(part.0));
        if run.windows(2).any(|pair| pair[1].0.x0 - pair[0].0.x1 > 0.25) {
            // The last dash is cut short.
            let lengths = || run[..run.len() - 1].iter().map(|part| part.0.width());
            let (longest, shortest) = (lengths().fold(0.0, f64::max), lengths().fold(f64::MAX, f64::min));
            pen.dashes = Some(Dashes { longest, shortest });
        }
        if SAMPLE_LENGTHS.contains(&area.width()) {
            samples.push((area, Sample::Line(pen)));
        }
    }
    samples
}

fn swatches(shapes: &[Shape]) -> impl Iterator<Item = (Rect, Sample)> {
    let is_swatch = |shape: &&Shape| {
        let Rect { x0, y0, x1, y1 } = shape.bounds;
        let is_small = (MAX_SAMPLE_HEIGHT..12.0).contains(&(y1 - y0)) && (MAX_SAMPLE_HEIGHT..30.0).contains(&(x1 - x0));
        shape.ink == Ink::Fill && is_small && !shape.colour.is_grey()
    };
    shapes.iter().filter(is_swatch).map(|shape| (shape.bounds, Sample::Swatch(shape.colour)))
}

fn typed_entries(phrase: &Phrase) -> Vec<Entry> {
    let is_line = |word: &Word| word.text.chars().all(|c| "-–—―─_.·…".contains(c));
    let runs: Vec<&[Word]> = phrase.words.chunk_by(|a, b| is_line(a) == is_line(b)).collect();
    let mut entries = Vec::new();
    // The words stand on the same side of all the samples, so the phrase's first run tells which.
    let ends_with_sample = !is_line(&runs[0][0]) && is_line(&runs[runs.len() - 1][0]);
    for pair in runs.windows(2).filter(|pair| is_line(&pair[0][0]) != ends_with_sample) {
        let (line, words) = if ends_with_sample { (pair[1], pair[0]) } else { (pair[0], pair[1]) };
        let typed: String = line.iter().map(|word| word.text.as_str()).collect();
        let sample = Sample::Typed(Pattern::typed(&typed, line.len() > 1));
        if let (Some(words), true) = (Phrase::new(words.to_vec()), typed.chars().count() >= 3 || typed == "——") {
            entries.push(Entry { sample, text: words.text, bounds: words.bounds });
        }
    }
    entries
}

impl Sample {
    pub fn colour(self) -> Option<Colour> {
        match self {
            Self::Line(pen) => Some(pen.colour),
            Self::Swatch(colour) => Some(colour),
            Self::Typed(_) => None,
        }
    }

    pub fn is_dashed(self) -> Option<bool> {
        match self {
            Self::Line(pen) => Some(pen.dashes.is_some()),
            Self::Swatch(_) => None,
            Self::Typed(pattern) => Some(pattern != Pattern::Solid),
        }
    }

    /// How unlike a curve's pen it is, from 0 to about 3. `None` for another colour, or dashed against solid.
    pub fn mismatch(self, pen: &Pen) -> Option<f64> {
        let unlikeness = |a: f64, b: f64| (a - b).abs() / (a.max(b) + 0.5);
        if self.colour().is_some_and(|colour| !colour.is_like(pen.colour))
            || self.is_dashed().is_some_and(|is_dashed| is_dashed != pen.dashes.is_some())
        {
            return None;
        }
        let own = match self {
            Self::Line(own) => own,
            Self::Typed(pattern) if pattern != Pattern::drawn(pen) => return Some(1.0),
            Self::Typed(_) | Self::Swatch(_) => return Some(0.5),
        };
        let of_dashes = match (own.dashes, pen.dashes) {
            (Some(a), Some(b)) => unlikeness(a.longest, b.longest) + unlikeness(a.shortest, b.shortest),
            _ => 0.0,
        };
        Some(f64::from(own.colour.distance(pen.colour)) / 50.0 + unlikeness(own.width, pen.width) + of_dashes)
    }
}
