//! What a schematic shows of each stage.

use super::symbols::{BEAD, COIL, WIRE};
use crate::emc::{Pair, Stage};
use crate::network::{Conductors, Family, Impedance, PerWire, PrintedPart};
use crate::spec::StageKind;
use crate::units::{Unit, si};

/// Less than this beside a bead is its trace.
const LEAST_INDUCTOR_H: f64 = 100e-9;

fn main_value(part: &Impedance, is_capacitor: bool) -> Option<f64> {
    part.main_value(if is_capacitor { Unit::Farad } else { Unit::Henry })
}

/// A second branch of the same kind, in parallel.
fn has_damping_branch(part: &Impedance, is_capacitor: bool) -> bool {
    matches!(part, Impedance::Parallel(parts) if parts.iter().filter(|part| main_value(part, is_capacitor).is_some()).count() > 1)
}

fn is_absent(part: &Impedance) -> bool {
    *part == Impedance::SHORT || *part == Impedance::OPEN
}

/// `None` too where an inductor is the larger part of it.
fn bead_in(part: &Impedance) -> Option<PrintedPart> {
    let has_inductor = part.main_value(Unit::Henry).is_some_and(|henry| henry >= LEAST_INDUCTOR_H);
    part.part_of_family(Family::is_bead).filter(|_| !has_inductor)
}

fn label(part: &Impedance, is_capacitor: bool) -> String {
    if let Some(bead) = bead_in(part).filter(|_| !is_capacitor) {
        return si(bead.value, "Ω");
    }
    match (part, main_value(part, is_capacitor)) {
        _ if is_absent(part) => String::new(),
        (Impedance::Measured { .. }, _) => "file".into(),
        (_, None) => "Z".into(),
        (_, Some(value)) => si(value, if is_capacitor { "F" } else { "H" }),
    }
}

/// What a stage that is a pair has in one line.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum InLine {
    Usual,
    Bead,
    Nothing,
}

impl InLine {
    fn of(part: &Impedance) -> Self {
        match bead_in(part) {
            _ if is_absent(part) => Self::Nothing,
            Some(_) => Self::Bead,
            None => Self::Usual,
        }
    }

    pub fn in_series(self) -> &'static str {
        match self {
            Self::Usual => COIL,
            Self::Bead => BEAD,
            Self::Nothing => WIRE,
        }
    }
}

/// A stage's symbol, and the words above and below it.
pub struct LabelledStage {
    /// `None` for a measured four-port.
    pub(super) kind: Option<StageKind>,
    pub(super) above: String,
    pub(super) below: String,
    pub(super) lines: PerWire<InLine>,
    pub(super) is_polarised: bool,
    /// Of a star: its point has a part to earth.
    pub(super) is_earthed: bool,
}

impl LabelledStage {
    /// Below a star stands its part to earth. With no words there, its point floats.
    pub fn new(kind: Option<StageKind>, above: String, below: String) -> Self {
        let is_earthed = !below.is_empty();
        Self { kind, above, below, lines: PerWire::both(InLine::Usual), is_polarised: false, is_earthed }
    }

    /// For a star whose words do not tell.
    pub fn earthed(self, is_earthed: bool) -> Self {
        Self { is_earthed, ..self }
    }
}

pub(super) fn labelled(stage: &Stage, conductors: Conductors) -> LabelledStage {
    let labels = |pair: &Pair, is_capacitor| match conductors {
        Conductors::Two => [pair.wires().line, pair.wires().neutral].map(|part| label(part, is_capacitor)),
        Conductors::Three => [label(&pair.line, is_capacitor), String::new()],
    };
    let (kind, [above, below]) = match stage {
        Stage::X(part) => {
            let family = part.part_of_family(|family| !family.is_bead()).map_or("", |part| part.family.name());
            (
                Some(StageKind::X),
                [label(part, true), if has_damping_branch(part, true) { "damped" } else { family }.into()],
            )
        }
        Stage::Y(pair) => (Some(StageKind::Y), labels(pair, true)),
        Stage::Series(pair) => (Some(StageKind::Series), labels(pair, false)),
        Stage::Choke(choke) => {
            (Some(StageKind::Choke), [label(&choke.cm, false), format!("DM {}", label(&choke.dm, false))])
        }
        Stage::Star(star) => {
            let earth = star
                .earth
                .as_ref()
                .map(|part| if *part == Impedance::SHORT { "0 Ω".into() } else { label(part, true) });
            (Some(StageKind::Star), [label(&star.x, true), earth.unwrap_or_default()])
        }
        Stage::Measured(_) => (None, ["file".into(), String::new()]),
    };
    match stage {
        Stage::Y(pair) | Stage::Series(pair) => {
            LabelledStage { lines: pair.wires().map(InLine::of), ..LabelledStage::new(kind, above, below) }
        }
        Stage::X(part) => LabelledStage {
            is_polarised: part.part_of_family(|family| family == Family::Electrolytic).is_some(),
            ..LabelledStage::new(kind, above, below)
        },
        _ => LabelledStage::new(kind, above, below),
    }
}
