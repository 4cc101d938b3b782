//! Which column of a parts list holds what.

use super::currency::currency_named;
use crate::import::ReadError;
use crate::import::decode::lines;
use crate::import::table::split_cells;
use crate::units::{Quantity, Unit, excerpt};

/// A title and a few remarks may stand above the headings.
const HEADINGS_WITHIN_LINES: usize = 30;
const SEPARATORS: [char; 4] = ['\t', ';', ',', '|'];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Field {
    Name,
    Description,
    Kind,
    Value,
    File,
    Tolerance,
    Leakage,
    /// Of a star: the name of the listed Y capacitor that goes from its point to earth.
    ToEarth,
    Resistance,
    LeadInductance,
    Resonance,
    Current,
    Voltage,
    /// A current, a voltage or both, each with its unit.
    Rating,
    Price,
    Currency,
}

/// In lower case, and without spaces or marks.
const SPELLINGS: [(Field, &str); 16] = [
    (
        Field::Name,
        "name part partname partnumber partno pn mpn manufacturerpartnumber mfrpartnumber mfrpart ordercode article item \
         designator bezeichnung artikel artikelnummer",
    ),
    (Field::Description, "description beschreibung"),
    (Field::Kind, "kind type parttype category class safetyclass family dielectric typ art"),
    (Field::Value, "value valueorfile valueormeasuredfile capacitance inductance cminductance impedance wert"),
    (Field::File, "file measuredfile filename measurement datei"),
    (Field::Tolerance, "tolerance tol toleranz"),
    (Field::Leakage, "leakage leakageinductance strayinductance dminductance lleak dm streuinduktivität"),
    (Field::ToEarth, "toearth toground starpoint starpointtoearth starpointtoground"),
    (Field::Resistance, "esr dcr rdc resistance dcresistance seriesresistance esrordcr esrdcr"),
    (Field::LeadInductance, "esl seriesinductance"),
    (Field::Resonance, "srf fres selfresonance selfresonantfrequency selfresonancefrequency resonantfrequency"),
    (Field::Current, "current ratedcurrent currentrating maxcurrent irated imax ir irms strom nennstrom"),
    (
        Field::Voltage,
        "voltage ratedvoltage voltagerating voltagerated maxvoltage vrated vmax vr ur spannung nennspannung",
    ),
    (Field::Rating, "rating ratings"),
    (Field::Price, "price unitprice priceeach priceperpiece priceperunit cost unitcost preis stückpreis prix"),
    (Field::Currency, "currency währung"),
];

impl Field {
    fn spelt(text: &str) -> Option<Self> {
        let letters: String = text.to_lowercase().chars().filter(|c| c.is_alphanumeric()).collect();
        SPELLINGS.iter().find(|(_, all)| all.split(' ').any(|one| one == letters)).map(|(field, _)| *field)
    }

    /// That of its figures.
    pub fn unit(self) -> Option<Unit> {
        match self {
            Self::Tolerance => Some(Unit::Percent),
            Self::Leakage | Self::LeadInductance => Some(Unit::Henry),
            Self::Resistance => Some(Unit::Ohm),
            Self::Resonance => Some(Unit::Hertz),
            Self::Current => Some(Unit::Ampere),
            Self::Voltage => Some(Unit::Volt),
            _ => None,
        }
    }

    /// A list may have a column for capacitances and one for inductances, or several of words.
    fn may_repeat(self) -> bool {
        matches!(self, Self::Name | Self::Description | Self::Kind | Self::Value)
    }

    fn takes_unit(self, unit: &str) -> bool {
        let named = Quantity::parse(&format!("1{unit}")).ok().and_then(|quantity| quantity.unit);
        match self {
            Self::Price => currency_named(unit).is_some(),
            Self::Value => matches!(named, Some(Unit::Farad | Unit::Henry | Unit::Ohm)),
            Self::Rating => matches!(named, Some(Unit::Ampere | Unit::Volt)),
            Self::Leakage if named == Some(Unit::Percent) => true,
            _ => named.is_some() && named == self.unit(),
        }
    }
}

pub struct Column {
    pub field: Field,
    pub heading: String,
    /// Of a bare number, as the heading gives it; for a price, the currency.
    pub unit: String,
}

impl Column {
    fn headed(heading: &str) -> Option<Self> {
        // Every dropped file comes this way, and most of its cells are numbers.
        if !heading.starts_with(char::is_alphabetic) {
            return None;
        }
        let column = |field, unit: &str| Self { field, heading: heading.into(), unit: unit.into() };
        let unclosed = heading.trim_end_matches([')', ']']);
        if let Some((stem, unit)) = unclosed.rsplit_once(['(', '[']).or(unclosed.rsplit_once(['/', '_', ' ']))
            && let Some(field) = Field::spelt(stem.trim_end().trim_end_matches(" in"))
            && field.takes_unit(unit.trim())
        {
            return Some(column(field, unit.trim()));
        }
        Field::spelt(heading).map(|field| column(field, ""))
    }
}

pub struct Headings {
    pub line: usize,
    pub separator: char,
    /// `None` for one that is not read.
    pub columns: Vec<Option<Column>>,
    pub unknown: Vec<String>,
    /// A plain column of frequencies, as a curve has.
    pub has_frequencies: bool,
}

impl Headings {
    /// The first row that heads the parts' values, and something else.
    pub fn find(text: &str) -> Option<Self> {
        for (line, row) in lines(text).take(HEADINGS_WITHIN_LINES) {
            for separator in SEPARATORS {
                let headings = Self::of(line, row, separator);
                let has_value = headings.has(Field::Value) || headings.has(Field::File);
                if has_value && headings.columns.iter().flatten().count() >= 2 {
                    return Some(headings);
                }
            }
        }
        None
    }

    fn of(line: usize, row: &str, separator: char) -> Self {
        let cells = split_cells(row, separator);
        let columns: Vec<_> = cells.iter().map(|cell| Column::headed(cell)).collect();
        let unread = cells.iter().zip(&columns).filter(|(cell, column)| column.is_none() && !cell.is_empty());
        let unknown: Vec<String> = unread.map(|(cell, _)| (*cell).into()).collect();
        let has_frequencies = unknown.iter().any(|heading| heading.to_lowercase().starts_with("freq"));
        Self { line, separator, columns, unknown, has_frequencies }
    }

    fn has(&self, field: Field) -> bool {
        self.columns.iter().flatten().any(|column| column.field == field)
    }

    /// An instrument's settings may be headed "Name, Value" too.
    pub fn is_unmistakable(&self) -> bool {
        let is_rated = [Field::Current, Field::Voltage, Field::Rating].into_iter().any(|field| self.has(field));
        self.has(Field::Price) || self.has(Field::Name) && (self.has(Field::Kind) || is_rated)
    }

    pub fn check(&self) -> Result<(), ReadError> {
        let columns: Vec<&Column> = self.columns.iter().flatten().collect();
        for (index, column) in columns.iter().enumerate().filter(|(_, column)| !column.field.may_repeat()) {
            if let Some(earlier) = columns[..index].iter().find(|earlier| earlier.field == column.field) {
                let (first, second) = (excerpt(&earlier.heading), excerpt(&column.heading));
                return Err(ReadError::at(self.line, format!("{first} and {second} head the same thing; keep one")));
            }
        }
        Ok(())
    }
}
