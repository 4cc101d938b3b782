//! Finds the heading of a block that stands far below it, as the block for a second mode often does.

use super::cells::{Cells, Series};
use crate::find::geometry::least_by;
use crate::find::number::frequency_units_in;
use crate::find::text::Phrase;
use crate::find::vocabulary::{
    circuit_of, names_decibels, names_family, names_loss, names_minimum, names_mode, names_other_quantity,
    names_typical,
};
use hayro::kurbo::Rect;

/// A longer phrase in the table's own font is a remark.
const MAX_HEADING_WORDS: usize = 8;
/// Fonts that differ by less look alike.
const SIZE_RATIO: f64 = 1.08;
const MAX_PHRASES_BETWEEN: usize = 100;

/// The words of the heading of losses over a block, the nearest first. `None` where another heading lies between.
///
/// `head` reaches across the block and its labels, and is as high as the words over its columns.
pub fn governing(head: Rect, size: f64, cells: &Cells, earlier: &[Series]) -> Option<Vec<String>> {
    let is_above = |other: &&Series| other.area.y1 < head.y1 && other.area.x0 < head.x1 && other.area.x1 > head.x0;
    let previous = least_by(earlier.iter().filter(is_above), |other| -other.area.y1);
    let between = Rect { y0: previous.map_or(0.0, |other| other.area.y1), ..head };
    let has_words = |phrase: &&Phrase| phrase.text.contains(char::is_alphabetic);
    let mut passed: Vec<String> = Vec::new();
    for (count, phrase) in cells.phrases_in(between).rev().filter(has_words).enumerate() {
        let text = &phrase.text;
        let is_in_head = phrase.bounds.y1 > head.y0 && phrase.size < SIZE_RATIO * size;
        if is_in_head {
            continue;
        }
        if count > MAX_PHRASES_BETWEEN || (names_mode(text) && names_other_quantity(text)) {
            return None;
        }
        if names_loss(text) && !names_mode(text) && !is_remark(phrase, size) {
            return Some(passed.into_iter().chain([text.clone()]).collect());
        }
        if is_heading(phrase, size) {
            return None;
        }
        passed.extend(Some(text.clone()).filter(|text| names_typical(text) || is_test_circuit(text)));
    }
    Some(passed.into_iter().chain(shared_words(&previous?.headings)).collect())
}

/// Those of a block's headings that also hold for the next block.
pub fn shared_words(headings: &[String]) -> Vec<String> {
    let guarantee = headings.iter().find(|text| names_minimum(text) || names_typical(text));
    guarantee.into_iter().chain(headings.iter().find(|text| is_test_circuit(text))).cloned().collect()
}

/// One that is named with a mode holds only for that mode.
fn is_test_circuit(text: &str) -> bool {
    circuit_of(text).is_some() && !names_mode(text)
}

fn is_remark(phrase: &Phrase, size: f64) -> bool {
    let is_footnote = phrase.text.starts_with(['*', '†']) || phrase.text.starts_with("Note");
    is_footnote || SIZE_RATIO * phrase.size < size
}

fn is_heading(phrase: &Phrase, size: f64) -> bool {
    let text = &phrase.text;
    let is_part_of_block = names_mode(text)
        || names_family(text)
        || is_test_circuit(text)
        || !frequency_units_in(text).is_empty()
        || (phrase.words.len() <= 2 && names_decibels(text) && text.len() <= 8);
    let is_sentence = phrase.words.len() > MAX_HEADING_WORDS && phrase.size < SIZE_RATIO * size;
    !is_remark(phrase, size) && (names_other_quantity(text) || !(is_part_of_block || is_sentence))
}
