//! A circuit filter's schematic, as SVG.

use super::markup::Drawing;
use crate::emc::{Circuit, Pair, Stage};
use crate::network::Impedance;
use crate::units::si;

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

/// The first element of the wanted kind, which is the part that was bought.
fn main_value(part: &Impedance, is_capacitor: bool) -> f64 {
    match part {
        Impedance::Capacitor(farad) if is_capacitor => *farad,
        Impedance::Inductor(henry) if !is_capacitor => *henry,
        Impedance::Series(parts) | Impedance::Parallel(parts) => {
            parts.iter().map(|part| main_value(part, is_capacitor)).find(|value| *value > 0.0).unwrap_or(0.0)
        }
        _ => 0.0,
    }
}

/// A second branch of the same kind, in parallel.
fn has_damping_branch(part: &Impedance, is_capacitor: bool) -> bool {
    matches!(part, Impedance::Parallel(parts) if parts.iter().filter(|part| main_value(part, is_capacitor) > 0.0).count() > 1)
}

fn label(part: &Impedance, is_capacitor: bool) -> String {
    match (part, main_value(part, is_capacitor)) {
        (Impedance::Measured { .. }, _) => "file".into(),
        (_, 0.0) => "Z".into(),
        (_, value) => si(value, if is_capacitor { "F" } else { "H" }),
    }
}

pub fn schematic(circuit: &Circuit) -> String {
    let mut drawing = Drawing::new();
    let right = MARGIN + PITCH * circuit.0.len() as i32;
    let mut names = Vec::new();
    for (stage, left) in circuit.0.iter().zip((MARGIN..).step_by(PITCH as usize)) {
        let middle = left + PITCH / 2;
        let labels =
            |pair: &Pair, is_capacitor| [pair.wires().line, pair.wires().neutral].map(|part| label(part, is_capacitor));
        let (name, [above, below]) = match stage {
            Stage::X(part) => {
                drawing.from(middle, LINE, &capacitor(NEUTRAL - LINE));
                ("X capacitor", [label(part, true), if has_damping_branch(part, true) { "damped" } else { "" }.into()])
            }
            Stage::Y(pair) => {
                drawing.from(middle - 8, LINE, &capacitor((NEUTRAL - LINE) / 2).repeat(2));
                drawing.from(middle - 8, (LINE + NEUTRAL) / 2, "h22v6m-7 0h14m-11 3h8m-5 3h2");
                ("Y capacitors", labels(pair, true))
            }
            Stage::Series(pair) => ("series inductors", labels(pair, false)),
            Stage::Choke(choke) => {
                drawing.from(left + 12, (LINE + NEUTRAL) / 2 - 2, "h40m-40 4h40");
                drawing.from(left + 10, LINE + 9, "a1 1 0 1 0 .1 0m0 44a1 1 0 1 0 .1 0");
                ("common-mode choke", [label(&choke.cm, false), format!("DM {}", label(&choke.dm, false))])
            }
            Stage::Measured(_) => {
                drawing.frame(left + 12, LINE - 5, PITCH - 24, NEUTRAL - LINE + 10, ".s4p");
                ("measured four-port", ["file".into(), String::new()])
            }
        };
        let [top, bottom] = match stage {
            Stage::X(_) | Stage::Y(_) => ["h64"; 2],
            Stage::Series(_) => [COIL; 2],
            Stage::Choke(_) => [COIL_BELOW, COIL],
            Stage::Measured(_) => ["h12m40 0h12"; 2],
        };
        drawing.from(left, LINE, top);
        drawing.from(left, NEUTRAL, bottom);
        drawing.label(middle, LINE - 9, &above);
        drawing.label(middle, NEUTRAL + 16, &below);
        names.push(format!("{name} {above}"));
    }
    for (y, name) in [(LINE, "L"), (NEUTRAL, "N")] {
        drawing.from(MARGIN - 14, y, "h14");
        drawing.from(right, y, "h14");
        drawing.label(8, y + 4, name);
    }
    drawing.label(34, 10, "← converter");
    drawing.label((right + 6).max(100), 10, "mains →");
    drawing.svg(
        (right + MARGIN).max(130),
        NEUTRAL + 22,
        &format!("From the converter to the mains: {}.", names.join(", ")),
    )
}
