//! A circuit filter's schematic, as SVG.

use super::markup::Drawing;
use crate::emc::{Circuit, Pair, Stage};
use crate::network::Impedance;
use crate::spec::StageKind;
use crate::units::{Unit, si};

const PITCH: i32 = 64;
const MARGIN: i32 = 30;
const LINE: i32 = 34;
const NEUTRAL: i32 = 98;
const COIL: &str = "h12a5 5 0 0 1 10 0a5 5 0 0 1 10 0a5 5 0 0 1 10 0a5 5 0 0 1 10 0h12";
const COIL_BELOW: &str = "h12a5 5 0 0 0 10 0a5 5 0 0 0 10 0a5 5 0 0 0 10 0a5 5 0 0 0 10 0h12";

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

fn label(part: &Impedance, is_capacitor: bool) -> String {
    match (part, main_value(part, is_capacitor)) {
        (Impedance::Measured { .. }, _) => "file".into(),
        (_, None) => "Z".into(),
        (_, Some(value)) => si(value, if is_capacitor { "F" } else { "H" }),
    }
}

/// A stage's symbol, and the words above and below it.
pub struct LabelledStage {
    /// `None` for a measured four-port.
    pub kind: Option<StageKind>,
    pub above: String,
    pub below: String,
}

fn labelled(stage: &Stage) -> LabelledStage {
    let labels =
        |pair: &Pair, is_capacitor| [pair.wires().line, pair.wires().neutral].map(|part| label(part, is_capacitor));
    let (kind, [above, below]) = match stage {
        Stage::X(part) => {
            (Some(StageKind::X), [label(part, true), if has_damping_branch(part, true) { "damped" } else { "" }.into()])
        }
        Stage::Y(pair) => (Some(StageKind::Y), labels(pair, true)),
        Stage::Series(pair) => (Some(StageKind::Series), labels(pair, false)),
        Stage::Choke(choke) => {
            (Some(StageKind::Choke), [label(&choke.cm, false), format!("DM {}", label(&choke.dm, false))])
        }
        Stage::Measured(_) => (None, ["file".into(), String::new()]),
    };
    LabelledStage { kind, above, below }
}

/// Returns what it is called.
fn draw_symbol(drawing: &mut Drawing, left: i32, kind: Option<StageKind>) -> &'static str {
    let middle = left + PITCH / 2;
    let (name, [top, bottom]) = match kind {
        Some(StageKind::X) => {
            drawing.from(middle, LINE, &capacitor(NEUTRAL - LINE));
            ("X capacitor", ["h64"; 2])
        }
        Some(StageKind::Y) => {
            drawing.from(middle - 8, LINE, &capacitor((NEUTRAL - LINE) / 2).repeat(2));
            drawing.from(middle - 8, (LINE + NEUTRAL) / 2, "h22v6m-7 0h14m-11 3h8m-5 3h2");
            ("Y capacitors", ["h64"; 2])
        }
        Some(StageKind::Series) => ("series inductors", [COIL; 2]),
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
fn drawn(stages: &[LabelledStage], ends: [&str; 2], direction: &str) -> String {
    let mut drawing = Drawing::new();
    let right = MARGIN + PITCH * stages.len() as i32;
    let mut names = Vec::new();
    for (LabelledStage { kind, above, below }, left) in stages.iter().zip((MARGIN..).step_by(PITCH as usize)) {
        let name = draw_symbol(&mut drawing, left, *kind);
        drawing.label(left + PITCH / 2, LINE - 9, above);
        drawing.label(left + PITCH / 2, NEUTRAL + 16, below);
        names.push(format!("{name} {above}").trim_end().to_owned());
    }
    for (y, name) in [(LINE, "L"), (NEUTRAL, "N")] {
        drawing.from(MARGIN - 14, y, "h14");
        drawing.from(right, y, "h14");
        drawing.label(8, y + 4, name);
    }
    drawing.label(34, 10, ends[0]);
    drawing.label((right + 6).max(100), 10, ends[1]);
    drawing.svg((right + MARGIN).max(130), NEUTRAL + 22, &format!("{direction}: {}.", names.join(", ")))
}

pub fn schematic(circuit: &Circuit) -> String {
    labelled_schematic(&circuit.0.iter().map(labelled).collect::<Vec<_>>())
}

pub fn labelled_schematic(stages: &[LabelledStage]) -> String {
    drawn(stages, ["← converter", "mains →"], "From the converter to the mains")
}

/// As datasheets draw it, from LINE at the left to LOAD at the right.
pub fn printed_schematic(stages: &[LabelledStage]) -> String {
    drawn(stages, ["LINE", "LOAD"], "From LINE to LOAD")
}
