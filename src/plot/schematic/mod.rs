//! A circuit filter's schematic, as SVG.

mod labels;
mod symbols;
mod three_lines;
mod two_lines;

use super::markup::Drawing;
use crate::emc::{Circuit, Wiring};
use crate::network::Conductors;
pub use labels::LabelledStage;

const MARGIN: i32 = 30;

/// `ends` are the words over its left and its right end, and `direction` says the same to a screen reader.
fn drawn(stages: &[LabelledStage], wiring: Wiring, ends: [&str; 2], direction: &str) -> String {
    let mut drawing = Drawing::new();
    let mut right = MARGIN;
    let mut names = Vec::new();
    for stage in stages {
        let (name, width) = match wiring.conductors() {
            Conductors::Two => (two_lines::draw_symbol(&mut drawing, right, stage, wiring), symbols::PITCH),
            Conductors::Three => (three_lines::draw_symbol(&mut drawing, right, stage), three_lines::width(stage)),
        };
        right += width;
        let LabelledStage { above, below, .. } = stage;
        names.push(format!("{name} {}", if above.is_empty() { below } else { above }).trim_end().to_owned());
    }
    let (rails, lead) = match wiring.conductors() {
        Conductors::Two => (&two_lines::rails(wiring)[..], 14),
        Conductors::Three => (&three_lines::RAILS[..], 11),
    };
    for &(y, name) in rails {
        drawing.from(MARGIN - lead, y, &format!("h{lead}"));
        drawing.from(right, y, "h14");
        drawing.label(8, y + 4, name);
    }
    drawing.label(34, 10, ends[0]);
    drawing.label((right + 6).max(100), 10, ends[1]);
    let (bottom, _) = rails[rails.len() - 1];
    drawing.svg((right + MARGIN).max(130), bottom + 22, &format!("{direction}: {}.", names.join(", ")))
}

pub fn schematic(circuit: &Circuit, wiring: Wiring) -> String {
    let stages: Vec<_> = circuit.stages.iter().map(|stage| labels::labelled(stage, circuit.conductors)).collect();
    // A circuit may outlast a change of wiring, while an input error keeps it from being built again.
    let wiring = if wiring.conductors() == circuit.conductors { wiring } else { Wiring::mains_of(circuit.conductors) };
    labelled_schematic(&stages, wiring)
}

pub fn labelled_schematic(stages: &[LabelledStage], wiring: Wiring) -> String {
    let source = wiring.source_name();
    drawn(stages, wiring, ["← converter", &format!("{source} →")], &format!("From the converter to the {source}"))
}

/// As datasheets draw it, from LINE at the left to LOAD at the right.
pub fn printed_schematic(stages: &[LabelledStage], conductors: Conductors) -> String {
    drawn(stages, Wiring::mains_of(conductors), ["LINE", "LOAD"], "From LINE to LOAD")
}
