//! Tables with their frequencies down the side, and a column for each type or mode.

use super::cells::{
    Cells, Evidence, MAX_FREQUENCIES, MAX_HEADERS, MAX_LINE_STEP, MAX_ROWS, MIN_FREQUENCIES, Series, bounds_of,
    frequencies, is_of_losses, line_through, loss, own_unit, texts,
};
use super::heading::governing;
use crate::find::geometry::least_by;
use crate::find::number::{Number, frequency_units_in, labels_in};
use crate::find::text::Phrase;
use crate::find::vocabulary::{mode_of, names_mode, names_other_quantity};
use crate::find::warning::{Warning, Warnings};
use hayro::kurbo::Rect;

const MAX_COLUMN_STEP: f64 = 25.0;
/// The lines that head a column.
const HEAD_HEIGHT: f64 = 5.0;
const MAX_COLUMNS: usize = 24;

pub fn series(cells: &Cells, warnings: &mut Warnings) -> Vec<Series> {
    let mut found: Vec<Series> = Vec::new();
    let mut sides: Vec<Rect> = Vec::new();
    for first in &cells.numbers {
        if sides.iter().any(|side| side.overlaps(first.bounds)) {
            continue;
        }
        let Some((side, hertz)) = side(first, cells) else { continue };
        if sides.len() == MAX_HEADERS || found.len() > MAX_ROWS {
            warnings.insert(Warning::TooManyTableRows);
            break;
        }
        sides.push(bounds_of(&side));
        found.extend(columns(&side, &hertz, cells, &found, warnings));
    }
    found
}

fn head_of<'a>(column: Rect, top: f64, size: f64, cells: &Cells<'a>) -> Vec<&'a Phrase> {
    cells.phrases_in(Rect { y0: top - HEAD_HEIGHT * size, y1: top, ..column.inflate(size / 2.0, 0.0) }).collect()
}

/// The column of frequencies that starts at `first`.
fn side(first: &Number, cells: &Cells) -> Option<(Vec<Number>, Vec<f64>)> {
    let size = first.size;
    let head = head_of(first.bounds, first.bounds.y0, size, cells);
    // A number right above would be the true start.
    let nearest_words = head.iter().rev().take_while(|phrase| labels_in(phrase).is_empty());
    let unit = match nearest_words.flat_map(|phrase| frequency_units_in(&phrase.text)).collect::<Vec<_>>()[..] {
        [only] => Some(only),
        _ => None,
    };
    unit.or(own_unit(first))?;
    let scaled = |number: &Number| number.reading.value * 10f64.powi(own_unit(number).or(unit).unwrap_or(0));
    let next = |last: &Number| {
        let Rect { x0, x1, y1, .. } = last.bounds.inflate(1.5 * size, 0.0);
        let below = cells.numbers_in(Rect::new(x0, y1, x1, y1 + MAX_LINE_STEP * size)).next();
        below.filter(|below| scaled(below) > scaled(last)).copied()
    };
    let side: Vec<Number> = std::iter::successors(Some(*first), next).take(MAX_FREQUENCIES).collect();
    let hertz = frequencies(&side, |_| unit)?;
    Some((side, hertz))
}

struct Column {
    bounds: Rect,
    points: Vec<(f64, f64)>,
}

fn columns(side: &[Number], hertz: &[f64], cells: &Cells, earlier: &[Series], warnings: &mut Warnings) -> Vec<Series> {
    let (area, size) = (bounds_of(side), side[0].size);
    let mut columns = aligned(side, hertz, cells);
    let is_of_this_table = |column: &&Column| {
        let head = head_of(column.bounds, area.y0, size, cells);
        // Under a number or a unit of frequency, this is a table that runs across, or the next table's side.
        head.last().is_some_and(|nearest| labels_in(nearest).is_empty() || nearest.text.len() > 5)
            && head
                .iter()
                .rev()
                .take(2)
                .all(|phrase| phrase.words.len() > 4 || frequency_units_in(&phrase.text).is_empty())
    };
    columns.truncate(columns.iter().take_while(is_of_this_table).count());
    let whole = columns.iter().fold(area, |whole, column| whole.union(column.bounds));
    let headings = cells.headings(Rect { y1: area.y0, ..whole }, size);
    let head = Rect { y0: area.y0 - HEAD_HEIGHT * size, y1: area.y0, ..whole }.inflate(HEAD_HEIGHT * size, 0.0);
    let inherited = governing(head, size, cells, earlier);
    let is_left_of_columns =
        |phrase: &Phrase| columns.first().is_some_and(|first| phrase.bounds.x0 < (area.x1 + first.bounds.x0) / 2.0);

    let mut series = Vec::new();
    for column in &columns {
        let head = head_of(column.bounds, area.y0, size, cells);
        let own: Vec<&Phrase> = head.into_iter().filter(|phrase| !is_left_of_columns(phrase)).collect();
        let nearest_first: Vec<&Phrase> = own.iter().rev().chain(&headings).copied().collect();
        let is_of_losses = is_of_losses(&nearest_first);
        if is_of_losses == Some(false) || own.iter().any(|phrase| names_other_quantity(&phrase.text)) {
            continue;
        }
        // A mode's heading may be centred over several columns.
        let with_mode = headings.iter().filter(|phrase| names_mode(&phrase.text));
        let mode = least_by(with_mode, |phrase| (phrase.bounds.center() - column.bounds.center()).length());
        let found = Series {
            area: Rect { x0: area.x0, ..column.bounds.union(area) },
            points: column.points.clone(),
            label: texts(&own).join(" "),
            mode: mode.filter(|phrase| mode_of(&phrase.text).is_some()).map(|phrase| phrase.text.clone()),
            headings: [texts(&headings), inherited.clone().unwrap_or_default()].concat(),
        };
        if Evidence::new(is_of_losses.is_some(), inherited.is_some()).admits(&found, warnings) {
            series.push(found);
        }
    }
    series
}

/// The columns of numbers to the right of the frequencies, from left to right.
fn aligned(side: &[Number], hertz: &[f64], cells: &Cells) -> Vec<Column> {
    let size = side[0].size;
    let mut columns: Vec<Column> = Vec::new();
    for (frequency, &hertz) in side.iter().zip(hertz) {
        let line = line_through(Rect { x0: frequency.bounds.x1, x1: f64::MAX, ..frequency.bounds }, size);
        for number in cells.numbers_in(line).take(2 * MAX_COLUMNS) {
            let Some(loss) = loss(number) else { continue };
            let is_in =
                |column: &&mut Column| column.bounds.x0 < number.bounds.x1 && number.bounds.x0 < column.bounds.x1;
            match columns.iter_mut().find(is_in) {
                Some(column) if column.points.last().is_some_and(|last| last.0 == hertz) => {}
                Some(column) => {
                    column.bounds = column.bounds.union(number.bounds);
                    column.points.push((hertz, loss));
                }
                None => columns.push(Column { bounds: number.bounds, points: vec![(hertz, loss)] }),
            }
        }
    }
    columns.retain(|column| column.points.len() >= MIN_FREQUENCIES);
    columns.sort_by(|a, b| a.bounds.x0.total_cmp(&b.bounds.x0));
    let mut edge = side[0].bounds.x1;
    let is_near =
        |column: &&Column| column.bounds.x0 - std::mem::replace(&mut edge, column.bounds.x1) <= MAX_COLUMN_STEP * size;
    columns.truncate(columns.iter().take_while(is_near).take(MAX_COLUMNS).count());
    columns
}
