//! Which port of a four-port's or a six-port's file is which terminal of the filter.

use super::filter::network_of;
use crate::emc::{Side, Wiring};
use crate::network::Conductors;
use crate::project::Project;
use serde_json::{Value, json};

const SIDES: [(Side, &str); 2] = [(Side::Converter, "converter_ports"), (Side::Mains, "mains_ports")];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Terminal {
    pub side: Side,
    /// Counted from zero.
    pub line: usize,
}

impl Terminal {
    /// The two ends of each line in turn.
    pub fn all(conductors: Conductors) -> impl Iterator<Item = Self> {
        (0..2 * conductors.count()).map(|index| Self { side: SIDES[index % 2].0, line: index / 2 })
    }

    pub fn label(self, wiring: Wiring) -> &'static str {
        let of_lines: &[&str] = match (self.side, wiring) {
            (Side::Converter, Wiring::SinglePhase) => &["Converter, line", "Converter, neutral"],
            (Side::Converter, Wiring::ThreePhase) => &["Converter, L1", "Converter, L2", "Converter, L3"],
            (Side::Converter, Wiring::Dc) => &["Converter, +", "Converter, −"],
            (Side::Mains, Wiring::SinglePhase) => &["Mains, line", "Mains, neutral"],
            (Side::Mains, Wiring::ThreePhase) => &["Mains, L1", "Mains, L2", "Mains, L3"],
            (Side::Mains, Wiring::Dc) => &["Supply, +", "Supply, −"],
        };
        of_lines[self.line]
    }
}

/// Counted from 1. Zero is what the document gets for a port that it does not give.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Ports {
    conductors: Conductors,
    converter: [usize; 3],
    mains: [usize; 3],
}

impl Ports {
    /// As `entry` gives them, or else as its file's data suggests.
    pub fn of(project: &Project, entry: &Value, conductors: Conductors) -> Self {
        let blank = Self { conductors, converter: [0; 3], mains: [0; 3] };
        let mut ports = blank;
        for terminal in Terminal::all(conductors) {
            let (_, key) = SIDES[usize::from(terminal.side == Side::Mains)];
            *ports.port_mut(terminal) =
                entry[key][terminal.line].as_u64().and_then(|port| port.try_into().ok()).unwrap_or(0);
        }
        if ports == blank
            && let Some([converter, mains]) = network_of(project, entry).and_then(|network| network.proposed_sides())
            && converter.len() == conductors.count()
        {
            ports.converter[..converter.len()].copy_from_slice(&converter);
            ports.mains[..mains.len()].copy_from_slice(&mains);
        }
        ports
    }

    pub fn on(&self, side: Side) -> &[usize] {
        &(if side == Side::Converter { &self.converter } else { &self.mains })[..self.conductors.count()]
    }

    pub fn write(self, entry: &mut Value) {
        for (side, key) in SIDES {
            entry[key] = json!(self.on(side));
        }
    }

    fn port_mut(&mut self, Terminal { side, line }: Terminal) -> &mut usize {
        if side == Side::Converter { &mut self.converter[line] } else { &mut self.mains[line] }
    }

    pub fn port(self, terminal: Terminal) -> usize {
        self.on(terminal.side)[terminal.line]
    }

    /// Taking a port swaps it with the terminal that had it, so the order is always whole.
    pub fn with_port(mut self, terminal: Terminal, port: usize) -> Self {
        if let Some(holder) = Terminal::all(self.conductors).find(|&other| self.port(other) == port) {
            *self.port_mut(holder) = self.port(terminal);
        }
        *self.port_mut(terminal) = port;
        self
    }

    pub fn turned_round(self) -> Self {
        Self { converter: self.mains, mains: self.converter, ..self }
    }

    /// Sets them for the file's entry at `path`.
    pub fn apply(self, project: &mut Project, path: &str) {
        for (side, key) in SIDES {
            project.set(&format!("{path}/{key}"), json!(self.on(side)));
        }
    }
}
