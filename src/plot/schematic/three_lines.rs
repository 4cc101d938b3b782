//! The symbols of three lines over earth.

use super::labels::{InLine, LabelledStage};
use super::symbols::{COIL, PITCH, capacitor};
use crate::plot::markup::Drawing;
use crate::spec::StageKind;

const GAP: i32 = 26;
const LINES: [i32; 3] = [38, 38 + GAP, 38 + 2 * GAP];
const STAR_POINT: i32 = LINES[2] + GAP;
const EARTH: i32 = STAR_POINT + GAP;
pub const RAILS: [(i32, &str); 4] = [(LINES[0], "L1"), (LINES[1], "L2"), (LINES[2], "L3"), (EARTH, "PE")];

/// Narrower than `PITCH`, so that a long filter is still legible on a phone.
const SHUNT_PITCH: i32 = 54;
const PLATE: i32 = 12;
const ARM_SPACING: i32 = 16;
/// Wires cross here, so those that join have a dot.
const JOINT: &str = "m-1.5 0a1.5 1.5 0 1 0 3 0a1.5 1.5 0 1 0-3 0h3";
const WINDING_START: &str = "a1 1 0 1 0 .1 0";

pub fn width(stage: &LabelledStage) -> i32 {
    if matches!(stage.kind, Some(StageKind::X | StageKind::Y | StageKind::Star)) { SHUNT_PITCH } else { PITCH }
}

/// From `top` to `bottom`, with its plates in the gap under `gap_top`.
fn shunt(drawing: &mut Drawing, x: i32, top: i32, gap_top: i32, bottom: i32) {
    drawing.from(x, top, JOINT);
    drawing.from(x, top, &format!("V{gap_top}{}V{bottom}", capacitor(GAP, PLATE)));
}

/// A capacitor from each line, down to `bottom`.
fn arms(drawing: &mut Drawing, middle: i32, bottom: i32) -> [i32; 3] {
    let columns = [middle - ARM_SPACING, middle, middle + ARM_SPACING];
    for (x, line) in columns.into_iter().zip(LINES) {
        shunt(drawing, x, line, LINES[2], bottom);
    }
    columns
}

/// Returns what it is called.
pub fn draw_symbol(drawing: &mut Drawing, left: i32, stage: &LabelledStage) -> &'static str {
    let middle = left + width(stage) / 2;
    let wire = format!("h{}", width(stage));
    let (name, in_each_line) = match stage.kind {
        Some(StageKind::X) => {
            for (x, top, bottom) in [(middle - 10, 0, 1), (middle - 10, 1, 2), (middle + 10, 0, 2)] {
                shunt(drawing, x, LINES[top], LINES[top], LINES[bottom]);
                drawing.from(x, LINES[bottom], JOINT);
            }
            ("X capacitors in delta", &wire[..])
        }
        Some(StageKind::Y) => {
            for x in arms(drawing, middle, EARTH) {
                drawing.from(x, EARTH, JOINT);
            }
            ("Y capacitors", &wire[..])
        }
        Some(StageKind::Star) => {
            let [first, _, last] = arms(drawing, middle, STAR_POINT);
            drawing.from(first, STAR_POINT, &format!("H{last}"));
            drawing.from(middle, STAR_POINT, JOINT);
            if stage.is_earthed {
                shunt(drawing, middle, STAR_POINT, STAR_POINT, EARTH);
                drawing.from(middle, EARTH, JOINT);
            }
            (if stage.is_earthed { "star with a part to earth" } else { "floating star" }, &wire[..])
        }
        Some(StageKind::Series) => {
            let is_bead = stage.lines.line == InLine::Bead;
            (if is_bead { "ferrite beads" } else { "series inductors" }, stage.lines.line.in_series())
        }
        Some(StageKind::Choke) => {
            for line in LINES {
                drawing.from(left + 9, line - 7, WINDING_START);
            }
            for line in &LINES[..2] {
                drawing.from(left + 12, line + 8, "h40m-40 4h40");
            }
            ("three-winding choke", COIL)
        }
        None => {
            drawing.frame(left + 12, LINES[0] - 5, PITCH - 24, 2 * GAP + 10, "?");
            ("unknown stage", "h12m40 0h12")
        }
    };
    for line in LINES {
        drawing.from(left, line, in_each_line);
    }
    drawing.from(left, EARTH, &wire);
    drawing.label(middle, LINES[0] - 12, &stage.above);
    // Each label stands by its part: only a star has one at the earth.
    let is_at_earth = matches!(stage.kind, Some(StageKind::Star | StageKind::Y));
    drawing.label(middle, if is_at_earth { EARTH } else { LINES[2] } + 16, &stage.below);
    name
}
