//! A filter's Touchstone files.

use super::cursor::{Cursor, Object, Read};
use super::curve::{file, reading, uses_sweep};
use crate::import::{Hints, MeasuredNetwork, Reading, TraceKind, widest_step};
use crate::network::{
    ComplexCurve, Conductors, Curve, Impedance, ModalSweep, ONE, PortOrder, Scattering, SixPortOrder, SixPortSweep,
    impedance_of,
};
use crate::spec::{Doubt, ImpedanceSpec, PortSpec, SixPortSpec, Warning};
use std::sync::Arc;

/// A filter's resonances are sharp: at ten points a decade, a ratio of 1.26, the loss can be several dB off.
const WIDEST_STEP: f64 = 1.2;
/// The proposal is sometimes wrong, so a given port order is doubted only if it fits this much worse.
const CLEARLY_WORSE_FIT_DB: f64 = 10.0;
/// The same for a six-port. Two lines that are exchanged give more than twice this, and unequal parts far less.
const CLEARLY_WORSE_MISFIT: f64 = 0.25;

fn network(entry: &Cursor, ports: usize) -> Read<(Arc<Reading>, MeasuredNetwork)> {
    let file = file(entry)?;
    let wrong_kind = |held: usize| {
        let found = match held {
            0 => "a table".into(),
            8 => "an 8-port".into(),
            _ => format!("a {held}-port"),
        };
        let remark = match (ports, held) {
            (4, 6) => ". That needs three-phase wiring, under Test set-up",
            _ => MeasuredNetwork::remark_on(held),
        };
        entry.fault(format!("expected a Touchstone {ports}-port, but {} holds {found}{remark}", file.name))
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
        let (converter, mains) = (numbered(proposed.converter).into(), numbered(proposed.mains).into());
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

pub fn six_port(object: &Object) -> Read<Arc<SixPortSpec>> {
    object.ignore("file");
    let entry = &object.cursor;
    let converter = object.key("converter_ports");
    let mains = object.key("mains_ports");
    let file = file(entry)?;
    let (_, MeasuredNetwork { scattering, unmeasured }) = network(entry, 6)?;
    if entry.context.conductors != Conductors::Three {
        return Err(entry.fault("a six-port file needs three-phase wiring: set that under Test set-up"));
    }
    if !unmeasured.is_empty() {
        return Err(
            entry.fault(format!("{} has terms that were never measured, and a six-port needs all 36", file.name))
        );
    }

    let proposed = *file.cached("proposed".into(), || SixPortOrder::proposed(&scattering));
    let sides = [proposed.converter, proposed.mains].map(numbered);
    let order = if converter.value.is_null() && mains.value.is_null() {
        let [converter, mains] = sides.map(Vec::from);
        entry.context.warn(Warning::PortOrderProposed { file: file.name.clone(), converter, mains });
        proposed
    } else {
        SixPortOrder { converter: side(&converter)?, mains: side(&mains)? }
    };
    if (0..6).any(|port| !order.converter.contains(&port) && !order.mains.contains(&port)) {
        return Err(entry.fault("each of the ports 1 to 6 must be used once"));
    }
    if proposed != order && order.misfit(&scattering) > proposed.misfit(&scattering) + CLEARLY_WORSE_MISFIT {
        entry.context.doubt(Doubt::SixPortOrder { file: file.name.clone(), sides });
    }
    let key = format!("{:?}", [&order.converter[..], &order.mains].concat());
    Ok(file.cached(key, || SixPortSpec::new(SixPortSweep::new(&scattering, order))))
}

fn side<const LINES: usize>(entry: &Cursor) -> Read<[usize; LINES]> {
    let ports = entry.list(LINES, |port| port.index(2 * LINES))?;
    let expected = if LINES == 2 { "two ports: [line, neutral]" } else { "three ports: [L1, L2, L3]" };
    ports.try_into().map_err(|_| entry.expected(expected))
}

/// As the user counts them.
fn numbered<const LINES: usize>(side: [usize; LINES]) -> [usize; LINES] {
    side.map(|port| port + 1)
}
