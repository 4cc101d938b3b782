//! Tables with their frequencies across the top, and a row for each type or mode.

use super::cells::{
    Cells, Evidence, MAX_HEADERS, MAX_LINE_STEP, MAX_ROWS, MIN_FREQUENCIES, Series, bounds_of, frequencies,
    is_of_losses, line_through, loss, own_unit, texts,
};
use super::heading::{governing, shared_words};
use crate::find::geometry::least_by;
use crate::find::number::{Number, frequency_units_in};
use crate::find::text::Phrase;
use crate::find::vocabulary::{may_name_product, mode_of, names_family, names_loss, names_mode, without_role};
use crate::find::warning::{Warning, Warnings};
use hayro::kurbo::Rect;

const MAX_COLUMN_STEP: f64 = 14.0;
/// From the first column back to the words for a row.
const MAX_LABEL_GAP: f64 = 22.0;
/// Between two rows there may be a mode and a series' name, but no paragraph.
const MAX_LINES_OF_WORDS: usize = 3;

struct Header {
    numbers: Vec<Number>,
    hertz: Vec<f64>,
    /// Its line, out to the edges of the first and the last column.
    area: Rect,
    size: f64,
}

/// What the lines of words above a row have said.
#[derive(Clone, Default)]
struct Context {
    mode: Option<String>,
    family: Option<String>,
    headings: Vec<String>,
}

pub fn series(cells: &Cells, warnings: &mut Warnings) -> Vec<Series> {
    let mut found: Vec<Series> = Vec::new();
    // The columns of each table so far, down to its last row.
    let mut tables: Vec<(Rect, Context)> = Vec::new();
    let mut header_count = 0;
    for run in runs(cells) {
        let middle = bounds_of(&run).center();
        if tables.iter().any(|(area, _)| area.contains(middle)) {
            continue;
        }
        let Some(header) = Header::new(run, cells) else { continue };
        header_count += 1;
        if header_count > MAX_HEADERS || found.len() > MAX_ROWS {
            warnings.insert(Warning::TooManyTableRows);
            break;
        }
        let Some((context, evidence)) = context(&header, cells, &tables, &found) else { continue };
        let to_left: Vec<Rect> = tables.iter().map(|&(area, _)| area).filter(|area| area.x1 <= middle.x).collect();
        let mut rows = rows(&header, context.clone(), cells, &to_left);
        rows.retain(|row| evidence.admits(row, warnings));
        if let Some(last) = rows.last() {
            tables.push((header.area.union(last.area), context));
        }
        found.extend(rows);
    }
    found
}

/// Stretches of a line that may be frequencies. A block for the other mode may follow on the same line.
fn runs(cells: &Cells) -> Vec<Vec<Number>> {
    let mut runs = Vec::new();
    for line in cells.numbers.chunk_by(|a, b| b.bounds.center().y - a.bounds.center().y < 0.2 * a.size) {
        let mut line = line.to_vec();
        line.sort_by(|a, b| a.x.total_cmp(&b.x));
        let scaled = |number: &Number| number.reading.value * 10f64.powi(own_unit(number).unwrap_or(0));
        let follows = |a: &Number, b: &Number| {
            // As in "150 500 1 5", under "kHz" and "MHz".
            let changes_unit = own_unit(b).is_none() && scaled(a) >= 100.0 && (1.0..=5.0).contains(&scaled(b));
            b.x - a.x <= MAX_COLUMN_STEP * a.size && (scaled(a) < scaled(b) || changes_unit)
        };
        runs.extend(line.chunk_by(follows).filter(|run| run.len() >= MIN_FREQUENCIES).map(<[Number]>::to_vec));
    }
    runs
}

impl Header {
    fn new(numbers: Vec<Number>, cells: &Cells) -> Option<Self> {
        let (first, last, size) = (numbers[0], numbers[numbers.len() - 1], numbers[0].size);
        let half_step = (last.x - first.x) / (numbers.len() - 1) as f64 / 2.0;
        let area = line_through(Rect { x0: first.x - half_step, x1: last.x + half_step, ..first.bounds }, size);
        let units_in = |area: Rect| {
            let mut units: Vec<i32> = cells.phrases_in(area).flat_map(|each| frequency_units_in(&each.text)).collect();
            units.sort_unstable();
            units.dedup();
            units
        };
        let around = Rect { y0: area.y0 - MAX_LINE_STEP * size, y1: area.y1 + size, ..area };
        let before = Rect { x0: area.x0 - MAX_LABEL_GAP * size, y0: area.y0 - size, ..around };
        let units =
            [units_in(around), units_in(before)].into_iter().find(|units| !units.is_empty()).unwrap_or_default();
        let drop = numbers.windows(2).position(|pair| pair[1].reading.value < pair[0].reading.value);
        let unit = |index: usize| match (&units[..], drop) {
            (&[only], _) => Some(only),
            (&[low, high], Some(drop)) => Some(if index <= drop { low } else { high }),
            _ => None,
        };
        Some(Self { hertz: frequencies(&numbers, unit)?, numbers, area, size })
    }

    /// The losses on a line, by frequency. `None` where its numbers do not stand in the columns.
    fn points(&self, line: &[Number]) -> Option<Vec<(f64, f64)>> {
        let mut points: Vec<(f64, f64)> = Vec::new();
        for number in line {
            let column = least_by(0..self.numbers.len(), |&column| (self.numbers[column].x - number.x).abs())?;
            if !self.numbers[column].bounds.inflate(self.size, f64::MAX).overlaps(number.bounds) {
                return None;
            }
            points.push((self.hertz[column], loss(number)?));
        }
        (points.len() >= 2 && points.is_sorted_by(|a, b| a.0 < b.0)).then_some(points)
    }

    fn with_labels(&self, line: Rect) -> Rect {
        Rect { x0: self.area.x0 - MAX_LABEL_GAP * self.size, ..line }
    }
}

/// `None` where the table is of another quantity.
fn context(
    header: &Header,
    cells: &Cells,
    tables: &[(Rect, Context)],
    earlier: &[Series],
) -> Option<(Context, Evidence)> {
    let area = header.area;
    let is_near_above = |other: Rect| (0.0..3.0 * MAX_LINE_STEP * header.size).contains(&(area.y0 - other.y1));
    let above = tables.iter().rfind(|(other, _)| other.x0 < area.x1 && other.x1 > area.x0 && is_near_above(*other));
    let beside = tables.iter().rfind(|(other, _)| (other.y0 - area.y0).abs() < header.size);
    let is_own = |phrase: &&Phrase| above.is_none_or(|(other, _)| phrase.bounds.y0 > other.y1);
    let headings: Vec<&Phrase> =
        cells.headings(header.with_labels(area), header.size).into_iter().filter(is_own).collect();
    // The block for the second mode shares the first one's heading.
    let shared = above.or(beside).map(|(_, context)| context);
    let is_of_losses = is_of_losses(&headings);
    if is_of_losses == Some(false) {
        return None;
    }
    let is_over = |phrase: &&&Phrase, columns: Rect| phrase.bounds.x1 > columns.x0 && phrase.bounds.x0 < columns.x1;
    let with_mode = || headings.iter().filter(|phrase| names_mode(&phrase.text));
    let mode = (with_mode().find(|phrase| is_over(phrase, area)))
        .or(with_mode().find(|phrase| beside.is_none_or(|(other, _)| !is_over(phrase, *other))));
    // The words over the columns reach up to the mode, if that is close, and else over one line.
    let close_mode = mode.filter(|phrase| area.y0 - phrase.bounds.y1 < 2.0 * MAX_LINE_STEP * header.size);
    let top = close_mode.map_or(area.y0 - 1.5 * header.size, |phrase| phrase.bounds.y0);
    let inherited = match shared {
        Some(context) => Some(shared_words(&context.headings)),
        None => governing(header.with_labels(Rect { y0: top, ..area }), header.size, cells, earlier),
    };
    let evidence = Evidence::new(is_of_losses.is_some() || shared.is_some(), inherited.is_some());
    let headings = [texts(&headings), inherited.unwrap_or_default()].concat();
    Some((Context { mode: mode.map(|phrase| phrase.text.clone()), family: None, headings }, evidence))
}

fn rows(header: &Header, mut context: Context, cells: &Cells, to_left: &[Rect]) -> Vec<Series> {
    let size = header.size;
    let mut rows = Vec::new();
    let mut line = header.area;
    let mut lines_of_words = 0;
    while lines_of_words <= MAX_LINES_OF_WORDS && rows.len() <= MAX_ROWS {
        let below = Rect { y0: line.y1, y1: line.y1 + MAX_LINE_STEP * size, ..line };
        let is_for_rows = |phrase: &&Phrase| phrase.bounds.x1 > header.area.x0 || is_subheading(phrase);
        let Some(next) = cells.phrases_in(header.with_labels(below)).find(is_for_rows) else { break };
        line = line_through(Rect { x0: line.x0, x1: line.x1, ..next.bounds }, size);
        let mut numbers: Vec<Number> = cells.numbers_in(line).copied().collect();
        numbers.sort_by(|a, b| a.x.total_cmp(&b.x));
        let is_repeat = numbers.iter().map(|each| each.reading).eq(header.numbers.iter().map(|each| each.reading));
        let words: Vec<&Phrase> = cells.phrases_in(header.with_labels(line)).collect();
        let names_frequency = words.iter().any(|phrase| !frequency_units_in(&phrase.text).is_empty());
        if is_repeat || (names_frequency && (!rows.is_empty() || !numbers.is_empty())) {
            break;
        }
        if let Some(points) = header.points(&numbers) {
            let label = [context.family.clone(), Some(label(header, line, cells, to_left))];
            let label = label.into_iter().flatten().collect::<Vec<_>>().join(" ");
            rows.push(Series {
                area: line,
                points,
                label,
                mode: context.mode.clone(),
                headings: context.headings.clone(),
            });
            lines_of_words = 0;
        } else {
            words.into_iter().filter(is_for_rows).for_each(|phrase| context.take_in(phrase));
            lines_of_words += 1;
        }
    }
    rows
}

/// Left of the columns, only these count. Other text there may be the page's other column.
fn is_subheading(phrase: &Phrase) -> bool {
    phrase.words.len() <= 8 && (names_mode(&phrase.text) || names_family(&phrase.text))
}

impl Context {
    fn take_in(&mut self, phrase: &Phrase) {
        if names_mode(&phrase.text) {
            self.mode = Some(phrase.text.clone());
        } else if names_family(&phrase.text) {
            self.family = Some(phrase.text.clone());
        }
        if names_mode(&phrase.text) || names_loss(&phrase.text) {
            self.headings.insert(0, phrase.text.clone());
            self.headings.truncate(MAX_ROWS);
        }
    }
}

/// The one or two cells before a row, passing over a block for the other mode.
fn label(header: &Header, line: Rect, cells: &Cells, to_left: &[Rect]) -> String {
    const MAX_CELL_GAP: f64 = 8.0;
    let size = header.size;
    let before = |end: f64, strip: Rect| -> Option<Phrase> {
        let area = Rect { x0: end - MAX_LABEL_GAP * size, x1: end, ..strip };
        let nearest = least_by(cells.phrases_in(area), |phrase| -phrase.bounds.x0)?;
        Phrase::new(nearest.words.iter().filter(|word| word.bounds().center().x < end).cloned().collect())
    };
    let block_of =
        |cell: &Phrase| to_left.iter().find(|block| block.contains(cell.words[cell.words.len() - 1].bounds().center()));
    let mut nearest = before(line.x0, line);
    if let Some(block) = nearest.as_ref().and_then(block_of) {
        nearest = before(block.x0, line);
    }
    let Some(nearest) = nearest else { return String::new() };
    let is_mode_only = mode_of(&nearest.text).is_some() && !may_name_product(&without_role(&nearest.text));
    // One type's cell may span its rows for both modes, with its words level with the first or between the two.
    let spanning = || before(nearest.bounds.x0 - 0.1, line.inflate(0.0, 0.7 * size));
    let from_above = || before(nearest.bounds.x0 - 0.1, Rect { y0: line.y0 - 2.0 * size, ..line });
    let further = match before(nearest.bounds.x0 - 0.1, line) {
        None if is_mode_only => spanning().or_else(from_above),
        found => found.filter(|cell| is_mode_only || nearest.bounds.x0 - cell.bounds.x1 < MAX_CELL_GAP * size),
    };
    match further.filter(|cell| cell.words.len() <= 4 && block_of(cell).is_none()) {
        Some(further) => format!("{} {}", further.text, nearest.text),
        None => nearest.text,
    }
}
