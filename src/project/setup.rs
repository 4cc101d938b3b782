//! The test set-up, and with the converter, everything that filters are compared against.

use super::node::{Context, Node};
use super::{Problems, Project, Provenance};
use crate::emc::{Converter, Detector, Limit, Lisn, NAMED_LISNS, STANDARDS, Segment, Standard};
use crate::network::{Impedance, Span};
use crate::units::{Dbuv, Unit};

pub struct Equipment {
    pub setup: Setup,
    pub converter: Converter,
    pub provenance: Provenance,
}

pub struct Setup {
    pub lisn: Lisn,
    /// `None` for the user's own.
    pub lisn_key: Option<&'static str>,
    pub standard: Option<&'static Standard>,
    pub limit: Limit,
    /// The limit's own detector differs where the standard has no such line.
    pub wanted_detector: Detector,
    pub design_margin_db: f64,
    pub supply: Supply,
}

/// What the safety and stability checks and the filters' ratings are held against.
#[derive(Clone, Copy)]
pub struct Supply {
    /// RMS, or DC.
    pub volts: Option<f64>,
    /// Zero for DC.
    pub hz: f64,
    pub power_w: Option<f64>,
    pub current_a: Option<f64>,
    pub leakage_budget_a: Option<f64>,
    pub discharge_s: f64,
    pub control_bandwidth_hz: Option<f64>,
}

impl Project {
    /// `deviations` moves each toleranced value within its range, from −1 to 1.
    pub fn equipment(&self, deviations: &[f64]) -> Result<Equipment, Problems> {
        let context = Context::new(&self.files, deviations);
        let root = context.node(&self.head, String::new());
        root.object(&["title", "note", "setup", "converter"]);
        root.key("title").text();
        let (setup, converter) = (setup(&root.key("setup")), super::converter::read(&root.key("converter")));
        let ((setup, converter), provenance) = context.finish(setup.zip(converter))?;
        Ok(Equipment { setup, converter, provenance })
    }
}

fn setup(node: &Node) -> Option<Setup> {
    node.object(&[
        "lisn",
        "mains",
        "limit",
        "detector",
        "design_margin_db",
        "supply_v",
        "supply_hz",
        "power_w",
        "current_a",
        "leakage_budget_a",
        "discharge_s",
        "control_bandwidth_hz",
    ])?;
    let lisn = lisn(node);
    let detector = node.key("detector").optional(|detector| detector.choice(&Detector::KEYS));
    let wanted_detector = detector.flatten().unwrap_or(Detector::Average);
    let limit = limit(&node.key("limit"), wanted_detector);
    let design_margin = node.key("design_margin_db").optional_number(Unit::Decibel, 0.0..=60.0);
    let supply = supply(node);
    let ((lisn, lisn_key), (limit, standard)) = (lisn?, limit?);
    Some(Setup {
        lisn,
        lisn_key,
        standard,
        limit,
        wanted_detector,
        design_margin_db: design_margin?.unwrap_or(0.0),
        supply: supply?,
    })
}

fn lisn(setup: &Node) -> Option<(Lisn, Option<&'static str>)> {
    let (node, mains) = (setup.key("lisn"), setup.key("mains"));
    if node.value.is_object() {
        node.object(&["impedance"])?;
        return Some((Lisn(node.key("impedance").part(Some(Unit::Ohm))?), None));
    }
    let key = node.optional(|name| name.choice(&NAMED_LISNS.map(|(key, _)| (key, key))))?.unwrap_or("50uH");
    let mains = match mains.value.as_str() {
        _ if mains.is_absent() || key != "full" => Impedance::OPEN,
        Some("open") => Impedance::OPEN,
        Some("short") => Impedance::SHORT,
        _ => mains.part(Some(Unit::Ohm))?,
    };
    Some((Lisn::named(key, mains)?, Some(key)))
}

fn limit(node: &Node, detector: Detector) -> Option<(Limit, Option<&'static Standard>)> {
    if !node.value.is_object() {
        let named =
            node.optional(|name| name.choice(&STANDARDS.each_ref().map(|standard| (standard.key, standard))))?;
        let standard = named.unwrap_or(&STANDARDS[0]);
        return Some((standard.limit(detector), Some(standard)));
    }
    node.object(&["name", "segments"])?;
    let name = node.key("name").text().map(|name| if name.trim().is_empty() { "Custom limit" } else { name });
    let segments = node.key("segments").list(200, |item| segment(&item))?;
    if segments.is_empty() {
        return node.key("segments").expected("at least one segment");
    }
    Some((Limit { name: name?.into(), source: "Entered by the user.".into(), detector, segments }, None))
}

fn segment(node: &Node) -> Option<Segment> {
    node.object(&["from_hz", "to_hz", "from_dbuv", "to_dbuv"])?;
    let [low, high] = ["from_hz", "to_hz"].map(|key| node.key(key).number(Unit::Hertz, 10.0..=3e9));
    let from = node.key("from_dbuv").number(Unit::Decibel, -50.0..=200.0);
    let to = node.key("to_dbuv").optional_number(Unit::Decibel, -50.0..=200.0);
    if high? <= low? * 1.001 {
        return node.key("to_hz").fail("a segment must end above its start");
    }
    Some(Segment { span: Span::new(low?, high?), from: Dbuv(from?), to: Dbuv(to?.or(from)?) })
}

fn supply(node: &Node) -> Option<Supply> {
    let [volts, hz, power, current, leakage, discharge, bandwidth] = [
        ("supply_v", Unit::Volt, 0.1..=1e5),
        ("supply_hz", Unit::Hertz, 0.0..=1e4),
        ("power_w", Unit::Watt, 1e-3..=1e8),
        ("current_a", Unit::Ampere, 1e-6..=1e5),
        ("leakage_budget_a", Unit::Ampere, 1e-7..=0.4),
        ("discharge_s", Unit::Second, 1e-3..=1e3),
        ("control_bandwidth_hz", Unit::Hertz, 20.0..=1e7),
    ]
    .map(|(key, unit, range)| node.key(key).optional_number(unit, range));
    Some(Supply {
        volts: volts?,
        hz: hz?.unwrap_or(50.0),
        power_w: power?,
        current_a: current?,
        leakage_budget_a: leakage?,
        discharge_s: discharge?.unwrap_or(1.0),
        control_bandwidth_hz: bandwidth?,
    })
}
