//! Which port of a four-port's file is which terminal of the filter.

use super::filter::network_of;
use crate::emc::Wiring;
use crate::network::PortOrder;
use crate::project::Project;
use serde_json::{Value, json};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Terminal {
    ConverterLine,
    ConverterNeutral,
    MainsLine,
    MainsNeutral,
}

impl Terminal {
    const ALL: [Self; 4] = [Self::ConverterLine, Self::ConverterNeutral, Self::MainsLine, Self::MainsNeutral];

    pub fn label(self, wiring: Wiring) -> &'static str {
        match self {
            Self::ConverterLine => wiring.pick("Converter, line", "Converter, +"),
            Self::ConverterNeutral => wiring.pick("Converter, neutral", "Converter, −"),
            Self::MainsLine => wiring.pick("Mains, line", "Supply, +"),
            Self::MainsNeutral => wiring.pick("Mains, neutral", "Supply, −"),
        }
    }
}

/// The ports of one side, counted from 1. Zero is what the document gets for a port that it does not give.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Side {
    pub line: u64,
    pub neutral: u64,
}

impl Side {
    fn read(ports: &Value) -> Self {
        Self { line: ports[0].as_u64().unwrap_or(0), neutral: ports[1].as_u64().unwrap_or(0) }
    }

    fn from_indices([line, neutral]: [usize; 2]) -> Self {
        Self { line: line as u64 + 1, neutral: neutral as u64 + 1 }
    }

    fn written(self) -> Value {
        json!([self.line, self.neutral])
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Ports {
    pub converter: Side,
    pub mains: Side,
}

impl Ports {
    /// As `four_port` gives them, or else as its file's data suggests.
    pub fn of(project: &Project, four_port: &Value) -> Self {
        let given =
            Self { converter: Side::read(&four_port["converter_ports"]), mains: Side::read(&four_port["mains_ports"]) };
        if given == Self::default()
            && let Some(network) = network_of(project, four_port)
            && network.scattering.ports == 4
        {
            let order = PortOrder::proposed(&network.scattering);
            return Self { converter: Side::from_indices(order.converter), mains: Side::from_indices(order.mains) };
        }
        given
    }

    pub fn write(self, four_port: &mut Value) {
        four_port["converter_ports"] = self.converter.written();
        four_port["mains_ports"] = self.mains.written();
    }

    fn port_mut(&mut self, terminal: Terminal) -> &mut u64 {
        match terminal {
            Terminal::ConverterLine => &mut self.converter.line,
            Terminal::ConverterNeutral => &mut self.converter.neutral,
            Terminal::MainsLine => &mut self.mains.line,
            Terminal::MainsNeutral => &mut self.mains.neutral,
        }
    }

    pub fn port(mut self, terminal: Terminal) -> u64 {
        *self.port_mut(terminal)
    }

    /// Taking a port swaps it with the terminal that had it, so the order is always whole.
    pub fn with_port(mut self, terminal: Terminal, port: u64) -> Self {
        if let Some(holder) = Terminal::ALL.into_iter().find(|&other| self.port(other) == port) {
            *self.port_mut(holder) = self.port(terminal);
            *self.port_mut(terminal) = port;
        }
        self
    }

    pub fn turned_round(self) -> Self {
        Self { converter: self.mains, mains: self.converter }
    }

    /// Sets them for the four-port at that path.
    pub fn apply(self, project: &mut Project, four_port: &str) {
        project.set(&format!("{four_port}/converter_ports"), self.converter.written());
        project.set(&format!("{four_port}/mains_ports"), self.mains.written());
    }
}
