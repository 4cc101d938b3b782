//! Small fixed drawings, as SVG.

use super::markup::Drawing;
use crate::emc::Wiring;

/// Where each impedance is measured, and which side of the filter faces the converter.
pub fn signal_path() -> String {
    let mut drawing = Drawing::new();
    for (x, width, name) in [(1, 68, "Converter"), (146, 52, "Filter"), (275, 44, "LISN")] {
        drawing.frame(x, 4, width, 52, name);
    }
    for (x, looking_left, looking_right) in [(69, "← Zs", "Zin →"), (198, "← Zout", "Zo →")] {
        drawing.from(x, 10, "h77m0 40h-77");
        drawing.label(x + 26, 27, looking_left);
        drawing.label(x + 54, 42, looking_right);
    }
    drawing.label(107, 70, "filter’s input");
    drawing.label(236, 70, "mains side");
    let description = "Converter, filter and LISN in a row. Zs looks into the converter, Zin into the filter from the \
                       converter, Zout into the filter from the mains side, and Zo into the LISN.";
    drawing.svg(320, 76, description)
}

/// Ports are [line, neutral], as numbered in the file.
pub fn port_order(converter: [&str; 2], mains: [&str; 2], wiring: Wiring) -> String {
    let mut drawing = Drawing::new();
    drawing.frame(125, 8, 70, 60, "Filter");
    for (wire, y, name) in [(0, 24, wiring.pick("L", "+")), (1, 56, wiring.pick("N", "−"))] {
        drawing.from(65, y, "h60m70 0h60");
        drawing.label(95, y - 5, &format!("{name}: port {}", converter[wire]));
        drawing.label(226, y - 5, &format!("{name}: port {}", mains[wire]));
    }
    drawing.label(31, 44, "Converter");
    drawing.label(288, 44, wiring.pick("Mains", "Supply"));
    let description = format!(
        "Ports {} and {} face the converter, {} and {} the {}.",
        converter[0],
        converter[1],
        mains[0],
        mains[1],
        wiring.source_name()
    );
    drawing.svg(320, 76, &description)
}
