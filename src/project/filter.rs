//! FILTER values.

use super::circuit::{review_printed_circuit, stage};
use super::modes::mode_filter;
use super::networks::four_port;
use super::node::{Context, Node};
use super::{Problems, Project, Provenance};
use crate::emc::{Circuit, Filter};
use crate::network::PerMode;
use crate::units::{Unit, from_db, si};
use std::sync::Arc;

pub struct Candidate {
    pub name: String,
    pub filter: Filter,
    /// Also where it only supplies a datasheet's port impedances.
    pub circuit: Option<Arc<Circuit>>,
    pub ratings: Ratings,
    pub provenance: Provenance,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Ratings {
    pub current_a: Option<f64>,
    pub voltage_v: Option<f64>,
    pub leakage_a: Option<f64>,
    pub bleeder_ohm: Option<f64>,
    pub price: Option<f64>,
    /// Whatever was written beside the price.
    pub currency: String,
    pub link: String,
}

impl Ratings {
    pub fn price_text(&self) -> String {
        self.price.map(|price| format!("{price:.2} {}", self.currency).trim_end().into()).unwrap_or_default()
    }

    /// As "3 A, 250 V".
    pub fn summary(&self) -> String {
        let given = [(self.current_a, "A"), (self.voltage_v, "V")]
            .into_iter()
            .filter_map(|(value, unit)| Some(si(value?, unit)));
        given.collect::<Vec<_>>().join(", ")
    }

    /// A link of any other scheme is shown as text, never followed.
    pub fn web_link(&self) -> Option<&str> {
        let scheme = self.link.split_once("://")?.0;
        (scheme.eq_ignore_ascii_case("http") || scheme.eq_ignore_ascii_case("https")).then_some(&self.link)
    }
}

/// The unit of a stage's main element.
pub fn natural_unit(stage_kind: &str) -> Unit {
    if matches!(stage_kind, "x" | "y") { Unit::Farad } else { Unit::Henry }
}

impl Project {
    /// Past the end of the list stands a pair of plain wires, so that a project with no filter still has a verdict.
    pub fn candidate(&self, index: usize, deviations: &[f64]) -> Result<Candidate, Problems> {
        let Some(value) = self.filters.get(index) else {
            let filter = Filter::Circuit { circuit: Arc::new(Circuit(Vec::new())), ceiling: None };
            return Ok(Candidate {
                name: "No filter".into(),
                filter,
                circuit: None,
                ratings: Ratings::default(),
                provenance: Provenance::default(),
            });
        };
        let context = Context::new(&self.files, deviations);
        let node = context.node(value, format!("/filters/{index}"));
        let (((filter, circuit), ratings), provenance) = context.finish(filter(&node).zip(ratings(&node)))?;
        Ok(Candidate { name: self.filter_name(index), filter, circuit, ratings, provenance })
    }
}

fn price(node: &Node) -> (Option<Option<f64>>, String) {
    let text = node.value.as_str().unwrap_or_default();
    let figure = text.trim_matches(|c: char| !c.is_ascii_digit() && !matches!(c, '.' | '-'));
    let is_ambiguous = figure.split_once('.').is_some_and(|(whole, rest)| {
        (1..=3).contains(&whole.len()) && whole != "0" && rest.len() == 3 && !figure.contains(',')
    });
    if is_ambiguous {
        return (
            node.fail(format!("{figure} could be thousands or decimals: leave out the point, or give two decimals")),
            String::new(),
        );
    }
    // With both marks, the earlier one groups thousands.
    let group =
        figure.find(['.', ',']).filter(|_| figure.contains('.') && figure.contains(',')).map(|at| &figure[at..=at]);
    let bare = if figure.is_empty() {
        node.value.clone()
    } else {
        group.map_or(figure.into(), |mark| figure.replace(mark, "")).into()
    };
    let price = Node { value: &bare, ..node.clone() }.optional_number(Unit::Number, 0.0..=1e9);
    (price, text.replacen(figure, "", 1).trim().into())
}

fn ratings(node: &Node) -> Option<Ratings> {
    let (price, currency) = price(&node.key("price"));
    let [current, voltage, leakage, bleeder] = [
        ("rated_current_a", Unit::Ampere, 1e-3..=1e5),
        ("rated_voltage_v", Unit::Volt, 0.1..=1e5),
        ("leakage_a", Unit::Ampere, 0.0..=0.2),
        ("bleeder_ohm", Unit::Ohm, 1.0..=1e10),
    ]
    .map(|(key, unit, range)| if node.has(key) { node.key(key).optional_number(unit, range) } else { Some(None) });
    node.key("name").text()?;
    let link = node.key("link").text()?.trim();
    let link = if link.starts_with("www.") { format!("https://{link}") } else { link.into() };
    Some(Ratings {
        current_a: current?,
        voltage_v: voltage?,
        leakage_a: leakage?,
        bleeder_ohm: bleeder?,
        price: price?,
        currency,
        link,
    })
}

fn filter(node: &Node) -> Option<(Filter, Option<Arc<Circuit>>)> {
    node.object(&[
        "name",
        "note",
        "dm",
        "cm",
        "four_port",
        "circuit",
        "ceiling_db",
        "rated_current_a",
        "rated_voltage_v",
        "leakage_a",
        "bleeder_ohm",
        "price",
        "link",
    ])?;
    let has_modes = node.has("dm") || node.has("cm");
    if node.has("four_port") {
        if has_modes || node.has("circuit") {
            return node.fail("a four-port file is the whole filter, so it takes no modes or circuit beside it");
        }
        let sweep = node.key("four_port").optional(four_port)?;
        return Some((sweep.map_or_else(|| Filter::Modes(Box::default()), Filter::FourPort), None));
    }
    let circuit =
        node.key("circuit").optional(|stages| Some(Arc::new(Circuit(stages.list(200, |item| stage(&item))?))));
    if let (Some(Some(circuit)), false) = (&circuit, has_modes) {
        let ceiling = node.key("ceiling_db").optional_number(Unit::Decibel, 0.0..=300.0)?.map(from_db);
        return Some((Filter::Circuit { circuit: circuit.clone(), ceiling }, Some(circuit.clone())));
    }
    if has_modes && node.has("ceiling_db") {
        node.warn("The ceiling is not used: the loss comes from the curves, not from the circuit.".into());
    }
    let printed = circuit.clone().flatten().filter(|circuit| !circuit.0.is_empty());
    let modes = PerMode::new(|mode| mode_filter(&node.key(mode.key()), printed.as_ref()));
    circuit?;
    let modes = PerMode { dm: modes.dm?, cm: modes.cm? };
    if let Some(circuit) = &printed {
        review_printed_circuit(node, circuit, &modes);
    }
    Some((Filter::Modes(Box::new(modes)), printed))
}
