//! FILTER values.

use super::circuit::{Values, circuit};
use super::cursor::{Context, Cursor, Object, Read};
use super::fit::fit;
use super::modes::mode;
use super::networks::{four_port, six_port};
use super::scalars::{group, ignore_group, number};
use crate::network::PerMode;
use crate::spec::keys::{CircuitKeys, KeyGroup, RatingKeys};
use crate::spec::{Description, MemberSpec, Offer, StageSpec, Warning};
use crate::units::Unit;
use serde_json::Value;

/// Counting those of the chains within it.
const MAX_MEMBERS: usize = 16;
const MAX_CHAIN_DEPTH: usize = 4;

pub fn description(filter: &Object) -> Read<Description> {
    description_within(filter, 0)
}

/// A FILTER inside `depth` chains. Its name, price and link are checked, and have no effect.
pub fn member(filter: &Object, depth: usize) -> Read<MemberSpec> {
    let description = description_within(filter, depth);
    let offer = offer(filter);
    let ratings = group(filter);
    offer?;
    Ok(MemberSpec { description: description?, ratings: ratings? })
}

/// `depth` counts the chains that hold it.
fn description_within(filter: &Object, depth: usize) -> Read<Description> {
    ignore_group::<CircuitKeys>(filter);
    if filter.has("chain") {
        return chain(filter, depth);
    }
    let has_dm = filter.has("dm");
    let has_modes = filter.has("cm") || has_dm;
    let has_circuit = filter.has("circuit");
    let (has_four_port, has_six_port) = (filter.has("four_port"), filter.has("six_port"));
    let is_one_file = has_four_port || has_six_port;
    let is_fitted = filter.key("fit").flag()?;
    if is_fitted && !has_modes && (has_circuit || is_one_file) {
        return Err(filter.key("fit").fault("a fit needs the datasheet’s curves, under \"dm\" and \"cm\""));
    }
    if (has_modes || is_one_file) && !filter.key("stray_h").is_absent() {
        filter.cursor.context.warn(Warning::StrayUnused);
    }
    if is_one_file {
        if has_modes || has_circuit || has_four_port && has_six_port {
            let kind = if has_six_port { "six-port" } else { "four-port" };
            let message =
                format!("a {kind} file is the whole filter, so it takes no modes, circuit or other file beside it");
            return Err(filter.cursor.fault(message));
        }
        let of_file = match has_six_port {
            true => filter.key("six_port").optional(|entry| entry.object(six_port))?.map(Description::SixPort),
            false => filter.key("four_port").optional(|entry| entry.object(four_port))?.map(Description::FourPort),
        };
        return Ok(of_file.unwrap_or(Description::Modes { modes: Box::default(), printed: None, fit: None }));
    }

    let circuit = filter
        .key("circuit")
        .optional(|entry| circuit(entry, if is_fitted { Values::MayLack } else { Values::Needed }));
    if !has_modes && let Ok(Some(circuit)) = circuit {
        let keys: CircuitKeys = group(filter)?;
        return Ok(Description::Circuit { circuit, ceiling_db: keys.ceiling_db, stray_h: keys.stray_h });
    }
    if has_modes && filter.has("ceiling_db") {
        filter.cursor.context.warn(Warning::CeilingUnused);
    }
    let modes = PerMode::new(|each| mode(&filter.key(each.key()), is_fitted));
    let printed = circuit?.filter(|circuit| !circuit.stages.is_empty());
    let modes = Box::new(modes.transpose()?);
    let fit = if is_fitted { fit(filter, &modes, printed.as_ref())? } else { None };
    Ok(Description::Modes { modes, printed, fit })
}

fn chain(filter: &Object, depth: usize) -> Read<Description> {
    let scalars = CircuitKeys::KEYS.iter().chain(RatingKeys::KEYS).map(|key| key.name);
    for key in ["dm", "cm", "circuit", "four_port", "six_port", "fit"].into_iter().chain(scalars) {
        let entry = filter.key(key);
        if !entry.is_absent() {
            entry.fault("a chain cannot have this itself: give it to one of its members");
        }
    }
    let entry = filter.key("chain");
    if depth == MAX_CHAIN_DEPTH {
        return Err(entry.fault(format!("chains are nested deeper than the limit of {MAX_CHAIN_DEPTH}")));
    }
    let members = entry.list(MAX_MEMBERS, |item| item.object(|object| member(object, depth + 1)))?;
    let mut chain = Description::Chain(members);
    let count = chain.members().len();
    if count > MAX_MEMBERS {
        return Err(entry.fault(format!("there are {count} filters in this chain; the limit is {MAX_MEMBERS}")));
    }
    if !chain.has_whole_network() {
        keep_pairs_equal(&mut chain, entry.context);
    }
    Ok(chain)
}

/// A chain that is solved mode by mode leaves conversion out, so the two parts of a toleranced pair move together.
fn keep_pairs_equal(description: &mut Description, context: &Context) {
    match description {
        Description::Chain(members) => {
            for member in members {
                keep_pairs_equal(&mut member.description, context);
            }
        }
        Description::Circuit { circuit, .. } => {
            for stage in &mut circuit.stages {
                if let StageSpec::Y(pair) | StageSpec::Series(pair) = stage {
                    pair.neutral.take_if(|part| part.rows().iter().any(|&row| context.parameter(row).is_neutral_copy));
                }
            }
        }
        Description::Modes { .. } | Description::FourPort(_) | Description::SixPort(_) | Description::PlainWires => {}
    }
}

pub fn offer(filter: &Object) -> Read<Offer> {
    filter.ignore("note");
    // The names that `FilterFit.design` gives its stages.
    filter.ignore("parts");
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
