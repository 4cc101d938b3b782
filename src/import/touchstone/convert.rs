//! Records of any parameter, shape and reference to single-ended S at 50 Ω.

use super::header::{Format, Header, MatrixKind, MatrixPort, Options, POSSIBLE_REFERENCE_OHM, Shape};
use super::records::Records;
use crate::import::{MeasuredNetwork, ReadError};
use crate::network::{Complex, Conductors, Mode, ONE, REFERENCE_OHM, Scattering, ZERO, divide_right};
use crate::sorting::Sort;
use crate::units::{from_db, plain};
use std::sync::Arc;

/// Analysers write 0 or −200 dB for a term that they never measured.
const PLACEHOLDER: f64 = 1.01e-10;

pub fn to_network(header: &Header, records: Records, warnings: &mut Vec<String>) -> Result<MeasuredNetwork, ReadError> {
    let (Some(options), Some(ports)) = (&header.options, header.ports) else {
        return Err(ReadError::at(1, "expected an option line and data, found neither"));
    };
    let basis = Basis::new(header, options, ports)?;
    let written_hz: Vec<f64> =
        records.numbers.iter().step_by(records.length).map(|own| own * options.hz_per_unit).collect();
    let order = ascending(&written_hz, &records.lines, warnings)?;
    let places = places(header, ports);
    let mut values = vec![ZERO; order.len() * ports * ports];
    for (matrix, &record) in values.chunks_mut(ports * ports).zip(&order) {
        let pairs = records.numbers[record * records.length + 1..].as_chunks().0;
        for (&(row, column), &[first, second]) in places.iter().zip(pairs) {
            let value = match options.format {
                Format::RealImaginary => Complex::new(first, second),
                Format::MagnitudeAngle => Complex::from_polar(first, second.to_radians()),
                Format::Decibels => Complex::from_polar(from_db(first.min(600.0)), second.to_radians()),
            };
            matrix[row * ports + column] = value;
            if header.shape != Shape::Full {
                matrix[column * ports + row] = value;
            }
        }
    }
    let frequency_hz = order.iter().map(|&record| written_hz[record]).collect();
    let lines: Vec<usize> = order.iter().map(|&record| records.lines[record]).collect();
    basis.network_of(Scattering { ports, frequency_hz, values }, &lines)
}

/// From single-ended S-parameters in the file's order, with a reference for each port and a line for each frequency.
pub fn from_scattering(
    written: Scattering,
    port_ohms: &[f64],
    lines: &[usize],
    warnings: &mut Vec<String>,
) -> Result<MeasuredNetwork, ReadError> {
    if let Some(&ohm) = port_ohms.iter().find(|ohm| !POSSIBLE_REFERENCE_OHM.contains(ohm)) {
        return Err(ReadError::expected(lines[0], "a reference resistance above zero", &plain(ohm, 6)));
    }
    let ports = written.ports;
    let order = ascending(&written.frequency_hz, lines, warnings)?;
    let mut values = Vec::new();
    for &record in &order {
        values.extend_from_slice(&written.values[record * ports * ports..][..ports * ports]);
    }
    let frequency_hz = order.iter().map(|&record| written.frequency_hz[record]).collect();
    let lines: Vec<usize> = order.iter().map(|&record| lines[record]).collect();
    let terminals = (0..ports).map(MatrixPort::Single).collect();
    let basis = Basis { parameter: MatrixKind::S, is_normalised: true, terminals, ohms: port_ohms.into() };
    basis.network_of(Scattering { ports, frequency_hz, values }, &lines)
}

/// The records in order of frequency, less any at 0 Hz and any repeats.
fn ascending(written_hz: &[f64], lines: &[usize], warnings: &mut Vec<String>) -> Result<Vec<usize>, ReadError> {
    let hz = |record: usize| written_hz[record];
    let mut order: Vec<usize> = (0..lines.len()).filter(|&record| hz(record) != 0.0).collect();
    if let Some(&record) = order.iter().find(|&&record| !(1e-9..=1e15).contains(&hz(record))) {
        return Err(ReadError::expected(lines[record], "a frequency from 0 to 1e15 Hz", &plain(hz(record), 6)));
    }
    if let Some(pair) = order.windows(2).find(|pair| hz(pair[1]) <= hz(pair[0])) {
        let line = lines[pair[1]];
        warnings.push(format!(
            "The frequency fails to rise in line {line}. The rows were sorted, and any repeat left out."
        ));
        order.order_by(|&a, &b| hz(a).total_cmp(&hz(b)));
        order.dedup_by_key(|record| hz(*record));
    }
    if order.is_empty() { Err(ReadError::expected(lines[0], "a frequency above zero", "0")) } else { Ok(order) }
}

/// Where each pair of a record belongs.
fn places(header: &Header, ports: usize) -> Vec<(usize, usize)> {
    let by_columns =
        ports == 2 && header.shape == Shape::Full && !(header.is_version_2 && header.s12_comes_first == Some(true));
    (0..ports * ports)
        .map(|index| if by_columns { (index % ports, index / ports) } else { (index / ports, index % ports) })
        .filter(|(row, column)| match header.shape {
            Shape::Full => true,
            Shape::Lower => column <= row,
            Shape::Upper => column >= row,
        })
        .collect()
}

/// An ideal network may have true zeros, but they come in reciprocal pairs and never fill a column.
fn unmeasured(network: &Scattering) -> Vec<(usize, usize)> {
    let ports = network.ports;
    let is_blank = |row, column| network.term(row, column).all(|term| term.norm_sqr() <= PLACEHOLDER * PLACEHOLDER);
    let blank: Vec<bool> =
        (0..ports * ports).map(|index| ports > 1 && is_blank(index / ports, index % ports)).collect();
    let is_undriven = |port: usize| (0..ports).all(|row| blank[row * ports + port]);
    (0..ports * ports)
        .map(|index| (index / ports, index % ports))
        .filter(|&(row, column)| blank[row * ports + column])
        .filter(|&(row, column)| {
            let lone_reflection = row == column && (0..ports).any(is_undriven);
            !blank[column * ports + row] || is_undriven(column) || is_undriven(row) || lone_reflection
        })
        .collect()
}

/// What the rows and columns of the file's matrix mean.
struct Basis {
    parameter: MatrixKind,
    is_normalised: bool,
    terminals: Vec<MatrixPort>,
    ohms: Vec<f64>,
}

impl Basis {
    fn new(header: &Header, options: &Options, ports: usize) -> Result<Self, ReadError> {
        if matches!(options.parameter, MatrixKind::H | MatrixKind::G) && ports != 2 {
            return Err(ReadError::at(options.line, format!("expected 2 ports for H or G parameters, found {ports}")));
        }
        let (line, given) =
            header.references.as_ref().map_or((options.line, &options.ohms), |(line, ohms)| (*line, ohms));
        let port_ohms = match given.len() {
            count if count == ports => given.clone(),
            1 if header.references.is_none() => vec![given[0]; ports],
            count => return Err(ReadError::at(line, format!("expected {ports} reference resistances, found {count}"))),
        };
        let terminals = match &header.mode_order {
            None => (0..ports).map(MatrixPort::Single).collect(),
            Some((_, terminals)) if uses_each_port_once(terminals, &port_ohms) => terminals.clone(),
            Some((line, _)) => {
                let expected = "each port once, singly or in a D and a C pair with equal references";
                return Err(ReadError::at(*line, format!("expected {expected}, found another order")));
            }
        };
        let ohms = terminals.iter().map(|terminal| match *terminal {
            MatrixPort::Single(port) => port_ohms[port],
            MatrixPort::Pair(mode, port, _) => port_ohms[port] * Conductors::Two.per_line_ohm(mode),
        });
        Ok(Self { parameter: options.parameter, is_normalised: !header.is_version_2, ohms: ohms.collect(), terminals })
    }

    fn network_of(&self, mut scattering: Scattering, lines: &[usize]) -> Result<MeasuredNetwork, ReadError> {
        let unmeasured = if self.parameter == MatrixKind::S { unmeasured(&scattering) } else { Vec::new() };
        if !self.is_already_standard() {
            let terms = scattering.ports * scattering.ports;
            for (matrix, &line) in scattering.values.chunks_mut(terms).zip(lines) {
                if !self.standardise(matrix) {
                    return Err(ReadError::at(
                        line,
                        "expected a network with an S matrix at 50 Ω, found a singular one",
                    ));
                }
            }
        }
        Ok(MeasuredNetwork { scattering: Arc::new(scattering), unmeasured })
    }

    fn is_already_standard(&self) -> bool {
        self.parameter == MatrixKind::S
            && self.ohms.iter().all(|&ohm| ohm == REFERENCE_OHM)
            && self.terminals.iter().enumerate().all(|(index, &terminal)| terminal == MatrixPort::Single(index))
    }

    /// Each column is one state of the network. Its voltages and currents give waves at 50 Ω, and S = b·a⁻¹,
    /// so nothing passes through a Z or Y matrix that may not exist.
    fn standardise(&self, matrix: &mut [Complex]) -> bool {
        let size = self.terminals.len();
        let (mut incident, mut reflected) = (vec![ZERO; size * size], vec![ZERO; size * size]);
        for (index, &response) in matrix.iter().enumerate() {
            let (row, column) = (index / size, index % size);
            let stimulus = if row == column { ONE } else { ZERO };
            let (volts, amperes) = match (self.parameter, row) {
                (MatrixKind::S, _) => (stimulus + response, stimulus - response),
                (MatrixKind::Z, _) | (MatrixKind::H, 0) | (MatrixKind::G, 1) => (response, stimulus),
                _ => (stimulus, response),
            };
            let root = if self.is_normalised || self.parameter == MatrixKind::S { self.ohms[row].sqrt() } else { 1.0 };
            let mut add = |port: usize, voltage_share: f64, current_share: f64| {
                let (volts, drop) = (volts * root * voltage_share, amperes / root * current_share * REFERENCE_OHM);
                incident[port * size + column] += volts + drop;
                reflected[port * size + column] += volts - drop;
            };
            match self.terminals[row] {
                MatrixPort::Single(port) => add(port, 1.0, 1.0),
                MatrixPort::Pair(mode, plus, minus) => {
                    add(plus, mode.pick(0.5, 1.0), mode.pick(1.0, 0.5));
                    add(minus, mode.pick(-0.5, 1.0), mode.pick(-1.0, 0.5));
                }
            }
        }
        let solved = divide_right(&mut reflected, &mut incident, size);
        matrix.copy_from_slice(&reflected);
        solved
    }
}

fn uses_each_port_once(terminals: &[MatrixPort], ohms: &[f64]) -> bool {
    if terminals.len() != ohms.len() {
        return false;
    }
    let mut used = Vec::new();
    for &terminal in terminals {
        match terminal {
            MatrixPort::Single(port) => used.push(port),
            MatrixPort::Pair(Mode::Dm, plus, minus) => {
                let common = [MatrixPort::Pair(Mode::Cm, plus, minus), MatrixPort::Pair(Mode::Cm, minus, plus)];
                if ohms.get(plus) != ohms.get(minus) || !common.iter().any(|common| terminals.contains(common)) {
                    return false;
                }
                used.extend([plus, minus]);
            }
            MatrixPort::Pair(Mode::Cm, ..) => {}
        }
    }
    used.order_by(Ord::cmp);
    used.into_iter().eq(0..ohms.len())
}
