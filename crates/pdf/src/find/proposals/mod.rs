//! Proposes what each curve is, from the words on the page.

mod beside;
mod guess;
mod headings;
mod key;
mod legend;
mod letters;
mod matching;
mod settle;
mod shape;

use super::axes::Axes;
use super::curves::{Flaws, Pen, Piece};
use super::drawing::Shape;
use super::frames::Frame;
use super::number::{frequency_units_in, labels_in};
use super::text::Phrase;
use super::vocabulary::{may_name_product, names_mode};
use beside::Neighbours;
use filterfit_datasheet::{Proposal, says_unsymmetrical};
use hayro::kurbo::Rect;
use key::Key;
use letters::{Letter, LetteredPlot, Style, settled_styles};
use matching::Legends;
pub use settle::tell_apart;
use settle::{Clue, settle};
use shape::CurveShape;

/// In one plot.
const MAX_LABELS: usize = 60;

pub struct DrawnPlot {
    pub frame: Frame,
    pub axes: Axes,
    pub curves: Vec<Piece>,
    /// For each curve.
    pub flaws: Vec<Flaws>,
}

/// The words of a page that may describe its curves.
pub struct Wording<'a> {
    shapes: &'a [Shape],
    frames: Vec<Rect>,
    legends: Legends,
    key: Key,
    /// Those that are in no legend and no key.
    phrases: Vec<&'a Phrase>,
    /// Then a curve without words may be of neither mode.
    has_unsymmetrical: bool,
}

impl<'a> Wording<'a> {
    pub fn new(shapes: &'a [Shape], phrases: &'a [Phrase], plots: &[DrawnPlot]) -> Self {
        let frames: Vec<Rect> = plots.iter().map(|plot| plot.frame.area).collect();
        let pens: Vec<Pen> = plots.iter().flat_map(|plot| plot.curves.iter().map(|curve| curve.pen)).collect();
        let (key, legends) = (Key::new(phrases), Legends::new(shapes, phrases, &frames, &pens));
        let has_unsymmetrical = phrases.iter().any(|phrase| says_unsymmetrical(&phrase.text));
        let phrases = phrases.iter().filter(|phrase| !legends.hold(phrase) && !key.holds(phrase)).collect();
        Self { shapes, frames, legends, key, phrases, has_unsymmetrical }
    }

    /// Each plot's title, and a proposal for each of its curves.
    pub fn describe(&self, plots: &[DrawnPlot]) -> Vec<(String, Vec<Proposal>)> {
        let neighbours: Vec<Neighbours> =
            plots.iter().map(|plot| Neighbours::new(&plot.curves, self.shapes, &plot.frame)).collect();
        let lettered: Vec<LetteredPlot> =
            plots.iter().zip(&neighbours).map(|(plot, near)| self.lettered(plot, near)).collect();
        let styles = settled_styles(&lettered);
        (0..plots.len())
            .map(|index| self.describe_one(&plots[index], &neighbours[index], &lettered[index], &styles))
            .collect()
    }

    fn lettered(&self, plot: &DrawnPlot, neighbours: &Neighbours) -> LetteredPlot<'_> {
        let area = plot.frame.area;
        let letter = |label: &Phrase| {
            let character = key::letter_of(&label.text)?;
            Some(Letter { character, meaning: self.key.meaning(&label.text, area), choices: neighbours.choices(label) })
        };
        let shape = |(curve, flaws)| CurveShape::new(curve, flaws, area, plot.axes);
        LetteredPlot {
            letters: self.labels(area).filter_map(letter).collect(),
            curves: plot.curves.iter().zip(&plot.flaws).map(shape).collect(),
        }
    }

    fn describe_one(
        &self,
        plot: &DrawnPlot,
        neighbours: &Neighbours,
        lettered: &LetteredPlot,
        styles: &[Style],
    ) -> (String, Vec<Proposal>) {
        let area = plot.frame.area;
        let mut headings = headings::headings(area, &self.frames, &self.phrases);
        let mut clues: Vec<Vec<Clue>> = plot.curves.iter().map(|curve| self.legend_clues(area, curve)).collect();
        for label in self.labels(area).filter(|label| key::letter_of(&label.text).is_none()) {
            match neighbours.owner(label) {
                Some(owner) => clues[owner.curve].push(self.clue(&label.text, area, owner.is_doubtful)),
                None if area.contains(label.bounds.center()) => headings.add_inner(label),
                None => {}
            }
        }
        for (letter, placing) in lettered.letters.iter().zip(lettered.placings(styles)) {
            if let Some(placing) = placing {
                clues[placing.curve].push(self.clue(&letter.character.to_string(), area, placing.is_doubtful));
            }
        }
        // Some makers print the letters in the first plot only.
        for curve in (0..clues.len()).filter(|_| headings.mode.is_none()) {
            let Some(style) = lettered.style_of(curve, styles) else { continue };
            let is_taken = clues.iter().flatten().any(|clue| clue.letter == Some(style.character));
            if !is_taken && !clues[curve].iter().any(|clue| clue.letter.is_some() || names_mode(&clue.text)) {
                clues[curve].push(Clue {
                    text: style.meaning.to_owned(),
                    letter: Some(style.character),
                    is_doubtful: true,
                });
            }
        }
        let mut proposals = settle(&plot.curves, &clues, &headings, !self.has_unsymmetrical);
        for (proposal, shape) in proposals.iter_mut().zip(&lettered.curves) {
            proposal.is_guess |= proposal.role.is_some_and(|role| shape.contradicts(role));
        }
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
