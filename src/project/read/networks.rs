//! A filter's Touchstone files.

use super::cursor::{Cursor, Object, Read};
use super::curve::{file, reading, uses_sweep};
use crate::import::{Hints, MeasuredNetwork, Reading, TraceKind, widest_step};
use crate::network::{
    ComplexCurve, Conductors, Curve, Impedance, ModalSweep, ONE, PortOrder, Scattering, impedance_of,
};
use crate::spec::{Doubt, ImpedanceSpec, PortSpec, Warning};
use std::sync::Arc;

/// A filter's resonances are sharp: at ten points a decade, a ratio of 1.26, the loss can be several dB off.
const WIDEST_STEP: f64 = 1.2;
/// The proposal is sometimes wrong, so a given port order is doubted only if it fits this much worse.
const CLEARLY_WORSE_FIT_DB: f64 = 10.0;

fn network(entry: &Cursor, ports: usize) -> Read<(Arc<Reading>, MeasuredNetwork)> {
    let file = file(entry)?;
    let wrong_kind = |held: usize| {
        let found = if held == 0 { "a table".into() } else { format!("a {held}-port") };
        entry.fault(format!("expected a Touchstone {ports}-port, but {} holds {found}", file.name))
    };
    // Before any question about the file, which would be beside the point.
    if let Ok(unanswered) = file.reading(Hints::default())
        && unanswered.ports() != ports
    {
        return Err(wrong_kind(unanswered.ports()));
    }
    let reading = reading(entry, file)?;
    let network = reading.network.clone().ok_or_else(|| wrong_kind(0))?;
    uses_sweep(entry, file, &network.scattering.frequency_hz)?;
    if let Some(step) = widest_step(&network.scattering.frequency_hz)
        && step.high_hz > WIDEST_STEP * step.low_hz
        && !reading.is_doubtful
    {
        entry.context.doubt(Doubt::WideStep { file: file.name.clone(), step });
    }
    Ok((reading, network))
}

pub enum TwoPortFile {
    Whole {
        network: Arc<Scattering>,
        reversed: bool,
    },
    /// A loss curve, with whichever port impedances were measured.
    OnePath {
        loss_50_db: Curve,
        input: PortSpec,
        output: PortSpec,
    },
}

pub fn two_port(entry: &Cursor, facing: &Cursor) -> Read<TwoPortFile> {
    let (reading, network) = network(entry, 2)?;
    let facing = facing.optional(|port| port.index(2))?.unwrap_or(0);
    if network.unmeasured.is_empty() {
        return Ok(TwoPortFile::Whole { network: network.scattering, reversed: facing == 1 });
    }
    let Some(loss) = reading.traces_of(TraceKind::Loss).next() else {
        return Err(entry.fault("the file has no transmission in it, only placeholders"));
    };
    let port = |port: usize| {
        if network.unmeasured.contains(&(port, port)) {
            return PortSpec::Unknown;
        }
        let values = network.scattering.term(port, port).map(impedance_of).collect();
        let curve = ComplexCurve { frequency_hz: loss.frequency_hz.clone(), values };
        PortSpec::Given(ImpedanceSpec::Fixed(Impedance::Measured { curve, has_phase: true, factor: ONE }))
    };
    let loss_50_db = Curve { frequency_hz: loss.frequency_hz.clone(), values: loss.values.clone() };
    Ok(TwoPortFile::OnePath { loss_50_db, input: port(facing), output: port(1 - facing) })
}

pub fn four_port(object: &Object) -> Read<Arc<ModalSweep>> {
    object.ignore("file");
    let entry = &object.cursor;
    if entry.context.conductors == Conductors::Three {
        return Err(entry.fault("a four-port file describes two lines, but the wiring is three-phase"));
    }
    let converter = object.key("converter_ports");
    let mains = object.key("mains_ports");
    let file = file(entry)?;
    let (_, MeasuredNetwork { scattering, unmeasured }) = network(entry, 4)?;
    if !unmeasured.is_empty() {
        let message = format!("{} has terms that were never measured, and a four-port needs all sixteen", file.name);
        return Err(entry.fault(message));
    }

    let proposed = *file.cached("proposed".into(), || PortOrder::proposed(&scattering));
    let order = if converter.value.is_null() && mains.value.is_null() {
        let (converter, mains) = (numbered(proposed.converter), numbered(proposed.mains));
        entry.context.warn(Warning::PortOrderProposed { file: file.name.clone(), converter, mains });
        proposed
    } else {
        PortOrder { converter: side(&converter)?, mains: side(&mains)? }
    };
    if (0..4).any(|port| !order.converter.contains(&port) && !order.mains.contains(&port)) {
        return Err(entry.fault("each of the ports 1 to 4 must be used once"));
    }
    let fit_db = |order: PortOrder| *file.cached(format!("fit of {order:?}"), || order.fit_db(&scattering));
    if proposed != order && fit_db(proposed) > fit_db(order) + CLEARLY_WORSE_FIT_DB {
        entry.context.doubt(Doubt::PortOrder { file: file.name.clone(), one_side: numbered(proposed.converter) });
    }
    Ok(file.cached(format!("{order:?}"), || ModalSweep::new(&scattering, order)))
}

fn side(entry: &Cursor) -> Read<[usize; 2]> {
    let ports = entry.list(2, |port| port.index(4))?;
    ports.try_into().map_err(|_| entry.expected("two ports: [line, neutral]"))
}

/// As the user counts them.
fn numbered(side: [usize; 2]) -> [usize; 2] {
    side.map(|port| port + 1)
}
