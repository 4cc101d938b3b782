//! Proposes what each curve is, from the words on the page.

mod beside;
mod guess;
mod headings;
mod key;
mod legend;
mod settle;

use super::curves::Piece;
use super::drawing::Shape;
use super::frames::Frame;
use super::geometry::{gap_between, least_by};
use super::number::{frequency_units_in, labels_in};
use super::text::Phrase;
use super::vocabulary::{circuit_of, may_name_product, mode_of, names_mode};
use beside::Neighbours;
use filterfit_datasheet::Proposal;
use hayro::kurbo::Rect;
use key::Key;
use legend::Entry;
pub use settle::tell_apart;
use settle::{Clue, settle};

/// In one plot.
const MAX_LABELS: usize = 60;

/// The words of a page that may describe its curves.
pub struct Wording<'a> {
    shapes: &'a [Shape],
    frames: Vec<Rect>,
    entries: Vec<Entry>,
    key: Key,
    /// Those that are in no legend and no key.
    phrases: Vec<&'a Phrase>,
}

impl<'a> Wording<'a> {
    pub fn new(shapes: &'a [Shape], phrases: &'a [Phrase], plots: &[(&Frame, &[Piece])]) -> Self {
        /// More than any page's legends hold.
        const MAX_ENTRIES: usize = 300;
        let key = Key::new(phrases);
        let mut entries = legend::entries(shapes, phrases);
        entries.retain(|entry| is_legend(entry, plots));
        entries.truncate(MAX_ENTRIES);
        let is_in_legend = |phrase: &Phrase| entries.iter().any(|entry| phrase.bounds.contains_rect(entry.bounds));
        let phrases = phrases.iter().filter(|phrase| !is_in_legend(phrase) && !key.holds(phrase)).collect();
        Self { shapes, frames: plots.iter().map(|(frame, _)| frame.area).collect(), entries, key, phrases }
    }

    /// The plot's title, and a proposal for each curve.
    pub fn describe(&self, frame: &Frame, curves: &[Piece]) -> (String, Vec<Proposal>) {
        let mut headings = headings::headings(frame.area, &self.frames, &self.phrases);
        let mut clues: Vec<Vec<Clue>> =
            curves.iter().map(|curve| self.legend_clues(frame.area, curve, curves)).collect();
        let neighbours = Neighbours::new(curves, self.shapes, frame.area, [&frame.upright_lines, &frame.level_lines]);
        for label in self.labels(frame.area) {
            match neighbours.owner(label) {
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

    fn legend_clues(&self, frame: Rect, curve: &Piece, curves: &[Piece]) -> Vec<Clue> {
        let distance = |entry: &Entry| gap_between(frame, entry.bounds) / frame.height();
        let is_anothers =
            |entry: &Entry| self.frames.iter().any(|&other| other != frame && other.contains(entry.bounds.center()));
        // A legend far away, or in another plot, may tell the modes of this one, but not its types.
        let is_own = |entry: &Entry| !is_anothers(entry) && distance(entry) < 0.7;
        let usable = || self.entries.iter().filter(|entry| is_own(entry) || names_role(&entry.text));
        let clue = |entry: &Entry, is_doubtful: bool| {
            let mut clue = self.clue(&entry.text, frame, is_doubtful || is_anothers(entry));
            if !is_own(entry) {
                clue.keep_only_role();
            }
            clue
        };
        let matching: Vec<(&Entry, f64)> = usable()
            .filter_map(|entry| Some((entry, entry.sample.mismatch(&curve.pen)? + 0.3 * distance(entry).min(3.0))))
            .collect();
        let mut clues = Vec::new();
        if let Some(&(best, cost)) = least_by(&matching, |(_, cost)| *cost) {
            // Samples that differ only in their markers look the same here.
            let has_rival =
                matching.iter().any(|(other, its)| its - cost < 0.05 && mode_of(&other.text) != mode_of(&best.text));
            clues.push(clue(best, has_rival));
        }
        // One legend may give each type a colour, and another each mode a line style.
        let is_dashed = Some(curve.pen.dashes.is_some());
        let is_style_only = |entry: &&Entry| {
            entry.sample.colour().is_none_or(|own| own.is_grey() && curves.iter().any(|c| !c.pen.colour.is_grey()))
        };
        let by_style =
            usable().filter(is_style_only).filter(|e| names_role(&e.text) && e.sample.is_dashed() == is_dashed);
        let by_colour = usable().filter(|entry| {
            !names_role(&entry.text) && entry.sample.colour().is_some_and(|own| own.is_like(curve.pen.colour))
        });
        if !clues.iter().any(|clue| names_role(&clue.text)) {
            clues.extend(least_by(by_style, |entry| distance(entry)).map(|entry| clue(entry, false)));
        }
        if matching.is_empty() && !curve.pen.colour.is_grey() {
            clues.extend(least_by(by_colour, |entry| distance(entry)).map(|entry| clue(entry, false)));
        }
        clues
    }
}

fn names_role(text: &str) -> bool {
    mode_of(text).is_some() || circuit_of(text).is_some()
}

/// Tells a sample from a rule, a leader line or a bullet that happens to stand beside some words.
fn is_legend(entry: &Entry, plots: &[(&Frame, &[Piece])]) -> bool {
    /// A leader line is thinner than its curve by more.
    const MAX_MISMATCH: f64 = 0.3;
    let mut pens = plots.iter().flat_map(|(_, curves)| curves.iter().map(|curve| &curve.pen));
    match entry.sample {
        legend::Sample::Line(own) if own.colour.is_grey() && own.dashes.is_none() && !names_role(&entry.text) => {
            pens.any(|pen| entry.sample.mismatch(pen).is_some_and(|mismatch| mismatch < MAX_MISMATCH))
        }
        legend::Sample::Swatch(colour) => pens.any(|pen| pen.colour.is_like(colour)),
        _ => true,
    }
}
