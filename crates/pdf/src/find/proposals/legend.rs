//! Finds the entries of legends: a short sample of a line, with words beside it.

use crate::find::curves::{Pen, line_of};
use crate::find::drawing::{Colour, Dashes, Ink, Shape};
use crate::find::geometry::least_by;
use crate::find::number::labels_in;
use crate::find::text::{Phrase, Word};
use hayro::kurbo::Rect;

/// In points. Ticks are shorter, and grid lines longer.
const SAMPLE_LENGTHS: std::ops::RangeInclusive<f64> = 6.0..=60.0;
const MAX_SAMPLE_HEIGHT: f64 = 3.5;
const MAX_DASH_GAP: f64 = 6.0;
/// In font sizes.
const MAX_TEXT_GAP: f64 = 3.0;
const MAX_SAMPLES: usize = 2000;

#[derive(Clone, Copy, Debug)]
pub enum Sample {
    Line(Pen),
    /// A coloured square or dot.
    Swatch(Colour),
    /// Made of characters, as in "- - - -" and "_____".
    Typed {
        is_dashed: bool,
    },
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
    let wordings: Vec<&Phrase> = phrases.iter().filter(is_wording).collect();
    let mut claims: Vec<(usize, f64, Sample)> = Vec::new();
    for (area, sample) in line_samples(shapes).into_iter().chain(swatches(shapes)).take(MAX_SAMPLES) {
        let beside = wordings.iter().enumerate().filter_map(|(index, phrase)| Some((index, gap(area, phrase)?)));
        if let Some((index, gap)) = least_by(beside, |&(_, gap)| gap) {
            // A marker on a line is no swatch.
            let handicap = if matches!(sample, Sample::Swatch(_)) { MAX_TEXT_GAP } else { 0.0 };
            claims.push((index, gap + handicap, sample));
        }
    }
    claims.sort_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)));
    claims.dedup_by_key(|claim| claim.0);
    for (index, _, sample) in claims {
        entries.push(Entry { sample, text: wordings[index].text.clone(), bounds: wordings[index].bounds });
    }
    entries
}

/// Words mostly follow their sample, so words before it count as further away.
fn gap(sample: Rect, phrase: &Phrase) -> Option<f64> {
    if (sample.center().y - phrase.bounds.center().y).abs() > 0.45 * phrase.size {
        return None;
    }
    let (after, before) = ((phrase.bounds.x0 - sample.x1) / phrase.size, (sample.x0 - phrase.bounds.x1) / phrase.size);
    let is_near = |gap: f64| (-0.1..=MAX_TEXT_GAP).contains(&gap);
    if is_near(after) { Some(after) } else { is_near(before).then_some(1.5 * before + 0.3) }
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
        let is_dashed = line.len() > 1 || typed.contains(['-', '.', '·', '…']);
        if let (Some(words), true) = (Phrase::new(words.to_vec()), typed.chars().count() >= 3 || typed == "——") {
            entries.push(Entry { sample: Sample::Typed { is_dashed }, text: words.text, bounds: words.bounds });
        }
    }
    entries
}

impl Sample {
    pub fn colour(self) -> Option<Colour> {
        match self {
            Self::Line(pen) => Some(pen.colour),
            Self::Swatch(colour) => Some(colour),
            Self::Typed { .. } => None,
        }
    }

    pub fn is_dashed(self) -> Option<bool> {
        match self {
            Self::Line(pen) => Some(pen.dashes.is_some()),
            Self::Swatch(_) => None,
            Self::Typed { is_dashed } => Some(is_dashed),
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
        let Self::Line(own) = self else { return Some(0.5) };
        let of_dashes = match (own.dashes, pen.dashes) {
            (Some(a), Some(b)) => unlikeness(a.longest, b.longest) + unlikeness(a.shortest, b.shortest),
            _ => 0.0,
        };
        Some(f64::from(own.colour.distance(pen.colour)) / 50.0 + unlikeness(own.width, pen.width) + of_dashes)
    }
}
