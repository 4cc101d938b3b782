//! The user's own parts, as a table with a row of headings. docs/formats.md lists the columns.

mod currency;
mod headings;
mod kind;
mod price;
mod rating;
mod row;
mod value;
mod value_cell;

pub use kind::PartKind;
pub use value::PartValue;

use super::decode::{decode, lines};
use super::limits::{MAX_TABLE_BYTES, check_table_size};
use super::{Hints, ReadError, WaveformJob, foreign, table, workbook};
use crate::emc::Wiring;
use crate::network::Family;
use crate::units::excerpt;
use headings::{Field, Headings};
use kind::Described;
use row::{DecimalMark, Row};

/// More than a firm keeps in stock, and few enough to search.
pub const MAX_PARTS: usize = 2000;
/// Nobody reads more.
const MAX_NOTES: usize = 8;

/// Its parts and prices are invented.
pub const PARTS_TEMPLATE: &str = "\
Name,Kind,Value,Leakage,ESR,ESL,SRF,Current (A),Voltage (V),Price per piece (EUR)\r
CX-100N,X2 film,100nF,,,,,,275,0.18\r
CX-220N,X2 film,220nF,,40mohm,12nH,,,275,0.26\r
CX-470N,X2 film,470nF,,,,,,275,0.41\r
CY-1N0,Y2,1nF,,,,,,300,0.09\r
CY-2N2,Y2,2.2nF,,,,,,300,0.11\r
CM-10M,choke,10mH,90uH,0.4ohm,,500kHz,2,250,1.35\r
CM-33M,choke,33mH,,,,,1.2,250,1.90\r
L-220U,inductor,220uH,,0.3ohm,,4MHz,1.5,,0.55\r
FB-600,bead,600R@100MHz,,,,,2,,0.05\r
";

pub const THREE_PHASE_PARTS_TEMPLATE: &str = "\
Name,Kind,Value,To earth,Leakage,ESR,Current (A),Voltage (V),Price per piece (EUR)\r
CX-2U2,X2 film star,2.2uF,,,,,305,0.90\r
CX-2U2 earthed,X2 film star,2.2uF,CY-220N,,,,305,0.90\r
CX-680N,X1 film delta,680nF,,,,,440,0.85\r
CY-220N,Y2 film,220nF,,,,,300,0.80\r
CY-10N,Y1,10nF,,,,,440,0.25\r
CM-3M3,choke,3 x 3.3mH,,25uH,8mohm,16,520,14.00\r
L-47U,inductor,47uH,,,10mohm,16,,3.50\r
";

#[derive(Clone, Debug, PartialEq)]
pub struct ListedPart {
    pub name: String,
    pub kind: PartKind,
    pub value: PartValue,
    /// A choke's DM impedance, as an expression.
    pub leakage: Option<String>,
    /// Of a star: the name of the part from its point to earth.
    pub to_earth: Option<String>,
    pub rated_current_a: Option<f64>,
    pub rated_voltage_v: Option<f64>,
    /// Of one piece.
    pub price: Option<f64>,
    /// The file, and the sheet of a workbook.
    source: String,
    line: usize,
}

impl ListedPart {
    /// For what is found only once the part is in a project.
    pub fn error(&self, message: &str) -> ReadError {
        ReadError::at(self.line, message).in_file(&self.source)
    }
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct PartsList {
    pub parts: Vec<ListedPart>,
    /// Of all prices; empty where the list names none.
    pub currency: String,
    /// What was left out, or is worth a second look.
    pub notes: Vec<String>,
}

impl PartsList {
    pub fn note(&mut self, note: String) {
        match self.notes.len() {
            ..MAX_NOTES => self.notes.push(note),
            MAX_NOTES => self.notes.push("There are more notes like these.".into()),
            _ => {}
        }
    }
}

/// A text file, or one sheet of a workbook.
struct Page {
    source: String,
    text: String,
    is_sheet: bool,
}

fn pages(name: &str, bytes: &[u8]) -> Result<Vec<Page>, ReadError> {
    foreign::refuse(name, bytes)?;
    if workbook::is_workbook(bytes) {
        let page = |sheet: workbook::Sheet| Page {
            source: format!("{name}, sheet {}", sheet.name),
            text: sheet.text,
            is_sheet: true,
        };
        return Ok(workbook::sheets(bytes)?.into_iter().map(page).collect());
    }
    let text = decode(bytes)?;
    Ok(vec![Page { source: name.into(), text: table::unwrap_cells(&text).unwrap_or(text.into()), is_sheet: false }])
}

/// Whether it is a parts list and nothing else. A curve beside one makes it a curve's file.
pub fn is_parts_list(name: &str, bytes: &[u8]) -> bool {
    if bytes.len() > MAX_TABLE_BYTES || WaveformJob::new(name, bytes, Hints::default()).is_some() {
        return false;
    }
    let pages = pages(name, bytes).unwrap_or_default();
    let headings: Vec<Option<Headings>> = pages.iter().map(|page| Headings::find(&page.text)).collect();
    let holds_a_curve = |(page, headings): (&Page, &Option<Headings>)| match headings {
        Some(headings) => {
            let others = lines(&page.text).filter(|(line, _)| *line != headings.line).map(|(_, text)| text);
            headings.has_frequencies || table::has_frequency_heading(&others.collect::<Vec<_>>().join("\n"))
        }
        None => table::holds_numbers(&page.text),
    };
    headings.iter().flatten().any(Headings::is_unmistakable) && !pages.iter().zip(&headings).any(holds_a_curve)
}

/// What a plain "capacitor" or "inductor" is depends on the `wiring`.
pub fn read_parts_list(name: &str, bytes: &[u8], wiring: Wiring) -> Result<PartsList, ReadError> {
    check_table_size(name, bytes.len())?;
    let mut list = PartsList::default();
    let mut faults = Vec::new();
    for page in pages(name, bytes).map_err(|error| error.in_file(name))? {
        match Headings::find(&page.text) {
            Some(headings) => {
                let in_rows = add_rows(&mut list, &page, &headings, wiring).unwrap_or_else(|error| vec![error]);
                faults.extend(in_rows.into_iter().map(|error| error.in_file(&page.source)));
            }
            None if page.is_sheet && !page.text.trim().is_empty() => {
                list.note(format!("Not read, as it has no parts list’s headings: {}.", page.source));
            }
            None => {}
        }
    }
    ReadError::refuse_if_any(&faults)?;
    if list.parts.is_empty() {
        let message = "expected a row of headings such as “Name, Kind, Value, Price”, and below it a capacitor, \
                       inductor, bead or choke in each row; found none";
        return Err(ReadError::at(1, message).in_file(name));
    }
    Ok(list)
}

/// Returns the faults of single rows. One of the whole page is an error.
fn add_rows(
    list: &mut PartsList,
    page: &Page,
    headings: &Headings,
    wiring: Wiring,
) -> Result<Vec<ReadError>, ReadError> {
    headings.check()?;
    let mut rows = Vec::new();
    for (line, text) in lines(&page.text).skip(headings.line) {
        let row = Row::new(line, text, headings);
        if row.filled_count() > 0 && !text.starts_with("# ") && !row.repeats_the_headings() {
            rows.push(row);
        }
        if list.parts.len() + rows.len() > MAX_PARTS {
            return Err(ReadError::at(line, format!("there are more parts than the limit of {MAX_PARTS}")));
        }
    }
    if !headings.unknown.is_empty() {
        let names: Vec<String> = headings.unknown.iter().take(MAX_NOTES).map(|name| excerpt(name)).collect();
        list.note(format!("Columns that were not read: {}.", names.join(", ")));
    }
    let mark = if page.is_sheet { Some(DecimalMark::Point) } else { price::decimal_mark(&rows) };
    let mut faults = Vec::new();
    for row in &mut rows {
        row.mark = mark;
        faults.extend(add_row(list, row, &page.source, wiring).err().map(|message| ReadError::at(row.line, message)));
    }
    Ok(faults)
}

fn add_row(list: &mut PartsList, row: &Row, source: &str, wiring: Wiring) -> Result<(), String> {
    let is_dc = wiring == Wiring::Dc;
    row.check_length()?;
    let line = row.line;
    let label = [Field::Name, Field::Description, Field::Value, Field::File].map(|field| row.text(field));
    let label = label.into_iter().find(|text| !text.is_empty()).unwrap_or_default();
    let (kind, family) = match kind::describe(row, wiring)? {
        Described::Part { kind, family } => (kind, family),
        Described::LeftOut { reason } => {
            list.note(format!("Line {line}, {}, is left out: {reason}.", excerpt(&label)));
            return Ok(());
        }
    };
    let to_earth = row.cell(Field::ToEarth);
    if let Some(cell) = to_earth.filter(|_| kind != PartKind::Star) {
        return Err(cell.fault("only X capacitors in star, on three phases, have a point to take to earth"));
    }
    let value = value::value(row, kind, family, wiring.conductors())?;
    if is_dc && family == Some(Family::Ceramic) && value::has_own_parasitics(row) {
        list.note(format!(
            "Line {line}: a ceramic with its own parasitics is taken at the value given. Give what is left under its DC bias."
        ));
    }
    let ratings = rating::ratings(row, is_dc)?;
    // A design names its parts, so no two may share a name.
    let is_taken = list.parts.iter().any(|part| part.name == label);
    let part = ListedPart {
        name: if is_taken { format!("{label} #{}", list.parts.len() + 1) } else { label },
        kind,
        leakage: if kind == PartKind::Choke { value::leakage(row, &value)? } else { None },
        value,
        to_earth: to_earth.map(|_| row.text(Field::ToEarth)),
        rated_current_a: ratings.current_a,
        rated_voltage_v: ratings.voltage_v,
        price: price::price(row, &mut list.currency)?,
        source: source.into(),
        line,
    };
    list.parts.push(part);
    Ok(())
}
