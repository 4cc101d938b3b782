//! Small fixed drawings, as SVG.

use super::markup::Drawing;
use crate::emc::Wiring;
use crate::wording::list_ports;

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

/// Where an oscilloscope is connected, and where it is not.
pub fn capture_setup() -> String {
    let mut drawing = Drawing::new();
    drawing.label(20, 30, "Supply");
    drawing.frame(84, 4, 124, 44, "LISN, earthed");
    drawing.frame(248, 4, 71, 44, "Equipment");
    drawing.from(44, 16, "h40m0 20h-40");
    drawing.from(208, 16, "h40m0 20h-40");
    for (x, port, input) in [(112, "L port", "CH1, 50 Ω"), (180, "N port", "CH2, 50 Ω")] {
        drawing.from(x, 48, "v22m0 20v12");
        drawing.label(x + 20, 63, port);
        drawing.frame(x - 26, 70, 52, 20, "Limiter");
        drawing.label(x, 116, input);
    }
    drawing.frame(76, 102, 140, 38, "");
    drawing.label(146, 133, "Oscilloscope");
    let description = "The supply feeds the equipment through an earthed LISN. Each of the LISN’s two measuring ports \
                       goes through a limiter to a 50 Ω input of the oscilloscope.";
    drawing.svg(320, 142, description)
}

/// Each side has a port for each of the wiring's lines, as numbered in the file.
pub fn port_order(converter: &[usize], mains: &[usize], wiring: Wiring) -> String {
    let names: &[&str] = match wiring {
        Wiring::SinglePhase => &["L", "N"],
        Wiring::ThreePhase => &["L1", "L2", "L3"],
        Wiring::Dc => &["+", "−"],
    };
    let mut drawing = Drawing::new();
    drawing.frame(125, 8, 70, 60, "Filter");
    for (index, (name, (from, to))) in names.iter().zip(converter.iter().zip(mains)).enumerate() {
        let y = 20 + 40 * index as i32 / (names.len() as i32 - 1);
        drawing.from(65, y, "h60m70 0h60");
        drawing.label(95, y - 5, &format!("{name}: port {from}"));
        drawing.label(226, y - 5, &format!("{name}: port {to}"));
    }
    drawing.label(31, 44, "Converter");
    drawing.label(288, 44, wiring.pick("Mains", "Supply"));
    let (converter, mains, source) = (list_ports(converter), list_ports(mains), wiring.source_name());
    drawing.svg(320, 76, &format!("Ports {converter} face the converter, {mains} the {source}."))
}
