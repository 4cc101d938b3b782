//! FILTER values.

use super::circuit::circuit;
use super::cursor::{Cursor, Object, Read};
use super::modes::mode;
use super::networks::four_port;
use super::scalars::{group, ignore_group, number};
use crate::network::PerMode;
use crate::spec::keys::CircuitKeys;
use crate::spec::{Description, Offer, Warning};
use crate::units::Unit;
use serde_json::Value;

pub fn description(filter: &Object) -> Read<Description> {
    ignore_group::<CircuitKeys>(filter);
    let has_dm = filter.has("dm");
    let has_modes = filter.has("cm") || has_dm;
    let has_circuit = filter.has("circuit");
    if filter.has("four_port") {
        if has_modes || has_circuit {
            let message = "a four-port file is the whole filter, so it takes no modes or circuit beside it";
            return Err(filter.cursor.fault(message));
        }
        return Ok(match filter.key("four_port").optional(|entry| entry.object(four_port))? {
            Some(sweep) => Description::FourPort(sweep),
            None => Description::Modes { modes: Box::default(), printed: None },
        });
    }

    let circuit = filter.key("circuit").optional(circuit);
    if !has_modes && let Ok(Some(circuit)) = circuit {
        let keys: CircuitKeys = group(filter)?;
        return Ok(Description::Circuit { circuit, ceiling_db: keys.ceiling_db });
    }
    if has_modes && filter.has("ceiling_db") {
        filter.cursor.context.warn(Warning::CeilingUnused);
    }
    let modes = PerMode::new(|each| mode(&filter.key(each.key())));
    let printed = circuit?.filter(|circuit| !circuit.stages.is_empty());
    Ok(Description::Modes { modes: Box::new(modes.transpose()?), printed })
}

pub fn offer(filter: &Object) -> Read<Offer> {
    filter.ignore("note");
    let offer = price(&filter.key("price"));
    let name = filter.key("name").text();
    let link = filter.key("link").text()?.trim();
    name?;
    let link = if link.starts_with("www.") { format!("https://{link}") } else { link.into() };
    Ok(Offer { link, ..offer? })
}

/// A number, or text such as "€1,250.00".
fn price(entry: &Cursor) -> Read<Offer> {
    let text = entry.value.as_str().unwrap_or_default();
    let figure = text.trim_matches(|c: char| !c.is_ascii_digit() && !matches!(c, '.' | '-'));
    if could_be_thousands(figure) {
        let message = format!("{figure} could be thousands or decimals: leave out the point, or give two decimals");
        return Err(entry.fault(message));
    }
    let bare = if figure.is_empty() { entry.value.clone() } else { Value::from(without_thousands_marks(figure)) };
    let amount = entry.context.cursor(&bare, entry.place.clone());
    let price = amount.optional(|amount| number(amount, Unit::Number, &(0.0..=1e9)))?;
    let currency = text.replacen(figure, "", 1).trim().into();
    Ok(Offer { price: price.map(|range| range.nominal), currency, link: String::new() })
}

/// As "1.250" could.
fn could_be_thousands(figure: &str) -> bool {
    let Some((whole, rest)) = figure.split_once('.') else { return false };
    (1..=3).contains(&whole.len()) && whole != "0" && rest.len() == 3 && !figure.contains(',')
}

/// With both marks, the earlier one groups thousands.
fn without_thousands_marks(figure: &str) -> String {
    match (figure.find('.'), figure.find(',')) {
        (Some(point), Some(comma)) => figure.replace(if point < comma { '.' } else { ',' }, ""),
        _ => figure.into(),
    }
}
