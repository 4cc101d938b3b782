//! The parts and circuits that a filter starts with, which depend on the supply.

use super::converter::wiring;
use super::entry::text_of;
use super::stages::main_key;
use crate::emc::{LOW_VOLTAGE_V, Wiring, typical};
use crate::project::Project;
use crate::spec::StageKind::{self, Choke, Series, Star, X, Y};
use crate::units::Quantity;
use serde_json::{Value, json};

/// Where a DC supply's voltage may stand. The first that is given counts.
const VOLTAGE_PATHS: [&str; 5] = [
    "/setup/supply_v",
    "/converter/buck/input_v",
    "/converter/boost/input_v",
    "/converter/flyback/input_v",
    "/converter/switching/voltage_v",
];

/// A stage of a typical value.
#[derive(Clone, Copy)]
pub struct UsualStage {
    pub name: &'static str,
    pub kind: StageKind,
    value: &'static str,
    is_in_one_line: bool,
    /// From a star's point.
    to_earth: Option<&'static str>,
}

impl UsualStage {
    const fn new(name: &'static str, kind: StageKind, value: &'static str) -> Self {
        Self { name, kind, value, is_in_one_line: false, to_earth: None }
    }

    const fn in_one_line(self) -> Self {
        Self { is_in_one_line: true, ..self }
    }

    const fn named(self, name: &'static str) -> Self {
        Self { name, ..self }
    }

    /// Marked as assumed. No parasitics are spelt out, so that one value is all there is to type.
    pub fn template(self) -> Value {
        let marked = |key: &str| json!({ key: self.value, "assumed": [key] });
        let own_key = self.kind.key();
        match (self.to_earth, main_key(self.kind)) {
            (Some(earth), _) => json!({ own_key: { "x": self.value, "earth": earth, "assumed": ["x", "earth"] } }),
            (None, Some(key)) => json!({ own_key: marked(key) }),
            (None, None) if self.is_in_one_line => json!({ own_key: marked("line") }),
            (None, None) => marked(own_key),
        }
    }
}

const X_CAPACITOR: UsualStage = UsualStage::new("X capacitor", X, typical::X_CAPACITOR);
const Y_CAPACITORS: UsualStage = UsualStage::new("Y capacitors", Y, typical::Y_CAPACITOR);
const INDUCTORS: UsualStage = UsualStage::new("Series inductors", Series, typical::SERIES_INDUCTOR);
const CHOKE: UsualStage = UsualStage::new("Common-mode choke", Choke, typical::CHOKE_CM);

const STAR: UsualStage = UsualStage::new("X capacitors in star", Star, typical::STAR_CAPACITOR);
const EARTHED_STAR: UsualStage =
    UsualStage { to_earth: Some(typical::STAR_TO_EARTH), ..STAR.named("Star with a capacitor to earth") };
const DELTA: UsualStage = UsualStage::new("X capacitors in delta", X, typical::DELTA_CAPACITOR);
const THREE_Y: UsualStage = UsualStage::new(Y_CAPACITORS.name, Y, typical::THREE_PHASE_Y);
const THREE_WINDINGS: UsualStage = UsualStage::new(CHOKE.name, Choke, typical::THREE_PHASE_CHOKE_CM);

const CERAMIC: UsualStage = UsualStage::new("Ceramic across + and −", X, typical::DC_CERAMIC);
const ELECTROLYTIC: UsualStage = UsualStage::new("Electrolytic across + and −", X, typical::DC_ELECTROLYTIC);
const TO_CHASSIS: UsualStage = UsualStage::new("Capacitors to the chassis", Y, typical::DC_TO_CHASSIS);
const INDUCTOR: UsualStage = UsualStage::new("Inductor", Series, typical::DC_INDUCTOR).in_one_line();
const BEAD: UsualStage = UsualStage::new("Ferrite bead", Series, typical::DC_BEAD).in_one_line();
const SMALL_CHOKE: UsualStage = UsualStage::new(CHOKE.name, Choke, typical::DC_CHOKE_CM);

/// A usual circuit to start from, from the converter to the supply.
pub struct Topology {
    pub name: &'static str,
    stages: &'static [UsualStage],
}

impl Topology {
    pub fn template(&self) -> Value {
        self.stages.iter().map(|stage| stage.template()).collect()
    }
}

const MAINS_TOPOLOGIES: &[Topology] = &[
    Topology { name: "Single stage: Y, choke, X", stages: &[Y_CAPACITORS, CHOKE, X_CAPACITOR] },
    Topology { name: "Single stage with two X", stages: &[Y_CAPACITORS, X_CAPACITOR, CHOKE, X_CAPACITOR] },
    Topology { name: "Two stages", stages: &[Y_CAPACITORS, X_CAPACITOR, CHOKE, X_CAPACITOR, CHOKE, X_CAPACITOR] },
    Topology {
        name: "Single stage and DM inductors",
        stages: &[Y_CAPACITORS, X_CAPACITOR, CHOKE, X_CAPACITOR, INDUCTORS, X_CAPACITOR],
    },
    Topology { name: "Medical: no Y", stages: &[X_CAPACITOR, CHOKE, X_CAPACITOR] },
    Topology { name: "DC π filter", stages: &[X_CAPACITOR, INDUCTORS, X_CAPACITOR] },
];

const THREE_PHASE_TOPOLOGIES: &[Topology] = &[
    Topology { name: "Star to earth, choke, star", stages: &[EARTHED_STAR, THREE_WINDINGS, STAR] },
    Topology { name: "Star to earth, choke, delta", stages: &[EARTHED_STAR, THREE_WINDINGS, DELTA] },
    Topology { name: "Y, delta, choke, delta", stages: &[THREE_Y, DELTA, THREE_WINDINGS, DELTA] },
    Topology { name: "Two stages", stages: &[EARTHED_STAR, THREE_WINDINGS, STAR, THREE_WINDINGS, STAR] },
];

const HIGH_VOLTAGE_STAGES: &[UsualStage] =
    &[X_CAPACITOR.named("Capacitor across + and −"), Y_CAPACITORS.named(TO_CHASSIS.name), INDUCTORS, CHOKE];

const HIGH_VOLTAGE_TOPOLOGIES: &[Topology] = &[
    Topology { name: "Single stage", stages: MAINS_TOPOLOGIES[0].stages },
    Topology { name: "Two stages", stages: MAINS_TOPOLOGIES[2].stages },
    Topology { name: "π filter", stages: MAINS_TOPOLOGIES[5].stages },
];

/// Each has the electrolytic at the converter, where its resistance damps the resonance with the inductor.
const LOW_VOLTAGE_TOPOLOGIES: &[Topology] = &[
    Topology { name: "Damped LC", stages: &[ELECTROLYTIC, INDUCTOR, CERAMIC] },
    Topology { name: "Damped LC and a bead", stages: &[ELECTROLYTIC, INDUCTOR, CERAMIC, BEAD, CERAMIC] },
    Topology {
        name: "Damped LC and a choke",
        stages: &[ELECTROLYTIC, TO_CHASSIS, INDUCTOR, CERAMIC, SMALL_CHOKE, CERAMIC],
    },
    Topology { name: "A bead and two capacitors", stages: &[ELECTROLYTIC, BEAD, CERAMIC] },
];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Defaults {
    Mains,
    ThreePhase,
    HighVoltageDc,
    LowVoltageDc,
}

impl Defaults {
    pub const ALL: [Self; 4] = [Self::Mains, Self::ThreePhase, Self::HighVoltageDc, Self::LowVoltageDc];

    /// A DC supply of unknown voltage is taken for a low one, as most are.
    pub fn of(project: &Project) -> Self {
        match wiring(project) {
            Wiring::SinglePhase => return Self::Mains,
            Wiring::ThreePhase => return Self::ThreePhase,
            Wiring::Dc => {}
        }
        let volts = VOLTAGE_PATHS.iter().find_map(|path| Quantity::parse(&text_of(project.get(path))).ok());
        let is_high = volts.is_some_and(|volts| volts.tolerance.ends(volts.value).1 > LOW_VOLTAGE_V);
        if is_high { Self::HighVoltageDc } else { Self::LowVoltageDc }
    }

    pub fn wiring(self) -> Wiring {
        match self {
            Self::Mains => Wiring::SinglePhase,
            Self::ThreePhase => Wiring::ThreePhase,
            Self::HighVoltageDc | Self::LowVoltageDc => Wiring::Dc,
        }
    }

    /// There is at least one of each kind that the wiring allows.
    pub fn stages(self) -> &'static [UsualStage] {
        match self {
            Self::Mains => &[X_CAPACITOR, Y_CAPACITORS, INDUCTORS, CHOKE],
            Self::ThreePhase => &[STAR, EARTHED_STAR, DELTA, THREE_Y, INDUCTORS, THREE_WINDINGS],
            Self::HighVoltageDc => HIGH_VOLTAGE_STAGES,
            Self::LowVoltageDc => &[CERAMIC, ELECTROLYTIC, INDUCTOR, BEAD, TO_CHASSIS, SMALL_CHOKE],
        }
    }

    pub fn stage(self, kind: StageKind) -> Value {
        self.stages().iter().find(|stage| stage.kind == kind).map(|stage| stage.template()).unwrap_or_default()
    }

    pub fn topologies(self) -> &'static [Topology] {
        match self {
            Self::Mains => MAINS_TOPOLOGIES,
            Self::ThreePhase => THREE_PHASE_TOPOLOGIES,
            Self::HighVoltageDc => HIGH_VOLTAGE_TOPOLOGIES,
            Self::LowVoltageDc => LOW_VOLTAGE_TOPOLOGIES,
        }
    }

    /// A new filter that is a circuit.
    pub fn filter(self) -> Value {
        json!({ "circuit": self.topologies()[0].template() })
    }
}

/// After a change of the supply: a circuit that is still as it started becomes the one that suits the new supply.
pub fn keep_new_circuits_in_step(before: &Project, edited: &mut Project) {
    let (old, new) = (Defaults::of(before), Defaults::of(edited));
    if old == new || edited.filters != before.filters {
        return;
    }
    let (old, new) = (old.filter(), new.filter());
    for index in 0..edited.filters.len() {
        let filter = &edited.filters[index];
        // Beside a datasheet's curves, the circuit stands for a filter that is bought.
        if filter["circuit"] == old["circuit"] && filter["dm"].is_null() && filter["cm"].is_null() {
            edited.set(&format!("/filters/{index}/circuit"), new["circuit"].clone());
        }
    }
}
