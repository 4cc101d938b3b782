//! Proposes what each curve is, from the words on the page.

mod beside;
mod guess;
mod headings;
mod key;
mod legend;
mod matching;
mod settle;

use super::curves::{Pen, Piece};
use super::drawing::Shape;
use super::frames::Frame;

use super::number::{frequency_units_in, labels_in};
use super::text::Phrase;
use super::vocabulary::{may_name_product, names_mode};
use beside::Neighbours;
use filterfit_datasheet::Proposal;
use hayro::kurbo::Rect;
use key::Key;
use matching::Legends;
pub use settle::tell_apart;
use settle::{Clue, settle};

/// In one plot.
const MAX_LABELS: usize = 60;

/// The words of a page that may describe its curves.
pub struct Wording<'a> {
    shapes: &'a [Shape],
    frames: Vec<Rect>,
    legends: Legends,
    key: Key,
    /// Those that are in no legend and no key.
    phrases: Vec<&'a Phrase>,
}

impl<'a> Wording<'a> {
    pub fn new(shapes: &'a [Shape], phrases: &'a [Phrase], plots: &[(&Frame, &[Piece])]) -> Self {
        let frames: Vec<Rect> = plots.iter().map(|(frame, _)| frame.area).collect();
        let pens: Vec<Pen> = plots.iter().flat_map(|(_, curves)| curves.iter().map(|curve| curve.pen)).collect();
        let (key, legends) = (Key::new(phrases), Legends::new(shapes, phrases, &frames, &pens));
        let phrases = phrases.iter().filter(|phrase| !legends.hold(phrase) && !key.holds(phrase)).collect();
        Self { shapes, frames, legends, key, phrases }
    }

    /// The plot's title, and a proposal for each curve.
    pub fn describe(&self, frame: &Frame, curves: &[Piece]) -> (String, Vec<Proposal>) {
        let mut headings = headings::headings(frame.area, &self.frames, &self.phrases);
        let mut clues: Vec<Vec<Clue>> = curves.iter().map(|curve| self.legend_clues(frame.area, curve)).collect();
        let neighbours = Neighbours::new(curves, self.shapes, frame.area, [&frame.upright_lines, &frame.level_lines]);
        let labels: Vec<&Phrase> = self.labels(frame.area).collect();
        for (label, owner) in labels.iter().zip(neighbours.owners(&labels)) {
            match owner {
                Some(owner) => clues[owner.curve].push(self.clue(&label.text, frame.area, owner.is_doubtful)),
                None if frame.area.contains(label.bounds.center()) => headings.add_inner(label),
                None => {}
            }
        }
        let proposals = settle(curves, &clues, &headings);
        (headings.title, proposals)
    }

    fn clue(&self, text: &str, frame: Rect, is_doubtful: bool) -> Clue {
        match self.key.meaning(text, frame) {
            Some(meaning) => Clue { text: meaning.to_owned(), letter: key::letter_of(text), is_doubtful },
            None => Clue { text: text.to_owned(), letter: None, is_doubtful },
        }
    }

    fn legend_clues(&self, frame: Rect, curve: &Piece) -> Vec<Clue> {
        let mut clues = Vec::new();
        for found in self.legends.matches(frame, &curve.pen) {
            let mut clue = self.clue(found.text, frame, found.is_doubtful);
            if !found.is_own {
                clue.keep_only_role();
            }
            clues.push(clue);
        }
        clues
    }

    /// The phrases in the frame, or at the curves' right ends, that could name a curve.
    fn labels(&self, frame: Rect) -> impl Iterator<Item = &Phrase> {
        let is_label = move |phrase: &&Phrase| {
            let is_inside = Rect { x1: frame.x1 + 1.5 * phrase.size, ..frame }
                .contains((phrase.bounds.x0.max(frame.x0.min(phrase.bounds.center().x)), phrase.bounds.center().y));
            let is_axis = !labels_in(phrase).is_empty() || !frequency_units_in(&phrase.text).is_empty();
            let text = &phrase.text;
            let is_telling = names_mode(text) || may_name_product(text) || key::letter_of(text).is_some();
            is_inside && (self.key.meaning(text, frame).is_some() || (is_telling && !is_axis))
        };
        self.phrases.iter().copied().filter(is_label).take(MAX_LABELS)
    }
}
