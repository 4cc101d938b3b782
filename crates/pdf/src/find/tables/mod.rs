//! Reads tables of losses that are printed as text. Distances are in font sizes.

mod across;
mod cells;
mod downwards;
mod heading;

use super::geometry::area_of;
use super::number::{Number, split};
use super::text::Phrase;
use super::vocabulary::{
    circuit_of, mode_of, names_decibels, names_loss, names_minimum, names_mode, names_typical, role, without_role,
};
use super::warning::{Warning, Warnings};
use cells::{Cells, MAX_ROWS, Series};
use filterfit_datasheet::{LossTable, Proposal};
use hayro::kurbo::Rect;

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
    let stated = texts().find(|text| names_minimum(text) || names_typical(text));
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
