//! An .xlsx workbook's sheets as tab-separated text, with each row on the line of its number.

use super::archive::{self, Entry, UnpackError};
use super::decode::in_ascii_width;
use super::limits::{MAX_POINTS, MAX_TABLE_BYTES};
use super::{Hints, Question, ReadError, Reading, WaveformJob, table};
use crate::units::excerpt;
use xmlparser::{ElementEnd, Token, Tokenizer};

const MAX_SHEETS: usize = 256;

pub struct Sheet {
    pub name: String,
    pub text: String,
}

pub fn is_workbook(bytes: &[u8]) -> bool {
    bytes.starts_with(b"PK\x03\x04")
}

pub fn read(bytes: &[u8], hints: Hints) -> Result<Reading, ReadError> {
    let (tables, notes): (Vec<Sheet>, Vec<Sheet>) =
        sheets(bytes)?.into_iter().partition(|sheet| table::holds_numbers(&sheet.text));
    let are_headed: Vec<bool> = tables.iter().map(|sheet| table::has_frequency_heading(&sheet.text)).collect();
    if !are_headed.contains(&true)
        && let Some(outcome) = waveforms(&tables, hints)
    {
        return outcome;
    }
    let mut reading = Reading::default();
    let mut refusal = None;
    for (sheet, &is_headed) in tables.iter().zip(&are_headed) {
        let mut with_sheet = Reading { questions: Vec::new(), ..reading.clone() };
        let outcome = table::add_columns(&sheet.text, hints, &mut with_sheet);
        let outcome = outcome.map_err(|error| error.in_file(&format!("sheet {}", sheet.name)));
        // Beside a sheet that names its frequencies, one that shows no sign of any is a parts list or the like.
        let is_unrelated = are_headed.contains(&true) && with_sheet.questions.contains(&Question::FrequencyUnit);
        match outcome {
            Err(error) if is_headed => return Err(error),
            Err(error) => {
                reading.leave_out(format!("the sheet {} ({})", excerpt(&sheet.name), error.cause()));
                refusal.get_or_insert(error);
            }
            Ok(()) if is_unrelated && !is_headed => reading.leave_out(format!("the sheet {}", excerpt(&sheet.name))),
            Ok(()) => {
                for column in with_sheet.columns.iter_mut().skip(reading.columns.len()).filter(|_| tables.len() > 1) {
                    column.name = format!("{}: {}", sheet.name, column.name);
                }
                let questions = std::mem::replace(&mut with_sheet.questions, reading.questions);
                reading = with_sheet;
                questions.into_iter().for_each(|question| reading.ask(question));
            }
        }
    }
    for sheet in notes.iter().filter(|sheet| !sheet.text.trim().is_empty()) {
        reading.leave_out(format!("the sheet {}", excerpt(&sheet.name)));
    }
    match refusal {
        Some(error) if reading.columns.is_empty() => Err(error),
        _ => table::finish(reading),
    }
}

/// Those of the first sheet, if it holds any.
fn waveforms(tables: &[Sheet], hints: Hints) -> Option<Result<Reading, ReadError>> {
    let (first, others) = tables.split_first()?;
    let bytes = first.text.as_bytes();
    let mut outcome = WaveformJob::new(&format!("sheet {}", first.name), bytes, hints)?.finish(bytes)?;
    if let Ok(reading) = &mut outcome {
        others.iter().for_each(|sheet| reading.leave_out(format!("the sheet {}", excerpt(&sheet.name))));
    }
    Some(outcome)
}

/// The text of the sheet that is most likely read first.
pub fn first_table(bytes: &[u8]) -> Option<String> {
    let tables = sheets(bytes).ok()?.into_iter().map(|sheet| sheet.text).filter(|text| table::holds_numbers(text));
    tables.min_by_key(|text| !table::has_frequency_heading(text))
}

fn damaged() -> ReadError {
    ReadError::whole(
        "expected an .xlsx workbook, found a damaged one or another kind of archive; save the table as CSV",
    )
}

fn too_large() -> ReadError {
    ReadError::whole(format!("the workbook unpacks to more than the limit of {} MB", MAX_TABLE_BYTES >> 20))
}

pub fn sheets(bytes: &[u8]) -> Result<Vec<Sheet>, ReadError> {
    let mut archive = Archive { entries: archive::entries(bytes).ok_or_else(damaged)?, budget: MAX_TABLE_BYTES };
    let book = archive.text("xl/workbook.xml")?.ok_or_else(damaged)?;
    let links = archive.text("xl/_rels/workbook.xml.rels")?.ok_or_else(damaged)?;
    let strings = shared_strings(&archive.text("xl/sharedStrings.xml")?.unwrap_or_default())?;
    let targets = attribute_pairs(&links, "Relationship", "Id", "Target")?;
    let mut sheets = Vec::new();
    for (id, name) in attribute_pairs(&book, "sheet", "id", "name")? {
        if sheets.len() == MAX_SHEETS {
            return Err(ReadError::whole(format!("there are more sheets than the limit of {MAX_SHEETS}")));
        }
        let target = &targets.iter().find(|link| link.0 == id).ok_or_else(damaged)?.1;
        let path = target.strip_prefix('/').map_or_else(|| format!("xl/{target}"), str::to_owned);
        let text = sheet_text(&archive.text(&path)?.ok_or_else(damaged)?, &strings)?;
        archive.budget = archive.budget.checked_sub(text.len()).ok_or_else(too_large)?;
        sheets.push(Sheet { name, text });
    }
    Ok(sheets)
}

struct Archive<'a> {
    entries: Vec<Entry<'a>>,
    /// Unpacked bytes still allowed.
    budget: usize,
}

impl Archive<'_> {
    /// `None` where the archive has no such entry.
    fn text(&mut self, name: &str) -> Result<Option<String>, ReadError> {
        // The names of a workbook's parts are the same in any letter case.
        let Some(entry) = self.entries.iter().find(|entry| entry.is_named(name)) else { return Ok(None) };
        let bytes = entry.unpack(self.budget).map_err(|error| match error {
            UnpackError::Damaged => damaged(),
            UnpackError::TooLarge => too_large(),
        })?;
        self.budget -= bytes.len();
        String::from_utf8(bytes).map(Some).map_err(|_| damaged())
    }
}

enum Event<'a> {
    Open(&'a str),
    /// The element, the attribute and its value.
    Attribute(&'a str, &'a str, &'a str),
    Text(&'a str, &'a str),
    Close(&'a str),
}

fn walk<'a>(xml: &'a str, visit: &mut dyn FnMut(Event<'a>) -> Result<(), ReadError>) -> Result<(), ReadError> {
    let mut element = "";
    for token in Tokenizer::from(xml) {
        match token.map_err(|_| damaged())? {
            Token::ElementStart { local, .. } => {
                element = local.as_str();
                visit(Event::Open(element))?;
            }
            Token::Attribute { local, value, .. } => visit(Event::Attribute(element, local.as_str(), value.as_str()))?,
            Token::Text { text } => visit(Event::Text(element, text.as_str()))?,
            Token::ElementEnd { end: ElementEnd::Close(_, local), .. } => {
                element = "";
                visit(Event::Close(local.as_str()))?;
            }
            _ => {}
        }
    }
    Ok(())
}

/// Resolves entities, and keeps a cell's text on one line and in one column.
fn unescape(text: &str) -> String {
    let mut pieces = text.split('&');
    let mut plain = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        let (entity, rest) = piece.split_once(';').unwrap_or(("amp", piece));
        let code = entity
            .strip_prefix("#x")
            .map_or_else(|| entity.strip_prefix('#')?.parse().ok(), |hex| u32::from_str_radix(hex, 16).ok());
        let named =
            [("lt", '<'), ("gt", '>'), ("quot", '"'), ("apos", '\'')].into_iter().find(|named| named.0 == entity);
        plain.push(code.and_then(char::from_u32).or(named.map(|named| named.1)).unwrap_or('&'));
        plain.push_str(rest);
    }
    plain.replace(['\t', '\r', '\n'], " ")
}

fn attribute_pairs(xml: &str, wanted: &str, first: &str, second: &str) -> Result<Vec<(String, String)>, ReadError> {
    let mut pairs: Vec<(String, String)> = Vec::new();
    walk(xml, &mut |event| {
        match (event, pairs.last_mut()) {
            (Event::Open(element), _) if element == wanted => pairs.push(Default::default()),
            (Event::Attribute(element, name, value), Some(pair)) if element == wanted && name == first => {
                pair.0 = unescape(value)
            }
            (Event::Attribute(element, name, value), Some(pair)) if element == wanted && name == second => {
                pair.1 = unescape(value)
            }
            _ => {}
        }
        Ok(())
    })?;
    Ok(pairs)
}

fn shared_strings(xml: &str) -> Result<Vec<String>, ReadError> {
    let mut strings: Vec<String> = Vec::new();
    walk(xml, &mut |event| {
        match (event, strings.last_mut()) {
            (Event::Open("si"), _) => strings.push(String::new()),
            (Event::Text("t", text), Some(string)) => string.push_str(&unescape(text)),
            _ => {}
        }
        Ok(())
    })?;
    Ok(strings)
}

fn sheet_text(xml: &str, strings: &[String]) -> Result<String, ReadError> {
    let mut rows: Vec<Vec<String>> = Vec::new();
    let (mut is_shared, mut size) = (false, 0usize);
    walk(xml, &mut |event| {
        match (event, rows.last_mut()) {
            (Event::Open("row"), _) => rows.push(Vec::new()),
            (Event::Attribute("row", "r", number), _) => {
                let number = number.parse().ok().filter(|&number| number >= rows.len() && number <= MAX_POINTS);
                rows.resize(number.ok_or_else(damaged)?, Vec::new());
            }
            (Event::Open("c"), Some(row)) => {
                is_shared = false;
                row.push(String::new());
            }
            (Event::Attribute("c", "r", place), Some(row)) => {
                let letters = place.bytes().take_while(u8::is_ascii_uppercase).take(3);
                let column =
                    letters.fold(0, |column, letter| column * 26 + usize::from(letter - b'A') + 1).max(row.len());
                size += (column - row.len()) * size_of::<String>();
                row.resize(column, String::new());
            }
            (Event::Attribute("c", "t", kind), _) => is_shared = kind == "s",
            (Event::Text("v" | "t", text), Some(row)) => {
                let shared = || {
                    text.trim().parse().ok().and_then(|index: usize| strings.get(index)).cloned().ok_or_else(damaged)
                };
                let mut value = if is_shared { shared()? } else { unescape(text) };
                // Headings stay as typed, because saved projects name their traces by them.
                if value.trim_start_matches(['－', '＋', '-']).starts_with(|c| ('０'..='９').contains(&c)) {
                    value = in_ascii_width(&value);
                }
                size += value.len();
                row.last_mut().ok_or_else(damaged)?.push_str(&value);
            }
            (Event::Close("row"), Some(row)) => {
                row.truncate(row.iter().rposition(|cell| !cell.is_empty()).map_or(0, |last| last + 1))
            }
            _ => {}
        }
        if size > MAX_TABLE_BYTES { Err(too_large()) } else { Ok(()) }
    })?;
    // A row's empty last cells are not stored, and must not look like a row cut short.
    let width = rows.iter().map(Vec::len).max().unwrap_or(0);
    if width.saturating_mul(rows.len()) > MAX_TABLE_BYTES {
        return Err(too_large());
    }
    Ok(rows.iter().map(|row| format!("{}{}\n", row.join("\t"), "\t".repeat(width - row.len()))).collect())
}
