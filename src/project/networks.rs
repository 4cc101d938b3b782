//! A filter's Touchstone files.

use super::modes::mains_side;
use super::node::Node;
use crate::emc::{Datasheet, ModeFilter, Port};
use crate::import::{MeasuredNetwork, Reading, TraceKind, widest_step};
use crate::network::{Complex, ComplexCurve, Curve, Impedance, ModalSweep, ONE, PortOrder, impedance_of};
use std::sync::Arc;

fn network(node: &Node, ports: usize) -> Option<(Arc<Reading>, MeasuredNetwork)> {
    let file = node.file()?;
    let held = file.reading(Default::default()).map_or(ports, |reading| reading.ports());
    if held != ports {
        let found = if held == 0 { "a table".into() } else { format!("a {held}-port") };
        return node.fail(format!("expected a Touchstone {ports}-port, but {} holds {found}", file.name));
    }
    let reading = node.reading(file)?;
    let network = reading.network.clone()?;
    node.covers(file, &network.scattering.frequency_hz, false)?;
    // A filter's resonances are sharp: ten points a decade can be several dB off.
    if let Some(step) = widest_step(&network.scattering.frequency_hz)
        .filter(|step| step.high_hz > 1.2 * step.low_hz && !reading.is_doubtful)
    {
        node.doubt(format!(
            "{} has no point within {step}, where the loss is interpolated and may be several dB off.",
            file.name
        ));
    }
    Some((reading, network))
}

pub(super) fn two_port(node: &Node) -> Option<ModeFilter> {
    node.object(&["file", "converter_port", "mains_side"])?;
    let (reading, network) = network(node, 2)?;
    let facing = node.key("converter_port").optional(|port| port.index(2))?.unwrap_or(0);
    if network.unmeasured.is_empty() {
        return Some(ModeFilter::TwoPort { network: network.scattering, reversed: facing == 1 });
    }
    // A one-path file is a loss curve with whichever port impedances were measured.
    let loss = reading
        .traces_of(TraceKind::Loss)
        .next()
        .or_else(|| node.fail("the file has no transmission in it, only placeholders"))?;
    let port = |port: usize| {
        let values: Arc<[Complex]> = network.scattering.term(port, port).map(impedance_of).collect();
        let curve = ComplexCurve { frequency_hz: loss.frequency_hz.clone(), values };
        let is_measured = !network.unmeasured.contains(&(port, port));
        if is_measured {
            Port::Given(Impedance::Measured { curve, has_phase: true, factor: ONE })
        } else {
            Port::Unknown
        }
    };
    let loss_50_db = Curve { frequency_hz: loss.frequency_hz.clone(), values: loss.values.clone() };
    Some(ModeFilter::Datasheet(Datasheet {
        loss_50_db,
        mains_side: mains_side(node)?,
        input: port(facing),
        output: port(1 - facing),
    }))
}

pub(super) fn four_port(node: &Node) -> Option<Arc<ModalSweep>> {
    node.object(&["file", "converter_ports", "mains_ports"])?;
    let (file, (_, network)) = (node.file()?, network(node, 4)?);
    if !network.unmeasured.is_empty() {
        return node
            .fail(format!("{} has terms that were never measured, and a four-port needs all sixteen", file.name));
    }
    let side = |key: &str| {
        let ports = node.key(key).list(2, |port| port.index(4))?;
        <[usize; 2]>::try_from(ports).ok().or_else(|| node.key(key).expected("two ports: [line, neutral]"))
    };
    let proposed = *file.cached("proposed".into(), || PortOrder::proposed(&network.scattering));
    let order = match node.has("converter_ports") || node.has("mains_ports") {
        true => PortOrder { converter: side("converter_ports")?, mains: side("mains_ports")? },
        false => {
            let [[a, b], [c, d]] = [proposed.converter, proposed.mains].map(|side| side.map(|port| port + 1));
            node.warn(format!(
                "{}: no port order is given, so {a} and {b} face the converter and {c} and {d} the mains.",
                file.name
            ));
            proposed
        }
    };
    if (0..4).any(|port| !order.converter.contains(&port) && !order.mains.contains(&port)) {
        return node.fail("each of the ports 1 to 4 must be used once");
    }
    let fit_db = |order: PortOrder| *file.cached(format!("fit of {order:?}"), || order.fit_db(&network.scattering));
    if proposed != order && fit_db(proposed) > fit_db(order) + 10.0 {
        let [a, b] = proposed.converter.map(|port| port + 1);
        node.doubt(format!(
            "{}: the data suggests that ports {a} and {b} are on one side. Check the port order.",
            file.name
        ));
    }
    Some(file.cached(format!("{order:?}"), || ModalSweep::new(&network.scattering, order)))
}
