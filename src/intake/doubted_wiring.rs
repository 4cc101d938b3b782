//! Dropped scans whose names do not suit the project's wiring.

use super::channels::NEUTRAL_WORDS;
use super::names::{Words, name_three_phases, stem};
use super::placement::Placement;
use crate::import::{Hints, Reading, TraceKind};
use crate::network::Conductors;
use crate::project::{Project, conductors_of};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum WiringDoubt {
    /// The wiring has only two lines.
    ThreePhasesNamed,
    /// The wiring has three phases.
    NeutralNamed,
}

impl WiringDoubt {
    pub fn of(project: &Project, placements: &[Placement]) -> Option<Self> {
        let mut names: Vec<String> = Vec::new();
        for Placement { file, role, .. } in placements {
            let Ok(reading) = file.reading(Hints::default()) else { continue };
            let may_be_scan = !reading.waveforms.is_empty() || reading.traces_of(TraceKind::Level).next().is_some();
            if role.map_or(may_be_scan, |role| role.line_key().is_some()) {
                let channels = reading.waveforms.iter().map(|waveform| &*waveform.name);
                names.extend(level_names(&reading).chain(channels).chain([stem(&file.name)]).map(String::from));
            }
        }
        let names: Vec<&str> = names.iter().map(String::as_str).collect();
        match conductors_of(project) {
            Conductors::Two => name_three_phases(&names).then_some(Self::ThreePhasesNamed),
            Conductors::Three => {
                names.iter().any(|name| Words::of(name).has_any(NEUTRAL_WORDS)).then_some(Self::NeutralNamed)
            }
        }
    }

    pub fn text(self) -> &'static str {
        match self {
            Self::ThreePhasesNamed => {
                "These names suggest three phases, but the project’s wiring has only two lines. As it stands, a second \
                 line would be taken for the neutral or the − line, and any other left out."
            }
            Self::NeutralNamed => "A neutral is not covered on three phases, so its scan has no place.",
        }
    }
}

/// Of the traces that may be scans.
pub(super) fn level_names(reading: &Reading) -> impl Iterator<Item = &str> {
    let levels = reading.traces.iter().filter(|trace| matches!(trace.quantity, TraceKind::Level | TraceKind::Unknown));
    levels.map(|trace| &*trace.name)
}
