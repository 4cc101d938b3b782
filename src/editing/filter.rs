//! The list of filters, the ways of describing one, and the values that each starts with.

use super::defaults::Defaults;
use super::shape::Shape;
use crate::emc::{Circuit, Wiring};
use crate::import::{Hints, MeasuredNetwork};
use crate::network::Mode;
use crate::project::chain::{Side, with_member};
use crate::project::{Project, read_filter};
use serde_json::{Value, json};
use std::sync::Arc;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FilterKind {
    Datasheet,
    Circuit,
    TwoPorts,
    FourPort,
    SixPort,
    Fixture,
    Mixed,
    Chain,
}

/// Whether `source` describes every mode that is described at all, and there is one.
fn is_only_from(filter: &Value, source: ModeSource) -> bool {
    let modes = Mode::BOTH.map(|mode| &filter[mode.key()]);
    let has_source = |mode: &Value| !mode[source.key()].is_null();
    modes.iter().any(|mode| has_source(mode)) && modes.iter().all(|mode| mode.is_null() || has_source(mode))
}

impl FilterKind {
    pub fn template_with(self, defaults: Defaults) -> Value {
        let from = |dm: ModeSource, cm: ModeSource| json!({ "dm": dm.template(), "cm": cm.template() });
        match self {
            Self::Datasheet => from(ModeSource::Datasheet, ModeSource::Datasheet),
            Self::Circuit => defaults.filter(),
            Self::TwoPorts => from(ModeSource::TwoPort, ModeSource::TwoPort),
            Self::FourPort => json!({ "four_port": {} }),
            Self::SixPort => json!({ "six_port": {} }),
            Self::Fixture => from(ModeSource::Fixture, ModeSource::Fixture),
            Self::Mixed => from(ModeSource::Datasheet, ModeSource::TwoPort),
            Self::Chain => json!({ "chain": [defaults.filter(), Self::Datasheet.template()] }),
        }
    }
}

impl Shape for FilterKind {
    const ALL: &[Self] = &[
        Self::Datasheet,
        Self::Circuit,
        Self::TwoPorts,
        Self::FourPort,
        Self::SixPort,
        Self::Fixture,
        Self::Mixed,
        Self::Chain,
    ];
    const KEYS: &[&str] = &["dm", "cm", "circuit", "four_port", "six_port", "chain", "ceiling_db", "stray_h", "fit"];

    fn of(filter: &Value) -> Self {
        let has = |key: &str| !filter[key].is_null();
        let has_modes = has("dm") || has("cm");
        let is_blank = !has_modes && !has("circuit") && !has("four_port") && !has("six_port");
        if has("chain") {
            Self::Chain
        } else if is_blank || is_only_from(filter, ModeSource::Datasheet) {
            Self::Datasheet
        } else if has("circuit") && !has_modes {
            Self::Circuit
        } else if is_only_from(filter, ModeSource::TwoPort) {
            Self::TwoPorts
        } else if has("four_port") {
            Self::FourPort
        } else if has("six_port") {
            Self::SixPort
        } else if is_only_from(filter, ModeSource::Fixture) {
            Self::Fixture
        } else {
            Self::Mixed
        }
    }

    fn label(self) -> &'static str {
        match self {
            Self::Datasheet => "Datasheet curves at 50 Ω",
            Self::Circuit => "Circuit",
            Self::TwoPorts => "Two .s2p files, DM and CM",
            Self::FourPort => "One .s4p file",
            Self::SixPort => "One .s6p file",
            Self::Fixture => "Attenuation on the 0.1 Ω fixture",
            Self::Mixed => "Each mode in its own way",
            Self::Chain => "Several filters in a row",
        }
    }

    fn is_offered_on(self, wiring: Wiring) -> bool {
        self != if wiring == Wiring::ThreePhase { Self::FourPort } else { Self::SixPort }
    }

    fn template(self) -> Value {
        self.template_with(Defaults::Mains)
    }

    fn template_in(self, project: &Project) -> Value {
        self.template_with(Defaults::of(project))
    }

    fn around(self, filter: &Value, project: &Project) -> Option<Value> {
        (self == Self::Chain).then(|| with_member(filter, Self::Circuit.template_in(project), Side::Mains))
    }
}

/// What one mode of a filter is known from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ModeSource {
    Datasheet,
    TwoPort,
    Fixture,
}

impl ModeSource {
    pub fn key(self) -> &'static str {
        match self {
            Self::Datasheet => "datasheet",
            Self::TwoPort => "two_port",
            Self::Fixture => "fixture",
        }
    }
}

impl Shape for ModeSource {
    const ALL: &[Self] = &[Self::Datasheet, Self::TwoPort, Self::Fixture];
    const KEYS: &[&str] = &["datasheet", "two_port", "fixture"];

    fn of(mode: &Value) -> Self {
        Self::ALL.iter().copied().find(|source| !mode[source.key()].is_null()).unwrap_or(Self::Datasheet)
    }

    fn label(self) -> &'static str {
        match self {
            Self::Datasheet => "Datasheet curve",
            Self::TwoPort => ".s2p file",
            Self::Fixture => "0.1 Ω fixture",
        }
    }

    fn template(self) -> Value {
        match self {
            Self::Datasheet | Self::TwoPort => json!({ self.key(): {} }),
            Self::Fixture => json!({ self.key(): { "recorded": "s21" } }),
        }
    }
}

/// What the key "mains_side" holds: the last part before the mains, or a factor in its place.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LastPart {
    Unknown,
    Capacitor,
    Inductor,
    Factor,
}

impl LastPart {
    pub const ALL: [Self; 4] = [Self::Unknown, Self::Capacitor, Self::Inductor, Self::Factor];

    /// Any other entry counts as a factor, so that its field stays while it is being typed.
    pub fn of(mains_side: &Value) -> Self {
        Self::ALL.into_iter().find(|part| part.template() == *mains_side).unwrap_or(Self::Factor)
    }

    pub fn label(self) -> &'static str {
        match self {
            Self::Unknown => "Not known",
            Self::Capacitor => "A capacitor",
            Self::Inductor => "An inductor or choke",
            Self::Factor => "A factor c…",
        }
    }

    pub fn template(self) -> Value {
        match self {
            Self::Unknown => Value::Null,
            Self::Capacitor => "capacitor".into(),
            Self::Inductor => "inductor".into(),
            Self::Factor => 1.into(),
        }
    }
}

pub fn filter_path(index: usize) -> String {
    format!("/filters/{index}")
}

/// `None` in a project with no filter.
pub fn selected_filter(project: &Project) -> Option<usize> {
    (project.selected < project.filters.len()).then_some(project.selected)
}

pub fn add_and_select(project: &mut Project, filter: Value) {
    project.selected = project.add_filter(filter);
}

pub fn duplicate_selected(project: &mut Project) {
    let mut copy = project.get(&filter_path(project.selected)).clone();
    if copy.is_object() {
        copy["name"] = format!("{} (copy)", project.filter_name(project.selected)).into();
        add_and_select(project, copy);
    }
}

pub fn remove_selected(project: &mut Project) {
    project.set(&filter_path(project.selected), Value::Null);
}

/// Whether the path is within the list of filters, and not within a filter that was fitted for a scan.
pub fn is_in_filter_list(path: &str) -> bool {
    path.starts_with("/filters/")
}

/// A list of stages by itself, at nominal values. `None` if it has an input error.
pub fn circuit_of(project: &Project, stages: &Value) -> Option<Arc<Circuit>> {
    let filters = Arc::new(vec![Arc::new(json!({ "circuit": stages }))]);
    read_filter(&Project { filters, selected: 0, ..project.clone() }, 0).ok()?.nominal().circuit
}

/// The network in the file that `reference` names.
pub fn network_of(project: &Project, reference: &Value) -> Option<MeasuredNetwork> {
    let file = project.files.get(reference["file"].as_str()?)?;
    file.reading(Hints::default()).ok()?.network.clone()
}
