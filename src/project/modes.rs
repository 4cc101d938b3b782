//! MODE values: one mode of a filter, from a datasheet, a fixture or a two-port.

use super::networks::two_port;
use super::node::Node;
use crate::emc::{Circuit, Datasheet, Fixture, MainsSide, ModeFilter, Port, Recorded};
use crate::network::Curve;
use crate::units::Unit;
use std::sync::Arc;

pub(super) fn mode_filter(node: &Node, printed: Option<&Arc<Circuit>>) -> Option<Option<ModeFilter>> {
    if node.is_absent() {
        return Some(None);
    }
    let kinds = ["datasheet", "fixture", "two_port"];
    node.object(&kinds)?;
    let kind = node.one_of(&kinds)?;
    let source = node.key(kind);
    let port = |key: &str, of_circuit: fn(Arc<Circuit>) -> Port| {
        let given = source.key(key).optional(|impedance| impedance.impedance(None))?;
        Some(given.map(Port::Given).or(printed.cloned().map(of_circuit)).unwrap_or(Port::Unknown))
    };
    match kind {
        "datasheet" => {
            source.object(&["loss_50", "mains_side", "input_impedance", "output_impedance"])?;
            let (loss, mains_side) = (source.key("loss_50").optional(Node::loss_curve), mains_side(&source));
            let (input, output) = (port("input_impedance", Port::InputOf), port("output_impedance", Port::OutputOf));
            let (mains_side, input, output) = (mains_side?, input?, output?);
            Some(loss?.map(|loss_50_db| {
                warn_of_gain(&source, &loss_50_db);
                ModeFilter::Datasheet(Datasheet { loss_50_db, mains_side, input, output })
            }))
        }
        "fixture" => {
            source.object(&["attenuation", "recorded", "through", "input_impedance"])?;
            let (loss, input) =
                (source.key("attenuation").optional(Node::loss_curve), port("input_impedance", Port::InputOf));
            let (loss, input) = (loss?, input?);
            let Some(loss_db) = loss else { return Some(None) };
            Some(Some(ModeFilter::Fixture(Fixture { loss_db, recorded: recorded(&source)?, input })))
        }
        _ if !source.has("file") && source.value.is_object() => Some(None),
        _ => two_port(&source).map(Some),
    }
}

fn warn_of_gain(node: &Node, loss_db: &Curve) {
    if loss_db.values.iter().any(|&loss| loss < -1.0) {
        let place = super::place_within_filter(&node.path);
        node.warn(format!(
            "{place}: the 50 Ω loss is negative in places, which no passive filter’s is. Was a gain read as a loss?"
        ));
    }
}

pub(super) fn mains_side(parent: &Node) -> Option<Option<MainsSide>> {
    parent.key("mains_side").optional(|side| match side.value.as_str() {
        Some("capacitor") => Some(MainsSide::Capacitor),
        Some("inductor") => Some(MainsSide::Inductor),
        Some(word) if word.starts_with(char::is_alphabetic) => side.expected("capacitor, inductor or a number"),
        _ => side.number(Unit::Number, 0.01..=100.0).map(MainsSide::Factor),
    })
}

/// There is no default: the choices lie 6 dB and more apart.
fn recorded(fixture: &Node) -> Option<Recorded> {
    let node = fixture.key("recorded");
    match node.value.as_str() {
        Some("generator") => Some(Recorded::Generator),
        Some("s21") => Some(Recorded::S21),
        Some("attenuation") => Some(Recorded::Attenuation),
        Some("through") => fixture.key("through").loss_curve().map(Recorded::Through),
        _ => node.expected("what the curve records: generator, s21, through or attenuation"),
    }
}
