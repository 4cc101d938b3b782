//! Prices, all in one currency, and the list's decimal mark.

use super::currency::currency_named;
use super::headings::Field;
use super::row::{DecimalMark, Row, leading_figure};
use crate::import::table::{Number, demanded_mark};
use crate::units::excerpt;

/// The figure in a price, and what stands round it.
fn split(text: &str) -> (&str, String) {
    let figure = text.trim_matches(|c: char| !c.is_ascii_digit() && !matches!(c, '.' | ',' | '-'));
    (figure, text.replacen(figure, "", 1).trim().into())
}

/// By the first price that tells, or else the first value.
pub fn decimal_mark(rows: &[Row]) -> Option<DecimalMark> {
    let prices = rows.iter().filter_map(|row| row.cell(Field::Price)).map(|cell| split(cell.text).0);
    let values = rows.iter().filter_map(|row| row.cell(Field::Value)).map(|cell| leading_figure(cell.text));
    let is_comma = demanded_mark(prices.chain(values))?;
    Some(if is_comma { DecimalMark::Comma } else { DecimalMark::Point })
}

/// `currency` is that of the rows above, and becomes this row's if they name none.
pub fn price(row: &Row, currency: &mut String) -> Result<Option<f64>, String> {
    let Some(cell) = row.cell(Field::Price) else { return Ok(None) };
    let (figure, beside) = split(cell.text);
    let no_price = || cell.fault(&format!("expected a price such as 1.20 or 1,20 €, found {}", excerpt(cell.text)));
    let number = Number::scan(figure).filter(|number| !number.has_suffix()).ok_or_else(no_price)?;
    let is_comma = match (number.allows(true), number.allows(false), row.mark) {
        (true, true, Some(mark)) => mark == DecimalMark::Comma,
        (true, true, None) if figure.contains(['.', ',']) => {
            return Err(cell.fault(&format!("{figure} could be thousands or decimals: give two or four decimals")));
        }
        (allows_comma, ..) => allows_comma,
    };
    let amount = number.value(is_comma).filter(|&amount| amount >= 0.0).ok_or_else(no_price)?;

    for written in [beside, row.text(Field::Currency), cell.column.unit.clone()].iter().filter(|text| !text.is_empty())
    {
        let own = currency_named(written).ok_or_else(|| {
            cell.fault(&format!("{} is no known currency; leave it out of every price", excerpt(written)))
        })?;
        if currency.is_empty() {
            *currency = own.into();
        } else if currency != own {
            return Err(format!("the list has prices in {currency} and in {own}; convert them to one currency"));
        }
    }
    Ok(Some(amount))
}
