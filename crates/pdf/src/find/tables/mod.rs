//! Reads tables of losses that are printed as text. Distances are in font sizes.

mod across;
mod downwards;

use super::geometry::area_of;
use super::number::{Number, Unit, split};
use super::text::Phrase;
use super::vocabulary::{
    circuit_of, mode_of, names_decibels, names_loss, names_minimum, names_mode, names_other_quantity, role,
    without_role,
};
use super::warning::{Warning, Warnings};
use filterfit_datasheet::{LossTable, Proposal};
use hayro::kurbo::Rect;

const MAX_ROWS: usize = 200;
/// Rows or columns of frequencies that are looked into.
const MAX_HEADERS: usize = 100;
const MIN_FREQUENCIES: usize = 3;
const MAX_FREQUENCIES: usize = 60;
const FREQUENCIES_HZ: std::ops::RangeInclusive<f64> = 1e3..=4e10;
const LOSSES_DB: std::ops::RangeInclusive<f64> = 0.0..=150.0;
/// From one line of a table to the next.
const MAX_LINE_STEP: f64 = 3.5;
/// From a table's frequencies up to the words that say what it holds.
const MAX_HEADING_GAP: f64 = 12.0;

/// The level text of a page, each list from the top down.
struct Cells<'a> {
    numbers: Vec<Number>,
    phrases: Vec<&'a Phrase>,
}

/// One filter's losses in one mode.
struct Series {
    area: Rect,
    points: Vec<(f64, f64)>,
    /// The words for this row or column alone.
    label: String,
    /// The words that name its mode, if its own do not.
    mode: Option<String>,
    /// The nearest first.
    headings: Vec<String>,
}

pub fn tables(phrases: &[Phrase], plots: &[Rect], warnings: &mut Warnings) -> Vec<LossTable> {
    let is_in_plot =
        |phrase: &Phrase| plots.iter().any(|plot| plot.inflate(phrase.size, phrase.size).overlaps(phrase.bounds));
    let level = phrases.iter().filter(|phrase| phrase.is_level() && !is_in_plot(phrase));
    let cells: Vec<Phrase> = level.flat_map(cells_of).collect();
    let mut phrases: Vec<&Phrase> = cells.iter().collect();
    phrases.sort_by(|a, b| a.bounds.center().y.total_cmp(&b.bounds.center().y));
    let mut numbers: Vec<Number> = phrases.iter().flat_map(|phrase| split(phrase).0).collect();
    numbers.sort_by(|a, b| a.bounds.center().y.total_cmp(&b.bounds.center().y));
    let mut cells = Cells { numbers, phrases };

    // The first row of a table that runs downwards could pass for a row of frequencies.
    let mut series = downwards::series(&cells, warnings);
    series.truncate(MAX_ROWS + 1);
    cells.numbers.retain(|number| !series.iter().any(|each| each.area.contains(number.bounds.center())));
    series.extend(across::series(&cells, warnings));
    if series.len() > MAX_ROWS {
        series.truncate(MAX_ROWS);
        warnings.insert(Warning::TooManyTableRows);
    }
    series.into_iter().map(table).collect()
}

/// Neighbouring cells may be close enough to make one phrase.
fn cells_of(phrase: &Phrase) -> impl Iterator<Item = Phrase> {
    const MAX_SPACE: f64 = 0.6;
    let cells = phrase.words.chunk_by(|a, b| b.start.x - a.end.x <= MAX_SPACE * phrase.size);
    cells.filter_map(|words| Phrase::new(words.to_vec()))
}

fn table(series: Series) -> LossTable {
    let mode_words = if names_mode(&series.label) { None } else { series.mode.as_ref() };
    let texts = || std::iter::once(&series.label).chain(mode_words).chain(&series.headings);
    let mode = mode_of(mode_words.unwrap_or(&series.label));
    let circuit = texts().find_map(|text| circuit_of(text));
    let label = [Some(&series.label), mode_words].into_iter().flatten().filter(|text| !text.is_empty());
    let is_unit = |word: &&str| names_decibels(word) || names_loss(word) || word.eq_ignore_ascii_case("loss");
    let product: Vec<&str> = series.label.split(' ').filter(|word| !is_unit(word)).collect();
    let says_typical = |text: &str| text.to_lowercase().contains("typ.") || text.to_lowercase().contains("typical");
    let stated = texts().find(|text| names_minimum(text) || says_typical(text));
    LossTable {
        area: area_of(series.area),
        is_minimum: stated.is_some_and(|text| names_minimum(text)),
        proposal: Proposal {
            label: label.cloned().collect::<Vec<_>>().join(", "),
            product: without_role(&product.join(" ")),
            role: mode.and_then(|mode| role(mode, circuit)),
            is_guess: false,
        },
        rows: series.points,
    }
}

impl<'a> Cells<'a> {
    /// Those whose middle lies between the area's top and bottom, and that reach into it.
    fn phrases_in(&self, area: Rect) -> impl DoubleEndedIterator<Item = &'a Phrase> {
        let index = |y: f64| self.phrases.partition_point(|phrase| phrase.bounds.center().y < y);
        let within = self.phrases.get(index(area.y0)..index(area.y1)).unwrap_or_default();
        within.iter().copied().filter(move |phrase| phrase.bounds.x1 > area.x0 && phrase.bounds.x0 < area.x1)
    }

    /// Those whose middle is in the area.
    fn numbers_in(&self, area: Rect) -> impl Iterator<Item = &Number> {
        let index = |y: f64| self.numbers.partition_point(|number| number.bounds.center().y < y);
        let within = self.numbers.get(index(area.y0)..index(area.y1)).unwrap_or_default();
        within.iter().filter(move |number| (area.x0..area.x1).contains(&number.x))
    }

    /// The words from the bottom of `area` upwards.
    fn headings(&self, area: Rect, size: f64) -> Vec<&'a Phrase> {
        const MAX_HEADINGS: usize = 60;
        let above = Rect { y0: area.y0 - MAX_HEADING_GAP * size, ..area };
        let has_words = |phrase: &&Phrase| phrase.text.contains(char::is_alphabetic);
        self.phrases_in(above).rev().filter(has_words).take(MAX_HEADINGS).collect()
    }
}

/// Whether the nearest heading that names a quantity names a loss. `None` where none does.
fn is_of_losses(headings: &[&Phrase]) -> Option<bool> {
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

fn own_unit(number: &Number) -> Option<i32> {
    match number.reading.unit {
        Some(Unit::Prefix(power) | Unit::Hertz(power)) => Some(power),
        Some(Unit::Decibel) | None => None,
    }
}

/// `None` unless they ascend over a decade or more. `unit` holds for numbers that have none.
fn frequencies(numbers: &[Number], unit: impl Fn(usize) -> Option<i32>) -> Option<Vec<f64>> {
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

fn loss(number: &Number) -> Option<f64> {
    Some(number.reading.value).filter(|value| own_unit(number).is_none() && LOSSES_DB.contains(value))
}

fn bounds_of(numbers: &[Number]) -> Rect {
    numbers.iter().map(|number| number.bounds).reduce(|a, b| a.union(b)).unwrap_or_default()
}

/// A strip as high as a line of text, around the middle of `bounds`.
fn line_through(bounds: Rect, size: f64) -> Rect {
    Rect { y0: bounds.center().y - 0.4 * size, y1: bounds.center().y + 0.4 * size, ..bounds }
}

fn texts(phrases: &[&Phrase]) -> Vec<String> {
    phrases.iter().map(|phrase| phrase.text.clone()).collect()
}
