//! A listed part's value and parasitics, as an impedance's expression.

use super::headings::Field;
use super::kind::PartKind;
use super::row::{Cell, Row};
use super::value_cell::{file_name, without_windings};
use crate::network::{Conductors, Element, Expression, Family};
use crate::units::{Quantity, Tolerance, Unit, as_typed, excerpt, plain};
use std::f64::consts::TAU;

/// More than any datasheet gives, for a parasitic that is worked out.
const DIGITS: usize = 4;

#[derive(Clone, Debug, PartialEq)]
pub enum PartValue {
    /// An impedance's expression.
    Typed(String),
    /// The name of an impedance's file, or of a choke's four-port.
    Measured(String),
}

pub fn has_own_parasitics(row: &Row) -> bool {
    [Field::Resistance, Field::LeadInductance, Field::Resonance].into_iter().any(|field| row.cell(field).is_some())
}

fn written(value: f64, unit: Unit) -> String {
    as_typed(plain(value, DIGITS).parse().unwrap_or(value), unit.symbol())
}

/// A measured file comes before a typed value.
pub fn value(row: &Row, kind: PartKind, family: Option<Family>, conductors: Conductors) -> Result<PartValue, String> {
    if let Some(name) = file_name(row) {
        return Ok(PartValue::Measured(name.into()));
    }
    let cell = match row.cells(Field::Value)[..] {
        [only] => only,
        [] => return Err("expected a value or a measured file, found neither".into()),
        [_, second, ..] => return Err(second.fault("this part has a second value; keep one")),
    };
    row.check_marks(cell)?;
    let text = cell.with_unit();
    let text = if kind == PartKind::Choke { without_windings(&text) } else { &text };
    let unit = kind.main_unit();
    let expression = Expression::parse(text, Some(unit)).map_err(|cause| cell.fault(&cause))?;
    if !expression.elements.iter().any(|element| element.serves_as(unit)) || !text.contains(char::is_alphabetic) {
        let example = if unit == Unit::Farad { "470nF" } else { "10mH, or 600R@100MHz for a bead" };
        return Err(cell.fault(&format!("expected a value such as {example}, found {}", excerpt(text))));
    }
    match &expression.elements[..] {
        // A bead's model has its wire's resistance already.
        [only] if only.family.is_some_and(Family::is_bead) => Ok(PartValue::Typed(text.into())),
        [only] => completed(row, kind, only, family, conductors).map(PartValue::Typed),
        _ if has_own_parasitics(row) => {
            Err(cell.fault("the value has parasitics, and so have other columns; keep one of the two"))
        }
        _ => Ok(PartValue::Typed(text.into())),
    }
}

fn tolerance(row: &Row, main: &Element) -> Result<Tolerance, String> {
    if main.tolerance != Tolerance::None {
        return Ok(main.tolerance);
    }
    let Some(cell) = row.cell(Field::Tolerance) else { return Ok(Tolerance::None) };
    let text = cell.with_unit();
    // A spreadsheet keeps 20 % as 0.2.
    let text = match text.replace(',', ".").parse::<f64>() {
        Ok(share) if share < 1.0 => format!("{}%", plain(share * 100.0, DIGITS)),
        Ok(percent) => format!("{percent}%"),
        Err(_) => text,
    };
    let sign = if text.starts_with(|c: char| c.is_ascii_digit()) { "±" } else { "" };
    let quantity = Quantity::parse(&format!("1 {sign}{text}"));
    quantity.map(|quantity| quantity.tolerance).map_err(|cause| cell.fault(&cause))
}

/// A lone value, with what the row's other columns say of it. Parasitics that are given take the place of a family's.
fn completed(
    row: &Row,
    kind: PartKind,
    main: &Element,
    family: Option<Family>,
    conductors: Conductors,
) -> Result<String, String> {
    let value = main.value;
    let mut part = tolerance(row, main)?.written(value, &|value| as_typed(value, main.unit.symbol()));
    let ohm = row.figure(Field::Resistance)?;
    // The capacitance or inductance that resonates with it there.
    let resonant = row.figure(Field::Resonance)?.map(|hz| 1.0 / ((TAU * hz).powi(2) * value));
    if kind.main_unit() == Unit::Farad {
        let henry = row.figure(Field::LeadInductance)?.or(resonant);
        let mut terms = vec![part];
        terms.extend(ohm.map(|ohm| written(ohm, Unit::Ohm)));
        terms.extend(henry.map(|henry| written(henry, Unit::Henry)));
        return Ok(match (&terms[..], main.family.or(family)) {
            ([alone], Some(family)) => format!("{alone} {}", family.name()),
            _ => terms.join(" + "),
        });
    }
    if let Some(ohm) = ohm {
        // A choke's windings are in parallel for CM.
        let in_parallel = if kind == PartKind::Choke { conductors.count() } else { 1 };
        part = format!("({part} + {})", written(ohm / in_parallel as f64, Unit::Ohm));
    }
    if let Some(farad) = resonant {
        part += &format!(" || {}", written(farad, Unit::Farad));
    }
    Ok(part)
}

/// A choke's DM impedance, where the row gives its leakage: in henries, or as a share of the CM inductance.
pub fn leakage(row: &Row, value: &PartValue) -> Result<Option<String>, String> {
    let Some(cell) = row.cell(Field::Leakage) else { return Ok(None) };
    let henry = match row.quantity(cell)? {
        Quantity { value: percent, unit: Some(Unit::Percent), .. } => percent / 100.0 * cm_henry(value, cell)?,
        _ => row.figure(Field::Leakage)?.unwrap_or_default(),
    };
    let loop_ohm = row.figure(Field::Resistance)?.map(|ohm| format!(" + {}", written(2.0 * ohm, Unit::Ohm)));
    Ok(Some(written(henry, Unit::Henry) + &loop_ohm.unwrap_or_default()))
}

fn cm_henry(value: &PartValue, leakage: Cell) -> Result<f64, String> {
    let typed = if let PartValue::Typed(text) = value { Expression::parse(text, None).ok() } else { None };
    let henry = typed.and_then(|typed| Some(typed.elements.iter().find(|element| element.unit == Unit::Henry)?.value));
    henry.ok_or_else(|| leakage.fault("a share needs a typed inductance; give the leakage in henries"))
}
