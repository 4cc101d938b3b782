//! Where the labels and titles of a frame's axes stand. Distances are in font sizes, unless they say points.

use crate::find::frames::Frame;
use crate::find::geometry::{gap_between, least_by};
use crate::find::number::Number;
use crate::find::text::Phrase;
use hayro::kurbo::Rect;

/// From an axis to its labels, with room for a tick.
const MAX_LABEL_GAP: f64 = 2.8;
/// From the labels to the far side of their title.
const MAX_TITLE_GAP: f64 = 3.5;
const MAX_LABELS: usize = 48;
/// Around and in one frame. A table has more.
const MAX_NUMBERS: usize = 400;
/// Spreadsheets put the labels where the axes cross, which may be inside the frame.
const MAX_INNER_AXES: usize = 4;

/// A row from left to right, or a column downwards.
pub struct Labels {
    pub numbers: Vec<Number>,
    pub bounds: Rect,
    pub size: f64,
    pub is_outside: bool,
}

impl Labels {
    fn new(numbers: Vec<Number>, frame: &Frame) -> Option<Self> {
        let bounds = numbers.iter().map(|number| number.bounds).reduce(|a, b| a.union(b))?;
        let size = numbers.iter().map(|number| number.size).fold(0.0, f64::max);
        let is_outside = !frame.area.contains(bounds.center());
        (2..=MAX_LABELS).contains(&numbers.len()).then_some(Self { numbers, bounds, size, is_outside })
    }
}

pub fn near(frame: &Frame, numbers: &[Number]) -> Vec<Number> {
    let is_near = |number: &&Number| gap_between(frame.area, number.bounds) <= MAX_LABEL_GAP * number.size;
    numbers.iter().filter(is_near).take(MAX_NUMBERS).copied().collect()
}

/// The numbers that stand in line with the nearest one, by their `gap` from an axis.
fn nearest_rank(numbers: &[&Number], depth: f64, gap: impl Fn(&Number) -> f64) -> Vec<Number> {
    let is_beside = |number: &&&Number| (-0.15..=MAX_LABEL_GAP).contains(&(gap(number) / number.size));
    let Some(nearest) = least_by(numbers.iter().filter(is_beside), |number| gap(number)) else { return Vec::new() };
    let is_in_line = |number: &&&Number| gap(number) <= gap(nearest) + depth * nearest.size.max(number.size);
    numbers.iter().filter(is_beside).filter(is_in_line).map(|&&number| number).collect()
}

/// Outer ones first, then the fullest inner ones.
fn ranked(outer: [Option<Labels>; 2], inner: impl Iterator<Item = Labels>) -> Vec<Labels> {
    let mut inner: Vec<Labels> = inner.filter(|labels| !labels.is_outside && labels.numbers.len() > 2).collect();
    inner.sort_by_key(|labels| std::cmp::Reverse(labels.numbers.len()));
    outer.into_iter().flatten().chain(inner.into_iter().take(MAX_INNER_AXES)).collect()
}

pub fn rows(frame: &Frame, numbers: &[Number]) -> Vec<Labels> {
    let area = frame.area;
    let is_along = |number: &&Number| number.bounds.x1 >= area.x0 - 1.0 && number.bounds.x0 <= area.x1 + 1.0;
    let along: Vec<&Number> = numbers.iter().filter(is_along).collect();
    let row = |gap: &dyn Fn(&Number) -> f64| {
        let mut row = nearest_rank(&along, 0.8, gap);
        row.sort_by(|a, b| a.x.total_cmp(&b.x));
        Labels::new(row, frame)
    };
    let below = |y: f64| row(&|number| number.bounds.y0 - y);
    let outer = [below(area.y1), row(&|number| area.y0 - number.bounds.y1)];
    ranked(outer, frame.level_lines.iter().filter_map(|&y| below(y)))
}

pub fn columns(frame: &Frame, numbers: &[Number]) -> Vec<Labels> {
    let area = frame.area;
    let is_along = |number: &&Number| number.bounds.y1 >= area.y0 - 1.0 && number.bounds.y0 <= area.y1 + 0.5;
    let along: Vec<&Number> = numbers.iter().filter(is_along).collect();
    let column = |gap: &dyn Fn(&Number) -> f64| {
        // Labels that are flush left end at different places.
        let mut column = nearest_rank(&along, 1.5, gap);
        column.sort_by(|a, b| a.bounds.y0.total_cmp(&b.bounds.y0));
        Labels::new(column, frame)
    };
    let left_of = |x: f64| column(&|number| x - number.bounds.x1);
    // Labels to the right may belong to the next plot in the row, which then starts within a few points of them.
    let right = column(&|number| number.bounds.x0 - area.x1).filter(|labels| labels.bounds.x0 - area.x1 <= labels.size);
    ranked([left_of(area.x0), right], frame.upright_lines.iter().filter_map(|&x| left_of(x)))
}

/// Among the labels, after them, or beyond them. For labels on top or inside, also under the frame.
pub fn titles_of_row<'a>(frame: &Frame, row: &Labels, phrases: &'a [Phrase]) -> Vec<&'a Phrase> {
    let (area, reach) = (frame.area, MAX_TITLE_GAP * row.size);
    let band = |top: f64, bottom: f64| Rect::new(area.x0 - row.size, top, area.x1.max(row.bounds.x1) + reach, bottom);
    let bands = if row.bounds.center().y > area.y1 {
        vec![band(area.y1 - row.size / 2.0, row.bounds.y1 + reach)]
    } else {
        vec![band(area.y1, area.y1 + reach), band(area.y0.min(row.bounds.y0) - reach, row.bounds.y1)]
    };
    let is_title = |phrase: &&Phrase| phrase.is_level() && bands.iter().any(|band| band.overlaps(phrase.bounds));
    phrases.iter().filter(is_title).collect()
}

/// Beside the labels, among them, or just above them.
pub fn titles_of_column<'a>(column: &Labels, phrases: &'a [Phrase]) -> Vec<&'a Phrase> {
    let Rect { x0, y0, x1, y1 } = column.bounds;
    let reach = MAX_TITLE_GAP * column.size;
    let beside = Rect::new(x0 - reach, y0, x1 + reach, y1);
    let before = Rect::new(x0 - reach, y0 - reach, x1 + column.size, y1);
    let is_title = |phrase: &&Phrase| if phrase.is_level() { before } else { beside }.overlaps(phrase.bounds);
    phrases.iter().filter(is_title).collect()
}

/// The upright text to the left of a frame.
pub fn titles_beside<'a>(frame: &Frame, phrases: &'a [Phrase]) -> Vec<&'a Phrase> {
    let is_title = |phrase: &&Phrase| {
        let beside = Rect { x0: frame.area.x0 - 2.0 * MAX_TITLE_GAP * phrase.size, x1: frame.area.x0, ..frame.area };
        !phrase.is_level() && beside.contains(phrase.bounds.center())
    };
    phrases.iter().filter(is_title).collect()
}
