//! A circuit filter's schematic, as SVG.

use super::markup::Drawing;
use crate::emc::{Circuit, Pair, Stage, Wiring};
use crate::network::{Family, Impedance, PerWire, PrintedPart};
use crate::spec::StageKind;
use crate::units::{Unit, si};

const PITCH: i32 = 64;
const MARGIN: i32 = 30;
const LINE: i32 = 34;
const NEUTRAL: i32 = 98;
/// Less than this beside a bead is its trace.
const LEAST_INDUCTOR_H: f64 = 100e-9;
const COIL: &str = "h12a5 5 0 0 1 10 0a5 5 0 0 1 10 0a5 5 0 0 1 10 0a5 5 0 0 1 10 0h12";
const COIL_BELOW: &str = "h12a5 5 0 0 0 10 0a5 5 0 0 0 10 0a5 5 0 0 0 10 0a5 5 0 0 0 10 0h12";
const BEAD: &str = "h20v-5h24v10h-24v-5m24 0h20";
const PLUS: &str = "h6m-3-3v6";
const WIRE: &str = "h64";

/// A capacitor hanging down from the pen, `height` long.
fn capacitor(height: i32) -> String {
    let lead = (height - 6) / 2;
    format!("v{lead}m-9 0h18m-18 6h18m-9 0v{lead}")
}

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
enum InLine {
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

    fn in_series(self) -> &'static str {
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
    kind: Option<StageKind>,
    above: String,
    below: String,
    lines: PerWire<InLine>,
    is_polarised: bool,
}

impl LabelledStage {
    pub fn new(kind: Option<StageKind>, above: String, below: String) -> Self {
        Self { kind, above, below, lines: PerWire::both(InLine::Usual), is_polarised: false }
    }
}

fn labelled(stage: &Stage) -> LabelledStage {
    let labels =
        |pair: &Pair, is_capacitor| [pair.wires().line, pair.wires().neutral].map(|part| label(part, is_capacitor));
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
        Stage::Star(star) => (Some(StageKind::Star), [label(&star.x, true), String::new()]),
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

/// Returns what it is called.
fn draw_symbol(drawing: &mut Drawing, left: i32, stage: &LabelledStage, wiring: Wiring) -> &'static str {
    let middle = left + PITCH / 2;
    let (name, [top, bottom]) = match stage.kind {
        Some(StageKind::X | StageKind::Star) => {
            drawing.from(middle, LINE, &capacitor(NEUTRAL - LINE));
            if stage.is_polarised {
                drawing.from(middle + 5, (LINE + NEUTRAL) / 2 - 10, PLUS);
            }
            (wiring.pick("X capacitor", "capacitor"), [WIRE; 2])
        }
        Some(StageKind::Y) => {
            for (top, part) in [(LINE, stage.lines.line), ((LINE + NEUTRAL) / 2, stage.lines.neutral)] {
                if part != InLine::Nothing {
                    drawing.from(middle - 8, top, &capacitor((NEUTRAL - LINE) / 2));
                }
            }
            drawing.from(middle - 8, (LINE + NEUTRAL) / 2, "h22v6m-7 0h14m-11 3h8m-5 3h2");
            (wiring.pick("Y capacitors", "capacitors to the chassis"), [WIRE; 2])
        }
        Some(StageKind::Series) => {
            let lines = [stage.lines.line, stage.lines.neutral];
            // A box with a value in ohms would read as a resistor.
            for (part, y) in lines.into_iter().zip([LINE + 17, NEUTRAL - 9]) {
                if part == InLine::Bead {
                    drawing.label(middle, y, "bead");
                }
            }
            let name = match lines {
                _ if lines.contains(&InLine::Bead) => "ferrite bead",
                [InLine::Usual, InLine::Usual] => "series inductors",
                _ => "inductor in one line",
            };
            (name, lines.map(InLine::in_series))
        }
        Some(StageKind::Choke) => {
            drawing.from(left + 12, (LINE + NEUTRAL) / 2 - 2, "h40m-40 4h40");
            drawing.from(left + 10, LINE + 9, "a1 1 0 1 0 .1 0m0 44a1 1 0 1 0 .1 0");
            ("common-mode choke", [COIL_BELOW, COIL])
        }
        None => {
            drawing.frame(left + 12, LINE - 5, PITCH - 24, NEUTRAL - LINE + 10, ".s4p");
            ("measured four-port", ["h12m40 0h12"; 2])
        }
    };
    drawing.from(left, LINE, top);
    drawing.from(left, NEUTRAL, bottom);
    name
}

/// `ends` are the words over its left and its right end, and `direction` says the same to a screen reader.
fn drawn(stages: &[LabelledStage], wiring: Wiring, ends: [&str; 2], direction: &str) -> String {
    let mut drawing = Drawing::new();
    let right = MARGIN + PITCH * stages.len() as i32;
    let mut names = Vec::new();
    for (stage, left) in stages.iter().zip((MARGIN..).step_by(PITCH as usize)) {
        let LabelledStage { above, below, .. } = stage;
        let name = draw_symbol(&mut drawing, left, stage, wiring);
        drawing.label(left + PITCH / 2, LINE - 9, above);
        drawing.label(left + PITCH / 2, NEUTRAL + 16, below);
        names.push(format!("{name} {}", if above.is_empty() { below } else { above }).trim_end().to_owned());
    }
    for (y, name) in [(LINE, wiring.pick("L", "+")), (NEUTRAL, wiring.pick("N", "−"))] {
        drawing.from(MARGIN - 14, y, "h14");
        drawing.from(right, y, "h14");
        drawing.label(8, y + 4, name);
    }
    drawing.label(34, 10, ends[0]);
    drawing.label((right + 6).max(100), 10, ends[1]);
    drawing.svg((right + MARGIN).max(130), NEUTRAL + 22, &format!("{direction}: {}.", names.join(", ")))
}

pub fn schematic(circuit: &Circuit, wiring: Wiring) -> String {
    labelled_schematic(&circuit.stages.iter().map(labelled).collect::<Vec<_>>(), wiring)
}

pub fn labelled_schematic(stages: &[LabelledStage], wiring: Wiring) -> String {
    let source = wiring.source_name();
    drawn(stages, wiring, ["← converter", &format!("{source} →")], &format!("From the converter to the {source}"))
}

/// As datasheets draw it, from LINE at the left to LOAD at the right.
pub fn printed_schematic(stages: &[LabelledStage]) -> String {
    drawn(stages, Wiring::SinglePhase, ["LINE", "LOAD"], "From LINE to LOAD")
}
