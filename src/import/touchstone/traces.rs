//! The curves that a one- or two-port holds.

use crate::import::{MeasuredNetwork, Trace, TraceKind};
use crate::network::{Complex, impedance_of};

pub fn of(network: &MeasuredNetwork, comments: &[String], warnings: &mut Vec<String>) -> Vec<Trace> {
    let scattering = &network.scattering;
    let name = |(row, column): (usize, usize)| format!("S{}{}", row + 1, column + 1);
    let trace = |name: &str, (row, column): (usize, usize), quantity| {
        let terms = scattering.term(row, column);
        let phasors: Vec<Complex> =
            if quantity == TraceKind::Loss { terms.collect() } else { terms.map(impedance_of).collect() };
        Trace::from_complex(name, quantity, &scattering.frequency_hz, &phasors)
    };
    if !network.unmeasured.is_empty() {
        let names: Vec<String> = network.unmeasured.iter().take(12).copied().map(name).collect();
        warnings
            .push(format!("Only a placeholder stands for {}, so the file is not a whole network.", names.join(", ")));
    }
    match scattering.ports {
        1 if holds_transmission(comments) => {
            warnings.push("A comment says that this one-port file holds S21, so it is read as a loss curve.".into());
            vec![trace("S21", (0, 0), TraceKind::Loss)]
        }
        1 => vec![trace("S11", (0, 0), TraceKind::Impedance)],
        2 => {
            let is_measured = |term: &(usize, usize)| !network.unmeasured.contains(term);
            let through = [(1, 0), (0, 1)].into_iter().find(is_measured).map(|term| (term, TraceKind::Loss));
            let reflections = [(0, 0), (1, 1)].into_iter().filter(is_measured).map(|term| (term, TraceKind::Impedance));
            through.into_iter().chain(reflections).map(|(term, quantity)| trace(&name(term), term, quantity)).collect()
        }
        _ => Vec::new(),
    }
}

/// `comments` are in upper case. One about the measurement outranks one about the calibration.
fn holds_transmission(comments: &[String]) -> bool {
    let has_term = |comment: &str, terms: [&str; 2]| {
        comment.split(|c: char| !c.is_alphanumeric()).any(|word| {
            terms.iter().any(|term| word.strip_suffix(term).is_some_and(|rest| rest.chars().all(char::is_alphabetic)))
        })
    };
    let verdict = |comment: &String| match (has_term(comment, ["S21", "S12"]), has_term(comment, ["S11", "S22"])) {
        (false, false) => None,
        (transmission, reflection) => Some(transmission && !reflection),
    };
    let stated = comments.iter().filter(|comment| comment.contains("MEASUREMENT")).find_map(verdict);
    stated.or_else(|| comments.iter().filter_map(verdict).min()).unwrap_or(false)
}
