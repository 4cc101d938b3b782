//! Impedances and S matrices as lines of a netlist. Every name is made here, never taken from the user.

use crate::network::{Complex, Conductors, Impedance, Mode, REFERENCE_OHM, ZERO};

/// What a four-port's modes are referred to. A mode's two-port does not depend on it, so it serves three lines too.
pub fn reference_ohm(mode: Mode) -> f64 {
    REFERENCE_OHM * Conductors::Two.per_line_ohm(mode)
}

pub struct Netlist<'a> {
    pub text: String,
    /// Where tables have their points: the very frequencies that the deck sweeps.
    sweep: &'a [f64],
    count: usize,
}

impl<'a> Netlist<'a> {
    pub fn new(sweep: &'a [f64]) -> Self {
        Self { text: String::new(), sweep, count: 0 }
    }

    pub fn line(&mut self, line: &str) {
        self.text += line;
        self.text.push('\n');
    }

    fn name(&mut self, letter: &str) -> String {
        self.count += 1;
        format!("{letter}{}", self.count)
    }

    fn element(&mut self, letter: &str, rest: &str) -> String {
        let name = self.name(letter);
        self.line(&format!("{name} {rest}"));
        name
    }

    pub fn impedance(&mut self, impedance: &Impedance, from: &str, to: &str) {
        match impedance {
            Impedance::Resistor(ohm) => drop(self.element("R", &format!("{from} {to} {:e}", ohm.max(1e-6)))),
            Impedance::Inductor(henry) => drop(self.element("L", &format!("{from} {to} {henry:e}"))),
            Impedance::Capacitor(farad) => drop(self.element("C", &format!("{from} {to} {farad:e}"))),
            Impedance::Part { printed, circuit } => {
                self.line(&format!("* {}, with typical values", printed.family.name()));
                self.impedance(circuit, from, to);
            }
            Impedance::Parallel(parts) => parts.iter().for_each(|part| self.impedance(part, from, to)),
            Impedance::Series(parts) => {
                let mut start = from.to_owned();
                for (index, part) in parts.iter().enumerate() {
                    let end = if index + 1 == parts.len() { to.into() } else { self.name("w") };
                    self.impedance(part, &start, &end);
                    start = end;
                }
            }
            Impedance::Measured { .. } | Impedance::Remainder { .. } => {
                let across = self.name("w");
                self.element("E", &format!("{across} 0 {from} {to} 1"));
                let turned = self.derivative(&across);
                let admittance: Vec<Complex> = self.sweep.iter().map(|&hz| impedance.at(hz).inv()).collect();
                let current = self.product(&admittance, &across, &turned);
                self.element("B", &format!("{from} {to} I = {current}"));
            }
        }
    }

    /// A node at jω times the voltage of `node`, over 2π: a current of that voltage in 1/2π henry.
    fn derivative(&mut self, node: &str) -> String {
        let turned = self.name("w");
        self.element("G", &format!("0 {turned} {node} 0 1"));
        self.element("L", &format!("{turned} 0 {:e}", 1.0 / std::f64::consts::TAU));
        turned
    }

    /// A complex table times a node's voltage. ngspice's tables are real, so the derivative supplies the j.
    fn product(&self, values: &[Complex], node: &str, turned: &str) -> String {
        let table = |part: &dyn Fn(Complex, f64) -> f64| {
            let finite = |value: f64| if value.is_finite() { value } else { 0.0 };
            let points: String = self
                .sweep
                .iter()
                .zip(values)
                .map(|(&hz, &value)| format!("\n+ , {hz:e}, {:e}", finite(part(value, hz))))
                .collect();
            format!("pwl(hertz, 0, {:e}{points})", finite(part(values[0], self.sweep[0])))
        };
        format!("V({node}) * {}\n+ + V({turned}) * {}", table(&|value, _| value.re), table(&|value, hz| value.im / hz))
    }

    /// Between the nodes p1, p2 … and ground: `modes` at the input, and then at the output. `matrix` is a four-port's S
    /// over its modes. Each port is its reference in series with twice the outgoing wave.
    pub fn scattering(&mut self, modes: &[Mode], matrix: &dyn Fn(f64) -> [[Complex; 4]; 4]) {
        let matrices: Vec<_> = self.sweep.iter().map(|&hz| matrix(hz)).collect();
        let count = modes.len();
        let ohm = |port: usize| reference_ohm(modes[port % count]);
        let in_matrix = |port: usize| port / count * 2 + modes[port % count] as usize;
        let mut turned = Vec::new();
        for port in 1..=2 * count {
            self.line(&format!("Rp{port} p{port} e{port} {}", ohm(port - 1)));
            self.line(&format!(
                "Eb{port} e{port} 0 b{port} 0 2\nRb{port} b{port} 0 1\nEa{port} a{port} 0 p{port} b{port} 1"
            ));
            turned.push(self.derivative(&format!("a{port}")));
        }
        for row in 0..2 * count {
            for (column, turned) in turned.iter().enumerate() {
                // The two DMs of three lines share their terms, and do not reach each other.
                let is_other_dm = row % count != column % count && modes[row % count] == modes[column % count];
                let scale = (ohm(row) / ohm(column)).sqrt();
                let values: Vec<Complex> =
                    matrices.iter().map(|s| s[in_matrix(row)][in_matrix(column)] * scale).collect();
                if !is_other_dm && values.iter().any(|&value| value != ZERO) {
                    let wave = self.product(&values, &format!("a{}", column + 1), turned);
                    self.element("B", &format!("0 b{} I = {wave}", row + 1));
                }
            }
        }
    }
}
