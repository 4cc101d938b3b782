//! The one or two rows that name a waveform's columns and their units.

use super::head::{Head, Row, SIDE_SETTINGS_COLUMNS};
use super::number::Cell;
use super::units::Measure;
use crate::import::table::{names_a_frequency, split_cells};
use crate::units::Unit;

/// A simulator's line about its step, or a broken first row, may stand between the headings and the samples.
const HEADINGS_WITHIN_ROWS: usize = 4;
#[rustfmt::skip]
const TIME_NAMES: [&str; 18] = [
    "time", "t", "times", "timestamp", "elapsed", "second", "seconds", "zeit", "temps", "tiempo", "tempo", "tijd", "tid",
    "czas", "время", "时间", "時間", "시간",
];
/// As in "CH1 Time".
const BESIDE_TIME: [&str; 7] = ["", "data", "x", "ch", "channel", "relative", "simulation"];
const INDEX_NAMES: [&str; 10] =
    ["sequence", "index", "sample", "samples", "no", "nr", "n", "point", "points", "number"];
/// What stands above the times' unit, where the row above names the channels.
const AXIS_NAMES: [&str; 5] = ["", "x", "xaxis", "source", "channel"];

#[derive(Clone, Default)]
pub struct Heading {
    /// Without its unit.
    pub name: String,
    pub measure: Option<Measure>,
    /// It has brackets, and they or what follows them may change the scale in a way that is not known.
    pub is_unclear: bool,
}

impl Heading {
    fn of(text: &str) -> Self {
        let text = text.trim_start_matches(['#', '%', '!']).trim();
        if let Some(unit) = simulated_unit(text) {
            return Self { name: text.into(), measure: unit.map(|unit| Measure::Of(unit, 0)), is_unclear: false };
        }
        // ngspice names a device's current “@m1[id]”.
        let Some(open) = text.rfind(['(', '[', '<']).filter(|_| !text.starts_with('@')) else {
            return Self::by_last_word(text);
        };
        let (inner, after) = text[open + 1..].split_once([')', ']', '>']).unwrap_or((&text[open + 1..], ""));
        match Measure::in_brackets(inner) {
            Some((measure, true)) if after.is_empty() => Self {
                name: text[..open].trim_end_matches(['/', '_', ' ', ',']).into(),
                measure: Some(measure),
                is_unclear: false,
            },
            Some((measure, _)) if !measure.is_time() && measure != Measure::Frequency => {
                Self { name: text.into(), measure: Some(measure), is_unclear: true }
            }
            _ => Self { is_unclear: true, ..Self::by_last_word(text) },
        }
    }

    fn by_last_word(text: &str) -> Self {
        // As in "t / s", "time_us", "C1 in V" and "CH1V".
        let is_border = |c: char| "([/_ ,".contains(c) || c.is_ascii_digit();
        let inner = text.trim_end_matches([')', ']', ' ']);
        let unit_start = inner.rfind(is_border).map_or(0, |border| border + 1);
        let (name, unit) = inner.split_at(unit_start);
        let name = name.trim_end_matches(['(', '[', '/', '_', ' ', ',']);
        let is_marked = inner.len() < text.len() || name.ends_with(" in") || name == "in" || text.contains('/');
        match Measure::named(unit) {
            // PicoScope's channels have letters.
            Some(Measure::Of(Unit::Ampere, 0)) if unit.len() == 1 && !is_marked => {}
            // And a simulator's signal may be called "Us".
            Some(Measure::Of(Unit::Second, _))
                if name.is_empty() && unit.starts_with(char::is_uppercase) && unit.len() == 2 => {}
            Some(measure) => {
                let name = if name == "in" { "" } else { name.trim_end_matches(" in") };
                return Self { name: name.into(), measure: Some(measure), is_unclear: false };
            }
            None => {}
        }
        Self { name: text.into(), measure: None, is_unclear: false }
    }

    /// In lower case, and letters only.
    fn key(&self) -> String {
        self.name.to_lowercase().replace(|c: char| !c.is_alphabetic(), "")
    }

    pub fn is_time(&self) -> bool {
        let name = self.name.to_lowercase();
        let mut words = name.split(|c: char| !c.is_alphabetic()).filter(|word| !BESIDE_TIME.contains(word));
        let is_named = words.next().is_some_and(|word| TIME_NAMES.contains(&word)) && words.all(|word| word == "time");
        self.measure.map_or(is_named && (name == "t" || self.key() != "t"), Measure::is_time)
    }

    /// As in "Input current" or "Current 2". A "Current sense" may well be in volts.
    pub fn names_a_current(&self) -> bool {
        self.key().ends_with("current")
    }

    pub fn is_index(&self) -> bool {
        self.measure.is_none() && INDEX_NAMES.contains(&self.key().as_str())
    }

    fn is_frequency(&self) -> bool {
        let is_named = self.measure.is_none() && (names_a_frequency(&self.name) || self.name.eq_ignore_ascii_case("f"));
        is_named || self.measure == Some(Measure::Frequency)
    }
}

/// For a simulator's expression such as `V(out)` or `Ix(u1:a)`: its unit, if it is a plain voltage or current.
pub fn simulated_unit(text: &str) -> Option<Option<Unit>> {
    let (function, argument) = text.trim_start_matches('-').split_once('(')?;
    let unit = match function.to_ascii_lowercase().as_str() {
        // "V(mV)" gives a unit, where "V(a)" names a node.
        "v" | "i" if matches!(argument, "mV)" | "kV)" | "mA)") => return None,
        "v" => Unit::Volt,
        "i" | "ix" | "id" | "is" | "ig" | "ib" | "ic" | "ie" => Unit::Ampere,
        _ => return None,
    };
    // In "V(a) (mV)", a unit follows.
    if argument.contains(") (") {
        return None;
    }
    let is_compound = argument.split_once(')').is_some_and(|(_, rest)| rest.contains(['*', '/']));
    text.ends_with(')').then_some(Some(unit).filter(|_| !is_compound))
}

/// The times of a file that gives only the first, and the step.
#[derive(Clone, Copy)]
pub struct Steps {
    pub start_s: f64,
    pub step_s: f64,
}

#[derive(Default)]
pub struct Headings {
    /// For each place in a row.
    by_place: Vec<Heading>,
    /// Rigol states them among the headings.
    pub steps: Option<Steps>,
    /// The last line before the samples.
    pub line: usize,
}

impl Headings {
    /// The nearest row above the samples that names a time, an index or a frequency.
    pub fn find(head: &Head) -> Option<Self> {
        let mut nearest_first = (head.start.saturating_sub(HEADINGS_WITHIN_ROWS)..head.start).rev();
        nearest_first.find_map(|index| Self::ending_at(head, index))
    }

    /// The rows below such a heading are then broken, and must not be passed over.
    pub fn stand_far_above(head: &Head) -> bool {
        (0..head.start).any(|index| Self::ending_at(head, index).is_some())
    }

    /// Where no row names the axis: the row above the samples, if it gives a column's unit.
    pub fn of_channels(head: &Head) -> Self {
        let line = head.rows[head.start].line - 1;
        let above = head.start.checked_sub(1).map(|index| &head.rows[index]);
        let fits = |row: &&Row| row.numbers() == 0 && head.columns.iter().all(|&column| !row.cell(column).is_empty());
        let mut by_place = above.filter(fits).and_then(|row| headings_in(row, head)).unwrap_or_default();
        if by_place.iter().all(|heading| heading.measure.is_none()) {
            by_place.clear();
        }
        Self { by_place, steps: None, line }
    }

    fn ending_at(head: &Head, index: usize) -> Option<Self> {
        let row = &head.rows[index];
        if is_setting(row, head) {
            return None;
        }
        // A heading with a line break in it takes more than its own line.
        let line = head.rows[index + 1].line - 1;
        let mut headings = Self { by_place: headings_in(row, head)?, steps: steps_in(row), line };
        let is_unit = |heading: &Heading| heading.name.is_empty() || heading.is_index() || heading.key() == "value";
        if let Some(above) = index.checked_sub(1).map(|index| &head.rows[index]) {
            let steps = steps_below(above, row);
            if steps.is_some() || head.columns.iter().all(|&column| is_unit(&headings.at(column))) {
                headings.add_names(above, head);
                headings.steps = steps.or(headings.steps);
            }
        }
        let names_axis = |heading: Heading| heading.is_time() || heading.is_index() || heading.is_frequency();
        let is_title = head.columns.len() > 1 && head.columns[1..].iter().all(|&column| row.cell(column).is_empty());
        let names_axis = head.columns.iter().any(|&column| names_axis(headings.at(column)));
        (headings.steps.is_some() || names_axis && (!is_title || headings.has_frequency(head))).then_some(headings)
    }

    /// To a row of units, from the row above it.
    fn add_names(&mut self, row: &Row, head: &Head) {
        let Some(names) = headings_in(row, head) else { return };
        let first = names.get(head.columns[0]).cloned().unwrap_or_default();
        let has_own_axis =
            self.at(head.columns[0]).measure.is_some() && row.numbers() == 0 && !row.text.contains([':', '=']);
        let is_setting = first.key().contains("horizontal") || first.key().contains("vertical");
        if !(AXIS_NAMES.contains(&first.key().as_str()) || first.is_time() || first.is_index() || has_own_axis)
            || is_setting
        {
            return;
        }
        for (place, heading) in self.by_place.iter_mut().enumerate() {
            match names.get(place) {
                Some(name) if !heading.is_index() && name.measure.is_none() => heading.name = name.name.clone(),
                Some(_) if !heading.is_index() => heading.name = row.cell(place).into(),
                _ => {}
            }
        }
    }

    pub fn at(&self, place: usize) -> Heading {
        self.by_place.get(place).cloned().unwrap_or_default()
    }

    pub fn width(&self) -> usize {
        self.by_place.len()
    }

    pub fn has_frequency(&self, head: &Head) -> bool {
        head.columns.iter().any(|&column| self.at(column).is_frequency())
    }
}

/// "Time,12:30:00" only says when the file was saved, and "HUnit,s" heads no column.
fn is_setting(row: &Row, head: &Head) -> bool {
    let first = Heading::of(row.cell(head.columns[0]));
    let numbers_channels = TIME_NAMES.contains(&first.key().as_str()) && first.measure.is_some();
    let is_value = |&column: &usize| {
        let cell = row.cell(column);
        let is_clock_time = cell.starts_with(|c: char| c.is_ascii_digit()) && cell.contains([':', '/', '-']);
        is_clock_time || row.value(column).is_some() && !(numbers_channels && cell.len() == 1)
    };
    let states_unit = head.columns[0] < SIDE_SETTINGS_COLUMNS && row.cell(0).to_lowercase().contains("unit");
    states_unit || head.columns.iter().any(is_value)
}

/// `None` where spaces part the columns, and it is not clear which words belong together.
fn headings_in(row: &Row, head: &Head) -> Option<Vec<Heading>> {
    let text = row.text.trim_start_matches(['#', '%', '!']);
    if head.separator != ' ' {
        return Some(join_brackets(&split_cells(text, head.separator), head.separator));
    }
    let words = split_cells(text, ' ');
    let widely_parted = text.split('\t').flat_map(|part| part.split("  ")).filter(|part| !part.trim().is_empty());
    let ways: [Vec<&str>; 3] = [words, widely_parted.collect(), text.trim().split_inclusive([')', ']']).collect()];
    let names = ways.into_iter().find(|names| names.len() == head.columns.len())?;
    Some(names.into_iter().map(Heading::of).collect())
}

/// The comma in `V(a,b)` parts nothing.
fn join_brackets(cells: &[&str], separator: char) -> Vec<Heading> {
    let mut names: Vec<String> = Vec::new();
    for cell in cells {
        match names.last_mut() {
            Some(open) if open.matches('(').count() > open.matches(')').count() && cell.contains(')') => {
                *open = format!("{open}{separator}{cell}");
            }
            _ => names.push((*cell).into()),
        }
    }
    names.iter().map(|name| Heading::of(name)).collect()
}

/// `CH1V,t0 = -5e-3s,tInc = 1e-9`
fn steps_in(row: &Row) -> Option<Steps> {
    let stated = |key: &str| {
        let (_, value) = row.cells.iter().filter_map(|cell| cell.split_once('=')).find(|pair| pair.0.trim() == key)?;
        Cell::guess(value.trim()).value()
    };
    Some(Steps { start_s: stated("t0").unwrap_or(0.0), step_s: stated("tInc")? })
}

/// `X,CH1,Start,Increment`, with the two numbers in the row below.
fn steps_below(names: &Row, units: &Row) -> Option<Steps> {
    let stated = |key: &str| units.value(names.cells.iter().position(|cell| cell.eq_ignore_ascii_case(key))?);
    Some(Steps { start_s: stated("start").unwrap_or(0.0), step_s: stated("increment")? })
}
