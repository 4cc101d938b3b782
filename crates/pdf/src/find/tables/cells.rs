//! A page's text as the cells of tables, and what both directions of table ask of them.

use crate::find::number::{Number, Unit};
use crate::find::text::Phrase;
use crate::find::vocabulary::{names_decibels, names_loss, names_mode, names_other_quantity};
use crate::find::warning::{Warning, Warnings};
use hayro::kurbo::Rect;

pub const MAX_ROWS: usize = 200;
/// Rows or columns of frequencies that are looked into.
pub const MAX_HEADERS: usize = 100;
pub const MIN_FREQUENCIES: usize = 3;
pub const MAX_FREQUENCIES: usize = 60;
const FREQUENCIES_HZ: std::ops::RangeInclusive<f64> = 1e3..=4e10;
const LOSSES_DB: std::ops::RangeInclusive<f64> = 0.0..=150.0;
/// From one line of a table to the next.
pub const MAX_LINE_STEP: f64 = 3.5;
/// From a table's frequencies up to the words that say what it holds.
const MAX_HEADING_GAP: f64 = 12.0;

/// The level text of a page, each list from the top down.
pub struct Cells<'a> {
    pub numbers: Vec<Number>,
    pub phrases: Vec<&'a Phrase>,
}

/// One filter's losses in one mode.
pub struct Series {
    pub area: Rect,
    pub points: Vec<(f64, f64)>,
    /// The words for this row or column alone.
    pub label: String,
    /// The words that name its mode, if its own do not.
    pub mode: Option<String>,
    /// The nearest first.
    pub headings: Vec<String>,
}

/// What says that a block holds losses.
#[derive(Clone, Copy)]
pub enum Evidence {
    NearHeading,
    /// That is enough only for a block that names a mode.
    FarHeading,
    Nothing,
}

impl Evidence {
    pub fn new(has_near_heading: bool, has_far_heading: bool) -> Self {
        match (has_near_heading, has_far_heading) {
            (true, _) => Self::NearHeading,
            (false, true) => Self::FarHeading,
            (false, false) => Self::Nothing,
        }
    }

    pub fn admits(self, series: &Series, warnings: &mut Warnings) -> bool {
        let has_mode = series.mode.is_some() || names_mode(&series.label);
        match self {
            Self::NearHeading => true,
            Self::FarHeading => has_mode,
            Self::Nothing => {
                warnings.extend(has_mode.then_some(Warning::TableWithoutHeading));
                false
            }
        }
    }
}

impl<'a> Cells<'a> {
    /// Those whose middle lies between the area's top and bottom, and that reach into it.
    pub fn phrases_in(&self, area: Rect) -> impl DoubleEndedIterator<Item = &'a Phrase> {
        let index = |y: f64| self.phrases.partition_point(|phrase| phrase.bounds.center().y < y);
        let within = self.phrases.get(index(area.y0)..index(area.y1)).unwrap_or_default();
        within.iter().copied().filter(move |phrase| phrase.bounds.x1 > area.x0 && phrase.bounds.x0 < area.x1)
    }

    /// Those whose middle is in the area.
    pub fn numbers_in(&self, area: Rect) -> impl Iterator<Item = &Number> {
        let index = |y: f64| self.numbers.partition_point(|number| number.bounds.center().y < y);
        let within = self.numbers.get(index(area.y0)..index(area.y1)).unwrap_or_default();
        within.iter().filter(move |number| (area.x0..area.x1).contains(&number.x))
    }

    /// The words from the bottom of `area` upwards.
    pub fn headings(&self, area: Rect, size: f64) -> Vec<&'a Phrase> {
        const MAX_HEADINGS: usize = 60;
        let above = Rect { y0: area.y0 - MAX_HEADING_GAP * size, ..area };
        let has_words = |phrase: &&Phrase| phrase.text.contains(char::is_alphabetic);
        self.phrases_in(above).rev().filter(has_words).take(MAX_HEADINGS).collect()
    }
}

/// Whether the nearest heading that names a quantity names a loss. `None` where none does.
pub fn is_of_losses(headings: &[&Phrase]) -> Option<bool> {
    headings.iter().find_map(|heading| {
        let text = &heading.text;
        // A rated current heads the column of types in most tables of losses.
        let is_rating =
            ["current", "strom", "volt", "(a)", "[a]"].iter().any(|word| text.to_lowercase().contains(word));
        if names_loss(text) {
            Some(true)
        } else if names_other_quantity(text) && !is_rating {
            Some(false)
        } else {
            names_decibels(text).then_some(true)
        }
    })
}

pub fn own_unit(number: &Number) -> Option<i32> {
    match number.reading.unit {
        Some(Unit::Prefix(power) | Unit::Hertz(power)) => Some(power),
        Some(Unit::Decibel) | None => None,
    }
}

/// `None` unless they ascend over a decade or more. `unit` holds for numbers that have none.
pub fn frequencies(numbers: &[Number], unit: impl Fn(usize) -> Option<i32>) -> Option<Vec<f64>> {
    let hertz = |(index, number): (usize, &Number)| {
        let power = own_unit(number).or(unit(index))?;
        Some((number.reading.value * 10f64.powi(power)).round())
    };
    let hertz: Vec<f64> = numbers.iter().enumerate().map(hertz).collect::<Option<_>>()?;
    let is_plausible = (MIN_FREQUENCIES..=MAX_FREQUENCIES).contains(&hertz.len())
        && hertz.is_sorted_by(|a, b| a < b)
        && hertz.iter().all(|each| FREQUENCIES_HZ.contains(each))
        && hertz[hertz.len() - 1] >= 10.0 * hertz[0];
    is_plausible.then_some(hertz)
}

pub fn loss(number: &Number) -> Option<f64> {
    Some(number.reading.value).filter(|value| own_unit(number).is_none() && LOSSES_DB.contains(value))
}

pub fn bounds_of(numbers: &[Number]) -> Rect {
    numbers.iter().map(|number| number.bounds).reduce(|a, b| a.union(b)).unwrap_or_default()
}

/// A strip as high as a line of text, around the middle of `bounds`.
pub fn line_through(bounds: Rect, size: f64) -> Rect {
    Rect { y0: bounds.center().y - 0.4 * size, y1: bounds.center().y + 0.4 * size, ..bounds }
}

pub fn texts(phrases: &[&Phrase]) -> Vec<String> {
    phrases.iter().map(|phrase| phrase.text.clone()).collect()
}
