//! The words around a plot that hold for all its curves.

use crate::find::geometry::gap_between;
use crate::find::number::{frequency_units_in, labels_in};
use crate::find::text::Phrase;
use crate::find::vocabulary::{
    Circuit, circuit_of, may_name_product, mode_of, names_decibels, names_mode, without_role,
};
use hayro::kurbo::Rect;

/// In font sizes: two lines above the frame, and a caption under the labels and the axis's title.
const MAX_TITLE_GAP: f64 = 4.0;
const MAX_CAPTION_GAP: f64 = 6.5;
/// In heights of the frame. A test circuit may be drawn between a heading and its plot.
const MAX_HEADING_GAP: f64 = 1.2;
/// A longer phrase is a sentence, which may mention a mode without being about this plot.
const MAX_HEADING_WORDS: usize = 8;

#[derive(Default)]
pub struct Headings {
    pub title: String,
    /// The words that name the mode of the whole plot.
    pub mode: Option<String>,
    pub circuit: Option<Circuit>,
}

impl Headings {
    /// Takes in words that stand in the frame, far from any curve.
    pub fn add_inner(&mut self, phrase: &Phrase) {
        if mode_of(&phrase.text).is_some() {
            self.mode = Some(phrase.text.clone());
        }
        self.circuit = circuit_of(&phrase.text).or(self.circuit);
        if may_name_product(&without_role(&phrase.text)) && !may_name_product(&without_role(&self.title)) {
            self.title = phrase.text.clone();
        }
    }
}

/// `phrases` are those that belong to no legend and no key. `frames` are those of all the page's plots.
pub fn headings(frame: Rect, frames: &[Rect], phrases: &[&Phrase]) -> Headings {
    let gap = |phrase: &Phrase| gap_between(frame, phrase.bounds);
    let mut near: Vec<&Phrase> = phrases.iter().copied().filter(|phrase| is_in_column(phrase, frame, frames)).collect();
    near.sort_by(|a, b| gap(a).total_cmp(&gap(b)));
    let is_above = |phrase: &Phrase| phrase.bounds.center().y < frame.y0;
    let above: Vec<&Phrase> = near.iter().copied().filter(|phrase| is_above(phrase)).collect();
    let is_caption = |phrase: &&Phrase| {
        let is_next_title = frames.iter().any(|other| {
            other.y0 > phrase.bounds.y0
                && gap_between(*other, phrase.bounds) < gap(phrase).min(MAX_TITLE_GAP * phrase.size)
        });
        !is_above(phrase) && gap(phrase) <= MAX_CAPTION_GAP * phrase.size && !is_next_title
    };
    let titles = above.iter().copied().filter(|phrase| gap(phrase) <= MAX_TITLE_GAP * phrase.size);
    let close: Vec<&Phrase> = titles.chain(near.iter().copied().filter(is_caption)).collect();

    let naming_products = close.iter().filter(|phrase| may_name_product(&without_role(&phrase.text)));
    // Some makers print a drawing's number over its right corner.
    let naming_product = naming_products.min_by_key(|phrase| phrase.bounds.x0 > frame.center().x);
    let title = naming_product.or(close.first().filter(|phrase| is_above(phrase)));
    let is_axis_title = |phrase: &&Phrase| {
        !phrase.is_level() && phrase.bounds.x1 < frame.x0 && gap(phrase) <= MAX_CAPTION_GAP * phrase.size
    };
    let is_heading =
        |phrase: &&Phrase| gap(phrase) <= MAX_HEADING_GAP * frame.height() && phrase.words.len() <= MAX_HEADING_WORDS;
    let mode = (close.iter().copied())
        .chain(phrases.iter().copied().filter(is_axis_title))
        .chain(above.iter().copied().filter(is_heading))
        .find(|phrase| names_mode(&phrase.text))
        .filter(|phrase| mode_of(&phrase.text).is_some());
    Headings {
        title: title.map(|phrase| phrase.text.clone()).unwrap_or_default(),
        mode: mode.map(|phrase| phrase.text.clone()),
        circuit: mode.iter().chain(&close).find_map(|phrase| circuit_of(&phrase.text).filter(|_| is_condition(phrase))),
    }
}

/// A lone "1 MΩ" is a part in a circuit diagram.
fn is_condition(phrase: &Phrase) -> bool {
    phrase.words.len() > 2 || phrase.text.contains('/') || names_mode(&phrase.text)
}

/// Whether it stands above or below the frame, with no other plot between, and is no part of an axis.
fn is_in_column(phrase: &Phrase, frame: Rect, frames: &[Rect]) -> bool {
    let bounds = phrase.bounds;
    // A title may start above the labels of the loss axis.
    let overlap = |area: Rect| bounds.x1.min(area.x1) - bounds.x0.max(area.x0 - 3.0 * phrase.size);
    if !phrase.is_level() || overlap(frame) <= 0.0 || (frame.y0..frame.y1).contains(&bounds.center().y) {
        return false;
    }
    let between = Rect { y0: bounds.y1.min(frame.y1), y1: bounds.y0.max(frame.y0), ..frame };
    let is_anothers = frames.iter().filter(|&&other| other != frame).any(|&other| {
        let is_in_row = other.y0 < frame.y1 && other.y1 > frame.y0;
        let is_nearer = overlap(other) > overlap(frame) && overlap(frame) < frame.width() / 4.0;
        if is_in_row { is_nearer } else { other.overlaps(between) }
    });
    let is_unit = phrase.text.chars().count() <= 6 && names_decibels(&phrase.text);
    let is_legible = phrase.text.contains(char::is_alphanumeric);
    is_legible
        && !is_anothers
        && !is_unit
        && labels_in(phrase).is_empty()
        && frequency_units_in(&phrase.text).is_empty()
}
