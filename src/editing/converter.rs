//! The ways of describing a converter, and the values that each starts with.

use super::shape::Shape;
use crate::emc::{EquipmentKind, Faces, PfcNoise, Topology, Wiring};
use crate::intake::{MEASURED, SCAN_KEYS, is_by_mode};
use crate::network::Mode;
use crate::project::{Project, conductors_of, is_absent, wiring_of};
use crate::spec::{Drive, needless_trapezoid_keys};
use serde_json::{Value, json};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ConverterKind {
    Measured,
    Nameplate(Topology),
    BoostPfc,
    Inverter,
    Switching,
}

impl Shape for ConverterKind {
    const ALL: &[Self] = &[
        Self::Measured,
        Self::Nameplate(Topology::Flyback),
        Self::Nameplate(Topology::Buck),
        Self::Nameplate(Topology::Boost),
        Self::BoostPfc,
        Self::Inverter,
        Self::Switching,
    ];
    const KEYS: &[&str] = &["flyback", "buck", "boost", "boost_pfc", "inverter", "switching", "measured"];

    fn of(converter: &Value) -> Self {
        if let Some(topology) = Topology::ALL.into_iter().find(|topology| !converter[topology.key()].is_null()) {
            Self::Nameplate(topology)
        } else if !converter["boost_pfc"].is_null() {
            Self::BoostPfc
        } else if !converter["inverter"].is_null() {
            Self::Inverter
        } else if !converter["switching"].is_null() {
            Self::Switching
        } else {
            Self::Measured
        }
    }

    fn label(self) -> &'static str {
        match self {
            Self::Measured => "Measured: scans and impedances",
            Self::Nameplate(Topology::Flyback) => "Flyback, by its nameplate",
            Self::Nameplate(Topology::Buck) => "Buck, by its nameplate",
            Self::Nameplate(Topology::Boost) => "Boost, by its nameplate",
            Self::BoostPfc => "Model: boost PFC",
            Self::Inverter => "Drive or active rectifier, by its nameplate",
            Self::Switching => "Model: general waveform",
        }
    }

    fn is_offered_on(self, wiring: Wiring) -> bool {
        match self {
            Self::Measured | Self::Switching => true,
            Self::Inverter => wiring == Wiring::ThreePhase,
            Self::Nameplate(_) | Self::BoostPfc => wiring != Wiring::ThreePhase,
        }
    }

    /// Those of another converter would go on counting beside the nameplate's.
    fn displaces(self) -> &'static [&'static str] {
        match self {
            Self::Nameplate(Topology::Flyback) | Self::Inverter => {
                &["/setup/supply_v", "/setup/power_w", "/setup/current_a"]
            }
            // A mains frequency would put it behind a bridge.
            Self::Nameplate(_) => &["/setup/supply_v", "/setup/supply_hz", "/setup/power_w", "/setup/current_a"],
            _ => &[],
        }
    }

    fn template(self) -> Value {
        match self {
            Self::Measured => json!({ "measured": {} }),
            Self::Nameplate(topology) => json!({ topology.key(): example_nameplate(topology) }),
            Self::BoostPfc => json!({ "boost_pfc": {
                "mains_peak_v": 325, "output_v": 400, "switching_hz": 100_000,
                "inductor": "500uH || 15kohm || 20pF", "capacitor": "1uF + 25mohm + 10nH",
                "heatsink": "20pF", "earth": "10nF",
                "assumed": ["mains_peak_v", "output_v", "switching_hz", "inductor", "capacitor", "heatsink", "earth"],
            } }),
            Self::Inverter => json!({ "inverter": {
                "faces": Faces::Motor.key(), "input_v": 400, "power_w": 4000, "switching_hz": 8000,
                "assumed": ["input_v", "power_w", "switching_hz"],
            } }),
            Self::Switching => json!({ "switching": {
                "voltage_v": 48, "switching_hz": 250_000, "duty": 0.3, "edge_s": 2e-8, "envelope": true, "current_a": 2,
                "capacitor": "10uF + 10mohm + 2nH", "heatsink": "5pF", "earth": "1nF",
                "assumed": [
                    "voltage_v", "switching_hz", "duty", "edge_s", "current_a", "capacitor", "heatsink", "earth",
                ],
            } }),
        }
    }
}

impl Shape for Faces {
    const ALL: &[Self] = &Self::ALL;
    const KEYS: &[&str] = &["faces", "link_v", "inductor", "earth_f", "cable", "capacitor", "index"];

    fn of(model: &Value) -> Self {
        if model["faces"] == Self::Mains.key() { Self::Mains } else { Self::Motor }
    }

    fn label(self) -> &'static str {
        match self {
            Self::Motor => "Motor drive, behind a diode bridge",
            Self::Mains => "Active rectifier, charger or solar inverter",
        }
    }

    fn template(self) -> Value {
        json!({ "faces": self.key() })
    }
}

fn example_nameplate(topology: Topology) -> Value {
    let (input_v, output_v, load_key, load, switching_hz) = match topology {
        Topology::Flyback => ("90..264 V", 20, "output_w", 65, 65_000),
        Topology::Buck => ("9..16 V", 5, "output_a", 3, 400_000),
        Topology::Boost => ("9..16 V", 24, "output_a", 1, 400_000),
    };
    json!({
        "input_v": input_v, "output_v": output_v, load_key: load, "switching_hz": switching_hz,
        "assumed": ["input_v", "output_v", load_key, "switching_hz"],
    })
}

/// Of the boost PFC at `path`. A clock's frequency is not the lowest one of critical conduction, nor the other way
/// round, so neither is carried over. Only critical conduction has a field for the power.
pub fn choose_pfc_noise(project: &mut Project, path: &str, noise: Value) {
    let is_critical = |noise: &Value| noise == PfcNoise::Critical.key();
    if is_critical(&noise) != is_critical(&project.get(path)["noise_model"]) {
        project.set(&format!("{path}/switching_hz"), Value::Null);
    }
    if !is_critical(&noise) {
        project.set(&format!("{path}/power_w"), Value::Null);
    }
    project.set(&format!("{path}/noise_model"), noise);
}

/// How a model's capacitance to earth is known.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum EarthCapacitance {
    ByItself,
    WithHeatsink,
}

impl Shape for EarthCapacitance {
    const ALL: &[Self] = &[Self::ByItself, Self::WithHeatsink];
    const KEYS: &[&str] = &["earth", "earth_total"];

    fn of(model: &Value) -> Self {
        if model["earth_total"].is_null() { Self::ByItself } else { Self::WithHeatsink }
    }

    fn label(self) -> &'static str {
        match self {
            Self::ByItself => "By itself",
            Self::WithHeatsink => "As a measured total, heat sink included",
        }
    }

    fn template(self) -> Value {
        match self {
            Self::ByItself => json!({ "earth": "10nF" }),
            Self::WithHeatsink => json!({ "earth_total": "10nF" }),
        }
    }
}

/// How a switching model draws its current.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum InputCurrent {
    Pulsed,
    ThroughInductor,
}

impl Shape for InputCurrent {
    const ALL: &[Self] = &[Self::Pulsed, Self::ThroughInductor];
    const KEYS: &[&str] = &["current_a", "inductor"];

    fn of(model: &Value) -> Self {
        if model["inductor"].is_null() { Self::Pulsed } else { Self::ThroughInductor }
    }

    fn label(self) -> &'static str {
        match self {
            Self::Pulsed => "Pulsed current (buck, flyback)",
            Self::ThroughInductor => "Through an inductor (boost)",
        }
    }

    fn template(self) -> Value {
        match self {
            Self::Pulsed => json!({ "current_a": 2 }),
            Self::ThroughInductor => json!({ "inductor": "22uH || 3kohm || 8pF" }),
        }
    }
}

/// Those of a switching model's keys that its captures leave without effect.
pub fn needless_keys(model: &Value) -> &'static [&'static str] {
    let [has_node, has_current] = Drive::BOTH.map(|drive| !is_absent(&model[drive.key()]));
    needless_trapezoid_keys(has_node, has_current, InputCurrent::of(model) == InputCurrent::Pulsed)
}

/// Both modes of a nameplate's converter have a capture, so that its edges and ringing have no effect.
pub fn is_wholly_captured(model: &Value, topology: Topology) -> bool {
    let has = |drive: Drive| !is_absent(&model[drive.key()]);
    has(Drive::SwitchNode) && (has(Drive::InputCurrent) || topology == Topology::Boost)
}

/// What a measured converter's scans are of.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ScanPair {
    Modes,
    Lines,
}

impl Shape for ScanPair {
    const ALL: &[Self] = &[Self::Lines, Self::Modes];
    const KEYS: &[&str] = &SCAN_KEYS;

    fn of(scans: &Value) -> Self {
        if is_by_mode(scans) { Self::Modes } else { Self::Lines }
    }

    fn label(self) -> &'static str {
        match self {
            Self::Modes => "DM and CM, from a separator",
            Self::Lines => "Line and neutral",
        }
    }

    fn label_on(self, wiring: Wiring) -> &'static str {
        if self == Self::Lines {
            wiring.pick(wiring.by_conductors(self.label(), "L1, L2 and L3"), "+ and − lines")
        } else {
            self.label()
        }
    }

    fn template(self) -> Value {
        match self {
            Self::Modes => json!({ "dm": { "noise": {} }, "cm": { "noise": {} } }),
            Self::Lines => json!({}),
        }
    }
}

/// What `Equipment::is_on_dc` would say, even while the project has an input error.
pub fn is_on_dc(project: &Project) -> bool {
    let converter = project.get("/converter");
    wiring_of(project.get("/setup"), converter) == Wiring::Dc && ConverterKind::of(converter) != ConverterKind::BoostPfc
}

/// The same, as `Equipment::wiring` would say it.
pub fn wiring(project: &Project) -> Wiring {
    if is_on_dc(project) { Wiring::Dc } else { Wiring::mains_of(conductors_of(project)) }
}

pub fn kind_label(kind: Option<EquipmentKind>) -> &'static str {
    kind.map_or("Not known", EquipmentKind::label)
}

/// The typical impedance of the measured converter's kind, as an expression of ranges.
pub fn typical_impedance(project: &Project, mode: Mode) -> Option<String> {
    let kind = EquipmentKind::ALL.into_iter().find(|kind| project.get(MEASURED)["kind"] == kind.key())?;
    Some(kind.typical(conductors_of(project))[mode].expression())
}

pub fn new_operating_point() -> Value {
    json!({ "power_w": 500 })
}
