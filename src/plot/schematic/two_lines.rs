//! The symbols of line and neutral, or of + and −.

use super::labels::{InLine, LabelledStage};
use super::symbols::{COIL, COIL_BELOW, PITCH, WIRE, capacitor};
use crate::emc::Wiring;
use crate::plot::markup::Drawing;
use crate::spec::StageKind;

const LINE: i32 = 34;
const NEUTRAL: i32 = 98;
const PLATE: i32 = 18;
const PLUS: &str = "h6m-3-3v6";

pub fn rails(wiring: Wiring) -> [(i32, &'static str); 2] {
    [(LINE, wiring.pick("L", "+")), (NEUTRAL, wiring.pick("N", "−"))]
}

/// Returns what it is called.
pub fn draw_symbol(drawing: &mut Drawing, left: i32, stage: &LabelledStage, wiring: Wiring) -> &'static str {
    let middle = left + PITCH / 2;
    let (name, [top, bottom]) = match stage.kind {
        Some(StageKind::X | StageKind::Star) => {
            drawing.from(middle, LINE, &capacitor(NEUTRAL - LINE, PLATE));
            if stage.is_polarised {
                drawing.from(middle + 5, (LINE + NEUTRAL) / 2 - 10, PLUS);
            }
            (wiring.pick("X capacitor", "capacitor"), [WIRE; 2])
        }
        Some(StageKind::Y) => {
            for (top, part) in [(LINE, stage.lines.line), ((LINE + NEUTRAL) / 2, stage.lines.neutral)] {
                if part != InLine::Nothing {
                    drawing.from(middle - 8, top, &capacitor((NEUTRAL - LINE) / 2, PLATE));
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
    drawing.label(middle, LINE - 9, &stage.above);
    drawing.label(middle, NEUTRAL + 16, &stage.below);
    name
}
