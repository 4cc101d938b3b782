//! CONVERTER values.

use super::node::Node;
use crate::emc::{Converter, Detector, DmPath, OperatingPoint, Scan, Scans, Waveform};
use crate::import::{Trace, TraceKind};
use crate::network::{Curve, Impedance, PerMode, Series};
use crate::units::{Dbuv, Unit, si};
use std::ops::RangeInclusive;

const VOLTS: RangeInclusive<f64> = 1e-3..=1e5;
const MODEL_KEYS: [&str; 6] = ["switching_hz", "inductor", "capacitor", "heatsink", "earth", "earth_total"];

pub fn read(node: &Node) -> Option<Converter> {
    if node.is_absent() {
        return Some(Converter::Measured { impedance: PerMode::default(), scans: None });
    }
    let kinds = ["boost_pfc", "switching", "measured"];
    node.object(&kinds)?;
    match node.one_of(&kinds)? {
        "boost_pfc" => boost_pfc(&node.key("boost_pfc")),
        "switching" => switching(&node.key("switching")),
        _ => measured(&node.key("measured")),
    }
}

fn switching_hz(node: &Node) -> Option<f64> {
    node.key("switching_hz").number(Unit::Hertz, 1.0..=1e9)
}

/// The capacitors that every model has: Cb, Cpar and C_CM0.
fn capacitors(node: &Node, needs_earth: bool) -> Option<[Impedance; 3]> {
    let part = |key: &str| node.key(key).part(Some(Unit::Farad));
    let (capacitor, heatsink) = (part("capacitor"), part("heatsink"));
    let earth = match (node.has("earth"), node.has("earth_total")) {
        (true, true) => node.key("earth_total").fail("give either the earth capacitance or the total, not both"),
        (_, true) => part("earth_total")
            .zip(heatsink.clone())
            .and_then(|(whole, part)| remainder(&node.key("earth_total"), whole, part)),
        _ if !needs_earth && node.key("earth").is_absent() => Some(Impedance::OPEN),
        _ => part("earth"),
    };
    Some([capacitor?, heatsink?, earth?])
}

/// (26). The total has the heat sink in parallel, so where both are capacitive it must be the lower impedance.
fn remainder(node: &Node, whole: Impedance, part: Impedance) -> Option<Impedance> {
    let probe = [150e3, 300e3, 1e6].into_iter().map(|hz| (whole.at(hz).inv().im, part.at(hz).inv().im));
    if probe
        .into_iter()
        .find(|(total, own)| !total.is_nan() && !own.is_nan())
        .is_some_and(|(total, own)| (0.0..=own).contains(&total))
    {
        return node.fail("the total capacitance to earth must be more than the heat sink’s, which is part of it");
    }
    Some(Impedance::Remainder { whole: whole.into(), part: part.into() })
}

fn boost_pfc(node: &Node) -> Option<Converter> {
    node.object(&[&MODEL_KEYS[..], &["mains_peak_v", "output_v", "output_capacitor", "operating_points"]].concat())?;
    let [mains_peak_v, output_v] = ["mains_peak_v", "output_v"].map(|key| node.key(key).number(Unit::Volt, VOLTS));
    let (switching_hz, inductor) = (switching_hz(node), node.key("inductor").part(Some(Unit::Henry)));
    let capacitors = capacitors(node, true);
    let output_capacitor = node.key("output_capacitor").optional(|part| part.part(Some(Unit::Farad)));
    let (mains_peak_v, output_v) = (mains_peak_v?, output_v?);
    let waveform = |blamed: &Node, mains_peak_v: f64| match output_v >= mains_peak_v {
        true => Some(Waveform::BoostPfc { mains_peak_v, output_v }),
        false => blamed.fail(format!(
            "a boost’s output ({}) cannot be below the mains peak ({})",
            si(output_v, "V"),
            si(mains_peak_v, "V")
        )),
    };
    let nominal = waveform(&node.key("output_v"), mains_peak_v)?;
    let (inductor, [capacitor, heatsink, earth], output_capacitor) = (inductor?, capacitors?, output_capacitor?);
    let base = OperatingPoint {
        name: String::new(),
        waveform: nominal,
        power_w: None,
        path: DmPath::Inductor(inductor.clone()),
        capacitor,
        heatsink,
        earth,
    };
    let stages = node.key("operating_points").list(32, |point| {
        point.object(&["name", "mains_peak_v", "power_w", "diode_duty"])?;
        let peak = point.key("mains_peak_v").optional_number(Unit::Volt, VOLTS);
        let power = point.key("power_w").number(Unit::Watt, 1e-3..=1e8);
        let duty = point.key("diode_duty").optional_number(Unit::Number, 0.001..=1.0);
        let (peak, power) = (peak?.unwrap_or(mains_peak_v), power?);
        let load = Impedance::Parallel(vec![
            output_capacitor.clone().unwrap_or(Impedance::SHORT),
            Impedance::Resistor(output_v * output_v / power),
        ]);
        // (17): the output side appears behind the inductor, scaled by the square of the diode's duty.
        let reflected = load.scaled(duty?.unwrap_or(peak / output_v).powi(2));
        let name = point.key("name").text()?;
        Some(OperatingPoint {
            name: if name.is_empty() { format!("{} peak, {}", si(peak, "V"), si(power, "W")) } else { name.into() },
            waveform: waveform(&point.key("mains_peak_v"), peak)?,
            power_w: Some(power),
            path: DmPath::Inductor(Impedance::Series(vec![inductor.clone(), reflected])),
            ..base.clone()
        })
    })?;
    Some(Converter::Modelled {
        switching_hz: switching_hz?,
        stages: if stages.is_empty() { vec![base] } else { stages },
    })
}

fn switching(node: &Node) -> Option<Converter> {
    node.object(&[&MODEL_KEYS[..], &["voltage_v", "duty", "edge_s", "envelope", "current_a"]].concat())?;
    let (voltage_v, switching_hz) = (node.key("voltage_v").number(Unit::Volt, VOLTS), switching_hz(node));
    let duty = node.key("duty").number(Unit::Number, 0.001..=0.999);
    let edge_s = node.key("edge_s").number(Unit::Second, 1e-12..=1e-2);
    let path = match node.one_of(&["inductor", "current_a"])? {
        "inductor" => node.key("inductor").part(Some(Unit::Henry)).map(DmPath::Inductor),
        _ => node
            .key("current_a")
            .number(Unit::Ampere, 1e-6..=1e5)
            .zip(voltage_v)
            .map(|(amperes, volts)| DmPath::Pulsed { siemens: amperes / volts }),
    };
    let capacitors = capacitors(node, false);
    let (switching_hz, duty, edge_s) = (switching_hz?, duty?, edge_s?);
    let room_s = duty.min(1.0 - duty) / switching_hz;
    if edge_s > room_s {
        return node
            .key("edge_s")
            .fail(format!("an edge must fit in the shorter part of the period, {}", si(room_s, "s")));
    }
    let waveform = Waveform::Trapezoid { voltage_v: voltage_v?, duty, edge_s, envelope: node.key("envelope").flag()? };
    let [capacitor, heatsink, earth] = capacitors?;
    Some(Converter::Modelled {
        switching_hz,
        stages: vec![OperatingPoint {
            name: String::new(),
            waveform,
            power_w: None,
            path: path?,
            capacitor,
            heatsink,
            earth,
        }],
    })
}

fn measured(node: &Node) -> Option<Converter> {
    node.object(&["dm", "cm", "line", "neutral", "detector", "bandwidth_hz", "correction_db", "correction"])?;
    let impedance = PerMode::new(|mode| {
        let side = node.key(mode.key());
        side.object(&["impedance", "noise"])?;
        side.key("impedance").optional(|impedance| impedance.impedance(None))
    });
    let scans = scans(node);
    Some(Converter::Measured {
        impedance: PerMode { dm: impedance.dm?, cm: impedance.cm? },
        scans: scans?.map(Box::new),
    })
}

fn scans(node: &Node) -> Option<Option<Scans>> {
    let detector = node.key("detector").optional(|detector| detector.choice(&Detector::KEYS));
    let bandwidth_hz = node.key("bandwidth_hz").optional_number(Unit::Hertz, 1.0..=1e7);
    let offset = node.key("correction_db").optional_number(Unit::Decibel, -100.0..=100.0);
    let correction = node.key("correction").optional(Node::loss_curve);
    let (detector, bandwidth_hz, offset, correction) = (detector?, bandwidth_hz?, offset?.unwrap_or(0.0), correction?);
    let scan = |place: Node| {
        place.optional(|place| {
            let trace = place.trace(TraceKind::Level)?;
            let (dbuv, volts) = corrected(place, &trace, offset, correction.as_ref())?;
            Some(Scan {
                dbuv: Curve { frequency_hz: trace.frequency_hz, values: dbuv },
                volts,
                degrees: trace.degrees,
                detector: detector.or(trace.detector),
                bandwidth_hz: bandwidth_hz.or(trace.bandwidth_hz),
            })
        })
    };
    let [dm, cm, line, neutral] =
        [node.key("dm").key("noise"), node.key("cm").key("noise"), node.key("line"), node.key("neutral")].map(scan);
    let mut lines = [line?, neutral?].into_iter().flatten();
    Some(match (dm?, cm?, lines.next()) {
        (None, None, first) => first.map(|first| Scans::Lines(first, lines.next())),
        (dm, cm, None) => Some(Scans::Separated(PerMode { dm, cm })),
        _ => return node.fail("give either DM and CM scans or line and neutral scans, not both"),
    })
}

/// A scan's levels in dBµV and in volts. They are kept with the file, as a long scan takes a frame's time to convert.
fn corrected(place: &Node, trace: &Trace, offset_db: f64, correction: Option<&Curve>) -> Option<(Series, Series)> {
    let sources = (trace.values.clone(), correction.map(|curve| curve.values.clone()));
    let key = format!("{:?} {offset_db} {:?}", sources.0.as_ptr(), sources.1.as_ref().map(|values| values.as_ptr()));
    let kept = place.file()?.cached(key, || {
        let added = |hz: f64| offset_db + correction.map_or(0.0, |curve| curve.at(hz));
        let dbuv: Series =
            trace.frequency_hz.iter().zip(trace.values.iter()).map(|(&hz, level)| level + added(hz)).collect();
        let volts: Series = dbuv.iter().map(|&level| Dbuv(level).volts()).collect();
        // Holding the sources keeps their addresses, and so the key, from being reused.
        (dbuv, volts, sources)
    });
    Some((kept.0.clone(), kept.1.clone()))
}
